"""The maps on a phone, a tablet and a keyboard, and what axe-core finds in them."""

import re
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from planner.export.report import report
from planner.intake.values.dates import zone_at
from planner.store.store import Store
from tests.afternoon import ANN, BO, drive, place_where_it_is, planned, route_of
from tests.browser.accessibility import PHONE, TABLET, violations
from tests.browser.driving import Visit
from tests.export.busy_day import busy_plan

VIEW = "[map.getZoom(), map.getCenter().lat, map.getCenter().lng]"
# Hands the board its last answer again, with the first driver's stops taken away.
ONLY_A_MEETING = """() => {
  const [first, ...others] = ZP.heard.routes;
  ZP.listener({ ...ZP.heard, routes: [{ ...first, stops: [], served: 0, failed: [] }, ...others] });
  return document.querySelector("button.zp-driver").textContent;
}"""


@pytest.fixture
def desk():
    """A plan whose drivers left three hours ago."""
    store, depot = Store(), place_where_it_is(13)
    store.path.unlink(missing_ok=True)
    return planned(store, depot, f"{datetime.now(zone_at(depot)) - timedelta(hours=3):%H:%M}")


def open_plan(browser, app_url, desk, **options):
    return Visit(browser, f"{app_url}/plan", timezone_id=str(zone_at(desk.inputs.depot)), **options)


def leave(visit):
    visit.context.close()
    assert (visit.errors, visit.outside) == ([], [])


def place_of(desk, order):
    place = desk.day.by_id[order].place
    return [place.lat, place.lon]


def on_screen(frame, place):
    box = frame.locator("#map_div").bounding_box()
    point = frame.evaluate("(at) => map.latLngToContainerPoint(at)", place)
    return box["x"] + point["x"], box["y"] + point["y"]


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(visit, *fingers):
    """Move each finger from its (x, y) by its (right, down), and rest before lifting it, so that nothing is flung."""
    session = visit.context.new_cdp_session(visit.page)
    for step in range(10):
        share = min(step / 6, 1)
        points = [{"id": k, "x": x + dx * share, "y": y + dy * share} for k, (x, y, dx, dy) in enumerate(fingers)]
        session.send("Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": points})
        visit.page.wait_for_timeout(50)
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def tab_to(page, control):
    for _ in range(30):
        page.keyboard.press("Tab")
        if control.evaluate("(node) => node.matches(':focus-visible')"):
            return
    pytest.fail(f"Tab does not reach {control}")


def test_a_phone_scrolls_past_the_map_and_moves_a_stop(browser, app_url, desk):
    visit = open_plan(browser, app_url, desk, **PHONE)
    page, frame = visit.page, visit.map("routes")
    holder, chart = page.locator(".st-key-map-routes iframe"), frame.locator("#map_div")
    expect(holder).to_have_attribute("title", "Map")
    whole, drawn = holder.bounding_box(), chart.bounding_box()
    assert drawn["width"] >= whole["width"] - 2 and drawn["height"] > PHONE["viewport"]["height"] / 2
    typeface = "(node) => getComputedStyle(node).fontFamily"
    assert frame.locator(".zp-side").evaluate(typeface) == visit.headline.evaluate(typeface)
    assert "Source Sans" in frame.evaluate(
        "[...document.fonts].filter((face) => face.status === 'loaded').map((face) => face.family).join()"
    )

    holder.evaluate("(node) => node.scrollIntoView({ block: 'nearest' })")
    view, (x, y) = frame.evaluate(VIEW), middle(chart)
    drag(visit, (x, y, 0, 100))
    assert middle(chart)[1] > y + 50 and frame.evaluate(VIEW) == view
    x, y = middle(chart)
    drag(visit, (x - 20, y, -80, 0), (x + 20, y, 80, 0))
    frame.wait_for_function("(zoom) => map.getZoom() > zoom + 1 && !map._animatingZoom", arg=view[0])

    frame.evaluate("(at) => void map.setView(at, 15, { animate: false })", place_of(desk, "A00"))
    x, y = on_screen(frame, place_of(desk, "A00"))
    page.touchscreen.tap(x + 12, y + 12)
    expect(frame.locator(".zp-about")).to_contain_text("Order A00")
    expect(frame.locator(".zp-effect")).to_contain_text("→")
    for part in ".zp-ring", ".zp-selection":
        expect(frame.locator(part)).to_be_in_viewport(ratio=0.99)
    assert violations(frame) == []
    with visit.new_map("routes"):
        frame.get_by_role("button", name="Move", exact=True).tap()
    frame = visit.map("routes")
    visit.find(frame, "A00")
    expect(frame.locator(".zp-about")).to_contain_text(f"{BO}, stop")

    frame.get_by_label("Choose none").tap()
    frame.get_by_role("button", name="Choose an area").tap()
    for order, aside in ("A01", -10), ("A00", 10):
        x, y = on_screen(frame, place_of(desk, order))
        page.touchscreen.tap(x + aside, y + aside)
    expect(frame.locator(".zp-about")).to_have_text("2 stops chosen")
    leave(visit)


