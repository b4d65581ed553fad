"""Orders and zones: load the morning's files and see them on the map."""

import streamlit as st

from planner.export.summary import left_out
from planner.intake.due import is_set_aside
from planner.intake.orders.addresses import unplaced
from planner.model.messages import message, say
from planner.model.notices import is_warning
from planner.model.words import count
from planner.office import addresses, overview, plan_jobs
from planner.office.mending import Mending
from planner.office.uploads import Uploads
from planner.ui.orders import (
    address_lookup,
    day_date,
    day_inputs,
    file_inputs,
    for_viewers,
    layout_panel,
    left_over,
    no_zones,
    opened_notice,
    order_tables,
    travel_inputs,
)
from planner.ui.shell import menu, page
from planner.ui.widgets import layout, maps, text
from planner.ui.widgets.notices import Notices

desk = page.open_page(progress=False)
if desk.viewer:
    for_viewers.show(desk)
    st.stop()
uploads, review = page.helper(Uploads, desk), page.helper(address_lookup.Review, desk)
if addresses.is_behind(desk):
    with st.spinner(say("orders_page.looking_up", "Looking the addresses up. Nothing is sent anywhere.")):
        addresses.keep_up(desk)
mending = page.helper(Mending, desk)
opened = mending.opened(on_plan=False)
side, main = layout.side_and_main()
orders, day, trouble = desk.checked.orders, desk.day, desk.checked.trouble
bad = [row for row in orders.bad if not (row.cancelled or is_set_aside(row))] if orders else []


def troubles() -> None:
    """Show what is wrong with the day, and what was made of its files."""
    if not uploads.replaced_only_itself:
        day_date.wrong_date(desk)
    left_over.offer(desk)
    # Rows that only wait for their address have a line of their own.
    waiting = {row.id for row in unplaced(orders)} if orders else set()
    others = [order for order in orders.unplanned if order.id not in waiting] if orders else []
    if trouble and (not bad or len(bad) > len(waiting) or (orders and orders.orders)):
        text.callout(trouble, "error")
    no_zones.offer(uploads)
    travel_inputs.coverage(desk)
    notices, remarks = Notices(mending), day_inputs.remarks(desk)
    of_orders = dict.fromkeys(filter(notices.can_open, remarks))
    notices.warnings([*left_out.before_planning(others), *filter(is_warning, of_orders)])
    review.offer()
    notices.notes([line for line in of_orders if not is_warning(line)])
    layout_panel.for_orders(uploads, [line for line in remarks if line not in of_orders])


with side:
    day_inputs.ways_back(desk)
    day_inputs.samples(desk)
    day_inputs.own_files(desk)
    file_inputs.box(uploads, "orders")
    file_inputs.box(uploads, "zones")
    placing = day_inputs.depot(desk)
    if overview.lacks_depots(desk.inputs):
        file_inputs.box(uploads, "depots")
    with st.container(horizontal=True, gap="xsmall"):
        travel_inputs.button(desk)
        day_inputs.templates()
        if orders and st.button(say("orders_page.edit", "Edit the orders")):
            order_tables.edit_orders(desk, orders.rows)
        day_date.earlier_uploads(desk)

with main:
    title, actions = layout.heading_row(1.1)
    with title:
        if day:
            counts = count(len(day.orders), "order"), count(len(day.present), "driver")
            state = message("orders_page.ready", "{orders} for {drivers}", orders=counts[0], drivers=counts[1])
        else:
            state = message("orders_page.next", "Next: {steps}", steps=overview.missing(desk.checked))
        text.headline(state, overview.origin(desk.checked))
    with (
        actions,
        st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="bottom", gap="xsmall"),
    ):
        day_date.picker(desk)
        watch = st.button(say("orders_page.watch", "Watch it work"), disabled=not day, icon=":material/play_circle:")
        plan = st.button(
            say("button.plan_day", "Plan this day"), type="primary", disabled=not day, icon=":material/route:"
        )
        if plan or watch:
            plan_jobs.start_planning(desk)
            st.session_state.playing = watch
            st.switch_page(menu.page("replay" if watch else "plan"))
    with layout.findings():
        if desk.job:
            page.watch_job(desk)
        if review.is_open and not opened:
            review.offer()
        elif not opened:
            troubles()
    if opened:
        opened_notice.show(mending, opened)
        st.stop()
    if review.is_open and not placing:
        maps.address_map(desk, review.hear, review.first)
    else:
        maps.day_map(desk, placing)
    if bad:
        order_tables.bad_rows(desk, bad)
    if orders:
        order_tables.cancelled(desk, orders)
