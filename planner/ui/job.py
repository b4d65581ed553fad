"""Planning in the background, so that the app stays responsive."""

import logging
import threading

from planner.model.day import Day
from planner.model.errors import ZoneplanError
from planner.model.plan import Plan
from planner.model.settings import Settings
from planner.planning import plan_day
from planner.travel.source import Source


class Job:
    def __init__(self, day: Day, source: Source, settings: Settings) -> None:
        self.source = source
        self.stage, self.share = "Starting", 0.0
        self.plan: Plan | None = None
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
            self.plan = plan_day(day, self.source, settings, progress=self._report)
        except ZoneplanError as error:
            self.failure = str(error)
        except Exception as error:
            logging.getLogger(__name__).exception("Planning failed")
            self.failure = f"Planning failed unexpectedly ({type(error).__name__}). Your files are still loaded."
