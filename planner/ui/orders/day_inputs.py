"""The controls for a day's orders, zones and depot."""

import streamlit as st

from planner.export import templates as examples
from planner.intake.values.positions import parse_place
from planner.model.coverage import flaws
from planner.model.errors import InputError
from planner.model.events import Part
from planner.model.files import in_rows, remark_lines
from planner.model.messages import message, plural, say
from planner.model.words import listing
from planner.office import days, loading
from planner.office.desk import Desk
from planner.office.uploads import needs_settling
from planner.ui.road import board_controls
from planner.ui.shell import menu
from planner.ui.widgets import download, text
from planner.ui.widgets.maps import Placing


def samples(desk: Desk) -> None:
    """Show a button for each sample day."""
    heading = say("orders_page.samples", "Try a sample day in Bangkok")
    st.markdown(f"**{heading}**")
    labels = {"a": say("orders_page.sample_a", "A: motorcycles"), "b": say("orders_page.sample_b", "B: vans")}
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for name, label in labels.items():
            st.button(label, on_click=days.open_sample, args=(desk, name), width="stretch")
    label = say("orders_page.sample_c", "C: a mixed fleet")
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.button(label, on_click=days.open_sample, args=(desk, "c"), width="stretch")
        board_controls.play_button(desk, width="stretch")


def ways_back(desk: Desk) -> None:
    """On a sample, offer the way to the user's own depot, or else to the last plan made today."""
    if not desk.inputs.on_sample:
        return
    with desk.saving():
        if days.has_own_depot(desk):
            label = say("orders_page.own_depot", "Back to my own depot")
            st.button(label, on_click=days.open_today, args=(desk,), width="stretch")
            return
        last = next((day.current for day in desk.store.days() if day.date == desk.today and day.current), "")
        if last and not desk.plan and st.button(say("orders_page.reopen", "Reopen today's last plan"), width="stretch"):
            days.open_plan(desk, last)
            st.switch_page(menu.page("plan"))


def own_files(desk: Desk) -> None:
    """Show the heading above the upload boxes, with a button that clears the sample."""
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        heading = say("orders_page.own_files", "Or use your own")
        st.markdown(f"**{heading}**", width="content")
        if desk.inputs.from_sample:
            st.button(
                say("orders_page.clear_sample", "Clear the sample"),
                on_click=loading.clear_sample,
                args=(desk,),
                type="tertiary",
            )


def depot(desk: Desk) -> Placing | None:
    """Show the depot's position for editing. Return what a click on the map does, if it is to set the depot."""
    place = desk.inputs.depot
    shown = f"{place.lat:.6f}, {place.lon:.6f}" if place else ""
    typed = st.text_input(
        say("orders_page.depot", "Depot (latitude, longitude)"), shown, key=f"depot-{desk.revision(Part.DEPOT)}"
    )
    if typed != shown:
        try:
            loading.take_depot(desk, parse_place(typed))
            st.rerun()
        except InputError as error:
            text.callout(error.message, "error")
    placing = st.toggle(
        say("orders_page.click_depot", "Set the depot by clicking the map"),
        value=not place,
        key=f"placing-{desk.revision(Part.DEPOT)}",
    )
    return (
        (message("orders_page.placing_depot", "the depot"), lambda at: loading.take_depot(desk, at))
        if placing
        else None
    )


def templates() -> None:
    """Offer an example of each kind of file."""
    with st.popover(say("orders_page.templates", "Templates")):
        for label, make, name in (
            (message("orders_page.orders_xlsx", "Orders, for Excel"), examples.orders_xlsx, "orders.xlsx"),
            (message("orders_page.orders_csv", "Orders, as CSV"), examples.orders_csv, "orders.csv"),
            (message("orders_page.zones_geojson", "Zones, as GeoJSON"), examples.zones_geojson, "zones.geojson"),
            (message("orders_page.drivers_csv", "Drivers, as CSV"), examples.drivers_csv, "drivers.csv"),
            (message("orders_page.fleet_csv", "A mixed fleet, as CSV"), examples.fleet_csv, "fleet.csv"),
            (message("orders_page.depots_csv", "Depots, as CSV"), examples.depots_csv, "depots.csv"),
        ):
            download.button(label, make, name, width="stretch")


def remarks(desk: Desk) -> list[str]:
    """List whatever was guessed, changed or left out while the files were read, but for what `layout_panel` shows."""
    orders, zones, day = desk.checked.orders, desk.checked.zones, desk.day
    lines = [in_rows(orders.name, [], each) for each in orders.notices if not needs_settling(each)] if orders else []
    lines += [in_rows(zones.name, [], notice) for notice in zones.notices] if zones else []
    lines += day.notices if day else [*desk.checked.warnings, *(orders.remark_lines if orders else ())]
    if zones:
        lines += remark_lines(zones.name, zones.remarks, rows=False)
        found = flaws(zones.zones)
        pairs = [flaw.drivers for flaw in found if flaw.drivers]
        if overlaps := [
            message("orders_page.overlap", "{one} with {other}", one=one, other=other) for one, other in pairs
        ]:
            lines.append(
                message(
                    "orders_page.overlaps",
                    "Zones overlap: {pairs}. An order in both goes to the one named first.",
                    pairs=listing(overlaps, 5),
                )
            )
        if gaps := len(found) - len(overlaps):
            lines.append(
                plural(
                    "orders_page.gaps",
                    "{n:,} gap between zones. An order in one goes to the nearest zone.",
                    "{n:,} gaps between zones. An order in one goes to the nearest zone.",
                    gaps,
                )
            )
    return lines
