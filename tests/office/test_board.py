"""The board of a day that was sent out, and the rescue that is accepted on it."""

from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest

from planner import Driver, InputError, Place
from planner.intake.upload import Upload
from planner.model.tap import Status
from planner.office import board_words, by_hand, deferred, describing, on_road, reporting, rescuing, sending, watching
from planner.office.by_hand import ByHand
from planner.office.watching import Boards
from planner.planning.under_way import UnderWay
from planner.store import taps
from planner.ui.road.board_data import BoardMap
from tests.afternoon import ANN, BO, DOOR_MINUTES, drive, planned, route_of, tap, time_of
from tests.desks import MONDAY, TUESDAY, Clock, arrived, plan
from tests.saving import as_csv


class DepotClock:
    def __init__(self):
        self.now = datetime.combine(MONDAY, time(13))

    def pass_minutes(self, minutes):
        self.now += timedelta(minutes=minutes)


@pytest.fixture
def clock(monkeypatch):
    clock = DepotClock()
    monkeypatch.setattr(on_road, "now_of", lambda store, day_id: clock.now)
    monkeypatch.setattr(watching, "CLICK_SECONDS", None)
    return clock


@pytest.fixture
def desk(store, clock):
    desk = planned(store, Place(13.75, 100.5), clock=Clock())
    sending.send_plan_in_hand(desk)
    return desk


@pytest.fixture
def behind(desk):
    """The watch of a day on which Ann set off two hours late."""
    drive(desk, ANN, late_minutes=120)
    drive(desk, BO)
    return watched(desk)


def watched(desk):
    watch = Boards(desk).watch()
    watch.hurry()
    assert not watch.failure
    return watch


def click_accept(watch, advice=None):
    advice = advice or watch.advice
    watch.hear({"action": "accept", "advice": advice.id, "numbers": [*range(len(advice.rescue.suggestions))]})


def titles(board):
    return {group.kind: group.title for group in board_words.to_watch(board)}


def test_there_is_no_board_until_a_plan_is_sent_out(store):
    assert Boards(planned(store, Place(13.75, 100.5), clock=Clock())).watch() is None


def test_a_day_that_goes_as_planned_is_calm(desk):
    drive(desk, ANN)
    drive(desk, BO)
    watch = watched(desk)
    assert board_words.first_line(watch.board) == "Nobody is likely to be late"
    assert (titles(watch.board), watch.wants_advice) == ({}, False)
    assert [r.end for r in watch.board.routes] == pytest.approx(
        [r.end for r in desk.plan.routes], abs=60 * DOOR_MINUTES
    )


def test_silence_is_not_taken_for_lateness(desk):
    watch = watched(desk)
    assert board_words.first_line(watch.board) == "No driver has reported yet" and not watch.wants_advice
    drive(desk, BO)
    watch.hurry()
    assert board_words.first_line(watch.board) == "Nobody who has reported is likely to be late"
    assert titles(watch.board) == {"quiet": "Gone quiet: Ann for 4 h 00"} and not watch.wants_advice


def test_before_the_start_nobody_is_quiet_and_long_after_the_end_nobody_is_forecast(desk, clock):
    clock.pass_minutes(-24 * 60)
    assert (board := watched(desk).board).quiet == {} and board_words.first_line(board).code == "board.nobody_late"
    clock.pass_minutes(24 * 60)
    drive(desk, ANN)
    clock.pass_minutes(20 * 60)
    watch = watched(desk)
    assert board_words.first_line(watch.board).code == "board.over" and not watch.wants_advice


def test_a_driver_goes_quiet_only_once_a_tap_is_overdue(desk, clock):
    drive(desk, ANN)
    drive(desk, BO)
    clock.pass_minutes(25)
    assert watched(desk).board.quiet == {}
    clock.pass_minutes(25)
    assert ANN in watched(desk).board.quiet


def test_a_window_that_will_be_missed_is_at_risk_until_its_stop_is_served(store, clock):
    desk = planned(store, Place(13.75, 100.5), clock=Clock())
    stop = desk.plan.routes[0].stops[12]
    by_hand.correct(desk, {stop: {"window_to": "13:00"}})
    plan(desk, "zones")
    sending.send_plan_in_hand(desk)
    drive(desk, ANN, late_minutes=200)
    drive(desk, BO)
    [window] = watched(desk).board.windows_at_risk
    assert (window.stop, window.driver, window.closes) == (stop, ANN, 13 * 3600) and window.arrival > window.closes
    tap(desk, stop, clock.now)
    assert watched(desk).board.windows_at_risk == []


