"""The controls for where travel times come from."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.export.matrix_npz import matrix_npz
from planner.export.templates import traffic_rows
from planner.intake.traffic import read_traffic
from planner.intake.upload import Upload
from planner.maps import basemap
from planner.model.errors import InputError
from planner.model.progress import quiet
from planner.model.traffic import BANGKOK_WEEKDAY, ROAD_CLASSES, Traffic
from planner.planning.fleet import fleet_travel, joined
from planner.store import files
from planner.travel.matrix_file import MatrixFile
from planner.travel.roads.engine import HOW_TO_GET_ROADS, Roads
from planner.travel.services.client import setting
from planner.ui import asking, charts, loading, text
from planner.ui.desk import Desk
from planner.ui.uploader import MOST_MEGABYTES, uploader

_SOURCES = {
    "roads": "Roads",
    "matrix": "A matrix file",
    "straight": "Straight-line estimate (rough)",
    "osrm": "OSRM",
    "longdo": "Longdo",
}
# What must be set for a service to be offered.
_NEEDS = {"osrm": "OSRM_URL", "longdo": "LONGDO_KEY"}


def button(desk: Desk) -> None:
    if st.button("Roads and traffic"):
        _dialog(desk)


def coverage(desk: Desk) -> None:
    """Say early if there are no roads to plan on."""
    if desk.inputs.travel.kind == "straight":
        text.callout("Times will be a straight-line estimate, which ignores roads, rivers and one-way streets.", "note")
    elif (
        isinstance(desk.inputs.travel.uncorrected, Roads)
        and not desk.job
        and not _covered(desk, desk.inputs.travel.roads_path)
    ):
        text.callout("No roads are loaded for this area. Download them, or see Roads and traffic for other ways.")
        asking.roads(desk)


@st.dialog("Roads and traffic", width="large", on_dismiss="rerun")
def _dialog(desk: Desk) -> None:
    choices = [k for k in _SOURCES if k not in _NEEDS or setting(_NEEDS[k]) or k == desk.inputs.travel.kind]
    kind = st.radio(
        "Travel times come from",
        choices,
        choices.index(desk.inputs.travel.kind),
        format_func=_SOURCES.__getitem__,
        horizontal=True,
        key=f"times-from-{desk.revision}",
    )
    if kind != desk.inputs.travel.kind:
        _change(desk, typed=True, kind=kind)
    if desk.inputs.travel.kind == "roads":
        label = "Your own roads (.osm.pbf)"
        uploader(label, "roads", partial(_load_roads, desk), megabytes=MOST_MEGABYTES, help=HOW_TO_GET_ROADS)
        demo = " (Bangkok in 2017, for demos only)" if not desk.inputs.travel.roads else ""
        text.small(f"In use: {desk.inputs.travel.roads_path.name}{demo}.")
        asking.roads(desk)
    if desk.inputs.travel.kind == "matrix":
        about = "Seconds between every two places, for each hour, made by another tool."
        uploader("Travel times (.npz)", "matrix", partial(_load_matrix, desk), megabytes=MOST_MEGABYTES, help=about)
        matrix = desk.inputs.travel.matrix.partition("/")[2]
        text.small(f"In use: {matrix}." if matrix else "Until you upload one, the roads are used.")
    elif kind != "longdo":
        _traffic(desk)
    if kind in _NEEDS:
        text.small("Nothing is sent until you agree, on Plan, to the number of requests.")
    with st.container(horizontal=True):
        if st.button("Done", type="primary"):
            st.rerun()
        if (kept := desk.in_hand) and kind != "matrix":
            plan, source = kept.plan, kept.inputs.travel.source
            make = lambda: matrix_npz(joined(fleet_travel(plan.day, source, plan.settings, quiet)))  # noqa: E731
            st.download_button("Save the plan's times as a matrix file", make, "times.npz", on_click="ignore")


def _change(desk: Desk, *, typed: bool = False, **choices: Any) -> None:
    """Corrections belong to the times that they were learnt on."""
    desk.change(travel=replace(desk.inputs.travel, corrections="", **choices), typed=typed)


def _covered(desk: Desk, roads: Path) -> bool:
    with st.spinner("Reading the roads. This happens once for each area."):
        return basemap.covers(roads, loading.view(desk.inputs))


def _load_roads(desk: Desk, file: Upload) -> None:
    with files.on_trial(file) as name:
        if not basemap.covers(files.path_of(name), loading.view(desk.inputs)):
            raise InputError(f"{file.name}: It has no roads around the orders and zones on the map. Load those first.")
    _change(desk, roads=name)


def _load_matrix(desk: Desk, file: Upload) -> None:
    with files.on_trial(file) as name:
        MatrixFile(files.path_of(name)).check()
    _change(desk, matrix=name)


def _use_traffic(desk: Desk, traffic: Traffic) -> None:
    _change(desk, traffic=traffic)


def _traffic(desk: Desk) -> None:
    table, chart = st.columns(2, gap="medium")
    rows = traffic_rows(desk.inputs.travel.traffic)
    with table:
        columns = {
            road: st.column_config.NumberColumn(format="%.2f", step=0.01, required=True) for road in ROAD_CLASSES
        }
        edited = st.data_editor(
            pd.DataFrame(rows),
            key=f"traffic-{desk.revision}",
            disabled=["hour"],
            hide_index=True,
            height=330,
            column_config=columns,
        )
        factors = tuple(map(tuple, edited[list(ROAD_CLASSES)].astype(float).to_numpy().tolist()))
        try:
            if factors != desk.inputs.travel.traffic.factors:
                name = f"{desk.inputs.travel.traffic.name.removesuffix(', edited')}, edited"
                _change(desk, typed=True, traffic=Traffic(name, factors))
        except InputError as error:
            text.callout(str(error), "error")
    with chart:
        text.small(
            f"Modelled traffic, not measured: {desk.inputs.travel.traffic.name}. "
            "1 is an empty road; 2 takes twice as long."
        )
        st.altair_chart(charts.traffic_by_hour(desk.inputs.travel.traffic), width="stretch")
        about = "A table like the download: an hour column and one for each road class."
        load = lambda file: _use_traffic(desk, read_traffic(file))  # noqa: E731
        uploader("Replace the profile (CSV or XLSX)", "profile", load, megabytes=1, help=about)
        with st.container(horizontal=True):
            st.download_button(
                "Download", csv_bytes(traffic_rows(desk.inputs.travel.traffic)), "traffic.csv", on_click="ignore"
            )
            st.button("Back to Bangkok weekday", on_click=_use_traffic, args=(desk, BANGKOK_WEEKDAY))
