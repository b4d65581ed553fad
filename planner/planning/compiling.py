"""Compiles the solver ahead of need, by planning small made-up days: python -m planner.planning.compiling PART

There are two parts, so that two cores can share the work. Each does every kind of day, the commonest first.
"""

import os
import re
import shutil
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import llvmlite.binding
import numba
import shapely

from planner.compiled import code_folder
from planner.model.day import Day
from planner.model.driver import Driver
from planner.model.order import Order
from planner.model.place import Place
from planner.model.progress import quiet
from planner.model.settings import Settings
from planner.model.zone import Zone
from planner.planning.methods import plan_day
from planner.planning.repair import repair_plan
from planner.planning.timed_day import TimedDay
from planner.solve.search.optimise import optimise
from planner.travel.roads.compiling import compile_router
from planner.travel.straight_line import StraightLine

PARTS = "search", "rest"
# The solver is compiled apart for each of these kinds of day. Loads go with windows, and homes with breaks.
KINDS = "plain", "windows", "breaks"
OLD_SECONDS = 30 * 24 * 3600
# Too short for the first driver, so that stops are moved.
_SETTINGS = Settings(limit=45, seconds=0, on_time=90)


def small_day(kind: str = "plain") -> Day:
    """Make a day of two zones, one of which has too many orders."""
    zones = Zone("A", shapely.box(0, 0, 0.01, 0.01)), Zone("B", shapely.box(0.01, 0, 0.02, 0.01))
    orders = [Order(str(k), Place(0.002 + 0.003 * (k % 3), 0.0011 * k)) for k in range(1, 11)]
    if kind == "windows":
        orders[0] = replace(orders[0], window_to="12:00")
    first = Driver("A", break_minutes=10, break_after=20) if kind == "breaks" else Driver("A")
    return Day(Place(0.005, 0.01), zones, tuple(orders), roster=(first, Driver("B")))


def run_search(day: Day) -> None:
    """Run the optimiser's search, which is the slowest function to compile, and as little else as can be."""
    timed = TimedDay(day, StraightLine(), _SETTINGS, quiet)
    optimise(timed.promised, timed.before, [], timed.cap, _SETTINGS, quiet, None)


def run_rest(day: Day) -> None:
    """Run the other compiled functions: the router's, the published method's, and those for chances and repairs."""
    compile_router()
    settings = replace(_SETTINGS, method="adjust")
    plan = plan_day(day, StraightLine(), settings)
    plan_day(day, StraightLine(), replace(settings, limit=20, defer=True))
    repair_plan(plan, replace(day, orders=(*day.orders, Order("late", Place(0.005, 0.015)))), StraightLine())


def marker(part: str) -> Path | None:
    """Name the file which says that a part has been compiled for this machine, or None if nothing can be kept."""
    folder, built_for = code_folder(), (sys.implementation.cache_tag, numba.__version__)
    return folder and folder / "-".join([part, *built_for, llvmlite.binding.get_host_cpu_name()])


def _remove_old_code(in_use: Path) -> None:
    """Delete what other versions compiled, unless that was lately, since they may still be installed."""
    with suppress(OSError):
        for folder in in_use.parent.iterdir():
            is_ours = folder.is_dir() and re.fullmatch("[0-9a-f]{12}", folder.name)
            if is_ours and folder != in_use and folder.stat().st_mtime < time.time() - OLD_SECONDS:
                shutil.rmtree(folder)


def _end_with_parent() -> None:
    """End this process when the one that started it closes the pipe between them, even by being killed."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(part: str) -> None:
    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    for kind in KINDS:
        (run_search if part == "search" else run_rest)(small_day(kind))
    if done := marker(part):
        done.touch()
        _remove_old_code(done.parent)


if __name__ == "__main__":
    main(sys.argv[1])
