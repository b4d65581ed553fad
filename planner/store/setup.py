"""The depot's set-up, which all dispatchers share. A change is saved only over what its author has seen."""

from dataclasses import replace
from typing import Any

from planner.model.driver import Driver
from planner.store.records import Inputs
from planner.store.store import SETUP, Store


class Setup:
    """`conflicts` are the parts whose change was not saved, because the saved one is another by now."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.conflicts: list[str] = []
        self._seen: dict[str, str] = {}

    def start_from(self, inputs: Inputs) -> None:
        """Inputs from elsewhere have seen only the parts that they agree with."""
        self._seen = {part: rev for part, (rev, value) in self.store.setup().items() if value == _lasting(inputs, part)}
        self.conflicts = []

    def latest(self, inputs: Inputs, parts: list[str] | None = None) -> Inputs:
        """With the saved value of these parts, or of each that is newer and not in conflict. Absences stay."""
        news: dict[str, Any] = {}
        for part, (revision, value) in self.store.setup().items():
            if part in parts if parts else revision != self._seen.get(part) and part not in self.conflicts:
                news[part], self._seen[part] = value, revision
        self.conflicts = [part for part in self.conflicts if part not in news]
        if "roster" in news and "zones" not in inputs.from_sample:
            absent = {driver.name: driver for driver in inputs.roster if driver.absent}
            saved = {each.name: replace(each, absent=each.name in absent) for each in news["roster"]}
            news["roster"] = tuple((absent | saved).values())
        return replace(inputs, **news, from_sample=tuple(part for part in inputs.from_sample if part not in news))

    def save(self, old: Inputs, new: Inputs) -> None:
        """Playing with a sample's zones never touches the depot's set-up."""
        if "zones" in new.from_sample:
            return
        for part in SETUP:
            value, changed = _lasting(new, part), _lasting(old, part) != _lasting(new, part)
            if part not in new.from_sample and (changed or part not in self._seen):
                self._save(part, value, self._seen.get(part, ""), tell=changed)

    def overrule(self, inputs: Inputs) -> None:
        saved = self.store.setup()
        for part in list(self.conflicts):
            self._save(part, _lasting(inputs, part), saved[part][0] if part in saved else "", tell=True)

    def _save(self, part: str, value: Any, seen: str, *, tell: bool) -> None:
        if revision := self.store.save_setup(part, value, seen):
            self._seen[part] = revision
            self.conflicts = [other for other in self.conflicts if other != part]
        elif tell and part not in self.conflicts:
            self.conflicts.append(part)


def _lasting(inputs: Inputs, part: str) -> Any:
    """An absence is for one day."""
    if part == "roster":
        zones = inputs.checked[1]
        zoned = {zone.driver for zone in zones.zones} if zones else set()
        back = (replace(driver, absent=False) for driver in inputs.roster)
        return tuple(driver for driver in back if driver != Driver(driver.name) or driver.name not in zoned)
    return getattr(inputs, part)
