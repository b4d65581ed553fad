"""What stands at the top of a page: messages, progress, what is still missing, and the heading of a plan."""

from collections.abc import Callable
from typing import NoReturn, TypeVar

import streamlit as st

from planner.export import summary
from planner.model.day import Day
from planner.model.inputs import SavedPlan
from planner.model.messages import Message, joined, message, plural, say, worded
from planner.office import days, experience, overview, plan_jobs, since
from planner.office.desk import Desk
from planner.office.mending import Mending
from planner.ui.shell import menu, shared_day
from planner.ui.widgets import maps, text
from planner.ui.widgets.notices import Notices

Helper = TypeVar("Helper")


def open_page(*, progress: bool = True) -> Desk:
    """Begin a page: take over any finished job, show the messages, and return this browser's desk.

    Without `progress`, the page shows a running job in a place of its own.
    """
    # Just after `streamlit run app.py`, a link to a page runs that file alone, without app.py.
    if "desk" not in st.session_state:
        st.switch_page("app.py", query_params=st.query_params.to_dict())
    desk: Desk = st.session_state.desk
    desk.collect()
    experience.keep_up(desk)
    show_link(desk)
    shared_day.watch(desk)
    # One container whatever it holds, so that a message does not shift and redraw the map.
    with st.container(key="messages"):
        _messages(desk)
        if desk.job and progress:
            watch_job(desk)
    return desk


def helper(kind: Callable[[Desk], Helper], desk: Desk) -> Helper:
    """Return this session's one object of a class, made on first use."""
    key = f"helper-{kind.__name__}"
    if key not in st.session_state:
        st.session_state[key] = kind(desk)
    return st.session_state[key]


def forget_helpers() -> None:
    """Drop the objects that `helper` made, since they belong to a desk that is being replaced."""
    for key in [key for key in st.session_state if str(key).startswith("helper-")]:
        del st.session_state[key]


def send_to_orders(desk: Desk, why: str) -> NoReturn:
    """Say why the page cannot be used yet, point to Orders and zones, and stop the page."""
    empty = overview.is_empty(desk.inputs)
    text.headline(
        message("any_page.empty", "Nothing is loaded yet")
        if empty
        else message("any_page.not_ready", "The day is not ready yet"),
        "",
    )
    text.callout(why, "note")
    with st.container(horizontal=True):
        if st.button(say("any_page.go_to_orders", "Go to Orders and zones"), type="primary", icon=":material/map:"):
            st.switch_page(menu.page("orders"))
        if empty:
            st.button(say("any_page.try_sample", "Try a sample day"), on_click=days.open_sample, args=(desk, "b"))
    st.stop()


def _to_plan(steps: str) -> Message:
    return message("any_page.needs", "To plan a day, {steps}.", steps=steps)


def need_day(desk: Desk, explain: Callable[[str], Message] = _to_plan) -> Day:
    """Return the day, or stop the page. `explain` makes a sentence of the steps that are still missing."""
    if not desk.day and desk.view_only:
        send_to_orders(desk, message("any_page.viewer_waits", "A dispatcher has yet to get this day ready."))
    if not desk.day:
        send_to_orders(desk, desk.checked.trouble or explain(overview.missing(desk.checked)))
    return desk.day


def need_plan(desk: Desk) -> SavedPlan:
    """Return the plan in hand, or stop the page and offer to make one.

    A plan that is about to be replaced is not shown, so that it cannot be handed out.
    """
    if desk.planning:
        text.headline(message("any_page.planning", "Planning the day"), overview.origin(desk.checked))
        maps.day_map(desk)
        st.stop()
    if desk.in_hand is None:
        day = need_day(desk)
        loaded = plural("any_page.loaded", "{n:,} order loaded.", "{n:,} orders loaded.", len(day.orders))
        text.headline(
            message("any_page.no_plan", "There is no plan yet"), joined(loaded, overview.origin(desk.checked))
        )
        if not desk.view_only and st.button(
            say("button.plan_day", "Plan this day"),
            type="primary",
            icon=":material/route:",
            disabled=desk.job is not None,
        ):
            plan_jobs.start_planning(desk)
            st.rerun()
        st.stop()
    return desk.in_hand


def watch_job(desk: Desk) -> None:
    """Show the running job's progress and its stop button, and rerun the page when it ends."""
    bar, button = st.columns([3.5, 1], vertical_alignment="bottom")
    with bar:
        _progress(desk)
    # Outside the fragment, whose timed reruns can lose a click made within it.
    if (job := desk.job) and job.stop_label:
        button.button(worded(job.stop_label), on_click=job.stop.set, disabled=job.stop.is_set(), width="stretch")


@st.fragment(run_every=0.3)
def _progress(desk: Desk) -> None:
    if desk.job is None or desk.job.done:
        st.rerun()
    st.progress(desk.job.share, say("any_page.stage", "{stage}…", stage=desk.job.stage))


def plan_heading(desk: Desk, saved: SavedPlan, *, warn: bool = True) -> None:
    """Show a plan's headline, and whether it is out of date. `warn` adds the plan's warnings."""
    plan = saved.plan
    note = message(
        "any_page.method_and_source",
        "{method}. {source}",
        method=summary.method_name(plan),
        source=summary.source_note(plan),
    )
    note = joined(overview.dated(plan.day.date), note, overview.sample_roads(saved.inputs))
    text.headline(summary.outcome(plan), note, summary.how_sure(plan))
    if out_of_date := since.out_of_date(desk):
        text.callout(out_of_date)
    if warn:
        notices = Notices(helper(Mending, desk), saved)
        notices.warnings(summary.warnings(plan))
        if notices.clicked:
            st.switch_page(menu.page("plan"))


def show_link(desk: Desk) -> None:
    """Put the link to the current work in the address bar, so that a refresh returns to it."""
    if st.query_params.to_dict() != desk.link:
        st.query_params.from_dict(desk.link)


def _messages(desk: Desk) -> None:
    """Show the last failure, any trouble with saving, and what has happened to the shared day."""
    if desk.failure:
        text.callout(desk.failure, "error")
    if desk.unsaved:
        text.callout(message("any_page.unsaved", "Your work is not being saved. {why}", why=desk.unsaved), "error")
    if desk.viewer:
        text.small(
            message("any_page.view_only", "Your sign-in is view-only.")
            if desk.view_only
            else message("any_page.own_sample", "Your sign-in is view-only. This sample is your own, and is not kept.")
        )
    shared_day.messages(desk)
