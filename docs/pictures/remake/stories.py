"""The steps of each walk-through, as far as its pictures need them."""

import csv
import io
import json
import re

from playwright.sync_api import Frame, expect

from docs.pictures.remake.camera import LAPTOP, Camera, shoot, side_by_side
from planner.model.languages import translation
from planner.paths import SAMPLE_FOLDER
from tests.browser.accessibility import PHONE
from tests.browser.driving import Visit
from tests.browser.phone import Phone

# With an address for phones, the sheets have QR codes. It is only printed, and never opened.
PUBLIC_URL = "https://zoneplan.example.com"
TALL = {"viewport": {"width": 1366, "height": 940}}
ANIMATION_FRAMES = 12


def dispatcher(camera: Camera) -> None:
    """A first morning with a file of three columns, and then sample C's mixed fleet."""
    visit = camera.open()
    visit.map("day")
    visit.click("Clear the sample")
    visit.upload("orders", {"name": "orders.csv", "mimeType": "text/csv", "buffer": _three_columns()})
    visit.upload("zones", SAMPLE_FOLDER / "b" / "zones.geojson")
    expect(visit.headline).to_have_text("Next: set the depot")
    visit.map("day")
    lat, lon = json.loads((SAMPLE_FOLDER / "b" / "day.json").read_text())["depot"]
    visit.fill("Depot (latitude, longitude)", f"{lat}, {lon}")
    expect(visit.headline).to_contain_text("orders for 15 drivers")
    camera.save("dispatcher-orders", shoot(visit, visit.map("day")))

    visit.notice("cannot be planned").click()
    frame = visit.map("mending")
    visit.click_map(frame, lat + 0.01, lon + 0.01)
    frame.get_by_role("button", name="Place it here").click()
    expect(visit.page.get_by_text("Every order of this notice has been changed")).to_be_visible()
    visit.click("Close")
    visit.go("Plan")
    visit.plan("Optimise")
    camera.save("dispatcher-plan", shoot(visit, visit.map("routes")))
    visit.go("Hand out")
    visit.click("Send this plan out")
    visit.drawn()
    # The sheet's own map, which follows, would be cut off above its credit.
    code = visit.page.frame_locator("iframe[srcdoc*='QR code']").get_by_role("link", name="Your stops on your phone")
    camera.save("dispatcher-hand-out", shoot(visit, down_to=code, margin=0))

    visit.go("Orders and zones")
    visit.click("C: a mixed fleet")
    visit.go("Drivers")
    visit.drawn()
    tables = visit.page.get_by_test_id("stDataFrame")
    expect(tables).to_have_count(2)
    visit.page.set_viewport_size(TALL["viewport"])
    camera.save("dispatcher-fleet", shoot(visit, down_to=tables.last))


def driver(camera: Camera) -> None:
    """A driver of sample C reports stops, with and without a signal."""
    phone = _phone_of_a_driver(camera)
    camera.save("driver-next-stop", side_by_side([shoot(phone)]))
    phone.done()
    phone.done()
    phone.press("Failed")
    why = shoot(phone)
    phone.press("Nobody there")
    phone.sync()
    phone.press("All stops")
    camera.save("driver-failed-and-list", side_by_side([why, shoot(phone)]))
    phone.press("Back to the next stop")

    phone.offline()
    phone.done()
    phone.done()
    expect(phone.signal).to_contain_text("Taps waiting")
    waiting = shoot(phone)
    phone.online()
    expect(phone.signal).to_contain_text("Everything is sent")
    camera.save("driver-signal", side_by_side([waiting, shoot(phone)]))


def manager(camera: Camera) -> None:
    """What sample B's plan saves, other fleets, new borders, and the generated log."""
    visit = _planned(camera, TALL)
    page = visit.page
    visit.go("Compare")
    visit.map("compare")
    visit.click("Pay and costs")
    for label, rate in ("Pay for an hour", "60"), ("Pay for an hour of overtime", "90"), ("Cost of a kilometre", "4"):
        page.get_by_role("spinbutton", name=label, exact=True).fill(rate)
    page.get_by_role("textbox", name="Currency").fill("baht")
    visit.click("Save the rates")
    expect(page.get_by_text(re.compile("This plan (saves|loses)"))).to_be_visible()
    camera.save("manager-compare", shoot(visit, visit.map("compare"), page.locator(".st-key-map-compare")))

    visit.go("What if")
    visit.click("Compare the scenarios")
    page.get_by_test_id("stVegaLiteChart").first.wait_for(timeout=600_000)
    visit.settle()
    camera.save("manager-what-if", shoot(visit, down_to=page.get_by_test_id("stVegaLiteChart").first))

    visit.go("Better zones")
    visit.click("Propose new borders")
    page.get_by_role("button", name="Edit it first").wait_for(timeout=600_000)
    page.set_viewport_size(LAPTOP["viewport"])
    camera.save("manager-borders", shoot(visit, visit.map("zones")))

    visit.go("Planned and driven")
    visit.click("Use this sample's generated log")
    page.get_by_test_id("stVegaLiteChart").first.wait_for(timeout=600_000)
    visit.settle()
    camera.save("manager-driven", shoot(visit, down_to=page.get_by_test_id("stVegaLiteChart").first))


