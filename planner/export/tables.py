"""A plan as rows, shared by the pages and the downloads. The keys are the messages in `columns`."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from planner.export import columns
from planner.export.summary.chances import has_chances, likely_end, percent
from planner.model.day import Day
from planner.model.messages import Message, message
from planner.model.order import Order
from planner.model.plan import SLOWER, TOLERANCE, Plan, Route
from planner.model.words import clock, duration, listing

Row = dict[str, Any]

HIGHEST_PRIORITY = 1e6
CHANCE_OF_LATE = message("chart.late_chance", "chance of running late")
_YES = message("column.yes", "yes")
_BEFORE = columns.STOPS_BEFORE, columns.MINUTES_BEFORE, columns.OVERTIME_BEFORE, columns.KM_BEFORE
_AFTER = columns.STOPS_AFTER, columns.MINUTES_AFTER, columns.OVERTIME_AFTER, columns.KM_AFTER


class BeforeAndAfter(NamedTuple):
    """A cell that holds one figure of two plans. What is not known is None."""

    before: str | float | None
    after: str | float | None


def driver_changes(first: Plan, second: Plan) -> list[Row]:
    """Compare each driver's route in two plans for a reader, with before and after in one cell."""
    figures: dict[Message, Callable[[Route], str | float | None]] = {
        columns.STOPS: lambda route: len(route.stops),
        message("column.day_length", "length of day"): lambda route: duration(route.minutes),
        columns.OVERTIME: lambda route: duration(route.overtime()),
        columns.KM: lambda route: None if route.km is None else round(route.km),
    }
    if has_chances(second):
        figures[CHANCE_OF_LATE] = lambda route: None if route.late_chance is None else percent(route.late_chance)
    deferred = _deferred_by_driver(first, second)
    return [
        {columns.DRIVER: after.driver}
        | {name: BeforeAndAfter(figure(before), figure(after)) for name, figure in figures.items()}
        | ({columns.DEFERRED: deferred[after.driver]} if deferred else {})
        for before, after in zip(first.routes, second.routes, strict=True)
    ]


def driver_rows(first: Plan, second: Plan) -> list[Row]:
    """Compare each driver's route in two plans of one day, as "before" and "after"."""
    handovers = _handovers(first, second)
    given, taken = Counter(giver for giver, _ in handovers), Counter(receiver for _, receiver in handovers)
    deferred = _deferred_by_driver(first, second)

    def chances(before: Route, after: Route) -> Row:
        if not has_chances(second):
            return {}
        return {
            columns.LATE_CHANCE_BEFORE: _late_percent(before),
            columns.LATE_CHANCE_AFTER: _late_percent(after),
            columns.LIKELY_BACK: likely_end(after),
        }

    def figures(route: Route, keys: tuple[Message, ...]) -> Row:
        cells = len(route.stops), round(route.minutes, 1), round(route.overtime(), 1), _km(route)
        return dict(zip(keys, cells, strict=True))

    return [
        {
            columns.DRIVER: after.driver,
            **figures(before, _BEFORE),
            **figures(after, _AFTER),
            columns.GIVES: given[after.driver],
            columns.TAKES: taken[after.driver],
            columns.TIMES_FROM: listing(list(dict.fromkeys([first.source, second.source]))),
        }
        | ({columns.DEFERRED: deferred[after.driver]} if second.deferred else {})
        | chances(before, after)
        for before, after in zip(first.routes, second.routes, strict=True)
    ]


