"""The room that a route needs to end in time as often as promised: an estimate that is quick enough for the search."""

import math

from planner.compiled import inner
from planner.model.arrays import Ints
from planner.solve.problem import CORRECTION, DAY, DOOR, DRIVER_DAY, LEG, Problem, Seconds
from planner.solve.timetable import Timetable


@inner
def estimate_room(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> Seconds:
    """Estimate how much later than expected a route that was just timed ends, at the promised quantile.

    A delay shrinks by every wait that follows it. So the room is the most that any last part of the route needs, less
    the waits in it. The driver's correction makes up for what this leaves out, such as running into other traffic.
    """
    variation = problem.variation[driver]
    shared, by_leg, by_door = (
        variation[DAY] ** 2 + variation[DRIVER_DAY] ** 2,
        variation[LEG] ** 2,
        variation[DOOR] ** 2,
    )
    work = timetable.legs[size]
    variance, waiting, room = by_leg * work**2, 0.0, 0.0
    for k in range(size - 1, -1, -1):
        leg, door = timetable.legs[k], problem.door_seconds[driver, stops[k]]
        if timetable.waits[k] > 0:
            room = max(room, _delay(problem, work + door, shared, variance + by_door * door**2) - waiting)
            waiting += timetable.waits[k]
        work += leg + door
        variance += by_leg * leg**2 + by_door * door**2
    return max(room, _delay(problem, work, shared, variance) - waiting) + problem.room[driver, CORRECTION]


@inner
def _delay(problem: Problem, work: Seconds, shared: float, variance: float) -> Seconds:
    """Return the promised quantile of the delay to so much work: the normal one, with a term for the lognormal skew."""
    variance += shared * work**2
    return problem.z_score * math.sqrt(variance) + (problem.z_score**2 - 1) / 2 * variance / max(work, 1.0)
