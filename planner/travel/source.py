"""What every source of travel times provides."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from planner.model.day import Day
from planner.model.progress import Progress
from planner.model.settings import Settings
from planner.model.times import Leg, Times

# (period, from, to), numbered as in Times.
Trip = tuple[int, int, int]


@dataclass(frozen=True)
class Travel:
    times: Times
    trace: Callable[[Sequence[Trip]], list[Leg]]


class Source(Protocol):
    def travel(self, day: Day, settings: Settings, progress: Progress) -> Travel: ...


def modelled_hours(settings: Settings) -> list[int]:
    """From the start of the shift until well past its limit, and the snapshot hour. May run past 23."""
    first = settings.start_seconds // 3600
    span = max(11, math.ceil(settings.limit / 60) + 3)
    return sorted({*range(first, first + span), settings.snapshot_seconds // 3600})
