"""A table of orders."""

from dataclasses import dataclass

from planner.intake.table import read_table
from planner.intake.upload import File, opened
from planner.model.day import Order, Place, Unplanned
from planner.model.errors import InputError, about_file

DETAILS = ("name", "address", "phone", "notes")


@dataclass(frozen=True)
class OrderFile:
    """The rows that were read, and those that were not."""

    name: str
    orders: tuple[Order, ...]
    unplanned: tuple[Unplanned, ...]


def read_orders(file: File) -> OrderFile:
    file = opened(file)
    orders, unplanned = [], []
    first_row: dict[str, int] = {}
    with about_file(file.name):
        table = read_table(file)
        table.require("id", "lat", "lon")
        for number, row in table.rows.items():
            name = row.get("id") or f"row {number}"
            if first_row.setdefault(name, number) != number:
                raise InputError(f'Rows {first_row[name]} and {number} both have the id "{name}".')
            try:
                place = Place(_degrees(row, "lat"), _degrees(row, "lon"))
                orders.append(Order(name, place, *(row.get(detail, "") for detail in DETAILS)))
            except InputError as error:
                unplanned.append(Unplanned(name, f"{file.name}, row {number}: {error}"))
        if not orders:
            raise InputError("It has no order with a usable position. " + "".join(u.reason for u in unplanned[:1]))
    return OrderFile(file.name, tuple(orders), tuple(unplanned))


def _degrees(row: dict[str, str], column: str) -> float:
    try:
        return float(row.get(column, ""))
    except ValueError:
        raise InputError(f'The column {column} must hold a number, not "{row.get(column, "")}".') from None
