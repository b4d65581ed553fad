"""Rosters as their owners write them: names, hours, absence, limits and several days."""

import datetime
from pathlib import Path

import pytest

from planner import Driver, InputError, Place, Reading, Settings, read_day
from planner.intake.drivers import read_drivers
from planner.intake.upload import Upload
from planner.model.notices import is_warning, warning_in
from planner.model.shifts import Shift

FAULTS = Path(__file__).parents[1] / "faults"
HERE = Place(13.75, 100.55)
MONDAY = datetime.date(2031, 3, 3)
TUESDAY = datetime.date(2031, 3, 4)


def file(text):
    return Upload("f.csv", text.encode())


def read(text):
    return read_drivers(file(text))


def day_with(roster, date=MONDAY, orders=FAULTS / "two_orders.csv", **options):
    """Read the day of Ann's and Bo's zones with this roster, which is a path or text."""
    roster = file(roster) if isinstance(roster, str) else roster
    return read_day(orders, FAULTS / "zones.geojson", HERE, roster, date=date, **options)


def absent(drivers):
    return [driver.name for driver in drivers if driver.absent]


def hours(driver):
    return driver.start, driver.end


def warnings(day):
    return [warning_in(line).code for line in day.notices if is_warning(line)]


def test_the_column_that_matches_the_zones_names_the_drivers():
    day = day_with(FAULTS / "roster_id_and_name.csv")
    assert day.drivers == ("Ann", "Bo") and day.present == ("Bo",) and not warnings(day)


def test_names_match_in_any_case():
    day = day_with(FAULTS / "roster_other_case.csv")
    assert day.drivers == ("Ann", "Bo") and day.present == ("Bo",) and day.crew["Bo"].limit == 240


@pytest.mark.parametrize(
    "roster",
    [
        "Name,Driver ID,Absent\nX1,Ann,yes\nX2,Bo,no",
        "First name,Last name,Absent\nAnn,A.,yes\nBo,B.,no",
        "รหัสพนักงาน,ชื่อ,นามสกุล,ชื่อเล่น,สถานะ\n1,กก,คค,ann,ลาป่วย\n2,ขข,งง,bo,มา",
        "Driver,Handle,Absent\nX1,Ann,yes\nX2,Bo,no",
        "Driver,Absent\nD01 - Ann,yes\nX2 (Bo),no",
        "Driver,Absent\nAnn Aa,yes\nBo Bb,no",
        "Driver,Absent\nคุณ Ann,yes\nMr. Bo,no",
        "Driver,Nickname,Absent\nAnn,X1,yes\nX2,Bo,no",
        "Driver ID,Name,Area,Absent\nD01,Ann,East,yes\nD02,Bo,West,no",
        "Whom,Absent\nAnn,yes\nBo,no",
        "Driver ID,Name,Absent\n,Ann,yes\nD02,Bo,no",
        "Name,Role,Status\nAnn,Driver,Off\nBo,Driver,Active",
    ],
)
def test_other_ways_of_naming_the_drivers(roster):
    day = day_with(roster)
    assert day.drivers == ("Ann", "Bo") and day.present == ("Bo",)


def test_first_and_last_names_match_a_zone_in_either_order():
    orders = file('id,lat,lon,zone\nA,13.76,100.52,Ann Aa\nB,13.7,100.5,"Bb, Ann"')
    day = read_day(orders, None, HERE, file("First name,Surname,Limit\nAnn,Aa,200\nAnn,Bb,300"))
    assert {name: driver.limit for name, driver in day.crew.items()} == {"Ann Aa": 200, "Bb, Ann": 300}


def test_a_spare_is_named_by_the_same_column_and_may_be_locked_to_by_any():
    orders = file("id,lat,lon,driver\nA,13.76,100.52,d3")
    day = day_with("Driver ID,Name\nD01,Ann\nD02,Bo\nD03,Cy", orders=orders)
    assert day.spares == ("Cy",) and day.locks == {"A": "Cy"}


