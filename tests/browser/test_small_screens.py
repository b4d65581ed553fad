"""The morning's pages on a phone and a tablet, by keyboard, and under axe-core."""

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import PHONE, TABLET, cut_off, missed_by_tab, violations
from tests.browser.driving import Visit, running_app
from tests.depot import EAST, WEST, put_in

PAGES = "Orders and zones", "Drivers", "Hand out", "History"
# Streamlit's own menu for narrow windows has list items outside a list.
NOT_OURS = ['[data-testid="stSidebar"]']


@pytest.fixture
def url(store, tmp_path):
    put_in(store)
    with running_app(tmp_path) as address:
        yield address


def test_a_phone_shows_the_answer_first_and_folds_the_settings(browser, url):
    visit = Visit(browser, f"{url}/plan?plan=plan", **PHONE)
    page, limit = visit.page, visit.page.get_by_label("Limit (minutes)", exact=True)
    visit.map("routes")
    visit.drawn()
    expect(page.get_by_role("button", name="Optimise")).to_be_in_viewport()
    expect(limit).to_be_hidden()
    page.get_by_text("Settings and methods").tap()
    visit.fill("Limit (minutes)", "300")
    expect(page.get_by_text("Changed since it was made: the settings.")).to_be_visible()
    expect(limit).to_be_visible()
    assert cut_off(page) == violations(page, without=NOT_OURS) == []

    for title in PAGES:
        visit.go(title)
        expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
        visit.drawn()
        assert visit.headline.bounding_box()["y"] < 120
        assert cut_off(page) == violations(page, without=NOT_OURS) == []
    visit.context.close()

    tablet = Visit(browser, f"{url}/?plan=plan", **TABLET)
    for title in PAGES[:3]:
        tablet.go(title)
        tablet.drawn()
        assert cut_off(tablet.page) == []
    tablet.context.close()
    assert visit.errors == tablet.errors == []


def test_tab_reaches_every_control_and_the_dark_theme_can_be_read(browser, url):
    visit = Visit(browser, f"{url}/?plan=plan", color_scheme="dark")
    page = visit.page
    for title in ("Plan", *PAGES):
        visit.go(title)
        if view := {"Plan": "routes", "Orders and zones": "day"}.get(title):
            visit.map(view)
        visit.drawn()
        assert violations(page) == missed_by_tab(page) == []

    visit.go("Hand out")
    for driver in WEST, EAST:
        visit.choose("Driver", driver)
        sheet = page.get_by_title(f"The sheet of {driver}").element_handle().content_frame()
        expect(sheet.locator("body")).to_contain_text(driver)
        assert violations(sheet) == []

    # A table's toolbar stays in view while the table has the focus.
    visit.go("Drivers")
    visit.edit_cell(page.get_by_test_id("stDataFrame").first, 2, "08:30")
    page.get_by_role("radio", name="Zones").click(timeout=10_000)
    visit.map("day")
    visit.context.close()
