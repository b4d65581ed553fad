"""One HTML file with the comparison and the replay. It opens with no app and no internet."""

from pathlib import Path

from xstatic.pkg import leaflet

from planner.export import summary, tables
from planner.export.html import PAGES
from planner.export.maps import ASSETS, SHARED_SCRIPTS, STYLES, basemap, data
from planner.export.summary import money
from planner.export.summary.chances import variation_note
from planner.export.summary.explanations import explained
from planner.model.costs import Rates
from planner.model.messages import message
from planner.model.plan import Plan


def report(plan: Plan, title: str, roads: Path | None, rates: Rates | None = None) -> bytes:
    """Write the report. It holds order ids and positions, but no names, addresses or phone numbers.

    With `rates`, it also gives those and what the plan saves.
    """
    first, box, library = plan.phase_one, data.box_of(plan), Path(leaflet.BASE_DIR)
    views = {"compare": data.compare(first, plan)} | ({"replay": data.replay(plan)} if plan.steps else {})
    for view in views.values():
        view["stops"] = [stop[:4] for stop in view["stops"]]
        view["bounds"] = data.bounds(box)
    scripts = [library / "leaflet.js", *(ASSETS / name for name in (*SHARED_SCRIPTS, "compare.js", "replay.js"))]
    styles = [library / "leaflet.css", *(ASSETS / name for name in STYLES)]
    method = message(
        "report.method", "{method}. {source}", method=summary.method_name(plan), source=summary.source_note(plan)
    )
    drivers = tables.driver_changes(first, plan)
    figures = summary.key_figures(first, plan)
    if plan.deferred:
        figures.append((message("report.deferred_count", "Left for another day"), "0", str(len(plan.deferred))))
    page = PAGES.get_template("report.html").render(
        title=title,
        outcome=summary.outcome(plan),
        how_sure=summary.how_sure(plan),
        method=method,
        notes=[summary.risk_note(plan), *([variation_note(plan.variation)] if plan.variation else [])],
        warnings=summary.warnings(plan),
        figures=figures,
        about_figures=explained([name for name, *_ in figures]),
        money=rates and money.verdict(first, plan, rates),
        drivers=drivers,
        about_drivers=explained(drivers[0]),
        handovers=tables.handover_rows(first, plan),
        unplanned=plan.unplanned,
        deferred=plan.deferred,
        views={name: data.for_reader(view) for name, view in views.items()},
        scenery=basemap.scenery(roads, box) if roads else None,
        script=";\n".join(path.read_text(encoding="utf-8").replace("sourceMappingURL", "") for path in scripts),
        style="".join(path.read_text(encoding="utf-8") for path in styles),
    )
    return page.encode()
