"""Days too large for one matrix are planned a district at a time: a group of neighbouring drivers and their stops."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from threading import Event

import numpy as np

from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.geo import Points, to_metres
from planner.model.plan import Plan, Route, Step
from planner.model.progress import Progress
from planner.model.settings import Settings
from planner.planning.draft import Draft
from planner.solve.search.optimise import optimise
from planner.solve.story import story
from planner.travel.source import Source

DISTRICT_STOPS, MOST_STOPS = 1050, 20_000
# Passes that draw new districts around the drivers who are still late, and the minutes a driver must have to help.
PASSES, SPARE_MINUTES = 3, 15


def plan_districts(
    day: Day,
    source: Source,
    settings: Settings,
    plan_one: Callable[[Draft], Plan],
    progress: Progress,
    stop: Event | None,
) -> Plan:
    if len(day.orders) > MOST_STOPS:
        raise InputError(f"Zoneplan plans up to {MOST_STOPS:,} orders a day, and this day has {len(day.orders):,}.")
    middles, sizes = _middles(day), Counter(day.starts_with.values())
    groups = list(_halved([name for name in day.present if sizes[name]], middles, sizes))
    # Drivers with no orders join the districts with the most for each driver.
    for name in (name for name in day.present if not sizes[name]):
        max(groups, key=lambda group: sum(sizes[each] for each in group) / len(group)).append(name)
    # A cap on the search is for the whole day.
    each = replace(settings, seconds=settings.seconds and settings.seconds / len(groups))
    plans = [
        plan_one(Draft(day.of_drivers(group), source, each, _within(progress, "District", k, len(groups))))
        for k, group in enumerate(groups)
    ]
    plan = _joined(day, settings, plans)
    for _ in range(PASSES if settings.optimised and settings.seconds is None else 0):
        was = plan.figures().overtime
        for k, group in enumerate(rescues := _around_the_late(plan, middles)):
            if not (stop and stop.is_set()):
                plan = _relieved(plan, group, source, _within(progress, "Across districts", k, len(rescues)), stop)
        if plan.figures().overtime > 0.9 * was:
            break
    return plan


def _within(progress: Progress, name: str, k: int, parts: int) -> Progress:
    return lambda stage, _: progress(f"{name} {k + 1} of {parts}. {stage}", k / parts)


def _middles(day: Day) -> dict[str, Points]:
    """Where each driver's stops lie, in metres."""
    spots, owners = to_metres(day.points, day.depot.lat), np.array(list(day.starts_with.values()))
    return {name: spots[1:][mine].mean(axis=0) if (mine := owners == name).any() else spots[0] for name in day.present}


def _halved(drivers: list[str], middles: dict[str, Points], sizes: Counter[str]) -> Iterator[list[str]]:
    """Cut across the longer side, again and again."""
    parts = -(-sum(sizes[name] for name in drivers) // DISTRICT_STOPS)
    if parts == 1 or len(drivers) == 1:
        yield drivers
        return
    axis = np.ptp([middles[name] for name in drivers], axis=0).argmax()
    drivers = sorted(drivers, key=lambda name: middles[name][axis])
    passed = np.cumsum([sizes[name] for name in drivers])
    cut = int(np.abs(passed[:-1] - passed[-1] * (parts // 2) / parts).argmin()) + 1
    for half in drivers[:cut], drivers[cut:]:
        # A little over is better than another cut.
        whole = sum(sizes[name] for name in half) <= 1.1 * DISTRICT_STOPS
        yield from [half] if whole else _halved(half, middles, sizes)


def _joined(day: Day, settings: Settings, plans: Sequence[Plan]) -> Plan:
    """The districts share no driver, so their steps can be told side by side: reorderings, swaps, reorderings."""
    before = {route.driver: route for plan in plans for route in plan.before if route.driver in plan.day.present}
    acts: list[list[Step]] = [[], [], []]
    for plan in plans:
        act = 0
        for step in plan.steps:
            act = 1 if step.swaps else 2 if act else 0
            acts[act].append(step)
    districts = f"This day was planned in {len(plans)} districts of neighbouring drivers."
    notices = (notice for plan in plans for notice in plan.notices if notice not in plan.day.notices)
    return replace(
        plans[0],
        day=day,
        settings=settings,
        before=tuple(before.get(name) or Route.idle(name, settings) for name in day.drivers),
        steps=tuple(step for act in acts for step in act),
        unplanned=day.unplanned + tuple(order for plan in plans for order in plan.unplanned),
        notices=(*day.notices, *dict.fromkeys(notices), districts),
        best_limit=max(plan.best_limit or 0 for plan in plans) or None,
        advice=max((plan.advice for plan in plans if plan.advice), key=lambda advice: advice.limit, default=None),
        cut_short=any(plan.cut_short for plan in plans),
    )


def _around_the_late(plan: Plan, middles: dict[str, Points]) -> list[list[str]]:
    """New districts: a few late drivers who are neighbours, and the nearest who have the time to help them."""
    routes = {route.driver: route for route in plan.working}
    spare = {name: route.limit - route.minutes for name, route in routes.items()}
    late = sorted((name for name in routes if routes[name].overtime()), key=spare.__getitem__)
    free, groups = [name for name in routes if spare[name] > SPARE_MINUTES], []

    def nearest(names: list[str], to: str) -> list[str]:
        return sorted(names, key=lambda name: float(np.linalg.norm(middles[name] - middles[to])))

    while late and free:
        group: list[str] = []
        stops, centre = 0, late[0]
        for names, room in (late, DISTRICT_STOPS / 3), (free, DISTRICT_STOPS):
            for name in nearest(names, centre):
                if stops < room and sum(spare[each] for each in group) < 60 + 10 * len(group):
                    group.append(name)
                    names.remove(name)
                    stops += len(routes[name].stops)
        groups.append(group)
    return groups


def _relieved(plan: Plan, drivers: list[str], source: Source, progress: Progress, stop: Event | None) -> Plan:
    """Carry on from the plan's routes. A stop that has been moved once stays where it is."""
    day, settings = plan.day, replace(plan.settings, method="optimize")
    draft = Draft(day.of_drivers(drivers, plan.driver_of), source, settings, progress, apart=plan.driver_of)
    routes, problem = draft.numbered(plan.routes), draft.problem
    moved = [False, *(plan.driver_of[visit[0].id] != day.starts_with[visit[0].id] for visit in draft.visits)]
    problem = problem.held_by(routes)._replace(locked=problem.locked | moved)
    room = max(settings.most_moved(len(day.orders)) - plan.figures().moved, 0)
    found = optimise(problem, routes, [], room, settings, progress, stop, effort=0.6)
    plan = replace(plan, steps=(*plan.steps, *draft.steps(story(problem, routes, routes, found.routes))))
    return replace(
        plan, cut_short=plan.cut_short or found.cut_short, advice=plan.advice if plan.figures().late else None
    )
