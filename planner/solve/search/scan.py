"""The recreate step on a day with windows or loads: the right hour may be anywhere, so every position is priced."""

from typing import NamedTuple

import numpy as np

from planner.compiled import inner
from planner.solve.insertion import Surroundings, estimate_insertion
from planner.solve.problem import TOLERANCE_SECONDS, VOLUME, WEIGHT, Problem, Seconds
from planner.solve.search.neighbours import Neighbours, added_crossings
from planner.solve.search.parameters import Parameters, unfamiliarity_cost
from planner.solve.search.slack import (
    CARRIED,
    COST,
    DRIVEN,
    ORDERS,
    OVERLOAD,
    PACE,
    PEAK,
    UNDRIVEN_DISCOUNT,
    UNSEEN,
    VOLUME_OUT,
    WEIGHT_OUT,
    Slack,
    overload_of,
    route_cost,
    stretch_at,
    window_at,
)
from planner.solve.search.solution import NONE, Solution
from planner.solve.search.tolls import Tolls
from planner.solve.search.workspace import Workspace, random_share


class _Way(NamedTuple):
    """How a stop is reached and left: the two legs, whether each has a reload, and the driving and overload added."""

    leg_in: Seconds
    leg_out: Seconds
    reload_in: bool
    reload_out: bool
    driving: Seconds
    overload: Seconds


@inner
def choose_by_slack(
    problem: Problem,
    near: Neighbours,
    tolls: Tolls,
    parameters: Parameters,
    solution: Solution,
    work: Workspace,
    slack: Slack,
    stop: int,
    price: Seconds,
    cap_left: int,
    only: int,
) -> int:
    """Return the node after which `stop` adds the least estimated cost, or NONE, and note that choice in `slack`.

    Each order of disruption costs `price`, and leaving home may use up to `cap_left` of the cap. Unless `only` is
    NONE, no other driver is tried.
    """
    places, home = len(problem.home), problem.home[stop]
    to_stop, from_stop = near.seconds_to[stop], near.seconds_from[stop]
    opens_at, closes_at = problem.opens_at[stop], problem.closes_at[stop]
    least, best, best_way = np.inf, NONE, _Way(0.0, 0.0, False, False, 0.0, 0.0)
    # Home comes first, and is usually cheap enough to rule out the others.
    for rank in range(len(work.drivers) + 1 if only == NONE else 1):
        driver = work.drivers[rank - 1] if rank else (home if only == NONE else only)
        if rank == 1 and (tolls.least_cap_use[stop] > cap_left or least <= price * tolls.least_disruption[stop]):
            break
        if (driver == home or tolls.cap_use[stop, driver] > cap_left) if rank else not work.is_searched[driver]:
            continue
        route, toll = slack.routes[driver], price * tolls.disruption[stop, driver]
        toll += unfamiliarity_cost(problem, parameters, stop, driver)
        surely_over = _least_overload(problem, slack, driver, stop)
        floor = toll + parameters.overload_weight[driver] * surely_over
        if floor >= least:
            continue
        b = depot = places + driver
        while True:
            a, b = b, solution.successor[b]
            direct = near.seconds_from[a, b] if slack.is_timed else slack.legs[b]
            detour = route[PACE] * (to_stop[a] + from_stop[b] - direct)
            if floor + UNDRIVEN_DISCOUNT * detour < least or slack.after_reload[b]:
                leg_in = route[PACE] * to_stop[a]
                way = _Way(leg_in, slack.legs[b] + detour - leg_in, False, False, detour, surely_over)
                head = stretch_at(slack.heads, a)
                if slack.has_trips:
                    way = _by_trips(problem, near, slack, driver, a, stop, b, way)
                if problem.gaps.shape[1]:
                    reached_at = head.earliest + head.duration - head.warp + way.leg_in
                    opens_at, closes_at = window_at(problem, stop, reached_at)
                around = Surroundings(head, stretch_at(slack.tails, b), opens_at, closes_at)
                duration, warp = estimate_insertion(problem, around, driver, stop, way.leg_in, way.leg_out, 0.0)
                duration += route[UNSEEN]
                driving, overload = route[DRIVEN] + way.driving, route[OVERLOAD] + way.overload
                cost = toll + route_cost(parameters, driver, duration, driving, warp, overload) - route[COST]
                cost += parameters.crossing_penalty * added_crossings(near, a, stop, b)
                # A blink overlooks a position, so that the same ruin can end differently.
                if cost < least and (best == NONE or random_share(work) > parameters.blink_rate):
                    least, best, best_way = cost, a, way
                    slack.windows[stop, 0], slack.windows[stop, 1] = opens_at, closes_at
            if b == depot:
                break
    if best != NONE:
        _note(problem, slack, solution.driver[best], stop, solution.successor[best], best_way)
    return best


