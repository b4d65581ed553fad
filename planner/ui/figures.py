"""The row of key figures."""

from collections.abc import Callable
from html import escape

import streamlit as st

from planner.model.plan import Figures
from planner.model.words import duration

_SHOWN: dict[str, Callable[[Figures], str]] = {
    "Late drivers": lambda f: str(len(f.late)),
    "Overtime": lambda f: duration(f.overtime),
    "Longest day": lambda f: duration(f.longest),
    "Range (longest − shortest)": lambda f: duration(f.range),
    "Stops moved": lambda f: f"{f.moved} ({f.moved_percent:.1f}%)" if f.moved else "0",
    "Kilometres": lambda f: "not known" if f.km is None else f"{f.km:,.0f}",
}


def before_and_after(before: Figures, after: Figures) -> None:
    cards = "".join(
        f"<div><dt>{name}</dt><dd><span>{escape(show(before))} →</span> <b>{escape(show(after))}</b></dd></div>"
        for name, show in _SHOWN.items()
    )
    st.html(f'<dl class="zp-figures">{cards}</dl>')
