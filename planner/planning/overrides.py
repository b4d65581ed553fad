"""A dispatcher's changes to a finished plan."""

from collections.abc import Collection
from dataclasses import replace
from threading import Event

import numpy as np

from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.plan import Plan, Route, Swap
from planner.model.progress import Progress, quiet
from planner.planning.draft import LARGE_DAY, Draft
from planner.solve.insertion import cheapest, filled
from planner.solve.problem import SLACK, Change, Problem, Routes
from planner.solve.search.optimise import Found, optimise
from planner.solve.timing import assess
from planner.travel.source import Source


class Workbench:
    """Keeps a plan's travel times at hand, so that a move can be tried at once."""

    def __init__(self, plan: Plan, source: Source) -> None:
        # Without the locks, since a move by hand overrules them.
        self._day = replace(plan.day, orders=tuple(replace(order, driver="") for order in plan.day.orders))
        self._source = source
        self._draft: Draft | None = None

    def preview(self, plan: Plan, stops: Collection[str], driver: str) -> list[Route]:
        """The routes that the move would change, as they would then be. They have no legs."""
        draft, routes = self._changed(plan, stops, driver)
        return [draft.route(k, route) for k, route in routes.items()]

    def move(self, plan: Plan, stops: Collection[str], driver: str) -> Plan:
        """Each stop goes to its cheapest place on the driver's route, and no other stop changes order."""
        draft, routes = self._changed(plan, stops, driver)
        if not routes:
            return plan
        [step] = draft.steps([Change(routes)])
        handed = [stop for stop in plan.together(stops) if plan.driver_of[stop] != driver]
        swaps = tuple(Swap(stop, plan.driver_of[stop], driver) for stop in handed)
        return replace(plan, steps=(*plan.steps, replace(step, swaps=swaps, by_hand=True)), advice=None)

    def _draft_for(self, plan: Plan, drivers: set[str]) -> Draft:
        """Of the whole day; or, of a large one, just these drivers."""
        needed = {stop for route in plan.routes if route.driver in drivers for stop in route.stops}
        if not (self._draft and drivers <= set(self._draft.day.present) and needed <= set(self._draft.place)):
            day = self._day.of_drivers(drivers, plan.driver_of) if len(self._day.orders) > LARGE_DAY else self._day
            visits = {stop: visit[0] for route in plan.routes for visit in route.visits for stop in visit}
            self._draft = Draft(day, self._source, plan.settings, apart=visits)
        return self._draft

    def _changed(self, plan: Plan, stops: Collection[str], driver: str) -> tuple[Draft, dict[int, list[int]]]:
        if driver not in plan.day.present:
            raise InputError(f"{driver} is not at work today.")
        draft = self._draft_for(plan, {driver, *(plan.driver_of[stop] for stop in stops)})
        old, receiver = draft.numbered(plan.routes), draft.day.present.index(driver)
        places = dict.fromkeys(draft.place[stop] for stop in stops)
        moving = [place for place in places if place not in old[receiver]]
        new = [[place for place in route if place not in moving] for route in old]
        for place in moving:
            new[receiver] = cheapest(draft.problem, receiver, new[receiver], place)
        return draft, {k: route for k, route in enumerate(new) if route != old[k]}


def repair_plan(plan: Plan, day: Day, source: Source, *, progress: Progress = quiet, stop: Event | None = None) -> Plan:
    """The plan for a changed day, with as few stops as possible taken from the drivers who have them now."""
    draft = Draft(day, source, plan.settings, progress)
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
        found = optimise(problem._replace(home=held, counts=counts), routes, [], room, calm, progress, stop)
        routes, cut_short = _steady(problem, routes, found.routes), found.cut_short
    own = [[p for p in route if problem.home[p] == k] for k, route in enumerate(draft.numbered(plan.reordered))]
    [repaired] = draft.told([Found(filled(problem, own, at_home=True), routes, cut_short)])
    return replace(repaired, repaired=True, choice=plan.choice)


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
