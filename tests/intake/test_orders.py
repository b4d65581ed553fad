import datetime

import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import Driver, InputError, Order, Place, Reading, Zone, read_day
from planner.intake import archive
from planner.intake.drivers import read_drivers
from planner.intake.orders.edits import edited
from planner.intake.orders.file import read_orders
from planner.intake.orders.screening import screened
from planner.intake.upload import Upload
from tests.saving import as_csv, as_geojson, as_ods, as_xls, as_xlsx, unzipped, zipped

HERE = Place(13.75, 100.5)
ZONES = (Zone("A", shapely.box(100.4, 13.7, 100.6, 13.8)),)


def read(data, **choices):
    return read_orders(Upload("o.csv", data.encode() if isinstance(data, str) else data), Reading(**choices))


HEADINGS = [
    ["id", "lat", "lon", "name", "phone", "service", "window_from"],
    [" Order ID", "LATITUDE", "Longitude", "Location name", "Phone number", "Duration (minutes)", "Time window from"],
    ["orderNo", "Lat.", "Lng", "Customer", "Tel", "Time at stop (minutes)", "Earliest Time"],
]
LANGUAGES = {
    "cp874": (
        ["ร้านกาแฟ", "บ้าน", "สมชาย ใจดี", 'ร้าน "ป้าแดง", ซอย 3'],
        ["เลขที่คำสั่งซื้อ", "ละติจูด", "ลองจิจูด", "ชื่อลูกค้า", "เบอร์โทร", "เวลาบริการ (นาที)", "ตั้งแต่"],
    ),
    "cp1252": (
        ["Café", "Müller; Söhne", "São João", "Größe", "L’Été", "Peña\nBajo", "à côté"],
        ["Auftragsnummer", "Breitengrad", "Längengrad", "Empfänger", "Téléphone", "Durée", "Hora de inicio"],
    ),
}


@st.composite
def saved_tables(draw):
    page = draw(st.sampled_from(list(LANGUAGES)))
    names, native = LANGUAGES[page]
    orders = [
        Order(
            f"{k:04d}",
            Place(draw(st.integers(-8000, 8000)) / 100 + 0.0625, draw(st.integers(-17000, 17000)) / 100 + 0.0625),
            draw(st.sampled_from([*names, "NA", "Total", "=1+1"])),
            phone="0812345678",
            service=draw(st.sampled_from([None, 0, 2.5, 10])),
            window_from=draw(st.sampled_from([None, "09:00", "13:30"])),
        )
        for k in range(draw(st.integers(1, 6)))
    ]
    kind = draw(st.sampled_from([as_csv, as_csv, as_csv, as_xlsx, as_xls, as_ods]))
    number = draw(st.sampled_from([lambda x: round(x, 4), lambda x: f"{x:.4f}".replace(".", ",")]))
    clock = draw(st.sampled_from([str, lambda time: time.lstrip("0").replace(":", ".")]))
    body = [
        [
            *(o.id, number(o.place.lat), number(o.place.lon), o.name, o.phone),
            *("" if o.service is None else number(o.service), clock(o.window_from or "")),
        ]
        for o in orders
    ]
    columns = draw(st.permutations(range(7)))
    rows = [[row[k] for k in columns] for row in (draw(st.sampled_from([*HEADINGS, native])), *body)]
    rows[-1] += draw(st.sampled_from([[], ["", ""], ["", "check"]]))
    rows.insert(draw(st.integers(1, len(rows))), draw(st.sampled_from([[], ["", "", ""]])))
    rows = draw(st.sampled_from([[], [["Orders, 1 March; north"], []]])) + rows
    rows += draw(st.sampled_from([[], [["Total", "", len(orders)]]]))
    if kind is not as_csv:
        return orders, kind(draw(st.sampled_from([{}, {"Read me": [["Fill in the next sheet"]]}])) | {"Data": rows})
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", page, page]))
    return orders, as_csv(rows, draw(st.sampled_from(",;\t")), encoding, draw(st.sampled_from(["\n", "\r\n"])))


@settings(max_examples=300)
@given(saved_tables())
def test_a_table_reads_the_same_however_it_was_saved(saved):
    orders, data = saved
    found = read(data)

    def essence(order):
        return vars(order) | {"place": (round(order.place.lat, 4), round(order.place.lon, 4))}

    assert ([essence(order) for order in found.orders], found.bad) == ([essence(order) for order in orders], ())


