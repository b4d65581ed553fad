"""Orders and zones as a viewer sees it: the map, the date and the samples, with nothing to upload or edit."""

import streamlit as st

from planner.model.messages import message, say
from planner.model.words import count
from planner.office import overview, plan_jobs
from planner.office.desk import Desk
from planner.ui.orders import day_date, day_inputs
from planner.ui.shell import menu, page
from planner.ui.widgets import layout, maps, text


def show(desk: Desk) -> None:
    side, main = layout.side_and_main()
    with side:
        day_inputs.ways_back(desk)
        day_inputs.samples(desk)
    with main:
        title, actions = layout.heading_row(1.1)
        with title:
            text.headline(_state(desk), overview.origin(desk.checked))
        with actions, st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="bottom"):
            day_date.picker(desk)
            _next_step(desk)
        with layout.findings():
            if desk.job:
                page.watch_job(desk)
        maps.day_map(desk)


def _state(desk: Desk) -> str:
    if not (day := desk.day):
        return message("orders_page.viewer_waits", "This day is not ready yet")
    orders, drivers = count(len(day.orders), "order"), count(len(day.present), "driver")
    return message("orders_page.ready", "{orders} for {drivers}", orders=orders, drivers=drivers)


def _next_step(desk: Desk) -> None:
    """Offer to plan a sample, or to look at the plan that a dispatcher has made."""
    if desk.view_only:
        if desk.plan and st.button(say("orders_page.see_plan", "See the plan"), type="primary"):
            st.switch_page(menu.page("plan"))
    elif st.button(say("orders_page.watch", "Watch it work"), type="primary", icon=":material/play_circle:"):
        plan_jobs.start_planning(desk)
        st.session_state.playing = True
        st.switch_page(menu.page("replay"))
