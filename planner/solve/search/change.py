"""One iteration: a random change to the routes, which is kept or undone."""

from planner.compiled import as_int64, inner
from planner.solve.insertion import estimate_insertion
from planner.solve.problem import Problem, Seconds
from planner.solve.schedule import route_violation, time_route
from planner.solve.search.neighbours import Neighbours, added_crossings, route_crossings
from planner.solve.search.parameters import Parameters, penalised_cost, unfamiliarity_cost
from planner.solve.search.recreate import cheapest_nearby, sort_removed
from planner.solve.search.ruin import remove_strings
from planner.solve.search.scan import choose_by_slack
from planner.solve.search.segments import rearrange_segments
from planner.solve.search.slack import COST, Slack, accept_slack, update_slack
from planner.solve.search.solution import NONE, Solution, link, link_route, unlink, write_route
from planner.solve.search.tolls import BARRED, Tolls
from planner.solve.search.workspace import Workspace, random_below, random_share
from planner.solve.timetable import DRIVING, WORKING

# The share of ruins whose first stops are paid to leave home, and the most that each is paid.
BONUS_RATE, BONUS_SECONDS = 0.2, 200.0
# The chance that such a ruin's first stop goes to a given idle driver.
IDLE_RATE = 0.3


@inner
def try_change(
    problem: Problem,
    near: Neighbours,
    tolls: Tolls,
    parameters: Parameters,
    solution: Solution,
    work: Workspace,
    slack: Slack | None,
    cap_left: int,
    allowed: Seconds,
) -> tuple[bool, int, int]:
    """Make a random change, and undo it if it adds more than `allowed` to the cost.

    Returns whether the change was kept, the disruption that it added, and how much of the cap is left.
    """
    count, size, rearranged, with_bonus, crossings = as_int64(0), as_int64(0), as_int64(NONE), as_int64(0), as_int64(0)
    if random_share(work) < parameters.mix.segment_rate:
        stop = work.seed_stops[random_below(work, len(work.seed_stops))]
        rearranged = solution.driver[stop]
        size, driving = rearrange_segments(near, solution, work, stop, parameters.mix.segment_tries)
        if slack is None and (
            driving > allowed + parameters.cutoff
            or _added_by_trial(problem, parameters, solution, work, rearranged, size) > allowed
        ):
            return False, 0, cap_left
        crossings = route_crossings(near, rearranged, work.trial, size)
        crossings -= route_crossings(near, rearranged, work.old_route, size)
        link_route(solution, rearranged, work.trial, size)
        work.is_changed[rearranged] = True
    else:
        count = remove_strings(problem, near, parameters.mix, solution, work)
        sort_removed(problem, near, parameters.mix, work, count)
        # A bonus for a while lets a whole group cross a border that its first stop would not.
        with_bonus = random_below(work, count) + 1 if random_share(work) < BONUS_RATE else 0

    # A removed stop counts as being at home until it is inserted.
    disruption, left, service_to_come, unfamiliarity = as_int64(0), cap_left, 0.0, 0.0
    for k in range(count):
        stop, driver = work.removed[k], work.old_driver[k]
        service_to_come += problem.service_seconds[stop]
        crossings -= added_crossings(near, work.old_predecessor[k], stop, work.old_successor[k])
        disruption -= tolls.disruption[stop, driver]
        left += tolls.cap_use[stop, driver]
        unfamiliarity -= unfamiliarity_cost(problem, parameters, stop, driver)
    estimate = 0.0
    if slack is None:
        estimate = _added_by_durations(parameters, solution, work)
    else:
        _outdate(work, slack)

    # A step for each insertion, and one after the last. If the timer may overrule the slack, it has a step of its own.
    # They share one loop because each call of `_added_by_slack` is compiled in full.
    last, penalties = count, 0.0
    if slack is not None:
        last += slack.is_timed and count > 0
    for k in range(last + 1):
        if slack is not None:
            estimate, service_to_come = _added_by_slack(problem, near, parameters, solution, work, slack), 0.0
        penalties = parameters.move_penalty * disruption + parameters.crossing_penalty * crossings + unfamiliarity
        if k and estimate + penalties + service_to_come > allowed + parameters.cutoff:
            break
        if k >= count:
            if slack is not None and k < last:
                _outdate(work, slack)
            continue
        stop, room = work.queue[k], left if parameters.allow_moves else -BARRED
        price = -BONUS_SECONDS * random_share(work) if k < with_bonus else parameters.move_penalty
        only = _idle_driver(problem, tolls, solution, work, stop, room) if k == 0 and with_bonus else NONE
        if slack is not None:
            a = choose_by_slack(problem, near, tolls, parameters, solution, work, slack, stop, price, room, only)
        elif only == NONE:
            a = cheapest_nearby(problem, near, tolls, parameters, solution, work, stop, price, room)
        else:
            a = len(problem.home) + only
        if a == NONE:
            break
        b, driver = solution.successor[a], solution.driver[a]
        link(solution, stop, a)
        work.is_changed[driver] = True
        crossings += added_crossings(near, a, stop, b)
        disruption += tolls.disruption[stop, driver]
        left -= tolls.cap_use[stop, driver]
        unfamiliarity += unfamiliarity_cost(problem, parameters, stop, driver)
        if slack is None:
            estimate -= penalised_cost(parameters, driver, work.durations[driver])
            work.durations[driver] += estimate_insertion(
                problem,
                None,
                driver,
                stop,
                near.seconds_to[stop, a],
                near.seconds_from[stop, b],
                near.seconds_from[a, b],
            )[0]
            estimate += penalised_cost(parameters, driver, work.durations[driver])
            service_to_come -= problem.service_seconds[stop]
    else:
        if left >= 0 and _differs(solution, work, count) and (slack is None or estimate + penalties <= allowed):
            _time_changed(problem, tolls, solution, work)
            if slack is not None or _added_by_durations(parameters, solution, work) + penalties <= allowed:
                _keep_changed(solution, work, slack)
                return True, disruption, left

    if rearranged != NONE:
        link_route(solution, rearranged, work.old_route, size)
    _put_back(solution, work, count)
    if slack is not None:
        _outdate(work, slack)
    return False, 0, cap_left


