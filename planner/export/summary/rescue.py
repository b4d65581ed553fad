"""A rescue's suggestions, in a sentence each, and what stands in the way of one."""

from collections import Counter

from planner.model.handover import Handover
from planner.model.messages import Message, joined, message, plural
from planner.model.plan import Route
from planner.model.words import clock, duration, listing
from planner.planning.under_way import Rescue, Suggestion


def sentence(rescue: Rescue, suggestion: Suggestion) -> Message:
    """Say what is to be done and what it gains, as in "D04 meets D09 at … and takes 9 parcels: D09 ends at …"."""
    day = rescue.outlook.day
    met = {(each.giver, each.receiver) for each in suggestion.handovers}
    taken = Counter((swap.giver, swap.receiver) for swap in suggestion.moved)
    taken -= Counter((each.giver, each.receiver) for each in suggestion.handovers for _ in each.orders)
    deeds = [_meeting(suggestion, each) for each in suggestion.handovers]
    deeds += [_taking(*pair, stops, also=pair in met) for pair, stops in taken.items()]
    for route in suggestion.after:
        if added := [day.by_id[order].label for order in suggestion.added if order in route.stops]:
            deeds.append(
                plural(
                    "rescue.adding",
                    "{driver} takes the order {ids}, which is on no route",
                    "{driver} takes the orders {ids}, which are on no route",
                    len(added),
                    driver=route.driver,
                    ids=listing(added, 4),
                )
            )
    deeds += [
        plural(
            "rescue.deferring",
            "{driver} leaves {n:,} stop for another day",
            "{driver} leaves {n:,} stops for another day",
            len(change.deferred),
            driver=next(iter(change.calls)),
        )
        for change in suggestion.changes
        if change.deferred
    ]
    deeds = deeds or [
        message("rescue.reordering", "{driver} serves the rest in another order", driver=suggestion.drivers[0])
    ]
    pairs = sorted(zip(suggestion.before, suggestion.after, strict=True), key=lambda pair: pair[1].end - pair[0].end)
    effects = joined(*(_effect(before, after) for before, after in pairs), between="; ")
    return message("rescue.sentence", "{deeds}: {effects}.", deeds=joined(*deeds, between="; "), effects=effects)


def reload_note(rescue: Rescue) -> Message | None:
    """Say which orders no driver may come back for, and how to allow it."""
    if not rescue.lacking_reload:
        return None
    return plural(
        "rescue.needs_reload",
        "The order {ids} is at the depot, and a driver who has left needs a time to reload to come back for it. "
        "On Drivers, choose All terms and fill in Reload (minutes) for those who may come back.",
        "The orders {ids} are at the depot, and a driver who has left needs a time to reload to come back for them. "
        "On Drivers, choose All terms and fill in Reload (minutes) for those who may come back.",
        len(rescue.lacking_reload),
        ids=listing([rescue.outlook.day.by_id[order].label for order in rescue.lacking_reload], 4),
    )


def _meeting(suggestion: Suggestion, handover: Handover) -> Message:
    host = next((route for route in suggestion.after if handover.at in route.stops), None)
    place = (
        message(
            "rescue.stop", "stop {number} of {driver}", number=host.stops.index(handover.at) + 1, driver=host.driver
        )
        if host
        else message("rescue.address", "the address of order {id}", id=handover.at)
    )
    return plural(
        "rescue.meeting",
        "{receiver} meets {giver} at {place} at {time} and takes {n:,} parcel",
        "{receiver} meets {giver} at {place} at {time} and takes {n:,} parcels",
        len(handover.orders),
        receiver=handover.receiver,
        giver=handover.giver,
        place=place,
        time=clock(handover.time),
    )


def _taking(giver: str, receiver: str, stops: int, *, also: bool) -> Message:
    if also:
        return plural(
            "rescue.also_taking",
            "{receiver} takes {n:,} more stop from {giver}",
            "{receiver} takes {n:,} more stops from {giver}",
            stops,
            receiver=receiver,
            giver=giver,
        )
    return plural(
        "rescue.taking",
        "{receiver} takes {n:,} stop from {giver}, with no need to meet",
        "{receiver} takes {n:,} stops from {giver}, with no need to meet",
        stops,
        receiver=receiver,
        giver=giver,
    )


def _effect(before: Route, after: Route) -> Message:
    """Say how a driver's end changes, and their missed windows."""
    values = {"driver": after.driver, "end": clock(after.end), "was": clock(before.end)}
    if not after.stops:
        return message("rescue.stays", "{driver} need not go out", driver=after.driver)
    if before.stops and values["end"] != values["was"]:
        end = message("rescue.ends", "{driver} ends at {end}, not {was}", **values)
    else:
        end = message("rescue.ends_at", "{driver} ends at {end}", driver=after.driver, end=values["end"])
    late, was = (sum(route.missed.values()) for route in (after, before))
    if len(after.missed) < len(before.missed):
        fewer = len(before.missed) - len(after.missed)
        return plural(
            "rescue.windows",
            "{end}, and misses {n:,} window fewer",
            "{end}, and misses {n:,} windows fewer",
            fewer,
            end=end,
        )
    if was - late >= 1:
        return message(
            "rescue.less_late", "{end}, and misses windows by {time} less", end=end, time=duration(was - late)
        )
    return end
