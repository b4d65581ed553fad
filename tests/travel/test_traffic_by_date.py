"""Traffic profiles with weekends: which part a day gets, the file, and the question that the app asks."""

import re
from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
import shapely

from planner import Day, Delivery, InputError, Order, Place, Settings, StraightLine, Zone, read_traffic, traffic_profile
from planner.cli.options import chosen_traffic
from planner.export.csv_file import csv_bytes
from planner.export.templates import traffic_rows
from planner.intake.upload import Upload
from planner.learning.modelled import modelled_drives
from planner.learning.stops import stops_of
from planner.model.inputs import TravelChoice
from planner.model.progress import quiet
from planner.model.traffic import BANGKOK_WEEKDAY, Traffic
from planner.model.traffic_profiles import PROFILES
from planner.office import days, loading, traffic_choice
from planner.office.studying import Studying
from planner.office.uploads import Uploads
from tests.depot import DEPOT, ORDERS, ZONES
from tests.desks import MONDAY, Clock, arrived, refreshed, upload

FRIDAY, SATURDAY, SUNDAY = (MONDAY + timedelta(k) for k in (4, 5, 6))
WEEK = Traffic("week", ((3.0,) * 4,) * 24, saturday=((2.0,) * 4,) * 24, sunday=((1.0,) * 4,) * 24)
DOOR = Place(13.76, 100.46)


def times_on(when, traffic=WEEK, **settings):
    day = Day(DEPOT, (Zone("A", shapely.box(100, 13, 101, 14)),), (Order("1", DOOR),), date=when)
    return StraightLine(traffic).travel(day, Settings(**settings), quiet).times


def test_the_date_chooses_the_traffic_and_the_plan_says_which():
    friday, saturday, sunday = map(times_on, (FRIDAY, SATURDAY, SUNDAY))
    assert np.allclose(friday.seconds, 3 * sunday.seconds) and np.allclose(saturday.seconds, 2 * sunday.seconds)
    assert "week, weekday" in friday.source and "week, Saturday" in saturday.source and "week, Sunday" in sunday.source


def test_a_night_shift_goes_on_into_the_next_days_traffic():
    times = times_on(SUNDAY, start="22:00", traffic_at="22:00")
    assert np.allclose(times.seconds[:4, 0, 1] / times.seconds[0, 0, 1], [1, 1, 3, 3])


def test_the_default_is_a_bangkok_weekday_on_every_day_and_keeps_its_fingerprint():
    assert np.array_equal(times_on(MONDAY, BANGKOK_WEEKDAY).seconds, times_on(SUNDAY, BANGKOK_WEEKDAY).seconds)
    assert chosen_traffic(None) == StraightLine().traffic == BANGKOK_WEEKDAY
    assert BANGKOK_WEEKDAY.fingerprint == "29e7572c" != PROFILES["bangkok"].fingerprint


def test_a_log_is_held_against_the_traffic_of_its_own_days():
    scans = [
        Delivery(f"{day}-{k}", "A", datetime(day.year, day.month, day.day, 10 + k), place)
        for day in (FRIDAY, SATURDAY, SUNDAY)
        for k, place in enumerate([DOOR, Place(13.8, 100.5)])
    ]
    seconds = modelled_drives(stops_of(scans, Counter()), DEPOT, StraightLine(WEEK), ["van"], quiet).seconds
    assert np.allclose(seconds[1:6:2] / seconds[5], [3, 2, 1])


def test_profiles_are_named_on_the_command_line_unless_a_file_has_the_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = Path("light")
    assert chosen_traffic(name) == traffic_profile("light")
    name.write_bytes(csv_bytes(traffic_rows(WEEK)))
    assert chosen_traffic(name).fingerprint == WEEK.fingerprint
    with pytest.raises(InputError, match="bangkok, heavy, moderate and light"):
        traffic_profile("london")


@pytest.mark.parametrize("traffic", [BANGKOK_WEEKDAY, *PROFILES.values()], ids=lambda each: each.name)
def test_a_downloaded_profile_reads_back_the_same(traffic):
    assert read_traffic(Upload("t.csv", csv_bytes(traffic_rows(traffic)))) == replace(traffic, name="t.csv")


def table(**days):
    rows = [f"{day},{hour}" + f",{factor}" * 4 for day, factor in days.items() for hour in range(24)]
    return "\n".join(["day,hour,motorway,main,secondary,local", *rows])


def test_a_file_may_name_its_days_in_several_ways():
    read = read_traffic(Upload("t.csv", table(**{"Mon-Fri": 2, "Weekend": 1.5}).encode()))
    assert [read.on(day)[9][0] for day in range(7)] == [2] * 5 + [1.5] * 2
    assert not read_traffic(Upload("t.csv", table(Tuesday=2).encode())).has_weekends


