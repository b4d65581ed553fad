"""A dispatcher's moves on a finished plan."""

from collections.abc import Collection
from dataclasses import replace

from planner.model.errors import InputError
from planner.model.plan import Plan, Route, Swap
from planner.planning.draft import Draft
from planner.planning.large import is_large
from planner.solve.insertion import cheapest
from planner.solve.problem import Change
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
            day = self._day.of_drivers(drivers, plan.driver_of) if is_large(self._day) else self._day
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
