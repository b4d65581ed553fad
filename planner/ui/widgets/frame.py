"""A Folium map that needs no internet and never reads users' text as code."""

import base64
import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import folium
import streamlit as st
import streamlit.components.v1 as components
from branca.element import MacroElement
from jinja2 import Template
from streamlit_folium import st_folium
from xstatic.pkg import leaflet

from planner.export.maps import ASSETS, SHARED_SCRIPTS, STYLES, basemap
from planner.export.maps.colours import LIGHTER
from planner.export.maps.data import Data, bounds, for_reader, in_words
from planner.model.geo import Box
from planner.model.messages import say
from planner.ui.widgets import scripts

OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_HELPERS = {
    "routes": ("area_choice.js", "selection.js", "finder.js"),
    "editor": ("corners.js",),
    "slow": ("squares.js",),
    "knows": ("squares.js",),
    "board": ("board_panel.js",),
}


class _Call(MacroElement):
    """A call that hands data to a map script, in Base64, since streamlit-folium rewrites any script it is given."""

    _template = Template(  # not for users
        "{% macro script(this, kwargs) %}"
        '{% if this.view %}ZP.open("{{ this.view }}", {{ this._parent.get_name() }}, {% else %}ZP.hear({% endif %}'
        '"{{ this.data }}");'
        "{% endmacro %}"
    )

    def __init__(self, view: str, data: Data) -> None:
        super().__init__()
        self.view = view
        self.data = _encoded(data)

    def render(self, **kwargs: Any) -> str:
        """Render nothing: streamlit-folium calls the macro, and Folium would compile the data as a template."""
        return ""


def _encoded(data: Data) -> str:
    return base64.b64encode(json.dumps(data, separators=(",", ":"), allow_nan=False).encode()).decode()


def _served(name: str, folder: Path | str) -> str:
    """Have Streamlit serve a folder. The address is relative to the map's frame."""
    return f"../{components.declare_component(name, path=folder).name}"


def show(
    view: str,
    data: Data,
    box: Box,
    roads: Path,
    *,
    hear: Callable[[dict[str, Any]], object] | None = None,
    answer: Data | None = None,
) -> None:
    """Run maps/assets/<view>.js on a map of `box`. New `data` is a new map; a new `answer` goes to the old one."""
    ours, theirs = _served("assets", ASSETS), _served("leaflet", leaflet.BASE_DIR)
    holder = st.container(key=f"map-{view}")
    with st.spinner(say("map.drawing_base", "Drawing the base map. This happens once for each area.")):
        scenery = basemap.file_for(roads, box)
    setting = {
        "bounds": bounds(box),
        "lighter": LIGHTER,
        "styles": [f"{theirs}/leaflet.css", *(f"{ours}/{name}" for name in STYLES)],
        "scenery": scenery and f"{_served('basemaps', basemap.folder())}/{scenery.name}",
        "tiles": os.environ.get("ZONEPLAN_TILE_URL", OSM_TILES),
        "credit": os.environ.get("ZONEPLAN_TILE_CREDIT", ""),
    }
    chart = folium.Map([box.south, box.west], tiles=None, prefer_canvas=True, zoom_snap=0.1, max_zoom=19)
    names = *SHARED_SCRIPTS, "in_app.js", *_HELPERS.get(view, ()), f"{view}.js"
    addresses = [f"{theirs}/leaflet.js", *(f"{ours}/{name}" for name in names)]
    chart.default_js, chart.default_css = [(address, address) for address in addresses], []
    _Call(view, for_reader(data) | setting).add_to(chart)
    group = folium.FeatureGroup().add_child(_Call("", in_words(answer))) if answer else None

    def heard() -> None:
        if hear and "sent" in (message := st.session_state.get(view) or {}):
            hear(message)

    with holder:
        # The height is a fallback: map_frames.css fits the frame to the window.
        st_folium(
            chart, key=view, height=560, width=None, returned_objects=[], feature_group_to_add=group, on_change=heard
        )


def tell(view: str, answer: Data) -> None:
    """Give a map an answer from elsewhere on the page. An answer through `show` would send all of its data again."""
    scripts.run("tell_map", {"view": view, "answer": _encoded(in_words(answer))}, f"tell-{view}")
