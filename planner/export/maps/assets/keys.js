// Working a map and its panel with the keyboard.
(() => {
  // A step is short enough that every dot comes within the cross's reach.
  const [STEP_PIXELS, FINE_STEP_PIXELS] = [30, 4];
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const ZOOMS = { "+": 1, "=": 1, "-": -1, _: -1 };
  const CONTROLS = "button, select, input, summary, [tabindex='0']";

  ZP.isPlainKey = (event) => !(event.altKey || event.ctrlKey || event.metaKey || event.key === "Shift");
  window.addEventListener("keydown", (event) => ZP.isPlainKey(event) && (ZP.input = "keys"), true);

  // The arrows move the map under a cross at its centre. The cross points as a mouse does, and Enter clicks.
  ZP.addKeys = (map) => {
    const container = map.getContainer();
    const how = ZP.say("map.how_to_use_keys", "Arrows move the map, finely with Shift. + and − zoom. Enter clicks at the cross.");
    const spoken = Object.assign(ZP.el("div", "zp-spoken"), { ariaLive: "polite" });
    map.keyboard.disable();
    Object.assign(container, { tabIndex: 0, role: "application", ariaLabel: [ZP.say("map.name", "Map"), how].join(". ") });
    container.append(ZP.el("div", "zp-cross"), ZP.el("div", "zp-tag zp-keys-hint", how), spoken);
    container.addEventListener("focus", () => container.classList.toggle("zp-by-keys", container.matches(":focus-visible")));
    container.addEventListener("pointerdown", () => container.classList.remove("zp-by-keys"));
    map.on("tooltipopen", ({ tooltip }) => ZP.input === "keys" && (spoken.textContent = tooltip.getElement().textContent));

    function atCross(type) {
      const { left, top, width, height } = container.getBoundingClientRect();
      const [clientX, clientY] = [left + width / 2, top + height / 2];
      document.elementFromPoint(clientX, clientY)?.dispatchEvent(new MouseEvent(type, { clientX, clientY, bubbles: true }));
    }

    container.addEventListener("keydown", (event) => {
      const { key, shiftKey, target } = event;
      if (target !== container || !ZP.isPlainKey(event)) return;
      if (key in ARROWS) map.panBy(L.point(ARROWS[key]).multiplyBy(shiftKey ? FINE_STEP_PIXELS : STEP_PIXELS), { animate: false });
      else if (key in ZOOMS) map.setZoom(map.getZoom() + ZOOMS[key], { animate: false });
      else if (key === "Escape") return map.eachLayer((layer) => layer.closeTooltip());
      else if (key !== "Enter") return;
      event.preventDefault();
      container.classList.add("zp-by-keys");
      atCross(key === "Enter" ? "click" : "mousemove");
    });
  };

  // Up, Down, Home and End go along a list, so that a long one is quickly passed.
  function stepInList(event) {
    const list = event.target.matches(".zp-item") && event.target.closest(".zp-scroll");
    if (!list || !ZP.isPlainKey(event)) return;
    const items = [...list.querySelectorAll(".zp-item")];
    const at = items.indexOf(event.target);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: items.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    items[to]?.focus();
  }

  // When the control in focus is replaced or hidden, give the focus to its like, or else to the nearest control.
  function keepFocus(frame) {
    const isUsable = (node) => node.isConnected && !node.disabled && node.getClientRects().length > 0;
    let path = [];
    frame.addEventListener("focusin", (event) => (path = event.composedPath().filter((node) => node instanceof Element && frame.contains(node))));
    new MutationObserver(() => {
      const [lost, ...around] = path;
      if (!lost || ZP.input !== "keys" || !document.hasFocus() || ![lost, document.body].includes(document.activeElement)) return;
      // A button that is only disabled waits for the server, whose answer replaces it.
      if (lost.isConnected && lost.getClientRects().length) return;
      const controls = around.filter((node) => node.isConnected).map((node) => [...node.querySelectorAll(CONTROLS)].filter(isUsable)).find((found) => found.length) ?? [];
      const isLike = (node) => node.tagName === lost.tagName && node.textContent === lost.textContent;
      const row = lost.closest("[data-row]")?.dataset.row;
      const inRow = row ? controls.filter((node) => node.closest("[data-row]")?.dataset.row === row) : [];
      (inRow.find(isLike) ?? inRow.at(-1) ?? controls.find(isLike) ?? controls[0])?.focus();
    }).observe(frame, { childList: true, subtree: true, attributeFilter: ["hidden"] });
  }

  ZP.addPanelKeys = (frame) => {
    frame.addEventListener("keydown", stepInList);
    keepFocus(frame);
  };
})();
