// Two maps that pan and zoom together.
ZP.views.compare = async ({ map, data, maps }) => {
  const second = ZP.el("div");
  maps.append(second);
  const pair = [map, L.map(second, { ...map.options, zoomControl: false, layers: [], center: map.getCenter(), zoom: map.getZoom() })];
  const titles = [
    (late) => (late ? ZP.say("map.before_late", "Before: {late} late", { late }) : ZP.say("map.before_nobody_late", "Before: nobody late")),
    (late) => (late ? ZP.say("map.after_late", "After: {late} late", { late }) : ZP.say("map.after_nobody_late", "After: nobody late")),
  ];
  const onAverage = [ZP.say("map.before_on_average", "Before: nobody late on an average day"), ZP.say("map.after_on_average", "After: nobody late on an average day")];
  const lateMark = ZP.say("map.late", "late");
  const scenes = data.sides.map((routes, k) => {
    const scene = new ZP.Scene(pair[k], { ...data, deferred: data.deferredBySide[k] });
    scene.show(routes);
    const late = routes.filter((route) => ZP.isLate(route.minutes[0], route.limit));
    for (const { driver } of late) scene.noteOn(driver, lateMark);
    const left = data.deferredBySide[k].length;
    const deferred = left && ZP.plural("map.deferred_count", "{n:,} order left for another day", "{n:,} orders left for another day", left);
    ZP.tag(pair[k], "topright", [!late.length && data.unsureBySide[k] ? onAverage[k] : titles[k](late.length), deferred].filter(Boolean).join(", "), "zp-title");
    return scene;
  });
  ZP.key(pair[1], ZP.stopKey({ ...data, deferred: data.deferredBySide.flat() }, data.sides.flat()));

  let following = false;
  pair.forEach((leader, k) =>
    leader.on("move zoomend", () => {
      if (following) return;
      following = true;
      pair[1 - k].setView(leader.getCenter(), leader.getZoom(), { animate: false });
      following = false;
    }),
  );
  await Promise.all(scenes.map((scene) => scene.ready));
};
