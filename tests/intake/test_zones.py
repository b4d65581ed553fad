import sqlite3
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import geopandas
import pytest
import shapely

from planner import InputError, Reading, Zone
from planner.intake.shapes import files
from planner.intake.upload import Upload
from planner.intake.zones import read_zones
from planner.model.coverage import flaws, square_km
from tests.saving import as_geojson, zipped

WEST, EAST = shapely.box(100.5, 13.7, 100.6, 13.8), shapely.box(100.6, 13.7, 100.7, 13.8)


def read(data, **choices):
    return read_zones(Upload("z", data), Reading(**choices))


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


def square(x):
    return shapely.box(x, 0, x + 1, 1).__geo_interface__


def ring(area):
    corners = " ".join(f"{x},{y},0" for x, y in area.exterior.coords)
    return f"<LinearRing><coordinates>\n{corners}\n</coordinates></LinearRing>"


def assert_same(found, expected):
    assert [zone.driver for zone in found.zones] == list(expected)
    assert all(zone.area.symmetric_difference(expected[zone.driver]).area < 1e-7 for zone in found.zones)


def frame(crs="EPSG:32647"):
    return geopandas.GeoDataFrame({"code": [1, 2], "คนขับ": ["สมชาย", "มานี"]}, geometry=[WEST, EAST], crs=4326).to_crs(
        crs
    )


@pytest.fixture
def shapefile(tmp_path):
    frame().to_file(tmp_path / "a.shp", encoding="cp874")
    return {f"../maps/Zones{path.suffix.upper()}": path.read_bytes() for path in tmp_path.glob("a.*")}


def test_polygons_of_one_driver_become_one_zone():
    found = read(as_geojson(({"driver": 7}, square(0)), ({"driver": "B"}, square(2)), ({"driver": "7"}, square(4))))
    assert [(zone.driver, zone.area.area) for zone in found.zones] == [("7", 2), ("B", 1)]


def test_kml_with_folders_extended_data_and_holes():
    hole = shapely.box(100.52, 13.72, 100.54, 13.74)
    marks = [
        f"""<Folder><name>{name}s</name><Placemark><name>{name}</name><ExtendedData>{data}</ExtendedData><MultiGeometry>
        <Polygon><outerBoundaryIs>{ring(area)}</outerBoundaryIs>{inner}</Polygon></MultiGeometry></Placemark></Folder>"""
        for name, data, area, inner in (
            (
                "W",
                '<Data name="Driver"><value>A</value></Data>',
                WEST,
                f"<innerBoundaryIs>{ring(hole)}</innerBoundaryIs>",
            ),
            ("E", '<SchemaData><SimpleData name="Driver">B</SimpleData></SchemaData>', EAST, ""),
        )
    ]
    depot = "<Placemark><name>Depot</name><Point><coordinates>100,13</coordinates></Point></Placemark>"
    kml = f'<kml xmlns="http://earth.google.com/kml/2.1"><Document>{depot}{"".join(marks)}</Document></kml>'
    for data in kml.encode(), kml.encode("utf-16"), zipped({"doc.kml": kml, "images/a.png": b""}):
        assert_same(read(data), {"A": WEST - hole, "B": EAST})
    assert_same(read(kml.encode(), columns={"driver": "folder"}), {"Ws": WEST - hole, "Es": EAST})
    assert "1 other shape (Depot)" in read(kml.encode()).notices[-1]


@pytest.mark.parametrize("cpg", [b"OEM 874", b"TIS-620", b""])
def test_a_shapefile_in_any_system_and_code_page(shapefile, cpg):
    assert_same(read(zipped(shapefile | {"../maps/Zones.CPG": cpg})), {"สมชาย": WEST, "มานี": EAST})


def test_a_shapefile_with_parts_missing_says_which(shapefile):
    del shapefile["../maps/Zones.PRJ"]
    with pytest.raises(InputError, match="not degrees"):
        read(zipped(shapefile))
    assert_same(read(zipped(shapefile), crs="32647", columns={"driver": "code"}), {"1": WEST, "2": EAST})
    del shapefile["../maps/Zones.DBF"]
    with pytest.raises(InputError, match=r"lacks its \.dbf"):
        read(zipped(shapefile))


