"""What it costs to put a stop on a route: one estimate in constant time, and one exact search over positions."""

from typing import NamedTuple

import numpy as np

from planner.compiled import compiled, inner
from planner.model.arrays import Ints
from planner.solve.problem import GROWTH, TOLERANCE_SECONDS, Problem, Seconds
from planner.solve.schedule import route_violation, schedule, time_route
from planner.solve.stretch import Stretch, counted_duration, joined
from planner.solve.timetable import Timetable


class Surroundings(NamedTuple):
    """A driver's route before and after a position, and the window in which the stop is to be served there."""

    head: Stretch
    tail: Stretch
    opens_at: float
    closes_at: float


@inner
def estimate_insertion(
    problem: Problem,
    around: Surroundings | None,
    driver: int,
    stop: int,
    to_stop: Seconds,
    from_stop: Seconds,
    direct: Seconds,
) -> tuple[Seconds, Seconds]:
    """Estimate the duration of the way by `stop`, less the `direct` way that it replaces, and its time warp.

    Windows let a stop affect the whole route, so given what is `around` it, the way is that route. Otherwise it is
    just the two legs and the door. Those legs are at the matrices' pace, and the estimate is exact in fixed traffic
    with no waits and no promise.
    """
    service = problem.door_seconds[driver, stop]
    if around is None:
        work = problem.driving_pace[driver] * (to_stop + from_stop - direct) + service
        return problem.room[driver, GROWTH] * work, 0.0
    head = joined(around.head, to_stop, Stretch(service, 0.0, around.opens_at, around.closes_at))
    whole = joined(head, from_stop, around.tail)
    return counted_duration(problem, driver, whole) - direct, whole.warp


@compiled
def cheapest_position(
    problem: Problem,
    also_in: Problem | None,
    driver: int,
    stops: Ints,
    size: int,
    duration: Seconds,
    stop: int,
    trial: Ints,
    timetable: Timetable,
) -> tuple[int, Seconds]:
    """Return the best position for `stop` on the route `stops[:size]`, and the route's exact duration with it there.

    The best has the least violation and then the shortest duration, and is the first of equals. Given `also_in`, the
    same day in other traffic, a position counts only if it is harmless in both; with none, the duration is infinite.
    `duration` is the route's own. `trial` and `timetable` are scratch space for a route that is one stop longer.
    """
    position, shortest, least_violation = 0, np.inf, np.inf
    fixed_traffic = len(problem.period_starts_at) == 1 and problem.travel_factor == 1
    if fixed_traffic and problem.has_rules is None:
        # The estimate is exact here, and saves timing the route once for each position.
        legs = problem.travel_seconds[problem.first_matrix[driver]]
        for k in range(size + 1):
            a, b = stops[k - 1] if k else 0, stops[k] if k < size else 0
            a_to_b = np.float64(legs[a, b]) if size else 0.0
            added, _ = estimate_insertion(problem, None, driver, stop, np.float64(legs[a, stop]), legs[stop, b], a_to_b)
            if added < shortest:
                position, shortest = k, added
        if not problem.on_time:
            return position, duration + shortest
        _write_with(stops, size, stop, position, trial)
        return position, time_route(problem, driver, trial, size + 1, timetable)

    for k in range(size + 1):
        _write_with(stops, size, stop, k, trial)
        longer = time_route(problem, driver, trial, size + 1, timetable)
        if also_in is None:
            violation = route_violation(problem, driver, trial, size + 1, timetable)
            tied = abs(violation - least_violation) <= TOLERANCE_SECONDS
            if longer < shortest if tied else violation < least_violation:
                position, shortest, least_violation = k, longer, violation
        elif (
            longer < shortest
            and _is_harmless(problem, driver, stops, size, trial, k, timetable)
            and _is_harmless(also_in, driver, stops, size, trial, k, timetable)
        ):
            position, shortest = k, longer
    return position, shortest


@inner
def _write_with(stops: Ints, size: int, stop: int, position: int, trial: Ints) -> None:
    """Write the route `stops[:size]` to `trial`, with `stop` at `position`."""
    for j in range(size + 1):
        trial[j] = stop if j == position else stops[j - (j > position)]


@inner
def _is_harmless(
    problem: Problem, driver: int, stops: Ints, size: int, trial: Ints, position: int, timetable: Timetable
) -> bool:
    """Return whether `trial`, which is `stops` with one more at `position`, has it on time and adds no violation."""
    time_route(problem, driver, stops, size, timetable)
    before = route_violation(problem, driver, stops, size, timetable)
    time_route(problem, driver, trial, size + 1, timetable)
    on_time = timetable.arrives_at[position] <= problem.closes_at[trial[position]] + TOLERANCE_SECONDS
    return on_time and route_violation(problem, driver, trial, size + 1, timetable) <= before + TOLERANCE_SECONDS


def with_stop(problem: Problem, driver: int, route: list[int], stop: int) -> list[int]:
    """Return the route with `stop` at its cheapest position."""
    stops, size, duration = np.array(route, dtype=np.int64), len(route), schedule(problem, driver, route).duration
    trial, timetable = np.zeros(size + 1, dtype=np.int64), Timetable.empty(size + 1)
    position, _ = cheapest_position(problem, None, driver, stops, size, duration, stop, trial, timetable)
    return [*route[:position], stop, *route[position:]]


def without_stop(route: list[int], stop: int) -> list[int]:
    """Return the route with `stop` taken off."""
    return [other for other in route if other != stop]
