// Reviewing addresses: one order at a time, with its best match and the rivals as numbered pins.
ZP.views.addresses = async ({ map, data, frame }) => {
  const scene = new ZP.Scene(map, data);
  const lists = [
    { states: ["doubtful"], title: (n) => ZP.say("map.addresses_doubtful", "To check ({n:,})", { n }) },
    { states: ["missing"], title: (n) => ZP.say("map.addresses_missing", "Not found ({n:,})", { n }) },
    { states: ["approximate"], title: (n) => ZP.say("map.addresses_approximate", "Approximate ({n:,})", { n }) },
    { states: ["placed"], title: (n) => ZP.say("map.addresses_placed", "Placed ({n:,})", { n }) },
  ];
  const panel = new ZP.Panel(map, frame, "zp-addresses");
  const [tabs, card, rows] = ["zp-tabs", "zp-match", "zp-scroll"].map((name) => ZP.el("div", name));
  panel.node.append(tabs, card, rows);
  const [dots, pins] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
  let orders = [], list = null, current = null, position = 0;
  const inList = (k) => orders.filter(({ state }) => lists[k].states.includes(state));
  const isPlaced = ({ state }) => state === "placed" || state === "approximate";

  function send(action, more) {
    for (const button of card.querySelectorAll("button")) button.disabled = true;
    ZP.send({ action, order: current.id, ...more });
  }

  function pin(at, label, className, action) {
    const node = ZP.button(label, "", action, `zp-candidate ${className}`);
    L.DomEvent.disableClickPropagation(node);
    node.tabIndex = -1;
    return ZP.pin(at, node, { zIndexOffset: 1000 }).addTo(pins);
  }

  const closeUp = (at) => map.setView(at, Math.max(map.getZoom(), 17), { animate: false });

  // Show an order's card and pins. `clicked` is a spot that the dispatcher has chosen, and has yet to confirm.
  function show(clicked) {
    pins.clearLayers();
    card.replaceChildren();
    map.getContainer().classList.toggle("zp-placing", Boolean(current) && !isPlaced(current));
    if (!current) return card.append(ZP.el("p", "zp-hint", ZP.say("map.addresses_none", "There is nothing in this list.")));
    card.append(ZP.el("h2", "", current.address), ZP.el("p", "zp-hint", [current.id, current.name].filter(Boolean).join(" · ")));
    card.append(ZP.el("p", current.state === "placed" ? "" : "zp-doubt", current.about));
    const line = (label, className, at, name, note, button) => {
      const [node, words] = [ZP.el("div", "zp-option"), ZP.el("div", "", name)];
      words.append(ZP.el("div", "zp-hint", note));
      node.append(ZP.button(label, ZP.say("map.addresses_zoom", "Zoom to it"), () => closeUp(at), `zp-candidate ${className}`), words, button);
      card.append(node);
      pin(at, label, className, () => (closeUp(at), button.focus()));
    };
    current.candidates.forEach(({ at, name, exactness }, k) => {
      const button = isPlaced(current)
        ? ZP.button(ZP.say("map.addresses_take_back", "Take back"), "", () => send("take_back"))
        : ZP.button(ZP.say("map.addresses_accept", "Accept"), "", () => send("choose", { number: k }));
      line(String(k + 1), k ? "" : "zp-best", at, name, exactness, button);
    });
    if (clicked) {
      const button = ZP.button(ZP.say("map.addresses_place", "Place it here"), "", () => send("place", clicked));
      line("+", "zp-best", clicked, ZP.say("map.addresses_clicked", "Where you clicked"), `${clicked.lat.toFixed(5)}, ${clicked.lng.toFixed(5)}`, button);
      button.focus();
    } else if (!isPlaced(current)) {
      card.append(ZP.el("p", "zp-hint", ZP.say("map.addresses_click", "If you know the door, click it on the map.")));
    }
  }

  function open(order) {
    const isOther = order?.id !== current?.id;
    [current, list] = [order, order ? lists.findIndex(({ states }) => states.includes(order.state)) : list];
    const shown = inList(list);
    position = Math.max(shown.indexOf(order), 0);
    tabs.replaceChildren(
      ...lists.flatMap(({ title }, k) => (inList(k).length || k === list ? ZP.button(title(inList(k).length), "", () => ((list = k), open(inList(k)[0])), k === list ? "zp-chosen" : "") : [])),
    );
    rows.replaceChildren(...shown.map((each) => ZP.button(each.address, "", () => choose(each), `zp-entry zp-item ${each === order ? "zp-chosen" : ""}`)));
    show();
    const chosen = rows.children[position];
    if (chosen) rows.scrollTop = Math.max(Math.min(rows.scrollTop, chosen.offsetTop), chosen.offsetTop + chosen.offsetHeight - rows.clientHeight);
    map.invalidateSize({ pan: false });
    if (isOther && order?.candidates.length) map.fitBounds(order.candidates.map(({ at }) => at), { padding: [50, 50], maxZoom: 17, animate: false });
  }

  function choose(order) {
    panel.reveal(card);
    open(order);
  }

  map.on("click", ({ latlng }) => current && !isPlaced(current) && (panel.reveal(card), show(latlng.wrap())));
  ZP.listen((answer) => {
    orders = answer.orders;
    dots.clearLayers();
    for (const order of orders.filter(isPlaced)) {
      const style = { renderer: scene.stopCanvas, radius: 4, weight: 1, color: ZP.colour("paper"), fillColor: ZP.colour("brand"), fillOpacity: 1 };
      new ZP.Dot(order.candidates[0].at, style).bindTooltip(ZP.el("div", "", order.address)).on("click", () => (!current || isPlaced(current)) && choose(order)).addTo(dots);
    }
    const first = list === null && orders.find(({ id }) => id === answer.first);
    if (first) return open(first);
    // After a decision the next order takes its place, and after the last one the next list does.
    if (list === null || !inList(list).length) [list, position] = [Math.max(lists.findIndex((_, k) => inList(k).length), 0), 0];
    const shown = inList(list);
    open(shown.find(({ id }) => id === current?.id) ?? shown[Math.min(position, shown.length - 1)]);
  });
  await scene.ready;
};
