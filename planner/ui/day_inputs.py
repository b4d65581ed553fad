"""The controls for a day's orders, zones and depot."""

import streamlit as st

from planner.export import templates as examples
from planner.intake.limits import MOST_BYTES
from planner.intake.positions import parse_place
from planner.model.errors import InputError
from planner.ui import text
from planner.ui.desk import Desk
from planner.ui.uploader import uploader


def samples(desk: Desk) -> None:
    st.markdown("**Try a sample day in Bangkok**")
    for column, name, fleet in zip(st.columns(2, gap="xsmall"), "ab", ("motorcycles", "vans"), strict=True):
        column.button(f"{name.upper()}: {fleet}", on_click=desk.load_sample, args=(name,), width="stretch")


def uploads(desk: Desk) -> None:
    st.markdown("**Or use your own**")
    size = MOST_BYTES // 2**20
    columns = "One row an order, with the columns id, lat and lon. Name, address, phone and notes are optional."
    uploader("Orders (CSV or XLSX)", "orders", desk.load_orders, megabytes=size, help=columns)
    uploader("Zones (GeoJSON)", "zones", desk.load_zones, megabytes=size, help="Polygons with a driver property.")


def depot(desk: Desk) -> bool:
    """Returns whether the next click on the map places the depot."""
    shown = f"{desk.depot.lat:.6f}, {desk.depot.lon:.6f}" if desk.depot else ""
    typed = st.text_input("Depot (latitude, longitude)", shown, key=f"depot-{desk.revision}")
    if typed != shown:
        try:
            desk.set_depot(parse_place(typed))
            st.rerun()
        except InputError as error:
            text.callout(str(error), "error")
    return st.toggle("Set the depot by clicking the map", value=not desk.depot, key=f"placing-{desk.revision}")


def templates() -> None:
    with st.popover("Templates"):
        for label, make, name in (
            ("Orders, for Excel", examples.orders_xlsx, "orders.xlsx"),
            ("Orders, as CSV", examples.orders_csv, "orders.csv"),
            ("Zones, as GeoJSON", examples.zones_geojson, "zones.geojson"),
        ):
            st.download_button(label, make, name, icon=":material/download:", on_click="ignore", width="stretch")
