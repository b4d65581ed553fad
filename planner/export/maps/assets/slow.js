// Where driving, or the time at the door, is slower or quicker than is usual for the depot.
ZP.views.slow = async ({ map, data, frame }) => {
  // The least ratio to the usual for each band, with its colour and its mark.
  const UP = [[-0.5, -0.4], [0.5, -0.4], [0, 0.5]];
  const [SMALL_UP, DOWN] = [UP.map(([x, y]) => [0.55 * x, 0.55 * y]), UP.map(([x, y]) => [0.8 * x, -0.8 * y])];
  const BANDS = [
    { from: 1.25, colour: "#c2361f", corners: UP, sign: "▲", name: ZP.say("map.much_slower", "over 25% longer") },
    { from: 1.08, colour: "#f0a04b", corners: SMALL_UP, sign: "▴", name: ZP.say("map.slower", "8 to 25% longer") },
    { from: 0.92, colour: "#a9adb1", name: ZP.say("map.as_usual", "about as usual") },
    { from: 0, colour: "#4b8fd0", corners: DOWN, sign: "▼", name: ZP.say("map.quicker", "over 8% shorter") },
  ];
  const ratios = data.values.map((values, what) => values.map((value) => (data.usual[what] ? value / data.usual[what] : 1)));
  const signed = (ratio) => `${ratio < 1 ? "−" : "+"}${Math.round(100 * Math.abs(ratio - 1))}%`;
  const [side, key, note] = [new ZP.Panel(map, frame).node, ZP.el("div", "zp-key"), ZP.el("p", "zp-hint")];
  const names = [ZP.say("map.driving", "Driving"), ZP.say("map.at_the_door", "Time at the door")];
  const varies = ratios.map((each) => each.some((ratio) => Math.abs(ratio - 1) > 0.005));
  const first = !varies[0] && varies[1] ? 1 : 0;
  const about = ZP.say("map.squares_key", "Each square is {metres:,} m wide, and has deliveries in the log. Where there are few, it stays near the usual.", { metres: data.metres });
  side.append(ZP.el("h2", "", ZP.say("map.slow_title", "Against the usual for this depot")), ZP.choice(ZP.say("map.what_is_shown", "What is shown"), names, first, show), key, note, ZP.el("p", "zp-hint", about));
  const squares = new ZP.Squares(map, data, (k) => [
    ZP.say("map.square_driving", "Driving: {change} against the usual", { change: signed(ratios[0][k]) }),
    ZP.say("map.square_door", "At the door: {minutes} min", { minutes: data.values[1][k].toFixed(1) }),
    ZP.plural("map.square_stops", "{n:,} stop in the log", "{n:,} stops in the log", data.stopsIn[k]),
  ]);

  const alike = ZP.tag(map, "topright", ZP.say("map.no_area_differs", "The log does not show that areas differ in this, so plans treat them alike."), "zp-title");

  function show(what) {
    const bands = ratios[what].map((ratio) => BANDS.find(({ from }) => ratio >= from));
    squares.paint((k) => ({ colour: bands[k].colour, opacity: bands[k].corners ? 0.75 : 0.3 }));
    bands.forEach(({ corners }, k) => corners && squares.mark(k, corners, "#fff"));
    const total = data.stopsIn.reduce((sum, count) => sum + count, 0);
    key.replaceChildren(
      ...BANDS.flatMap((band) => {
        const count = data.stopsIn.reduce((sum, each, k) => sum + (bands[k] === band ? each : 0), 0);
        const share = ZP.say("map.share_of_stops", "{percent}% of stops", { percent: Math.round((100 * count) / total) });
        return [ZP.el("span", "zp-swatch", band.sign, { background: band.colour }), ZP.el("span", "", band.name), ZP.el("span", "zp-hint", share)];
      }),
    );
    const usual = what
      ? ZP.say("map.usual_door", "The usual time for one order is {minutes} min.", { minutes: data.usual[1].toFixed(1) })
      : ZP.say("map.usual_driving", "The usual drive takes {percent}% of the modelled time.", { percent: Math.round(100 * data.usual[0]) });
    note.textContent = usual;
    alike.hidden = varies[what];
  }

  show(first);
  await squares.scene.ready;
};
