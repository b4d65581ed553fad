"""Work done ahead of need: it must cover what planning needs, ask no service, and leave nothing running."""

import os
import subprocess
import sys
import threading
from collections import deque
from dataclasses import replace

import pytest
from numba.core.dispatcher import Dispatcher

from planner import Place, Roads, Settings, StraightLine, compiled, plan_day, plan_json, traffic_profile
from planner.cli.main import COMMANDS, needed
from planner.model.inputs import TravelChoice
from planner.model.progress import quiet
from planner.office import days, loading, plan_jobs, planned_ahead, warm_up
from planner.office.warm_up import ahead_of_planning
from planner.planning import compiling
from tests.desks import arrived, at_own_depot, plan

# In a process of its own, where no other test has compiled anything.
NOTHING_NEW = """
from planner import Driver, load_sample
from tests.office.test_warm_up import *
for kind in compiling.KINDS:
    compiling.run_search(compiling.small_day(kind))
    compiling.run_rest(compiling.small_day(kind))
before = signatures()
for name, settings in ("b", Settings(limit=60, on_time=90, defer=True)), ("c", Settings(method="optimize-balanced")):
    day = load_sample(name).day
    plan_day(replace(day, orders=day.orders[::20]), StraightLine(), replace(settings, seconds=0.1))
day = load_sample("a").day
resting = Driver(day.zones[0].name, break_minutes=30, end_at=day.orders[0].place)
plan_day(replace(day, orders=day.orders[::20], roster=(resting,)), StraightLine(), Settings(seconds=0.1, limit=60))
assert before and signatures() == before, signatures() - before
"""


def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("planner.")]
    found = {each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)}
    return {(each.__name__, str(types)) for each in found for types in each.signatures if each.stats.cache_path}


def test_the_small_days_compile_all_that_real_days_use():
    assert plan_day(compiling.small_day(), StraightLine(), Settings(limit=45, method="adjust")).swaps
    result = subprocess.run([sys.executable, "-c", NOTHING_NEW], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_a_compiler_ends_when_the_app_does(tmp_path):
    command = [sys.executable, "-m", compiling.__name__, "search"]
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert subprocess.run(command, stdin=subprocess.DEVNULL, env=variables).returncode == 1
    assert not list(tmp_path.glob("*/search-*"))


def test_code_that_another_process_is_compiling_is_waited_for(tmp_path, monkeypatch):
    class Cache:
        cache_path, save_overload = str(tmp_path), None
        load_overload = staticmethod(lambda: answers.pop(0))

    answers, cache = [None, None, "code", None], Cache()
    compiled._ignore_failures(cache)
    monkeypatch.setattr(compiled, "being_compiled", [lambda: True])
    assert cache.load_overload() == "code"
    monkeypatch.setattr(compiled, "being_compiled", [lambda: False])
    assert cache.load_overload() is None and not list(tmp_path.iterdir())


def test_only_old_code_of_other_versions_is_removed(tmp_path):
    for name in "a" * 12, "b" * 12, "c" * 12, "not ours":
        (tmp_path / name).mkdir()
        if name != "c" * 12:
            os.utime(tmp_path / name, (0, 0))
    compiling._remove_old_code(tmp_path / ("a" * 12))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a" * 12, "c" * 12, "not ours"]


@pytest.fixture
def timed(monkeypatch):
    """The days and sources whose times are begun. The work runs at once, and not on a thread."""
    asked = []
    monkeypatch.setattr(warm_up, "_start_solver", lambda: None)
    monkeypatch.setattr(warm_up, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(planned_ahead, "make", lambda *_: None)
    monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
    monkeypatch.setattr(warm_up, "fleet_travel", lambda day, source, *_: asked.append((day.depot, type(source))))
    return asked


def test_road_times_begin_once_for_each_state_of_the_day(store, timed):
    desk = arrived(store)
    days.open_sample(desk, "c")
    first, moved = desk.day.depot, Place(13.76, 100.56)
    ahead_of_planning(desk)
    ahead_of_planning(desk)
    loading.take_depot(desk, moved)
    ahead_of_planning(desk)
    assert timed == [(first, Roads), (moved, Roads)]


def test_a_plan_made_ahead_is_the_one_that_asking_gives_and_serves_nothing_else(store, monkeypatch):
    monkeypatch.setattr(planned_ahead, "_kept", deque(maxlen=1))
    desk = at_own_depot(store)
    plan(desk, "optimize")
    asked_for, saved = desk.in_hand, desk.log.state
    planned_ahead.make(desk.day, desk.inputs, quiet)
    assert not desk.refresh() and desk.log.state == saved

    searched = []
    monkeypatch.setattr(plan_jobs, "plan_day", lambda *given, **_: searched.append(1) or plan_day(*given))
    plan(desk, "optimize")
    assert not searched and desk.in_hand.id != asked_for.id
    assert plan_json(desk.in_hand.plan) == plan_json(asked_for.plan)

    plan(desk, "adjust")
    was = desk.inputs
    for change in (
        {"settings": replace(was.settings, limit=300)},
        {"travel": replace(was.travel, traffic=traffic_profile("light"))},
        {"absent": frozenset(desk.day.drivers[:1])},
    ):
        desk.change(**{"settings": was.settings, "travel": was.travel} | change)
        plan(desk, "optimize")
    assert len(searched) == 4


@pytest.mark.parametrize("kind", ["osrm", "longdo"])
def test_no_service_is_asked_ahead(store, timed, kind):
    desk = arrived(store)
    desk.change(travel=replace(TravelChoice(), kind=kind))
    ahead_of_planning(desk)
    assert desk.day and not timed


def test_opening_the_app_waits_for_no_command_and_no_solver():
    assert [needed(each) for each in ([], ["--port", "1"], ["plan", "--help"])] == [[], [], ["plan"]]
    assert needed(["--help"]) == needed(["plna"]) == needed(["--port=1", "plan"]) == list(COMMANDS)
    script = "import sys, planner.cli.main, planner.web.app; sys.exit(bool({'numba', 'fastapi'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
