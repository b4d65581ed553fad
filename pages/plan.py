"""Plan: choose a method, run it, and look at the routes."""

import streamlit as st

from planner.export import summary
from planner.ui import maps, plan_controls, shell, text

desk = shell.open_page()
if not desk.day:
    shell.send_to("orders", f"To plan a day, {desk.missing}.")

answer = st.container()
plan_controls.toolbar(desk)
plan = desk.plan

with answer:
    if desk.job:
        shell.watch_job(desk)
    elif plan:
        shell.plan_heading(desk, plan)
    else:
        text.headline("Ready to plan", desk.origin)
    if desk.failure:
        text.callout(desk.failure, "error")

if plan is None:
    maps.day_map(desk, placing=False)
    st.stop()

text.small(f"{summary.method_note(plan)} {summary.risk_note(plan)}")
maps.routes_map(desk, plan)
for notice in plan.notices:
    text.callout(notice, "note")
text.unplanned(plan.unplanned)
with st.container(horizontal=True):
    st.page_link(shell.page("replay"), label="Watch the replay")
    st.page_link(shell.page("compare"), label="Compare before and after")
    st.page_link(shell.page("choices"), label="See the risk and other choices")
