"""From a file to a table: its sheet, its row of headings and its rows."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice

from planner.intake.limits import MOST_ROWS, within
from planner.intake.synonyms.common import Field
from planner.intake.tables.delimited import read_delimited
from planner.intake.tables.headings import Fields, known, labelled, match_columns, quoted, shortened, unlabelled
from planner.intake.tables.hidden import hidden_rows_notice
from planner.intake.tables.merged import filled_down, heading_rows, joined_headings, shared_amounts
from planner.intake.tables.sheet import Sheet
from planner.intake.tables.unused import UnusedColumn, look_of, warning_of
from planner.intake.tables.workbook import is_workbook, read_workbook
from planner.model.errors import InputError
from planner.model.files import Reading
from planner.model.messages import Message, message
from planner.model.words import listing

HEADINGS_WITHIN = 50
DEGREES = re.compile(r"-?\d{1,3}[.,]\d{3,}")
_DITTO = frozenset(('"', "”", "“", "〃", "''", "ditto", "Ditto", '-"-'))  # not for users
_TOTAL = re.compile(
    r"(grand |sub ?)?(totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|somme|suma|razem|รวม|รวมทั้งหมด|รวมทั้งสิ้น|ยอดรวม)"
    r"( orders| stops)?[\s:=]*(\d[\d.,]*( \S+)?)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Table:
    """A sheet with its headings found and matched to fields.

    `columns` maps each field that was found to its place among `headings`. A `heading_row` of 0 is none.
    `further` maps the place of each other column that was used, such as a surname or a unit, to the field it served.
    `passed_over` has the places of columns that are known and of no use, such as the payer's address.
    """

    sheet: Sheet
    heading_row: int
    headings: list[str]
    columns: dict[str, int]
    notices: tuple[str, ...] = ()
    further: Mapping[int, str] = field(default_factory=dict)
    passed_over: frozenset[int] = frozenset()
    with_hidden_rows: bool = True
    fields: Fields = field(default_factory=dict)

    def using(self, name: str, *columns: int) -> "Table":
        """The same table, noting that these further columns were used for a field."""
        return replace(self, further={**self.further, **dict.fromkeys(columns, name)})

    def passing_over(self, *columns: int) -> "Table":
        """The same table, noting that these columns are known and of no use, so that they get no warning."""
        return replace(self, passed_over=self.passed_over | set(columns))

    @cached_property
    def uses(self) -> dict[int, str]:
        """The field that each used column served, by the column's place."""
        return {**self.further, **{column: name for name, column in self.columns.items()}}

    @cached_property
    def rows(self) -> dict[int, list[str]]:
        """The rows under the headings, without those that are to be left out.

        Merged cells and ditto marks are filled in. A printed report's repeated headings are no rows.
        """
        sheet, first = self.sheet, self.heading_row
        again = [sheet.rows.get(row) for row in heading_rows(sheet, first, self.fields)]
        left_out = () if self.with_hidden_rows else sheet.hidden
        rows = {k: row for k, row in sheet.rows.items() if k > first and row not in again and k not in left_out}
        return _without_ditto(filled_down(sheet, rows, first, self.uses) if sheet.merged else rows)

    def cells(self, row: list[str]) -> dict[str, str]:
        """Give a row's filled cells by field."""
        return {name: row[column] for name, column in self.columns.items() if column < len(row) and row[column]}

    def values(self, column: int) -> list[str]:
        """A sample of a column's filled cells."""
        return list(islice((row[column] for row in self.rows.values() if column < len(row) and row[column]), 200))

    def heading(self, name: str) -> str:
        """Give a field's heading in the file, or its own name if it has no column."""
        return self.headings[self.columns[name]] if name in self.columns else name

    @cached_property
    def width(self) -> int:
        """The number of columns up to the last that has a heading or a use."""
        headed = [column for column, heading in enumerate(self.headings) if unlabelled(heading)]
        return max([*headed, *self.uses], default=-1) + 1

    @cached_property
    def decimal_comma(self) -> bool:
        """Whether numbers have a decimal comma, going by the first rows or else by the separator."""
        cells = [cell for row in islice(self.rows.values(), 200) for cell in row]
        signs = [match[1] for cell in cells if (match := re.fullmatch(r"-?\d+([.,])(\d{1,2}|\d{4,})", cell))]
        return signs.count(",") > signs.count(".") if signs else self.sheet.semicolons

    @cached_property
    def unused_columns(self) -> list[UnusedColumn]:
        """The columns that hold something and were not read."""
        found, undated = [], "window" in self.fields and "date" not in self.columns
        for column, heading in enumerate(self.headings):
            if column not in self.uses and (values := self.values(column)):
                look = None if column in self.passed_over else look_of(unlabelled(heading), values, undated=undated)
                found.append(UnusedColumn(column, heading, tuple(dict.fromkeys(values))[:3], look))
        return found

    @property
    def unused(self) -> tuple[str, ...]:
        """A notice of the headed columns that were not read, and a warning of each column that may matter."""
        names = [quoted(shortened(each.heading)) for each in self.unused_columns if unlabelled(each.heading)]
        notice = message("table.unused_columns", "Columns not used: {headings}.", headings=listing(names, 20))
        warnings = [warning_of(each, self.fields) for each in self.unused_columns if each.look]
        return (notice, *warnings) if names else tuple(warnings)

    def lacks(self, in_file: Message, in_sheet: Message) -> Message:
        """Say that a column is missing, and which headings there are. `in_sheet` is the wording for a named sheet."""
        problem = in_sheet if self.sheet.name else in_file
        if found := listing([quoted(shortened(heading)) for heading in self.headings if unlabelled(heading)]):
            return message(
                "table.headings_found",
                "{problem} Row {row} has: {headings}.",
                problem=problem,
                row=self.heading_row,
                headings=found,
            )
        return problem


