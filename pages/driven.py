"""Planned and driven: what the delivery log says about the plans, the ground and the drivers."""

import streamlit as st

from planner.export.summary import learned
from planner.model.messages import message, say
from planner.office import experience
from planner.ui.managers import driven_sections
from planner.ui.orders import travel_inputs
from planner.ui.shell import page
from planner.ui.widgets import text

desk = page.open_page()
known = experience.current(desk)
if not (known and known.deliveries):
    text.headline(
        message("driven_page.title", "Planned and driven"),
        message(
            "driven_page.about",
            "Your scanner app knows who delivered what, where and when. From that log, Zoneplan learns how long your "
            "days really take.",
        ),
    )
    travel_inputs.learning(desk)
    if experience.kept(desk):
        driven_sections.the_log(desk, None)
    else:
        driven_sections.before_any_log(desk)
    st.stop()

text.headline(learned.accuracy(known.report), learned.how_judged(known))
travel_inputs.learning(desk)
names = {
    "days": message("driven_page.days", "Days and drivers"),
    "slow": message("driven_page.slow", "Slow areas"),
    "knows": message("driven_page.knows", "Who knows where"),
    "gain": message("driven_page.gain", "The gain"),
    "log": message("driven_page.log", "The log"),
}
if desk.viewer:
    del names["gain"]
sections = {
    "days": driven_sections.days_and_drivers,
    "slow": driven_sections.slow_areas,
    "knows": driven_sections.who_knows_where,
    "gain": driven_sections.gain,
    "log": driven_sections.the_log,
}
section = st.segmented_control(
    say("driven_page.section", "What to show"),
    list(names),
    default="days",
    format_func=text.option_names(names),
    required=True,
    key="driven-section",
    label_visibility="collapsed",
)
sections[section](desk, known)
