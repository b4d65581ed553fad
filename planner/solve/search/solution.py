"""The search's routes, as doubly linked rings. Nodes 1 to n are the stops, and node n + 1 + d is driver d's depot."""

from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.compiled import inner
from planner.model.arrays import Ints
from planner.solve.problem import Flags, Problem, Routes, SecondsArray
from planner.solve.schedule import effort_of, schedule

# In place of a driver or a node: none.
NONE = -1
# Unsigned, since numba then need not test each index for counting from the end.
Nodes: TypeAlias = NDArray[np.uint32]


class Solution(NamedTuple):
    """Every driver's route, with its duration, violation and effort."""

    # By node. `driver` is NONE while a stop is on no ring.
    successor: Nodes
    predecessor: Nodes
    driver: Ints
    # By driver.
    durations: SecondsArray
    violations: SecondsArray
    efforts: SecondsArray

    @classmethod
    def of(cls, problem: Problem, routes: Routes) -> "Solution":
        """Link these routes into rings, and time them."""
        places = len(problem.home)
        successor, predecessor = np.zeros((2, places + len(routes)), dtype=np.uint32)
        driver = np.full(places + len(routes), NONE, dtype=np.int64)
        for number, stops in enumerate(routes):
            for a, b in pairwise([places + number, *stops, places + number]):
                successor[a], predecessor[b], driver[a] = b, a, number
        timed = [schedule(problem, number, stops) for number, stops in enumerate(routes)]
        figures = np.array(
            [(each.duration, each.violation, effort_of(problem, k, routes[k], each)) for k, each in enumerate(timed)]
        )
        return cls(successor, predecessor, driver, *figures.T.copy())

    def copy(self) -> "Solution":
        """Return a copy that shares no array with this one."""
        return Solution._make(np.array(field) for field in self)

    def routes(self) -> Routes:
        """Return the rings as lists of stops."""
        successor = self.successor.tolist()
        routes: Routes = []
        for depot in range(len(self.assignment), len(successor)):
            routes.append([])
            node = depot
            while (node := successor[node]) != depot:
                routes[-1].append(node)
        return routes

    @property
    def assignment(self) -> Ints:
        """Each place's driver."""
        return self.driver[: -len(self.durations)]

    def adopt(self, other: "Solution", is_searched: Flags) -> None:
        """Take the flagged drivers' rings from `other`, in which they hold the same stops between them."""
        nodes, drivers = is_searched[other.driver], is_searched[:-1]
        for ours, theirs, where in zip(self, other, (nodes, nodes, nodes, drivers, drivers, drivers), strict=True):
            np.copyto(np.asarray(ours), np.asarray(theirs), where=where)


@inner
def unlink(solution: Solution, stop: int) -> None:
    """Take a stop off its ring."""
    a, b = solution.predecessor[stop], solution.successor[stop]
    solution.successor[a], solution.predecessor[b], solution.driver[stop] = b, a, NONE


@inner
def link(solution: Solution, stop: int, a: int) -> None:
    """Put a stop on a ring, just after node `a`."""
    b = solution.successor[a]
    solution.successor[a], solution.predecessor[stop] = stop, a
    solution.successor[stop], solution.predecessor[b] = b, stop
    solution.driver[stop] = solution.driver[a]


@inner
def link_route(solution: Solution, driver: int, stops: Ints, size: int) -> None:
    """Put the stops that a driver has into the order `stops[:size]`."""
    a = depot = len(solution.successor) - len(solution.durations) + driver
    for k in range(size + 1):
        b = stops[k] if k < size else depot
        solution.successor[a], solution.predecessor[b] = b, a
        a = b


@inner
def write_route(solution: Solution, driver: int, stops: Ints) -> int:
    """Write a driver's stops to `stops` in order, and return how many there are."""
    depot = len(solution.successor) - len(solution.durations) + driver
    size, node = 0, solution.successor[depot]
    while node != depot:
        stops[size] = node
        size += 1
        node = solution.successor[node]
    return size
