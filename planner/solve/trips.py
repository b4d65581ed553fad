"""What is on board along a route, and where it calls at the depot."""

import numpy as np

from planner.compiled import inner
from planner.model.arrays import Ints
from planner.solve.problem import DEPOT, END, START, TOLERANCE_SECONDS, VOLUME, WEIGHT, Problem, Seconds
from planner.solve.timetable import Timetable, drive, next_window, pace_of

# The columns of `Timetable.cuts`, by position: the fewest trips from there on, and where the trip before it begins.
_TRIPS_TO_GO, _PREVIOUS = range(2)
# The columns of `Timetable.labels`: the best way found to be at the depot, loaded, before that position.
_LATENESS, _CLOCK, _DRIVING = range(3)


@inner
def choose_depot_calls(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> None:
    """Fill in `timetable.by_depot`: to load, to reload, and to bring in the last trip's pickups."""
    by_depot, depot = timetable.by_depot, problem.sites[driver, DEPOT]
    for k in range(size + 1):
        by_depot[k] = False
    if problem.reload_seconds[driver] < np.inf and _count_trips(problem, driver, stops, size, timetable) > 1:
        _split(problem, driver, stops, size, timetable)
    by_depot[0] = problem.sites[driver, START] != depot
    if problem.sites[driver, END] != depot:
        for k in range(size - 1, -1, -1):
            by_depot[size] |= problem.has_pickup[stops[k]]
            if by_depot[k]:
                break


@inner
def overload(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> Seconds:
    """Add up how far each trip of a route that was just timed is over capacity, at its fullest."""
    total = 0.0
    for measure in range(2):
        capacity, peak, collected = problem.capacity[driver, measure], 0.0, 0.0
        for k in range(size if capacity < np.inf else 0):
            collected += problem.picked_up[stops[k], measure]
            peak = max(peak + problem.delivered[stops[k], measure], collected)
            if k == size - 1 or timetable.by_depot[k + 1]:
                total += max(peak - capacity, 0.0)
                peak = collected = 0.0
    return total


@inner
def _count_trips(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> int:
    """Return the fewest trips that carry a route, and note the fewest from each position on.

    Filling trips from the back is exact, since any part of a trip that fits also fits. A stop that is too large by
    itself has a trip of its own.
    """
    most_weight = problem.capacity[driver, WEIGHT] + TOLERANCE_SECONDS
    most_volume = problem.capacity[driver, VOLUME] + TOLERANCE_SECONDS
    trips, peak_weight, peak_volume, weight, volume = 0, np.inf, np.inf, 0.0, 0.0
    timetable.cuts[size, _TRIPS_TO_GO] = 0
    for k in range(size - 1, -1, -1):
        delivered, picked_up = problem.delivered[stops[k]], problem.picked_up[stops[k]]
        weight, volume = weight + delivered[WEIGHT], volume + delivered[VOLUME]
        peak_weight = max(peak_weight + picked_up[WEIGHT], weight)
        peak_volume = max(peak_volume + picked_up[VOLUME], volume)
        if trips == 0 or peak_weight > most_weight or peak_volume > most_volume:
            trips, weight, volume = trips + 1, delivered[WEIGHT], delivered[VOLUME]
            peak_weight, peak_volume = max(picked_up[WEIGHT], weight), max(picked_up[VOLUME], volume)
        timetable.cuts[k, _TRIPS_TO_GO] = trips
    return trips


@inner
def _split(problem: Problem, driver: int, stops: Ints, size: int, timetable: Timetable) -> None:
    """Cut a route into the fewest trips, with the least lateness and then the least working and driving time.

    This is the split of route-first methods: a shortest path over the positions. It runs on the clock, so that a
    reload falls into a wait where it can. It leaves out the break and a later start.
    """
    cuts, labels = timetable.cuts, timetable.labels
    first_matrix, pace, depot = problem.first_matrix[driver], pace_of(problem, driver), problem.sites[driver, DEPOT]
    most_weight = problem.capacity[driver, WEIGHT] + TOLERANCE_SECONDS
    most_volume = problem.capacity[driver, VOLUME] + TOLERANCE_SECONDS
    for k in range(size + 1):
        labels[k, _LATENESS] = np.inf
    loaded_at, _ = drive(problem, first_matrix, pace, problem.sites[driver, START], depot, problem.starts_at[driver], 0)
    labels[0, _LATENESS], labels[0, _CLOCK], labels[0, _DRIVING] = 0.0, loaded_at, 0.0
    for first in range(size):
        lateness, now, driving = labels[first, _LATENESS], labels[first, _CLOCK], labels[first, _DRIVING]
        here, period, peak_weight, peak_volume, weight, volume = depot, 0, 0.0, 0.0, 0.0, 0.0
        for k in range(first, size if lateness < np.inf else 0):
            stop = stops[k]
            weight, volume = weight + problem.picked_up[stop, WEIGHT], volume + problem.picked_up[stop, VOLUME]
            peak_weight = max(peak_weight + problem.delivered[stop, WEIGHT], weight)
            peak_volume = max(peak_volume + problem.delivered[stop, VOLUME], volume)
            # Within a trip that `_count_trips` filled there is room, however the sums were rounded.
            was_counted = cuts[k, _TRIPS_TO_GO] == cuts[first, _TRIPS_TO_GO]
            if (peak_weight > most_weight or peak_volume > most_volume) and not was_counted:
                break
            reached_at, period = drive(problem, first_matrix, pace, here, stop, now, period)
            driving += reached_at - now
            now, closes_at = next_window(problem, stop, reached_at)
            lateness += max(now - closes_at, 0.0)
            here, now = stop, now + problem.door_seconds[driver, stop]
            if cuts[k + 1, _TRIPS_TO_GO] < cuts[first, _TRIPS_TO_GO]:
                back_at, _ = drive(problem, first_matrix, pace, stop, depot, now, period)
                clock, driven = back_at + problem.reload_seconds[driver], driving + back_at - now
                gain = labels[k + 1, _LATENESS] - lateness
                if abs(gain) <= TOLERANCE_SECONDS:
                    gain = labels[k + 1, _CLOCK] + labels[k + 1, _DRIVING] - clock - driven
                if gain > 0:
                    labels[k + 1, _LATENESS], labels[k + 1, _CLOCK], labels[k + 1, _DRIVING] = lateness, clock, driven
                    cuts[k + 1, _PREVIOUS] = first
    k = size
    while k:
        k = cuts[k, _PREVIOUS]
        timetable.by_depot[k] = True
