"""Reading a delivery log: one row for each scan at a door."""

import datetime
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from planner.garbage import collector_paused
from planner.intake.deliveries.columns import column_of, deliveries_table, delivery_sheets
from planner.intake.deliveries.moments import read_moments
from planner.intake.deliveries.places import read_places
from planner.intake.names import Spellings
from planner.intake.tables.table import Table, is_total
from planner.intake.upload import File, opened
from planner.intake.values import cells
from planner.intake.values.outcomes import Outcome, outcome
from planner.model.delivery import Delivery
from planner.model.driver import Driver
from planner.model.errors import InputError, about_file
from planner.model.files import Reading, Remark
from planner.model.messages import Message, message, plural
from planner.model.place import Place
from planner.model.words import listing

# Finds the position of a row that has none, from its date, its order id and its address.
Locate = Callable[[datetime.date, str, str], Place | None]
# What programs write where there is no driver. "Nan" and "Na" are nicknames; not for users.
_NOBODY = {"", "-", "–", "—", "n/a", "#n/a", "null", "none", "unassigned"}
_NOBODY_AS_SPELT = {"NaN", "nan"}
_TOO_MANY_CELLS = message(
    "orders.too_many_cells", "It has more cells than there are headings. A comma may have split a number or a name."
)
MOST_CAUSES_LISTED = 12


@dataclass(frozen=True)
class DeliveryFile:
    """The deliveries of one log in order of time, each once. Iterating over the file gives them too.

    `left_out` has the rows that could not be read, and `remarks` those whose position was changed or not used.
    `notices` say how the file was read.
    """

    name: str
    deliveries: tuple[Delivery, ...]
    left_out: tuple[Remark, ...] = ()
    remarks: tuple[Remark, ...] = ()
    notices: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[Delivery]:
        return iter(self.deliveries)

    def __len__(self) -> int:
        return len(self.deliveries)

    @property
    def report(self) -> tuple[str, ...]:
        """The notices, then a line for each cause of bad rows, however many rows there are."""
        left_out = [
            plural(
                "deliveries.rows_left_out",
                "Row {rows} was left out. {cause}",
                "{n:,} rows were left out: {rows}. In the first of them: {cause}",
                len(numbers),
                rows=listing(numbers, 5),
                cause=cause,
            )
            for cause, numbers in _by_cause(self.left_out)
        ]
        changed = [
            plural(
                "deliveries.rows_with_remark",
                "Row {rows} was kept, but not its position as written. {cause}",
                "{n:,} rows were kept, but not their positions as written: {rows}. In the first of them: {cause}",
                len(numbers),
                rows=listing(numbers, 5),
                cause=cause,
            )
            for cause, numbers in _by_cause(self.remarks)
        ]
        return (*self.notices, *left_out, *changed)