def test_an_id_is_not_taken_for_a_zone_that_somebody_covers():
    orders = file("id,lat,lon,zone\nA,13.76,100.52,1\nB,13.7,100.5,2")
    day = read_day(orders, None, HERE, file("Driver,ID,Zone\nAnn,1,2\nBo,2,01"))
    assert day.owners == {"1": ("Bo",), "2": ("Ann",)}


def test_a_column_of_other_people_names_nobody():
    assert day_with("Driver,Covers for\nCy,Ann\nDee,Bo").spares == ("Cy", "Dee")


def test_a_chosen_column_of_names_is_kept():
    reading = Reading(columns={"driver": "Driver ID"})
    day = day_with(FAULTS / "roster_id_and_name.csv", drivers_reading=reading)
    assert day.spares == ("D01", "D02") and warnings(day) == ["warning.roster_no_name_matches"]


def test_near_misses_are_named():
    day = day_with("driver,limit\nAnne,200\nBo,300\nCy,400")
    (warning,) = filter(is_warning, day.notices)
    assert '"Anne" may be "Ann".' in warning and '"Cy"' not in warning
    assert not warnings(day_with("driver,limit\nBo,300\nCy,400"))
    assert warnings(day_with("driver,absent\nBo,no\nCy,yes")) == ["warning.roster_some_names_unmatched"]


def test_drivers_called_like_a_total_are_drivers():
    assert [driver.name for driver in read("driver,limit\nSuma,400\nAnn,400\nTotal,800").drivers] == ["Suma", "Ann"]


def test_a_shifts_end_is_the_limit():
    crew = day_with(FAULTS / "roster_shift_end.csv").crew.values()
    assert [Shift.of(driver, Settings()).limit_seconds / 60 for driver in crew] == [240, 480]


@pytest.mark.parametrize("heading", ["Shift", "Hours", "Working hours", "Start", "เวลาทำงาน", "Availability", "Slot"])
def test_a_shift_in_one_cell(heading):
    ann, bo = read(f"Driver,{heading}\nAnn,06:00-11:00\nBo,OFF").drivers
    assert ann == Driver("Ann", start="06:00", end="11:00") and bo == Driver("Bo", absent=True)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("9-5", ("09:00", "17:00")),
        ("8.00 - 17.30 น.", ("08:00", "17:30")),
        ("6am to 2pm", ("06:00", "14:00")),
        ("1-5pm", ("13:00", "17:00")),
        ("0600-1100", ("06:00", "11:00")),
        ("22:00–06:00", ("22:00", "06:00")),
        ("16:00-00:00", ("16:00", "24:00")),
        ("Morning (06:00-11:00)", ("06:00", "11:00")),
        ("06:00-11:00 (half day)", ("06:00", "11:00")),
        ("Available from 10:00", ("10:00", None)),
        ("until 12:00", (None, "12:00")),
        ("13:00", ("13:00", None)),
    ],
)
def test_ways_of_writing_a_shift(cell, expected):
    found = read(f"Driver,Shift\nAnn,{cell}")
    assert hours(found.drivers[0]) == expected and not found.remarks


def test_a_shift_from_two_to_ten_is_in_the_afternoon_with_a_remark():
    found = read("Driver,Shift\nAnn,2-10\nBo,02:00-10:00\nCy,2-10am")
    assert [driver.start for driver in found.drivers] == ["14:00", "02:00", "02:00"] and len(found.remarks) == 1


def test_leave_that_lacks_a_date_gets_a_warning():
    found = read("Driver,Leave from,Leave to\nAnn,2031-03-01,\nBo,2031-03-05,2031-03-01\nCy,,")
    assert [(remark.row, is_warning(remark.message)) for remark in found.remarks] == [(2, True), (3, True)]


