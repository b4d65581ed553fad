"""Planning a day by each method."""

from dataclasses import replace
from threading import Event

from planner.model.day import Day
from planner.model.plan import Plan, unbeaten
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.planning.draft import Draft
from planner.planning.large import is_large
from planner.planning.large.planning import helped_across, in_districts
from planner.solve.phase_two import best_limit, phase_two
from planner.solve.problem import after
from planner.solve.search.optimise import optimise, trade_off
from planner.travel.source import Source


def plan_day(
    day: Day, source: Source, settings: Settings | None = None, *, progress: Progress = quiet, stop: Event | None = None
) -> Plan:
    """Plan the day with travel times from `source`, such as `Roads`, `MatrixFile` or `StraightLine`.

    Setting `stop` from another thread ends the optimiser's search with its best plan so far.
    """
    settings = settings or Settings()
    if not is_large(day):
        return _plan_draft(Draft(day, source, settings, progress), stop)
    [plan] = in_districts(day, source, settings, lambda draft: [_plan_draft(draft, stop)], progress)
    return helped_across(plan, source, progress, stop) if settings.optimised else plan


def _plan_draft(draft: Draft, stop: Event | None) -> Plan:
    settings, problem, before = draft.settings, draft.problem, draft.before
    if settings.method == "zones":
        return draft.plans([[]])[0]
    best = best_limit(draft.snapshot, problem, before, settings.limit) if settings.balanced else None
    swaps = phase_two(draft.snapshot, problem, before, 60.0 * (best - settings.limit if best else -settings.margin))
    if not settings.optimised:
        return replace(draft.plans([swaps])[0], best_limit=best)
    found = optimise(problem, before, [after(before, swaps)], draft.cap, settings, draft.progress, stop)
    return draft.told([found])[0]


def plan_choices(
    day: Day, source: Source, settings: Settings | None = None, *, progress: Progress = quiet, stop: Event | None = None
) -> list[Plan]:
    """Optimised plans from the fewest stops moved to the most even days."""
    settings = replace(settings or Settings(), method="optimize")

    def choices(draft: Draft) -> list[Plan]:
        return draft.told(trade_off(draft.problem, draft.before, draft.cap, settings, draft.progress, stop))

    if is_large(day):
        # Districts as for even days, so that they all reach about the same longest day.
        plans = in_districts(day, source, replace(settings, method="optimize-balanced"), choices, progress)
    else:
        plans = choices(Draft(day, source, settings, progress))
    return [replace(plan, settings=settings, choice=True) for plan in unbeaten(plans)]
