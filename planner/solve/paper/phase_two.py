"""Phase II: late drivers hand stops to the nearest drivers with time to spare. Steps as in docs/method.md."""

from typing import NamedTuple

import numpy as np

from planner.compiled import compiled, inner
from planner.model.arrays import Ints
from planner.solve.insertion import cheapest_position, without_stop
from planner.solve.problem import DEPOT, TOLERANCE_SECONDS, Flags, Problem, Routes, Seconds, SecondsArray
from planner.solve.replay import Change
from planner.solve.schedule import route_violation, time_route
from planner.solve.timetable import Timetable


class _Fleet(NamedTuple):
    """The routes while Phase II changes them, by driver. `trial` and `timetable` are scratch space."""

    stops: Ints
    sizes: Ints
    durations: SecondsArray
    limits: SecondsArray
    can_receive: Flags
    trial: Ints
    timetable: Timetable

    @classmethod
    def of(cls, snapshot: Problem, routes: Routes, limit_change: Seconds) -> "_Fleet":
        """Copy the routes into arrays, and time them."""
        places, drivers = len(snapshot.home), len(routes)
        stops, timetable = np.zeros((drivers, places), dtype=np.int64), Timetable.empty(places)
        durations = np.zeros(drivers)
        for driver, route in enumerate(routes):
            stops[driver, : len(route)] = route
            durations[driver] = time_route(snapshot, driver, stops[driver], len(route), timetable)
        return cls(
            stops=stops,
            sizes=np.array([len(route) for route in routes], dtype=np.int64),
            durations=durations,
            limits=(snapshot.limit_seconds + limit_change).clip(0),
            can_receive=np.zeros(drivers, dtype=bool),
            trial=np.zeros(places, dtype=np.int64),
            timetable=timetable,
        )


def phase_two(
    snapshot: Problem,
    all_day: Problem,
    routes: Routes,
    limit_change: Seconds = 0,
    *,
    seed: int | None = None,
    single_pass: bool = False,
) -> list[Change]:
    """List the swaps that Phase II makes, in order, with `limit_change` added to each driver's limit.

    `all_day` serves only to check that no swap breaks a window there. Two variants are for the studies: a `seed`
    shuffles the matches in place of sorting them, and `single_pass` ends after the first list.
    """
    rng = None if seed is None else np.random.default_rng(seed)
    swaps = _run_rounds(snapshot, all_day, _Fleet.of(snapshot, routes, limit_change), rng, single_pass)
    latest, changes = list(routes), []
    for stop, giver, receiver, position in swaps:
        latest[giver] = without_stop(latest[giver], stop)
        latest[receiver] = [*latest[receiver][:position], stop, *latest[receiver][position:]]
        changes.append(Change({giver: latest[giver], receiver: latest[receiver]}, (stop, giver, receiver)))
    return changes


def succeeds(snapshot: Problem, all_day: Problem, routes: Routes, limit_change: Seconds) -> bool:
    """Return whether Phase II leaves nobody late, with `limit_change` added to each driver's limit."""
    fleet = _Fleet.of(snapshot, routes, limit_change)
    _run_rounds(snapshot, all_day, fleet)
    return not (fleet.durations > fleet.limits + TOLERANCE_SECONDS).any()


def _run_rounds(
    snapshot: Problem,
    all_day: Problem,
    fleet: _Fleet,
    rng: np.random.Generator | None = None,
    single_pass: bool = False,
) -> list[list[int]]:
    """Change `fleet` in place until a round moves nothing. Return each swap as [stop, giver, receiver, position]."""
    swaps: list[list[int]] = []
    rows, gaps = np.empty((len(snapshot.home), 4), dtype=np.int64), np.empty(len(snapshot.home))
    also_in = all_day if snapshot.has_windows_or_capacities else None
    while True:
        swaps_before = len(swaps)
        fleet.can_receive[:] = fleet.durations < fleet.limits - TOLERANCE_SECONDS
        while fleet.can_receive.any() and (count := _match(snapshot, fleet, rows, gaps)):
            # A stable sort leaves ties in driver order, then route order.
            matches = rows[rng.permutation(count) if rng else np.argsort(gaps[:count], kind="stable")]
            _hand_over(snapshot, also_in, fleet, matches)
            swaps += matches[matches[:, 3] >= 0].tolist()
            if single_pass:
                return swaps
        if len(swaps) == swaps_before:
            return swaps


