"""Planning in the background, so that the app stays responsive."""

import logging
import threading

from planner.model.day import Day
from planner.model.errors import ZoneplanError
from planner.model.plan import Plan
from planner.model.settings import Settings
from planner.planning.methods import plan_choices, plan_day
from planner.travel.source import Source


class Job:
    def __init__(self, day: Day, source: Source, settings: Settings, *, choices: bool = False) -> None:
        self.source, self.choices = source, choices
        self.stoppable = choices or settings.optimised
        self.stop = threading.Event()
        self.stage, self.share = "Starting", 0.0
        self.plans: list[Plan] = []
        self.failure = ""
        self.thread = threading.Thread(target=self._run, args=(day, settings), daemon=True)
        self.thread.start()

    @property
    def done(self) -> bool:
        return not self.thread.is_alive()

    def _report(self, stage: str, share: float) -> None:
        self.stage, self.share = stage, share

    def _run(self, day: Day, settings: Settings) -> None:
        try:
            if self.choices:
                self.plans = plan_choices(day, self.source, settings, progress=self._report, stop=self.stop)
            else:
                self.plans = [plan_day(day, self.source, settings, progress=self._report, stop=self.stop)]
        except ZoneplanError as error:
            self.failure = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("Planning failed")
            self.failure = f"Planning failed unexpectedly ({type(error).__name__}). Your files are still loaded."
