from dataclasses import replace

import numpy as np
import pytest

from planner import InputError, load_sample
from planner.export.templates import orders_csv
from planner.intake.upload import Upload
from planner.ui.colours import driver_colours
from planner.ui.desk import Desk


@pytest.fixture
def desk():
    desk = Desk()
    desk.load_sample("a")
    return desk


def finish(desk, family):
    desk.start_planning(family)
    desk.job.thread.join()
    desk.collect()


def test_a_bad_file_leaves_the_day_in_place(desk):
    day = desk.day
    with pytest.raises(InputError):
        desk.load_orders(Upload("o.csv", b"nothing useful"))
    assert desk.day == day


def test_the_samples_zones_stay_only_for_orders_in_the_same_city(desk):
    desk.load_orders(Upload("bangkok.csv", orders_csv()))
    assert len(desk.day.orders) == 3 and not desk.day.generated
    desk.load_orders(Upload("porto.csv", b"id,lat,lon\n1,41.15,-8.61"))
    assert (desk.day, desk.missing) == (None, "upload the zones and set the depot")


def test_a_change_marks_the_plan_out_of_date_and_undoing_it_does_not(desk):
    desk.times_from = "straight"
    finish(desk, "adjust")
    for name, other in ("settings", replace(desk.settings, limit=400)), ("times_from", "roads"), ("even_days", True):
        usual = getattr(desk, name)
        setattr(desk, name, other)
        assert desk.out_of_date
        setattr(desk, name, usual)
        assert not desk.out_of_date


def test_a_failed_run_keeps_the_last_plan(desk):
    desk.times_from = "straight"
    finish(desk, "zones")
    desk.times_from, desk.matrix = "matrix", desk.stash(Upload("../m.npz", b"no matrix"))
    finish(desk, "adjust")
    assert desk.plan.settings.method == "zones" and "It is not an .npz file" in desk.failure


def test_neighbours_have_clearly_different_colours():
    zones = load_sample("b").day.zones
    colours = {driver: np.array(list(bytes.fromhex(c[1:]))) for driver, c in driver_colours(zones).items()}
    assert len(set(driver_colours(zones).values())) == len(zones)
    touching = [(a.driver, b.driver) for a in zones for b in zones if a is not b and a.area.intersects(b.area)]
    assert min(np.linalg.norm(colours[a] - colours[b]) for a, b in touching) > 70
