"""A day as arrays, and the story of how its routes change."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.day import Day
from planner.model.plan import TOLERANCE
from planner.model.settings import Settings
from planner.model.times import Times

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Routes = list[list[int]]

SLACK = TOLERANCE * 60


class Problem(NamedTuple):
    """A tuple, so that compiled code can take it. `service` and `home` go by place, `start` by driver.

    Every leg takes `stretch` times what `seconds` says.
    """

    seconds: NDArray[np.float32]
    clock: Floats
    service: Floats
    home: Ints
    start: Floats
    stretch: float = 1.0

    @classmethod
    def of(cls, day: Day, times: Times, settings: Settings) -> "Problem":
        number = {driver: k for k, driver in enumerate(day.drivers)}
        return cls(
            seconds=np.ascontiguousarray(times.seconds, dtype=np.float32),
            clock=np.ascontiguousarray(times.clock, dtype=np.float64),
            service=np.array([0.0] + [settings.service * 60.0] * len(times.stops)),
            home=np.array([-1] + [number[day.home[stop]] for stop in times.stops], dtype=np.int64),
            start=np.full(len(number), float(settings.start_seconds)),
        )

    def snapshot(self, period: int) -> "Problem":
        """The same day with one period's traffic from morning to night."""
        return self._replace(seconds=self.seconds[period : period + 1], clock=self.clock[period : period + 1])

    def renumbered(self, order: Ints) -> "Problem":
        """The same day, in which place k is this one's `order[k]`."""
        seconds = self.seconds.take(order, axis=1).take(order, axis=2)
        return self._replace(seconds=seconds, service=self.service[order], home=self.home[order])


class Change(NamedTuple):
    """The routes that one step rewrites, by driver. A swap is (stop, giver, receiver)."""

    routes: dict[int, list[int]]
    swap: tuple[int, int, int] | None = None


def after(routes: Routes, changes: list[Change]) -> Routes:
    latest = list(routes)
    for change in changes:
        for driver, stops in change.routes.items():
            latest[driver] = stops
    return latest
