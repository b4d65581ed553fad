"""The rescue's search: a few changes, the best first, each timed exactly and kept only if it is worthwhile."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.model.geo import Points, metres_between
from planner.model.handover import NOTICE_SECONDS, Handover
from planner.model.messages import message
from planner.model.order import Unplanned, spots_of
from planner.model.plan import Swap
from planner.planning.under_way.calls import AT_DEPOT, Call, meeting_for, orders_of, stop_at, trip_end
from planner.planning.under_way.deferring import stops_to_defer
from planner.planning.under_way.freedom import may_add_trip, open_loadings, reordered, settled_calls
from planner.planning.under_way.moves import Move, RouteArrays, promising_moves, with_stop
from planner.planning.under_way.rest import Timing, retimed
from planner.planning.under_way.situation import Situation
from planner.planning.under_way.suggestion import Change
from planner.planning.under_way.times import DriverTimes
from planner.planning.under_way.worth import MEETING_WORTH_SECONDS, TROUBLE_SECONDS, Cost, fits, gain_of, is_worthwhile
from planner.solve.problem import TOLERANCE_SECONDS

MOST_MEETINGS, MOST_MOVES = 3, 12
# The drivers in most trouble who are looked at in a round, the nearest helpers of each, and the moves timed for each.
GIVERS, HELPERS, FINALISTS = 4, 10, 10
# The best move of a round is tried with a stop more or less, for so many stops and at most so often.
NEAREST_STOPS, REFINEMENTS = 3, 4


class Trial(NamedTuple):
    """A change, with its drivers' days as they would be, and what the objective gains."""

    gain: float
    change: Change
    timings: Mapping[str, Timing]
    costs: Mapping[str, Cost]
    move: Move | None = None


