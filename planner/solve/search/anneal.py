"""Simulated annealing: the iterations of one epoch, on one thread's drivers."""

import math

from planner.compiled import compiled, inner
from planner.model.arrays import Ints
from planner.solve.objective import Objective, Score, beats, score
from planner.solve.problem import Problem
from planner.solve.search.change import try_change
from planner.solve.search.neighbours import Neighbours
from planner.solve.search.parameters import Parameters
from planner.solve.search.slack import Slack, accept_slack, update_slack
from planner.solve.search.solution import Solution
from planner.solve.search.tolls import Tolls
from planner.solve.search.workspace import Workspace, random_share


@compiled
def anneal(
    problem: Problem,
    near: Neighbours,
    tolls: Tolls,
    parameters: Parameters,
    solution: Solution,
    best: Solution,
    work: Workspace,
    slack: Slack | None,
    disruption: int,
    cap_left: int,
    iterations: int,
) -> None:
    """Run the iterations on `solution`, in place. `best` starts as its copy, and ends as the best by the objective.

    `disruption` is the solution's now, and `cap_left` is how many more orders this thread may move. numba compiles
    the case of no `slack` apart, so a day without windows or capacities pays nothing for them.
    """
    best_score = _score(parameters.objective, work.drivers, solution, disruption)
    if slack is not None:
        for driver in work.drivers:
            update_slack(problem, near, parameters, solution, work, slack, driver)
            accept_slack(slack, driver)
    for _ in range(iterations):
        for driver in work.drivers:
            work.durations[driver], work.is_changed[driver] = solution.durations[driver], False
        # Drawing the Metropolis threshold first lets a hopeless change be dropped before it is timed.
        allowed = -parameters.temperature * math.log(1 - random_share(work))
        accepted, added_disruption, cap_left = try_change(
            problem, near, tolls, parameters, solution, work, slack, cap_left, allowed
        )
        if not accepted:
            continue
        disruption += added_disruption
        new_score = _score(parameters.objective, work.drivers, solution, disruption)
        if beats(new_score, best_score):
            best_score = new_score
            for node in range(len(solution.driver)):
                best.successor[node], best.predecessor[node] = solution.successor[node], solution.predecessor[node]
                best.driver[node] = solution.driver[node]
            for driver in work.drivers:
                best.durations[driver] = solution.durations[driver]
                best.violations[driver], best.efforts[driver] = solution.violations[driver], solution.efforts[driver]


@inner
def _score(objective: Objective, drivers: Ints, solution: Solution, disruption: int) -> Score:
    return score(objective, drivers, solution.durations, solution.violations, solution.efforts, disruption)
