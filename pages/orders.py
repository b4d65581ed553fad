"""Orders and zones: load the morning's files and see them on the map."""

import streamlit as st

from planner.model.words import count
from planner.ui import day_inputs, maps, shell, text, travel_inputs

desk = shell.open_page()
side, main = st.columns([1, 3.1], gap="medium")

with side:
    day_inputs.samples(desk)
    day_inputs.uploads(desk)
    placing = day_inputs.depot(desk)
    with st.container(horizontal=True):
        travel_inputs.button(desk)
        day_inputs.templates()

with main:
    day = desk.day
    title, action = st.columns([4, 1], vertical_alignment="center")
    with title:
        if day:
            text.headline(f"{count(len(day.orders), 'order')} for {count(len(day.zones), 'driver')}", desk.origin)
        else:
            text.headline(f"Next: {desk.missing}", desk.origin)
    if action.button("Plan this day", type="primary", disabled=not day, icon=":material/route:", width="stretch"):
        desk.start_planning()
        st.switch_page(shell.page("plan"))
    travel_inputs.coverage(desk)
    if desk.orders and desk.orders.unplanned:
        text.callout(f"{count(len(desk.orders.unplanned), 'row')} cannot be planned. See the list under the map.")
    for notice in day.notices if day else ():
        text.callout(notice, "note")
    if (clicked := maps.day_map(desk, placing)) and placing:
        desk.set_depot(clicked)
        st.rerun()
    if desk.orders:
        text.unplanned(desk.orders.unplanned)
