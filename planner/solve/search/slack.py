"""What the search knows about each route on a day with windows or loads, so as to price a position in constant time.

Stretches know nothing of changing traffic, breaks, reloads, a choice of windows, a driver's pace or the room for a
promise. On a day with those, the legs and the windows are read off the timer's timetable.
"""

from typing import NamedTuple

import numpy as np

from planner.compiled import inner
from planner.model.arrays import Floats, Ints
from planner.solve.problem import AVERAGE_OVERLOAD_SECONDS, VOLUME, WEIGHT, Flags, Problem, Seconds, SecondsArray
from planner.solve.schedule import time_route
from planner.solve.search.neighbours import Neighbours
from planner.solve.search.parameters import Parameters, penalised_cost
from planner.solve.search.solution import NONE, Solution, write_route
from planner.solve.search.workspace import Workspace
from planner.solve.stretch import Stretch, counted_duration, joined
from planner.solve.timetable import BREAK_AFTER, DRIVING, LEFT_AT

# A second of driving is both worked and driven. One of waiting, or at a door, counts for this much less.
UNDRIVEN_DISCOUNT = 0.5

# The columns of `Slack.routes`. DRIVEN is the seconds of driving, which is PACE times what the mean legs add up to, and
# UNSEEN is what the timer's duration has over the stretches'. The OVERLOAD includes orders beyond the most.
COST, WARP, OVERLOAD, DRIVEN, PACE, UNSEEN, ORDERS, WEIGHT_OUT, VOLUME_OUT = range(9)
# In `Slack.head_loads` and `tail_loads`: the most that those stops alone put on board, and what they add to the rest.
PEAK, CARRIED = range(2)


class Slack(NamedTuple):
    """One thread's figures for its routes."""

    # By node: the stretch from the start of the day to it, and from it to the end.
    heads: Floats
    tails: Floats
    # By node, WEIGHT or VOLUME, and PEAK or CARRIED: the same for the load on its trip. Only kept if `has_trips`.
    head_loads: SecondsArray
    tail_loads: SecondsArray
    # By node: the window in use, the time from the door before with any break or reload, and whether it has a reload.
    windows: Floats
    legs: SecondsArray
    after_reload: Flags
    # By driver: the route as it stands, and its COST, WARP and OVERLOAD in the current solution.
    routes: Floats
    accepted: Floats
    # By driver: whether the figures are up to date. If not, the one stop inserted since they were, or NONE.
    is_current: Flags
    inserted: Ints
    # Whether the day needs the timer to say what its legs and windows are, and whether a route's load is more than
    # the sum of its deliveries, because of pickups or reloads.
    is_timed: bool
    has_trips: bool

    @classmethod
    def of(cls, problem: Problem) -> "Slack":
        """Make the arrays, with no route current."""
        places, fleet = len(problem.home), len(problem.starts_at)
        heads, tails = np.zeros((2, places + fleet, 4))
        heads[places:, 2], heads[places:, 3], tails[places:, 3] = problem.starts_at, problem.latest_start_at, np.inf
        head_loads, tail_loads = np.zeros((2, places + fleet, 2, 2))
        # Padded, so that two threads never write to one cache line.
        routes, accepted = np.zeros((2, fleet + 2, VOLUME_OUT + 1))
        routes[:, PACE] = 1
        return cls(
            heads=heads,
            tails=tails,
            head_loads=head_loads,
            tail_loads=tail_loads,
            windows=np.column_stack([problem.opens_at, problem.closes_at]),
            legs=np.zeros(places + fleet),
            after_reload=np.zeros(places + fleet, dtype=bool),
            routes=routes,
            accepted=accepted,
            is_current=np.zeros(fleet + 128, dtype=bool),
            inserted=np.full(fleet + 16, NONE, dtype=np.int64),
            is_timed=needs_timer(problem),
            has_trips=bool(problem.has_pickup.any() or np.isfinite(problem.reload_seconds).any()),
        )


def needs_timer(problem: Problem) -> bool:
    """Return whether a day has anything that mean legs, single windows and total loads leave out."""
    choices = problem.break_seconds.any() or problem.gaps.size or np.isfinite(problem.reload_seconds).any()
    by_driver = problem.on_time or (problem.driving_pace != 1).any()
    return bool(len(problem.travel_seconds) > 1 or choices or by_driver or problem.has_pickup.any())


