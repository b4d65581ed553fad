"""A day too large for one matrix is worked on a district at a time: a group of drivers and their stops."""

from planner.model.day import Day
from planner.model.errors import InputError

LARGE_DAY, DISTRICT_STOPS, MOST_STOPS = 2000, 1050, 20_000


def is_large(day: Day) -> bool:
    return len(day.orders) > LARGE_DAY


def check_size(orders: int) -> None:
    if orders > MOST_STOPS:
        raise InputError(
            f"Zoneplan plans up to {MOST_STOPS:,} orders a day, and this day has {orders:,}. Split it by area."
        )
