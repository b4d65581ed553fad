"""Remake the manual's pictures from the bundled samples: python -m docs.pictures.remake [STORY]..."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Annotated

import typer
from playwright.sync_api import sync_playwright

from docs.pictures.remake.camera import Camera
from docs.pictures.remake.stories import PUBLIC_URL, STORIES
from tests.browser import chromium
from tests.browser.driving import running_app


def main(
    stories: Annotated[
        list[str] | None, typer.Argument(help=f"Any of {', '.join(STORIES)}. The default is all.")
    ] = None,
) -> None:
    """Start Zoneplan with no saved data, go through each walk-through, and save its pictures in docs/pictures."""
    if unknown := set(stories or ()) - set(STORIES):
        raise typer.BadParameter(f"There is no story {', '.join(sorted(unknown))}. Choose from {', '.join(STORIES)}.")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        if not (path := chromium.find(playwright)):
            raise SystemExit("No Chromium was found. To install one, run: python tests/browser/chromium.py")
        # Compiling the planner can take longer than a page is waited for.
        subprocess.run(
            [sys.executable, "-m", "planner", "prepare"], env=os.environ | {"ZONEPLAN_HOME": home}, check=True
        )
        browser = playwright.chromium.launch(executable_path=path, args=[*chromium.FLAGS, "--disable-lcd-text"])
        with running_app(home, ZONEPLAN_PUBLIC_URL=PUBLIC_URL) as url:
            for name, story in STORIES.items():
                if not stories or name in stories:
                    story(Camera(browser, url, Path(__file__).parents[1]))
                    for context in browser.contexts:
                        context.close()


if __name__ == "__main__":
    typer.run(main)
