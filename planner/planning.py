"""From a day to a plan: the one path that the pages, the commands and the Python API share."""

from collections.abc import Sequence
from dataclasses import replace
from threading import Event

from planner.model import words
from planner.model.day import Day
from planner.model.plan import SLOWER, Plan, Route, Step, Swap, unbeaten
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.solve.phase_one import phase_one
from planner.solve.phase_two import best_limit, phase_two
from planner.solve.problem import Change, Problem, after
from planner.solve.search.optimise import Found, optimise, trade_off
from planner.solve.story import story
from planner.solve.timing import timetable
from planner.travel.source import Source


def plan_day(
    day: Day, source: Source, settings: Settings | None = None, *, progress: Progress = quiet, stop: Event | None = None
) -> Plan:
    """Plan the day with travel times from `source`: `Roads`, `MatrixFile` or `StraightLine`.

    Setting `stop` from another thread ends the optimiser's search with its best plan so far.
    """
    settings = settings or Settings()
    draft = _Draft(day, source, settings, progress)
    if settings.method == "zones":
        return draft.plans([[]])[0]
    best = best_limit(draft.snapshot, draft.before) if settings.balanced else None
    swaps = phase_two(draft.snapshot, draft.before, 60.0 * (best or settings.limit - settings.margin))
    if not settings.optimised:
        return replace(draft.plans([swaps])[0], best_limit=best)
    return draft.told([optimise(draft.problem, draft.before, after(draft.before, swaps), settings, progress, stop)])[0]


def plan_choices(
    day: Day, source: Source, settings: Settings | None = None, *, progress: Progress = quiet, stop: Event | None = None
) -> list[Plan]:
    """Optimised plans from the fewest stops moved to the most even days."""
    draft = _Draft(day, source, replace(settings or Settings(), method="optimize"), progress)
    plans = draft.told(trade_off(draft.problem, draft.before, draft.settings, progress, stop))
    return [replace(plan, choice=True) for plan in unbeaten(plans)]


class _Draft:
    """A day with its travel times and Phase I, ready to have changes made into plans."""

    def __init__(self, day: Day, source: Source, settings: Settings, progress: Progress) -> None:
        self.day, self.settings, self.progress = day, settings, progress
        self.travel = source.travel(day, settings, progress)
        self.problem = Problem.of(day, self.travel.times, settings)
        [self.period] = self.travel.times.periods([settings.snapshot_seconds])
        self.snapshot = self.problem.snapshot(self.period)
        progress("Planning the routes", 0)
        self.before = phase_one(self.snapshot)

    def told(self, results: Sequence[Found]) -> list[Plan]:
        plans = self.plans([story(self.problem, self.before, found.reordered, found.routes) for found in results])
        return [
            replace(plan, advice=found.advice, cut_short=found.cut_short)
            for plan, found in zip(plans, results, strict=True)
        ]

    def plans(self, stories: Sequence[list[Change]]) -> list[Plan]:
        self.progress("Tracing the routes", 0)
        day, times = self.day, self.travel.times
        start, *steps = self._steps([Change(dict(enumerate(self.before))), *(c for each in stories for c in each)])
        remaining = iter(steps)
        return [
            Plan(
                day=day,
                settings=self.settings,
                source=times.source,
                snapshot=words.clock(times.clock[self.period]),
                before=start.routes,
                steps=tuple(next(remaining) for _ in changes),
                unplanned=day.unplanned + times.unplanned,
                notices=day.notices + times.notices,
            )
            for changes in stories
        ]

    def _steps(self, changes: list[Change]) -> list[Step]:
        """Name, time and trace each change. A leg takes the way that is fastest when it sets off."""
        problem, times, drivers = self.problem, self.travel.times, self.day.drivers
        slower = [problem._replace(stretch=1 + percent / 100) for percent in SLOWER]
        timed, trips = {}, {}
        for k, change in enumerate(changes):
            for driver, stops in change.routes.items():
                _, arrivals = timed[k, driver] = timetable(problem, driver, stops)
                periods = times.periods([problem.start[driver], *(arrivals + problem.service[stops])])
                trips[k, driver] = list(zip(periods, [0, *stops], [*stops, 0], strict=True)) if stops else []
        wanted = sorted({trip for route in trips.values() for trip in route})
        legs = dict(zip(wanted, self.travel.trace(wanted), strict=True))

        def route(k: int, driver: int, stops: list[int]) -> Route:
            seconds, arrivals = timed[k, driver]
            return Route(
                driver=drivers[driver],
                stops=tuple(times.stops[stop - 1] for stop in stops),
                minutes=seconds / 60,
                snapshot_minutes=timetable(self.snapshot, driver, stops)[0] / 60,
                slower=tuple(timetable(each, driver, stops)[0] / 60 for each in slower),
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
