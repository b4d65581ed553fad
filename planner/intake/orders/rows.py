"""From a table's rows to orders: gathering their items, naming each, and saying how they were read."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from planner.intake.orders import flags, status, totals
from planner.intake.orders.items import Cells, Items, orders_of
from planner.intake.orders.joining import PAYERS_ADDRESS, OrderTable
from planner.intake.orders.parties import squeezed
from planner.intake.orders.row import RowReader
from planner.intake.orders.timing import settle_timing
from planner.intake.synonyms.orders import ORDER_FIELDS
from planner.intake.tables.headings import quoted
from planner.intake.tables.table import is_total
from planner.intake.values.cells import mentions_time
from planner.model.files import OrderFile, OrderRow
from planner.model.messages import in_other_languages, message, plural
from planner.model.order import Order
from planner.model.words import listing

_KEPT = {*ORDER_FIELDS, "period"} - {*totals.FIELDS, "status"}


def order_file(name: str, table: OrderTable) -> OrderFile:
    """Read each order under an id of its own, leaving out totals, with notices on how the table was read."""
    headings = {name: table.heading(name) for name in table.columns}
    reader = RowReader(headings)
    given = {number: table.cells(row) for number, row in table.rows.items()}
    sums = [n for n, cells in given.items() if is_total(table.rows[n]) and not reader.read(n, "total", cells).order]
    depots = _depot_rows(table, given)
    for number in (*sums, *depots):
        given.pop(number, None)
    on_units = list(_take_units_row(given))
    timing = settle_timing(given, headings)
    orders = orders_of(timing.cells)
    figures = totals.Totals(table, orders)
    doubts = status.doubts_by_row(table)
    rows = []
    for order, (order_id, on_id) in zip(orders, _names(orders), strict=True):
        cells, (numbers, on_numbers) = order.cells, figures.of(order)
        row = reader.read(order.number, order_id, {key: text for key, text in cells.items() if key in _KEPT} | numbers)
        on_times = [flags.flag("window", remark) for number in order.rows for remark in timing.remarks.get(number, ())]
        on_status = [remark for number in order.rows for remark in doubts.get(number, ())]
        if remarks := (*on_times, *on_numbers, *row.remarks, *_on_items(order, cells), *on_status, *on_id):
            row = replace(row, remarks=tuple(dict.fromkeys(remarks)))
        row = _unless_split(table, row, cells)
        rows.append(row.as_cancelled() if order.is_cancelled else row)
    notices = (
        *_on_table(table, given, sums, depots),
        *on_units,
        *timing.notices,
        *_on_orders(orders, rows),
        *figures.notices(),
    )
    return OrderFile(name, tuple(rows), (*table.notices, *notices, *table.unused), units=figures.column_units)


def _depot_rows(table: OrderTable, given: Mapping[int, dict[str, str]]) -> list[int]:
    """Find the rows that Route4Me marks as the depot with a 1, and take that mark out of every row's cells."""
    marks = {cells["depot"].lower() for cells in given.values() if "depot" in cells} - {"no", "yes"}
    if not {"alias", "isdepot"} & set(map(squeezed, table.headings)) or marks - {"0", "1", "true", "false"}:
        return []
    marked = [number for number, cells in given.items() if cells.pop("depot", "").lower() in ("1", "true", "yes")]
    return marked if len(marked) < len(given) else []


def _take_units_row(given: dict[int, dict[str, str]]) -> Iterator[str]:
    """Pass the units in the first row on to the others, if that is all it holds, and say so."""
    first = next(iter(given), 0)
    if len(given) > 1 and (units := totals.units_named(given[first])):
        del given[first]
        for cells in given.values():
            cells |= units | cells
        yield message("orders.units_row", "Row {row} was read as the units of its columns.", row=first)


def _names(orders: Sequence[Items]) -> Iterator[tuple[str, list[str]]]:
    """Give each order an id of its own, with remarks on the one that the file gave it."""
    given = [order.rows[order.number].get("id") for order in orders]
    taken = set(given)
    first_row: dict[str, int] = {}
    copies: dict[str, int] = {}
    for order, own in zip(orders, given, strict=True):
        wanted = name = own or f"row {order.number}"
        repeated = bool(own) and first_row.setdefault(wanted, order.number) != order.number
        while (repeated or not own) and name in taken:
            copies[wanted] = copies.get(wanted, 1) + 1
            name = f"{wanted} ({copies[wanted]})"
        taken.add(name)
        remarks: list[str] = []
        if repeated:
            remarks.append(
                message(
                    "orders.id_renamed",
                    'The id "{id}" is also in row {row}, so this order is called "{name}".',
                    id=wanted,
                    row=first_row[wanted],
                    name=name,
                )
            )
        if re.fullmatch(r"\d[.,]\d+E\+\d+", wanted):
            remarks.append(message("orders.id_rounded", 'A spreadsheet has rounded the id to "{id}".', id=wanted))
        yield name, remarks


