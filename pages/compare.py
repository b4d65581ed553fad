"""Compare: the day before and after."""

import streamlit as st

from planner.export import tables
from planner.export.csv_file import csv_bytes
from planner.export.plan_json import plan_json
from planner.ui import charts, figures, maps, shell, text

desk = shell.open_page()
plan = shell.need_plan(desk)
shell.plan_heading(desk, plan, warn=False)
figures.before_and_after(plan.figures(plan.before), plan.figures())
maps.compare_map(desk, plan)

days, handovers = st.columns([2, 1], gap="large")
with days:
    st.subheader("Each driver's day", anchor=False)
    st.altair_chart(charts.days_before_and_after(plan), width="stretch")
with handovers:
    st.subheader("Who gives how many to whom", anchor=False)
    if rows := tables.handover_rows(plan):
        st.dataframe(rows, hide_index=True)
    else:
        text.small("Every stop stays with its own driver.")

drivers = tables.driver_rows(plan)
st.dataframe(drivers, hide_index=True, height="content", column_config={"times from": None}, placeholder="–")
text.unplanned(plan.unplanned)
with st.container(horizontal=True):
    for label, data, name in (
        ("Drivers before and after (CSV)", csv_bytes(drivers), "drivers.csv"),
        ("Stops in driving order (CSV)", csv_bytes(tables.stop_rows(plan)), "stops.csv"),
        ("The whole plan (JSON)", plan_json(plan).encode(), "plan.json"),
    ):
        st.download_button(label, data, name, icon=":material/download:", on_click="ignore")
