"""A driver's own terms for the day."""

from dataclasses import KW_ONLY, dataclass

from planner.model.errors import InputError
from planner.model.settings import VEHICLES, between, one_of
from planner.model.words import parse_clock


@dataclass(frozen=True)
class Driver:
    """None takes the value in `Settings`. `start` is "HH:MM"; the other times are minutes.

    The break counts towards the limit, and is due `break_after` minutes into the day: by default, half the limit.
    """

    name: str
    _: KW_ONLY
    vehicle: str | None = None
    start: str | None = None
    limit: float | None = None
    break_minutes: float = 0
    break_after: float | None = None
    capacity: float | None = None
    absent: bool = False

    def __post_init__(self) -> None:
        if not self.name:
            raise InputError("A driver needs a name.")
        if self.vehicle is not None:
            one_of("The vehicle", self.vehicle, VEHICLES)
        if self.start is not None:
            parse_clock(self.start, "The start")
        between("The limit", self.limit, 1, 1440, "minutes")
        between("The break", self.break_minutes, 0, 480, "minutes")
        between("The time before the break", self.break_after, 0, 1440, "minutes")
        between("The capacity", self.capacity, 0, 1e9, "units")
