"""Compare: the day before and after, or any two of its plans."""

import streamlit as st

from planner.export import columns, tables
from planner.export.csv_file import csv_bytes
from planner.export.plan_json import plan_json
from planner.export.summary.explanations import explained
from planner.model.messages import message, say
from planner.model.words import count
from planner.ui.managers import costs
from planner.ui.plan import plan_pickers
from planner.ui.shell import page
from planner.ui.widgets import charts, download, figures, maps, table, text

desk = page.open_page()
saved = page.need_plan(desk)
page.plan_heading(desk, saved, warn=False)
with st.container(horizontal=True):
    first, second = plan_pickers.two_plans(desk, saved)
    costs.form(desk)
figures.before_and_after(first, second)
# One container whatever it holds, so that the map under it is not drawn again.
with st.container():
    if rates := desk.inputs.rates:
        costs.saving(first, second, rates)
maps.compare_map(saved, first, second)

days, handovers = st.columns([2, 1], gap="medium")
with days:
    st.subheader(say("compare_page.days", "Each driver's day"), anchor=False)
    # A chart of a large fleet holds up the maps.
    if len(second.routes) <= 40 or st.toggle(say("compare_page.show_chart", "Show the chart")):
        about = say("compare_page.days_chart", "Bars of each driver's day before and after, against the limit")
        st.altair_chart(charts.days_before_and_after(first, second), width="stretch", alt=about)
    st.subheader(title := say("compare_page.drivers", "Each driver, before and after"), anchor=False)
    table.plain(changes := tables.driver_changes(first, second), title)
    text.small(explained(changes[0]))
with handovers:
    st.subheader(title := say("compare_page.handovers", "Who gives how many to whom"), anchor=False)
    if rows := tables.handover_rows(first, second):
        if (changed := sum(row[columns.STOPS] for row in rows)) != second.figures().moved:
            counted = message(
                "compare_page.changed",
                "The two plans differ in the driver of {stops}. A stop counts as moved only if its driver does "
                "not cover its zone.",
                stops=count(changed, "stop"),
            )
            text.small(counted)
        table.plain(rows, title)
    else:
        text.small(message("compare_page.no_handovers", "Every stop has the same driver in both."))

text.left_out(second)
downloads = {
    "drivers.csv": (
        message("compare_page.drivers_csv", "Drivers before and after (CSV)"),
        lambda: csv_bytes(tables.driver_rows(first, second)),
    ),
    "stops.csv": (
        message("compare_page.stops_csv", "Stops in driving order (CSV)"),
        lambda: csv_bytes(tables.stop_rows(second)),
    ),
    "plan.json": (message("compare_page.plan_json", "The whole plan (JSON)"), lambda: plan_json(second).encode()),
}
with st.container(horizontal=True):
    for name, (label, make) in downloads.items():
        download.button(label, make, name)
