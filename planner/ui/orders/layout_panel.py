"""How an uploaded table was understood: a panel for a new layout, and warnings that one click settles."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import streamlit as st

from planner.intake.tables.decoding import DOUBTFUL_ENCODING
from planner.intake.tables.headings import quoted, shortened
from planner.intake.tables.hidden import HIDDEN_ROW_CODES
from planner.intake.tables.unused import UnusedColumn
from planner.model.files import in_rows
from planner.model.messages import Message, joined, message, plural, say, worded
from planner.model.notices import is_warning
from planner.model.words import listing
from planner.office.previews import Preview
from planner.office.uploads import Uploads
from planner.ui.orders import preview_table
from planner.ui.widgets import text

LOSES_WORK = {
    "orders": message(
        "file_inputs.starts_again",
        "This starts the day again from the file, without the plan or any change made to the orders.",
    ),
    "drivers": message(
        "layout.drivers_again", "This reads the drivers again from the file, without any change made to them since."
    ),
}
_UPLOAD_AGAIN = message("layout.upload_again", "Upload the file again to choose how it is read.")
LONGEST_EXAMPLES = 20
# More warnings of unused columns than this share one box, so that the map keeps its room.
MOST_APART = 2


def _styles() -> None:
    """Put the styles of the panel, its table and the warnings on the page."""
    st.html(Path(__file__).with_suffix(".css"))


def for_orders(uploads: Uploads, remarks: Sequence[str]) -> None:
    """Show what there is to settle in any of the day's tables, the orders' layout if it is new, and the remarks."""
    _show(uploads, ("orders", "drivers", "depots"), remarks)


def for_drivers(uploads: Uploads, remarks: Sequence[str]) -> None:
    """Show what there is to settle in the drivers and depots, the drivers' layout if it is new, and the remarks."""
    _show(uploads, ("drivers", "depots"), remarks)


def _show(uploads: Uploads, kinds: Sequence[str], remarks: Sequence[str]) -> None:
    """Show the warnings of these kinds of file, and the panel of the first, which takes in the plain remarks."""
    _styles()
    for line in filter(is_warning, remarks):
        text.callout(line)
    notices = {kind: uploads.to_settle(kind) for kind in kinds}
    for kind in kinds:
        of_columns = [notice for notice in notices[kind] if "column" in notice.values]
        together = of_columns if len(of_columns) > MOST_APART else []
        for number, notice in enumerate(notices[kind]):
            if notice not in together:
                _notice(uploads, kind, notice, f"{kind}-{number}")
        if together:
            _many_columns(uploads, kind, together)
        if kind in uploads.unconfirmed and uploads.is_loaded(kind):
            _consent(uploads, kind)
    kind, notes = kinds[0], [line for line in remarks if not is_warning(line)]
    if kind in uploads.new_layouts and (preview := uploads.preview(kind)):
        _panel(uploads, kind, preview, {notice.values.get("column") for notice in notices[kind]}, notes)
    else:
        text.remarks(notes)


def _panel(uploads: Uploads, kind: str, preview: Preview, warned_of: set[str | None], notes: Sequence[str]) -> None:
    """Show a new layout's first rows, and a menu for each unused column that has no warning of its own."""
    with st.container(key=f"layout-panel-{kind}"):
        with st.container(horizontal=True, wrap=False):
            _title(message("layout.title", "Is {file} read as you mean it?", file=uploads.last[kind][0].name), notes)
            st.button(
                say("layout.dismiss", "Looks right"),
                key=f"dismiss-{kind}",
                on_click=uploads.new_layouts.discard,
                args=(kind,),
                help=say("layout.asked_once", "You are asked only once for files with these headings."),
            )
        preview_table.show(preview)
        if columns := [column for column in preview.table.unused_columns if column.heading not in warned_of]:
            with st.container(key=f"layout-unused-{kind}", horizontal=True, vertical_alignment="center"):
                label = plural(
                    "layout.unused", "{n:,} column is not used:", "{n:,} columns are not used:", len(columns)
                )
                st.html(f'<p class="zp-small">{escape(worded(label))}</p>', width="content")  # markup, not for users
                for column in columns:
                    _field_menu(uploads, kind, preview, column, _with_examples(column))


def _with_examples(column: UnusedColumn) -> str:
    """Make a label of a column's heading and its first values."""
    examples = ", ".join(column.examples)
    examples = examples if len(examples) <= LONGEST_EXAMPLES else f"{examples[: LONGEST_EXAMPLES - 1]}…"
    return f"{text.verbatim(shortened(column.heading))} *{text.verbatim(examples)}*"


def _title(title: str, notes: Sequence[str]) -> None:
    """Show the panel's title, with the notes folded under it so that the map keeps its room."""
    heading, lines = f"<b>{escape(worded(title))}</b>", "".join(f"<p>{escape(worded(note))}</p>" for note in notes)
    count = escape(worded(plural("layout.notes", "{n:,} note", "{n:,} notes", len(notes))))
    # Markup, not for users.
    folded = f'<details class="zp-callout zp-note"><summary>{heading} <u>{count}</u></summary>{lines}</details>'
    st.html(f'<div class="zp-layout-title">{folded if notes else heading}</div>')  # markup, not for users


