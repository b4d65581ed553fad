"""Phase II: late drivers hand stops to the nearest drivers with time to spare. Steps as in docs/method.md."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.solve.compiled import compiled
from planner.solve.problem import SLACK, Change, Floats, Ints, Problem, Routes
from planner.solve.timing import day_lengths, time_route


class _Fleet(NamedTuple):
    stops: Ints
    sizes: Ints
    days: Floats

    @classmethod
    def of(cls, snapshot: Problem, routes: Routes) -> "_Fleet":
        stops = np.zeros((len(routes), len(snapshot.home)), dtype=np.int64)
        for driver, route in enumerate(routes):
            stops[driver, : len(route)] = route
        sizes = np.array([len(route) for route in routes], dtype=np.int64)
        return cls(stops, sizes, day_lengths(snapshot, routes))


def phase_two(snapshot: Problem, routes: Routes, limit: float) -> list[Change]:
    """The swaps that Phase II makes, in order."""
    log = _run(snapshot, _Fleet.of(snapshot, routes), limit)
    latest, changes = list(routes), []
    for stop, giver, receiver, position in log:
        latest[giver] = [other for other in latest[giver] if other != stop]
        latest[receiver] = [*latest[receiver][:position], stop, *latest[receiver][position:]]
        changes.append(Change({giver: latest[giver], receiver: latest[receiver]}, (stop, giver, receiver)))
    return changes


def best_limit(snapshot: Problem, routes: Routes) -> int:
    """The smallest whole-minute limit at which Phase II succeeds.

    Success is not monotone in the limit, so every minute is tried, upwards from one that cannot be beaten.
    """
    legs = snapshot.seconds[0].copy()
    np.fill_diagonal(legs, np.inf)
    least_work = (legs[:, 1:].min(axis=0) + snapshot.service[1:]).sum()
    minutes = max(math.floor(least_work / len(routes) / 60), 1)
    start = _Fleet.of(snapshot, routes)
    # Once the limit passes the longest day nobody is late, so the loop ends.
    while True:
        fleet = _Fleet(start.stops.copy(), start.sizes.copy(), start.days.copy())
        _run(snapshot, fleet, minutes * 60.0)
        if fleet.days.max() <= minutes * 60 + SLACK:
            return minutes
        minutes += 1


def _run(snapshot: Problem, fleet: _Fleet, limit: float) -> list[list[int]]:
    """Change `fleet` in place; each swap is [stop, giver, receiver, position]."""
    log: list[list[int]] = []
    rows, gaps, arrivals = np.empty((len(snapshot.home), 4), dtype=np.int64), *np.empty((2, len(snapshot.home)))
    while True:
        swaps_before = len(log)
        open_receivers = fleet.days < limit - SLACK
        while open_receivers.any() and fleet.days.max() > limit + SLACK:
            count = _match(snapshot, fleet, limit, open_receivers, rows, gaps)
            # A stable sort leaves ties in driver order, then route order.
            matches = rows[np.argsort(gaps[:count], kind="stable")]
            _hand_over(snapshot, fleet, limit, open_receivers, matches, arrivals)
            log += matches[matches[:, 3] >= 0].tolist()
        if len(log) == swaps_before:
            return log


@compiled
def _match(
    snapshot: Problem, fleet: _Fleet, limit: float, open_receivers: NDArray[np.bool_], matches: Ints, gaps: Floats
) -> int:
    """Step 2: write rows of (stop, giver, nearest receiver, -1) and the time to that receiver; return how many."""
    stops, sizes, days = fleet
    legs = snapshot.seconds[0]
    row = 0
    for giver in range(len(days)):
        if days[giver] <= limit + SLACK:
            continue
        for k in range(sizes[giver]):
            stop, gap, nearest = stops[giver, k], np.inf, 0
            for receiver in range(len(days)):
                if open_receivers[receiver]:
                    for j in range(max(sizes[receiver], 1)):
                        other = stops[receiver, j] if sizes[receiver] else 0
                        if legs[stop, other] < gap:
                            gap, nearest = legs[stop, other], receiver
            matches[row, 0], matches[row, 1], matches[row, 2], matches[row, 3] = stop, giver, nearest, -1
            gaps[row] = gap
            row += 1
    return row


@compiled
def _hand_over(
    snapshot: Problem, fleet: _Fleet, limit: float, open_receivers: NDArray[np.bool_], matches: Ints, arrivals: Floats
) -> None:
    """Step 4: go down the list. A row that becomes a swap gets its position in place of the -1."""
    stops, sizes, days = fleet
    legs = snapshot.seconds[0]
    for row in range(len(matches)):
        stop, giver, receiver = matches[row, 0], matches[row, 1], matches[row, 2]
        if days[giver] <= limit + SLACK:
            continue
        size, least, position = sizes[receiver], np.inf, 0
        for k in range(size + 1):
            a = stops[receiver, k - 1] if k else 0
            b = stops[receiver, k] if k < size else 0
            detour = np.float64(legs[a, stop]) + legs[stop, b] - (legs[a, b] if size else 0.0)
            if detour < least:
                least, position = detour, k
        if days[receiver] + least + snapshot.service[stop] > limit + SLACK:
            open_receivers[receiver] = False
            continue
        for k in range(size, position, -1):
            stops[receiver, k] = stops[receiver, k - 1]
        stops[receiver, position] = stop
        sizes[receiver] += 1
        kept = 0
        for k in range(sizes[giver]):
            if stops[giver, k] != stop:
                stops[giver, kept] = stops[giver, k]
                kept += 1
        sizes[giver] = kept
        for driver in (giver, receiver):
            days[driver] = time_route(snapshot, driver, stops[driver], sizes[driver], arrivals)
        matches[row, 3] = position