def read_deliveries(
    file: File,
    reading: Reading | None = None,
    *,
    depot: Place | None = None,
    drivers: Collection[str | Driver] = (),
    locate: Locate | None = None,
    date: datetime.date | None = None,
    utc: bool = False,
    night_until: float = 0,
    may_be_empty: bool = False,
) -> DeliveryFile:
    """Read a delivery log, with its times on the clock at the `depot`, or else where the deliveries are.

    Names take the spelling of the known `drivers`, and `locate` finds positions that are left out. A `date` is for
    rows that have only a clock time, and those before `night_until`, in seconds after midnight, are on the next day.
    `utc` says that times with no time zone are in UTC. A log that `may_be_empty` need not have a visit yet.
    """
    file, reading = opened(file), reading or Reading()
    names = [each if isinstance(each, str) else each.name for each in drivers]
    with about_file(file.name), collector_paused():
        table = deliveries_table(delivery_sheets(file.data, reading), reading, _spellings(drivers))
        visits, no_visits, left_out = _visits(table)
        rows = [table.rows[number] for number in visits]
        places, centre = read_places(table, rows, depot)
        moments, notices = read_moments(table, rows, centre, date=date, utc=utc, night_until=night_until)
        spelt = speller(drivers)
        columns = (column_of(table, rows, name) for name in ("id", "driver", "address"))
        scans, remarks = [], []
        for (number, result), (place, remark), at, order, name, address in zip(
            visits.items(), places, moments, *columns, strict=True
        ):
            if not (driver := spelt(name)):
                at = message("cell.empty", 'Column "{heading}" is empty.', heading=table.heading("driver"))
            if not isinstance(at, datetime.datetime):
                left_out.append(Remark(number, at))
                continue
            if remark:
                remarks.append(Remark(number, remark))
            if place is None and locate:
                place = locate(at.date(), order, address)
            scans.append((Delivery(order, driver, at, place, result is Outcome.FAILED), result))
        left_out.sort(key=lambda remark: remark.row or 0)
        at_doors = _without_loadings(scans)
        if not at_doors and (left_out or not may_be_empty):
            raise InputError(_nothing_read(left_out, no_visits))
    deliveries = once_each(at_doors)
    counted = _counts(deliveries, names, no_visits, len(scans) - len(at_doors), len(at_doors) - len(deliveries))
    said = (*table.notices, *notices, *counted, *table.unused)
    return DeliveryFile(file.name, deliveries, tuple(left_out), tuple(remarks), said)


def once_each(deliveries: Iterable[Delivery]) -> tuple[Delivery, ...]:
    """Put deliveries in order of time, each once. Of two rows for one scan the later counts, unless it has no place."""
    found: dict[str, Delivery] = {}
    for delivery in deliveries:
        key = delivery.key
        if delivery.place or key not in found or not found[key].place:
            found[key] = delivery
    return tuple(sorted(found.values(), key=lambda delivery: delivery.at))


def speller(drivers: Iterable[str | Driver]) -> Callable[[str], str]:
    """Make a function that gives a name one spelling: a known driver's, or else the first met. No name gives ""."""
    known, met = _spellings(drivers), dict[str, str]()

    @cache
    def spelt(name: str) -> str:
        name = " ".join(name.split())
        if (found := known.find(name)) or name.casefold() in _NOBODY or name in _NOBODY_AS_SPELT:
            return found
        return met.setdefault(name.casefold(), name)

    return spelt


def _spellings(drivers: Iterable[str | Driver]) -> Spellings:
    called = dict((each, ()) if isinstance(each, str) else (each.name, each.other_names) for each in drivers)
    return Spellings(called, called)


def _visits(table: Table) -> tuple[dict[int, Outcome], Counter[str], list[Remark]]:
    """Sort the rows by their status: visits by row number, a count of those that are none, and those not understood."""
    visits, no_visits, left_out = dict[int, Outcome](), Counter[str](), []
    rows, width, meaning = table.rows, table.width, cache(_meaning)
    statuses = zip(
        *(column_of(table, rows.values(), name) for name in ("status", "succeeded", "closed_by")), strict=True
    )
    for (number, row), (status, succeeded, closed_by) in zip(rows.items(), statuses, strict=True):
        result = meaning(status, succeeded)
        if row.count("") * 2 >= len(row) - 2 and is_total(row):
            continue
        if len(row) > width and any(row[width:]):
            left_out.append(Remark(number, _TOO_MANY_CELLS))
        elif result is None:
            unknown = message(
                "deliveries.unknown_status",
                'The status "{status}" is not known. Write done or failed.',
                status=(status or succeeded)[:60],
            )
            left_out.append(Remark(number, unknown))
        elif result is Outcome.NO_VISIT:
            no_visits[status[:60]] += 1
        elif closed_by and not cells.is_blank(closed_by):
            no_visits[table.heading("closed_by")] += 1
        else:
            visits[number] = result
    return visits, no_visits, left_out


