from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import shortest_path

from planner import Day, Depot, Driver, Order, Roads, Settings
from planner.model.geo import Box
from planner.model.progress import quiet
from planner.travel.roads import graph as graphs
from planner.travel.roads.access import PUBLIC
from planner.travel.roads.estates import matrix
from planner.travel.roads.streets import read_streets
from planner.travel.roads.turns import allowed_turns
from planner.travel.sites import with_sites
from tests.towns import EMPTY_ROADS, at, codes, travel, trip, write_map, zone_of_town

# A public ring road, 6 km by 2 km, with a straight way across it from w to e. The depot is at o.
#       A-----------------------B
#   o---w---p---q---r---s---t---e---x
#       D-----------------------C
NODES = {name: (k, 0) for k, name in enumerate("owpqrstex", -1)} | {
    "A": (0, 1),
    "B": (6, 1),
    "C": (6, -1),
    "D": (0, -1),
}
RING = {"ow": {}, "ex": {}, "wABe": {}, "wDCe": {}}
PRIVATE, GATE = {"access": "private"}, {"barrier": "gate", "access": "private"}
DEPOT, BEYOND = (-1, 0), (7, 0)


@pytest.fixture
def drive(tmp_path):
    def among(ways, gates, *places, nodes=None, relations=()):
        return travel(write_map(tmp_path / "t.osm.pbf", NODES | (nodes or {}), RING | ways, relations, gates), *places)

    return among


@pytest.mark.parametrize(
    ("tags", "gates", "wait", "notices"),
    [
        (PRIVATE, {}, 60, ["roads.behind_gates"]),
        ({"motor_vehicle": "permit"}, {}, 60, ["roads.behind_gates"]),
        ({}, {"p": GATE, "t": GATE}, 60, ["roads.behind_gates"]),
        (PRIVATE, {"p": GATE, "t": {"barrier": "lift_gate"}}, 60, ["roads.behind_gates"]),
        ({"access": "destination"}, {}, 0, ["roads.access_only"]),
        ({"access": "customers"}, {}, 0, ["roads.access_only"]),
        ({"access": "no", "motor_vehicle": "delivery"}, {}, 0, ["roads.access_only"]),
        ({"maxweight": "2", "maxweight:conditional": "none @ destination"}, {}, 0, ["roads.access_only"]),
    ],
)
def test_an_estate_is_entered_for_its_stops_by_the_nearer_gate_and_is_no_short_cut(drive, tags, gates, wait, notices):
    found = drive({"wpqrste": tags}, gates, DEPOT, BEYOND, (2, 0), (4, 0))
    assert [trip(found, *ends)[0] for ends in ((0, 1), (1, 0))] == [10, 10]
    assert trip(found, 0, 2) == trip(found, 2, 0) == trip(found, 1, 3) == (3, wait)
    assert trip(found, 2, 3) == trip(found, 3, 2) == (2, 0)
    assert codes(found) == notices
    assert ": 2 and 3." in found.times.notices[0]


def test_a_stop_behind_the_back_wall_is_reached_through_the_gate(drive):
    found = drive({"wpq": {}, "qy": {}}, {"p": GATE}, (2, 1), (2, 0.97), nodes={"y": (2, 0.98)})
    assert trip(found, 0, 1)[0] == 2 + 1 + 2 + 0.97


@pytest.mark.parametrize("service", ["driveway", "parking_aisle"])
def test_a_driveway_is_no_short_cut_and_needs_no_notice(drive, service):
    slow = {"surface": "dirt", "smoothness": "very_horrible"}
    found = drive({"wpqrste": {"service": service}, "wABe": slow, "wDCe": slow}, {}, DEPOT, BEYOND, (2, 0))
    assert [trip(found, 0, stop)[0] for stop in (1, 2)] == [10, 3]
    assert not found.times.notices


def test_a_plain_gate_takes_time_but_may_be_passed(drive):
    found = drive({"wpqrste": {}}, {"r": {"barrier": "gate"}}, DEPOT, BEYOND)
    assert trip(found, 0, 1) == (8, 60)
    assert not found.times.notices


def test_a_depot_inside_an_estate_uses_both_gates(drive):
    found = drive({"wpqrste": PRIVATE}, {}, (2, 0), DEPOT, BEYOND)
    assert [trip(found, *ends) for ends in ((0, 1), (2, 0))] == [(3, 60), (5, 60)]
    assert trip(found, 1, 2)[0] == 10
    assert codes(found) == ["roads.depot_behind_gate"]


