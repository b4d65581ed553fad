"""zoneplan plan: plan one day and write plan.json."""

from pathlib import Path
from typing import Annotated

import typer

from planner.cli.progress import on_terminal
from planner.export import summary
from planner.export.plan_json import plan_json
from planner.intake.day import read_day
from planner.intake.positions import parse_place
from planner.intake.samples import load_sample
from planner.intake.traffic import read_traffic
from planner.model.errors import InputError
from planner.model.settings import METHODS, VEHICLES, Settings
from planner.model.traffic import BANGKOK_WEEKDAY
from planner.model.words import listing
from planner.planning.methods import plan_day
from planner.travel.matrix_file import MatrixFile
from planner.travel.roads.engine import HOW_TO_GET_ROADS, Roads
from planner.travel.source import Source
from planner.travel.straight_line import StraightLine

_USUAL = Settings()


def plan(
    out: Annotated[Path, typer.Option(help="Where to write plan.json.")],
    sample: Annotated[str | None, typer.Option(metavar="a|b", help="A demo day, in place of your files.")] = None,
    orders: Annotated[Path | None, typer.Option(help="The orders file.")] = None,
    zones: Annotated[Path | None, typer.Option(help="The zones file.")] = None,
    depot: Annotated[str | None, typer.Option(metavar="LAT,LON", help="Where routes start and end.")] = None,
    roads: Annotated[Path | None, typer.Option(help="Route on the roads of this .osm.pbf file.")] = None,
    matrix: Annotated[Path | None, typer.Option(help="Take travel times from this .npz file.")] = None,
    straight_line: Annotated[bool, typer.Option("--straight-line", help="Estimate times without roads.")] = False,
    traffic: Annotated[Path | None, typer.Option(help="A traffic profile, in place of Bangkok's.")] = None,
    method: Annotated[str, typer.Option(help=" | ".join(METHODS))] = _USUAL.method,
    limit: Annotated[float, typer.Option(help="The longest day without overtime, in minutes.")] = _USUAL.limit,
    service: Annotated[float, typer.Option(help="Minutes at each stop.")] = _USUAL.service,
    start: Annotated[str, typer.Option(metavar="HH:MM", help="When drivers leave the depot.")] = _USUAL.start,
    traffic_at: Annotated[
        str, typer.Option(metavar="HH:MM", help="The hour Phase I and II plan on.")
    ] = _USUAL.traffic_at,
    margin: Annotated[float, typer.Option(help="Minutes to stay under the limit.")] = _USUAL.margin,
    vehicle: Annotated[
        str | None, typer.Option(help=" | ".join(VEHICLES) + "  [default: van, or the sample's]")
    ] = None,
    max_moved: Annotated[
        float, typer.Option(help="The optimiser's cap on moved stops, in percent.")
    ] = _USUAL.max_moved,
    seconds: Annotated[float | None, typer.Option(help="A cap on the optimiser's search.")] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same plan.")] = _USUAL.seed,
) -> None:
    """Plan one day and write plan.json."""
    given = {"--orders": orders, "--zones": zones, "--depot": depot}
    if sample is not None:
        if extra := [flag for flag, value in given.items() if value is not None]:
            raise InputError(f"--sample is a whole day, so it cannot go with {listing(extra)}.")
        demo = load_sample(sample)
        day, vehicle = demo.day, vehicle or demo.vehicle
        if not (roads or matrix or straight_line):
            roads = demo.roads
    elif orders is None or zones is None or depot is None:
        missing = [flag for flag, value in given.items() if value is None]
        raise InputError(f"Give --sample, or --orders, --zones and --depot. Missing: {listing(missing)}.")
    else:
        day = read_day(orders, zones, parse_place(depot))
    settings = Settings(
        method=method,
        limit=limit,
        service=service,
        start=start,
        traffic_at=traffic_at,
        margin=margin,
        vehicle=vehicle or _USUAL.vehicle,
        max_moved=max_moved,
        seconds=seconds,
        seed=seed,
    )
    source = _source(roads, matrix, straight_line, traffic)
    _check_target(out, [orders, zones, roads, matrix, traffic])
    with on_terminal() as progress:
        result = plan_day(day, source, settings, progress=progress)
    try:
        out.write_text(plan_json(result), encoding="utf-8")
    except OSError as error:
        raise InputError(f"The plan cannot be written to {out}: {error.strerror}.") from None

    for say in summary.headline, summary.source_note, summary.method_note, summary.risk_note:
        typer.echo(say(result))
    reasons = [f"  {order.id}: {order.reason}" for order in result.unplanned]
    for line in *summary.warnings(result), *reasons, *result.notices:
        typer.echo(line, err=True)


def _source(roads: Path | None, matrix: Path | None, straight_line: bool, traffic: Path | None) -> Source:
    chosen = sum([roads is not None, matrix is not None, straight_line])
    if chosen != 1:
        advice = "" if chosen else f" {HOW_TO_GET_ROADS}"
        raise InputError(f"Give exactly one of --roads, --matrix and --straight-line.{advice}")
    if matrix:
        if traffic:
            raise InputError("A matrix file has its traffic in it already, so --traffic cannot go with --matrix.")
        return MatrixFile(matrix)
    profile = read_traffic(traffic) if traffic else BANGKOK_WEEKDAY
    return Roads(roads, profile) if roads else StraightLine(profile)


def _check_target(out: Path, inputs: list[Path | None]) -> None:
    """Refuse before the work is done, and never write over an input."""
    if out.is_dir() or not out.parent.is_dir():
        raise InputError(f"--out must name a file in a folder that exists, not {out}.")
    if any(path and path.resolve() == out.resolve() for path in inputs):
        raise InputError(f"--out would overwrite {out}, which is one of the inputs.")
