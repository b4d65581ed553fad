"""Runs of stops summed up so that two can be joined in constant time.

Time is summed up in stretches, after T. Vidal, T. G. Crainic, M. Gendreau and C. Prins (2013), Computers & Operations
Research 40(1), 475-489. A driver who is late is put back to the window's end, and that time warp is what is charged.
So one late stop counts once, and not again at every stop after it.
"""

from typing import NamedTuple

import numpy as np

from planner.compiled import inner
from planner.solve.problem import Problem, Seconds
from planner.solve.schedule import START_STEP_SECONDS


class Stretch(NamedTuple):
    """Consecutive stops: their least duration and time warp, and from when to when they can be begun with those."""

    duration: Seconds
    warp: Seconds
    earliest: float
    latest: float


@inner
def joined(first: Stretch, leg: Seconds, second: Stretch) -> Stretch:
    """Return one stretch followed by another, with a leg between them."""
    gap = first.duration - first.warp + leg
    wait, warp = max(second.earliest - gap - first.latest, 0.0), max(first.earliest + gap - second.latest, 0.0)
    return Stretch(
        first.duration + leg + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - gap, first.earliest) - wait,
        min(second.latest - gap, first.latest) + warp,
    )


@inner
def counted_duration(problem: Problem, driver: int, whole: Stretch) -> Seconds:
    """Return the duration of a whole route's stretch, as `time_route` counts it."""
    starts_at = problem.starts_at[driver]
    left_at = starts_at + np.floor((whole.earliest - starts_at) * (1 / START_STEP_SECONDS)) * START_STEP_SECONDS
    return whole.earliest + whole.duration - min(left_at, problem.ends_at[driver] - problem.limit_seconds[driver])
