"""A search under way: the routes in hand, the best seen, and one spell of work on two threads."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.model.arrays import Floats, Ints
from planner.solve.problem import SLACK, Problem, Routes
from planner.solve.search.anneal import anneal
from planner.solve.search.fit import Leeway
from planner.solve.search.neighbours import Neighbours
from planner.solve.search.terms import BREACH, PAST_MARGIN, Bench, Terms
from planner.solve.search.tours import Tours

# With fewer drivers, halving them would keep too many neighbours apart.
FEWEST_TO_SPLIT = 6
# Tries in one spell, by the number of stops. Days of a few hundred can afford more for each stop.
STOPS, TRIES = (100, 660, 1000, 100_000), (600, 4000, 4000, 400_000)
# In a small day every try can be timed exactly, and nothing can be scattered.
SMALL_DAY, HOPE = 30, 150.0
# A second of breach costs this many seconds of overtime, and more while a breach lasts.
RIGOUR = 2.0


@dataclass(frozen=True)
class Goal:
    """Seconds. Drivers should end by `limit`, and real overtime begins `margin` later. `even` levels the days."""

    limit: Floats
    margin: float = 0.0
    even: bool = False

    def miss(self, tours: Tours) -> float:
        """The first goal, as the compiled search also counts it."""
        over, real = tours.days - self.limit, PAST_MARGIN if self.margin else 1
        breach = BREACH * real * tours.breach[tours.breach > SLACK].sum()
        if self.even:
            return float(breach + over.max())
        return float(breach + over.clip(0).sum() + (real * (over - self.margin).clip(0).sum() if self.margin else 0))


class Steer(NamedTuple):
    """What Terms says, for the whole fleet. `focus` is how often a ruin starts on each driver's stops.

    A `cap` below 0 keeps even an absent driver's stops where they are.
    """

    heat: float
    weight: Floats | float
    price: float
    cap: int
    focus: Ints
    target: Floats | None = None
    curve: float = 0.0
    border: float = 0.0
    blink: float = 0.05


class Search:
    def __init__(self, problem: Problem, routes: Routes, goal: Goal, seed: int, pool: Executor) -> None:
        # Stops are numbered along the first routes, so that neighbours lie side by side in memory.
        self._order = np.array([0, *(stop for route in routes for stop in route)])
        self.problem = problem = problem.renumbered(self._order)
        self.goal, self.pool = goal, pool
        self.rng = np.random.default_rng(seed)
        self.tours = self.tours_of(routes)
        self.best = self.tours.copy()
        self.near = Neighbours.of(problem, float(np.clip(self.tours.days.mean(), 3600, 12 * 3600)))
        self.tries = round(float(np.interp(len(problem.home), STOPS, TRIES)))
        # A try takes several times as long with windows or capacities.
        self.tries //= 2 if problem.strict else 1
        self.rigour = RIGOUR
        self.small = len(problem.home) <= SMALL_DAY

    def tours_of(self, routes: Routes) -> Tours:
        number = np.argsort(self._order)
        return Tours.of(self.problem, [number[route].tolist() for route in routes])

    def routes_of(self, tours: Tours) -> Routes:
        return [self._order[route].tolist() for route in tours.routes()]

    def resume(self, tours: Tours, goal: Goal) -> None:
        self.tours, self.best, self.goal = tours.copy(), tours.copy(), goal

    def offer(self, tours: Tours) -> None:
        """Keep these routes if they beat the best by the goals, in their order."""
        gain = self.goal.miss(self.best) - self.goal.miss(tours)
        new, old = ((each.count(self.problem), each.days.sum()) for each in (tours, self.best))
        if gain > SLACK or (gain >= -SLACK and new < old):
            self.best = tours

    def spell(self, steer: Steer) -> None:
        """Each half of the drivers is searched on its own, so the result does not depend on which finishes first."""
        problem, tours, goal = self.problem, self.tours, self.goal
        places, fleet = len(problem.home), len(tours.days)
        owner, moved = tours.driver[:places], tours.moved(problem)
        often = steer.focus[owner]
        often[moved] *= 3
        groups = [np.arange(fleet)] if self.small or fleet < FEWEST_TO_SPLIT else self._halves()
        room = max(steer.cap - tours.count(problem), 0)
        shares = [room] if len(groups) == 1 else self.rng.permutation([room // 2, room - room // 2])
        work = []
        for group, share in zip(groups, shares, strict=True):
            bench = Bench.of(owner, often, fleet, group, self.rng)
            away = int(problem.counts[moved][bench.mine[owner[moved]]].sum())
            terms = Terms(
                target=goal.limit if steer.target is None else steer.target,
                weight=np.zeros(fleet) + steer.weight,
                curve=float(steer.curve),
                price=float(steer.price),
                border=0.0 if self.small else float(steer.border),
                cap=away + int(share) if steer.cap >= 0 else -1,
                heat=float(steer.heat),
                limit=goal.limit,
                even=goal.even,
                margin=float(goal.margin),
                hope=1e12 if self.small else HOPE,
                rigour=self.rigour * max(float(np.median(steer.weight)) + 3600 * steer.curve, 5),
                blink=steer.blink,
            )
            ours, best = tours.copy(), tours.copy()
            tries = self.tries if len(bench.seeds) else 0
            leeway = Leeway.of(places, fleet) if problem.strict else None
            done = self.pool.submit(anneal, problem, self.near, terms, ours, best, bench, leeway, away, tries)
            work.append((done, bench.mine, ours, best))
        joined = tours.copy()
        for done, mine, ours, best in work:
            done.result()
            tours.adopt(ours, mine)
            joined.adopt(best, mine)
        self.offer(joined)
        self.rigour = float(np.clip(self.rigour * (1.05 if tours.breach.max() > SLACK else 0.9), RIGOUR, 20 * RIGOUR))

    def _halves(self) -> list[Ints]:
        """The drivers near one picked at random, and the rest. Now and then a far one joins, so any two can meet."""
        fleet = len(self.tours.days)
        apart = self.near.zones[self.rng.integers(fleet)] * self.rng.uniform(0.8, 1.2, fleet)
        apart[self.rng.random(fleet) < 0.04] = 0
        return np.split(np.argsort(apart, kind="stable"), [(fleet + self.rng.integers(2)) // 2])
