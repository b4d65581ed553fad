"""One thread's share of an epoch: its drivers, its random numbers and its scratch arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.compiled import inner
from planner.model.arrays import Floats, Ints
from planner.solve.problem import Flags, SecondsArray
from planner.solve.timetable import Timetable

# The generator's state lies in the middle of an array, so that two threads' states never share a cache line.
_RNG_SLOT = 16


class Workspace(NamedTuple):
    """Everything that one thread writes to, made beforehand because compiled code cannot allocate."""

    drivers: Ints
    # By driver, with one more flag that is never set: a stop whose driver is NONE reads that.
    is_searched: Flags
    # The stops at which a change may start. One that is listed several times is picked that much more often.
    seed_stops: Ints
    rng_state: NDArray[np.uint64]
    # The removed stops, with the nodes on either side and the driver of each as it was removed.
    removed: Ints
    old_predecessor: Ints
    old_successor: Ints
    old_driver: Ints
    # The removed stops in the order of their insertion, and the keys that they were sorted by.
    queue: Ints
    sort_keys: Floats
    # By driver, during an iteration: the duration (an estimate until the route is timed), the violation, the
    # effort, and whether the route has changed.
    durations: SecondsArray
    violations: SecondsArray
    efforts: SecondsArray
    is_changed: Flags
    # One route as it was and as it might be, and any route with its times.
    old_route: Ints
    trial: Ints
    route: Ints
    timetable: Timetable
    # For the route in `old_route`. By place: its position. By position: the mean driving up to there, and back from it.
    position: Ints
    forwards: SecondsArray
    backwards: SecondsArray

    @classmethod
    def of(
        cls, assignment: Ints, seed_weights: Ints, fleet: int, drivers: Ints, rng: np.random.Generator
    ) -> "Workspace":
        """Make the arrays for searching `drivers`. `assignment` and `seed_weights` are by place."""
        places, is_searched = len(assignment), np.bincount(drivers, minlength=fleet + 1) > 0
        removed, old_predecessor, old_successor, old_driver, queue = np.zeros((5, places), dtype=np.int64)
        old_route, trial, route = np.zeros((3, places), dtype=np.int64)
        # Padded, so that two threads never write to one cache line.
        durations, violations, efforts = np.zeros((3, fleet + 16))
        is_changed = np.zeros(fleet + 128, dtype=bool)
        return cls(
            drivers=drivers,
            is_searched=is_searched,
            seed_stops=np.repeat(np.arange(places), seed_weights * is_searched[assignment]),
            rng_state=rng.integers(1, 2**63, 2 * _RNG_SLOT, dtype=np.uint64),
            removed=removed,
            old_predecessor=old_predecessor,
            old_successor=old_successor,
            old_driver=old_driver,
            queue=queue,
            sort_keys=np.zeros(places),
            durations=durations,
            violations=violations,
            efforts=efforts,
            is_changed=is_changed,
            old_route=old_route,
            route=route,
            trial=trial,
            timetable=Timetable.empty(places),
            position=np.zeros(places, dtype=np.int64),
            forwards=np.zeros(places),
            backwards=np.zeros(places),
        )


@inner
def random_bits(work: Workspace) -> np.uint64:
    """Draw 64 random bits, by xorshift. A generator of its own makes the plan independent of the threads."""
    state = work.rng_state[_RNG_SLOT]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    work.rng_state[_RNG_SLOT] = state
    return np.uint64(state)


@inner
def random_share(work: Workspace) -> float:
    """Draw uniformly from [0, 1)."""
    return np.int64(random_bits(work) >> np.uint64(11)) * 2.0**-53


@inner
def random_below(work: Workspace, bound: int) -> int:
    """Draw a whole number from 0 to `bound` - 1."""
    return int(random_share(work) * bound)
