"""The rules that every method shares: the objective, exact insertion, and what counts as moved."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings

from planner import Driver, Order, Settings
from planner.planning.timed_day import TimedDay
from planner.planning.under_way.worth import overtime_at
from planner.solve.insertion import with_stop
from planner.solve.objective import Objective, beats, expected_overtime, score
from planner.solve.schedule import schedule
from tests.days import day_of, random_days
from tests.solve.test_real_days import Mixed, real_days


def scored(objective, durations, violation=0.0, disruption=0):
    seconds = np.array(durations, float)
    return score(objective, np.arange(2), seconds, np.array([violation, 0.0]), seconds, disruption)


def assert_best_first(*scores):
    assert all(beats(better, worse) and not beats(worse, better) for better, worse in pairwise(scores))


def test_violation_comes_before_overtime_then_the_margin_then_moves_then_duration():
    objective = Objective(np.array([100.0, 100.0]), margin=20.0)
    assert_best_first(
        scored(objective, [10, 10]),
        scored(objective, [100, 100]),
        scored(objective, [10, 10], disruption=1),
        scored(objective, [101, 10]),
        scored(objective, [120, 120]),
        scored(objective, [121, 10]),
        scored(objective, [400, 400]),
        scored(objective, [10, 10], violation=1.0),
    )


def test_even_days_count_only_the_route_that_is_longest_for_its_target():
    objective = Objective(np.array([100.0, 200.0]), balanced=True)
    assert_best_first(
        scored(objective, [50, 150], disruption=9), scored(objective, [51, 10]), scored(objective, [51, 151])
    )


def test_a_move_must_buy_a_minute_unless_it_removes_all_overtime():
    objective = Objective(np.array([100.0, 100.0]), move_worth=60.0)
    assert_best_first(
        scored(objective, [100, 100], disruption=50),
        scored(objective, [239, 100], disruption=1),
        scored(objective, [300, 100]),
        scored(objective, [241, 100], disruption=1),
    )


def assert_cheapest(problem):
    stop, *route = range(1, len(problem.home))
    options = [schedule(problem, 0, [*route[:k], stop, *route[k:]]) for k in range(len(route) + 1)]
    least = min(option.violation for option in options)
    shortest = min(option.duration for option in options if option.violation <= least + 1e-6)
    found = schedule(problem, 0, with_stop(problem, 0, route, stop))
    assert (found.violation, found.duration) == pytest.approx((least, shortest))


@settings(max_examples=30)
@given(random_days() | real_days())
def test_exact_insertion_agrees_with_timing_every_position(case):
    timed = TimedDay(*case, Settings())
    assert_cheapest(timed.problem)
    assert_cheapest(timed.snapshot)


def test_the_rescue_expects_the_overtime_that_the_optimiser_does():
    over = np.array([-400.0, 0.0, 400.0])
    assert overtime_at(over, 300.0).tolist() == [expected_overtime(each, 300.0) for each in over] == [50, 150, 450]


def test_the_solver_counts_as_moved_what_the_day_does():
    day = day_of([0, 0, 1, 2])
    # Order 2 is locked outside its zone, order 5 shares order 1's door but not its zone, and order 4 is covered.
    orders = [day.orders[0], replace(day.orders[1], driver="D1"), *day.orders[2:]]
    day = replace(day, orders=[*orders, Order("5", orders[0].place, zone="D1")], roster=[Driver("D2", absent=True)])
    timed = TimedDay(day, Mixed(1 - np.eye(5)[None]), Settings(max_moved=0))
    assert timed.problem.moved.tolist() == [[0, 0], [1, 1], [0, 1], [1, 0], [0, 0]]
    assert timed.cap == timed.plans([[]])[0].figures().moved == 2
