"""What the dispatcher does to a plan and its orders by hand: try, move, lock, cancel, add and correct."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from planner.export.summary.chances import lacks_room, percent
from planner.intake.orders.addresses import learnt_from
from planner.intake.orders.edits import edited, not_taken, restored
from planner.model.errors import InputError
from planner.model.events import Part
from planner.model.files import OrderFile
from planner.model.inputs import Inputs, SavedPlan
from planner.model.messages import joined, message, plural
from planner.model.plan import Plan, Route
from planner.model.words import clock, duration, listing
from planner.office import addresses
from planner.office.checked import Checked
from planner.office.desk import Desk
from planner.office.plan_jobs import start_repair
from planner.office.sources import source_of
from planner.planning.hand_moves import HandMoves

# Gives a plan as changed by hand, and the orders to lock, each with its driver or "" to unlock it.
Edit = Callable[[SavedPlan], tuple[Plan, dict[str, str]]]


class ByHand:
    """Acts on what is done on the plan's map. `answer` is what the map is told about a move that it has tried.

    Unless it `repairs`, adding or cancelling an order leaves the plan alone, as when the drivers have left.
    """

    def __init__(self, desk: Desk, *, repairs: bool = True) -> None:
        self.desk, self.repairs = desk, repairs
        self.answer: dict[str, Any] = {}
        # Raised after each action, so that the map is drawn afresh even if the action changed nothing.
        self.turn = 0
        self._moves: HandMoves | None = None
        # The plans whose travel times `_moves` holds: the one it was made for, and those made from that by hand.
        self._same_times: set[str] = set()
        # The last late order, and the first plan that had it.
        self._added, self._added_in = "", ""

    def hear(self, asked: Mapping[str, Any]) -> None:
        """Do what the plan's map asks."""
        desk, saved = self.desk, self.desk.in_hand
        if not saved or not (stops := [stop for stop in asked.get("stops", ()) if stop in saved.plan.driver_of]):
            return
        action, driver = asked.get("action"), str(asked.get("driver"))
        if action != "try":
            self.turn += 1
        with desk.trying():
            # Even trying a move may ask a service for the roads that it takes.
            desk.store.refuse_viewer()
            if action == "try":
                self.answer = {"asked": asked.get("asked"), "lines": self.effect(saved, stops, driver)}
            elif desk.job:
                raise InputError(message("by_hand.wait", "Wait until the new plan is ready."))
            elif desk.work.viewing:
                raise InputError(message("by_hand.not_current", "Only the day's current plan can be changed."))
            elif action == "move":
                self.move(stops, driver)
            elif action in ("lock", "unlock"):
                self.lock(stops, locked=action == "lock")
            elif action == "cancel":
                self.cancel(stops)

    def effect(self, saved: SavedPlan, stops: Collection[str], driver: str) -> list[tuple[str, bool]]:
        """Say what a move would do: a line for each route that changes, and whether it is bad news."""
        now = {route.driver: route for route in saved.plan.routes}
        lines = [_effect(now[new.driver], new) for new in self._moves_on(saved).preview(saved.plan, stops, driver)]
        no_change = message("by_hand.there_already", "It is on that route already."), False
        return [*lines] or [no_change]

    def move(self, stops: Collection[str], driver: str) -> None:
        """Give stops to a driver. A lock goes with its stop."""

        def moved(saved: SavedPlan) -> tuple[Plan, dict[str, str]]:
            if (terms := self.desk.checked.crew.get(driver)) and terms.absent:
                raise InputError(message("by_hand.absent", "{driver} has been marked absent.", driver=driver))
            plan = saved.plan
            locks = {stop: driver for stop in plan.together(stops) if plan.day.by_id[stop].driver}
            return self._moves_on(saved).move(plan, stops, driver), locks

        self._edit(moved, stops, driver)

    def lock(self, stops: Collection[str], *, locked: bool = True) -> None:
        """Lock stops to the drivers who have them, or unlock them. The plan stays up to date."""

        def with_locks(saved: SavedPlan) -> tuple[Plan, dict[str, str]]:
            return saved.plan, {stop: saved.plan.driver_of[stop] * locked for stop in saved.plan.together(stops)}

        self._edit(with_locks, stops)

    def cancel(self, stops: Collection[str]) -> None:
        """Cancel orders, and repair the plan."""
        if orders := self.desk.inputs.orders:
            self._repair(orders.without(stops))

    def add(self, name: str, cells: Mapping[str, str]) -> None:
        """Add a late order from its cells, and repair the plan."""
        if not (orders := self.desk.inputs.orders):
            return
        if not name:
            raise InputError(message("by_hand.no_id", "The order needs an id."))
        if name in orders.by_id:
            raise InputError(message("by_hand.id_taken", 'There is an order "{id}" already.', id=name))
        if refusals := not_taken(orders, {name: cells}):
            raise InputError(joined(*refusals[name]))
        orders = addresses.looked_up(replace(self.desk.inputs, orders=edited(orders, {name: cells})), self.desk.store)
        if problem := (Checked(replace(self.desk.inputs, orders=orders)).orders or orders).by_id[name].problem:
            raise InputError(problem)
        self._added, self._added_in = name, ""
        self._repair(orders)

    def where_added(self, saved: SavedPlan) -> str:
        """Say who got the late order that was just added. Once the plan has changed again, say nothing."""
        driver = saved.plan.driver_of.get(self._added)
        if not driver or self._added_in not in ("", saved.id):
            return ""
        self._added_in, route = saved.id, next(route for route in saved.plan.routes if route.driver == driver)
        position = route.stops.index(self._added)
        return message(
            "by_hand.added",
            "Order {id} goes to {driver}, as stop {number}, at about {time}.",
            id=self._added,
            driver=driver,
            number=position + 1,
            time=clock(route.arrivals[position]),
        )

    def _repair(self, orders: OrderFile) -> None:
        steps = self.desk.work.undo
        self.desk.change(orders=orders)
        if self.repairs and self.desk.work.undo != steps:
            start_repair(self.desk, same_step=True)

    def _edit(self, edit: Edit, stops: Collection[str], driver: str = "") -> None:
        """Make an edit on the day's latest plan, which may be newer than the one on the dispatcher's map."""
        desk = self.desk
        if not (seen := desk.in_hand):
            return
        desk.refresh()
        while True:
            latest = _still_as_seen(desk, seen, stops, driver)
            plan, locks = edit(latest)
            orders = tuple(replace(o, driver=locks[o.id]) if o.id in locks else o for o in plan.day.orders)
            plan = replace(plan, day=replace(plan.day, orders=orders))
            changed = SavedPlan(plan, _locked(latest.inputs, locks), desk.log.key.id)
            self._same_times |= {changed.id} if latest.id in self._same_times else set()
            outrun = [c for c in desk.use(changed, _locked(desk.inputs, locks)) if c.change.part is Part.PLAN]
            if not outrun:
                return
            desk.log.clashes.remove(outrun[0])

    def _moves_on(self, saved: SavedPlan) -> HandMoves:
        if self._moves is None or saved.id not in self._same_times:
            self._moves, self._same_times = HandMoves(saved.plan, source_of(saved.inputs.travel)), {saved.id}
        return self._moves