def _on_items(order: Items, cells: Cells) -> Iterator[str]:
    """Give remarks on an order that has lost items, or that goes to the payer's address."""
    if PAYERS_ADDRESS in cells and cells[PAYERS_ADDRESS] == cells.get("address"):
        yield flags.flag(
            "address", message("orders.payers_address", "It has no delivery address, so the billing address is used.")
        )
    if gone := len(order.rows) - len(order.delivered):
        yield plural(
            "orders.items_cancelled",
            "{n:,} of its items is cancelled, and the rest is delivered.",
            "{n:,} of its items are cancelled, and the rest is delivered.",
            gone,
        )


def _has_stray_cells(table: OrderTable, number: int) -> bool:
    return bool(table.heading_row) and any(table.rows[number][table.width :])


def _unless_split(table: OrderTable, row: OrderRow, cells: Cells) -> OrderRow:
    """Refuse a row with more cells than headings if its coordinates may be the halves of one number."""
    if not (row.order and _has_stray_cells(table, row.number)):
        return row
    if all(re.search(r"\d\D+\d", cells.get(key, "0.0")) for key in ("lat", "lon")):
        return row
    problem = message(
        "orders.too_many_cells", "It has more cells than there are headings. A comma may have split a number or a name."
    )
    return replace(row.refused(problem), remarks=())


def _on_table(table: OrderTable, given: Mapping[int, Cells], sums: list[int], depots: list[int]) -> Iterator[str]:
    """Say which columns were read as what, and which rows and cells were not read."""
    main = set(table.columns.values())
    read = [(column, name) for name, column in table.columns.items()]
    read += [(column, name) for column, name in table.further.items() if column not in main and table.values(column)]
    pairs = [
        message(
            "orders.column_as_field",
            '"{heading}" as {field}',
            heading=table.headings[column],
            field=quoted(ORDER_FIELDS[name].label),
        )
        for column, name in sorted(read)
        if not _names_its_field(table.headings[column], name)
    ]
    if pairs:
        yield message("orders.columns_read", "Columns read: {columns}.", columns=listing(pairs, 30))
    if sums:
        yield message("orders.totals_left_out", "Left out as totals: row {rows}.", rows=listing(list(map(str, sums))))
    if depots:
        yield message(
            "orders.depot_left_out", "Left out as the depot: row {rows}.", rows=listing(list(map(str, depots)))
        )
    if stray := [str(number) for number in given if _has_stray_cells(table, number)]:
        yield message(
            "orders.cells_without_heading", "Cells with no heading were not read: row {rows}.", rows=listing(stray)
        )


def _names_its_field(heading: str, name: str) -> bool:
    """Tell whether a heading is the field's key, or its label in any language, so that its use goes without saying."""
    heading, label = heading.lower(), ORDER_FIELDS[name].label
    return heading in (name, label.lower()) or heading in map(str.lower, in_other_languages(label).values())


def _has_time_in_notes_only(order: Order) -> bool:
    return bool(order.notes and not order.typed_windows and mentions_time(order.notes))


def _on_orders(orders: Sequence[Items], rows: Sequence[OrderRow]) -> Iterator[str]:
    """Say how many orders were made of several rows or have no id, and which are cancelled or have an odd status."""
    if several := [order for order in orders if len(order.rows) > 1]:
        yield plural(
            "orders.items_joined",
            "{rows:,} rows are the items of {n:,} order, and were joined.",
            "{rows:,} rows are the items of {n:,} orders, and were joined.",
            len(several),
            rows=sum(len(order.rows) for order in several),
        )
    if cancelled := [row for row in rows if row.cancelled]:
        yield plural(
            "orders.cancelled_left_out",
            "{n:,} order is cancelled or refunded, and is left out: {orders}.",
            "{n:,} orders are cancelled or refunded, and are left out: {orders}.",
            len(cancelled),
            orders=listing([row.label for row in cancelled]),
            order_ids=[row.id for row in cancelled],
        )
    by_status: dict[str, list[OrderRow]] = {}
    for order, row in zip(orders, rows, strict=True):
        if not row.cancelled and (word := order.delivered[0].get("status")) and status.is_doubtful(word):
            by_status.setdefault(word, []).append(row)
    for word, odd in by_status.items():
        yield plural(
            "orders.odd_status",
            '{n:,} order has the status "{status}", and is planned all the same: {orders}.',
            '{n:,} orders have the status "{status}", and are planned all the same: {orders}.',
            len(odd),
            status=word,
            orders=listing([row.label for row in odd]),
            order_ids=[row.id for row in odd],
        )
    if timed := [row for row in rows if row.order and _has_time_in_notes_only(row.order)]:
        yield plural(
            "orders.time_in_notes",
            "{n:,} order has a time in its notes, which sets no window: {orders}.",
            "{n:,} orders have a time in their notes, which sets no window: {orders}.",
            len(timed),
            orders=listing([row.label for row in timed]),
            order_ids=[row.id for row in timed],
        )
    if unnamed := sum("id" not in order.rows[order.number] for order in orders):
        yield plural(
            "orders.named_by_row",
            "{n:,} order had no id, so the row number is used.",
            "{n:,} orders had no id, so the row number is used.",
            unnamed,
        )
