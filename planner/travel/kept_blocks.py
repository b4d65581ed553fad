"""Blocks of travel times, kept in memory and on disk within bounds. `by_place.py` puts them together."""

import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.travel import cache
from planner.travel.memory import Memory
from planner.travel.positions import Positions

# [layer, origin, target]
Cells = NDArray[np.float32]

MOST_BYTES_IN_MEMORY = 64 * 2**20
MOST_BYTES_OF_POSITIONS = 16 * 2**20
# Every block of a name is looked at for each day, so the oldest go when there are more.
MOST_BLOCKS = 400
# What a kept value takes beyond its arrays.
_OVERHEAD_BYTES = 1000


class Block(NamedTuple):
    """Which trips a block holds, and the moment at which they were asked for."""

    path: Path
    origins: Positions
    targets: Positions
    made: float

    @property
    def trips(self) -> int:
        return len(self.origins) * len(self.targets)


_blocks: Memory[Path, Block] = Memory(MOST_BYTES_OF_POSITIONS)
_cells: Memory[Path, Cells] = Memory(MOST_BYTES_IN_MEMORY)


def keep(stem: Path, origins: Positions, targets: Positions, cells: Cells, made: float) -> Block:
    """Keep a new block under the name that `stem` stands for. Its cells must not be changed afterwards."""
    block = Block(stem.with_name(f"{stem.name}-{uuid.uuid4().hex}.npz"), origins, targets, made)
    _remember(block)
    _cells.put(block.path, cells, cells.nbytes + _OVERHEAD_BYTES)
    cache.save_if_room(block.path, {"origins": origins, "targets": targets, "made": np.array(made), "cells": cells})
    return block


def listed(stem: Path, since: float) -> list[Block]:
    """List a name's blocks, the oldest first, and drop those that were made before `since`."""
    prefix = f"{stem}-"
    paths = {path for path in _cells.held() if str(path).startswith(prefix)}
    with suppress(OSError):
        paths.update(stem.parent.glob(f"{stem.name}-*.npz"))
    found = (block for path in paths if (block := _blocks.get(path) or _read(path)))
    blocks = sorted(found, key=lambda block: (block.made, block.path))
    current = [block for block in blocks if block.made >= since][-MOST_BLOCKS:]
    for block in blocks[: len(blocks) - len(current)]:
        drop(block.path)
    return current


def cells_of(block: Block) -> Cells | None:
    """Give a block's cells, which must not be changed, or None if they have been lost or damaged."""
    if (cells := _cells.get(block.path)) is not None:
        return cells
    if (cells := cache.load(block.path, ["cells"]).get("cells")) is None:
        drop(block.path)
    else:
        _cells.put(block.path, cells, cells.nbytes + _OVERHEAD_BYTES)
    return cells


def drop(path: Path) -> None:
    """Forget a block."""
    _blocks.drop(path)
    _cells.drop(path)
    with suppress(OSError):
        path.unlink()


def _read(path: Path) -> Block | None:
    """Read which trips a file holds, without its cells."""
    if not (arrays := cache.load(path, ["origins", "targets", "made"], as_use=False)):
        return None
    return _remember(Block(path, arrays["origins"], arrays["targets"], float(arrays["made"])))


def _remember(block: Block) -> Block:
    _blocks.put(block.path, block, block.origins.nbytes + block.targets.nbytes + _OVERHEAD_BYTES)
    return block