def day_rows(plan: Plan) -> list[Row]:
    """Give a row of figures for each driver at work. "outside zone" counts moved and covered stops alike."""
    day = plan.day
    rare: list[Row] = [
        {
            columns.TRIPS: len(route.trips),
            columns.PICKUPS: sum(day.by_id[stop].is_pickup for stop in route.stops),
            columns.VOLUME: round(route.volume, 3),
            columns.WAITING: round(route.waiting or 0, 1),
            columns.DEPOT: day.crew[route.driver].depot,
        }
        for route in plan.working
    ]
    return [
        {
            columns.DRIVER: route.driver,
            columns.STOPS: len(route.stops),
            columns.OUTSIDE_ZONE: sum(is_outside_zone(plan.day, stop, route.driver) for stop in route.stops),
            columns.LEAVES: clock(route.start),
            columns.BACK: clock(route.end),
            columns.MINUTES: round(route.minutes, 1),
            columns.LIMIT: route.limit,
            columns.OVERTIME: round(route.overtime(), 1),
            columns.KM: _km(route),
            columns.LOAD: round(route.load, 3),
            columns.WINDOWS_MISSED: len(route.missed),
        }
        | more
        | (_chance_cells(route) if has_chances(plan) else {})
        for route, more in zip(
            plan.working, in_use(rare, without=[columns.TRIPS] * (not has_reloads(plan))), strict=True
        )
    ]


def stop_rows(plan: Plan) -> list[Row]:
    """Give a row for every order: those on routes in driving order, then the unplanned and the deferred ones."""
    day, reloads = plan.day, has_reloads(plan)
    terms = dict(zip(day.by_id, in_use([_terms(order) for order in day.orders]), strict=True))

    def cells(stop: str) -> Row:
        return _order_cells(day, stop) | terms.get(stop, {})

    rows: list[Row] = [
        {
            columns.DRIVER: route.driver,
            columns.STOP: number,
            columns.ARRIVAL: clock(arrival),
            **cells(stop),
            columns.MOVED: _YES if day.is_moved(stop, route.driver) else "",
            columns.TIMES_FROM: plan.source,
            columns.MISSED_BY: round(route.missed[stop], 1) if stop in route.missed else None,
            columns.COVERED: _YES if day.is_covered(stop) else "",
        }
        | ({columns.TRIP: trip} if reloads else {})
        for route in plan.routes
        for number, (stop, arrival, trip) in enumerate(
            zip(route.stops, route.arrivals, trip_numbers(route), strict=True), 1
        )
    ]
    rows += [cells(order.id) | {columns.UNPLANNED: order.reason} for order in plan.unplanned]
    return rows + [cells(order.id) | {columns.DEFERRED: order.reason} for order in plan.deferred]


def deferred_rows(plan: Plan) -> list[Row]:
    """Give the deferred orders as the rows of a file of orders for another day, each one higher in priority."""
    orders = [plan.day.by_id[order.id] for order in plan.deferred]
    in_one_cell = any(order.more_windows for order in orders)
    rows: list[Row] = [
        {
            **_order_cells(plan.day, order.id),
            columns.ZONE: order.zone,
            columns.SERVICE: order.service,
            columns.DRIVER: order.driver,
            **_terms(order),
            columns.PRIORITY: min(order.priority + 1, HIGHEST_PRIORITY),
            columns.WINDOW: _windows_cell(order),
        }
        for order in orders
    ]
    windows = [columns.WINDOW_FROM, columns.WINDOW_TO] if in_one_cell else [columns.WINDOW]
    return in_use(rows, without=windows, keep=[columns.LAT, columns.LON, columns.PRIORITY, columns.SERVICE])


def in_use(rows: Sequence[Row], *, without: Collection[str] = (), keep: Collection[str] = ()) -> list[Row]:
    """Leave out the columns that are empty or 0 in every row. Those to `keep` stay if they hold a 0."""
    used = {key for row in rows for key, cell in row.items() if cell or (key in keep and cell is not None)}
    return [{key: cell for key, cell in row.items() if key in used and key not in without} for row in rows]


def has_reloads(plan: Plan) -> bool:
    return any(len(route.trips) > 1 for route in plan.routes)


def trip_numbers(route: Route) -> list[int]:
    """Number the trip of each stop, from 1."""
    return [number for number, trip in enumerate(route.trips, 1) for _ in trip]


