"""How much the search may do: an amount of work, with the clock and the Stop button as caps on top."""

import time
from collections.abc import Iterator
from threading import Event

from planner.model.progress import Progress

# The search may fall this share of its seconds behind before it hurries, so that a stutter changes no plan.
GRACE = 0.25


class Pace:
    """Work is counted in spells. `spells` is the sum of all the stages to come."""

    def __init__(self, spells: int, seconds: float | None, progress: Progress, stop: Event | None) -> None:
        self.spells, self.seconds, self.progress, self.stop = spells, seconds, progress, stop
        self.done = 0
        self.cut_short = False
        self.started = time.monotonic()

    def stage(self, name: str, spells: int) -> Iterator[float]:
        """For each spell, how far through the stage it is. When time runs short, spells are skipped evenly."""
        for spell in range(spells):
            self.done += 1
            if (self.stop and self.stop.is_set()) or self._behind():
                self.cut_short = True
            else:
                self.progress(name, min((self.done - 1) / self.spells, 1))
                yield spell / max(spells - 1, 1)

    def _behind(self) -> bool:
        if self.seconds is None:
            return False
        due = GRACE + (1 - GRACE) * min(self.done / self.spells, 1)
        return time.monotonic() - self.started >= due * self.seconds
