"""A plain word of help for the figures that do not explain themselves."""

from collections.abc import Collection

from planner.export import columns
from planner.export.summary.notes import EXPECTED_OVERTIME, RANGE
from planner.export.tables import CHANCE_OF_LATE
from planner.model.messages import Message, joined, message
from planner.studies import columns as studied

ABOUT_RANGE = message(
    "help.range",
    "The range is the longest driver's day less the shortest: the smaller, the more evenly work is shared.",
)
ABOUT_LATE_CHANCE = message(
    "help.late_chance",
    "The chance of running late is on how many days in 100 the same route would end after the driver's limit, as "
    "traffic and time at the doors vary.",
)
_EXPLAINS = {
    ABOUT_RANGE: (RANGE, studied.RANGE),
    message(
        "help.expected_overtime",
        "Overtime as days vary is the mean over quick and slow days, so even a plan that fits has some.",
    ): (EXPECTED_OVERTIME, studied.EXPECTED_OVERTIME),
    ABOUT_LATE_CHANCE: (CHANCE_OF_LATE, columns.LATE_CHANCE_AFTER, studied.HIGHEST_CHANCE),
    message("help.likely_back", "Likely back gives the times between which the driver is back on 8 days in 10."): (
        columns.LIKELY_BACK,
    ),
    message("help.covered", "Covered stops are those of a zone that has lost its driver."): (studied.COVERED,),
}


def explained(headings: Collection[str]) -> Message:
    """Explain those of these headings, of columns or of key figures, that need it."""
    codes = {heading.code for heading in headings if isinstance(heading, Message)}
    return joined(*(words for words, names in _EXPLAINS.items() if any(name.code in codes for name in names)))
