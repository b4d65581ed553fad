"""The controls for where travel times come from."""

from functools import partial

import pandas as pd
import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.export.templates import traffic_rows
from planner.intake.samples import SAMPLE_ROADS
from planner.intake.traffic import read_traffic
from planner.intake.upload import Upload
from planner.model.errors import InputError
from planner.model.traffic import BANGKOK_WEEKDAY, ROAD_CLASSES, Traffic
from planner.travel.matrix_file import MatrixFile
from planner.travel.roads.engine import HOW_TO_GET_ROADS, Roads
from planner.ui import basemap, charts, text
from planner.ui.desk import Desk
from planner.ui.uploader import uploader

_SOURCES = {"roads": "Roads", "matrix": "A matrix file", "straight": "Straight-line estimate (rough)"}
_MEGABYTES = 1000


def button(desk: Desk) -> None:
    if st.button("Roads and traffic"):
        _dialog(desk)


def coverage(desk: Desk) -> None:
    """Say early if there are no roads to plan on."""
    if desk.times_from == "straight":
        text.callout("Times will be a straight-line estimate, which ignores roads, rivers and one-way streets.", "note")
    elif isinstance(desk.source, Roads) and not basemap.covers(desk.roads, desk.view):
        text.callout(f"No roads are loaded for this area. {HOW_TO_GET_ROADS} Both are under Roads and traffic.")


@st.dialog("Roads and traffic", width="large", on_dismiss="rerun")
def _dialog(desk: Desk) -> None:
    choices = list(_SOURCES)
    desk.times_from = st.radio(
        "Travel times come from",
        choices,
        choices.index(desk.times_from),
        format_func=_SOURCES.__getitem__,
        horizontal=True,
        key=f"times-from-{desk.revision}",
    )
    if desk.times_from == "roads":
        label = "Your own roads (.osm.pbf)"
        uploader(label, "roads", partial(_load_roads, desk), megabytes=_MEGABYTES, help=HOW_TO_GET_ROADS)
        demo = " (Bangkok in 2017, for demos only)" if desk.roads == SAMPLE_ROADS else ""
        text.small(f"In use: {desk.roads.name}{demo}.")
    if desk.times_from == "matrix":
        about = "Seconds between every two places, for each hour, made by another tool."
        uploader("Travel times (.npz)", "matrix", partial(_load_matrix, desk), megabytes=_MEGABYTES, help=about)
        text.small(f"In use: {desk.matrix.name}." if desk.matrix else "Until you upload one, the roads are used.")
    else:
        _traffic(desk)
    if st.button("Done", type="primary"):
        st.rerun()


def _load_roads(desk: Desk, file: Upload) -> None:
    path = desk.stash(file)
    if not basemap.covers(path, desk.view):
        raise InputError(f"{file.name}: It has no roads around the orders and zones on the map. Load those first.")
    desk.roads = path


def _load_matrix(desk: Desk, file: Upload) -> None:
    path = desk.stash(file)
    MatrixFile(path).check()
    desk.matrix = path


def _use_traffic(desk: Desk, traffic: Traffic) -> None:
    desk.traffic = traffic
    desk.revision += 1


def _traffic(desk: Desk) -> None:
    table, chart = st.columns(2, gap="medium")
    rows = traffic_rows(desk.traffic)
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
            if factors != desk.traffic.factors:
                desk.traffic = Traffic(f"{desk.traffic.name.removesuffix(', edited')}, edited", factors)
        except InputError as error:
            text.callout(str(error), "error")
    with chart:
        text.small(f"Modelled traffic, not measured: {desk.traffic.name}. 1 is an empty road; 2 takes twice as long.")
        st.altair_chart(charts.traffic_by_hour(desk.traffic), width="stretch")
        about = "A table like the download: an hour column and one for each road class."
        load = lambda file: _use_traffic(desk, read_traffic(file))  # noqa: E731
        uploader("Replace the profile (CSV or XLSX)", "profile", load, megabytes=1, help=about)
        with st.container(horizontal=True):
            st.download_button("Download", csv_bytes(traffic_rows(desk.traffic)), "traffic.csv", on_click="ignore")
            st.button("Back to Bangkok weekday", on_click=_use_traffic, args=(desk, BANGKOK_WEEKDAY))
