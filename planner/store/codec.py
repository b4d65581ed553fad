"""Turning values into compressed JSON and back, by the layouts that `records.py` builds from the parts here."""

import json
import zlib
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from datetime import date, datetime
from typing import Any, NamedTuple

import numpy as np
from shapely.errors import ShapelyError

from planner.garbage import collector_paused
from planner.model.errors import DamagedRecordError, NewerStoreError
from planner.model.geo import packed_lines, unpacked
from planner.model.messages import Message, message
from planner.model.times import Leg

# Of the records. A record without one is of version 1.
VERSION = 2


class Layout(NamedTuple):
    """How one kind of value is written as JSON, and read back."""

    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


class Renamed(NamedTuple):
    """A stored key whose field in the model has another name."""

    field: str
    layout: Layout


# Each class that is stored, and the fields that its record covers. A test holds these against the model.
STORED_FIELDS: dict[type, set[str]] = {}
# A leg is written once, however many versions of a route use it.
_legs_written: ContextVar[dict[Leg, int]] = ContextVar("legs_written")
_legs_read: ContextVar[list[Leg]] = ContextVar("legs_read")


def record(kind: Any, /, **keys: Layout | Renamed) -> Layout:
    """Lay out a class as an object with these keys. A key that an older record lacks takes the field's default."""
    table = [(key, *(each if isinstance(each, Renamed) else (key, each))) for key, each in keys.items()]
    STORED_FIELDS[kind] = {field for _, field, _ in table}
    writers = [(key, field, None if layout is PLAIN else layout.write) for key, field, layout in table]
    return Layout(
        lambda value: {key: write(getattr(value, f)) if write else getattr(value, f) for key, f, write in writers},
        lambda stored: kind(**{field: layout.read(stored[key]) for key, field, layout in table if key in stored}),
    )


def optional(layout: Layout) -> Layout:
    return Layout(
        lambda value: None if value is None else layout.write(value),
        lambda stored: None if stored is None else layout.read(stored),
    )


def many(layout: Layout) -> Layout:
    """Lay out a tuple as a list."""
    return Layout(lambda values: list(map(layout.write, values)), lambda stored: tuple(map(layout.read, stored)))


def _write_text(value: Any) -> Any:
    if isinstance(value, Message):
        values = {name: _write_text(each) for name, each in value.values.items()}
        return {"code": value.code, "english": str(value), "values": values}
    if isinstance(value, date):
        return {"date": value.isoformat()}
    return list(map(_write_text, value)) if isinstance(value, list) else value


def _read_text(stored: Any) -> Any:
    if isinstance(stored, dict) and "code" in stored:
        values = {name: _read_text(each) for name, each in stored["values"].items()}
        return Message.of(stored["code"], stored["english"], values)
    if isinstance(stored, dict):
        return date.fromisoformat(stored["date"])
    return list(map(_read_text, stored)) if isinstance(stored, list) else stored


PLAIN = Layout(lambda value: value, lambda stored: stored)
LIST = Layout(list, tuple)
MAPPING = Layout(dict, dict)
DATE = Layout(date.isoformat, date.fromisoformat)
MOMENT = Layout(datetime.isoformat, datetime.fromisoformat)
# A message keeps its English beside its code, for a release that no longer knows the code.
TEXT = Layout(_write_text, _read_text)
LEG = Layout(lambda leg: (legs := _legs_written.get()).setdefault(leg, len(legs)), lambda k: _legs_read.get()[k])


@collector_paused()
def encode(value: Any, layout: Layout) -> bytes:
    """Write a value as a record of the current version."""
    token = _legs_written.set({})
    try:
        plain, legs = layout.write(value), list(_legs_written.get())
    finally:
        _legs_written.reset(token)
    starts = np.cumsum([0, *(len(leg.shape) for leg in legs)]).tolist()
    shapes = packed_lines(np.concatenate([np.empty((0, 2)), *(leg.shape for leg in legs)]), starts)
    packed = [[leg.metres, shape] for leg, shape in zip(legs, shapes, strict=False)]
    document = {"version": VERSION, "value": plain, "legs": packed}
    text = json.dumps(document, separators=(",", ":"), default=np.generic.item, check_circular=False)
    return zlib.compress(text.encode(), 3)


@collector_paused()
def decode(body: bytes, layout: Layout, upgrades: Mapping[int, Callable[[Any], Any]] | None = None) -> Any:
    """Read a record of any version. `upgrades[k]` rewrites its JSON from version k to the next, where they differ."""
    token = _legs_read.set([])
    try:
        document = json.loads(zlib.decompress(body))
        value, version = document["value"], document.get("version", 1)
        if version > VERSION:
            raise NewerStoreError(
                message("store.newer_record", "This was saved by a newer Zoneplan. Update Zoneplan to open it.")
            )
        for step, upgrade in sorted((upgrades or {}).items()):
            value = upgrade(value) if step >= version else value
        _legs_read.get().extend(Leg(unpacked(shape), metres) for metres, shape in document["legs"])
        return layout.read(value)
    except (zlib.error, ValueError, LookupError, TypeError, AttributeError, ShapelyError):
        raise DamagedRecordError(
            message("store.damaged_record", "A saved record is damaged and cannot be opened. It was left as it is.")
        ) from None
    finally:
        _legs_read.reset(token)
