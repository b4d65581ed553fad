"""The outlook for a day that is under way, the rescue, and accepting it."""

import datetime
from collections.abc import Iterable, Mapping

from scipy.cluster.hierarchy import DisjointSet

from planner.model.day import Day
from planner.model.delivery import Delivery
from planner.model.errors import InputError
from planner.model.messages import message
from planner.model.plan import Plan
from planner.model.progress import Progress, quiet
from planner.planning.under_way.accepting import steps_of
from planner.planning.under_way.scans import served_before
from planner.planning.under_way.search import MOST_MEETINGS, Search
from planner.planning.under_way.situation import Situation
from planner.planning.under_way.suggestion import Change, Rescue, Suggestion
from planner.planning.under_way.times import DayTimes
from planner.planning.under_way.today import Today
from planner.travel.source import Source

# When each hand-over was confirmed, by its key.
Made = Mapping[str, datetime.datetime]


class UnderWay:
    """The `plan` that the drivers follow. It keeps the travel times, so that every call but the first is quick.

    `day` is today's, if orders or drivers have changed since the plan. Each method takes all of the day's deliveries so
    far, and `now` in seconds after the day's midnight.
    """

    def __init__(self, plan: Plan, source: Source, day: Day | None = None, progress: Progress = quiet) -> None:
        self.plan, self._today = plan, Today(plan, day)
        self._times = DayTimes(plan, self._today.day, source, progress)

    def outlook(self, deliveries: Iterable[Delivery], now: float, made: Made | None = None) -> Plan:
        """Time the same routes from now, at the day's own pace."""
        situation = self._situation(deliveries, now, made)
        return situation.as_plan(situation.routes(situation.timings.values()))

    def rescue(
        self,
        deliveries: Iterable[Delivery],
        now: float,
        made: Made | None = None,
        *,
        defer: bool = False,
        most_meetings: int = MOST_MEETINGS,
    ) -> Rescue:
        """Suggest a few worthwhile changes. With `defer`, what still does not fit is left for another day."""
        situation = self._situation(deliveries, now, made)
        outlook, search = situation.as_plan(situation.routes(situation.timings.values())), Search(situation)
        search.run(defer=defer, most_meetings=most_meetings)
        before, teams = {route.driver: route for route in outlook.routes}, DisjointSet(situation.timings)
        for first, *others in (change.calls for change in search.changes):
            for other in others:
                teams.merge(first, other)
        by_team: dict[str, list[Change]] = {}
        for change in search.changes:
            by_team.setdefault(teams[next(iter(change.calls))], []).append(change)

        def suggestion(changes: list[Change]) -> Suggestion:
            names = list(dict.fromkeys(name for change in changes for name in change.calls))
            after = situation.routes(search.timings[name] for name in names)
            timed = {meeting.handover.key: meeting.handover for route in after for meeting in route.meetings}
            handovers = sorted((timed[each.handover.key] for each in changes if each.handover), key=lambda h: h.time)
            seen = {name: situation.timings[name].rest.calls for name in names}
            return Suggestion(tuple(before[name] for name in names), after, tuple(handovers), tuple(changes), seen)

        return Rescue(outlook, tuple(map(suggestion, by_team.values())), search.lacking_reload())

    def accept(
        self, suggestions: Iterable[Suggestion], deliveries: Iterable[Delivery], now: float, made: Made | None = None
    ) -> Plan:
        """Make the plan that follows these suggestions from now. Its steps lead there from the outlook.

        An InputError says why if new deliveries or the clock have overtaken any of them.
        """
        situation, chosen = self._situation(deliveries, now, made), list(dict.fromkeys(suggestions))
        drivers = [name for each in chosen for name in each.drivers]
        if len(set(drivers)) < len(drivers):
            raise InputError(message("rescue.same_driver", "Two of these suggestions change the same driver's route."))
        steps = [step for each in chosen for step in steps_of(situation, each)]
        deferred = [order for each in chosen for order in each.deferred]
        return situation.as_plan(situation.routes(situation.timings.values()), steps, deferred)

    def _situation(self, deliveries: Iterable[Delivery], now: float, made: Made | None) -> Situation:
        return Situation(self.plan, self._today, self._times, deliveries, float(now), made or {})


def replan(
    plan: Plan,
    source: Source,
    deliveries: Iterable[Delivery],
    now: float,
    *,
    day: Day | None = None,
    defer: bool = False,
) -> Plan:
    """Plan the rest of the day from `now`, in seconds after the day's midnight, with every suggestion accepted.

    `day` is today's, if orders or drivers have changed. Stops that the plan has as served need not be listed again.
    """
    under_way, deliveries = UnderWay(plan, source, day), [*served_before(plan), *deliveries]
    return under_way.accept(under_way.rescue(deliveries, now, defer=defer).suggestions, deliveries, now)
