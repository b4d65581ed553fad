"""A plan as rows, shared by the pages and the downloads."""

from collections import Counter
from typing import Any

from planner.model.plan import SLOWER, TOLERANCE, Plan, Route
from planner.model.words import clock, duration

Row = dict[str, Any]


def driver_rows(first: Plan, second: Plan) -> list[Row]:
    """Two plans of one day, as "before" and "after"."""
    handed = _handed(first, second)
    given, taken = Counter(giver for giver, _ in handed), Counter(receiver for _, receiver in handed)

    def columns(route: Route, when: str) -> Row:
        return {
            f"stops {when}": len(route.stops),
            f"minutes {when}": round(route.minutes, 1),
            f"overtime {when}": round(route.overtime(), 1),
            f"km {when}": None if route.km is None else round(route.km, 1),
        }

    return [
        {
            "driver": after.driver,
            **columns(before, "before"),
            **columns(after, "after"),
            "gives": given[after.driver],
            "takes": taken[after.driver],
            "times from": " and ".join(dict.fromkeys([first.source, second.source])),
        }
        for before, after in zip(first.routes, second.routes, strict=True)
    ]


def day_rows(plan: Plan) -> list[Row]:
    """The drivers at work."""
    return [
        {
            "driver": route.driver,
            "stops": len(route.stops),
            "outside zone": sum(plan.day.home[stop] != route.driver for stop in route.stops),
            "leaves": clock(route.start),
            "back": clock(route.end),
            "minutes": round(route.minutes, 1),
            "limit": route.limit,
            "overtime": round(route.overtime(), 1),
            "km": None if route.km is None else round(route.km, 1),
            "load": round(route.load, 3),
            "windows missed": len(route.missed),
        }
        for route in plan.working
    ]


def stop_rows(plan: Plan) -> list[Row]:
    """Every order: those on routes in driving order, then the unplanned ones."""

    def details(stop: str) -> Row:
        order = plan.day.by_id.get(stop)
        if order is None:
            return {"id": stop}
        text = {"name": order.name, "address": order.address, "phone": order.phone, "notes": order.notes}
        return {
            "id": stop,
            **text,
            "lat": order.place.lat,
            "lon": order.place.lon,
            "zone": plan.day.home[stop],
            "load": order.load or None,
            "window_from": order.window_from,
            "window_to": order.window_to,
        }

    rows = [
        {"driver": route.driver, "stop": number, "arrival": clock(arrival), **details(stop)}
        | {"moved": "yes" if plan.day.home[stop] != route.driver else "", "times from": plan.source}
        | {"window missed by (minutes)": round(route.missed[stop], 1) if stop in route.missed else None}
        for route in plan.routes
        for number, (stop, arrival) in enumerate(zip(route.stops, route.arrivals, strict=True), 1)
    ]
    return rows + [details(order.id) | {"unplanned": order.reason} for order in plan.unplanned]


def risk_rows(plan: Plan) -> list[Row]:
    """The drivers, longest day first, with their day if driving takes longer."""

    def day(route: Route, minutes: float) -> str:
        over = minutes - route.limit
        return duration(minutes) + (f" ▲ late by {duration(over)}" if over > TOLERANCE else "")

    return [
        {"driver": route.driver, "as planned": day(route, route.minutes)}
        | {f"{percent}% longer": day(route, minutes) for percent, minutes in zip(SLOWER, route.slower, strict=True)}
        for route in sorted(plan.working, key=lambda route: -route.minutes)
    ]


def handover_rows(first: Plan, second: Plan) -> list[Row]:
    pairs = Counter(_handed(first, second))
    return [{"from": giver, "to": receiver, "stops": stops} for (giver, receiver), stops in pairs.most_common()]


def _handed(first: Plan, second: Plan) -> list[tuple[str, str]]:
    was = {stop: route.driver for route in first.routes for stop in route.stops}
    now = [(was.get(stop, route.driver), route.driver) for route in second.routes for stop in route.stops]
    return [(giver, receiver) for giver, receiver in now if giver != receiver]
