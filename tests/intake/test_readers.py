import json

import pytest

from planner import InputError, Place, read_traffic
from planner.export import templates
from planner.export.csv_file import csv_bytes
from planner.intake.orders import read_orders
from planner.intake.upload import Upload
from planner.intake.zones import read_zones
from planner.model.traffic import BANGKOK_WEEKDAY


def test_the_templates_read_back_with_their_leading_zeros():
    orders = read_orders(Upload("t.csv", templates.orders_csv())).orders
    assert orders == read_orders(Upload("t.xlsx", templates.orders_xlsx())).orders
    assert (orders[0].id, orders[0].phone, orders[0].place) == ("0001", "020000001", Place(13.746, 100.534))
    assert [zone.driver for zone in read_zones(Upload("z.geojson", templates.zones_geojson())).zones] == ["D01", "D02"]


def test_a_bad_row_is_kept_as_unplanned():
    found = read_orders(Upload("o.csv", b"id,lat,lon\nNA,1,2\n\nb,north,2\nc,1\n"))
    assert [order.id for order in found.orders] == ["NA"]
    assert [order.id for order in found.unplanned] == ["b", "c"]
    assert "row 4" in found.unplanned[0].reason and '"north"' in found.unplanned[0].reason


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"id,lat\n1,2", "Missing: lon"),
        (b"id,lat,lon\n", "no order"),
        (b"PK\x03\x04 broken", "workbook"),
        (b"id,lat,lon\na,1,2\na,3,4", 'Rows 2 and 3 both have the id "a"'),
    ],
)
def test_a_bad_orders_file_is_refused_by_name(data, message):
    with pytest.raises(InputError, match=rf"o\.csv: .*{message}"):
        read_orders(Upload("o.csv", data))


def zones(*features):
    found = [{"type": "Feature", "properties": given, "geometry": geometry} for given, geometry in features]
    return read_zones(Upload("z.geojson", json.dumps({"type": "FeatureCollection", "features": found}).encode())).zones


def square(x):
    return {"type": "Polygon", "coordinates": [[[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]]}


def test_polygons_of_one_driver_become_one_zone():
    found = zones(({"driver": 7}, square(0)), ({"driver": "B"}, square(2)), ({"driver": "7"}, square(4)))
    assert [(zone.driver, zone.area.area) for zone in found] == [("7", 2), ("B", 1)]


@pytest.mark.parametrize(
    ("feature", "message"),
    [
        (({}, square(0)), "driver"),
        (({"driver": "A"}, None), "polygons"),
        (({"driver": "A"}, square(660000)), "Longitude"),
    ],
)
def test_bad_zones_are_refused(feature, message):
    with pytest.raises(InputError, match=rf"z\.geojson: .*{message}"):
        zones(feature)


def test_a_downloaded_traffic_profile_reads_back():
    rows = templates.traffic_rows(BANGKOK_WEEKDAY)
    assert read_traffic(Upload("t.csv", csv_bytes(rows))).factors == BANGKOK_WEEKDAY.factors
    with pytest.raises(InputError, match="Missing: 23"):
        read_traffic(Upload("t.csv", csv_bytes(rows[:-1])))
    with pytest.raises(InputError, match="main roads at 00:00"):
        read_traffic(Upload("t.csv", csv_bytes([rows[0] | {"main": 0}, *rows[1:]])))
