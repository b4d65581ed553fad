// One bar for each driver, with an optional limit line, room for a slow day, and chance of running late.
ZP.Bars = class {
  constructor(drivers, most, pick) {
    Object.assign(this, { drivers, most: most || 1 });
    this.node = ZP.el("div", "zp-scroll zp-bars");
    const letters = Math.max(...drivers.map(({ name }) => name.length));
    this.node.style.setProperty("--name", `${Math.min(letters, 10) + 1.5}ch`);
    // Long names that all begin alike are told apart by their ends.
    const alike = letters > 10 && drivers.every(({ name }) => name.startsWith(drivers[0].name.slice(0, 8)));
    const short = (name) => (alike && name.includes(" ") ? `… ${name.split(" ").at(-1)}` : name);
    this.rows = drivers.map(({ name, colour }, driver) => {
      const row = ZP.el(pick ? "button" : "div", pick ? "zp-row zp-item" : "zp-row");
      const [fill, over, line] = [ZP.el("span", "zp-fill", null, { background: colour }), ZP.el("span", "zp-over"), ZP.el("span", "zp-limit")];
      const [track, value] = [ZP.el("span", "zp-track"), ZP.el("span", "zp-value")];
      const [room, chance] = [ZP.el("span", "zp-room", null, { borderColor: colour, color: colour }), ZP.el("span", "zp-chance")];
      track.append(room, fill, over, line);
      row.append(ZP.el("span", "zp-name", drivers.length > 1 ? short(name) : name), track, value, chance);
      row.title = name;
      if (pick) row.onclick = () => pick(driver);
      this.node.append(row);
      return { row, fill, over, line, value, room, chance };
    });
  }

  // Show each driver's minutes against their limit. Without limits, the values are plain counts.
  // `risks` has each driver's `chance` of running late, and the minutes in which they are `sure` enough to be done.
  set(values, limits, active = [], risks = []) {
    this.node.classList.toggle("zp-chances", risks.some(({ chance }) => chance !== null));
    const share = (value) => `${(100 * value) / this.most}%`;
    // Of more drivers than fit, those who matter come first. The order then stays, so that no bar jumps.
    if (this.rows.length > 25 && !this.sorted) {
      const load = (driver) => values[driver] - (limits?.[driver] ?? 0);
      this.node.append(...[...this.rows.keys()].sort((a, b) => load(b) - load(a)).map((driver) => this.rows[driver].row));
      this.sorted = true;
    }
    this.rows.forEach(({ row, fill, over, line, value, room, chance }, driver) => {
      const limit = limits?.[driver];
      const late = Boolean(limit) && ZP.isLate(values[driver], limit);
      fill.style.width = share(values[driver]);
      line.hidden = !limit;
      over.hidden = !late;
      if (limit) line.style.left = over.style.left = share(limit);
      if (late) over.style.width = share(values[driver] - limit);
      value.textContent = limit ? `${late ? "▲ " : ""}${ZP.duration(values[driver])}` : values[driver];
      if (limit && !values[driver]) value.textContent = ZP.say("map.no_stops", "no stops");
      if (this.drivers[driver].absent) value.textContent = ZP.say("map.absent", "absent");
      const risk = (values[driver] && risks[driver]) || {};
      const short = Boolean(risk.sure) && ZP.isLate(risk.sure, limit);
      room.hidden = !(risk.sure > values[driver]);
      if (!room.hidden) room.style.width = share(risk.sure);
      chance.textContent = typeof risk.chance === "number" ? `${short && !late ? "△ " : ""}${ZP.percent(risk.chance)}` : "";
      row.classList.toggle("zp-short", short);
      row.classList.toggle("zp-late", late);
      row.classList.toggle("zp-active", active.includes(driver));
      if (row.onclick) row.ariaCurrent = active.includes(driver);
    });
    const row = this.sorted && this.rows[active[0]]?.row;
    if (row && Math.abs(row.offsetTop - this.node.scrollTop - this.node.clientHeight / 2) > this.node.clientHeight / 2 - 20) this.node.scrollTop = row.offsetTop - 40;
  }
};

// Explain the pale end of the bars and the percentages, where the plan has them.
ZP.riskKey = (data, routes) => {
  if (!routes.some(({ stops, chance }) => stops.length && chance !== null)) return "";
  const room = data.aim && ZP.say("map.room_key", "The pale end is the room needed to be on time {aim}.", { aim: data.aim });
  return [room, ZP.say("map.chance_key", "The percentage is the chance of running late: on how many days in 100 the route would end after the limit.")].filter(Boolean).join(" ");
};
