"""The flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from planner.intake.reading import Reading
from planner.model.errors import InputError

Orders = Annotated[Path | None, typer.Option(help="The orders file.")]
Zones = Annotated[Path | None, typer.Option(help="The zones file. Not needed if the orders have a zone column.")]
Drivers = Annotated[Path | None, typer.Option(help="The drivers file.")]
SheetName = Annotated[str | None, typer.Option("--sheet", help="The sheet that holds the orders.")]
HeadingRow = Annotated[int | None, typer.Option(min=0, help="The orders' row of headings; 0 for none.")]
Encoding = Annotated[str | None, typer.Option(help="The orders' encoding, such as cp874.")]
Columns = Annotated[
    list[str] | None, typer.Option("--column", metavar="FIELD=HEADING", help="An orders column. May be repeated.")
]
ZoneField = Annotated[str | None, typer.Option(help="The zones' field that names the driver.")]
ZoneLayer = Annotated[str | None, typer.Option(help="The layer that holds the zones.")]
ZoneEncoding = Annotated[str | None, typer.Option(help="The zones' encoding.")]
Crs = Annotated[str | None, typer.Option(help="The zones' coordinate system, such as EPSG:32647.")]


def orders_reading(sheet: str | None, row: int | None, encoding: str | None, columns: list[str] | None) -> Reading:
    if odd := [column for column in columns or [] if "=" not in column]:
        raise InputError(f'Write --column as FIELD=HEADING, such as lat=Y, not "{odd[0]}".')
    chosen = dict(column.split("=", 1) for column in columns or [])
    return Reading(sheet=sheet, heading_row=row, encoding=encoding, columns=chosen)


def zones_reading(field: str | None, layer: str | None, encoding: str | None, crs: str | None) -> Reading:
    return Reading(sheet=layer, encoding=encoding, crs=crs, columns={} if field is None else {"driver": field})
