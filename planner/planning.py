"""From a day to a plan: the one path that the pages, the commands and the Python API share."""

from planner.model import words
from planner.model.day import Day
from planner.model.plan import Plan, Route, Step, Swap
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.solve.phase_one import phase_one
from planner.solve.phase_two import best_limit, phase_two
from planner.solve.problem import Change, Problem
from planner.solve.timing import timetable
from planner.travel.source import Source, Travel


def plan_day(day: Day, source: Source, settings: Settings | None = None, *, progress: Progress = quiet) -> Plan:
    """Plan the day with travel times from `source`: `Roads`, `MatrixFile` or `StraightLine`."""
    settings = settings or Settings()
    travel = source.travel(day, settings, progress)
    times = travel.times
    problem = Problem.of(day, times, settings)
    [period] = times.periods([settings.snapshot_seconds])
    snapshot = problem.snapshot(period)

    progress("Planning the routes", 0)
    before = phase_one(snapshot)
    best = best_limit(snapshot, before) if settings.method == "adjust-balanced" else None
    changes = []
    if settings.method != "zones":
        changes = phase_two(snapshot, before, 60.0 * (best or settings.limit - settings.margin))

    progress("Tracing the routes", 0)
    start, *steps = _steps(day, travel, problem, snapshot, [Change(dict(enumerate(before))), *changes])
    return Plan(
        day=day,
        settings=settings,
        source=times.source,
        snapshot=words.clock(times.clock[period]),
        before=start.routes,
        steps=tuple(steps),
        unplanned=day.unplanned + times.unplanned,
        notices=day.notices + times.notices,
        best_limit=best,
    )


def _steps(day: Day, travel: Travel, problem: Problem, snapshot: Problem, changes: list[Change]) -> list[Step]:
    """Name, time and trace each change. A leg takes the way that is fastest when it sets off."""
    times, drivers = travel.times, day.drivers
    timed, trips = {}, {}
    for k, change in enumerate(changes):
        for driver, stops in change.routes.items():
            _, arrivals = timed[k, driver] = timetable(problem, driver, stops)
            periods = times.periods([problem.start[driver], *(arrivals + problem.service[stops])])
            trips[k, driver] = list(zip(periods, [0, *stops], [*stops, 0], strict=True)) if stops else []
    wanted = sorted({trip for route in trips.values() for trip in route})
    legs = dict(zip(wanted, travel.trace(wanted), strict=True))

    def route(k: int, driver: int, stops: list[int]) -> Route:
        seconds, arrivals = timed[k, driver]
        return Route(
            driver=drivers[driver],
            stops=tuple(times.stops[stop - 1] for stop in stops),
            minutes=seconds / 60,
            snapshot_minutes=timetable(snapshot, driver, stops)[0] / 60,
            arrivals=tuple(arrivals.tolist()),
            legs=tuple(legs[trip] for trip in trips[k, driver]),
        )

    return [
        Step(
            tuple(route(k, driver, stops) for driver, stops in routes.items()),
            Swap(times.stops[swap[0] - 1], drivers[swap[1]], drivers[swap[2]]) if swap else None,
        )
        for k, (routes, swap) in enumerate(changes)
    ]
