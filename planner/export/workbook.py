"""One workbook: a summary, a sheet for each driver, and the orders on no route."""

import io
import re
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from planner.export import summary, tables
from planner.export.driver_day import facts, lines_of
from planner.model.plan import Plan


def workbook(plan: Plan, title: str) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        lead = [title, summary.headline(plan), summary.source_note(plan), *summary.warnings(plan)]
        _sheet(book, "Summary", lead, tables.day_rows(plan))
        if plan.unplanned:
            _sheet(book, "On no route", [title], [{"id": o.id, "reason": o.reason} for o in plan.unplanned])
        for route in plan.working:
            rows = [
                {"stop": line.number, "arrival": line.arrival, "window": line.window}
                | {name: getattr(line.order, name) for name in ("id", "name", "address", "phone", "notes")}
                | {"load": line.order.load or None, "look out": "; ".join(filter(None, [*line.flags, line.then]))}
                | {"lat": line.order.place.lat, "lon": line.order.place.lon}
                for line in lines_of(plan, route)
            ]
            _sheet(book, route.driver, [route.driver, facts(route)], rows)
    return out.getvalue()


def _sheet(book: Any, wanted: str, lead: Sequence[str], rows: Sequence[dict[str, Any]]) -> None:
    # Excel allows 31 letters, not these signs, and no two names that differ only in case.
    name = stem = re.sub(r"[\x00-\x1f\[\]:*?/\\']", "_", wanted)[:26]
    taken = {"history", *(sheet.name.lower() for sheet in book.worksheets())}
    for number in range(2, len(taken) + 2):
        name = f"{stem} {number}" if name.lower() in taken else name
    sheet, bold = book.add_worksheet(name), book.add_format({"bold": True})
    for row, text in enumerate(lead):
        sheet.write_string(row, 0, text, None if row else bold)
    top = len(lead) + 1
    for column, heading in enumerate(rows[0] if rows else ()):
        sheet.write_string(top, column, heading, bold)
        cells = [row[heading] for row in rows]
        sheet.set_column(column, column, min(max(len(str(cell or "")) for cell in (heading, *cells)) + 2, 45))
        for row, cell in enumerate(cells, top + 1):
            # By type, so that text is never taken for a formula or a link.
            if cell not in (None, ""):
                (sheet.write_string if isinstance(cell, str) else sheet.write_number)(row, column, cell)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