def test_further_depots_and_homes_are_named_and_not_counted_as_orders(tmp_path):
    roads = Roads(write_map(tmp_path / "t.osm.pbf", NODES, RING | {"wpqrste": PRIVATE}), EMPTY_ROADS)
    home = at(7.6, 0)
    roster = [Driver("D", depot="Hub", start_at=home, end_at=home), Driver("Bo", end_at=at(4, 0))]
    orders = [Order("end:7", at(3, 0))]
    day = Day(at(*DEPOT), [zone_of_town()], orders, roster=roster, depots=[Depot("Hub", at(2, 0))])
    of_orders, *of_sites = roads.travel(with_sites(day), Settings(vehicle="van"), quiet).times.notices
    assert (of_orders.code, of_orders.values["order_ids"]) == ("roads.behind_gates", ["end:7"])
    assert [notice.partition(".")[0] for notice in of_sites] == [
        "The place where D starts and ends is 600 m from a usable road",
        "The depot Hub is behind a gate or on a private road",
        "The place where Bo ends is behind a gate or on a private road",
    ]


def test_one_estate_is_no_short_cut_to_the_next(drive):
    found = drive({"wpqrste": PRIVATE}, {"p": GATE, "r": GATE, "t": GATE}, DEPOT, (2, 0), (4, 0))
    assert [trip(found, *ends)[0] for ends in ((0, 2), (2, 0))] == [11, 11]
    assert trip(found, 1, 2) == trip(found, 2, 1) == (2, 60)


def test_an_estate_within_another_has_two_gates(drive):
    found = drive({"wpqrst": {}}, {"p": GATE, "r": GATE}, DEPOT, (2, 0), (4, 0))
    assert [trip(found, *ends) for ends in ((0, 2), (2, 0), (1, 2), (2, 1))] == [(5, 120), (5, 120), (2, 60), (2, 60)]


def test_a_gate_a_little_way_up_its_approach_is_still_an_entrance(drive):
    found = drive({"wgpqrste": PRIVATE}, {"g": GATE}, DEPOT, (2, 0), nodes={"g": (0.02, 0)})
    assert trip(found, 0, 1) == trip(found, 1, 0) == (3, 60)


def test_a_public_road_beyond_a_private_one_is_served(drive):
    found = drive({"wpq": PRIVATE, "qrst": {}}, {}, DEPOT, (3, 0), (4, 0))
    assert trip(found, 0, 1) == trip(found, 1, 0) == (4, 60)
    assert trip(found, 1, 2) == (1, 0)
    assert codes(found) == ["roads.behind_gates"]


def test_a_one_way_estate_is_left_by_its_other_end(drive):
    found = drive({"wpqrste": PRIVATE | {"oneway": "yes"}}, {}, DEPOT, (2, 0), (4, 0))
    assert [trip(found, *ends)[0] for ends in ((0, 1), (1, 0), (1, 2), (2, 1))] == [3, 13, 2, 12]


def test_a_locked_gate_is_used_only_where_there_is_no_other_way(drive):
    locked = {"p": GATE | {"locked": "yes"}}
    assert trip(drive({"wpqrste": {}}, locked | {"t": GATE}, DEPOT, (2, 0)), 0, 1)[0] == 13
    assert trip(drive({"wpqrst": {}}, locked, DEPOT, (2, 0)), 0, 1) == (3, 60)


def test_an_estate_is_no_place_to_turn_round_in(drive):
    one_way = {"oneway": "yes"}
    ways = {"wp": one_way, "pq": one_way, "qrste": one_way, "py": PRIVATE, "pz": {}}
    nodes, ban = {"y": (1, -0.1), "z": (1, 0.5)}, ({"restriction": "no_left_turn"}, "wp", "p", "pz")
    found = drive(ways | {"zA": {}}, {}, (0.5, 0), (1, 0.1), nodes=nodes, relations=[ban])
    assert trip(found, 0, 1)[0] > 10


@pytest.mark.parametrize(("tags", "gates"), [({"access": "no"}, {}), ({}, {"g": {"barrier": "bollard"}})])
def test_a_stop_on_a_closed_road_is_served_from_outside_with_a_notice(drive, tags, gates):
    found = drive({"ogy": tags}, gates, BEYOND, (-1.2, 0), nodes={"g": (-1.001, 0), "y": (-1.3, 0)})
    assert codes(found) == ["roads.cut_off"]
    assert found.times.notices[0].endswith(("1 (200 m).", "1 (199 m)."))


