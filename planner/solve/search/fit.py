"""Put a stop back when there are windows or capacities, which a detour alone says nothing about."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats
from planner.solve.compiled import inner
from planner.solve.problem import SLACK, Problem
from planner.solve.search.neighbours import Neighbours, crossings
from planner.solve.search.terms import Bench, Terms, chance, day_cost
from planner.solve.search.tours import OFF, Tours, link, walk
from planner.solve.timing import time_route


class Leeway(NamedTuple):
    """By driver: the load, whether the rest is up to date, and whether the whole route has been tried.

    By node: when it is left, the delay it can take before a window is missed, and the waiting still to come.
    """

    carried: Floats
    fresh: NDArray[np.bool_]
    scanned: NDArray[np.bool_]
    leaves: Floats
    room: Floats
    idle: Floats

    @classmethod
    def of(cls, places: int, fleet: int) -> "Leeway":
        return cls(np.zeros(fleet + 16), *np.zeros((2, fleet + 128), dtype=bool), *np.zeros((3, places + fleet)))


@inner
def fit(
    problem: Problem, near: Neighbours, terms: Terms, tours: Tours, bench: Bench, leeway: Leeway, stop: int, toll: float
) -> bool:
    """Like `insert`, by each route's timetable. Returns whether the stop found a place."""
    places, home = len(problem.home), problem.home[stop]
    close, fleet = near.near.shape[1], len(bench.drivers)
    windowed = problem.opens[stop] > 0 or problem.closes[stop] < np.inf
    least, best, clean = np.inf, OFF, False
    for driver in bench.drivers:
        leeway.scanned[driver] = False
    # Near stops and the home depot; only if those cost more than a move, other zones and other depots.
    for k in range(close + 1 + near.across.shape[1] + fleet):
        if k < close:
            node = near.near[stop, k]
        elif k == close:
            node = places + home
        elif least <= toll + problem.service[stop]:
            break
        elif k <= close + fleet:
            node = places + bench.drivers[k - close - 1]
        else:
            node = near.across[stop, k - close - fleet - 1]
        driver = tours.driver[node]
        cost_of_move = 0.0 if driver == home else toll
        if not bench.mine[driver] or leeway.scanned[driver] or cost_of_move >= least:
            continue
        if not leeway.fresh[driver]:
            _refresh(problem, near, tours, bench, leeway, driver)
        over = leeway.carried[driver] - problem.capacity[driver]
        overload = max(over + problem.load[stop], 0.0) - max(over, 0.0)
        if cost_of_move + terms.rigour * overload >= least:
            continue
        # The right hour may be anywhere on a route, so the whole is tried while no near place keeps the windows.
        whole = k >= close and (driver == home or node < places) and not clean and (windowed or driver == home)
        leeway.scanned[driver] = whole
        a = first = tours.before[node]
        while True:
            longer, late = _effect(problem, near, tours, leeway, stop, a)
            day = bench.guess[driver]
            cost = cost_of_move + day_cost(terms, driver, day + longer) - day_cost(terms, driver, day)
            cost += terms.rigour * (late + overload) + terms.border * crossings(near, a, stop, tours.after[a])
            if cost < least and (best == OFF or chance(bench) > terms.blink):
                least, best, clean = cost, a, late <= SLACK
            if a == node and not whole:
                break
            a = tours.after[a]
            if a == first:
                break
    if best == OFF:
        return False
    link(tours, stop, best)
    bench.touched[tours.driver[stop]], leeway.fresh[tours.driver[stop]] = True, False
    return True


@inner
def _effect(problem: Problem, near: Neighbours, tours: Tours, leeway: Leeway, stop: int, a: int) -> tuple[float, float]:
    """With `stop` after node `a`: how much longer the day gets, and by how much more windows are missed."""
    b = tours.after[a]
    arrival = max(leeway.leaves[a] + near.into[stop, a], problem.opens[stop])
    delay = arrival + problem.service[stop] + near.out[stop, b] - leeway.leaves[a] - near.out[a, b]
    late = max(arrival - problem.closes[stop], 0.0) + max(delay - leeway.room[b], 0.0)
    # Time that would be spent waiting is not quite free: another stop could use it.
    return max(delay - leeway.idle[b], 0.2 * delay), late


@inner
def _refresh(problem: Problem, near: Neighbours, tours: Tours, bench: Bench, leeway: Leeway, driver: int) -> None:
    """Time the route as it stands, and note for each node when it is left and how much delay it can take."""
    stops, arrivals, depot = bench.stops, bench.arrivals, len(problem.home) + driver
    size = walk(tours, driver, stops)
    bench.guess[driver] = time_route(problem, driver, stops, size, arrivals)
    leeway.leaves[depot], leeway.carried[driver], due = problem.start[driver], 0.0, problem.rest_due[driver]
    for k in range(size):
        leeway.leaves[stops[k]] = arrivals[k] + problem.service[stops[k]]
        if leeway.leaves[stops[k]] >= due:
            leeway.leaves[stops[k]] += problem.rest[driver]
            due = np.inf
        leeway.carried[driver] += problem.load[stops[k]]
    room, idle = np.inf, 0.0
    leeway.room[depot], leeway.idle[depot] = room, idle
    for k in range(size - 1, -1, -1):
        stop, wait = stops[k], 0.0
        if arrivals[k] <= problem.opens[stop]:
            wait = max(arrivals[k] - leeway.leaves[tours.before[stop]] - near.into[stop, tours.before[stop]], 0.0)
        room, idle = wait + min(max(problem.closes[stop] - arrivals[k], 0.0), room), idle + wait
        leeway.room[stop], leeway.idle[stop] = room, idle
    leeway.fresh[driver] = True
