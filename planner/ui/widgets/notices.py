"""Notices on a page. One that is about particular orders can be clicked, to see them on the map."""

from collections.abc import Sequence

import streamlit as st

from planner.export import summary
from planner.export.summary.left_out import ON_PURPOSE
from planner.model.inputs import SavedPlan
from planner.model.messages import say
from planner.model.plan import Plan
from planner.office.mending import Mending
from planner.ui.widgets import text

# Notices past these are folded away, so that the map keeps its room.
MOST_WARNINGS = 3
# A file may have a different remark on every row. Past these they are plain text, since each button slows the page.
MOST_BUTTONS = 30


class Notices:
    """Shows the notices of a `saved` plan, or else of the day's orders. `clicked` says that one was just opened."""

    def __init__(self, mending: Mending, saved: SavedPlan | None = None) -> None:
        self._mending, self._saved, self._buttons = mending, saved, 0
        self.clicked = False

    def can_open(self, line: str) -> bool:
        return self._mending.can_open(line, self._saved)

    def warnings(self, lines: Sequence[str]) -> None:
        self._folded(lines, "warning", MOST_WARNINGS)

    def notes(self, lines: Sequence[str], most: int = 1) -> None:
        self._folded(lines, "note", most)

    def _folded(self, lines: Sequence[str], kind: text.Kind, most: int) -> None:
        """Show the first `most` lines, and the rest behind a button beside the last of those."""
        for line in lines if len(lines) <= most else lines[: most - 1]:
            self._line(line, kind)
        if len(lines) > most:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                self._line(lines[most - 1], kind)
                more = say("text.more", "{number} more", number=len(lines) - most)
                with st.popover(more), st.container(width=720):
                    for line in lines[most:]:
                        self._line(line, kind)

    def _line(self, line: str, kind: text.Kind) -> None:
        if self._buttons >= MOST_BUTTONS or not self.can_open(line):
            text.callout(line, kind)
            return
        self._buttons += 1
        with row(f"notice-{self._buttons}"):
            text.callout(line, kind)
            label = say("notices.show", "Show on the map")
            self.clicked |= st.button(
                label,
                key=f"show-notice-{self._buttons}",
                type="tertiary",
                icon=":material/location_on:",
                on_click=self._mending.open,
                args=(line,),
                kwargs={"on_plan": self._saved is not None},
            )


def plan_notices(plan: Plan, of_day: Sequence[str]) -> tuple[list[str], list[str]]:
    """Sort a plan's notices into warnings and notes. Those that are still warnings `of_day` stay warnings."""
    warnings = summary.warnings(plan)
    lines: list[str] = [*warnings, *plan.notices]
    urgent = {*of_day, *(line for line in warnings if line.code not in ON_PURPOSE)}
    return [line for line in lines if line in urgent], [line for line in lines if line not in urgent]


def row(key: str) -> st.delta_generator.DeltaGenerator:
    """Make a line for a callout and its buttons."""
    return st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key)
