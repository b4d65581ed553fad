"""Plans for one day at several certainties, and taking one of them."""

from dataclasses import replace
from threading import Event

from planner.model.inputs import Inputs, SavedPlan
from planner.model.progress import Progress
from planner.office.checked import basis
from planner.office.desk import Desk
from planner.office.job import Job
from planner.office.plan_jobs import BEST_SO_FAR
from planner.office.sources import source_of
from planner.planning.methods import plan_certainties

LEVELS = (80, 90, 95, 99)


class Certainties:
    """The plans at each certainty that one browser has found for the day of the plan in hand."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self._found: list[SavedPlan] = []

    def start(self) -> None:
        """Optimise at each certainty, on the files and settings that the plan in hand was made with."""
        if not (saved := self.desk.in_hand):
            return
        day, inputs = saved.plan.day, saved.inputs
        levels = (None, *sorted({*LEVELS, *filter(None, [inputs.settings.on_time])}))
        # Even days move stops whatever the certainty, which would hide its cost.
        inputs = replace(inputs, settings=replace(inputs.settings, method="optimize"))

        def task(progress: Progress, stop: Event) -> list[SavedPlan]:
            source = source_of(inputs.travel)
            plans = plan_certainties(day, source, inputs.settings, levels, progress=progress, stop=stop)
            found = [SavedPlan(plan, _as_sure_as(inputs, plan.settings.on_time), saved.day_id) for plan in plans]
            # The plan in hand stands for its own certainty, or the page would give two answers for it.
            return [saved if _answers_alike(saved, each) else each for each in found]

        self.desk.start(lambda: Job(task, lambda found: setattr(self, "_found", found), BEST_SO_FAR), for_viewers=True)

    @property
    def plans(self) -> list[SavedPlan]:
        """The plans found, least sure first, or none if they were for another day than the plan in hand is."""
        pair = (*self._found[:1], self.desk.in_hand)
        bases = [(each.day_id, basis(each.plan.day, _as_sure_as(each.inputs, None), "zones")) for each in pair if each]
        return self._found if len(bases) == 2 and bases[0] == bases[1] else []

    def take(self, saved: SavedPlan) -> None:
        """Make one of the plans the day's, and its certainty the setting, as one step that can be undone."""
        self.desk.use(saved, _as_sure_as(self.desk.inputs, saved.plan.settings.on_time))


def _answers_alike(in_hand: SavedPlan, found: SavedPlan) -> bool:
    """Whether the plan in hand is the result of a whole search with the same settings as a plan just found."""
    plan = in_hand.plan
    return plan.settings == found.plan.settings and plan.now is None and not (plan.repaired or plan.cut_short)


def _as_sure_as(inputs: Inputs, on_time: float | None) -> Inputs:
    return replace(inputs, settings=replace(inputs.settings, method="optimize", on_time=on_time))
