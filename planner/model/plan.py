"""A finished plan: routes, the steps that led to them, and its figures."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from planner.model.day import Day, Unplanned
from planner.model.settings import Settings
from planner.model.times import Leg

# Minutes of rounding error that do not make a driver late.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Route:
    """One driver's day. `minutes` and `arrivals` are timed through the day."""

    driver: str
    stops: tuple[str, ...]
    minutes: float
    snapshot_minutes: float
    arrivals: tuple[float, ...]
    legs: tuple[Leg, ...] = field(repr=False, compare=False)

    @property
    def km(self) -> float | None:
        known = [leg.metres for leg in self.legs if leg.metres is not None]
        return sum(known) / 1000 if len(known) == len(self.legs) else None

    def day(self, snapshot: bool = False) -> float:
        return self.snapshot_minutes if snapshot else self.minutes

    def overtime(self, limit: float, snapshot: bool = False) -> float:
        over = self.day(snapshot) - limit
        return over if over > TOLERANCE else 0.0


@dataclass(frozen=True)
class Swap:
    stop: str
    giver: str
    receiver: str


@dataclass(frozen=True)
class Step:
    """One frame of the replay: the routes that changed, as they then stand. No swap means a reordering."""

    routes: tuple[Route, ...]
    swap: Swap | None


@dataclass(frozen=True)
class Figures:
    """Minutes throughout. `late` gives each late driver's overtime."""

    late: dict[str, float]
    moved: int
    stops: int
    longest: float
    range: float
    total: float
    km: float | None

    @property
    def overtime(self) -> float:
        return sum(self.late.values())

    @property
    def moved_percent(self) -> float:
        return 100 * self.moved / self.stops


@dataclass(frozen=True, kw_only=True)
class Plan:
    """`before` is Phase I, and `steps` turn it into `routes`. `snapshot` is the clock time Phase I used."""

    day: Day = field(repr=False)
    settings: Settings
    source: str
    snapshot: str
    before: tuple[Route, ...] = field(repr=False)
    steps: tuple[Step, ...] = field(repr=False)
    unplanned: tuple[Unplanned, ...]
    notices: tuple[str, ...]
    best_limit: int | None = None

    def __post_init__(self) -> None:
        listed = Counter(stop for route in self.routes for stop in route.stops)
        listed.update(order.id for order in self.unplanned)
        given = Counter([order.id for order in self.day.orders] + [order.id for order in self.day.unplanned])
        if listed != given:
            raise ValueError("A plan must list every order once, on a route or as unplanned.")

    @cached_property
    def routes(self) -> tuple[Route, ...]:
        latest = {route.driver: route for route in self.before}
        latest.update((route.driver, route) for step in self.steps for route in step.routes)
        return tuple(latest.values())

    @property
    def swaps(self) -> tuple[Swap, ...]:
        return tuple(step.swap for step in self.steps if step.swap)

    def moved(self, routes: tuple[Route, ...] | None = None) -> tuple[Swap, ...]:
        """The stops outside their own zone. A stop that was swapped twice counts once, or not at all."""
        home = self.day.home
        return tuple(
            Swap(stop, home[stop], route.driver)
            for route in routes or self.routes
            for stop in route.stops
            if home[stop] != route.driver
        )

    def figures(self, routes: tuple[Route, ...] | None = None, *, snapshot: bool = False) -> Figures:
        """The figures of the final routes, or of others such as `before`, against the set limit."""
        routes = routes or self.routes
        days = [route.day(snapshot) for route in routes]
        km = [route.km for route in routes if route.km is not None]
        return Figures(
            late={r.driver: over for r in routes if (over := r.overtime(self.settings.limit, snapshot))},
            moved=len(self.moved(routes)),
            stops=sum(len(route.stops) for route in routes),
            longest=max(days),
            range=max(days) - min(days),
            total=sum(days),
            km=sum(km) if len(km) == len(routes) else None,
        )
