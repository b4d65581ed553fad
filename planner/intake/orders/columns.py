"""The columns of a table of orders: headings first, checked against and completed by what the cells hold."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from planner.intake.orders import status, timing
from planner.intake.orders.joining import OrderTable
from planner.intake.orders.matching import matched
from planner.intake.orders.parties import holds_pairs, squeezed
from planner.intake.orders.totals import PRICES, per_item, unit_field
from planner.intake.synonyms.orders import ORDER_FIELDS
from planner.intake.tables.headings import EXACT, PART, WEAK, claim, quoted, unlabelled
from planner.intake.tables.sheet import Sheet
from planner.intake.tables.table import DEGREES, not_used
from planner.intake.values import amounts, cells, positions, terms
from planner.intake.values.plus_codes import code_in
from planner.intake.values.weekdays import weekdays
from planner.model.files import Reading
from planner.model.messages import message

_FITS: dict[str, Callable[[str], bool]] = {
    # "Invoice" may ask whether one is wanted.
    "id": lambda text: len(text) == 1 or not cells.reads(cells.yes_or_no, text),
    "position": lambda text: cells.reads(positions.pair, text) or code_in(text) is not None,
    "service": partial(cells.reads, cells.minutes),
    "load": partial(cells.reads, amounts.load),
    "cash": lambda text: cells.reads(amounts.money, text) or status.is_a_mark(text),
    **{name: partial(timing.fits, name) for name in ("date", "window", "window_from", "window_to")},
}
# Other programs use these headings for other things, so even the field's own name is checked against the cells.
_LOOSE: dict[str, Callable[[str], object]] = {"kind": terms.kind, "volume": amounts.volume, "priority": terms.priority}


def order_table(sheet: Sheet, reading: Reading) -> OrderTable:
    """Match a sheet's columns to an order's fields.

    A match by heading is dropped if the cells do not fit it, and coordinates with no known heading are found by their
    cells.
    """
    table = matched(sheet, reading)
    columns, notices = dict(table.columns), list(table.notices)
    for name, column in table.columns.items():
        heading, values = table.headings[column], table.values(column)
        if name in reading.columns or (heading.lower() == name and name not in (*_LOOSE, "date")) or not values:
            continue
        fit = claim(unlabelled(heading), ORDER_FIELDS[name])
        if name == "id" and fit and fit[0] >= PART and len(set(values)) < 0.8 * len(values):
            if "item" not in table.extras or squeezed(heading).startswith(("customer", "รหัสลูกค้า")):
                del columns[name]
        elif name == "status" and squeezed(heading) in ("state", "estado"):
            # It is as often a part of the country.
            if not any(status.is_cancelled({name: value}) for value in values):
                del columns[name]
        elif example := _misfit(name, values, heading):
            del columns[name]
            notices.append(not_used(heading, ORDER_FIELDS[name].label, example))
            notices += _on_weekdays(heading, values) if name == "date" and fit and fit[0] == EXACT else []
    if not has_positions(columns) and (guessed := _by_content(table, columns, reading)):
        if columns.get("name") in guessed.values():
            del columns["name"]
            table = table.without("name")
        columns |= guessed
        notices += [
            message(
                "orders.column_guessed",
                'Going by its cells, "{heading}" was read as {field}.',
                heading=table.headings[guessed[name]],
                field=quoted(ORDER_FIELDS[name].label),
            )
            for name in guessed
        ]
    more_windows = {name: more for name, more in table.more_windows.items() if name in columns}
    table = replace(table, columns=columns, notices=tuple(notices), more_windows=more_windows)
    return replace(table, further={**table.further, **dict(_further(table))})


def _on_weekdays(heading: str, values: list[str]) -> list[str]:
    """Warn if a column for the dates due names several weekdays instead."""
    warning = message(
        "warning.weekdays_due",
        'The column "{heading}" names several days of the week, but all the orders are planned for one day. '
        "Give dates there, or only that day's orders.",
        heading=heading,
    )
    return [warning] if len({tuple(days) for days in map(weekdays, values) if days}) > 1 else []


def _misfit(name: str, values: list[str], heading: str) -> str:
    """Give a cell which shows that a column does not hold this field, or "" if it may.

    One cell that fits is enough, but under a weak heading such as "Type" most of the different cells must.
    """
    if name in _LOOSE:
        fit = claim(unlabelled(heading), ORDER_FIELDS[name])
        weak = bool(fit and fit[0] == WEAK)
        different = list(dict.fromkeys(value for value in values if not cells.is_blank(value)))
        # Under "Type", P and D may as well be parcel and document. "Order type" is OptimoRoute's heading for them.
        no_letters = weak and squeezed(heading) != "ordertype"
        odd = [value for value in different if not cells.reads(_LOOSE[name], value) or (no_letters and len(value) == 1)]
        return odd[0] if odd and len(odd) >= len(different) / (2 if weak else 1) else ""
    return values[0] if name in _FITS and not any(map(_FITS[name], values)) else ""


def _further(table: OrderTable) -> Iterator[tuple[int, str]]:
    """Give each column that goes into a field in some row, with that field."""
    for row in table.rows.values() if table.is_joined else ():
        yield from ((column, name) for name, _, columns in table.sources(row) for column in columns)
    yield from ((column, "notes") for column in table.more_notes)
    yield from ((column, name) for name, columns in table.more_windows.items() for column in columns)
    for_cash = "cash" if "cash" in table.columns or "payment" in table.extras else ""
    served = {
        **dict.fromkeys(("payment", "paid", "balance"), for_cash),
        next((key for key in PRICES if key in table.extras), ""): for_cash,
        "quantity": "load" if per_item(table) else "",
        **dict.fromkeys(("cancelled", "stage"), "status"),
        "pickup": "" if "kind" in table.columns else "kind",
        "unit": unit_field(table),
        **{f"{name}_unit": name for name in ("load", "volume", "service") if name in table.columns},
    }
    served["paid"] = served["paid"] or "status"
    yield from ((column, served[key]) for key, column in table.extras.items() if served.get(key))


def has_positions(columns: dict[str, int]) -> bool:
    """Tell whether the columns give a position, in one cell or in two."""
    return "position" in columns or {"lat", "lon"} <= set(columns)


def _by_content(table: OrderTable, columns: dict[str, int], reading: Reading) -> dict[str, int]:
    """Guess the columns of the coordinates from their cells, and that of the id if there are no headings."""
    taken = {column for name, column in columns.items() if name not in ("address", "name")}
    taken |= {*table.passed_over, *table.roles} - {columns.get("address"), columns.get("name")}
    free = {column: table.values(column) for column in range(len(table.headings)) if column not in taken}

    pairs = [column for column, values in free.items() if holds_pairs(values)]
    singles = [k for k, values in free.items() if sum(map(bool, map(DEGREES.fullmatch, values))) > 0.6 * len(values)]
    missing = [name for name in ("lat", "lon") if name not in columns]
    if len(singles) == len(missing):
        found = dict(zip(missing, singles, strict=True))
    else:
        found = {"position": pairs[0]} if len(pairs) == 1 else {}
    if found and not table.heading_row and 0 not in found.values() and len(set(free.get(0, []))) > 1:
        found["id"] = 0
    return {name: column for name, column in found.items() if name not in reading.columns}
