"""zoneplan replan: plan the rest of a day that is under way."""

import datetime
from collections.abc import Iterator
from dataclasses import fields, replace

import typer

from planner.cli import flags, output
from planner.cli.flag_groups import grouped
from planner.cli.options import DayFlags, SettingFlags, refuse_overwriting
from planner.cli.progress import on_terminal
from planner.cli.troubles import troubles
from planner.export import summary
from planner.export.plan_json import plan_json
from planner.export.summary.rescue import sentence
from planner.intake.deliveries.file import DeliveryFile
from planner.intake.deliveries.so_far import night_until, read_deliveries_so_far
from planner.intake.plan_file import PlanFile, read_plan_file, seconds_in
from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.files import in_rows
from planner.model.messages import message, plural
from planner.model.plan import Plan
from planner.model.settings import Settings
from planner.model.words import DAY_SECONDS, clock, duration, listing, long_date
from planner.planning.reading import read_plan
from planner.planning.under_way import UnderWay
from planner.planning.under_way.scans import seconds_into, served_before

WITHOUT_EXPERIENCE = message(
    "warning.replan_without_experience",
    "The plan was made with learned times, but the rest of the day is timed without them. Give --experience again.",
)


@grouped
def replan(
    context: typer.Context,
    so_far: flags.SoFar,
    out: flags.PlanFile,
    files: DayFlags,
    chosen: SettingFlags,
    defer: flags.Defer = False,
) -> None:
    """Plan the rest of a day from now, and write plan.json.

    Settings that are not given are those of the plan.
    """
    output.check_file("--out", out)
    files.refuse_if_input(out)
    refuse_overwriting(out, [so_far.deliveries])
    written = read_plan_file(so_far.plan)
    day, vehicle = _on(files, written.date).read()
    settings = _settings(context, chosen, written.settings, vehicle)
    scans = read_deliveries_so_far(so_far.deliveries, day, settings, utc=so_far.utc)
    if not files.date and (date := _other_date(written, day, settings, scans)):
        output.notice(message("cli.date_of_scans", "The day is {date}, going by the deliveries.", date=long_date(date)))
        day, _ = _on(files, date).read()
    now, source = _now(so_far.now, day, settings), files.source(day, settings)
    _refuse_other_days(scans, day, now)
    with on_terminal() as progress:
        plan = read_plan(written, day, source, settings)
        under_way, deliveries = UnderWay(plan, source, progress=progress), [*served_before(plan), *scans]
        rescue = under_way.rescue(deliveries, now, defer=defer)
        result = under_way.accept(rescue.suggestions, deliveries, now)
    read = (*plan.notices, *(in_rows(scans.name, [], line) for line in scans.report), *_later(scans, day, now))
    unlearned = [WITHOUT_EXPERIENCE] if written.is_learned and not files.experience else []
    result = replace(result, notices=(*unlearned, *read, *result.notices))
    output.write(out, plan_json(result).encode())

    changes = [sentence(rescue, each) for each in rescue.suggestions]
    for line in *(changes or [message("cli.no_change", "No change is proposed.")]), *_outcome(result):
        output.show(line)
    for line in *troubles(result), *result.notices:
        output.notice(line)


def _on(files: DayFlags, date: datetime.date | None) -> DayFlags:
    """Give the flags with this date, unless --date names one."""
    return replace(files, date=files.date or (date.isoformat() if date else None))


def _settings(context: typer.Context, chosen: SettingFlags, planned: Settings | None, vehicle: str) -> Settings:
    """Give the plan's own settings, but for those that are on the command line."""
    if not planned:
        return chosen.settings(vehicle)
    sources = {field.name: context.get_parameter_source(field.name) for field in fields(chosen)}
    typed = [name for name, source in sources.items() if source and source.name == "COMMANDLINE"]
    return replace(planned, **{name: getattr(chosen, name) for name in typed})


def _other_date(written: PlanFile, day: Day, settings: Settings, scans: DeliveryFile) -> datetime.date | None:
    """Find the date of the scans, if the plan has none or was made on an earlier day, as on the evening before."""
    night = datetime.timedelta(seconds=night_until(day, settings))
    dates = {(scan.at - night).date() for scan in scans}
    if not dates or day.date in dates or written.now is not None or any(order.date for order in day.orders):
        return None
    return max(dates) if not written.date or max(dates) > written.date else None


def _now(text: str, day: Day, settings: Settings) -> float:
    if (seconds := seconds_in(text)) is None:
        raise InputError(
            message(
                "value.not_a_clock", '{what} must be a clock time such as 09:00, not "{text}".', what="--now", text=text
            )
        )
    return seconds + DAY_SECONDS if seconds < night_until(day, settings) else seconds


def _refuse_other_days(scans: DeliveryFile, day: Day, now: float) -> None:
    """Refuse a file that has nothing of this day, since the plan would take it that nobody has set off."""
    if scans and not any(0 <= seconds_into(day, scan.at) < max(now + 1, DAY_SECONDS) for scan in scans):
        raise InputError(
            message(
                "cli.scans_of_other_day",
                "{file} has no delivery on {date}. Its last is on {other}. Give today's deliveries, or --date.",
                file=scans.name,
                date=long_date(day.date),
                other=long_date(scans.deliveries[-1].at.date()),
            )
        )


def _later(scans: DeliveryFile, day: Day, now: float) -> Iterator[str]:
    if later := [scan.id for scan in scans if seconds_into(day, scan.at) > now]:
        yield plural(
            "cli.scans_after_now",
            "{n:,} delivery is later than {now}, and counts as still to come: {ids}.",
            "{n:,} deliveries are later than {now}, and count as still to come: {ids}.",
            len(later),
            now=clock(now),
            ids=listing(later),
        )


def _outcome(plan: Plan) -> Iterator[str]:
    """Say how far the day has come, who will still be late, and where the times come from."""
    yield message(
        "cli.served_so_far",
        "At {now}, {served:,} of {stops:,} stops have been served.",
        now=clock(plan.now or 0),
        served=sum(route.served for route in plan.routes),
        stops=len(plan.driver_of),
    )
    late = [route for route in plan.routes if route.overtime()]
    for route in late:
        yield message(
            "cli.ends_late",
            "{driver} ends at {end}, which is {overtime} late.",
            driver=route.driver,
            end=clock(route.end),
            overtime=duration(route.overtime()),
        )
    if not late:
        yield message("cli.nobody_late", "Nobody is expected to end late.")
    yield summary.source_note(plan)
