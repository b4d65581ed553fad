"""A sent day at one moment: how far each driver has come, who will be late, and who has gone quiet."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from planner.model.day import Day
from planner.model.delivery import Delivery
from planner.model.handover import Handover
from planner.model.inputs import Inputs, SavedPlan
from planner.model.plan import Plan, Route
from planner.model.shifts import Shift, shifts_of, windows_of
from planner.model.tap import Tap, deliveries_of, handovers_made, standing
from planner.office.days import QUIET
from planner.planning.under_way.situation import WAITING
from planner.planning.under_way.so_far import QUIET_SECONDS

LIKELY = 0.5
# A window is at risk with less than this to spare.
SPARE_SECONDS = 5 * 60
# A silence this near to the planned break may be the break.
BREAK_WITHIN_SECONDS = 2 * 3600


@dataclass(frozen=True, eq=False)
class Moment:
    """What is known of a sent day at the time `at`, on the depot's clock.

    If its orders or drivers have changed since the plan was `sent`, `today` has the inputs and the day as they now are.
    """

    sent: SavedPlan
    taps: Sequence[Tap]
    at: datetime.datetime
    today: tuple[Inputs, Day] | None = None

    @property
    def day(self) -> Day:
        return self.today[1] if self.today else self.sent.plan.day

    @cached_property
    def deliveries(self) -> list[Delivery]:
        return deliveries_of(self.taps)

    @cached_property
    def made(self) -> dict[str, datetime.datetime]:
        return handovers_made(self.taps)

    @cached_property
    def is_over(self) -> bool:
        """Whether every shift and the last tap are hours ago, so that no more is to be expected."""
        ends = [route.start + 60 * max(route.limit, route.minutes) for route in self.sent.plan.routes]
        return self.seconds(self.at - QUIET) > max(self._latest, *ends)

    @cached_property
    def now(self) -> float:
        """The seconds since the day's midnight. Once the day is over, its clock stands at the last tap."""
        return self._latest if self.is_over else max(self.seconds(self.at), self._latest)

    @cached_property
    def _latest(self) -> float:
        """The time of the latest tap or rescue. A phone's clock may be a little ahead, and its tap counts at once."""
        times = [*(each.at for each in self.deliveries[-1:]), *self.made.values()]
        return max([self.sent.plan.now or 0, *map(self.seconds, times)])

    def seconds(self, at: datetime.datetime) -> float:
        return (at - datetime.datetime.combine(self.sent.plan.day.date, datetime.time())).total_seconds()

    def same_news(self, other: "Moment") -> bool:
        """Whether nothing but the clock sets two moments apart. Taps are only ever added."""
        return self.same_plan(other) and len(self.taps) == len(other.taps)

    def same_plan(self, other: "Moment") -> bool:
        """Whether the sent plan, the orders and the drivers are the same."""
        mine, theirs = self.day, other.day
        same_day = mine is theirs or (mine.orders, mine.crew) == (theirs.orders, theirs.crew)
        return self.sent.id == other.sent.id and same_day


class Window(NamedTuple):
    """A stop still to come whose window `closes` before its `arrival`, or only just after."""

    stop: str
    driver: str
    arrival: float
    closes: float

    @property
    def is_missed(self) -> bool:
        return self.arrival > self.closes