def test_nothing_reaches_a_driver_until_the_rescue_is_accepted(desk, behind):
    morning, entries = desk.log.state.sent, len(desk.log.entries)
    assert [route.driver for route in behind.board.late] == [ANN]
    [suggestion] = behind.advice.rescue.suggestions
    assert on_road.sent_plan(desk.store, desk.log.key.id).id == morning

    click_accept(behind)
    state = desk.log.state
    assert state.plan == state.sent != morning and len(desk.log.entries) == entries + 1 and not desk.out_of_date
    assert {swap.stop for swap in suggestion.moved} <= set(route_of(desk, BO).stops) and suggestion.moved
    assert describing.log_lines(desk.log)[-1][1].startswith("A rescue was accepted") and desk.news() == []
    assert behind.said[1] is False and "meetings" in titles(behind.board)
    assert behind.board.routes[0].end < suggestion.before[0].end - 1800 or not behind.board.late
    desk.undo()
    assert desk.log.state == state


def test_a_hand_over_can_be_confirmed_for_the_drivers(desk, behind, clock):
    click_accept(behind)
    meeting = behind.board.meetings[0]
    clock.now = time_of(desk, meeting.time + 300)
    behind.hear({"action": "mark", "order": behind.board.tap_key(meeting), "driver": ANN, "status": "met"})
    assert not behind.said and meeting.key not in [each.key for each in behind.board.meetings]


@pytest.mark.parametrize("overtaken_by", ["a tap", "the clock", "a colleague", "a cancellation", "a last tap"])
def test_advice_that_is_overtaken_is_not_applied(desk, behind, clock, overtaken_by, monkeypatch):
    advice, other = behind.advice, arrived(desk.store)
    moved = advice.rescue.suggestions[0].moved[0].stop
    if overtaken_by == "a tap":
        tap(desk, moved, clock.now)
    elif overtaken_by == "the clock":
        clock.pass_minutes(180)
    elif overtaken_by == "a colleague":
        click_accept(watched(other))
    elif overtaken_by == "a cancellation":
        ByHand(other, repairs=False).cancel([moved])
    else:
        # It comes while the new plan is being worked out.
        work_out = rescuing.rescued
        monkeypatch.setattr(rescuing, "rescued", lambda *given: (work_out(*given), tap(desk, moved, clock.now))[0])
    sent = on_road.sent_plan(desk.store, desk.log.key.id).id
    click_accept(behind, advice)
    assert "was not applied" in behind.said[0] and behind.said[1]
    assert arrived(desk.store).log.state.plan == on_road.sent_plan(desk.store, desk.log.key.id).id == sent


def test_advice_stays_as_it_is_until_one_of_its_drivers_taps(desk, behind, clock):
    advice = behind.advice
    clock.pass_minutes(2)
    behind.hurry()
    assert behind.advice is advice and behind.board is not advice.board
    tap(desk, route_of(desk, ANN).stops[behind.board.routes[0].served], clock.now)
    behind.hurry()
    assert behind.advice not in (advice, None)


def test_orders_are_left_for_another_day_only_by_choice(desk):
    drive(desk, ANN, late_minutes=200)
    drive(desk, BO, late_minutes=200)
    watch = watched(desk)
    assert not any(suggestion.deferred for suggestion in watch.advice.rescue.suggestions)
    watch.hear({"action": "defer", "defer": True})
    left = {order.id for suggestion in watch.advice.rescue.suggestions for order in suggestion.deferred}
    click_accept(watch)
    assert left and {each.order.id for each in deferred.on_offer(arrived(desk.store, Clock(TUESDAY)))} == left


def card(watch):
    return BoardMap(watch.board).answer(watch, watch.board, may_act=True)["advice"]


def test_a_late_delivery_asks_for_a_time_to_reload_and_is_placed_once_there_is_one(desk):
    drive(desk, ANN)
    drive(desk, BO)
    ByHand(desk, repairs=False).add("new", {"position": "13.756, 100.503"})
    watch = watched(desk)
    assert card(watch)["note"].startswith("The order new is at the depot") and not card(watch)["suggestions"]
    assert "Reload (minutes)" in card(watch)["note"] and "another day" not in card(watch)["note"]

    desk.change(roster=(Driver(BO, reload=10),))
    watch.hurry()
    assert card(watch)["note"] == "Nothing reaches a driver until it is accepted."
    click_accept(watch)
    assert "new" in route_of(desk, BO).stops and not watch.wants_advice


def test_an_order_on_no_route_stays_in_the_heading_and_on_the_card_after_another_change_is_sent(desk):
    drive(desk, ANN)
    drive(desk, BO)
    orders = ByHand(desk, repairs=False)
    orders.add("new", {"position": "13.756, 100.503"})
    orders.cancel([route_of(desk, ANN).stops[-1]])
    click_accept(watch := watched(desk))
    watch.hurry()
    assert board_words.first_line(watch.board) == "Nobody is likely to be late. 1 order is on no route"
    assert not watch.board.changed and "Reload (minutes)" in card(watch)["note"]


