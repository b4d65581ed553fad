"""The first line, the warnings and the advice give the real reasons."""

import json
from dataclasses import replace

import pytest

from planner import Driver, Settings, plan_day
from planner.export import summary
from planner.export.plan_json import plan_json
from planner.model.plan import Advice, Step, Swap
from tests.days import day_of, on_a_line
from tests.export.mixed_day import BIKE, mixed_plan
from tests.export.older import as_released


@pytest.fixture(scope="module")
def base():
    """D0 is 2 minutes over, until order 3 goes to D1."""
    plan = plan_day(day_of([0, 0, 0, 1]), on_a_line(0, 1, 2, 10, 11), Settings(method="adjust", limit=30))
    return as_released(replace(plan, settings=Settings(limit=30)))


def reordered_to(plan, **figures):
    """Put a reordering of D0's route first, with these results."""
    return replace(plan, steps=(Step((replace(plan.before[0], **figures),)), *plan.steps))


@pytest.mark.parametrize(
    ("figures", "ending"),
    [
        ({"minutes": 31}, "After moving 1 of 4 stops, none does."),
        ({"minutes": 31, "missed": {"3": 5}}, "none does. Some of the moves are for time windows."),
        (
            {"minutes": 29, "missed": {"3": 5}, "over_volume": 1},
            "With better routes, none does. 1 of 4 stops is moved, for time windows and loads.",
        ),
        ({"minutes": 29, "extra_stops": 1}, "1 of 4 stops is moved, for limits on stops."),
    ],
)
def test_moves_are_credited_with_what_reordering_left(base, figures, ending):
    assert summary.headline(reordered_to(base, **figures)).endswith(ending)


def test_moves_for_even_days_are_not_credited_with_overtime(base):
    plan = replace(reordered_to(base, minutes=29), settings=Settings(method="optimize-balanced", limit=30))
    assert summary.headline(plan).endswith("With better routes, none does. 1 of 4 stops is moved, for even days.")


def test_a_trade_within_a_shared_zone_is_told_apart_from_a_move(base):
    plan = replace(base, day=replace(base.day, roster=[Driver("D1", zones=("D0", "D1")), Driver("D0")]))
    assert summary.headline(plan).endswith(
        "none does. 1 stop changes driver within a shared zone, which is not counted as a move."
    )


def test_a_move_by_hand_is_not_explained(base):
    step = Step(base.steps[0].routes, (Swap("3", "D0", "D1"),), by_hand=True)
    plan = reordered_to(replace(base, steps=(step,)), minutes=29, missed={"3": 5})
    assert summary.headline(plan).endswith("After moving 1 of 4 stops, none does.")


def test_deferred_and_impossible_orders_are_never_passed_over():
    plan = as_released(mixed_plan())
    assert summary.headline(plan) == (
        "Not every order fits into the day. After leaving 1 order for another day and moving 1 of 9 stops, "
        "nobody is late. The moves are for skills."
    )
    assert summary.headline(plan.phase_one).endswith("1 of 10 stops is moved, for skills.")
    bike = replace(plan.before[0], over_volume=0.5, extra_stops=2)
    assert summary.warnings(replace(plan, before=(bike, *plan.before[1:]))) == [
        f"Too much volume: {BIKE} by 0.5.",
        f"Too many stops: {BIKE} by 2.",
        "1 order is left for another day: 50. ไม่ทัน",
        "1 order on no route: 40. No driver at work has the skills that it needs: ปีก.",
    ]


@pytest.mark.parametrize(("less_driving", "what"), [(10, "driving"), (0, "working time")])
def test_waiting_that_is_saved_is_not_called_driving(base, less_driving, what):
    first = replace(base.before[0], limit=60)
    plan = replace(base, before=(first, base.before[1]))
    plan = reordered_to(plan, minutes=first.minutes - 10, driving=first.driving - less_driving)
    assert summary.method_note(plan) == f"Reordering alone saved 10 min of {what}."


def test_the_advice_names_the_waiting_and_a_later_start(base):
    plan = replace(base, before=(replace(base.before[0], waiting=20), base.before[1]), steps=())
    [usual] = summary.warnings(replace(plan, advice=Advice(32, 1, False)))
    assert usual.endswith("about 1 more driver, or leaving the orders of lowest priority for another day.")
    plan = replace(plan, advice=Advice(32, 1, False, {"D0": 9 * 3600 + 1200}))
    [told] = summary.warnings(plan)
    assert "Waiting for time windows: D0 for 20 min. What would help: a later start for D0 at 09:20, or " in told
    assert "more driver" not in told and json.loads(plan_json(plan))["advice"]["later_starts"] == {"D0": "09:20"}
