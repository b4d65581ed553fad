"""Plan: choose a method, run it, look at the routes and change them by hand."""

import streamlit as st

from planner.export import summary
from planner.ui import asking, maps, overview, plan_controls, shell, text
from planner.ui.overriding import Overrides

desk = shell.open_page(progress=False)
if not desk.plan:
    shell.need_day(desk, "plan a day")

answer = st.container()
plan_controls.toolbar(desk)
kept, overrides = desk.in_hand, shell.helper(Overrides, desk)

with answer:
    if desk.job:
        shell.watch_job(desk)
    elif kept:
        shell.plan_heading(desk, kept)
    else:
        text.headline("Ready to plan", overview.origin(desk.inputs))
    asking.matrices(desk)

if kept is None:
    maps.day_map(desk)
    st.stop()

plan_controls.by_hand(desk, overrides, f"{summary.method_note(kept.plan)} {summary.risk_note(kept.plan)}")
maps.routes_map(kept, overrides)
text.remarks(kept.plan.notices)
text.unplanned(kept.plan.unplanned)
