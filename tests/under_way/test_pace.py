"""Scans that cannot be true hardly move the forecast, while a day that is truly slow or quick shows."""

import datetime
from dataclasses import replace

import pytest

from planner import Delivery, Driver
from planner.planning.under_way import UnderWay
from tests.under_way.roads import MIDNIGHT, ROAD, at, clocks, line, planned, route_of

# Each stop takes 6 minutes, with the drive to it. D1 has the longest day, and leaves only after the others' scans.
STOP, START = 6, at("09:00") / 60
DAY = line(range(1, 31), range(1, 65), range(1, 31), range(1, 31), D1={"start": "13:00"})


@pytest.fixture(scope="module")
def under_way():
    return UnderWay(planned(DAY, service=5), ROAD)


def outlook(under_way, **minutes):
    """Time the day at the last scan. Each driver has scanned their first stops so many minutes after 09:00."""
    scans = [
        Delivery(f"{'abcd'[int(driver[1])]}{k}", driver, MIDNIGHT + datetime.timedelta(minutes=START + minute))
        for driver, times in minutes.items()
        for k, minute in enumerate(times, 1)
    ]
    return under_way.outlook(scans, 60 * (START + max(map(max, minutes.values()))) + 1)


def steady(stops, pace=1.0, batch=1):
    """The minutes of a driver's scans, which are made a few seconds apart after every `batch` stops."""
    return [STOP * pace * (k // batch + 1) * batch + k % batch / 20 for k in range(stops)]


def paces(plan):
    return [route.pace for route in plan.routes]


def test_three_taps_within_seconds_leave_the_other_drivers_as_they_were(under_way):
    plan, before = outlook(under_way, D0=[6, 6.05, 6.1]), under_way.outlook([], at("09:06") + 7)
    assert 0.05 < route_of(before, "D1").late_chance < 0.95
    assert plan.routes[1:] == before.routes[1:]
    # The driver's own day is shorter by the two stops that are said to be done, and no more.
    assert clocks([before.routes[0].end, plan.routes[0].end]) == ["12:30", "12:18"]


@pytest.mark.parametrize(
    "minutes",
    [
        pytest.param([-20, -19.9, -19.8], id="a burst before the start"),
        pytest.param([6, 7, 8, 9], id="a burst, a minute apart"),
        pytest.param([*steady(10), 60.1, 60.2], id="a burst after an hour on time"),
        pytest.param([6, 6.1, 6.2, 24, 30], id="a burst, and the stops served afterwards"),
        pytest.param(steady(12, batch=2), id="twos, after they were served"),
        pytest.param(steady(20, batch=5), id="fives, after they were served"),
        pytest.param(steady(30, batch=30), id="the whole route at its end"),
        pytest.param([1 + k / 20 for k in range(30)], id="the whole route at its start"),
        pytest.param([*steady(10), *(60 + k / 20 for k in range(1, 21))], id="the rest of the route at once"),
        pytest.param([6, 12, 18, 100], id="one very slow gap"),
        pytest.param([each - 60 for each in steady(15)], id="a clock that is behind"),
        pytest.param([each + 60 for each in steady(15)], id="a clock that is ahead"),
        pytest.param([each + 60 * (each > 40) for each in steady(15)], id="a clock that is put forward"),
        pytest.param([30] * 10, id="a clock that stands still"),
    ],
)
def test_odd_scans_say_nothing_of_the_pace(under_way, minutes):
    assert paces(outlook(under_way, D0=minutes)) == pytest.approx([1] * 4, abs=0.005)


@pytest.mark.parametrize("minutes", [[6, 8, 10], [6, 27]], ids=["quick", "slow"])
def test_a_few_minutes_of_work_say_little(under_way, minutes):
    assert paces(outlook(under_way, D0=minutes)) == pytest.approx([1] * 4, abs=0.01)


@pytest.mark.parametrize(
    "minutes",
    [steady(25, 0.3), steady(12, 2.5), [each - 57 * (each > 80) for each in steady(25)]],
    ids=["quick", "slow", "a clock that is put back"],
)
def test_one_driver_cannot_move_the_others_far(under_way, minutes):
    assert paces(outlook(under_way, D0=minutes))[1:] == pytest.approx([1] * 3, abs=0.031)


def test_one_quick_driver_does_not_hide_that_the_others_are_slow(under_way):
    slow = steady(10, 1.3)
    assert min(paces(outlook(under_way, D0=steady(30, 0.4), D2=slow, D3=slow))[2:]) > 1.1


@pytest.mark.parametrize(("pace", "stops", "least", "most"), [(1.3, 8, 1.13, 1.3), (0.75, 13, 0.75, 0.88)])
def test_a_fleet_that_is_truly_slow_or_quick_shows_in_an_hour(under_way, pace, stops, least, most):
    plan = outlook(under_way, **dict.fromkeys(["D0", "D2", "D3"], steady(stops, pace)))
    assert least < route_of(plan, "D0").pace < most
    assert route_of(plan, "D1").pace == pytest.approx(1.09 if pace > 1 else 0.91, abs=0.01)


def test_a_slow_driver_who_scans_in_batches_is_seen_to_be_slow(under_way):
    assert route_of(outlook(under_way, D0=steady(20, 1.3, batch=4)), "D0").pace > 1.08


@pytest.mark.parametrize(
    "minutes",
    [[90] * 5, [120] * 5, [*[66] * 6, 102]],
    ids=["a batch", "a batch and the break", "a batch ahead of time"],
)
def test_the_silence_around_a_batch_is_not_taken_for_the_break(minutes):
    day = replace(line(range(1, 31)), roster=[Driver("D0", break_minutes=30, break_after=100)])
    plan = outlook(UnderWay(planned(day, service=5), ROAD), D0=[*steady(10), *minutes])
    assert clocks([plan.routes[0].end]) == ["13:00"]
