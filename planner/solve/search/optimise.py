"""The optimiser's entry points, which put the stages together."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import pairwise
from threading import Event
from typing import NamedTuple

import numpy as np

from planner.compiled import is_ready
from planner.model.messages import message
from planner.model.plan import Advice
from planner.model.progress import Progress, quiet
from planner.model.settings import Settings
from planner.solve.greedy import all_at_home, made_valid
from planner.solve.objective import Objective
from planner.solve.problem import TOLERANCE_SECONDS, Problem, Routes
from planner.solve.search import stages
from planner.solve.search.advice import advice_for
from planner.solve.search.anneal import anneal
from planner.solve.search.budget import Budget
from planner.solve.search.solution import Solution
from planner.solve.search.state import SMALL_DAY, Search
from planner.solve.search.watching import Watch, Watcher

LOADING = message("progress.loading_optimiser", "Loading the optimiser")
COMPILING = message(
    "progress.compiling", "Compiling the optimiser for this computer. This happens once, and takes up to half a minute"
)

REORDER_EPOCHS, SHARE_EPOCHS, POLISH_EPOCHS, ADVICE_EPOCHS, ECONOMISE_EPOCHS = 12, 145, 45, 50, 60
# Sharing out ends cold, so it takes over this share of the epochs for polishing.
SHARE_OF_POLISH = 0.45
# A day that is over its limits by less than this share in all may yet have routes that fit them.
NEARLY_FITS = 0.01
# Even days get this many times the usual epochs, and more with no windows or loads, where epochs are short.
EVEN_EFFORT, PLAIN_EVEN_EFFORT = 1.35, 2.7
# With a promise an epoch takes longer, so there are fewer.
PROMISE_EFFORT = 0.8
# The plans between the two extremes of a trade-off. Each starts from the one before, so needs less than the usual work.
CHOICES, CHOICE_EFFORT = 5, 0.4
# The same goes for each higher chance of being on time, and for the advice on a plan that is nearly even already.
CERTAINTY_EFFORT, PROMISE_ADVICE_EFFORT = 0.5, 0.5


class Result(NamedTuple):
    """What a search found: the best `routes`, and the best with every stop at home (`reordered`)."""

    reordered: Routes
    routes: Routes
    cut_short: bool
    advice: Advice | None = None


def optimise(
    problem: Problem,
    initial: Routes,
    candidates: Sequence[Routes],
    cap: int,
    settings: Settings,
    progress: Progress = quiet,
    stop: Event | None = None,
    effort: float = 1,
    *,
    advise: bool = True,
    start: Routes | None = None,
    watch: Watch | None = None,
) -> Result:
    """Search from `initial` for the best routes with at most `cap` orders moved.

    The result is no worse than `initial`, or than any of the `candidates` that keeps to the cap. `effort` scales the
    number of epochs. Without `advise`, no way out of any overtime is sought. If the problem is `promising`
    and that cannot be kept, the expected overtime is made least, and the advice says what would keep it.

    Given another plan's routes as a `start`, the search goes on from those and does not reorder first. Stops that they
    lack, or that break the cap or a rule on who may take them, go home. The result is no worse than what that leaves.
    `watch` is given the best routes so far, once they are worth showing and then whenever they improve.
    """
    if len(problem.home) == 1:
        return Result(initial, initial, cut_short=False)
    if settings.balanced:
        is_plain = not problem.has_windows_or_capacities and len(problem.home) > SMALL_DAY
        effort *= PLAIN_EVEN_EFFORT if is_plain else EVEN_EFFORT
    effort *= PROMISE_EFFORT if problem.on_time else 1
    if start is not None:
        start = made_valid(problem, Objective.of(problem, settings.margin), start, cap)
        candidates, initial = [initial, *candidates], all_at_home(problem, start)
    to_reorder = REORDER_EPOCHS if start is None else 0
    with _searching(problem, initial, settings, progress) as search:
        budget = Budget(to_reorder + round(effort * (SHARE_EPOCHS + POLISH_EPOCHS)), settings.seconds, progress, stop)
        stages.reorder(search, budget, to_reorder)
        at_home = search.best
        known = [each for each in map(search.solution_of, candidates) if search.count_moved(each) <= cap]
        first = at_home if start is None else search.solution_of(start)
        budget.after_epoch = Watcher(search, budget, watch).look if watch else None
        advice = _solve(search, budget, cap, settings, effort, first, [at_home, *known, first], advise=advise)
        return Result(search.routes_of(at_home), search.routes_of(search.best), budget.cut_short, advice)


def by_certainty(
    problem: Problem,
    initial: Routes,
    cap: int,
    settings: Settings,
    levels: Sequence[float | None],
    progress: Progress,
    stop: Event | None,
) -> list[Result]:
    """Optimise for each of these chances of being on time. Each search starts from the plan for the next lower one."""
    rising, found = sorted(set(levels), key=lambda level: level or 0), {}
    efforts = [1, *[CERTAINTY_EFFORT] * (len(rising) - 1)]
    with _searching(problem, initial, settings, progress) as search:
        budget = Budget(REORDER_EPOCHS + round(sum(efforts) * (SHARE_EPOCHS + POLISH_EPOCHS)), None, progress, stop)
        stages.reorder(search, budget, REORDER_EPOCHS)
        at_home, objective = search.best, search.objective
        for level, effort in zip(rising, efforts, strict=False):
            search.switch(search.problem.promising(level), search.best, objective)
            advice = _solve(search, budget, cap, settings, effort, search.best, [search.retimed(at_home)], advise=True)
            found[level] = search.best, advice
        # A surer plan may happen to have fewer moves, and then serves the lower level too.
        for surer, level in pairwise(reversed(rising)):
            search.switch(search.problem.promising(level), found[level][0], objective._replace(move_worth=0.0))
            search.keep_if_better(search.retimed(found[surer][0]))
            if search.worst_overtime(search.best) <= 0:
                found[level] = search.best, None
        first = search.routes_of(at_home)
        return [Result(first, search.routes_of(found[each][0]), budget.cut_short, found[each][1]) for each in levels]


def _solve(
    search: Search,
    budget: Budget,
    cap: int,
    settings: Settings,
    effort: float,
    start: Solution,
    others: Sequence[Solution],
    *,
    advise: bool,
) -> Advice | None:
    """Search from `start`, for a solution no worse than the `others`. The first of those has every stop at home."""
    objective = search.objective
    # Any number of moves is worth removing all overtime, so at first they have no price.
    search.restart(start, objective.for_even_days() if settings.balanced else objective._replace(move_worth=0.0))
    for other in others:
        search.keep_if_better(other.copy())
    if search.problem.on_time and not settings.balanced:
        evenest = _keep_promise(search, budget, cap, effort, others, advise=advise)
        return advice_for(search, cap, settings, evenest) if advise else None
    _improve(search, budget, cap, effort)
    advice = _advise(search, budget, cap, settings, others[0]) if advise else None
    # Where orders are to be deferred, less overtime means fewer of them, which outranks the moves.
    if search.worst_overtime(search.best) > 0 and not (settings.balanced or settings.defer):
        search.restart(search.best, objective)
        for other in others:
            search.keep_if_better(other)
        _economise(search, budget, cap, effort)
        return advice if search.worst_overtime(search.best) > 0 else None
    return advice


def reordered(problem: Problem, initial: Routes, settings: Settings, *, rough: bool = False) -> Routes:
    """Put each route in a good order, with every stop at home. `rough` does half the work."""
    if len(problem.home) == 1:
        return initial
    epochs = REORDER_EPOCHS if rough else 2 * REORDER_EPOCHS
    with _searching(problem, initial, settings, quiet) as search:
        stages.reorder(search, Budget(epochs, None, quiet, None), epochs)
        return search.routes_of(search.best)


def trade_off(
    problem: Problem, initial: Routes, cap: int, settings: Settings, progress: Progress, stop: Event | None
) -> list[Result]:
    """Find plans from no stop moved to the most even days, each with the fewest moves for its longest route."""
    limit = problem.limit_seconds
    each_choice = round(CHOICE_EFFORT * SHARE_EPOCHS) + round(CHOICE_EFFORT * POLISH_EPOCHS)
    with _searching(problem, initial, settings, progress) as search:
        budget = Budget(2 * REORDER_EPOCHS + SHARE_EPOCHS + POLISH_EPOCHS + CHOICES * each_choice, None, progress, stop)
        stages.reorder(search, budget, 2 * REORDER_EPOCHS)
        found = [search.best]
        search.restart(search.best, Objective(limit, balanced=True))
        _improve(search, budget, cap, 1)
        found.append(search.best)
        most, least = ((solution.durations - limit).max() for solution in found)
        for over in np.linspace(least, min(most, 0) if least < 0 else most, CHOICES + 1)[1:]:
            search.restart(search.best, Objective(limit + over // 60 * 60))
            _improve(search, budget, cap, CHOICE_EFFORT)
            found.append(search.best)
        return [Result(search.routes_of(found[0]), search.routes_of(each), budget.cut_short) for each in found]


@contextmanager
def _searching(problem: Problem, initial: Routes, settings: Settings, progress: Progress) -> Iterator[Search]:
    """Start a search on two threads, with its compiled code loaded."""
    with ThreadPoolExecutor(2) as pool:
        search = Search(problem, initial, Objective.of(problem, settings.margin), settings.seed, pool)
        # Only a long wait is ever read, and a long wait here is the compiler.
        progress(LOADING if is_ready(anneal) and not problem.has_rules else COMPILING, 0)
        # An epoch with nowhere to start loads the compiled code before the clock starts.
        search.run_epoch(temperature=0, cap=0, focus=0)
        yield search


def _improve(search: Search, budget: Budget, cap: int, effort: float) -> None:
    """Run the main stage that suits the objective, and then polish. More than the usual effort is spent in full."""
    epochs, to_polish = round(effort * SHARE_EPOCHS), round(effort * POLISH_EPOCHS)
    if search.is_small:
        stages.diversify(search, budget, epochs // 2, cap)
        search.current, epochs = search.best.copy(), epochs - epochs // 2
    best, some_move_freely = search.score(search.best), not search.tolls.least_disruption[1:].all()
    may_settle = effort <= 1 and not search.is_small
    if search.objective.balanced:
        stages.even_out(search, budget, epochs, cap)
    elif search.problem.has_windows_or_capacities:
        stages.tighten(search, budget, stages.fit(search, budget, epochs, cap) + to_polish, cap)
        return
    elif best.excess > TOLERANCE_SECONDS or best.disruption or some_move_freely:
        sooner = round(SHARE_OF_POLISH * to_polish)
        epochs, to_polish = epochs + sooner, to_polish - sooner
        # Where stops move freely, their number says nothing of how far the search has come.
        stages.share_out(search, budget, epochs, cap, may_settle=may_settle and not some_move_freely)
    elif may_settle:
        stages.reorder_until_settled(search, budget, epochs)
    else:
        stages.reorder(search, budget, epochs)
    stages.polish(search, budget, to_polish, cap)


def _economise(search: Search, budget: Budget, cap: int, effort: float) -> None:
    """Weigh the moves against the overtime that is left."""
    epochs = round(effort * ECONOMISE_EPOCHS)
    if search.is_small:
        stages.diversify(search, budget, epochs // 2, cap)
        search.current, epochs = search.best.copy(), epochs - epochs // 2
    stages.economise(search, budget, epochs, cap)


def _advise(search: Search, budget: Budget, cap: int, settings: Settings, at_home: Solution) -> Advice | None:
    """Say what would remove the overtime that is left, if any. Looking for that may yet find a plan with none."""
    objective, limit = search.objective, search.problem.limit_seconds
    if search.worst_overtime(search.best) > 0 and objective.margin and not objective.balanced:
        # A margin that cannot be kept draws the search away from the real limit.
        _search_for(search, budget, cap, Objective(limit), at_home, 1)
    return advice_for(search, cap, settings, _evenest(search, budget, cap, 1))


def _evenest(search: Search, budget: Budget, cap: int, effort: float) -> Solution:
    """Return the best solution, or if that has overtime, the most even one that a short search finds."""
    if search.worst_overtime(search.best) <= 0:
        return search.best
    even = Objective(search.problem.limit_seconds, balanced=True)
    return _search_for(search, budget, cap, even, search.best, effort * ADVICE_EPOCHS / (SHARE_EPOCHS + POLISH_EPOCHS))


def _search_for(search: Search, budget: Budget, cap: int, other: Objective, start: Solution, effort: float) -> Solution:
    """Search with another objective, and keep the result if it is better by the real one too."""
    best, objective = search.best, search.objective
    search.restart(start, other)
    _improve(search, budget, cap, effort)
    found = search.best
    search.restart(best, objective)
    search.keep_if_better(found)
    return found


def _keep_promise(
    search: Search, budget: Budget, cap: int, effort: float, others: Sequence[Solution], *, advise: bool
) -> Solution:
    """Find the fewest moves that keep the promise, or else the least expected overtime.

    The `others` are further solutions to choose from, the one at home first. Returns a solution for the advice: the
    nearest to the promise for its least sure driver.
    """
    promised, objective, limit = search.problem, search.objective, search.problem.limit_seconds

    def is_kept_from(start: Solution) -> bool:
        _improve(search, budget, cap, effort)
        if search.worst_overtime(search.best) > 0 and objective.margin:
            _search_for(search, budget, cap, Objective(limit), start, effort)
        return search.worst_overtime(search.best) <= 0

    # Where the drivers seem to lack the time between them, the fewest moves are sought only once that proves wrong.
    # The best may be Phase II's, whose routes are long, so the routes at home are asked too.
    is_tried = min(_total_over(search), _total_over(search, others[0])) < NEARLY_FITS
    is_tried = is_tried or search.best.violations.max() > TOLERANCE_SECONDS
    if is_tried and is_kept_from(others[0]):
        return search.best
    search.switch(promised.expected(), search.best, search.promise.least_overtime(search.best.routes()))
    for other in others:
        search.keep_if_better(search.retimed(other))
    _lower_risk(search, budget, cap, effort, ECONOMISE_EPOCHS * (1 if is_tried else 2))
    search.switch(promised, search.best, objective)
    if not advise and _total_over(search) >= NEARLY_FITS:
        return search.best
    safest, evenest = search.best, _evenest(search, budget, cap, PROMISE_ADVICE_EFFORT * effort)
    search.restart(search.best, objective)
    is_near = not is_tried and _total_over(search) < 0
    if not ((is_near or search.worst_overtime(search.best) <= 0) and is_kept_from(search.best)):
        search.best = safest
    return evenest


def _lower_risk(search: Search, budget: Budget, cap: int, effort: float, epochs: int) -> None:
    """Make the expected overtime least, among the plans that have none on the expected day if there are any."""
    limit = search.problem.limit_seconds
    if search.is_small:
        _search_for(search, budget, cap, Objective(limit, balanced=True), search.best, CHOICE_EFFORT * effort)
    stages.lower_risk(search, budget, max(round(effort * epochs), 1), cap)
    may_fit = search.worst_overtime(search.best) > 0 and _total_over(search) < NEARLY_FITS
    if may_fit or search.best.violations.max() > TOLERANCE_SECONDS:
        found = _search_for(search, budget, cap, Objective(limit), search.best, effort)
        if search.best is found:
            stages.lower_risk(search, budget, max(round(effort * ECONOMISE_EPOCHS), 1), cap)


def _total_over(search: Search, solution: Solution | None = None) -> float:
    """Return the share by which the best routes, or these, together pass the drivers' limits together."""
    return float((solution or search.best).durations.sum() / search.problem.limit_seconds.sum()) - 1
