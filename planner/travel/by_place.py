"""Travel times kept by place, so that a changed day works out only the trips that are new.

What a source works out is kept as blocks of origins by targets, in memory and on disk. A block never changes. A day's
matrices are put together from whichever blocks hold its trips.
"""

import hashlib
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Ints
from planner.model.geo import Points
from planner.paths import cache_folder
from planner.travel import kept_blocks
from planner.travel.kept_blocks import Block, Cells
from planner.travel.memory import lock_for
from planner.travel.positions import Positions, positions_of

SAVE_EVERY_SECONDS, WAIT_SECONDS = 10, 0.2
# Origins that lack the same trips are asked for together. Past so many groups, the rest make one.
MOST_GROUPS = 8
# A source that costs nothing passes over a block that is mostly of other places, and holds little of this day.
LEAST_USEFUL_SHARE = 0.1
# Columns are copied as slices if they make no more runs than this, which is several times quicker.
MOST_RUNS = 32

Mask = NDArray[np.bool_]


class Request(NamedTuple):
    """The trips from each origin to each target. Both are numbers of places."""

    origins: Ints
    targets: Ints

    @property
    def trips(self) -> int:
        return len(self.origins) * len(self.targets)


@dataclass(frozen=True)
class ByPlace:
    """The times that are kept under one name.

    `name` is all that the times depend on but the places, such as source, vehicle and hours. Its `repr` is hashed.
    A service gives the `size` that it takes, as the most origins and the most targets in a request. Its times may have
    cost money, so other sources' times never push them off the disk. Times lapse after `most_age_seconds`,
    and are then dropped, unless `kept_seconds` holds them for a reader who accepts older ones.
    """

    name: object
    size: int | None = None
    most_age_seconds: float = math.inf
    kept_seconds: float = 0

    def missing(self, places: Points) -> list[Request]:
        """List the requests that `matrices` would make now. This never waits for another job."""
        return self._requests(places, _Gathered(places, self._held(places), np.arange(0)).known)

    def matrices(
        self,
        places: Points,
        work_out: Callable[[Ints, Ints], NDArray[np.floating]],
        report: Callable[[float], object] = lambda share: None,
        layers: Ints | None = None,
    ) -> Cells:
        """Give a new array of [layer, from, to] for the places, asking `work_out` only for what is not held.

        `work_out` takes the two parts of a `Request`, and gives [layer, origin, target]. A layer is anything that is
        known of each trip, such as an hour's seconds, or metres. NaN is kept like any other value.
        Given `layers`, the new array has those, in that order, which saves copying it again.
        `report` is told the share that is done before each request, and 0 while another job is being waited for.
        If either raises an error, what has come so far is kept.
        """
        gathered = _Gathered(places, self._held(places), layers)
        if not gathered.known.all():
            with self._turn(report):
                gathered.add(self._held(places))
                self._ask(gathered, self._requests(places, gathered.known), work_out, report)
        return gathered.cells

    @property
    def _stem(self) -> Path:
        """The path that the names of this name's files begin with."""
        folder = cache_folder() / ("services" if self.size else "times")
        return folder / hashlib.sha256(repr(self.name).encode()).hexdigest()[:24]

    @contextmanager
    def _turn(self, report: Callable[[float], object]) -> Iterator[None]:
        """Wait until no other job is working out times of this name, since they may be the very same ones."""
        lock = lock_for(self._stem)
        while not lock.acquire(timeout=WAIT_SECONDS):
            report(0)
        try:
            yield
        finally:
            lock.release()

    def _held(self, places: Points) -> list[Block]:
        """List the blocks that hold trips between these places, the oldest first."""
        positions, useful = np.unique(positions_of(places)), []
        now = time.time()
        for block in kept_blocks.listed(self._stem, now - max(self.most_age_seconds, self.kept_seconds)):
            trips = math.prod(int((_found(ends, positions) >= 0).sum()) for ends in (block.origins, block.targets))
            least = 0 if self.size else LEAST_USEFUL_SHARE * min(len(positions) ** 2, block.trips)
            if trips > least and block.made >= now - self.most_age_seconds:
                useful.append(block)
        return useful

    def _requests(self, places: Points, known: Mask) -> list[Request]:
        """Cover the unknown trips with few requests. Of several orders at one position, the first stands for all."""
        firsts = np.sort(np.unique(positions_of(places), return_index=True)[1])
        unknown = ~known.take(firsts, axis=0).take(firsts, axis=1)
        size = self.size or max(len(firsts), 1)
        requests = [request for group in _alike(unknown) for request in _cut(unknown, group, size)]
        if self.size:
            plain = list(_cut(unknown, np.flatnonzero(unknown.any(axis=1)), size))
            requests = plain if len(requests) > 2 * len(plain) else requests
        return [Request(firsts[origins], firsts[targets]) for origins, targets in requests]

    def _ask(
        self,
        gathered: "_Gathered",
        requests: list[Request],
        work_out: Callable[[Ints, Ints], NDArray[np.floating]],
        report: Callable[[float], object],
    ) -> None:
        """Make the requests and keep their answers, every few seconds too, in case the program is ended."""
        answers: list[_Answer] = []
        saved: list[Block] = []
        began = saved_at = time.time()

        def save() -> list[tuple[Block, Cells]]:
            blocks = [
                (kept_blocks.keep(self._stem, *gathered.ends_of(request), cells, began), cells)
                for request, cells in _joined(answers)
            ]
            for earlier in saved:
                kept_blocks.drop(earlier.path)
            saved[:] = [block for block, _ in blocks]
            return blocks

        try:
            for k, request in enumerate(requests):
                if time.time() > saved_at + SAVE_EVERY_SECONDS:
                    save()
                    saved_at = time.time()
                report(k / len(requests))
                answers.append((request, np.ascontiguousarray(work_out(*request), dtype=np.float32)))
        finally:
            blocks = save()
        for block, cells in blocks:
            gathered.copy(block, cells)


