"""Each driver's range against the limit, and the stops that must move for more certainty."""

import streamlit as st

from planner.export.summary.chances import has_chances, variation_note
from planner.export.summary.explanations import ABOUT_LATE_CHANCE
from planner.model.messages import joined, message, say, worded
from planner.model.plan import Plan
from planner.model.words import listing
from planner.office.certainties import LEVELS, Certainties
from planner.ui.widgets import risk_charts, text

MOST_DRIVERS_CHARTED = 30


def ranges(plan: Plan) -> None:
    """Show when each driver is likely to be back, and where the variation comes from."""
    drivers = sum(bool(route.stops) for route in plan.routes)
    if not (plan.variation and has_chances(plan)):
        older = message("certainty.older_plan", "This plan was made before plans had chances. Plan again to see them.")
        text.callout(older, "note")
    elif drivers:
        key = message("certainty.key", "The dot is an average day, and 8 days in 10 end within the bar.")
        some = drivers > MOST_DRIVERS_CHARTED and message(
            "certainty.some_drivers", "These are the {number} likeliest to be late.", number=MOST_DRIVERS_CHARTED
        )
        text.small(joined(key, some))
        chart = risk_charts.ranges_against_limit(plan, MOST_DRIVERS_CHARTED)
        st.altair_chart(chart, width="stretch", alt=worded(risk_charts.ABOUT_RANGES))
        text.small(joined(ABOUT_LATE_CHANCE, variation_note(plan.variation)))


def levels(certainties: Certainties) -> None:
    """Chart the stops that each certainty moves, and switch to the plan that is clicked.

    The same plans are also buttons, for those who use no mouse.
    """
    desk, plans = certainties.desk, certainties.plans
    if not plans:
        text.small(
            message(
                "certainty.about",
                "To be on time more often, a full driver needs more room, and so more stops must move.",
            )
        )
        shows = message(
            "certainty.shows",
            "A bar for an average day, and one each for being on time on {levels}% of days. Each gives the stops that "
            "must move, how often nobody is late, and the overtime to expect. You can then use any of these plans.",
            levels=listing(list(map(str, LEVELS))),
        )
        text.to_come(shows)
        st.button(
            say("certainty.find", "Plan at each certainty"),
            type="primary",
            on_click=certainties.start,
            help=say("certainty.find_help", "It takes as long as a few plans."),
            disabled=desk.job is not None,
        )
        return
    in_hand = next((each for each in plans if desk.in_hand and each.id == desk.in_hand.id), None)
    text.small(
        message(
            "certainty.click",
            "Each bar is a plan in which every driver is to be on time that often. To use it, and its certainty from "
            "now on, press the bar or its button.",
        )
    )
    chart = risk_charts.moved_by_certainty([each.plan for each in plans], in_hand.plan if in_hand else None)
    key = f"certainties-{desk.revision()}-{plans[0].id}"
    about = say("certainty.chart", "Bars of the stops that must move at each certainty")
    clicked = st.altair_chart(chart, width="stretch", on_select="rerun", key=key, alt=about)
    chosen = [plans[bar["number"]] for bar in clicked["selection"].get("plan", []) if "number" in bar]
    with st.container(horizontal=True, gap="xsmall"):
        for k, each in enumerate(plans):
            label = worded(risk_charts.certainty_name(each.plan))
            if st.button(label, key=f"certainty-{k}", disabled=each is in_hand or desk.job is not None):
                chosen = [each]
    if chosen and chosen[0] is not in_hand and not desk.job:
        certainties.take(chosen[0])
        st.rerun()