def risk_rows(plan: Plan) -> list[Row]:
    """Give each driver's hours as planned and if driving takes longer, the longest day first."""

    def cell(route: Route, minutes: float) -> Message:
        if (over := minutes - route.limit) > TOLERANCE:
            return message("column.late_by", "{time} ▲ late by {over}", time=duration(minutes), over=duration(over))
        return duration(minutes)

    slower = [message("column.percent_longer", "{percent}% longer", percent=percent) for percent in SLOWER]
    return [
        {
            columns.DRIVER: route.driver,
            columns.AS_PLANNED: cell(route, route.minutes),
            **{key: cell(route, minutes) for key, minutes in zip(slower, route.slower, strict=True)},
        }
        for route in sorted(plan.working, key=lambda route: -route.minutes)
    ]


def handover_rows(first: Plan, second: Plan) -> list[Row]:
    """Count the stops that pass from one driver to another between two plans, the busiest pair first."""
    return [
        {columns.GIVER: giver, columns.RECEIVER: receiver, columns.STOPS: stops}
        for (giver, receiver), stops in Counter(_handovers(first, second)).most_common()
    ]


def is_outside_zone(day: Day, stop: str, driver: str) -> bool:
    """Whether a stop lies outside this driver's zone, because it was moved or is covered for an absent driver."""
    return day.is_moved(stop, driver) or day.is_covered(stop)


def _order_cells(day: Day, stop: str) -> Row:
    """Give what the orders file says of an order. One that could not be read has only its id."""
    order = day.by_id.get(stop)
    if order is None:
        return {columns.ID: stop}
    return {
        columns.ID: stop,
        columns.NAME: order.name,
        columns.ADDRESS: order.address,
        columns.PHONE: order.phone,
        columns.NOTES: order.notes,
        columns.LAT: order.place.lat,
        columns.LON: order.place.lon,
        columns.ZONE: day.zone_of[stop],
        columns.LOAD: order.load or None,
        columns.WINDOW_FROM: order.window_from,
        columns.WINDOW_TO: order.window_to,
    }


def _terms(order: Order) -> Row:
    """Give the cells that most days have no use for. An empty kind is a delivery."""
    return {
        columns.KIND: columns.PICKUP if order.is_pickup else "",
        columns.VOLUME: order.volume or None,
        columns.SKILLS: "; ".join(order.skills),
        columns.PRIORITY: order.priority or None,
        columns.DEPOT: order.depot,
        columns.WINDOW: _windows_cell(order) if order.more_windows else "",
        columns.CASH: order.cash or None,
    }


def _windows_cell(order: Order) -> str:
    """Write all of an order's windows as a file of orders has them. An open end is left empty."""
    return "; ".join(f"{opens or ''}-{closes or ''}" for opens, closes in order.typed_windows)


def _chance_cells(route: Route) -> Row:
    return {
        columns.LATE_CHANCE: _late_percent(route),
        columns.LIKELY_BACK: likely_end(route),
        columns.EXPECTED_OVERTIME: round(route.expected_overtime or 0, 1),
    }


def _late_percent(route: Route) -> int | None:
    return None if route.late_chance is None else round(100 * route.late_chance)


def _km(route: Route) -> float | None:
    return None if route.km is None else round(route.km, 1)


def _deferred_by_driver(first: Plan, second: Plan) -> Counter[str | None]:
    """Count the orders that the second plan leaves for another day, by their driver in the first."""
    return Counter(first.driver_of.get(order.id) for order in second.deferred)


def _handovers(first: Plan, second: Plan) -> list[tuple[str, str]]:
    """List the old and new driver of each stop on which two plans differ.

    This is not the number of moved stops, which is measured against the zones and not against another plan.
    """
    pairs = [(first.driver_of.get(stop, driver), driver) for stop, driver in second.driver_of.items()]
    return [(giver, receiver) for giver, receiver in pairs if giver != receiver]
