"""Uploading orders, zones and drivers, and settling how a file is to be read."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner.intake.decoding import ENCODINGS
from planner.intake.drivers import driver_sheets, drivers_table, read_drivers
from planner.intake.headings import Fields
from planner.intake.limits import MEGABYTE, MOST_BYTES
from planner.intake.order_columns import order_table
from planner.intake.orders import order_sheets, orders_table, read_orders
from planner.intake.reading import Reading
from planner.intake.shapes.files import read_layer
from planner.intake.shapes.gis import SeveralLayersError
from planner.intake.sheet import Sheet
from planner.intake.synonyms import DRIVER_FIELDS, ORDER_FIELDS
from planner.intake.table import Table, table_of
from planner.intake.upload import Upload, opened
from planner.intake.zones import read_zones
from planner.model.errors import InputError
from planner.model.words import count, listing
from planner.ui import loading, text
from planner.ui.desk import Desk
from planner.ui.uploader import uploader

_BOXES = {
    "orders": ("Orders", "A spreadsheet or CSV file with one row an order and its coordinates, or points on a map."),
    "zones": ("Zones", "GeoJSON, KML or KMZ from Google My Maps, a zipped shapefile, or a GeoPackage."),
    "drivers": ("Drivers from a file", "A spreadsheet or CSV file with one row a driver. It replaces this table."),
}
_UNUSED = "(not used)"


class Files:
    """The last file of each kind, kept so that it can be read again in another way."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.last: dict[str, tuple[Upload, Reading]] = {}
        self.remarks: list[str] = []
        self._as_read = desk.inputs.orders

    def load(self, kind: str, file: Upload, chosen: Reading | None = None) -> None:
        desk, reading = self.desk, chosen or Reading()
        self.last[kind] = opened(file), reading
        if kind == "zones":
            loading.take_zones(desk, read_zones(file, reading))
        elif kind == "drivers":
            found = read_drivers(file, reading)
            loading.take_drivers(desk, found)
            self.remarks = [*found.notices, *(f"Row {remark.row}: {remark.message}" for remark in found.remarks)]
        else:
            signature = self._signature(file, reading)
            with desk.saving():
                reading = chosen or desk.store.reading(signature) or reading
            self.last[kind] = file, reading
            loading.take_orders(desk, read_orders(file, reading, addresses=True))
            self._as_read = desk.inputs.orders
            with desk.saving():
                if chosen and signature:
                    desk.store.save_reading(signature, chosen)

    def _signature(self, file: Upload, reading: Reading) -> str:
        try:
            return loading.signature(order_sheets(file.data, Reading(encoding=reading.encoding)))
        except InputError:
            return ""

    def box(self, kind: str) -> None:
        label, about = _BOXES[kind]
        uploader(label, kind, partial(self.load, kind), megabytes=MOST_BYTES // MEGABYTE, help=about)
        with st.container(horizontal=True, gap="small"):
            if kind == "orders" and st.button("Paste rows", type="tertiary", icon=":material/content_paste:"):
                _paste(self)
            if kind in self.last and st.button(
                "How it is read", key=f"read-{kind}", type="tertiary", icon=":material/tune:"
            ):
                (_zones_dialog if kind == "zones" else _table_dialog)(self, kind)

    def confirm(self, kind: str, reading: Reading) -> None:
        if kind == "orders" and (self.desk.plan or self.desk.inputs.orders is not self._as_read):
            text.callout("This starts the day again from the file, without the plan or any change made to the orders.")
        if st.button("Read it this way", type="primary"):
            self.load(kind, self.last[kind][0], reading)
            st.rerun()


@st.dialog("Paste orders", width="large")
def _paste(files: Files) -> None:
    pasted = st.text_area("Copy the rows in your spreadsheet, with their headings, and paste them here", height=260)
    if st.button("Use these orders", type="primary"):
        try:
            files.load("orders", Upload("pasted rows", pasted.encode(errors="replace")))
            st.rerun()
        except InputError as error:
            text.callout(str(error), "error")


@st.dialog("How the file is read", width="large")
def _table_dialog(files: Files, kind: str) -> None:
    file, reading = files.last[kind]
    fields: Fields = ORDER_FIELDS if kind == "orders" else DRIVER_FIELDS
    shaped: Callable[[Sheet, Reading], Table] = order_table if kind == "orders" else lambda s, r: table_of(s, fields, r)
    text.small(file.name + (". Your choices are remembered for files with the same headings." * (kind == "orders")))
    for_row, for_encoding, for_sheet = st.columns(3)
    try:
        reading = replace(reading, encoding=_encoding(for_encoding, reading))
        sheets = (order_sheets if kind == "orders" else driver_sheets)(file.data, reading)
        names = [sheet.name for sheet in sheets]
        usual = _or_else(
            lambda: (orders_table if kind == "orders" else drivers_table)(sheets, reading).sheet.name, names[0]
        )
        name = for_sheet.selectbox("Sheet", names, names.index(usual)) if len(names) > 1 else usual
        sheet = sheets[names.index(name)]
        if name != usual:
            reading = replace(reading, heading_row=None, columns={})
        # A doubt about the coordinates must not keep the other columns from being shown.
        calm = replace(reading, columns={"lat": "", "lon": ""} if kind == "orders" else {})
        table = _or_else(lambda: shaped(sheet, reading), None) or shaped(sheet, calm)
        row = for_row.number_input(
            "Row of headings (0 for none)", 0, max(sheet.rows), table.heading_row, key=f"row-{name}"
        )
        if row != table.heading_row:
            moved = Reading(heading_row=row)
            table = _or_else(lambda: shaped(sheet, moved), None) or shaped(sheet, replace(calm, heading_row=row))
        chosen = _columns(table, fields)
        reading = replace(reading, sheet=name if len(names) > 1 else None, heading_row=row, columns=chosen)
        table = shaped(sheet, reading)
        preview = {
            number: {fields[key].label: table.cells(cells).get(key, "") for key in fields if key in table.columns}
            for number, cells in list(table.rows.items())[:5]
        }
        st.dataframe(pd.DataFrame.from_dict(preview, orient="index"), row_height=28)
        files.confirm(kind, reading)
    except InputError as error:
        text.callout(str(error), "error")


@st.dialog("How the zones are read", width="medium")
def _zones_dialog(files: Files, kind: str) -> None:
    file, reading = files.last[kind]
    text.small(file.name)
    left, right = st.columns(2)
    crs = left.text_input("Coordinate system, if the file names none", reading.crs or "", placeholder="EPSG:32647")
    reading = replace(reading, crs=crs or None, encoding=_encoding(right, reading))
    try:
        try:
            read_layer(file.data, replace(reading, sheet=None))
        except SeveralLayersError as error:
            reading = replace(reading, sheet=st.selectbox("Layer", error.layers))
        zones = _or_else(lambda: read_zones(file, reading), None) or read_zones(file, replace(reading, columns={}))
        options = [*zones.fields, _UNUSED]
        field = st.selectbox("The field that names the driver", options, options.index(zones.field or _UNUSED))
        reading = replace(reading, columns={"driver": "" if field == _UNUSED else field})
        names = [zone.driver for zone in read_zones(file, reading).zones]
        text.small(f"{count(len(names), 'zone')}: {listing(names)}.")
        files.confirm(kind, reading)
    except InputError as error:
        text.callout(str(error), "error")


def _encoding(column: Any, reading: Reading) -> str | None:
    options = [None, *ENCODINGS]
    return column.selectbox(
        "Encoding", options, options.index(reading.encoding), format_func=lambda name: ENCODINGS.get(name, "Guess")
    )


def _columns(table: Table, fields: Fields) -> dict[str, str]:
    chosen, grid, options = {}, st.columns(5), [_UNUSED, *table.headings]
    for k, (name, field) in enumerate(fields.items()):
        key = f"column-{name}-{hash(tuple(options))}"
        heading = grid[k % 5].selectbox(field.label, options, table.columns.get(name, -1) + 1, key=key)
        chosen[name] = "" if heading == _UNUSED else heading
    return chosen


def _or_else(attempt: Callable[[], Any], otherwise: Any) -> Any:
    try:
        return attempt()
    except InputError:
        return otherwise
