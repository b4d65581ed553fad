"""Put the stops back, each where it costs least in mean traffic."""

import numpy as np

from planner.solve.compiled import inner
from planner.solve.problem import Problem
from planner.solve.search.neighbours import Neighbours, crossings
from planner.solve.search.terms import Bench, Terms, below, chance, day_cost
from planner.solve.search.tours import OFF, Tours, link


@inner
def line_up(problem: Problem, near: Neighbours, bench: Bench, count: int) -> None:
    """Fill `bench.queue`: at random, or by distance from the depot or from one of the stops."""
    rule, anchor = chance(bench), bench.taken[below(bench, count)]
    for k in range(count):
        stop = bench.taken[k]
        if rule < 0.5:
            key = chance(bench)
        elif rule < 0.65:
            key = -near.into[stop, 0]
        elif rule < 0.75:
            key = near.into[stop, 0]
        else:
            key = near.out[anchor, stop]
        while k and bench.keys[k - 1] > key:
            bench.keys[k], bench.queue[k] = bench.keys[k - 1], bench.queue[k - 1]
            k -= 1
        bench.keys[k], bench.queue[k] = key, stop


@inner
def insert(
    problem: Problem, near: Neighbours, terms: Terms, tours: Tours, bench: Bench, stop: int, price: float
) -> float:
    """Returns what the days and borders now cost more, or infinity if the stop has nowhere to go."""
    places, home, service = len(problem.home), problem.home[stop], problem.service[stop]
    away, fleet = near.near.shape[1], len(bench.drivers)
    least, best, best_detour = np.inf, OFF, 0.0
    # The home depot, then near stops; only if those cost more than a move, other zones and other depots.
    for k in range(-1, away + near.across.shape[1] + fleet):
        if k < 0:
            node = places + home
        elif k < away:
            node = near.near[stop, k]
        elif least <= price + service:
            break
        elif k < away + fleet:
            node = places + bench.drivers[k - away]
        else:
            node = near.across[stop, k - away - fleet]
        driver = tours.driver[node]
        if not bench.mine[driver]:
            continue
        toll = 0.0 if driver == home else price
        if toll + service >= least:
            continue
        a, b = tours.before[node], tours.after[node]
        ahead = near.into[stop, a] + near.out[stop, node] - near.into[node, a]
        behind = near.into[stop, node] + near.out[stop, b] - near.out[node, b]
        detour = min(ahead, behind) + service
        if toll + detour < least:
            a, b = (a, node) if ahead < behind else (node, b)
            day = bench.guess[driver]
            cost = toll + day_cost(terms, driver, day + detour) - day_cost(terms, driver, day)
            if cost < least:
                cost += terms.border * crossings(near, a, stop, b)
            # Now and then overlook a place, so that the same ruin can end differently.
            if cost < least and (best == OFF or chance(bench) > terms.blink):
                least, best, best_detour = cost, a, detour
    if best == OFF:
        return np.inf
    link(tours, stop, best)
    driver = tours.driver[stop]
    bench.guess[driver] += best_detour
    bench.touched[driver] = True
    return least - (0.0 if driver == home else price)