class Search:
    """Makes `changes` to a situation one after another. `timings` are the drivers' days after those so far."""

    def __init__(self, situation: Situation) -> None:
        self._times, self._day, self._now = situation.times, situation.today.day, situation.now
        self._on_time, self._waiting = situation.plan.settings.on_time, situation.waiting
        self.timings, self.changes = dict(situation.timings), list[Change]()
        self._costs = {name: Cost.of(timing, self._on_time) for name, timing in self.timings.items()}
        self._cap = situation.plan.settings.most_moved(len(self._day.orders))
        self._best: dict[str, Trial | None] = {}

    def run(self, *, defer: bool, most_meetings: int) -> None:
        """Place the orders that have no driver, reorder, move stops between drivers, and at last defer."""
        for stop in self._waiting_stops():
            self._keep(max(self._placings(stop), key=lambda trial: trial.gain, default=None))
        for name in self._in_trouble():
            self._keep(self._best_of(self._reorderings(name)))
        for _ in range(MOST_MOVES):
            may_hand_over = sum(bool(change.handover) for change in self.changes) < most_meetings
            if not (best := self._best_move(may_hand_over=may_hand_over)):
                break
            self._keep(self._refined(best))
        for name in self.timings if defer else ():
            self._keep(self._deferral(name))

    def lacking_reload(self) -> tuple[str, ...]:
        """List the deliveries still on no route that some driver cannot fetch for want of a time to reload."""
        day, placed = self._day, {order for change in self.changes for order in change.added}
        gone = {
            name
            for name, timing in self.timings.items()
            if timing.rest.may_help and day.crew[name].reload is None and not self._can_load(timing)
        }
        left = (order for order in self._waiting if order not in placed and not day.by_id[order].is_pickup)
        return tuple(order for order in left if gone.intersection(self._able(order)))

    def _keep(self, trial: Trial | None) -> None:
        if trial:
            self.changes.append(trial.change)
            self.timings |= trial.timings
            self._costs |= trial.costs
            changed = set(trial.timings)
            self._best = {
                name: best for name, best in self._best.items() if changed.isdisjoint(best.timings if best else [name])
            }

    def _in_trouble(self) -> list[str]:
        """List the drivers who need help and can be helped, the worst first."""
        names = [name for name, timing in self.timings.items() if timing.rest.calls and self._costs[name].trouble]
        return sorted(names, key=lambda name: -self._costs[name].trouble)

    def _tried(self, change: Change, *, tidy: bool = True, move: Move | None = None) -> Trial | None:
        """Time a change. With `tidy`, what may still change of its routes is then put in a better order."""
        timings = retimed(self._times, self.timings, change.calls)
        if timings and tidy:
            calls = {name: reordered(timing, settled_calls(timing)) for name, timing in timings.items()}
            if any(calls[name] != timings[name].rest.calls for name in calls):
                timings = retimed(self._times, self.timings | timings, calls)
        if not timings:
            return None
        costs = {name: Cost.of(timing, self._on_time) for name, timing in timings.items()}
        change = replace(change, calls={name: timing.rest.calls for name, timing in timings.items()})
        return Trial(gain_of(self._pairs(costs), len(change.moved)), change, timings, costs, move)

    def _pairs(self, costs: Mapping[str, Cost]) -> list[tuple[Cost, Cost]]:
        return [(self._costs[name], cost) for name, cost in costs.items()]

    def _best_of(self, trials: Iterable[Trial | None]) -> Trial | None:
        """Give the best of the trials that are worthwhile."""
        worthwhile = (
            trial
            for trial in trials
            if trial
            and trial.gain > 0
            and is_worthwhile(
                self._pairs(trial.costs), MEETING_WORTH_SECONDS if trial.change.handover else TROUBLE_SECONDS
            )
        )
        return max(worthwhile, key=lambda trial: trial.gain, default=None)

    def _reorderings(self, name: str) -> Iterator[Trial | None]:
        timing = self.timings[name]
        for first in {settled_calls(timing), settled_calls(timing, may_turn=True)}:
            yield self._tried(Change({name: reordered(timing, first)}), tidy=False)

    def _best_move(self, *, may_hand_over: bool) -> Trial | None:
        """Find the best move from a driver in trouble. What was found for drivers who have not changed still holds."""
        found, room = list[Trial](), self._moves_left()
        for name in [name for name in self._in_trouble() if not self.timings[name].rest.is_unseen][: 3 * GIVERS]:
            known = self._best.get(name)
            if name not in self._best or (
                known and (len(known.change.moved) > room or (known.change.handover and not may_hand_over))
            ):
                moves = self._promising(name, room, may_hand_over=may_hand_over)
                self._best[name] = self._best_of(map(self._moved, moves))
            found += filter(None, [self._best[name]])
            if len(found) == GIVERS:
                break
        return max(found, key=lambda trial: trial.gain, default=None)

    def _moves_left(self) -> int:
        """Count the further orders that the settings' cap on moved stops allows."""
        stops = ((o, name) for name, each in self.timings.items() for o in (*each.rest.served, *orders_of(each.calls)))
        return max(self._cap - sum(self._day.is_moved(*each) for each in stops), 0)

    def _promising(self, name: str, most_orders: int, *, may_hand_over: bool) -> list[Move]:
        """List the moves from a driver that seem best."""
        cost, calls = self._costs[name], self.timings[name].rest.calls
        able = [other for other in self.timings if other != name and (cost.violation or self._costs[other].over < 0)]
        giver, *helpers = self._arrays([name, *self._nearest(able, self._points(calls))])
        moves = [
            each for to in helpers for each in promising_moves(giver, to, most_orders, may_hand_over=may_hand_over)
        ]
        return [move for _, move in sorted(moves, key=lambda each: -each[0])[:FINALISTS]]

    def _arrays(self, names: Sequence[str], orders: Sequence[str] = ()) -> list[RouteArrays]:
        """Give these drivers' days with times among all their calls, and these further orders."""
        rests = [self.timings[name].rest for name in names]
        timed = self._times.among(names, {*orders, *(call.at for r in rests for call in (r.here, *r.calls))} - {""})
        return [RouteArrays(self.timings[name], self._costs[name], DriverTimes(timed, name)) for name in names]

    def _nearest(self, names: Iterable[str], points: Points) -> list[str]:
        """Choose, of these drivers, those who may help and whose way passes nearest to the points."""

        def metres(name: str) -> float:
            rest, depot = self.timings[name].rest, self._day.depot_of(name)
            own = self._points((rest.here, *rest.calls))
            own = own if len(own) else np.array([(depot.lon, depot.lat)])
            return float(metres_between(own[:, None], points[None]).min(initial=np.inf))

        return sorted((name for name in names if self.timings[name].rest.may_help), key=metres)[:HELPERS]

    def _points(self, calls: Iterable[Call]) -> Points:
        return spots_of(self._day.by_id[call.at] for call in calls if call.at)

    def _moved(self, move: Move) -> Trial | None:
        """Time a move, with its meeting if it has one."""
        giving, taking = (list(self.timings[name].rest.calls) for name in (move.giver, move.receiver))
        giving, orders = [call for call in giving if call not in move.stops], orders_of(move.stops)
        taking[move.position : move.position] = [AT_DEPOT] * move.new_trip + list(move.stops)
        handover = None
        if point := move.meeting:
            if not (parcels := tuple(order for order in orders if not self._day.by_id[order].is_pickup)):
                return None
            handover = Handover(move.giver, move.receiver, point.at, self._now + NOTICE_SECONDS, parcels)
            giving.insert(point.giver_after, meeting_for(handover))
            taking.insert(point.receiver_after, meeting_for(handover))
            if self.timings[move.receiver].is_idle:
                taking.insert(0, AT_DEPOT)
        swaps = tuple(Swap(order, move.giver, move.receiver) for order in orders)
        return self._tried(
            Change({move.giver: tuple(giving), move.receiver: tuple(taking)}, swaps, handover), move=move
        )

    def _refined(self, best: Trial) -> Trial:
        """Improve a hand-over by a stop more or less at a time, since the best stops need not be consecutive."""
        for _ in range(REFINEMENTS):
            if not (best.move and best.move.meeting):
                break
            better = self._best_of(map(self._moved, self._variants(best.move, best.move.meeting.giver_after)))
            if not (better and better.gain > best.gain + 1):
                break
            best = better
        return best

    def _variants(self, move: Move, after: int) -> Iterator[Move]:
        giver, to = self._arrays([move.giver, move.receiver])
        awaited, room = giver.awaited, self._moves_left() - len(orders_of(move.stops))
        others = [
            call
            for call in giver.calls[after : trip_end(giver.calls, 0)]
            if call not in move.stops and len(call.orders) <= room and to.may_take(call, awaited)
        ]
        theirs = np.array([to.times.row(call) for call in (*move.stops, *to.nodes[move.position :])])
        others.sort(key=lambda call: to.drive(theirs, np.array(to.times.row(call))).min())
        yield from (move._replace(stops=(*move.stops, call)) for call in others[:NEAREST_STOPS])
        if len(move.stops) > 1:
            yield from (move._replace(stops=move.stops[1:]), move._replace(stops=move.stops[:-1]))

    def _waiting_stops(self) -> list[Call]:
        """List the orders that have no driver, the most urgent first, each as a stop."""
        return [stop_at(order) for order in sorted(self._waiting, key=lambda order: -self._day.by_id[order].priority)]

    def _placings(self, stop: Call) -> Iterator[Trial]:
        """Try an order that has no driver on each trip that can take it. Its zone's own drivers are preferred."""
        day, order = self._day, self._day.by_id[stop.at]
        able = [name for name in self._able(order.id) if order.is_pickup or self._can_load(self.timings[name])]
        if not self._moves_left():
            able = [name for name in able if order.id in day.locks or not day.is_moved(order.id, name)]
        if not (able := self._nearest(able, self._points([stop]))[:GIVERS]):
            return
        for way in self._arrays(able, stop.orders):
            if order.id not in way.times.timed.place:
                return
            for calls in with_stop(way, stop, is_pickup=order.is_pickup):
                trial = self._tried(Change({way.driver: calls}, added=stop.orders))
                if trial and fits(self._costs[way.driver], trial.costs[way.driver]):
                    yield trial._replace(gain=gain_of(self._pairs(trial.costs), day.is_moved(order.id, way.driver)))

    def _able(self, order: str) -> list[str]:
        return [self._day.locks[order]] if order in self._day.locks else list(self._day.able(order))

    def _can_load(self, timing: Timing) -> bool:
        return may_add_trip(timing) or open_loadings(timing) < len(timing.rest.calls)

    def _deferral(self, name: str) -> Trial | None:
        """Leave stops for another day. Those that another driver has just given up are not among them."""
        timing = self.timings[name]
        if not (off := stops_to_defer(self._times, timing, {s.stop for change in self.changes for s in change.moved})):
            return None
        reason = (
            message("deferred.overtime", "With it, {driver} would run late.", driver=name)
            if timing.over > TOLERANCE_SECONDS
            else message("deferred.window", "With it, {driver} would miss a window.", driver=name)
        )
        calls = tuple(call for call in timing.rest.calls if call not in off)
        deferred = tuple(Unplanned(order, reason) for order in orders_of(off))
        trial = self._tried(Change({name: calls}, deferred=deferred), tidy=False)
        return trial if trial and fits(self._costs[name], trial.costs[name]) else None
