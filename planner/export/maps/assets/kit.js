// What every map shares: words, elements, colours, and messages to and from the server.
// Text reaches the page only through textContent.
window.ZP = {
  views: {},

  // The reader's wordings by code, and the plural form of each number below 200. They come with the map's data.
  language: { wordings: {}, pluralForms: [] },

  // Word a message in the reader's language, or else in English. The catalogue finds only calls with a literal code
  // and English, and none that stands inside another such call or inside a template string.
  say(code, english, values = {}) {
    return ZP.fill(ZP.language.wordings[code]?.[0], values) ?? ZP.fill(english, values);
  },

  // Word a message that depends on a number, which it gets as the value `n`.
  plural(code, one, other, n, values = {}) {
    const { wordings, pluralForms } = ZP.language;
    const forms = wordings[code] ?? [];
    const wording = forms[forms.length > 1 ? pluralForms[n < 200 ? n : 100 + (n % 100)] : 0];
    return ZP.fill(wording, { ...values, n }) ?? ZP.fill(n === 1 ? one : other, { ...values, n });
  },

  // Fill in each {name}, and each {name:,} with thousands marked. Null if there is no wording, or it lacks a value.
  fill(wording, values) {
    const field = /[{](\w+)(:,)?[}]/g;
    if (!wording || [...wording.matchAll(field)].some(([, name]) => !Object.hasOwn(values, name))) return null;
    return wording.replace(field, (_, name, grouped) => (grouped ? values[name].toLocaleString("en") : values[name]));
  },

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

  // A table's cell whose text is a button, by which the keyboard reaches the click of its row.
  rowButton(text, className) {
    const cell = ZP.el("td", className);
    cell.append(ZP.el("button", "zp-plain zp-item", text));
    return cell;
  },

  // Let the keyboard scroll a part that holds no control.
  scrollable: (node, label) => Object.assign(node, { tabIndex: 0, role: "group", ariaLabel: label }),

  colours: {},
  colour: (name) => (ZP.colours[name] ??= getComputedStyle(document.documentElement).getPropertyValue(`--zp-${name}`).trim()),

  themed(data) {
    for (const driver of data.drivers ?? []) driver.colour = ZP.lighter[driver.colour] ?? driver.colour;
    return data;
  },

  // The inverse of geo.packed, as [latitude, longitude] pairs.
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
    if (whole < 60) return ZP.say("map.minutes", "{minutes} min", { minutes: whole });
    return ZP.say("map.hours", "{hours} h {minutes}", { hours: Math.floor(whole / 60), minutes: String(whole % 60).padStart(2, "0") });
  },

  clock(seconds) {
    const whole = Math.round(seconds / 60);
    const [days, minutes] = [Math.floor(whole / 1440), whole % 1440];
    return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":") + (days ? ` (+${days})` : "");
  },

  isLate: (minutes, limit) => minutes > limit + 1e-6,

  // A chance as a percentage, never as a certainty.
  percent: (chance) => (chance < 0.005 ? "<1%" : chance >= 0.995 ? ">99%" : `${Math.round(100 * chance)}%`),

  // The limit as text if all drivers have the same one, else null.
  sharedLimit: (limits) => (new Set(limits).size > 1 ? null : ZP.duration(limits[0])),

  // Draw a view inside `parent`, and mark it as ready.
  async mount(view, map, data, parent) {
    ZP.language = data.language;
    document.documentElement.lang = data.language.tag;
    const frame = ZP.el("div", "zp-frame");
    const maps = ZP.el("div", "zp-maps");
    maps.append(map.getContainer());
    frame.append(maps);
    parent.append(frame);
    ZP.followSize(frame);
    ZP.addPanelKeys(frame);
    await ZP.views[view]({ map, data, frame, maps });
    frame.dataset.ready = view;
  },

  // Send the server a message. Each must differ from the last, or it would not be heard.
  send(message) {
    // Streamlit sends changes of one instant together, so one that meets the page's poll would run only the poll.
    // The page holds its poll back after a click, but cannot see those in a frame. The wait lets a poll on its way go.
    window.frameElement?.dispatchEvent(new PointerEvent("pointerup"));
    setTimeout(() => window.Streamlit.setComponentValue({ ...message, sent: `${Date.now()} ${Math.random()}` }), 20);
  },

  // Take the server's answer. It comes without a new map, and may come before the view is listening.
  hear(encoded) {
    ZP.heard = JSON.parse(atob(encoded));
    ZP.listener?.(ZP.heard);
  },

  listen(listener) {
    ZP.listener = (answer) => listener(ZP.themed(answer));
    if (ZP.heard) ZP.listener(ZP.heard);
  },

  // Keep what the user was looking at in the tab's storage, since a changed plan is a new map.
  memory(key) {
    const read = () => JSON.parse(sessionStorage.getItem(key) ?? "{}");
    return { read, write: (more) => sessionStorage.setItem(key, JSON.stringify({ ...read(), ...more })) };
  },

  choice(title, options, selected, action) {
    const select = ZP.el("select");
    select.ariaLabel = select.title = title;
    select.append(...options.map((text) => new Option(text)));
    select.selectedIndex = selected;
    select.onchange = () => (action(select.selectedIndex), ZP.input === "keys" || select.blur());
    return select;
  },
};