@settings(max_examples=150)
@given(saved_tables(), st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(saved, more):
    data = bytearray(saved[1])
    at = more.draw(st.integers(0, len(data) - 1))
    data[at : at + more.draw(st.integers(1, 9))] = more.draw(st.binary(max_size=4))
    try:
        assert read(bytes(data)).rows
    except InputError as error:
        assert str(error).startswith("o.csv: ")


def test_a_bad_row_names_its_column_blocks_nothing_and_can_be_mended():
    found = read("id,Latitude,lon,Duration (sec)\nNA,1,2\n\nb,north,2,120\nc,1\nd,0,0\ne,1,2,soon")
    assert [order.id for order in found.orders] == ["NA", "e"]
    assert [order.reason for order in found.unplanned] == [
        'o.csv, row 4: Column "Latitude": "north" is not a number of degrees.',
        'o.csv, row 5: Column "lon" is empty.',
        "o.csv, row 6: Its position is 0, 0, which is in the sea. It was probably never filled in.",
    ]
    assert [(remark.row, remark.message) for remark in found.remarks] == [
        (7, 'Column "Duration (sec)": "soon" is not a number of minutes. The cell was not used.')
    ]
    mended = edited(found, {"b": {"lat": "3"}, "d": {"position": "13.75, 100.5"}})
    assert mended.orders[1:3] == (Order("b", Place(3, 2), service=2), Order("d", HERE))


def test_missing_and_repeated_ids_lose_no_order():
    found = read("id,lat,lon\na,1,2\na,1,2\n,1,2\na (2),1,2\nrow 4,1,2")
    assert [order.id for order in found.orders] == ["a", "a (3)", "row 4 (2)", "a (2)", "row 4"]
    assert [(remark.row, "also in row 2" in remark.message) for remark in found.remarks] == [(3, True)]


def test_swapped_and_far_positions_are_caught_against_the_zones():
    found = screened(read("id,lat,lon\na,100.5,13.75\nfar,18.8,99\nnear,13.9,100.5"), ZONES)
    assert [order.place for order in found.orders] == [HERE, Place(13.9, 100.5)]
    assert [remark.row for remark in found.remarks] == [2] and "576 km from the zones" in found.bad[0].problem
    porto = screened(read("id,lat,lon\na,-8.6,41.1"), (Zone("A", shapely.box(-9, 41, -8, 42)),))
    assert porto.orders[0].place == Place(41.1, -8.6) and "swapped" in porto.remarks[0].message


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ('id,name,lat,lon\na,"Shop,13.7501,100.5001\nb,12",13.7501,100.5001\nc,x,13.75,100.5', "abc"),
        ('id,name,lat,lon\na,"Shop,13.7501,100.5001\nb,x,13.7501,100.5001', "ab"),
        ("sep=;\nid;lat;lon\na;13,75;100,5", "a"),
        ("id,lat,lon\ra,13.75,100.5\rid,lat,lon\rb,13.75,100.5", "ab"),
        ("a\tShop\t13.7501\t100.5001\nb\tHome\t13.7502\t100.5002", "ab"),
        ("id,where\na,https://maps.google.com/?q=13.7501%2C100.5001", "a"),
    ],
)
def test_no_row_is_swallowed(text, ids):
    assert "".join(order.id for order in read(text).orders) == ids


def test_a_comma_that_splits_a_number_is_no_position():
    assert "more cells" in read("id,lat,lon\na,13,75,100,5").bad[0].problem


def test_a_heading_that_puts_longitude_first_is_believed():
    assert read('id,"lng, lat"\na,"13.4, 52.5"').orders[0].place == Place(52.5, 13.4)


def test_a_workbooks_formats_keep_zeros_and_times():
    row = [(7, "0000"), 13.75, 100.5, (812345678, "000-000-0000"), (datetime.time(9, 30), "h:mm"), (1 / 288, "[h]:mm")]
    [order] = read(as_xlsx({"s": [["id", "lat", "lon", "phone", "window_to", "service"], row]})).orders
    assert order == Order("0007", HERE, phone="0812345678", window_to="09:30", service=5)


ONE = [["id", "lat", "lon"], ["a", 13.75, 100.5]]


@pytest.mark.parametrize(
    ("data", "message", "choice"),
    [
        (as_xlsx({"Mon": [*ONE, *ONE[1:]], "Tue": ONE}), r'"Mon" \(2 rows\) and "Tue"', {"sheet": "tue"}),
        (
            b"id,gate lat,door lat,lon\na,1,13.75,100.5",
            '"gate lat" and "door lat" could each',
            {"columns": {"lat": "door lat"}},
        ),
        (b"id,lat,lat,lon\na,1,13.75,100.5", r"lat \(column C\)", {"columns": {"lat": "C"}}),
        (b"id,n,e\na,13.75,100.5", 'no coordinates.* Row 1 has: "id"', {"columns": {"lat": "n", "lon": "e"}}),
        ("id,lat,lon,x\na,13.75,100.5,ร้านกาแฟ".encode()[:-1], "Line 2 is not UTF-8", {"encoding": "latin-1"}),
    ],
    ids=["sheets", "rivals", "repeated", "unknown", "damaged"],
)
def test_a_doubt_is_named_and_can_be_settled(data, message, choice):
    with pytest.raises(InputError, match=rf"o\.csv: .*{message}"):
        read(data)
    assert read(data, **choice).orders == (Order("a", HERE),)


