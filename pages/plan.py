"""Plan: choose a method, run it, look at the routes and change them by hand."""

import streamlit as st

from planner.export import summary
from planner.model.messages import joined, message
from planner.office import overview, since
from planner.office.by_hand import ByHand
from planner.office.mending import Mending
from planner.ui.orders import asking, opened_notice
from planner.ui.plan import drafts, plan_controls
from planner.ui.road import board_controls
from planner.ui.shell import page
from planner.ui.widgets import maps, text
from planner.ui.widgets.notices import Notices, plan_notices

desk = page.open_page(progress=False)
if not desk.plan:
    page.need_day(desk)

answer = st.container()
if not desk.view_only:
    plan_controls.toolbar(desk)
# The optimiser's drafts take the place of the plan that it is about to replace.
drafting = desk.job is not None and desk.job.drafts is not None
saved, by_hand = None if drafting else desk.in_hand, page.helper(ByHand, desk)
mending = page.helper(Mending, desk)
opened, notices = mending.opened(on_plan=True), Notices(mending, saved)
warnings, notes = plan_notices(saved.plan, desk.checked.warnings) if saved else ([], [])

with answer:
    if drafting:
        drafts.follow(desk)
    if desk.job:
        page.watch_job(desk)
    elif saved:
        page.plan_heading(desk, saved, warn=False)
        if added := by_hand.where_added(saved):
            text.callout(added, "note")
        if not desk.view_only and (not_sent := since.not_yet_sent(desk)):
            text.callout(not_sent)
        notices.warnings([] if opened else warnings)
    elif desk.view_only:
        text.headline(message("any_page.no_plan", "There is no plan yet"), overview.origin(desk.checked))
    else:
        text.headline(message("plan_page.ready", "Ready to plan"), overview.origin(desk.checked))
    board_controls.warn_of_vans(desk)
    if not desk.viewer:
        asking.matrices(desk)

if saved is None:
    maps.day_map(desk)
    st.stop()

if opened:
    opened_notice.show(mending, opened)
    st.stop()

# The first line of an older plan does not say how sure it is.
risk = not summary.how_sure(saved.plan) and summary.risk_note(saved.plan)
plan_controls.changes(desk, by_hand, joined(summary.method_note(saved.plan), risk))
maps.routes_map(saved, by_hand)
notices.notes(notes, most=6)
