"""The user's answers where a file can be read in more than one way, and what a reader has to say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner.model.words import listing


@dataclass(frozen=True, kw_only=True)
class Reading:
    """Whatever is left out is guessed.

    `sheet` also names a layer. A `heading_row` of 0 means no headings. `columns` maps a field, such as "lat", to a
    heading, or to "" to leave it out; for zones, "driver" names the property. `crs` is such as "EPSG:32647".
    """

    sheet: str | None = None
    heading_row: int | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    crs: str | None = None


@dataclass(frozen=True)
class Remark:
    """Something in a file that the user should look at. `row` is as a spreadsheet shows it, or a shape's number."""

    row: int | None
    message: str


def remark_lines(name: str, remarks: Sequence[Remark], *, rows: bool = True) -> list[str]:
    """One line for each different remark."""
    where: dict[str, list[str]] = {}
    for remark in remarks:
        where.setdefault(remark.message, []).extend([str(remark.row)] if rows and remark.row else [])
    return [f"{name}{f', row {listing(numbers)}' if numbers else ''}: {text}" for text, numbers in where.items()]
