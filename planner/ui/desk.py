"""Everything one dispatcher has loaded, chosen and planned."""

import re
import tempfile
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import shapely

from planner.intake.day import day_of
from planner.intake.orders import OrderFile, read_orders
from planner.intake.samples import SAMPLE_ROADS, load_sample
from planner.intake.upload import Upload
from planner.intake.zones import ZoneFile, read_zones
from planner.model.day import Day, Place
from planner.model.geo import Box
from planner.model.plan import Plan
from planner.model.settings import Settings
from planner.model.traffic import BANGKOK_WEEKDAY, Traffic
from planner.model.words import listing
from planner.travel.matrix_file import MatrixFile
from planner.travel.roads.engine import Roads
from planner.travel.source import Source
from planner.travel.straight_line import StraightLine
from planner.ui.job import Job

SAME_CITY_DEGREES = 0.3
PLANS_KEPT = 8


@dataclass
class Desk:
    orders: OrderFile | None = None
    zones: ZoneFile | None = None
    depot: Place | None = None
    # Which of "orders", "zones" and "depot" are still a sample's.
    from_sample: set[str] = field(default_factory=set)
    times_from: str = "roads"
    roads: Path = SAMPLE_ROADS
    matrix: Path | None = None
    traffic: Traffic = BANGKOK_WEEKDAY
    settings: Settings = field(default_factory=Settings)
    even_days: bool = False
    job: Job | None = None
    failure: str = ""
    plan: Plan | None = None
    # This day's plans, oldest first, and where each got its times.
    plans: list[tuple[Plan, Source]] = field(default_factory=list)
    # The trade-off chart's plans, and where they got their times.
    choices: tuple[list[Plan], Source] | None = None
    # Part of each widget's key: raising it makes the widgets show the desk's values again.
    revision: int = 0
    _folder: tempfile.TemporaryDirectory[str] | None = None

    def load_sample(self, name: str) -> None:
        sample, label = load_sample(name), f"sample {name.upper()} (generated)"
        self.orders = replace(read_orders(sample.orders), name=label)
        self.zones = replace(read_zones(sample.zones), name=label)
        self.depot, self.from_sample = sample.depot, {"orders", "zones", "depot"}
        self.times_from, self.roads = "roads", sample.roads
        self.settings = replace(self.settings, vehicle=sample.vehicle)
        self.revision += 1

    def load_orders(self, file: Upload) -> None:
        self.orders = read_orders(file)
        self._leave_sample("orders")

    def load_zones(self, file: Upload) -> None:
        self.zones = read_zones(file)
        self._leave_sample("zones")

    def set_depot(self, depot: Place) -> None:
        self.depot = depot
        self.from_sample.discard("depot")
        self.revision += 1

    def _leave_sample(self, part: str) -> None:
        """A sample's other parts stay only if the user's file is in the same city."""
        self.from_sample.discard(part)
        boxes = self._boxes()
        for other in list(self.from_sample):
            if not boxes[other].padded(SAME_CITY_DEGREES).meets(boxes[part]):
                setattr(self, other, None)
                self.from_sample.remove(other)
        self.revision += 1

    def _boxes(self) -> dict[str, Box]:
        boxes = {}
        if self.orders:
            spots = np.array([(order.place.lon, order.place.lat) for order in self.orders.orders])
            # A few mistyped positions must not shrink the city to a dot.
            low, high = np.quantile(spots, [0.1, 0.9], axis=0, method="nearest")
            room = 2 * (high - low) + SAME_CITY_DEGREES
            boxes["orders"] = Box.around(spots[((spots >= low - room) & (spots <= high + room)).all(axis=1)])
        if self.zones:
            boxes["zones"] = Box(*shapely.total_bounds([zone.area for zone in self.zones.zones]).tolist())
        if self.depot:
            boxes["depot"] = Box(*[self.depot.lon, self.depot.lat] * 2)
        return boxes

    @property
    def view(self) -> Box:
        """What the map should show."""
        return Box.around(np.reshape(list(self._boxes().values()), (-1, 2)))

    @property
    def day(self) -> Day | None:
        if not (self.orders and self.zones and self.depot):
            return None
        return replace(day_of(self.orders, self.zones, self.depot), generated="orders" in self.from_sample)

    @property
    def missing(self) -> str:
        steps = {
            "upload the orders": self.orders,
            "upload the zones": self.zones,
            "set the depot": self.depot,
        }
        return listing([step for step, part in steps.items() if not part])

    @property
    def origin(self) -> str:
        parts = [f"{what}: {file.name}." for what, file in (("Orders", self.orders), ("Zones", self.zones)) if file]
        if self.from_sample == {"depot"}:
            parts.append("The depot is still the sample's.")
        return " ".join(parts)

    @property
    def source(self) -> Source:
        if self.times_from == "matrix" and self.matrix:
            return MatrixFile(self.matrix)
        return StraightLine(self.traffic) if self.times_from == "straight" else Roads(self.roads, self.traffic)

    def stash(self, file: Upload) -> Path:
        """Put an upload on disk for as long as this desk lasts."""
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="zoneplan-")
        name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", file.name)[-60:].strip(". ") or "upload"
        path = Path(tempfile.mkdtemp(dir=self._folder.name)) / name
        path.write_bytes(file.data)
        return path

    def start_planning(self, family: str = "optimize") -> None:
        day = self.day
        if day and not self.job:
            self.failure = ""
            self.job = Job(day, self.source, self._settings_for(family))

    def start_choices(self) -> None:
        """Look for alternatives to the plan in hand, on the files and settings it was made with."""
        if self.plan and not self.job:
            self.failure = ""
            self.job = Job(self.plan.day, self._planned_with(self.plan), self.plan.settings, choices=True)

    def collect(self) -> None:
        """Take over a finished job's plans. A failed one leaves the last plan in place."""
        if self.job and self.job.done:
            job, self.job = self.job, None
            self.failure = job.failure
            if job.plans and job.choices:
                self.choices = job.plans, job.source
            elif job.plans:
                self.use(job.plans[0], job.source)

    def use(self, plan: Plan, source: Source) -> None:
        others = [(old, times) for old, times in self.plans if old.day == plan.day and (old, times) != (plan, source)]
        self.plan, self.plans = plan, [*others[1 - PLANS_KEPT :], (plan, source)]

    @property
    def alternatives(self) -> list[Plan]:
        """The trade-off chart's plans, if they are for the same day, times and limit as the plan in hand."""
        return self.choices[0] if self.choices and self.comparable(self.choices[0][0]) else []

    def comparable(self, other: Plan) -> bool:
        """Whether only the method sets `other` apart from the plan in hand."""

        def basis(plan: Plan) -> object:
            return plan.day, self._planned_with(plan), replace(plan.settings, method="zones")

        return self.plan is not None and basis(other) == basis(self.plan)

    def pick(self, plan: Plan) -> None:
        """Make a kept plan or one of the alternatives the plan in hand."""
        self.use(plan, self._planned_with(plan))

    def _planned_with(self, plan: Plan) -> Source:
        offered = [(choice, self.choices[1]) for choice in self.choices[0]] if self.choices else []
        return next(source for each, source in self.plans + offered if each is plan)

    def _settings_for(self, family: str) -> Settings:
        balanced = self.even_days and family != "zones"
        return replace(self.settings, method=f"{family}-balanced" if balanced else family)

    @property
    def out_of_date(self) -> bool:
        if (plan := self.plan) is None:
            return False
        method = plan.settings.method
        wanted = replace(self.settings, method=method) if plan.choice else self._settings_for(method.split("-")[0])
        return (self.day, self.source, wanted) != (plan.day, self._planned_with(plan), plan.settings)
