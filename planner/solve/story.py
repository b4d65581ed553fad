"""The short way from Phase I to an optimised plan, for the replay."""

from collections import defaultdict

import numpy as np

from planner.solve.insertion import cheapest
from planner.solve.problem import Change, Problem, Routes, after
from planner.solve.timing import day_lengths


def story(problem: Problem, before: Routes, reordered: Routes, final: Routes) -> list[Change]:
    """Each route reordered in its own zone, one swap for each moved stop, then any last reordering."""
    # A route that keeps its stops goes straight to its final order.
    settled = [last if set(last) == set(own) else own for own, last in zip(reordered, final, strict=True)]
    changes = _reorderings(problem, before, settled)
    handed = defaultdict(list)
    for receiver, stops in enumerate(final):
        for stop in stops:
            if problem.home[stop] != receiver:
                handed[int(problem.home[stop]), receiver].append(stop)
    while handed:
        # A driver who both gives and takes gives first, so the replay makes nobody late on the way.
        days, givers = day_lengths(problem, after(before, changes)), {giver for giver, _ in handed}
        giver, receiver = min(handed, key=lambda pair: (pair[1] in givers, -days[pair[0]]))
        for stop in handed.pop((giver, receiver)):
            routes = after(before, changes)
            kept = [other for other in routes[giver] if other != stop]
            taken = cheapest(problem, receiver, routes[receiver], stop)
            changes.append(Change({giver: kept, receiver: taken}, (stop, giver, receiver)))
    return changes + _reorderings(problem, after(before, changes), final)


def _reorderings(problem: Problem, old: Routes, new: Routes) -> list[Change]:
    longest_first = np.argsort(-day_lengths(problem, old), kind="stable").tolist()
    return [Change({driver: new[driver]}) for driver in longest_first if new[driver] != old[driver]]
