"""Times, counts and lists as a dispatcher writes them."""

import re
from collections.abc import Sequence
from datetime import date

from planner.model.errors import InputError


def parse_clock(text: str, what: str = "The time", *, last_hour: int = 23) -> int:
    """Seconds after midnight for "HH:MM"."""
    match = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])", text.strip())
    if not match or int(match[1]) > last_hour:
        raise InputError(f'{what} must be a clock time such as 09:00, not "{text}".')
    return int(match[1]) * 3600 + int(match[2]) * 60


def clock(seconds: float) -> str:
    days, minutes = divmod(round(seconds / 60), 24 * 60)
    return f"{minutes // 60:02d}:{minutes % 60:02d}" + (f" (+{days})" if days else "")


def duration(minutes: float) -> str:
    """ "7 h 42" or "42 min". A few seconds of overtime must not read as none."""
    whole = round(minutes)
    if whole == 0 and minutes > 0:
        return "under 1 min"
    return f"{whole // 60} h {whole % 60:02d}" if whole >= 60 else f"{whole} min"


def long_date(day: date) -> str:
    return f"{day:%a %d %b %Y}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def told(*parts: object, between: str = " ") -> str:
    """Joins the parts that apply, each of which is written as `condition and "words"`."""
    return between.join(str(part) for part in parts if part)


def listing(names: Sequence[str], most: int = 12) -> str:
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
