"""A GeoJSON file of zones."""

import json
from dataclasses import dataclass
from typing import Any

import shapely
from shapely.geometry import shape

from planner.intake.upload import File, opened
from planner.model.day import Place, Zone
from planner.model.errors import InputError, about_file


@dataclass(frozen=True)
class ZoneFile:
    name: str
    zones: tuple[Zone, ...]


def read_zones(file: File) -> ZoneFile:
    """Polygons that share a driver become one zone."""
    file = opened(file)
    areas: dict[str, list[Any]] = {}
    with about_file(file.name):
        try:
            features = json.loads(file.data)["features"]
            found = [((feature["properties"] or {}).get("driver"), shape(feature["geometry"])) for feature in features]
        except (
            ValueError,
            LookupError,
            TypeError,
            AttributeError,
            RecursionError,
            shapely.errors.ShapelyError,
        ):
            raise InputError("It cannot be read as a GeoJSON collection of polygons.") from None
        for number, (driver, area) in enumerate(found, 1):
            if driver is None or not str(driver).strip():
                raise InputError(f'Shape {number} has no "driver" property.')
            if area.geom_type not in ("Polygon", "MultiPolygon") or not area.is_valid or area.is_empty:
                raise InputError(f"Shape {number} ({driver}) is not a valid polygon.")
            west, south, east, north = area.bounds
            Place(south, west), Place(north, east)
            areas.setdefault(str(driver).strip(), []).append(area)
        if not areas:
            raise InputError("It has no zones.")
    return ZoneFile(file.name, tuple(Zone(driver, shapely.union_all(parts)) for driver, parts in areas.items()))