@inner
def stretch_at(table: Floats, node: int) -> Stretch:
    """Read a node's row of `heads` or `tails`."""
    return Stretch(table[node, 0], table[node, 1], table[node, 2], table[node, 3])


@inner
def route_cost(
    parameters: Parameters, driver: int, duration: Seconds, driving: Seconds, warp: Seconds, overload: Seconds
) -> Seconds:
    """Return the mean of a route's duration and its driving, plus all its penalties."""
    cost = penalised_cost(parameters, driver, duration) - UNDRIVEN_DISCOUNT * (duration - driving)
    return cost + parameters.warp_weight[driver] * warp + parameters.overload_weight[driver] * overload


@inner
def overload_of(problem: Problem, driver: int, orders: float, weight: Seconds, volume: Seconds) -> Seconds:
    """Return the overload of a driver who has so many orders, and leaves with this load."""
    over = max(weight - problem.capacity[driver, WEIGHT], 0.0) + max(volume - problem.capacity[driver, VOLUME], 0.0)
    return over + AVERAGE_OVERLOAD_SECONDS * max(orders - problem.most_orders[driver], 0.0)


@inner
def update_slack(
    problem: Problem,
    near: Neighbours,
    parameters: Parameters,
    solution: Solution,
    work: Workspace,
    slack: Slack,
    driver: int,
) -> None:
    """Bring a driver's figures up to date. After one insertion, only the stretches that hold that stop change."""
    depot, route, inserted = len(problem.home) + driver, slack.routes[driver], slack.inserted[driver]
    first, last, duration = inserted, inserted, np.nan
    if inserted == NONE:
        first, last = solution.successor[depot], solution.predecessor[depot]
        size = _read_mean_legs(problem, near, solution, work, slack, driver)
        if slack.is_timed:
            duration = _read_timetable(problem, work, slack, driver, size)
    whole = _join_stretches(problem, solution, slack, depot, first, last)
    counted = counted_duration(problem, driver, whole)
    if not np.isnan(duration):
        route[UNSEEN] = duration - counted
    if slack.has_trips:
        overload = overload_of(problem, driver, route[ORDERS], 0.0, 0.0) + _join_loads(problem, solution, slack, driver)
    else:
        overload = overload_of(problem, driver, route[ORDERS], route[WEIGHT_OUT], route[VOLUME_OUT])
    route[COST] = route_cost(parameters, driver, counted + route[UNSEEN], route[DRIVEN], whole.warp, overload)
    route[WARP], route[OVERLOAD] = whole.warp, overload
    slack.is_current[driver], slack.inserted[driver] = True, NONE


@inner
def accept_slack(slack: Slack, driver: int) -> None:
    """Note that a driver's route, as it stands, is part of the current solution."""
    for column in range(OVERLOAD + 1):
        slack.accepted[driver, column] = slack.routes[driver, column]


@inner
def _read_mean_legs(
    problem: Problem, near: Neighbours, solution: Solution, work: Workspace, slack: Slack, driver: int
) -> int:
    """Write a route to `work.route`, note its legs in mean traffic and its totals, and return its size."""
    size, route = write_route(solution, driver, work.route), slack.routes[driver]
    a = depot = len(problem.home) + driver
    driving, orders, weight, volume = 0.0, 0, 0.0, 0.0
    for k in range(size):
        b = work.route[k]
        slack.legs[b] = leg = near.seconds_from[a, b]
        driving, orders, a = driving + leg, orders + problem.orders[b], b
        weight, volume = weight + problem.delivered[b, WEIGHT], volume + problem.delivered[b, VOLUME]
    slack.legs[depot] = near.seconds_from[a, depot]
    route[DRIVEN], route[ORDERS] = driving + slack.legs[depot], orders
    route[WEIGHT_OUT], route[VOLUME_OUT] = weight, volume
    return size


