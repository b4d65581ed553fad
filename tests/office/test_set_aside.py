"""A file's dates in the app: which day it opens, and what becomes of its orders for other dates."""

from datetime import timedelta

import pytest

from planner.intake import due
from planner.intake.upload import Upload
from planner.model.inputs import TravelChoice
from planner.office import days, deferred, loading, set_aside
from planner.office.by_hand import correct
from planner.office.uploads import Uploads
from tests.depot import DEPOT, WEST, ZONES
from tests.desks import MONDAY, TUESDAY, arrived, refreshed, upload

WEDNESDAY, THURSDAY, LAST_WEEK = (MONDAY + timedelta(days) for days in (2, 3, -7))


@pytest.fixture
def desk(store):
    """A desk on Monday, with zones and a depot but no orders."""
    desk = arrived(store)
    Uploads(desk).load("zones", ZONES)
    days.open_today(desk)
    Uploads(desk).load("zones", ZONES)
    loading.take_depot(desk, DEPOT)
    desk.change(travel=TravelChoice(kind="straight"))
    return desk


def load(desk, **dates):
    """Upload orders with these ids and dates. Each id has a place of its own."""
    rows = (f"{name},13.7{ord(name) % 10},100.46,{date or ''}" for name, date in dates.items())
    upload(desk, "\n".join(["id,lat,lon,Delivery date", *rows]))


def planned(desk):
    return [order.id for order in desk.day.orders]


def offered(desk, date):
    days.change_date(desk, date)
    return set_aside.on_offer(desk, set_aside.waiting(desk))


def test_an_order_for_another_date_is_set_aside_and_offered_on_that_date(desk):
    load(desk, A=MONDAY, B=MONDAY, C=WEDNESDAY)
    assert planned(desk) == ["A", "B"] and [row.id for row in set_aside.from_this_day(refreshed(desk))] == ["C"]
    assert not offered(desk, TUESDAY)
    set_aside.take(desk, left := offered(desk, WEDNESDAY))
    set_aside.take(desk, left)
    assert planned(desk) == ["C"] and not offered(desk, WEDNESDAY) and not offered(desk, THURSDAY)


def test_a_row_and_its_unplanned_order_agree_on_being_set_aside(desk):
    load(desk, A=MONDAY, B=MONDAY, C=WEDNESDAY)
    assert [row.id for row in desk.checked.orders.rows if due.is_set_aside(row)] == ["C"]
    assert [(order.id, order.is_set_aside) for order in desk.day.unplanned] == [("C", True)]


def test_it_is_offered_again_when_an_upload_without_it_replaces_the_orders(desk):
    load(desk, A=MONDAY, B=MONDAY, C=TUESDAY)
    set_aside.take(desk, offered(desk, TUESDAY))
    load(desk, D=None)
    set_aside.take(desk, offered(desk, TUESDAY))
    assert planned(desk) == ["D", "C"]


@pytest.mark.parametrize(
    ("monday", "tuesday"),
    [
        ("C,13.77,100.46,Cy,7 Lane", "C,13.77,100.46,Cy,7 Lane"),
        ("C,13.77,100.46,Cy,7 Lane", "C,13.7702,100.4601,Cy,7 Lane"),
        (",13.77,100.46,Cy,", ",13.77,100.46,Cy,"),
    ],
)
def test_it_is_not_doubled_when_the_next_file_has_it_too(desk, monday, tuesday):
    headings = "id,lat,lon,name,address,Delivery date"
    upload(desk, f"{headings}\nA,13.75,100.45,,,{MONDAY}\n{monday},{TUESDAY}")
    assert len(offered(desk, TUESDAY)) == 1
    upload(desk, f"{headings}\n{tuesday},{TUESDAY}")
    assert not offered(desk, TUESDAY) and not offered(desk, WEDNESDAY)


def test_another_order_with_the_same_id_does_not_hide_it(desk):
    load(desk, A=MONDAY, C=TUESDAY)
    days.change_date(desk, TUESDAY)
    upload(desk, "id,lat,lon\nC,13.71,100.48")
    set_aside.take(desk, offered(desk, TUESDAY))
    assert planned(desk) == ["C", f"C ({MONDAY})"]


def test_the_latest_file_that_lists_an_order_says_when_it_is_due(desk):
    load(desk, A=MONDAY, B=MONDAY, C=WEDNESDAY, D=WEDNESDAY, E=MONDAY)
    days.change_date(desk, TUESDAY)
    load(desk, F=TUESDAY, C=WEDNESDAY, D=THURSDAY)
    assert [each.order.id for each in offered(desk, WEDNESDAY)] == ["C"]


