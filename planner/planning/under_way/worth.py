"""What the rest of a day costs by the planner's objective, and whether a change is worth a dispatcher's attention."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from planner.model.arrays import Floats
from planner.planning.under_way.calls import AT_DEPOT
from planner.planning.under_way.rest import Timing
from planner.solve.objective import MOVE_WORTH_SECONDS, VIOLATION_PRIORITY, expected_overtime
from planner.solve.problem import AVERAGE_OVERLOAD_SECONDS, TOLERANCE_SECONDS
from planner.solve.schedule import schedule

# A driver needs help from this much overtime or violation on. A change must gain as much, and a meeting more.
TROUBLE_SECONDS, MEETING_WORTH_SECONDS = 300.0, 600.0
# `expected_overtime` has heavier tails than a day has, and fits best with this share of the standard deviation.
SPREAD_SHARE = 0.7
# A second of anybody's work counts as this much overtime, so that a needless detour never wins.
EFFORT_WEIGHT = 0.02


class Cost(NamedTuple):
    """One driver's rest of the day, in seconds.

    `over` is the time past the deadline, with the waiting to be expected at meetings.
    `spread` is its doubt. `lateness` is at windows, and `overload` is as the timer counts it.
    `beyond` has the measures of overload apart, of which no change may make any worse.
    The `room` for a promised certainty makes a driver need help sooner, but keeps nobody from helping.
    """

    over: float
    spread: float
    lateness: float
    overload: float
    effort: float
    beyond: tuple[float, ...] = (0.0,) * 5
    room: float = 0.0

    @classmethod
    def of(cls, timing: Timing, on_time: float | None) -> "Cost":
        timed, problem, rest = timing.timed, timing.problem, timing.rest
        if timing.is_idle:
            return cls(-np.inf, 0.0, 0.0, 0.0, 0.0)
        variation, work = rest.pace.variation, max(timing.ends_at - rest.now - timed.waiting, 0.0)
        variance = (variation.day**2 + variation.driver_day**2) * work**2
        variance += variation.door**2 * float(np.square(problem.door_seconds).sum())
        variance += (variation.leg * timed.driving) ** 2 / (len(timing.calls) + 1)
        over, room = timing.over, 0.0
        if on_time:
            room = schedule(problem.promising(on_time), 0, timing.places).duration - timed.duration
        for k in (k for k, call in enumerate(timing.calls) if call.handover):
            # Either driver may be held up before the meeting, and then both are.
            share = (float(timed.arrives_at[k]) - rest.now) / max(timing.ends_at - rest.now, 1.0)
            over += expected_overtime(-float(timed.waits[k]), SPREAD_SHARE * math.sqrt(2 * variance * max(share, 0)))
        overload, beyond = _beyond_limits(timing)
        spread = SPREAD_SHARE * math.sqrt(variance)
        return cls(over, spread, timed.violation, overload, timed.working + timed.driving, beyond, room)

    @property
    def overtime(self) -> float:
        """The overtime to be expected."""
        return expected_overtime(self.over, self.spread) if self.over > -np.inf else 0.0

    @property
    def violation(self) -> float:
        return self.lateness + self.overload

    @property
    def trouble(self) -> float:
        """How badly the driver needs help, which is 0 for one whose day is going well enough."""
        return sum(each for each in (self.over + self.room, self.violation) if each >= TROUBLE_SECONDS)

    @property
    def excess(self) -> float:
        return self.overtime + VIOLATION_PRIORITY * self.violation + EFFORT_WEIGHT * self.effort


def _beyond_limits(timing: Timing) -> tuple[float, tuple[float, ...]]:
    """Give a route's overload, and its measures: weight and volume over all trips and on the worst, and stops.

    What is in the van already cannot be helped, so a trip is judged only where its load rises.
    """
    most, problem = timing.day.crew[timing.rest.driver].max_stops or np.inf, timing.problem
    stops = AVERAGE_OVERLOAD_SECONDS * max(len(timing.rest.served) + problem.orders.sum() - most, 0)
    loadings = np.array([call == AT_DEPOT for call in timing.calls], dtype=bool)
    rises = (np.diff(timing.loads, axis=0) > 0) | loadings[:, None]
    trips = np.zeros((loadings.sum() + 1, 2))
    np.maximum.at(
        trips, loadings.cumsum(), (timing.loads[1:] - timing.capacity).clip(0) * rises * problem.seconds_per_load
    )
    return float(trips.sum() + stops), (*trips.sum(axis=0).tolist(), *trips.max(axis=0).tolist(), float(stops))


def gain_of(costs: Iterable[tuple[Cost, Cost]], moved: int) -> float:
    """Return what the objective gains when drivers' costs go from one to the other, less the worth of the moves."""
    return sum(before.excess - after.excess for before, after in costs) - MOVE_WORTH_SECONDS * moved


def is_worthwhile(costs: Iterable[tuple[Cost, Cost]], least: float) -> bool:
    """Return whether a change removes `least` seconds of overtime and violation, and does no harm.

    It is harm to add to a van's overload or to the lateness at windows, or to make a driver late to save overtime.
    """
    pairs = list(costs)
    violation = sum(before.violation - after.violation for before, after in pairs)
    if violation < -TOLERANCE_SECONDS or not all(fits(*pair) for pair in pairs):
        return False
    if violation < least and any(after.over > max(before.over, 0) for before, after in pairs):
        return False
    return violation + sum(before.overtime - after.overtime for before, after in pairs) >= least


def fits(before: Cost, after: Cost) -> bool:
    """Return whether a driver's weight, volume and stops are no further over their limits than they were."""
    return all(new <= old + TOLERANCE_SECONDS for old, new in zip(before.beyond, after.beyond, strict=True))


def overtime_at(over: Floats, spread: float) -> Floats:
    """Give `expected_overtime` for many days at once. That one is compiled, so it cannot make an array."""
    return np.asarray((over + np.hypot(over, spread)) / 2)
