import pytest
import shapely

from planner import Day, InputError, Order, Place, Settings, Zone
from planner.model import words


def test_an_order_on_a_border_goes_to_the_first_zone_and_one_outside_to_the_nearest():
    zones = [Zone("A", shapely.box(0, 0, 1, 1)), Zone("B", shapely.box(1, 0, 2, 1))]
    day = Day(Place(0, 0), zones, [Order("edge", Place(0.5, 1)), Order("out", Place(0.5, 2.1))])
    assert day.home == {"edge": "A", "out": "B"}
    assert day.notices == ("1 order outside every zone went to the nearest: out (B).",)


def test_nearest_is_measured_on_the_ground_not_in_degrees():
    zones = [Zone("north", shapely.box(9, 60.1, 11, 61)), Zone("east", shapely.box(10.15, 59, 11, 60.05))]
    assert Day(Place(60, 10), zones, [Order("x", Place(60, 10))]).home == {"x": "east"}


def test_repeated_ids_are_refused():
    with pytest.raises(InputError, match="Repeated: x"):
        Day(Place(0, 0), [Zone("A", shapely.box(0, 0, 1, 1))], [Order("x", Place(0, 0))] * 2)


@pytest.mark.parametrize(
    "setting",
    [{"limit": 0}, {"limit": float("nan")}, {"service": -1}, {"margin": 480}, {"start": "24:00"}, {"method": "x"}],
)
def test_a_bad_setting_is_refused(setting):
    with pytest.raises(InputError):
        Settings(**setting)


def test_words():
    assert [words.duration(m) for m in (0, 0.2, 59.6, 462)] == ["0 min", "under 1 min", "1 h 00", "7 h 42"]
    assert [words.clock(s) for s in (9 * 3600 + 29, 25 * 3600)] == ["09:00", "01:00 (+1)"]
    assert [words.listing(list(n), 3) for n in ("a", "abc", "abcde")] == ["a", "a, b and c", "a, b, c and 2 more"]
