"""Leaving stops for another day until the routes can be done, and putting back whatever fits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planner.compiled import compiled
from planner.model.arrays import Floats, Ints
from planner.solve.greedy import missing_stops
from planner.solve.insertion import with_stop
from planner.solve.problem import TOLERANCE_SECONDS, Problem, Routes, Seconds
from planner.solve.schedule import route_violation, schedule, time_route
from planner.solve.timetable import Timetable


class _Option(NamedTuple):
    """A way to put a stop back. The least is the best."""

    disruption: int
    # The share of the driver's time and load that each of its orders uses up.
    share: float
    stop: int
    driver: int
    route: list[int]


class Deferral:
    """Chooses which stops stay off the routes: as few as it can of the highest `priority`, then of the next, and so on.

    A stop is deferred when it is on no route, and a locked one never is. Stops are put back within the `cap` on
    moved orders.
    """

    def __init__(self, problem: Problem, priority: Floats, cap: int) -> None:
        self.problem, self.priority, self.cap = problem, priority, cap

    def is_possible(self, routes: Routes) -> bool:
        """Return whether no route has overtime or a violation, beyond what its locked stops force."""
        return all(self._fits(driver, route) for driver, route in enumerate(routes))

    def loss(self, routes: Routes) -> list[int]:
        """Count the deferred orders of each priority, the highest first. Less is better."""
        off = missing_stops(self.problem, routes)
        orders, priority = self.problem.orders[off], self.priority[off]
        return [int(orders[priority == level].sum()) for level in np.unique(self.priority)[::-1]]

    def settled(self, routes: Routes) -> Routes:
        """Return routes that can be done, on which no deferred stop fits, even in place of less urgent ones."""
        routes, level = [self.shed(driver, route) for driver, route in enumerate(routes)], np.inf
        while lower := [each for each in self.priority[missing_stops(self.problem, routes)] if each < level]:
            level = max(lower)
            self._put_back(routes, level, displace=False)
            if self._put_back(routes, level, displace=True):
                self._put_back(routes, level, displace=False)
        return routes

    def most_promising(self, routes: Routes, count: int) -> list[int]:
        """List up to `count` of the most urgent deferred stops: those that would take least from their home route."""
        off, home = missing_stops(self.problem, routes), self.problem.home.tolist()
        level = self.priority[off].max()

        def share(stop: int) -> float:
            driver = home[stop]
            return self._share(driver, routes[driver], with_stop(self.problem, driver, routes[driver], stop), stop)

        return sorted((stop for stop in off if self.priority[stop] == level), key=share)[:count]

    def _allowance(self, driver: int, route: list[int]) -> tuple[Seconds, Seconds]:
        """Return the most duration and violation that a route may have: its limit and none, unless locks force more."""
        limit, locked = float(self.problem.limit_seconds[driver]), [s for s in route if self.problem.locked[s]]
        if not locked:
            return limit + TOLERANCE_SECONDS, TOLERANCE_SECONDS
        forced = schedule(self.problem, driver, locked)
        return max(limit, forced.duration) + TOLERANCE_SECONDS, forced.violation + TOLERANCE_SECONDS

    def _fits(self, driver: int, route: list[int]) -> bool:
        timed, (duration, violation) = schedule(self.problem, driver, route), self._allowance(driver, route)
        return timed.duration <= duration and timed.violation <= violation

    def shed(self, driver: int, route: list[int]) -> list[int]:
        """Return what fits of a route, in its order. Each priority gets the room that the higher ones leave."""
        if self._fits(driver, route):
            return route
        kept = {stop for stop in route if self.problem.locked[stop]}
        for level in np.unique(self.priority[route])[::-1]:
            trial = [stop for stop in route if stop in kept or self.priority[stop] == level]
            while not self._fits(driver, trial):
                del trial[self._costliest(driver, trial, kept)]
            kept = set(trial)
        return [stop for stop in route if stop in kept]

    def _costliest(self, driver: int, route: list[int], kept: set[int]) -> int:
        """Return the position of the stop, not among the `kept`, whose going helps most for each of its orders."""
        stops, without = np.array(route, dtype=np.int64), np.zeros((len(route), 2))
        _time_without_each(self.problem, driver, stops, stops.copy(), Timetable.empty(len(route)), without)
        timed, allowance = schedule(self.problem, driver, route), np.array(self._allowance(driver, route))
        excess = ((timed.duration, timed.violation) - allowance).clip(0).sum()
        gain = (excess - (without - allowance).clip(0).sum(axis=1)) / self.problem.orders[stops]
        return min((k for k, stop in enumerate(route) if stop not in kept), key=lambda k: (-gain[k], without[k, 0]))

    def _put_back(self, routes: Routes, level: float, *, displace: bool) -> bool:
        """Put deferred stops of one priority on `routes`, the cheapest first. Return whether there was any.

        With `displace`, a stop may take the room of those with a lower priority.
        """
        problem, any_back = self.problem, False
        waiting = {stop for stop in missing_stops(problem, routes) if self.priority[stop] == level}
        options = [list(self._options(k, route, waiting, level, displace)) for k, route in enumerate(routes)]
        while True:
            room = max(self.cap - problem.count_moved(problem.assignment(routes)), 0)
            added = problem.moved - problem.moved[np.arange(len(problem.home)), problem.home][:, None]
            open_ = [o for each in options for o in each if o.stop in waiting and added[o.stop, o.driver] <= room]
            if not open_:
                return any_back
            _, _, stop, driver, route = min(open_)
            if displace:
                route = self._in_place_of_others(driver, routes[driver], route, stop)
            routes[driver], any_back = route, True
            waiting.remove(stop)
            options[driver] = list(self._options(driver, route, waiting, level, displace))

    def _options(
        self, driver: int, route: list[int], waiting: set[int], level: float, displace: bool
    ) -> Iterator[_Option]:
        """List the waiting stops that fit on a route, or with `displace` on what it has of this priority and above."""
        problem = self.problem
        base = self._urgent(route, level) if displace else route
        if displace and base == route:
            return
        timed = schedule(problem, driver, base)
        spare = self._allowance(driver, base)[0] - timed.working + timed.waiting
        for stop in waiting:
            if problem.allowed[stop, driver] and problem.door_seconds[driver, stop] <= spare:
                longer = with_stop(problem, driver, base, stop)
                if self._fits(driver, longer):
                    share = self._share(driver, base, longer, stop)
                    yield _Option(int(problem.disruption[stop, driver]), share, stop, driver, longer)

    def _urgent(self, route: list[int], level: float) -> list[int]:
        """Return the stops of a route that one of this priority may not displace."""
        return [stop for stop in route if self.priority[stop] >= level or self.problem.locked[stop]]

    def _in_place_of_others(self, driver: int, route: list[int], urgent: list[int], stop: int) -> list[int]:
        """Return `urgent`, which is known to fit, with what still fits of the rest of `route`."""
        k = urgent.index(stop)
        after = route.index(urgent[k - 1]) + 1 if k else 0
        for longer in with_stop(self.problem, driver, route, stop), [*route[:after], stop, *route[after:]]:
            if set(urgent) <= set(shed := self.shed(driver, longer)):
                return shed
        return urgent

    def _share(self, driver: int, route: list[int], longer: list[int], stop: int) -> float:
        """Return how much of a driver's time and load each order of `stop` uses up."""
        problem = self.problem
        old, new = schedule(problem, driver, route), schedule(problem, driver, longer)
        seconds = new.duration + new.violation - old.duration - old.violation
        load = (problem.delivered[stop] + problem.picked_up[stop]) / problem.capacity[driver].clip(TOLERANCE_SECONDS)
        return float((seconds / problem.limit_seconds[driver] + load.sum()) / problem.orders[stop])


@compiled
def _time_without_each(
    problem: Problem, driver: int, stops: Ints, trial: Ints, timetable: Timetable, without: Floats
) -> None:
    """Write the duration and the violation of the route less each stop to `without`. `trial` is scratch space."""
    size = len(stops) - 1
    for k in range(size + 1):
        for j in range(size):
            trial[j] = stops[j + (j >= k)]
        without[k, 0] = time_route(problem, driver, trial, size, timetable)
        without[k, 1] = route_violation(problem, driver, trial, size, timetable)
