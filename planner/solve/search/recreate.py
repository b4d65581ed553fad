"""The recreate step: the order of insertion, and SISR's greedy choice with blinks on a day with no windows or loads."""

import numpy as np

from planner.compiled import as_int64, inner
from planner.model.words import DAY_SECONDS
from planner.solve.insertion import estimate_insertion
from planner.solve.problem import Problem, Seconds
from planner.solve.search.neighbours import Neighbours, added_crossings
from planner.solve.search.parameters import Mix, Parameters, penalised_cost, unfamiliarity_cost
from planner.solve.search.solution import NONE, Solution
from planner.solve.search.tolls import Tolls
from planner.solve.search.workspace import Workspace, random_below, random_bits, random_share

# Detours are compared in so many parts of a second.
_TICKS, _NODE_BITS = np.float32(64), 20
# Multiplying by this turns one random number into the next.
_MIXER = np.uint64(0xD1342543DE82EF95)


@inner
def sort_removed(problem: Problem, near: Neighbours, mix: Mix, work: Workspace, count: int) -> None:
    """Queue the removed stops: at random, far from the depot first, near it first, or near one of them first.

    Those that were away from home may go ahead of the rest.
    """
    rule, anchor = random_share(work), work.removed[random_below(work, count)]
    moved_first = mix.homecoming_rate > 0 and random_share(work) < mix.homecoming_rate
    for k in range(count):
        stop = work.removed[k]
        if rule < 0.5:
            key = random_share(work)
        elif rule < 0.65:
            key = -near.seconds_to[stop, 0]
        elif rule < 0.75:
            key = near.seconds_to[stop, 0]
        else:
            key = near.seconds_from[anchor, stop]
        if moved_first and work.old_driver[k] != problem.home[stop]:
            key -= DAY_SECONDS
        while k and work.sort_keys[k - 1] > key:
            work.sort_keys[k], work.queue[k] = work.sort_keys[k - 1], work.queue[k - 1]
            k -= 1
        work.sort_keys[k], work.queue[k] = key, stop


@inner
def cheapest_nearby(
    problem: Problem,
    near: Neighbours,
    tolls: Tolls,
    parameters: Parameters,
    solution: Solution,
    work: Workspace,
    stop: int,
    price: Seconds,
    cap_left: int,
) -> int:
    """Return the node, beside one of its neighbours, after which `stop` adds the least estimated cost, or NONE.

    Each order of disruption costs `price`, and leaving home may use up to `cap_left` of the cap.
    """
    places, home, service = len(problem.home), problem.home[stop], problem.service_seconds[stop]
    nearest, fleet = near.nearest.shape[1], len(work.drivers)
    least, best = np.inf, NONE
    if work.is_searched[home]:
        best = _shortest_detour(near, parameters, solution, work, stop, home)
        least = _added_cost(problem, near, parameters, solution, work, stop, best)
    least_toll = np.inf if tolls.least_cap_use[stop] > cap_left else price * tolls.least_disruption[stop]
    if least <= least_toll + service:
        return best

    # Other drivers: beside the nearest stops, at their depots, and in other zones.
    for rank in range(nearest + fleet + near.in_other_zones.shape[1]):
        if rank < nearest:
            node = as_int64(near.nearest[stop, rank])
        elif least <= least_toll + service:
            break
        elif rank < nearest + fleet:
            node = places + work.drivers[rank - nearest]
        else:
            node = as_int64(near.in_other_zones[stop, rank - nearest - fleet])
        driver = solution.driver[node]
        if driver == home or not work.is_searched[driver]:
            continue
        detour, a = _beside(near, solution, stop, node)
        if least_toll + problem.door_seconds[driver, stop] + problem.driving_pace[driver] * detour >= least:
            continue
        if tolls.cap_use[stop, driver] <= cap_left:
            cost = price * tolls.disruption[stop, driver]
            cost += _added_cost(problem, near, parameters, solution, work, stop, a)
            if cost < least and (best == NONE or random_share(work) > parameters.blink_rate):
                least, best = cost, a
    return best


@inner
def _shortest_detour(
    near: Neighbours, parameters: Parameters, solution: Solution, work: Workspace, stop: int, driver: int
) -> int:
    """Return the node of one driver's route, its depot or by a near stop, after which `stop` is the least detour.

    Most of the search's time goes here. So the loop has no branch: each position is one number, with its detour in the
    high bits and its node in the low ones, and the least is taken.
    """
    draw, blinks = random_bits(work), np.uint64(parameters.blink_rate * 2.0**32)
    detour, a = _beside(near, solution, stop, len(near.nearest) + driver)
    least = (int(detour * _TICKS) << _NODE_BITS) + a
    for rank in range(near.nearest.shape[1]):
        node = as_int64(near.nearest[stop, rank])
        detour, a = _beside(near, solution, stop, node)
        draw *= _MIXER
        is_out = (solution.driver[node] != driver) | (draw >> np.uint64(32) < blinks)
        least = min(least, (int(detour * _TICKS) << _NODE_BITS) + a + (as_int64(is_out) << 61))
    return least & (1 << _NODE_BITS) - 1


@inner
def _beside(near: Neighbours, solution: Solution, stop: int, node: int) -> tuple[Seconds, int]:
    """Return the shorter detour by `stop`, just before `node` or just after it, and the node that it then follows."""
    a, b = as_int64(solution.predecessor[node]), solution.successor[node]
    ahead = near.seconds_to[stop, a] + near.seconds_from[stop, node] - near.seconds_to[node, a]
    behind = near.seconds_to[stop, node] + near.seconds_from[stop, b] - near.seconds_from[node, b]
    return min(ahead, behind), node + (a - node) * (ahead < behind)


@inner
def _added_cost(
    problem: Problem, near: Neighbours, parameters: Parameters, solution: Solution, work: Workspace, stop: int, a: int
) -> Seconds:
    """Estimate the cost of putting `stop` after node `a`, but for its disruption."""
    b, driver = as_int64(solution.successor[a]), solution.driver[a]
    added, _ = estimate_insertion(
        problem, None, driver, stop, near.seconds_to[stop, a], near.seconds_from[stop, b], near.seconds_from[a, b]
    )
    duration = work.durations[driver]
    cost = penalised_cost(parameters, driver, duration + added) - penalised_cost(parameters, driver, duration)
    cost += parameters.crossing_penalty * added_crossings(near, a, stop, b)
    return cost + unfamiliarity_cost(problem, parameters, stop, driver)
