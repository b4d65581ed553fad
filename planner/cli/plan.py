"""zoneplan plan: plan one day and write its files."""

from planner.cli import output
from planner.cli.flag_groups import grouped
from planner.cli.flags import Defer, HandOutFolder, Longer, MatrixTarget, Paying, PlanFile
from planner.cli.options import DayFlags, SettingFlags
from planner.cli.progress import on_terminal
from planner.cli.troubles import troubles
from planner.export import summary
from planner.export.matrix_npz import matrix_npz
from planner.export.plan_json import plan_json
from planner.export.summary import money
from planner.export.summary.searching import gained
from planner.model.errors import InputError
from planner.model.messages import message
from planner.model.plan import Plan
from planner.model.progress import quiet
from planner.model.words import long_date
from planner.planning.fleet import check_one_matrix, fleet_travel, joined
from planner.planning.longer import search_longer
from planner.planning.methods import plan_day


@grouped
def plan(
    out: PlanFile,
    files: DayFlags,
    flags: SettingFlags,
    paying: Paying,
    defer: Defer = False,
    hand_out: HandOutFolder = None,
    save_matrix: MatrixTarget = None,
    longer: Longer = 0,
) -> None:
    """Plan one day and write plan.json."""
    rates = paying.rates()
    day, vehicle = files.read()
    settings = flags.settings(vehicle, defer=defer)
    if longer and not settings.optimised:
        raise InputError(message("cli.longer_needs_optimiser", "--longer needs a --method of the optimiser."))
    source = files.source(day, settings)
    if hand_out:
        output.make_folder(hand_out)
    output.check_file("--out", out)
    files.refuse_if_input(out)
    if save_matrix:
        output.check_file("--save-matrix", save_matrix)
        files.refuse_if_input(save_matrix)
        check_one_matrix(day)
    with on_terminal() as progress:
        result = first = plan_day(day, source, settings, progress=progress)
        for attempt in range(1, longer + 1):
            result = search_longer(result, source, attempt=attempt, progress=progress)
    output.write(out, plan_json(result).encode())
    if save_matrix:
        output.write(save_matrix, matrix_npz(joined(fleet_travel(day, source, settings, quiet))))
    if hand_out:
        # Imported here, since most plans need neither the workbook's library nor the sheets'.
        from planner.export.hand_out import hand_outs

        for name, each in hand_outs(result, long_date(day.date), files.roads_file, rates=rates).items():
            files.refuse_if_input(hand_out / name)
            output.write(hand_out / name, each.make())
        stale = hand_out / "deferred.csv"
        if not (result.deferred or (files.orders and files.orders.resolve() == stale.resolve())):
            # An earlier run's list would have its orders delivered twice.
            with output.writing(stale):
                stale.unlink(missing_ok=True)

    for sentence in summary.headline, summary.source_note, summary.method_note, summary.risk_note:
        output.show(sentence(result))
    if longer:
        output.show(gained(first, result))
    if rates:
        verdict = money.verdict(result.phase_one, result, rates)
        for finding in verdict.headline, verdict.basis, *verdict.cautions:
            output.show(finding)
    for line in *troubles(result), *_offer_to_defer(result), *result.notices:
        output.notice(line)


def _offer_to_defer(plan: Plan) -> list[str]:
    """Offer to leave some orders for another day, if there is overtime."""
    if plan.settings.defer or not plan.figures().late:
        return []
    return [
        message("cli.try_defer", "With --defer, the orders of the lowest priority are left for another day instead.")
    ]
