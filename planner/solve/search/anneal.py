"""One spell of annealing, on one thread's drivers."""

import math

import numpy as np

from planner.model.arrays import Ints
from planner.solve.compiled import compiled, inner
from planner.solve.problem import SLACK, Problem
from planner.solve.search.fit import Leeway, fit
from planner.solve.search.neighbours import Neighbours, crossings
from planner.solve.search.recreate import insert, line_up
from planner.solve.search.reshape import reshape
from planner.solve.search.ruin import ruin
from planner.solve.search.terms import BREACH, PAST_MARGIN, Bench, Terms, below, chance, day_cost
from planner.solve.search.tours import OFF, Tours, link, unlink, walk
from planner.solve.timing import breach_of, time_route

# The share of tries that reshape a route, and of ruins whose first stops are paid up to REBATE to leave their zone.
RESHAPE = 0.25
BARGAIN = 0.2
REBATE = 200.0


@compiled
def anneal(
    problem: Problem,
    near: Neighbours,
    terms: Terms,
    tours: Tours,
    best: Tours,
    bench: Bench,
    leeway: Leeway | None,
    moved: int,
    tries: int,
) -> None:
    """Change `tours` in place. `best` starts as its copy, and ends as the best seen by the true goals.

    Days with no `leeway` get code of their own, with nothing in it about windows or capacities.
    """
    best_first, best_total = judge(terms, bench, tours)
    best_moved = moved
    for _ in range(tries):
        for driver in bench.drivers:
            if leeway is not None:
                leeway.fresh[driver] &= not bench.touched[driver]
            bench.guess[driver], bench.touched[driver] = tours.days[driver], False
        allowed = -terms.heat * math.log(1 - chance(bench))
        if chance(bench) < RESHAPE:
            now = moved if _try_reshape(problem, near, terms, tours, bench, allowed) else OFF
        else:
            now = _try_ruin(problem, near, terms, tours, bench, leeway, moved, allowed)
        if now == OFF:
            continue
        moved = now
        first, total = judge(terms, bench, tours)
        tied = abs(first - best_first) <= SLACK
        if (moved < best_moved or (moved == best_moved and total < best_total)) if tied else first < best_first:
            best_first, best_moved, best_total = first, moved, total
            for node in range(len(tours.after)):
                best.after[node], best.before[node], best.driver[node] = (
                    tours.after[node],
                    tours.before[node],
                    tours.driver[node],
                )
            for driver in bench.drivers:
                best.days[driver], best.breach[driver] = tours.days[driver], tours.breach[driver]


@inner
def judge(terms: Terms, bench: Bench, tours: Tours) -> tuple[float, float]:
    """The first goal, which is the breach and then overtime or the longest day; and the total."""
    days, first, total, breach = tours.days, -np.inf if terms.even else 0.0, 0.0, 0.0
    for driver in bench.drivers:
        total += days[driver]
        breach += tours.breach[driver] if tours.breach[driver] > SLACK else 0.0
        if terms.even:
            first = max(first, days[driver] - terms.limit[driver])
        else:
            first += max(days[driver] - terms.limit[driver], 0.0)
            if terms.margin:
                first += PAST_MARGIN * max(days[driver] - terms.limit[driver] - terms.margin, 0.0)
    return first + breach * BREACH * (PAST_MARGIN if terms.margin else 1.0), total


@inner
def _try_reshape(problem: Problem, near: Neighbours, terms: Terms, tours: Tours, bench: Bench, allowed: float) -> bool:
    stop = bench.seeds[below(bench, len(bench.seeds))]
    driver = tours.driver[stop]
    size = reshape(near, tours, bench, stop)
    day = time_route(problem, driver, bench.spare, size, bench.arrivals)
    rise = day_cost(terms, driver, day) - day_cost(terms, driver, tours.days[driver])
    breach = breach_of(problem, driver, bench.spare, size, bench.arrivals)
    rise += terms.rigour * (breach - tours.breach[driver])
    if rise > allowed:
        return False
    borders = _borders(near, driver, bench.spare, size) - _borders(near, driver, bench.stops, size)
    if rise + terms.border * borders > allowed:
        return False
    a = depot = len(problem.home) + driver
    for k in range(size + 1):
        b = bench.spare[k] if k < size else depot
        tours.after[a], tours.before[b] = b, a
        a = b
    tours.days[driver], tours.breach[driver], bench.touched[driver] = day, breach, True
    return True


