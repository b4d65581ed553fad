"""What the dispatcher chooses before planning."""

import math
from dataclasses import dataclass
from numbers import Integral

from planner.model.errors import InputError
from planner.model.words import listing, parse_clock

METHODS = {
    "optimize": "Optimiser: fewest moves",
    "optimize-balanced": "Optimiser: even days",
    "zones": "Phase I: own zones",
    "adjust": "Phase II: set limit",
    "adjust-balanced": "Phase II: best limit",
}
VEHICLES = ("van", "motorcycle")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`limit`, `service` and `margin` are minutes; `start` and `traffic_at` are "HH:MM".

    `further_parcel` is the minutes for each further order at one address; None is as long as the first.
    `max_moved` (percent of the stops), `seconds` (a cap on the search) and `seed` are the optimiser's.
    """

    method: str = "optimize"
    limit: float = 480
    service: float = 4
    further_parcel: float | None = None
    start: str = "09:00"
    traffic_at: str = "12:00"
    margin: float = 0
    vehicle: str = "van"
    max_moved: float = 30
    seconds: float | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        one_of("The method", self.method, tuple(METHODS))
        one_of("The vehicle", self.vehicle, VEHICLES)
        between("The limit", self.limit, 1, 1440, "minutes")
        between("The time at each stop", self.service, 0, 480, "minutes")
        between("The time for a further parcel", self.further_parcel, 0, 480, "minutes")
        between("The margin", self.margin, 0, self.limit - 1, "minutes")
        between("The cap on moved stops", self.max_moved, 0, 100, "percent")
        between("The cap on the search", self.seconds, 0, 86400, "seconds")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"The seed must be a whole number, 0 or more, not {self.seed}.")
        parse_clock(self.start, "The start")
        parse_clock(self.traffic_at, "The snapshot hour")

    def most_moved(self, stops: int) -> int:
        # Rounded first, or 29% of 100 stops would be 28.
        return math.floor(round(self.max_moved * stops / 100, 9))

    @property
    def optimised(self) -> bool:
        return self.method.startswith("optimize")

    @property
    def balanced(self) -> bool:
        return self.method.endswith("-balanced")

    @property
    def start_seconds(self) -> int:
        return parse_clock(self.start)

    @property
    def snapshot_seconds(self) -> int:
        return parse_clock(self.traffic_at)


def one_of(what: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise InputError(f'{what} cannot be "{value}". The choices are {listing(allowed)}.')


def between(what: str, value: float | None, low: float, high: float, unit: str) -> None:
    if value is not None and not low <= value <= high:
        raise InputError(f"{what} must be between {low:g} and {high:g} {unit}, not {value:g}.")
