"""Choosing among the day's plans."""

import streamlit as st

from planner.export.summary import method_name
from planner.model.plan import Plan
from planner.model.words import duration
from planner.ui import charts, text
from planner.ui.desk import Desk


def two_plans(desk: Desk, plan: Plan) -> tuple[Plan, Plan]:
    """At first, Phase I and the plan in hand."""
    plans = [plan.phase_one, *(each for each, _ in desk.plans)]
    names = [_described(each) + (f" (plan {k})" if k else "") for k, each in enumerate(plans)]
    chosen = []
    for column, side, usual in zip(st.columns(2), ("Before", "After"), (0, len(plans) - 1), strict=True):
        labelled = {f"{side}: {name}": each for name, each in zip(names, plans, strict=True)}
        key = f"compare-{side}-{id(plan)}"
        chosen.append(labelled[column.selectbox(side, list(labelled), usual, key=key, label_visibility="collapsed")])
    return chosen[0], chosen[1]


def trade_off(desk: Desk, plan: Plan) -> None:
    """The chart, and the same plans as buttons for those who use no mouse."""
    if not desk.alternatives:
        text.small("Moving more stops makes the days more even, and leaves more time for bad traffic.")
        st.button("Find the choices", type="primary", on_click=desk.start_choices, help="About four plans' work.")
        return
    kept = [each for each, _ in desk.plans if each.settings.optimised and not each.choice and desk.comparable(each)]
    plans = sorted(
        {id(each): each for each in (*desk.alternatives, *kept, plan)}.values(), key=lambda p: p.figures().moved
    )
    text.small("Click a point to use that plan on every page.")
    chart = charts.moved_against_longest(plans, plan)
    clicked = st.altair_chart(chart, width="stretch", on_select="rerun", key=f"trade-off-{id(plan)}")
    chosen = [plans[point["number"]] for point in clicked["selection"].get("plan", []) if "number" in point]
    with st.container(horizontal=True, gap="xsmall"):
        for k, each in enumerate(plans):
            label = f"{each.figures().moved} moved, {duration(each.figures().longest)}"
            if st.button(label, key=f"choice-{k}", disabled=each is plan):
                chosen = [each]
    if chosen and chosen[0] is not plan:
        desk.pick(chosen[0])
        st.rerun()


def _described(plan: Plan) -> str:
    figures = plan.figures()
    return f"{method_name(plan)}, {figures.moved} moved, longest {duration(figures.longest)}"
