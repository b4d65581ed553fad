"""Drivers: who is at work today, and on what terms."""

import streamlit as st

from planner.model.messages import message, plural, say
from planner.model.settings import VEHICLE_NAMES
from planner.model.words import duration, listing, long_date
from planner.office.uploads import Uploads
from planner.ui.orders import depot_table, file_inputs, layout_panel, zone_cover
from planner.ui.orders.roster_table import Roster
from planner.ui.shell import menu, page
from planner.ui.widgets import layout, text

VIEWS = {
    "terms": message("drivers_page.terms", "Terms"),
    "more": message("drivers_page.more_terms", "All terms"),
    "zones": message("drivers_page.zones", "Zones"),
}

desk = page.open_page()
uploads, roster, usual = page.helper(Uploads, desk), Roster(desk), desk.inputs.settings
side, main = layout.side_and_main()

with side:
    roster.absences()
    text.small(
        message(
            "drivers_page.absence",
            "An absent driver's stops are shared out. Absence holds for {date} only, and is not carried over.",
            date=long_date(desk.inputs.date),
        )
    )
    roster.spare_drivers()
    file_inputs.box(uploads, "drivers")
    more_files = st.container()
    st.page_link(menu.page("plan"), label=say("drivers_page.go_on", "Go on to Plan"))

with main:
    at_work = sum(not driver.absent for driver in roster.by_name.values())
    title, choice = layout.heading_row(2.3)
    if not roster.by_name:
        how = message(
            "drivers_page.how_to_add", "Each zone has a driver, so begin with the zones, on Orders and zones."
        )
        with title:
            text.headline(message("drivers_page.none", "No drivers yet"), how)
        st.stop()
    terms = message(
        "drivers_page.usual_terms",
        "An empty cell means the usual: a {vehicle}, leaving at {start}, for at most {limit}, with no break.",
        vehicle=VEHICLE_NAMES[usual.vehicle],
        start=usual.start,
        limit=duration(usual.limit),
    )
    with title:
        text.headline(plural("drivers_page.at_work", "{n:,} driver at work", "{n:,} drivers at work", at_work), terms)
    label, names = say("drivers_page.view", "Show"), text.option_names(VIEWS)
    view = choice.segmented_control(
        label,
        list(VIEWS),
        default="terms",
        format_func=names,
        required=True,
        label_visibility="collapsed",
        width="stretch",
        key="drivers-view",
    )
    matched = desk.checked.roster
    far = [each.problem for each in desk.day.distant] if desk.day else []
    with layout.findings():
        if desk.checked.trouble:
            text.callout(desk.checked.trouble, "error")
        layout_panel.for_drivers(uploads, [*matched.warnings, *far, *matched.notices, *uploads.remarks])
    unlisted = set(roster.zones).intersection(roster.by_name) - {driver.name for driver in matched.drivers}
    if roster.spares and unlisted and not matched.warnings:
        unmatched = message(
            "drivers_page.unmatched",
            "No zone is named {spares}. Zones with the usual terms: {zones}.",
            spares=listing(roster.spares),
            zones=listing(sorted(unlisted)),
        )
        text.small(unmatched)
    if view == "zones":
        zone_cover.editor(desk)
    else:
        roster.tables(everything=view == "more")
    if view == "more":
        depot_table.editor(desk)
        with more_files:
            file_inputs.box(uploads, "depots")
