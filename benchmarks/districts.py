"""What districts cost, on days small enough to plan with one matrix too: python -m benchmarks.districts"""

import os
import tempfile
from pathlib import Path
from unittest.mock import patch

from benchmarks import machine
from benchmarks.large_days import DEPOT, write_day
from planner import Day, Roads, Settings, plan_day, read_day
from planner.intake.samples import SAMPLE_ROADS
from planner.planning import large

STOPS = 3000
# How far the orders lean to one side, the limit, and the method.
CASES = (
    (0, 480, "optimize"),
    (0, 440, "optimize"),
    (0.25, 480, "optimize"),
    (0.25, 450, "optimize"),
    (0.25, 480, "optimize-balanced"),
)


def outcome(day: Day, settings: Settings) -> str:
    figures = plan_day(day, Roads(SAMPLE_ROADS), settings).figures()
    return f"{figures.overtime:.0f} / {figures.moved} / {figures.longest:.0f}"


def main(folder: Path) -> None:
    print(f"{machine.describe()}. Overtime / stops moved / longest day.")
    machine.header(["Lean", "Limit", "Method", "In districts", "One matrix"])
    for lean, limit, method in CASES:
        write_day(folder, STOPS, lean)
        day, settings = (
            read_day(folder / "orders.csv", folder / "zones.geojson", DEPOT),
            Settings(limit=limit, method=method),
        )
        with patch.object(large, "LARGE_DAY", STOPS):
            whole = outcome(day, settings)
        machine.row(lean, limit, method, outcome(day, settings), whole)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["ZONEPLAN_HOME"] = scratch
        main(Path(scratch))