def correct(desk: Desk, changes: Mapping[str, Mapping[str, str]]) -> None:
    """Change cells of the orders, by order id and field. A corrected position goes into the address book.

    A cell whose new text cannot be read stays as it was, and the desk's `failure` says why.
    """
    if changes and (orders := desk.inputs.orders):
        clashed = {clash.change.name for clash in desk.change(orders=edited(orders, changes))}
        placed = {name for name, cells in changes.items() if {"lat", "lon", "position"} & set(cells)} - clashed
        found = (row for row in (desk.checked.orders or orders).rows if row.id in placed)
        with desk.saving():
            desk.store.learn_addresses(learnt_from(found), corrected=True)
        desk.failure = joined(desk.failure, refusals_of(orders, changes))


def refusals_of(orders: OrderFile, changes: Mapping[str, Mapping[str, str]]) -> str:
    """Say which of some typed cells cannot be read. Empty if all can."""
    lines = [
        message("by_hand.not_taken", "Order {id}: {problems}", id=name, problems=joined(*problems))
        for name, problems in not_taken(orders, changes).items()
    ]
    return joined(*lines)


def restore(desk: Desk, order_id: str) -> None:
    """Take back an order's cancellation."""
    if orders := desk.inputs.orders:
        desk.change(orders=restored(orders, order_id))


def _still_as_seen(desk: Desk, seen: SavedPlan, stops: Collection[str], driver: str) -> SavedPlan:
    """Give the day's latest plan, unless somebody else has cancelled these stops or given them to another driver."""
    latest, orders = desk.in_hand, desk.inputs.orders
    if not (latest and orders and orders.id == seen.inputs.orders_id):
        raise InputError(
            message(
                "by_hand.plan_gone", "Nothing was changed: somebody else has replaced the orders or undone the plan."
            )
        )
    now = latest.plan.driver_of
    if gone := [stop for stop in stops if stop not in now or stop not in orders.by_id or orders.by_id[stop].cancelled]:
        raise InputError(
            message(
                "by_hand.gone",
                "Nothing was changed, because these orders are off the day by now: {ids}.",
                ids=listing(gone),
            )
        )
    if taken := [f"{stop} ({now[stop]})" for stop in stops if now[stop] not in (seen.plan.driver_of[stop], driver)]:
        raise InputError(
            message(
                "by_hand.taken",
                "Nothing was changed, because somebody else has just moved these orders: {ids}.",
                ids=listing(taken),
            )
        )
    return latest


def _locked(inputs: Inputs, locks: Mapping[str, str]) -> Inputs:
    if not (locks and inputs.orders):
        return inputs
    rows = (
        replace(row, order=replace(row.order, driver=locks[row.id])) if row.order and row.id in locks else row
        for row in inputs.orders.rows
    )
    return replace(inputs, orders=replace(inputs.orders, rows=tuple(rows)))


def _effect(old: Route, new: Route) -> tuple[str, bool]:
    troubles = joined(
        new.overtime() and message("by_hand.late", "late by {time}", time=duration(new.overtime())),
        lacks_room(new)
        and not new.overtime()
        and message("by_hand.too_little_room", "{chance} chance of running late", chance=percent(new.late_chance or 0)),
        new.missed and plural("by_hand.missed", "{n:,} window missed", "{n:,} windows missed", len(new.missed)),
        new.is_overfull and message("by_hand.overloaded", "over capacity"),
        between=", ",
    )
    change = message(
        "by_hand.effect",
        "{driver}: {old} → {new}",
        driver=new.driver,
        old=duration(old.minutes),
        new=duration(new.minutes),
    )
    return joined(change, troubles, between=", "), bool(troubles)