def _meaning(status: str, succeeded: str) -> Outcome | None:
    """Read a status together with a column of yes and no, which tells a completed task from a successful one."""
    first, second = (Outcome.DONE if cells.is_blank(text) else outcome(text) for text in (status, succeeded))
    if first is None and not cells.is_blank(succeeded):
        return second
    return Outcome.FAILED if second is Outcome.FAILED and first is not Outcome.NO_VISIT else first


def _without_loadings(scans: Sequence[tuple[Delivery, Outcome]]) -> list[Delivery]:
    """Drop a "picked up" for a parcel that is delivered on the same day."""
    collected = {scan.id for scan, result in scans if result is Outcome.COLLECTED} - {""}
    delivered = {(s.id, s.at.date()) for s, result in scans if s.id in collected and result is not Outcome.COLLECTED}
    return [
        scan for scan, result in scans if result is not Outcome.COLLECTED or (scan.id, scan.at.date()) not in delivered
    ]


def _counts(
    deliveries: Sequence[Delivery], drivers: Collection[str], no_visits: Counter[str], loadings: int, repeats: int
) -> list[Message]:
    """Say how many rows were no visits, repeats or without a position, and which drivers are not known."""
    strangers = sorted({each.driver for each in deliveries}.difference(drivers)) if drivers else []
    unplaced = sum(each.place is None for each in deliveries)
    notices = (
        no_visits
        and plural(
            "deliveries.no_visits",
            "{n:,} row is no visit to a door, and was passed over: {statuses}.",
            "{n:,} rows are no visits to a door, and were passed over: {statuses}.",
            no_visits.total(),
            statuses=listing([status for status, _ in no_visits.most_common()], 8),
        ),
        loadings
        and plural(
            "deliveries.loadings",
            "{n:,} row picks up a parcel that was delivered that day. It was taken for loading, and passed over.",
            "{n:,} rows pick up parcels that were delivered that day. They were taken for loading, and passed over.",
            loadings,
        ),
        repeats
        and plural(
            "deliveries.repeats",
            "{n:,} row repeats another, and counts once.",
            "{n:,} rows repeat others, and count once.",
            repeats,
        ),
        unplaced
        and plural(
            "deliveries.unplaced",
            "{n:,} delivery has no position and is not a known order, so it teaches little.",
            "{n:,} deliveries have no position and are not known orders, so they teach little.",
            unplaced,
        ),
        strangers
        and plural(
            "deliveries.unknown_drivers",
            "{names} is not among the drivers. Those rows still teach about roads and doors, but nobody's own pace.",
            "{names} are not among the drivers. Their rows still teach about roads and doors, but nobody's own pace.",
            len(strangers),
            names=listing(strangers),
        ),
    )
    return [notice for notice in notices if isinstance(notice, Message)]


def _nothing_read(left_out: Sequence[Remark], no_visits: Counter[str]) -> Message:
    """Say why a file gave no delivery."""
    if left_out:
        cause, numbers = max(_by_cause(left_out), key=lambda found: len(found[1]))
        return message(
            "deliveries.none_read", "No delivery could be read. Row {row}: {cause}", row=numbers[0], cause=cause
        )
    if no_visits:
        return message(
            "deliveries.no_visit_at_all",
            "None of its rows is a visit to a door. They say: {statuses}.",
            statuses=listing(list(no_visits), 8),
        )
    return message("deliveries.only_headings", "It has headings but no deliveries.")


def _by_cause(remarks: Iterable[Remark]) -> list[tuple[str, list[str]]]:
    """Group remarks by their kind and column, and unknown statuses by their words. Gives the first, and the rows."""
    groups: dict[object, tuple[str, list[str]]] = {}
    for remark in remarks:
        values = getattr(remark.message, "values", {})
        status = values.get("status") if len(groups) < MOST_CAUSES_LISTED else None
        kind = getattr(remark.message, "code", ""), values.get("heading"), status
        groups.setdefault(kind, (remark.message, []))[1].append(str(remark.row))
    return list(groups.values())
