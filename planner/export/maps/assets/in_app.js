// A map in the app's frame: it takes the page's theme, typeface and free height. The report has no use for this.
(() => {
  const holder = window.frameElement;
  const FOCUS_KEY = "map-in-focus";

  // Take the app's theme, and draw the map afresh when it changes. Streamlit then sends the frame a message.
  function followTheme(lighter) {
    const app = holder?.closest(".stApp");
    const isDark = () => Boolean(app) && getComputedStyle(app).colorScheme === "dark";
    const dark = document.documentElement.classList.toggle("zp-dark", isDark());
    ZP.lighter = dark ? lighter : {};
    window.addEventListener("message", () => isDark() !== dark && location.reload());
  }

  // Declare the page's font faces here too, and wait for them, since a canvas is not painted again when one arrives.
  async function takeTypeface() {
    if (!holder) return;
    const sheets = [...parent.document.styleSheets].filter(({ href }) => href?.startsWith(location.origin));
    const faces = sheets.flatMap(({ href, cssRules }) =>
      [...cssRules].filter((rule) => rule instanceof parent.CSSFontFaceRule).map(({ cssText }) => cssText.replace(/url\("(.+?)"\)/g, (_, path) => `url("${new URL(path, href)}")`)),
    );
    document.head.append(ZP.el("style", "", faces.join("\n")));
    const family = (document.body.style.fontFamily = getComputedStyle(holder).fontFamily);
    await document.fonts.load(`1em ${family}`).catch(console.warn);
  }

  // Fit the map to the rest of the window, measuring again as notices above it come and go.
  function fillWindow() {
    const [box, page] = ['[class*="st-key-map-"]', '[data-testid="stMainBlockContainer"]'].map((name) => holder?.closest(name));
    if (!box || !page) return;
    const measure = () => box.style.setProperty("--above", `${Math.ceil(box.getBoundingClientRect().top - page.getBoundingClientRect().top) + 14}px`);
    measure();
    const watcher = new parent.ResizeObserver(measure);
    watcher.observe(page);
    window.addEventListener("pagehide", () => watcher.disconnect());
  }

  // A change made with a key can bring a new map, which then takes the focus that the old one had.
  function carryFocus(view, map) {
    if (sessionStorage.getItem(FOCUS_KEY) === view && parent.document.activeElement === parent.document.body) map.getContainer().focus({ preventScroll: true });
    const note = ({ key }) => sessionStorage.setItem(FOCUS_KEY, key === "Enter" || key === " " ? view : "");
    note({});
    for (const name of ["keydown", "pointerdown"]) window.addEventListener(name, note, true);
  }

  const addStyle = (href) => new Promise((done) => document.head.append(Object.assign(ZP.el("link"), { rel: "stylesheet", href, onload: done, onerror: done })));

  // Start a view from its data in Base64.
  ZP.open = async (view, map, encoded) => {
    const data = JSON.parse(atob(encoded));
    ZP.language = data.language;
    document.title = ZP.say("map.name", "Map");
    if (holder) holder.title = document.title;
    // Folium's own tag forbids zooming the page.
    for (const tag of document.querySelectorAll('meta[name="viewport"][content*="user-scalable"]')) tag.remove();
    followTheme(data.lighter);
    fillWindow();
    // Leaflet measures the page, so the styles must be in place before anything is drawn.
    await Promise.all([takeTypeface(), ...data.styles.map(addStyle)]);
    await ZP.mount(view, map, ZP.themed(data), document.body);
    carryFocus(view, map);
  };
})();
