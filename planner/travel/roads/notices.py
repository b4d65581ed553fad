"""What a dispatcher is told of how the roads reach the day's places. The first place is the depot."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from planner.model.messages import message, plural
from planner.model.order import Unplanned
from planner.model.words import listing
from planner.travel.roads.access import DESTINATION, PRIVATE
from planner.travel.roads.estates import GATE_SECONDS
from planner.travel.roads.graph import Graph
from planner.travel.roads.links import Mask
from planner.travel.roads.snap import LONG_WALK_METRES, OFF_THE_MAP_METRES, Kerbs


def out_of_reach(stops: Sequence[str], kerbs: Kerbs, file: str) -> tuple[Unplanned, ...]:
    """Say why each order that no road reaches is left out."""

    def reason(metres: float) -> str:
        if metres > OFF_THE_MAP_METRES:
            return message(
                "roads.order_off_the_map",
                "It is {km:,.1f} km from the nearest usable road in {file}.",
                km=metres / 1000,
                file=file,
            )
        return message(
            "roads.order_across_water",
            "It is across water, {metres:.0f} m from the nearest usable road, and {file} has no bridge or ferry that "
            "takes this vehicle there. To hand it over at a pier, give it the pier's position.",
            metres=metres,
            file=file,
        )

    return tuple(Unplanned(stops[k], reason(kerbs.walk_metres[k + 1])) for k in _orders(~kerbs.in_reach))


def road_notices(
    stops: Sequence[str], sites: Mapping[str, str], graph: Graph, kerbs: Kerbs, by_ferry: Mask
) -> tuple[str, ...]:
    """Give notices of the places that are not simply at the side of a public road.

    `sites` names those of the `stops` that are no orders, but further depots and drivers' homes.
    """
    served = kerbs.in_reach & np.array([False, *(stop not in sites for stop in stops)])
    of_orders = *_walks(stops, served, kerbs), *_ways_in(stops, served, graph, kerbs, by_ferry)
    # A home has two ids, as a start and as an end, but one name.
    places = {sites[stop]: k for k, stop in enumerate(stops, 1) if stop in sites}
    of_sites = (notice for name, k in places.items() for notice in _of_site(name, k, graph, kerbs, by_ferry))
    return (*of_orders, *_of_depot(graph, kerbs), *of_sites)


def _walks(stops: Sequence[str], served: Mask, kerbs: Kerbs) -> list[str]:
    """Tell of the orders that are served from some way off. Each is listed once, under its gravest cause."""

    def listed(chosen: Mask) -> tuple[list[str], str]:
        found = _orders(chosen & served)
        orders = [
            message("roads.order_with_walk", "{id} ({metres:.0f} m)", id=stops[k], metres=kerbs.walk_metres[k + 1])
            for k in found
        ]
        return [stops[k] for k in found], listing(orders, len(orders)) if orders else ""

    notices: list[str] = []
    ids, orders = listed(kerbs.over_water)
    if ids:
        notices.append(
            plural(
                "roads.over_water",
                "{n:,} order is across water from the nearest usable road. It will be served from there, with no "
                "time added for the crossing, so check that there is a footbridge: {orders}.",
                "{n:,} orders are across water from the nearest usable road. They will be served from there, with no "
                "time added for the crossing, so check that there is a footbridge: {orders}.",
                len(ids),
                orders=orders,
                order_ids=ids,
            )
        )
    ids, orders = listed(kerbs.cut_off & ~kerbs.over_water)
    if ids:
        notices.append(
            plural(
                "roads.cut_off",
                "{n:,} order is by a road that the map shows as closed to this vehicle, or cut off. It will be served "
                "from the nearest usable road, with no time added for the walk: {orders}.",
                "{n:,} orders are by roads that the map shows as closed to this vehicle, or cut off. They will be "
                "served from the nearest usable road, with no time added for the walk: {orders}.",
                len(ids),
                orders=orders,
                order_ids=ids,
            )
        )
    ids, orders = listed((kerbs.walk_metres > LONG_WALK_METRES) & ~kerbs.cut_off)
    if ids:
        notices.append(
            plural(
                "roads.long_walks",
                "{n:,} order far from a usable road will be served from the nearest one, "
                "with no time added for the walk: {orders}.",
                "{n:,} orders far from a usable road will be served from the nearest one, "
                "with no time added for the walk: {orders}.",
                len(ids),
                orders=orders,
                order_ids=ids,
            )
        )
    return notices


def _ways_in(stops: Sequence[str], served: Mask, graph: Graph, kerbs: Kerbs, by_ferry: Mask) -> list[str]:
    """Tell of the orders that are reached through a gate, by a road that is not for through traffic, or by ferry."""
    behind = graph.behind[kerbs.link]
    gated, signed, ferried = (
        [stops[k] for k in _orders(chosen & served)] for chosen in (behind == PRIVATE, behind == DESTINATION, by_ferry)
    )
    notices: list[str] = []
    if gated:
        notices.append(
            plural(
                "roads.behind_gates",
                "{n:,} order is behind a gate or on a private road: {orders}. The driver may have to ask to be let "
                "in. Each gate adds {seconds} seconds each way.",
                "{n:,} orders are behind gates or on private roads: {orders}. Drivers may have to ask to be let in. "
                "Each gate adds {seconds} seconds each way.",
                len(gated),
                seconds=GATE_SECONDS,
                orders=listing(gated),
                order_ids=gated,
            )
        )
    if signed:
        notices.append(
            plural(
                "roads.access_only",
                "{n:,} order is reached by a road that is only for those with business there: {orders}.",
                "{n:,} orders are reached by roads that are only for those with business there: {orders}.",
                len(signed),
                orders=listing(signed),
                order_ids=signed,
            )
        )
    if ferried:
        notices.append(
            plural(
                "roads.by_ferry",
                "{n:,} order is reached by ferry: {orders}. The crossing and an average wait are counted, but not "
                "the timetable, so check the sailings.",
                "{n:,} orders are reached by ferry: {orders}. The crossing and an average wait are counted, but not "
                "the timetable, so check the sailings.",
                len(ferried),
                orders=listing(ferried, len(ferried)),
                order_ids=ferried,
            )
        )
    return notices


def _of_depot(graph: Graph, kerbs: Kerbs) -> list[str]:
    notices: list[str] = []
    if _is_off_road(kerbs, 0):
        notices.append(
            message(
                "roads.depot_walk",
                "The depot is {metres:.0f} m from a usable road. Routes start at the nearest one.",
                metres=kerbs.walk_metres[0],
            )
        )
    if graph.behind[kerbs.link[0]] == PRIVATE:
        notices.append(
            message(
                "roads.depot_behind_gate",
                "The depot is behind a gate or on a private road. Each gate adds {seconds} seconds each way.",
                seconds=GATE_SECONDS,
            )
        )
    return notices


def _of_site(name: str, place: int, graph: Graph, kerbs: Kerbs, by_ferry: Mask) -> Iterator[str]:
    if _is_off_road(kerbs, place):
        yield message(
            "roads.site_walk",
            "{site} is {metres:.0f} m from a usable road. Routes use the nearest one.",
            site=name,
            metres=kerbs.walk_metres[place],
        )
    if graph.behind[kerbs.link[place]] == PRIVATE:
        yield message(
            "roads.site_behind_gate",
            "{site} is behind a gate or on a private road. Each gate adds {seconds} seconds each way.",
            site=name,
            seconds=GATE_SECONDS,
        )
    if by_ferry[place]:
        yield message(
            "roads.site_by_ferry",
            "{site} is reached by ferry. The crossing and an average wait are counted, but not the timetable, so "
            "check the sailings.",
            site=name,
        )


def _is_off_road(kerbs: Kerbs, place: int) -> bool:
    return bool(kerbs.walk_metres[place] > LONG_WALK_METRES or kerbs.over_water[place] or kerbs.cut_off[place])


def _orders(chosen: Mask) -> list[int]:
    """Give the numbers of the chosen orders, from a mark for each place."""
    return np.flatnonzero(chosen[1:]).tolist()
