"""Travel times from an .npz file. docs/files.md gives the format."""

import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.model.day import Day, Unplanned
from planner.model.errors import InputError, about_file
from planner.model.progress import Progress
from planner.model.settings import Settings
from planner.model.times import Leg, Times
from planner.model.words import listing, parse_clock
from planner.travel.source import Travel, Trip

MOST_BYTES = 4 * 2**30
# Other tools write a huge number for "no route"; no real leg is that long.
MOST = {"seconds": 7 * 24 * 3600, "metres": 2e7}


@dataclass(frozen=True)
class MatrixFile:
    path: Path | str

    def check(self) -> None:
        """Refuse what is no matrix file, before there is a day to hold it against."""
        with about_file(Path(self.path).name):
            arrays = _load(Path(self.path))
            _ids(arrays["ids"])
            _clock(arrays["clock"])

    def travel(self, day: Day, settings: Settings, progress: Progress) -> Travel:
        path = Path(self.path)
        with about_file(path.name):
            arrays = _load(path)
            ids, clock = _ids(arrays["ids"]), _clock(arrays["clock"])
            stops = tuple(stop for stop in day.by_id if stop in ids)
            if not stops:
                raise InputError(
                    f"It lists none of today's orders. Its ids are {listing(list(ids), 3) or 'missing'}; "
                    f"the orders are {listing(list(day.by_id), 3)}."
                )
            rows = [0, *(ids[stop] for stop in stops)]
            tables = {
                name: _table(name, arrays[name], len(clock), len(ids) + 1, rows, ("depot", *stops))
                for name in MOST
                if name in arrays
            }
        missing = [Unplanned(stop, f"It is not in {path.name}.") for stop in day.by_id if stop not in ids]
        times = Times(stops, clock, tables["seconds"], f"the matrix file {path.name}", tuple(missing))
        points = day.points_of(stops)

        def trace(trips: Sequence[Trip]) -> list[Leg]:
            metres = tables.get("metres")
            return [Leg(points[[a, b]], None if metres is None else float(metres[p, a, b])) for p, a, b in trips]

        return Travel(times, trace)


def _load(path: Path) -> dict[str, NDArray[Any]]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
                raise MemoryError
        with np.load(path, allow_pickle=False) as file:
            arrays = {name: np.asarray(file[name]) for name in ("ids", "clock", *MOST) if name in file}
    except MemoryError:
        raise InputError(f"It unpacks to more than the limit of {MOST_BYTES // 2**30} GB.") from None
    except (ValueError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise InputError("It is not an .npz file of plain arrays. Pickled objects are not read.") from None
    if missing := [name for name in ("ids", "clock", "seconds") if name not in arrays]:
        raise InputError(f"A matrix file needs the arrays ids, clock and seconds. Missing: {listing(missing)}.")
    return arrays


def _texts(name: str, array: NDArray[Any]) -> list[str]:
    if array.ndim != 1 or array.dtype.kind not in "US" or not len(array):
        raise InputError(f"The array {name} must be a list of text.")
    return [item.decode(errors="replace") if isinstance(item, bytes) else item for item in array.tolist()]


def _ids(array: NDArray[Any]) -> dict[str, int]:
    first, *rest = _texts("ids", array)
    if first != "depot":
        raise InputError(f'The first of its ids must be "depot", not "{first}".')
    rows = {name: row for row, name in enumerate(rest, 1)}
    if repeated := [name for row, name in enumerate(rest, 1) if rows[name] != row]:
        raise InputError(f"Its ids repeat: {listing(repeated)}.")
    return rows


def _clock(array: NDArray[Any]) -> NDArray[np.float64]:
    clock = np.array([parse_clock(text, "Each clock", last_hour=47) for text in _texts("clock", array)], float)
    if (np.diff(clock) <= 0).any():
        raise InputError("Its clock times must ascend.")
    return clock


def _table(
    name: str, array: NDArray[Any], periods: int, size: int, rows: list[int], places: Sequence[str]
) -> NDArray[np.float32]:
    if name == "metres" and array.shape == (size, size):
        array = np.broadcast_to(array, (periods, size, size))
    if array.shape != (periods, size, size) or array.dtype.kind not in "iuf":
        raise InputError(
            f"The array {name} must hold numbers in the shape {(periods, size, size)} (clock, from, to), "
            f"not {array.dtype} in {array.shape}."
        )
    table = np.empty((periods, len(rows), len(rows)), dtype=np.float32)
    for period, matrix in enumerate(array):
        used = matrix[np.ix_(rows, rows)].astype(np.float64)
        np.fill_diagonal(used, 0)
        if len(bad := np.argwhere(~((used >= 0) & (used <= MOST[name])))):
            a, b = bad[0]
            raise InputError(
                f"Matrix {period + 1} gives {used[a, b]:g} {name} from {places[a]} to {places[b]}. "
                f"Each must be between 0 and {MOST[name]:,.0f}."
            )
        table[period] = used
    return table
