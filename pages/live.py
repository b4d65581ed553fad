"""Live traffic: check the plan with a service, and correct the model."""

import streamlit as st

from planner.environment import setting
from planner.learning.trips import TRIP_COLUMNS
from planner.model.messages import message, say
from planner.model.words import listing
from planner.office.live_traffic import SERVICES, LiveTraffic
from planner.travel.services.google import CREDIT, Google
from planner.ui.orders import asking
from planner.ui.shell import page
from planner.ui.widgets import table, text
from planner.ui.widgets.uploader import uploader

desk = page.open_page()
saved, live = page.need_plan(desk), page.helper(LiveTraffic, desk)
page.plan_heading(desk, saved, warn=False)
busy = desk.job is not None
checking, learning = st.columns([2, 1], gap="large")

with checking:
    st.subheader(say("live_page.check", "Check the plan against live traffic"), anchor=False)
    name = st.radio(say("live_page.service", "Service"), list(SERVICES), horizontal=True, label_visibility="collapsed")
    if not setting(key := f"{name.upper()}_KEY"):
        no_key = message(
            "live_page.no_key",
            "{service} needs a key. Whoever runs Zoneplan sets ZONEPLAN_{key}, and restarts it.",
            service=name,
            key=key,
        )
        text.callout(no_key, "note")
    elif not busy:
        asking.check(live, saved, name)
    if rows := live.rows(saved, name):
        with st.container(border=True, key=f"checked-by-{name}"):
            table.show(rows, height="content", row_height=28)
            if name == Google.name:
                text.credit(CREDIT)
        text.small(live.result_note(saved, name))
    else:
        text.to_come(
            message(
                "live_page.shows",
                "Each driver's day as planned, beside the same route as {service} times it. The plan does not change.",
                service=name,
            )
        )

with learning:
    st.subheader(say("live_page.correct", "Correct the model"), anchor=False)
    about = message(
        "live_page.about_learning",
        "Measured trips correct the modelled times by hour and area, for this day and later ones.",
    )
    text.small(about)
    learn = say("live_page.learn", "Learn from Longdo and plan again")
    if setting("LONGDO_KEY") and st.button(learn, disabled=busy or not live.fresh):
        live.learn(live.fresh, plan_again=True)
        st.rerun()
    about = message(
        "live_page.trips_help", "One row a trip, with the columns {columns}.", columns=listing(TRIP_COLUMNS)
    )
    uploader(message("live_page.trips", "Trips as really driven"), "trips", live.learn_from_file, help=about)
    if desk.inputs.travel.corrections:
        text.callout(message("live_page.corrected", "Corrections are in use."), "note")
        st.button(say("live_page.forget", "Forget the corrections"), on_click=live.forget)
