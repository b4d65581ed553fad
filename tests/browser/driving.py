"""Starting the app and working its pages."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from planner.ui.shell.menu import PAGES, entry

PATIENCE = 120_000
_NAMES = {title: name for name, (_, title, _) in PAGES.items()}
expect.set_options(timeout=PATIENCE)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running_app(home, command=(sys.executable, "-m", "planner", "--port"), cwd=None, port=None, **variables):
    port, log = port or free_port(), Path(home) / "server.log"
    variables = {
        "ZONEPLAN_HOME": str(home),
        "STREAMLIT_SERVER_HEADLESS": "true",
        "ZONEPLAN_TILE_URL": "",
    } | variables
    with log.open("w") as out:
        server = subprocess.Popen(
            [*command, str(port)], cwd=cwd or home, env=os.environ | variables, stdout=out, stderr=out
        )
    try:
        url = f"http://127.0.0.1:{port}/{variables.get('STREAMLIT_SERVER_BASE_URL_PATH', '')}".rstrip("/")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(2400):
            try:
                direct.open(f"{url}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert server.poll() is None, log.read_text()
                time.sleep(0.05)
        yield url
    finally:
        server.terminate()
        server.wait()


class Visit:
    """One browser tab. Requests that would leave the machine are blocked and noted."""

    def __init__(self, browser, url, **options):
        self.outside, self.errors = [], []
        self.context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        self.context.route(lambda address: not address.startswith(("http://127.0.0.1:", "file:")), self._block)
        self.page = self.context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self._unanswered = False
        self.page.on("websocket", self._listen)
        self.page.goto(url)

    def _listen(self, socket):
        """Note when the page has asked for a run that the server has not begun. The page itself does not show that."""

        def sent(frame):
            self._unanswered |= BackMsg.FromString(frame).HasField("rerun_script")

        def received(frame):
            if self._unanswered and ForwardMsg.FromString(frame).HasField("new_session"):
                self._unanswered = False

        socket.on("framesent", sent)
        socket.on("framereceived", received)
        socket.on("close", lambda _: setattr(self, "_unanswered", False))

    def _block(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def settle(self):
        self.page.wait_for_timeout(400)
        for _ in range(100):
            if self._unanswered:
                self.page.wait_for_timeout(200)
        self.page.wait_for_selector('[data-test-script-state="notRunning"]')

    def drawn(self):
        """Wait until every control has taken the place of the grey box that stands in for it."""
        self.settle()
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)
        expect(self.page.locator('[data-stale="true"]')).to_have_count(0)

    def map(self, view):
        """The frame of a page's map, once it has been drawn."""
        self.settle()
        holder = self.page.locator(f".st-key-map-{view} iframe")
        expect(holder).to_have_count(1)
        holder.content_frame.locator(f'[data-ready="{view}"]').wait_for()
        return holder.element_handle().content_frame()

    def menu_link(self, title):
        """The menu's link to a page, or to the first of its tabs, with its menu opened."""
        self.page.get_by_test_id("stTopNavLink").first.wait_for()
        name = _NAMES[title]
        if menu := PAGES[name][0]:
            self.page.get_by_test_id("stTopNavSection").filter(has_text=menu).first.click()
        links = self.page.get_by_test_id("stTopNavDropdownLink" if menu else "stTopNavLink")
        return links.filter(has_text=entry(name)[1]).first

    def go(self, title):
        if self.page.viewport_size["width"] < 768:
            self.page.get_by_test_id("stExpandSidebarButton").click()
            self.page.get_by_test_id("stSidebarNavLink").filter(has_text=entry(_NAMES[title])[1]).first.click()
        else:
            self.menu_link(title).click()
        self.settle()
        if _NAMES[title] != entry(_NAMES[title])[0][0]:
            self.page.locator(".st-key-tabs").get_by_role("link", name=title).click()
            self.settle()

    def click(self, label):
        self.page.get_by_role("button", name=label).first.click()
        self.settle()

    def notice(self, words):
        """A notice about orders, which a click shows on the map."""
        return self.page.locator('[class*="st-key-notice-"]', has_text=words).filter(visible=True)

    def fill(self, label, value):
        box = self.page.get_by_label(label, exact=True)
        box.fill(value)
        box.press("Enter")
        self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def choose_date(self, date):
        self.page.get_by_role("spinbutton", name="day, Delivery date").click()
        self.page.keyboard.type(f"{date:%d%m%Y}", delay=40)
        self.page.keyboard.press("Enter")
        self.settle()

    def edit_cell(self, table, column, text):
        """In a table's first row. It is drawn on a canvas, so the keyboard finds the cell."""
        selected = table.locator('td[aria-selected="true"][id$="-0"]')
        # A table drops a click that comes in the same instant as the pointer, which no hand can make.
        table.hover(position={"x": 22, "y": 50})
        expect(table.get_by_test_id("stElementToolbar")).to_have_css("opacity", "1")
        table.click(position={"x": 20, "y": 52}, delay=100)
        first = int(selected.get_attribute("aria-colindex"))
        for step in range(1, column + 1):
            self.page.keyboard.press("ArrowRight")
            expect(selected).to_have_attribute("aria-colindex", str(first + step))
        self.page.keyboard.press("Enter")
        self.page.locator(".gdg-input").fill(text)
        self.page.keyboard.press("Enter", delay=150)
        self.settle()

    def click_map(self, frame, lat, lon):
        frame.locator("#map_div").click(position=frame.evaluate("(at) => map.latLngToContainerPoint(at)", [lat, lon]))

    def find(self, frame, order):
        frame.get_by_label("Find an order").fill(order)
        frame.get_by_label("Find an order").press("Enter")

    @contextmanager
    def new_map(self, view):
        """Wait until what is done inside has replaced the map."""
        old = self.page.locator(f".st-key-map-{view} iframe").element_handle()
        yield
        self.page.wait_for_function("(frame) => !frame.isConnected", arg=old)

    def download(self, label, folder):
        with self.page.expect_download() as download:
            self.click(label)
        download.value.save_as(path := folder / download.value.suggested_filename)
        return path

    def upload(self, box, path):
        self.page.locator(f".st-key-upload-{box} input[type=file]").set_input_files(path)
        self.page.wait_for_timeout(800)
        self.settle()

    def plan(self, button):
        self.click(button)
        self.page.locator(".st-key-toolbar").wait_for()
        self.page.get_by_test_id("stProgress").wait_for(state="detached")
        self.settle()

    @property
    def headline(self):
        return self.page.locator(".zp-heading h1")


