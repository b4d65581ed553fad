import pytest

from planner import Day, Driver, Order, Roads, Settings
from planner.model.progress import quiet
from planner.travel.roads import measures
from planner.travel.sites import with_sites
from tests.towns import at, codes, travel, trip, write_map, zone_of_town

#   a---b~~~c---d      A river runs north between b and c, which are 400 m apart.
NODES = {"a": (-2, 0), "b": (0, 0), "c": (0.4, 0), "d": (1, 0), "s": (0.2, -3), "n": (0.2, 3), "m": (0.1, 0)}
BANKS = {"ab": {}, "cd": {}, "sn": {"waterway": "river"}}
FERRY = {"route": "ferry", "motor_vehicle": "yes", "duration": "00:05"}
DEPOT, ISLAND = (-1, 0), (0.6, 0)


@pytest.fixture
def drive(tmp_path):
    def among(ways, *places, nodes=None, relations=(), **options):
        return travel(write_map(tmp_path / "t.osm.pbf", NODES | (nodes or {}), ways, relations), *places, **options)

    return among


@pytest.mark.parametrize(
    ("ferries", "seconds"),
    [
        ({"bc": FERRY}, 300 + 600),
        ({"bc": FERRY | {"interval": "00:10"}}, 300 + 300),
        ({"bc": {"route": "ferry", "ferry": "secondary"}}, 144 + 600),
        ({"bc": FERRY | {"access": "customers"}}, 300 + 600),
        ({"bm": FERRY, "mc": FERRY}, 2 * 300 + 600),
    ],
)
def test_a_ferry_takes_its_duration_and_one_wait(drive, ferries, seconds):
    found = drive(BANKS | ferries, DEPOT, ISLAND, (-0.5, 0))
    assert found.times.seconds[0, [0, 1], [1, 0]] == pytest.approx([1.2 * 60 + seconds] * 2, abs=0.2)
    assert codes(found) == ["roads.by_ferry"]
    assert ": 1." in found.times.notices[0]


def test_a_home_beyond_a_ferry_is_no_order(tmp_path):
    roads = Roads(write_map(tmp_path / "t.osm.pbf", NODES, BANKS | {"bc": FERRY}))
    day = Day(at(*DEPOT), [zone_of_town()], [Order("1", at(-0.5, 0))], roster=[Driver("D", start_at=at(*ISLAND))])
    [notice] = roads.travel(with_sites(day), Settings(vehicle="van"), quiet).times.notices
    assert notice.startswith("The place where D starts is reached by ferry.")


@pytest.mark.parametrize(
    ("tags", "carried"),
    [
        ({}, []),
        ({"foot": "yes", "access": "yes"}, []),
        ({"motorcycle": "yes"}, ["motorcycle"]),
        ({"motorcar": "yes"}, ["van", "motorcycle"]),
        ({"motorcar": "yes", "motorcycle": "no"}, ["van"]),
        ({"motor_vehicle": "yes", "maxweight": "1"}, ["motorcycle"]),
    ],
)
def test_an_island_that_no_ferry_takes_the_vehicle_to_is_not_served(drive, tags, carried):
    for vehicle in "van", "motorcycle":
        times = drive(BANKS | {"bc": {"route": "ferry"} | tags}, DEPOT, ISLAND, vehicle=vehicle).times
        reasons = [order.reason.code for order in times.unplanned]
        assert (times.stops, reasons) == ((("1",), []) if vehicle in carried else ((), ["roads.order_across_water"]))


@pytest.mark.parametrize(("bridge_km", "km", "notices"), [(2, 5.6, []), (20, 1.6, ["roads.by_ferry"])])
def test_a_ferry_is_taken_if_it_is_quicker_than_the_bridge(drive, bridge_km, km, notices):
    nodes = {"x": (0, bridge_km), "y": (0.4, bridge_km)}
    found = drive(BANKS | {"bc": FERRY, "bxyc": {}}, DEPOT, ISLAND, nodes=nodes)
    assert (trip(found, 0, 1)[0], codes(found)) == (km, notices)


def ring(letters, west, east):
    reach = (east - west) / 2
    return dict(zip(letters, [(west, -reach), (east, -reach), (east, reach), (west, reach)], strict=True))


@pytest.mark.parametrize(
    ("ways", "relations"),
    [
        ({"ABCDA": {"natural": "coastline"}, "EFGHE": {"natural": "coastline"}}, []),
        (
            {"ABCDA": {"source": "survey"}, "EFGHE": {"source": "survey"}},
            [({"type": "multipolygon", "natural": "water"}, "ABCDA", "EFGHE")],
        ),
    ],
)
def test_an_island_with_no_roads_is_not_served_from_the_shore(drive, ways, relations):
    nodes = ring("ABCD", 0.01, 3) | ring("EFGH", 0.15, 0.3)
    times = drive({"ab": {}} | ways, DEPOT, (0.2, 0), (0.05, 0), nodes=nodes, relations=relations).times
    assert times.stops == ("2",)
    assert times.unplanned[0].reason.startswith("It is across water, 200 m")


def test_a_stop_keeps_to_its_own_bank_though_the_other_is_nearer(drive):
    nodes = {"b": (0.18, 0), "x": (0.18, 2), "y": (0.4, 2)}
    found = drive(BANKS | {"bxyc": {}}, DEPOT, (0.23, 0.1), nodes=nodes)
    assert (trip(found, 0, 1)[0], codes(found)) == (1.18 + 2 + 0.22 + 1.9, [])


def test_a_stop_just_over_a_canal_is_served_with_a_notice(drive):
    found = drive({"ab": {}, "sn": {"waterway": "canal"}}, DEPOT, (0.23, 0), nodes={"b": (0.18, 0)})
    assert (found.times.stops, codes(found)) == (("1",), ["roads.over_water"])


def test_a_pond_is_walked_round(drive):
    found = drive({"ab": {}, "ABCDA": {"natural": "water"}}, DEPOT, (0.2, 0), nodes=ring("ABCD", 0.05, 0.15))
    assert (found.times.stops, codes(found)) == (("1",), [])


@pytest.mark.parametrize(
    ("read", "texts", "value"),
    [
        (measures.seconds, ["90", "1:30", "01:30:00", "PT1H30M", "90 min"], 5400),
        (measures.metres, ["1.83", "1,83 m", "1.83m", "183 cm", "6'", "6'0\"", "5' 12\"", "6 ft"], 1.83),
        (measures.tonnes, ["2.72", "2,72 t", "2720 kg", "2,720 kg", "3 st", "6000 lbs", "6,000 lbs"], 2.72),
    ],
)
def test_measures_are_read_in_their_units(read, texts, value):
    assert [read(text) for text in texts] == pytest.approx([value] * len(texts), abs=0.005)
    assert [read(text) for text in ("", "none", "0", "2 fathoms")] == [None] * 4
