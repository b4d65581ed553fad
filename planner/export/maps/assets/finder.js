// A search box for orders, by id or name.
ZP.finder = (stops, reveal) => {
  const [node, found] = [ZP.el("div", "zp-finder"), ZP.el("div", "zp-found zp-scroll")];
  const box = Object.assign(ZP.el("input"), { type: "search", placeholder: ZP.say("map.find_hint", "Find an order by id or name"), ariaLabel: ZP.say("map.find", "Find an order") });
  const take = (k) => ((box.value = ""), found.replaceChildren(), reveal(k));
  box.oninput = () => {
    const wanted = box.value.trim().toLowerCase();
    const text = (k) => `${stops[k][3]} ${stops[k][4]}`;
    const exact = (k) => stops[k][3].toLowerCase() === wanted;
    const hits = wanted ? [...stops.keys()].filter((k) => text(k).toLowerCase().includes(wanted)).sort((a, b) => exact(b) - exact(a)) : [];
    found.replaceChildren(...hits.slice(0, 8).map((k) => ZP.button(text(k), "", () => take(k), "zp-item")));
    if (wanted && !hits.length) found.append(ZP.el("p", "zp-hint", ZP.say("map.no_match", "No order on the map matches.")));
  };
  box.onkeydown = (event) => {
    const action = { Enter: "click", ArrowDown: "focus" }[event.key];
    if (!action) return;
    event.preventDefault();
    found.querySelector("button")?.[action]();
  };
  node.append(box, found);
  return node;
};
