"""Seeded days with every rule are driven badly and rescued, again and again, and each plan is checked."""

import datetime
import json
from collections import Counter
from dataclasses import replace
from functools import cache
from random import Random

import pytest

from planner import Delivery, Order, Place, plan_day, plan_json
from planner.export.hand_out import hand_outs
from planner.export.maps import data
from planner.export.summary import headline, method_name, method_note, warnings
from planner.export.summary.rescue import sentence
from planner.planning.under_way import UnderWay
from planner.store.codec import decode, encode
from planner.store.records import PLAN
from tests.fleets.random_days import Grid, random_day
from tests.under_way.physics import faults

SEEDS = [*range(24), 40, 53]


def moment(day, seconds):
    return datetime.datetime.combine(day.date, datetime.time()) + datetime.timedelta(seconds=seconds)


def drive(plan, now, served, rng):
    """Follow a plan until now, with a slip or two. Give the new deliveries, and the hand-overs that were made."""
    since, deliveries, made, common = plan.now or plan.settings.start_seconds, [], {}, rng.choice([1, 1.3])
    for route in plan.routes:
        # Drivers who are to meet are equally slow, so that they do meet.
        slow = common if route.meetings else rng.choice([1, 1, 1.2, 2])
        since = plan.now or route.start
        made |= {m.handover.key: at for m in route.meetings if (at := since + slow * (m.leaves_at - since)) <= now}
        for k in range(route.served, len(route.stops)):
            at = round(max(since, route.arrivals[k]) + (slow - 1) * (route.arrivals[k] - since)) + 60 + k
            if at <= now and (route.meetings or rng.random() > 0.04):
                # Now and then a stop is served by somebody else who is out already.
                is_own = route.meetings or rng.random() > 0.04
                driver = route.driver if is_own else rng.choice([route.driver, *served])
                served[driver] = sorted([*served.get(driver, []), (route.stops[k], at)], key=lambda each: each[1])
                scan = Delivery(route.stops[k], driver, moment(plan.day, at), failed=rng.random() < 0.1)
                deliveries += [scan] * rng.choice([1, 1, 1, 2])
    return deliveries, {key: moment(plan.day, at) for key, at in made.items()}


def with_new_orders(day, rng, number):
    places = [Place(rng.uniform(0.001, 0.099), rng.uniform(0.001, 0.149)) for _ in range(2)]
    kinds = zip(places, ["pickup", "delivery"], strict=True)
    return replace(
        day, orders=(*day.orders, *(Order(f"new {kind} {number}", at, kind=kind, load=3) for at, kind in kinds))
    )


@cache
def rescued(seed):
    """For each of three moments: the plan until then, what was served, the rescue, and the plan that accepts it."""
    rng, (day, settings) = Random(seed), random_day(seed, orders=24)
    if seed % 3:
        # With larger vans and fewer windows, more can be helped.
        roster = [
            replace(d, max_stops=None, max_volume=None, capacity=d.capacity and 2 * d.capacity) for d in day.roster
        ]
        orders = [
            replace(o, window_from=None, window_to=None, more_windows=()) if k % 6 else o
            for k, o in enumerate(day.orders)
        ]
        day = replace(day, roster=roster, orders=orders)
    plan = plan_day(day, Grid(), replace(settings, method="zones", on_time=90 if seed % 5 == 0 else None))
    now, served, deliveries, found = settings.start_seconds, {}, [], []
    for number in range(3):
        now += rng.randrange(600, 5400)
        more, made = drive(plan, now, served, rng)
        deliveries += more
        today = with_new_orders(plan.day, rng, number) if rng.random() < 0.3 else None
        under_way, made = UnderWay(plan, Grid(), today), made if seed % 2 else {}
        rescue = under_way.rescue(deliveries, now, made, defer=seed % 7 == number)
        new = under_way.accept(rescue.suggestions, deliveries, now, made)
        found.append((plan, {name: list(stops) for name, stops in served.items()}, rescue, new))
        plan = decode(encode(new, PLAN), PLAN) if seed < 4 else new
    return found


@pytest.mark.parametrize("seed", SEEDS)
def test_every_outlook_and_rescue_can_be_driven(seed):
    for old, served, rescue, new in rescued(seed):
        assert faults(rescue.outlook, old, served) == []
        assert faults(new, old, served) == []
        assert sum(len(each.handovers) for each in rescue.suggestions) <= 3
        for before, after in zip(rescue.outlook.routes, new.routes, strict=True):
            assert after.extra_stops <= before.extra_stops
            assert after.overload <= before.overload + 1e-6
            assert after.over_volume <= before.over_volume + 1e-6
        for suggestion in rescue.suggestions:
            promised = {route.driver: pytest.approx(route.end) for route in suggestion.after}
            assert {route.driver: route.end for route in new.routes if route.driver in promised} == promised


def test_those_days_call_for_every_kind_of_change():
    seen = Counter()
    for old, _, rescue, new in (each for seed in SEEDS for each in rescued(seed)):
        for change in (change for suggestion in rescue.suggestions for change in suggestion.changes):
            kinds = {
                "meeting": change.handover,
                "move": change.moved,
                "added": change.added,
                "deferred": change.deferred,
            }
            seen[next((kind for kind, has in kinds.items() if has), "reordered")] += 1
        seen.update("made" if h.time < new.now else "pending" for h in rescue.outlook.handovers if old.handovers)
    assert all(seen[kind] >= 2 for kind in ("meeting", "move", "added", "deferred", "reordered", "made", "pending")), (
        seen
    )


def test_the_checker_sees_a_parcel_that_jumps_and_a_meeting_that_is_too_soon():
    old, served, _, new = next(each for seed in SEEDS for each in rescued(seed)[:1] if each[3].handovers)

    def rules(change):
        routes = tuple(replace(route, meetings=change(route.meetings)) for route in new.routes)
        return {rule for rule, _ in faults(replace(new, before=routes, steps=()), old, served)}

    def sooner(meetings):
        return tuple(replace(m, handover=replace(m.handover, time=new.now + 1)) for m in meetings)

    assert "jumped" in rules(lambda _: ())
    assert {"no notice", "not at the meeting"} <= rules(sooner)


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_a_replanned_day_can_be_told_and_exported(seed):
    for _, _, rescue, new in rescued(seed):
        assert all(sentence(rescue, each).endswith(".") for each in rescue.suggestions)
        assert all([headline(new), method_name(new), method_note(new), *warnings(new)])
        assert len(data.replay(new)["steps"]) == len(new.steps)
        assert data.compare(new.phase_one, new)["sides"]
        assert data.routes(new)["routes"]
        written = json.loads(plan_json(new))
        assert [(h["from"], h["to"], h["at"], tuple(h["orders"])) for h in written["handovers"]] == [
            (h.giver, h.receiver, h.at, h.orders) for h in new.handovers
        ]
    assert all(each.make() for each in hand_outs(new, "Rescued").values())
