"""Mean travel times and lists of near stops, which the search reads in place of the hourly matrices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.compiled import inner
from planner.model.arrays import Ints
from planner.solve.problem import Problem, Seconds, SecondsArray
from planner.solve.search.solution import Nodes

# A stop is first tried beside this many of the nearest in any zone, and this many more in its own.
IN_ANY_ZONE, IN_OWN_ZONE = 8, 4
# It is then tried beside this many in each of so many other zones.
IN_EACH_OTHER_ZONE, OTHER_ZONES = 4, 5
ADJACENT = 64
# Where one stop follows another, a second of waiting or of lateness that cannot be avoided counts as so much driving.
WAIT_WEIGHT, LATE_WEIGHT = 0.2, 1.0


class Neighbours(NamedTuple):
    """The granular neighbourhoods of a day. A list of stops runs nearest first in place and time. A 0 is no stop."""

    # By node: `seconds_from[a, b]` and `seconds_to[b, a]` are both the leg from a to b, in the mean traffic of the
    # shift and the fleet. With both, every leg of one stop lies in one row. A driver's node is left from where their
    # day starts, by way of their depot, and is reached where it ends.
    seconds_from: NDArray[np.float32]
    seconds_to: NDArray[np.float32]
    # By place: where it is inserted first, where in other zones, and the stops that a ruin spreads to.
    nearest: Nodes
    in_other_zones: Nodes
    adjacent: Nodes
    # By driver and driver: the mean time between their stops.
    between_zones: SecondsArray
    # By driver and place: the legs to and from the depot at which the driver reloads.
    to_depot: NDArray[np.float32]
    from_depot: NDArray[np.float32]
    # By node: a bit for each driver whose zone it lies in. Two nodes with no bit in common are in different zones.
    zone: Ints

    @classmethod
    def of(cls, problem: Problem, shift: Seconds) -> "Neighbours":
        """Build the tables for routes that last about `shift`."""
        places, drivers = len(problem.home), len(problem.starts_at)
        mean = mean_travel_seconds(problem, shift)
        start, depot, end = problem.sites.T
        seconds_from = mean[np.ix_(np.append(range(places), depot), np.append(range(places), end))]
        seconds_from[places:] += mean[start, depot][:, None]
        # An idle driver goes nowhere.
        seconds_from[places:, places:] = 0
        # As one array they are large enough for numpy to ask for huge pages, which are quicker to read at random.
        seconds_from, seconds_to = np.array([seconds_from, seconds_from.T])

        apart = np.minimum(mean, mean.T)
        nearest, in_other_zones, adjacent = _near_stops(_related(problem, mean[:places, :places]), problem.home)
        members = [np.flatnonzero(problem.home == driver) for driver in range(drivers)]
        spots = [stops if len(stops) else depot[[driver]] for driver, stops in enumerate(members)]
        return cls(
            seconds_from=seconds_from,
            seconds_to=seconds_to,
            nearest=nearest,
            in_other_zones=in_other_zones,
            adjacent=adjacent,
            between_zones=np.array([[apart[np.ix_(a, b)].mean(dtype=np.float64) for b in spots] for a in spots]),
            to_depot=mean[:places, depot].T.copy(),
            from_depot=mean[depot, :places].copy(),
            zone=_zone_bits(problem),
        )


def _near_stops(apart: NDArray[np.float32], home: Ints) -> tuple[Nodes, Nodes, Nodes]:
    """Work out `nearest`, `in_other_zones` and `adjacent`."""
    places, far = len(home), (2**31 - 1) << 32
    # A key has the time in its high bits and the place in its low ones, so there are no ties for a sort to settle.
    keys = np.abs(apart).view(np.int32).astype(np.int64) << 32 | np.arange(places)
    keys[0] = keys[:, 0] = keys[np.diag_indices(places)] = far

    def least(table: Ints, count: int) -> Ints:
        found = np.sort(table, axis=1)[:, :count]
        return np.pad(found, ((0, 0), (0, count - found.shape[1])), constant_values=far)

    adjacent, rows = least(keys, ADJACENT), np.arange(places)[:, None]
    zones = [np.flatnonzero(home == driver) for driver in np.unique(home[1:])]
    to_zone = np.column_stack([np.where(home == home[zone[0]], far, keys[:, zone].min(axis=1)) for zone in zones])
    keys[rows, adjacent[:, :IN_ANY_ZONE].astype(np.uint32)] = far
    own = np.full((places, IN_OWN_ZONE), far)
    for zone in zones:
        own[zone] = least(keys[np.ix_(zone, zone)], IN_OWN_ZONE)
    in_each = np.stack([least(keys[:, zone], IN_EACH_OTHER_ZONE) for zone in zones], axis=1)
    in_each[to_zone == far] = far
    beyond = in_each[rows, np.argsort(to_zone, axis=1, kind="stable")[:, :OTHER_ZONES]].reshape(places, -1)
    nearest = np.hstack([adjacent[:, :IN_ANY_ZONE], own])
    return nearest.astype(np.uint32), beyond.astype(np.uint32), adjacent.astype(np.uint32)


def _zone_bits(problem: Problem) -> Ints:
    """Work out `Neighbours.zone`. Drivers far apart in a very large fleet share a bit, which only steers the search."""
    bits = 1 << np.arange(len(problem.starts_at), dtype=np.int64) % 63
    return np.append(np.bitwise_or.reduce(bits * (problem.disruption == 0), axis=1), bits)


def _related(problem: Problem, mean: NDArray[np.float32]) -> NDArray[np.float32]:
    """Return how far apart each two places are in the better order, counting the waiting or lateness between them."""
    opens, closes, gap = problem.opens_at, problem.closes_at, mean + problem.service_seconds[:, None]
    if opens.any() or np.isfinite(closes).any():
        wait, warp = (opens - gap - closes[:, None]).clip(0), (opens[:, None] + gap - closes).clip(0)
        mean = (mean + WAIT_WEIGHT * wait + LATE_WEIGHT * warp).astype(np.float32)
    return np.minimum(mean, mean.T)


def mean_travel_seconds(problem: Problem, shift: Seconds) -> NDArray[np.float32]:
    """Average the matrices over the drivers' vehicles, and over the periods of routes that last `shift`."""
    places, starts_at = problem.travel_seconds.shape[1], problem.starts_at
    edges = np.clip([-np.inf, *problem.period_starts_at[1:], np.inf], starts_at.min(), starts_at.max() + shift)
    # Summed one period at a time, because a matrix product may round differently on another machine.
    mean = np.zeros((places, places), dtype=np.float32)
    for first, driving in zip(*np.unique(problem.first_matrix, return_counts=True), strict=True):
        for share, seconds in zip(np.diff(edges) / np.ptp(edges), problem.travel_seconds[first:], strict=False):
            mean += np.float32(share * (driving / len(starts_at))) * seconds
    np.fill_diagonal(mean, 0)
    return mean


@inner
def added_crossings(near: Neighbours, a: int, stop: int, b: int) -> int:
    """Count how many more times a route changes zone with `stop` between the nodes `a` and `b`."""
    zone = near.zone
    return int(zone[a] & zone[stop] == 0) + int(zone[stop] & zone[b] == 0) - int(zone[a] & zone[b] == 0)


@inner
def route_crossings(near: Neighbours, driver: int, stops: Ints, size: int) -> int:
    """Count how many times the route `stops[:size]` changes zone."""
    own = near.zone[len(near.nearest) + driver]
    count, zone = 0, own
    for k in range(size):
        count += near.zone[stops[k]] & zone == 0
        zone = near.zone[stops[k]]
    return count + (zone & own == 0)
