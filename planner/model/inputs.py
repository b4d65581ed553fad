"""What a dispatcher has loaded and chosen for one date, and a plan together with what it was made from."""

import datetime
import uuid
from dataclasses import dataclass, field, replace

from planner.model.costs import Rates
from planner.model.driver import Driver
from planner.model.files import ColumnUnits, OrderFile, ZoneFile
from planner.model.place import Depot, Place
from planner.model.plan import Plan
from planner.model.settings import Settings
from planner.model.traffic import BANGKOK_WEEKDAY, Traffic


def new_id() -> str:
    """Make an id that cannot be guessed."""
    return uuid.uuid4().hex[:20]


@dataclass(frozen=True, kw_only=True)
class StoredExperience:
    """The stored `file` of what a delivery log has taught, with digests of the `times` and the `evidence` it rests on.

    It names a `sample` if the log was that sample's generated one.
    """

    file: str
    times: str
    evidence: str
    sample: str = ""


@dataclass(frozen=True, kw_only=True)
class TravelChoice:
    """Where times come from. `roads`, `matrix` and `corrections` name stored files; no roads means the sample's.

    `traffic_chosen` says that somebody has picked the traffic, so that nobody is asked again.
    """

    kind: str = "roads"
    roads: str = ""
    matrix: str = ""
    corrections: str = ""
    traffic: Traffic = BANGKOK_WEEKDAY
    traffic_chosen: bool = False
    experience: StoredExperience | None = None

    @property
    def is_ready_made(self) -> bool:
        """Whether the times come finished: with their own traffic, and only between one day's places."""
        return self.kind == "longdo" or (self.kind == "matrix" and bool(self.matrix))


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """The files and choices for one delivery date, which may be incomplete or not yet fit to plan.

    The `roster` holds the terms that last from day to day, and `absent` names who is away on this date.
    `roster_warnings` are what the reader of its file warned of, and `roster_units` what its capacities were in.
    `from_sample` says which of "orders", "zones" and "depot" are still those of the `sample`.
    Inputs that differ only in their `rates` are equal, because nothing that is planned depends on those.
    """

    date: datetime.date
    orders: OrderFile | None = None
    zones: ZoneFile | None = None
    depot: Place | None = None
    depots: tuple[Depot, ...] = ()
    roster: tuple[Driver, ...] = ()
    roster_warnings: tuple[str, ...] = ()
    roster_units: tuple[ColumnUnits, ...] = ()
    absent: frozenset[str] = frozenset()
    settings: Settings = field(default_factory=Settings)
    travel: TravelChoice = field(default_factory=TravelChoice)
    rates: Rates | None = field(default=None, compare=False)
    sample: str = ""
    from_sample: tuple[str, ...] = ()

    @property
    def orders_id(self) -> str:
        """Which upload the orders come from, or "" if there are none."""
        return self.orders.id if self.orders else ""

    @property
    def on_sample(self) -> bool:
        """Whether the orders or the zones are a sample's."""
        return "orders" in self.from_sample or "zones" in self.from_sample

    def without_foreign_experience(self) -> "Inputs":
        """The same inputs, less a sample's experience on real orders, or a real one on a sample's."""
        learned, own = self.travel.experience, self.sample if "orders" in self.from_sample else ""
        return (
            replace(self, travel=replace(self.travel, experience=None)) if learned and learned.sample != own else self
        )


@dataclass(frozen=True, eq=False)
class SavedPlan:
    """A plan, the inputs that it was made from, and the id of its day. It is never changed once saved."""

    plan: Plan
    inputs: Inputs
    day_id: str
    id: str = field(default_factory=new_id)
