"""What is wrong with a plan, and what would help."""

from collections.abc import Iterator

from planner.export.summary import left_out
from planner.export.summary.chances import days_in, percent, short_of_room
from planner.model.messages import Message, joined, message, plural
from planner.model.plan import Advice, Plan, Route
from planner.model.words import clock, duration, listing

MOST_NAMED = 20
# Even days are suggested once the worst overtime is this much above what an even share would be.
UNEVEN_MINUTES = 15
_DEFERRING = message("summary.help_defer", "leaving the orders of lowest priority for another day")


def warnings(plan: Plan) -> list[Message]:
    """List what the dispatcher must deal with before sending the plan out."""
    return [*of_routes(plan), *left_out.deferred(plan.deferred), *left_out.unplanned(plan.unplanned)]


def of_routes(plan: Plan) -> list[Message]:
    """List the warnings about the routes, without those about orders that are on none."""
    lines, settings = [], plan.settings
    close = [route.driver for route in plan.routes if route.stops and route.overtime(margin=settings.margin)]
    late, short = plan.figures().late, short_of_room(plan)
    if late or short:
        tight = [route for route in short if route.driver not in late]
        lines.append(joined(late and _over_the_limit(plan, late), tight and _too_little_room(tight), _remedy(plan)))
    elif settings.optimised and not plan.choice and close:
        lines.append(
            message(
                "summary.within_margin",
                "On an average day, less than {margin} is left for {drivers}.",
                margin=duration(settings.margin),
                drivers=listing(close),
            )
        )
    breaches = [*_missed_windows(plan), *_overfull(plan)]
    if breaches and settings.optimised and not (settings.defer or late):
        breaches[-1] = joined(breaches[-1], _would_help([_DEFERRING]))
    return [*lines, *breaches]


def _missed_windows(plan: Plan) -> Iterator[Message]:
    missed = [
        message(
            "summary.missed_stop",
            "{order} ({driver}, by {time})",
            order=plan.day.by_id[stop].label,
            driver=route.driver,
            time=duration(minutes),
        )
        for route in plan.routes
        for stop, minutes in route.missed.items()
    ]
    if missed:
        yield plural(
            "summary.windows_missed",
            "{n:,} time window missed: {orders}.",
            "{n:,} time windows missed: {orders}.",
            len(missed),
            orders=listing(missed),
            order_ids=[stop for route in plan.routes for stop in route.missed],
        )


def _overfull(plan: Plan) -> Iterator[Message]:
    """Name the drivers with too much weight, too much volume and too many stops."""

    def over(excesses: list[float]) -> Message:
        each = [
            message("summary.overloaded_driver", "{driver} by {load:.6g}", driver=route.driver, load=excess)
            for route, excess in zip(plan.routes, excesses, strict=True)
            if excess
        ]
        return listing(each, MOST_NAMED)

    if drivers := over([route.overload for route in plan.routes]):
        yield message("summary.over_capacity", "Over capacity: {drivers}.", drivers=drivers)
    if drivers := over([route.over_volume for route in plan.routes]):
        yield message("summary.over_volume", "Too much volume: {drivers}.", drivers=drivers)
    if drivers := over([route.extra_stops for route in plan.routes]):
        yield message("summary.over_stops", "Too many stops: {drivers}.", drivers=drivers)


def _over_the_limit(plan: Plan, late: dict[str, float]) -> Message:
    """Name the late drivers, the latest first."""
    each = [
        message("summary.late_driver", "{driver} by {time}", driver=driver, time=duration(minutes))
        for driver, minutes in sorted(late.items(), key=lambda item: -item[1])
    ]
    drivers = listing(each, MOST_NAMED)
    if _has_own_limits(plan):
        return message("summary.over_own_limits", "Over their limit: {drivers}.", drivers=drivers)
    return message(
        "summary.over_limit",
        "Over the limit of {limit}: {drivers}.",
        limit=duration(plan.settings.limit),
        drivers=drivers,
    )


