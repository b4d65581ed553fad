"""Planning a large day: draw the districts, plan each, then help across their borders."""

import math
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean
from threading import Event

from planner.model.day import Day
from planner.model.geo import metres_between
from planner.model.plan import TOLERANCE, Plan
from planner.model.progress import Progress
from planner.model.settings import Settings
from planner.planning.draft import Draft
from planner.planning.large.districts import District, Ground
from planner.planning.large.pieces import joined, within
from planner.solve.search.optimise import optimise, reordered
from planner.solve.story import story
from planner.solve.timing import day_lengths
from planner.travel.source import Source

# A district whose drivers have this many minutes to spare, on average, needs nobody's help.
COMFORT = 15
# Passes across the borders, and their share of a cap on the search.
PASSES, PASSES_SHARE = 3, 0.2
# Each stage's stretch of the progress bar.
MEASURING, PLANNING, HELPING = (0, 0.35), (0.35, 0.95), (0.95, 1)


def in_districts(
    day: Day, source: Source, settings: Settings, plans_of: Callable[[Draft], list[Plan]], progress: Progress
) -> list[Plan]:
    """`plans_of` makes as many plans for each district. The first of each are joined, then the second, and so on."""
    districts = _drawn(day, source, settings, progress)
    each = _share_of(settings, (1 - PASSES_SHARE) / len(districts))
    found = [
        plans_of(
            Draft(day.of_drivers(district), source, each, within(progress, "District", k, len(districts), PLANNING))
        )
        for k, district in enumerate(districts)
    ]
    return [joined(day, settings, plans) for plans in zip(*found, strict=True)]


def helped_across(plan: Plan, source: Source, progress: Progress, stop: Event | None) -> Plan:
    """New districts around the drivers who are still late, for as long as that helps."""
    at_first, passes = plan.figures().overtime, PASSES if plan.settings.seconds is None else 1
    for _ in range(passes):
        was, spare = (
            plan.figures().overtime,
            {route.driver: route.limit - route.minutes + TOLERANCE for route in plan.working},
        )
        districts = Ground(plan.day, plan.driver_of).around_the_late(spare)
        for k, district in enumerate(districts):
            if not (stop and stop.is_set()):
                each = replace(_share_of(plan.settings, PASSES_SHARE / len(districts)), method="optimize")
                told = within(progress, "Across the borders,", k, len(districts), HELPING)
                part = plan.day.of_drivers(district, plan.driver_of)
                plan = _relieved(plan, Draft(part, source, each, told, apart=plan.driver_of), stop)
        if plan.figures().overtime >= 0.9 * was:
            break
    if not (plan.advice and (late := plan.figures().late)):
        return replace(plan, advice=None)
    limit = min(plan.advice.limit, math.ceil(plan.settings.limit + max(late.values())))
    drivers = math.ceil(plan.advice.drivers * sum(late.values()) / max(at_first, TOLERANCE))
    return replace(plan, advice=replace(plan.advice, limit=limit, drivers=drivers))


def _share_of(settings: Settings, share: float) -> Settings:
    """A cap on the search is for the whole day."""
    return replace(settings, seconds=settings.seconds and settings.seconds * share)


def _drawn(day: Day, source: Source, settings: Settings, progress: Progress) -> list[District]:
    """Neighbours, changed so that each has its share of the spare time. An unchanged one finds its times cached."""
    ground = Ground(day)
    districts = ground.neighbours()
    if settings.method == "zones":
        return districts
    spare: dict[str, float] = {}
    paces = []
    for k, district in enumerate(districts):
        draft = Draft(
            day.of_drivers(district),
            source,
            settings,
            within(progress, "Measuring district", k, len(districts), MEASURING),
        )
        if settings.optimised:
            days = day_lengths(draft.problem, reordered(draft.problem, draft.before, settings, rough=True))
        else:
            days = day_lengths(draft.snapshot, draft.before)
        spare |= dict(zip(draft.day.present, (draft.problem.limit - days) / 60 - settings.margin, strict=True))
        paces.append(_pace(draft))
    mean = fmean(spare.values())
    share = mean if settings.balanced else max(min(mean, COMFORT), 0)
    return ground.shared_out(districts, {name: minutes - share for name, minutes in spare.items()}, fmean(paces))


def _pace(draft: Draft) -> float:
    """Minutes for a kilometre as the crow flies, from the first stop to the others."""
    points = draft.day.points_of(draft.times.stops)[1:]
    km = metres_between(points[0], points).sum() / 1000
    return float(draft.times.seconds[draft.period, 1, 1:].sum() / 60 / max(km, 1))


def _relieved(plan: Plan, draft: Draft, stop: Event | None) -> Plan:
    """Carry on from the plan's routes. A stop that has been moved once stays where it is."""
    day, routes = plan.day, draft.numbered(plan.routes)
    moved = [False, *(plan.driver_of[visit[0].id] != day.starts_with[visit[0].id] for visit in draft.visits)]
    problem = draft.problem.held_by(routes)._replace(locked=draft.problem.locked | moved)
    room = max(plan.settings.most_moved(len(day.orders)) - plan.figures().moved, 0)
    found = optimise(problem, routes, [], room, draft.settings, draft.progress, stop, effort=0.6)
    steps = draft.steps(story(problem, routes, routes, found.routes))
    return replace(plan, steps=(*plan.steps, *steps), cut_short=plan.cut_short or found.cut_short)
