"""Better zones: where stops change hands again and again, and borders that would spare that."""

from functools import partial

import streamlit as st

from planner.export import columns
from planner.export.summary.scenarios import Comparison, Tried
from planner.intake.orders.screening import screened
from planner.model.files import ZoneFile
from planner.model.messages import joined, message, say
from planner.office import sources
from planner.office.studying import Studying
from planner.office.zone_draft import ZoneDraft
from planner.studies.proposal import propose, rough_zones, verdict
from planner.studies.what_if import Scenario, hot_spots, try_scenarios
from planner.ui.managers import findings, study_days, zone_versions
from planner.ui.shell import menu, page
from planner.ui.widgets import maps, table, text

if "desk" in st.session_state:
    # The menu leads here through the zone editor, whose work this page has no use for.
    page.helper(ZoneDraft, st.session_state.desk).stop_preparing()
desk = page.open_page()
if desk.inputs.depot is None:
    page.send_to_orders(
        desk, message("better_zones_page.needs", "To get better zones, first set the depot, and load some orders.")
    )
studying, draft = page.helper(Studying, desk), page.helper(ZoneDraft, desk)
source, settings = sources.source_of(desk.inputs.travel), desk.inputs.settings
heading, busy = st.container(), desk.job is not None

with st.container(horizontal=True, vertical_alignment="center"):
    study_days.choose(studying)
    if st.button(say("better_zones_page.map_handovers", "Map the hand-overs"), disabled=busy or not draft.in_use):
        today = [Scenario("", draft.in_use, settings)]
        study_days.start(studying, "hand-overs", partial(try_scenarios, studying.days(), source, today))
    if st.button(
        say("better_zones_page.propose", "Propose new borders"), type="primary", disabled=busy or not draft.in_use
    ):
        study_days.start(studying, "proposal", partial(propose, studying.days(), source, settings))
    with st.popover(say("better_zones_page.from_nothing", "Start from nothing")):
        drivers = st.number_input(
            say("better_zones_page.drivers", "Number of drivers"), 1, 200, len(draft.in_use) or 10
        )
        if st.button(say("better_zones_page.propose_first", "Propose a first set"), disabled=busy):
            rough = rough_zones([order for file in studying.orders() for order in screened(file, None).orders], drivers)
            study_days.start(
                studying, "proposal", partial(propose, studying.days(ZoneFile("", rough)), source, settings, first=True)
            )

with heading:
    proposal, handed = study_days.found(studying, "proposal"), study_days.found(studying, "hand-overs")
    if proposal:
        text.headline(*verdict(proposal))
    else:
        about = message(
            "better_zones_page.about",
            "Hand-overs show where stops go to another driver day after day. New borders even out the work, and "
            "change as little ground as they can.",
        )
        text.headline(message("better_zones_page.title", "Better zones"), joined(about, study_days.planned_with(desk)))

spots = hot_spots(handed[0]) if handed else []
chart, side = st.columns([2, 1]) if proposal or spots else (st.container(), st.container())
with chart:
    maps.zones_map(desk, draft.in_use, proposal, handed[0] if handed else [])
with side:
    if proposal:
        with st.container(horizontal=True):
            if st.button(say("better_zones_page.accept", "Accept"), type="primary"):
                zone_versions.save(draft, proposal.zones)
            if st.button(say("better_zones_page.edit_first", "Edit it first")):
                draft.become(proposal.zones)
                st.switch_page(menu.page("zones"))
        sides = (
            (message("better_zones_page.in_use", "In use"), proposal.before),
            (message("better_zones_page.proposed", "Proposed"), proposal.after),
        )
        tried = [Tried(name, outcomes) for name, outcomes in sides if outcomes]
        comparison = Comparison(tried, tried[0], desk.inputs.rates if proposal.before else None)
        if priced := comparison.against_now(tried[-1]):
            unpriced = message("better_zones_page.unpriced", "Having fewer stops to move is not counted as money.")
            findings.in_money(comparison, priced, unpriced)
        findings.as_table(comparison, "proposal.csv")
        text.small(findings.how_found(proposal.after))
    if spots:
        title = say("better_zones_page.rings", "The rings, the most frequent first")
        days = message("better_zones_page.days_of", "days, of {days}", days=len(handed[0]))
        rows: table.Rows = [
            {columns.GIVER: spot.giver, columns.RECEIVER: spot.receiver, days: spot.days, columns.STOPS: spot.stops}
            for spot in spots
        ]
        with st.expander(title, expanded=not proposal):
            table.plain(rows, title)
