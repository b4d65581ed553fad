"""The penalties and temperature that guide one epoch."""

from typing import NamedTuple

import numpy as np

from planner.compiled import inner
from planner.model.arrays import Floats
from planner.solve.objective import Objective, risk
from planner.solve.problem import Problem, Seconds, SecondsArray


class Mix(NamedTuple):
    """Which changes are tried."""

    # The share of iterations that rearrange one route's segments. The others ruin and recreate.
    segment_rate: float
    # Each takes the best of so many rearrangements, by their mean driving.
    segment_tries: int
    longest_string: int
    most_strings: int
    # The share of ruins after which moved stops are inserted first. They then go home, and others must make way.
    homecoming_rate: float

    @classmethod
    def of(cls, problem: Problem) -> "Mix":
        """Choose the mix for a day. Windows fix the order of a route, which leaves little to gain by long strings."""
        if has_many_windows(problem):
            return cls(0.02, 1, 5, 4, 0.5)
        return cls(0.25, 1, 10, 3, 0.5) if problem.has_windows_or_capacities else cls(0.2, 6, 10, 3, 0.0)


def has_many_windows(problem: Problem) -> bool:
    """Return whether most stops have a window."""
    return bool(((problem.opens_at > 0) | (problem.closes_at < np.inf)).mean() > 0.5)


class Parameters(NamedTuple):
    """How one epoch prices and accepts changes. Costs are in seconds of somebody's route.

    The penalties only guide the search. The best solution is kept by `objective`.
    """

    objective: Objective
    # By driver: each second past `threshold` costs `overtime_weight` more, plus `overtime_growth` for each second
    # that is already past it.
    threshold: SecondsArray
    overtime_weight: Floats
    overtime_growth: float
    # The cost of a second of expected overtime, if the objective has a spread, and of a second of unfamiliarity.
    risk_weight: float
    unfamiliarity_weight: float
    # By driver: the cost of a second of time warp, and of a second's worth of overload.
    warp_weight: Floats
    overload_weight: Floats
    # The cost of an order away from home, and of a leg between two zones, which keeps such orders together.
    move_penalty: Seconds
    crossing_penalty: Seconds
    # Whether a removed stop may be inserted anywhere but at home.
    allow_moves: bool
    temperature: Seconds
    # An iteration is dropped untimed once its estimated cost is this much more than could be accepted.
    cutoff: Seconds
    # The chance that an insertion overlooks a position.
    blink_rate: float
    mix: Mix


@inner
def penalised_cost(parameters: Parameters, driver: int, duration: Seconds) -> Seconds:
    """Return a route's duration plus its penalties for overtime."""
    objective, weight = parameters.objective, parameters.overtime_weight[driver]
    over = max(duration - parameters.threshold[driver], 0.0)
    cost = duration + over * (weight + 0.5 * parameters.overtime_growth * over)
    if objective.margin:
        cost += weight * max(duration - objective.target[driver] - objective.margin, 0.0)
    if parameters.risk_weight:
        cost += parameters.risk_weight * risk(objective, driver, duration)
    return cost


@inner
def unfamiliarity_cost(problem: Problem, parameters: Parameters, stop: int, driver: int) -> Seconds:
    """Return the penalty for giving a stop to a driver who knows its ground less well than another."""
    weight = parameters.unfamiliarity_weight
    return weight * problem.unfamiliarity[stop, driver] if weight else 0.0
