"""The toolbar of the Plan page."""

from dataclasses import replace
from datetime import time
from functools import partial
from typing import Any

import streamlit as st

from planner.model.errors import InputError
from planner.model.messages import joined, message, say, worded
from planner.model.plan import Plan
from planner.model.settings import VEHICLE_NAMES, VEHICLES
from planner.office import experience, plan_jobs
from planner.office.by_hand import ByHand
from planner.office.desk import Desk
from planner.planning.longer import can_search_longer
from planner.ui.orders import order_tables
from planner.ui.shell import menu
from planner.ui.widgets import text

_CERTAINTIES = (50, 70, 80, 85, 90, 95, 98, 99)
_HOURS = [f"{hour:02d}:00" for hour in range(24)]
_GOALS = {False: message("plan_page.fit_limit", "Fit the limit"), True: message("plan_page.even_days", "Even days")}
_BUTTONS = {
    "zones": (
        message("plan_page.phase_one", "Phase I: own zones"),
        message("plan_page.phase_one_help", "Each driver serves their own zone, nearest stop first."),
    ),
    "adjust": (
        message("plan_page.phase_two", "Phase I + II: move stops"),
        message(
            "plan_page.phase_two_help",
            "The published method: Phase I, then late drivers hand stops to their nearest neighbours.",
        ),
    ),
    "optimize": (
        message("plan_page.optimise", "Optimise"),
        message(
            "plan_page.optimise_help",
            "Reorder the routes and move as few stops as it can, in all-day traffic. Locks are kept.",
        ),
    ),
}


def toolbar(desk: Desk) -> None:
    """Show the settings and a button for each method, and save any setting that was changed."""
    bar = st.container(horizontal=True, vertical_alignment="bottom", key="toolbar")
    with bar:
        with st.container(key="settings-fold"):
            text.fold(message("plan_page.settings", "Settings and methods"))
        chosen = _usual_settings(desk)
        with st.popover(say("plan_page.more_settings", "More settings")):
            chosen |= _rare_settings(desk) | _log_settings(desk)
    refused = False
    try:
        if (settings := replace(desk.inputs.settings, **chosen)) != desk.inputs.settings:
            desk.change(settings=settings, typed=True)
    except InputError as error:
        text.callout(error.message, "error")
        refused = True
    bar.space("stretch")
    for family, (label, about) in _BUTTONS.items():
        kind: Any = "primary" if family == "optimize" else "secondary"
        unable = refused or desk.job is not None or not desk.day
        if bar.button(worded(label), key=f"plan-{family}", help=worded(about), type=kind, disabled=unable):
            plan_jobs.start_planning(desk, family)


def changes(desk: Desk, by_hand: ByHand, note: str) -> None:
    """Show a note on the plan, and the buttons that repair it, add to it, undo and hand it out."""
    if desk.view_only:
        text.small(note)
        return
    words, buttons = st.container(key="changes").columns([1.1, 1], vertical_alignment="center")
    with words:
        text.small(note)
    busy = desk.job is not None or bool(desk.work.viewing)
    with buttons, st.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
        if desk.out_of_date and desk.day and not busy:
            about = say(
                "plan_page.repair_help",
                "Fit this plan to the changed orders, drivers and settings, with as little change as possible.",
            )
            st.button(say("plan_page.repair", "Repair"), on_click=plan_jobs.start_repair, args=(desk,), help=about)
        if desk.plan and desk.day and not busy:
            _deferring(desk, desk.plan)
            if can_search_longer(desk.plan) and not desk.out_of_date:
                about = say(
                    "plan_page.longer_help",
                    "Go on from this plan, with four times the usual search. You get a better plan or keep this one. "
                    "Your moves by hand stand.",
                )
                label = say("plan_page.longer", "Search longer")
                st.button(label, on_click=plan_jobs.start_longer_search, args=(desk,), help=about)
        if st.button(say("plan_page.late_order", "Add a late order"), disabled=busy):
            order_tables.late_order(by_hand)
        st.button(say("button.undo", "Undo"), on_click=desk.undo, disabled=busy or not desk.undo_leaves_a_plan)
        st.button(say("button.redo", "Redo"), on_click=desk.redo, disabled=busy or not desk.can_redo)
        if not desk.viewer and st.button(
            say("plan_page.hand_out", "Hand out"), icon=":material/print:", disabled=desk.job is not None
        ):
            st.switch_page(menu.page("hand_out"))


def _deferring(desk: Desk, plan: Plan) -> None:
    """On a day that cannot be done, offer the other way out: leaving orders for another day, or the overtime."""
    if plan.deferred:
        label = say("plan_page.keep_all", "Keep every order")
        about = say("plan_page.keep_all_help", "Plan again with all the orders, and accept the overtime.")
    elif plan.settings.optimised and not plan.settings.defer and (plan.figures().late or plan.breached):
        label = say("plan_page.defer", "Leave some for another day")
        about = say(
            "plan_page.defer_help",
            "Plan again with the fewest orders of the lowest priority left out. The next day is offered them.",
        )
    else:
        return
    st.button(label, help=about, on_click=partial(plan_jobs.start_planning, desk, defer=not plan.deferred))


