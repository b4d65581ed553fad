"""Two browsers on one day, and the day's date."""

import re
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from planner.model.words import long_date
from planner.store.store import Store
from tests.browser.driving import Visit
from tests.depot import EAST, put_in


@pytest.fixture
def pair(visit, browser, app_url):
    put_in(Store())
    visit.page.goto(app_url)
    other = Visit(browser, app_url)
    yield visit, other
    crashes = other.page.get_by_test_id("stException").all_inner_texts()
    other.context.close()
    assert (crashes, other.errors, other.outside) == ([], [], [])


def add_late_order(visit, position):
    dialog = visit.page.get_by_role("dialog")
    dialog.get_by_label("Order id").fill("late")
    dialog.get_by_label("Latitude, longitude").fill(position)


def test_an_open_page_notices_changes_and_a_dialog_keeps_its_typing_until_it_clashes(pair):
    ann, bo = pair
    for each, position in (bo, "13.78, 100.55"), (ann, "13.78, 100.47"):
        each.go("Plan")
        each.map("routes")
        each.click("Add a late order")
        add_late_order(each, position)
    ann.plan("Add it and repair the plan")
    bo.page.wait_for_timeout(3000)
    expect(bo.page.get_by_role("dialog").get_by_label("Order id")).to_have_value("late")
    bo.click("Add it and repair the plan")
    expect(bo.page.get_by_text("Somebody else changed the same thing first")).to_be_visible()
    bo.click("Keep theirs")

    frame = bo.map("routes")
    bo.find(frame, "001")
    frame.get_by_label("Receiver").select_option(label=EAST)
    with ann.new_map("routes"):
        frame.get_by_role("button", name="Move").click()
    expect(ann.page.get_by_text(re.compile(r"Changed elsewhere at \d\d:\d\d: The plan was changed"))).to_be_visible()
    bo.page.reload()
    bo.map("routes")
    plans = Store().days()[0].plans
    with bo.new_map("routes"):
        bo.click("Undo")
    assert Store().days()[0].current == plans[1].id
    ann.go("History")
    ann.click("Changes")
    expect(ann.page.get_by_role("dialog")).to_contain_text("Order late was added: 13.78, 100.47.")


def test_orders_under_the_wrong_date_are_moved_and_the_absence_stays_behind(pair, tmp_path):
    ann, bo = pair
    today, tomorrow = (long_date(date.today() + timedelta(days=k)) for k in range(2))
    expect(ann.page.get_by_text(re.compile(f"For {today}.*Absent: Spare"))).to_be_visible()
    (file := tmp_path / "tomorrow.csv").write_text("id,lat,lon\n001,13.75,100.45\n002,13.75,100.55")
    ann.upload("orders", file)
    expect(bo.headline).to_have_text("2 orders for 2 drivers")
    ann.click(f"They are for {tomorrow}")
    expect(ann.headline).to_have_text("2 orders for 3 drivers")
    expect(bo.headline).to_have_text("5 orders for 2 drivers")
    bo.choose_date(date.today() + timedelta(days=1))
    expect(bo.page.get_by_text(f"For {tomorrow}. Orders: tomorrow.csv.")).to_be_visible()


def test_a_page_that_is_being_left_asks_a_slow_server_nothing(visit, app_url):
    """Its question would reach the server together with the change of page, and leave the window blank."""
    page, held, is_slow = visit.page, [], []

    def relay(socket):
        server = socket.connect_to_server()
        socket.on_message(lambda frame: held.append((server, frame)) if is_slow else server.send(frame))

    page.route_web_socket(re.compile("_stcore/stream"), relay)
    page.goto(f"{app_url}/drivers")
    expect(visit.headline).to_contain_text("drivers at work")
    visit.drawn()
    link = visit.menu_link("History")
    is_slow.append(True)
    link.press("Enter")
    page.wait_for_timeout(7000)
    is_slow.clear()
    asked = [BackMsg.FromString(frame).rerun_script.fragment_id for _, frame in held]
    assert asked.count("") == 1 and asked[-1] == ""
    for server, frame in held:
        server.send(frame)
    expect(visit.headline).to_have_text("No day has been planned yet")