@inner
def _read_timetable(problem: Problem, work: Workspace, slack: Slack, driver: int, size: int) -> Seconds:
    """Time `work.route`, put its real legs, windows and reloads in place of the mean ones, and return its duration."""
    timetable, route = work.timetable, slack.routes[driver]
    duration = time_route(problem, driver, work.route, size, timetable)
    done_at, mean, real = timetable.totals[LEFT_AT], 0.0, 0.0
    for k in range(size):
        stop, arrives_at = work.route[k], timetable.arrives_at[k]
        leg = arrives_at - timetable.waits[k] - done_at
        if not timetable.by_depot[k] and k != timetable.totals[BREAK_AFTER]:
            mean, real = mean + slack.legs[stop], real + leg
        slack.legs[stop], slack.after_reload[stop] = leg, k > 0 and timetable.by_depot[k]
        done_at = arrives_at + problem.door_seconds[driver, stop]
        if problem.gaps.shape[1]:
            slack.windows[stop, 0], slack.windows[stop, 1] = window_at(problem, stop, arrives_at)
    if size:
        slack.legs[len(problem.home) + driver] = timetable.arrives_at[size] - done_at
    route[DRIVEN], route[PACE] = timetable.totals[DRIVING], real / mean if mean > 0 else problem.driving_pace[driver]
    return duration


@inner
def window_at(problem: Problem, stop: int, now: float) -> tuple[float, float]:
    """Return the first of a stop's windows that has not closed by `now`, or else the last."""
    opens_at = problem.opens_at[stop]
    for gap in range(problem.gaps.shape[1]):
        if now <= problem.gaps[stop, gap, 0]:
            return opens_at, min(problem.gaps[stop, gap, 0], problem.closes_at[stop])
        opens_at = problem.gaps[stop, gap, 1]
    return opens_at, problem.closes_at[stop]


@inner
def _join_stretches(problem: Problem, solution: Solution, slack: Slack, depot: int, first: int, last: int) -> Stretch:
    """Work out the heads from the stop `first` on and the tails up to `last`, and return the whole route's stretch."""
    heads, tails, windows, doors = slack.heads, slack.tails, slack.windows, problem.door_seconds[solution.driver[depot]]
    stop, head = first, stretch_at(heads, solution.predecessor[first])
    while stop != depot:
        visit = Stretch(doors[stop], 0.0, windows[stop, 0], windows[stop, 1])
        head = joined(head, slack.legs[stop], visit)
        heads[stop, 0], heads[stop, 1], heads[stop, 2], heads[stop, 3] = head
        stop = solution.successor[stop]
    stop, b = last, solution.successor[last]
    tail = stretch_at(tails, b)
    while stop != depot:
        visit = Stretch(doors[stop], 0.0, windows[stop, 0], windows[stop, 1])
        tail = joined(visit, slack.legs[b], tail)
        tails[stop, 0], tails[stop, 1], tails[stop, 2], tails[stop, 3] = tail
        stop, b = solution.predecessor[stop], stop
    return joined(head, slack.legs[depot], stretch_at(tails, depot))


@inner
def _join_loads(problem: Problem, solution: Solution, slack: Slack, driver: int) -> Seconds:
    """Work out a route's head and tail loads, and return how far its trips are over capacity."""
    depot, over = len(problem.home) + driver, 0.0
    for measure in range(2):
        capacity = problem.capacity[driver, measure]
        if capacity == np.inf:
            continue
        stop, peak, carried = solution.successor[depot], 0.0, 0.0
        while stop != depot:
            if slack.after_reload[stop]:
                over, peak, carried = over + max(peak - capacity, 0.0), 0.0, 0.0
            carried += problem.picked_up[stop, measure]
            peak = max(peak + problem.delivered[stop, measure], carried)
            slack.head_loads[stop, measure, PEAK], slack.head_loads[stop, measure, CARRIED] = peak, carried
            stop = solution.successor[stop]
        over += max(peak - capacity, 0.0)
        stop, peak, carried = solution.predecessor[depot], 0.0, 0.0
        while stop != depot:
            carried += problem.delivered[stop, measure]
            peak = max(peak + problem.picked_up[stop, measure], carried)
            slack.tail_loads[stop, measure, PEAK], slack.tail_loads[stop, measure, CARRIED] = peak, carried
            if slack.after_reload[stop]:
                peak = carried = 0.0
            stop = solution.predecessor[stop]
    return over
