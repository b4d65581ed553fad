"""The one route timer. A snapshot is a problem with a single period."""

from collections.abc import Sequence

import numpy as np

from planner.solve.compiled import compiled
from planner.solve.problem import Floats, Ints, Problem, Routes


@compiled
def time_route(problem: Problem, driver: int, stops: Ints, size: int, arrivals: Floats) -> float:
    """The length of the day for `stops[:size]`. Writes the clock time of each arrival, the return included."""
    if size == 0:
        return 0.0
    seconds, clock = problem.seconds, problem.clock
    now, here, period, last = problem.start[driver], 0, 0, len(clock) - 1
    for k in range(size + 1):
        there = stops[k] if k < size else 0
        while period < last and clock[period + 1] <= now:
            period += 1
        whole = problem.stretch * seconds[period, here, there]
        left = 1.0
        # What is left of the leg at a boundary is driven at the next period's pace.
        while period < last and now + left * whole > clock[period + 1]:
            left -= (clock[period + 1] - now) / whole
            period += 1
            now = clock[period]
            whole = problem.stretch * seconds[period, here, there]
        now += left * whole
        arrivals[k] = now
        now += problem.service[there]
        here = there
    return now - problem.start[driver]


def timetable(problem: Problem, driver: int, stops: Sequence[int]) -> tuple[float, Floats]:
    """The length of the day, and the arrival at each stop."""
    arrivals = np.empty(len(stops) + 1)
    day = time_route(problem, driver, np.array(stops, dtype=np.int64), len(stops), arrivals)
    return day, arrivals[:-1]


def day_lengths(problem: Problem, routes: Routes) -> Floats:
    return np.array([timetable(problem, driver, stops)[0] for driver, stops in enumerate(routes)])
