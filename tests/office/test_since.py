"""What a dispatcher is told about changes since a plan was made or sent out."""

from dataclasses import replace

from planner.model.inputs import TravelChoice
from planner.office import by_hand, overview, plan_jobs, sending, since
from planner.office.by_hand import ByHand
from tests.depot import EAST, WEST
from tests.desks import finish

LATE = {"lat": "13.761", "lon": "100.53"}


def test_an_outdated_plan_names_what_has_changed(desk):
    assert since.out_of_date(desk) is None
    desk.change(absent=frozenset([EAST]))
    assert "Changed since it was made: who is absent. Repair" in since.out_of_date(desk)
    desk.change(settings=replace(desk.inputs.settings, limit=300))
    assert "who is absent and the settings." in since.out_of_date(desk)


def test_a_late_order_is_told_with_its_driver_until_the_plan_changes_again(desk):
    hand = ByHand(desk)
    hand.add("late", LATE)
    assert hand.where_added(desk.in_hand) == ""
    finish(desk)
    stops = next(route.stops for route in desk.plan.routes if route.driver == EAST)
    for _ in range(2):
        assert f"late goes to {EAST}, as stop {stops.index('late') + 1}, at about 09:" in hand.where_added(desk.in_hand)
    hand.move(["003"], EAST)
    assert hand.where_added(desk.in_hand) == ""


def test_only_the_drivers_whose_sheets_differ_from_those_sent_are_named(desk):
    def changed():
        return since.changed_drivers(sent, desk.plan)

    hand, sent = ByHand(desk), desk.plan
    assert since.not_yet_sent(desk) is None
    sending.send_plan_in_hand(desk)
    hand.lock(["005"])
    assert since.not_yet_sent(desk) is None

    by_hand.correct(desk, {"002": {"phone": "02 111 2222"}})
    plan_jobs.start_repair(desk)
    finish(desk)
    assert changed() == [WEST]
    assert f"changes the route of {WEST}. " in since.not_yet_sent(desk)

    hand.lock(["005"], locked=False)
    hand.move(["005"], WEST)
    assert changed() == [WEST, EAST]
    sending.send_plan_in_hand(desk)
    assert since.not_yet_sent(desk) is None


def test_own_orders_on_the_samples_roads_are_told_so(desk):
    on_roads = replace(desk.inputs, travel=TravelChoice())
    assert "2017" in overview.sample_roads(on_roads)
    for other in desk.inputs, replace(on_roads, from_sample=("orders",)), replace(on_roads, orders=None):
        assert overview.sample_roads(other) == ""
