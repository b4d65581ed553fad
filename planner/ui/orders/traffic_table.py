"""The controls with which the traffic profile is chosen and changed."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.export.templates import hour_rows, traffic_rows
from planner.intake.traffic import read_traffic_file
from planner.intake.upload import Upload
from planner.model.errors import InputError
from planner.model.events import Part
from planner.model.messages import Message, joined, message, say, worded
from planner.model.traffic import BANGKOK_WEEKDAY, PART_NAMES, ROAD_CLASSES, SATURDAY, SUNDAY, Traffic
from planner.model.traffic_profiles import PROFILES
from planner.office import traffic_choice
from planner.office.desk import Desk
from planner.ui.widgets import download, text
from planner.ui.widgets.uploader import uploader


def _take_file(desk: Desk, upload: Upload) -> None:
    file = read_traffic_file(upload)
    traffic_choice.choose(desk, file.traffic)
    if file.notices:
        desk.notice = joined(*file.notices)


def _marked_as_edited(name: str) -> str:
    """Say in a profile's name that it was edited, but only once."""
    edited = message("traffic_table.edited", "{name}, edited", name=name)
    return name if isinstance(name, Message) and name.code == edited.code else edited


def ask_once(desk: Desk) -> None:
    """Ask which traffic to plan with, if a Bangkok weekday does not suit the day and nobody has chosen."""
    if desk.job or not desk.day or not (why := traffic_choice.question(desk.inputs, desk.day)):
        return
    if traffic_choice.in_bangkok(desk.day):
        offered = {say("traffic_table.with_weekends", "Use weekend traffic at weekends"): PROFILES["bangkok"]}
        offered[say("traffic_table.keep_weekday", "Keep the weekday's")] = BANGKOK_WEEKDAY
    else:
        offered = {worded(PROFILES[name].name): PROFILES[name] for name in ("light", "moderate", "heavy")}
        offered[say("traffic_table.keep_bangkok", "Keep Bangkok's")] = BANGKOK_WEEKDAY
    text.callout(why)
    with st.container(horizontal=True, gap="xsmall"):
        for label, traffic in offered.items():
            st.button(label, on_click=traffic_choice.choose, args=(desk, traffic), help=worded(_in_short(traffic)))


def _in_short(traffic: Traffic) -> Message:
    """Say what a profile does to a drive, in figures that a dispatcher can hold against their own city."""
    minutes = [round(20 * traffic.overall(hour, "van")) for hour in range(24)]
    return message(
        "traffic_table.in_short",
        "A drive of 20 minutes on empty roads takes {noon} at noon on a weekday, and {peak} in the rush hour.",
        noon=minutes[12],
        peak=max(minutes),
    )


def _profile_picker(desk: Desk) -> None:
    """Offer the profiles by name. One that was edited or uploaded is listed while it is in use."""
    in_use = desk.inputs.travel.traffic
    offered = [*PROFILES.values(), BANGKOK_WEEKDAY]
    offered += [] if in_use in offered else [in_use]
    chosen = st.selectbox(
        say("traffic_table.profile", "Traffic"),
        range(len(offered)),
        offered.index(in_use),
        format_func=text.option_names({k: each.name for k, each in enumerate(offered)}),
        key=f"traffic-profile-{desk.revision(Part.TRAVEL)}-{in_use.fingerprint}",
    )
    if offered[chosen] != in_use:
        traffic_choice.choose(desk, offered[chosen])
        st.rerun(scope="fragment")


def _part_picker(desk: Desk) -> str:
    """Ask which kind of day to show, if the profile has several. It opens on that of the day's date."""
    parts = [part for part in PART_NAMES if getattr(desk.inputs.travel.traffic, part)]
    if len(parts) == 1:
        return parts[0]
    own = {SATURDAY: "saturday", SUNDAY: "sunday"}.get(desk.inputs.date.weekday(), "")
    return st.radio(
        say("traffic_table.day", "Show and edit"),
        parts,
        parts.index(own) if own in parts else 0,
        format_func=text.option_names(PART_NAMES),
        horizontal=True,
        label_visibility="collapsed",
    )


def _table(desk: Desk, part: str, road_names: Mapping[str, str]) -> None:
    """Show one kind of day's factors, and take any change to them."""
    traffic = desk.inputs.travel.traffic
    columns: Any = {"hour": say("traffic_table.hour", "hour")}
    for road, label in road_names.items():
        columns[road] = st.column_config.NumberColumn(worded(label), format="%.2f", step=0.01, required=True)
    edited = st.data_editor(
        pd.DataFrame(hour_rows(getattr(traffic, part))),
        key=f"traffic-{desk.revision(Part.TRAVEL)}-{part}",
        disabled=["hour"],
        hide_index=True,
        height=235,
        column_config=columns,
    )
    factors: Any = tuple(map(tuple, edited[list(ROAD_CLASSES)].astype(float).to_numpy().tolist()))
    try:
        if factors != getattr(traffic, part):
            changed = replace(traffic, name=_marked_as_edited(traffic.name), **{part: factors})
            traffic_choice.choose(desk, changed, typed=True)
    except InputError as error:
        text.callout(error.message, "error")


def editor(desk: Desk) -> None:
    """Show the choice of traffic profile, the chosen one as an editable table and a chart, and a way to replace it."""
    # Imported here, so that the first page does not wait for the chart library.
    from planner.ui.widgets import charts

    table, chart = st.columns(2, gap="medium")
    with table:
        _profile_picker(desk)
        above, part = st.container(key="traffic-table"), _part_picker(desk)
        with above:
            _table(desk, part, charts.ROAD_NAMES)
    with chart:
        traffic = desk.inputs.travel.traffic
        modelled = message(
            "traffic_table.about",
            "Modelled traffic, not measured: {name}. 1 is an empty road; 2 takes twice as long.",
            name=traffic.name,
        )
        text.small(joined(modelled, _in_short(traffic)))
        st.altair_chart(charts.traffic_by_hour(getattr(traffic, part)), width="stretch")
        about = message(
            "traffic_table.upload_help", "A table like the download: an hour column and one for each road class."
        )
        uploader(
            message("traffic_table.upload", "Replace the profile (CSV or XLSX)"),
            "profile",
            partial(_take_file, desk),
            megabytes=1,
            help=about,
        )
        download.button(
            message("button.download", "Download"), partial(csv_bytes, traffic_rows(traffic)), "traffic.csv"
        )
