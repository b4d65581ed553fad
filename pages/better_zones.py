"""Better zones: where stops change hands again and again, and borders that would spare that."""

from functools import partial

import streamlit as st

from planner.export import columns
from planner.export.summary.scenarios import Comparison, Tried
from planner.model.files import ZoneFile
from planner.model.messages import joined, message, say
from planner.office import first_zones, sources
from planner.office.studying import Studying
from planner.office.zone_draft import ZoneDraft
from planner.studies.proposal import propose, verdict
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


def from_nothing(*, alone: bool) -> None:
    """Ask for the number of drivers, and offer a first set of zones. It stands `alone` while there are no zones."""
    label, likely = say("better_zones_page.drivers", "Number of drivers"), first_zones.likely_drivers(desk)
    drivers = st.number_input(label, 1, max(200, likely), likely, width=180)
    label = say("better_zones_page.propose_first", "Propose a first set")
    if st.button(label, type="primary" if alone else "secondary", disabled=busy):
        first_zones.start_proposal(studying, drivers)
        st.rerun()


with st.container(horizontal=True, vertical_alignment="bottom"):
    study_days.choose(studying)
    if draft.in_use:
        if st.button(say("better_zones_page.map_handovers", "Map the hand-overs"), disabled=busy):
            today = [Scenario("", draft.in_use, settings)]
            study_days.start(studying, "hand-overs", partial(try_scenarios, studying.days(), source, today))
        if st.button(say("better_zones_page.propose", "Propose new borders"), type="primary", disabled=busy):
            study_days.start(studying, "proposal", partial(propose, studying.days(), source, settings))
        with st.popover(say("better_zones_page.from_nothing", "Start from nothing")):
            from_nothing(alone=False)
    else:
        from_nothing(alone=True)

with heading:
    proposal, handed = study_days.found(studying, "proposal"), study_days.found(studying, "hand-overs")
    if proposal:
        text.headline(*verdict(proposal))
    elif not draft.in_use:
        about = message(
            "better_zones_page.about_first",
            "Say how many drivers you have. Zoneplan draws a zone for each, with about the same work in all of them.",
        )
        text.headline(message("better_zones_page.first", "Your first zones"), about)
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
                if desk.checked.zones:
                    zone_versions.save(draft, proposal.zones)
                else:
                    draft.use(ZoneFile(message("better_zones_page.first_name", "proposed by Zoneplan"), proposal.zones))
                    st.switch_page(menu.page("orders"))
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
