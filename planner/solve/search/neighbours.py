"""What the search looks up in place of the hourly matrices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats, Ints
from planner.solve.compiled import inner
from planner.solve.problem import Problem

# How many neighbours: in its own zone, in any, and in each of the nearest other zones.
OWN, ANY, EACH, ZONES = 10, 8, 4, 5
AROUND = 64


class Neighbours(NamedTuple):
    """By node. Lists of stops run nearest first and end at the first 0.

    `out[a, b]` and `into[b, a]` are the same leg in the mean traffic of the shift and the fleet.
    `near` is where a stop is tried first, `across` is in other zones, and `around` is where a ruin spreads.
    `zones[d, e]` is the mean time between two drivers' stops. `zone` is a stop's own driver, or a depot's.
    """

    out: NDArray[np.float32]
    into: NDArray[np.float32]
    near: NDArray[np.int32]
    across: NDArray[np.int32]
    around: NDArray[np.int32]
    zones: Floats
    zone: Ints

    @classmethod
    def of(cls, problem: Problem, shift: float) -> "Neighbours":
        places, drivers = len(problem.home), len(problem.start)
        edges = np.clip([-np.inf, *problem.clock[1:], np.inf], problem.start.min(), problem.start.max() + shift)
        # Summed one period at a time, because a matrix product may round differently on another machine.
        mean = np.zeros((places, places), dtype=np.float32)
        for layer, driving in zip(*np.unique(problem.layer, return_counts=True), strict=True):
            for share, seconds in zip(np.diff(edges) / np.ptp(edges), problem.seconds[layer:], strict=False):
                mean += np.float32(share * (driving / drivers)) * seconds
        np.fill_diagonal(mean, 0)
        place = np.append(np.arange(places), np.zeros(drivers, dtype=np.int64))
        out = mean[np.ix_(place, place)]

        apart = np.minimum(mean, mean.T)
        near, across, around = (np.zeros((places, size), dtype=np.int32) for size in (OWN + ANY, ZONES * EACH, AROUND))
        members = [np.flatnonzero(problem.home == driver) for driver in range(drivers)]
        for stop in range(1, places):
            others = np.argsort(apart[stop, 1:], kind="stable") + 1
            others = others[others != stop]
            homes = problem.home[others]
            own = homes == problem.home[stop]
            close = (np.arange(len(others)) < ANY) | (own & (np.cumsum(own) <= OWN))
            zones = list(dict.fromkeys(homes[~own].tolist()))[:ZONES]
            beyond = [other for zone in zones for other in others[~close & (homes == zone)][:EACH]]
            for table, found in (near, others[close]), (across, beyond), (around, others[:AROUND]):
                table[stop, : len(found)] = found
        spots = [stops if len(stops) else np.zeros(1, int) for stops in members]
        between = np.array([[apart[np.ix_(a, b)].mean(dtype=np.float64) for b in spots] for a in spots])
        return cls(
            out, np.ascontiguousarray(out.T), near, across, around, between, np.append(problem.home, range(drivers))
        )


@inner
def crossings(near: Neighbours, a: int, stop: int, b: int) -> int:
    """How many more times a route changes zone with `stop` between `a` and `b`."""
    zone = near.zone
    return int(zone[a] != zone[stop]) + int(zone[stop] != zone[b]) - int(zone[a] != zone[b])
