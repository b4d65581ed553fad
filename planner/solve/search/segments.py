"""Moves within one route that are too large for a ruin to find: reversing a segment (2-opt), or exchanging two."""

from typing import NamedTuple

import numpy as np

from planner.compiled import inner
from planner.solve.problem import Seconds
from planner.solve.search.neighbours import IN_ANY_ZONE, Neighbours
from planner.solve.search.solution import Solution, write_route
from planner.solve.search.workspace import Workspace, random_below, random_share

# The shares of these moves that reverse the whole route, and that reverse anything.
WHOLE_REVERSAL_RATE, REVERSAL_RATE = 0.02, 0.4


class _Cuts(NamedTuple):
    """Three positions in order. The stops from `low` up to `high` are reversed, or else change sides at `middle`."""

    low: int
    middle: int
    high: int
    reverses: bool


@inner
def rearrange_segments(
    near: Neighbours, solution: Solution, work: Workspace, stop: int, tries: int
) -> tuple[int, Seconds]:
    """Write the route of `stop` to `work.old_route`, and to `work.trial` the best of so many random rearrangements.

    Returns the route's size, and the driving that the rearrangement adds in mean traffic.
    """
    stops, driver = work.old_route, solution.driver[stop]
    size, depot = write_route(solution, driver, stops), len(near.nearest) + driver
    forwards, backwards = 0.0, 0.0
    for k in range(size):
        forwards += near.seconds_from[stops[max(k - 1, 0)], stops[k]]
        backwards += near.seconds_to[stops[max(k - 1, 0)], stops[k]]
        work.position[stops[k]], work.forwards[k], work.backwards[k] = k, forwards, backwards

    least, best = np.inf, _Cuts(size, size, size, False)
    for attempt in range(tries):
        if attempt:
            stop = stops[random_below(work, size)]
        cuts = _draw_cuts(near, solution, work, stop, size)
        added = _added_driving(near, work, cuts, size, depot)
        if added < least:
            least, best = added, cuts
    low, middle, high, reverses = best
    for position in range(size):
        source = position
        if low <= position < high:
            if reverses:
                source = low + high - 1 - position
            else:
                source = position + middle - low if position < low + high - middle else position - (high - middle)
        work.trial[position] = stops[source]
    return size, least


@inner
def _draw_cuts(near: Neighbours, solution: Solution, work: Workspace, stop: int, size: int) -> _Cuts:
    """Cut a route after `stop`, and at random stops near that cut, so that the new legs are short."""
    driver, successor = solution.driver[stop], solution.successor[stop]
    second = near.nearest[stop, random_below(work, IN_ANY_ZONE)]
    third = near.nearest[successor, random_below(work, IN_ANY_ZONE)] if successor < len(near.nearest) else 0
    i, end = work.position[stop] + 1, 0 if random_share(work) < 0.5 else size
    j = work.position[second] if solution.driver[second] == driver else end
    k = work.position[third] + 1 if solution.driver[third] == driver else size
    kind = random_share(work)
    if kind < WHOLE_REVERSAL_RATE:
        i, j, k = 0, size, size
    elif kind < REVERSAL_RATE:
        j = k = min(j + 1, size) if j else 0
    low, high = min(i, j, k), max(i, j, k)
    return _Cuts(low, i + j + k - low - high, high, kind < REVERSAL_RATE)


@inner
def _added_driving(near: Neighbours, work: Workspace, cuts: _Cuts, size: int, depot: int) -> Seconds:
    """Return the mean driving that a rearrangement adds, in constant time. It is infinite if nothing would change."""
    low, middle, high, reverses = cuts
    if high - low < 2 or not (reverses or low < middle < high):
        return np.inf
    stops, legs = work.old_route, near.seconds_from
    before, after = stops[low - 1] if low else depot, stops[high] if high < size else depot
    first, last = stops[low], stops[high - 1]
    cut = float(legs[before, first] + legs[last, after])
    if reverses:
        inside = work.backwards[high - 1] - work.backwards[low] - work.forwards[high - 1] + work.forwards[low]
        return legs[before, last] + inside + legs[first, after] - cut
    a, b = stops[middle - 1], stops[middle]
    return legs[before, b] + legs[last, first] + legs[a, after] - legs[a, b] - cut
