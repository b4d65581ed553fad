"""Reading a traffic profile from a table."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from planner.intake.synonyms.common import Field
from planner.intake.tables.table import table_with
from planner.intake.upload import File, Upload, opened
from planner.intake.values.cells import plain
from planner.intake.values.weekdays import weekdays
from planner.model.driver import WEEKDAYS
from planner.model.errors import InputError, about_file
from planner.model.files import Reading, in_rows
from planner.model.messages import message
from planner.model.traffic import PART_NAMES, ROAD_CLASSES, SATURDAY, SUNDAY, Traffic
from planner.model.words import listing

# Headings to look for, not for users.
_DAY = Field("day", "day|days|day type|type of day|day of week|day of the week|weekday|วัน|ประเภทวัน|วันในสัปดาห์")


class TrafficFile(NamedTuple):
    """A traffic profile, with notices on how its file was read."""

    traffic: Traffic
    notices: tuple[str, ...]


def read_traffic(file: File) -> Traffic:
    """Read a table that has a row for each hour of the day and a factor for each road class.

    With a column `day`, it can have further rows for Saturday and Sunday.
    """
    return read_traffic_file(file).traffic


def read_traffic_file(file: File) -> TrafficFile:
    """Read a traffic profile with its notices. Hidden rows are left out if the others make a whole profile."""
    file = opened(file)
    with about_file(file.name):
        with suppress(InputError):
            return _profile(file, Reading(hidden_rows=False))
        return _profile(file, Reading(hidden_rows=True))


def _profile(file: Upload, reading: Reading) -> TrafficFile:
    table = table_with(file.data, ("hour", *ROAD_CLASSES), reading, day=_DAY)
    # A table of one day holds for every day, whatever it calls that day.
    by_day = "day" in table.columns and len(table.rows) > 24
    if not by_day and len(table.rows) in (2 * 24, 3 * 24):
        raise InputError(
            message(
                "traffic.no_day_column",
                'It has {rows} rows, but no column "day" to say which are for weekdays and which for the weekend.',
                rows=len(table.rows),
            )
        )
    days: dict[str, dict[int, tuple[float, ...]]] = {"factors": {}}
    day = ""
    for number, cells in table.rows.items():
        row = table.cells(cells)
        hour, factors = _hour_and_factors(row, number)
        # A day is often written only on the first of its rows.
        day = row.get("day") or day
        for part in _parts(day, number) if by_day else ["factors"]:
            if hour in days.setdefault(part, {}) or hour not in range(24):
                raise InputError(
                    message(
                        "traffic.bad_hour",
                        "Row {row} has the hour {hour}. Each of 0 to 23 must appear once.",
                        row=number,
                        hour=hour,
                    )
                )
            days[part][hour] = factors
    for part, hours in days.items():
        if missing := [str(hour) for hour in range(24) if hour not in hours]:
            lack = message(
                "traffic.missing_hours",
                "It needs a row for each hour from 0 to 23. Missing: {hours}.",
                hours=listing(missing),
            )
            raise InputError(
                message("traffic.on_day", "{day}: {problem}", day=PART_NAMES[part], problem=lack) if by_day else lack
            )
    traffic = Traffic(file.name, **{part: tuple(hours[k] for k in range(24)) for part, hours in days.items()})
    return TrafficFile(traffic, tuple(in_rows(file.name, [], notice) for notice in table.notices))


def _hour_and_factors(row: Mapping[str, str], number: int) -> tuple[int, tuple[float, ...]]:
    try:
        hour = int(re.sub(r":.*|[.,]0+$", "", plain(row.get("hour", ""))))
        return hour, tuple(float(plain(row.get(road, "")).replace(",", ".")) for road in ROAD_CLASSES)
    except ValueError:
        raise InputError(
            message("traffic.bad_row", "Row {row} must hold an hour and four numbers.", row=number)
        ) from None


def _parts(cell: str, number: int) -> list[str]:
    """Read which parts of a profile a row is for, by their fields in `Traffic`."""
    named = set(weekdays(cell))
    whole = {"factors": set(WEEKDAYS[:SATURDAY]), "saturday": {WEEKDAYS[SATURDAY]}, "sunday": {WEEKDAYS[SUNDAY]}}
    parts = [part for part, days in whole.items() if days <= named]
    if not parts or sum(len(whole[part]) for part in parts) != len(named):
        raise InputError(
            message(
                "traffic.bad_day",
                'Row {row} has the day "{day}". Write weekday, Saturday, Sunday or weekend.',
                row=number,
                day=cell,
            )
        )
    return parts
