"""The maps on the days that are easy to forget, in the dark theme. tests/ui visits every other page on them."""

import pytest

from planner.ui.desk import Desk
from tests.browser.driving import painted
from tests.odd_days import DAYS

MAPS = {"Orders and zones": "day", "Plan": "routes", "Replay": "replay", "Compare": "compare", "Zone editor": "editor"}
PAPER = "() => getComputedStyle(document.querySelector('.zp-frame')).backgroundColor"


@pytest.mark.parametrize("day", ["nothing loaded", "one order", "everybody late"])
def test_each_map_is_drawn_dark_and_fits_the_window(visit, app_url, day):
    desk = Desk()
    desk.open(DAYS[day], [], None)
    if desk.day:
        desk.start_planning()
        desk.job.thread.join()
        desk.collect()
    visit.page.emulate_media(color_scheme="dark")
    visit.page.goto(f"{app_url}/?work={desk.link['work']}")
    for title, view in list(MAPS.items())[: None if desk.day else 1]:
        visit.go(title)
        visit.page.get_by_test_id("stProgress").wait_for(state="detached")
        frame = visit.map(view)
        assert painted(frame, ".leaflet-stops-pane canvas" if desk.day else ".leaflet-tile-pane canvas") > 50
        assert frame.evaluate(PAPER) == "rgb(23, 22, 20)"
        box = visit.page.locator(f".st-key-map-{view} iframe").bounding_box()
        assert box["height"] == 380 or 745 < box["y"] + box["height"] <= 768