def _without_ditto(rows: dict[int, list[str]]) -> dict[int, list[str]]:
    """Put the cell above in the place of each ditto mark."""
    found: dict[int, list[str]] = {}
    above: list[str] = []
    for number, row in rows.items():
        if not _DITTO.isdisjoint(row):
            row = [above[k] if cell in _DITTO and k < len(above) and above[k] else cell for k, cell in enumerate(row)]
        found[number] = above = row
    return found


def read_sheets(
    data: bytes, fields: Fields, reading: Reading, *, most_rows: int = MOST_ROWS, hidden_dates: bool = False
) -> list[Sheet]:
    """Read a workbook or delimited text into the sheets that hold something.

    With `hidden_dates`, a cell that is shown as a time of day keeps the date that it holds.
    """
    if is_workbook(data):
        sheets = read_workbook(data, most_rows, hidden_dates=hidden_dates)
    else:
        sheets = [read_delimited(data, reading.encoding, partial(known, fields=fields), most_rows)]
    if not (sheets := [sheet for sheet in sheets if sheet.rows]):
        raise InputError(message("file.empty", "It is empty."))
    return sheets


def table_of(sheet: Sheet, fields: Fields, reading: Reading, *, most_rows: int = MOST_ROWS) -> Table:
    """Find a sheet's row of headings and match its columns to `fields`, except where `reading` settles them."""
    row = likeliest_heading_row(sheet, fields) if reading.heading_row is None else reading.heading_row
    if row and row not in sheet.rows:
        raise InputError(
            message("table.empty_heading_row", "Row {row} is empty, so it cannot hold the headings.", row=row)
        )
    rows = heading_rows(sheet, row, fields)
    headings = labelled(joined_headings(sheet, rows, fields) if row else [], max(map(len, sheet.rows.values())))
    left_out = {heading.casefold() for heading in reading.left_out}
    table = Table(
        sheet,
        rows[-1],
        headings,
        match_columns(headings, fields, reading.columns),
        passed_over=frozenset(k for k, heading in enumerate(headings) if heading.casefold() in left_out),
        with_hidden_rows=reading.hidden_rows is not False,
        fields=fields,
    )
    if sheet.hidden or sheet.merged or sheet.notices:
        table = replace(table, notices=(*sheet.notices, *_hidden_notices(table, reading), *_merged_notices(table)))
    within(len(table.rows), most_rows, "rows")
    return table


def _hidden_notices(table: Table, reading: Reading) -> list[Message]:
    """Say what became of the hidden rows, each known by its id or name, or else by its first cell."""
    sheet = table.sheet
    hidden = sorted(row for row in sheet.hidden if row > table.heading_row)
    if hidden and not table.rows:
        raise InputError(message("table.all_rows_hidden", "All its rows are hidden, and hidden rows are left out."))
    names = [table.columns[name] for name in ("id", "name", "driver") if name in table.columns]
    rows = [(row, next(filter(None, [*(sheet.cell(row, k) for k in names), *sheet.rows[row]]))) for row in hidden]
    return [hidden_rows_notice(rows, reading.hidden_rows)] if rows else []


