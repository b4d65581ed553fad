"""Working out, from the plan and the scans, where each driver is and what is in each van."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

import numpy as np

from planner.model.handover import NOTICE_SECONDS, Handover
from planner.model.plan import Plan, Route
from planner.model.shifts import Shift
from planner.planning.under_way.calls import (
    AT_DEPOT,
    AT_END,
    AT_START,
    Call,
    Calls,
    Kind,
    TimedCall,
    calls_on,
    meeting_for,
    orders_of,
    stop_at,
    trip_end,
    without_empty_trips,
)
from planner.planning.under_way.pace import Gap, Pace, with_batches_joined
from planner.planning.under_way.rest import Rest, timed_rest
from planner.planning.under_way.scans import Scan
from planner.planning.under_way.times import DayTimes, DriverTimes
from planner.solve.schedule import EARLY_BREAK_SECONDS

# A driver whose next scan is overdue by this long has gone quiet.
QUIET_SECONDS = 1800.0
# A gap that is longer than expected by this share of the break was the break, unless it ended too long before that was
# due. A break that no gap shows is taken to have been had in pieces, once it is long overdue.
BREAK_SHARE, EARLIEST_BREAK_SECONDS, OVERDUE_BREAK_SECONDS = 0.7, 2 * 3600.0, 5400.0


class SoFar:
    """What one driver is known to have done of their `route`.

    `made` and `pending` are the plan's hand-overs as they now stand, by their keys in the plan. One that is in neither
    is off. The orders that are `dropped` are not to be served.
    """

    def __init__(
        self,
        plan: Plan,
        route: Route,
        times: DayTimes,
        scans: Mapping[str, Scan],
        made: Mapping[str, Handover],
        pending: Mapping[str, Handover],
        dropped: Collection[str],
    ) -> None:
        self.route, self.driver, self._times, self._dropped = route, route.driver, times, dropped
        self._planned_at = -np.inf if plan.now is None else plan.now
        self._scans, self._own = scans, {order: scan for order, scan in scans.items() if scan.driver == route.driver}
        self._planned, self._made, self._pending = calls_on(route), made, pending
        self._shift = Shift.of(times.day.crew[route.driver], times.settings)
        # The trip of each planned call, from 1.
        self._trips = list(accumulate(int(each.call == AT_DEPOT) for each in self._planned))
        known = [*(each.call for each in self._planned), *map(stop_at, self._own)]
        self.times: DriverTimes = times.of(route.driver, known)
        self.passed = self._passed()
        self.gaps = with_batches_joined(self._gaps())
        self._break = self._break_gap()

    @property
    def pace_gaps(self) -> list[Gap]:
        """The gaps that may show the pace, which the break's does not."""
        return [gap for gap in self.gaps if gap is not self._break]

    def rest(self, now: float, pace: Pace, kept: Sequence[str]) -> Rest:
        """Give the driver's state now. They have `kept` the parcels of hand-overs that are off."""
        passed, calls = self.passed, without_empty_trips(self._to_come(kept))
        if len(passed) == 1 and not calls:
            leaves_at = max(self._shift.starts_at, now + NOTICE_SECONDS)
            passed = (TimedCall(AT_START, leaves_at, leaves_at),)
        start, sets_off_at = passed[0].leaves_at, passed[-1].leaves_at
        rest = Rest(
            driver=self.driver,
            now=now,
            deadline=min(start + self._shift.limit_seconds, self._shift.last_moment),
            passed=passed,
            sets_off_at=sets_off_at,
            calls=calls,
            pace=pace,
            failed=tuple(order for order, scan in self._own.items() if scan.failed),
            driving=sum(min(pace.factor * gap.driving, gap.seconds) for gap in self.gaps),
        )
        rest = self._with_break(self._loaded(rest))
        rest = replace(rest, sets_off_at=max(rest.sets_off_at, self._set_off_as_planned(rest)))
        return self._brought_up_to_now(rest)

    def _set_off_as_planned(self, rest: Rest) -> float:
        """Give the time at which an earlier rescue had the driver set off, if nothing has been heard since.

        It may have called them back, which the scans cannot show.
        """
        route, coming = self.route, next(iter(rest.calls), None)
        if not (coming and rest.passed[-1].leaves_at <= self._planned_at and len(self._own) == route.served):
            return -np.inf
        if self._was_due_at(coming):
            return -np.inf
        if rest.here.orders:
            return route.departures[route.served] if route.departures else -np.inf
        at = next(
            (
                each.arrives_at
                for each in self._planned
                if each.arrives_at >= self._planned_at and each.call.at == coming.at
            ),
            -np.inf,
        )
        leg = route.pace * self._times.of(self.driver, (rest.here, coming)).leg(rest.here, coming, self._planned_at)
        return min(at - leg, self._planned_at + leg)

    def _was_due_at(self, call: Call) -> bool:
        """Return whether the plan had the driver at this door already, to the minute, when it was made."""
        route, k = self.route, self.route.served
        if not (call.orders and route.departures and route.stops[k : k + 1] == call.orders[:1]):
            return False
        return route.departures[k] < self._planned_at and route.arrivals[k] < self._planned_at + 60

    def _passed(self) -> tuple[TimedCall, ...]:
        """List the start and the calls that the scans show, with each call at the depot that they imply."""
        trip_of = {each.call: trip for each, trip in zip(self._planned, self._trips, strict=True)}
        events = [(scan.at, stop_at(order), self._shows_trip(order, trip_of)) for order, scan in self._own.items()]
        for call, trip in trip_of.items():
            if call.handover and (made := self._made.get(call.handover.key)) and made.orders:
                events.append((made.time, meeting_for(made), trip))
        events.sort(key=lambda event: event[0])
        start = self.route.start if self._planned else self._shift.starts_at
        if events and events[0][0] < start:
            first = events[0][1]
            start = events[0][0] - self.times.door(first) - self.times.leg(AT_DEPOT, first, start)
            start -= self.times.leg(AT_START, AT_DEPOT, start)
        passed, loads = [TimedCall(AT_START, start, start)], [each for each in self._planned if each.call == AT_DEPOT]
        known = [each for each in loads if each.arrives_at <= self._planned_at]
        reload, loaded = 60.0 * (self._times.day.crew[self.driver].reload or 0), 0
        for at, call, trip in events:
            if trip > loaded:
                last = passed[-1]
                arrives_at = last.leaves_at + self.times.leg(last.call, AT_DEPOT, last.leaves_at)
                times = known[trip - 1][1:] if trip <= len(known) else (arrives_at, arrives_at + reload * bool(loaded))
                passed.append(TimedCall(AT_DEPOT, *(min(max(each, last.leaves_at), at) for each in times)))
                loaded = trip
            if call.orders and passed[-1].call.orders and self.times.row(call) == self.times.row(passed[-1].call):
                call = stop_at(*passed.pop().call.orders, *call.orders)
            passed.append(TimedCall(call, at, at))
        if len(known) > loaded and known[-1].arrives_at >= passed[-1].leaves_at:
            passed.append(known[-1])
            loaded = len(known)
        self._loads_passed = loaded
        return tuple(passed)

    def _shows_trip(self, order: str, trip_of: Mapping[Call, int]) -> int:
        """Give the trip that a scan shows to have begun. A pickup can be made on an earlier one."""
        trip = trip_of.get(stop_at(order), 1)
        if trip > 1 and self._times.day.by_id[order].is_pickup:
            earlier = orders_of(call for call, each in trip_of.items() if each < trip)
            at = self._own[order].at
            if not all(o in self._dropped or (o in self._scans and self._scans[o].at <= at) for o in earlier):
                return 1
        return trip

    def _gaps(self) -> list[Gap]:
        """Compare the time from each scan or meeting to the next with what was expected."""
        gaps, since, driving, door, is_plain = [], self.passed[0].leaves_at, 0.0, 0.0, True
        for last, this in pairwise(self.passed):
            driving += self.times.leg(last.call, this.call, last.leaves_at)
            door += self.times.door(this.call) + this.leaves_at - this.arrives_at
            is_plain &= bool(last.call.orders and this.call.orders)
            if this.call.kind is not Kind.DEPOT:
                orders = map(self._times.day.by_id.__getitem__, this.call.orders)
                opens = (opens for order in orders for opens, _ in self._times.windows.of(order))
                is_plain &= not any(since < each <= this.leaves_at for each in opens)
                gaps.append(Gap(this.leaves_at, this.leaves_at - since, driving, door, is_plain))
                since, driving, door, is_plain = this.leaves_at, 0.0, 0.0, True
        return gaps

    @property
    def _break_seconds(self) -> float:
        return float(self.times.problem.break_seconds[self.times.number])

    def _break_due_at(self, start: float) -> float:
        return start + float(self.times.problem.break_due_after[self.times.number])

    def _break_gap(self) -> Gap | None:
        """Find the gap in which the break was taken, if any shows it."""
        due_at = self._break_due_at(self.passed[0].leaves_at)
        long = [
            gap
            for gap in self.gaps
            if gap.excess >= BREAK_SHARE * self._break_seconds
            and gap.at >= due_at - (EARLIEST_BREAK_SECONDS if gap.is_plain else EARLY_BREAK_SECONDS)
        ]
        return min(long, key=lambda gap: abs(gap.at - gap.seconds - due_at), default=None)

    def _with_break(self, rest: Rest) -> Rest:
        """Say when the break was, or when it is due. One that was due at the last scan follows that stop."""
        due_at, last = self._break_due_at(rest.passed[0].leaves_at), rest.passed[-1].leaves_at
        if self._break:
            return replace(rest, break_start=self._break.at - self._break.seconds)
        if not self._own or due_at == np.inf:
            return replace(rest, break_due_at=due_at)
        if last >= due_at + OVERDUE_BREAK_SECONDS:
            return rest
        coming = next(iter(rest.calls), AT_END)
        own = self._times.of(self.driver, (rest.here, coming))
        silence = rest.now - last - rest.pace.factor * (own.leg(rest.here, coming, last) + own.door(coming))
        is_near = rest.now >= due_at - EARLY_BREAK_SECONDS and coming.orders
        if last >= due_at or (is_near and silence >= self._break_seconds):
            return replace(rest, break_start=last, sets_off_at=last + self._break_seconds)
        return replace(rest, break_due_at=due_at)

    def _to_come(self, kept: Sequence[str]) -> Calls:
        """List the planned calls that are left, in their order. A stop that was skipped comes first."""
        calls = []
        for (call, _, _), trip in zip(self._planned, self._trips, strict=True):
            if call.handover:
                calls += [meeting_for(self._pending[call.handover.key])] if call.handover.key in self._pending else []
            elif call.orders:
                calls += [call] * (call.at not in self._scans and call.at not in self._dropped)
            else:
                calls += [call] * (trip > self._loads_passed)
        end = trip_end(calls, 0)
        calls[end:end] = map(stop_at, kept)
        return by_visit(self._times.of(self.driver, calls), calls)

    def _loaded(self, rest: Rest) -> Rest:
        """Work out what is in the van: the parcels of the trip, and what has stayed aboard since it was loaded."""
        if not rest.has_loaded:
            return rest
        orders, trip = self._times.day.by_id, rest.calls[: trip_end(rest.calls, 0)]
        loaded = max(k for k, each in enumerate(rest.passed) if each.call == AT_DEPOT)
        aboard = {order for order in orders_of(trip) if not orders[order].is_pickup}
        for handover in (call.handover for call in reversed(trip) if call.handover):
            aboard = aboard.union(handover.orders) if handover.giver == self.driver else aboard - set(handover.orders)
        since = orders_of(each.call for each in rest.passed[loaded:])
        aboard.update(order for order in since if orders[order].is_pickup != self._own[order].failed)
        return replace(rest, aboard=frozenset(aboard.union(self._unwanted(rest, rest.passed[loaded]))))

    def _unwanted(self, rest: Rest, loading: TimedCall) -> set[str]:
        """Give the parcels that were in the van at its last `loading` or came later, and are no longer to be served."""
        this_trip = self._loads_passed + sum(each.call == AT_DEPOT for each in rest.passed[len(self.passed) :])
        calls = [each.call for each, trip in zip(self._planned, self._trips, strict=True) if trip == this_trip]
        held = set(orders_of(calls))
        for each in (call.handover for call in calls if call.handover and call.handover.key not in self._made):
            held = held.union(each.orders) if each.giver == self.driver else held.difference(each.orders)
        held.intersection_update(self._dropped)
        held.update(self.route.brought_back if loading.arrives_at <= self._planned_at else ())
        orders = self._times.day.by_id
        return {each for each in held if each in orders and each not in self._scans and not orders[each].is_pickup}

    def _brought_up_to_now(self, rest: Rest) -> Rest:
        """Let the driver go on as planned until now, but no further than the next door, where a scan would show it."""
        now, timing = rest.now, timed_rest(self._times, rest)
        while timing.calls[:1] == (AT_DEPOT,) and (at := float(timing.timed.arrives_at[0])) <= now:
            call = TimedCall(AT_DEPOT, at, at + float(timing.problem.door_seconds[0, 1]))
            driving, passed = rest.driving + at - rest.sets_off_at, (*rest.passed, call)
            rest = replace(rest, passed=passed, sets_off_at=call.leaves_at, calls=rest.calls[1:], driving=driving)
            timing = timed_rest(self._times, rest := self._loaded(rest))
        if rest.sets_off_at >= now:
            return rest
        heading, timed = next(iter(timing.calls), AT_END), timing.timed
        arrives_at = float(timed.arrives_at[0]) if timing.calls else timing.ends_at
        leg = rest.pace.factor * self._times.of(self.driver, (rest.here, heading)).leg(rest.here, heading, now)
        rest = replace(rest, heading=heading, turning=min(now - rest.sets_off_at, leg))
        if arrives_at >= now:
            return rest
        if not timing.calls:
            return replace(rest, is_finished=True)
        # The wait for another driver is no silence.
        if heading.orders and now - float(timed.leaves_at[0]) > QUIET_SECONDS:
            if not self._own:
                return replace(rest, sets_off_at=now, heading=None, may_help=False, is_unseen=True)
            rest = replace(rest, may_help=False)
        if timed.stops_before_break == 0:
            rest = replace(rest, break_start=timed.break_at, break_due_at=np.inf)
        if heading.orders:
            # Once the scan is overdue, the stop is taken to need as long again, up to its whole time.
            door, spent = float(timing.problem.door_seconds[0, 1]), now - arrives_at
            rest = replace(rest, door_done=max(min(spent, 2 * door - spent), 0.0))
        return arriving_now(self._times, rest, leg)


def arriving_now(times: DayTimes, rest: Rest, leg: float) -> Rest:
    """Put off the setting off of a driver who is overdue at the first call, so that they get there about now."""
    rest = replace(rest, sets_off_at=max(rest.sets_off_at, rest.now - leg))
    while (early := rest.now - float(timed_rest(times, rest).timed.arrives_at[0])) > 0:
        rest = replace(rest, sets_off_at=rest.sets_off_at + early + 1)
    return rest


def by_visit(times: DriverTimes, calls: Sequence[Call]) -> Calls:
    """Join the consecutive stops that belong to one visit."""
    joined: list[Call] = []
    for is_stop, run in groupby(calls, lambda call: bool(call.orders)):
        joined += [stop_at(*orders_of(same)) for _, same in groupby(run, times.row)] if is_stop else run
    return tuple(joined)
