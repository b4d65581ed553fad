"""From Phase I to the best routes found."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event
from typing import NamedTuple

import numpy as np

from planner.model.plan import Advice
from planner.model.progress import Progress
from planner.model.settings import Settings
from planner.solve.compiled import is_ready
from planner.solve.problem import SLACK, Problem, Routes
from planner.solve.search import stages
from planner.solve.search.anneal import anneal
from planner.solve.search.pace import Pace
from planner.solve.search.state import Goal, Search, Steer

PREPARING = "Compiling the optimiser for this computer. This happens once, and takes about 10 seconds"
# Spells in each stage. Even days get EVEN_EFFORT times as many.
REORDER, SHARE, POLISH, ADVISE = 12, 145, 45, 50
EVEN_EFFORT = 1.35
CHOICES = 5


class Found(NamedTuple):
    """`reordered` has every stop in its own zone."""

    reordered: Routes
    routes: Routes
    cut_short: bool
    advice: Advice | None = None


def optimise(
    problem: Problem, before: Routes, rival: Routes, settings: Settings, progress: Progress, stop: Event | None
) -> Found:
    """The result is no worse than `before`, nor than `rival` if that keeps to the cap."""
    cap, effort = settings.most_moved(len(problem.home) - 1), EVEN_EFFORT if settings.balanced else 1
    with _searching(problem, before, settings, progress) as search:
        pace = Pace(REORDER + round(effort * (SHARE + POLISH)), settings.seconds, progress, stop)
        goal = search.goal
        stages.reorder(search, pace, REORDER)
        reordered = search.best
        search.resume(reordered, Goal(goal.limit, even=True) if settings.balanced else goal)
        if len((other := search.tours_of(rival)).moved(search.problem)) <= cap:
            search.offer(other)
        _improve(search, pace, cap, effort)
        advice = _advise(search, pace, cap, settings)
        return Found(search.routes_of(reordered), search.routes_of(search.best), pace.cut_short, advice)


def trade_off(
    problem: Problem, before: Routes, settings: Settings, progress: Progress, stop: Event | None
) -> list[Found]:
    """Plans from no stop moved to the most even days, each with the fewest moves found for its longest day."""
    cap, effort = settings.most_moved(len(problem.home) - 1), 0.4
    with _searching(problem, before, settings, progress) as search:
        spells = 2 * REORDER + SHARE + POLISH + CHOICES * (round(effort * SHARE) + round(effort * POLISH))
        pace = Pace(spells, None, progress, stop)
        limit = search.goal.limit
        stages.reorder(search, pace, 2 * REORDER)
        found = [search.best]
        search.resume(search.best, Goal(limit, even=True))
        _improve(search, pace, cap, 1)
        found.append(search.best)
        shortest, longest = search.best.days.max(), min(found[0].days.max(), settings.limit * 60)
        if longest <= shortest:
            longest = found[0].days.max()
        # Each starts from the one before, which is why a fraction of the usual work will do.
        for length in np.linspace(shortest, longest, CHOICES + 1)[1:]:
            search.resume(search.best, Goal(np.full(len(limit), length // 60 * 60)))
            _improve(search, pace, cap, effort)
            found.append(search.best)
        return [Found(search.routes_of(found[0]), search.routes_of(tours), pace.cut_short) for tours in found]


@contextmanager
def _searching(problem: Problem, before: Routes, settings: Settings, progress: Progress) -> Iterator[Search]:
    goal = Goal(np.full(len(before), 60.0 * (settings.limit - settings.margin)), 60.0 * settings.margin)
    with ThreadPoolExecutor(2) as pool:
        search = Search(problem, before, goal, settings.seed, pool)
        if not is_ready(anneal):
            progress(PREPARING, 0)
        # A spell with nowhere to start loads the compiled code before the clock starts.
        search.spell(Steer(0, 0, 0, 0, np.zeros(len(before), int)))
        yield search


def _improve(search: Search, pace: Pace, cap: int, effort: float) -> None:
    if search.goal.even:
        stages.even_out(search, pace, round(effort * SHARE), cap)
    elif search.goal.miss(search.best.days) > SLACK or len(search.best.moved(search.problem)):
        stages.share_out(search, pace, round(effort * SHARE), cap)
    else:
        stages.reorder(search, pace, round(effort * SHARE))
    stages.polish(search, pace, round(effort * POLISH), cap)


def _advise(search: Search, pace: Pace, cap: int, settings: Settings) -> Advice | None:
    """If there is overtime, look for the shortest limit that works. That may yet find a plan with none."""
    limit, best, goal = settings.limit * 60, search.best, search.goal
    if best.days.max() <= limit + SLACK:
        return None
    evenest = best
    if not goal.even:
        search.resume(best, Goal(goal.limit, even=True))
        _improve(search, pace, cap, ADVISE / (SHARE + POLISH))
        evenest = search.best
        search.resume(best, goal)
        search.offer(evenest)
        best = search.best
        if best.days.max() <= limit + SLACK:
            return None
    problem, near = search.problem, search.near
    there_and_back = (near.out[0] + near.into[0])[1 : len(problem.home)]
    # No number of drivers helps if one stop alone takes longer than the limit.
    reachable = (there_and_back + problem.service[1:]).max() < limit
    useful = limit - float(np.median(there_and_back))
    drivers = math.ceil((best.days - limit).clip(0).sum() / useful) if reachable else 0
    longest = math.ceil((evenest.days.max() - SLACK) / 60)
    return Advice(longest, drivers, cap_reached=len(best.moved(problem)) >= cap)
