"""What happens before any page runs: the menu, the sign-in, and a desk for this browser."""

from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import streamlit as st

from planner.model.errors import ZoneplanError
from planner.model.messages import say, worded
from planner.office import days, warm_up
from planner.office.day_log import Clock, local_time
from planner.office.desk import Desk
from planner.store.store import Store
from planner.ui.shell import gate, language, menu, page
from planner.ui.shell.access import Role
from planner.ui.widgets import scripts, text
from planner.ui.widgets.scripts import ASSETS

ICON = str(ASSETS / "icon.svg")


def run_app() -> None:
    """Draw the menu, ask for a sign-in if one is needed, and run the chosen page."""
    st.logo(str(ASSETS / "logo.svg"), size="large")
    for styles in "pages.css", "map_frames.css", "small_screens.css":
        st.html(ASSETS / styles)
    guarded = gate.is_needed()
    role = gate.role() if guarded else Role.DISPATCHER
    admitted, viewer = role is not None, role is Role.VIEWER
    menus: dict[str, list[Any]] = {}
    for name, (title, *_) in menu.PAGES.items():
        if not viewer or name in menu.FOR_VIEWERS:
            menus.setdefault(worded(title), []).append(menu.page(name))
    if guarded:
        menus[say("menu.account", "Account")] = [
            st.Page(gate.sign_out, title=say("menu.sign_out", "Sign out"), icon=":material/logout:")
        ]
    chosen = st.navigation(menus, position="top" if admitted else "hidden")
    scripts.run("close_menu", None, "close-menu")
    language.switch()
    if not admitted:
        gate.sign_in()
        return
    if guarded:
        gate.remember()
    scripts.run("back_button", None, "back")
    if "desk" not in st.session_state or st.session_state.desk.viewer != viewer:
        page.forget_helpers()
        desk = Desk(Store(view_only=viewer), _browser_clock())
        days.arrive(desk, st.query_params.to_dict())
        desk.announce = lambda: page.show_link(desk)
        st.session_state.desk = desk
    menu.tabs(chosen.url_path, viewer=viewer)
    try:
        chosen.run()
    except ZoneplanError as error:
        if error.message != st.session_state.desk.unsaved:
            text.callout(error.message, "error")
    finally:
        # Also after a page that has stopped itself. Signing out leaves no desk.
        if "desk" in st.session_state:
            warm_up.ahead_of_planning(st.session_state.desk)


def _browser_clock() -> Clock:
    """Tell the time in the browser's zone, since a server on UTC would change the date in a Bangkok morning."""
    with suppress(ZoneInfoNotFoundError, ValueError, OSError):
        if zone := st.context.timezone:
            return partial(datetime.now, ZoneInfo(zone))
    return local_time