def _merged_notices(table: Table) -> list[Message]:
    """Say which amounts are merged over several rows, and so are counted once."""
    return [
        message(
            "table.merged_amounts",
            'An amount under "{heading}" that is merged over several rows is counted once, on the first: row {rows}.',
            heading=shortened(table.headings[column]),
            rows=listing([str(row) for row in rows]),
        )
        for column, rows in shared_amounts(table.sheet, table.rows, table.heading_row, table.uses).items()
    ]


def table_with(data: bytes, names: Sequence[str], reading: Reading | None = None, **optional: Field) -> Table:
    """Read the first sheet of a file that must have each of these columns, and may have the `optional` ones."""
    fields, reading = {name: Field(name, name) for name in names} | optional, reading or Reading()
    table = table_of(read_sheets(data, fields, reading)[0], fields, reading)
    if absent := [name for name in names if name not in table.columns]:
        columns = listing(absent)
        raise InputError(
            table.lacks(
                message("table.missing_columns", "It has no column {columns}.", columns=columns),
                message(
                    "table.sheet_missing_columns",
                    'The sheet "{sheet}" has no column {columns}.',
                    sheet=table.sheet.name,
                    columns=columns,
                ),
            )
        )
    if not table.rows:
        raise InputError(message("table.only_headings", "It has headings but no rows."))
    return table


def choose_table(sheets: list[Sheet], reading: Reading, usable: Callable[[Sheet], Table], usual_name: str) -> Table:
    """Choose the one sheet that `usable` does not refuse, and give its table.

    Of several, only one whose name fits the pattern `usual_name` is taken.
    """
    names = listing([quoted(sheet.name) for sheet in sheets])
    if reading.sheet is not None and sheets[0].name:
        sheets = [sheet for sheet in sheets if sheet.name.lower() == reading.sheet.lower()]
        if not sheets:
            raise InputError(
                message(
                    "table.unknown_sheet",
                    'It has no sheet "{sheet}". It has {sheets}.',
                    sheet=reading.sheet,
                    sheets=names,
                )
            )
    tables, refusals = [], []
    for sheet in sheets:
        try:
            tables.append(usable(sheet))
        except InputError as error:
            refusals.append((max(sum(map(bool, row)) for row in sheet.rows.values()), error))
    if not tables:
        # The widest sheet is the likeliest to have been meant.
        widest = max(refusals, key=lambda refusal: refusal[0])[1]
        if len(sheets) == 1:
            raise widest
        # The error keeps its class, by which a caller tells the cause.
        raise type(widest)(
            message(
                "table.no_usable_sheet", "None of its {n} sheets can be used. {problem}", n=len(sheets), problem=widest
            )
        )
    named = [table for table in tables if re.fullmatch(usual_name, table.sheet.name, re.IGNORECASE)]
    if len(tables) > 1 and len(named) != 1:
        rivals = listing(
            [
                message("table.sheet_with_rows", '"{sheet}" ({n:,} rows)', sheet=table.sheet.name, n=len(table.rows))
                for table in tables
            ]
        )
        raise InputError(
            message("table.rival_sheets", "The sheets {sheets} could each be the one. Choose a sheet.", sheets=rivals)
        )
    table = (named or tables)[0]
    if len(sheets) > 1:
        table = replace(
            table,
            notices=(
                *table.notices,
                message(
                    "table.sheet_read",
                    'Of the sheets {sheets}, "{sheet}" was read.',
                    sheets=names,
                    sheet=table.sheet.name,
                ),
            ),
        )
    return table


def not_used(heading: str, label: str, example: str) -> Message:
    """Say that a column was left out, because cells such as `example` do not fit the field that its heading names."""
    return message(
        "orders.column_not_used",
        'The column "{heading}" was not used for "{field}": it holds "{example}".',
        heading=heading,
        field=label,
        example=example[:30],
    )


def is_total(row: list[str]) -> bool:
    """Tell whether a row is a total under the data, going by its first filled cell."""
    return bool(_TOTAL.fullmatch(next(cell for cell in row if cell)))


def likeliest_heading_row(sheet: Sheet, fields: Fields) -> int:
    """Find the number of the row that looks most like headings, or 0 if there is none.

    Only rows above the first with coordinates count, so that no order is taken for a title.
    """

    def above_the_data() -> Iterator[tuple[int, int, int]]:
        """Score each row above the data: by known headings, then filled cells, then nearness to the top."""
        for number, row in islice(sheet.rows.items(), HEADINGS_WITHIN):
            if "lat" in fields and len(DEGREES.findall(" ".join(row))) >= 2 and known(row, fields) < 4:
                if sum(map(bool, row)) > 1 or len(row) == 1:
                    return
            else:
                yield known(row, fields), sum(map(bool, row)), -number

    return -max(above_the_data(), default=(0, 0, 0))[2]
