"""1,000 to 10,000 generated stops on the sample roads, from files to the replay: python -m benchmarks.scale"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from playwright.sync_api import sync_playwright

from benchmarks import machine
from benchmarks.speed import SCRUB, peak_megabytes
from planner import Place, Zone, load_sample, plan_day
from planner.export.geo_files import zones_geojson
from planner.intake.orders import read_orders
from planner.intake.samples import SAMPLE_ROADS
from planner.intake.zones import read_zones
from planner.model.geo import Box, Points, metres_between
from planner.store.records import Inputs, Kept
from planner.store.store import Store
from planner.travel.roads.engine import load_graph
from tests.browser import chromium
from tests.browser.driving import Visit, running_app

DEPOT = Place(13.7562, 100.5651)


def write_day(folder: Path, stops: int) -> None:
    """Zones hold even shares of an ordinary day, in which far stops weigh more. Today has busy spots besides."""
    rng, centre = np.random.default_rng(0), np.array([DEPOT.lon, DEPOT.lat])
    graph, _ = load_graph(SAMPLE_ROADS, Box(*centre, *centre).padded(0.3), "van")
    doors = graph.points[graph.first[graph.can_stop]]
    doors = doors[metres_between(doors, centre) < 7000 * (stops / 1000) ** 0.3]
    busy = sum(np.exp(-0.5 * (metres_between(doors, spot) / 1300) ** 2) for spot in rng.choice(doors, stops // 160))
    odds = 1 + 1.6 * np.minimum(busy, 1)
    orders = rng.choice(doors, stops, p=odds / odds.sum()) + rng.normal(0, 0.0002, (stops, 2))
    (folder / "orders.csv").write_text(
        "id,lat,lon\n" + "".join(f"{k},{y:.6f},{x:.6f}\n" for k, (x, y) in enumerate(orders))
    )

    def cut(box: list[float], inside: Points, drivers: int) -> Iterator[shapely.Polygon]:
        if drivers == 1:
            yield shapely.box(*box)
            return
        axis, weights = int(np.ptp(inside, axis=0).argmax()), 1 + metres_between(inside, centre) / 50_000
        at = float(np.quantile(inside[:, axis], drivers // 2 / drivers, weights=weights, method="inverted_cdf"))
        yield from cut([*box[: axis + 2], at, *box[axis + 3 :]], inside[inside[:, axis] < at], drivers // 2)
        yield from cut([*box[:axis], at, *box[axis + 1 :]], inside[inside[:, axis] >= at], drivers - drivers // 2)

    areas = cut(list(Box.around(orders).padded(0.001)), doors, stops * 15 // 1000)
    (folder / "zones.geojson").write_bytes(zones_geojson([Zone(f"D{k:03d}", a) for k, a in enumerate(areas, 1)]))


def plan_files(folder: Path) -> None:
    """In a process of its own, so that its memory is its own."""
    spent: dict[str, float] = defaultdict(float)
    stage, since = "Reading the files", time.perf_counter()

    def progress(name: str, _: float) -> None:
        nonlocal stage, since
        spent[stage] += round(time.perf_counter() - since, 3)
        stage, since = name.rpartition(". ")[2], time.perf_counter()

    sample = load_sample("b")
    orders, zones = (sample.orders, sample.zones) if folder.name == "b" else sorted(folder.glob("[oz]*"))
    inputs = Inputs(day_id=folder.name, orders=read_orders(orders), zones=read_zones(zones), depot=DEPOT)
    assert inputs.day
    plan = plan_day(inputs.day, inputs.travel.source, progress=progress)
    progress("", 0)
    before, after = plan.figures(plan.before), plan.figures()
    outcome = f"{len(before.late)} late before, {len(after.late)} after, {after.moved} moved"
    print(json.dumps([spent, peak_megabytes(os.getpid()), outcome]))
    Store().save_plan(replace(Kept(plan, inputs), id=folder.name))


def pages(home: Path, plan: str) -> Iterator[machine.Result]:
    with running_app(home) as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium.find(playwright), args=chromium.FLAGS)
        visit = Visit(browser, f"{url}/?plan={plan}")
        visit.map("day")
        for title, view in (
            ("Plan", "routes"),
            ("Orders and zones", "day"),
            ("Compare", "compare"),
            ("Replay", "replay"),
        ):
            start = time.perf_counter()
            visit.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
            visit.page.locator(f".st-key-map-{view} iframe").content_frame.locator("[data-ready]").wait_for()
            yield f"{plan} stops: {title} opens (s)", time.perf_counter() - start, 4
        steps = visit.map("replay").evaluate(SCRUB)
        yield f"{plan} stops: scrub step, median (ms)", statistics.median(steps), 100
        yield f"{plan} stops: scrub step, 95th percentile (ms)", float(np.percentile(steps, 95)), 100


def measured(home: Path, sizes: list[str]) -> Iterator[machine.Result]:
    took = {}
    for name in "b", *sizes:
        (folder := home / name).mkdir()
        write_day(folder, int(name) if name.isdigit() else 1000)
        command = [sys.executable, "-m", "benchmarks.scale", "--plan", str(folder)]
        spent, megabytes, outcome = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
        took[name] = sum(spent.values())
        print(f"{name}: {outcome}. " + ", ".join(f"{stage} {s:.1f} s" for stage, s in spent.items() if s > 0.1))
        yield f"{name} stops: files to optimised plan (s)", took[name], 180
        yield f"{name} stops: peak memory (MB)", megabytes, 2000
    yield f"{name} stops: times as long as sample B", took[name] / took["b"], 15
    yield from pages(home, name)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--plan"]:
        plan_files(Path(sys.argv[2]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            os.environ["ZONEPLAN_HOME"] = scratch
            sys.exit(machine.judged(measured(Path(scratch), sys.argv[1:] or ["1000", "3000", "10000"])))
