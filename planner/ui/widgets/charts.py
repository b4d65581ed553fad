"""Altair charts."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from planner.export.maps.colours import LIGHTER, colours_of
from planner.export.templates import hour_rows
from planner.model.day import Day
from planner.model.messages import joined, message, say, worded
from planner.model.plan import Plan, Route, unbeaten
from planner.model.traffic import Factors
from planner.model.words import duration
from planner.studies.columns import HOUR, SCENARIO
from planner.studies.paper import Study
from planner.ui.widgets import table

# These read on a light ground and on a dark one.
LATE, QUIET, PLAIN, IN_USE = "#e0403a", "#838b94", "#3d84c6", "#e08a00"
# Words take the page's own colour, since no one grey has enough contrast on both.
INK = "currentColor"
# A longer name of a driver is cut short, so that a phone has room for the bars.
NAME_PIXELS = 100
ROAD_NAMES = {
    "motorway": message("chart.road_motorway", "motorway"),
    "main": message("chart.road_main", "main"),
    "secondary": message("chart.road_secondary", "secondary"),
    "local": message("chart.road_local", "local"),
}


def days_before_and_after(first: Plan, second: Plan) -> Any:
    """Chart each driver's day in two plans as bars, against the limit, or each driver's own where they differ."""
    colours = themed(colours_of(first.day))
    rows = pd.DataFrame(
        {
            "driver": route.driver,
            "when": when,
            "hours": route.minutes / 60,
            "limit": route.limit / 60,
            "day": _bar_label(when, route),
            "colour": colours[route.driver],
        }
        for when, plan in (("before", first), ("after", second))
        for route in plan.routes
    )
    right = max(rows.hours.max(), rows.limit.max()) * 1.02
    ticks = tick_labels(say("chart.hours", "{hours} h", hours="`datum.value`"))
    base = alt.Chart(rows).encode(
        x=alt.X(
            "hours:Q",
            axis=alt.Axis(labelExpr=ticks, tickMinStep=1, title=None),
            scale=alt.Scale(domain=[0, right], nice=False),
        ),
        y=alt.Y("driver:N", sort=None, title=None, axis=alt.Axis(labelLimit=NAME_PIXELS)),
        yOffset=alt.YOffset("when:N", sort=["before", "after"]),
        tooltip=[
            alt.Tooltip("driver:N", title=say("chart.driver", "driver")),
            alt.Tooltip("day:N", title=say("chart.day", "day")),
        ],
    )
    bars = base.mark_bar().encode(
        color=alt.Color("colour:N", scale=None),
        opacity=alt.when(alt.datum.when == "before").then(alt.value(0.35)).otherwise(alt.value(1)),
    )
    labels = base.mark_text(align="left", dx=6, fontSize=12, color=INK).encode(x=alt.value("width"), text="day:N")
    limits = {route.limit for plan in (first, second) for route in plan.routes}
    top = alt.Chart(pd.DataFrame({"hours": [max(limits) / 60]})).encode(x="hours:Q")
    if len(limits) == 1:
        marks, name = top.mark_rule(color=LATE, strokeDash=[5, 3], strokeWidth=2), _limit_label(max(limits))
    else:
        marks = base.mark_tick(color=LATE, thickness=3, opacity=1).encode(x="limit:Q")
        name = say("chart.own_limits", "own limit")
    heading = top.mark_text(text=name, color=LATE, baseline="bottom", dy=-3, aria=False).encode(y=alt.value(0))
    return (bars + labels + marks + heading).properties(height=32 * len(first.routes) + 60)


def moved_against_longest(plans: list[Plan], in_hand: Plan) -> Any:
    """Chart each plan as a point: its moved stops against its longest day.

    A click on a point selects "plan", whose `number` is its place in `plans`.
    """
    best = unbeaten(plans)
    rows = pd.DataFrame(
        {
            "number": number,
            "unbeaten": any(plan is each for each in best),
            "moved": (figures := plan.figures()).moved,
            "minutes": figures.longest,
            "longest": worded(duration(figures.longest)),
            "late": len(figures.late),
            "use": say("chart.in_use", "in use") if plan is in_hand else "",
        }
        for number, plan in enumerate(plans)
    )
    limit = in_hand.settings.limit
    span = max(limit, rows.minutes.max()) - min(limit, rows.minutes.min())
    gap = next((gap for gap in (1, 5, 10, 15, 30, 60) if span <= 8 * gap), 120)
    ticks = say(
        "chart.hours_and_minutes",
        "{hours} h {minutes}",
        hours="`floor(datum.value / 60)`",
        minutes="`format(datum.value % 60, '02')`",
    )
    hours = alt.Axis(labelExpr=tick_labels(ticks), values=list(range(0, 2880, gap)))
    base = alt.Chart(rows).encode(
        x=alt.X(
            "moved:Q",
            title=say("chart.stops_moved", "Stops moved"),
            axis=alt.Axis(tickMinStep=1, format="d"),
            scale=alt.Scale(padding=25, nice=False),
        ),
        y=alt.Y(
            "minutes:Q",
            title=say("chart.longest_day", "Longest day"),
            axis=hours,
            scale=alt.Scale(zero=False, padding=20),
        ),
    )
    points = base.mark_circle(size=260, opacity=1, cursor="pointer").encode(
        color=alt.when(alt.datum.use != "").then(alt.value(IN_USE)).otherwise(alt.value(PLAIN)),
        tooltip=[
            alt.Tooltip("moved:Q", title=say("chart.moved", "moved")),
            alt.Tooltip("longest:N", title=say("chart.longest", "longest day")),
            alt.Tooltip("late:Q", title=say("chart.late_drivers", "late drivers")),
        ],
    )
    rule = alt.Chart(pd.DataFrame({"minutes": [limit], "text": [_limit_label(limit)]})).encode(y="minutes:Q")
    return alt.layer(
        rule.mark_rule(color=LATE, strokeDash=[5, 3], strokeWidth=2),
        rule.mark_text(color=LATE, align="right", dy=-8).encode(x=alt.value("width"), text="text:N"),
        base.mark_line(color=PLAIN, opacity=0.4).transform_filter(alt.datum.unbeaten),
        base.mark_text(align="left", dx=10, dy=-12, color=IN_USE, fontWeight="bold").encode(text="use:N"),
        points.add_params(alt.selection_point("plan", fields=["number"])),
    ).properties(height=380)


def of_study(study: Study, y: str, day: Day) -> Any:
    """Chart one of a study's columns, as the bars, points or lines that the study asks for."""
    rows, titles = table.frame(study.rows), table.headings(study.rows)
    x, y, series, hour = str(study.x), str(y), str(study.series), str(HOUR)
    keys = [x, series] if series else [x]
    axes = {column: _plain_numbers(rows[column]) for column in (x, y)}
    rows = (
        rows[[*keys, y, hour]]
        if study.mark == "point"
        else rows.groupby(keys, sort=False)[y].mean().round(2).reset_index()
    )
    # Every bar keeps its name, since the last may be no hour but the optimiser.
    names = alt.Axis(labelAngle=-45, labelOverlap=False) if study.mark == "bar" else alt.Axis(labelAngle=0)
    across = alt.X(x, sort=None, axis=names)
    if pd.api.types.is_numeric_dtype(rows[x]):
        across = alt.X(x, axis=axes[x], scale=alt.Scale(zero=False, nice=False, padding=15))
    base = alt.Chart(rows, height=340 if series else 260).encode(
        x=across.title(titles[x]),
        y=alt.Y(y, title=titles[y], axis=axes[y], scale=alt.Scale(zero=study.mark == "bar")),
        tooltip=[alt.Tooltip(column, title=titles[column]) for column in rows.columns],
    )
    if study.mark == "bar":
        colour = alt.Color(series, sort=None, legend=alt.Legend(orient="top", title=None))
        return base.mark_bar().encode(color=colour, xOffset=alt.XOffset(series, sort=None))
    if study.mark == "point":
        # The names of hours that share a point stand above each other.
        stacked = base.transform_calculate(near=f"round(10 * datum[{json.dumps(x)}])").transform_window(
            place="row_number()", groupby=["near", y]
        )
        names_of_hours = stacked.mark_text(dy=alt.ExprRef("-12 * datum.place"), color=INK).encode(text=hour)
        return base.mark_circle(size=70) + names_of_hours
    if series:
        # Several lines are one for each driver.
        colours = themed(colours_of(day))
        scale = alt.Scale(domain=list(colours), range=list(colours.values()))
        colour = alt.Color(series, title=None, scale=scale, legend=alt.Legend(orient="top", columns=5))
        limit = alt.Chart().mark_rule(color=LATE, strokeDash=[5, 3], aria=False).encode(y=alt.datum(0))
        return base.mark_line().encode(color=colour) + limit
    return base.mark_line()


