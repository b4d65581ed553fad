"""What the dispatcher chooses before planning."""

from dataclasses import dataclass

from planner.model.errors import InputError
from planner.model.words import listing, parse_clock

METHODS = {
    "zones": "Phase I: own zones",
    "adjust": "Phase II: set limit",
    "adjust-balanced": "Phase II: best limit",
}
VEHICLES = ("van", "motorcycle")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`limit`, `service` and `margin` are minutes; `start` and `traffic_at` are "HH:MM"."""

    method: str = "adjust"
    limit: float = 480
    service: float = 4
    start: str = "09:00"
    traffic_at: str = "12:00"
    margin: float = 0
    vehicle: str = "van"

    def __post_init__(self) -> None:
        _one_of("The method", self.method, tuple(METHODS))
        _one_of("The vehicle", self.vehicle, VEHICLES)
        _between("The limit", self.limit, 1, 1440, "minutes")
        _between("The time at each stop", self.service, 0, 480, "minutes")
        _between("The margin", self.margin, 0, self.limit - 1, "minutes")
        parse_clock(self.start, "The start")
        parse_clock(self.traffic_at, "The snapshot hour")

    @property
    def start_seconds(self) -> int:
        return parse_clock(self.start)

    @property
    def snapshot_seconds(self) -> int:
        return parse_clock(self.traffic_at)


def _one_of(what: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise InputError(f'{what} cannot be "{value}". The choices are {listing(allowed)}.')


def _between(what: str, value: float, low: float, high: float, unit: str) -> None:
    if not low <= value <= high:
        raise InputError(f"{what} must be between {low:g} and {high:g} {unit}, not {value:g}.")
