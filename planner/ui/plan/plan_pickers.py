"""Choosing among the day's plans."""

from pathlib import Path

import streamlit as st

from planner.export.summary import method_name
from planner.model.inputs import SavedPlan
from planner.model.messages import Message, message, say
from planner.model.plan import Plan
from planner.model.words import count, duration
from planner.office import plan_jobs
from planner.office.desk import Desk
from planner.ui.widgets import charts, text


def two_plans(desk: Desk, in_hand: SavedPlan) -> tuple[Plan, Plan]:
    """Let the user pick two plans of the same drivers and orders: at first, Phase I and the plan in hand."""

    def drivers_and_orders(plan: Plan) -> object:
        return plan.day.drivers, tuple(plan.day.by_id)

    plan = in_hand.plan
    others = [
        each.plan
        for each in desk.plans
        if each is not in_hand and drivers_and_orders(each.plan) == drivers_and_orders(plan)
    ]
    plans = [plan.phase_one, *others, plan]
    names = [_described(each) for each in plans]
    names[1:] = [
        message("plan_pickers.numbered", "{name} (plan {number})", name=name, number=k)
        for k, name in enumerate(names[1:], 1)
    ]
    st.html(Path(__file__).with_suffix(".css"))
    before = [message("plan_pickers.before_plan", "Before: {plan}", plan=name) for name in names]
    after = [message("plan_pickers.after_plan", "After: {plan}", plan=name) for name in names]
    first = _pick(say("plan_pickers.before", "Before"), before, 0, f"compare-before-{in_hand.id}")
    second = _pick(say("plan_pickers.after", "After"), after, len(plans) - 1, f"compare-after-{in_hand.id}")
    return plans[first], plans[second]


def _pick(label: str, names: list[Message], usual: int, key: str) -> int:
    shown = text.option_names(dict(enumerate(names)))
    # With no typing to filter by, a tap brings up no keyboard.
    return st.selectbox(label, range(len(names)), usual, shown, key, label_visibility="collapsed", filter_mode=None)


def trade_off(desk: Desk, in_hand: SavedPlan) -> None:
    """Chart moved stops against the longest day, and switch to the plan that is clicked.

    The same plans are also buttons, for those who use no mouse.
    """
    if not (desk.choices and desk.comparable(desk.choices[0])):
        text.small(
            message(
                "plan_pickers.about_choices",
                "Moving more stops makes the days more even, and leaves more time for bad traffic.",
            )
        )
        figures = in_hand.plan.figures()
        shows = message(
            "plan_pickers.shows",
            "A chart of other plans for this day, from no stop moved to the most even days. The plan in use is one "
            "point on it, with {stops} moved and a longest day of {longest}. You can then use any of the others.",
            stops=count(figures.moved, "stop"),
            longest=duration(figures.longest),
        )
        text.to_come(shows)
        about = say("plan_pickers.find_help", "It takes about as long as four plans.")
        busy = desk.job is not None
        st.button(
            say("plan_pickers.find", "Find the choices"),
            on_click=plan_jobs.start_choices,
            args=(desk,),
            help=about,
            disabled=busy,
        )
        return
    made = [each for each in desk.plans if each.plan.settings.optimised and desk.comparable(each)]
    # Of plans with the same moves and the same longest day, to the minute, the later one stands for them all.
    distinct = {
        (each.plan.figures().moved, round(each.plan.figures().longest)): each
        for each in (*desk.choices, *made, in_hand)
    }
    plans = sorted(distinct.values(), key=lambda each: each.plan.figures().moved)
    if len(plans) == 1:
        text.callout(
            message(
                "plan_pickers.no_choice", "There is no other choice: no move was found that shortens the longest day."
            ),
            "note",
        )
        return
    text.small(message("plan_pickers.click", "To use a plan on every page, press its point or its button."))
    chart = charts.moved_against_longest([each.plan for each in plans], in_hand.plan)
    about = say("plan_pickers.chart", "A point for each plan, by its moved stops and its longest day")
    key = f"trade-off-{desk.revision()}-{in_hand.id}"
    clicked = st.altair_chart(chart, width="stretch", on_select="rerun", key=key, alt=about)
    chosen = [plans[point["number"]] for point in clicked["selection"].get("plan", []) if "number" in point]
    with st.container(horizontal=True, gap="xsmall"):
        for k, each in enumerate(plans):
            if st.button(_outcome(each.plan), key=f"choice-{k}", disabled=each is in_hand):
                chosen = [each]
    if chosen and chosen[0] is not in_hand:
        desk.use(chosen[0])
        st.rerun()


def _outcome(plan: Plan) -> str:
    figures = plan.figures()
    return say(
        "plan_pickers.outcome", "{moved} moved, {longest}", moved=figures.moved, longest=duration(figures.longest)
    )


def _described(plan: Plan) -> Message:
    figures = plan.figures()
    return message(
        "plan_pickers.described",
        "{method}, {moved} moved, longest {longest}",
        method=method_name(plan),
        moved=figures.moved,
        longest=duration(figures.longest),
    )
