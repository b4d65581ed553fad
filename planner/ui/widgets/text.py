"""Text on a page, worded for the reader and escaped.

Streamlit reads its own labels as Markdown, so anything from a file goes through here.
"""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, Literal

import streamlit as st

from planner.model.messages import joined, message, say, worded
from planner.model.plan import Plan
from planner.ui.widgets import table

Kind = Literal["note", "warning", "error"]


def headline(title: str, note: str, more: str | None = None) -> None:
    """Show the page's heading, with a note under it. `more` continues the heading in lighter type."""
    # Markup, not for users.
    heading = _html(title) + (f" <span>{_html(more)}</span>" if more else "")
    # Markup, not for users.
    st.html(f'<div class="zp-heading"><h1>{heading}</h1><p class="zp-small">{_html(note)}</p></div>')


def small(note: str) -> None:
    st.html(f'<p class="zp-small">{_html(note)}</p>')


def credit(brand: str) -> None:
    """Name whose data is shown as Google Maps asks: untranslated, on one line, and in one of its colours."""
    # Markup, not for users.
    st.html(f'<p class="zp-credit" translate="no">{escape(brand)}</p>')


def strong(words: str) -> None:
    st.html(f"<b>{_html(words)}</b>")


def cards(about: Mapping[Any, str]) -> None:
    """Show a row of cards, each with a title and a sentence."""
    # Markup, not for users.
    each = "".join(f"<div><dt>{_html(title)}</dt><dd>{_html(words)}</dd></div>" for title, words in about.items())
    # Markup, not for users.
    st.html(f'<dl class="zp-cards">{each}</dl>')


def to_come(words: str) -> None:
    """Say what will stand here once a button has been pressed."""
    cards({message("text.to_come", "What you will see"): words})


def tag_lists(lists: Sequence[tuple[str, Sequence[str]]]) -> None:
    """Show short lists, each on a line after its heading."""
    lines = [f"<b>{_html(title)}</b>" + "".join(f"<span>{_html(tag)}</span>" for tag in tags) for title, tags in lists]
    if lines:
        # Markup, not for users.
        st.html("".join(f'<p class="zp-tags">{line}</p>' for line in lines))


def remarks(lines: Sequence[str]) -> None:
    """Show the first line as a note, with the rest folded under it."""
    if len(lines) > 1:
        first, rest = _html(lines[0]), "".join(f"<p>{_html(line)}</p>" for line in lines[1:])
        more = _html(message("text.more", "{number} more", number=len(lines) - 1))
        # Markup, not for users.
        st.html(f'<details class="zp-callout zp-note"><summary>{first} <b>{more}</b></summary>{rest}</details>')
    elif lines:
        callout(lines[0], "note")


def fold(title: str) -> None:
    """Show a title that opens and closes without a rerun. A style sheet decides what it hides.

    The title must stay the same from run to run, since a new one is drawn closed.
    """
    # Markup, not for users.
    st.html(f"<details><summary>{_html(title)}</summary></details>")


def callout(words: str, kind: Kind = "warning") -> None:
    """Show a note, warning or error in a coloured box."""
    role = "status" if kind == "note" else "alert"
    # Markup, not for users.
    st.html(f'<div class="zp-callout zp-{kind}" role="{role}">{_html(words)}</div>')


def callout_with(
    notes: Sequence[str], buttons: Mapping[str, Callable[[], Any]], kind: Literal["note", "warning"] = "note"
) -> None:
    """Show a callout with buttons beside it, by label. A label is Markdown, so it must hold no text from a file."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        callout(joined(*notes), kind)
        for label, action in buttons.items():
            st.button(label, on_click=action)


def left_out(plan: Plan) -> None:
    """List a plan's orders that are left for another day or are on no route, and why."""
    name, why = message("text.unplanned_order", "order"), message("text.unplanned_why", "why")
    for heading, orders in (
        (say("text.deferred", "Left for another day"), plan.deferred),
        (say("text.unplanned", "Orders on no route"), [each for each in plan.unplanned if each.needs_mending]),
        (say("text.set_aside", "Due on other dates"), [each for each in plan.unplanned if each.is_set_aside]),
        (say("text.cancelled", "Cancelled"), [each for each in plan.unplanned if each.is_cancelled]),
    ):
        if orders:
            st.subheader(heading, anchor=False)
            table.show([{name: order.id, why: order.reason} for order in orders])


def option_names(names: Mapping[Any, str]) -> Callable[[Any], str]:
    """Make a widget's `format_func` from each option's id and name.

    The names are worded now, because Streamlit also calls the function between runs, when there is no reader.
    """
    shown = {option: worded(name) for option, name in names.items()}
    return lambda option: shown.get(option, str(option))


def verbatim(words: str) -> str:
    """Put text from a file into a label as code, so that it is not read as Markdown."""
    return "`" + " ".join(worded(words).replace("`", "'").split()) + "`"


def _html(words: str) -> str:
    return escape(worded(words))
