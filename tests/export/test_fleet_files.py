"""Every file tells of trips, pickups, depots, homes and deferred orders."""

import csv
import html
import io
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest

from planner import Driver, Settings, StraightLine, plan_day
from planner.export import columns, tables
from planner.export.asides import asides_of
from planner.export.csv_file import csv_bytes
from planner.export.hand_out import hand_outs
from planner.export.maps import data, story
from planner.export.phone_route import phone_route
from planner.export.sheets import Sheets
from planner.intake.orders.file import read_orders
from planner.intake.upload import Upload
from planner.model.messages import translated_by
from planner.model.words import clock
from tests.export.mixed_day import BIKE, COLD, DAY, HOME, HUB, LEFT, VAN, mixed_plan
from tests.export.pseudo import latin_words, write_catalogue
from tests.export.test_moved import RELEASED_COLUMNS
from tests.saving import unzipped


@pytest.fixture(scope="module")
def plan():
    return mixed_plan()


@pytest.fixture(scope="module")
def files(plan):
    return {name: each.make() for name, each in hand_outs(plan, "1").items()}


def text_of(page):
    return html.unescape(re.sub("<[^>]*>", " ", re.sub(r"(?s)<(script|style)>.*?</\1>", "", page.decode())))


def deliveries(route):
    return [[stop for stop in trip if stop != "15"] for trip in route.trips]


def test_every_file_lists_the_deferred_order(plan, files):
    for name, made in files.items():
        text = b"".join(unzipped(made).values()) if made.startswith(b"PK") else made
        assert name == "deferred.csv" or "ไม่ทัน".encode() in text, name
    assert "deferred.csv" in files and "deferred.csv" not in hand_outs(plan.phase_one, "1")
    assert [row[columns.DEFERRED] for row in tables.driver_rows(plan.phase_one, plan)] == [0, 1, 0]


@pytest.mark.parametrize("order", [LEFT, replace(LEFT, more_windows=(), priority=3, service=None, kind="delivery")])
def test_deferred_orders_read_back_one_higher_in_priority(plan, order):
    plan = replace(plan, day=replace(plan.day, orders=(*DAY.orders, order)))
    file = Upload("deferred.csv", hand_outs(plan, "1")["deferred.csv"].make())
    assert read_orders(file).orders == (replace(order, priority=order.priority + 1),)


def test_a_day_on_which_no_order_can_be_taken_is_still_handed_out():
    plan = plan_day(replace(DAY, orders=[DAY.by_id["40"]]), StraightLine(), Settings(method="zones"))
    files = {name: each.make() for name, each in hand_outs(plan, "1").items()}
    assert "No order is on a route." in text_of(files["report.html"]) and data.routes(plan)["legs"] == []
    assert "skills that it needs" in text_of(files["driver-sheets.html"])


def test_a_sheet_has_a_loading_list_for_each_trip(plan, files):
    lists = re.findall(r"(?s)<ul>(.*?)</ul>", files["driver-sheets.html"].decode())
    assert [re.findall(r"<b>(\d+)</b>", each) for each in lists] == deliveries(plan.routes[0]) and len(lists) == 2
    text = text_of(files["driver-sheets.html"])
    for words in (
        "Load for trip 2: 2 orders · load 8 · volume 1",
        "▼ Pick up",
        f"Needs: {COLD}",
        "13:00–14:00 or from 16:00",
        "(not at 09:00, which would only mean waiting)",
        f"Leave the depot {HUB}",
    ):
        assert words in text


def test_a_driver_is_told_of_home_the_depot_and_the_break_in_order(plan):
    bike, van = (asides_of(plan, route) for route in plan.routes[:2])
    codes = [aside.text.code for aside in bike[1:]]
    assert codes == ["sheet.load_at", "sheet.reload", "sheet.bring_pickups", "sheet.back_home"]
    assert [aside.place for aside in bike] == [HOME, *[DAY.depot] * 3, HOME]
    assert [aside.loads for aside in bike] == [0, 1, 2, 0, 0]
    assert (van[1].text, van[1].at) == ("Break, 30 min", plan.routes[1].break_start)


def test_a_break_before_the_first_stop_and_a_time_after_midnight():
    order = replace(DAY.by_id["31"], window_from="01:00", window_to="02:00")
    roster = [Driver("3", start="22:00", break_minutes=30, break_after=60)]
    plan = plan_day(replace(DAY, orders=[order], roster=roster), StraightLine(), Settings(method="zones"))
    text = " ".join(text_of(Sheets(plan, "1", None).of()).split())
    assert "22:00 Leave the depot 23:00 Break, 30 min 1 01:00 (+1)" in text and "is after midnight" in text
    book = openpyxl.load_workbook(io.BytesIO(hand_outs(plan, "1")["plan.xlsx"].make()))
    assert [row[1] for row in book["3"].values][-2:] == ["23:00", "01:00 (+1)"]


