"""Timing a route: the one place that knows about traffic by period, waiting, breaks, later starts and violations."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.compiled import as_int64, compiled, inner
from planner.model.arrays import Floats, Ints
from planner.model.plan import DepotCall
from planner.solve.problem import (
    AVERAGE_OVERLOAD_SECONDS,
    DEPOT,
    END,
    START,
    TOLERANCE_SECONDS,
    Problem,
    Routes,
    Seconds,
    SecondsArray,
    TrueOrNone,
)
from planner.solve.room import estimate_room
from planner.solve.timetable import (
    BREAK_AFTER,
    BREAK_AT,
    DRIVING,
    LEFT_AT,
    WAITING,
    WORKING,
    Timetable,
    drive,
    next_window,
    pace_of,
)
from planner.solve.trips import choose_depot_calls, overload

# A break may be taken in a wait that ends up to this long before the break is due.
EARLY_BREAK_SECONDS = 3600.0
# A start is put off by whole minutes, since that is what the driver is told. At most so many starts are tried.
START_STEP_SECONDS, MOST_STARTS = 60.0, 12
# The columns of a simulated day's factors, by position: on the drive there, on the door, and on a drive to the depot.
TO_STOP, AT_DOOR, TO_DEPOT = range(3)


class Schedule(NamedTuple):
    """A timed route. `duration` is as `time_route` counts it, and the other fields are as in `Timetable`.

    The break follows `stops_before_break` stops. That and `break_at` are None if there is none.
    """

    duration: Seconds
    violation: Seconds
    arrives_at: Floats
    leaves_at: Floats
    waits: SecondsArray
    left_at: float
    working: Seconds
    driving: Seconds
    waiting: Seconds
    break_at: float | None
    stops_before_break: int | None
    depot_calls: tuple[DepotCall, ...]


class _Walk(NamedTuple):
    """What came of following a route from one time of leaving."""

    ends_at: float
    lateness: Seconds
    # How much later the driver could leave and still be in the same windows, or in any window.
    slack: Seconds
    last_slack: Seconds
    # The position of the stop that a break in its wait held up, or -1.
    held_up: int


@compiled
def time_route(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> Seconds:
    """Return the duration of the route `stops[:size]`, and fill in `timetable`.

    The duration counts from leaving, so it is the working time. But where a later start leaves less than the limit
    before the end of the shift, it includes the difference. Overtime is thus always duration less `limit_seconds`.
    On a day that is `Problem.promising`, it also includes the estimated room. The timetable is always the expected one.
    """
    if size == 0:
        totals = timetable.totals
        totals[LEFT_AT], totals[BREAK_AFTER] = problem.starts_at[driver], -1
        totals[WORKING] = totals[DRIVING] = totals[WAITING] = 0.0
        return 0.0
    duration = _duration(problem, problem.has_rules, driver, stops, size, timetable)
    if problem.on_time:
        duration += estimate_room(problem, driver, stops, size, timetable)
    return duration


@inner
def time_again(
    problem: Problem, has_rules: TrueOrNone, driver: int, stops: Ints, timetable: Timetable, factors: Floats
) -> Seconds:
    """Return the duration of a route that was just timed, with the same start and reloads, on a day of `factors`."""
    left_at = timetable.totals[LEFT_AT]
    if has_rules is None:
        return _walk(problem, None, driver, stops, len(stops), timetable, left_at, 0, factors).ends_at - left_at
    ends_at = _rest_well(problem, driver, stops, len(stops), timetable, left_at, factors).ends_at
    return _counted(problem, driver, left_at, ends_at)


@inner
def route_violation(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> Seconds:
    """Return how badly a route that was just timed breaks the rules: lateness, overload and too many stops."""
    if not problem.has_windows_or_capacities:
        return 0.0
    lateness, orders = 0.0, 0
    for k in range(size):
        lateness += max(timetable.arrives_at[k] - problem.closes_at[stops[k]], 0.0)
        orders += problem.orders[stops[k]]
    too_many = AVERAGE_OVERLOAD_SECONDS * max(orders - problem.most_orders[driver], 0.0)
    return lateness + too_many + overload(problem, driver, stops, size, timetable)


@inner
def _duration(
    problem: Problem, has_rules: TrueOrNone, driver: int, stops: Ints, size: int, timetable: Timetable
) -> Seconds:
    """Make the timer's choices for a route with stops. A plain day has none to make."""
    starts_at = problem.starts_at[driver]
    if has_rules is None:
        return _walk(problem, None, driver, stops, size, timetable, starts_at, 0, None).ends_at - starts_at
    choose_depot_calls(problem, driver, stops, size, timetable)
    ends_at = _leave_late(problem, driver, stops, size, timetable)
    return _counted(problem, driver, timetable.totals[LEFT_AT], ends_at)


