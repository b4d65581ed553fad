"""The Board page's buttons, and what it shows before a plan has been sent out."""

from typing import Literal

import streamlit as st

from planner.intake.upload import Upload
from planner.model.messages import message, say
from planner.office import overview, plan_jobs, reporting
from planner.office.by_hand import ByHand
from planner.office.desk import Desk
from planner.office.played_day import PlayedDay
from planner.office.watching import Boards, Watch
from planner.ui.orders import order_tables
from planner.ui.shell import menu, page
from planner.ui.widgets import maps, text
from planner.ui.widgets.dialog import dialog
from planner.ui.widgets.uploader import uploader

_TO_COME = {
    message("board_page.who_is_late", "Who will be late"): message(
        "board_page.who_is_late_about", "Each driver's expected end and chance of running late, at the day's own pace."
    ),
    message("board_page.what_is_done", "What is done"): message(
        "board_page.what_is_done_about", "The map fills as drivers tap on their phones, or from your scanner's file."
    ),
    message("board_page.a_rescue", "A rescue in time"): message(
        "board_page.a_rescue_about", "A few changes that bring a late driver home, for you to accept or leave."
    ),
}


def before_sending(desk: Desk, boards: Boards) -> None:
    """Say what the board will show, and offer the one next step."""
    title, buttons = st.columns([1.6, 1], vertical_alignment="center")
    with title:
        text.headline(
            message("board_page.not_sent", "The board starts when a plan is sent out"), overview.origin(desk.checked)
        )
    with buttons, st.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
        if not desk.viewer:
            _next_step(desk, primary=not boards.can_play)
        play_button(desk, primary=True)
    text.cards(_TO_COME)
    maps.day_map(desk)


def play_button(desk: Desk, *, primary: bool = False, width: Literal["content", "stretch"] = "content") -> None:
    """On a sample, show the button that plays its day on the board."""
    boards = page.helper(Boards, desk)
    if boards.can_play and st.button(
        say("board_page.play", "Play the day"),
        help=say("board_page.play_help", "A simulated day on the road, in about a minute, with a driver to rescue."),
        type="primary" if primary else "secondary",
        icon=":material/local_shipping:",
        width=width,
        disabled=desk.job is not None,
    ):
        boards.play()
        st.switch_page(menu.page("board"))


def buttons(desk: Desk, boards: Boards, watch: Watch) -> None:
    """Show the buttons of a played day or of a real one."""
    with st.container(horizontal=True, gap="xsmall", width="content"):
        if watch.played:
            _playing(watch.played, boards)
            return
        if not desk.view_only:
            if st.button(say("board_page.scans", "Scanner's file"), icon=":material/upload:"):
                _scans(desk, watch)
            if st.button(say("plan_page.late_order", "Add a late order")):
                order_tables.late_order(ByHand(desk, repairs=False))
        play_button(desk)


def warn_of_vans(desk: Desk) -> None:
    """On the Plan page of a day that has taps, say that the board is the place for changes."""
    with desk.saving():
        if desk.log.state.sent and not desk.view_only and reporting.has_taps(desk.store, desk.log.key.id):
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                text.callout(
                    message(
                        "plan_page.under_way",
                        "The drivers are on the road. Planning, repairing or moving stops here ignores what is done "
                        "and what is in the vans. Change the rest of the day on the board.",
                    )
                )
                if st.button(say("plan_page.to_board", "Go to the board")):
                    st.switch_page(menu.page("board"))


def _next_step(desk: Desk, *, primary: bool) -> None:
    if desk.plan:
        label, to = say("board_page.to_hand_out", "Go to Hand out"), "hand_out"
    elif desk.day:
        label, to = say("button.plan_day", "Plan this day"), "plan"
    else:
        label, to = say("any_page.go_to_orders", "Go to Orders and zones"), "orders"
    if st.button(label, type="primary" if primary else "secondary", disabled=desk.job is not None):
        if to == "plan":
            plan_jobs.start_planning(desk)
        st.switch_page(menu.page(to))


def _playing(day: PlayedDay, boards: Boards) -> None:
    if day.ended:
        st.button(say("board_page.play_again", "Play again"), on_click=boards.play, icon=":material/replay:")
    elif day.paused:
        st.button(say("board_page.play_on", "Play on"), on_click=day.play, icon=":material/play_arrow:")
    else:
        st.button(say("board_page.pause", "Pause"), on_click=day.play, args=(False,), icon=":material/pause:")
    st.button(say("board_page.stop_playing", "Leave the simulation"), on_click=boards.stop_playing)


@dialog(message("board_page.scans_title", "Feed the board from a scanner's file"), width="medium", on_dismiss="rerun")
def _scans(desk: Desk, watch: Watch) -> None:
    def load(file: Upload) -> None:
        st.session_state["scans-outcome"] = reporting.add_scans(desk.store, desk.log.key.id, file)
        watch.hurry()

    about = message(
        "board_page.scans_about",
        "A table with a row for each scan: the order's id, the driver, the time, and whether it was done or failed. "
        "Upload it again whenever it has grown: each scan counts once.",
    )
    text.small(about)
    uploader(message("board_page.scans_file", "Today's scans"), "scans", load, help=about)
    outcome, troubles = st.session_state.pop("scans-outcome", ("", ()))
    if outcome:
        text.callout(outcome, "note")
    for line in troubles:
        text.callout(line)
