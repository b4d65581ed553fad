"""What came of the scenarios: a sentence first, then charts, with the table folded under them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.export.summary import money
from planner.export.summary.chances import basis, days_in
from planner.export.summary.explanations import explained
from planner.export.summary.scenarios import Comparison
from planner.model.messages import Message, joined, message, plural, worded
from planner.model.words import duration
from planner.studies import columns
from planner.studies.what_if import Outcome
from planner.ui.managers import costs
from planner.ui.widgets import chart_row, charts, download, table, text

# These are shown only where some scenario has any.
_RARE = columns.BREACHES, columns.UNPLANNED, columns.COVERED, columns.KM
_MONEY = columns.COST, columns.SAVING_A_DAY, columns.SAVING_A_MONTH
_ORDER = (
    columns.SCENARIO,
    *_MONEY,
    columns.DAYS_WITH_OVERTIME,
    columns.DAYS_UNSURE,
    columns.OVERTIME,
    columns.EXPECTED_OVERTIME,
    columns.MOVED,
    columns.RANGE,
    *_RARE,
)
_FIGURES = message("findings.figures", "All the figures")


def in_full(comparison: Comparison, headline: str, note: str, file_name: str) -> None:
    """Show a comparison under its headline. The `note` says what the headline means."""
    st.subheader(worded(headline), anchor=False)
    text.small(note)
    in_money(comparison, comparison.best_saving())
    _charts(comparison, file_name)
    text.cards({each.name: comparison.about(each) for each in comparison.tried})
    text.small(how_found(comparison.now.outcomes))
    with st.expander(worded(_FIGURES)):
        as_table(comparison, file_name)


def in_money(comparison: Comparison, sentence: str | None, note: str = "") -> None:
    """Show a sentence about the comparison's money with what it rests on, if there are rates."""
    if sentence and (rests_on := comparison.basis()):
        costs.finding(sentence, joined(rests_on, note), comparison.cautions(), comparison.method())


def as_table(comparison: Comparison, file_name: str) -> None:
    """Show the mean figures with a column for each scenario, and a download."""
    rows = comparison.rows()
    hidden = [column for column in _RARE if not any(row[column] for row in rows)]
    hidden += [] if comparison.now.outcomes[0].on_time else [columns.DAYS_UNSURE]
    shown = [column for column in _ORDER if column in rows[0] and column not in hidden]

    def cell(column: Message, value: Any) -> Any:
        priced = column in _MONEY and value is not None
        return money.amount(value, comparison.rates) if priced and comparison.rates else value

    table.plain([{column: cell(column, row[column]) for column in shown} for row in rows], _FIGURES, upright=True)
    text.small(explained(shown))
    download.button(message("button.download", "Download"), partial(csv_bytes, rows), file_name)


def _charts(comparison: Comparison, key: str) -> None:
    """Chart each scenario's overtime, the stops that change driver, and its cost if there are rates."""
    tried, rates = comparison.tried, comparison.rates
    overtime, stops = [each.expected_overtime for each in tried], [each.handed_over for each in tried]
    charted: dict[Message, tuple[list[float], list[str]]] = {
        message("findings.overtime", "Overtime a day, as days vary"): (overtime, list(map(duration, overtime))),
        message("findings.other_driver", "Stops a day that change driver"): (stops, [f"{n:,.0f}" for n in stops]),
    }
    if rates:
        cost = [row[columns.COST] for row in comparison.rows()]
        charted[message("findings.cost", "Cost a day")] = cost, [money.amount(each, rates) for each in cost]
    names, now = [each.name for each in tried], tried.index(comparison.now)
    for place, (title, (values, labels)) in zip(chart_row.columns(len(charted), key), charted.items(), strict=True):
        bars = [joined(*bar, between=": ") for bar in zip(names, labels, strict=True)]
        about = worded(joined(title, *bars, between="; "))
        with place:
            text.strong(title)
            st.altair_chart(charts.of_scenarios(names, values, labels, now), width="stretch", alt=about)


def how_found(outcomes: Sequence[Outcome]) -> Message:
    """Say how many days were planned, with which times, and for which certainty."""
    first = outcomes[0]
    means = plural(
        "scenario_table.means",
        "Means for a day, over {n:,} day, each optimised. Times are from {source}.",
        "Means for a day, over {n:,} days, each optimised. Times are from {source}.",
        len(outcomes),
        source=first.source,
    )
    if first.on_time:
        aim = message(
            "scenario_table.for_certainty",
            "Each driver is to be on time {aim} ({basis}).",
            aim=days_in(first.on_time),
            basis=basis(first.variation),
        )
    else:
        aim = message(
            "scenario_table.for_average", "Each is planned as an average day ({basis}).", basis=basis(first.variation)
        )
    return joined(means, aim)