@inner
def _try_ruin(
    problem: Problem,
    near: Neighbours,
    terms: Terms,
    tours: Tours,
    bench: Bench,
    leeway: Leeway | None,
    moved: int,
    allowed: float,
) -> int:
    """Returns how many stops are now moved, or OFF if the routes were left as they were."""
    count = ruin(problem, near, tours, bench)
    now, waiting, borders = moved, 0.0, 0
    for driver in bench.drivers:
        bench.breach[driver] = tours.breach[driver]
        if leeway is not None:
            leeway.fresh[driver] &= not bench.touched[driver]
    for k in range(count):
        waiting += problem.service[bench.taken[k]]
        now -= problem.counts[bench.taken[k]] * (bench.left[k] != problem.home[bench.taken[k]])
        borders -= crossings(near, bench.followed[k], bench.taken[k], bench.preceded[k])
    rise = _rise(terms, tours, bench) + terms.price * (now - moved) + terms.border * borders
    line_up(problem, near, bench, count)
    # A lower price for a while lets a whole group cross a border that its first stop would not.
    cheap = below(bench, count) + 1 if chance(bench) < BARGAIN else 0
    hopeless = allowed + terms.hope
    for k in range(count):
        stop = bench.queue[k]
        counts = problem.counts[stop]
        if problem.locked[stop] or now + counts > terms.cap:
            price = np.inf
        else:
            price = -REBATE * chance(bench) if k < cheap else terms.price * counts
        if leeway is not None:
            # No running total: only the exact timing can say what a breach comes to.
            rise = -np.inf if fit(problem, near, terms, tours, bench, leeway, stop, price) else np.inf
        else:
            rise += insert(problem, near, terms, tours, bench, stop, price)
        borders += crossings(near, tours.before[stop], stop, tours.after[stop])
        waiting -= problem.service[stop]
        if tours.driver[stop] != problem.home[stop]:
            now += counts
            rise += terms.price * counts
        if rise + waiting > hopeless:
            break
    else:
        changed = False
        for k in range(count):
            changed |= tours.after[bench.taken[k]] != bench.preceded[k]
        if changed:
            for driver in bench.drivers:
                if bench.touched[driver]:
                    size = walk(tours, driver, bench.stops)
                    bench.guess[driver] = time_route(problem, driver, bench.stops, size, bench.arrivals)
                    bench.breach[driver] = breach_of(problem, driver, bench.stops, size, bench.arrivals)
            if _rise(terms, tours, bench) + terms.price * (now - moved) + terms.border * borders <= allowed:
                for driver in bench.drivers:
                    tours.days[driver], tours.breach[driver] = bench.guess[driver], bench.breach[driver]
                return now
    for k in range(count):
        if tours.driver[bench.taken[k]] != OFF:
            unlink(tours, bench.taken[k])
    for k in range(count - 1, -1, -1):
        link(tours, bench.taken[k], bench.followed[k])
    return OFF


@inner
def _rise(terms: Terms, tours: Tours, bench: Bench) -> float:
    rise = 0.0
    for driver in bench.drivers:
        if bench.touched[driver]:
            rise += day_cost(terms, driver, bench.guess[driver]) - day_cost(terms, driver, tours.days[driver])
            rise += terms.rigour * (bench.breach[driver] - tours.breach[driver])
    return rise


@inner
def _borders(near: Neighbours, driver: int, stops: Ints, size: int) -> int:
    count, zone = 0, driver
    for k in range(size):
        count += near.zone[stops[k]] != zone
        zone = near.zone[stops[k]]
    return count + (zone != driver)
