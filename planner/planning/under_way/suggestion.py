"""What a rescue proposes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from planner.model.handover import Handover
from planner.model.order import Unplanned
from planner.model.plan import Plan, Route, Swap
from planner.planning.under_way.calls import Calls


@dataclass(frozen=True)
class Change:
    """One step of a suggestion: the `calls` that one or two drivers make from now on.

    It may move orders, at a `handover` or without one, put `added` orders on a route, or leave some for another day.
    With none of those it puts a driver's own stops in another order.
    """

    calls: Mapping[str, Calls]
    moved: tuple[Swap, ...] = ()
    handover: Handover | None = None
    added: tuple[str, ...] = ()
    deferred: tuple[Unplanned, ...] = ()


@dataclass(frozen=True, eq=False)
class Suggestion:
    """Changes that are accepted together, with the routes of their drivers `before` and `after`, in the same order.

    `handovers` are its new meetings, in order of time. `seen` has the calls that its drivers had left then.
    """

    before: tuple[Route, ...] = field(repr=False)
    after: tuple[Route, ...] = field(repr=False)
    handovers: tuple[Handover, ...]
    changes: tuple[Change, ...] = field(repr=False)
    seen: Mapping[str, Calls] = field(repr=False)

    @property
    def drivers(self) -> tuple[str, ...]:
        return tuple(route.driver for route in self.after)

    @property
    def handover(self) -> Handover | None:
        """The first meeting, if there is any."""
        return next(iter(self.handovers), None)

    @property
    def moved(self) -> tuple[Swap, ...]:
        return tuple(swap for change in self.changes for swap in change.moved)

    @property
    def added(self) -> tuple[str, ...]:
        """The orders that were on no route, and are on one afterwards."""
        off = {order.id for order in self.deferred}
        return tuple(order for change in self.changes for order in change.added if order not in off)

    @property
    def deferred(self) -> tuple[Unplanned, ...]:
        return tuple(order for change in self.changes for order in change.deferred)


@dataclass(frozen=True, eq=False)
class Rescue:
    """The `outlook` if nothing is done, and `suggestions`. Those touch different drivers, so any may be accepted.

    The orders `lacking_reload` stay on no route, though a driver with a time to reload could come back for them.
    """

    outlook: Plan
    suggestions: tuple[Suggestion, ...]
    lacking_reload: tuple[str, ...] = ()
