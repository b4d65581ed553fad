// The zone editor. Each edit goes to the server, which answers with the draft and each driver's day.
ZP.views.editor = async ({ map, data, frame }) => {
  const [panel, tools, table] = [new ZP.Panel(map, frame), ZP.el("div", "zp-selection"), ZP.el("div", "zp-scroll")];
  panel.node.append(tools, table);
  const scene = new ZP.Scene(map, data);
  scene.follow(ZP.memory(`editor ${data.bounds}`));
  ZP.noTooltipOnTap(scene.drawn);
  const shapes = L.layerGroup().addTo(map);
  const sketch = L.polyline([], { color: ZP.colour("ink"), dashArray: "5 4", interactive: false, renderer: scene.stopCanvas }).addTo(map);
  ZP.key(map, ZP.say("map.editor_key", "◆ changes driver   Red: in two zones   Dashed grey: a gap"));
  const lonLat = ({ lng, lat }) => [lng, lat];
  const corners = new ZP.Corners(map, sketch, (from, to) => edit("drag", { line: [from, to].map(lonLat) }));
  let [draft, chosen, drawing] = [null, null, null];

  function edit(action, more) {
    drawing = null;
    table.classList.add("zp-stale");
    ZP.send({ action, driver: chosen, ...more });
    showTools();
  }

  function nameBox(label, value) {
    return Object.assign(ZP.el("input"), { type: "text", ariaLabel: label, placeholder: label, value });
  }

  function row(...parts) {
    const node = ZP.el("div", "zp-controls");
    node.append(...parts);
    return node;
  }

  function showTools() {
    const begin = (kind) => () => {
      drawing = kind;
      showTools();
      if (kind && ZP.input === "keys") map.getContainer().focus();
    };
    const hint = (text) => ZP.el("div", "", text);
    sketch.setLatLngs([]);
    map.getContainer().classList.toggle("zp-placing", Boolean(drawing));
    if (drawing) {
      const name = nameBox(ZP.say("map.its_driver", "Its driver"), draft.spare);
      const finish = () => edit(drawing, { name: name.value, line: sketch.getLatLngs().map(lonLat) });
      const how = drawing === "draw" ? ZP.say("map.how_to_draw", "Click each corner. The ground is taken from whoever has it.") : ZP.say("map.how_to_split", "Click along a line right across {zone}. The smaller side goes to:", { zone: chosen });
      tools.replaceChildren(hint(how), row(name, ZP.button(ZP.say("map.finish", "Finish"), "", finish, "zp-play"), ZP.button(ZP.say("map.cancel", "Cancel"), "", begin(null))));
    } else if (chosen === null) {
      tools.replaceChildren(hint(ZP.say("map.click_a_zone", "Click a zone to change it.")), row(ZP.button(ZP.say("map.draw_a_zone", "Draw a zone"), "", begin("draw"))));
    } else {
      const how = ZP.input === "keys"
        ? ZP.say("map.how_to_carry", "On the map, Enter takes up the corner at the cross, and Enter again puts it down.")
        : ZP.say("map.how_to_drag", "Drag a corner, or the middle of an edge. Zoom in to see more of them.");
      const name = nameBox(ZP.say("map.another_driver", "Another driver"), "");
      const others = draft.drivers.filter((each) => each.zone.length && each.name !== chosen).map((each) => each.name);
      const merge = ZP.choice(ZP.say("map.merge_with", "Merge with"), [ZP.say("map.merge_with_whom", "Merge with…"), ...others], 0, (k) => (mergeButton.disabled = !k));
      const mergeButton = Object.assign(ZP.button(ZP.say("map.merge", "Merge"), "", () => edit("merge", { name: others[merge.selectedIndex - 1] })), { disabled: true });
      tools.replaceChildren(
        ZP.button("✕", ZP.say("map.choose_none", "Choose none"), () => choose(null), "zp-close"),
        ZP.el("div", "zp-about", [chosen, how].join("\n")),
        row(ZP.button(ZP.say("map.split", "Split"), "", begin("split")), ZP.button(ZP.say("map.delete", "Delete"), "", () => edit("delete"))),
        row(merge, mergeButton),
        row(name, ZP.button(ZP.say("map.reassign", "Reassign"), "", () => edit("reassign", { name: name.value }))),
      );
    }
    corners.show((!drawing && draft.drivers.find(({ name }) => name === chosen)?.zone) || []);
  }

  function choose(name) {
    chosen = draft.drivers.some((each) => each.name === name && each.zone.length) ? name : null;
    shapes.clearLayers();
    scene.labels = [];
    for (const { name: driver, colour, zone, label } of draft.drivers.filter((each) => each.zone.length)) {
      const style = { color: colour, weight: driver === chosen ? 3 : 1.4, fillOpacity: driver === chosen ? 0.25 : 0.12, renderer: scene.stopCanvas };
      const shape = L.polygon(zone.map((part) => part.map(ZP.unpack)), style).addTo(shapes).bringToBack();
      shape.on("click", () => drawing || pick(driver));
      scene.labels.push(ZP.pin(label, ZP.el("div", "zp-label", driver, { borderColor: colour })).addTo(shapes));
    }
    scene.thinLabels();
    showTools();
  }

  function pick(name) {
    choose(name);
    panel.reveal(tools);
  }

  function showDurations() {
    const rows = ZP.el("table", "zp-days");
    rows.insertRow().append(...[ZP.say("map.driver", "Driver"), ZP.say("map.in_use", "In use"), ZP.say("map.draft", "Draft")].map((text) => ZP.el("th", "", text)), ZP.el("td"));
    for (const { name, colour, days: bothMinutes, limit } of draft.drivers) {
      const line = rows.insertRow();
      const cell = (minutes) => (minutes === null ? ZP.el("td", "", "–") : ZP.isLate(minutes, limit) ? ZP.el("td", "zp-bad", `▲ ${ZP.duration(minutes)}`) : ZP.el("td", "", ZP.duration(minutes)));
      const change = Math.round(bothMinutes[1] - bothMinutes[0]);
      const named = ZP.rowButton(name, "zp-name");
      named.style.borderLeft = `6px solid ${colour}`;
      line.append(named, ...bothMinutes.map(cell), ZP.el("td", "", change ? `${change > 0 ? "+" : ""}${change}` : ""));
      line.classList.toggle("zp-changed", Boolean(change));
      line.onclick = () => pick(name);
    }
    table.classList.remove("zp-stale");
    table.replaceChildren(ZP.el("h2", "", ZP.say("map.own_zone_days", "Each day, with no stop moved")), rows);
  }

  map.on("click", ({ latlng }) => drawing && sketch.addLatLng(latlng));
  scene.drawn.on("click", ({ propagatedFrom: stop }) => drawing || pick(draft.drivers[scene.owner[stop.options.k]]?.name));
  ZP.listen((answer) => {
    draft = answer;
    // The editor colours and counts zones, as if each had a driver of its own.
    data.drivers = draft.drivers;
    data.zones = draft.drivers.map((_, k) => ({ drivers: [k] }));
    data.stops.forEach((stop, k) => (stop[2] = draft.homes[k] ?? draft.owners[k]));
    scene.owner = draft.owners;
    scene.marks = data.stops.map((stop, k) => (draft.owners[k] === stop[2] ? null : "rezoned"));
    scene.show([]);
    scene.showFlaws(draft.flaws);
    choose(chosen);
    showDurations();
  });
  await scene.ready;
};
