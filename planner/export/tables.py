"""A plan as rows, shared by the pages and the downloads."""

from collections import Counter
from typing import Any

from planner.model.plan import Plan, Route
from planner.model.words import clock

Row = dict[str, Any]


def driver_rows(plan: Plan) -> list[Row]:
    moved, limit = plan.moved(), plan.settings.limit
    given, taken = Counter(swap.giver for swap in moved), Counter(swap.receiver for swap in moved)

    def columns(route: Route, when: str) -> Row:
        return {
            f"stops {when}": len(route.stops),
            f"minutes {when}": round(route.minutes, 1),
            f"overtime {when}": round(route.overtime(limit), 1),
            f"km {when}": None if route.km is None else round(route.km, 1),
        }

    return [
        {
            "driver": after.driver,
            **columns(before, "before"),
            **columns(after, "after"),
            "gives": given[after.driver],
            "takes": taken[after.driver],
            "times from": plan.source,
        }
        for before, after in zip(plan.before, plan.routes, strict=True)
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
        }

    rows = [
        {"driver": route.driver, "stop": number, "arrival": clock(arrival), **details(stop)}
        | {"moved": "yes" if plan.day.home[stop] != route.driver else "", "times from": plan.source}
        for route in plan.routes
        for number, (stop, arrival) in enumerate(zip(route.stops, route.arrivals, strict=True), 1)
    ]
    return rows + [details(order.id) | {"unplanned": order.reason} for order in plan.unplanned]


def handover_rows(plan: Plan) -> list[Row]:
    pairs = Counter((swap.giver, swap.receiver) for swap in plan.moved())
    return [{"from": giver, "to": receiver, "stops": stops} for (giver, receiver), stops in pairs.most_common()]
