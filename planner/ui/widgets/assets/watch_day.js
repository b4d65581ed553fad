// Asks the server every few seconds to look for others' changes, but never while the user is in the middle of something.
// Even an answer with no news can swallow a click, and a new page would close a dialog or wipe what is being typed.
const OPEN = '[data-testid="stDialog"], [role="listbox"], .gdg-input, [data-test-script-state="running"]';
const AFTER_CLICK_MS = 600;
// A question from a page that is being left can blank the next one, and a busy server is slow to change the page.
// The next page runs this script afresh, so it does not wait.
const AFTER_LINK_MS = 30000;
const AFTER_KEY_MS = 15000;

export default ({ data, setTriggerValue }) => {
  let [busyUntil, leavingUntil] = [0, 0];
  const listeners = {
    pointerdown: () => (busyUntil = Date.now() + AFTER_KEY_MS),
    pointerup: () => (busyUntil = Date.now() + AFTER_CLICK_MS),
    // Enter on a link is a click too.
    click: ({ target }) => {
      const link = target.closest?.('a[href]:not([target="_blank"], [download])');
      if (link && link.pathname !== location.pathname) leavingUntil = Date.now() + AFTER_LINK_MS;
    },
    keydown: ({ key }) => (busyUntil = Date.now() + (["Enter", "Tab", "Escape"].includes(key) ? AFTER_CLICK_MS : AFTER_KEY_MS)),
  };
  for (const [name, listener] of Object.entries(listeners)) document.addEventListener(name, listener, true);
  const timer = setInterval(() => {
    if (Date.now() > Math.max(busyUntil, leavingUntil) && !document.querySelector(OPEN)) setTriggerValue("asked", Date.now());
  }, data.seconds * 1000);
  return () => {
    clearInterval(timer);
    for (const [name, listener] of Object.entries(listeners)) document.removeEventListener(name, listener, true);
  };
};
