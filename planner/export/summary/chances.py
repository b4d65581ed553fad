"""How sure a plan is, in a dispatcher's words."""

import math
from collections.abc import Iterable

from planner.model.messages import Message, message, plural
from planner.model.plan import TOLERANCE, Plan, Route
from planner.model.variation import Variation
from planner.model.words import clock, duration

# Where no certainty was chosen, a driver who is late more often than this is pointed out.
NOTABLE_CHANCE = 0.1


def has_chances(plan: Plan) -> bool:
    """Whether the routes know their chance of running late. Those of an older plan do not."""
    return plan.variation is not None and all(route.late_chance is not None for route in plan.routes if route.stops)


def lacks_room(route: Route) -> bool:
    """Whether a driver is under the limit on an average day, but less sure to be than was asked."""
    return bool(route.shortfall() and not route.overtime())


def short_of_room(plan: Plan, routes: Iterable[Route] | None = None) -> list[Route]:
    """List the routes that miss the chosen certainty, the likeliest to be late first."""
    if not (plan.settings.on_time and has_chances(plan)):
        return []
    return sorted(filter(Route.shortfall, routes or plan.routes), key=lambda route: -(route.late_chance or 0))


def is_unsure(plan: Plan) -> bool:
    """Whether some driver is late too often for "nobody is late" to be said without more."""
    if plan.settings.on_time and plan.settings.on_time >= 100 * (1 - NOTABLE_CHANCE):
        return bool(short_of_room(plan))
    return has_chances(plan) and highest_chance(plan) > NOTABLE_CHANCE


def highest_chance(plan: Plan) -> float:
    return max(route.late_chance or 0 for route in plan.routes)


def expected_overtime(routes: Iterable[Route]) -> float:
    """Add up the minutes of overtime that these routes have in the mean over all days."""
    return sum(route.expected_overtime or 0 for route in routes)


def how_sure(plan: Plan) -> Message | None:
    """Say how often each driver ends in time, how often all do, and what that rests on."""
    driven = [route for route in plan.routes if route.stops]
    if not (driven and plan.variation and has_chances(plan)):
        return None
    aim, worst, rests_on = plan.settings.on_time, highest_chance(plan), basis(plan.variation)
    if aim and (short := short_of_room(plan)):
        return plural(
            "chance.not_met",
            "The aim of {aim} on time is missed for {n:,} driver: expect {overtime} of overtime a day ({basis}).",
            "The aim of {aim} on time is missed for {n:,} drivers: expect {overtime} of overtime a day in all "
            "({basis}).",
            len(short),
            aim=days_in(aim),
            overtime=duration(expected_overtime(driven)),
            basis=rests_on,
        )
    if len(driven) == 1:
        days = _about(1 - worst) if is_unsure(plan) else _at_least(1 - worst, aim)
        return message(
            "chance.one_driver",
            "{driver} is on time {days} ({basis}).",
            driver=driven[0].driver,
            days=days,
            basis=rests_on,
        )
    nobody_late = plan.nobody_late_chance() or 0
    if aim or not is_unsure(plan):
        return message(
            "chance.each_and_all",
            "Each driver is on time {each}, and the whole fleet {together} ({basis}).",
            each=_at_least(1 - worst, aim),
            # Rounding must not make the fleet look surer than one of its drivers.
            together=_about(nobody_late, most=_reached(1 - worst, aim)),
            basis=rests_on,
        )
    return message(
        "chance.worst_and_all",
        "As days vary, {driver} is on time {days}, and the whole fleet {together} ({basis}).",
        driver=max(driven, key=lambda route: route.late_chance or 0).driver,
        days=_about(1 - worst),
        together=_about(nobody_late),
        basis=rests_on,
    )


def basis(variation: Variation) -> Message:
    if variation.learned:
        return message("chance.learned", "variation from the delivery log")
    return message("chance.assumed", "assumed variation")


def variation_note(variation: Variation) -> Message:
    """Say how much days are taken to vary, and where that comes from."""
    spreads = {"day": math.hypot(variation.day, variation.driver_day), "leg": variation.leg, "door": variation.door}
    if variation.learned:
        return message(
            "chance.learned_note",
            "The variation is learned from the delivery log: about {day:.0%} for a driver's whole day, "
            "{leg:.0%} for each drive and {door:.0%} at each door.",
            **spreads,
        )
    return message(
        "chance.assumed_note",
        "The variation is assumed, not measured: {day:.0%} for the whole day, {leg:.0%} for each drive and "
        "{door:.0%} at each door. With a delivery log, it is learned from your own days.",
        **spreads,
    )


def days_in(percent: float) -> Message:
    """Write a percentage of days as "9 days in 10", out of the smallest round number that gives it exactly."""
    out_of = next((days for days in (10, 20) if percent * days % 100 == 0), 100)
    days = percent * out_of / 100
    return plural(
        "chance.days_in", "{days:g} day in {out_of}", "{days:g} days in {out_of}", int(days), days=days, out_of=out_of
    )


def percent(chance: float) -> Message:
    """Write a chance as a percentage, never as a certainty."""
    if chance < 0.005:
        return message("chance.under_one", "under 1%")
    if chance >= 0.995:
        return message("chance.over_99", "over 99%")
    return message("chance.percent", "{chance:.0%}", chance=chance)


def likely_end(route: Route) -> str:
    """Write the clock times between which a route ends on 8 days in 10, or nothing if they are not known."""
    return "–".join(clock(route.start + 60 * minutes) for minutes in route.likely) if route.stops else ""


def _reached(chance: float, aim: float | None) -> float:
    """Round a chance down to a round percentage, but not below the `aim` that it is known to meet."""
    return max(aim or 0, *(level for level in (0, 50, 60, 70, 80, 90, 95, 99) if level <= 100 * chance + TOLERANCE))


def _at_least(chance: float, aim: float | None) -> Message:
    return message("chance.at_least", "at least {days}", days=days_in(_reached(chance, aim)))


def _about(chance: float, most: float = 100) -> Message:
    if chance < 0.05:
        return message("chance.less_than", "less than {days}", days=days_in(10))
    nearest = min((*range(10, 100, 10), 95, 99), key=lambda level: abs(level - 100 * chance))
    return message("chance.about", "about {days}", days=days_in(min(nearest, most)))
