"""Take a few strings of neighbouring stops off their routes."""

from planner.solve.compiled import inner
from planner.solve.problem import Problem
from planner.solve.search.neighbours import Neighbours
from planner.solve.search.terms import Bench, below, chance
from planner.solve.search.tours import Tours, unlink

LONGEST_STRING = 10
MOST_STRINGS = 3
# Chances of a second string on one route, and of one on a moved stop's home route.
SAME_ROUTE_AGAIN = 0.4
MAKE_ROOM = 0.5


@inner
def ruin(problem: Problem, near: Neighbours, tours: Tours, bench: Bench) -> int:
    """Fills `bench.taken` and returns how many stops it holds."""
    seed = bench.seeds[below(bench, len(bench.seeds))]
    driver, home = tours.driver[seed], problem.home[seed]
    count = _cut(problem, near, tours, bench, seed, 0)
    strings = below(bench, MOST_STRINGS)
    for other in near.around[seed]:
        if strings == 0 or other == 0:
            break
        owner = tours.driver[other]
        if bench.mine[owner] and (not bench.touched[owner] or chance(bench) < SAME_ROUTE_AGAIN):
            count = _cut(problem, near, tours, bench, other, count)
            strings -= 1
    # A stop can often come home only if another, anywhere on that route, leaves.
    if driver != home and bench.mine[home] and chance(bench) < MAKE_ROOM:
        for _ in range(30):
            other = bench.seeds[below(bench, len(bench.seeds))]
            if tours.driver[other] == home:
                return _cut(problem, near, tours, bench, other, count)
    return count


@inner
def _cut(problem: Problem, near: Neighbours, tours: Tours, bench: Bench, stop: int, count: int) -> int:
    places, driver = len(problem.home), tours.driver[stop]
    length = 1 + below(bench, LONGEST_STRING)
    for _ in range(below(bench, length)):
        if tours.before[stop] < places:
            stop = tours.before[stop]
    bench.touched[driver] = True
    a = tours.before[stop]
    for _ in range(length):
        b = tours.after[stop]
        bench.guess[driver] -= near.into[stop, a] + near.out[stop, b] - near.out[a, b] + problem.service[stop]
        bench.taken[count], bench.followed[count], bench.preceded[count], bench.left[count] = stop, a, b, driver
        count += 1
        unlink(tours, stop)
        if b >= places:
            break
        stop = b
    return count
