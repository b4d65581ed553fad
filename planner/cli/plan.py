"""zoneplan plan: plan one day and write its files."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from planner.cli import output
from planner.cli.flag_groups import grouped
from planner.cli.options import DayFlags, SettingFlags
from planner.cli.progress import on_terminal
from planner.export import summary
from planner.export.hand_out import hand_outs
from planner.export.matrix_npz import matrix_npz
from planner.export.plan_json import plan_json
from planner.model.progress import quiet
from planner.model.words import long_date
from planner.planning.fleet import check_one_matrix, fleet_travel, joined
from planner.planning.methods import plan_day


@grouped
def plan(
    out: Annotated[Path, typer.Option(help="Where to write plan.json.")],
    files: DayFlags,
    flags: SettingFlags,
    hand_out: Annotated[Path | None, typer.Option(help="A folder for the driver sheets and every other file.")] = None,
    save_matrix: Annotated[Path | None, typer.Option(help="Also write the travel times to this .npz file.")] = None,
) -> None:
    """Plan one day and write plan.json."""
    day, vehicle = files.read()
    settings = flags.settings(vehicle)
    source = files.source(day, settings)
    if hand_out:
        output.make_folder(hand_out)
    output.check_file("--out", out)
    files.spare(out)
    if save_matrix:
        output.check_file("--save-matrix", save_matrix)
        files.spare(save_matrix)
        check_one_matrix(day)
    with on_terminal() as progress:
        result = plan_day(day, source, settings, progress=progress)
    output.write(out, plan_json(result).encode())
    if save_matrix:
        output.write(save_matrix, matrix_npz(joined(fleet_travel(day, source, settings, quiet))))
    if hand_out:
        for name, each in hand_outs(result, long_date(date.today()), files.roads_file).items():
            files.spare(hand_out / name)
            output.write(hand_out / name, each.make())

    for say in summary.headline, summary.source_note, summary.method_note, summary.risk_note:
        typer.echo(say(result))
    reasons = [f"  {order.id}: {order.reason}" for order in result.unplanned]
    for line in *summary.warnings(result), *reasons, *result.notices:
        typer.echo(line, err=True)
