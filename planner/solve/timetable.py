"""What the timer writes down about a route, and the two steps that it takes: driving a leg and waiting for a window."""

from typing import NamedTuple

import numpy as np

from planner.compiled import inner
from planner.model.arrays import Floats, Ints
from planner.solve.problem import Flags, Problem, SecondsArray

# The entries of `Timetable.totals`. LEFT_AT is the real time of leaving, and WORKING the seconds from then to the end,
# of which DRIVING and WAITING are spent so. The break begins at BREAK_AT, after BREAK_AFTER stops; that is -1 for none.
LEFT_AT, WORKING, DRIVING, WAITING, BREAK_AT, BREAK_AFTER = range(6)


class Timetable(NamedTuple):
    """A timed route, by position. The entry after the last stop is the end of the day."""

    # When each stop is reached, which is after any wait, and when it is left.
    arrives_at: Floats
    leaves_at: Floats
    # The time spent idle just before the stop. A break is not idle.
    waits: SecondsArray
    # The driving on the way to the stop.
    legs: SecondsArray
    # Whether the way to the stop goes by the depot, and if so when that is reached. Between two stops it is a reload.
    by_depot: Flags
    at_depot: Floats
    totals: Floats
    # Scratch space for choosing the reloads.
    cuts: Ints
    labels: Floats

    @classmethod
    def empty(cls, stops: int) -> "Timetable":
        """Make room for a route of up to this many stops."""
        size = stops + 1
        arrives_at, leaves_at, waits, legs, at_depot = np.zeros((5, size))
        # Padded, so that two threads never write to one cache line.
        totals, cuts = np.zeros(24), np.zeros((size, 2), dtype=np.int64)
        by_depot, labels = np.zeros(size, bool), np.zeros((size, 3))
        return cls(arrives_at, leaves_at, waits, legs, by_depot, at_depot, totals, cuts, labels)


@inner
def pace_of(problem: Problem, driver: int) -> float:
    """Return how many times as long as the matrices say a driver's legs take."""
    return float(problem.travel_factor * problem.driving_pace[driver])


@inner
def drive(
    problem: Problem, first_matrix: int, pace: float, here: int, there: int, now: float, period: int
) -> tuple[float, int]:
    """Return when a leg that sets off `now` ends, and in which period. `period` may be any that has begun by now."""
    travel, boundaries = problem.travel_seconds, problem.period_starts_at
    last = len(boundaries) - 1
    while period < last and boundaries[period + 1] <= now:
        period += 1
    leg = pace * travel[first_matrix + period, here, there]
    share_left = 1.0
    # What is left of the leg at a boundary is driven at the next period's speed.
    while period < last and now + share_left * leg > boundaries[period + 1]:
        share_left -= (boundaries[period + 1] - now) / leg
        period += 1
        now = boundaries[period]
        leg = pace * travel[first_matrix + period, here, there]
    return now + share_left * leg, period


@inner
def next_window(problem: Problem, place: int, now: float) -> tuple[float, float]:
    """Return the first time from `now` at which a place is open, and when that window closes.

    After the last window has closed, the place is served at once, and late.
    """
    now, gaps = max(now, problem.opens_at[place]), problem.gaps
    for gap in range(gaps.shape[1]):
        if now <= gaps[place, gap, 0]:
            return now, min(gaps[place, gap, 0], problem.closes_at[place])
        now = max(now, gaps[place, gap, 1])
    return now, problem.closes_at[place]