def test_the_gap_in_a_split_shift_is_its_break():
    (ann,) = read('Driver,Shift\nAnn,"8-12, 1-5"').drivers
    assert ann == Driver("Ann", start="08:00", end="17:00", break_minutes=60, break_after=240)


@pytest.mark.parametrize(
    "headings", ["From,To", "Time in,Time out", "In,Out", "เข้างาน,ออกงาน", "Shift Start Time,Rota end"]
)
def test_headings_for_the_start_and_the_end(headings):
    ann, bo = read(f"Driver,{headings}\nAnn,08:00,12:00\nBo,off,off").drivers
    assert hours(ann) == ("08:00", "12:00") and bo.absent


def test_shifts_by_name_get_one_warning():
    (warning,) = read("Driver,Shift\nAnn,Early\nBo,Late\nCy,Early").notices
    assert is_warning(warning) and '"Early" and "Late"' in warning


def test_an_empty_shift_among_hours_is_pointed_out_unless_the_driver_is_absent():
    found = read("Driver,Shift,Status\nAnn,6-11,\nBo,,\nCy,-,sick")
    assert absent(found.drivers) == ["Cy"] and [remark.row for remark in found.remarks] == [3]


def test_words_for_leave():
    found = read_drivers(FAULTS / "roster_absence_words.csv")
    assert absent(found.drivers) == ["Ann", "Bo", "Cy"] and not found.remarks


@pytest.mark.parametrize("heading", ["Absent", "Status", "Available", "Shift"])
def test_leave_and_work_in_words_mean_the_same_under_any_heading(heading):
    away = ["Sick", "annual leave", "On Holiday", "day-off", "A/L", "not available", "sick until Friday", "inactive"]
    away += ["ลาป่วย", "ลากิจ", "พักร้อน", "หยุด", "ลา", "ลาป่วย 2 วัน", "ไม่มา", "Off (family)", "Sick; no cover"]
    at_work = ["active", "Working", "on duty", "present", "มา", "ทำงาน", "ปกติ", "not absent", "ไม่ลา"]
    found = read("\n".join([f"Driver,{heading}", *(f"D{k},{cell}" for k, cell in enumerate(away + at_work))]))
    assert [driver.absent for driver in found.drivers] == [True] * len(away) + [False] * len(at_work)
    assert not found.remarks


@pytest.mark.parametrize(
    "cell",
    [
        "half day",
        "ลาครึ่งวัน",
        "ลาบ่าย",
        "AM leave",
        "off after 13:00",
        "0.5",
        "back from leave",
        "off tomorrow",
        "dentist",
    ],
)
def test_half_days_and_unknown_words_are_flagged(cell):
    found = read(f"Driver,Status\nAnn,{cell}\nBo,active")
    assert not absent(found.drivers) and [(r.row, is_warning(r.message)) for r in found.remarks] == [(2, True)]


def test_available_no_is_absent():
    assert absent(read_drivers(FAULTS / "roster_available.csv").drivers) == ["Ann"]


@pytest.mark.parametrize(
    ("heading", "away", "at_work"),
    [
        ("Absent", "yes", "no"),
        ("Absent", "x", ""),
        ("Unavailable", "TRUE", "FALSE"),
        ("Not available", "y", "n"),
        ("On leave?", "✓", ""),
        ("Available today", "N", "Y"),
        ("Present", "✗", "✓"),
        ("Present", "", "x"),
        ("Working", "no", "yes"),
        ("Active", "0", "1"),
        ("Attendance", "A", "P"),
        ("มาทำงาน", "ไม่", "ใช่"),
        ("Driver status", "Suspended", ""),
        ("หมายเหตุ", "ลาป่วย", "รถใหม่"),
    ],
)
def test_the_sense_of_a_column(heading, away, at_work):
    assert absent(read(f"Driver,{heading}\nAnn,{away}\nBo,{at_work}").drivers) == ["Ann"]


