"""From Phase I to the best routes found."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event
from typing import NamedTuple

import numpy as np

from planner.model.plan import Advice
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.solve.compiled import is_ready
from planner.solve.problem import SLACK, Problem, Routes
from planner.solve.search import stages
from planner.solve.search.anneal import anneal
from planner.solve.search.pace import Pace
from planner.solve.search.state import Goal, Search, Steer
from planner.solve.search.tours import Tours

PREPARING = "Compiling the optimiser for this computer. This happens once, and takes about 15 seconds"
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
    problem: Problem,
    before: Routes,
    rivals: Sequence[Routes],
    cap: int,
    settings: Settings,
    progress: Progress = quiet,
    stop: Event | None = None,
    effort: float = 1,
) -> Found:
    """The result moves at most `cap` stops, and is no worse than `before` or any rival that keeps to that."""
    effort *= EVEN_EFFORT if settings.balanced else 1
    with _searching(problem, before, settings, progress) as search:
        pace = Pace(REORDER + round(effort * (SHARE + POLISH)), settings.seconds, progress, stop)
        goal = search.goal
        stages.reorder(search, pace, REORDER)
        at_home = search.best
        search.resume(at_home, Goal(goal.limit, even=True) if settings.balanced else goal)
        for other in map(search.tours_of, rivals):
            if other.count(search.problem) <= cap:
                search.offer(other)
        _improve(search, pace, cap, effort)
        advice = _advise(search, pace, cap, settings, at_home)
        return Found(search.routes_of(at_home), search.routes_of(search.best), pace.cut_short, advice)


def reordered(problem: Problem, before: Routes, settings: Settings, *, rough: bool = False) -> Routes:
    """Each route in a good order, with no stop moved."""
    spells = REORDER if rough else 2 * REORDER
    with _searching(problem, before, settings, quiet) as search:
        stages.reorder(search, Pace(spells, None, quiet, None), spells)
        return search.routes_of(search.best)


def trade_off(
    problem: Problem, before: Routes, cap: int, settings: Settings, progress: Progress, stop: Event | None
) -> list[Found]:
    """Plans from no stop moved to the most even days, each with the fewest moves found for its longest day."""
    effort, limit = 0.4, problem.limit
    with _searching(problem, before, settings, progress) as search:
        spells = 2 * REORDER + SHARE + POLISH + CHOICES * (round(effort * SHARE) + round(effort * POLISH))
        pace = Pace(spells, None, progress, stop)
        stages.reorder(search, pace, 2 * REORDER)
        found = [search.best]
        search.resume(search.best, Goal(limit, even=True))
        _improve(search, pace, cap, 1)
        found.append(search.best)
        most, least = ((tours.days - limit).max() for tours in found)
        # Each starts from the one before, which is why a fraction of the usual work will do.
        for over in np.linspace(least, min(most, 0) if least < 0 else most, CHOICES + 1)[1:]:
            search.resume(search.best, Goal(limit + over // 60 * 60))
            _improve(search, pace, cap, effort)
            found.append(search.best)
        return [Found(search.routes_of(found[0]), search.routes_of(tours), pace.cut_short) for tours in found]


@contextmanager
def _searching(problem: Problem, before: Routes, settings: Settings, progress: Progress) -> Iterator[Search]:
    goal = Goal(problem.limit - 60.0 * settings.margin, 60.0 * settings.margin)
    with ThreadPoolExecutor(2) as pool:
        search = Search(problem, before, goal, settings.seed, pool)
        # Only a long wait is ever read, and a long wait here is the compiler.
        progress("Loading the optimiser" if is_ready(anneal) and not problem.strict else PREPARING, 0)
        # A spell with nowhere to start loads the compiled code before the clock starts.
        search.spell(Steer(0, 0, 0, 0, np.zeros(len(before), int)))
        yield search


def _improve(search: Search, pace: Pace, cap: int, effort: float) -> None:
    problem, spells = search.problem, round(effort * SHARE)
    if search.small:
        stages.wander(search, pace, spells // 2, cap)
        search.tours, spells = search.best.copy(), spells - spells // 2
    if search.goal.even:
        stages.even_out(search, pace, spells, cap)
    elif search.goal.miss(search.best) > SLACK or search.best.count(problem) or not problem.counts[1:].all():
        stages.share_out(search, pace, spells, cap)
    else:
        stages.reorder(search, pace, spells)
    stages.polish(search, pace, round(effort * POLISH), cap)


def _advise(search: Search, pace: Pace, cap: int, settings: Settings, at_home: Tours) -> Advice | None:
    """If there is overtime, look for the shortest limit that works. That may yet find a plan with none."""
    problem, near, goal, limit = search.problem, search.near, search.goal, search.problem.limit

    def aside(start: Tours, aim: Goal, effort: float) -> Tours:
        """Search for another goal, and keep the result if it is better by the real one too."""
        best = search.best
        search.resume(start, aim)
        _improve(search, pace, cap, effort)
        found = search.best
        search.resume(best, goal)
        search.offer(found)
        return found

    def over(tours: Tours) -> float:
        return float((tours.days - limit).max()) - SLACK

    if over(search.best) > 0 and goal.margin:
        # A margin that cannot be kept draws the search away from the real limit.
        aside(at_home, Goal(limit), 1)
    evenest = search.best
    if over(evenest) > 0 and not goal.even:
        evenest = aside(evenest, Goal(limit, even=True), ADVISE / (SHARE + POLISH))
    if over(best := search.best) <= 0:
        return None
    there_and_back = (near.out[0] + near.into[0])[1 : len(problem.home)]
    # No number of drivers helps if one stop alone takes longer than the limit.
    usual = 60.0 * settings.limit
    reachable = (there_and_back + problem.service[1:]).max() < usual
    useful = usual - float(np.median(there_and_back))
    drivers = math.ceil((best.days - limit).clip(0).sum() / useful) if reachable else 0
    more = over(evenest if over(evenest) > 0 else best)
    return Advice(math.ceil(settings.limit + more / 60), drivers, cap_reached=best.count(problem) >= cap)
