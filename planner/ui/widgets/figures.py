"""The row of key figures."""

from html import escape
from pathlib import Path

import streamlit as st

from planner.export.summary import key_figures
from planner.export.summary.explanations import explained
from planner.model.messages import worded
from planner.model.plan import Plan
from planner.ui.widgets import text


def before_and_after(first: Plan, second: Plan) -> None:
    """Show each key figure of two plans, the first beside the second."""
    figures = key_figures(first, second)
    cards = "".join(_card(*figure) for figure in figures)
    st.html(Path(__file__).with_suffix(".css"))
    # Markup, not for users.
    st.html(f'<dl class="zp-figures">{cards}</dl>')
    text.small(explained([name for name, *_ in figures]))


def _card(*parts: str) -> str:
    name, before, after = (escape(worded(part)) for part in parts)
    return f"<div><dt>{name}</dt><dd><span>{before} →</span> <b>{after}</b></dd></div>"
