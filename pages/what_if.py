"""What if: other zones and fleets, tried on many days."""

import streamlit as st

from planner.export.summary.scenarios import Comparison, Tried, fewest_enough, fleet_headline
from planner.model.messages import joined, message, say
from planner.model.words import count
from planner.office import sources
from planner.office.studying import Studying
from planner.studies.what_if import Scenario, fleet_size, smallest_fleet, try_scenarios
from planner.ui.managers import costs, findings, scenario_table, study_days
from planner.ui.shell import page
from planner.ui.widgets import text

desk = page.open_page()
if desk.inputs.depot is None:
    page.send_to_orders(
        desk, message("what_if_page.needs", "To try other fleets and zones, first set the depot, and load some orders.")
    )
studying, source = page.helper(Studying, desk), sources.source_of(desk.inputs.travel)
text.headline(
    message("what_if_page.title", "What if?"),
    joined(
        message(
            "what_if_page.about",
            "Each row is a scenario, to be set beside things as they are now. Type in a cell to change it, or in the "
            "empty row to add one. A driver more is a spare. One fewer is the least busy, whose zone is shared out.",
        ),
        study_days.planned_with(desk),
    ),
)
rows, busy = scenario_table.editor(desk), desk.job is not None
with st.container(horizontal=True):
    study_days.choose(studying)
    compare = st.button(say("what_if_page.compare", "Compare the scenarios"), type="primary", disabled=busy)
    count_drivers = st.button(say("what_if_page.count_drivers", "How many drivers do we need?"), disabled=busy)
    costs.form(desk)
if compare:
    days = studying.days()
    scenarios = scenario_table.scenarios(desk, days[0], rows)
    names, limits = [each.name for each in scenarios], [each.settings.limit for each in scenarios]
    st.session_state["fleet-first"] = False
    study_days.start(
        studying,
        "scenarios",
        lambda batch: list(map(Tried, names, try_scenarios(days, source, scenarios, batch), limits)),
    )
if count_drivers:
    days = studying.days()
    today = Scenario("", days[0].zones, desk.inputs.settings)
    st.session_state["fleet-first"] = True
    study_days.start(
        studying, "fleet", lambda batch: (fleet_size(days, today), smallest_fleet(days, source, today, batch))
    )

# The answer to the latest question stands first.
upper, lower = st.container(), st.container()
for_fleet, for_scenarios = (upper, lower) if st.session_state.get("fleet-first") else (lower, upper)
with for_scenarios:
    if compared := study_days.found(studying, "scenarios"):
        comparison = Comparison(compared, compared[0], desk.inputs.rates)
        findings.in_full(comparison, comparison.headline(), comparison.meaning_of_works(), "scenarios.csv")
with for_fleet:
    if counted := study_days.found(studying, "fleet"):
        now, fleets = counted
        tried = {drivers: Tried(count(drivers, "driver"), outcomes) for drivers, outcomes in fleets.items()}
        comparison = Comparison(list(tried.values()), tried[now], desk.inputs.rates)
        caveat = message(
            "what_if_page.no_proof",
            "That is what the search found, with the zones, limit and cap on moved stops in use. It is not a proof.",
        )
        advice = fewest_enough(fleets) is None and message(
            "what_if_page.raise_cap",
            "Extra drivers take only moved stops. Try a higher cap on those, under More settings on Plan.",
        )
        note = joined(comparison.meaning_of_works(), caveat, advice)
        findings.in_full(comparison, fleet_headline(fleets), note, "fleet.csv")
if not (compared or counted):
    text.cards(
        {
            message("what_if_page.compare", "Compare the scenarios"): message(
                "what_if_page.compare_shows",
                "Every chosen day is planned under every row. You will see which scenarios work, with charts of their "
                "overtime and of the stops that must move.",
            ),
            message("what_if_page.count_drivers", "How many drivers do we need?"): message(
                "what_if_page.count_shows",
                "The chosen days are planned with fewer or more drivers, until the smallest fleet that works is found.",
            ),
            message("costs.open", "Pay and costs"): message(
                "what_if_page.costs_shows", "With your rates, both also give the saving or loss a day and a month."
            ),
        }
    )
