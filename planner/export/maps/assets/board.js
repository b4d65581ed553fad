// The day on the road. The map is drawn once, and each answer from the server then says how far the day has come.
(() => {
  const [DONE, FAILED] = ["done", "failed"];
  const MOST_NAMED = 25;

  // A scene in which served stops fade, and only the road ahead is drawn.
  class Road extends ZP.Scene {
    constructor(map, data) {
      super(map, data);
      this.labels.splice(0).forEach((label) => label.remove());
      if (this.large) this.zones.forEach((zone) => zone.setStyle({ opacity: 0.3, fillOpacity: 0.04 }));
      this.vans = new Map();
      this.pins = L.layerGroup().addTo(map);
      map.on("zoomend", () => (this.showVans(), this.stackMeetings()));
    }

    stopStyle(k) {
      const [style, status] = [super.stopStyle(k), this.status?.[k]];
      const shown = !this.focus || this.focus.includes(this.owner[k]) ? 1 : 0.25;
      if (status === FAILED) return { ...style, mark: "deferred", radius: this.scale < 1 ? 5 : 7, stroke: true, fillColor: ZP.colour("bad"), color: ZP.colour("paper"), weight: 1, opacity: shown, fillOpacity: shown };
      if (status === DONE) return { ...style, radius: 0.75 * style.radius, stroke: true, color: style.fillColor, weight: 1, opacity: (this.scale < 1 ? 0.25 : 0.5) * shown, fillOpacity: 0 };
      return { ...style, radius: style.radius * (this.scale < 1 && !style.mark ? 0.7 : 1), opacity: shown, fillOpacity: shown };
    }

    whoAndWhen(k) {
      const route = this.routes[this.owner[k]];
      const position = route?.stops.indexOf(k) ?? -1;
      if (!this.status?.[k] || position < 0) return super.whoAndWhen(k);
      const values = { driver: this.data.drivers[route.driver].name, time: ZP.clock(route.arrivals[position]) };
      return this.status[k] === DONE ? ZP.say("map.board_done_at", "{driver}: done at {time}", values) : ZP.say("map.board_failed_at", "{driver}: failed at {time}", values);
    }

    // A leg is a number among those that came with the map, or else its own points.
    points(legs) {
      return legs.flatMap((leg) => (Array.isArray(leg) ? ZP.unpack(leg) : (this.legs[leg] ??= ZP.unpack(this.data.legs[leg]).map((point) => L.latLng(point)))));
    }

    // Draw the day, with the `suggestions` laid over it. `focus` lists the drivers who stand out, or is null.
    draw(state, suggestions, focus) {
      Object.assign(this, { state, focus, routes: state.routes, status: [] });
      this.marks.fill(null);
      this.owner.fill(null);
      for (const { driver, stops, served, failed } of state.routes) {
        stops.forEach((k, position) => ([this.owner[k], this.status[k]] = [driver, position < served ? DONE : null]));
        for (const k of failed) this.status[k] = FAILED;
      }
      for (const k of [...state.deferred, ...suggestions.flatMap((each) => each.deferred)]) this.marks[k] = "deferred";
      for (const [k, receiver] of suggestions.flatMap((each) => each.moved)) [this.owner[k], this.marks[k]] = [receiver, "moved"];
      const proposed = new Map(suggestions.flatMap((each) => each.routes.map((route) => [route.driver, route])));
      for (const route of state.routes) this.drawLine(route.driver, (proposed.get(route.driver) ?? route).legs, proposed.has(route.driver));
      this.stops.forEach((marker, k) => {
        const style = this.stopStyle(k);
        if (Object.keys(style).every((key) => style[key] === marker.options[key])) return;
        marker.setStyle(style);
        if (style.mark) marker.bringToFront();
      });
      this.pins.clearLayers();
      for (const { stop, text } of [...state.meetings, ...suggestions.flatMap((each) => each.meetings)]) {
        ZP.pin(this.data.stops[stop].slice(0, 2), ZP.el("div", "zp-meeting", text), { zIndexOffset: 900 }).addTo(this.pins);
      }
      this.showVans();
      this.stackMeetings();
    }

    // Lift each meeting's label clear of the others, and of the name of a driver who is late.
    stackMeetings() {
      const pins = this.pins.getLayers().sort((a, b) => a.getLatLng().lat - b.getLatLng().lat);
      if (!pins.length) return;
      const taken = [...this.map.getContainer().querySelectorAll(".zp-van.zp-late")].map((van) => van.getBoundingClientRect());
      pins.forEach((pin, k) => {
        const label = pin.setZIndexOffset(900 - k).getElement().firstChild;
        label.style.setProperty("--lift", "0px");
        const { left, right, bottom, height } = label.getBoundingClientRect();
        let foot = bottom;
        for (const other of taken.sort((a, b) => b.bottom - a.bottom)) {
          if (other.left < right && left < other.right && other.top < foot && foot - height < other.bottom) foot = other.top - 2;
        }
        label.style.setProperty("--lift", `${bottom - foot}px`);
        taken.push({ left, right, top: foot - height, bottom: foot });
      });
    }

    drawLine(driver, legs, proposed) {
      const [line, chosen] = [this.lines[driver], this.focus?.includes(driver)];
      const style = { weight: chosen || proposed ? 3 : this.large ? 1 : 1.6, opacity: chosen ? 0.95 : this.focus ? 0.15 : this.large && !proposed ? 0.2 : 0.7, dashArray: proposed ? "7 6" : null };
      const drawn = JSON.stringify([legs, style]);
      if (drawn !== line.drawn) Object.assign(line.setLatLngs(this.points(legs)).setStyle(style), { drawn });
    }

    // Mark where each driver was last. In a large fleet, only those who matter are named until the map is zoomed in.
    showVans() {
      const all = this.data.drivers.length <= MOST_NAMED || this.map.getZoom() >= 13;
      for (const { driver, at, late, quiet, seen } of this.state?.routes ?? []) {
        const { name, colour } = this.data.drivers[driver];
        if (!at) {
          this.vans.get(driver)?.remove();
          continue;
        }
        if (!this.vans.has(driver)) this.vans.set(driver, ZP.pin(at, ZP.el("div", "", null, { borderColor: colour }), { interactive: true, riseOnHover: true }).on("click", () => this.pick(driver)));
        const van = this.vans.get(driver).setLatLng(at).addTo(this.map);
        const [node, named] = [van.getElement().firstChild, all || late || quiet || this.focus?.includes(driver)];
        van.setZIndexOffset(late ? 950 : quiet ? 800 : 700);
        node.className = `zp-van ${named ? "" : "zp-small-van"} ${late ? "zp-late" : ""} ${quiet ? "zp-quiet" : ""}`;
        node.textContent = named ? `${late ? "▲ " : ""}${name}${quiet ? " ?" : ""}` : "";
        node.title = `${name}. ${seen}`;
        node.style.opacity = !this.focus || this.focus.includes(driver) ? 1 : 0.35;
      }
    }
  }

  ZP.views.board = async ({ map, data, frame }) => {
    const side = new ZP.Panel(map, frame, "zp-board");
    const road = new Road(map, data);
    const memory = ZP.memory(`board ${data.day}`);
    const clock = ZP.tag(map, "topright", "", "zp-title");
    const key = ZP.say("map.board_key", "● to come   ○ done   ✖ failed or left for another day   A name is where the driver was last.");
    ZP.key(map, key);
    let [state, picked, hovered, shown] = [null, null, null, null];

    const place = (k) => data.stops[k].slice(0, 2);
    const ring = ZP.pin(place(0), ZP.el("div", "zp-halo"), { zIndexOffset: 1000 });
    const panel = new ZP.BoardPanel(side.node, data, {
      pick(driver) {
        picked = driver;
        ring.remove();
        side.reveal();
        draw();
        const route = state.routes[driver];
        const stops = route ? [...route.stops, ...route.meetings.flatMap(({ stop }) => stop ?? [])] : [];
        road.fit(stops.length ? stops.map(place) : data.bounds);
      },
      reveal(k) {
        side.reveal();
        map.panInside(place(k), { padding: [60, 60] });
        ring.setLatLng(place(k)).addTo(map);
      },
      hover(number) {
        hovered = number;
        drawMap();
      },
      show(number) {
        shown = shown === number ? null : number;
        drawMap();
        side.reveal();
        const suggestion = state.advice.suggestions[shown];
        const stops = suggestion?.routes.flatMap((route) => route.ahead) ?? [];
        road.fit(stops.length ? [...stops, ...suggestion.deferred].map(place) : data.bounds);
      },
    });
    road.pick = (driver) => panel.actions.pick(driver);

    function drawMap() {
      const all = state.advice?.suggestions ?? [];
      const one = all[hovered ?? shown];
      const suggestions = picked !== null ? [] : one ? [one] : all;
      const spotlit = suggestions.length && (one || state.paused) ? suggestions.flatMap((each) => each.routes.map((route) => route.driver)) : null;
      road.draw(state, suggestions, picked === null ? spotlit : [picked]);
    }

    function draw() {
      clock.textContent = state.clock;
      clock.classList.toggle("zp-simulated", state.simulated);
      drawMap();
      panel.draw(state, picked);
    }

    road.follow(memory);
    const first = new Promise((heard) =>
      ZP.listen((answer) => {
        if (answer.map !== data.map) return;
        if (answer.advice?.id !== state?.advice?.id) {
          // The rest of a simulated day is watched whole, though its rescue was looked at closely.
          if (answer.simulated && shown !== null) road.fit(data.bounds);
          hovered = shown = null;
        }
        // A simulated day stops for its rescue, which must then be in view.
        const stopsForRescue = answer.paused && answer.advice?.suggestions.length && !(state?.paused && state.advice?.suggestions.length);
        state = answer;
        draw();
        if (stopsForRescue) (side.reveal(panel.advice), (panel.everyone.scrollTop = 0));
        heard();
        if (answer.waiting) road.ready.then(() => ZP.send({ action: "start" }));
      }),
    );
    await Promise.all([first, road.ready]);
  };
})();
