"""The one route timer. A snapshot is a problem with a single period."""

from collections.abc import Sequence

import numpy as np

from planner.model.arrays import Floats, Ints
from planner.solve.compiled import compiled
from planner.solve.problem import Problem, Routes


@compiled
def time_route(problem: Problem, driver: int, stops: Ints, size: int, arrivals: Floats) -> float:
    """The length of the day for `stops[:size]`. Writes the clock time of each arrival, the return included.

    A driver who is early waits, and arrives when the window opens. A break follows the first stop that ends after it
    is due.
    """
    if size == 0:
        return 0.0
    seconds, clock = problem.seconds, problem.clock
    now, here, period, last = problem.start[driver], 0, 0, len(clock) - 1
    layer, due = problem.layer[driver], problem.rest_due[driver]
    for k in range(size + 1):
        there = stops[k] if k < size else 0
        while period < last and clock[period + 1] <= now:
            period += 1
        whole = problem.stretch * seconds[layer + period, here, there]
        left = 1.0
        # What is left of the leg at a boundary is driven at the next period's pace.
        while period < last and now + left * whole > clock[period + 1]:
            left -= (clock[period + 1] - now) / whole
            period += 1
            now = clock[period]
            whole = problem.stretch * seconds[layer + period, here, there]
        now += left * whole
        if problem.pauses:
            now = max(now, problem.opens[there])
        arrivals[k] = now
        now += problem.service[there]
        if now >= due and k < size:
            now += problem.rest[driver]
            due = np.inf
        here = there
    return now - problem.start[driver]


@compiled
def breach_of(problem: Problem, driver: int, stops: Ints, size: int, arrivals: Floats) -> float:
    """For a route just timed: the seconds by which it misses windows, plus its load over capacity."""
    late = load = 0.0
    for k in range(size if problem.strict else 0):
        late += max(arrivals[k] - problem.closes[stops[k]], 0.0)
        load += problem.load[stops[k]]
    return late + max(load - problem.capacity[driver], 0.0)


def assess(problem: Problem, driver: int, stops: Sequence[int]) -> tuple[float, float]:
    """The length of the day, and its breach."""
    route, arrivals = np.array(stops, dtype=np.int64), np.empty(len(stops) + 1)
    day = time_route(problem, driver, route, len(route), arrivals)
    return day, breach_of(problem, driver, route, len(route), arrivals) if problem.strict else 0.0


def timetable(problem: Problem, driver: int, stops: Sequence[int]) -> tuple[float, Floats]:
    """The length of the day, and the arrival at each stop."""
    arrivals = np.empty(len(stops) + 1)
    day = time_route(problem, driver, np.array(stops, dtype=np.int64), len(stops), arrivals)
    return day, arrivals[:-1]


def departures(problem: Problem, driver: int, stops: list[int]) -> tuple[Floats, int | None]:
    """When each stop is left, and the position of the one that the break follows."""
    leaves = timetable(problem, driver, stops)[1] + problem.service[stops]
    rests = np.flatnonzero(leaves >= problem.rest_due[driver])[:1]
    leaves[rests] += problem.rest[driver]
    return leaves, int(rests[0]) if len(rests) else None


def day_lengths(problem: Problem, routes: Routes) -> Floats:
    return np.array([timetable(problem, driver, stops)[0] for driver, stops in enumerate(routes)])
