import numpy as np
import pytest

from planner import InputError, MatrixFile, Settings, StraightLine, plan_day
from planner.travel.source import modelled_hours
from tests.days import day_of

SECONDS = np.array([[[0, 60, 120], [180, 0, 240], [300, 360, 0]]])
GOOD = {"ids": ["depot", "2", "1"], "clock": ["09:00"], "seconds": SECONDS}


def plan(tmp_path, homes=(0, 1), **arrays):
    np.savez(tmp_path / "m.npz", **{name: a for name, a in (GOOD | arrays).items() if a is not None})
    return plan_day(day_of(homes), MatrixFile(tmp_path / "m.npz"), Settings(method="zones", service=0))


def test_a_matrix_is_matched_to_orders_by_id(tmp_path):
    assert [(route.minutes, route.km) for route in plan(tmp_path).routes] == [(7, None), (4, None)]


@pytest.mark.parametrize("metres", [SECONDS * 10, SECONDS[0] * 10])
def test_metres_give_kilometres(tmp_path, metres):
    assert plan(tmp_path, metres=metres).figures().km == pytest.approx(6.6)


def test_an_order_missing_from_the_matrix_is_unplanned(tmp_path):
    [order] = plan(tmp_path, homes=(0, 1, 1)).unplanned
    assert (order.id, order.reason) == ("3", "It is not in m.npz.")


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"clock": None}, "Missing: clock"),
        ({"ids": np.array(GOOD["ids"], dtype=object)}, "Pickled"),
        ({"ids": [0, 1, 2]}, "ids must be a list of text"),
        ({"ids": ["1", "2", "depot"]}, 'must be "depot"'),
        ({"ids": ["depot", "1", "1"]}, "repeat: 1"),
        ({"ids": ["depot", "x", "y"]}, "none of today's orders"),
        ({"clock": ["nine"]}, 'not "nine"'),
        ({"clock": ["10:00", "09:00"]}, "must ascend"),
        ({"seconds": SECONDS[0]}, r"shape \(1, 3, 3\)"),
        ({"seconds": np.where(SECONDS == 240, np.nan, SECONDS)}, "nan seconds from 2 to 1"),
        ({"seconds": -SECONDS}, "-120 seconds from depot to 1"),
    ],
)
def test_a_bad_matrix_file_is_refused_with_its_cause(tmp_path, arrays, message):
    with pytest.raises(InputError, match=rf"m\.npz: .*{message}"):
        plan(tmp_path, **arrays)


def test_the_straight_line_estimate_says_what_it_is():
    result = plan_day(day_of([0]), StraightLine(), Settings(method="zones"))
    assert "straight-line estimate" in result.source
    # 0.101 degrees of longitude at the equator, there and back, with the detour factor.
    assert result.figures().km == pytest.approx(2 * 11.23 * 1.4, rel=0.001)


def test_modelled_hours_cover_a_night_shift_and_the_snapshot():
    assert modelled_hours(Settings(start="20:30", limit=600)) == [12, *range(20, 33)]
