"""A plan says how sure it is, in its first line, its warnings, its replay and its files."""

import json
from dataclasses import replace

import pytest

from planner import Settings, plan_day
from planner.export import columns, summary, tables
from planner.export.csv_file import csv_bytes
from planner.export.hand_out import hand_outs
from planner.export.maps import story
from planner.export.plan_json import plan_json
from planner.export.summary.chances import days_in, percent
from planner.model.plan import Advice, Step, Swap
from planner.model.variation import Variation
from tests.days import day_of, on_a_line
from tests.export.older import as_released


@pytest.fixture(scope="module")
def base():
    """D0's day takes 32 minutes and D1's 26, until order 3 goes to D1. They then take 12 and 30."""
    return plan_day(day_of([0, 0, 0, 1]), on_a_line(0, 1, 2, 10, 11), Settings(method="adjust", limit=30))


def with_chances(plan, limit, on_time, before, after, *, learned=False, knows=False):
    """Give D0 and D1 these chances of running late. Drivers' days are independent, so the fleet's is their product."""

    def routes(old, chances):
        return tuple(
            replace(
                route,
                limit=limit,
                late_chance=chance,
                late_by_day=(chance,),
                expected_overtime=10 * chance,
                likely=(route.minutes - 3, route.minutes + 4),
                sure_minutes=limit + (1 if chance > 1 - on_time / 100 else -1) if on_time else route.minutes,
            )
            for route, chance in zip(sorted(old, key=lambda route: route.driver), chances, strict=True)
        )

    step = Step(routes(plan.routes, after), (Swap("3", "D0", "D1", knows),))
    return replace(
        plan,
        settings=Settings(limit=limit, on_time=on_time),
        before=routes(plan.before, before),
        steps=(step,),
        variation=Variation(day=0, learned=learned),
    )


def test_a_full_day_is_not_called_on_time_without_more(base):
    assert summary.headline(with_chances(base, 30, None, (0.7, 0), (0, 0.5))) == (
        "1 driver would run late, by 2 min. After moving 1 of 4 stops, none does on an average day. As days vary, "
        "D1 is on time about 5 days in 10, and the whole fleet about 5 days in 10 (assumed variation)."
    )
    untouched = replace(with_chances(base, 32, None, (0.5, 0), (0, 0)), steps=())
    assert summary.headline(untouched).startswith("No driver would run late on an average day.")
    assert "No stop has to be moved" not in summary.headline(untouched)


def test_each_drivers_certainty_is_told_apart_from_the_fleets(base):
    plan = with_chances(base, 33, 90, (0.4, 0), (0.09, 0.095), learned=True)
    assert summary.headline(plan) == (
        "1 driver would run late too often. After moving 1 of 4 stops, none does. Each driver is on time at least "
        "9 days in 10, and the whole fleet about 8 days in 10 (variation from the delivery log)."
    )
    assert summary.warnings(plan) == []
    assert "Stops are moved to leave 1 driver room for a slow day." in summary.method_note(plan)


def test_a_certainty_that_is_not_met_is_said_with_the_overtime_and_a_remedy(base):
    plan = replace(with_chances(base, 33, 90, (0.4, 0), (0, 0.3)), advice=Advice(35, 0, False))
    assert summary.headline(plan).endswith(
        "The aim of 9 days in 10 on time is missed for 1 driver: expect 3 min of overtime a day (assumed variation)."
    )
    [warning] = summary.warnings(plan)
    assert "too high a chance of running late: D1 (30%)" in warning and "a limit of 35 minutes" in warning
    assert json.loads(plan_json(plan))["chances"]["not_sure_enough"] == ["D1"]


def test_the_replay_explains_a_move_from_a_driver_who_is_under_the_limit(base):
    [why] = story.explanations(with_chances(base, 33, 90, (0.4, 0), (0, 0), knows=True))
    assert why.startswith("D0 was under the limit, but had too little room") and "40%" in why
    assert why.endswith("D1 knows that ground from past days.")
    assert story.explanations(with_chances(base, 30, 90, (0.7, 0), (0, 0))) == [""]


def test_the_files_hold_each_routes_chance_and_range(base):
    plan = with_chances(base, 33, 90, (0.4, 0), (0, 0.08))
    document = json.loads(plan_json(plan))
    route = document["routes"][1]
    assert (route["late_chance"], route["likely_minutes"], route["expected_overtime"]) == (0.08, [27, 34], 0.8)
    assert (document["on_time"], document["variation"]["learned"]) == (90, False)
    row = tables.day_rows(plan)[1]
    assert (row[columns.LATE_CHANCE], row[columns.LIKELY_BACK]) == (8, "09:27–09:34")
    released, now = (csv_bytes(tables.driver_rows(p.phase_one, p)).splitlines()[0] for p in (as_released(plan), plan))
    assert now.startswith(released + b",")


def test_a_plan_from_before_chances_claims_none(base):
    plan = as_released(base)
    assert summary.headline(plan) == "1 driver would run late, by 2 min. After moving 1 of 4 stops, none does."
    files = {name: each.make() for name, each in hand_outs(plan, "Monday").items()}
    document = json.loads(files["plan.json"])
    assert (document["chances"], document["variation"], document["routes"][0]["late_chance"]) == (None, None, None)
    assert columns.LATE_CHANCE not in tables.day_rows(plan)[0]


def test_chances_are_written_in_round_days_and_never_as_certain():
    assert [days_in(level) for level in (10, 90, 95, 87)] == [
        "1 day in 10",
        "9 days in 10",
        "19 days in 20",
        "87 days in 100",
    ]
    assert [percent(chance) for chance in (0, 0.083, 1)] == ["under 1%", "8%", "over 99%"]


@pytest.mark.parametrize(("on_time", "worst", "both"), [(90, 0.02, "19 days in 20"), (98, 0.015, "98 days in 100")])
def test_the_fleet_is_never_called_surer_than_its_drivers(base, on_time, worst, both):
    said = summary.how_sure(with_chances(base, 40, on_time, (0.5, 0), (worst, 0)))
    assert f"at least {both}, and the whole fleet about {both} " in said
