"""Charts of how sure a plan is."""

from typing import Any

import altair as alt
import pandas as pd

from planner.export.maps.colours import colours_of
from planner.export.summary.chances import expected_overtime, likely_end, percent
from planner.model.messages import Message, joined, message, say, worded
from planner.model.plan import Plan, Route
from planner.model.words import clock, duration
from planner.ui.widgets.charts import IN_USE, INK, LATE, NAME_PIXELS, PLAIN, QUIET, themed, tick_labels

ABOUT_RANGES = message("chart.about_ranges", "Bars of when each driver is likely to be back, against their limit")


def ranges_against_limit(plan: Plan, most: int, *, beside: Plan | None = None) -> Any:
    """Chart the likely range of each driver's end against their own limit, for the `most` likeliest to be late.

    It has the same scale as the chart of a plan that stands `beside` it.
    """
    colours, short = themed(colours_of(plan.day)), {route.driver for route in plan.unsure}
    rows = pd.DataFrame(
        {
            "driver": route.driver,
            "colour": colours[route.driver],
            "low": route.likely[0] - route.limit,
            "mean": route.minutes - route.limit,
            "high": route.likely[-1] - route.limit,
            "day": worded(duration(route.minutes)),
            "back": likely_end(route),
            "due": clock(route.start + 60 * route.limit),
            "ink": LATE if route.driver in short else INK,
            "chance": ("▲ " if route.driver in short else "") + worded(percent(route.late_chance or 0)),
        }
        for route in _likeliest_late(plan)[:most]
    )
    ends = [end - r.limit for each in (plan, beside) if each for r in _likeliest_late(each)[:most] for end in r.likely]
    low, high = min(*ends, -10), max(*ends, 10)
    gap = next((gap for gap in (5, 10, 15, 30, 60, 120) if high - low <= 7 * gap), 240)
    ticks = tick_labels(say("chart.signed_minutes", "{minutes} min", minutes="`format(datum.value, '+d')`"))
    axis = alt.Axis(labelExpr=f"datum.value ? {ticks} : ''", values=list(range(-1440, 2880, gap)), title=None)
    scale = alt.Scale(domain=[low, high], nice=False, padding=8)
    base = alt.Chart(rows).encode(
        y=alt.Y("driver:N", sort=list(rows.driver), title=None, axis=alt.Axis(labelLimit=NAME_PIXELS)),
        tooltip=[
            alt.Tooltip("driver:N", title=say("chart.driver", "driver")),
            alt.Tooltip("day:N", title=say("chart.average_day", "average day")),
            alt.Tooltip("back:N", title=say("chart.likely_back", "likely back")),
            alt.Tooltip("due:N", title=say("chart.due_back", "due back")),
            alt.Tooltip("chance:N", title=say("chart.late_chance", "chance of running late")),
        ],
    )
    colour, edge = alt.Color("colour:N", scale=None), alt.value("width")
    note = alt.Chart(pd.DataFrame({"limit": [0]}))
    heading: Any = {"baseline": "bottom", "y": -4, "fontSize": 12}
    return alt.layer(
        note.mark_rect(color=LATE, opacity=0.07).encode(x=alt.X("limit:Q", axis=axis, scale=scale), x2=edge),
        base.mark_bar(height=12, cornerRadius=6, opacity=0.5).encode(x="low:Q", x2="high:Q", color=colour),
        base.mark_circle(size=110, opacity=1).encode(x="mean:Q", color=colour),
        note.mark_rule(color=LATE, strokeDash=[5, 3], strokeWidth=2).encode(x="limit:Q"),
        note.mark_text(color=LATE, text=say("chart.their_limit", "limit"), **heading).encode(x="limit:Q"),
        *_column(base, "back", say("chart.likely_back", "likely back"), 80),
        *_column(base, "chance", say("chart.late", "late"), 150, alt.Color("ink:N", scale=None)),
    ).properties(height=26 * len(rows) + 50)


def moved_by_certainty(plans: list[Plan], in_hand: Plan | None) -> Any:
    """Chart the stops that each plan moves. A click on a bar selects "plan", whose `number` is its place in `plans`."""
    rows = pd.DataFrame(
        {
            "number": number,
            "level": worded(certainty_name(plan)),
            "moved": (moved := plan.figures().moved),
            "colour": IN_USE if plan is in_hand else QUIET if plan.unsure else PLAIN,
            "label": worded(
                joined(
                    message("chart.moved_count", "{moved:,} moved", moved=moved),
                    plan.unsure and message("chart.not_reached", "▲ not reached"),
                    plan is in_hand and message("chart.in_use", "in use"),
                    between="\n",
                )
            ),
            "fleet": worded(percent(plan.nobody_late_chance() or 0)),
            "overtime": worded(duration(expected_overtime(plan.routes))),
        }
        for number, plan in enumerate(plans)
    )
    base = alt.Chart(rows).encode(
        y=alt.Y("level:N", sort=list(rows.level), title=None),
        tooltip=[
            alt.Tooltip("moved:Q", title=say("chart.moved", "moved")),
            alt.Tooltip("fleet:N", title=say("chart.nobody_late", "nobody late")),
            alt.Tooltip("overtime:N", title=say("chart.overtime", "overtime")),
        ],
    )
    moves = alt.X("moved:Q", axis=None, scale=alt.Scale(domain=[0, 1.9 * max(rows.moved.max(), 1)], nice=False))
    # A label has a line for each part, and is raised to keep its middle at the bar's.
    above = alt.ExprRef("-7 * (length(split(datum.label, '\\n')) - 1)")
    # The whole row takes the click, since a plan that moves nothing has no bar.
    whole_row = base.mark_bar(opacity=0.001, cursor="pointer").encode(x=alt.value(0), x2=alt.value("width"))
    return alt.layer(
        base.mark_bar(height=20, cornerRadiusEnd=3).encode(x=moves, color=alt.Color("colour:N", scale=None)),
        base.mark_text(align="left", dx=6, fontSize=12, color=INK, lineBreak="\n", dy=above).encode(
            x=moves, text="label:N"
        ),
        *_column(base, "fleet", say("chart.nobody_late", "nobody late"), 65),
        *_column(base, "overtime", say("chart.overtime", "overtime"), 130),
        whole_row.add_params(alt.selection_point("plan", fields=["number"])),
    ).properties(height=42 * len(rows) + 30)


def certainty_name(plan: Plan) -> Message:
    if level := plan.settings.on_time:
        return message("chart.percent_of_days", "{percent:g}% of days", percent=level)
    return message("chart.average_day_only", "Average day")


def _likeliest_late(plan: Plan) -> list[Route]:
    driven = (route for route in plan.routes if route.stops)
    return sorted(driven, key=lambda route: (-round(route.late_chance or 0, 2), route.limit - route.likely[-1]))


def _column(base: Any, field: str, heading: str, right: int, colour: Any = None) -> list[Any]:
    """Write a column of text beside a chart, under a heading. It ends so many pixels to the right of the chart."""
    style: Any = {"align": "right", "dx": right, "fontSize": 12, "color": INK}
    top = alt.Chart(pd.DataFrame({"heading": [heading]})).mark_text(baseline="bottom", y=-4, **style)
    cells = base.mark_text(**style).encode(x=alt.value("width"), text=f"{field}:N")
    return [top.encode(x=alt.value("width"), text="heading:N"), cells.encode(color=colour) if colour else cells]