def test_a_cancellation_and_a_late_pickup_wait_for_the_dispatcher(desk):
    drive(desk, ANN)
    drive(desk, BO)
    last, orders = route_of(desk, ANN).stops[-1], ByHand(desk, repairs=False)
    orders.cancel([last])
    watch = watched(desk)
    assert watch.board.changed == {"cancelled": [last]} and last in route_of(desk, ANN).stops
    click_accept(watch)
    assert last not in route_of(desk, ANN).stops and not watch.board.changed

    drawn = BoardMap(watch.board)
    orders.add("new", {"position": "13.756, 100.503", "kind": "pickup"})
    watch.hurry()
    assert watch.board.changed == {"added": ["new"]} and not drawn.serves(watch.board)
    assert BoardMap(watch.board).answer(watch, watch.board, may_act=True)["advice"]["suggestions"][0]["moved"]
    click_accept(watch)
    assert "new" in desk.plan.driver_of and not (watch.wants_advice or desk.out_of_date)


def test_a_spare_who_is_called_in_is_part_of_the_day(desk, behind):
    desk.change(roster=(Driver("Cy"),))
    behind.hurry()
    assert "Cy" in behind.board.outlook.day.present and not behind.failure


def test_the_dispatcher_taps_for_a_driver_and_takes_a_tap_back(desk, clock):
    first, second = route_of(desk, ANN).stops[:2]
    tap(desk, first, clock.now + timedelta(minutes=3), Status.FAILED, "Shut")
    watch = watched(desk)
    assert watch.board.routes[0].failed == (first,)
    watch.hear({"action": "mark", "order": first, "driver": ANN, "status": "undone"})
    watch.hear({"action": "mark", "order": second, "driver": ANN, "status": "done"})
    route = watch.board.routes[0]
    assert (route.stops[: route.served], route.failed) == ((second,), ())


def test_a_viewer_only_looks(desk, behind):
    viewer = watched(arrived(replace(desk.store, view_only=True)))
    before = desk.log.state, taps.read(desk.store, desk.log.key.id), desk.store.plan_ids(desk.log.key.id)
    assert viewer.advice.rescue.suggestions
    click_accept(viewer)
    assert viewer.said[1]
    viewer.hear({"action": "mark", "order": "A25", "driver": ANN, "status": "done"})
    desk.refresh()
    assert (desk.log.state, taps.read(desk.store, desk.log.key.id), desk.store.plan_ids(desk.log.key.id)) == before


def test_a_scanners_file_counts_once_and_names_what_it_cannot_use(desk):
    first, second, third = route_of(desk, ANN).stops[:3]
    tap(desk, first, time_of(desk, 9.5 * 3600))
    rows = [[first, "ann", "09:31", "done"], [second, "Ann", "09:50", "failed"], ["X1", "Ann", "10:00", "done"]]
    rows += [["X2", "Ann", "10:05", "done"], [third, "Ann", "19:00", "done"], [third, "Ann", "soon", "done"]]
    file = Upload("scans.csv", as_csv([["id", "driver", "delivered_at", "status"], *rows]))
    outcome, (unknown, future, unread) = reporting.add_scans(desk.store, desk.log.key.id, file)
    assert outcome.startswith("2 scans") and "X1 and X2" in unknown and "still to come" in future and "soon" in unread
    assert reporting.add_scans(desk.store, desk.log.key.id, file)[0].endswith("2 were there already.")
    route = watched(desk).board.routes[0]
    assert (route.served, route.failed) == (2, (second,))


def test_a_helper_may_use_the_room_that_the_mornings_certainty_left(desk):
    drive(desk, ANN, late_minutes=200)
    drive(desk, BO, late_minutes=90)
    [suggestion] = watched(desk).advice.rescue.suggestions
    helper = next(route for route in suggestion.after if route.driver == BO)
    assert desk.plan.settings.on_time == 90 and helper.late_chance > 0.1 and not helper.overtime()


def test_the_board_follows_the_taps_even_if_a_new_order_cannot_be_timed(desk, monkeypatch):
    def under_way(plan, source, day):
        if day:
            raise InputError("No times for the new order.")
        return UnderWay(plan, source)

    monkeypatch.setattr(rescuing, "UnderWay", under_way)
    ByHand(desk, repairs=False).add("new", {"position": "13.756, 100.503"})
    drive(desk, ANN, late_minutes=120)
    (watch := Boards(desk).watch()).hurry()
    assert watch.failure == "No times for the new order." and watch.board.late and not watch.wants_advice


def test_a_driver_who_waits_for_a_stops_second_window_has_not_gone_quiet(store, clock):
    desk = planned(store, Place(13.75, 100.5), clock=Clock())
    by_hand.correct(desk, {desk.plan.routes[0].stops[1]: {"window": "09:00-10:00; 13:00-15:00"}})
    plan(desk, "zones")
    sending.send_plan_in_hand(desk)
    tap(desk, route_of(desk, ANN).stops[0], time_of(desk, 10.5 * 3600))
    assert ANN not in watched(desk).board.quiet
    clock.pass_minutes(45)
    assert ANN in watched(desk).board.quiet