@inner
def _least_overload(problem: Problem, slack: Slack, driver: int, stop: int) -> Seconds:
    """Return the overload that a stop adds wherever on a driver's route it goes. With no pickups that is all of it."""
    route, weight, volume = slack.routes[driver], 0.0, 0.0
    if problem.reload_seconds[driver] == np.inf:
        weight = route[WEIGHT_OUT] + problem.delivered[stop, WEIGHT]
        volume = route[VOLUME_OUT] + problem.delivered[stop, VOLUME]
    return max(
        overload_of(problem, driver, route[ORDERS] + problem.orders[stop], weight, volume) - route[OVERLOAD], 0.0
    )


@inner
def _by_trips(
    problem: Problem, near: Neighbours, slack: Slack, driver: int, a: int, stop: int, b: int, straight: _Way
) -> _Way:
    """Return the way by `stop` between the nodes `a` and `b`, given the `straight` one, with loads and reloads in mind.

    At a reload, the stop ends one trip or begins the next. Elsewhere, a stop that does not fit brings a new reload.
    """
    depot, pace, leg = len(problem.home) + driver, slack.routes[driver, PACE], slack.legs[b]
    to_depot, from_depot, orders = near.to_depot[driver], near.from_depot[driver], slack.routes[driver, ORDERS]
    too_many = overload_of(problem, driver, orders + problem.orders[stop], 0.0, 0.0)
    too_many -= overload_of(problem, driver, orders, 0.0, 0.0)
    leg_in, leg_out, reload = straight.leg_in, pace * near.seconds_from[stop, b], problem.reload_seconds[driver]
    if slack.after_reload[b]:
        # The depot's node stands for a part of a trip with nothing in it.
        over_ending = _added_overload(problem, slack, driver, a, stop, depot)
        over_beginning = _added_overload(problem, slack, driver, depot, stop, b)
        ending = leg_in + pace * (to_depot[stop] - to_depot[a])
        beginning = leg_out + pace * (from_depot[stop] - from_depot[b])
        if over_ending == 0 and (over_beginning > 0 or ending <= beginning):
            return _Way(leg_in, leg + ending - leg_in, False, True, ending, too_many)
        if over_beginning == 0:
            return _Way(leg + beginning - leg_out, leg_out, True, False, beginning, too_many)
        there, back = pace * from_depot[stop], pace * to_depot[stop]
        leg_in = pace * to_depot[a] + reload + there
        return _Way(leg_in, leg + there + back + reload - leg_in, True, True, there + back, too_many)
    over = _added_overload(problem, slack, driver, a, stop, b)
    if over == 0 or reload == np.inf or a == b:
        return _Way(leg_in, straight.leg_out, False, False, straight.driving, over + too_many)
    before = np.inf if a == depot else pace * (to_depot[a] + from_depot[stop]) - leg_in
    after = np.inf if b == depot else pace * (to_depot[stop] + from_depot[b]) - leg_out
    if before <= after:
        return _Way(leg_in + before + reload, straight.leg_out, True, False, straight.driving + before, too_many)
    return _Way(leg_in, straight.leg_out + after + reload, False, True, straight.driving + after, too_many)


@inner
def _added_overload(problem: Problem, slack: Slack, driver: int, a: int, stop: int, b: int) -> Seconds:
    """Return the overload that `stop` adds to a trip, between the part up to node `a` and the part from node `b`."""
    added = 0.0
    for measure in range(2):
        before = slack.head_loads[a, measure, PEAK] + slack.tail_loads[b, measure, CARRIED]
        after = slack.tail_loads[b, measure, PEAK] + slack.head_loads[a, measure, CARRIED]
        peak = max(before + problem.delivered[stop, measure], after + problem.picked_up[stop, measure])
        added += max(peak - max(problem.capacity[driver, measure], before, after), 0.0)
    return added if added > TOLERANCE_SECONDS else 0.0


@inner
def _note(problem: Problem, slack: Slack, driver: int, stop: int, b: int, way: _Way) -> None:
    """Enter a stop that is about to be linked before node `b` in a driver's legs and totals."""
    route = slack.routes[driver]
    slack.legs[stop], slack.legs[b] = way.leg_in, way.leg_out
    slack.after_reload[stop], slack.after_reload[b] = way.reload_in, way.reload_out
    route[DRIVEN] += way.driving
    route[ORDERS] += problem.orders[stop]
    route[WEIGHT_OUT] += problem.delivered[stop, WEIGHT]
    route[VOLUME_OUT] += problem.delivered[stop, VOLUME]
    slack.is_current[driver], slack.inserted[driver] = False, stop