class _Gathered:
    """The matrices of some places, as far as blocks have filled them. A trip keeps the first time that it is given."""

    def __init__(self, places: Points, blocks: list[Block], layers: Ints | None) -> None:
        self.positions, self.layers = positions_of(places), layers
        self.known = np.zeros((len(places),) * 2, dtype=bool)
        self.cells = np.empty((0, *self.known.shape), dtype=np.float32)
        self._seen: set[Path] = set()
        self.add(blocks)

    def add(self, blocks: list[Block]) -> None:
        """Take what is new from kept blocks. One that has been lost or damaged adds nothing."""
        for block in blocks:
            if block.path not in self._seen:
                self._seen.add(block.path)
                self.copy(block)

    def copy(self, block: Block, cells: Cells | None = None) -> None:
        """Fill in a block's trips. Its cells are read only if it has a trip that is not known yet."""
        from_row, from_column = (_found(self.positions, ends) for ends in (block.origins, block.targets))
        rows, columns = np.flatnonzero(from_row >= 0), np.flatnonzero(from_column >= 0)
        was_known = self.known.take(rows, axis=0).take(columns, axis=1)
        if was_known.all() or (cells is None and (cells := kept_blocks.cells_of(block)) is None):
            return
        layers = range(len(cells)) if self.layers is None else self.layers
        if not len(self.cells):
            self.cells = np.empty((len(layers), *self.known.shape), dtype=np.float32)
        again = np.divmod(np.flatnonzero(was_known), len(columns))
        twice, pieces = (
            (rows[again[0]], columns[again[1]]),
            _pieces(rows, from_row[rows], columns, from_column[columns]),
        )
        for matrix, layer in zip(self.cells, layers, strict=True):
            earlier = matrix[twice]
            for here, there in pieces:
                matrix[here] = cells[layer][there]
            matrix[twice] = earlier
        for here, _ in pieces:
            self.known[here] = True

    def ends_of(self, request: Request) -> tuple[Positions, Positions]:
        return self.positions[request.origins], self.positions[request.targets]


_Answer = tuple[Request, Cells]
_Index = tuple[slice | Ints, slice | Ints]


def _found(wanted: Positions, among: Positions) -> Ints:
    """Give each wanted position's number among the others, or -1."""
    order = np.argsort(among)
    at = order[np.searchsorted(among, wanted, sorter=order) % len(among)]
    return np.where(among[at] == wanted, at, -1)


def _alike(unknown: Mask) -> list[Ints]:
    """Group the origins that lack the same trips, those that lack the most first."""
    groups: dict[bytes, list[int]] = {}
    for origin in np.flatnonzero(unknown.any(axis=1)).tolist():
        groups.setdefault(np.packbits(unknown[origin]).tobytes(), []).append(origin)
    ranked = sorted(groups.values(), key=lambda group: -len(group) * int(unknown[group[0]].sum()))
    rest = sorted(origin for group in ranked[MOST_GROUPS:] for origin in group)
    return [np.array(group) for group in (*ranked[:MOST_GROUPS], rest) if group]


def _cut(unknown: Mask, origins: Ints, size: int) -> Iterator[Request]:
    """Cut the unknown trips of some origins into requests of at most `size` by `size`."""
    for first in range(0, len(origins), size):
        rows = origins[first : first + size]
        targets = np.flatnonzero(unknown[rows].any(axis=0))
        yield from (Request(rows, targets[k : k + size]) for k in range(0, len(targets), size))


def _joined(answers: list[_Answer]) -> list[_Answer]:
    """Join neighbouring answers with the same origins, and then those with the same targets."""
    for same, other in (0, 1), (1, 0):
        runs = [list(run) for _, run in groupby(answers, key=lambda answer: answer[0][same].tobytes())]
        answers = []
        for run in runs:
            ends = list(run[0][0])
            ends[other] = np.concatenate([request[other] for request, _ in run])
            cells = np.concatenate([part for _, part in run], axis=1 + other) if len(run) > 1 else run[0][1]
            answers.append((Request(*ends), cells))
    return answers


def _pieces(rows: Ints, from_rows: Ints, columns: Ints, from_columns: Ints) -> list[tuple[_Index, _Index]]:
    """Split the copying of rows by columns into pieces, each as where it goes and where it comes from."""
    down, across = _runs(rows, from_rows), _runs(columns, from_columns)
    if len(across) > MOST_RUNS:
        return [((rows[:, None], columns), (from_rows[:, None], from_columns))]
    return [((a, c), (b, d)) for a, b in (down if len(down) <= MOST_RUNS else [(rows, from_rows)]) for c, d in across]


def _runs(here: Ints, there: Ints) -> list[tuple[slice, slice]]:
    """Split two lists of numbers into the stretches over which both count up by one."""
    cuts = [0, *(np.flatnonzero((np.diff(here) != 1) | (np.diff(there) != 1)) + 1).tolist(), len(here)]
    return [(slice(here[a], here[a] + b - a), slice(there[a], there[a] + b - a)) for a, b in pairwise(cuts)]
