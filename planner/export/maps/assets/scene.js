// Zones, stops, routes and the depot on one map.
(() => {
  // A map must be larger than the margins of a fit.
  const LEAST_FIT_PIXELS = 100;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) {
    const { panBy } = L.Map.prototype;
    L.Map.mergeOptions({ zoomAnimation: false, fadeAnimation: false, markerZoomAnimation: false, inertia: false });
    L.Map.include({
      panBy(offset, options) {
        return panBy.call(this, offset, { ...options, animate: false });
      },
    });
  }

  // The corners of each mark, so that colour is not the only sign. A stop with no mark is a circle.
  // "moved" and "covered" come from the server with each route. "rezoned" is a stop whose zone a draft changes.
  const DIAMOND = [[0, -1], [1, 0], [0, 1], [-1, 0]];
  const CROSS = [[-0.8, -0.5], [-0.5, -0.8], [0, -0.3], [0.5, -0.8], [0.8, -0.5], [0.3, 0], [0.8, 0.5], [0.5, 0.8], [0, 0.3], [-0.5, 0.8], [-0.8, 0.5], [-0.3, 0]];
  const CORNERS = { deferred: CROSS, moved: DIAMOND, rezoned: DIAMOND, covered: [[-0.55, -0.55], [0.55, -0.55], [0.55, 0.55], [-0.55, 0.55]] };
  const PICKUP = [[-1, -0.6], [1, -0.6], [0, 1.1]];

  const Stop = ZP.Dot.extend({
    _updatePath() {
      const [renderer, { mark, pickup }] = [this._renderer, this.options];
      if (!mark && !pickup) return renderer._updateCircle(this);
      if (!renderer._drawing || this._empty()) return;
      const [{ x, y }, pen] = [this._point, renderer._ctx];
      const trace = (corners, r) => {
        pen.beginPath();
        corners.forEach(([dx, dy]) => pen.lineTo(x + dx * r, y + dy * r));
        pen.closePath();
      };
      trace(mark ? CORNERS[mark] : PICKUP, this._radius);
      renderer._fillStroke(pen, this);
      if (!mark || !pickup || mark === "deferred") return;
      trace(PICKUP, 0.4 * this._radius);
      pen.fillStyle = ZP.colour("paper");
      pen.fill();
    },
  });

  // A fill of slanting stripes, one for each colour.
  function stripes(colours) {
    const tile = Object.assign(ZP.el("canvas"), { width: 10 * colours.length, height: 1 });
    const pen = tile.getContext("2d");
    colours.forEach((colour, k) => ((pen.fillStyle = colour), pen.fillRect(10 * k, 0, 7, 1)));
    const pattern = pen.createPattern(tile, "repeat");
    pattern.setTransform(new DOMMatrix().rotate(45));
    return pattern;
  }

  ZP.pin = (at, node, options) => L.marker(at, { icon: L.divIcon({ className: "zp-pin", html: node, iconSize: [0, 0] }), keyboard: false, interactive: false, ...options });

  ZP.Scene = class {
    constructor(map, data) {
      Object.assign(this, { map, data, routes: [], focus: null });
      map.invalidateSize({ pan: false });
      this.fit(data.bounds);
      map.on("resize", () => this.fitAgain());
      new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());
      ZP.addTouch(map);
      ZP.addKeys(map);
      this.ready = ZP.addBase(map, data);
      // On a large day, nothing is dimmed: that would redraw every stop and route at each step.
      this.large = data.stops.length > 2000;
      this.scale = this.scaleNow();
      this.legs = [];
      // Until there are routes, a stop in a shared zone is nobody's yet.
      this.owner = data.stops.map((_, k) => (this.ownDrivers(k).length === 1 ? this.ownDrivers(k)[0] : null));
      this.pickups = new Set(data.pickups);
      this.marks = data.stops.map(() => null);
      const [zoomIn, zoomOut] = map.zoomControl?.getContainer().children ?? [];
      if (zoomIn) zoomIn.title = zoomIn.ariaLabel = ZP.say("map.zoom_in", "Zoom in");
      if (zoomOut) zoomOut.title = zoomOut.ariaLabel = ZP.say("map.zoom_out", "Zoom out");

      // Separate canvases: a swap redraws routes and stops, and leaves the zones alone.
      const canvas = (name, zIndex) => {
        map.createPane(name).style.zIndex = zIndex;
        return L.canvas({ pane: name, tolerance: 3 });
      };
      const [zoneCanvas, routeCanvas, stopCanvas] = [canvas("zones", 390), canvas("routes", 400), canvas("stops", 410)];
      this.zones = data.zones.map(({ zone, drivers }) => {
        const colours = drivers.map((driver) => data.drivers[driver].colour);
        const shared = colours.length > 1 && { fillColor: stripes(colours), dashArray: "6 4" };
        const style = { color: colours[0], weight: 1.2, opacity: 0.7, fillOpacity: data.legs ? 0.07 : shared ? 0.2 : 0.12, ...shared };
        return L.polygon(zone.map((part) => part.map(ZP.unpack)), { ...style, renderer: zoneCanvas, interactive: false }).addTo(map);
      });
      this.labels = data.zones.map((zone) => ZP.pin(zone.label, this.zoneLabel(zone)).addTo(map));
      this.flaws = L.layerGroup().addTo(map);
      this.stopCanvas = stopCanvas;
      this.showFlaws(data.flaws ?? []);
      this.lines = data.drivers.map(({ colour }) => L.polyline([], { color: colour, renderer: routeCanvas, interactive: false }).addTo(map));
      this.stops = data.stops.map(([lat, lon], k) =>
        new Stop([lat, lon], { renderer: stopCanvas, k, ...this.stopStyle(k) }),
      );
      this.drawn = L.featureGroup(this.stops).bindTooltip((stop) => this.describe(stop.options.k)).addTo(map);
      map.on("zoomend", () => (this.thinLabels(), this.resize()));
      this.thinLabels();
      const isNamed = data.depots.some(({ at }) => `${at}` === `${data.depot}`);
      if (data.depot && !isNamed) ZP.pin(data.depot, ZP.el("div", "zp-depot", ZP.say("map.depot", "Depot")), { zIndexOffset: 500 }).addTo(map);
      for (const { name, at } of data.depots) ZP.pin(at, ZP.el("div", "zp-depot", name), { zIndexOffset: 500 }).addTo(map);
      for (const { name, colour, homes, absent } of data.drivers) {
        for (const at of absent ? [] : homes) ZP.pin(at, ZP.el("div", "zp-home", `⌂ ${name}`, { borderColor: colour }), { zIndexOffset: 400 }).addTo(map);
      }
    }

    // Name a zone, and under that its drivers, unless its one driver has the same name.
    zoneLabel({ name, drivers }) {
      const crew = drivers.map((driver) => this.data.drivers[driver]);
      const named = (driver) => (driver.absent ? ZP.say("map.absent_driver", "{driver} absent", { driver: driver.name }) : driver.name);
      if (crew.length === 1 && crew[0].name === name) return ZP.el("div", "zp-label", named(crew[0]), { borderColor: crew[0].colour });
      const [label, names] = [ZP.el("div", "zp-label zp-crewed", name, { borderColor: crew.length > 1 ? ZP.colour("faint") : crew[0].colour }), ZP.el("div", "zp-crew")];
      names.append(...crew.map((driver) => ZP.el("span", "", named(driver), { borderColor: driver.colour })));
      label.append(names);
      return label;
    }

    // Add a word to a driver's name, in the label of each of their zones.
    noteOn(driver, word) {
      this.data.zones.forEach(({ drivers }, k) => {
        if (!drivers.includes(driver)) return;
        const label = this.labels[k].getElement().firstChild;
        const name = label.querySelector(".zp-crew")?.children[drivers.indexOf(driver)] ?? label;
        name.append(ZP.el("span", "", ` ${word}`, { color: ZP.colour("bad") }));
      });
    }

    // The drivers who cover a stop's zone.
    ownDrivers(k) {
      return this.data.zones[this.data.stops[k][2]]?.drivers ?? [];
    }

    isPlanned(k) {
      return Boolean(this.routes[this.owner[k]]?.stops.includes(k));
    }

    ownNames(k) {
      return this.ownDrivers(k).map((driver) => this.data.drivers[driver].name).join(", ");
    }

    // Stops are small while many are in view.
    scaleNow() {
      const zoom = this.map.getZoom();
      if (this.data.stops.length < 150) return 1.5;
      if (this.large) return zoom < 13 ? 0.6 : 1;
      return zoom < 12.2 && ZP.isCompact(this.map.getContainer()) ? 0.7 : 1;
    }

    resize() {
      if (this.scale === this.scaleNow()) return;
      this.scale = this.scaleNow();
      this.stops.forEach((marker, k) => marker.setStyle(this.stopStyle(k)));
    }

    // Hide each name that would crowd one already shown.
    thinLabels() {
      const nodes = this.labels.map((label) => label.getElement().firstChild);
      if (nodes.length <= 20) return;
      const shown = [];
      nodes.map((node) => node.getBoundingClientRect()).forEach((box, k) => {
        const clear = shown.every((other) => box.left > other.right + 14 || box.right < other.left - 14 || box.top > other.bottom + 14 || box.bottom < other.top - 14);
        if (clear) shown.push(box);
        nodes[k].style.visibility = clear ? "" : "hidden";
      });
    }

    showFlaws(flaws) {
      this.flaws.clearLayers();
      for (const { area, overlap, text } of flaws) {
        const style = { renderer: this.stopCanvas, color: overlap ? ZP.colour("bad") : ZP.colour("ink"), weight: 1.5, dashArray: overlap ? null : "4 3", fillOpacity: 0.3 };
        const shape = L.polygon(area.map((part) => part.map(ZP.unpack)), style).addTo(this.flaws);
        shape.bindTooltip(ZP.el("div", "", text), { sticky: true }).bringToBack();
      }
    }

    // Come back to where the user was, and note where they go.
    follow(memory) {
      const { centre, zoom } = memory.read();
      if (centre) this.map.setView(centre, zoom, { animate: false });
      this.map.on("moveend", () => memory.write({ centre: this.map.getCenter(), zoom: this.map.getZoom() }));
    }

    fit(bounds) {
      const foot = this.map.getContainer().closest(".zp-stacked[data-panel]") ? 64 : ZP.isCompact(this.map.getContainer()) ? 16 : 40;
      this.map.fitBounds(bounds, { paddingTopLeft: [16, 16], paddingBottomRight: [16, foot], maxZoom: 16, animate: false });
      this.fitted = { bounds, centre: this.map.getCenter(), zoom: this.map.getZoom() };
    }

    // Keep what was fitted whole in a map of a new size, unless the map has been moved since.
    fitAgain() {
      const { map, fitted } = this;
      // A frame collapses as it is replaced. A fit to that would be at the closest zoom, which the next map would take over.
      if (Math.min(map.getSize().x, map.getSize().y) < LEAST_FIT_PIXELS) return;
      const shift = map.project(map.getCenter()).distanceTo(map.project(fitted.centre));
      if (Math.abs(map.getZoom() - fitted.zoom) < 0.01 && shift < 3) this.fit(fitted.bounds);
    }

    // Make a stop's tooltip.
    describe(k) {
      const [, , , id, name, locked] = this.data.stops[k];
      const own = { driver: this.ownNames(k) };
      const lines = [
        this.pickups.has(k) ? ZP.say("map.pickup", "Pickup {id}", { id }) : ZP.say("map.order", "Order {id}", { id }),
        name,
        this.whoAndWhen(k),
        this.marks[k] === "moved" && ZP.say("map.moved_from", "Moved from {driver}", own),
        this.marks[k] === "covered" && ZP.say("map.covered_for", "Covered for {driver}, who is absent", own),
        this.marks[k] === "rezoned" && ZP.say("map.rezoned_from", "Changes from {driver}", own),
        locked && ZP.say("map.locked", "Locked"),
      ];
      return ZP.el("div", "", lines.filter(Boolean).join("\n"));
    }

    // Name a stop's driver, with its place on the route and its arrival where those are known.
    whoAndWhen(k) {
      const [driver, route] = [this.data.drivers[this.owner[k]]?.name ?? this.ownNames(k), this.routes[this.owner[k]]];
      if (this.marks[k] === "deferred") return ZP.say("map.deferred", "Left for another day");
      if (!route) return this.routes.length ? ZP.say("map.on_no_route", "On no route") : driver;
      const number = route.stops.indexOf(k) + 1;
      if (!number) return ZP.say("map.on_no_route", "On no route");
      const arrival = route.arrivals[number - 1];
      if (arrival === undefined) return ZP.say("map.stop_of", "{driver}, stop {number}", { driver, number });
      return ZP.say("map.stop_at", "{driver}, stop {number}, at {time}", { driver, number, time: ZP.clock(arrival) });
    }

    stopStyle(k) {
      const [mark, locked] = [this.marks[k], this.data.stops[k][5]];
      const [pickup, drivers] = [this.pickups.has(k), this.owner[k] === null ? this.ownDrivers(k) : [this.owner[k]]];
      const shown = this.large || !this.focus || drivers.some((driver) => this.focus.includes(driver)) ? 1 : 0.3;
      const fillColor = this.data.drivers[this.owner[k]]?.colour ?? "#5f6b7a";
      return { mark, pickup, fillColor, radius: (mark ? 7 : pickup ? 5 : 3.4) * this.scale, stroke: Boolean(!this.large || mark || locked), color: mark || locked ? ZP.colour("ink") : ZP.colour("paper"), weight: locked ? 3 : mark ? 1.6 : 0.8, opacity: shown, fillOpacity: shown };
    }

    // Draw these routes. `focus` lists the drivers who stand out; null treats all alike.
    show(routes, focus = null) {
      this.focus = focus;
      for (const route of routes) {
        if (this.routes[route.driver] === route) continue;
        this.routes[route.driver] = route;
        this.lines[route.driver].setLatLngs(route.legs.flatMap((leg) => (this.legs[leg] ??= ZP.unpack(this.data.legs[leg]).map((point) => L.latLng(point)))));
        for (const stop of route.stops) [this.owner[stop], this.marks[stop]] = [route.driver, null];
        for (const stop of route.moved) this.marks[stop] = "moved";
        for (const stop of route.covered) this.marks[stop] = "covered";
      }
      for (const k of this.data.deferred ?? []) if (!this.isPlanned(k)) this.marks[k] = "deferred";
      this.lines.forEach((line, driver) => {
        const chosen = focus?.includes(driver);
        const style = { weight: chosen ? 3 : this.large ? 1 : 1.6, opacity: chosen ? 0.95 : focus && !this.large ? 0.18 : 0.7 };
        if (style.weight === line.options.weight && style.opacity === line.options.opacity) return;
        line.setStyle(style);
        if (chosen) line.bringToFront();
      });
      this.stops.forEach((marker, k) => {
        const [style, now] = [this.stopStyle(k), marker.options];
        if (style.fillColor !== now.fillColor || style.opacity !== now.opacity || style.mark !== now.mark) {
          marker.setStyle(style);
          if (style.mark) marker.bringToFront();
        }
      });
    }
  };

  // Explain the stops' shapes. The rarer ones are named only where there are such stops.
  ZP.pickupKey = () => ZP.say("map.pickup_key", "▼ pickup");
  ZP.stopKey = (data, routes) => {
    const parts = [ZP.say("map.own_key", "● stop in its own zone"), ZP.say("map.moved_key", "◆ moved stop")];
    if (routes.some((route) => route.covered.length)) parts.push(ZP.say("map.covered_key", "■ covered for an absent driver"));
    if (data.pickups.length) parts.push(ZP.pickupKey());
    if (data.deferred.length) parts.push(ZP.say("map.deferred_key", "✖ left for another day"));
    return parts.join("   ");
  };
})();
