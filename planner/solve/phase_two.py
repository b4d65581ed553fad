"""Phase II: late drivers hand stops to the nearest drivers with time to spare. Steps as in docs/method.md."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats, Ints
from planner.solve.compiled import compiled, inner
from planner.solve.problem import SLACK, Change, Problem, Routes
from planner.solve.timing import breach_of, day_lengths, time_route


class _Fleet(NamedTuple):
    """Routes and days by driver. `trial` and `arrivals` are room to work in."""

    stops: Ints
    sizes: Ints
    days: Floats
    limits: Floats
    is_open: NDArray[np.bool_]
    trial: Ints
    arrivals: Floats

    @classmethod
    def of(cls, snapshot: Problem, routes: Routes, shift: float) -> "_Fleet":
        places = len(snapshot.home)
        stops = np.zeros((len(routes), places), dtype=np.int64)
        for driver, route in enumerate(routes):
            stops[driver, : len(route)] = route
        sizes = np.array([len(route) for route in routes], dtype=np.int64)
        limits, room = (snapshot.limit + shift).clip(0), (np.zeros(places, dtype=np.int64), np.zeros(places + 1))
        return cls(stops, sizes, day_lengths(snapshot, routes), limits, np.zeros(len(routes), dtype=bool), *room)

    @property
    def anyone_late(self) -> bool:
        return bool((self.days > self.limits + SLACK).any())


def phase_two(
    snapshot: Problem,
    all_day: Problem,
    routes: Routes,
    shift: float = 0,
    *,
    seed: int | None = None,
    single_pass: bool = False,
) -> list[Change]:
    """The swaps that Phase II makes, in order, with `shift` seconds added to each limit.

    `all_day` serves only to check that no swap breaks a window there. Two variants are for the studies: a `seed`
    shuffles the matches in place of sorting them, and `single_pass` ends after the first list.
    """
    rng = None if seed is None else np.random.default_rng(seed)
    log = _run(snapshot, all_day, _Fleet.of(snapshot, routes, shift), rng, single_pass)
    latest, changes = list(routes), []
    for stop, giver, receiver, position in log:
        latest[giver] = [other for other in latest[giver] if other != stop]
        latest[receiver] = [*latest[receiver][:position], stop, *latest[receiver][position:]]
        changes.append(Change({giver: latest[giver], receiver: latest[receiver]}, (stop, giver, receiver)))
    return changes


def best_limit(snapshot: Problem, all_day: Problem, routes: Routes, usual: float) -> int:
    """The smallest whole minute, in place of the `usual` limit, at which Phase II succeeds. Own limits move with it.

    Success is not monotone in the limit, so every minute is tried, upwards from one that cannot be beaten.
    """
    legs = snapshot.seconds.min(axis=0)
    np.fill_diagonal(legs, np.inf)
    least_work = (legs[:, 1:].min(axis=0) + snapshot.service[1:]).sum()
    minutes = max(math.floor((least_work / len(routes) - snapshot.limit.max()) / 60 + usual), 1)
    # Once the limit passes the longest day nobody is late, so the loop ends.
    while True:
        fleet = _Fleet.of(snapshot, routes, 60.0 * (minutes - usual))
        _run(snapshot, all_day, fleet)
        if not fleet.anyone_late:
            return minutes
        minutes += 1


def _run(
    snapshot: Problem,
    all_day: Problem,
    fleet: _Fleet,
    rng: np.random.Generator | None = None,
    single_pass: bool = False,
) -> list[list[int]]:
    """Change `fleet` in place; each swap is [stop, giver, receiver, position]."""
    log: list[list[int]] = []
    rows, gaps = np.empty((len(snapshot.home), 4), dtype=np.int64), np.empty(len(snapshot.home))
    while True:
        swaps_before = len(log)
        fleet.is_open[:] = fleet.days < fleet.limits - SLACK
        while fleet.is_open.any() and (count := _match(snapshot, fleet, rows, gaps)):
            # A stable sort leaves ties in driver order, then route order.
            matches = rows[rng.permutation(count) if rng else np.argsort(gaps[:count], kind="stable")]
            _hand_over(snapshot, all_day if snapshot.strict or snapshot.pauses else None, fleet, matches)
            log += matches[matches[:, 3] >= 0].tolist()
            if single_pass:
                return log
        if len(log) == swaps_before:
            return log


@compiled
def _match(snapshot: Problem, fleet: _Fleet, matches: Ints, gaps: Floats) -> int:
    """Step 2: write rows of (stop, giver, nearest receiver, -1) and the time to that receiver; return how many."""
    stops, sizes, days = fleet.stops, fleet.sizes, fleet.days
    row = 0
    for giver in range(len(days)):
        if days[giver] <= fleet.limits[giver] + SLACK:
            continue
        for k in range(sizes[giver]):
            stop, gap, nearest = stops[giver, k], np.inf, 0
            if snapshot.locked[stop]:
                continue
            for receiver in range(len(days)):
                if fleet.is_open[receiver]:
                    legs = snapshot.seconds[snapshot.layer[receiver], stop]
                    for j in range(max(sizes[receiver], 1)):
                        other = stops[receiver, j] if sizes[receiver] else 0
                        if legs[other] < gap:
                            gap, nearest = legs[other], receiver
            matches[row, 0], matches[row, 1], matches[row, 2], matches[row, 3] = stop, giver, nearest, -1
            gaps[row] = gap
            row += 1
    return row


@compiled
def _hand_over(snapshot: Problem, all_day: Problem | None, fleet: _Fleet, matches: Ints) -> None:
    """Step 4: go down the list. A row that becomes a swap gets its position in place of the -1."""
    stops, sizes, days = fleet.stops, fleet.sizes, fleet.days
    for row in range(len(matches)):
        stop, giver, receiver = matches[row, 0], matches[row, 1], matches[row, 2]
        if days[giver] <= fleet.limits[giver] + SLACK:
            continue
        if all_day is not None:
            day, position = _best_by_timing(snapshot, all_day, fleet, receiver, stop)
        else:
            day, position = _best_by_detour(snapshot, fleet, receiver, stop)
        if day > fleet.limits[receiver] + SLACK:
            fleet.is_open[receiver] = False
            continue
        for k in range(sizes[receiver], position, -1):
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
            days[driver] = time_route(snapshot, driver, stops[driver], sizes[driver], fleet.arrivals)
        matches[row, 3] = position


@inner
def _best_by_detour(snapshot: Problem, fleet: _Fleet, receiver: int, stop: int) -> tuple[float, int]:
    """The receiver's day with the stop at its cheapest position, and that position."""
    legs, size, least, position = snapshot.seconds[snapshot.layer[receiver]], fleet.sizes[receiver], np.inf, 0
    for k in range(size + 1):
        a = fleet.stops[receiver, k - 1] if k else 0
        b = fleet.stops[receiver, k] if k < size else 0
        detour = np.float64(legs[a, stop]) + legs[stop, b] - (legs[a, b] if size else 0.0)
        if detour < least:
            least, position = detour, k
    return fleet.days[receiver] + least + snapshot.service[stop], position


