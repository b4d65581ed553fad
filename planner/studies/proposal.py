"""Proposes better zones from some days' orders, and judges them on other days."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean
from typing import NamedTuple

import numpy as np
import shapely

from planner.model.arrays import Floats
from planner.model.coverage import MARGIN_METRES, cells_around
from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.geo import Points, flat, from_metres, to_metres, unflat
from planner.model.messages import Message, joined, message
from planner.model.order import Order, spots_of
from planner.model.settings import Settings
from planner.model.shifts import Shift
from planner.model.words import count, duration, listing
from planner.model.zone import Zone
from planner.planning.batch import Batch
from planner.planning.large.districts import parts_of
from planner.planning.timed_day import TimedDay
from planner.solve.schedule import route_durations
from planner.solve.search.optimise import reordered
from planner.studies.own_zones import under
from planner.studies.what_if import Outcome, Scenario, try_scenarios
from planner.studies.zones.balance import balanced
from planner.studies.zones.patches import Patches, centres_of
from planner.travel.portable import is_portable
from planner.travel.source import Source

HELD_OUT_SHARE = 0.3
# New borders change the drive out and back, so the work is measured again after each round.
ROUNDS, FIRST_ROUNDS = 2, 4


class Proposal(NamedTuple):
    """Proposed zones, and how planning goes with the old ones (`before`) and with these (`after`).

    The outcomes are for the last `held_out` days, or if that is 0, for the one day that the zones were made from.
    """

    zones: tuple[Zone, ...]
    held_out: int
    changed_percent: float
    before: list[Outcome]
    after: list[Outcome]


def propose(days: Sequence[Day], source: Source, settings: Settings, batch: Batch, *, first: bool = False) -> Proposal:
    """Propose new borders for the days' zones. With `first`, those are only a rough start that nobody knows yet."""
    held_out = max(round(HELD_OUT_SHARE * len(days)), 1) if len(days) > 1 else 0
    known, unseen = days[: len(days) - held_out], days[-held_out:]
    old = zones = days[0].zones
    usual = under(days[0], zones)
    drivers = _sole_drivers(usual)
    patches = Patches.of(zones, np.vstack([day.points[1:] for day in known]))
    owners = patches.home
    limits = np.array([Shift.of(usual.crew[name], settings).limit_seconds / 60 for name in drivers])
    measured: list[tuple[float, list[int]]] = []
    rounds = FIRST_ROUNDS if first else ROUNDS
    for number in range(1, rounds + 1):
        measure = partial(_measure_work, zones=zones, source=source, settings=settings, batch=batch)
        stage = message("study.stage_measuring", "Measuring the work, round {number}", number=number)
        spots, minutes, lengths = zip(*batch.map(stage, measure, known, portable=is_portable(source)), strict=True)
        holders = patches.holding(np.vstack(spots))
        work, zone_minutes = (
            np.bincount(holders, np.concatenate(minutes), len(owners)) / len(known),
            np.mean(lengths, axis=0),
        )
        batch.progress(message("study.stage_borders", "Moving the borders"), 0)
        excess = zone_minutes - limits * zone_minutes.sum() / limits.sum()
        measured.append((float(np.ptp(excess)), owners))
        if first and number == rounds:
            # With nothing to hold the borders in place, a round can undo the one before.
            _, owners = min(measured)
        else:
            owners = balanced(patches, owners, work.tolist(), excess.tolist(), conservative=not first)
        zones = patches.joined(owners)
    scenarios = [Scenario("", each, settings) for each in ((zones,) if first else (old, zones))]
    *before, after = try_scenarios(unseen, source, scenarios, batch)
    changed = float((np.array(owners) != patches.home)[holders].mean())
    return Proposal(zones, held_out, 100 * changed, before[0] if before else [], after)


