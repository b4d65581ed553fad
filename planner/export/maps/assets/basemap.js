// A base map drawn from our own roads and water. Tiles, when they can be reached, cover it.
(() => {
  // kind: colour, first zoom, width at zoom 12. Later kinds are drawn on top.
  const STYLES = {
    river: ["water", 9, 1],
    local: ["local", 11, 0.55],
    secondary: ["secondary", 9, 0.9],
    main: ["main", 0, 1.4],
    motorway: ["motorway", 0, 1.7],
  };

  // Points on a world one unit wide, with their bounds.
  function shape(rings) {
    const box = [1, 1, 0, 0];
    // Unpacked in place: a city has hundreds of thousands of points.
    for (const ring of rings) {
      for (let k = 0, lon = 0, lat = 0; k < ring.length; k += 2) {
        const x = (ring[k] = across((lon += ring[k]) / 1e5));
        const y = (ring[k + 1] = down((lat += ring[k + 1]) / 1e5));
        box[0] = Math.min(box[0], x);
        box[1] = Math.min(box[1], y);
        box[2] = Math.max(box[2], x);
        box[3] = Math.max(box[3], y);
      }
    }
    return { box, parts: rings };
  }

  const across = (lon) => lon / 360 + 0.5;
  const down = (lat) => 0.5 - Math.atanh(Math.sin((lat * Math.PI) / 180)) / (2 * Math.PI);

  async function load(source) {
    const { lines, lakes, places } = typeof source === "string" ? await (await fetch(source)).json() : source;
    return {
      lines: Object.fromEntries(Object.entries(lines).map(([kind, found]) => [kind, found.map((line) => shape([line]))])),
      lakes: lakes.map(shape),
      places: places.sort((a, b) => a[2] - b[2]).map(([lon, lat, zoom, name, names]) => ({ at: [across(lon), down(lat)], zoom, name: names?.[ZP.language.tag] ?? name })),
      names: {},
    };
  }

  // Choose the place names that have room, once for a zoom level, so that a name across two tiles is drawn by both.
  function namesAt(scenery, zoom) {
    if (scenery.names[zoom]) return scenery.names[zoom];
    const size = 256 * 2 ** zoom;
    const kept = [];
    for (const place of scenery.places) {
      const clear = (other) => Math.abs(other.at[0] - place.at[0]) * size > 130 || Math.abs(other.at[1] - place.at[1]) * size > 50;
      if (place.zoom <= zoom && kept.every(clear)) kept.push(place);
    }
    return (scenery.names[zoom] = kept);
  }

  function drawTile(scenery, { x, y, z }) {
    const tile = ZP.el("canvas");
    // Finer than the screen, because tiles are stretched between whole zoom levels.
    const ratio = Math.max(window.devicePixelRatio, 1.5);
    tile.width = tile.height = 256 * ratio;
    const pen = tile.getContext("2d");
    pen.scale(ratio, ratio);
    const tiles = 2 ** z;
    const [px, py] = [(at) => (at * tiles - x) * 256, (at) => (at * tiles - y) * 256];
    const seen = ({ box }) => px(box[2]) > -16 && px(box[0]) < 272 && py(box[3]) > -16 && py(box[1]) < 272;
    const trace = ({ parts }) => {
      for (const part of parts) {
        pen.moveTo(px(part[0]), py(part[1]));
        for (let k = 2; k < part.length; k += 2) pen.lineTo(px(part[k]), py(part[k + 1]));
      }
    };
    pen.fillStyle = ZP.colour("water");
    for (const lake of scenery.lakes.filter(seen)) {
      pen.beginPath();
      trace(lake);
      pen.fill("evenodd");
    }
    for (const [kind, [colour, first, width]] of Object.entries(STYLES)) {
      if (z < first) continue;
      pen.beginPath();
      scenery.lines[kind].filter(seen).forEach(trace);
      Object.assign(pen, { strokeStyle: ZP.colour(colour), lineWidth: width * 1.45 ** (z - 12), lineJoin: "round" }).stroke();
    }
    Object.assign(pen, { font: `11px ${getComputedStyle(document.body).fontFamily}`, textAlign: "center", lineWidth: 3 });
    Object.assign(pen, { strokeStyle: ZP.colour("ground"), fillStyle: ZP.colour("place") });
    for (const { at, name } of namesAt(scenery, z)) {
      pen.strokeText(name, px(at[0]), py(at[1]));
      pen.fillText(name, px(at[0]), py(at[1]));
    }
    return tile;
  }

  let loading;

  ZP.addBase = async (map, data) => {
    map.attributionControl.setPrefix(false);
    const link = '<a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a>';
    const credit = ZP.say("map.credit", "© {source} contributors", { source: "OpenStreetMap" });
    map.attributionControl.addAttribution(ZP.el("span", "", credit).innerHTML.replace("OpenStreetMap", link));
    if (data.credit) map.attributionControl.addAttribution(ZP.el("span", "", data.credit).innerHTML);
    if (data.tiles) L.tileLayer(data.tiles, { className: "zp-tiles", zIndex: 2, maxZoom: 19, referrerPolicy: "origin" }).addTo(map);
    if (!data.scenery) return;
    // The plan matters more than its backdrop, so a failure here is not passed on.
    const scenery = await (loading ??= load(data.scenery).catch(console.warn));
    if (!scenery) return;
    const layer = L.gridLayer({ zIndex: 1, updateWhenZooming: false });
    layer.createTile = (coords) => drawTile(scenery, coords);
    layer.addTo(map);
  };
})();
