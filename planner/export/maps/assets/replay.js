// The steps of a plan, played and scrubbed without the server.
(() => {
  const STEP_MILLISECONDS = { "0.5×": 1800, "1×": 900, "2×": 450, "4×": 225, "8×": 110 };
  // A replay that starts by itself first shows who is late.
  const OPENING_MILLISECONDS = 3000;

  function svg(parent, tag, attributes, text) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    if (text !== undefined) node.textContent = text;
    parent.append(node);
    return node;
  }

  // Minutes over the limit against the step: one line for each driver.
  class Chart {
    constructor(parent, drivers, last, seek, now) {
      Object.assign(this, { drivers, last, now });
      this.x = (step) => 32 + (250 * step) / last;
      this.node = svg(parent, "svg", { class: "zp-chart", viewBox: "0 0 290 170", role: "img", "aria-label": ZP.say("map.chart_label", "Minutes over the limit at each step") });
      const follow = (event) => {
        const { left, width } = this.node.getBoundingClientRect();
        seek(Math.round(((((event.clientX - left) * 290) / width - 32) / 250) * last));
      };
      // A finger that goes up or down is scrolling, and must leave the step alone.
      let start;
      const isSideways = ({ clientX, clientY }) => Math.abs(clientX - start.clientX) > Math.abs(clientY - start.clientY);
      this.node.onpointerdown = (event) => {
        start = event;
        this.node.setPointerCapture(event.pointerId);
        if (ZP.input === "mouse") follow(event);
      };
      this.node.onpointermove = (event) => start && event.buttons && (ZP.input === "mouse" || isSideways(event)) && follow(event);
      this.node.onclick = follow;
    }

    draw(minutesByStep, limitsByStep) {
      const over = minutesByStep.map((row, step) => row.map((minutes, driver) => (this.drivers[driver].absent ? 0 : minutes - limitsByStep[step][driver])));
      const [low, high] = over.flat().reduce(([a, b], value) => [Math.min(a, value), Math.max(b, value)], [-5, 5]);
      const y = (value) => 8 + (142 * (high - value)) / (high - low);
      const gap = [5, 10, 30, 60, 120, 240, 600, 1440].find((size) => (high - low) / size <= 7) ?? Math.ceil((high - low) / 7);
      this.node.replaceChildren();
      for (let value = Math.ceil(low / gap) * gap; value <= high; value += gap) {
        svg(this.node, "line", { x1: 32, x2: 282, y1: y(value), y2: y(value), stroke: value ? ZP.colour("rule") : ZP.colour("ink") });
        svg(this.node, "text", { x: 28, y: y(value) + 3, "text-anchor": "end" }, value ? `${value > 0 ? "+" : ""}${value}` : ZP.say("map.limit", "limit"));
      }
      svg(this.node, "text", { x: 32, y: 165 }, this.now ?? ZP.say("map.phase_one", "Phase I"));
      svg(this.node, "text", { x: 282, y: 165, "text-anchor": "end" }, ZP.say("map.step_number", "step {step}", { step: this.last }));
      this.lines = this.drivers.map(({ name, colour }, driver) => {
        const points = over.map((row, step) => `${this.x(step)},${y(row[driver])}`).join(" ");
        const line = svg(this.node, "polyline", { points, fill: "none", stroke: this.drivers[driver].absent ? "none" : colour });
        svg(line, "title", {}, name);
        return line;
      });
      this.cursor = svg(this.node, "line", { class: "zp-cursor", y1: 2, y2: 154, stroke: ZP.colour("ink"), "stroke-width": 1.5 });
    }

    point(step, active) {
      for (const end of ["x1", "x2"]) this.cursor.setAttribute(end, this.x(step));
      this.lines.forEach((line, driver) => line.setAttribute("stroke-width", active.includes(driver) ? 2.8 : 1.1));
    }
  }

  // Say how many drivers are late. `limit` is null where they have limits of their own.
  function lateTitle(late, limit) {
    if (!limit) return late ? ZP.say("map.some_over_own_limits", "{late} over their limit", { late }) : ZP.say("map.nobody_over_own_limits", "Nobody over their limit");
    if (!late) return ZP.say("map.nobody_over_limit", "Nobody over the limit of {limit}", { limit });
    return ZP.say("map.some_over_limit", "{late} over the limit of {limit}", { late, limit });
  }

  ZP.views.replay = async ({ map, data, frame }) => {
    // Every driver's route after each step, so that any step is one lookup away.
    const states = [data.before];
    for (const { routes } of data.steps) {
      const next = [...states.at(-1)];
      for (const route of routes) next[route.driver] = route;
      states.push(next);
    }
    const last = data.steps.length;
    const longest = states.flat().reduce((most, route) => Math.max(most, route.limit, route.sure, ...route.minutes), Math.max(data.limit, data.bestLimit));
    let [step, timer] = [0, null];

    const sentence = ZP.el("p", "zp-sentence");
    sentence.ariaLive = "polite";
    const play = ZP.button(ZP.say("map.play", "Play"), "", toggle, "zp-play");
    const back = ZP.button("‹", ZP.say("map.previous_step", "Previous step"), () => seek(step - 1));
    const onward = ZP.button("›", ZP.say("map.next_step", "Next step"), () => seek(step + 1));
    const scrubber = Object.assign(ZP.el("input"), { type: "range", min: 0, max: last, value: 0, ariaLabel: ZP.say("map.step", "Step") });
    scrubber.oninput = () => seek(Number(scrubber.value));
    const count = ZP.el("span", "zp-count");
    const speed = ZP.choice(ZP.say("map.speed", "Speed"), Object.keys(STEP_MILLISECONDS), last > 250 ? 3 : last > 120 ? 2 : 1, () => timer && start());
    const timing = ZP.choice(ZP.say("map.timing", "Timing"), [ZP.say("map.through_the_day", "Timed through the day"), ZP.say("map.on_snapshot", "On the {hour} snapshot", { hour: data.snapshot })], 0, retime);
    const [foot, words, controls, options] = ["zp-foot", "zp-words", "zp-controls", "zp-controls zp-options"].map((name) => ZP.el("div", name));
    frame.append(foot);
    const side = new ZP.Panel(map, frame, "zp-replay").node;
    options.append(speed, timing);
    controls.append(play, back, onward, scrubber, count, options);
    const why = ZP.el("p", "zp-why");
    why.hidden = !data.steps.some((each) => each.why);
    words.append(sentence, why);
    foot.append(ZP.scrollable(words, ZP.say("map.this_step", "This step")), controls);
    const bars = new ZP.Bars(data.drivers, longest * 1.02);
    const title = ZP.el("h2");
    const story = ZP.el("div");
    const [chartTitle, key] = [ZP.el("h2", "zp-chart-title"), ZP.el("p", "zp-hint zp-explanation", ZP.riskKey(data, data.before))];
    story.append(chartTitle);
    side.append(title, key, ZP.scrollable(bars.node, ZP.say("map.each_drivers_day", "Each driver's day")), story);
    const chart = new Chart(story, data.drivers, last || 1, seek, data.now);
    foot.hidden = story.hidden = !last;
    // A compact frame has no room for the options beside the slider.
    new ResizeObserver(() => {
      const home = ZP.isCompact(frame) ? story : controls;
      if (options.parentNode !== home) home.append(options);
    }).observe(frame);

    const scene = new ZP.Scene(map, data);
    const halo = ZP.pin(data.depot, ZP.el("div", "zp-halo"), { zIndexOffset: 900 });
    ZP.key(map, ZP.stopKey(data, data.before));

    const minutesAt = (at) => states[at].map((route) => route.minutes[timing.selectedIndex]);
    // Chances and room are known only for the times through the day.
    const risksAt = (at) => (timing.selectedIndex ? [] : states[at]);
    const hasRoom = () => Boolean(data.aim) && !timing.selectedIndex;
    const neededAt = (at) => (hasRoom() ? states[at].map((route) => route.sure ?? route.minutes[0]) : minutesAt(at));
    // On its snapshot, Phase II aimed at the best limit, not the set one.
    const limit = () => (timing.selectedIndex && data.bestLimit) || data.limit;
    // A driver with an end time who leaves later has a shorter limit, so limits can change from step to step.
    const limitsAt = (at) => states[at].map((route) => route.limit + limit() - data.limit);

    function draw() {
      const now = data.steps[step - 1];
      const active = now ? now.routes.map((route) => route.driver) : [];
      const minutes = minutesAt(step);
      scene.show(states[step], now && step < last ? active : null);
      if (now && now.stop !== null) halo.setLatLng(scene.stops[now.stop].getLatLng()).addTo(map);
      else halo.remove();
      const limitMinutes = limitsAt(step);
      bars.set(minutes, limitMinutes, active, risksAt(step));
      chart.point(step, active);
      const [late, short] = [minutes, neededAt(step)].map((all) => all.filter((each, k) => ZP.isLate(each, limitMinutes[k])).length);
      const tight = short > late && ZP.say("map.short_of_room", "{late} over the limit, {short} short of room", { late, short: short - late });
      title.textContent = tight || lateTitle(late, ZP.sharedLimit(limitMinutes));
      why.textContent = now?.why ?? "";
      sentence.title = sentence.textContent = now ? now.text[timing.selectedIndex] : data.opening;
      count.textContent = ZP.say("map.step_of", "{step} of {last}", { step, last });
      scrubber.value = step;
      // A button that was really disabled would drop the focus.
      [back.ariaDisabled, onward.ariaDisabled] = [step === 0, step === last];
    }

    function retime() {
      key.hidden = Boolean(timing.selectedIndex);
      chartTitle.textContent = hasRoom() ? ZP.say("map.chart_title_room", "Minutes over the limit, with room") : ZP.say("map.chart_title", "Minutes over the limit, step by step");
      chart.draw(states.map((_, at) => neededAt(at)), states.map((_, at) => limitsAt(at)));
      draw();
    }

    function pause() {
      clearInterval(timer);
      timer = null;
      play.textContent = ZP.say("map.play", "Play");
    }

    function seek(to) {
      pause();
      step = Math.max(0, Math.min(last, to));
      draw();
    }

    function advance() {
      step += 1;
      if (step === last) pause();
      draw();
    }

    function start() {
      pause();
      play.textContent = ZP.say("map.pause", "Pause");
      timer = setInterval(advance, STEP_MILLISECONDS[speed.value]);
    }

    function toggle() {
      if (timer || !last) return pause();
      if (step === last) step = 0;
      ZP.bringIntoView(frame);
      start();
      advance();
    }

    function onKey(event) {
      const action = { ArrowLeft: () => seek(step - 1), ArrowRight: () => seek(step + 1), Home: () => seek(0), End: () => seek(last), " ": toggle }[event.key];
      const ownKey = event.target.matches(event.key === " " ? "select, button" : "select, .zp-by-keys");
      if (!action || ownKey || !ZP.isPlainKey(event)) return;
      event.preventDefault();
      event.stopPropagation();
      action();
    }

    // The report's page needs Space, Home and End for scrolling, so they work only once the frame has the focus.
    frame.tabIndex = -1;
    frame.addEventListener("keydown", onKey, true);
    document.addEventListener("keydown", (event) => event.target === document.body && ["ArrowLeft", "ArrowRight"].includes(event.key) && onKey(event));
    retime();
    if (data.playing && last) {
      ZP.bringIntoView(frame);
      play.textContent = ZP.say("map.pause", "Pause");
      timer = setTimeout(start, OPENING_MILLISECONDS);
    }
    if (window.frameElement && ZP.input !== "touch") play.focus({ preventScroll: true });
    await scene.ready;
  };
})();
