"""A depot that has orders and no file of zones."""

import pytest

from planner.intake.upload import Upload
from planner.model.inputs import TravelChoice
from planner.office import first_zones, loading
from planner.office.studying import Studying
from planner.office.uploads import Uploads
from tests.depot import DEPOT
from tests.desks import arrived, finish


def orders(*drivers, heading="Driver"):
    rows = [f'A{k},{name},"{13.70123 + k % 3 / 100:.5f}, {100.45123 + k / 100:.5f}"' for k, name in enumerate(drivers)]
    return Upload("orders.csv", "\n".join([f"Order no,{heading},Location", *rows]).encode())


@pytest.fixture
def uploads(store):
    loading.clear_sample(desk := arrived(store))
    loading.take_depot(desk, DEPOT)
    desk.change(travel=TravelChoice(kind="straight"))
    return Uploads(desk)


def test_a_column_of_drivers_becomes_the_zones_and_stays_so_for_the_next_file(uploads):
    desk = uploads.desk
    assert not first_zones.are_lacking(desk)
    uploads.load("orders", orders("Nid", "Nid", "Ton", "Ton", ""))
    assert first_zones.are_lacking(desk) and first_zones.drivers_column(uploads) == "Driver"
    first_zones.take_from_column(uploads, "Driver")
    assert not first_zones.are_lacking(desk)
    assert [desk.day.zone_of[order.id] for order in desk.day.orders] == ["Nid", "Nid", "Ton", "Ton", "Ton"]
    assert not any(order.driver for order in desk.day.orders)
    uploads.load("orders", orders("Ton", "Lek"))
    assert sorted(desk.day.present) == ["Lek", "Ton"]


def test_an_unused_column_becomes_the_zones(uploads):
    uploads.load("orders", orders("North", "North", "South", heading="Patch"))
    assert first_zones.are_lacking(uploads.desk) and not first_zones.drivers_column(uploads)
    first_zones.take_from_column(uploads, "Patch")
    assert sorted(uploads.desk.day.present) == ["North", "South"]


def test_a_few_locks_are_not_taken_for_zones(uploads):
    uploads.load("orders", orders("Nid", "", "", ""))
    assert first_zones.are_lacking(uploads.desk) and not first_zones.drivers_column(uploads)


@pytest.mark.parametrize(("drivers", "names"), [(1, {"Nid"}), (2, {"Nid", "D01"}), (3, {"Nid", "D01", "D02"})])
def test_proposed_zones_are_named_after_the_roster(uploads, brief_search, drivers, names):
    desk, studying = uploads.desk, Studying(uploads.desk)
    uploads.load("orders", orders(*[""] * 12))
    uploads.load("drivers", Upload("drivers.csv", b"driver\nNid\nD01\n"))
    assert first_zones.likely_drivers(desk) == 2
    studying.on_offer()
    first_zones.start_proposal(studying, drivers)
    finish(desk)
    assert {zone.name for zone in studying.found("proposal")[0].zones} == names
