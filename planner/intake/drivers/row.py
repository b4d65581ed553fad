"""Reading one row's cells as a driver."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from planner.intake.tables.headings import words_of
from planner.intake.values import amounts, cells, positions, terms
from planner.model import languages
from planner.model.driver import Driver
from planner.model.errors import InputError
from planner.model.messages import message
from planner.model.place import Place
from planner.model.words import DAY_SECONDS, listing, parse_clock

# Words to look for in a cell, not for users.
_VEHICLES = {
    "van": "van|car|truck|pickup|pick up|รถตู้|รถกระบะ|กระบะ|รถยนต์|transporter|lieferwagen|auto|camionnette|furgoneta|"
    "carrinha|furgone|bestelbus",
    "motorcycle": "motorcycle|motorbike|motor bike|moto|scooter|มอเตอร์ไซค์|มอไซค์|จักรยานยนต์|รถจักรยานยนต์|"
    "รถมอเตอร์ไซค์|motorrad|roller|motocicleta|mota",
}
# What a driver's day may be limited in, other than time and load. A pattern to look for, not for users.
COUNTED = (
    "stops?|orders?|drops?|deliveries|jobs?|tasks?|parcels?|packages?|pkgs?|pieces|pcs|items|boxes|visits|addresses|"
    "shipments|จุด(?:ส่ง)?|ชิ้น|พัสดุ|ออเดอร์|กล่อง|stopps|pakete|arr[eê]ts|colis|paradas|paquetes"
)
# A shift that would pass midnight and last longer than this more likely ends in the afternoon.
LONGEST_NIGHT_SHIFT_SECONDS = 16 * 3600


def driver_from(
    given: Mapping[str, str], headings: Mapping[str, str], decimal_comma: bool = False
) -> tuple[Driver, list[str]]:
    """Build the driver in one row, and say what was wrong with the cells that were passed over.

    The cells are `given` by the field names of `Driver`, but for "driver", which is the name, and "break".
    """
    given = {"break": given.get("break_minutes", ""), **given}
    driver = Driver(given["driver"])
    problems: list[str] = []
    for key, reader in cell_readers(headings, decimal_comma).items():
        try:
            # A zone or a depot may be called Nan.
            if not (terms.is_no_name if key in ("zones", "depot") else cells.is_blank)(text := given.get(key, "")):
                value: Any = _end(text, driver.start) if key == "end" else reader(text)
                driver = replace(driver, **{"break_minutes" if key == "break" else key: value})
        except InputError as error:
            problems.append(cells.in_column(headings.get(key, key), error))
    return driver, problems


def cell_readers(headings: Mapping[str, str], decimal_comma: bool = False) -> dict[str, Callable[[str], Any]]:
    """Give the reader of each field's cell. The start comes before the times that are checked against it."""
    reload_unit = cells.unit_in(headings.get("reload", ""))
    weight_unit = amounts.WEIGHT.unit_in(headings.get("capacity", ""))
    volume_unit = amounts.VOLUME.unit_in(headings.get("max_volume", ""))
    return {
        "vehicle": _vehicle,
        "start": cells.clock_time,
        **{key: partial(_minutes, key, headings.get(key, "")) for key in ("limit", "break", "break_after")},
        "capacity": partial(amounts.capacity, unit=weight_unit, decimal_comma=decimal_comma),
        "absent": cells.yes_or_no,
        "zones": terms.zones,
        "end": cells.clock_time,
        "latest_start": lambda text: cells.clock_time(text).replace("24:00", "00:00"),
        "depot": str.strip,
        "start_at": _place,
        "end_at": _place,
        "reload": lambda text: None if terms.says_none(text) else cells.short_time(text, reload_unit),
        "max_volume": partial(amounts.volume, unit=volume_unit, decimal_comma=decimal_comma),
        "max_stops": partial(_stops, decimal_comma=decimal_comma),
        "skills": terms.skills,
        "language": _language,
    }


