"""Tries other zones, fleets and numbers of orders on many days."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from planner.model.costs import Workload
from planner.model.day import Day
from planner.model.driver import Driver
from planner.model.errors import InputError
from planner.model.geo import from_metres, to_metres
from planner.model.messages import message
from planner.model.order import Order
from planner.model.place import Place
from planner.model.plan import Figures
from planner.model.settings import PERCENT, Settings, between
from planner.model.shifts import impossible_orders
from planner.model.variation import Variation
from planner.model.zone import Zone
from planner.planning.batch import Batch
from planner.planning.large import is_large
from planner.planning.methods import plan_day
from planner.planning.timed_day import TimedDay
from planner.solve.problem import TOLERANCE_SECONDS, Routes
from planner.solve.replay import Change
from planner.solve.schedule import route_durations
from planner.solve.search.optimise import NEARLY_FITS, optimise
from planner.studies import columns
from planner.studies.own_zones import dispensable, remembered, under
from planner.travel.portable import is_portable
from planner.travel.source import Source

# The share of a morning's search that each trial gets.
EFFORT = 0.4
NEW_ORDER_METRES, HOT_SPOT_METRES = 300, 800
# An id for the added drivers, which appears in no result and so is not for users.
_SPARE_NAME = "Extra driver"


@dataclass(frozen=True)
class Scenario:
    """One thing to try: zones, settings, a change in `drivers`, and `more_orders` in percent.

    Added drivers are spares. Each one fewer is the driver with the fewest orders, whose zone the others then cover.
    One who alone can take some order goes last.
    """

    name: str
    zones: tuple[Zone, ...]
    settings: Settings
    drivers: int = 0
    more_orders: float = 0

    def __post_init__(self) -> None:
        between(message("study.change_in_orders", "The change in orders"), self.more_orders, -90, 100, PERCENT)


class Outcome(NamedTuple):
    """How one scenario went on one day.

    `breaches` counts missed windows and overloads. `handed` has each moved stop's place, zone and driver.
    `stranded` counts the unplanned orders that only a dropped driver could take. `unsure` counts the drivers who are
    `on_time` less often than that percent of days, and the `expected_overtime` is in minutes, under the `variation`.
    `expected_late` is how many drivers run late in the mean over such days.
    """

    figures: Figures
    unplanned: int
    breaches: int
    handed: list[tuple[Place, str, str]]
    source: str
    workload: Workload
    stranded: int = 0
    on_time: float | None = None
    unsure: int = 0
    expected_overtime: float = 0
    variation: Variation = Variation()
    expected_late: float = 0

    @property
    def works(self) -> bool:
        return not (self.figures.late or self.unsure or self.breaches or self.stranded)


class HotSpot(NamedTuple):
    """A place whose stops are moved on several `days`, from `giver` and mostly to `receiver`."""

    place: Place
    days: int
    stops: int
    giver: str
    receiver: str


class _Trial(NamedTuple):
    """A scenario, and the drivers whom it goes without."""

    scenario: Scenario
    absent: list[str]


def try_scenarios(
    days: Sequence[Day], source: Source, scenarios: Sequence[Scenario], batch: Batch
) -> list[list[Outcome]]:
    """Plan every day under every scenario. The outcomes are listed by scenario, then by day."""
    trials = [_Trial(each, _drivers_to_drop(days, each)) for each in scenarios]
    tasks = [(k, group) for k, day in enumerate(days) for group in _sharing_times(day, scenarios)]
    found = batch.map(
        message("study.stage_days", "Planning each day"),
        partial(_outcomes, source, batch),
        [(days[k], [trials[number] for number in group]) for k, group in tasks],
        portable=is_portable(source),
    )
    outcomes = {
        (number, k): outcome
        for (k, group), own in zip(tasks, found, strict=True)
        for number, outcome in zip(group, own, strict=True)
    }
    return [[outcomes[number, k] for k in range(len(days))] for number in range(len(scenarios))]


def _sharing_times(day: Day, scenarios: Sequence[Scenario]) -> list[list[int]]:
    """Group the scenarios, by number, that can use one set of a day's travel times. A large day has no such set."""
    groups = defaultdict(list)
    for number, each in enumerate(scenarios):
        groups[each.more_orders, number if is_large(day) else 0].append(number)
    return list(groups.values())