def presenter(camera: Camera) -> None:
    """Sample B's replay, which is also the README's animation, and its day played on the board."""
    visit = _planned(camera)
    visit.go("Replay")
    frame = visit.map("replay")
    slider = frame.get_by_label("Step", exact=True)
    last, pictures = int(slider.get_attribute("max")), []
    for number in range(ANIMATION_FRAMES):
        slider.fill(str(round(last * number / (ANIMATION_FRAMES - 1))))
        slider.blur()
        pictures.append(shoot(visit, frame))
    camera.save_animation("replay", pictures, [2000, *[750] * (ANIMATION_FRAMES - 2), 3500])

    board = _until_the_rescue(visit)
    camera.save("presenter-rescue", shoot(visit, board))
    board.get_by_role("button", name="Accept").first.click()
    expect(board.get_by_role("alert")).to_contain_text("Accepted.")
    expect(visit.headline).to_contain_text("rescue saved")
    camera.save("presenter-day-over", shoot(visit, down_to=visit.page.locator(".zp-heading")))


def small_screens(camera: Camera) -> None:
    """Sample B's plan and replay on a phone."""
    query = _planned(camera).page.url.partition("?")[2]
    screens = []
    for path, view in ("plan", "routes"), ("replay", "replay"):
        phone = camera.open(PHONE, f"{camera.url}/{path}?{query}")
        screens.append(shoot(phone, phone.map(view)))
        phone.context.close()
    camera.save("small-screens", side_by_side(screens))


def thai(camera: Camera) -> None:
    """The quick start: sample A's orders and plan, and a driver's page, in Thai."""
    visit = camera.open(locale="th-TH")
    visit.map("day")
    with visit.new_map("day"):
        visit.click(_in_thai("orders_page.sample_a"))
    camera.save("th-orders", shoot(visit, visit.map("day")))
    visit.plan(_in_thai("button.plan_day"))
    camera.save("th-plan", shoot(visit, visit.map("routes")))

    visit.click(_in_thai("plan_page.hand_out"))
    visit.click(_in_thai("hand_out_page.send"))
    phone = Phone(camera.browser, _link(camera, visit), locale="th-TH")
    next_stop = shoot(phone)
    phone.press(_in_thai("phone.failed"))
    camera.save("th-driver", side_by_side([next_stop, shoot(phone)]))


# The dispatcher's comes last, since the app stops opening on a sample once a depot has been set up.
STORIES = {story.__name__: story for story in (presenter, manager, driver, small_screens, thai, dispatcher)}


def _three_columns() -> bytes:
    """Write sample B's orders as the simplest file, with one order that has no position, to show its notice."""
    with (SAMPLE_FOLDER / "b" / "orders.csv").open(encoding="utf-8") as file:
        rows = [row[:3] for row in csv.reader(file)]
    csv.writer(text := io.StringIO()).writerows([*rows, [f"{len(rows):04d}", "", ""]])
    return text.getvalue().encode()


def _planned(camera: Camera, screen: dict = LAPTOP) -> Visit:
    """Open the app, which starts on sample B, and plan that day."""
    visit = camera.open(screen)
    visit.map("day")
    visit.plan("Plan this day")
    visit.map("routes")
    return visit


def _until_the_rescue(visit: Visit) -> Frame:
    """Play the day until it pauses with a rescue to offer, and give the board's map."""
    visit.go("Board")
    visit.page.get_by_role("button", name="Play the day").click()
    visit.page.get_by_role("button", name="Play on").wait_for()
    board = visit.map("board")
    board.locator(".zp-suggestion").first.wait_for()
    return board


def _phone_of_a_driver(camera: Camera) -> Phone:
    """Send sample C's plan out, and open the first driver's link."""
    visit = camera.open()
    visit.map("day")
    visit.click("C: a mixed fleet")
    visit.plan("Plan this day")
    visit.go("Hand out")
    visit.click("Send this plan out")
    return Phone(camera.browser, _link(camera, visit), locale="en-GB")


def _link(camera: Camera, visit: Visit) -> str:
    """Give the driver's link that Hand out shows, at the address where the app really runs."""
    return visit.page.locator(".st-key-driver-link code").inner_text().strip().replace(PUBLIC_URL, camera.url)


def _in_thai(code: str) -> str:
    return translation("th").wordings[code][0]
