"""Find a Chromium for the browser tests. Run as a script, it installs one if there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

# Keep the browser's own traffic at home: no name but loopback resolves.
FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


def find(playwright):
    names = "chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, names)), None)


def installers():
    if shutil.which("apt-get") and os.geteuid() == 0 and "ID=debian" in Path("/etc/os-release").read_text():
        yield [
            ["apt-get", "update", "-qq"],
            ["apt-get", "install", "-y", "-qq", "chromium", "fonts-thai-tlwg"],
        ]
    # System libraries can be added only by root.
    extra = ["--with-deps"] if sys.platform == "linux" and os.geteuid() == 0 else []
    yield [[sys.executable, "-m", "playwright", "install", *extra, "chromium"]]


def main():
    quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    with sync_playwright() as playwright:
        for commands in installers():
            if find(playwright):
                return
            print("Installing Chromium for the browser tests.", flush=True)
            for command in commands:
                subprocess.run(command, env=quiet, stdout=subprocess.DEVNULL, check=False)
        if not find(playwright):
            print("No Chromium could be installed. Install one with your package manager.", file=sys.stderr)


if __name__ == "__main__":
    main()
