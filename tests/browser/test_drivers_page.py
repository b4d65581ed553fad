"""The driver's page through a dead spot, and the links on Hand out."""

import time
from urllib.parse import urlsplit

from playwright.sync_api import expect

from planner.model.tap import standing
from planner.office import sending
from planner.store import taps
from tests.browser.accessibility import missed_by_tab, violations
from tests.browser.driving import Visit, free_port, running_app
from tests.browser.phone import Phone, link_of
from tests.depot import EAST as SECOND_DRIVER
from tests.depot import put_in
from tests.phones import EAST, MARKUP, WEST, ZONE, plan_of, send, sent_day, with_meeting


def test_taps_outlast_a_dead_spot_a_reload_a_wrong_clock_and_a_withdrawn_link(browser, store, tmp_path):
    tokens, port, began = sent_day(store), free_port(), time.time()
    with running_app(tmp_path, port=port) as url:
        phone, asked = Phone(browser, link := link_of(store, url, "day", WEST)), []
        page = phone.page
        phone.context.add_init_script("const right = Date.now; Date.now = () => right() - 3e11;")
        phone.context.on("request", lambda sent: asked.append(sent.url.split("#")[0] + sent.headers.get("referer", "")))
        phone.open(link)
        phone.sync()
        assert phone.next_orders() == ["w1"]
        expect(phone.content).to_contain_text(MARKUP)
        expect(page.get_by_role("link", name="Call")).to_have_attribute("href", "tel:0812345678")
        done = page.get_by_role("button", name="Done").bounding_box()
        assert done["y"] > 500 and done["height"] > 70 and page.evaluate("document.documentElement.scrollWidth") == 360
        page.evaluate("navigator.serviceWorker.ready.then(() => {})")
        # As over plain HTTP, where there is only the browser's cache.
        plain = browser.new_context(service_workers="block").new_page()
        plain.goto(link_of(store, url, "day", EAST))
        expect(plain.locator("#content")).to_contain_text("East clinic")

    plain.goto("about:blank")
    plain.goto(link_of(store, url, "day", EAST))
    expect(plain.locator("#content")).to_contain_text("East clinic")
    plain.context.close()

    phone.failed("Refused")
    phone.undo()
    assert phone.done() == ["w1"] and phone.next_orders() == ["w2", "w3"]
    page.get_by_label("Flat 3").uncheck()
    phone.press("Done")
    phone.choose("Last shop")
    assert phone.done() == ["w5"]
    page.reload()
    expect(phone.signal).to_have_text("No connection. Taps waiting: 5")
    phone.failed("Nobody there")
    tapped = time.time()
    send(store, with_meeting(plan_of(store, w5=EAST, e2=WEST)))

    with running_app(tmp_path, port=port) as url:
        for words in "You are to meet another driver.", "New orders: e2", "No longer yours: w5":
            expect(phone.changed).to_contain_text(words)
        saved = taps.read(store, "day")
        assert [(tap.order, tap.status, tap.reason) for tap in standing(saved)] == [
            ("w1", "done", ""),
            ("w2", "done", ""),
            ("w5", "done", ""),
            ("w3", "failed", "Nobody there"),
        ]
        times = [tap.at.replace(tzinfo=ZONE).timestamp() for tap in saved]
        assert len(times) == 6 and times == sorted(times) and began < times[0] < times[-1] < tapped
        phone.changed.get_by_role("button", name="OK").tap()
        phone.sync()

        phone.offline()
        assert phone.done() == ["w4"]
        phone.press("Later")
        assert phone.done() == ["e2"]
        phone.press("Handed over")
        expect(phone.content).to_contain_text("You have no stops left.")
        sending.withdraw(store, "day", WEST)
        phone.online()
        phone.open(link)
        expect(phone.content).to_contain_text("This link has expired or was withdrawn.")
        expect(phone.stuck.get_by_role("listitem")).to_have_count(3)
        assert "Canal Lane" not in page.evaluate("JSON.stringify(localStorage)") and len(taps.read(store, "day")) == 6
        sending.issue_anew(store, "day", WEST)
        phone.open(link_of(store, url, "day", WEST))
        phone.sync()
        expect(phone.stuck).to_be_hidden()
        assert [tap.status for tap in taps.read(store, "day")[6:]] == ["done", "done", "met"]
        assert f"{url}/driver/sync" in asked and not any(tokens[WEST] in each for each in asked)
        phone.close()


def test_a_reason_can_be_typed_and_every_screen_passes_axe_and_tab(browser, store, tmp_path):
    sent_day(store)
    with running_app(tmp_path) as url:
        for scheme, order in ("light", "w1"), ("dark", "w2"):
            phone = Phone(browser, link_of(store, url, "day", WEST), color_scheme=scheme)
            assert order in phone.next_orders()
            for button in "All stops", "Back to the next stop", "Failed":
                phone.press(button)
                expect(phone.page.locator("button:disabled")).to_have_count(0)
                assert violations(phone.page) == missed_by_tab(phone.page) == []
            phone.page.get_by_label("Another reason").press_sequentially("A dog\n")
            phone.sync()
            assert {tap.order: tap.reason for tap in taps.read(store, "day")}[order] == "A dog"
            phone.close()


def test_hand_out_gives_a_link_that_needs_no_sign_in_and_is_none(browser, store, tmp_path):
    put_in(store)
    public = "https://depot.example"
    with running_app(tmp_path, ZONEPLAN_PASSWORD="secret", ZONEPLAN_PUBLIC_URL=public) as url:
        visit = Visit(browser, f"{url}/hand_out?plan=plan")
        visit.fill("Password", "secret")
        visit.click("Send this plan out")
        visit.choose("Driver", SECOND_DRIVER)
        box, first = visit.page.locator(".st-key-driver-link"), link_of(store, public, "day", SECOND_DRIVER)
        expect(box.locator("code")).to_have_text(first)
        expect(box.get_by_role("img", name="QR code")).to_have_js_property("naturalWidth", 164)
        expect(visit.page.frame_locator("iframe").locator("a.link")).to_have_attribute("href", first)

        phone, token = Phone(browser, first.replace(public, url)), urlsplit(first).fragment
        assert "005" in phone.orders()
        phone.context.add_cookies([{"name": f"zoneplan-{urlsplit(url).port}", "value": token, "url": url}])
        phone.page.goto(f"{url}/hand_out?plan=plan#{token}")
        phone.fill("Password", token)
        expect(phone.page.get_by_text("That is not the password.")).to_be_visible()

        visit.click("Withdraw")
        expect(box).to_contain_text("was withdrawn")
        expect(visit.page.frame_locator("iframe").locator("a.link")).to_have_count(0)
        visit.click("Issue a new link")
        expect(box.locator("code")).to_contain_text(public)
        phone.open(first.replace(public, url))
        expect(phone.content).to_contain_text("This link has expired or was withdrawn.")
        phone.open(box.locator("code").inner_text().replace(public, url))
        assert "005" in phone.orders() and (visit.errors, visit.outside) == ([], [])
        phone.close()
        visit.context.close()
