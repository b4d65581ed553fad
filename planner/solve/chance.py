"""How long a route may really take: the timer follows it through many simulated days.

The days are the same every time, and are spread evenly. Each leg and door takes every quantile of its factor once (a
Latin hypercube). The days are then ranked by how slow those factors make the route, and paired on a lattice with the
quantiles of the day's factor and the driver's. That is several times as exact as so many independent days.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from planner.compiled import as_int64, compiled, inner
from planner.model.arrays import Floats, Ints
from planner.solve.problem import (
    CORRECTION,
    DAY,
    DOOR,
    DRIVER_DAY,
    LATTICE_SHIFT,
    LEG,
    TOLERANCE_SECONDS,
    Problem,
    Routes,
    Seconds,
    SecondsArray,
)
from planner.solve.schedule import AT_DOOR, TO_DEPOT, TO_STOP, time_again, time_route
from planner.solve.timetable import Timetable

# The days simulated for a route that is to be driven, and for one that a replay only passes through.
DAYS, ROUGH_DAYS = 1000, 125
# The days fall into this many equally likely kinds, from the quickest for everybody to the slowest.
KINDS_OF_DAY = 25
# A route with more positions than this uses the same draws again, on other days.
_POSITIONS = 256
# The lattice's steps. Their multiples spread evenly, alone and together.
_WORK_STEP, _DRIVER_STEP = (1 + math.sqrt(5)) / 2, math.sqrt(2)


class Outcomes(NamedTuple):
    """A route's duration, counted as `time_route` counts it: as `expected`, and on each simulated day.

    The `days` are in the order of the factor that all drivers share.
    """

    expected: float
    days: SecondsArray

    def sure(self, on_time: float) -> float:
        """Return the duration that is kept on `on_time` percent of the days, and on the expected one."""
        within = math.ceil(round(on_time * len(self.days) / 100, 9))
        return max(float(np.partition(self.days, within - 1)[within - 1]), self.expected) if within else self.expected

    def late(self, limit: float) -> NDArray[np.bool_]:
        """Flag the days that pass a limit, as [kind of day, day]."""
        return (self.days > limit + TOLERANCE_SECONDS).reshape(KINDS_OF_DAY, -1)

    def overtime(self, limit: float) -> float:
        """Return the mean time past a limit, over all the days."""
        return float((self.days - limit).clip(0).mean())


class _Draws(NamedTuple):
    """One driver's factors. `picks[day, position, column]` says which of the `quantiles[column]` a day has there."""

    picks: NDArray[np.int16]
    quantiles: Floats


def simulate(problem: Problem, driver: int, stops: Sequence[int], days: int = DAYS) -> Outcomes:
    """Time a route on so many days. The driver leaves and reloads as planned, and rests by the usual rule."""
    if not len(stops):
        return Outcomes(0.0, np.zeros(days))
    route, timetable, variation = (
        np.array(stops, dtype=np.int64),
        Timetable.empty(len(stops)),
        problem.variation[driver],
    )
    problem = problem.expected()
    expected = time_route(problem, driver, route, len(route), timetable)
    draws = _draws(days, *variation[[LEG, DOOR]].tolist())
    work, durations = np.zeros((2, days))
    _add_up(draws, timetable.legs, problem.door_seconds[driver, route], work)
    day, driver_day, shift = variation[[DAY, DRIVER_DAY, LATTICE_SHIFT]].tolist()
    order = np.argsort(work, kind="stable")[_lattice(days, _WORK_STEP, shift)]
    whole_day = _quantiles(days, day) * _quantiles(days, driver_day)[_lattice(days, _DRIVER_STEP, 7 * shift)]
    _time_days(problem, driver, route, timetable, draws, order, whole_day, np.ones((len(route) + 1, 3)), durations)
    return Outcomes(expected, durations)


def room_needed(problem: Problem, driver: int, stops: Sequence[int]) -> Seconds:
    """Return how much longer than expected a route must be allowed to take, to keep the problem's promise, if any."""
    if not problem.on_time:
        return 0.0
    outcomes = simulate(problem, driver, stops)
    return outcomes.sure(problem.on_time) - outcomes.expected


