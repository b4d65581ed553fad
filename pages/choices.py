"""Risk and choices: how sure the plan is, and what moving more stops would buy."""

import streamlit as st

from planner.export import summary, tables
from planner.model.messages import joined, message, say
from planner.office.certainties import Certainties
from planner.ui.plan import certainty, plan_pickers
from planner.ui.shell import page
from planner.ui.widgets import chart_row, table, text

desk = page.open_page()
saved = page.need_plan(desk)
page.plan_heading(desk, saved)
plan = saved.plan

risk, choices = (st.container(), st.container()) if desk.view_only else chart_row.columns(2, "choices")
with risk:
    st.subheader(say("choices_page.ranges", "When each driver is back"), anchor=False)
    certainty.ranges(plan)
    st.subheader(title := say("choices_page.risk", "If driving takes longer"), anchor=False)
    text.small(joined(summary.risk_note(plan), message("choices_page.stops_same", "Time at the stops stays the same.")))
    table.plain(tables.risk_rows(plan), title)
if desk.view_only:
    st.stop()
with choices:
    st.subheader(say("choices_page.cost", "Fewer moves or more certainty"), anchor=False)
    certainty.levels(page.helper(Certainties, desk))
    st.subheader(say("choices_page.trade_off", "Fewer moves or more even days"), anchor=False)
    plan_pickers.trade_off(desk, saved)