@inner
def _best_by_timing(snapshot: Problem, all_day: Problem, fleet: _Fleet, receiver: int, stop: int) -> tuple[float, int]:
    """The same, of the positions that leave no window or capacity worse off. Infinity if there is none."""
    route, size, trial, arrivals = fleet.stops[receiver], fleet.sizes[receiver], fleet.trial, fleet.arrivals
    least, position = np.inf, 0
    for k in range(size + 1):
        for j in range(size + 1):
            trial[j] = stop if j == k else route[j - (j > k)]
        day = time_route(snapshot, receiver, trial, size + 1, arrivals)
        if day < least and _harmless(snapshot, fleet, receiver, k) and _harmless(all_day, fleet, receiver, k):
            least, position = day, k
    return least, position


@inner
def _harmless(problem: Problem, fleet: _Fleet, receiver: int, position: int) -> bool:
    route, size, arrivals = fleet.stops[receiver], fleet.sizes[receiver], fleet.arrivals
    time_route(problem, receiver, route, size, arrivals)
    before = breach_of(problem, receiver, route, size, arrivals)
    time_route(problem, receiver, fleet.trial, size + 1, arrivals)
    on_time = arrivals[position] <= problem.closes[fleet.trial[position]] + SLACK
    return on_time and breach_of(problem, receiver, fleet.trial, size + 1, arrivals) <= before + SLACK
