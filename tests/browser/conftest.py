import os

import pytest
from playwright.sync_api import sync_playwright

from planner.store.store import Store
from tests.browser import chromium
from tests.browser.driving import Visit, running_app


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        path = chromium.find(playwright)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)("No Chromium was found.")
        yield playwright.chromium.launch(executable_path=path, args=chromium.FLAGS)


@pytest.fixture(scope="package")
def app_url():
    with running_app(os.environ["ZONEPLAN_HOME"]) as url:
        yield url


@pytest.fixture
def visit(browser, app_url):
    Store().path.unlink(missing_ok=True)
    visit = Visit(browser, app_url)
    yield visit
    crashes = visit.page.get_by_test_id("stException").all_inner_texts()
    visit.context.close()
    assert (crashes, visit.errors, visit.outside) == ([], [], [])
