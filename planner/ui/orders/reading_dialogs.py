"""The dialogs that settle how a file is read. Each hands its answer to `confirm`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from planner.intake.drivers import driver_sheets, drivers_table
from planner.intake.drivers.columns import driver_table
from planner.intake.orders.columns import order_table
from planner.intake.orders.file import order_sheets, orders_table
from planner.intake.shapes.files import read_layer
from planner.intake.shapes.gis import SeveralLayersError
from planner.intake.synonyms.drivers import DRIVER_FIELDS
from planner.intake.synonyms.orders import ORDER_FIELDS
from planner.intake.tables.decoding import ENCODINGS, is_unicode, preview
from planner.intake.tables.headings import Fields
from planner.intake.tables.sheet import Sheet
from planner.intake.tables.table import Table
from planner.intake.tables.workbook import is_workbook
from planner.intake.upload import Upload
from planner.intake.zones import read_zones
from planner.model.errors import InputError
from planner.model.files import Reading
from planner.model.messages import joined, message, plural, say, worded
from planner.model.words import listing
from planner.ui.widgets import text
from planner.ui.widgets.dialog import dialog
from planner.ui.widgets.table import show as show_table

_NOT_USED = message("reading_dialog.not_used", "(not used)")


@dialog(message("reading_dialog.table_title", "How the file is read"), width="large")
def for_table(kind: str, file: Upload, reading: Reading, confirm: Callable[[Reading], None]) -> None:
    """Ask for the encoding, sheet, row of headings and columns of an orders or drivers file, with a preview."""
    fields: Fields = ORDER_FIELDS if kind == "orders" else DRIVER_FIELDS
    shaped: Callable[[Sheet, Reading], Table] = order_table if kind == "orders" else driver_table
    text.small(
        joined(
            message("reading_dialog.file", "{file}.", file=file.name),
            message("reading_dialog.remembered", "Your choices are remembered for files with the same headings."),
        )
    )
    for_row, for_encoding, for_sheet = st.columns(3)
    try:
        reading = replace(reading, encoding=_encoding(for_encoding, reading, file))
        sheets = (order_sheets if kind == "orders" else driver_sheets)(file.data, reading)
        names = [sheet.name for sheet in sheets]
        usual = _or_else(
            lambda: (orders_table if kind == "orders" else drivers_table)(sheets, reading).sheet.name, names[0]
        )
        name = (
            for_sheet.selectbox(say("reading_dialog.sheet", "Sheet"), names, names.index(usual))
            if len(names) > 1
            else usual
        )
        sheet = sheets[names.index(name)]
        if name != usual:
            reading = replace(reading, heading_row=None, columns={})
        if sheet.hidden:
            label = say("reading_dialog.hidden_rows", "Read the rows that the workbook hides")
            if (read := st.checkbox(label, reading.hidden_rows is not False)) != (reading.hidden_rows is not False):
                reading = replace(reading, hidden_rows=read)
        reading, table = _likeliest(kind, partial(shaped, sheet), reading)
        row = for_row.number_input(
            say("reading_dialog.heading_row", "Row of headings (0 for none)"),
            0,
            max(sheet.rows),
            table.heading_row,
            key=f"row-{name}",
        )
        if row != table.heading_row:
            reading, table = _likeliest(kind, partial(shaped, sheet), replace(reading, heading_row=row, columns={}))
        # A column that is left as it was guessed may still be joined with others, as a name or an address is.
        chosen = {**reading.columns, **_changed_columns(table, fields)}
        reading = replace(reading, sheet=name if len(names) > 1 else None, columns=chosen)
        table = shaped(sheet, reading)
        used = [key for key in fields if key in table.columns]
        first_rows = [
            {"": number} | {fields[key].label: table.cells(cells).get(key, "") for key in used}
            for number, cells in list(table.rows.items())[:5]
        ]
        show_table(first_rows, named_rows=True, row_height=28)
        confirm(reading)
    except InputError as error:
        text.callout(error.message, "error")


@dialog(message("reading_dialog.zones_title", "How the zones are read"), width="medium")
def for_zones(file: Upload, reading: Reading, confirm: Callable[[Reading], None]) -> None:
    """Ask for a zone file's coordinate system, encoding and layer, and the field that names the driver."""
    text.small(file.name)
    left, right = st.columns(2)
    crs = left.text_input(
        say("reading_dialog.crs", "Coordinate system, if the file names none"),
        reading.crs or "",
        placeholder="EPSG:32647",
    )
    reading = replace(reading, crs=crs or None, encoding=_encoding(right, reading, file))
    try:
        try:
            read_layer(file.data, replace(reading, sheet=None))
        except SeveralLayersError as error:
            reading = replace(reading, sheet=st.selectbox(say("reading_dialog.layer", "Layer"), error.layers))
        zones = _or_else(lambda: read_zones(file, reading), None) or read_zones(file, replace(reading, columns={}))
        options = {name: name for name in zones.fields} | {"": _NOT_USED}
        label, usual = (
            say("reading_dialog.driver_field", "The field that names the driver"),
            list(options).index(zones.field),
        )
        field = st.selectbox(label, list(options), usual, format_func=text.option_names(options))
        reading = replace(reading, columns={"driver": field})
        names = read_zones(file, reading).names
        text.small(
            plural(
                "reading_dialog.zones_found",
                "{n:,} zone: {names}.",
                "{n:,} zones: {names}.",
                len(names),
                names=listing(names),
            )
        )
        confirm(reading)
    except InputError as error:
        text.callout(error.message, "error")


def _likeliest(kind: str, shaped: Callable[[Reading], Table], reading: Reading) -> tuple[Reading, Table]:
    """Give a sheet's table with its reading. If the columns are in doubt, the coordinates are left to be chosen."""
    try:
        return reading, shaped(reading)
    except InputError:
        reading = replace(reading, columns={"lat": "", "lon": ""} if kind == "orders" else {})
        return reading, shaped(reading)


def _encoding(column: Any, reading: Reading, file: Upload) -> str | None:
    """Ask for the encoding, showing what each makes of a cell of the file. None leaves it to be guessed."""
    options: dict[Any, str] = {None: message("reading_dialog.guess", "Guess")}
    for name, label in ENCODINGS.items():
        example = "" if is_workbook(file.data) or is_unicode(file.data) else preview(file.data, name)
        options[name] = joined(label, example, between=": ")
    label, usual = say("reading_dialog.encoding", "Encoding"), list(options).index(reading.encoding)
    return column.selectbox(label, list(options), usual, format_func=text.option_names(options))


def _changed_columns(table: Table, fields: Fields) -> dict[str, str]:
    """Ask which heading holds each field, and give the answers that differ. An empty heading leaves the field out."""
    changed, options = {}, ["", *table.headings]
    # Row by row, so that Tab and a phone's single column keep the fields' order.
    boxes = [box for _ in range(0, len(fields), 5) for box in st.columns(5)]
    shown = text.option_names({heading: heading or _NOT_USED for heading in options})
    for box, (name, field) in zip(boxes, fields.items(), strict=False):
        key = f"column-{name}-{hash(tuple(options))}"
        usual = table.columns.get(name, -1) + 1
        heading = box.selectbox(worded(field.label), options, usual, format_func=shown, key=key)
        if heading != options[usual]:
            changed[name] = heading
    return changed


def _or_else(attempt: Callable[[], Any], otherwise: Any) -> Any:
    """Return what `attempt` gives, or `otherwise` if it refuses the file."""
    try:
        return attempt()
    except InputError:
        return otherwise