def test_any_of_several_columns_makes_a_driver_absent():
    found = read("Driver,Status,Sick,Holiday\nAnn,active,x,\nBo,active,,x\nCy,resigned,,\nDee,active,,")
    assert absent(found.drivers) == ["Ann", "Bo", "Cy"] and not found.notices


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Annual leave", "1 12"), ("Leave balance", "1 0"), ("Vehicle status", "inactive ok"), ("Leave", "08:00 09:00")],
)
def test_a_column_that_only_sounds_like_absence_makes_nobody_absent(heading, cells):
    found = read("Driver,{}\nAnn,{}\nBo,{}".format(heading, *cells.split()))
    assert not absent(found.drivers) and heading in " ".join(found.notices)


def test_leave_in_a_note_is_pointed_out():
    found = read("Driver,Notes\nAnn,said she may be sick\nBo,drop off keys")
    assert not absent(found.drivers) and [remark.row for remark in found.remarks] == [2]


def test_lunch_as_a_clock_time_is_not_its_minutes():
    found = read_drivers(FAULTS / "roster_dotted_times.csv")
    assert [(driver.start, driver.break_minutes) for driver in found.drivers] == [("08:00", 0), ("08:30", 0)]
    assert ["looks like a clock time" in remark.message for remark in found.remarks] == [True, True]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Lunch", "12:00-12:45"),
        ("พักเที่ยง", "12.00-12.45"),
        ("Lunch,Break (min)", "12:00,45"),
        ("Break,Lunch time", "45,12:00"),
        ("Break start,Break end", "12:00,12:45"),
        ("Break,Break after", "0:45,12:00"),
    ],
)
def test_lunch_by_the_clock(headings, cells):
    found = read(f"Driver,Start,{headings}\nAnn,08:00,{cells}")
    assert found.drivers == (Driver("Ann", start="08:00", break_minutes=45, break_after=240),) and not found.remarks


def test_lengths_of_a_break_stay_lengths():
    found = read("Driver,Break\nA,15\nB,12\nC,1:00\nD,30.00\nE,30-45")
    assert [driver.break_minutes for driver in found.drivers] == [15, 12, 60, 30, 0] and len(found.remarks) == 1


def test_a_count_of_stops_is_no_limit():
    drivers = read_drivers(FAULTS / "roster_max_stops.csv").drivers
    assert drivers == (Driver("Ann", max_stops=40), Driver("Bo", max_stops=35))


@pytest.mark.parametrize(
    ("heading", "cell", "terms"),
    [
        ("Limit (parcels)", "120", {"max_stops": 120}),
        ("Max [no. of orders]", "40", {"max_stops": 40}),
        ("Max stops per day,Max hours per day", "40,6", {"max_stops": 40, "limit": 360}),
        ("Max hours per week", "40", {}),
        ("Max parcels", "40", {"max_stops": 40}),
        ("Limit", "40 stops", {"max_stops": 40}),
        ("Max (kg)", "200", {"capacity": 200}),
        ("Max kg", "200", {"capacity": 200}),
        ("Max (km)", "200", {}),
        ("Max", "40", {}),
        ("Max", "480", {"limit": 480}),
        ("Hours", "7.5", {"limit": 450}),
        ("Max (stops),Limit", "40,300", {"max_stops": 40, "limit": 300}),
        ("Capacity (t)", "1.5", {"capacity": 1500}),
        ("Capacity", "800 kg", {"capacity": 800}),
        ("Max volume (l)", "500", {"max_volume": 0.5}),
    ],
)
def test_what_a_limit_limits(heading, cell, terms):
    assert read(f"Driver,{heading}\nAnn,{cell}").drivers == (Driver("Ann", **terms),)


def test_grams_are_held_against_kilograms():
    day = day_with(FAULTS / "capacity_kg.csv", orders=FAULTS / "weight_in_grams.csv")
    assert [order.load for order in day.orders] == [0.5, 1.2] and day.crew["Ann"].capacity == 200


