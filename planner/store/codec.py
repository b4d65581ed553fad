"""Records as compressed JSON. Field names are the stored format: add fields with defaults, and rename none."""

import json
import zlib
from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any

import cattrs
import numpy as np
import shapely
from cattrs.preconf.json import make_converter

from planner.model.day import Zone
from planner.model.errors import DamagedRecordError
from planner.model.geo import packed_lines, unpacked
from planner.model.times import Leg

# A leg is written once, however many versions of a route use it.
_written: ContextVar[dict[Leg, int]] = ContextVar("written")
_read: ContextVar[list[Leg]] = ContextVar("read")

_converter = make_converter(omit_if_default=False)
_converter.register_unstructure_hook(Leg, lambda leg: _written.get().setdefault(leg, len(_written.get())))
_converter.register_structure_hook(Leg, lambda number, _: _read.get()[number])
_converter.register_unstructure_hook(Zone, lambda zone: [zone.driver, zone.area.wkb_hex])
_converter.register_structure_hook(Zone, lambda pair, _: Zone(pair[0], shapely.from_wkb(pair[1])))
_converter.register_structure_hook_func(lambda kind: kind == Mapping[str, str], lambda value, _: dict(value))


def encode(value: Any, kind: Any) -> bytes:
    _written.set({})
    plain = _converter.unstructure(value, kind)
    legs = list(_written.get())
    starts = np.cumsum([0, *(len(leg.shape) for leg in legs)]).tolist()
    shapes = packed_lines(np.concatenate([np.empty((0, 2)), *(leg.shape for leg in legs)]), starts)
    document = {"value": plain, "legs": [[leg.metres, shape] for leg, shape in zip(legs, shapes, strict=False)]}
    _written.set({})
    return zlib.compress(json.dumps(document, separators=(",", ":"), default=np.generic.item).encode(), 3)


def decode(body: bytes, kind: Any) -> Any:
    try:
        document = json.loads(zlib.decompress(body))
        _read.set([Leg(unpacked(shape), metres) for metres, shape in document["legs"]])
        return _converter.structure(document["value"], kind)
    except (zlib.error, ValueError, LookupError, TypeError, cattrs.BaseValidationError):
        raise DamagedRecordError("A saved record is damaged and cannot be opened. It was left as it is.") from None
    finally:
        _read.set([])
