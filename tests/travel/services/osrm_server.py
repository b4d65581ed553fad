"""A real osrm-routed on the loopback address. `make test` installs its programs."""

import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from tests.browser.driving import free_port

HOME = Path(sys.prefix) / "osrm" / "osrm"


@contextmanager
def running_osrm(roads, folder):
    shutil.copy(roads, folder / "map.osm.pbf")
    profile, port = HOME / "share" / "profiles" / "car.lua", free_port()
    for program, *arguments in ("extract", "-p", profile, "map.osm.pbf"), ("partition", "map"), ("customize", "map"):
        subprocess.run([HOME / "bin" / f"osrm-{program}", *arguments], cwd=folder, check=True, capture_output=True)
    command = [HOME / "bin" / "osrm-routed", "-a", "MLD", "-i", "127.0.0.1", "-p", str(port), "map"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with socket.socket() as probe:
                    if not probe.connect_ex(("127.0.0.1", port)):
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()