def _key(desk: Desk, setting: str) -> str:
    return f"{setting}-{desk.revision(setting)}"


def _usual_settings(desk: Desk) -> dict[str, Any]:
    """Show the settings that are always in view, and return their values by field."""
    now = desk.inputs.settings
    limit = st.number_input(
        say("plan_page.limit", "Limit (minutes)"), 1, 1440, int(now.limit), 5, key=_key(desk, "limit"), width=135
    )
    goal = st.segmented_control(
        say("plan_page.goal", "Goal"),
        list(_GOALS),
        default=now.balanced,
        format_func=text.option_names(_GOALS),
        required=True,
        key=_key(desk, "method"),
        help=say(
            "plan_page.goal_help",
            "Even days makes the longest day as short as it can. For Phase II, that is the best limit.",
        ),
    )
    on_time = _certainty(desk)
    method = "optimize-balanced" if goal else "optimize"
    return {"limit": limit, "on_time": on_time, "method": method}


def _certainty(desk: Desk) -> float | None:
    """Show the choice of how often each driver should be on time, and return it. None plans for the average day."""
    now = desk.inputs.settings.on_time or 0
    names = {
        level: message("plan_page.percent_of_days", "{percent:g}% of days", percent=level)
        if level
        else message("plan_page.certainty_off", "Off")
        for level in sorted({0, *_CERTAINTIES, now})
    }
    chosen = st.selectbox(
        say("plan_page.certainty", "On time"),
        list(names),
        list(names).index(now),
        format_func=text.option_names(names),
        key=_key(desk, "on_time"),
        width=140,
        help=say(
            "plan_page.certainty_help",
            "How often each driver should be back within the limit. At 90%, each gets enough room to be on time "
            "9 days in 10. More certainty moves more stops. Off plans for an average day, on which a full route "
            "is late half the time.",
        ),
    )
    return chosen or None


def _rare_settings(desk: Desk) -> dict[str, Any]:
    """Show the settings under "More settings", and return their values by field."""
    now = desk.inputs.settings
    work, search = st.container(width=600).columns(2, gap="medium")
    start = work.time_input(
        say("plan_page.start", "Drivers leave at"), time.fromisoformat(now.start), key=_key(desk, "start")
    )
    return {
        "start": f"{start:%H:%M}" if start else now.start,
        "service": work.number_input(
            say("plan_page.service", "Minutes at each stop"),
            0.0,
            480.0,
            float(now.service),
            0.5,
            key=_key(desk, "service"),
        ),
        "further_parcel": work.number_input(
            say("plan_page.further_parcel", "Minutes for each further order at one address"),
            0.0,
            480.0,
            None if now.further_parcel is None else float(now.further_parcel),
            0.5,
            key=_key(desk, "further_parcel"),
            placeholder=say("plan_page.further_parcel_empty", "As long as the first"),
        ),
        "margin": search.number_input(
            say("plan_page.margin", "Minutes to stay under the limit"),
            0,
            480,
            int(now.margin),
            5,
            key=_key(desk, "margin"),
        ),
        "max_moved": search.number_input(
            say("plan_page.max_moved", "Most stops the optimiser may move (%)"),
            0,
            100,
            int(now.max_moved),
            5,
            key=_key(desk, "max_moved"),
        ),
        "seed": search.number_input(
            say("plan_page.seed", "Search number"),
            0,
            10**6,
            now.seed,
            key=_key(desk, "seed"),
            help=say("plan_page.seed_help", "Another number gives another good plan."),
        ),
        "traffic_at": search.selectbox(
            say("plan_page.snapshot", "Snapshot"),
            _HOURS,
            _HOURS.index(now.traffic_at),
            key=_key(desk, "traffic_at"),
            help=say("plan_page.snapshot_help", "Phase I and II plan as if this hour's traffic lasted all day."),
        ),
        "vehicle": work.radio(
            say("plan_page.vehicle", "Vehicle"),
            VEHICLES,
            VEHICLES.index(now.vehicle),
            format_func=text.option_names(VEHICLE_NAMES),
            horizontal=True,
            key=_key(desk, "vehicle"),
        ),
    }


def _log_settings(desk: Desk) -> dict[str, Any]:
    """Show the settings that only a delivery log calls for, and return their values by field."""
    if not ((learned := experience.current(desk)) and learned.days):
        return {}
    with st.container(width=600):
        use_pace = st.toggle(
            say("plan_page.use_pace", "Use each driver's own pace"),
            desk.inputs.settings.use_pace,
            key=_key(desk, "use_pace"),
        )
        pace = message(
            "plan_page.use_pace_about",
            "The pace is learned from the delivery log, and gives quick drivers more work. Switched off, all count as "
            "equally quick, and each needs more room.",
        )
        doors = learned.doors and message(
            "plan_page.doors_learned", "Times at the door are learned too, in place of the minutes above."
        )
        alike = "pace" not in learned.report.used and message(
            "plan_page.no_pace_found", "So far, the log shows no difference in pace that predicts better."
        )
        text.small(joined(pace, alike, doors))
    return {"use_pace": use_pace}
