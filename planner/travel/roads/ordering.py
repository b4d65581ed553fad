"""The order in which the router contracts nodes: nested dissection by inertial flow (Schild and Sommer, 2015).

A junction may have a node for each way of arriving at it, so the cuts go through links, which have fewer nodes than
junctions do (Buchhold, Wagner, Zeitz and Zündorf, 2020).
"""

import numpy as np

from planner.model.arrays import Ints
from planner.model.geo import Points
from planner.travel.positions import positions_of
from planner.travel.roads import kernels
from planner.travel.roads.lists import distinct, starts_of

MERGING_ROUNDS = 30
# Each cut parts the two ends of a cell, along one of these directions. Each end has this share of its junctions.
DIRECTIONS, END_SHARE = ((1, 0), (0, 1), (1, 1), (1, -1)), 0.25


def contraction_order(tail: Ints, head: Ints, places: Points) -> Ints:
    """Order the nodes for contraction. Those with the same position are one junction.

    Junctions are joined into ever larger cells, and a node's turn comes once every arc to it lies within its cell.
    """
    positions, junction = np.unique(positions_of(places), return_inverse=True)
    size, crosses = len(positions), junction[tail] != junction[head]
    # Each node once with each other junction that leads to it.
    node, origin = np.divmod(distinct(head[crosses] * size + junction[tail[crosses]]), size)
    ends = np.array([origin, junction[node]])
    joined_in, cell = _merge_dead_ends_and_bends(ends, size)
    left = joined_in == MERGING_ROUNDS
    core, core_ends = np.unique(cell[ends[:, left]], return_inverse=True)
    depth, rank = _dissect(core_ends.reshape(2, -1), np.column_stack([positions[core].real, positions[core].imag]))
    joined_in[left] += depth.max(initial=0) - depth

    turn = np.zeros(len(places), dtype=np.int64)
    np.maximum.at(turn, node, joined_in)
    # Nodes of one turn are kept with their neighbours, which saves the processor's cache.
    rank_of_cell = np.zeros(size, dtype=np.int64)
    rank_of_cell[core] = rank
    return np.argsort((turn * size + rank_of_cell[cell[junction]]) * size + junction)


def _merge_dead_ends_and_bends(ends: Ints, size: int) -> tuple[Ints, Ints]:
    """Merge each junction that has one or two neighbours into one of them, round after round, which needs no cut.

    Gives the round in which each link's ends became one, or `MERGING_ROUNDS`, and where each junction ended up.
    """
    luck, cell = np.random.default_rng(0).permutation(size), np.arange(size)
    joined_in, links = np.full(ends.shape[1], MERGING_ROUNDS), np.arange(ends.shape[1])
    for turn in range(MERGING_ROUNDS):
        a, b = np.divmod(distinct(ends * size + ends[::-1]), size)
        degree = np.bincount(a, minlength=size)
        # Of two neighbours, only the one with the lower standing may move.
        standing, moves = degree * size + luck, degree <= 2
        moves[a[standing[a] > standing[b]]] = False
        if not (chosen := moves[a]).any():
            break
        a, b = a[chosen], b[chosen]
        is_best = np.ones(len(a), dtype=bool)
        twice = np.flatnonzero(a[1:] == a[:-1])
        is_best[twice + (standing[b[twice]] < standing[b[twice + 1]])] = False
        into = np.arange(size)
        into[a[is_best]] = b[is_best]
        cell, ends = into[cell], into[ends]
        apart = ends[0] != ends[1]
        joined_in[links[~apart]] = turn
        links, ends = links[apart], ends[:, apart]
    return joined_in, cell


def _dissect(ends: Ints, places: Points) -> tuple[Ints, Ints]:
    """Halve the junctions again and again, all cells of a depth at once, each where the fewest links are cut.

    Gives the depth at which each link is cut, and each junction's rank in the order of the cells.
    """
    size = len(places)
    pairs, arc, links = np.unique(ends * size + ends[::-1], return_inverse=True, return_counts=True)
    tail, head = np.divmod(pairs, size)
    back = np.searchsorted(pairs, head * size + tail)
    network = starts_of(tail, size).astype(np.int32), head.astype(np.int32), back.astype(np.int32)
    along = [np.argsort(np.argsort(places @ direction, kind="stable")) for direction in DIRECTIONS]
    cell, depth = np.zeros(size, dtype=np.int64), np.zeros(len(pairs), dtype=np.int64)
    work = np.empty((2, size), dtype=np.int32)
    while (inside := cell[tail] == cell[head]).any():
        depth += inside
        sizes = np.bincount(cell)
        starts, end = np.append(0, np.cumsum(sizes)), np.ceil(sizes * END_SHARE)[cell]
        best, is_far = np.full(len(sizes), np.inf), np.zeros(size, dtype=bool)
        for ranks in along:
            members, nth = np.argsort(cell * size + ranks), np.empty(size, dtype=np.int64)
            nth[members] = np.arange(size)
            role = np.full(size, kernels.FREE, dtype=np.uint8)
            role[starts[cell + 1] - nth <= end], role[nth - starts[cell] < end] = kernels.SINK, kernels.SOURCE
            room = (links * inside).astype(np.int32)
            kernels.cut_cells(starts.astype(np.int32), members.astype(np.int32), *network, room, role, work)
            far = work[0] < 0
            cut = np.bincount(cell[tail], links * (inside & (far[tail] != far[head])), len(sizes))
            beyond = np.bincount(cell, far)
            score = cut / np.maximum(beyond * (sizes - beyond), 1)
            is_far, best = np.where((score < best)[cell], far, is_far), np.minimum(score, best)
        halves = 2 * cell + is_far
        cell = np.cumsum(np.bincount(halves) > 0)[halves] - 1
    return depth[arc.reshape(2, -1)[0]], cell
