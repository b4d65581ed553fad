"""The store's own layouts keep up with the model, and are free of its names."""

import gc
import json
import zlib
from dataclasses import dataclass, fields
from datetime import date

import pytest

from planner.model.errors import DamagedRecordError, NewerStoreError
from planner.model.events import Part
from planner.model.messages import joined, message
from planner.model.words import listing, long_date
from planner.store import codec, records


def test_every_field_of_every_stored_class_has_a_key():
    records.work(str)
    missing = {kind.__name__: {f.name for f in fields(kind)} ^ stored for kind, stored in codec.STORED_FIELDS.items()}
    assert len(missing) > 15 and not any(missing.values()), f"Add these to planner/store/records.py: {missing}"
    assert set(records.PARTS) == set(Part)


def test_the_model_may_rename_a_field_and_add_one(monkeypatch):
    @dataclass
    class Position:
        north: float
        lon: float
        height: float = 3

    monkeypatch.setattr(codec, "STORED_FIELDS", {})
    stored = codec.encode(records.PLACE.read({"lat": 1, "lon": 2}), records.PLACE)
    later = codec.record(Position, lat=codec.Renamed("north", codec.PLAIN), lon=codec.PLAIN, height=codec.PLAIN)
    assert codec.decode(stored, later) == Position(1, 2, 3)


def test_a_message_keeps_its_code_and_values():
    text = joined(
        message("test.x", "{names} on {day}", names=listing(["a", "b"]), day=long_date(date(2031, 3, 3))), "c"
    )
    again = codec.decode(codec.encode(text, codec.TEXT), codec.TEXT)
    inner = again.values["parts"][0]
    assert (again, inner.code, inner.values["names"].code) == ("a and b on Mon 03 Mar 2031 c", "test.x", "list.and")
    assert inner.values["day"].values == {"date": date(2031, 3, 3)}


def test_a_record_of_a_later_version_is_not_guessed_at():
    body = zlib.compress(json.dumps({"version": codec.VERSION + 1, "value": 1, "legs": []}).encode())
    with pytest.raises(NewerStoreError):
        codec.decode(body, codec.PLAIN)


@pytest.mark.parametrize("is_on", [True, False])
def test_the_garbage_collector_rests_during_a_record_and_is_left_as_it_was(is_on):
    watching = codec.Layout(lambda _: gc.isenabled(), lambda written: (written, gc.isenabled()))
    (gc.enable if is_on else gc.disable)()
    try:
        assert codec.decode(codec.encode(None, watching), watching) == (False, False)
        with pytest.raises(DamagedRecordError):
            codec.decode(b"damaged", watching)
        assert gc.isenabled() == is_on
    finally:
        gc.enable()
