"""Pay and costs from the form to the set-up, and what the managers' pages show before and after their buttons."""

import json
import threading
from dataclasses import replace
from unittest.mock import Mock

import pytest

from planner import Settings, StraightLine
from planner.export import tables
from planner.model.costs import Rates
from planner.model.inputs import new_id
from planner.office import days, describing
from planner.office.certainties import Certainties
from planner.office.zone_draft import ZoneDraft
from planner.planning.batch import Batch
from planner.store.store import Store
from planner.studies.own_zones import OwnZoneDays
from planner.studies.paper import paper_studies
from planner.ui.managers.study_guide import QUESTIONS
from planner.ui.widgets import charts, table
from tests import desks
from tests.export.busy_day import DAY, busy_plan
from tests.ui.test_certainty_pages import opened, words

pytestmark = pytest.mark.usefixtures("brief_search")

RATES = Rates(hourly=60, currency="<i>")


@pytest.fixture
def desk(store):
    return desks.at_own_depot(store)


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def test_money_is_out_of_sight_until_rates_are_saved(desk):
    app = opened(desk, "compare")
    assert "a month" not in words(app) and "The range is" in words(app) and "days in 100" in words(app)
    labelled(app.button, "Save the rates").click().run()
    assert desk.failure.code == "rates.none"
    labelled(app.number_input, "Pay for an hour").set_value(60)
    labelled(app.text_input, "Currency").set_value("<i>")
    labelled(app.button, "Save the rates").click().run()
    assert desk.inputs.rates == RATES and not desk.failure
    assert "60 &lt;i&gt; an hour for the whole shift" in words(app)
    labelled(app.button, "Remove the rates").click().run()
    assert desk.inputs.rates is None and "whole shift" not in words(app)


def test_rates_last_can_be_undone_and_leave_a_plan_up_to_date(desk):
    for now in None, 36000:
        desk.use(replace(desk.in_hand, plan=replace(desk.plan, now=now), id=new_id()))
        desk.change(rates=replace(RATES, per_km=now))
        assert not desk.out_of_date
    desk.undo()
    assert desks.arrived(desk.store, desks.Clock(desks.TUESDAY)).inputs.rates == RATES
    assert any("Pay and costs were set to 60" in line for _, line in describing.log_lines(desk.log))
    days.open_sample(desk, "b")
    desk.change(rates=Rates(hourly=1))
    assert desk.store.setup()["rates"] == RATES


def test_a_viewer_cannot_change_them(desk):
    desk.change(rates=RATES)
    viewer = desks.arrived(Store(desk.store.path, view_only=True))
    app = opened(viewer, "compare")
    assert "for the whole shift" in words(app) and not app.number_input
    viewer.change(rates=None)
    assert viewer.failure and viewer.inputs.rates == desk.store.setup()["rates"] == RATES


def test_what_if_always_tries_today_and_prices_a_study_that_is_done(desk):
    desk.save_work(scenarios=({"zones": ":in-use:", "drivers": 1, "limit": 480, "start": "09:00", "orders": 0},) * 2)
    app = opened(desk, "what_if")
    assert "You will see" in words(app)
    for button in "Compare the scenarios", "How many drivers do we need?":
        labelled(app.button, button).click().run()
        if desk.job:
            desks.finish(desk)
        app.run()
    assert words(app).count("<dt>As now</dt>") == words(app).count("<dt>1 driver more</dt>") == 1
    assert "a month" not in words(app)
    desk.change(rates=Rates(hourly=60, overtime=0))
    app.run()
    assert "costs about 480 a day, or 12,480 a month, more than &quot;As now" in words(app)
    assert "have changed" not in words(app)


def test_every_study_is_announced_and_its_axes_write_numbers_out():
    found = paper_studies(DAY, StraightLine(), Settings(limit=120), Batch(lambda *_: None))
    assert [study.name for study in found.studies] == list(QUESTIONS)
    sweep = next(study for study in found.studies if study.name == "limit-sweep")
    axes = json.loads(charts.of_study(sweep, sweep.ys[0], DAY).to_json())["encoding"]
    assert axes["x"]["axis"]["format"] == axes["y"]["axis"]["format"] == ",~f"


def test_a_drivers_figures_stand_before_and_after_in_one_cell_and_names_stay_text():
    first = busy_plan("zones", 30)
    route = replace(first.routes[0], driver="<u>", minutes=95)
    first, second = (Mock(routes=[each], deferred=(), variation=None) for each in (route, replace(route, minutes=30)))
    shown = table.markup(tables.driver_changes(first, second), '"')
    assert "<td><span>1 h 35 →</span> <b>30 min</b></td><td><span>1 h 05 →</span> <b>0 min</b></td>" in shown
    assert f"<td>{len(route.stops)}</td>" in shown and "&lt;u&gt;" in shown and 'aria-label="&quot;"' in shown


def test_drivers_with_limits_of_their_own_are_charted_against_those():
    plan = busy_plan("zones", 30)
    own = replace(plan, before=(replace(plan.before[0], limit=240), *plan.before[1:]))
    for each, mark in (plan, "rule"), (own, "tick"):
        assert json.loads(charts.days_before_and_after(each, each).to_json())["layer"][2]["mark"]["type"] == mark


def test_the_plan_in_hand_stands_for_its_own_certainty(desk):
    desk.change(settings=replace(desk.inputs.settings, on_time=90))
    desks.plan(desk, "optimize")
    certainties = Certainties(desk)
    certainties.start()
    desks.finish(desk)
    assert [each is desk.in_hand for each in certainties.plans] == [False, False, True, False, False]


def test_better_zones_does_not_wait_for_the_editor_and_prices_its_proposal(desk, monkeypatch):
    desk.change(rates=RATES)
    held, draft = threading.Event(), ZoneDraft(desk)
    monkeypatch.setattr(OwnZoneDays, "minutes", lambda *_: held.wait(60))
    draft.prepare()
    assert desk.job
    app = opened(desk, "better_zones", **{"helper-ZoneDraft": draft})
    held.set()
    labelled(app.button, "Propose new borders").click().run()
    if desk.job:
        desks.finish(desk)
    assert "&quot;In use&quot; stands for today" in words(app.run())
    draft.prepare()
    desks.finish(desk)
    assert draft.timer
