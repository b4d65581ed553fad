"""What happens before any page runs: the menu, the sign-in, and a desk for this browser."""

from pathlib import Path
from typing import Any

import streamlit as st

from planner.model.errors import ZoneplanError
from planner.ui import gate, loading, shell, text
from planner.ui.desk import Desk
from planner.ui.menu import PAGES, page

ASSETS = Path(__file__).parent / "assets"
ICON = str(ASSETS / "icon.svg")


def run_app() -> None:
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "pages.css")
    menus: dict[str, list[Any]] = {}
    for name, (menu, *_) in PAGES.items():
        menus.setdefault(menu, []).append(page(name))
    chosen = st.navigation(menus, position="top")
    gate.stand_guard()
    if "desk" not in st.session_state:
        desk = Desk()
        loading.arrive(desk, st.query_params.to_dict())
        desk.announce = lambda: shell.show_link(desk)
        st.session_state.desk = desk
    try:
        chosen.run()
    except ZoneplanError as error:
        text.callout(str(error), "error")