@pytest.mark.parametrize(
    "text",
    [
        table(**{"Week day": 2, "week-end": 1.5}).replace("day,", "Day type,", 1),
        table(วันธรรมดา=2, วันหยุดสุดสัปดาห์=1.5).replace("day,", "วัน,", 1),
        table(**{"จันทร์-ศุกร์": 2, "เสาร์อาทิตย์": 1.5}),
        re.sub(r"week\w+(?=,[1-9])", "", table(weekday=2, weekend=1.5)),
    ],
    ids=["English", "Thai", "Thai days", "each day written once"],
)
def test_days_are_read_as_people_write_them(text):
    read = read_traffic(Upload("t.csv", text.encode()))
    assert [read.on(day)[9][0] for day in range(7)] == [2] * 5 + [1.5] * 2


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (table(weekday=2, weekend=1).replace("day,", "when,", 1), 'It has 48 rows, but no column "day"'),
        (table(weekday=2, Tuesday=1), 'Row 26 has the day "Tuesday"'),
        (table(saturday=2, sunday=1), "Weekdays: It needs a row for each hour"),
        (table(weekday=2, sunday=1).rpartition("\n")[0], "Sunday: It needs a row for each hour.*Missing: 23"),
        (table(weekday=2, sunday=1, weekend=1), "Row 50 has the hour 0"),
    ],
)
def test_a_file_with_unclear_days_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read_traffic(Upload("t.csv", text.encode()))


def asked(desk):
    return getattr(traffic_choice.question(desk.inputs, desk.day), "code", None)


def in_porto(store):
    desk = arrived(store)
    upload(desk, "id,lat,lon,zone\n1,41.15,-8.61,A\n2,41.16,-8.62,A\n3,41.17,-8.6,A")
    loading.take_depot(desk, Place(41.15, -8.6))
    return desk


def in_bangkok(store, when):
    desk = arrived(store, Clock(when))
    Uploads(desk).load("zones", ZONES)
    Uploads(desk).load("orders", ORDERS)
    loading.take_depot(desk, DEPOT)
    return desk


@pytest.mark.parametrize("answer", [PROFILES["moderate"], BANGKOK_WEEKDAY], ids=["another", "the same"])
def test_outside_bangkok_the_app_asks_once(store, answer):
    desk = in_porto(store)
    assert asked(desk) == "traffic_choice.elsewhere"
    traffic_choice.choose(desk, answer)
    desk.clock.pass_hours(24)
    desk = arrived(desk.store, desk.clock)
    upload(desk, "id,lat,lon,zone\n1,41.15,-8.61,A")
    assert desk.day and not asked(desk) and refreshed(desk).inputs.travel.traffic == answer


@pytest.mark.parametrize(("when", "code"), [(FRIDAY, None), (SUNDAY, "traffic_choice.weekend")])
def test_in_bangkok_it_asks_only_at_the_weekend(store, when, code):
    assert asked(in_bangkok(store, when)) == code


def test_nobody_is_asked_about_a_sample_or_about_times_that_have_their_own_traffic(store):
    desk = arrived(store, Clock(SUNDAY))
    days.open_sample(desk, "c")
    assert desk.day and not asked(desk)
    desk = in_porto(store)
    desk.change(travel=TravelChoice(kind="longdo"))
    assert not asked(desk)


def test_corrections_outlast_keeping_the_traffic_but_not_changing_it(store):
    desk = in_porto(store)
    desk.change(travel=TravelChoice(corrections="some/trips.json"))
    traffic_choice.choose(desk, BANGKOK_WEEKDAY)
    assert desk.inputs.travel.corrections
    traffic_choice.choose(desk, PROFILES["light"])
    assert not desk.inputs.travel.corrections


def test_corrections_outlast_choosing_the_same_roads_but_not_others(store):
    desk = in_porto(store)
    desk.change(travel=TravelChoice(roads="a/porto.osm.pbf", corrections="some/trips.json"))
    loading.take_travel(desk, roads="a/porto.osm.pbf")
    assert desk.inputs.travel.corrections
    loading.take_travel(desk, roads="b/porto.osm.pbf")
    assert not desk.inputs.travel.corrections


def test_studied_days_keep_their_own_dates_and_one_with_none_is_a_weekday(store):
    desk = in_bangkok(store, SATURDAY)
    desk.clock.pass_hours(24)
    studying = Studying(arrived(desk.store, desk.clock))
    studying.add_day(ORDERS)
    studying.on_offer()
    assert [day.date for day in studying.days()] == [SATURDAY, FRIDAY]
