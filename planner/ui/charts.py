"""Altair charts."""

from typing import Any

import altair as alt
import pandas as pd

from planner.export.templates import traffic_rows
from planner.model.plan import Plan
from planner.model.traffic import ROAD_CLASSES, Traffic
from planner.model.words import duration
from planner.ui.colours import driver_colours

LATE = "#c62828"
_HOURS = alt.Axis(labelExpr="datum.value + ' h'", tickMinStep=1, title=None)


def days_before_and_after(plan: Plan) -> Any:
    colours, limit = driver_colours(plan.day.zones), plan.settings.limit
    rows = pd.DataFrame(
        {
            "driver": route.driver,
            "when": when,
            "hours": route.minutes / 60,
            "day": f"{when} {duration(route.minutes)}" + (" · late" if route.overtime(limit) else ""),
            "colour": colours[route.driver],
        }
        for when, routes in (("before", plan.before), ("after", plan.routes))
        for route in routes
    )
    right = max(rows.hours.max(), limit / 60) * 1.2
    base = alt.Chart(rows).encode(
        x=alt.X("hours:Q", axis=_HOURS, scale=alt.Scale(domain=[0, right], nice=False)),
        y=alt.Y("driver:N", sort=None, title=None),
        yOffset=alt.YOffset("when:N", sort=["before", "after"]),
        tooltip=["driver:N", "day:N"],
    )
    bars = base.mark_bar().encode(
        color=alt.Color("colour:N", scale=None),
        opacity=alt.Opacity("when:N", scale=alt.Scale(domain=["before", "after"], range=[0.35, 1]), legend=None),
    )
    labels = base.mark_text(align="right", fontSize=11, color="#7b828a").encode(x=alt.datum(right), text="day:N")
    line = alt.Chart(pd.DataFrame({"hours": [limit / 60], "text": [f"limit {duration(limit)}"]})).encode(x="hours:Q")
    rule = line.mark_rule(color=LATE, strokeDash=[5, 3], strokeWidth=2)
    name = line.mark_text(color=LATE, baseline="bottom", dy=-3).encode(y=alt.value(0), text="text:N")
    return (bars + labels + rule + name).properties(height=32 * len(plan.routes) + 60)


def traffic_by_hour(traffic: Traffic) -> Any:
    rows = pd.DataFrame(traffic_rows(traffic)).melt("hour", var_name="road", value_name="factor")
    return (
        alt.Chart(rows, height=170)
        .mark_line(interpolate="step-after")
        .encode(
            x=alt.X(
                "hour:Q",
                title=None,
                axis=alt.Axis(labelExpr="datum.value + ':00'"),
                scale=alt.Scale(nice=False),
            ),
            y=alt.Y("factor:Q", title=None, scale=alt.Scale(zero=False)),
            color=alt.Color("road:N", sort=list(ROAD_CLASSES), title=None),
        )
    )