def _too_little_room(routes: list[Route]) -> Message:
    """Name the drivers who are in time on an average day, but less often than was asked."""
    each = [
        message("summary.driver_chance", "{driver} ({chance})", driver=r.driver, chance=percent(r.late_chance or 0))
        for r in routes
    ]
    return message(
        "summary.too_little_room",
        "Under the limit, but with too high a chance of running late: {drivers}.",
        drivers=listing(each, MOST_NAMED),
    )


def _remedy(plan: Plan) -> Message | None:
    """Say why overtime or too high a chance of it is left, or what would remove it, where that is known."""
    settings, late = plan.settings, plan.figures().late
    if not settings.optimised:
        if not late:
            return message("summary.try_optimiser", "The optimiser may find each driver room for a slow day.")
        if plan.figures(snapshot=True).late:
            return None
        return message(
            "summary.fits_snapshot_only", "It fits only in the {hour} traffic it was made for.", hour=plan.snapshot
        )
    if plan.advice is None:
        return None
    uneven = max(late.values(), default=0) > plan.advice.limit - settings.limit + UNEVEN_MINUTES
    if settings.on_time and not late:
        none_found = message(
            "summary.none_as_sure",
            "No plan was found with each driver on time {aim}, though one may exist.",
            aim=days_in(settings.on_time),
        )
    else:
        none_found = message("summary.none_found", "No plan without overtime was found, though one may exist.")
    return joined(
        none_found,
        _waiting(plan, plan.advice),
        _would_help(_ways_to_fit(plan, plan.advice)),
        uneven
        and not settings.balanced
        and message("summary.try_even_days", "Even days would share the overtime more fairly."),
    )


def _would_help(ways: list[Message]) -> Message:
    either = joined(*ways, between=message("summary.or", ", or "))
    return message("summary.would_help", "What would help: {ways}.", ways=either)


def _waiting(plan: Plan, advice: Advice) -> Message | None:
    """Say how long the drivers wait whom a later start would help."""
    waits = [
        message("summary.waiting_driver", "{driver} for {time}", driver=route.driver, time=duration(route.waiting))
        for route in plan.routes
        if route.driver in advice.later_starts and route.waiting
    ]
    if not waits:
        return None
    return message("summary.waiting", "Waiting for time windows: {drivers}.", drivers=listing(waits, MOST_NAMED))


def _ways_to_fit(plan: Plan, advice: Advice) -> list[Message]:
    """List the changes of which any one should remove the overtime."""
    figures, cap = plan.figures(), plan.settings.max_moved
    if _has_own_limits(plan):
        ways = [
            message(
                "summary.help_own_limits",
                "limits that are {time} longer",
                time=duration(advice.limit - plan.settings.limit),
            )
        ]
    else:
        ways = [
            message(
                "summary.help_limit",
                "a limit of {minutes} minutes ({time})",
                minutes=advice.limit,
                time=duration(advice.limit),
            )
        ]
    if advice.cap_reached:
        ways.append(message("summary.help_cap", "letting more than {cap:g}% of the stops move", cap=cap))
    if advice.later_starts:
        starts = [
            message("summary.later_start", "{driver} at {time}", driver=driver, time=clock(seconds))
            for driver, seconds in advice.later_starts.items()
        ]
        ways.insert(
            0, message("summary.help_later", "a later start for {drivers}", drivers=listing(starts, MOST_NAMED))
        )
    elif advice.drivers and 100 * figures.overtime / figures.total > cap:
        ways.append(
            plural(
                "summary.help_drivers_and_cap",
                "about {n:,} more driver and a cap above {cap:g}% on moved stops",
                "about {n:,} more drivers and a cap above {cap:g}% on moved stops",
                advice.drivers,
                cap=cap,
            )
        )
    elif advice.drivers:
        ways.append(
            plural("summary.help_drivers", "about {n:,} more driver", "about {n:,} more drivers", advice.drivers)
        )
    if plan.settings.on_time and not figures.late:
        # Nothing is deferred for certainty alone.
        return [*ways, message("summary.help_less_certain", "asking for less certainty")]
    return ways if plan.settings.defer else [*ways, _DEFERRING]


def _has_own_limits(plan: Plan) -> bool:
    return any(route.limit != plan.settings.limit for route in plan.working)
