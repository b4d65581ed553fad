"""The zones that a manager is editing, and what they would do to each driver's day."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from threading import Event
from typing import Any

from planner.export.maps import data
from planner.export.maps.colours import PALETTE, crew_colours
from planner.intake.tables.sheet import tidy
from planner.model.errors import InputError
from planner.model.events import Change, Part
from planner.model.files import ZoneFile
from planner.model.messages import message
from planner.model.progress import Progress
from planner.model.shifts import Shift
from planner.model.work import DraftFile
from planner.model.zone import assign_zones, crew_of
from planner.office import loading, sources
from planner.office.day_log import Action
from planner.office.desk import Desk
from planner.office.job import Job
from planner.planning.batch import Batch
from planner.studies.own_zones import OwnZoneDays, under
from planner.studies.zones import edits
from planner.studies.zones.edits import Zones

DRAFT_STEPS = 50


class ZoneDraft:
    """Edits the zones as a draft, which is saved with the desk's work. `timer` times each driver's own zone."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        # Raised with each edit asked for, so that the map hears an answer even if nothing changed.
        self.turn = 0
        self.timer: OwnZoneDays | None = None
        self._timed: object = None
        self._timing: Job | None = None

    @property
    def in_use(self) -> Zones:
        return file.zones if (file := self.desk.checked.zones) else ()

    @property
    def zones(self) -> Zones:
        """The draft's zones, which are those in use until the first edit."""
        return steps[-1].file.zones if (steps := self.desk.work.zone_steps) else self.in_use

    def become(self, zones: Zones) -> None:
        """Make these zones the draft, as a step that can be undone."""
        steps = *self.desk.work.zone_steps[1 - DRAFT_STEPS :], DraftFile(ZoneFile("", zones))
        in_use, seen = self.desk.inputs.zones, self.desk.work.zones_seen
        if len(steps) == 1:
            seen = (DraftFile(in_use),) if in_use else ()
        self.desk.save_work(zones_seen=seen, zone_steps=steps, zones_undone=())

    @property
    def is_overtaken(self) -> bool:
        """Whether the zones in use are no longer those that the draft was begun on."""
        return bool(self.desk.work.zone_steps) and self._seen != self.desk.inputs.zones

    @property
    def _seen(self) -> ZoneFile | None:
        return next((each.file for each in self.desk.work.zones_seen), None)

    def discard(self) -> None:
        self.desk.save_work(zones_seen=(), zone_steps=(), zones_undone=())

    def undo(self) -> None:
        work = self.desk.work
        self.desk.save_work(zone_steps=work.zone_steps[:-1], zones_undone=work.zones_undone + work.zone_steps[-1:])

    def redo(self) -> None:
        work = self.desk.work
        self.desk.save_work(zone_steps=work.zone_steps + work.zones_undone[-1:], zones_undone=work.zones_undone[:-1])

    def hear(self, asked: Mapping[str, Any]) -> None:
        """Make the edit that the editor's map asks for."""
        action, driver, line = asked["action"], asked["driver"], asked.get("line", [])
        zones, name = self.zones, tidy(asked.get("name", ""))
        self.turn, self.desk.failure = self.turn + 1, ""
        with self.desk.trying():
            if action != "draw" and not {driver, name if action == "merge" else driver} <= {z.driver for z in zones}:
                raise InputError(message("zone_draft.gone", "That zone is no longer in the draft."))
            change = {
                "drag": lambda: edits.drag(zones, driver, *line),
                "draw": lambda: edits.draw(zones, name, line),
                "split": lambda: edits.split(zones, driver, line, name),
                "merge": lambda: edits.merge(zones, driver, name),
                "delete": lambda: edits.delete(zones, driver),
                "reassign": lambda: edits.reassign(zones, driver, name),
            }
            self.become(change[action]())

    def prepare(self) -> None:
        """Get the day's travel times in the background, once."""
        inputs, day, zones = self.desk.inputs, self.desk.day, self.in_use
        basis = day and (day.orders, day.depot, day.roster, inputs.settings, inputs.travel)
        if basis != self._timed and not self.desk.job:
            self._timed, self.timer = basis, None
            if day:
                timer = OwnZoneDays(day, sources.sending_nothing(sources.source_of(inputs.travel)), inputs.settings)

                def task(progress: Progress, stop: Event) -> None:
                    timer.minutes(zones, Batch(progress, stop).report)

                self.desk.start(lambda: Job(task, lambda _: setattr(self, "timer", timer)))
                self._timing = self.desk.job

    def stop_preparing(self) -> None:
        """Give up what `prepare` has under way, so that it holds up no other job. It begins again when next asked."""
        if (job := self.desk.job) and job is self._timing and not job.done:
            job.stop.set()
            self.desk.job = self._timed = None

    def answer(self) -> data.Data:
        """Give what the editor's map draws: the draft, each driver's minutes before and after, and each stop's zone."""
        both, inputs, checked = (self.in_use, self.zones), self.desk.inputs, self.desk.checked
        orders = checked.orders.orders if checked.orders else ()
        orders = under(checked.day, both[0]).orders if checked.day else orders
        names = list(dict.fromkeys(zone.driver for zones in both for zone in zones))
        colours = {name: PALETTE[k % len(PALETTE)] for k, name in enumerate(names)}
        # A zone in use looks as it does on the other maps: in its first driver's colour.
        of_drivers = crew_colours(both[0], checked.crew)
        colours |= {zone: of_drivers[name] for name, driver in reversed(checked.crew.items()) for zone in driver.zones}
        drawn = {each["name"]: each for each in data.places((), self.zones, None)["zones"]}
        minutes = [self.timer.minutes(zones) if self.timer and zones else {} for zones in both]
        limits: dict[str, float] = {}
        for driver in crew_of(names, checked.roster.drivers).values():
            # A shared zone shows its drivers' longest day, so it gets their longest limit.
            limit = Shift.of(driver, inputs.settings).limit_seconds / 60
            limits |= {zone: max(limit, limits.get(zone, 0)) for zone in driver.zones}
        homes, owners = (assign_zones(orders, zones)[0] if zones else {} for zones in both)
        number = {name: k for k, name in enumerate(names)}
        return {
            "turn": self.turn,
            "drivers": [
                drawn.get(name, {"name": name, "zone": []})
                | {"colour": colours[name], "days": [each.get(name) for each in minutes]}
                | {"limit": limits[name]}
                for name in names
            ],
            "homes": [number.get(homes.get(order.id, "")) for order in orders],
            "owners": [number.get((owners or homes).get(order.id, "")) for order in orders],
            "flaws": data.flawed(self.zones),
            "spare": next(name for k in count(len(drawn) + 1) if (name := f"D{k:02d}") not in names),
        }

    def save(self, name: str, zones: Zones) -> ZoneFile:
        """Save zones as a named version."""
        if not (name := tidy(name)) or not zones:
            raise InputError(message("zone_draft.unnamed", "A version needs a name, and at least one zone."))
        self.desk.store.save_zone_version(version := ZoneFile(name, zones))
        return version

    def use(self, version: ZoneFile) -> None:
        """Put a version to use, and end the draft. The zones that were in use are kept as a version too."""
        desk, old = self.desk, self.desk.inputs.zones
        saved = {name: desk.store.zone_version(name) for name in desk.store.zone_versions()}
        if old and not any(each and _ground(each) == _ground(old) for each in saved.values()):
            names = (f"{old.name} ({k})" if k > 1 else old.name for k in count(1))
            desk.store.save_zone_version(replace(_ground(old), name=next(n for n in names if n not in saved)))
        if self.is_overtaken and version.zones == self.zones:
            desk.do(Action((Change(Part.ZONES, "", self._seen, version),)))
        elif {"orders", "zones"} <= set(desk.inputs.from_sample):
            desk.change(zones=version)
        else:
            loading.take_zones(desk, version)
        self.discard()


def _ground(file: ZoneFile) -> ZoneFile:
    """Keep only what says where the zones are: their shapes, or their postcodes and districts."""
    return ZoneFile("", file.zones, by_postcode=file.by_postcode, by_district=file.by_district)
