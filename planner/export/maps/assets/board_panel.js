// The side of the board: the rescue, what needs watching, and each driver's day. It changes only what has changed.
ZP.BoardPanel = class {
  constructor(side, data, actions) {
    Object.assign(this, { side, data, actions, open: new Set(), drawn: new Map() });
    [this.advice, this.watch, this.list] = [ZP.el("section", "zp-advice"), ZP.el("section", "zp-watch"), ZP.el("div", "zp-fleet")];
    [this.everyone, this.one] = [ZP.el("div", "zp-scroll"), ZP.el("div", "zp-body")];
    [this.about, this.stops] = [ZP.el("div"), ZP.el("div", "zp-scroll")];
    const heads = ZP.el("div", "zp-driver zp-heads");
    const titles = [ZP.say("map.board_driver", "Driver"), ZP.say("map.board_served", "Stops served"), "", ZP.say("map.board_ends", "Ends"), ZP.say("map.board_late", "Late?")];
    heads.append(...titles.map((title) => ZP.el("span", "", title)));
    heads.lastChild.title = ZP.say("map.board_chance", "The chance of running late: on how many days in 100 like this one the driver would end after the limit");
    side.style.setProperty("--name", `${Math.max(Math.min(Math.max(...data.drivers.map(({ name }) => name.length)), 12), 5) + 2}ch`);
    this.rows = data.drivers.map((_, driver) => this.row(driver));
    this.everyone.append(this.advice, this.watch, heads, this.list, ZP.el("p", "zp-hint zp-chance-key", heads.lastChild.title));
    this.one.append(ZP.button(ZP.say("map.all_drivers", "‹ All drivers"), "", () => actions.pick(null), "zp-back"), this.about, this.stops);
    this.said = Object.assign(ZP.el("div"), { role: "alert" });
    side.append(this.said, this.everyone, this.one);
    // A button that is replaced between press and release would lose its click.
    side.addEventListener("pointerdown", () => (this.pressed = true));
    for (const name of ["pointerup", "pointercancel"]) {
      window.addEventListener(name, () => this.pressed && setTimeout(() => ((this.pressed = false), this.draw(...this.last))));
    }
  }

  draw(state, picked) {
    this.last = [state, picked];
    if (this.pressed) return;
    [this.everyone.hidden, this.one.hidden] = [picked !== null, picked === null];
    this.part(this.said, state.said, () => (state.said ? [ZP.el("p", `zp-said ${state.said[1] ? "zp-bad" : ""}`, state.said[0])] : []));
    if (picked === null) {
      this.part(this.advice, [state.advice, state.mayAct, state.turn], () => this.rescue(state));
      this.part(this.watch, state.watch, () => state.watch.map((group) => this.group(group)));
      this.fleet(state.routes);
      if (ZP.input === "keys" && document.hasFocus()) this.rows[this.picked]?.row.focus();
      this.picked = null;
      return;
    }
    const route = state.routes[picked];
    this.part(this.about, [picked, route.about, route.seen], () => [ZP.el("h2", "", this.data.drivers[picked].name), ZP.el("p", "zp-hint", `${route.about} ${route.seen}`)]);
    this.part(this.stops, [route, state.mayMark, state.turn], () => [this.timetable(route, state.mayMark)]);
    if (this.picked !== picked) this.scrollToNext();
    this.picked = picked;
  }

  scrollToNext() {
    const [scroller, next] = [ZP.isCompact(this.side) ? this.side : this.stops, this.stops.querySelector(".zp-next")];
    scroller.scrollTop = 0;
    if (next) scroller.scrollTop = next.getBoundingClientRect().top - scroller.getBoundingClientRect().top - 90;
  }

  // Fill a node anew if what it shows has changed.
  part(node, shows, make) {
    const text = JSON.stringify(shows);
    if (this.drawn.get(node) === text) return;
    this.drawn.set(node, text);
    node.replaceChildren(...make());
    node.hidden = !node.children.length;
  }

  // A button that asks the server once. The answer has a new `turn`, and so brings a new button.
  asking(text, message, className) {
    return ZP.button(text, "", (event) => (event.stopPropagation(), (event.target.disabled = true), ZP.send(message)), className);
  }

  rescue({ advice, mayAct }) {
    if (!advice) return [];
    const accept = (text, numbers) => this.asking(text, { action: "accept", advice: advice.id, numbers }, "zp-primary");
    const cards = advice.suggestions.map(({ text, caution }, number) => {
      const [card, buttons] = [ZP.el("div", "zp-suggestion"), ZP.el("div", "zp-controls")];
      if (mayAct) buttons.append(accept(ZP.say("map.board_accept", "Accept"), [number]));
      buttons.append(ZP.button(ZP.say("map.board_show", "Show on the map"), "", () => this.actions.show(number)));
      card.append(ZP.el("p", "", text), ...(caution ? [ZP.el("p", "zp-bad", caution)] : []), buttons);
      card.onpointerenter = ({ pointerType }) => pointerType === "mouse" && this.actions.hover(number);
      card.onpointerleave = ({ pointerType }) => pointerType === "mouse" && this.actions.hover(null);
      card.dataset.row = text;
      return card;
    });
    const head = ZP.el("div", "zp-controls");
    head.append(ZP.el("h2", "", advice.title));
    if (mayAct && cards.length > 1) head.append(accept(ZP.say("map.board_accept_all", "Accept all"), [...cards.keys()]));
    if (mayAct && advice.news && !cards.length) head.append(accept(ZP.say("map.board_send_changes", "Send the changes"), []));
    const [choice, box] = [ZP.el("label", "zp-hint"), Object.assign(ZP.el("input"), { type: "checkbox", checked: advice.defer })];
    box.onchange = () => ZP.send({ action: "defer", defer: box.checked });
    choice.append(box, " ", ZP.say("map.board_defer", "Orders may be left for another day"));
    return [head, ZP.el("p", "zp-hint", advice.note), ...cards, ...(mayAct ? [choice] : [])];
  }

  // One kind of thing to watch: a line that opens into a list.
  group({ kind, title, lines }) {
    const node = Object.assign(ZP.el("details", `zp-${kind}-group`), { open: this.open.has(kind) });
    node.ontoggle = () => this.open[node.open ? "add" : "delete"](kind);
    node.append(ZP.el("summary", "", title));
    for (const { text, driver, stop } of lines) {
      node.append(ZP.button(text, "", () => (driver === null || this.actions.pick(driver), stop === null || this.actions.reveal(stop))));
    }
    return node;
  }

  row(driver) {
    const { name, colour } = this.data.drivers[driver];
    const [row, bar, fill] = [ZP.el("button", "zp-driver zp-item"), ZP.el("span", "zp-progress"), ZP.el("span", "", null, { background: colour })];
    const [count, end, chance] = [ZP.el("span", "zp-tally"), ZP.el("span", "zp-end"), ZP.el("span", "zp-odds")];
    bar.append(fill);
    row.append(ZP.el("span", "zp-name", name, { borderColor: colour }), bar, count, end, chance);
    row.onclick = () => this.actions.pick(driver);
    return { row, fill, count, end, chance };
  }

  fleet(routes) {
    const working = routes.filter(({ stops, meetings }) => stops.length || meetings.length);
    for (const { driver, stops, meetings, served, end, chance, late, quiet, about } of working) {
      const parts = this.rows[driver];
      const isDone = served === stops.length && meetings.every(({ made }) => made);
      parts.fill.style.width = `${100 * (stops.length ? served / stops.length : isDone)}%`;
      parts.count.textContent = stops.length ? `${served}/${stops.length}` : `⇄ ${meetings.length}`;
      parts.end.textContent = end === null ? "–" : `${late ? "▲ " : ""}${ZP.clock(end)}`;
      parts.chance.textContent = quiet ? ZP.say("map.board_quiet", "quiet") : isDone ? ZP.say("map.board_finished", "done") : chance === null ? "" : ZP.percent(chance);
      parts.row.title = `${this.data.drivers[driver].name}. ${about}`;
      parts.row.classList.toggle("zp-late", late);
      parts.row.classList.toggle("zp-quiet", quiet);
    }
    // Of more drivers than fit, the late and the quiet come first. Within those, nobody changes places.
    const rank = ({ late, quiet }) => (working.length <= 14 ? 0 : late ? 0 : quiet ? 1 : 2);
    const order = working.sort((a, b) => rank(a) - rank(b)).map(({ driver }) => driver);
    this.part(this.list, order, () => order.map((driver) => this.rows[driver].row));
  }

  timetable(route, mayMark) {
    const table = ZP.el("table", "zp-timetable");
    const line = (key, sign, seconds, cell, className, button) => {
      const row = Object.assign(table.insertRow(), { className });
      row.dataset.row = key;
      row.append(ZP.el("td", "", sign), ZP.el("td", "", seconds === null ? "" : ZP.clock(seconds)), cell, ZP.el("td"));
      if (mayMark) row.lastChild.append(button);
      return row;
    };
    const driver = this.data.drivers[route.driver].name;
    const mark = (order, isDone, status) => {
      if (isDone) return this.asking(ZP.say("map.board_take_back", "Take back"), { action: "mark", order, driver, status: "undone" });
      return this.asking(ZP.say("map.board_mark_done", "Mark done"), { action: "mark", order, driver, status });
    };
    const meetings = (position) => {
      for (const { before, key, time, text, made, tapped } of route.meetings) if (before === position) line(key, made ? "✓" : "⇄", time, ZP.el("td", "zp-what", text), "zp-moved", made && !tapped ? "" : mark(key, made, "met"));
    };
    route.stops.forEach((k, position) => {
      meetings(position);
      const [, , , id, customer] = this.data.stops[k];
      const [served, failed] = [position < route.served, route.failed.includes(k)];
      const className = failed ? "zp-failed" : served ? "zp-served" : position === route.served ? "zp-next" : "";
      const text = [id, customer, route.notes[k]].filter(Boolean).join(" · ");
      line(id, failed ? "✖" : served ? "✓" : position + 1, route.arrivals[position] ?? null, ZP.rowButton(text, "zp-what"), className, mark(id, served, "done")).onclick = () => this.actions.reveal(k);
    });
    meetings(route.stops.length);
    return table;
  }
};
