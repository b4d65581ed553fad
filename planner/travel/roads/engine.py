"""Travel times on the roads of an OpenStreetMap file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import compress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from planner.model.arrays import Floats, Ints
from planner.model.day import Day
from planner.model.errors import InputError
from planner.model.geo import Box, Points
from planner.model.messages import message
from planner.model.progress import Progress
from planner.model.settings import Settings
from planner.model.times import Leg, Times
from planner.model.traffic import BANGKOK_WEEKDAY, WEEK_HOURS, Traffic, week_hour
from planner.travel import cache
from planner.travel.by_place import ByPlace
from planner.travel.memory import Memory, lock_for
from planner.travel.pairs import Pairs
from planner.travel.positions import positions_of
from planner.travel.roads.ferries import by_ferry
from planner.travel.roads.graph import Graph, build_graph
from planner.travel.roads.kernels import HOURS
from planner.travel.roads.notices import out_of_reach, road_notices
from planner.travel.roads.osm_file import crop
from planner.travel.roads.router import Router
from planner.travel.roads.snap import OFF_THE_MAP_METRES, snap
from planner.travel.roads.streets import NoRoadsError, read_streets
from planner.travel.sites import site_names
from planner.travel.source import Travel, Trip, modelled_hours

HOW_TO_GET_ROADS = message(
    "roads.how_to_get",
    "Get an .osm.pbf file of your area, in the app or from extract.bbbike.org or "
    "download.geofabrik.de, and use that as the roads. Or choose the straight-line estimate, which "
    "is much rougher.",
)
_TIMING = message("roads.timing_hours", "Working out driving times for each hour")

# Enough for a fleet of vans and motorcycles.
_graphs: Memory[str, Graph] = Memory(2)
_legs: Memory[tuple[str, complex, complex], Leg] = Memory(16 * 2**20)
_BYTES_FOR_A_LEG = 600


@dataclass(frozen=True)
class Roads:
    """A source that routes on the roads of an OpenStreetMap file, slowed by a traffic profile."""

    path: Path | str
    traffic: Traffic = BANGKOK_WEEKDAY
    kind = "roads"

    def travel(self, day: Day, settings: Settings, progress: Progress) -> Travel:
        """Time the fastest trips for each modelled hour. An order too far from any usable road is unplanned."""
        path, vehicle = Path(self.path), settings.vehicle
        progress(message("roads.reading", "Reading the roads"), 0)
        uncovered = InputError(
            message(
                "roads.orders_not_covered",
                "The roads in {file} do not cover these orders. {advice}",
                file=path.name,
                advice=HOW_TO_GET_ROADS,
            )
        )
        try:
            graph, graph_key = load_graph(path, day.box, vehicle)
            kerbs = snap(graph, day.points)
        except NoRoadsError:
            raise uncovered from None
        near = kerbs.in_reach
        if not (kerbs.walk_metres[1:] <= OFF_THE_MAP_METRES).any():
            raise uncovered
        if not near[0]:
            raise InputError(
                message(
                    "roads.depot_off_the_map",
                    "The depot is {km:,.1f} km from the nearest usable road in {file}. Check its position. If it is"
                    " right, the file does not reach that far. {advice}",
                    km=kerbs.walk_metres[0] / 1000,
                    file=path.name,
                    advice=HOW_TO_GET_ROADS,
                )
            )
        hours = modelled_hours(settings)
        slowdowns = [self.traffic.slowdown(week_hour(day.date, hour), vehicle) for hour in hours]
        distinct, which = np.unique(slowdowns, axis=0, return_inverse=True)
        router = Router(graph, graph_key, kerbs.only(np.flatnonzero(near)), distinct)
        seconds = hourly_seconds(router, day.points[near], which, progress)
        stops, ferried = list(day.by_id), by_ferry(graph, graph_key, kerbs.link, distinct.max(axis=0))
        times = Times(
            stops=tuple(compress(stops, near[1:])),
            clock=np.array(hours) * 3600.0,
            seconds=seconds,
            source=message(
                "source.roads",
                "the roads in {file}, in modelled traffic ({traffic})",
                file=path.name,
                traffic=self.traffic.name_on(day.date),
            ),
            unplanned=out_of_reach(stops, kerbs, path.name),
            notices=road_notices(stops, site_names(day), graph, kerbs, ferried),
        )
        return Travel(times, partial(_trace, router, day.points[near], which))

    def pair_seconds(self, pairs: Pairs, progress: Progress) -> Floats:
        """Time the fastest way for each trip, or give NaN where an end is too far from any usable road."""
        progress(message("roads.reading", "Reading the roads"), 0)
        ends, numbers = np.unique(positions_of(np.vstack([pairs.origins, pairs.targets])), return_inverse=True)
        points, seconds = np.column_stack([ends.real, ends.imag]), np.full(len(pairs.hours), np.nan)
        try:
            graph, graph_key = load_graph(Path(self.path), Box.around(points), pairs.vehicle)
            kerbs = snap(graph, points)
        except NoRoadsError:
            return seconds
        numbers = numbers.reshape(2, -1)
        near = kerbs.in_reach[numbers].all(axis=0)
        hourly = [self.traffic.slowdown(hour, pairs.vehicle) for hour in range(WEEK_HOURS)]
        distinct, which = np.unique(hourly, axis=0, return_inverse=True)
        used, hours = np.unique(which[pairs.hours], return_inverse=True)
        # A few hours at a time, since each such group has a hierarchy of its own.
        for first in range(0, len(used), HOURS):
            progress(_TIMING, first / len(used))
            router = Router(graph, graph_key, kerbs, distinct[used[first : first + HOURS]])
            chosen = near & (hours >= first) & (hours < first + HOURS)
            seconds[chosen] = router.seconds(hours[chosen] - first, *numbers[:, chosen])
        return seconds


def load_graph(path: Path, used: Box, vehicle: str) -> tuple[Graph, str]:
    """Build the vehicle's road graph around a box, or load it from the cache. Also gives its cache key."""
    box = crop(path, used)
    name = cache.key(cache.file_key(path), box, vehicle)
    with lock_for(name):
        if not (graph := _graphs.get(name)):
            graph = Graph(**cache.cached("roads", name, lambda: vars(build_graph(read_streets(path, box, vehicle)))))
            _graphs.put(name, graph)
    return graph, name


def hourly_seconds(router: Router, places: Points, which: Ints, progress: Progress) -> NDArray[np.float32]:
    """Give a matrix for each period, which has the router's hour `which[period]`. Only new trips are worked out."""
    kept, report = ByPlace(cache.key(router.name, router.slowdowns)), partial(progress, _TIMING)
    return kept.matrices(places, partial(router.matrices, report=report), report, layers=which)


def _trace(router: Router, places: Points, which: Ints, trips: Sequence[Trip]) -> list[Leg]:
    """Find the shape and length of each trip, in the traffic of its period. Legs that were traced lately are reused."""
    ends, hours = positions_of(places).tolist(), [cache.key(router.name, router.slowdowns[hour]) for hour in which]
    keys = [(hours[period], ends[origin], ends[target]) for period, origin, target in trips]
    legs = {key: leg for key in keys if (leg := _legs.get(key))}
    if new := {key: trip for key, trip in zip(keys, trips, strict=True) if key not in legs}:
        periods, origins, targets = np.array(list(new.values())).T
        for key, leg in zip(new, router.legs(which[periods], origins, targets), strict=True):
            legs[key] = leg
            _legs.put(key, leg, leg.shape.nbytes + _BYTES_FOR_A_LEG)
    return [legs[key] for key in keys]