@dataclass(frozen=True, eq=False)
class Board:
    """A `moment`, and the `outlook`: the routes that the drivers follow, timed from then on."""

    moment: Moment
    outlook: Plan

    @property
    def routes(self) -> list[Route]:
        return [route for route in self.outlook.routes if route.stops]

    @cached_property
    def tap_on(self) -> dict[str, Tap]:
        """The tap that stands on each order and hand-over."""
        return {tap.order: tap for tap in standing(self.moment.taps)}

    @cached_property
    def last_tap(self) -> dict[str, Tap]:
        """Each driver's latest tap that stands."""
        return {tap.driver: tap for tap in self.tap_on.values()}

    @property
    def is_finished(self) -> bool:
        return all(route.served == len(route.stops) for route in self.routes)

    @cached_property
    def is_blind(self) -> bool:
        """Whether nobody has reported, though somebody should have. The depot may not use the phones at all."""
        return not self.tap_on and (self.moment.is_over or bool(self.quiet))

    @cached_property
    def late(self) -> list[Route]:
        """The routes that are likely to end late or have done so, the latest first."""
        known = [route for route in self.routes if self.has_end(route)]
        late = [route for route in known if route.overtime() >= 1 or (route.late_chance or 0) > LIKELY]
        return sorted(late, key=lambda route: -route.overtime())

    def has_end(self, route: Route) -> bool:
        """Whether anything can be said of when a route ends. It cannot for a driver who has never reported."""
        unseen = self.is_blind or (route.driver in self.quiet and not route.served)
        return not unseen and (route.served == len(route.stops) or not self.moment.is_over)

    @cached_property
    def meetings(self) -> list[Handover]:
        """The hand-overs that are still to come, the next first."""
        coming = {m.handover.key for r in self.outlook.routes for m in r.meetings if not m.is_over(self.outlook.now)}
        return [handover for handover in self.outlook.handovers if handover.key in coming]

    def tap_key(self, handover: Handover) -> str:
        """Give what a tap calls one of the outlook's hand-overs, which may have fewer parcels than was sent out."""
        sent = (each for each in self.moment.sent.plan.handovers if set(handover.orders) <= set(each.orders))
        return next((each for each in sent if (each.giver, each.at) == (handover.giver, handover.at)), handover).key

    @cached_property
    def gone(self) -> list[str]:
        """Those who have been marked absent since sending out, with stops still to serve."""
        routes, present = self.moment.sent.plan.routes, self.moment.day.present
        return [r.driver for r in routes if r.driver not in present and any(map(self._is_to_come, r.stops))]

    @cached_property
    def quiet(self) -> dict[str, float]:
        """Those whose next tap is overdue, each with the minutes since their last tap or since they were to leave."""
        moment, found = self.moment, {}
        sent = {route.driver: route for route in moment.sent.plan.routes}
        for route in () if moment.is_over else self.routes:
            planned, tap = sent.get(route.driver), self.last_tap.get(route.driver)
            if (
                planned
                and route.served < len(route.stops)
                and (ahead := [k for k, stop in enumerate(planned.stops) if self._is_to_come(stop)])
            ):
                since = moment.seconds(tap.at) if tap else planned.start
                if moment.now > self._due(planned, ahead[0], since) + QUIET_SECONDS:
                    found[route.driver] = (moment.now - since) / 60
        return found

    @cached_property
    def windows_at_risk(self) -> list[Window]:
        """The stops to come that will miss their windows or barely meet them, the soonest first."""
        found = []
        for route in filter(self.has_end, self.routes):
            for stop, arrival in list(zip(route.stops, route.arrivals, strict=True))[route.served :]:
                closings = [closes for _, closes in self._windows(stop)]
                closes = next((each for each in closings if each >= arrival), closings[-1])
                if closes - arrival < SPARE_SECONDS:
                    found.append(Window(stop, route.driver, arrival, closes))
        return sorted(found, key=lambda window: window.closes)

    @cached_property
    def changed(self) -> dict[str, list[str]]:
        """The ids of the orders still to be served that were "added", "cancelled" or "corrected" since sending out."""
        old, new = self.moment.sent.plan.day.by_id, self.moment.day.by_id
        on_routes = [stop for stop in self.moment.sent.plan.driver_of if stop not in self.tap_on]
        kinds = {
            "added": [stop for stop in new if stop not in old],
            "cancelled": [stop for stop in on_routes if stop not in new],
            "corrected": [
                stop for stop in on_routes if stop in new and replace(new[stop], driver=old[stop].driver) != old[stop]
            ],
        }
        return {kind: stops for kind, stops in kinds.items() if stops}

    @cached_property
    def waiting(self) -> list[str]:
        """The orders that are on no route, and that a rescue may still give to a driver."""
        return [order.id for order in self.outlook.unplanned if getattr(order.reason, "code", "") == WAITING.code]

    @property
    def needs_rescue(self) -> bool:
        """Whether a change to the routes could still do some good."""
        late = any(route.served < len(route.stops) for route in self.late)
        missed = any(window.is_missed for window in self.windows_at_risk)
        unsettled = self.changed or self.gone or self.waiting
        return not (self.is_blind or self.moment.is_over) and bool(late or missed or unsettled)

    @property
    def has_news_for_drivers(self) -> bool:
        """Whether a phone still shows a stop that has been cancelled or corrected, or whose driver has gone."""
        return bool(self.changed.keys() - {"added"} or self.gone)

    def _is_to_come(self, stop: str) -> bool:
        return stop not in self.tap_on and stop in self.moment.day.by_id

    def _due(self, planned: Route, position: int, since: float) -> float:
        """Find when a stop should be done, by a driver who set off for it at `since`."""
        began, done = planned.departures[position : position + 2]
        if planned.break_start is not None and abs(planned.break_start - since) < BREAK_WITHIN_SECONDS:
            since += 60 * self.moment.sent.plan.day.crew[planned.driver].break_minutes
        reached = since + planned.arrivals[position] - began
        opens = next((opens for opens, closes in self._windows(planned.stops[position]) if reached <= closes), 0)
        meets = any(meeting.before == position for meeting in planned.meetings)
        return max(since + done - began, opens, done if meets else 0)

    def _windows(self, stop: str) -> tuple[tuple[float, float], ...]:
        return windows_of(self.outlook.day.by_id[stop], self._shifts)

    @cached_property
    def _shifts(self) -> set[Shift]:
        return set(shifts_of(self.outlook.day, self.outlook.settings).values())
