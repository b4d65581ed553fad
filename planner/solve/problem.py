"""A day as arrays, and the story of how its routes change."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats, Ints
from planner.model.day import Day, Order
from planner.model.plan import TOLERANCE
from planner.model.settings import Settings
from planner.model.words import parse_clock

Routes = list[list[int]]

SLACK = TOLERANCE * 60
# An ordinary load over a driver's capacity is as bad as missing a window by this many seconds.
OVERLOAD_SECONDS = 600.0


class Problem(NamedTuple):
    """A tuple, so that compiled code can take it. A place is one visit, which may serve several orders.

    `seconds` holds each vehicle's matrices in turn, and a driver's begin at `layer`. Each leg takes `stretch` times
    what they say. `counts` is how many stops count as moved when a place leaves its `home`. Loads are in seconds, so
    that they add to lateness. `strict` is set if there is any window or capacity, and `pauses` for any wait or break.
    """

    seconds: NDArray[np.float32]
    clock: Floats
    # By place.
    service: Floats
    home: Ints
    counts: Ints
    locked: NDArray[np.bool_]
    load: Floats
    opens: Floats
    closes: Floats
    # By driver.
    layer: Ints
    start: Floats
    limit: Floats
    rest: Floats
    rest_due: Floats
    capacity: Floats
    strict: bool
    pauses: bool
    stretch: float = 1.0

    @classmethod
    def of(
        cls,
        day: Day,
        settings: Settings,
        visits: Sequence[Sequence[Order]],
        seconds: NDArray[np.float32],
        clock: Floats,
    ) -> "Problem":
        """`seconds` has a set of matrices for each of `day.vehicles`."""
        crew, vehicles = [day.crew[name] for name in day.present], day.vehicles(settings)
        number = {driver.name: k for k, driver in enumerate(crew)}

        def by_place(values: Sequence[float], depot: float = 0.0) -> Floats:
            return np.array([depot, *values], dtype=np.float64)

        locks = [next((order.driver for order in visit if order.driver in number), "") for visit in visits]
        load = by_place([sum(order.load for order in visit) for visit in visits])
        scale = OVERLOAD_SECONDS / load[load > 0].mean() if load.any() else 1.0
        start = np.array([parse_clock(driver.start or settings.start) for driver in crew], dtype=np.float64)
        limit = np.array([60.0 * (driver.limit or settings.limit) for driver in crew])
        due = [end / 2 if d.break_after is None else 60.0 * d.break_after for d, end in zip(crew, limit, strict=True)]
        rest = np.array([60.0 * driver.break_minutes for driver in crew])
        capacity = np.array([np.inf if driver.capacity is None else driver.capacity * scale for driver in crew])
        opens = by_place([max(order.window[0] for order in visit) for visit in visits])
        closes = by_place([min(order.window[1] for order in visit) for visit in visits], np.inf)
        homes = [number[lock or day.first_driver[visit[0].id]] for lock, visit in zip(locks, visits, strict=True)]
        return cls(
            seconds=np.ascontiguousarray(seconds, dtype=np.float32),
            clock=np.ascontiguousarray(clock, dtype=np.float64),
            service=by_place([60.0 * _minutes_at(visit, settings) for visit in visits]),
            home=np.array([-1, *homes], dtype=np.int64),
            counts=np.array([0, *(sum(day.home[o.id] in number for o in visit) for visit in visits)], dtype=np.int64),
            locked=np.array([False, *map(bool, locks)]),
            load=load * scale,
            opens=opens,
            closes=closes,
            layer=np.array([len(clock) * vehicles.index(d.vehicle or settings.vehicle) for d in crew], dtype=np.int64),
            start=start,
            limit=limit,
            rest=rest,
            rest_due=np.where(rest > 0, start + due, np.inf),
            capacity=capacity,
            strict=bool(opens.any() or np.isfinite(closes).any() or capacity.min() < scale * load.sum()),
            pauses=bool(opens.any() or rest.any()),
        )

    def snapshot(self, period: int) -> "Problem":
        """The same day with one period's traffic from morning to night."""
        periods = len(self.clock)
        seconds = np.ascontiguousarray(self.seconds[period::periods])
        return self._replace(seconds=seconds, clock=self.clock[period : period + 1], layer=self.layer // periods)

    def held_by(self, routes: Routes) -> "Problem":
        """The same day, with each place at home on the route that has it now."""
        home = self.home.copy()
        for driver, route in enumerate(routes):
            home[route] = driver
        return self._replace(home=home)

    def renumbered(self, order: Ints) -> "Problem":
        """The same day, in which place k is this one's `order[k]`."""
        seconds = self.seconds.take(order, axis=1).take(order, axis=2)
        by_place = "service", "home", "counts", "locked", "load", "opens", "closes"
        return self._replace(seconds=seconds, **{name: getattr(self, name)[order] for name in by_place})


def _minutes_at(visit: Sequence[Order], settings: Settings) -> float:
    """One order takes the usual time and each further one the time for a parcel, unless it has its own."""
    own = [order.service for order in visit if order.service is not None]
    further = settings.service if settings.further_parcel is None else settings.further_parcel
    return sum(own) + further * (len(visit) - len(own)) + (0 if own else settings.service - further)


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
