// Choosing an area of the map: by Shift and drag, or by a button and then two opposite corners.
ZP.AreaChoice = class {
  constructor(map, take) {
    Object.assign(this, { map, pins: L.layerGroup().addTo(map) });
    // Leaflet's own Shift and drag draws the box; it is only kept from zooming to it.
    const finish = map.boxZoom._onMouseUp;
    map.boxZoom._onMouseUp = function (event) {
      map.fitBounds = () => map;
      finish.call(this, event);
      delete map.fitBounds;
    };
    map.on("boxzoomend", ({ boxZoomBounds }) => take(boxZoomBounds));

    this.button = ZP.button(ZP.say("map.choose_area", "Choose an area"), "", () => this.turn(!this.isOn), "zp-chip");
    const holder = ZP.el("div");
    holder.append(this.button);
    ZP.control(map, "topright", holder);
    this.hint = ZP.tag(map, "topright", ZP.say("map.how_to_choose_area", "Mark two opposite corners of the area."), "zp-title");
    this.turn(false);
    map.getContainer().addEventListener("keydown", ({ key }) => key === "Escape" && this.turn(false));
    map.on("click", ({ latlng }) => {
      if (!this.isOn) return;
      const { corner } = this;
      if (!corner) return ZP.pin((this.corner = latlng), ZP.el("div", "zp-corner zp-first-corner")).addTo(this.pins);
      this.turn(false);
      take(L.latLngBounds(corner, latlng));
    });
  }

  turn(isOn) {
    Object.assign(this, { isOn, corner: null });
    this.pins.clearLayers();
    [this.button.ariaPressed, this.hint.hidden] = [isOn, !isOn];
    this.map.getContainer().classList.toggle("zp-placing", isOn);
    if (isOn && ZP.input === "keys") this.map.getContainer().focus();
  }
};
