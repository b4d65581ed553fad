"""Putting one part of one route in a better order: 2-opt and Or-opt, with each promising move timed exactly."""

import numpy as np

from planner.compiled import compiled, inner
from planner.model.arrays import Ints
from planner.solve.problem import END, START, TOLERANCE_SECONDS, Problem, Seconds
from planner.solve.schedule import route_violation, time_route
from planner.solve.timetable import DRIVING, WAITING, Timetable

LONGEST_STRING = 3
# A move must save this much. It is timed only if its detour is within the route's waiting and violation, and the most.
LEAST_GAIN_SECONDS, MOST_DETOUR_SECONDS = 5.0, 900.0
MOST_PASSES = 8


def reordered_between(problem: Problem, driver: int, route: list[int], first: int, last: int) -> list[int]:
    """Return the route with `route[first:last]` in a better order: the least violation, then the least time.

    The route must not need a reload that the timer chooses.
    """
    stops = np.array(route, dtype=np.int64)
    if last - first > 1:
        _descend(problem, driver, stops, first, last, stops.copy(), Timetable.empty(len(stops)))
    return list(stops.tolist())


@compiled
def _descend(
    problem: Problem, driver: int, stops: Ints, first: int, last: int, trial: Ints, timetable: Timetable
) -> None:
    """Make improving moves on `stops` until there is none. `trial` is a copy, for scratch space."""
    size, totals = len(stops), timetable.totals
    cost = time_route(problem, driver, stops, size, timetable) + totals[DRIVING]
    violation, waiting = route_violation(problem, driver, stops, size, timetable), totals[WAITING]
    matrix = problem.first_matrix[driver]
    for begins_at in problem.period_starts_at[1:]:
        matrix += begins_at <= timetable.arrives_at[(first + last) // 2]
    for _ in range(MOST_PASSES):
        improved = False
        for i in range(first, last - 1):
            for j in range(i + 2, last + 1):
                legs = _legs(problem, driver, matrix, stops, i, j)
                for shift in range(-LONGEST_STRING, LONGEST_STRING + 1):
                    if abs(shift) >= j - i:
                        continue
                    for k in range(j - i):
                        trial[i + k] = stops[i + (k + shift) % (j - i) if shift else j - 1 - k]
                    detour = _legs(problem, driver, matrix, trial, i, j) - legs
                    if detour >= min(violation + waiting, MOST_DETOUR_SECONDS):
                        continue
                    new_cost = time_route(problem, driver, trial, size, timetable) + totals[DRIVING]
                    gain = violation - route_violation(problem, driver, trial, size, timetable)
                    if gain > LEAST_GAIN_SECONDS or (
                        gain > -TOLERANCE_SECONDS and new_cost < cost - LEAST_GAIN_SECONDS
                    ):
                        cost, violation, waiting = new_cost, violation - gain, totals[WAITING]
                        legs, improved = legs + detour, True
                        for k in range(i, j):
                            stops[k] = trial[k]
                for k in range(i, j):
                    trial[k] = stops[k]
        if not improved:
            return


@inner
def _legs(problem: Problem, driver: int, matrix: int, stops: Ints, first: int, last: int) -> Seconds:
    """Add up the legs into, along and out of `stops[first:last]`, in one period's traffic."""
    total, here = 0.0, stops[first - 1] if first else problem.sites[driver, START]
    for k in range(first, last + 1):
        there = stops[k] if k < len(stops) else problem.sites[driver, END]
        total += problem.travel_seconds[matrix, here, there]
        here = there
    return total
