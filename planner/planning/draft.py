"""A day with its travel times: turns the solver's numbers into named, timed and traced routes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from planner.model import words
from planner.model.day import Day
from planner.model.plan import SLOWER, TOLERANCE, Plan, Route, Step, Swap, of_everyone
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.model.times import Leg
from planner.planning.fleet import fleet_travel, joined
from planner.solve.phase_one import phase_one
from planner.solve.problem import SLACK, Change, Problem, Routes
from planner.solve.search.optimise import Found
from planner.solve.story import story
from planner.solve.timing import departures, timetable
from planner.solve.visits import visits_of
from planner.travel.source import Source

# Vehicle, period, from, to.
FleetTrip = tuple[int, int, int, int]


class Draft:
    """Place k is `visits[k - 1]`, and driver k is `day.present[k]`."""

    def __init__(
        self,
        day: Day,
        source: Source,
        settings: Settings,
        progress: Progress = quiet,
        apart: Mapping[str, str] | None = None,
    ) -> None:
        self.day, self.settings, self.progress = day, settings, progress
        self.travels = fleet_travel(day, source, settings, progress)
        self.times = joined(self.travels)
        self.visits = visits_of(day, self.times, apart)
        self.place = {order.id: k for k, visit in enumerate(self.visits, 1) for order in visit}
        # Each vehicle's own number for each place.
        self.rows = []
        for travel in self.travels:
            row = {stop: k for k, stop in enumerate(travel.times.stops, 1)}
            self.rows.append([0, *(row[visit[0].id] for visit in self.visits)])
        layers = [travel.times.only(rows).seconds for travel, rows in zip(self.travels, self.rows, strict=True)]
        seconds = layers[0] if len(layers) == 1 else np.concatenate(layers)
        self.problem = Problem.of(day, settings, self.visits, seconds, self.times.clock)
        [self.period] = self.times.periods([settings.snapshot_seconds])
        self.snapshot = self.problem.snapshot(self.period)

    @cached_property
    def before(self) -> Routes:
        self.progress("Planning the routes", 0)
        return phase_one(self.snapshot)

    @property
    def cap(self) -> int:
        """How many stops the search may move, after those that a lock or a shared address has moved already."""
        day, starts_with = self.day, [self.day.present[driver] for driver in self.problem.home[1:]]
        forced = sum(
            day.home[order.id] != driver and day.home[order.id] in day.present
            for visit, driver in zip(self.visits, starts_with, strict=True)
            for order in visit
        )
        return max(self.settings.most_moved(len(self.place)) - forced, 0)

    def numbered(self, routes: Sequence[Route]) -> Routes:
        """Another plan's routes, as far as today's places and drivers allow."""
        stops = {route.driver: route.stops for route in routes}
        numbered: Routes = []
        seen = {0}
        for k, driver in enumerate(self.day.present):
            places = dict.fromkeys(self.place.get(stop, 0) for stop in stops.get(driver, ()))
            numbered.append(
                [p for p in places if p not in seen and (not self.problem.locked[p] or self.problem.home[p] == k)]
            )
            seen.update(numbered[-1])
        return numbered

    def told(self, results: Sequence[Found]) -> list[Plan]:
        plans = self.plans([story(self.problem, self.before, found.reordered, found.routes) for found in results])
        return [
            replace(plan, advice=found.advice, cut_short=found.cut_short)
            for plan, found in zip(plans, results, strict=True)
        ]

    def plans(self, stories: Sequence[list[Change]]) -> list[Plan]:
        day, times = self.day, self.times
        start, *steps = self.steps([Change(dict(enumerate(self.before))), *(c for each in stories for c in each)])
        before = of_everyone(day, start.routes, self.settings)
        remaining = iter(steps)
        return [
            Plan(
                day=day,
                settings=self.settings,
                source=times.source,
                snapshot=words.clock(times.clock[self.period]),
                before=before,
                steps=tuple(next(remaining) for _ in changes),
                unplanned=day.unplanned + times.unplanned,
                notices=day.notices + times.notices,
            )
            for changes in stories
        ]

    def steps(self, changes: Sequence[Change]) -> list[Step]:
        """A leg takes the way that is fastest when it sets off."""
        self.progress("Tracing the routes", 0)
        drivers = self.day.present
        timed = [[self._timed(driver, stops) for driver, stops in change.routes.items()] for change in changes]
        legs = self._traced({trip for routes in timed for _, trips in routes for trip in trips})
        steps = []
        for routes, (_, swap) in zip(timed, changes, strict=True):
            swaps = [Swap(o.id, drivers[swap[1]], drivers[swap[2]]) for o in self.visits[swap[0] - 1]] if swap else []
            traced = (replace(route, legs=tuple(map(legs.__getitem__, trips))) for route, trips in routes)
            steps.append(Step(tuple(traced), tuple(swaps)))
        return steps

    def route(self, driver: int, stops: list[int]) -> Route:
        """Timed, but with no legs."""
        return self._timed(driver, stops)[0]

    def _timed(self, driver: int, stops: list[int]) -> tuple[Route, list[FleetTrip]]:
        problem, terms = self.problem, self.day.crew[self.day.present[driver]]
        seconds, arrivals = timetable(problem, driver, stops)
        leaves, rest = departures(problem, driver, stops)
        # From visits to orders: a further order at an address has a leg of no length.
        orders = [order for stop in stops for order in self.visits[stop - 1]]
        sizes = np.array([len(self.visits[stop - 1]) for stop in stops], dtype=np.int64)
        places, arrived = np.repeat(stops, sizes).tolist(), np.repeat(arrivals, sizes)
        left = arrived.copy()
        left[np.cumsum(sizes) - 1] = leaves
        set_off = [float(problem.start[driver]), *left.tolist()] if stops else []
        vehicle, load = int(problem.layer[driver]) // len(problem.clock), sum(order.load for order in orders)
        trips = zip(self.times.periods(set_off), [0, *places], [*places, 0], strict=False)
        late = [(order.id, float(at - order.window[1])) for order, at in zip(orders, arrived, strict=True)]
        over = 0 if terms.capacity is None else load - terms.capacity
        slower = (problem._replace(stretch=1 + percent / 100) for percent in SLOWER)
        route = Route(
            driver=terms.name,
            stops=tuple(order.id for order in orders),
            minutes=seconds / 60,
            snapshot_minutes=timetable(self.snapshot, driver, stops)[0] / 60,
            slower=tuple(timetable(each, driver, stops)[0] / 60 for each in slower),
            arrivals=tuple(arrived.tolist()),
            departures=tuple(set_off),
            legs=(),
            start=float(problem.start[driver]),
            limit=terms.limit or self.settings.limit,
            break_after=None if rest is None else int(np.cumsum(sizes)[rest]) - 1,
            load=load,
            overload=over if over > TOLERANCE else 0,
            missed={stop: by / 60 for stop, by in late if by > SLACK},
        )
        return route, [(vehicle, *trip) for trip in trips]

    def _traced(self, trips: set[FleetTrip]) -> dict[FleetTrip, Leg]:
        legs = {trip: Leg(np.empty((0, 2)), 0.0) for trip in trips if trip[2] == trip[3]}
        for vehicle, (travel, row) in enumerate(zip(self.travels, self.rows, strict=True)):
            wanted = sorted(trip for trip in trips if trip[0] == vehicle and trip not in legs)
            legs.update(
                zip(wanted, travel.trace([(period, row[a], row[b]) for _, period, a, b in wanted]), strict=True)
            )
        return legs