def far_cell(book, old, new):
    return zipped({name: data.replace(old, new) for name, data in unzipped(book).items()})


REFUSED = {
    "empty": b" \n",
    "no orders": b"id,lat,lon\n",
    "damaged": b"PK\x03\x04 broken",
    "not a workbook": zipped({"word/document.xml": b""}),
    "not text": b"\x89PNG\r\n\x1a\n\x00\x00" + b"abc" * 50,
    "100,000 rows": b"lat,lon\n" + b"1,2\n" * 100_001,
    "1,000 columns": b"lat,lon\n1,2" + b",3" * 1000,
    "stray cell": far_cell(as_xlsx({"s": ONE}), b'r="C2"', b'r="XFD1048576"'),
    "stray cell far": far_cell(
        as_ods({"s": ONE}), b"<table:table-row>", b'<table:table-row table:number-rows-repeated="900000000">'
    ),
    "50 MB": b"x" * (50 * 2**20 + 1),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_that_cannot_be_used_is_refused_by_name(message):
    with pytest.raises(InputError, match=rf"o\.csv: .*{message}"):
        read(REFUSED[message])


def test_a_zip_is_measured_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(archive, "MOST_UNPACKED", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read(zipped({"xl/workbook.xml": b"0" * 2**21}))


def test_points_on_a_map_are_orders():
    point = {"type": "Point", "coordinates": [100.5, 13.75, 0]}
    geojson = as_geojson(({"id": "007", "name": "ร้าน", "lat": 1}, point), ({"id": "b"}, None))
    kml = """<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>ร้าน</name><ExtendedData><Data name="Order ID">
        <value>007</value></Data></ExtendedData><Point><coordinates>100.5,13.75</coordinates></Point></Placemark></kml>"""
    assert read(geojson).orders == read(kml).orders == (Order("007", HERE, "ร้าน"),)
    assert [row.id for row in read(geojson).bad] == ["b"]


def test_a_zone_column_stands_in_for_polygons():
    text = "id,lat,lon,โซน,driver\na,13.7,100.5,N\nb,13.7,100.5,S,n\nc,13.8,100.5,S,Nobody\nd,13.81,100.5,"
    day = read_day(Upload("o.csv", text.encode()), None, HERE)
    assert day.home == {"a": "N", "b": "S", "c": "S", "d": "S"}
    assert [order.driver for order in day.orders] == ["", "N", "", ""]
    assert day.notices[0] == 'o.csv, row 4: There is no driver "Nobody", so the order is not locked.'


def test_drivers():
    text = "Fahrer;Fahrzeug;Start;Limit;Pause;Capacity;Absent\nA;Moto;8 AM;7:30;30;12,5;\nB;;;8;;;ja\nTotal;2"
    found = read_drivers(Upload("d.csv", text.encode()))
    assert found.drivers == (
        Driver("A", vehicle="motorcycle", start="08:00", limit=450, break_minutes=30, capacity=12.5),
        Driver("B", absent=True),
    )
    assert [(remark.row, "hours or minutes" in remark.message) for remark in found.remarks] == [(3, True)]
    with pytest.raises(InputError, match="Rows 2 and 3 say different things"):
        read_drivers(Upload("d.csv", b"driver,limit\nA,400\nA,420"))


def test_the_senders_columns_are_left_alone_and_named():
    found = read("lat,lon,Sender name,Sender phone,Buyer name,Buyer phone,Van\n1,2,Us,01,Them,02,3")
    assert found.orders == (Order("row 2", Place(1, 2), "Them", phone="02"),)
    assert found.notices[-1] == 'Columns not used: "Sender name", "Sender phone" and "Van".'


def test_zone_names_are_one_whatever_their_case():
    text = b"lat,lon,zone\n13.7,100.5,North\n13.71,100.5,north\n13.72,100.5,-"
    assert read_day(Upload("o.csv", text), None, HERE).drivers == ("North",)


def test_columns_are_named_by_their_labels_unless_the_heading_says_it():
    file = read_orders(Upload("o.csv", "id,Latitude,ลองจิจูด,Customer,Tel\n1,13.7,100.5,Ann,0812345678".encode()))
    assert file.notices == ('Columns read: "Customer" as "Name" and "Tel" as "Phone".',)
