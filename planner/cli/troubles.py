"""What the commands say is wrong with a plan."""

from collections.abc import Iterable

from planner.export.summary.troubles import of_routes
from planner.model.messages import message, plural
from planner.model.order import Unplanned
from planner.model.plan import Plan


def troubles(plan: Plan) -> list[str]:
    """List the warnings about a plan's routes, and then each order that is on none, with its reason."""
    lines: list[str] = [*of_routes(plan)]
    if orders := plan.unplanned:
        heading = plural(
            "cli.on_no_route", "Why {n:,} order is on no route:", "Why {n:,} orders are on no route:", len(orders)
        )
        lines += [heading, *_reasons(orders)]
    if orders := plan.deferred:
        heading = plural(
            "cli.deferred",
            "Why {n:,} order is left for another day:",
            "Why {n:,} orders are left for another day:",
            len(orders),
        )
        lines += [heading, *_reasons(orders)]
    return lines


def _reasons(orders: Iterable[Unplanned]) -> list[str]:
    """Say why each order is left out. The reason of one with no id names its row and its name already."""
    return [
        message("cli.unplanned", "  {order}: {reason}", order=each.id, reason=each.reason)
        if each.label == each.id
        else message("cli.unplanned_row", "  {reason}", reason=each.reason)
        for each in orders
    ]