@compiled
def _match(snapshot: Problem, fleet: _Fleet, matches: Ints, gaps: SecondsArray) -> int:
    """Match each stop of a late driver to the nearest receiver who may take it (step 2), and count the matches.

    Writes rows of (stop, giver, receiver, -1) to `matches`, and the time to each receiver to `gaps`.
    """
    stops, sizes, durations = fleet.stops, fleet.sizes, fleet.durations
    row = 0
    for giver in range(len(durations)):
        if durations[giver] <= fleet.limits[giver] + TOLERANCE_SECONDS:
            continue
        for k in range(sizes[giver]):
            stop, gap, nearest = stops[giver, k], np.inf, -1
            if snapshot.locked[stop]:
                continue
            for receiver in range(len(durations)):
                if fleet.can_receive[receiver] and snapshot.allowed[stop, receiver]:
                    legs = snapshot.travel_seconds[snapshot.first_matrix[receiver], stop]
                    for j in range(max(sizes[receiver], 1)):
                        other = stops[receiver, j] if sizes[receiver] else snapshot.sites[receiver, DEPOT]
                        if legs[other] < gap:
                            gap, nearest = legs[other], receiver
            if nearest < 0:
                continue
            matches[row, 0], matches[row, 1], matches[row, 2], matches[row, 3] = stop, giver, nearest, -1
            gaps[row] = gap
            row += 1
    return row


@compiled
def _hand_over(snapshot: Problem, also_in: Problem | None, fleet: _Fleet, matches: Ints) -> None:
    """Go down the matches and swap each stop that fits (step 4). A swap's row gets its position in place of the -1."""
    stops, sizes, durations = fleet.stops, fleet.sizes, fleet.durations
    for row in range(len(matches)):
        stop, giver, receiver = matches[row, 0], matches[row, 1], matches[row, 2]
        if durations[giver] <= fleet.limits[giver] + TOLERANCE_SECONDS:
            continue
        route, size = stops[receiver], sizes[receiver]
        position, duration = 0, np.inf
        if also_in is None or _may_be_harmless(snapshot, fleet, receiver, stop):
            position, duration = cheapest_position(
                snapshot, also_in, receiver, route, size, durations[receiver], stop, fleet.trial, fleet.timetable
            )
        if duration > fleet.limits[receiver] + TOLERANCE_SECONDS:
            fleet.can_receive[receiver] = False
            continue
        for k in range(size, position, -1):
            route[k] = route[k - 1]
        route[position] = stop
        sizes[receiver] += 1
        kept = 0
        for k in range(sizes[giver]):
            if stops[giver, k] != stop:
                stops[giver, kept] = stops[giver, k]
                kept += 1
        sizes[giver] = kept
        for driver in (giver, receiver):
            durations[driver] = time_route(snapshot, driver, stops[driver], sizes[driver], fleet.timetable)
        matches[row, 3] = position


@inner
def _may_be_harmless(snapshot: Problem, fleet: _Fleet, receiver: int, stop: int) -> bool:
    """Return whether any position for a stop adds no violation. Most have none, and this is the quick way to see it."""
    route, size, trial = fleet.stops[receiver], fleet.sizes[receiver], fleet.trial
    time_route(snapshot, receiver, route, size, fleet.timetable)
    most = route_violation(snapshot, receiver, route, size, fleet.timetable) + TOLERANCE_SECONDS
    for k in range(size):
        trial[k + 1] = route[k]
    for k in range(size + 1):
        trial[k] = stop
        time_route(snapshot, receiver, trial, size + 1, fleet.timetable)
        on_time = fleet.timetable.arrives_at[k] <= snapshot.closes_at[stop] + TOLERANCE_SECONDS
        if on_time and route_violation(snapshot, receiver, trial, size + 1, fleet.timetable) <= most:
            return True
        trial[k] = route[k]
    return False
