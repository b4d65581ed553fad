"""Which drivers are planned together."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from planner.model.day import Day
from planner.model.geo import to_metres
from planner.planning import large

District = list[str]
# How much a district may grow, to take in drivers who have time to spare.
ROOM = 1.55
# The minutes that it costs a driver to help in another zone, besides the drive there.
TROUBLE = 10


class Ground:
    """Where each driver's stops lie, in kilometres, and how many they are."""

    def __init__(self, day: Day, holders: Mapping[str, str] | None = None) -> None:
        large.check_size(len(day.orders))
        holders = holders or day.starts_with
        spots, owners = to_metres(day.points_of(holders), day.depot.lat) / 1000, np.array(list(holders.values()))
        self.stops = Counter(holders.values())
        self.middle = {
            name: spots[1:][owners == name].mean(axis=0) if self.stops[name] else spots[0] for name in day.present
        }

    def size(self, drivers: Sequence[str]) -> int:
        return sum(self.stops[name] for name in drivers)

    def km(self, one: Sequence[str], other: Sequence[str]) -> float:
        """Between the nearest two."""
        here, there = (np.array([self.middle[name] for name in drivers]) for drivers in (one, other))
        return float(np.linalg.norm(here[:, None] - there, axis=2).min())

    def neighbours(self, teams: Sequence[District] | None = None) -> list[District]:
        """Districts by place alone. A team stays together, and one with no orders joins the busiest drivers."""
        teams = teams or [[name] for name in self.middle]
        districts = list(self._halved([team for team in teams if self.size(team)]))
        for team in (team for team in teams if not self.size(team)):
            max(districts, key=lambda district: self.size(district) / len(district)).extend(team)
        return districts

    def shared_out(self, districts: Sequence[District], spare: Mapping[str, float], pace: float) -> list[District]:
        """Drivers change district until none lacks time that another has.

        `spare` is in minutes, and below 0 for a driver who is short of time. `pace` is minutes for a kilometre.
        """
        names = [name for district in districts for name in district]
        where = np.repeat(range(len(districts)), list(map(len, districts)))
        minutes, stops = np.array([(spare[name], self.stops[name]) for name in names], dtype=float).T
        km = np.array([[self.km([name], district) for district in districts] for name in names])
        # By driver and by the district joined. Each driver moves once at most, so the loop ends.
        trouble = TROUBLE + pace * km
        while True:
            short, sizes = -np.bincount(where, minutes), np.bincount(where, stops)
            left = short[where].clip(0) - (short[where] + minutes).clip(0)
            gain = left[:, None] + short.clip(0) - (short - minutes[:, None]).clip(0) - trouble
            allowed = (sizes + stops[:, None] <= ROOM * large.DISTRICT_STOPS) & (sizes[where] > stops)[:, None]
            allowed[range(len(names)), where] = False
            worth = np.where(allowed, gain / trouble, 0)
            if worth.max() <= 0:
                return [[name for name, at in zip(names, where, strict=True) if at == k] for k in range(len(districts))]
            driver, district = np.unravel_index(worth.argmax(), worth.shape)
            where[driver], trouble[driver] = district, 1e9

    def around_the_late(self, spare: Mapping[str, float]) -> list[District]:
        """A few late drivers who are neighbours, and the nearest who have the time to help them."""
        late = sorted((name for name in spare if spare[name] < 0), key=spare.__getitem__)
        free, districts = [name for name in spare if spare[name] > TROUBLE], []
        while late and free:
            district: District = []
            centre = late[:1]
            for names, room in (late, large.DISTRICT_STOPS / 3), (free, large.DISTRICT_STOPS):
                for name in sorted(names, key=lambda name: self.km([name], centre)):
                    enough = sum(spare[each] - TROUBLE for each in district) >= 60
                    if self.size(district) < room and not enough:
                        district.append(name)
                        names.remove(name)
            districts.append(district)
        return districts

    def _halved(self, teams: list[District]) -> Iterator[District]:
        """Cut across the longer side, again and again. A little over is better than another cut."""
        sizes = np.array([self.size(team) for team in teams])
        if len(teams) == 1 or sizes.sum() <= 1.1 * large.DISTRICT_STOPS:
            yield [name for team in teams for name in team]
            return
        middles = np.array([np.mean([self.middle[name] for name in team], axis=0) for team in teams])
        order = np.argsort(middles[:, np.ptp(middles, axis=0).argmax()], kind="stable")
        parts, passed = -(-sizes.sum() // large.DISTRICT_STOPS), np.cumsum(sizes[order])
        cut = int(np.abs(passed[:-1] - passed[-1] * (parts // 2) / parts).argmin()) + 1
        for half in order[:cut], order[cut:]:
            yield from self._halved([teams[k] for k in half])


def parts_of(day: Day) -> list[Day]:
    """The day itself, or its districts if it is large."""
    if not large.is_large(day):
        return [day]
    return [day.of_drivers(district) for district in Ground(day).neighbours()]