def of_scenarios(names: Sequence[str], values: Sequence[float], labels: Sequence[str], now: int) -> Any:
    """Chart a figure of each scenario as a bar with a label. The one at `now` stands for today, and is grey."""
    bars = pd.DataFrame(
        {
            "name": map(worded, names),
            "value": values,
            "label": map(worded, labels),
            "colour": [QUIET if number == now else PLAIN for number in range(len(names))],
        }
    )
    scale = alt.Scale(domain=[0, 1.45 * max(bars.value.max(), 1)], nice=False)
    base = alt.Chart(bars).encode(
        x=alt.X("value:Q", axis=None, scale=scale),
        y=alt.Y("name:N", sort=list(bars.name), title=None, axis=alt.Axis(labelLimit=170)),
        tooltip=[alt.Tooltip("name:N", title=worded(SCENARIO))],
    )
    return alt.layer(
        base.mark_bar(height=20, cornerRadiusEnd=3).encode(color=alt.Color("colour:N", scale=None)),
        base.mark_text(align="left", dx=5, fontSize=12, color=INK, fontWeight="bold").encode(text="label:N"),
    ).properties(height=32 * len(bars) + 20)


def traffic_by_hour(factors: Factors) -> Any:
    """Chart each road class's traffic factor through the day."""
    rows = pd.DataFrame(hour_rows(factors)).melt("hour", var_name="road", value_name="factor")
    names = {road: worded(name) for road, name in ROAD_NAMES.items()}
    rows["road"] = rows["road"].map(names)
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
            color=alt.Color("road:N", sort=list(names.values()), title=None),
        )
    )


def _plain_numbers(values: pd.Series) -> Any:
    """Make an axis that writes its numbers out in full, and marks no halves where the values are counts."""
    return alt.Axis(format=",~f", tickMinStep=1 if pd.api.types.is_integer_dtype(values) else alt.Undefined)


def _bar_label(when: str, route: Route) -> str:
    length = duration(route.minutes)
    before = message("chart.before", "before {length}", length=length)
    after = message("chart.after", "after {length}", length=length)
    late = route.overtime() and message("chart.late", "late")
    return worded(joined(before if when == "before" else after, late, between=" · "))


def _limit_label(minutes: float) -> str:
    return say("chart.limit", "limit {limit}", limit=duration(minutes))


def tick_labels(wording: str) -> str:
    """Turn a wording into a Vega expression. What stands between backticks is worked out for each tick."""
    parts = wording.split("`")
    return " + ".join(part if k % 2 else json.dumps(part, ensure_ascii=False) for k, part in enumerate(parts))


def themed(colours: Mapping[str, str]) -> dict[str, str]:
    """Give each driver their colour as the maps show it, which is lighter on a dark theme."""
    lighter = LIGHTER if st.context.theme.type == "dark" else {}
    return {driver: lighter.get(colour, colour) for driver, colour in colours.items()}