def test_an_order_whose_date_went_by_without_it_is_offered_until_it_is_taken_or_cancelled(desk):
    load(desk, A=MONDAY, C=TUESDAY)
    desk.clock.pass_hours(48)
    set_aside.take(desk, offered(desk, WEDNESDAY))
    assert planned(desk) == ["C"] and "It was due on Tue 04 Mar 2031" in desk.day.notices[0]
    desk.undo()
    set_aside.take(desk, offered(desk, WEDNESDAY), cancelled=True)
    assert desk.inputs.orders.by_id["C"].cancelled and not offered(desk, THURSDAY)


def test_it_can_be_planned_today_after_all_and_that_can_be_undone(desk):
    load(desk, A=MONDAY, B=MONDAY, C=TUESDAY, D=TUESDAY, E=MONDAY)
    set_aside.plan_after_all(desk, ["C"])
    assert planned(desk) == ["A", "B", "C", "E"] and not desk.notice
    assert [each.order.id for each in offered(desk, TUESDAY)] == ["D"]
    days.change_date(desk, MONDAY)
    desk.undo()
    assert planned(desk) == ["A", "B", "E"]


def test_planning_it_today_says_if_its_own_day_has_taken_it(desk):
    load(desk, A=MONDAY, C=TUESDAY)
    set_aside.take(desk, offered(desk, TUESDAY))
    days.change_date(desk, MONDAY)
    set_aside.plan_after_all(desk, ["C"])
    assert desk.notice.code == "set_aside.on_both_days"


def test_editing_the_date_sets_an_order_aside(desk):
    load(desk, A=MONDAY, B=MONDAY)
    correct(desk, {"B": {"date": str(TUESDAY)}})
    assert planned(desk) == ["A"] and len(offered(desk, TUESDAY)) == 1


def test_a_deferred_order_is_not_set_aside_for_the_date_that_it_missed(desk):
    load(desk, A=MONDAY)
    left = [deferred.LeftOver(desk.day.orders[0], MONDAY)]
    load(desk, B=TUESDAY)
    deferred.take(desk, left)
    assert (desk.day.date, planned(desk)) == (TUESDAY, ["B", "A"])


def test_a_file_for_tomorrow_opens_tomorrow_with_the_absences_loaded_for_it(desk):
    desk.change(absent=frozenset([WEST]))
    load(desk, A=TUESDAY)
    assert (desk.day.date, desk.inputs.absent) == (TUESDAY, {WEST}) and "The day is Tue 04 Mar 2031" in desk.notice
    load(desk, B=MONDAY)
    assert (desk.day.date, planned(desk)) == (MONDAY, ["B"])


def test_a_date_that_was_chosen_stays(desk):
    days.change_date(desk, WEDNESDAY)
    load(desk, A=THURSDAY, B=THURSDAY, C=WEDNESDAY)
    assert (desk.day.date, planned(desk)) == (WEDNESDAY, ["C"])


def test_an_old_file_opens_its_own_date_and_the_next_one_is_for_today(desk):
    load(desk, A=LAST_WEEK)
    assert (desk.day.date, planned(desk)) == (LAST_WEEK, ["A"])
    load(desk, B=None)
    assert (desk.day.date, planned(desk)) == (MONDAY, ["B"])


def test_an_old_file_can_be_moved_to_today(desk):
    load(desk, A=LAST_WEEK, B=LAST_WEEK)
    loading.move_orders(desk, desk.log, MONDAY)
    assert (desk.day.date, planned(desk)) == (MONDAY, ["A", "B"])


def test_a_first_file_that_is_old_keeps_its_date_when_the_zones_follow(store):
    load(desk := arrived(store), A=LAST_WEEK)
    Uploads(desk).load("zones", ZONES)
    loading.take_depot(desk, DEPOT)
    assert (desk.day.date, desk.log.key.shared) == (LAST_WEEK, True)


def test_a_window_from_yesterday_can_be_edited_without_the_order_being_set_aside(desk):
    rows = [f"{name},13.75,100.45,{MONDAY} 09:00,{MONDAY} 11:00" for name in "AB"]
    text = "\n".join(["id,lat,lon,from,to", *rows, f"C,13.76,100.45,{LAST_WEEK} 14:00,{MONDAY} 10:00"])
    Uploads(desk).load("orders", Upload("f.csv", text.encode()))
    assert desk.day.by_id["C"].typed_windows == ((None, "10:00"),)
    correct(desk, {"C": {"window_to": "12:00"}})
    assert desk.day.by_id["C"].typed_windows == ((None, "12:00"),)
