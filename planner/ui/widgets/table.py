"""Read-only tables, with their headings and cells in the reader's language."""

from collections.abc import Collection, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from planner.export.tables import BeforeAndAfter
from planner.model.messages import worded

Rows = Sequence[Mapping[str, Any]]


def show(rows: Rows, *, hidden: Collection[str] = (), named_rows: bool = False, **options: Any) -> None:
    """Show rows in a grid that can be sorted, without the `hidden` columns. Other options are those of `st.dataframe`.

    With `named_rows`, the first column names each row and stays in view.
    """
    cells = frame([{key: cell for key, cell in row.items() if key not in hidden} for row in rows])
    labels: Any = headings(rows)
    if named_rows and rows:
        labels["_index"] = labels[cells.columns[0]]
        cells = cells.set_index(cells.columns[0])
    st.dataframe(cells, hide_index=not named_rows, column_config=labels, **options)


def plain(rows: Rows, name: str, *, upright: bool = False) -> None:
    """Show a few figures as a table of text, which wraps to fit a narrow window.

    The first column names each row, and `name` names the table to a screen reader. `upright` turns rows into columns.
    """
    st.html(markup(rows, name, upright=upright))


def markup(rows: Rows, name: str, *, upright: bool = False) -> str:
    """Write the HTML of `plain`, and send the page its styles."""
    st.html(Path(__file__).with_suffix(".css"))
    lines: list[Sequence[Any]] = [list(rows[0]), *([row[key] for key in rows[0]] for row in rows)]
    top, *others = zip(*lines, strict=True) if upright else lines
    head = "".join(_heading(cell, "col") for cell in top)
    cells = [_heading(first, "row") + "".join(f"<td>{_cell(cell)}</td>" for cell in rest) for first, *rest in others]
    body = "".join(f"<tr>{row}</tr>" for row in cells)
    # Markup, not for users.
    kind = "zp-table zp-upright" if upright else "zp-table"
    # It takes the focus so that keys can scroll it. Markup, not for users.
    frame = f'<div class="{kind}" role="region" tabindex="0" aria-label="{_cell(name)}">'
    # Markup, not for users.
    return f"{frame}<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"


def frame(rows: Rows) -> pd.DataFrame:
    """Word the cells of rows. Columns keep their keys, so two headings that translate alike stay two columns."""
    return pd.DataFrame(
        [{str(key): worded(cell) if isinstance(cell, str) else cell for key, cell in row.items()} for row in rows]
    )


def headings(rows: Rows) -> dict[str, str]:
    """Word the heading of each column of `frame(rows)`."""
    return {str(key): worded(key) for row in rows for key in row}


def _heading(value: str, scope: str) -> str:
    # Markup, not for users.
    return f'<th scope="{scope}">{_cell(value)}</th>'


def _cell(value: str | float | BeforeAndAfter | None) -> str:
    if isinstance(value, BeforeAndAfter):
        before, after = map(_cell, value)
        # Markup, not for users.
        return after if before == after else f"<span>{before} →</span> <b>{after}</b>"
    if isinstance(value, str):
        return escape(worded(value))
    return "–" if value is None else f"{value:,.2f}".rstrip("0").removesuffix(".")
