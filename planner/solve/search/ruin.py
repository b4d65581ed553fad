"""The ruin step: SISR's adjacent string removal, which takes a few runs of neighbouring stops off their routes."""

from planner.compiled import as_int64, inner
from planner.solve.insertion import estimate_insertion
from planner.solve.problem import Problem
from planner.solve.search.neighbours import Neighbours
from planner.solve.search.parameters import Mix
from planner.solve.search.solution import Solution, unlink
from planner.solve.search.workspace import Workspace, random_below, random_share

# The chance of a second string from one route.
SAME_ROUTE_RATE = 0.4
# The chance of a string from the home route of a seed that is away, and the draws spent on finding one.
HOME_ROUTE_RATE, HOME_ROUTE_DRAWS = 0.5, 30


@inner
def remove_strings(problem: Problem, near: Neighbours, mix: Mix, solution: Solution, work: Workspace) -> int:
    """Remove strings around a random seed stop, list them in `work.removed`, and return how many stops that is."""
    seed = work.seed_stops[random_below(work, len(work.seed_stops))]
    driver, home = solution.driver[seed], problem.home[seed]
    count = _remove_string(problem, near, mix, solution, work, seed, as_int64(0))
    strings = random_below(work, mix.most_strings)
    for other in near.adjacent[seed]:
        if strings == 0 or other == 0:
            break
        holder = solution.driver[other]
        if work.is_searched[holder] and (not work.is_changed[holder] or random_share(work) < SAME_ROUTE_RATE):
            count = _remove_string(problem, near, mix, solution, work, as_int64(other), count)
            strings -= 1
    # A stop can often come home only if another, anywhere on that route, leaves.
    if driver != home and work.is_searched[home] and random_share(work) < HOME_ROUTE_RATE:
        for _ in range(HOME_ROUTE_DRAWS):
            other = work.seed_stops[random_below(work, len(work.seed_stops))]
            if solution.driver[other] == home:
                return _remove_string(problem, near, mix, solution, work, other, count)
    return count


@inner
def _remove_string(
    problem: Problem,
    near: Neighbours,
    mix: Mix,
    solution: Solution,
    work: Workspace,
    stop: int,
    count: int,
) -> int:
    """Remove a string of random length around `stop`. `count` stops were removed before; return how many are now."""
    places, driver = len(problem.home), solution.driver[stop]
    length = 1 + random_below(work, mix.longest_string)
    for _ in range(random_below(work, length)):
        if solution.predecessor[stop] < places:
            stop = solution.predecessor[stop]
    work.is_changed[driver] = True
    a = solution.predecessor[stop]
    for _ in range(length):
        b = solution.successor[stop]
        saved = estimate_insertion(
            problem, None, driver, stop, near.seconds_to[stop, a], near.seconds_from[stop, b], near.seconds_from[a, b]
        )[0]
        work.durations[driver] -= saved
        work.removed[count], work.old_driver[count] = stop, driver
        work.old_predecessor[count], work.old_successor[count] = a, b
        count += 1
        unlink(solution, stop)
        if b >= places:
            break
        stop = b
    return count