def _outcomes(source: Source, batch: Batch, task: tuple[Day, list[_Trial]]) -> list[Outcome]:
    """Plan one day under scenarios that have the same change in orders."""
    day, trials = task
    day = grown(day, trials[0].scenario.more_orders)
    times, outcomes = remembered(day, source), []
    for scenario, absent in trials:
        staffed = _staffed(day, scenario, absent)
        outcome = _outcome(staffed, times, scenario.settings, batch)
        outcomes.append(outcome._replace(stranded=_stranded(staffed, scenario) if absent else 0))
    return outcomes


def summary_row(name: str, outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """Give a scenario's row: its figures as means for a day. A dropped driver's stops are covered, not moved."""
    figures = [outcome.figures for outcome in outcomes]
    km = [each.km for each in figures if each.km is not None]
    return {
        columns.SCENARIO: name,
        columns.DAYS_WITH_OVERTIME: sum(bool(each.late) for each in figures),
        columns.OVERTIME: round(fmean(each.overtime for each in figures), 1),
        columns.LATE_DRIVERS: round(fmean(len(each.late) for each in figures), 1),
        columns.MOVED: round(fmean(each.moved for each in figures), 1),
        columns.RANGE: round(fmean(each.range for each in figures)),
        columns.KM: round(fmean(km)) if km else None,
        columns.BREACHES: round(fmean(outcome.breaches for outcome in outcomes), 1),
        columns.UNPLANNED: round(fmean(outcome.unplanned for outcome in outcomes), 1),
        columns.COVERED: round(fmean(each.covered for each in figures), 1),
        columns.EXPECTED_OVERTIME: round(fmean(outcome.expected_overtime for outcome in outcomes), 1),
        columns.DAYS_UNSURE: sum(bool(outcome.unsure) for outcome in outcomes),
    }


def smallest_fleet(days: Sequence[Day], source: Source, base: Scenario, batch: Batch) -> dict[int, list[Outcome]]:
    """Look for the fewest drivers with whom every day works, and give the outcomes of each number tried.

    It starts from an estimate, and steps down while the days work, or up by at most six until they do.
    """
    tried: dict[int, list[Outcome]] = {}
    now = fleet_size(days, base)

    def works(drivers: int) -> bool:
        if drivers not in tried:
            stage = message("study.stage_fleet", "Trying {drivers} drivers", drivers=drivers)
            trial = replace(batch, progress=lambda _, share: batch.progress(stage, share))
            [tried[drivers]] = try_scenarios(days, source, [replace(base, drivers=drivers - now)], trial)
        return all(outcome.works for outcome in tried[drivers])

    works(now)
    most_minutes = max(outcome.figures.total for outcome in tried[now])
    drivers = min(max(math.ceil(most_minutes / base.settings.limit), 1), now + 90)
    if works(drivers):
        while drivers > 1 and works(drivers - 1):
            drivers -= 1
    else:
        next((more for more in range(drivers + 1, drivers + 7) if works(more)), None)
    return dict(sorted(tried.items()))


def fleet_size(days: Sequence[Day], scenario: Scenario) -> int:
    """Count the drivers that the scenario's zones have before any is added or dropped."""
    return len(_fleet(days, scenario))


def hot_spots(outcomes: Sequence[Outcome]) -> list[HotSpot]:
    """Find the squares of the map from which stops are moved on more than one day, the most often first."""
    squares = defaultdict(list)
    for day, outcome in enumerate(outcomes):
        for place, giver, receiver in outcome.handed:
            square = to_metres(np.array([place.lon, place.lat]), round(place.lat)) // HOT_SPOT_METRES
            squares[giver, *square.tolist()].append((day, place, receiver))
    spots = []
    for (giver, *_), found in squares.items():
        days, places, receivers = zip(*found, strict=True)
        middle = Place(fmean(place.lat for place in places), fmean(place.lon for place in places))
        spots.append(HotSpot(middle, len(set(days)), len(found), giver, Counter(receivers).most_common(1)[0][0]))
    return sorted((spot for spot in spots if spot.days > 1), key=lambda spot: (-spot.days, -spot.stops))


def grown(day: Day, percent: float) -> Day:
    """Change a day's number of orders by a percentage: new ones near those there are, or fewer chosen at random."""
    rng, size = np.random.default_rng(0), len(day.orders)
    change = round(size * percent / 100)
    if change <= 0:
        kept = np.sort(rng.permutation(size)[: max(size + change, 1)])
        return replace(day, orders=tuple(day.orders[k] for k in kept))
    more: list[Order] = []
    for k in rng.permutation(size)[:change]:
        order = day.orders[k]
        east, north = from_metres(rng.normal(0, NEW_ORDER_METRES, 2), order.place.lat)
        place = Place(order.place.lat + north, order.place.lon + east)
        more.append(replace(order, id=f"{order.id} (generated)", place=place, address=""))
    return replace(day, orders=(*day.orders, *more), generated=True)


def _fleet(days: Sequence[Day], scenario: Scenario) -> list[str]:
    """Name the drivers that the scenario's zones have before any is added or dropped."""
    return list(dict.fromkeys(name for day in days for name in under(day, scenario.zones).drivers))


def _drivers_to_drop(days: Sequence[Day], scenario: Scenario) -> list[str]:
    """Name the drivers whom a smaller fleet goes without: those with the fewest orders over all the days."""
    fleet, what = _fleet(days, scenario), message("study.change_in_drivers", "The change in drivers")
    between(what, scenario.drivers, 1 - len(fleet), 100, message("study.unit_drivers", "drivers"))
    if scenario.drivers >= 0:
        return []
    usual = [under(day, scenario.zones) for day in days]
    orders = Counter(driver for day in usual for driver in day.starts_with.values())
    least_busy = spared = sorted(fleet, key=orders.__getitem__)
    for day in usual:
        spared = dispensable(day, spared)
    return [*spared, *(name for name in least_busy if name not in spared)][: -scenario.drivers]


def _stranded(day: Day, scenario: Scenario) -> int:
    """Count the orders that nobody can take for want of the dropped drivers."""
    everyone = replace(day, roster=tuple(replace(driver, absent=False) for driver in day.roster))
    return len(impossible_orders(day, scenario.settings)) - len(impossible_orders(everyone, scenario.settings))


def _staffed(day: Day, scenario: Scenario, absent: list[str]) -> Day:
    """Give a day the scenario's zones and drivers."""
    day = under(day, scenario.zones)
    crew = {name: replace(driver, absent=name in absent) for name, driver in day.crew.items()}
    spares = [Driver(f"{_SPARE_NAME} {k + 1}") for k in range(scenario.drivers)]
    if any(spare.name in crew for spare in spares):
        raise InputError(
            message(
                "study.name_taken",
                'A zone is called "{name}", which is the name that this study gives to its own.',
                name=_SPARE_NAME,
            )
        )
    return replace(day, roster=(*crew.values(), *spares))


def _searched(timed: TimedDay) -> Routes:
    """Search for a trial's routes. Its advice is never read, so that is sought only where it may end the overtime."""
    problem, settings = timed.promised, timed.settings
    search = partial(optimise, problem, timed.before, [], timed.cap, settings, timed.progress, effort=EFFORT)
    routes = search(advise=False).routes
    over = route_durations(problem, routes) - problem.limit_seconds
    nearly_fits = over.max() > TOLERANCE_SECONDS and over.sum() < NEARLY_FITS * problem.limit_seconds.sum()
    # With a promise, the search has seen to that itself.
    return search(start=routes).routes if nearly_fits and not settings.on_time else routes


def _outcome(day: Day, source: Source, settings: Settings, batch: Batch) -> Outcome:
    """Optimise one day, and keep only its figures and moved stops."""
    settings = replace(settings, method="optimize", defer=False)
    if is_large(day):
        plan = plan_day(day, source, settings, progress=batch.check)
        routes, unplanned, timed_by = plan.routes, plan.unplanned, plan.source
        variation = plan.variation or Variation()
    else:
        # With no replay to trace, a trial takes much less time than a plan.
        timed = TimedDay(day, source, settings, batch.check)
        routes = timed.steps([Change(dict(enumerate(_searched(timed))))])[0].routes
        unplanned, timed_by = (*day.unplanned, *timed.unplanned.values()), timed.times.source
        variation = timed.variation
    stops = [(stop, route.driver) for route in routes for stop in route.stops]
    return Outcome(
        Figures.of(day, routes),
        len(unplanned),
        sum(len(route.missed) + route.is_overfull for route in routes),
        [(day.by_id[stop].place, day.zone_of[stop], driver) for stop, driver in stops if day.is_moved(stop, driver)],
        message("study.with_generated", "{source}, with generated orders", source=timed_by)
        if day.generated
        else timed_by,
        Workload.of(day, settings, routes),
        on_time=settings.on_time,
        unsure=sum(bool(route.shortfall()) for route in routes) if settings.on_time else 0,
        expected_overtime=sum(route.expected_overtime or 0 for route in routes),
        variation=variation,
        expected_late=sum(route.late_chance or 0 for route in routes),
    )
