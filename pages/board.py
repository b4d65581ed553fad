"""Board: the day on the road as it happens, and the rescue of a driver who falls behind."""

import streamlit as st

from planner.model.messages import message
from planner.office.watching import Boards
from planner.ui.orders import asking
from planner.ui.road import board_controls, live_board
from planner.ui.shell import page
from planner.ui.widgets import text

desk = page.open_page(progress=False)
boards = page.helper(Boards, desk)
watch = boards.watch()
with st.container():
    if desk.job:
        page.watch_job(desk)
if watch is None:
    board_controls.before_sending(desk, boards)
    st.stop()

with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="board-top"):
    with st.container(key="board-line"):
        live_board.show(desk, watch)
    board_controls.buttons(desk, boards, watch)
with st.container():
    if watch.failure:
        stuck = message(
            "board_page.stuck", "The board may be behind, and tries again shortly. {why}", why=watch.failure
        )
        text.callout(stuck, "error")
        if not desk.viewer:
            asking.matrices(desk, plan=False)
live_board.show_map(watch)