def test_the_workbook_has_the_loading_lists(plan, files):
    book = openpyxl.load_workbook(io.BytesIO(files["plan.xlsx"]))
    headings, *rows = list(book["Loading lists"].values)[2:]
    rows = [dict(zip(headings, row, strict=True)) for row in rows if row[0] == BIKE]
    assert [[row["id"] for row in rows if row["trip"] == trip] for trip in (1, 2)] == deliveries(plan.routes[0])
    assert rows[-1]["leaves"] == clock(plan.routes[0].depot_calls[1].leaves_at)
    assert [row[9] for row in book[BIKE].values][4::9] == ["Leave home", "Back home"]


def test_new_columns_follow_the_released_ones(files):
    headings = next(csv.reader(io.StringIO(files["stops.csv"].decode("utf-8-sig"))))
    assert ",".join(headings) == f"{RELEASED_COLUMNS},covered,trip,kind,volume,skills,priority,depot,window,deferred"
    rows = [{columns.VOLUME: 1, columns.COVERED: "", "volume ": 1}, {columns.UNPLANNED: "?"}]
    assert csv_bytes(rows).decode("utf-8-sig").startswith("volume ,unplanned,covered,volume\r")


def test_plan_json_has_the_trips_and_the_calls(plan, files):
    document = json.loads(files["plan.json"])
    bike, van, third = document["routes"]
    assert [stop for trip in bike["trips"] for stop in trip] == bike["stops"]
    assert [call["before"] for call in bike["depot_calls"]] == [bike["trips"][0][0], bike["trips"][1][0], None]
    assert van["minutes"] == pytest.approx(van["driving"] + van["waiting"] + 30 + 4 * len(van["stops"]), abs=0.01)
    assert third["start"] == "10:00" and document["deferred"] == [{"id": "50", "reason": "ไม่ทัน"}]


def test_the_map_files_go_by_home_and_the_depot(files):
    features = [feature["properties"] for feature in json.loads(files["routes.geojson"])["features"]]
    assert features[1:3] == [{"kind": "depot", "name": HUB}, {"kind": "home", "driver": BIKE}]
    assert {each["id"]: each["kind"] for each in features if each.get("pickup")} == {"15": "stop", "50": "deferred"}
    way = ElementTree.fromstring(files["routes.gpx"]).find("{*}rte")
    names = [name.text for name in way.iterfind("{*}rtept/{*}name")]
    assert [name for name in names if not name[0].isdigit()] == ["Home", "Depot", "Depot", "Depot", "Home"]


def test_the_maps_know_who_may_take_a_stop_and_what_is_deferred(plan):
    ids, shown = list(plan.day.by_id), data.routes(plan)
    takers = {ids[k]: group["drivers"] for group in shown["takers"] for k in group["stops"]}
    assert takers == {"16": [1], "40": [], "50": [1]} and [ids[k] for k in shown["deferred"]] == ["50"]
    assert story.sentences(plan)[0].startswith(f"Order 50 left for another day: {VAN} ")
    assert story.opening(plan).startswith(
        "Phase I: drivers serve their own zones, but for 1 stop that must move. Shared zones are split."
    )


def test_no_english_is_left(plan, files, tmp_path):
    with translated_by(write_catalogue(tmp_path)):
        made = {name: each.make() for name, each in hand_outs(plan, "1").items()}
        asides = [aside[2] for route in data.in_words(data.routes(plan))["routes"] for aside in route["asides"]]
    book = openpyxl.load_workbook(io.BytesIO(made["plan.xlsx"]))
    cells = [cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)]
    pages = text_of(made["driver-sheets.html"]), text_of(made["report.html"])
    gpx = ElementTree.fromstring(made["routes.gpx"]).itertext()
    assert latin_words(*pages, *book.sheetnames, *cells, *gpx, *asides) == set()
    assert all(made[name] == files[name] for name in ("stops.csv", "deferred.csv", "routes.geojson", "plan.json"))


@pytest.mark.parametrize(("driver", "mode"), [(BIKE, "&travelmode=two-wheeler"), (VAN, "")])
def test_only_a_riders_links_navigate_for_two_wheels(driver, mode):
    plan = mixed_plan()
    roster = [replace(each, vehicle="motorcycle" if each.name == BIKE else "van") for each in plan.day.roster]
    plan = replace(plan, day=replace(plan.day, roster=roster))
    sheet = Sheets(plan, "Day", None).of([route for route in plan.routes if route.driver == driver])
    for page in html.unescape(sheet.decode()), json.dumps(phone_route(plan, driver)):
        assert set(re.findall(r'maps/dir/\?api=1&destination=[-\d.,]+([^"]*)', page)) == {mode}


def test_a_sheet_prints_the_position_of_an_order_that_has_no_address():
    plan = mixed_plan()
    first, second = (plan.day.by_id[stop] for stop in next(r.stops for r in plan.routes if len(r.stops) > 1)[:2])
    orders = tuple(replace(order, address="1 Main Road" * (order is second)) for order in plan.day.orders)
    page = Sheets(replace(plan, day=replace(plan.day, orders=orders)), "Monday", None).of().decode()
    assert f'class="position">{first.place.lat:.5f}, {first.place.lon:.5f}<' in page
    assert page.count('class="position"') == len(plan.driver_of) - 1
