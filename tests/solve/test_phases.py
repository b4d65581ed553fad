from itertools import count, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner import Settings, plan_day
from planner.model.plan import Swap
from tests.days import Minutes, day_of, on_a_line, random_days

limits = st.integers(20, 250)


def stops(routes):
    return [list(route.stops) for route in routes]


def adjust(day, source, limit, **settings):
    return plan_day(day, source, Settings(**{"method": "adjust", "limit": limit, "traffic_at": "09:00"} | settings))


def test_phase_one_goes_to_the_nearest_stop_and_breaks_ties_by_file_order():
    plan = plan_day(day_of([0, 0, 0, 0], drivers=2), on_a_line(0, 9, 2, -2, 3), Settings(method="zones"))
    assert stops(plan.routes) == [["2", "4", "3", "1"], []]
    assert [route.minutes for route in plan.routes] == [2 + 1 + 5 + 11 + 9 + 16, 0]
    assert plan.swaps == ()


def test_phase_two_hands_over_the_stop_nearest_the_receiver_and_stops_when_nobody_is_late():
    plan = adjust(day_of([0, 0, 0, 1]), on_a_line(0, 1, 2, 10, 11), 30)
    assert plan.swaps == (Swap("3", "D0", "D1"),)
    assert [route.minutes for route in plan.routes] == [12, 30]


def test_a_receiver_who_would_be_late_takes_nothing():
    plan = adjust(day_of([0, 0, 0, 1]), on_a_line(0, 1, 2, 10, 11), 29)
    assert plan.swaps == ()
    assert plan.figures().late == {"D0": 3}


def test_the_margin_lowers_the_limit_that_phase_two_aims_at():
    day, source = day_of([0, 0, 0, 1]), on_a_line(0, 1, 2, 10, 11)
    assert adjust(day, source, 40).swaps == ()
    assert adjust(day, source, 40, margin=10).swaps == (Swap("3", "D0", "D1"),)


def written_out(source, routes, limit):
    """Phase II word for word from docs/method.md, with no regard for speed."""
    legs, routes, swaps = source.minutes[0], [[int(stop) for stop in route] for route in routes], []

    def day(route):
        return sum(legs[a, b] for a, b in pairwise([0, *route, 0])) + 4 * len(route)

    while True:
        done = len(swaps)
        receivers = [d for d, route in enumerate(routes) if day(route) < limit]
        while receivers and (late := [d for d, route in enumerate(routes) if day(route) > limit]):
            matches = [
                (*min((min(legs[stop, other] for other in routes[r] or [0]), r) for r in receivers), giver, stop)
                for giver in late
                for stop in routes[giver]
            ]
            for _, receiver, giver, stop in sorted(matches, key=lambda match: match[0]):
                if day(routes[giver]) > limit:
                    route = routes[receiver]
                    longer = min(([*route[:k], stop, *route[k:]] for k in range(len(route) + 1)), key=day)
                    if day(longer) <= limit:
                        routes[receiver] = longer
                        routes[giver].remove(stop)
                        swaps.append(Swap(str(stop), f"D{giver}", f"D{receiver}"))
                    elif receiver in receivers:
                        receivers.remove(receiver)
        if len(swaps) == done:
            return tuple(swaps), [[str(stop) for stop in route] for route in routes]


@given(random_days(), limits)
def test_phase_two_follows_the_written_rules(case, limit):
    plan = adjust(*case, limit)
    assert (plan.swaps, stops(plan.routes)) == written_out(case[1], stops(plan.before), limit)


@given(random_days(), limits)
def test_no_receiver_is_made_late(case, limit):
    for step in adjust(*case, limit).steps:
        [receiver] = (route for route in step.routes if route.driver == step.swaps[0].receiver)
        assert Minutes(case[1].minutes[:1]).day_length(receiver.stops) <= limit


@given(random_days(), limits, st.sampled_from(["zones", "adjust", "adjust-balanced"]))
def test_each_order_is_served_once_and_the_swaps_lead_from_phase_one_to_the_plan(case, limit, method):
    day, source = case
    plan = adjust(day, source, limit, method=method)
    assert sorted(stop for route in plan.routes for stop in route.stops) == sorted(day.by_id)
    driver = {stop: route.driver for route in plan.before for stop in route.stops}
    assert driver == day.home
    for swap in plan.swaps:
        assert driver[swap.stop] == swap.giver
        driver[swap.stop] = swap.receiver
    assert driver == {stop: route.driver for route in plan.routes for stop in route.stops}
    for route in plan.before + plan.routes:
        assert route.minutes == pytest.approx(source.day_length(route.stops))


@given(random_days(most_stops=10))
def test_the_best_limit_is_the_first_minute_that_succeeds(case):
    plan = adjust(*case, 480, method="adjust-balanced")
    snapshot = Minutes(np.array(case[1].minutes[:1]))
    for limit in count(1):
        _, routes = written_out(snapshot, stops(plan.before), limit)
        if max(map(snapshot.day_length, routes)) <= limit:
            break
    assert (plan.best_limit, stops(plan.routes)) == (limit, routes)
