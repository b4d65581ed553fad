"""Change the course of one route: moves too large for a ruin to find."""

from planner.solve.compiled import inner
from planner.solve.search.neighbours import Neighbours
from planner.solve.search.terms import Bench, below, chance
from planner.solve.search.tours import Tours, walk


@inner
def reshape(near: Neighbours, tours: Tours, bench: Bench, stop: int) -> int:
    """Write to `bench.spare` the stop's route with a stretch reversed or two stretches traded; return its size."""
    driver, stops = tours.driver[stop], bench.stops
    size = walk(tours, driver, stops)
    # Three cuts, each just before a position. Near stops make the new legs short.
    other = near.near[stop, below(bench, 8)]
    third = near.near[tours.after[stop], below(bench, 8)] if tours.after[stop] < len(near.near) else 0
    i, j, k = 0, 0 if chance(bench) < 0.5 else size, size
    for position in range(size):
        if stops[position] == stop:
            i = position + 1
        if stops[position] == other:
            j = position
        if stops[position] == third:
            k = position + 1
    kind = chance(bench)
    if kind < 0.02:
        i, j, k = 0, size, size
    elif kind < 0.4:
        j = k = min(j + 1, size) if j else 0
    low, high = min(i, j, k), max(i, j, k)
    middle = i + j + k - low - high
    for position in range(size):
        source = position
        if low <= position < high:
            if kind < 0.4:
                source = low + high - 1 - position
            else:
                source = position + middle - low if position < low + high - middle else position - (high - middle)
        bench.spare[position] = stops[source]
    return size