def test_a_stop_is_served_from_the_street_of_its_drive_but_not_from_the_street_behind(drive):
    nodes = {"y": (1, 0.2), "u": (0, 0.22), "v": (2, 0.22)}
    ways = {"wpq": {}, "py": PRIVATE, "wuv": {}}
    found = drive(ways, {}, DEPOT, (1.005, 0.03), (1.005, 0.19), nodes=nodes)
    assert [trip(found, 0, stop)[0] for stop in (1, 2)] == pytest.approx([2, 2.19], abs=0.011)
    assert ": 2." in found.times.notices[0]


def test_a_map_of_nothing_but_private_roads_can_be_driven(tmp_path):
    found = travel(write_map(tmp_path / "t.osm.pbf", NODES, {"wpq": PRIVATE}), (0, 0), (2, 0))
    assert trip(found, 0, 1) == (2, 0)


def random_streets(path, seed):
    """A small grid with every kind of access, barrier and ban."""
    rng = np.random.default_rng(seed)
    names = {(x, y): chr(0x100 + 4 * x + y) for x in range(4) for y in range(4)}
    nodes = {name: tuple((spot + rng.uniform(-0.3, 0.3, 2)) * 0.25) for spot, name in names.items()}
    kinds = [{}] * 8 + [PRIVATE, {"access": "destination"}, {"service": "driveway"}, {"access:forward": "private"}]
    ways = {
        names[x, y] + names[to]: rng.choice(kinds) | rng.choice([{}, {}, {}, {"oneway": "yes"}, {"oneway": "-1"}])
        for x, y in names
        for to in ((x + 1, y), (x, y + 1))
        if to in names and rng.random() < 0.85
    }
    barriers = [GATE, {"barrier": "gate"}, GATE | {"locked": "yes"}, {"barrier": "bollard"}]
    gates = {name: rng.choice(barriers) for name in nodes if rng.random() < 0.15}
    meeting = [(a, via, b) for a in ways for b in ways for via in a if via in b]
    meeting += [(a, via, b) for a in ways for via in ways for b in ways if via[0] == a[1] and via[1] == b[0]]
    rules = [{"restriction": "no_left_turn"}] * 3 + [{"restriction": "only_straight_on"}]
    bans = [(rng.choice(rules), *meeting[k]) for k in rng.choice(len(meeting), 5)]
    return read_streets(write_map(path, nodes, ways, bans, gates), Box(29, -1, 31, 1), "van")


def between_middles(graph, links=None):
    """The seconds from the middle of each link to the middle of each other, by way of these links."""
    seconds, half, size = graph.seconds(np.ones(4)), graph.empty_seconds / 2, len(graph.first)
    arcs = slice(None) if links is None else links[graph.link]
    nodes = shortest_path(matrix(graph.tail[arcs], graph.head[arcs], len(graph.order), seconds[arcs]))
    least = np.full((size, size), np.inf)
    doors = half[:, None] + nodes[np.ix_(graph.head, graph.tail)] + seconds - half
    np.minimum.at(least, (graph.link[:, None], graph.link), doors)
    np.fill_diagonal(least, 0)
    return least


@settings(max_examples=40)
@given(st.integers(0, 10_000))
def test_every_link_is_in_reach_with_no_short_cut_and_no_needed_turn_is_left_out(tmp_path_factory, seed):
    streets = random_streets(tmp_path_factory.mktemp("m") / "t.osm.pbf", seed)
    with pytest.MonkeyPatch.context() as patch:
        # With every U-turn allowed, some would dodge a gate that is only assumed.
        patch.setattr("planner.travel.roads.estates.GATE_SECONDS", 0)
        graph = graphs.build_graph(streets)
        seconds = between_middles(graph)
        assert np.isfinite(seconds[np.ix_(graph.can_stop, graph.can_stop)]).all()

        turns = allowed_turns(graphs.cut_streets(streets), streets.restrictions)
        patch.setattr(graphs, "allowed_turns", lambda *_: replace(turns, needless=np.zeros_like(turns.needless)))
        assert between_middles(graphs.build_graph(streets)) == pytest.approx(seconds)

    links = graphs.cut_streets(streets)
    estates, size = graphs.Estates(links, turns), len(links.first)
    through, inner = (
        np.bincount(links.link[turns.arc], each, size) > 0
        for each in (estates.through, estates.usable & ~estates.through)
    )
    public = np.ix_(*[through & ~inner & (graph.behind == PUBLIC)] * 2)
    assert between_middles(graph, through)[public] == pytest.approx(seconds[public])
