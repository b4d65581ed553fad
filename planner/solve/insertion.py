"""Putting single stops on routes, timed exactly."""

import numpy as np

from planner.solve.problem import SLACK, Problem, Routes
from planner.solve.timing import assess


def cheapest(problem: Problem, driver: int, route: list[int], stop: int) -> list[int]:
    """The route with `stop` where it breaks windows least, and then where the day is shortest."""
    options = [[*route[:k], stop, *route[k:]] for k in range(len(route) + 1)]
    days, breaches = np.array([assess(problem, driver, option) for option in options]).T
    return options[int(np.argmin(np.where(breaches <= breaches.min() + SLACK, days, np.inf)))]


def filled(problem: Problem, routes: Routes, *, at_home: bool) -> Routes:
    """With each missing stop added: to its own driver, unless another can take it with less harm."""
    routes = list(routes)
    for stop in sorted(set(range(1, len(problem.home))).difference(*routes)):
        home, options = int(problem.home[stop]), []
        for driver in [home] if at_home or problem.locked[stop] else range(len(routes)):
            longer = cheapest(problem, driver, routes[driver], stop)
            (was, old_breach), (day, breach) = assess(problem, driver, routes[driver]), assess(problem, driver, longer)
            overtime = max(day - problem.limit[driver], 0) - max(was - problem.limit[driver], 0)
            moved = problem.counts[stop] * (driver != home)
            options.append((round(breach - old_breach, 3), round(overtime, 3), moved, day - was, driver, longer))
        *_, driver, routes[driver] = min(options)
    return routes
