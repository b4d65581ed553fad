"""A Folium map that needs no internet and never reads users' text as code."""

import base64
import json
import os
from pathlib import Path
from typing import Any

import folium
import streamlit.components.v1 as components
from branca.element import MacroElement
from jinja2 import Template
from streamlit_folium import st_folium
from xstatic.pkg import leaflet

from planner.model.geo import Box
from planner.ui import basemap

ASSETS = Path(__file__).parent / "assets"
OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_SHARED_SCRIPTS = ("kit.js", "basemap.js", "scene.js", "bars.js")


class _View(MacroElement):
    """Folium runs its output through Jinja, and streamlit-folium rewrites it. Base64 passes both untouched."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        'ZP.open("{{ this.view }}", {{ this._parent.get_name() }}, "{{ this.data }}");'
        "{% endmacro %}"
    )

    def __init__(self, view: str, data: dict[str, Any]) -> None:
        super().__init__()
        self.view = view
        self.data = base64.b64encode(json.dumps(data, separators=(",", ":"), allow_nan=False).encode()).decode()


def _served(name: str, folder: Path | str) -> str:
    """Have Streamlit serve a folder. The address is relative to the map's frame."""
    return f"../{components.declare_component(name, path=folder).name}"


def show(view: str, data: dict[str, Any], box: Box, roads: Path, *, clicks: bool = False) -> dict[str, Any]:
    """Run assets/<view>.js on a map of `box`."""
    ours, theirs = _served("assets", ASSETS), _served("leaflet", leaflet.BASE_DIR)
    scenery = basemap.file_for(roads, box)
    setting = {
        "bounds": [[box.south, box.west], [box.north, box.east]],
        "styles": [f"{theirs}/leaflet.css", f"{ours}/maps.css"],
        "scenery": scenery and f"{_served('basemaps', basemap.folder())}/{scenery.name}",
        "tiles": os.environ.get("ZONEPLAN_TILE_URL", OSM_TILES),
        "credit": os.environ.get("ZONEPLAN_TILE_CREDIT", ""),
    }
    chart = folium.Map([box.south, box.west], tiles=None, prefer_canvas=True, zoom_snap=0.25, max_zoom=19)
    scripts = [f"{theirs}/leaflet.js", *(f"{ours}/{name}" for name in (*_SHARED_SCRIPTS, f"{view}.js"))]
    chart.default_js, chart.default_css = [(script, script) for script in scripts], []
    _View(view, data | setting).add_to(chart)
    # The height is a fallback: pages.css fits the frame to the window.
    return st_folium(chart, key=view, height=560, width=None, returned_objects=["last_clicked"] if clicks else [])
