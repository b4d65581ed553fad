// How a map shares its frame with its panel and its key. small_screens.css has the rules for each class set here.
(() => {
  const PANEL_SIZES = ["folded", "usual", "large"];

  // Put the panel under the map in a narrow or upright frame. A frame that is narrow, upright or low is "compact".
  ZP.followSize = (frame) => {
    const measure = () => {
      const { clientWidth: width, clientHeight: height } = frame;
      const stacked = width < 560 || (width < 900 && height > 0.9 * width);
      frame.classList.toggle("zp-stacked", stacked);
      frame.classList.toggle("zp-low", !stacked && height < 372);
      frame.classList.toggle("zp-compact", stacked || height < 372);
    };
    measure();
    new ResizeObserver(measure).observe(frame);
  };

  ZP.isCompact = (node) => Boolean(node.closest(".zp-compact"));

  // Scroll the page to a compact frame, which seldom fits under what stands above it.
  ZP.bringIntoView = (frame) => ZP.isCompact(frame) && (window.frameElement ?? frame).scrollIntoView({ block: "nearest" });

  // Put a node in a corner of the map.
  ZP.control = (map, position, node) => {
    Object.assign(L.control({ position }), { onAdd: () => node }).addTo(map);
    for (const button of node.querySelectorAll("button")) L.DomEvent.disableClickPropagation(button);
    return node;
  };

  ZP.tag = (map, position, text, className = "") => ZP.control(map, position, ZP.el("div", `zp-tag ${className}`, text));

  // Add a line to the map's key, and return it. In a compact frame, the key is behind a button.
  ZP.key = (map, text) => {
    let legend = map.getContainer().querySelector(".zp-legend");
    if (!legend) {
      const button = ZP.button(ZP.say("map.key", "Key"), "", () => (button.ariaExpanded = legend.classList.toggle("zp-open")), "zp-chip");
      button.ariaExpanded = false;
      legend = ZP.el("div", "zp-legend");
      legend.append(button);
      ZP.control(map, "bottomleft", legend);
    }
    return legend.insertBefore(ZP.el("div", "zp-tag", text), legend.firstChild);
  };

  // Make a map's panel. In a compact frame, two buttons on the map fold it away and enlarge it.
  ZP.Panel = class {
    constructor(map, frame, className = "") {
      Object.assign(this, { map, frame, node: ZP.el("div", `zp-side ${className}`) });
      const resizing = (text, by) => ZP.button(text, "", () => this.resize(PANEL_SIZES[PANEL_SIZES.indexOf(frame.dataset.panel) + by]), "zp-chip");
      [this.less, this.more] = [resizing(ZP.say("map.more_map", "More map"), -1), resizing(ZP.say("map.more_list", "More list"), 1)];
      const buttons = ZP.el("div", "zp-panel-size");
      buttons.append(this.less, this.more);
      ZP.control(map, "bottomright", buttons);
      frame.append(this.node);
      this.resize("usual");
    }

    resize(size) {
      this.frame.dataset.panel = size;
      [this.less.hidden, this.more.hidden] = [size === "folded", size === "large"];
      this.map.invalidateSize();
    }

    // In a compact frame, bring the map into view together with the panel, which is scrolled to `part` if one is given.
    reveal(part) {
      if (!ZP.isCompact(this.frame)) return;
      this.resize("usual");
      if (part) this.node.scrollTop += part.getBoundingClientRect().top - this.node.getBoundingClientRect().top - 6;
      ZP.bringIntoView(this.frame);
    }
  };
})();
