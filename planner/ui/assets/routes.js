// The plan's routes. Picking a driver numbers their stops and lists the arrivals.
ZP.views.routes = async ({ map, data, frame }) => {
  const days = data.routes.map((route) => route.minutes[0]);
  const bars = new ZP.Bars(data.drivers, Math.max(...days, data.limit) * 1.02, pick);
  bars.set(days, data.limit);
  const side = ZP.el("div", "zp-side");
  frame.append(side);
  const scene = new ZP.Scene(map, data);
  const numbers = L.layerGroup().addTo(map);
  ZP.tag(map, "bottomleft", ZP.MOVED_KEY).style.whiteSpace = "pre";
  scene.stops.forEach((marker, k) => marker.on("click", () => scene.focus?.[0] !== scene.owner[k] && pick(scene.owner[k])));

  function everyone() {
    numbers.clearLayers();
    scene.show(data.routes);
    scene.fit(data.bounds);
    const hint = `▲ is over the limit of ${ZP.duration(data.limit)}. Pick a driver to see the route.`;
    side.replaceChildren(ZP.el("h2", "", "Each driver's day"), ZP.el("p", "zp-hint", hint), bars.node);
  }

  function pick(driver) {
    const [route, { name, colour }] = [data.routes[driver], data.drivers[driver]];
    numbers.clearLayers();
    scene.show(data.routes, [driver]);
    const table = ZP.el("table", "zp-timetable");
    const line = (number, seconds, text) => {
      const row = table.insertRow();
      row.append(...[number, ZP.clock(seconds), text].map((cell) => ZP.el("td", "", cell)));
      return row;
    };
    if (route.stops.length) line("", data.start, "Leave the depot");
    route.stops.forEach((k, position) => {
      const [lat, lon, home, id, customer] = data.stops[k];
      const moved = scene.isMoved(k) ? "zp-moved" : "";
      const badge = ZP.el("div", `zp-number ${moved}`, position + 1, { borderColor: colour });
      const pin = ZP.pin([lat, lon], badge, { interactive: true, riseOnHover: true, zIndexOffset: 600 });
      pin.bindTooltip(() => scene.describe(k), { direction: "top", offset: [0, -10] }).addTo(numbers);
      const from = moved && `◆ from ${data.drivers[home].name}`;
      const row = line(position + 1, route.arrivals[position], [id, customer, from].filter(Boolean).join(" · "));
      row.className = moved;
      row.onmouseenter = () => pin.openTooltip();
      row.onmouseleave = () => pin.closeTooltip();
      row.onclick = () => map.setView([lat, lon], Math.max(map.getZoom(), 15));
    });
    if (route.stops.length) {
      line("", data.start + days[driver] * 60, "Back at the depot");
      scene.fit(route.stops.map((k) => data.stops[k].slice(0, 2)));
    }
    const facts = [ZP.count(route.stops.length, "stop"), ZP.duration(days[driver]), route.km !== null && `${Math.round(route.km)} km`];
    if (ZP.isLate(days[driver], data.limit)) facts.push("late");
    const list = ZP.el("div", "zp-scroll");
    list.append(table);
    side.replaceChildren(ZP.button("‹ All drivers", "", everyone, "zp-back"), ZP.el("h2", "", `${name}: ${facts.filter(Boolean).join(", ")}`), list);
  }

  everyone();
  await scene.ready;
};
