// Working a map with fingers: one scrolls the page, two move the map, and a tap takes the nearest dot.
(() => {
  const HINT_MILLISECONDS = 1500;

  // How far from a dot, in pixels, a finger or the keyboard's cross still takes it.
  ZP.REACH = 22;

  ZP.isTouchScreen = matchMedia("(pointer: coarse)").matches;

  // What the user last worked with: "mouse", "touch" or "keys".
  ZP.input = ZP.isTouchScreen ? "touch" : "mouse";
  for (const name of ["pointerdown", "pointermove"]) {
    window.addEventListener(name, ({ pointerType }) => (ZP.input = pointerType === "mouse" ? "mouse" : "touch"), true);
  }

  // Leaflet asks every dot about the same point in turn, so the answer is kept.
  const nearestTo = new WeakMap();

  function nearestDot(renderer, point) {
    if (nearestTo.has(point)) return nearestTo.get(point);
    // Leaflet moves a click onto the dot that it hits, which would spoil the choice of a spot.
    const isExact = ZP.input === "mouse" || renderer._map.getContainer().matches(".zp-placing, .zp-picking");
    let [least, nearest] = [Infinity, null];
    for (const dot of Object.values(renderer._layers)) {
      if (!(dot instanceof ZP.Dot)) continue;
      const gap = point.distanceTo(dot._point);
      if (gap <= least && gap <= Math.max(dot._radius + dot._clickTolerance(), isExact ? 0 : ZP.REACH)) [least, nearest] = [gap, dot];
    }
    nearestTo.set(point, nearest);
    return nearest;
  }

  // A circle on a canvas. Of several within reach, the nearest is hit, where Leaflet would take the topmost.
  ZP.Dot = L.CircleMarker.extend({
    _containsPoint(point) {
      return nearestDot(this._renderer, point) === this;
    },
  });

  // For where a tap opens a card. The tooltip would stay, and cover what is to be tapped next.
  ZP.noTooltipOnTap = (mapOrLayer) => mapOrLayer.on("tooltipopen", ({ tooltip }) => ZP.input === "touch" && tooltip.close());

  ZP.addTouch = (map) => {
    const container = map.getContainer();
    const hint = container.appendChild(ZP.el("div", "zp-tag zp-two-fingers", ZP.say("map.two_fingers", "Use two fingers to move the map")));
    hint.hidden = true;
    let timer;
    container.addEventListener("pointerdown", () => map.dragging[ZP.input === "mouse" ? "enable" : "disable"](), true);
    // The browser cancels a finger's pointer when it takes the drag to scroll the page.
    container.addEventListener("pointercancel", () => {
      hint.hidden = false;
      clearTimeout(timer);
      timer = setTimeout(() => (hint.hidden = true), HINT_MILLISECONDS);
    });
    map.on("movestart", () => (hint.hidden = true));
  };
})();
