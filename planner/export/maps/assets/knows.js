// Who knows which ground. Picking a driver shows all that they know.
ZP.views.knows = async ({ map, data, frame }) => {
  const { knowers, knownBy, knowsAt } = data;
  for (const driver of knowers) driver.colour = ZP.lighter[driver.colour] ?? driver.colour;
  const sure = knownBy.map((pairs) => pairs.filter(([, level]) => level >= knowsAt).map(([driver]) => driver));
  const areas = knowers.map((_, driver) => sure.filter((each) => each.includes(driver)).length * (data.metres / 1000) ** 2);
  const rounded = areas.map((km) => (km < 10 ? Math.round(10 * km) / 10 : Math.round(km)));
  let picked = null;
  const bars = new ZP.Bars(knowers, Math.max(...rounded), (driver) => show(driver === picked ? null : driver));
  const side = new ZP.Panel(map, frame).node;
  const hint = ZP.say("map.knows_hint", "Knowledge grows with deliveries and fades with time. Pick a driver to see all their ground.");
  side.append(ZP.el("h2", "", ZP.say("map.knows_title", "Ground known well, in km²")), ZP.el("p", "zp-hint zp-explanation", hint), bars.node);
  const squares = new ZP.Squares(map, data, (k) =>
    knownBy[k].slice(0, 5).map(([driver, level]) => {
      const values = { driver: knowers[driver].name };
      return level >= knowsAt ? ZP.say("map.knows_well", "{driver} knows it well", values) : ZP.say("map.knows_a_little", "{driver} knows it a little", values);
    }),
  );
  for (const label of squares.scene.labels) label.remove();
  squares.scene.labels = [];
  const key = ZP.key(map, "");

  // Name a driver on the square of theirs that lies nearest to the middle of them all.
  function name(driver, own) {
    const middle = [0, 1].map((axis) => own.map((k) => data.squares[k][axis]).sort((a, b) => a - b)[own.length >> 1]);
    const gap = (k) => Math.hypot(data.squares[k][0] - middle[0], data.squares[k][1] - middle[1]);
    const at = data.squares[own.reduce((best, k) => (gap(k) < gap(best) ? k : best))];
    return ZP.pin(at, ZP.el("div", "zp-label", knowers[driver].name, { borderColor: knowers[driver].colour }), { zIndexOffset: 600 }).addTo(squares.marks);
  }

  function show(driver) {
    picked = driver;
    const shown = knownBy.map((pairs) => (driver === null ? pairs[0] : pairs.find(([each]) => each === driver)));
    squares.paint((k) => {
      if (!shown[k]) return { colour: ZP.colour("faint"), opacity: 0.12 };
      return { colour: knowers[shown[k][0]].colour, opacity: 0.75, share: shown[k][1] >= knowsAt ? 1 : 0.5 };
    });
    const dot = [[0, 0.4], [0.4, 0], [0, -0.4], [-0.4, 0]];
    sure.forEach((all, k) => all.length > 1 && (driver === null || all.includes(driver)) && squares.mark(k, dot, "#fff"));
    squares.scene.labels = [...knowers.keys()].flatMap((each) => {
      const own = [...shown.keys()].filter((k) => shown[k]?.[0] === each);
      return own.length ? [name(each, own)] : [];
    });
    if (squares.scene.labels.length) squares.scene.thinLabels();
    const whose = driver === null && ZP.say("map.knows_best_key", "Each square goes to the driver who knows it best.");
    key.textContent = [whose, ZP.say("map.knows_key", "■ knows it well   ▪ a little   ◇ another driver knows it well too")].filter(Boolean).join("   ");
    bars.set(rounded, null, [driver]);
  }

  show(null);
  await squares.scene.ready;
};
