"""Routes as linked rings. Nodes 1 to n are the stops; node n + 1 + d is the depot on driver d's ring."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats, Ints
from planner.solve.compiled import inner
from planner.solve.problem import Problem, Routes
from planner.solve.timing import assess

OFF = -1


class Tours(NamedTuple):
    """`after`, `before` and `driver` go by node, and `driver` is OFF while a stop is on no ring."""

    after: Ints
    before: Ints
    driver: Ints
    days: Floats
    breach: Floats

    @classmethod
    def of(cls, problem: Problem, routes: Routes) -> "Tours":
        places = len(problem.home)
        after, before, driver = (np.full(places + len(routes), OFF, dtype=np.int64) for _ in range(3))
        for number, stops in enumerate(routes):
            for a, b in pairwise([places + number, *stops, places + number]):
                after[a], before[b], driver[a] = b, a, number
        days, breach = np.array([assess(problem, number, stops) for number, stops in enumerate(routes)]).T.copy()
        return cls(after, before, driver, days, breach)

    def copy(self) -> "Tours":
        return Tours(self.after.copy(), self.before.copy(), self.driver.copy(), self.days.copy(), self.breach.copy())

    def routes(self) -> Routes:
        after, places = self.after.tolist(), len(self.after) - len(self.days)
        routes: Routes = []
        for depot in range(places, len(after)):
            routes.append([])
            node = depot
            while (node := after[node]) != depot:
                routes[-1].append(node)
        return routes

    def moved(self, problem: Problem) -> Ints:
        return np.flatnonzero((self.driver[: len(problem.home)] != problem.home) & (problem.counts > 0))

    def count(self, problem: Problem) -> int:
        """The stops that count as moved."""
        return int(problem.counts[self.moved(problem)].sum())

    def adopt(self, other: "Tours", mine: NDArray[np.bool_]) -> None:
        """Take the flagged drivers' rings from `other`, in which they hold the same stops between them."""
        nodes = mine[other.driver]
        for ours, theirs, where in zip(self, other, (nodes, nodes, nodes, mine[:-1], mine[:-1]), strict=True):
            np.copyto(ours, theirs, where=where)


@inner
def unlink(tours: Tours, stop: int) -> None:
    a, b = tours.before[stop], tours.after[stop]
    tours.after[a], tours.before[b], tours.driver[stop] = b, a, OFF


@inner
def link(tours: Tours, stop: int, a: int) -> None:
    b = tours.after[a]
    tours.after[a], tours.before[stop], tours.after[stop], tours.before[b] = stop, a, b, stop
    tours.driver[stop] = tours.driver[a]


@inner
def walk(tours: Tours, driver: int, stops: Ints) -> int:
    """Write a driver's stops in order, and return how many there are."""
    depot = len(tours.after) - len(tours.days) + driver
    size, node = 0, tours.after[depot]
    while node != depot:
        stops[size] = node
        size += 1
        node = tours.after[node]
    return size
