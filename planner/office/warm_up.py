"""Work that is done before anybody waits for it: compiling, the samples' maps, and a day's times and first plan."""

import logging
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from weakref import WeakKeyDictionary

from planner.compiled import being_compiled
from planner.export.maps import basemap
from planner.intake.samples import SAMPLES, load_sample
from planner.model.day import Day
from planner.model.errors import ZoneplanError
from planner.model.inputs import Inputs
from planner.model.messages import message
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.office import planned_ahead
from planner.office.desk import Desk
from planner.office.sources import uncorrected
from planner.planning import compiling
from planner.planning.fleet import fleet_travel
from planner.planning.large import is_large
from planner.travel.roads.engine import Roads

_PACKAGE_ROOT = Path(__file__).parents[2]
# The browser needs the cores first, to draw the page that it has just been sent.
PAUSE_SECONDS = 2.0
# One day is worked on at a time, so that many browsers cannot take every core.
_timing = threading.Lock()
_latest: WeakKeyDictionary[Desk, tuple[object, ...]] = WeakKeyDictionary()


class _OvertakenError(Exception):
    """The day has changed since the work on it was begun, or somebody has started a job."""


def start_compiling() -> list["subprocess.Popen[bytes]"]:
    """Start a process for each part of the solver that is not compiled yet. Here, it would hold up the pages."""
    started = []
    for part in compiling.PARTS:
        if (done := compiling.marker(part)) and not done.exists():
            command = [sys.executable, "-m", compiling.__name__, part]
            started.append(subprocess.Popen(command, cwd=_PACKAGE_ROOT, stdin=subprocess.PIPE))
    being_compiled.append(lambda: any(each.poll() is None for each in started))
    return started


def prepare(progress: Progress) -> bool:
    """Do all that a fresh install needs before its first plan. Say whether the compiled code could be kept."""
    compilers = start_compiling()
    for k, name in enumerate(SAMPLES):
        progress(message("warm_up.samples", "Reading the samples' roads"), k / len(SAMPLES))
        sample = load_sample(name)
        day = sample.day
        basemap.covers(sample.roads, day.box)
        fleet_travel(day, Roads(sample.roads), Settings(vehicle=sample.vehicle), quiet)
    for k, compiler in enumerate(compilers):
        progress(message("warm_up.compiling", "Compiling the planner"), k / len(compilers))
        compiler.wait()
    return all((done := compiling.marker(part)) and done.exists() for part in compiling.PARTS)


def ahead_of_planning(desk: Desk) -> None:
    """Start what the day's plan will need, unless that has been started. No outside service is asked."""
    _start_solver()
    inputs, day = desk.inputs, desk.day
    wanted = day, inputs.settings, inputs.travel
    if _latest.get(desk) == wanted:
        return
    _latest[desk] = wanted

    def check(*_: object) -> None:
        if _latest.get(desk) is not wanted or desk.job:
            raise _OvertakenError

    if day and not (desk.view_only or desk.job) and not is_large(day):
        _in_background(lambda: _begin(day, inputs, check, has_plan=bool(desk.log.state.plan)))


@cache
def _start_solver() -> None:
    """Compile the solver if need be, and load it. This is done once."""

    def run() -> None:
        if not start_compiling():
            compiling.run_search(compiling.small_day())
            compiling.run_rest(compiling.small_day())

    _in_background(run)


def _begin(day: Day, inputs: Inputs, progress: Progress, *, has_plan: bool) -> None:
    """Work out the day's road times, and its first plan. Both are then kept for whoever asks next."""
    if isinstance(source := uncorrected(inputs.travel), Roads):
        with _timing:
            progress("", 0)
            fleet_travel(day, source, inputs.settings, progress)
            if not has_plan:
                planned_ahead.make(day, inputs, progress)


def _in_background(work: Callable[[], None]) -> None:
    def run() -> None:
        time.sleep(PAUSE_SECONDS)
        try:
            work()
        except (ZoneplanError, _OvertakenError):
            pass  # Planning will meet the same trouble, and tell the user.
        except Exception:
            logging.getLogger(__name__).exception("Warming up failed")

    threading.Thread(target=run, daemon=True).start()