@inner
def _counted(problem: Problem, driver: int, left_at: float, ends_at: float) -> Seconds:
    return ends_at - min(left_at, problem.ends_at[driver] - problem.limit_seconds[driver])


@inner
def _leave_late(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> float:
    """Time a route from the latest start that removes waiting, adds no lateness and ends no later. Return its end.

    In fixed traffic the forward time slack gives that start at once. Changing traffic and a break that moves with the
    start can spoil it, so each start is timed, and the gap between a good one and a bad one is narrowed.
    """
    starts_at = problem.starts_at[driver]
    room = problem.latest_start_at[driver] - starts_at
    delay, good, bad, safe, tries, ends_at, lateness = 0.0, 0.0, np.inf, 0.0, 0, 0.0, 0.0
    while True:
        walk = _rest_well(problem, driver, stops, size, timetable, starts_at + delay, None)
        if tries == 0:
            ends_at, lateness = walk.ends_at, walk.lateness
        tries += 1
        harm = max(walk.ends_at - ends_at, walk.lateness - lateness)
        if harm <= TOLERANCE_SECONDS:
            waiting = timetable.totals[WAITING]
            good, safe = delay, delay + min(waiting, walk.slack)
            aim = delay + min(waiting, walk.last_slack) if bad == np.inf else safe
        else:
            bad = delay
            aim = safe if safe < bad - TOLERANCE_SECONDS else bad - harm
        aim = _whole_steps(min(aim, room))
        if aim >= bad or (aim <= good and delay == bad and safe >= good + START_STEP_SECONDS):
            aim = _whole_steps((good + bad) / 2)
        if aim <= good or tries >= MOST_STARTS:
            if delay == good:
                return walk.ends_at
            aim, tries = good, MOST_STARTS
        delay = aim


@inner
def _whole_steps(delay: Seconds) -> Seconds:
    return np.floor((delay + TOLERANCE_SECONDS / 2) / START_STEP_SECONDS) * START_STEP_SECONDS


@inner
def _rest_well(
    problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable, left_at: float, factors: Floats | None
) -> _Walk:
    """Time a route with its break in the best place: the least lateness, then the earliest end, then the first.

    A break that fits in its wait costs nothing. One that does not is held against later waits and the usual rule.
    """
    first_wait, best, least_lateness, earliest_end, is_chosen = 0, 0, np.inf, np.inf, False
    while True:
        walk = _walk(problem, True, driver, stops, size, timetable, left_at, first_wait, factors)
        gain = least_lateness - walk.lateness
        if (earliest_end - walk.ends_at if abs(gain) <= TOLERANCE_SECONDS else gain) > TOLERANCE_SECONDS:
            best, least_lateness, earliest_end = first_wait, walk.lateness, walk.ends_at
        if is_chosen or (walk.held_up < 0 and best == first_wait):
            return walk
        is_chosen = walk.held_up < 0
        first_wait = best if is_chosen else walk.held_up + 1


@inner
def _walk(
    problem: Problem,
    has_rules: TrueOrNone,
    driver: int,
    stops: Ints,
    size: int,
    timetable: Timetable,
    left_at: float,
    first_wait: int,
    factors: Floats | None,
) -> _Walk:
    """Follow a route from `left_at`, by the depot where `timetable` says so, and fill in the rest of that.

    A driver who is early waits, and counts as arriving when the window opens. The break is taken in the first wait
    from position `first_wait` on that is near enough to its time. Otherwise it follows the first stop that ends after
    it is due, and that stop is left when the break is over. The `factors` are a simulated day's.
    """
    totals, first_matrix, pace = timetable.totals, problem.first_matrix[driver], pace_of(problem, driver)
    now, here, period = left_at, problem.sites[driver, START], 0
    break_seconds, break_due_at = problem.break_seconds[driver], left_at + problem.break_due_after[driver]
    driving, waiting, lateness, slack, last_slack, held_up = 0.0, 0.0, 0.0, np.inf, np.inf, -1
    totals[BREAK_AFTER] = -1
    for k in range(size + 1):
        there = stops[k] if k < size else problem.sites[driver, END]
        driven = driving
        if has_rules is not None and timetable.by_depot[k]:
            depot, slowness = problem.sites[driver, DEPOT], _varied(pace, factors, k, as_int64(TO_DEPOT))
            timetable.at_depot[k], period = drive(problem, first_matrix, slowness, here, depot, now, period)
            driving += timetable.at_depot[k] - now
            here, now = depot, timetable.at_depot[k] + (problem.reload_seconds[driver] if 0 < k < size else 0.0)
        slowness = _varied(pace, factors, k, as_int64(TO_STOP))
        reached_at, period = drive(problem, first_matrix, slowness, here, there, now, period)
        driving += reached_at - now
        timetable.legs[k] = driving - driven
        here, now = there, reached_at
        if k == size:
            break
        if has_rules is not None:
            now, closes_at = next_window(problem, there, reached_at)
            wait = now - reached_at
            if wait > TOLERANCE_SECONDS and now >= break_due_at - EARLY_BREAK_SECONDS and k >= first_wait:
                totals[BREAK_AT], totals[BREAK_AFTER] = max(min(break_due_at, now - break_seconds), reached_at), k
                if wait < break_seconds:
                    held_up = k
                    now, closes_at = next_window(problem, there, reached_at + break_seconds)
                wait, break_due_at = max(now - reached_at - break_seconds, 0.0), np.inf
            timetable.waits[k] = wait
            waiting += wait
            lateness += max(now - closes_at, 0.0)
            slack = min(slack, waiting + max(closes_at - now, 0.0))
            last_slack = min(last_slack, waiting + max(problem.closes_at[there] - now, 0.0))
        timetable.arrives_at[k] = now
        now += _varied(problem.door_seconds[driver, there], factors, k, as_int64(AT_DOOR))
        if has_rules is not None and now >= break_due_at:
            totals[BREAK_AT], totals[BREAK_AFTER] = now, k + 1
            now, break_due_at = now + break_seconds, np.inf
        timetable.leaves_at[k] = now
    timetable.arrives_at[size] = timetable.leaves_at[size] = now
    totals[LEFT_AT], totals[WORKING], totals[DRIVING], totals[WAITING] = left_at, now - left_at, driving, waiting
    return _Walk(now, lateness, slack, last_slack, held_up)


@inner
def _varied(value: float, factors: Floats | None, position: int, column: int) -> float:
    if factors is None:
        return value
    return float(value * factors[position, column])


@compiled
def _time_and_check(problem: Problem, driver: int, stops: Ints, timetable: Timetable) -> tuple[Seconds, Seconds]:
    """Return a route's duration and its violation, in one call from Python."""
    duration = time_route(problem, driver, stops, len(stops), timetable)
    return duration, route_violation(problem, driver, stops, len(stops), timetable)


def schedule(problem: Problem, driver: int, stops: Sequence[int]) -> Schedule:
    """Time one route."""
    route, size, timetable = np.array(stops, dtype=np.int64), len(stops), Timetable.empty(len(stops))
    duration, violation = _time_and_check(problem, driver, route, timetable)
    totals, reload = timetable.totals.tolist(), float(problem.reload_seconds[driver])
    calls = ((k, float(timetable.at_depot[k])) for k in np.flatnonzero(timetable.by_depot).tolist())
    rests = totals[BREAK_AFTER] >= 0
    return Schedule(
        duration=duration,
        violation=violation,
        arrives_at=timetable.arrives_at[:-1],
        leaves_at=timetable.leaves_at[:-1],
        waits=timetable.waits[:-1],
        left_at=totals[LEFT_AT],
        working=totals[WORKING],
        driving=totals[DRIVING],
        waiting=totals[WAITING],
        break_at=totals[BREAK_AT] if rests else None,
        stops_before_break=int(totals[BREAK_AFTER]) if rests else None,
        depot_calls=tuple(DepotCall(k, at, at + (reload if 0 < k < size else 0)) for k, at in calls),
    )


def effort_of(problem: Problem, driver: int, stops: Sequence[int], timed: Schedule) -> Seconds:
    """Return a timed route's working plus driving time. Ground that the driver does not know counts as a detour."""
    return timed.working + timed.driving + 2 * float(problem.unfamiliarity[list(stops), driver].sum(dtype=np.float64))


def route_durations(problem: Problem, routes: Routes) -> SecondsArray:
    """Return the duration of each driver's route."""
    return np.array([schedule(problem, driver, stops).duration for driver, stops in enumerate(routes)])
