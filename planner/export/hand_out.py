"""Every file that a plan can be handed out as."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from planner.export import geo_files, tables
from planner.export.csv_file import csv_bytes
from planner.export.plan_json import plan_json
from planner.export.report import report
from planner.export.sheets import Sheets
from planner.export.workbook import workbook
from planner.intake.archive import zipped
from planner.model.plan import Plan


class HandOut(NamedTuple):
    label: str
    about: str
    make: Callable[[], bytes]


def hand_outs(plan: Plan, title: str, roads: Path | None = None) -> dict[str, HandOut]:
    """By file name. `roads` gives the maps their streets."""
    return {
        "driver-sheets.html": HandOut(
            "Driver sheets", "Open it and print. Each driver starts a page.", lambda: Sheets(plan, title, roads).of()
        ),
        "sheets-for-phones.zip": HandOut(
            "Sheets for phones", "One file for each driver, with navigation links.", lambda: _each(plan, title, roads)
        ),
        "plan.xlsx": HandOut("Workbook", "A summary, and a sheet for each driver.", lambda: workbook(plan, title)),
        "report.html": HandOut(
            "Report", "The comparison and the replay. It opens offline.", lambda: report(plan, title, roads)
        ),
        "stops.csv": HandOut("CSV", "Every order, in driving order.", lambda: csv_bytes(tables.stop_rows(plan))),
        "routes.geojson": HandOut("GeoJSON", "For map programs.", lambda: geo_files.plan_geojson(plan)),
        "routes.gpx": HandOut("GPX", "For navigation devices.", lambda: geo_files.plan_gpx(plan, title)),
        "plan.json": HandOut("JSON", "For scripts.", lambda: plan_json(plan).encode()),
    }


def _each(plan: Plan, title: str, roads: Path | None) -> bytes:
    sheets, files = Sheets(plan, title, roads), {}
    for number, route in enumerate(plan.routes, 1):
        if route.stops:
            name = re.sub("[^\\w\u0e31-\u0e4e-]+", "_", route.driver)[:40]
            files[f"{number:02d} {name}.html"] = sheets.of([route])
    if plan.unplanned:
        files["on no route.csv"] = csv_bytes([vars(order) for order in plan.unplanned])
    return zipped(files)