def test_bad_cells_never_lose_the_driver():
    found = read("Driver,Shift,End,Lunch,Status,Capacity,Vehicle\nAnn,??,25:99,99:00-x,?,lots,boat\nBo,,12:00,,ok,,")
    assert found.drivers[0] == Driver("Ann") and len(found.remarks) == 5


@pytest.mark.parametrize(
    "roster",
    [
        "Driver,Mon,Tue,Wed\nAnn,OFF,06:00-11:00,9-5\nBo,9-5,OFF,9-5",
        ",Sunday,Monday,Tuesday\nAnn,9-5,,06:00-11:00\nBo,,9-5,-",
        "ชื่อ,จ.,อ.,พ.\nAnn,หยุด,6.00-11.00,\nBo,9.00-17.00,ลากิจ,",
        "Name,M,T,W,T,F\nAnn,x,6-11,,,\nBo,9-5,x,,,",
        "Driver,2031-03-03,2031-03-04\nAnn,sick,06:00-11:00\nBo,9-5,off",
        "Driver,Mon 3/3,Tue 4/3,Wed 5/3\nAnn,off,6-11,off\nBo,9-5,off,9-5",
        "Driver,03/03/2574,04/03/2574\nAnn,off,6-11\nBo,9-5,off",
        "Driver,1,2,3,4,5\nAnn,,,off,6-11,\nBo,,,9-5,off,",
        "Driver,Mon start,Mon end,Tue start,Tue end\nAnn,,,06:00,11:00\nBo,09:00,17:00,OFF,",
        "Week 10\n,Mon,,Tue,\nDriver,In,Out,In,Out\nAnn,off,,06:00,11:00\nBo,09:00,17:00,,",
        "Driver,Mon,Tue\n,3 Mar,4 Mar\nAnn,off,6-11\nBo,9-5,off",
        "Date,Driver,Start,End\n2031-03-03,Bo,9:00,17:00\n2031-03-04,Ann,6:00,11:00",
        "Driver,Days,Shift\nAnn,Tue-Sat,6-11\nBo,Mon,9-5\nBo,Wed,6-8",
    ],
)
def test_a_roster_for_several_days(roster):
    monday, tuesday = day_with(roster), day_with(roster, TUESDAY)
    assert monday.present == ("Bo",) and hours(monday.crew["Bo"]) == ("09:00", "17:00")
    assert tuesday.present == ("Ann",) and hours(tuesday.crew["Ann"]) == ("06:00", "11:00")
    assert not warnings(monday) and "read for Mon 03 Mar 2031. Off that day: Ann." in " ".join(monday.notices)


@pytest.mark.parametrize(
    "roster",
    [
        "Driver,Mon,Tue,Wed\nAnn,,x,x\nBo,x,x,",
        "Driver,Mon,Tue,Wed\nAnn,x,,\nBo,,,x",
        "Driver,Mon,Tue,Wed\nAnn,OFF,,\nBo,,,OFF",
        "Driver,Mon,Tue,Wed\nAnn,OFF,,\nBo,,,6-11",
        "Driver,Mon,Tue,Wed\nAnn,0,1,1\nBo,1,1,0",
        "Driver,Day off\nAnn,Monday\nBo,Sat-Sun",
        "คนขับ,วันหยุด\nAnn,วันจันทร์\nBo,",
        "Driver,Absent\nAnn,2031-02-20 - 2031-03-03\nBo,2031-03-05",
        "Driver,Leave type,Leave from,Leave to\nAnn,holiday,2031-03-01,2031-03-03\nBo,holiday,2031-04-01,2031-04-03",
        "Driver,Date,Status\nAnn,2031-03-03,sick\nBo,2031-03-05,holiday",
    ],
)
def test_days_off(roster):
    assert day_with(roster).present == ("Bo",) and day_with(roster, TUESDAY).present == ("Ann", "Bo")


