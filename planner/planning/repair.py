"""A finished plan carried over to a day that has changed."""

from dataclasses import replace
from threading import Event

import numpy as np

from planner.model.day import Day
from planner.model.plan import Plan
from planner.model.progress import Progress, quiet
from planner.planning.draft import Draft
from planner.planning.large import is_large
from planner.planning.large.planning import helped_across
from planner.planning.large.repairing import repaired_in_districts
from planner.planning.methods import plan_day
from planner.solve.insertion import filled
from planner.solve.problem import SLACK, Problem, Routes
from planner.solve.search.optimise import Found, optimise
from planner.solve.timing import assess
from planner.travel.source import Source


def repair_plan(plan: Plan, day: Day, source: Source, *, progress: Progress = quiet, stop: Event | None = None) -> Plan:
    """The plan for a changed day, with as few stops as possible taken from the drivers who have them now."""
    return repaired(plan, day, source, progress, stop, same_times=False)


def repaired(plan: Plan, day: Day, source: Source, progress: Progress, stop: Event | None, *, same_times: bool) -> Plan:
    """`same_times` says that the plan was made from this source, which saves most of the work on a large day."""

    def at_once(old: Plan, new: Day, told: Progress) -> Plan:
        return _repaired(old, Draft(new, source, plan.settings, told), stop)

    if not is_large(day):
        return at_once(plan, day, progress)
    if found := repaired_in_districts(plan, day, at_once, progress, same_times=same_times):
        return (
            found
            if plan.choice or found.figures().overtime <= plan.figures().overtime
            else helped_across(found, source, progress, stop)
        )
    afresh = plan_day(day, source, plan.settings, progress=progress, stop=stop)
    return replace(
        afresh,
        notices=(
            "Too many routes were bound up with one another for a repair, so this is a new plan.",
            *afresh.notices,
        ),
    )


def _repaired(plan: Plan, draft: Draft, stop: Event | None) -> Plan:
    problem, kept = draft.problem, draft.numbered(plan.routes)
    routes, cut_short = filled(problem, kept, at_home=False), False
    harm_before = sum(route.overtime() for route in plan.routes) * 60, _harm(problem, kept)[1] * plan.breached
    if any(now > was + 1 for now, was in zip(_harm(problem, routes), harm_before, strict=True)):
        held = problem.held_by(routes).home
        # Moves are now counted from the plan in hand, and not from the zones.
        changes = np.isin(np.arange(len(held)), [place for route in kept for place in route])
        counts = np.where(changes, [0, *map(len, draft.visits)], 0).astype(np.int64)
        room = max(draft.cap - int(problem.counts[held != problem.home].sum()), 0)
        calm = replace(plan.settings, method="optimize", margin=0)
        found = optimise(problem._replace(home=held, counts=counts), routes, [], room, calm, draft.progress, stop)
        routes, cut_short = _steady(problem, routes, found.routes), found.cut_short
    own = [[p for p in route if problem.home[p] == k] for k, route in enumerate(draft.numbered(plan.reordered))]
    [told] = draft.told([Found(filled(problem, own, at_home=True), routes, cut_short)])
    return replace(told, repaired=True, choice=plan.choice)


def _harm(problem: Problem, routes: Routes) -> tuple[float, float]:
    """Overtime and breach."""
    days, breaches = np.array([assess(problem, driver, route) for driver, route in enumerate(routes)]).T
    return float((days - problem.limit).clip(0).sum()), float(breaches.sum())


def _steady(problem: Problem, old: Routes, new: Routes) -> Routes:
    """A driver who keeps the same stops, and could serve them in time, keeps their order too."""
    steady = []
    for driver, (was, now) in enumerate(zip(old, new, strict=True)):
        day, breach = assess(problem, driver, was)
        sound = day <= problem.limit[driver] + SLACK and breach <= SLACK
        steady.append(was if sound and set(was) == set(now) else now)
    return steady
