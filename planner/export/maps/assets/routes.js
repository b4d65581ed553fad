// The plan's routes. Picking a driver numbers their stops and lists the arrivals.
ZP.views.routes = async ({ map, data, frame }) => {
  const [minutes, limits] = [data.routes.map((route) => route.minutes[0]), data.routes.map((route) => route.limit)];
  const bars = new ZP.Bars(data.drivers, Math.max(...minutes, ...limits, ...data.routes.map((route) => route.sure)) * 1.02, (driver) => pick(driver, true));
  bars.set(minutes, limits, [], data.routes);
  const [panel, body] = [new ZP.Panel(map, frame), ZP.el("div", "zp-body")];
  const scene = new ZP.Scene(map, data);
  const memory = ZP.memory(`routes ${data.day}`);
  const numbers = L.layerGroup().addTo(map);
  const selection = new ZP.Selection(scene, panel);
  panel.node.append(ZP.finder(data.stops, reveal), selection.node, body);
  const howToSelect = data.viewOnly ? "" : ZP.input === "touch" ? ZP.say("map.how_to_tap", "Tap stops to move or lock them.") : ZP.say("map.how_to_select", "Click stops, or Shift and drag, to move or lock them.");
  ZP.key(map, [ZP.stopKey(data, data.routes), howToSelect].join("   "));

  function reveal(k) {
    selection.set([k]);
    map.setView(data.stops[k].slice(0, 2), Math.max(map.getZoom(), 14), { animate: false });
    // A keyboard on the screen would cover the card.
    if (ZP.isTouchScreen) document.activeElement.blur();
    else if (ZP.input === "keys") selection.focus();
  }

  // Explain the bars' line, or the mark on those that pass it.
  function limitKey() {
    const limit = ZP.sharedLimit(limits);
    if (minutes.some((each, k) => ZP.isLate(each, limits[k]))) {
      return limit ? ZP.say("map.mark_is_over_limit", "▲ is over the limit of {limit}.", { limit }) : ZP.say("map.mark_is_over_own_limit", "▲ is over their limit.");
    }
    return limit ? ZP.say("map.line_is_limit", "The line is the limit of {limit}.", { limit }) : ZP.say("map.line_is_own_limit", "The line is their limit.");
  }

  function showEveryone(fit) {
    memory.write({ driver: null });
    numbers.clearLayers();
    scene.show(data.routes);
    if (fit) scene.fit(data.bounds);
    const hint = [limitKey(), ZP.riskKey(data, data.routes), ZP.say("map.pick_a_driver", "Pick a driver to see the route.")].filter(Boolean).join(" ");
    body.replaceChildren(ZP.el("h2", "", ZP.say("map.each_drivers_day", "Each driver's day")), ZP.el("p", "zp-hint zp-explanation", hint), bars.node);
  }

  function pick(driver, fit) {
    const [route, { name, colour }] = [data.routes[driver], data.drivers[driver]];
    memory.write({ driver: name });
    numbers.clearLayers();
    scene.show(data.routes, [driver]);
    const table = ZP.el("table", "zp-timetable");
    const line = (number, seconds, cell) => {
      const row = table.insertRow();
      row.append(ZP.el("td", "", number), ZP.el("td", "", seconds === null ? "" : ZP.clock(seconds)), cell);
      return row;
    };
    const asides = (position) => route.asides.filter(([before]) => before === position).forEach(([, at, text]) => line("", at, ZP.el("td", "", text)));
    route.stops.forEach((k, position) => {
      asides(position);
      const [lat, lon, , id, customer, locked] = data.stops[k];
      const moved = scene.marks[k] === "moved" ? "zp-moved" : "";
      const badge = ZP.el("div", `zp-number ${moved}`, `${scene.pickups.has(k) ? "▼" : ""}${position + 1}`, { borderColor: colour });
      const pin = ZP.pin([lat, lon], badge, { interactive: true, riseOnHover: true, zIndexOffset: 600 });
      pin.bindTooltip(() => scene.describe(k), { direction: "top", offset: [0, -10] }).addTo(numbers);
      pin.on("click", () => selection.toggle(k));
      const own = { driver: scene.ownNames(k) };
      const flags = [
        scene.pickups.has(k) && ZP.pickupKey(),
        route.waitsAt.includes(position) && ZP.say("map.waits_flag", "waits for its window"),
        moved && ZP.say("map.moved_flag", "◆ from {driver}", own),
        scene.marks[k] === "covered" && ZP.say("map.covered_flag", "■ for {driver}", own),
        locked && ZP.say("map.locked_flag", "locked"),
        k in route.missed && ZP.say("map.missed_flag", "▲ window missed by {time}", { time: ZP.duration(route.missed[k]) }),
      ];
      const row = line(position + 1, route.arrivals[position], ZP.rowButton([id, customer, ...flags].filter(Boolean).join(" · ")));
      row.className = moved;
      for (const name of ["mouseenter", "focusin"]) row.addEventListener(name, () => ZP.input === "touch" || pin.openTooltip());
      for (const name of ["mouseleave", "focusout"]) row.addEventListener(name, () => pin.closeTooltip());
      row.onclick = () => (selection.toggle(k), map.panInside([lat, lon], { padding: [40, 40] }));
    });
    asides(route.stops.length);
    const facts = [ZP.plural("map.stops", "{n:,} stop", "{n:,} stops", route.stops.length), ZP.duration(minutes[driver]), route.km !== null && ZP.say("map.km", "{km} km", { km: Math.round(route.km) })];
    if (route.waiting >= 1) facts.push(ZP.say("map.waiting", "{time} waiting", { time: ZP.duration(route.waiting) }));
    if (ZP.isLate(minutes[driver], route.limit)) facts.push(ZP.say("map.late", "late"));
    const list = ZP.el("div", "zp-scroll");
    list.append(table);
    const back = ZP.button(ZP.say("map.all_drivers", "‹ All drivers"), "", () => (showEveryone(true), bars.rows[driver].row.focus({ preventScroll: ZP.input !== "keys" })), "zp-back");
    const risk = route.likelyEnd && ZP.say("map.likely_end", "Back {range} on 8 days in 10. Chance of running late: {chance}.", { range: route.likelyEnd, chance: ZP.percent(route.chance) });
    body.replaceChildren(back, ZP.el("h2", "", `${name}: ${facts.filter(Boolean).join(", ")}`), ZP.el("p", "zp-hint", risk), list);
    if (fit) panel.reveal(body);
    if (fit && route.stops.length) scene.fit(route.stops.map((k) => data.stops[k].slice(0, 2)));
  }

  const picked = data.drivers.findIndex(({ name }) => name === memory.read().driver);
  if (picked < 0) showEveryone(false);
  else pick(picked, false);
  scene.follow(memory);
  await scene.ready;
};
