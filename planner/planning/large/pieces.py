"""A plan cut into its districts' plans, and joined from them."""

from collections.abc import Sequence
from dataclasses import replace

from planner.model.day import Day
from planner.model.plan import Advice, Plan, Step, of_everyone
from planner.model.progress import Progress
from planner.model.settings import Settings

IN_DISTRICTS = "A day of this size is planned in districts, each a group of drivers."


def within(progress: Progress, name: str, k: int, parts: int, span: tuple[float, float] = (0, 1)) -> Progress:
    """For part k of some work that takes up a `span` of the whole."""
    return lambda stage, _: progress(f"{name} {k + 1} of {parts}. {stage}", span[0] + (span[1] - span[0]) * k / parts)


def piece(plan: Plan, drivers: Sequence[str]) -> Plan | None:
    """These drivers' part of a plan, if they have stops. They must have swapped only with one another."""
    chosen = set(drivers)
    if chosen.isdisjoint(plan.driver_of.values()):
        return None
    day = plan.day.of_drivers(chosen, plan.driver_of)
    before = of_everyone(day, (route for route in plan.before if route.driver in chosen), plan.settings)
    steps = tuple(step for step in plan.steps if step.routes[0].driver in chosen)
    notices = tuple(notice for notice in plan.notices if notice not in plan.day.notices)
    return replace(plan, day=day, before=before, steps=steps, unplanned=(), notices=notices, advice=None)


def joined(day: Day, settings: Settings, plans: Sequence[Plan]) -> Plan:
    """The districts share no driver, so their steps can be told side by side: reorderings, swaps, reorderings."""
    before = (route for plan in plans for route in plan.before if route.driver in plan.day.present)
    acts: list[list[Step]] = [[], [], []]
    for plan in plans:
        swaps = [k for k, step in enumerate(plan.steps) if step.swaps]
        first, last = (swaps[0], swaps[-1] + 1) if swaps else (len(plan.steps),) * 2
        for act, steps in zip(acts, (plan.steps[:first], plan.steps[first:last], plan.steps[last:]), strict=True):
            act += steps
    notices = (notice for plan in plans for notice in plan.notices if notice not in plan.day.notices)
    return replace(
        plans[0],
        day=day,
        settings=settings,
        before=of_everyone(day, before, settings),
        steps=tuple(step for act in acts for step in act),
        unplanned=day.unplanned + tuple(order for plan in plans for order in plan.unplanned),
        notices=(*day.notices, *dict.fromkeys([*notices, IN_DISTRICTS])),
        best_limit=max(plan.best_limit or 0 for plan in plans) or None,
        advice=_for_all([plan.advice for plan in plans if plan.advice]),
        cut_short=any(plan.cut_short for plan in plans),
    )


def _for_all(each: Sequence[Advice]) -> Advice | None:
    if not each:
        return None
    return Advice(max(a.limit for a in each), sum(a.drivers for a in each), any(a.cap_reached for a in each))
