"""A day's cost, and what is said of a saving."""

import html
import re
from dataclasses import replace

import pytest

from planner import Driver, InputError, Settings, StraightLine, plan_day
from planner.export.hand_out import hand_outs
from planner.export.summary import money
from planner.export.summary.scenarios import Comparison, Tried
from planner.model.costs import Cost, Rates, Saving, Workload, day_cost
from planner.model.messages import message, translated_by
from planner.model.order import Unplanned
from planner.model.plan import Step
from planner.planning.batch import Batch
from planner.studies import columns
from planner.studies.what_if import Scenario, try_scenarios
from tests.export.busy_day import DAY, WEST, busy_plan
from tests.export.older import as_released
from tests.export.pseudo import latin_words, write_catalogue

pytestmark = pytest.mark.usefixtures("brief_search")

RATES = Rates(hourly=60, overtime=90, per_km=2, currency="฿", days_a_month=20)
# Two shifts of 8 hours. One driver works 9 hours and the other 5.
WORK = Workload(orders=50, shifts=960, worked=840, overtime=60, expected_overtime=80, km=100)


@pytest.mark.parametrize(
    ("work", "rates", "cost"),
    [
        (WORK, RATES, Cost(960, 120, 200)),
        (WORK, replace(RATES, whole_shift=False), Cost(760, 120, 200)),
        (WORK, replace(RATES, overtime=None), Cost(960, 80, 200)),
        (WORK, replace(RATES, overtime=0), Cost(960, 0, 200)),
        (WORK, Rates(overtime=90), Cost(0, 120, 0)),
        (WORK._replace(expected_overtime=None, km=None), RATES, Cost(960, 90, 0)),
    ],
)
def test_a_days_cost(work, rates, cost):
    assert day_cost(work, rates) == cost


def test_how_drivers_are_paid_decides_what_saves():
    shorter, fewer, hours = WORK._replace(worked=780), WORK._replace(shifts=480), replace(RATES, whole_shift=False)
    assert [Saving.between(WORK, each, RATES).a_day for each in (shorter, fewer)] == [0, 480]
    assert [Saving.between(WORK, each, hours).a_month for each in (shorter, fewer)] == [1200, 0]


def test_what_only_one_side_knows_is_no_saving():
    assert Saving.between(WORK, WORK._replace(km=None, expected_overtime=None), RATES).a_day == 0


@pytest.mark.parametrize(
    "given", [{}, {"hourly": 0}, {"hourly": -1}, {"per_km": float("nan")}, {"hourly": 1, "days_a_month": 40}]
)
def test_senseless_rates_are_refused(given):
    with pytest.raises(InputError):
        Rates(**given)


def test_a_shift_is_paid_whole_however_late_the_driver_leaves_and_an_absence_is_not():
    day = replace(DAY, roster=(Driver(WEST, start="08:00", latest_start="10:00", end="12:00"), DAY.roster[1]))
    plan = plan_day(day, StraightLine(), Settings(method="zones", limit=120))
    assert Workload.of_plan(plan).shifts == 240 + 120


@pytest.fixture(scope="module")
def plan():
    """A plan whose one step takes an hour of overtime off a route."""
    base = busy_plan("zones", 30)
    route = max(base.routes, key=lambda each: each.minutes)
    assert route.overtime() > 60
    shorter = replace(route, minutes=route.minutes - 60, expected_overtime=route.expected_overtime - 40)
    return replace(base, steps=(Step((shorter,)),))


def codes(messages):
    return {each.code for each in messages}


def test_a_saving_says_what_it_is_measured_against_and_rests_on(plan):
    found = money.verdict(plan.phase_one, plan, RATES)
    assert found.headline == "This plan saves about 60 ฿ a day, or 1,200 ฿ a month."
    assert all(words in found.basis for words in ("own zone", "All of it comes from a better order", "times 20"))
    assert "If every day went exactly as planned, it would save 90 ฿ a day." in found.method
    assert codes(found.cautions) == {"money.straight_km"} and "money.undone" in codes(found.method)


def test_a_loss_is_called_a_loss(plan):
    found = money.verdict(plan, plan.phase_one, RATES)
    assert found.headline == "This plan loses money: about 60 ฿ a day, or 1,200 ฿ a month."
    assert "own zone" not in found.basis


def test_an_older_plan_is_priced_on_an_average_day(plan):
    found = money.verdict(as_released(plan.phase_one), plan, RATES)
    assert "90 ฿ a day" in found.headline and "money.average_overtime" in codes(found.method)


def test_deferring_is_no_saving(plan):
    [route] = plan.steps[0].routes
    step = Step((replace(route, stops=route.stops[:-1]),), deferred=route.stops[-1:])
    less = replace(plan, steps=(step,), deferred=(Unplanned(route.stops[-1], "-"),))
    found = money.verdict(less.phase_one, less, RATES)
    assert found.headline.code == "money.no_saving" and "month" not in found.basis
    assert "money.other_orders" in codes(found.cautions)


def test_a_rescue_is_not_multiplied_into_a_month(plan):
    rescued = replace(plan, now=36000)
    found = money.verdict(rescued.phase_one, rescued, RATES)
    assert found.headline == "This plan saves about 60 ฿ on this day." and "month" not in found.basis


