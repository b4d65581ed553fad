"""The form for pay and costs, and the saving that follows from them."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

import streamlit as st

from planner.export.summary import money
from planner.model.costs import HIGHEST_RATE, LONGEST_CURRENCY, Rates
from planner.model.events import Part
from planner.model.messages import message, say, worded
from planner.model.plan import Plan
from planner.office.desk import Desk
from planner.ui.widgets import table, text

_FIELDS = "hourly", "overtime", "per_km", "currency", "days_a_month", "whole_shift"


def form(desk: Desk) -> None:
    """Show a button that opens the rates, unless the day may only be looked at."""
    if desk.view_only:
        return
    rates, key = desk.inputs.rates, f"rates-{desk.revision(Part.RATES)}"

    def value(field: str) -> Any:
        return getattr(rates or Rates, field)

    def rate(field: str, label: str, about: str) -> None:
        # A box that is given a value of its own cannot be emptied again.
        st.session_state.setdefault(f"{key}-{field}", None if value(field) is None else float(value(field)))
        st.number_input(label, 0.0, float(HIGHEST_RATE), None, 1.0, key=f"{key}-{field}", help=about)

    def save() -> None:
        with desk.trying():
            desk.change(rates=Rates(**{field: st.session_state[f"{key}-{field}"] for field in _FIELDS}))

    def remove() -> None:
        desk.change(rates=None)

    label = say("costs.open", "Pay and costs")
    with st.popover(label, icon=":material/payments:", key=key), st.form(f"{key}-form", border=False, width=520):
        text.small(message("costs.about", "Give any of these to see savings in money. They never change a route."))
        left, right = st.columns(2)
        with left:
            rate(
                "hourly",
                say("costs.hourly", "Pay for an hour"),
                say("costs.hourly_help", "For a daily wage, divide it by the hours of the shift."),
            )
            rate(
                "overtime",
                say("costs.overtime", "Pay for an hour of overtime"),
                say(
                    "costs.overtime_help", "The whole amount, not only the extra. If empty, it is the pay for an hour."
                ),
            )
            rate(
                "per_km",
                say("costs.per_km", "Cost of a kilometre"),
                say("costs.per_km_help", "Fuel, wear and whatever else grows with the distance."),
            )
        with right:
            st.text_input(say("costs.currency", "Currency"), value("currency"), LONGEST_CURRENCY, f"{key}-currency")
            days = say("costs.days", "Working days a month")
            st.number_input(days, 1, 31, round(value("days_a_month")), key=f"{key}-days_a_month")
            paid_for = {
                True: message("costs.whole_shift", "The whole shift, even if back early"),
                False: message("costs.hours_worked", "Only the hours worked"),
            }
            st.radio(
                say("costs.paid_for", "Drivers are paid for"),
                list(paid_for),
                0 if value("whole_shift") else 1,
                text.option_names(paid_for),
                key=f"{key}-whole_shift",
            )
        text.small(_where_kept(desk))
        with st.container(horizontal=True):
            st.form_submit_button(say("costs.save", "Save the rates"), type="primary", on_click=save)
            if rates:
                st.form_submit_button(say("costs.remove", "Remove the rates"), on_click=remove)


def saving(first: Plan, second: Plan, rates: Rates) -> None:
    """Say what the second plan saves against the first, with the working folded under it."""
    verdict = money.verdict(first, second, rates)
    finding(verdict.headline, verdict.basis, verdict.cautions, verdict.method, verdict.rows)


def finding(sentence: str, basis: str, cautions: Sequence[str], method: Sequence[str], rows: table.Rows = ()) -> None:
    """Show a result in money and what it is measured against. A link after them unfolds the working."""
    how = message("money.how", "How the money is worked out")
    bold, against, link, *notes = (escape(worded(words)) for words in (sentence, basis, how, *method))
    working = (table.markup(rows, how) if rows else "") + "".join(f"<p>{note}</p>" for note in notes)
    st.html(Path(__file__).with_suffix(".css"))
    # Markup, not for users.
    said = f'<span role="status"><b>{bold}</b> {against}</span> <details><summary>{link}</summary>{working}</details>'
    # Markup, not for users.
    st.html(f'<div class="zp-callout zp-note zp-saving">{said}</div>')
    for caution in cautions:
        text.callout(caution)


def _where_kept(desk: Desk) -> str:
    if "zones" in desk.inputs.from_sample:
        return message("costs.kept_in_sample", "They stay with this sample, and are not saved for your depot.")
    if desk.log.is_past or not (desk.log.key.shared or desk.inputs.on_sample):
        return message("costs.kept_in_day", "They hold for this day only. Open today to save them for your depot.")
    return message("costs.kept", "They hold from this date on. Everybody who can open Compare sees them.")
