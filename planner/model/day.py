"""One morning's input: the depot, the zones and the orders."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from planner.model.errors import InputError
from planner.model.geo import Box, to_metres
from planner.model.words import count, listing


@dataclass(frozen=True)
class Place:
    lat: float
    lon: float

    def __post_init__(self) -> None:
        if not -90 <= self.lat <= 90:
            raise InputError(f"Latitude must be between -90 and 90, not {self.lat}.")
        if not -180 <= self.lon <= 180:
            raise InputError(f"Longitude must be between -180 and 180, not {self.lon}.")

    @classmethod
    def parse(cls, text: str) -> "Place":
        try:
            lat, lon = map(float, text.split(","))
        except ValueError:
            raise InputError(
                f'Write the depot as latitude, longitude, such as 13.7563, 100.5018, not "{text}".'
            ) from None
        return cls(lat, lon)


@dataclass(frozen=True)
class Order:
    id: str
    place: Place
    name: str = ""
    address: str = ""
    phone: str = ""
    notes: str = ""

    def __post_init__(self) -> None:
        if not self.id:
            raise InputError("An order needs an id.")


@dataclass(frozen=True)
class Unplanned:
    """An order that is on no route, and why."""

    id: str
    reason: str


@dataclass(frozen=True)
class Zone:
    """All the ground one driver knows. `area` is a polygon or multipolygon in longitude, latitude."""

    driver: str
    area: shapely.Polygon | shapely.MultiPolygon

    def __post_init__(self) -> None:
        if not self.driver:
            raise InputError("A zone needs a driver.")
        if self.area.is_empty or self.area.geom_type not in ("Polygon", "MultiPolygon"):
            raise InputError(f'The zone of "{self.driver}" is not an area.')


@dataclass(frozen=True)
class Day:
    """`unplanned` holds the orders that could not be read, so that every plan accounts for them."""

    depot: Place
    zones: tuple[Zone, ...]
    orders: tuple[Order, ...]
    unplanned: tuple[Unplanned, ...] = ()
    generated: bool = False

    def __post_init__(self) -> None:
        for name in "zones", "orders", "unplanned":
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if not self.zones:
            raise InputError("A day needs at least one zone.")
        if not self.orders:
            raise InputError("A day needs at least one order.")
        for what, names in ("order id", [order.id for order in self.orders]), ("driver", self.drivers):
            if repeated := [name for name, times in Counter(names).items() if times > 1]:
                raise InputError(f"Each {what} may appear only once. Repeated: {listing(repeated)}.")

    @property
    def drivers(self) -> tuple[str, ...]:
        return tuple(zone.driver for zone in self.zones)

    @cached_property
    def by_id(self) -> dict[str, Order]:
        return {order.id: order for order in self.orders}

    @cached_property
    def points(self) -> NDArray[np.float64]:
        return self.points_of(self.by_id)

    def points_of(self, stops: Iterable[str]) -> NDArray[np.float64]:
        """Longitude, latitude of the depot, then of each stop."""
        return np.array([(p.lon, p.lat) for p in (self.depot, *(self.by_id[stop].place for stop in stops))])

    @cached_property
    def box(self) -> Box:
        return Box.around(np.vstack([self.points, shapely.get_coordinates([z.area for z in self.zones])]))

    @cached_property
    def home(self) -> dict[str, str]:
        """Each order's own driver."""
        return assign_zones(self.orders, self.zones)[0]

    @cached_property
    def notices(self) -> tuple[str, ...]:
        return assign_zones(self.orders, self.zones)[1]


def assign_zones(orders: tuple[Order, ...], zones: tuple[Zone, ...]) -> tuple[dict[str, str], tuple[str, ...]]:
    """The driver of the first zone that holds each order, else of the nearest on the ground; and notices."""
    spots = np.array([(order.place.lon, order.place.lat) for order in orders]).reshape(-1, 2)
    holds = np.array([shapely.intersects_xy(zone.area, spots) for zone in zones])
    chosen = holds.argmax(axis=0)
    outside = np.flatnonzero(~holds.any(axis=0))
    notices: tuple[str, ...] = ()
    if len(outside):
        lat = zones[0].area.centroid.y
        flat = shapely.transform([zone.area for zone in zones], lambda xy: to_metres(xy, lat))
        gaps = shapely.distance(flat[:, None], shapely.points(to_metres(spots[outside], lat)))
        chosen[outside] = gaps.argmin(axis=0)
        names = [f"{orders[k].id} ({zones[chosen[k]].driver})" for k in outside]
        notices = (f"{count(len(names), 'order')} outside every zone went to the nearest: {listing(names)}.",)
    return {order.id: zones[k].driver for order, k in zip(orders, chosen, strict=True)}, notices