def _minutes(key: str, heading: str, text: str) -> float:
    """Read a limit or a break as minutes, refusing a value that is more likely hours or a clock time."""
    unit = cells.unit_in(heading) or ("h" if cells.is_in_hours(heading) else "")
    minutes = cells.minutes(text, unit)
    if key == "break_after" and ":" in text and minutes >= 600:
        raise InputError(
            message(
                "drivers.break_after_is_clock",
                '"{text}" looks like a clock time. Give the minutes from the start of the day.',
                text=text,
            )
        )
    if 0 < minutes <= (2 if key == "break" else 16) and ":" not in text and not unit and text[-1].isdigit():
        raise InputError(
            message(
                "drivers.hours_or_minutes",
                '"{text}" could mean hours or minutes. Write "{text} h" or "{text} min".',
                text=text,
            )
        )
    return minutes


def _vehicle(text: str) -> str:
    """Read a vehicle's name, in any of the known languages, as "van" or "motorcycle"."""
    for vehicle, names in _VEHICLES.items():
        if words_of(text) in map(words_of, names.split("|")):
            return vehicle
    raise InputError(message("drivers.unknown_vehicle", '"{text}" is neither van nor motorcycle.', text=text))


def _language(text: str) -> str:
    """Read a language's tag or name. Of several, take the first that Zoneplan speaks."""
    # Short forms to look for, not for users.
    by_name = {"eng": "en", "tha": "th"}
    by_name |= {name.casefold(): tag for tag in languages.tags() for name in languages.names_for(tag)}
    for part in re.split(r"[,;/()&+]|\b(?:and|or)\b|และ|หรือ", text.casefold()):  # not for users
        name = re.sub(r"ภาษา|\b(?:language|only)\b", "", part).strip(" .")  # not for users
        # A dash stands within a tag, as in "th-TH", or between two names.
        if tag := languages.known(by_name.get(name.partition("-")[0].strip(), name)):
            return tag
    raise InputError(
        message(
            "drivers.unknown_language",
            'Zoneplan has no sheets in "{text}". It has {languages}.',
            text=text,
            languages=listing(list(map(languages.name_of, languages.tags()))),
        )
    )


def _end(text: str, start: str | None) -> str:
    """Read the end of a shift, refusing one such as "5:00" that is more likely in the afternoon."""
    end = cells.clock_time(text)
    if end == start:
        raise InputError(message("drivers.no_shift", "The shift starts and ends at {time}.", time=end))
    if start:
        night_seconds = parse_clock(end, last_hour=24) + DAY_SECONDS - parse_clock(start)
        doubtful = "00:00" < end < start and night_seconds > LONGEST_NIGHT_SHIFT_SECONDS
    else:
        doubtful = bool(re.fullmatch(r"[1-8]([:.]\d\d){0,2}", cells.plain(text)))
    if doubtful and not re.search(r"a\.?\s?m", text.lower()):
        raise cells.DoubtfulCellError(
            message(
                "cell.night_or_afternoon",
                '"{text}" could mean the night or the afternoon. Write it on the 24-hour clock, as in 13:00.',
                text=text,
            )
        )
    return end


def _place(text: str) -> Place:
    """Read a position. A latitude that can only be a longitude changes places with it."""
    lat, lon = positions.pair(text)
    if lat == lon == 0:
        raise InputError(
            message("position.zero", "Its position is 0, 0, which is in the sea. It was probably never filled in.")
        )
    return Place(lon, lat) if abs(lat) > 90 >= abs(lon) else Place(lat, lon)


def _stops(text: str, decimal_comma: bool) -> int:
    stops = cells.number(re.sub(rf"(?<=\d) ?(?:{COUNTED})$", "", cells.plain(text)), decimal_comma)
    if not stops.is_integer():
        raise InputError(message("drivers.not_whole", '"{text}" is not a whole number of stops.', text=text))
    return int(stops)
