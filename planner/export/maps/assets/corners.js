// The handles on a zone's corners and edges. One is dragged, or carried by the keyboard's cross.
ZP.Corners = class {
  // `sketch` is the line that shows a move while it is made, and `move` is told from where to where it went.
  constructor(map, sketch, move) {
    Object.assign(this, { map, sketch, move, rings: [], shown: [], carried: null, handles: L.layerGroup().addTo(map) });
    map.on("moveend", () => this.draw());
    map.getContainer().addEventListener("keydown", (event) => event.target === map.getContainer() && this.onKey(event), true);
  }

  show(zone) {
    Object.assign(this, { rings: zone.flat().map(ZP.unpack), carried: null });
    this.draw();
  }

  draw() {
    this.handles.clearLayers();
    this.shown = [];
    for (const ring of this.rings) ring.slice(1).forEach((at, k) => this.add(at, ring[k], ring[k + 2] ?? ring[1], "zp-corner"));
    for (const ring of this.rings) ring.slice(1).forEach((at, k) => this.add([0, 1].map((axis) => (at[axis] + ring[k][axis]) / 2), ring[k], at, "zp-corner zp-edge"));
    if (this.carried) this.sketch.setLatLngs([this.carried.before, this.map.getCenter(), this.carried.after]);
  }

  // Add a handle, unless it is out of view or would crowd another.
  add(place, before, after, className) {
    const [at, room] = [L.latLng(place), ZP.input === "touch" ? 34 : 12];
    const point = this.map.latLngToContainerPoint(at);
    if (!this.map.getBounds().contains(at) || this.shown.some((other) => other.point.distanceTo(point) < room)) return;
    this.shown.push({ at, point, before, after });
    const handle = L.marker(at, { draggable: true, keyboard: false, zIndexOffset: 1000, icon: L.divIcon({ className, iconSize: [13, 13] }) });
    handle.on("drag", () => this.sketch.setLatLngs([before, handle.getLatLng(), after]));
    handle.on("dragend", () => this.move(at, handle.getLatLng()));
    handle.addTo(this.handles);
  }

  onKey(event) {
    const { map, carried } = this;
    if (event.key === "Escape" && carried) {
      this.carried = null;
      this.sketch.setLatLngs([]);
    }
    if (event.key !== "Enter") return;
    const gap = ({ point }) => point.distanceTo(map.getSize().divideBy(2));
    const [nearest] = this.shown.filter((each) => gap(each) <= ZP.REACH).sort((a, b) => gap(a) - gap(b));
    if (!carried && !nearest) return;
    event.stopImmediatePropagation();
    if (carried) return this.move(carried.at, map.getCenter());
    this.carried = nearest;
    map.panTo(nearest.at, { animate: false });
  }
};