def room_correction(problem: Problem, driver: int, stops: Sequence[int], outcomes: Outcomes) -> Seconds:
    """Return the driver's correction with which the timer gives a route the room that its `outcomes` call for."""
    if not len(stops):
        return 0.0
    timed = time_route(problem, driver, np.array(stops, dtype=np.int64), len(stops), Timetable.empty(len(stops)))
    return float(problem.room[driver, CORRECTION]) + outcomes.sure(problem.on_time) - timed


def calibrated(problem: Problem, routes: Routes) -> Problem:
    """Return the problem in which these routes have exactly the room that they need, and similar ones nearly."""
    if not problem.on_time:
        return problem
    room = problem.room.copy()
    for driver, stops in enumerate(routes):
        room[driver, CORRECTION] = room_correction(problem, driver, stops, simulate(problem, driver, stops))
    return problem._replace(room=room)


@lru_cache(maxsize=256)
def _quantiles(days: int, spread: float) -> Floats:
    """Return so many equally likely values of a lognormal factor with a mean of 1, in order."""
    values = np.exp(math.sqrt(math.log1p(spread**2)) * ndtri((np.arange(days) + 0.5) / days))
    return np.asarray(values / values.mean())


@cache
def _picks(days: int) -> NDArray[np.int16]:
    """Shuffle the days apart for each column of each position."""
    in_order = np.broadcast_to(np.arange(days, dtype=np.int16)[:, None, None], (days, _POSITIONS, 3))
    return np.ascontiguousarray(np.random.default_rng(0).permuted(in_order, axis=0))


@lru_cache(maxsize=256)
def _draws(days: int, leg: float, door: float) -> _Draws:
    quantiles = np.zeros((3, days))
    quantiles[[TO_STOP, TO_DEPOT]], quantiles[AT_DOOR] = _quantiles(days, leg), _quantiles(days, door)
    return _Draws(_picks(days), quantiles)


@lru_cache(maxsize=1024)
def _lattice(days: int, step: float, shift: float) -> Ints:
    """Return, for each quantile of the shared factor, the rank that it is paired with."""
    return np.argsort(np.argsort((np.arange(days) * step + shift) % 1))


@inner
def _factor(draws: _Draws, day: int, position: int, column: int) -> float:
    if position >= _POSITIONS:
        day, position = (day + position // _POSITIONS) % len(draws.picks), position % _POSITIONS
    return float(draws.quantiles[column, draws.picks[day, position, column]])


@compiled
def _add_up(draws: _Draws, legs: SecondsArray, doors: SecondsArray, work: SecondsArray) -> None:
    """Write each day's driving and time at the doors to `work`, in the expected traffic and with no other factor."""
    for day in range(len(work)):
        driving, at_doors = legs[len(doors)] * _factor(draws, day, len(doors), as_int64(TO_STOP)), 0.0
        for k in range(len(doors)):
            driving += legs[k] * _factor(draws, day, k, as_int64(TO_STOP))
            at_doors += doors[k] * _factor(draws, day, k, as_int64(AT_DOOR))
        work[day] = driving + at_doors


@compiled
def _time_days(
    problem: Problem,
    driver: int,
    stops: Ints,
    timetable: Timetable,
    draws: _Draws,
    order: Ints,
    whole_day: Floats,
    factors: Floats,
    durations: SecondsArray,
) -> None:
    """Time a route that was just timed again on each day in `order`, with that entry of `whole_day` on all of it."""
    for rank, day in enumerate(order):
        whole = whole_day[rank]
        for k in range(len(stops) + 1):
            factors[k, TO_STOP] = whole * _factor(draws, day, k, as_int64(TO_STOP))
            factors[k, AT_DOOR] = whole * _factor(draws, day, k, as_int64(AT_DOOR))
            if timetable.by_depot[k]:
                factors[k, TO_DEPOT] = whole * _factor(draws, day, k, as_int64(TO_DEPOT))
        durations[rank] = time_again(problem, problem.has_rules, driver, stops, timetable, factors)
