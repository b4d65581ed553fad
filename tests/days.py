"""Small days for tests, and a route timer that shares no code with the product."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from hypothesis import strategies as st

from planner import Day, Order, Place, Zone
from planner.model.times import Leg, Times
from planner.travel.source import Travel

NINE = 9 * 3600


def day_of(homes, drivers=None):
    """Order "k" (from 1) lies in the zone of driver D<homes[k - 1]>."""
    zones = [Zone(f"D{d}", shapely.box(d, 0, d + 1, 1)) for d in range(drivers or max(homes) + 1)]
    orders = [Order(str(k), Place(0.5, home + 0.1 + k / 1000)) for k, home in enumerate(homes, 1)]
    return Day(Place(0.5, 0), zones, orders)


@dataclass
class Minutes:
    """A source of hand-written matrices in minutes, one an hour from 09:00."""

    minutes: object

    @property
    def seconds(self):
        return (np.array(self.minutes, ndmin=3) * 60).astype(np.float32)

    def travel(self, day, settings, progress):
        times = Times(tuple(day.by_id), NINE + 3600.0 * np.arange(len(self.seconds)), self.seconds, "a test")
        return Travel(times, lambda trips: [Leg(day.points[[a, b]], None) for _, a, b in trips])

    def day_length(self, stops, service=4, start=NINE):
        """By turning each leg into distance covered against the clock."""
        now, seconds = start, self.seconds.astype(float)
        for a, b in pairwise([0, *map(int, stops), 0] if stops else []):
            covered = 0
            for hour, whole in enumerate(seconds[:, a, b]):
                ends = NINE + 3600 * (hour + 1) if hour + 1 < len(seconds) else np.inf
                if now < ends:
                    if now + (1 - covered) * whole <= ends:
                        now += (1 - covered) * whole
                        break
                    covered, now = covered + (ends - now) / whole, ends
            now += 60 * service * (b != 0)
        return (now - start) / 60


def on_a_line(*positions):
    """Minutes between places on one road; the depot is the first."""
    return Minutes(np.abs(np.subtract.outer(positions, positions)))


@st.composite
def random_days(draw, most_stops=25, most_drivers=5):
    """Asymmetric times with ties, zeros and shortcuts, and drivers with no orders."""
    drivers = draw(st.integers(1, most_drivers))
    homes = draw(st.lists(st.integers(0, drivers - 1), min_size=1, max_size=most_stops))
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    minutes = rng.integers(0, 40, (draw(st.integers(1, 5)), len(homes) + 1, len(homes) + 1))
    return day_of(homes, drivers), Minutes(minutes * (1 - np.eye(len(homes) + 1)))
