"""Which traffic profile a depot plans with, and when to ask."""

from planner.model.day import Day
from planner.model.inputs import Inputs
from planner.model.messages import Message, message
from planner.model.traffic import BANGKOK_WEEKDAY, SATURDAY, Traffic
from planner.model.traffic_profiles import GREATER_BANGKOK
from planner.office.desk import Desk
from planner.office.loading import take_travel


def question(inputs: Inputs, day: Day | None) -> Message | None:
    """Say why a Bangkok weekday is the wrong traffic for this day, unless somebody has chosen the traffic."""
    travel = inputs.travel
    is_chosen = travel.traffic_chosen or travel.traffic.fingerprint != BANGKOK_WEEKDAY.fingerprint
    if not day or inputs.on_sample or travel.is_ready_made or is_chosen:
        return None
    if not in_bangkok(day):
        return message(
            "traffic_choice.elsewhere",
            "These orders are not in Bangkok, but their times assume Bangkok's traffic. Which is most like yours?",
        )
    if day.date.weekday() >= SATURDAY:
        return message(
            "traffic_choice.weekend", "This day is at the weekend, but its times assume a weekday's traffic."
        )
    return None


def in_bangkok(day: Day) -> bool:
    return GREATER_BANGKOK.meets(day.box)


def choose(desk: Desk, traffic: Traffic, *, typed: bool = False) -> None:
    """Plan with this traffic from now on, and do not ask again."""
    take_travel(desk, typed=typed, traffic=traffic, traffic_chosen=True)
