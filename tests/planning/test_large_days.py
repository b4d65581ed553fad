from dataclasses import replace

import pytest

from planner import Driver, InputError, Settings, plan_choices, plan_day
from planner.planning import districts, fleet, methods, overrides
from planner.planning.overrides import Workbench
from planner.travel.remembered import Remembered
from tests.solve.test_optimiser import town


@pytest.fixture
def large(monkeypatch):
    """The town, with the sizes shrunk until it counts as large."""
    monkeypatch.setattr(districts, "DISTRICT_STOPS", 65)
    for module in methods, overrides:
        monkeypatch.setattr(module, "LARGE_DAY", 100)
    day, minutes = town()
    return day, Remembered(day, minutes), minutes


@pytest.mark.parametrize("method", ["zones", "adjust", "adjust-balanced", "optimize", "optimize-balanced"])
def test_districts_make_one_plan_with_exact_times(large, method):
    day, source, minutes = large
    orders = (replace(day.orders[0], driver="D5"), *day.orders[1:])
    day = replace(day, orders=orders, roster=[Driver("D3", absent=True), Driver("Spare")])
    plan = plan_day(day, source, Settings(method=method, limit=170))
    assert "districts" in plan.notices[-1] and plan.driver_of["1"] == "D5" and not plan.routes[3].stops
    assert [r.minutes for r in plan.routes] == pytest.approx([minutes.day_length(r.stops) for r in plan.routes])
    holder = dict(plan.phase_one.driver_of)
    for swap in plan.swaps:
        assert holder[swap.stop] == swap.giver
        holder[swap.stop] = swap.receiver
    assert holder == plan.driver_of


def test_a_crowded_district_gets_help_from_across_its_border(large, monkeypatch):
    day, source, minutes = large
    plan = plan_day(day, source, Settings(limit=175))
    assert not plan.figures().late
    moved = Workbench(plan, source).move(plan, ["1", "2"], "D5")
    assert moved.routes[5].minutes == pytest.approx(minutes.day_length(moved.routes[5].stops))
    monkeypatch.setattr(districts, "PASSES", 0)
    assert plan_day(day, source, Settings(limit=175)).figures().late


def test_past_a_limit_the_refusal_is_clear(large, monkeypatch):
    monkeypatch.setattr(districts, "MOST_STOPS", 110)
    monkeypatch.setattr(fleet, "MOST_AT_ONCE", 110)
    for work in plan_day, plan_choices:
        with pytest.raises(InputError, match="up to 110 orders"):
            work(*large[:2])
