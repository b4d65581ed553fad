"""Put a stop back when there are windows or capacities, which a detour alone says nothing about."""

import numpy as np

from planner.solve.compiled import inner
from planner.solve.problem import SLACK, Problem
from planner.solve.search.neighbours import Neighbours, crossings
from planner.solve.search.terms import Bench, Terms, chance, day_cost
from planner.solve.search.tours import OFF, Tours, link, walk
from planner.solve.timing import time_route


@inner
def fit(problem: Problem, near: Neighbours, terms: Terms, tours: Tours, bench: Bench, stop: int, toll: float) -> bool:
    """Like `insert`, by each route's timetable. Returns whether the stop found a place."""
    places, home = len(problem.home), problem.home[stop]
    close, fleet = near.near.shape[1], len(bench.drivers)
    windowed = problem.opens[stop] > 0 or problem.closes[stop] < np.inf
    least, best, clean = np.inf, OFF, False
    for driver in bench.drivers:
        bench.scanned[driver] = False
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
        if not bench.mine[driver] or bench.scanned[driver] or cost_of_move >= least:
            continue
        if not bench.fresh[driver]:
            _refresh(problem, near, tours, bench, driver)
        over = bench.carried[driver] - problem.capacity[driver]
        overload = max(over + problem.load[stop], 0.0) - max(over, 0.0)
        if cost_of_move + terms.rigour * overload >= least:
            continue
        # The right hour may be anywhere on a route, so the whole is tried while no near place keeps the windows.
        whole = k >= close and (driver == home or node < places) and not clean and (windowed or driver == home)
        bench.scanned[driver] = whole
        a = first = tours.before[node]
        while True:
            longer, late = _effect(problem, near, tours, bench, stop, a)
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
    bench.touched[tours.driver[stop]], bench.fresh[tours.driver[stop]] = True, False
    return True


@inner
def _effect(problem: Problem, near: Neighbours, tours: Tours, bench: Bench, stop: int, a: int) -> tuple[float, float]:
    """With `stop` after node `a`: how much longer the day gets, and by how much more windows are missed."""
    b = tours.after[a]
    arrival = max(bench.leaves[a] + near.into[stop, a], problem.opens[stop])
    delay = arrival + problem.service[stop] + near.out[stop, b] - bench.leaves[a] - near.out[a, b]
    late = max(arrival - problem.closes[stop], 0.0) + max(delay - bench.room[b], 0.0)
    # Time that would be spent waiting is not quite free: another stop could use it.
    return max(delay - bench.idle[b], 0.2 * delay), late


@inner
def _refresh(problem: Problem, near: Neighbours, tours: Tours, bench: Bench, driver: int) -> None:
    """Time the route as it stands, and note for each node when it is left and how much delay it can take."""
    stops, arrivals, depot = bench.stops, bench.arrivals, len(problem.home) + driver
    size = walk(tours, driver, stops)
    bench.guess[driver] = time_route(problem, driver, stops, size, arrivals)
    bench.leaves[depot], bench.carried[driver], due = problem.start[driver], 0.0, problem.rest_due[driver]
    for k in range(size):
        bench.leaves[stops[k]] = arrivals[k] + problem.service[stops[k]]
        if bench.leaves[stops[k]] >= due:
            bench.leaves[stops[k]] += problem.rest[driver]
            due = np.inf
        bench.carried[driver] += problem.load[stops[k]]
    room, idle = np.inf, 0.0
    bench.room[depot], bench.idle[depot] = room, idle
    for k in range(size - 1, -1, -1):
        stop, wait = stops[k], 0.0
        if arrivals[k] <= problem.opens[stop]:
            wait = max(arrivals[k] - bench.leaves[tours.before[stop]] - near.into[stop, tours.before[stop]], 0.0)
        room, idle = wait + min(max(problem.closes[stop] - arrivals[k], 0.0), room), idle + wait
        bench.room[stop], bench.idle[stop] = room, idle
    bench.fresh[driver] = True