def test_a_keyboard_moves_a_stop_and_keeps_its_place(browser, app_url, desk):
    visit = open_plan(browser, app_url, desk, color_scheme="dark", reduced_motion="reduce")
    page, frame = visit.page, visit.map("routes")
    keys, chart = page.keyboard, frame.locator("#map_div")
    assert frame.evaluate("map.options.zoomAnimation") is False
    page.get_by_role("button", name="Hand out").focus()
    tab_to(page, chart)
    expect(frame.locator(".zp-cross")).to_be_visible()
    frame.evaluate("(at) => void map.setView(at, 15).panBy([60, 0])", place_of(desk, "A00"))
    for key in "ArrowLeft", "ArrowLeft", "Enter":
        keys.press(key)
    expect(frame.locator(".zp-about")).to_contain_text("Order A00")
    expect(frame.locator(".zp-effect")).to_contain_text("→")
    assert violations(frame) == []
    tab_to(page, frame.get_by_role("button", name="Move", exact=True))
    with visit.new_map("routes"):
        keys.press("Enter")
    frame = visit.map("routes")
    expect(frame.locator("#map_div")).to_be_focused()

    tab_to(page, frame.locator(".zp-row").first)
    keys.press("ArrowDown")
    keys.press("Enter")
    expect(frame.locator("tr.zp-moved")).to_contain_text(f"A00 · Shop 0 · ◆ from {ANN}")
    expect(frame.get_by_role("button", name="All drivers")).to_be_focused()
    assert violations(frame) == []
    keys.press("Enter")
    expect(frame.locator(".zp-row").last).to_be_focused()
    keys.press("Tab")
    assert page.evaluate("document.activeElement.tagName") != "IFRAME"
    leave(visit)


def test_a_tablet_accepts_a_rescue(browser, app_url, desk):
    visit = open_plan(browser, app_url, desk, **TABLET)
    visit.click("Hand out")
    visit.click("Send this plan out")
    expect(visit.page.get_by_role("button", name="Send this plan out")).to_have_count(0)
    drive(desk, BO)
    drive(desk, ANN, late_minutes=140)
    morning = route_of(desk, BO).stops
    visit.page.goto(f"{app_url}/board")
    board = visit.map("board")
    expect(board.locator(".zp-suggestion")).to_contain_text(f"{BO} meets {ANN}")
    assert board.locator("#map_div").bounding_box()["width"] > 0.9 * TABLET["viewport"]["width"]
    assert violations(board) == []
    board.get_by_role("button", name="Accept", exact=True).tap()
    expect(board.get_by_role("alert")).to_contain_text("Accepted.")
    expect(board.get_by_text(re.compile("meetings? to come"))).to_be_visible()
    assert set(route_of(desk, BO).stops) > set(morning)
    assert board.evaluate(ONLY_A_MEETING).startswith(f"{ANN}⇄ ")
    board.locator("button.zp-driver").first.tap()
    expect(board.get_by_role("button", name="Mark done").first).to_be_attached()
    assert violations(board) == []
    leave(visit)


def test_the_report_is_read_and_played_on_a_phone(browser, tmp_path):
    plan = busy_plan()
    (path := tmp_path / "report.html").write_bytes(report(plan, "2.3.2027", None))
    visit = Visit(browser, path.as_uri(), offline=True, **PHONE)
    page, last = visit.page, len(plan.steps)
    replay, count = page.locator("[data-ready=replay]"), page.locator(".zp-count")
    expect(count).to_have_text(f"0 of {last}")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    before, after = (each.bounding_box() for each in page.locator("#compare .leaflet-container").all())
    assert after["y"] >= before["y"] + before["height"] and after["width"] > 0.9 * PHONE["viewport"]["width"]
    assert violations(page) == []

    replay.get_by_role("button", name="Play").tap()
    expect(count).to_have_text(f"{last} of {last}")
    box = replay.get_by_label("Step", exact=True).bounding_box()
    drag(visit, (box["x"] + box["width"] - 8, box["y"] + box["height"] / 2, -box["width"], 0))
    expect(count).to_have_text(f"0 of {last}")

    # Outside the replay, Home belongs to the page.
    replay.get_by_label("Step", exact=True).press("End")
    page.locator(".table").first.press("Home")
    page.wait_for_function("() => scrollY === 0")
    expect(count).to_have_text(f"{last} of {last}")
    leave(visit)


def test_a_frame_that_collapses_leaves_the_next_map_its_view(visit):
    frame = visit.map("day")
    zoom = frame.evaluate("map.getZoom()")
    # As happens for an instant when a map is replaced.
    frame.evaluate("map.getContainer().style.cssText += ';flex: none; width: 0 !important'; void map.invalidateSize()")
    assert frame.evaluate("map.getSize().x") == 0
    visit.page.reload()
    assert visit.map("day").evaluate("map.getZoom()") == zoom