def test_a_geopackage_with_several_layers(tmp_path):
    path = tmp_path / "z.gpkg"
    frame(3857).to_file(path, layer="now")
    assert_same(read(path.read_bytes()), {"สมชาย": WEST, "มานี": EAST})
    frame()[1:].to_file(path, layer="old")
    with pytest.raises(InputError, match="layers now and old"):
        read(path.read_bytes())
    assert_same(read(path.read_bytes(), sheet="old"), {"มานี": EAST})
    with closing(sqlite3.connect(path)) as database:
        database.execute("create view more as select * from now")
    with pytest.raises(InputError, match="view or virtual table"):
        read(path.read_bytes(), sheet="old")


def test_faulty_rings_are_repaired_with_a_remark():
    found = read(
        as_geojson(
            ({"driver": "open"}, polygon([[0, 0], [1, 0], [1, 1], [0, 1]])),
            ({"driver": "bow"}, polygon([[2, 0], [3, 1], [3, 0], [2, 1], [2, 0]])),
            ({"driver": "line"}, polygon([[4, 0], [5, 0], [4, 0]])),
            ({}, square(6)),
        )
    )
    assert [(zone.driver, zone.area.area) for zone in found.zones] == [("open", 1), ("bow", 0.5), ("Zone 4", 1)]
    words = ["not closed", "crossed itself", "fewer than three", 'no "driver"']
    assert all(word in remark.message for word, remark in zip(words, found.remarks, strict=True))


def test_overlaps_and_gaps_are_found():
    boxes = {"A": (0, 0, 0.01, 0.01), "B": (0.009, 0, 0.02, 0.01), "C": (0.021, 0, 0.03, 0.01), "D": (0.03, 0, 1, 0.01)}
    found = flaws(tuple(Zone(name, shapely.box(*box)) for name, box in boxes.items()))
    assert [(flaw.drivers, round(square_km(flaw.area), 2)) for flaw in found] == [(("A", "B"), 0.12), ((), 0.12)]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (as_geojson(({"driver": "A"}, None)), "no areas"),
        (as_geojson(({"driver": "A"}, square(660000))), "not degrees"),
        (as_geojson(({"driver": "A"}, polygon([["a", "b"]]))), "Shape 1: Its coordinates"),
        (b'{"features": [', "line 1, column 15"),
        (b"<kml><Placemark></kml>", "not valid KML"),
        (b"id,lat,lon", "not GeoJSON, KML"),
    ],
)
def test_bad_zones_are_refused(data, message):
    with pytest.raises(InputError, match=f"z: .*{message}"):
        read(data)


def test_too_many_vertices_are_refused(monkeypatch):
    monkeypatch.setattr(files, "MOST_VERTICES", 4)
    with pytest.raises(InputError, match="limit of 4 vertices"):
        read(as_geojson(({}, square(0))))


def test_no_file_makes_the_reader_open_another_file_or_an_address(tmp_path, shapefile):
    asked = []

    class Noting(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

        do_HEAD = do_GET

    (other := tmp_path / "other.geojson").write_bytes(as_geojson(({"driver": "secret"}, square(0))))
    with HTTPServer(("127.0.0.1", 0), Noting) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for target in other, f"http://127.0.0.1:{server.server_port}/z":
            virtual = f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{target}</SrcDataSource>'
            virtual += "</OGRVRTLayer></OGRVRTDataSource>"
            linked = {"type": "link", "properties": {"href": str(target), "name": str(target)}}
            for data, message in (
                (virtual.encode(), "not KML"),
                (zipped(shapefile | {"../maps/Zones.SHP": virtual}), "not a shapefile"),
                (zipped(shapefile | {"../maps/Zones.PRJ": f"+proj=longlat +nadgrids={target}"}), "cannot be used"),
                (as_geojson(({}, square(0)), crs=linked), "cannot be used"),
                (f"<kml><NetworkLink><Link><href>{target}</href></Link></NetworkLink></kml>".encode(), "unticked"),
                (f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]><kml>&e;</kml>'.encode(), "entities"),
            ):
                with pytest.raises(InputError, match=message):
                    read(data)
        server.shutdown()
    assert not asked
