"""The ways forward for a dispatcher who has orders and no file of zones."""

import streamlit as st

from planner.model.messages import joined, message, say
from planner.office import first_zones
from planner.office.uploads import Uploads
from planner.ui.shell import menu
from planner.ui.widgets import notices, text

_ABOUT = message("no_zones.about", "Each driver needs a zone. If you have no file of zones, you can make them here.")
_NAMED = message("no_zones.named", "Your orders name their drivers, so each driver's orders can be their zone.")


def offer(uploads: Uploads) -> None:
    """Offer to take the zones from a column of the orders, to propose some, or to draw them."""
    if not first_zones.are_lacking(uploads.desk):
        return
    named, preview = first_zones.drivers_column(uploads), uploads.preview("orders")
    unused = (
        {str(column.heading): text.verbatim(column.heading) for column in preview.table.unused_columns}
        if preview
        else {}
    )
    with notices.row("no-zones"):
        text.callout(joined(_ABOUT, named and _NAMED), "note")
        if named:
            label = say("no_zones.from_drivers", "Use the drivers as zones")
            st.button(label, type="primary", on_click=first_zones.take_from_column, args=(uploads, named))
        if unused:
            st.menu_button(
                say("no_zones.from_column", "Use a column as zones"),
                list(unused),
                key="zone-column",
                on_click=lambda: first_zones.take_from_column(uploads, st.session_state["zone-column"]),
                format_func=text.option_names(unused),
            )
        if st.button(say("no_zones.propose", "Propose zones"), type="secondary" if named else "primary"):
            st.switch_page(menu.page("better_zones"))
        if st.button(say("no_zones.draw", "Draw zones")):
            st.switch_page(menu.page("zones"))
