"""A dispatcher's changes to a finished plan."""

from collections.abc import Collection
from dataclasses import replace
from threading import Event

import numpy as np

from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.plan import Plan, Route, Swap
from planner.model.progress import Progress, quiet
from planner.planning.draft import Draft
from planner.solve.insertion import cheapest, filled
from planner.solve.problem import SLACK, Change, Problem, Routes
from planner.solve.search.optimise import Found, optimise
from planner.solve.timing import assess
from planner.travel.source import Source


class Workbench:
    """Keeps a plan's travel times at hand, so that a move can be tried at once."""

    def __init__(self, plan: Plan, source: Source) -> None:
        # Without the locks, since a move by hand overrules them.
        day = replace(plan.day, orders=tuple(replace(order, driver="") for order in plan.day.orders))
        self.draft = Draft(day, source, plan.settings, apart=plan.driver_of)

    def together(self, stops: Collection[str]) -> list[str]:
        """These orders, and the others at their addresses."""
        places = dict.fromkeys(self.draft.place[stop] for stop in stops if stop in self.draft.place)
        return [order.id for place in places for order in self.draft.visits[place - 1]]

    def preview(self, plan: Plan, stops: Collection[str], driver: str) -> list[Route]:
        """The routes that the move would change, as they would then be. They have no legs."""
        return [self.draft.route(k, route) for k, route in self._changed(plan, stops, driver).items()]

    def move(self, plan: Plan, stops: Collection[str], driver: str) -> Plan:
        """Each stop goes to its cheapest place on the driver's route, and no other stop changes order."""
        if not (routes := self._changed(plan, stops, driver)):
            return plan
        [step] = self.draft.steps([Change(routes)])
        handed = [stop for stop in self.together(stops) if plan.driver_of[stop] != driver]
        swaps = tuple(Swap(stop, plan.driver_of[stop], driver) for stop in handed)
        return replace(plan, steps=(*plan.steps, replace(step, swaps=swaps, by_hand=True)), advice=None)

    def _changed(self, plan: Plan, stops: Collection[str], driver: str) -> dict[int, list[int]]:
        draft = self.draft
        if driver not in draft.day.present:
            raise InputError(f"{driver} is not at work today.")
        old, receiver = draft.numbered(plan.routes), draft.day.present.index(driver)
        places = dict.fromkeys(draft.place[stop] for stop in self.together(stops))
        moving = [place for place in places if place not in old[receiver]]
        new = [[place for place in route if place not in moving] for route in old]
        for place in moving:
            new[receiver] = cheapest(draft.problem, receiver, new[receiver], place)
        return {k: route for k, route in enumerate(new) if route != old[k]}


def repair_plan(plan: Plan, day: Day, source: Source, *, progress: Progress = quiet, stop: Event | None = None) -> Plan:
    """The plan for a changed day, with as few stops as possible taken from the drivers who have them now."""
    draft = Draft(day, source, plan.settings, progress)
    problem, kept = draft.problem, draft.numbered(plan.routes)
    routes, cut_short = filled(problem, kept, at_home=False), False
    harm_before = sum(route.overtime() for route in plan.routes) * 60, _harm(problem, kept)[1] * plan.breached
    if any(now > was + 1 for now, was in zip(_harm(problem, routes), harm_before, strict=True)):
        held = problem.home.copy()
        for driver, route in enumerate(routes):
            held[route] = driver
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
