"""The board as data for board.js: the map, which is sent once, and the answers that keep it up to date."""

from collections.abc import Sequence

from planner.export.maps import data
from planner.export.maps.data import Data
from planner.export.summary.rescue import reload_note, sentence
from planner.model.handover import Handover
from planner.model.inputs import new_id
from planner.model.messages import joined, message
from planner.model.plan import Route
from planner.model.times import Leg
from planner.model.words import clock
from planner.office import board_words
from planner.office.board import Board
from planner.office.rescuing import Advice
from planner.office.watching import Watch
from planner.planning.large import is_large
from planner.planning.under_way import Suggestion


class BoardMap:
    """A map of a board's places and legs. It serves for later boards too, until one of them has other places."""

    def __init__(self, board: Board) -> None:
        day = self.day = board.outlook.day
        self.id, self.box = new_id(), data.box_of(board.outlook)
        self._stop = {stop: k for k, stop in enumerate(day.by_id)}
        self._driver = {driver: k for k, driver in enumerate(day.drivers)}
        self._tolerance = data.LARGE_DAY_DEGREES if is_large(day) else 0
        legs = {leg.shape.tobytes(): leg for route in board.routes for leg in route.legs[route.served :]}
        self._leg = {shape: k for k, shape in enumerate(legs)}
        self._routes: tuple[Board, list[Data]] | None = None
        self.data = data.places(day.orders, day.zones, day.depot, day.zone_of, crew=day.crew, depots=day.depots) | {
            "legs": data.packed_legs(list(legs.values()), self._tolerance),
            "day": board.moment.sent.day_id,
            "map": self.id,
        }

    def serves(self, board: Board) -> bool:
        old, new = self.day, board.outlook.day
        same_places = old is new or {o.id: o.place for o in old.orders} == {o.id: o.place for o in new.orders}
        return same_places and old.drivers == new.drivers and board.moment.sent.day_id == self.data["day"]

    def answer(self, watch: Watch, board: Board, *, may_act: bool) -> Data:
        """Say how the day stands on this board."""
        played = watch.played
        time = clock(board.moment.now)
        if not (self._routes and self._routes[0] is board):
            self._routes = board, self._routes_of(board)
        return {
            "map": self.id,
            "turn": watch.turn,
            "said": watch.said,
            "clock": message("board.simulated_clock", "Simulated day · {time}", time=time) if played else time,
            "simulated": bool(played),
            "paused": bool(played and played.paused),
            "waiting": bool(played and not played.is_in_view),
            "mayAct": may_act,
            "mayMark": may_act and not played,
            "routes": self._routes[1],
            "deferred": self._stops([order.id for order in board.outlook.deferred]),
            "meetings": self._meetings(board.meetings),
            "watch": [
                {"kind": kind, "title": title, "lines": [self._line(line) for line in lines]}
                for kind, title, lines in board_words.to_watch(board)
            ],
            "advice": self._advice(watch, board) if watch.wants_advice else None,
        }

    def _routes_of(self, board: Board) -> list[Data]:
        notes: dict[str, str] = {window.stop: board_words.window_note(window) for window in board.windows_at_risk}
        notes |= {order: tap.reason for order, tap in board.tap_on.items() if tap.reason}
        late = {route.driver for route in board.late}
        return [self._route(board, route, notes) | {"late": route.driver in late} for route in board.outlook.routes]

    def _route(self, board: Board, route: Route, notes: dict[str, str]) -> Data:
        known, last = board.has_end(route), route.stops[route.served - 1] if route.served else None
        at = self.day.by_id[last].place if last and board.moment.now < route.end else None
        return {
            "driver": self._driver[route.driver],
            "stops": self._stops(route.stops),
            "served": route.served,
            "failed": self._stops(route.failed),
            "arrivals": [round(arrival) for arrival in route.arrivals[: None if known else route.served]],
            "legs": self._legs(route.legs[route.served :] if route.served < len(route.stops) else ()),
            "at": at and [at.lat, at.lon],
            "end": round(route.end) if known else None,
            "chance": round(route.late_chance, 3) if known and route.late_chance is not None else None,
            "quiet": route.driver in board.quiet and not board.is_blind,
            "about": board_words.about(board, route),
            "seen": board_words.last_seen(board, route.driver),
            "notes": {self._stop[stop]: notes[stop] for stop in route.stops if stop in notes},
            "meetings": [
                {
                    "before": meeting.before,
                    "stop": self._stop.get(meeting.handover.at),
                    "key": board.tap_key(meeting.handover),
                    "time": round(meeting.handover.time),
                    "text": board_words.meeting(meeting.handover),
                    "made": meeting.is_over(board.outlook.now),
                    "tapped": board.tap_key(meeting.handover) in board.moment.made,
                }
                for meeting in route.meetings
            ],
        }

    def _advice(self, watch: Watch, board: Board) -> Data:
        advice = watch.advice
        if not advice:
            note = message("board.thinking", "Looking for a better way through the rest of the day…")
        elif advice.rescue.suggestions or board.has_news_for_drivers:
            note = joined(
                reload_note(advice.rescue),
                message("board.until_accepted", "Nothing reaches a driver until it is accepted."),
            )
        else:
            # Leaving orders for another day cures lateness, but finds no driver for an order.
            is_late = bool(board.late) or any(window.is_missed for window in board.windows_at_risk)
            note = joined(
                (is_late or not advice.rescue.lacking_reload)
                and message("board.no_rescue", "No change to the routes would help enough just now."),
                is_late
                and not advice.defer
                and message("board.try_deferring", "Leaving some orders for another day might."),
                reload_note(advice.rescue),
            )
        return {
            "id": advice and advice.id,
            "title": message("board.rescue", "Rescue"),
            "note": note,
            "defer": watch.defer,
            "news": bool(advice and advice.board.has_news_for_drivers),
            "suggestions": [self._suggestion(board, advice, each) for each in advice.rescue.suggestions]
            if advice
            else [],
        }

    def _suggestion(self, board: Board, advice: Advice, suggestion: Suggestion) -> Data:
        had = {stop: route.driver for route in suggestion.before for stop in route.stops}
        taken = [(stop, r.driver) for r in suggestion.after for stop in r.stops if had.get(stop) != r.driver]
        return {
            "text": sentence(advice.rescue, suggestion),
            "caution": board_words.caution(board, suggestion.drivers),
            "routes": [
                {
                    "driver": self._driver[route.driver],
                    "ahead": self._stops(route.stops[route.served :]),
                    "legs": self._legs(route.legs[route.served :]),
                }
                for route in suggestion.after
            ],
            "moved": [[self._stop[stop], self._driver[driver]] for stop, driver in taken],
            "deferred": self._stops([order.id for order in suggestion.deferred]),
            "meetings": self._meetings(suggestion.handovers),
        }

    def _meetings(self, handovers: Sequence[Handover]) -> list[Data]:
        return [
            {"stop": self._stop[each.at], "text": message("board.meet_at", "⇄ Meet at {time}", time=clock(each.time))}
            for each in handovers
        ]

    def _line(self, line: board_words.Line) -> Data:
        return {"text": line.text, "driver": self._driver.get(line.driver), "stop": self._stop.get(line.stop)}

    def _stops(self, stops: Sequence[str]) -> list[int]:
        return [self._stop[stop] for stop in stops if stop in self._stop]

    def _legs(self, legs: Sequence[Leg]) -> list[int | list[int]]:
        """Give each leg as its number on the map, or as its points if the map does not have it."""
        numbers = [self._leg.get(leg.shape.tobytes()) for leg in legs]
        new = [leg for leg, number in zip(legs, numbers, strict=True) if number is None]
        points = iter(data.packed_legs(new, self._tolerance))
        return [next(points) if number is None else number for number in numbers]
