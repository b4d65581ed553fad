// Choosing stops on the plan's map, and asking the server to try, move, lock or cancel them.
ZP.Selection = class {
  constructor(scene, panel) {
    Object.assign(this, { scene, panel, data: scene.data, chosen: [], node: ZP.el("div", "zp-selection") });
    const { map } = scene;
    this.rings = L.layerGroup().addTo(map);
    this.node.hidden = true;
    scene.stops.forEach((marker, k) => marker.on("click", () => this.toggle(k)));
    this.area = new ZP.AreaChoice(map, (box) => {
      const wanted = (k) => box.contains(scene.stops[k].getLatLng()) && scene.isPlanned(k) && (!scene.focus || scene.focus.includes(scene.owner[k]));
      this.set([...new Set([...this.chosen, ...[...scene.stops.keys()].filter(wanted)])]);
    });
    ZP.noTooltipOnTap(map);
    panel.frame.addEventListener("keydown", ({ key }) => key === "Escape" && this.set([]));
    ZP.listen(({ asked, lines }) => {
      if (this.chosen.length && asked === this.asked) this.effect.replaceChildren(...lines.map(([text, bad]) => ZP.el("div", bad ? "zp-bad" : "", text)));
    });
  }

  // The drivers at work who have the skills and the depot for every chosen stop.
  receivers() {
    const groups = this.data.takers.filter(({ stops }) => this.chosen.some((k) => stops.includes(k)));
    return [...this.data.drivers.keys()].filter((driver) => !this.data.drivers[driver].absent && groups.every(({ drivers }) => drivers.includes(driver)));
  }

  toggle(k) {
    if (this.area.isOn) return;
    this.set(this.chosen.includes(k) ? this.chosen.filter((other) => other !== k) : [...this.chosen, k]);
  }

  // Of these drivers, the one with the nearest stop on another route.
  neighbour(receivers) {
    const { stops, owner } = this.scene;
    const [here, owners] = [stops[this.chosen[0]].getLatLng(), this.chosen.map((k) => owner[k])];
    let [least, driver] = [Infinity, -1];
    stops.forEach((marker, k) => {
      const gap = here.distanceTo(marker.getLatLng());
      if (gap < least && !owners.includes(owner[k]) && receivers.includes(owner[k])) [least, driver] = [gap, owner[k]];
    });
    return driver;
  }

  focus() {
    (this.node.querySelector("select") ?? this.node.querySelector("button")).focus();
  }

  set(chosen) {
    this.chosen = chosen;
    this.rings.clearLayers();
    this.node.hidden = !chosen.length;
    if (!chosen.length) return;
    for (const k of chosen) ZP.pin(this.scene.stops[k].getLatLng(), ZP.el("div", "zp-ring"), { zIndexOffset: 800 }).addTo(this.rings);
    this.showCard();
    this.panel.reveal(this.node);
    if (ZP.isCompact(this.node)) this.scene.map.panInside(this.scene.stops[chosen.at(-1)].getLatLng(), { padding: [24, 72], animate: false });
  }

  showCard() {
    const { scene, data, chosen } = this;
    const stops = chosen.map((k) => data.stops[k][3]);
    const about = chosen.length === 1 ? scene.describe(chosen[0]) : ZP.el("div", "", ZP.plural("map.stops_chosen", "{n:,} stop chosen", "{n:,} stops chosen", chosen.length));
    about.className = "zp-about";
    const clear = ZP.button("✕", ZP.say("map.choose_none", "Choose none"), () => this.set([]), "zp-close");
    if (data.viewOnly || !chosen.every((k) => scene.isPlanned(k))) return this.node.replaceChildren(clear, about);

    const receivers = this.receivers();
    const names = receivers.map((driver) => data.drivers[driver].name);
    const usual = Math.max(receivers.indexOf(this.neighbour(receivers)), 0);
    const receiver = ZP.choice(ZP.say("map.receiver", "Receiver"), names, usual, () => preview());
    const ask = (action) => ZP.send({ action, stops, driver: names[receiver.selectedIndex], asked: this.asked });
    const act = (action) => () => (ask(action), this.node.replaceChildren(ZP.say("map.working", "Working…")));
    const preview = () => {
      this.asked = `${Math.random()}`;
      this.effect.replaceChildren(ZP.say("map.working_out", "Working out the effect…"));
      ask("try");
    };
    this.effect = Object.assign(ZP.el("div", "zp-effect"), { role: "status" });
    const [give, others] = [ZP.el("div", "zp-controls"), ZP.el("div", "zp-controls")];
    give.append(ZP.say("map.give_to", "Give to"), receiver, ZP.button(ZP.say("map.move", "Move"), "", act("move"), "zp-play"));
    const locked = chosen.every((k) => data.stops[k][5]);
    others.append(ZP.button(locked ? ZP.say("map.unlock", "Unlock") : ZP.say("map.lock", "Lock here"), "", act(locked ? "unlock" : "lock")));
    others.append(ZP.button(ZP.plural("map.cancel_orders", "Cancel the order", "Cancel these orders", chosen.length), "", act("cancel")));
    if (!receivers.length) return this.node.replaceChildren(clear, about, ZP.el("div", "", ZP.say("map.no_receiver", "No one driver has the skills and the depot for all of these.")), others);
    this.node.replaceChildren(clear, about, give, this.effect, others);
    preview();
  }
};
