"""With a password, no page shows anything before it has been typed."""

import pytest
from playwright.sync_api import expect

from planner.store.store import Store
from planner.ui.gate import is_private, may_enter
from tests.browser.driving import Visit, running_app
from tests.depot import kept_plan


def test_a_deep_link_waits_for_the_password(browser, tmp_path):
    Store(tmp_path / "zoneplan.sqlite").save_plan(kept_plan())
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "secrets.toml").write_text('ZONEPLAN_PASSWORD = "รหัส"')
    with running_app(tmp_path) as url:
        visit = Visit(browser, f"{url}/compare?plan=plan")
        for password, headline in ("guess", "Sign in to Zoneplan"), ("รหัส", "After moving 2 of 5 stops"):
            expect(visit.page.locator("iframe")).to_have_count(0)
            visit.fill("Password", password)
            expect(visit.headline).to_contain_text(headline)
        for path in "component/planner.ui.frame.basemaps/..%2F..%2Fzoneplan.sqlite", "app/static/zoneplan.sqlite":
            assert b"SQLite" not in visit.page.request.get(f"{url}/{path}").body()
        visit.context.close()


@pytest.mark.parametrize("address", [None, "", "0.0.0.0", "::", "192.168.1.5", "depot.example"])
def test_any_address_but_this_computers_needs_a_sign_in(address):
    assert not is_private(address) and all(map(is_private, ["127.0.0.1", "::1", "localhost"]))


def test_only_listed_accounts_may_enter():
    emails = "A@one.example", "b@one.example", "c@two.example", "c@nottwo.example", ""
    assert [may_enter(email, "a@one.example, @two.example") for email in emails] == [True, False, True, False, False]