@inner
def _differs(solution: Solution, work: Workspace, count: int) -> bool:
    """Return whether any of the `count` removed stops is in a new position, or the change was of another kind."""
    differs = count == 0
    for k in range(count):
        differs |= solution.successor[work.removed[k]] != work.old_successor[k]
    return differs


@inner
def _put_back(solution: Solution, work: Workspace, count: int) -> None:
    """Return the `count` removed stops to where they were."""
    for k in range(count):
        if solution.driver[work.removed[k]] != NONE:
            unlink(solution, work.removed[k])
    for k in range(count - 1, -1, -1):
        link(solution, work.removed[k], work.old_predecessor[k])


@inner
def _idle_driver(problem: Problem, tolls: Tolls, solution: Solution, work: Workspace, stop: int, cap_left: int) -> int:
    """Now and then pick a driver with no stops to be given this one, since no single stop pays for the trip out."""
    for driver in work.drivers:
        depot = len(problem.home) + driver
        is_free = solution.successor[depot] == depot and tolls.cap_use[stop, driver] <= cap_left
        if is_free and random_share(work) < IDLE_RATE:
            return driver
    return NONE


@inner
def _added_by_trial(
    problem: Problem, parameters: Parameters, solution: Solution, work: Workspace, driver: int, size: int
) -> Seconds:
    """Return the cost that the duration of the route in `work.trial` adds, in place of the driver's."""
    duration = time_route(problem, driver, work.trial, size, work.timetable)
    return penalised_cost(parameters, driver, duration) - penalised_cost(parameters, driver, solution.durations[driver])


@inner
def _time_changed(problem: Problem, tolls: Tolls, solution: Solution, work: Workspace) -> None:
    """Time the changed routes exactly."""
    for driver in work.drivers:
        if work.is_changed[driver]:
            size = write_route(solution, driver, work.route)
            work.durations[driver] = time_route(problem, driver, work.route, size, work.timetable)
            work.violations[driver] = route_violation(problem, driver, work.route, size, work.timetable)
            work.efforts[driver] = work.timetable.totals[WORKING] + work.timetable.totals[DRIVING]
            for k in range(size if tolls.prefers_drivers else 0):
                work.efforts[driver] += 2.0 * problem.unfamiliarity[work.route[k], driver]


@inner
def _keep_changed(solution: Solution, work: Workspace, slack: Slack | None) -> None:
    """Give the solution the figures of the changed routes, which were just timed."""
    for driver in work.drivers:
        if work.is_changed[driver]:
            solution.durations[driver], solution.violations[driver] = work.durations[driver], work.violations[driver]
            solution.efforts[driver] = work.efforts[driver]
            if slack is not None:
                accept_slack(slack, driver)


@inner
def _outdate(work: Workspace, slack: Slack) -> None:
    """Mark the slack of the changed routes as due to be worked out afresh."""
    for driver in work.drivers:
        slack.is_current[driver] &= not work.is_changed[driver]


@inner
def _added_by_durations(parameters: Parameters, solution: Solution, work: Workspace) -> Seconds:
    """Return the cost that the durations of the changed routes add."""
    added = 0.0
    for driver in work.drivers:
        if work.is_changed[driver]:
            added += penalised_cost(parameters, driver, work.durations[driver])
            added -= penalised_cost(parameters, driver, solution.durations[driver])
    return added


@inner
def _added_by_slack(
    problem: Problem, near: Neighbours, parameters: Parameters, solution: Solution, work: Workspace, slack: Slack
) -> Seconds:
    """Bring the slack up to date, and return the cost that the routes add as they stand."""
    added = 0.0
    for driver in work.drivers:
        if not slack.is_current[driver]:
            update_slack(problem, near, parameters, solution, work, slack, driver)
        added += slack.routes[driver, COST] - slack.accepted[driver, COST]
    return added
