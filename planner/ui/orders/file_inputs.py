"""Uploading orders, zones and drivers."""

from functools import partial

import streamlit as st

from planner.intake.upload import Upload
from planner.model.errors import InputError
from planner.model.files import Reading
from planner.model.messages import message, say
from planner.office.uploads import Uploads
from planner.ui.orders import reading_dialogs
from planner.ui.orders.layout_panel import LOSES_WORK
from planner.ui.widgets import text
from planner.ui.widgets.dialog import dialog
from planner.ui.widgets.uploader import uploader

_BOXES = {
    "orders": (
        message("file_inputs.orders", "Orders"),
        message(
            "file_inputs.orders_help",
            "A spreadsheet or CSV file with one row an order and its coordinates, or points on a map.",
        ),
    ),
    "zones": (
        message("file_inputs.zones", "Zones"),
        message(
            "file_inputs.zones_help",
            "GeoJSON, TopoJSON, a KML, KMZ or CSV file from Google My Maps, a zipped shapefile, a GeoPackage, or a "
            "table of postcodes or districts with their zone. A column called zone in the orders will do as well.",
        ),
    ),
    "drivers": (
        message("file_inputs.drivers", "Drivers from a file"),
        message("file_inputs.drivers_help", "A spreadsheet or CSV file with one row a driver. It replaces this table."),
    ),
    "depots": (
        message("file_inputs.depots", "Depots from a file"),
        message("file_inputs.depots_help", "A spreadsheet or CSV file with each depot's name, latitude and longitude."),
    ),
}


def box(uploads: Uploads, kind: str) -> None:
    """Show the upload box for one kind of file, with the buttons under it."""
    label, about = _BOXES[kind]
    uploader(label, kind, partial(uploads.load, kind), help=about)
    with st.container(horizontal=True, gap="small"):
        paste, how = say("file_inputs.paste", "Paste rows"), say("file_inputs.how_read", "How it is read")
        if kind == "orders" and st.button(paste, type="tertiary", icon=":material/content_paste:"):
            _paste(uploads)
        if (
            kind != "depots"
            and uploads.can_read_again(kind)
            and st.button(how, key=f"read-{kind}", type="tertiary", icon=":material/tune:")
        ):
            show = reading_dialogs.for_zones if kind == "zones" else partial(reading_dialogs.for_table, kind)
            show(*uploads.last[kind], partial(_confirm, uploads, kind))


def _confirm(uploads: Uploads, kind: str, reading: Reading) -> None:
    """Show the button that reads the last file again, with a warning if that would discard work."""
    if uploads.would_lose_work(kind):
        text.callout(LOSES_WORK[kind])
    if st.button(say("file_inputs.confirm", "Read it this way"), type="primary"):
        uploads.read_again(kind, reading, confirmed=True)
        st.rerun()


@dialog(message("file_inputs.paste_title", "Paste orders"), width="large")
def _paste(uploads: Uploads) -> None:
    """Take orders pasted from a spreadsheet."""
    pasted = st.text_area(
        say("file_inputs.paste_here", "Copy the rows in your spreadsheet, with their headings, and paste them here"),
        height=260,
    )
    if st.button(say("file_inputs.use_pasted", "Use these orders"), type="primary"):
        try:
            uploads.load(
                "orders", Upload(message("file_inputs.pasted_name", "pasted rows"), pasted.encode(errors="replace"))
            )
            st.rerun()
        except InputError as error:
            text.callout(error.message, "error")
