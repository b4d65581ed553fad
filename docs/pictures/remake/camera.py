"""Opening the app on a laptop's or a phone's screen, and saving what it shows as a small picture."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Browser, Frame, Locator

from tests.browser.driving import Visit, painted

LAPTOP = {"viewport": {"width": 1366, "height": 768}}
COLOURS = 128
# The pixels that are kept under the last thing in a picture.
MARGIN = 8
# A map with fewer pixels of streets than this is taken to be blank.
LEAST_STREET_PIXELS = 5000
# Every picture is of a whole sample day, which is too wide for any closer zoom.
CLOSEST_ZOOM = 14


@dataclass(frozen=True)
class Camera:
    """Opens tabs on the app at `url`, and saves pictures of them in `folder`."""

    browser: Browser
    url: str
    folder: Path

    def open(self, screen: dict[str, Any] = LAPTOP, address: str = "", locale: str = "en-GB") -> Visit:
        """Open the app, or an address within it, in a new browser."""
        return Visit(self.browser, address or self.url, locale=locale, **screen)

    def save(self, name: str, picture: Image.Image) -> None:
        """Save a picture as a PNG with a palette."""
        _with_palette(picture).save(path := self.folder / f"{name}.png", optimize=True)
        _report(path)

    def save_animation(self, name: str, pictures: list[Image.Image], milliseconds: list[int]) -> None:
        """Save pictures as a GIF that loops. They share one palette, so that only what changes is stored."""
        palette = _with_palette(side_by_side([pictures[0], pictures[len(pictures) // 2], pictures[-1]]))
        first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
        path = self.folder / f"{name}.gif"
        first.save(path, save_all=True, append_images=rest, duration=milliseconds, loop=0, optimize=True)
        _report(path)


def shoot(
    visit: Visit, frame: Frame | None = None, down_to: Locator | None = None, margin: int = MARGIN
) -> Image.Image:
    """Take a picture of the screen, cut off `margin` pixels under `down_to`. `frame` is the map that it is to show.

    It fails if the page has had an error or has tried to leave this computer, or if the map is not fit to show.
    """
    page = visit.page
    if faults := [*visit.errors, *visit.outside, *page.get_by_test_id("stException").all_inner_texts()]:
        raise RuntimeError(f"{page.url} went wrong: {faults}")
    if frame:
        _make_room_for(frame)
    # Neither a button's help nor a stop's label is to cover anything.
    page.mouse.move(0, 0)
    page.wait_for_timeout(600)
    picture = Image.open(io.BytesIO(page.screenshot(animations="disabled"))).convert("RGB")
    if down_to and (box := down_to.bounding_box()):
        picture = picture.crop((0, 0, picture.width, min(round(box["y"] + box["height"]) + margin, picture.height)))
    if frame:
        _check_map(frame, picture.height)
    return picture


def side_by_side(pictures: list[Image.Image], gap: int = 16) -> Image.Image:
    """Put screens in a row on a grey ground, which shows where each ends."""
    width, height = sum(each.width + gap for each in pictures) + gap, max(each.height for each in pictures) + 2 * gap
    row, left = Image.new("RGB", (width, height), "#c9ced6"), gap
    for each in pictures:
        row.paste(each, (left, gap))
        left += each.width + gap
    return row


def _make_room_for(frame: Frame) -> None:
    """Lengthen the screen if a map runs off it. The map keeps its height, which would otherwise follow the screen's."""
    holder, screen = frame.frame_element(), frame.page.viewport_size
    box = holder.bounding_box()
    if box and screen and (bottom := round(box["y"] + box["height"])) > screen["height"]:
        holder.evaluate("(node, height) => node.style.setProperty('height', `${height}px`, 'important')", box["height"])
        frame.page.set_viewport_size({"width": screen["width"], "height": bottom + MARGIN})


def _check_map(frame: Frame, height: int) -> None:
    if painted(frame, ".leaflet-tile-pane canvas") < LEAST_STREET_PIXELS:
        raise RuntimeError(f"The map on {frame.page.url} has no streets.")
    if not painted(frame, ".leaflet-pane:not(.leaflet-map-pane, .leaflet-tile-pane) > canvas"):
        raise RuntimeError(f"The map on {frame.page.url} has nothing drawn on its streets.")
    if frame.evaluate("map.getZoom()") > CLOSEST_ZOOM:
        raise RuntimeError(f"The map on {frame.page.url} shows a few streets, and not the whole day.")
    credit = frame.get_by_role("link", name="OpenStreetMap").first.bounding_box()
    if not credit or not 0 <= credit["y"] <= height - credit["height"]:
        raise RuntimeError(f"The picture of {frame.page.url} would cut off the map's credit to OpenStreetMap.")


def _with_palette(picture: Image.Image) -> Image.Image:
    # Of Pillow's methods, this one keeps the colours of small things, such as stops.
    return picture.quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)


def _report(path: Path) -> None:
    print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB", flush=True)