def test_a_roster_for_other_dates_says_so():
    day = day_with("Driver,2031-02-03,2031-02-04\nAnn,off,6-11\nBo,9-5,off")
    assert day.present == ("Ann", "Bo") and warnings(day) == ["warning.roster_date_not_covered"]


def test_zones_may_differ_by_day():
    roster = "Driver,Day,Zone\nCy,Mon,Ann\nCy,Tue,Bo\nDee,Mon,Bo\nDee,Tue,Ann"
    assert day_with(roster).owners == {"Ann": ("Cy",), "Bo": ("Dee",)}
    assert day_with(roster, TUESDAY).owners == {"Ann": ("Dee",), "Bo": ("Cy",)}


@pytest.mark.parametrize("dates", [("2020-01-05", "2024-07-01"), ("2020-01-05", "2020-01-05")])
def test_dates_that_are_not_the_days_of_a_roster_change_nothing(dates):
    day = day_with("Driver,Date,Absent\nAnn,{},yes\nBo,{},no".format(*dates))
    assert day.present == ("Bo",) and warnings(day) == ["warning.roster_is_past"] * (dates[0] == dates[1])


def test_two_rows_that_disagree_about_a_day_are_refused():
    with pytest.raises(InputError, match="Rows 2 and 4 say different things"):
        read("Driver,Day,Start\nAnn,Mon,8:00\nAnn,Tue,8:00\nａnn.,Mon,9:00")


@pytest.mark.parametrize("name", ["Nan", "Na", "NA", "None"])
def test_a_name_that_looks_like_an_empty_cell(name):
    orders = file(f"id,lat,lon,zone,driver,depot\nA,13.76,100.52,{name},,{name}\nB,13.7,100.6,Bo,{name},")
    day = read_day(orders, None, HERE)
    assert day.zone_of == {"A": name, "B": "Bo"} and day.locks == {"B": name}
    depots = file(f"name,lat,lon\nMain,13.75,100.55\n{name},13.8,100.5")
    day = read_day(orders, None, HERE, file(f"driver,zones,depot\nCy,{name},{name}\n{name},Bo,"), depots=depots)
    assert day.owners == {name: ("Cy",), "Bo": (name,)} and day.locks == {"B": name}
    assert day.depot_of("Cy") == Place(13.8, 100.5) and day.orders[0].depot == name


@pytest.mark.parametrize("word", ["NA", "None", "nan"])
def test_such_a_word_is_empty_where_nobody_is_so_called(word):
    rows = [f"{k},13.7{k},100.52,{zone},{word},{word}" for k, zone in enumerate(["S", "S", word, "N", "N"])]
    orders, depots = file("\n".join(["id,lat,lon,zone,driver,depot", *rows])), file("name,lat,lon\nM,13.7,100.5")
    day = read_day(orders, None, HERE, file(f"driver,zones,depot\nN,,{word}\nS,,"), depots=depots)
    assert day.drivers == ("N", "S") and not day.locks and not any(order.depot for order in day.orders)
    day = day_with(f"driver,zones\nAnn,\nBo,\nCy,{word}", orders=orders)
    assert day.spares == ("Cy",) and not day.notices


@pytest.mark.parametrize(
    ("cell", "tag"),
    [
        *((cell, "th") for cell in ("Thai language", "Thai only", "thai.", "Thai & English", "ไทย-อังกฤษ", "th-TH")),
        *((cell, "en") for cell in ("Eng.", "Burmese and English", "พม่า และ ภาษาอังกฤษ", "English - Thai")),
        *((cell, "") for cell in ("no Thai", "non-Thai")),
    ],
)
def test_a_language_is_read_as_people_write_it(cell, tag):
    file = read_drivers(Upload("d.csv", f"driver,language\nAnn,{cell}\nBo,th".encode()))
    assert (file.drivers[0].language, len(file.remarks)) == (tag, 0 if tag else 1)