def verdict(proposal: Proposal) -> tuple[Message, Message]:
    """Sum a proposal up in a headline, and a note on how it was judged."""

    def mean(outcomes: list[Outcome], figure: str) -> float:
        return round(fmean(getattr(outcome.figures, figure) for outcome in outcomes), 1)

    if proposal.held_out:
        judged = message(
            "study.judged_unseen", "Judged on {days} that it was not made from.", days=count(proposal.held_out, "day")
        )
    else:
        judged = message(
            "study.judged_seen", "Judged on the one day that it was made from, which flatters it. Add more days."
        )
    after = mean(proposal.after, "moved")
    if not proposal.before:
        zones = count(len(proposal.zones), "zone")
        return message(
            "study.first_zones", "With these {zones}, {after:g} stops a day must move", zones=zones, after=after
        ), judged
    before, both = mean(proposal.before, "moved"), (proposal.before, proposal.after)
    if mean(proposal.after, "overtime"):
        was, now = (duration(mean(each, "overtime")) for each in both)
        headline = message(
            "study.borders_overtime",
            "With these borders, {after:g} stops a day must move, against {before:g} now. "
            "Overtime is {proposed} a day, against {in_use}",
            after=after,
            before=before,
            proposed=now,
            in_use=was,
        )
    elif before or after:
        headline = message(
            "study.borders_moves",
            "With these borders, {after:g} stops a day must move, against {before:g} now",
            after=after,
            before=before,
        )
    else:
        was, now = (duration(mean(each, "range")) for each in both)
        headline = message(
            "study.borders_range",
            "No stop must move as it is. With these borders, days would differ by {proposed}, against {in_use} now",
            proposed=now,
            in_use=was,
        )
    changed = message(
        "study.changed",
        "{percent:.0f}% of the orders would be in another driver's zone.",
        percent=proposal.changed_percent,
    )
    return headline, joined(judged, changed)


def rough_zones(orders: Sequence[Order], drivers: int, named: Sequence[str] = ()) -> tuple[Zone, ...]:
    """Make a first set of zones around clusters of orders. From north to south they are `named`, and then numbered."""
    spots = spots_of(orders)
    lat = float(np.median(spots[:, 1]))
    centres = from_metres(centres_of(to_metres(spots, lat), drivers), lat)
    if len(centres) < drivers:
        raise InputError(
            message(
                "study.too_few_places", "The orders lie at too few different places for {zones} zones.", zones=drivers
            )
        )
    outline = unflat(flat(shapely.multipoints(spots), lat).convex_hull.buffer(MARGIN_METRES, quad_segs=2), lat)
    names = list(dict.fromkeys([*named, *(f"D{number:02d}" for number in range(1, drivers + 1))]))[:drivers]
    areas = cells_around(centres[np.argsort(-centres[:, 1])], names, outline)
    return tuple(Zone(name, areas[name]) for name in names)


def _sole_drivers(day: Day) -> list[str]:
    """Name each zone's driver. Refuses unless zones and drivers pair off, since a zone's work is evened as one day."""
    if others := [zone for zone, names in day.owners.items() if len(names) > 1 or len(day.crew[names[0]].zones) > 1]:
        raise InputError(
            message(
                "study.zones_not_paired",
                "New borders can be proposed only where each zone has one driver, who has no other zone. "
                "That is not so for {zones}.",
                zones=listing(others, 6),
            )
        )
    return [name for [name] in day.owners.values()]


def _measure_work(
    day: Day, zones: tuple[Zone, ...], source: Source, settings: Settings, batch: Batch
) -> tuple[Points, Floats, Floats]:
    """Measure a day under these zones.

    Gives each visit's position, its minutes with half the drive to either side, and each driver's minutes with
    the room that the chosen certainty needs.
    """
    spots, work = [], []
    driver_minutes: dict[str, float] = {}
    usual = under(day, zones)
    for part in parts_of(usual):
        timed = TimedDay(part, source, replace(settings, margin=0), batch.check)
        problem = timed.problem
        routes, minutes = reordered(problem, timed.before, timed.settings), problem.service_seconds / 60
        for driver, route in enumerate(routes):
            half_legs = problem.travel_seconds[problem.first_matrix[driver] + timed.period][route[:-1], route[1:]] / 120
            minutes[route[:-1]] += half_legs
            minutes[route[1:]] += half_legs
        spots.append(day.points_of(visit[0].id for visit in timed.visits)[1:])
        work.append(minutes[1:])
        needed = route_durations(problem.promising(settings.on_time), routes) / 60
        driver_minutes |= dict(zip(part.present, needed, strict=True))
    return np.vstack(spots), np.concatenate(work), np.array([driver_minutes[name] for name in _sole_drivers(usual)])
