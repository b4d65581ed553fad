"""The base map's data, written once to a folder that the browser can fetch from."""

import json
from contextlib import suppress
from pathlib import Path

import numpy as np
import streamlit as st

from planner.model.geo import Box
from planner.paths import cache_folder
from planner.travel import cache
from planner.travel.roads.osm_file import crop
from planner.travel.roads.scenery import read_scenery
from planner.ui.map_data import packed


def folder() -> Path:
    return cache_folder() / "basemaps"


def file_for(roads: Path, view: Box) -> Path | None:
    """None where the file has no roads near the view, or the cache cannot be written."""
    if not covers(roads, view):
        return None
    path = _path(roads, crop(roads, view))
    return path if path.exists() else None


def covers(roads: Path, view: Box) -> bool:
    box = crop(roads, view)
    if box.west >= box.east or box.south >= box.north:
        return False
    return _path(roads, box).exists() or _draw(str(roads), box)


def _path(roads: Path, box: Box) -> Path:
    return folder() / f"{cache.key(cache.file_key(roads), box)}.json"


@st.cache_data(show_spinner="Drawing the base map. This happens once for each area.", max_entries=20, ttl=600)
def _draw(roads: str, box: Box) -> bool:
    lines, lakes, places = read_scenery(Path(roads), box)
    if not any(found for kind, found in lines.items() if kind != "river"):
        return False
    data = {
        "lines": {kind: [packed(np.array(line)) for line in found] for kind, found in lines.items()},
        "lakes": [[packed(np.array(ring)) for ring in lake] for lake in lakes],
        "places": places,
    }
    with suppress(OSError):
        cache.keep(_path(Path(roads), box), lambda draft: draft.write_text(json.dumps(data, separators=(",", ":"))))
    return True
