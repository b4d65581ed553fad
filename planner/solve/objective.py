"""What makes one plan better than another. The search, its stages and repairs all rank plans by this."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.compiled import compiled, inner
from planner.model.arrays import Ints
from planner.solve.problem import TOLERANCE_SECONDS, Problem, Seconds, SecondsArray

# A second of real overtime outweighs this many seconds inside the margin.
OVERTIME_PRIORITY = 1e5
# A second of violation outweighs this many seconds of overtime.
VIOLATION_PRIORITY = 1e3
# Where overtime cannot be removed, and for even days, a moved order must buy this much.
MOVE_WORTH_SECONDS = 60.0
# For even days and for expected overtime, having any overtime outweighs this many seconds: more than all moves.
_ANY_OVERTIME_SECONDS = 1e6


class Objective(NamedTuple):
    """What the routes should achieve.

    Each driver should be done within their `target`, and real overtime begins `margin` later. With `balanced`, only
    the route that is longest for its target counts, even if it is within it. In a plan with overtime, or if
    `balanced`, each order of disruption counts as `move_worth` more of that time.

    Given each driver's `spread`, the standard deviation of their day, the aim is the least expected overtime beyond
    their `allowance`. A plan that has none on the expected day still beats any that has some.
    """

    target: SecondsArray
    margin: Seconds = 0.0
    balanced: bool = False
    move_worth: Seconds = 0.0
    spread: SecondsArray = np.zeros(0)
    allowance: SecondsArray = np.zeros(0)

    @classmethod
    def of(cls, problem: Problem, margin_minutes: float) -> "Objective":
        """Aim at no overtime, with this margin left before each driver's limit."""
        return cls(problem.limit_seconds - 60.0 * margin_minutes, 60.0 * margin_minutes, False, MOVE_WORTH_SECONDS)

    def for_even_days(self) -> "Objective":
        """Aim at the shortest longest day. Even days are all about that long, so what a move buys is shared out."""
        return self._replace(balanced=True, move_worth=self.move_worth / len(self.target))


class Score(NamedTuple):
    """The goals in their order; less is better.

    `excess` is violation, then overtime, then time inside the margin, weighted into one number of seconds. It includes
    what the moves must be worth. `disruption` counts the orders that have left their home, and `effort` is the working
    time plus the driving time of all the routes, as `effort_of` counts them.
    """

    excess: Seconds
    disruption: int
    effort: Seconds

    def minus(self, other: "Score") -> "Score":
        """Return the change from `other` to this, goal by goal."""
        return Score(self.excess - other.excess, self.disruption - other.disruption, self.effort - other.effort)


@compiled
def expected_overtime(over: Seconds, spread: Seconds) -> Seconds:
    """Estimate the mean overtime of a day that is expected to end `over` its limit. Its slope is the chance of any."""
    return (over + math.sqrt(over**2 + spread**2)) / 2


@inner
def risk(objective: Objective, driver: int, duration: Seconds) -> Seconds:
    """Return a route's expected overtime beyond the driver's allowance."""
    expected = expected_overtime(duration - objective.target[driver], objective.spread[driver])
    return max(expected - objective.allowance[driver], 0.0)


@compiled
def score(
    objective: Objective,
    drivers: Ints,
    durations: SecondsArray,
    violations: SecondsArray,
    efforts: SecondsArray,
    disruption: int,
) -> Score:
    """Score the routes of `drivers`. The three arrays are by driver, for the whole fleet."""
    excess, worst, effort, violation = 0.0, -np.inf, 0.0, 0.0
    for driver in drivers:
        effort += efforts[driver]
        violation += violations[driver] if violations[driver] > TOLERANCE_SECONDS else 0.0
        over = durations[driver] - objective.target[driver]
        worst = max(worst, over)
        excess += risk(objective, driver, durations[driver]) if len(objective.spread) else max(over, 0.0)
        if objective.margin:
            excess += OVERTIME_PRIORITY * max(over - objective.margin, 0.0)
    has_overtime, moves = worst > objective.margin + TOLERANCE_SECONDS, objective.move_worth * disruption
    scale = OVERTIME_PRIORITY if objective.margin or objective.balanced or len(objective.spread) else 1.0
    if objective.balanced or len(objective.spread):
        excess = (worst if objective.balanced else excess) + moves + _ANY_OVERTIME_SECONDS * has_overtime
    elif has_overtime:
        excess += scale * moves
    return Score(excess + scale * VIOLATION_PRIORITY * violation, disruption, effort)


@compiled
def beats(new: Score, old: Score) -> bool:
    """Return whether `new` is better, by the first goal on which the two differ."""
    if abs(new.excess - old.excess) > TOLERANCE_SECONDS:
        return new.excess < old.excess
    if new.disruption != old.disruption:
        return new.disruption < old.disruption
    return new.effort < old.effort


def score_route(
    objective: Objective, driver: int, duration: Seconds, violation: Seconds, effort: Seconds = 0.0
) -> Score:
    """Score one driver's route by itself, with no disruption."""
    durations, violations, efforts = (np.full(driver + 1, float(value)) for value in (duration, violation, effort))
    return score(objective, np.array([driver]), durations, violations, efforts, 0)


def best_of(scores: Sequence[Score]) -> int:
    """Return the index of the best score, the first of equals."""
    best = 0
    for k in range(1, len(scores)):
        if beats(scores[k], scores[best]):
            best = k
    return best