def colour_at(frame, place, pane="stops", nth=0):
    """The colour painted at a place, as #rrggbb, or None where the canvas is blank."""
    return frame.evaluate(
        """async ([lat, lon, pane, nth]) => {
            await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
            const canvas = document.querySelectorAll(`.leaflet-${pane}-pane canvas`)[nth];
            const box = canvas.getBoundingClientRect();
            const frame = canvas.closest(".leaflet-container").getBoundingClientRect();
            const { x, y } = window.map.latLngToContainerPoint([lat, lon]);
            const scale = canvas.width / box.width;
            const at = [(x + frame.left - box.left) * scale, (y + frame.top - box.top) * scale];
            const read = ([dx, dy]) => canvas.getContext("2d").getImageData(at[0] + dx, at[1] + dy, 1, 1).data;
            // Rounding can put a thin line one pixel aside.
            const pixel = [[0, 0], [0, 1], [0, -1], [1, 0], [-1, 0]].map(read).find((each) => each[3]);
            return pixel ? "#" + [...pixel.slice(0, 3)].map((v) => v.toString(16).padStart(2, "0")).join("") : null;
        }""",
        [place.lat, place.lon, pane, nth],
    )


def painted(frame, selector):
    """How many pixels the matching canvases have drawn."""
    return frame.evaluate(
        """(selector) => [...document.querySelectorAll(selector)].reduce((sum, canvas) => {
            const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            for (let k = 3; k < data.length; k += 4) sum += data[k] > 0;
            return sum;
        }, 0)""",
        selector,
    )
