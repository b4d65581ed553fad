"""Reading an uploaded file into the day, in the way that was chosen for its layout."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from planner.intake.depots import depot_sheets, read_depots
from planner.intake.drivers import DriverFile, driver_sheets, read_drivers
from planner.intake.orders.file import order_sheets, read_orders
from planner.intake.synonyms.depots import DEPOT_FIELDS
from planner.intake.synonyms.drivers import DRIVER_FIELDS
from planner.intake.synonyms.orders import ORDER_FIELDS
from planner.intake.tables.decoding import is_unicode
from planner.intake.tables.headings import Fields
from planner.intake.tables.hidden import HIDDEN_ROW_CODES
from planner.intake.tables.layout import is_plain, signature
from planner.intake.tables.sheet import Sheet
from planner.intake.upload import Upload, opened
from planner.intake.zones import read_zones
from planner.model.errors import InputError
from planner.model.files import OrderFile, Reading
from planner.model.messages import Message, message
from planner.model.notices import is_warning
from planner.office import crew, loading
from planner.office.desk import Desk
from planner.office.previews import Preview, preview_of, table_of_file

_TABLES: dict[str, tuple[Callable[[bytes, Reading], list[Sheet]], Fields]] = {
    "orders": (order_sheets, ORDER_FIELDS),
    "drivers": (driver_sheets, DRIVER_FIELDS),
    "depots": (depot_sheets, DEPOT_FIELDS),
}


class Uploads:
    """Loads files of "orders", "zones", "drivers" and "depots", and keeps the last of each for reading again.

    `remarks` are about the last file of drivers or depots. `new_layouts` has the kinds of file whose layout had not
    been seen before and is worth a look. `unconfirmed` has readings that wait for consent, since they would drop work.
    """

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.last: dict[str, tuple[Upload, Reading]] = {}
        self.remarks: list[str] = []
        self.new_layouts: set[str] = set()
        self.unconfirmed: dict[str, Reading] = {}
        self._found: dict[str, OrderFile | DriverFile] = {}
        self._previews: dict[str, Preview] = {}
        self._depot_notices: tuple[str, ...] = ()
        self._as_read: dict[str, object] = {kind: self._state(kind) for kind in ("orders", "drivers")}
        self._orders_id, self._read_again_id = desk.inputs.orders_id, ""

    def would_lose_work(self, kind: str) -> bool:
        """Whether reading the orders or the drivers again would drop changes made to them since, or the plan."""
        changed = kind in self._as_read and self._state(kind) != self._as_read[kind]
        return changed or (kind == "orders" and bool(self.desk.plan))

    def can_read_again(self, kind: str) -> bool:
        """Whether there is a last file of this kind. One of orders counts only while the day has no later upload."""
        return kind in self.last and (kind != "orders" or self._orders_id == self.desk.inputs.orders_id)

    def is_loaded(self, kind: str) -> bool:
        """Whether the last file of this kind is the one in use. One that was refused is not."""
        return self.can_read_again(kind) and (kind in self._found or (kind == "depots" and bool(self._depot_notices)))

    @property
    def replaced_only_itself(self) -> bool:
        """Whether the day's orders took the place of the same file, read in another way, and nothing was lost."""
        return bool(self._read_again_id) and self._read_again_id == self.desk.inputs.orders_id

    def load(self, kind: str, file: Upload, chosen: Reading | None = None) -> None:
        """Read a file into the day. A `chosen` reading of a table is remembered for files with the same headings."""
        desk, reading = self.desk, chosen or Reading()
        self.last[kind] = opened(file), reading
        if kind == "zones":
            loading.take_zones(desk, read_zones(file, reading))
            return
        for kept in self._found, self._previews, self.unconfirmed:
            kept.pop(kind, None)
        # Garbled headings must lead to the encoding that was chosen for them.
        layout = _layout(kind, file, None) or _layout(kind, file, reading.encoding)
        remembered = self._remembered(layout)
        if remembered and not chosen:
            reading = replace(remembered, encoding=None) if is_unicode(file.data) else remembered
        self.last[kind] = file, reading
        self._take(kind, file, reading, layout)
        if not chosen:
            self.new_layouts.discard(kind)
            if not remembered and (preview := self.preview(kind)) and not is_plain(preview.table):
                self.new_layouts.add(kind)
        if layout and (chosen or not remembered):
            with desk.saving():
                desk.store.save_reading(layout, reading)

    def read_again(self, kind: str, reading: Reading, *, confirmed: bool = False) -> None:
        """Read the last file in another way. If that would drop work, it waits in `unconfirmed` until `confirmed`."""
        if (loses_work := self.would_lose_work(kind)) and not confirmed:
            self.unconfirmed[kind] = reading
            return
        last, found, was_loaded = self.last[kind], dict(self._found), self.is_loaded(kind)
        try:
            self.load(kind, last[0], reading)
        except InputError:
            self.last[kind], self._found = last, found
            raise
        if kind == "orders" and was_loaded and not loses_work:
            self._read_again_id = self._orders_id

    def assign(self, kind: str, heading: str, field: str, *, instead_of: str = "") -> None:
        """Read the last file again, with a column used for a field. The field `instead_of` then has no column."""
        reading = self.last[kind][1]
        left_out = tuple(each for each in reading.left_out if each != heading)
        columns = {**reading.columns, field: str(heading)} | ({instead_of: ""} if instead_of else {})
        self.read_again(kind, replace(reading, columns=columns, left_out=left_out))

    def leave_out(self, kind: str, *warnings: Message) -> None:
        """Stop these warnings of unused columns, in their file and in every other of its layout."""
        headings, layout = [str(each.values["column"]) for each in warnings], warnings[0].values.get("layout", "")
        if self.is_loaded(kind):
            file, reading = self.last[kind]
            self.last[kind] = file, replace(reading, left_out=(*reading.left_out, *headings))
        if layout:
            reading = self._remembered(layout) or Reading()
            with self.desk.saving():
                self.desk.store.save_reading(layout, replace(reading, left_out=(*reading.left_out, *headings)))

    def dismiss(self, warning: Message) -> None:
        """Drop a warning of the roster, which would otherwise last until the next file of drivers."""
        self.desk.change(roster_warnings=tuple(each for each in self.desk.inputs.roster_warnings if each != warning))

    def to_settle(self, kind: str) -> list[Message]:
        """List the reader's warnings and notices of hidden rows for a file in use, but for columns since left out."""
        inputs = self.desk.inputs
        said_of_drivers = self._found["drivers"].notices if "drivers" in self._found else ()
        notices = {
            "orders": inputs.orders.notices if inputs.orders else (),
            "drivers": (*inputs.roster_warnings, *(each for each in said_of_drivers if not is_warning(each))),
            "depots": self._depot_notices,
        }[kind]
        return [
            each for each in notices if isinstance(each, Message) and needs_settling(each) and self._holds(kind, each)
        ]

    def preview(self, kind: str) -> Preview | None:
        """Show how the last file of orders or drivers was understood, if it is the one in use."""
        if kind not in self._found or not self.can_read_again(kind):
            return None
        if kind not in self._previews:
            file, reading = self.last[kind]
            self._previews[kind] = preview_of(table_of_file(kind, file.data, reading), self._found[kind])
        return self._previews[kind]

    def _take(self, kind: str, file: Upload, reading: Reading, layout: str) -> None:
        """Read a table of orders, drivers or depots, and put it into the day."""
        desk = self.desk
        if kind == "orders":
            self._orders_id = desk.inputs.orders_id
            orders = read_orders(file, reading, addresses=True)
            loading.take_orders(desk, replace(orders, notices=_of_layout(orders.notices, file, layout)))
            self._found[kind], self._orders_id = orders, desk.inputs.orders_id
        else:
            found = read_drivers(file, reading) if kind == "drivers" else read_depots(file, reading)
            found = replace(found, notices=_of_layout(found.notices, file, layout))
            if isinstance(found, DriverFile):
                crew.take_drivers(desk, found)
                self._found[kind] = found
            else:
                loading.take_depots(desk, found.depots)
                self._depot_notices = found.notices
            by_row = [message("upload.row", "Row {row}: {text}", row=r.row, text=r.message) for r in found.remarks]
            self.remarks = [*(notice for notice in found.notices if not needs_settling(notice)), *by_row]
        if kind in self._as_read:
            self._as_read[kind] = self._state(kind)

    def _state(self, kind: str) -> object:
        """Give what a file of orders or drivers would replace."""
        inputs = self.desk.inputs
        return inputs.orders if kind == "orders" else (inputs.roster, inputs.absent)

    def _remembered(self, layout: str) -> Reading | None:
        with self.desk.saving():
            return self.desk.store.reading(layout) if layout else None
        return None

    def _holds(self, kind: str, notice: Message) -> bool:
        """Tell whether a notice still holds: it is not of a column that the user has left out."""
        if "column" not in notice.values:
            return True
        readings = self._remembered(notice.values.get("layout", "")), self.is_loaded(kind) and self.last[kind][1]
        return not any(reading and notice.values["column"] in reading.left_out for reading in readings)


def needs_settling(notice: str) -> bool:
    """Tell whether a reader's notice must stay in sight: a warning, or a notice of hidden rows."""
    return isinstance(notice, Message) and (is_warning(notice) or notice.code in HIDDEN_ROW_CODES.values())


def _of_layout(notices: tuple[str, ...], file: Upload, layout: str) -> tuple[str, ...]:
    """Note the file and its layout in the notices that need settling, which outlast the upload."""
    about = {"layout": layout, "file": file.name}
    return tuple(
        Message.of(each.code, each, about | each.values) if isinstance(each, Message) and needs_settling(each) else each
        for each in notices
    )


def _layout(kind: str, file: Upload, encoding: str | None) -> str:
    """Identify a table by its kind and headings. Empty if it has none, or cannot be read."""
    sheets_of, fields = _TABLES[kind]
    with suppress(InputError):
        found = signature(sheets_of(file.data, Reading(encoding=encoding)), fields)
        # The layouts of orders were stored first, with no kind.
        return found if kind == "orders" or not found else f"{kind} {found}"
    return ""
