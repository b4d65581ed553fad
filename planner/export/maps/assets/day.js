// Orders and zones, with the number of orders for each driver. With `picking`, a click gives that driver a zone.
ZP.views.day = async ({ map, data, frame }) => {
  let scene, bars;
  const picked = data.drivers.findIndex(({ name }) => name === data.picking);
  const listed = [...data.drivers.keys()].filter((driver) => driver === picked || data.zones.some(({ drivers }) => drivers.includes(driver)));
  // Drivers who share a zone each count an equal part of its orders.
  const shares = data.drivers.map(() => 0);
  for (const stop of data.stops) data.zones[stop[2]]?.drivers.forEach((driver, _, all) => (shares[driver] += 1 / all.length));
  const counts = listed.map((driver) => Math.round(shares[driver]));

  function focusOn(driver) {
    scene.show([], driver === null ? null : [driver]);
    bars?.set(counts, null, [listed.indexOf(driver)]);
  }

  if (data.zones.length) {
    bars = new ZP.Bars(listed.map((driver) => data.drivers[driver]), Math.max(...counts), (row) => focusOn(scene.focus?.[0] === listed[row] ? null : listed[row]));
    bars.set(counts);
    const side = new ZP.Panel(map, frame, "zp-narrow").node;
    side.append(ZP.el("h2", "", ZP.say("map.orders_by_driver", "Orders by driver")), bars.node);
  }
  scene = new ZP.Scene(map, data);
  scene.follow(ZP.memory(`day ${data.bounds}`));
  if (data.flaws.length) ZP.key(map, ZP.say("map.flaws_key", "Red: in two zones. Dashed grey: a gap between zones."));
  if (data.pickups.length) ZP.key(map, ZP.pickupKey());
  if (data.zones.some(({ drivers }) => drivers.length > 1)) ZP.key(map, ZP.say("map.shared_key", "Striped: a shared zone. Its drivers each count an equal part of its orders."));
  if (data.placing) {
    map.getContainer().classList.add("zp-placing");
    ZP.tag(map, "topright", ZP.say("map.click_to_place", "Click where {what} is", { what: data.placing }), "zp-title");
    map.on("click", ({ latlng }) => ZP.send(latlng.wrap()));
  } else if (data.picking) {
    map.getContainer().classList.add("zp-picking");
    map.doubleClickZoom.disable();
    ZP.tag(map, "topright", ZP.say("map.click_to_cover", "Click a zone to give it to {driver}. Click it again to take it away.", { driver: data.picking }), "zp-title");
    if (picked >= 0) focusOn(picked);
    data.zones.forEach(({ drivers }, k) => {
      if (!drivers.includes(picked)) return scene.zones[k].setStyle({ fillOpacity: 0.06 });
      scene.zones[k].setStyle({ color: data.drivers[picked].colour, weight: 4, opacity: 1, fillOpacity: 0.35 }).bringToFront();
    });
    // The stops' canvas lies over the zones' and takes their clicks.
    map.on("click", ({ layerPoint }) => {
      const k = scene.zones.findIndex((shape) => shape._containsPoint(layerPoint));
      if (k >= 0) ZP.send({ zone: data.zones[k].name });
    });
  }
  // While the optimiser works, its best routes so far come as answers.
  let tag;
  ZP.listen(({ draft }) => {
    const stopOf = new Map(data.stops.map((stop, k) => [stop[3], k]));
    const numbered = (ids) => ids.map((id) => stopOf.get(id)).filter((k) => k !== undefined);
    const routes = draft.map(({ driver, stops, moved }) => ({ driver: data.drivers.findIndex(({ name }) => name === driver), stops: numbered(stops), moved: numbered(moved), covered: [], legs: [], arrivals: [] })).filter(({ driver }) => driver >= 0);
    if (!routes.length) return;
    scene.show(routes, scene.focus);
    for (const { driver, stops } of routes) scene.lines[driver].setLatLngs(stops.map((k) => data.stops[k].slice(0, 2))).setStyle({ dashArray: "4 4" });
    for (const { driver, stops } of routes) if (listed.includes(driver)) counts[listed.indexOf(driver)] = stops.length;
    bars?.set(counts);
    tag ??= ZP.tag(map, "topright", ZP.say("map.not_final", "Not final: the best routes so far, in straight lines"), "zp-title");
  });
  await scene.ready;
};
