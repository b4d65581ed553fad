// On a phone, Streamlit leaves its menu open over the page that was just chosen from it.
export default () => {
  window.zoneplanCloseMenu ??= ({ target }) => {
    if (!target.closest?.('[data-testid="stSidebarNavLink"]')) return;
    document.querySelector('[data-testid="stSidebarCollapseButton"] button')?.click();
  };
  document.addEventListener("click", window.zoneplanCloseMenu, true);
};
