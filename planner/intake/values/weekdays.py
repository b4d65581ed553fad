"""Days of the week, alone or as lists and ranges such as "Mon-Fri"."""

import re

from planner.intake.values.cells import plain
from planner.model.driver import WEEKDAYS

# Words to look for in a cell, not for users.
_NAMES = (
    "monday|mon|mo|จันทร์|จ|montag|lundi|lun|lunes|segunda|maandag",
    "tuesday|tues|tue|tu|อังคาร|อ|dienstag|di|mardi|martes|terça|dinsdag",
    "wednesday|weds|wed|we|พุธ|พ|mittwoch|mi|mercredi|miércoles|quarta|woensdag",
    "thursday|thurs|thur|thu|th|พฤหัสบดี|พฤหัส|พฤ|donnerstag|do|jeudi|jueves|quinta|donderdag",
    "friday|fri|fr|ศุกร์|ศ|freitag|vendredi|viernes|sexta|vrijdag",
    "saturday|sat|sa|เสาร์|ส|samstag|samedi|sábado|zaterdag",
    "sunday|sun|su|อาทิตย์|อา|sonntag|so|dimanche|domingo|zondag",
)
_DAY_OF = {name: day for day, names in zip(WEEKDAYS, _NAMES, strict=True) for name in names.split("|")}
# Words to look for in a cell, not for users.
_SPANS = {
    "week[ -]?days?|(?:ทุก)?วันธรรมดา": "mon-fri",
    "week[ -]?ends?|(?:ทุก)?(?:(?:วันหยุด)?สุดสัปดาห์|(?:วัน)?เสาร์อาทิตย์)": "sat-sun",
    "every ?day|daily|ทุกวัน": "mon-sun",
}


def weekday(text: str) -> str:
    """Read the name of a weekday as one of `WEEKDAYS`, or give "" if the text is something else."""
    word = plain(text).strip(". ").removeprefix("วัน")
    return _DAY_OF.get(word) or _DAY_OF.get(re.sub("(?<=day)s$", "", word), "")


def weekdays(text: str) -> list[str]:
    """Read a list of weekdays and ranges of them. Gives nothing if the text holds anything else."""
    cell = plain(text[:200])
    for words, span in _SPANS.items():
        cell = re.sub(words, span, cell)
    cell = re.sub(r"\s*(?:[-–—]|\bto\b|ถึง)\s*", "-", re.sub(r"\bevery\b|ทุก|\band\b|และ", " ", cell))
    found: list[str] = []
    for part in re.findall(r"[^\s,;/&+]+", cell):
        ends = [weekday(end) for end in part.split("-")]
        if not all(ends):
            return []
        if len(ends) == 2:
            first, last = map(WEEKDAYS.index, ends)
            ends = [WEEKDAYS[(first + k) % 7] for k in range((last - first) % 7 + 1)]
        found += ends
    return found


def mentions_weekday(text: str) -> bool:
    """Tell whether a text names a weekday anywhere in it. Two letters are too few to go by."""
    return any(len(word) > 2 and weekday(word) for word in text.split())
