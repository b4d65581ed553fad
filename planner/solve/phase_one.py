"""Phase I: each driver serves their own zone, nearest stop first."""

import numpy as np

from planner.solve.problem import Problem, Routes


def phase_one(snapshot: Problem) -> Routes:
    routes = []
    for driver in range(len(snapshot.start)):
        waiting = np.flatnonzero(snapshot.home == driver).tolist()
        route = [0]
        while waiting:
            # argmin takes the first of equals, which is the first in the file.
            route.append(waiting.pop(int(snapshot.seconds[snapshot.layer[driver], route[-1], waiting].argmin())))
        routes.append(route[1:])
    return routes
