"""What the pages share: the way in, the links between them, and the heading of a plan."""

from typing import Any, NoReturn

import streamlit as st

from planner.export import summary
from planner.model.plan import Plan
from planner.paths import APP_FOLDER
from planner.ui import text
from planner.ui.desk import Desk
from planner.ui.frame import ASSETS

ICON = str(ASSETS / "icon.svg")
PAGES = {
    "orders": ("Orders and zones", "map"),
    "plan": ("Plan", "route"),
    "replay": ("Replay", "play_circle"),
    "compare": ("Compare", "compare"),
    "choices": ("Risk and choices", "tune"),
}


def page(name: str) -> Any:
    title, icon = PAGES[name]
    return st.Page(
        APP_FOLDER / "pages" / f"{name}.py", title=title, icon=f":material/{icon}:", default=name == "orders"
    )


def open_app() -> None:
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(ASSETS / "pages.css")
    if "desk" not in st.session_state:
        desk = Desk()
        desk.load_sample("b")
        st.session_state.desk = desk


def open_page() -> Desk:
    # Just after `streamlit run app.py`, a link to a page runs that file alone, without app.py.
    if "desk" not in st.session_state:
        st.switch_page("app.py", query_params=st.query_params.to_dict())
    desk: Desk = st.session_state.desk
    desk.collect()
    return desk


def send_to(name: str, why: str) -> NoReturn:
    text.callout(why, "note")
    st.page_link(page(name), label=f"Go to {PAGES[name][0]}")
    st.stop()


def need_plan(desk: Desk) -> Plan:
    if desk.job:
        watch_job(desk)
        st.stop()
    if desk.plan is None:
        send_to("plan", desk.failure or "There is no plan yet.")
    return desk.plan


@st.fragment(run_every=0.3)
def watch_job(desk: Desk) -> None:
    if desk.job is None or desk.job.done:
        st.rerun()
    job = desk.job
    bar, button = st.columns([3.5, 1], vertical_alignment="bottom")
    bar.progress(job.share, f"{job.stage}…")
    if job.stoppable:
        button.button(
            "Stop and use the best so far", on_click=job.stop.set, disabled=job.stop.is_set(), width="stretch"
        )


def plan_heading(desk: Desk, plan: Plan, *, warn: bool = True) -> None:
    text.headline(summary.headline(plan), f"{summary.method_name(plan)}. {summary.source_note(plan)}")
    if desk.out_of_date:
        text.callout("This plan is out of date: the files or settings have changed since. Plan again to use them.")
    for line in summary.warnings(plan) if warn else ():
        text.callout(line)
