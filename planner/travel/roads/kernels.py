"""The router's compiled loops. They share one file, since numba notices an edit only to a function's own file.

Nodes are numbered in the order of their contraction. An arc of the hierarchy is listed at its lower end, on one of two
sides: `OUT` if it leads up from there, and `IN` if it leads down to there. Times are whole ticks.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from planner.compiled import compiled

Int32s = NDArray[np.int32]
Marks = NDArray[np.uint8]

OUT, IN = 0, 1
# No way at all. Twice this still fits 32 bits.
NEVER = 2**30 - 1
# How many hours are customised together, and how many origins are swept together.
HOURS, ORIGINS = 8, 64
FREE, SOURCE, SINK = 0, 1, 2


def _lowering(lanes: int) -> Callable[..., Any]:
    """Make the one step of every loop here, on so many lanes at once: `a[i:] = min(a[i:], b[j:] + c[k:])`.

    The arrays are flat. With `k` None, `c` is one number for all lanes. numba's own loops are not turned into vector
    instructions when they are this short and their arrays may overlap.
    """
    vector = ir.VectorType(ir.IntType(32), lanes)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def address(n: int) -> Any:
            data = context.make_array(signature.args[n])(context, builder, values[n]).data
            return builder.bitcast(builder.gep(data, [values[n + 1]]), vector.as_pointer())

        if signature.args[5] == types.none:
            lane = builder.insert_element(vector(ir.Undefined), values[4], ir.IntType(32)(0))
            added = builder.shuffle_vector(lane, lane, vector([0] * lanes))
        else:
            added = builder.load(address(4), align=4)
        old, new = builder.load(address(0), align=4), builder.add(builder.load(address(2), align=4), added)
        builder.store(builder.select(builder.icmp_signed("<", new, old), new, old), address(0), align=4)
        return context.get_dummy_value()

    def lower(typing: Any, a: Any, i: Any, b: Any, j: Any, c: Any, k: Any) -> Any:
        return types.void(a, types.int64, b, types.int64, c, k if k == types.none else types.int64), generate

    return intrinsic(lower)


_lower_hours, _lower_origins = _lowering(HOURS), _lowering(ORIGINS)


@compiled
def cut_cells(
    starts: Int32s, members: Int32s, first: Int32s, head: Int32s, back: Int32s, room: Int32s, role: Marks, work: Int32s
) -> None:
    """Find a smallest cut between the sources and sinks of each cell, by augmenting paths from breadth-first searches.

    Cell k is `members[starts[k] : starts[k + 1]]`. `back` gives each arc's reverse, and `room` its capacity, which is
    used up. Afterwards, `work[0]` is negative for just the nodes on the sinks' side.
    """
    came_by, queue = work[0], work[1]
    for cell in range(len(starts) - 1):
        has_grown = True
        while has_grown:
            has_grown, done, count = False, 0, 0
            for k in range(starts[cell], starts[cell + 1]):
                node = members[k]
                came_by[node] = -1
                if role[node] == SOURCE:
                    came_by[node], queue[count] = 0, node
                    count += 1
            while done < count:
                node = queue[done]
                done += 1
                for arc in range(first[node], first[node + 1]):
                    if room[arc] == 0 or came_by[head[arc]] >= 0:
                        continue
                    if role[head[arc]] != SINK:
                        came_by[head[arc]], queue[count] = arc, head[arc]
                        count += 1
                        continue
                    # An earlier path of this search may have filled part of this one.
                    has_grown, at = True, node
                    while role[at] != SOURCE and room[came_by[at]] > 0:
                        at = head[back[came_by[at]]]
                    step = arc if role[at] == SOURCE else -1
                    while step >= 0:
                        room[step] -= 1
                        room[back[step]] += 1
                        at = head[back[step]]
                        step = -1 if role[at] == SOURCE else came_by[at]


@compiled
def contract(first: Int32s, lower: Int32s, parent: Int32s, seen: Int32s, slot: Int32s, upper: Int32s) -> None:
    """List the higher nodes that each node is joined to once all below it are contracted, and find its `parent`.

    `lower[first[k] : first[k + 1]]` are node k's lower neighbours in the graph. Each node's list is written to `upper`
    from its `slot` on, in ascending order. If `upper` is empty, the slots only count.
    """
    for node in range(len(parent)):
        parent[node], seen[node] = -1, node
        for k in range(first[node], first[node + 1]):
            below = lower[k]
            while seen[below] != node:
                seen[below] = node
                if len(upper):
                    upper[slot[below]] = node
                slot[below] += 1
                if parent[below] < 0:
                    parent[below] = node
                below = parent[below]


@compiled
def customise(first: Int32s, upper: Int32s, ticks: Int32s, before: Int32s, needed: Marks) -> None:
    """Give each arc the time of the fastest way over lower nodes, and find the arcs that trips need.

    `ticks` is [edge, side, hour], flat, and comes with the graph's own arcs. `needed` is [edge, side], flat. It gets a
    bit for each hour in which no way over higher nodes is faster. `before` is room for one node's ticks.
    """
    nodes, row = len(first) - 1, 2 * HOURS
    for node in range(nodes):
        for low in range(first[node], first[node + 1]):
            across = first[upper[low]]
            for high in range(low + 1, first[node + 1]):
                while upper[across] != upper[high]:
                    across += 1
                _lower_hours(ticks, across * row, ticks, low * row + HOURS, ticks, high * row)
                _lower_hours(ticks, across * row + HOURS, ticks, low * row, ticks, high * row + HOURS)
    # From the top down, every arc gets its true time.
    for node in range(nodes - 1, -1, -1):
        start, count = first[node] * row, (first[node + 1] - first[node]) * row
        for k in range(count):
            before[k] = ticks[start + k]
        for low in range(first[node], first[node + 1]):
            across = first[upper[low]]
            for high in range(low + 1, first[node + 1]):
                while upper[across] != upper[high]:
                    across += 1
                _lower_hours(ticks, high * row, ticks, low * row, ticks, across * row)
                _lower_hours(ticks, high * row + HOURS, ticks, low * row + HOURS, ticks, across * row + HOURS)
                _lower_hours(ticks, low * row, ticks, high * row, ticks, across * row + HOURS)
                _lower_hours(ticks, low * row + HOURS, ticks, high * row + HOURS, ticks, across * row)
        for k in range(count):
            if before[k] == ticks[start + k] and before[k] < NEVER:
                needed[(start + k) // HOURS] |= 1 << (k % HOURS)


@compiled
def climb(first: Int32s, upper: Int32s, marks: Marks) -> None:
    """Mark every node that the arcs of one side join to a marked node below it."""
    for node in range(len(marks)):
        if marks[node]:
            for arc in range(first[node], first[node + 1]):
                marks[upper[arc]] = 1


@compiled
def sweep(rows: Int32s, into: Int32s, out_of: Int32s, ticks: Int32s) -> None:
    """Carry `ORIGINS` times at once along each arc in turn. `rows` is [node, origin], flat."""
    for arc in range(len(ticks)):
        if ticks[arc] < NEVER:
            _lower_origins(rows, into[arc] * ORIGINS, rows, out_of[arc] * ORIGINS, ticks[arc], None)


@compiled
def meet(
    first: Int32s,
    upper: Int32s,
    ticks: Int32s,
    parent: Int32s,
    first_below: Int32s,
    below: Int32s,
    doors: Int32s,
    found: Int32s,
    way: Int32s,
    work: Int32s,
    cursors: Int32s,
) -> None:
    """Find single trips by climbing the elimination tree from both ends.

    `doors` is [trip, side, door, node or ticks]. `found` is [trip, ticks or end], and comes with the ticks to beat.
    Unless `way` is empty, it gets the nodes of each trip that beats them, up to the trip's end, as far as it has room.
    `work` is [side, node, ticks or node below or ticks from there]. Its first ticks are `NEVER` before and after.
    """
    used = 0
    for trip in range(len(doors)):
        count, top = 0, -1
        for side in range(2):
            for door in range(doors.shape[2]):
                node = doors[trip, side, door, 0]
                if doors[trip, side, door, 1] < work[side, node, 0]:
                    work[side, node, 0], work[side, node, 1] = doors[trip, side, door, 1], -1
                    cursors[count] = node
                    count += 1
        while count:
            node, left = cursors[0], 0
            for k in range(count):
                if cursors[k] < node:
                    node = cursors[k]
            for k in range(count):
                if cursors[k] != node:
                    cursors[left] = cursors[k]
                    left += 1
            cursors[left], count = parent[node], left + (parent[node] >= 0)
            if work[OUT, node, 0] + work[IN, node, 0] < found[trip, 0]:
                found[trip, 0], top = work[OUT, node, 0] + work[IN, node, 0], node
            for side in range(2):
                so_far, work[side, node, 0] = work[side, node, 0], NEVER
                if so_far < found[trip, 0]:
                    for arc in range(first[side, node], first[side, node + 1]):
                        if so_far + ticks[arc] < work[side, upper[arc], 0]:
                            work[side, upper[arc], 0] = so_far + ticks[arc]
                            work[side, upper[arc], 1], work[side, upper[arc], 2] = node, ticks[arc]

        # The way down already lists each node's next. The way up joins that list, and each shortcut is split in it.
        at = top if len(way) else -1
        while at >= 0 and work[OUT, at, 1] >= 0:
            earlier = work[OUT, at, 1]
            work[IN, earlier, 1], work[IN, earlier, 2] = at, work[OUT, at, 2]
            at = earlier
        while at >= 0:
            onward = work[IN, at, 1]
            for k in range(first_below[at], first_below[at + 1]):
                middle, down, up = below[k], NEVER, NEVER
                if middle >= onward:
                    break
                for arc in range(first[OUT, middle], first[OUT, middle + 1]):
                    if upper[arc] == onward:
                        up = ticks[arc]
                if up < NEVER:
                    for arc in range(first[IN, middle], first[IN, middle + 1]):
                        if upper[arc] == at:
                            down = ticks[arc]
                if down + up == work[IN, at, 2]:
                    work[IN, at, 1], work[IN, at, 2] = middle, down
                    work[IN, middle, 1], work[IN, middle, 2] = onward, up
                    break
            if work[IN, at, 1] == onward:
                if used < len(way):
                    way[used] = at
                used, at = used + 1, onward
        found[trip, 1] = used
