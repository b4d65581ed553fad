"""From a clock time at the depot to a moment that a service accepts."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import tzfpy

from planner.model.day import Place

# Long enough for the requests to be sent before their first departure has passed.
LEAD = timedelta(minutes=15)


def next_midnight(depot: Place, first: float, now: datetime | None = None) -> datetime:
    """The start of the first day on which the clock time `first` is still ahead, since services know no past.

    A weekday is not replaced by a weekend day, nor the reverse. Add seconds to it to get a local clock time.
    """
    zone = ZoneInfo(tzfpy.get_tz(depot.lon, depot.lat) or "UTC")
    now = (now or datetime.now(zone)).astimezone(zone)
    day = now.replace(hour=0, minute=0, second=0, microsecond=0)
    while day + timedelta(seconds=first) < now + LEAD or (day.weekday() < 5) != (now.weekday() < 5):
        day += timedelta(days=1)
    return day
