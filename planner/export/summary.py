"""A plan in a few sentences, for the top of a page or the terminal."""

from planner.model.plan import Figures, Plan
from planner.model.words import count, duration, listing


def headline(plan: Plan) -> str:
    """The morning's question and its answer."""
    before, after = plan.figures(plan.before), plan.figures()
    if before.late:
        first = f"{count(len(before.late), 'driver')} would run late, by {_overtime(before)}."
    else:
        first = f"No driver would run late. The longest day is {duration(before.longest)}."
    if plan.settings.method == "zones":
        return first
    if not plan.steps:
        return f"{first} No stop {'was' if before.late else 'has to be'} moved."
    change = f"After moving {after.moved:,} of {count(after.stops, 'stop')}"
    if after.late:
        return f"{first} {change}, {len(after.late)} {'does' if len(after.late) == 1 else 'do'}, by {_overtime(after)}."
    if before.late:
        return f"{first} {change}, none does."
    return f"{first} {change}, it is {duration(after.longest)}."


def warnings(plan: Plan) -> list[str]:
    """What the dispatcher must deal with before sending the plan out."""
    lines = []
    if late := plan.figures().late:
        names = [f"{driver} by {duration(over)}" for driver, over in sorted(late.items(), key=lambda item: -item[1])]
        why = (
            "" if plan.figures(snapshot=True).late else f" It fits only in the {plan.snapshot} traffic it was made for."
        )
        lines.append(f"Over the limit of {duration(plan.settings.limit)}: {listing(names, len(names))}.{why}")
    if plan.unplanned:
        names = [order.id for order in plan.unplanned]
        lines.append(f"{count(len(names), 'order')} on no route: {listing(names)}.")
    return lines


def method_note(plan: Plan) -> str:
    """What the method achieved on the single hour of traffic that it saw."""
    before, after = plan.figures(plan.before, snapshot=True), plan.figures(snapshot=True)
    note = f"In {plan.snapshot} traffic all day, Phase I leaves {len(before.late)} late"
    if plan.settings.method == "zones":
        return f"{note}."
    swaps = count(len(plan.swaps), "swap")
    if plan.best_limit:
        return f"{note}. The best limit is {duration(plan.best_limit)}: Phase II fits everyone into it with {swaps}."
    return f"{note}, and Phase II leaves {len(after.late) or 'none'} after {swaps}."


def source_note(plan: Plan) -> str:
    return f"Timed through the day, from {plan.source}." + (" The orders are generated." if plan.day.generated else "")


def _overtime(figures: Figures) -> str:
    return duration(figures.overtime) + (" in all" if len(figures.late) > 1 else "")
