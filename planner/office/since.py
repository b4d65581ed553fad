"""What has changed since a plan was made, and since one was sent out."""

from dataclasses import replace

from planner.model.inputs import Inputs
from planner.model.messages import Message, joined, message, plural
from planner.model.order import Order
from planner.model.plan import Plan, Route
from planner.model.words import clock, listing
from planner.office.desk import Desk

_PARTS = {
    ("orders",): message("since.orders", "the orders"),
    ("zones",): message("since.zones", "the zones"),
    ("depot", "depots"): message("since.depot", "the depot"),
    ("absent",): message("since.absent", "who is absent"),
    ("roster",): message("since.drivers", "the drivers"),
    ("settings",): message("since.settings", "the settings"),
    ("travel",): message("since.travel", "the travel times"),
}


def out_of_date(desk: Desk) -> Message | None:
    """Say that the plan in hand is out of date, what has changed, and what to do. None if it is up to date."""
    if not (desk.out_of_date and desk.in_hand):
        return None
    parts = _changed_parts(desk.in_hand.inputs, desk.inputs)
    advice = (
        message("since.repair", "Repair, on the Plan page, updates it with as little change as possible.")
        if desk.day and not desk.work.viewing
        else message("since.plan_again", "Plan again to use the changes.")
    )
    return joined(
        message("since.out_of_date", "This plan is out of date."),
        parts and message("since.changed", "Changed since it was made: {parts}.", parts=listing(parts, len(_PARTS))),
        not desk.view_only and advice,
    )


def not_yet_sent(desk: Desk) -> Message | None:
    """Say whose routes differ between the plan in hand and the one that was sent out. None if nobody's does."""
    sent, saved = desk.log.state.sent, desk.in_hand
    if not (sent and saved and sent != saved.id and (earlier := desk.saved_plan(sent))):
        return None
    if not (drivers := changed_drivers(earlier.plan, saved.plan)):
        return None
    return plural(
        "since.not_sent",
        "The drivers have another plan of this day. This one changes the route of {drivers}. To use it, send it out "
        "and print that sheet again.",
        "The drivers have another plan of this day. This one changes the routes of {drivers}. To use it, send it out "
        "and print those sheets again.",
        len(drivers),
        drivers=listing(drivers, 20),
    )


def changed_drivers(one: Plan, other: Plan) -> list[str]:
    """List the drivers whose stops, times or orders' details differ between two plans."""
    first, second = ({route.driver: route for route in plan.routes if route.stops} for plan in (one, other))

    def is_same(was: Route | None, now: Route | None) -> bool:
        return (
            was is not None
            and now is not None
            and _timetable(was) == _timetable(now)
            and all(_is_same_order(one.day.by_id[stop], other.day.by_id[stop]) for stop in now.stops)
        )

    return [name for name in second | first if not is_same(first.get(name), second.get(name))]


def _changed_parts(was: Inputs, now: Inputs) -> list[Message]:
    return [name for fields, name in _PARTS.items() if any(getattr(was, f) != getattr(now, f) for f in fields)]


def _timetable(route: Route) -> object:
    return route.stops, [clock(time) for time in (route.start, *route.arrivals)]


def _is_same_order(was: Order, now: Order) -> bool:
    """Compare two orders as a driver sees them, which is without their locks."""
    return was == now or replace(was, driver=now.driver) == now
