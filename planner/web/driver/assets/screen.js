// Drawing the page, and what its buttons do. Text reaches it only through textContent.
const $ = (id) => document.getElementById(id);
// After a tap the next stop takes the last one's place, so a second touch so soon is a slip.
const SLIP_MS = 500;

function el(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}
const line = (className, text) => text && el("p", className, text);

function button(text, className, action) {
  const node = el("button", className, text);
  node.onclick = action;
  return node;
}

function anchor(text, href) {
  const node = el("a", "button", text);
  return Object.assign(node, { href }, href.startsWith("tel:") ? {} : { target: "_blank", rel: "noreferrer" });
}

const view = {
  // "step" shows the `chosen` step, or else the next. "list" shows them all, and "reasons" asks why the `failing` did.
  mode: "step",
  chosen: null,
  failing: [],
  // The orders at one address that Done and Failed are to leave alone.
  unticked: new Set(),
  resting: false,
  drawn: "",

  turnTo(mode, chosen = null) {
    Object.assign(view, { mode, chosen });
    if (mode !== "reasons") view.unticked.clear();
    view.draw();
    $("main").scrollTop = 0;
    if (mode === "list") document.querySelector(".row.next")?.scrollIntoView({ block: "center" });
  },

  // Note what was just done, so that it can be undone, and go on to the next step.
  goOn(last, more = {}) {
    saved.putDay({ ...saved.day(TOKEN), last, ...more });
    view.rest();
    view.turnTo("step");
  },

  rest() {
    view.resting = true;
    setTimeout(() => {
      view.resting = false;
      view.draw();
    }, SLIP_MS);
  },

  report(step, orders, status, reason) {
    const named = view.named(step, orders);
    office.tap(named, status, reason);
    view.goOn({ orders: named, status });
  },

  undo(orders) {
    office.tap(orders, "undone");
    view.goOn(null);
    const step = saved.day(TOKEN).route.steps.find((each) => each.orders.some((order) => order.id === orders[0].id));
    view.turnTo("step", step?.key);
  },

  named: (step, orders) => orders.map(({ id }) => ({ id, label: step.kind === "meeting" ? null : id })),
  label: ({ label }) => label ?? word("meeting"),

  draw() {
    const day = saved.day(TOKEN);
    language.apply($("language"), day?.route);
    const reports = day ? steps.reports(day) : new Map();
    const changes = day && steps.changes(day, reports);
    const waiting = office.waiting(day).length;
    document.body.dataset.state = office.state;
    document.body.dataset.waiting = waiting;
    view.drawHeader(day, reports, waiting);

    // Drawing the same again would drop a touch that is under way, or what is being typed.
    const stuck = saved.taps().filter((tap) => tap.refused || (tap.closed && tap.owner !== day?.owner));
    const { mode, chosen, unticked } = view;
    const shown = day ? [day.version, day.passed, day.last, [...reports].map(([id, each]) => [id, each.status, each.time])] : office.state;
    const drawn = JSON.stringify([language.shown, shown, changes, stuck, mode, chosen, [...unticked], saved.unsaved.size > 0]);
    if (drawn !== view.drawn) {
      view.drawn = drawn;
      view.drawChanges(day, changes);
      view.drawStuck(stuck);
      const [content, actions] = day ? view[mode](day, reports, changes) : view.noRoute();
      $("content").replaceChildren(...content.filter(Boolean));
      $("actions").replaceChildren(...actions.filter(Boolean));
    }
    for (const each of $("actions").querySelectorAll("button")) each.disabled = view.resting || "idle" in each.dataset;
  },

  drawHeader(day, reports, waiting) {
    const orders = day?.route.steps.flatMap((step) => (step.kind === "stop" ? step.orders : [])) ?? [];
    const reported = orders.filter((order) => reports.has(order.id)).length;
    const unreached = office.state === "unreached";
    $("driver").textContent = day ? `${day.route.driver} · ${told(day.route.date)}` : "";
    $("progress").textContent = day ? word("progress", { reported, all: orders.length }) : "";
    let signal = office.state === "reached" ? word("sent") : "";
    if (waiting) signal = word(unreached ? "waiting" : "sending", { number: waiting });
    else if (unreached) signal = word("unreached");
    if ($("signal").textContent !== signal) $("signal").textContent = signal;
    $("signal").hidden = !day;
    $("unsaved").hidden = !saved.unsaved.size;
  },

  drawChanges(day, changes) {
    const isNews = changes && $("changed").hidden;
    $("changed").hidden = !changes;
    if (!changes) return;
    const ids = (some) => some.filter((each) => each.kind === "stop").map((each) => each.id).join(", ");
    const has = (some, kind) => some.some((each) => each.kind === kind);
    const { added, removed, edited, reordered } = changes;
    const lines = [
      has(added, "meeting") && word("meetingAdded"),
      has(removed, "meeting") && word("meetingRemoved"),
      ids(added) && word("added", { orders: ids(added) }),
      ids(removed) && word("removed", { orders: ids(removed) }),
      ids(edited) && word("edited", { orders: ids(edited) }),
      has([...added, ...removed, ...edited], "pause") && word("depotChanged"),
      reordered && word("reordered"),
    ];
    $("changes").replaceChildren(...lines.filter(Boolean).map((text) => line("", text)));
    $("seen").onclick = () => {
      const fresh = [...added, ...edited].map((each) => each.id);
      saved.putDay({ ...saved.day(TOKEN), seen: steps.outline(day.route), fresh });
      view.draw();
    };
    if (isNews) {
      // The stop under the driver's thumb may have become another.
      view.rest();
      $("main").scrollTop = 0;
      navigator.vibrate?.([200, 100, 200]);
    }
  },

  // List the taps that the office will not take, until the driver has passed them on.
  drawStuck(stuck) {
    $("stuck").hidden = !stuck.length;
    const rows = stuck.map((tap) => {
      const what = [`${word(tap.status)}: ${view.label(tap)}`, reasonFor(tap.reason), `${told(tap.date, tap.translations)} ${tap.time}`].filter(Boolean);
      return el("li", "", what.join(" · "), line("small", told(tap.refused, tap.translations)));
    });
    $("stuck-taps").replaceChildren(...rows);
    $("new-link").hidden = stuck.every((tap) => tap.refused);
    $("told").onclick = () => {
      if (confirm(word("forget"))) stuck.forEach(saved.removeTap);
      view.draw();
    };
  },

  noRoute() {
    const why = TOKEN ? { closed: "closed", unreached: "neverReached" }[office.state] : "noLink";
    return [[el("h1", "", word(why ?? "opening"))], []];
  },

  step(day, reports) {
    const next = steps.next(day, reports);
    const step = day.route.steps.find((each) => each.key === view.chosen) ?? next;
    if (!step) return [[el("h1", "", word("noStops"))], []];
    const open = steps.openOrders(step, reports);
    const ticked = open.length > 1 ? open.filter((order) => !view.unticked.has(order.id)) : open;
    const dial = (ticked.find((order) => order.dial) ?? step.orders.find((order) => order.dial))?.dial;
    const ways = [step.go && anchor(word("navigate"), step.go), dial && anchor(word("call"), `tel:${dial}`)];
    const all = button(word("list"), "", () => view.turnTo("list"));
    const actions = [view.lastTap(day), el("div", "buttons", ...ways, all), el("div", "buttons large", ...view.choices(step, day, open, ticked))];

    const isStop = step.kind === "stop";
    const title = isStop ? word(step === next ? "nextStop" : "stop", { number: step.number }) : "";
    const heading = el("p", "heading", el("b", "", title), step.time && word("planned", { time: step.time }));
    if (isStop) return [[heading, ...step.orders.map((order) => view.order(step, order, reports, open.length > 1))], actions];
    const finished = step.kind === "end" && step === next && line("flag", word("finished"));
    const met = step.kind === "meeting" && view.outcome(reports.get(step.key));
    return [[heading, finished, el("h1", "aside", told(step.text)), line("", told(step.load)), met], actions];
  },

  // The large buttons of a step.
  choices(step, day, open, ticked) {
    const pass = (last) => () => view.goOn({ key: step.key, ...last }, { passed: [...day.passed, step.key] });
    if (step.kind === "pause") return [button(word("goOn"), "done", pass({ text: step.text }))];
    if (!step.orders.length) return [];
    if (!open.length) return [button(word("undo"), "", () => view.undo(view.named(step, step.orders)))];
    if (step.kind === "meeting") {
      const later = button(word("later"), "", pass({ status: "later" }));
      return [!day.passed.includes(step.key) && later, button(word("met"), "done", () => view.report(step, open, "met"))];
    }
    const count = step.orders.length > 1 ? ` ×${ticked.length}` : "";
    const askWhy = () => {
      view.failing = [step, ticked];
      view.rest();
      view.turnTo("reasons", view.chosen);
    };
    const both = [
      button(`✕ ${word("failed")}${count}`, "failed", askWhy),
      button(`✓ ${word("done")}${count}`, "done", () => view.report(step, ticked, "done")),
    ];
    if (!ticked.length) for (const each of both) each.dataset.idle = "";
    return both;
  },

  lastTap({ last, passed }) {
    if (!last) return null;
    const undo = () => (last.orders ? view.undo(last.orders) : view.goOn(null, { passed: passed.filter((key) => key !== last.key) }));
    const text = last.status ? `${word(last.status)}: ${(last.orders ?? [{}]).map(view.label).join(", ")}` : told(last.text);
    return el("div", "last", el("span", "", text), button(word("undo"), "", undo));
  },

  order(step, order, reports, several) {
    const report = reports.get(order.id);
    const title = el("h1", "", order.name || order.id);
    const [first] = step.orders;
    const card = el(
      "section",
      "order",
      several && !report ? el("label", "", view.tickBox(order), title) : title,
      (order === first || order.address !== first.address) && line("address", order.address),
      line("cash", told(order.cash)),
      ...order.flags.map((flag) => line("flag", told(flag))),
      order.window && line("flag", word("window", { window: told(order.window) })),
      line("notes", order.notes),
      line("", [order.name && word("order", { id: order.id }), told(order.size), order.phone].filter(Boolean).join(" · ")),
      view.outcome(report),
      report && step.orders.length > 1 && button(word("undo"), "", () => view.undo(view.named(step, [order]))),
    );
    card.dataset.order = order.id;
    return card;
  },

  tickBox(order) {
    const box = Object.assign(el("input", ""), { type: "checkbox", checked: !view.unticked.has(order.id) });
    box.onchange = () => {
      view.unticked[box.checked ? "delete" : "add"](order.id);
      view.draw();
    };
    return box;
  },

  outcome(report) {
    if (!report) return null;
    const text = [`${report.status === "failed" ? "✕" : "✓"} ${word(report.status)} ${report.time}`, reasonFor(report.reason)];
    return line(`outcome ${report.status}`, text.filter(Boolean).join(" · "));
  },

  reasons() {
    const [step, orders] = view.failing;
    const fail = (reason) => view.report(step, orders, "failed", reason);
    // The same box, so that what is typed outlasts a redraw.
    view.typed = Object.assign(view.typed ?? el("input", ""), { maxLength: 200, placeholder: word("otherReason"), ariaLabel: word("otherReason") });
    const failAsTyped = () => {
      const reason = view.typed.value.trim();
      view.typed.value = "";
      return reason ? fail(reason) : view.typed.focus();
    };
    // In braces, since a handler that returns false swallows the key.
    view.typed.onkeydown = (event) => {
      if (event.key === "Enter") failAsTyped();
    };
    const content = [el("h1", "", word("why")), line("", orders.map((order) => order.name || order.id).join(", "))];
    const actions = [
      el("div", "reasons", ...LANGUAGES.en.reasons.map((reason) => button(reasonFor(reason), "", () => fail(reason)))),
      el("div", "last", view.typed, button(word("save"), "", failAsTyped)),
      el("div", "buttons", button(word("back"), "", () => view.turnTo("step", view.chosen))),
    ];
    return [content, actions];
  },

  list(day, reports, changes) {
    const next = steps.next(day, reports);
    const fresh = new Set(changes ? [...changes.added, ...changes.edited].map((each) => each.id) : day.fresh);
    const rows = day.route.steps.map((step) => {
      const about = step.orders.flatMap((order) => [
        step.kind === "stop" && line("", [order.id, order.name].filter(Boolean).join(" ")),
        line("small", [order.address, ...[order.window, order.cash, ...(order.flags ?? [])].map((text) => told(text))].filter(Boolean).join(" · ")),
        reports.has(order.id) ? view.outcome(reports.get(order.id)) : fresh.has(order.id) && line("flag", word("fresh")),
      ]);
      const row = el("button", `row ${step.kind}${step === next ? " next" : ""}`, el("b", "", step.number), el("div", "", line("", told(step.text)), ...about), el("span", "small", step.time));
      row.onclick = () => view.turnTo("step", step.key);
      if (step.kind === "stop") row.dataset.orders = JSON.stringify(step.orders.map((order) => order.id));
      return row;
    });
    const back = button(word("toNext"), "", () => view.turnTo("step"));
    return [[...rows, ...day.route.about.map((text) => line("small", told(text)))], [el("div", "buttons", back)]];
  },
};

language.offer($("language"), view.draw);
office.onChange = view.draw;
const syncIfInView = () => document.hidden || office.sync();
setInterval(() => (saved.taps().length ? office.sync() : syncIfInView()), office.EVERY_MS);
addEventListener("online", office.sync);
addEventListener("offline", office.sync);
addEventListener("storage", view.draw);
addEventListener("hashchange", () => location.reload());
document.addEventListener("visibilitychange", syncIfInView);
// Browsers offer it only over HTTPS, and on the computer itself.
navigator.serviceWorker?.register("worker.js").catch(() => {});
view.draw();
office.sync();
