"""A manager moves a border, saves it and plans with it."""

from playwright.sync_api import expect

from planner.intake.zones import read_zones
from tests.browser.test_first_day import EAST, WEST, upload_a_day
from tests.towns import at


def test_a_dragged_border_changes_both_days_and_can_be_planned_with(visit, tmp_path):
    page = visit.page
    upload_a_day(visit, tmp_path)
    visit.go("Zone editor")
    frame = visit.map("editor")
    visit.click_map(frame, at(0.5, 2).lat, at(0.5, 2).lon)
    expect(frame.locator(".zp-about")).to_contain_text(WEST)
    corner = frame.locator("#map_div").bounding_box()
    for place, press in (at(2.5, 2), page.mouse.down), (at(1.5, 3.2), page.mouse.up):
        spot = frame.evaluate("(at) => map.latLngToContainerPoint(at)", [place.lat, place.lon])
        page.mouse.move(corner["x"] + spot["x"], corner["y"] + spot["y"], steps=5)
        press()
    changes = frame.locator(".zp-changed td:last-child")
    expect(changes).to_have_count(2)
    assert [change[0] for change in changes.all_inner_texts()] == ["-", "+"]
    for button, changed in ("Undo", 0), ("Redo", 2):
        visit.click(button)
        expect(changes).to_have_count(changed)

    visit.click("Save as a version")
    page.get_by_label("Name of the version").fill("Spring")
    visit.click("Save and use")
    expect(visit.headline).to_have_text("Zones in use: Spring")
    visit.click("Export")
    assert [zone.driver for zone in read_zones(visit.download("KML", tmp_path)).zones] == [WEST, EAST]
    page.keyboard.press("Escape")
    visit.go("Plan")
    visit.plan("Phase I: own zones")
    frame = visit.map("routes")
    visit.find(frame, "{{c}}")
    expect(frame.locator(".zp-about")).to_contain_text(f"{EAST}, stop")

    visit.go("What if")
    visit.click("Compare the scenarios")
    expect(page.locator(".zp-cards")).to_contain_text("1 driver fewer")
    visit.go("Better zones")
    visit.click("Propose new borders")
    expect(page.get_by_text("Judged on the one day")).to_be_visible()
    visit.go("Studies")
    visit.click("Run the studies")
    # With no swap there is no line to draw, so a sentence stands in for the thirteenth chart.
    expect(page.get_by_text("there is no swap, since nobody is late")).to_be_visible()
    expect(page.get_by_test_id("stVegaLiteChart")).to_have_count(12)


def test_draw_split_reassign_merge_delete_and_a_first_set(visit, tmp_path):
    page = visit.page
    upload_a_day(visit, tmp_path)
    visit.go("Zone editor")
    frame = visit.map("editor")

    def press(name):
        frame.get_by_role("button", name=name).click()

    def click(*spots):
        for spot in spots:
            visit.click_map(frame, at(*spot).lat, at(*spot).lon)
            page.wait_for_timeout(350)

    def expect_zones(*names):
        expect(frame.locator(".zp-label")).to_have_text([WEST, EAST, *names])

    press("Draw a zone")
    click((0.5, 1.5), (2, 1.5), (2, 4), (0.5, 4))
    press("Finish")
    expect_zones("D03")
    click((0.8, 2))
    press("Split")
    click((0.2, 3.5), (2.3, 3.5))
    press("Finish")
    expect_zones("D03", "D04")
    frame.get_by_label("Merge with").select_option("D04")
    press("Merge")
    expect_zones("D03")
    frame.get_by_label("Another driver").fill("Noi")
    press("Reassign")
    expect_zones("Noi")
    click((0.8, 2))
    press("Delete")
    expect_zones()

    visit.go("Better zones")
    visit.click("Days: 1")
    visit.upload("days", tmp_path / "orders.csv")
    page.keyboard.press("Escape")
    visit.click("Start from nothing")
    visit.click("Propose a first set")
    expect(page.get_by_text("Judged on 1 day that it was not made from")).to_be_visible()
    visit.click("Accept")
    page.get_by_label("Name of the version").fill("First")
    visit.click("Save and use")
    visit.go("Zone editor")
    expect(visit.headline).to_have_text("Zones in use: First")
