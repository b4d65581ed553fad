// The orders of one notice: numbered on the map, listed beside it, and each with the fixes that suit it.
ZP.views.mending = async ({ map, data, frame }) => {
  // More orders than this are dots on the canvas, since a numbered pin for each would slow the map.
  const MOST_PINS = 200;
  const [panel, title, card, rows] = [new ZP.Panel(map, frame, "zp-addresses zp-mending"), ZP.el("h2"), ZP.el("div", "zp-match"), ZP.el("div", "zp-scroll")];
  panel.node.append(title, card, rows);
  const scene = new ZP.Scene(map, data);
  scene.show(data.routes ?? [], []);
  const memory = ZP.memory(`mending ${data.opened}`);
  const [pins, marks] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
  let answer = null, current = null, effect = null, asked = null;
  const can = (fix) => current?.fixes.includes(fix);
  const hint = (text) => ZP.el("p", "zp-hint", text);

  function send(action, more) {
    if (action !== "try") for (const button of card.querySelectorAll("button")) button.disabled = true;
    ZP.send({ action, order: current.id, ...more });
  }

  function pin(layer, at, label, className, about, action) {
    const node = ZP.button(label, about, action, `zp-candidate ${className}`);
    L.DomEvent.disableClickPropagation(node);
    node.tabIndex = -1;
    ZP.pin(at, node, { zIndexOffset: className ? 1100 : 1000 }).addTo(layer);
  }

  // Offer a spot as the order's new position.
  function option(label, at, name, note, action) {
    const [line, words] = [ZP.el("div", "zp-option"), ZP.el("div", "", name)];
    const button = ZP.button(ZP.say("map.addresses_place", "Place it here"), "", action, "zp-main");
    words.append(ZP.el("div", "zp-hint", note));
    line.append(ZP.button(label, ZP.say("map.addresses_zoom", "Zoom to it"), () => map.setView(at, 17, { animate: false }), "zp-candidate zp-best"), words, button);
    card.append(line);
    pin(marks, at, label, "zp-best", name, () => button.focus());
    return button;
  }

  function giving() {
    const names = answer.takers[current.takers].filter((name) => name !== current.driver);
    const nearest = nearestOf(names);
    const receiver = ZP.choice(ZP.say("map.receiver", "Receiver"), names, Math.max(names.indexOf(nearest), 0), () => preview());
    const driver = () => ({ driver: names[receiver.selectedIndex] });
    const line = ZP.el("div", "zp-controls");
    const label = data.routes ? ZP.say("map.move", "Move") : ZP.say("map.mending_lock", "Lock");
    line.append(ZP.say("map.give_to", "Give to"), receiver, ZP.button(label, "", () => send("give", driver())));
    card.append(line);
    function preview() {
      if (!data.routes) return;
      asked = `${Math.random()}`;
      effect.replaceChildren(ZP.say("map.working_out", "Working out the effect…"));
      send("try", { ...driver(), asked });
    }
    if (data.routes) card.append((effect = ZP.el("div", "zp-effect")));
    preview();
  }

  // Of these drivers, the one with the nearest stop.
  function nearestOf(names) {
    const gaps = scene.stops.map((stop, k) => [stop.getLatLng().distanceTo(current.at), data.drivers[scene.owner[k]]?.name]);
    return gaps.filter(([, name]) => names.includes(name)).reduce((a, b) => (a[0] <= b[0] ? a : b), [Infinity])[1];
  }

  // Show the current order's card. `clicked` is a spot that the dispatcher has chosen, and has yet to confirm.
  function show(clicked) {
    marks.clearLayers();
    card.replaceChildren(ZP.el("h2", "", current.label));
    map.getContainer().classList.toggle("zp-placing", can("place"));
    if (current.at) ZP.pin(current.at, ZP.el("div", "zp-halo"), { zIndexOffset: 900 }).addTo(marks);
    if (current.who) card.append(hint(current.who));
    if (current.window) card.append(hint(ZP.say("map.mending_window", "Window: {window}", { window: current.window })));
    if (current.about) card.append(ZP.el("p", current.done ? "" : "zp-doubt", current.about));
    if (current.doubt) card.append(ZP.el("p", "zp-doubt", current.doubt));
    current.candidates.forEach(({ at, name, exactness }, number) => option(String.fromCharCode(65 + number), at, name, exactness, () => send("choose", { number })));
    if (clicked) {
      const where = `${clicked.lat.toFixed(5)}, ${clicked.lng.toFixed(5)}`;
      option("+", clicked, ZP.say("map.addresses_clicked", "Where you clicked"), where, () => send("place", clicked)).focus();
    } else if (can("place")) {
      card.append(hint(current.at ? ZP.say("map.mending_move", "If it is in the wrong place, click the right one on the map.") : ZP.say("map.addresses_click", "If you know the door, click it on the map.")));
    }
    if (can("give") && !clicked) giving();
    const labels = {
      look_up: ZP.say("map.mending_look_up", "Look up its address"),
      edit: ZP.say("map.mending_edit", "Edit"),
      drivers: ZP.say("map.mending_drivers", "Change the drivers"),
      cancel: ZP.say("map.mending_cancel", "Cancel the order"),
      restore: ZP.say("map.mending_restore", "Restore the order"),
    };
    const buttons = ZP.el("div", "zp-tabs");
    buttons.append(...current.fixes.filter((fix) => fix in labels).map((fix) => ZP.button(labels[fix], "", () => send(fix))));
    card.append(buttons);
  }

  function open(order, { pan } = {}) {
    current = order;
    memory.write({ order: order.id });
    rows.replaceChildren(
      ...answer.orders.map((each, k) => {
        const words = [`${each.done ? "✓" : `${k + 1}.`} ${each.label}`, each.who, !each.at && ZP.say("map.mending_nowhere", "no position")];
        return ZP.button(words.filter(Boolean).join(" · "), "", () => choose(each), `zp-entry zp-item ${each === order ? "zp-chosen" : ""}`);
      }),
    );
    show();
    const chosen = rows.querySelector(".zp-chosen");
    rows.scrollTop = Math.max(Math.min(rows.scrollTop, chosen.offsetTop), chosen.offsetTop + chosen.offsetHeight - rows.clientHeight);
    if (pan && order.at) map.panInside(order.at, { padding: [60, 60], animate: false });
  }

  function choose(order, pan = true) {
    panel.reveal(card);
    open(order, { pan });
    if (pan) rows.querySelector(".zp-chosen").focus({ preventScroll: true });
  }

  function drawPins() {
    pins.clearLayers();
    answer.orders.forEach((order, k) => {
      if (!order.at) return;
      if (answer.orders.length <= MOST_PINS) return pin(pins, order.at, order.done ? "✓" : String(k + 1), "", order.label, () => choose(order, false));
      const style = { renderer: scene.stopCanvas, radius: 6, weight: 2, color: ZP.colour("ink"), fillColor: ZP.colour("paper"), fillOpacity: 1, bubblingMouseEvents: false };
      new ZP.Dot(order.at, style).on("click", () => choose(order, false)).addTo(pins);
    });
  }

  // Begin with all the orders in view. The day comes too if one lies outside it or has no position.
  function firstView() {
    const [spots, day] = [answer.orders.map(({ at }) => at), L.latLngBounds(data.bounds)];
    const inside = spots.every((at) => at && day.contains(at));
    map.fitBounds(inside ? spots : [...spots.filter(Boolean), ...data.bounds], { padding: [50, 50], maxZoom: 15, animate: false });
    window.frameElement?.scrollIntoView({ block: "nearest" });
  }

  map.on("click", ({ latlng }) => can("place") && (panel.reveal(card), show(latlng.wrap())));
  ZP.listen((heard) => {
    const [before, was] = [answer, current];
    if (effect && heard.effect.asked === asked) effect.replaceChildren(...heard.effect.lines.map(([text, bad]) => ZP.el("div", bad ? "zp-bad" : "", text)));
    if (before?.turn === heard.turn && JSON.stringify(before.orders) === JSON.stringify(heard.orders)) return;
    answer = heard;
    const { orders } = answer;
    if (!orders.length) return;
    title.textContent = ZP.plural("map.mending_count", "{n:,} order, {done:,} changed", "{n:,} orders, {done:,} changed", orders.length, { done: orders.filter(({ done }) => done).length });
    drawPins();
    if (!before) {
      if (!memory.read().centre) firstView();
      scene.follow(memory);
    }
    const same = orders.find(({ id }) => id === (was?.id ?? memory.read().order)) ?? orders[0];
    // Once an order is dealt with, the next one that is not takes its place.
    const rest = [...orders.slice(orders.indexOf(same)), ...orders];
    const next = was && !was.done && same.done ? (rest.find(({ done }) => !done) ?? same) : same;
    open(next, { pan: next !== same });
    if (next.candidates.length && !was?.candidates.length) map.fitBounds([next.at, ...next.candidates.map(({ at }) => at)].filter(Boolean), { padding: [50, 50], maxZoom: 16, animate: false });
  });
  await scene.ready;
};
