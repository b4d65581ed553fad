"""Days and plans as compact data for the browser. Stops and drivers are referred to by position."""

from typing import Any

import numpy as np
import shapely

from planner.export.story import sentences
from planner.model.day import Day, Order, Place, Zone, assign_zones
from planner.model.geo import Points
from planner.model.plan import Plan, Route
from planner.model.times import Leg
from planner.ui.colours import driver_colours

Data = dict[str, Any]


def packed(points: Points) -> list[int]:
    """Longitude, latitude in steps of 0.00001 degrees, each pair as a change from the last."""
    whole = np.rint(points * 1e5).astype(np.int64)
    whole[1:] -= whole[:-1].copy()
    return whole.ravel().tolist()


def places(orders: tuple[Order, ...], zones: tuple[Zone, ...], depot: Place | None) -> Data:
    """Whatever is loaded so far. Without zones, no stop has a driver."""
    colours = driver_colours(zones) if zones else {}
    home = assign_zones(orders, zones)[0] if zones else {}
    number = {zone.driver: k for k, zone in enumerate(zones)}
    return {
        "depot": depot and [depot.lat, depot.lon],
        "drivers": [
            {
                "name": zone.driver,
                "colour": colours[zone.driver],
                "zone": [
                    [packed(shapely.get_coordinates(ring)) for ring in shapely.get_rings(part)]
                    for part in shapely.get_parts(zone.area)
                ],
                "label": shapely.maximum_inscribed_circle(zone.area).coords[0][1::-1],
            }
            for zone in zones
        ],
        "stops": [
            [
                order.place.lat,
                order.place.lon,
                number.get(home.get(order.id, "")),
                order.id,
                order.name or order.address,
            ]
            for order in orders
        ],
    }


class PlanData:
    """Legs are sent once, however many versions of a route use them."""

    def __init__(self, day: Day) -> None:
        self.day = day
        self._stop = {stop: k for k, stop in enumerate(day.by_id)}
        self._driver = {driver: k for k, driver in enumerate(day.drivers)}
        self._legs: dict[Leg, int] = {}

    def routes(self, routes: tuple[Route, ...], *, arrivals: bool = False) -> list[Data]:
        return [
            {
                "driver": self._driver[route.driver],
                "stops": [self._stop[stop] for stop in route.stops],
                "legs": [self._legs.setdefault(leg, len(self._legs)) for leg in route.legs],
                "minutes": [route.minutes, route.snapshot_minutes],
                "km": route.km,
                "arrivals": [round(arrival, 1) for arrival in route.arrivals] if arrivals else [],
            }
            for route in routes
        ]

    def steps(self, plan: Plan) -> list[Data]:
        told = zip(sentences(plan), sentences(plan, snapshot=True), strict=True)
        return [
            {
                "routes": self.routes(step.routes),
                "stop": self._stop[step.swaps[0].stop] if step.swaps else None,
                "text": text,
            }
            for step, text in zip(plan.steps, told, strict=True)
        ]

    def whole(self, plan: Plan, **parts: Any) -> Data:
        return {
            **places(self.day.orders, self.day.zones, self.day.depot),
            "limit": plan.settings.limit,
            "bestLimit": plan.best_limit,
            "start": plan.settings.start_seconds,
            "snapshot": plan.snapshot,
            "legs": [packed(leg.shape) for leg in self._legs],
            **parts,
        }