def _field_menu(uploads: Uploads, kind: str, preview: Preview, column: UnusedColumn, label: str) -> None:
    """Show a menu of the fields that a column could be used for."""
    key, choices = f"assign-{kind}-{column.place}", preview.choices(column)
    names = text.option_names({name: text.verbatim(words) for name, words in choices.items()})

    def assign() -> None:
        _attempt(uploads, kind, partial(uploads.assign, kind, column.heading, st.session_state[key]))

    st.menu_button(label, list(choices), key=key, on_click=assign, format_func=names)


def _notice(uploads: Uploads, kind: str, notice: Message, key: str) -> None:
    """Show a warning or a notice of hidden rows, with the buttons that settle it while the file is at hand."""
    at_hand = uploads.is_loaded(kind)
    answers = _answers(notice)
    about_column = "column" in notice.values
    with st.container(
        key=f"layout-notice-{key}", horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False
    ):
        line = in_rows(notice.values["file"], [], notice) if "file" in notice.values else notice
        line = joined(line, not at_hand and (answers or about_column) and _UPLOAD_AGAIN)
        text.callout(line, "warning" if is_warning(notice) else "note")
        for label, change in answers.items() if at_hand else ():
            read = partial(uploads.read_again, kind, replace(uploads.last[kind][1], **change))
            st.button(label, key=f"answer-{key}-{change}", on_click=_attempt, args=(uploads, kind, read))
        if about_column:
            if (preview := uploads.preview(kind)) and (column := preview.unused(notice.values["column"])):
                _use_it(uploads, kind, preview, column)
            label = say("layout.leave_out", "Leave it out")
            st.button(label, key=f"leave-{key}", on_click=uploads.leave_out, args=(kind, notice))
        elif kind == "drivers" and is_warning(notice) and not (at_hand and answers):
            st.button(say("layout.seen", "I have checked"), key=f"seen-{key}", on_click=uploads.dismiss, args=(notice,))


def _many_columns(uploads: Uploads, kind: str, warnings: Sequence[Message]) -> None:
    """Warn of several unused columns in one box, with a menu for each while the file is at hand."""
    preview, headings = uploads.preview(kind), [warning.values["column"] for warning in warnings]
    line = message(
        "layout.many_unused",
        "{file}: {n:,} columns are not used, but look like clock times, yes and no, or positions.",
        file=warnings[0].values.get("file", ""),
        n=len(warnings),
    )
    names = message("layout.they_are", "They are {headings}.", headings=listing(list(map(quoted, headings))))
    with st.container(key=f"layout-notice-{kind}", gap=None):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            choose = message("layout.choose_each", "Choose a use for each.")
            text.callout(joined(line, choose) if preview else joined(line, names, _UPLOAD_AGAIN))
            label = say("layout.leave_all_out", "Leave them out")
            st.button(label, key=f"leave-{kind}", on_click=uploads.leave_out, args=(kind, *warnings))
        if preview:
            with st.container(key=f"layout-unused-warned-{kind}", horizontal=True):
                for column in filter(None, map(preview.unused, headings)):
                    _field_menu(uploads, kind, preview, column, _with_examples(column))


def _use_it(uploads: Uploads, kind: str, preview: Preview, column: UnusedColumn) -> None:
    """Offer the fields for a column that is warned of, with a button of its own for an evident one."""
    label = say("layout.use_as", "Use it as")
    if field := preview.evident_field(column):
        labels = {
            "window": say("layout.as_window", "Use as the window"),
            "shift": say("layout.as_shift", "Use as the shift"),
        }
        assign = partial(uploads.assign, kind, column.heading, field)
        st.button(labels[field], key=f"evident-{kind}-{column.place}", on_click=_attempt, args=(uploads, kind, assign))
        label = say("layout.use_as_other", "Other")
    _field_menu(uploads, kind, preview, column, label)


def _answers(notice: Message) -> dict[str, dict[str, Any]]:
    """Give the buttons that answer a notice of hidden rows or of an encoding, with what each changes in the reading."""
    values = notice.values
    if notice.code == DOUBTFUL_ENCODING:
        return {
            worded(values["encoding"]): {"encoding": values["page"]},
            worded(values["other"]): {"encoding": values["other_page"]},
        }
    if notice.code not in HIDDEN_ROW_CODES.values():
        return {}
    labels = {False: say("layout.drop_hidden", "Leave hidden rows out"), True: say("layout.keep_hidden", "Use them")}
    return {label: {"hidden_rows": read} for read, label in labels.items() if notice.code != HIDDEN_ROW_CODES[read]}


def _consent(uploads: Uploads, kind: str) -> None:
    """Ask before a choice drops work that was done since the upload."""
    read = partial(uploads.read_again, kind, uploads.unconfirmed[kind], confirmed=True)
    buttons: dict[str, Callable[[], Any]] = {
        say("layout.read_again", "Read it again"): partial(_attempt, uploads, kind, read),
        say("layout.keep_work", "Keep things as they are"): partial(uploads.unconfirmed.pop, kind, None),
    }
    text.callout_with([LOSES_WORK[kind]], buttons, "warning")


def _attempt(uploads: Uploads, kind: str, read: Callable[[], None]) -> None:
    """Read a file again, unless another has taken its place since the button was drawn, and show a refusal."""
    if uploads.is_loaded(kind):
        with uploads.desk.trying():
            read()
