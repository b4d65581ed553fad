"""CSV and XLSX files as rows of text."""

import csv
import io
from dataclasses import dataclass

import python_calamine

from planner.intake.upload import Upload
from planner.model.errors import InputError
from planner.model.words import listing


@dataclass(frozen=True)
class Table:
    """`rows` maps the row number that a spreadsheet shows to the cells under each lower-case heading."""

    headings: list[str]
    rows: dict[int, dict[str, str]]

    def require(self, *names: str) -> None:
        if missing := [name for name in names if name not in self.headings]:
            raise InputError(
                f"It needs the columns {listing(names)}. Missing: {listing(missing)}. "
                f"Its first row has: {listing([heading[:30] for heading in self.headings if heading])}."
            )
        if repeated := [name for name in names if self.headings.count(name) > 1]:
            raise InputError(f"More than one column is headed {listing(repeated)}.")


def read_table(file: Upload) -> Table:
    cells = _sheet(file.data) if file.data.startswith(b"PK") else _text(file.data)
    rows = [(number, [cell.strip() for cell in row]) for number, row in enumerate(cells, 1)]
    rows = [(number, row) for number, row in rows if any(row)]
    if not rows:
        raise InputError("It is empty.")
    headings = [cell.lower() for cell in rows[0][1]]
    return Table(headings, {number: dict(zip(headings, row, strict=False)) for number, row in rows[1:]})


def _sheet(data: bytes) -> list[list[str]]:
    try:
        sheet = python_calamine.load_workbook(io.BytesIO(data)).get_sheet_by_index(0)
    except python_calamine.CalamineError:
        raise InputError("It cannot be read as an Excel workbook. Save it again as .xlsx or CSV.") from None
    return [
        [str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell) for cell in row]
        for row in sheet.to_python(skip_empty_area=False)
    ]


def _text(data: bytes) -> list[list[str]]:
    try:
        return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), strict=True))
    except UnicodeDecodeError:
        raise InputError('It is not UTF-8 text. Save it as "CSV UTF-8" or as .xlsx.') from None
    except csv.Error as error:
        raise InputError(f"It cannot be read as CSV ({error}).") from None
