"""Hand out: sending the plan to the drivers' phones, and its sheets and files."""

import streamlit as st

from planner.export.hand_out import hand_outs
from planner.export.sheets import Sheets
from planner.model.messages import say, worded
from planner.model.words import long_date
from planner.office import sources
from planner.ui.plan import sheet_language
from planner.ui.plan.sending_out import SendingOut
from planner.ui.shell import page
from planner.ui.widgets import download

FOR_PROGRAMS = "stops.csv", "routes.geojson", "routes.gpx", "plan.json"

desk = page.open_page()
saved = page.need_plan(desk)
page.plan_heading(desk, saved)
plan, roads, out = saved.plan, sources.roads_path(saved.inputs.travel), SendingOut(desk, saved)
title, links = long_date(plan.day.date), out.for_sheets

files, preview = st.columns([1, 1.5], gap="large")
with preview:
    whose, in_what = st.columns([1.5, 1])
with in_what:
    language = sheet_language.picker(plan)
with files, st.container(key="files"):
    out.button()
    usual, folded = st.container(), st.expander(say("hand_out_page.for_programs", "Files for other programs"))
    for k, (name, each) in enumerate(hand_outs(plan, title, roads, links, language, rates=desk.inputs.rates).items()):
        holder = folded if name in FOR_PROGRAMS else usual
        button, about = holder.columns([1, 1.7], vertical_alignment="center", gap="xsmall")
        with button:
            kind = "primary" if k == 0 and out.sent == saved.id else "secondary"
            download.button(each.label, each.make, name, width="stretch", type=kind)
        about.caption(worded(each.about))
with preview:
    routes = {route.driver: route for route in plan.routes if route.stops}
    drivers = list(dict.fromkeys([*routes, *out.links]))
    driver = whose.selectbox(say("hand_out_page.driver", "Driver"), drivers, key="sheet-of")
    out.link(driver)
    if driver in routes:
        sheet = Sheets(plan, title, roads, links, language).of([routes[driver]]).decode()
        st.iframe(sheet, height=900, alt=say("hand_out_page.sheet_of", "The sheet of {driver}", driver=driver))
