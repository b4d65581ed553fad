"""Compare on a phone: by touch, by keyboard and under axe-core."""

from playwright.sync_api import expect

from tests.browser.accessibility import PHONE, missed_by_tab, violations
from tests.browser.driving import Visit

MAIN = '[data-testid="stMain"]'


def test_the_figures_and_the_money_fit_and_can_be_reached(visit, browser):
    visit.click("A: motorcycles")
    visit.go("Plan")
    visit.plan("Phase I + II")
    visit.go("Compare")
    phone = Visit(browser, visit.page.url, **PHONE)
    page = phone.page
    page.get_by_role("button", name="Pay and costs").tap()
    page.get_by_label("Pay for an hour", exact=True).fill("60")
    page.get_by_role("button", name="Save the rates").tap()
    page.get_by_text("How the money is worked out").tap()
    expect(page.get_by_role("row", name="Ordinary pay")).to_contain_text("4,800")
    phone.map("compare")
    too_wide = "(boxes) => boxes.map((box) => box.scrollWidth > box.clientWidth)"
    assert page.locator(f"{MAIN}, .zp-table").evaluate_all(too_wide) == [False] * 4
    assert violations(page, MAIN) == missed_by_tab(page, MAIN) == []
    phone.context.close()
