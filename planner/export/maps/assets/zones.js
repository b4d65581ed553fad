// Zones, with rings on the places that change hands, and dashes for the borders that a proposal replaces.
ZP.views.zones = async ({ map, data }) => {
  const scene = new ZP.Scene(map, data);
  for (const zone of data.old) {
    L.polygon(zone.map((part) => part.map(ZP.unpack)), { renderer: scene.stopCanvas, color: ZP.colour("ink"), weight: 1, dashArray: "4 4", fill: false, interactive: false }).addTo(map);
  }
  for (const { at, share, text } of data.spots) {
    const style = { renderer: scene.stopCanvas, radius: 5 + 14 * share, color: ZP.colour("ink"), weight: 1.5, fillColor: "#e08a00", fillOpacity: 0.65 };
    new ZP.Dot(at, style).bindTooltip(ZP.el("div", "", text)).addTo(map);
  }
  if (data.key) ZP.key(map, data.key);
  await scene.ready;
};
