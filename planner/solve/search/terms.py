"""What one spell of search is asked to do, and the notes it keeps while it works."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats, Ints
from planner.solve.compiled import inner

# A second of real overtime outweighs this many seconds inside the margin.
PAST_MARGIN = 1e5
# And a second of breach outweighs this many of overtime.
BREACH = 1e3


class Terms(NamedTuple):
    """Costs are in seconds of somebody's day.

    Each second past `target` costs `weight` more, plus `curve` for each second already past it.
    A moved stop costs `price`, and at most `cap` may be moved. `heat` is the annealing temperature.
    Each leg from one zone to another costs `border`, which keeps moved stops together.
    These only steer. The best plan is judged by `limit`, or if `even` is set by the day that is longest for it.
    Real overtime begins `margin` after `limit`. A try is dropped untimed once it looks `hope` too dear.
    A second of breach costs `rigour`. `blink` is the chance of overlooking a place for a stop.
    """

    target: Floats
    weight: Floats
    curve: float
    price: float
    border: float
    cap: int
    heat: float
    limit: Floats
    even: bool
    margin: float
    hope: float
    rigour: float
    blink: float


class Bench(NamedTuple):
    """One thread's share of the drivers, its random numbers and its working arrays."""

    drivers: Ints
    mine: NDArray[np.bool_]
    seeds: Ints
    dice: NDArray[np.uint64]
    # The stops taken out, with the nodes on either side and the driver as each left; the order they go back in.
    taken: Ints
    followed: Ints
    preceded: Ints
    left: Ints
    queue: Ints
    keys: Floats
    # By driver: the estimated day, the breach, and whether the route was changed.
    guess: Floats
    breach: Floats
    touched: NDArray[np.bool_]
    stops: Ints
    spare: Ints
    arrivals: Floats

    @classmethod
    def of(cls, owner: Ints, often: Ints, fleet: int, drivers: Ints, rng: np.random.Generator) -> "Bench":
        """By place: `owner` is the driver now, and `often` how many times it is among the seeds of a ruin."""
        # One flag more than there are drivers: a stop that is OFF reads the last, which is never set.
        mine = np.bincount(drivers, minlength=fleet + 1) > 0
        places = len(owner)
        seeds = np.repeat(np.arange(places), often * mine[owner])
        taken, followed, preceded, left, queue, stops, spare = np.zeros((7, places), dtype=np.int64)
        # Padded, so that two threads' dice never share a cache line.
        dice = rng.integers(1, 2**63, 32, dtype=np.uint64)
        keys, arrivals = np.zeros((2, places))
        touched, (guess, breach) = np.zeros(fleet + 128, dtype=bool), np.zeros((2, fleet + 16))
        ruined, routes = (
            (taken, followed, preceded, left, queue, keys),
            (guess, breach, touched, stops, spare, arrivals),
        )
        return cls(drivers, mine, seeds, dice, *ruined, *routes)


@inner
def day_cost(terms: Terms, driver: int, day: float) -> float:
    over = max(day - terms.target[driver], 0.0)
    cost = day + over * (terms.weight[driver] + 0.5 * terms.curve * over)
    if terms.margin:
        cost += terms.weight[driver] * max(day - terms.limit[driver] - terms.margin, 0.0)
    return cost


@inner
def chance(bench: Bench) -> float:
    """Uniform on [0, 1), by xorshift. Its own generator makes the plan independent of which thread runs."""
    state = bench.dice[16]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    bench.dice[16] = state
    return np.int64(state >> np.uint64(11)) * 2.0**-53


@inner
def below(bench: Bench, bound: int) -> int:
    return int(chance(bench) * bound)