def test_plans_for_other_hours_carry_a_warning(plan):
    assert "money.other_conditions" in codes(money.verdict(plan, busy_plan("zones", 120), RATES).cautions)


def test_distances_that_are_unknown_or_estimated(plan):
    known, unknown = (Saving.between(WORK, WORK._replace(km=km), RATES) for km in (90, None))
    wrapped = message("study.with_generated", "{source}, with generated orders", source=plan.source)
    assert codes(money.distance_cautions(known, [wrapped])) == {"money.straight_km"}
    assert codes(money.distance_cautions(unknown, ["roads"])) == {"money.no_km"}
    assert money.distance_cautions(known, ["roads"]) == []


def test_only_the_report_holds_the_rates_and_only_if_there_are_any(plan, tmp_path):
    rates = replace(RATES, currency="<๛>")
    files = {name: each.make() for name, each in hand_outs(plan, "1", rates=rates).items()}
    assert [name for name, made in files.items() if "๛".encode() in made] == ["report.html"]
    assert "saves about 60 &lt;๛&gt; a day" in files["report.html"].decode()
    assert b"saves about" not in hand_outs(plan, "1")["report.html"].make()
    with translated_by(write_catalogue(tmp_path)):
        page = hand_outs(plan, "1", rates=RATES)["report.html"].make().decode()
    assert latin_words(html.unescape(re.sub(r"(?s)<(script|style)>.*?</\1>|<[^>]*>", " ", page))) == set()


@pytest.fixture(scope="module")
def tried():
    now = Scenario("now", DAY.zones, Settings(limit=400))
    others = replace(now, name="fewer", drivers=-1), replace(now, name="more", drivers=1)
    scenarios = now, *others, replace(now, name="quiet", more_orders=-50)
    found = try_scenarios([replace(DAY, roster=())], StraightLine(), scenarios, Batch(lambda *_: None))
    return [Tried(each.name, days) for each, days in zip(scenarios, found, strict=True)]


def test_scenarios_are_measured_against_now(tried):
    comparison = Comparison(tried, tried[0], Rates(hourly=60, overtime=0, days_a_month=20))
    assert [row[columns.SAVING_A_MONTH] for row in comparison.rows()] == [0, 8000, -8000, None]
    assert comparison.best_saving().startswith('"fewer" saves about 400 a day, or 8,000 a month, against "now".')
    assert '"more" costs about 400 a day, or 8,000 a month, more than "now".' in comparison.about(tried[2])
    assert "another number of orders" in comparison.about(tried[3]) and "a month" not in comparison.about(tried[3])
    assert comparison.cautions() == []
    longer = comparison._replace(tried=[tried[0], tried[1]._replace(limit=600)])
    assert codes(longer.cautions()) == {"scenarios.limits"}
    assert columns.COST not in comparison._replace(rates=None).rows()[0]


def failing(scenario, good_days):
    """The scenario on two days, of which so many work."""
    [day] = scenario.outcomes
    return scenario._replace(
        outcomes=[day._replace(breaches=0, stranded=0, unsure=int(k >= good_days)) for k in range(2)]
    )


@pytest.mark.parametrize(
    ("good_days", "headline", "saving"),
    [
        ((1, 0, 2), 'Only "more" works', '"more" costs about 400 a day, or 8,000 a month, more than "now". Nothing'),
        ((2, 1, 2), 'Only "now" and "more" work', "No scenario that works delivers the same orders for less"),
        ((1, 0, 0), '"now" does best: it works on 1 of the 2 days', 'against "now". But it fails on 2 of 2 days.'),
        ((0, 0, 0), "does best: the work fits, but with too little room", '"fewer" saves about 400'),
    ],
)
def test_the_money_leads_with_the_cheapest_scenario_that_works(tried, good_days, headline, saving):
    scenarios = list(map(failing, tried, good_days))
    comparison = Comparison(scenarios, scenarios[0], Rates(hourly=60, overtime=0, days_a_month=20))
    assert headline in comparison.headline() and saving in comparison.best_saving()


def test_a_scenario_says_how_many_drivers_a_day_would_run_late(tried):
    [day] = tried[0].outcomes
    risky = Tried("risky", [day._replace(expected_late=late) for late in (1.0, 1.6)])
    safe = Tried("safe", [day._replace(expected_late=0.01)])
    comparison = Comparison([risky, safe], risky)
    assert "Expect 1.3 drivers a day to run late." in comparison.about(risky)
    assert "Expect" not in comparison.about(safe)
    [[tight]] = try_scenarios(
        [DAY], StraightLine(), [Scenario("", DAY.zones, Settings(limit=1))], Batch(lambda *_: None)
    )
    assert tight.expected_late == len(tight.figures.late) > 0


def test_scenarios_that_all_miss_windows_are_not_said_to_fit(tried):
    missing = [each._replace(outcomes=[each.outcomes[0]._replace(breaches=1)]) for each in tried]
    assert Comparison(missing, missing[0]).headline().code == "scenarios.never_works"
