"""The table in which a manager writes scenarios."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from planner.intake.values.cells import clock_time
from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.messages import joined, message, plural, say
from planner.model.words import duration
from planner.office.desk import Desk
from planner.studies.what_if import Scenario
from planner.ui.widgets import text

# Stands in the zones column where a saved version's name would.
IN_USE = ":in-use:"


def editor(desk: Desk) -> list[dict[str, Any]]:
    """Show the editable table of scenarios, and return its rows. They are saved with the desk's work."""
    usual = desk.inputs.settings
    today = {"zones": IN_USE, "drivers": 0, "limit": usual.limit, "start": usual.start, "orders": 0}
    rows = list(map(dict, desk.work.scenarios)) or [today | {"drivers": -1}, today | {"orders": 20}]
    if "scenario-table" not in st.session_state:
        st.session_state["scenario-start"] = rows
    number = st.column_config.NumberColumn
    versions = {
        IN_USE: message("scenario_table.in_use", "The zones in use"),
        **{name: name for name in desk.store.zone_versions()},
    }
    columns: Any = {
        "zones": st.column_config.SelectboxColumn(
            say("scenario_table.zones", "Zones"),
            options=list(versions),
            format_func=text.option_names(versions),
            default=IN_USE,
            required=True,
        ),
        "drivers": number(say("scenario_table.drivers", "Drivers more or fewer"), step=1, default=0, required=True),
        "limit": number(say("scenario_table.limit", "Limit (minutes)"), default=usual.limit, required=True),
        "start": st.column_config.TextColumn(say("scenario_table.start", "Start"), default=usual.start, required=True),
        "orders": number(say("scenario_table.orders", "Orders more or fewer (%)"), default=0, required=True),
    }
    start = pd.DataFrame(st.session_state["scenario-start"])
    if len(versions) == 1 and all(row["zones"] == IN_USE for row in rows):
        columns["zones"] = None
    about = say("scenario_table.about", "The scenarios to try, one in each row")
    edited = st.data_editor(
        start, key="scenario-table", num_rows="dynamic", column_config=columns, row_height=30, alt=about
    )
    typed = [today | row.dropna().to_dict() for _, row in edited.iterrows()]
    if typed != rows:
        desk.save_work(scenarios=tuple(typed))
    return typed


def scenarios(desk: Desk, day: Day, rows: Sequence[Mapping[str, Any]]) -> list[Scenario]:
    """Turn the table's rows into scenarios, each named by how it differs from today.

    Today comes first, whether or not the table has it, since the others are measured against it.
    """
    usual = desk.inputs.settings
    found = [Scenario(message("scenario_table.as_now", "As now"), day.zones, usual)]
    if not rows:
        raise InputError(message("scenario_table.empty", "Add a scenario to the table."))
    for row in rows:
        version = None if row["zones"] == IN_USE else desk.store.zone_version(row["zones"])
        if row["zones"] != IN_USE and not version:
            raise InputError(
                message("scenario_table.deleted", 'The version "{name}" has been deleted.', name=row["zones"])
            )
        settings, drivers = replace(usual, limit=row["limit"], start=clock_time(row["start"])), int(row["drivers"])
        changes = joined(
            version and version.name,
            drivers > 0 and plural("scenario_table.more_drivers", "{n:,} driver more", "{n:,} drivers more", drivers),
            drivers < 0
            and plural("scenario_table.fewer_drivers", "{n:,} driver fewer", "{n:,} drivers fewer", -drivers),
            settings.limit != usual.limit
            and message("scenario_table.other_limit", "limit {limit}", limit=duration(settings.limit)),
            settings.start != usual.start
            and message("scenario_table.other_start", "start {start}", start=settings.start),
            row["orders"] > 0
            and message("scenario_table.more_orders", "{percent:+g}% orders (generated)", percent=row["orders"]),
            row["orders"] < 0 and message("scenario_table.fewer_orders", "{percent:+g}% orders", percent=row["orders"]),
            between=", ",
        )
        zones = version.zones if version else day.zones
        scenario = Scenario(changes, zones, settings, drivers, row["orders"])
        if changes and scenario not in found:
            found.append(scenario)
    return found
