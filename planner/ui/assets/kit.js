// Small helpers, and the way in. Text reaches the page only through textContent.
window.ZP = {
  views: {},

  el(tag, className, text, style) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    if (text !== undefined && text !== null) node.textContent = text;
    Object.assign(node.style, style);
    return node;
  },

  button(text, title, action, className = "") {
    const button = ZP.el("button", `zp-button ${className}`, text);
    if (title) button.ariaLabel = button.title = title;
    button.onclick = action;
    return button;
  },

  // The inverse of map_data.packed, as [latitude, longitude] pairs.
  unpack(numbers) {
    const points = [];
    for (let k = 0, lon = 0, lat = 0; k < numbers.length; k += 2) {
      lon += numbers[k];
      lat += numbers[k + 1];
      points.push([lat / 1e5, lon / 1e5]);
    }
    return points;
  },

  duration(minutes) {
    const whole = Math.round(minutes);
    return whole >= 60 ? `${Math.floor(whole / 60)} h ${String(whole % 60).padStart(2, "0")}` : `${whole} min`;
  },

  clock(seconds) {
    const minutes = Math.round(seconds / 60) % 1440;
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");
  },

  count: (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`,

  isLate: (minutes, limit) => minutes > limit + 1e-6,

  async open(view, map, encoded) {
    const data = JSON.parse(atob(encoded));
    // Leaflet measures the page, so the styles must be in place before anything is drawn.
    await Promise.all(
      data.styles.map(
        (href) =>
          new Promise((done) => {
            document.head.append(Object.assign(ZP.el("link"), { rel: "stylesheet", href, onload: done, onerror: done }));
          }),
      ),
    );
    const frame = ZP.el("div", "zp-frame");
    const maps = ZP.el("div", "zp-maps");
    maps.append(map.getContainer());
    frame.append(maps);
    document.body.append(frame);
    await ZP.views[view]({ map, data, frame, maps });
    frame.dataset.ready = view;
  },
};
