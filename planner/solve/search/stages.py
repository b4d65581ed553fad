"""The stages of the search, and how each steers it. Costs and temperatures are in seconds.

A pair of numbers is a setting's value at the start and at the end of its stage.
"""

import numpy as np

from planner.solve.problem import SLACK
from planner.solve.search.pace import Pace
from planner.solve.search.state import Search, Steer

REORDER_HEAT = 100, 12

SHARE_HEAT, SHARE_WEIGHT, SHARE_PRICE = (250, 50), (2, 9), (650, 2200)
# A border costs this share of a move.
SHARE_BORDER = 0.1
# How often a ruin starts on a driver who is late or gives stops away, and on one who is nearly late.
GIVER_FOCUS, FULL_FOCUS = 20, 6

EVEN_HEAT, EVEN_CURVE, EVEN_GAP = (300, 30), (0.002, 0.007), (1800, 900)
EVEN_PRICE, EVEN_BORDER = 200, 80

POLISH_HEAT, POLISH_WEIGHT = (60, 5), (4, 60)
POLISH_PRICE, RESCUE_PRICE, POLISH_BORDER = 600, 30, 80


def reorder(search: Search, pace: Pace, spells: int) -> None:
    """Shorten each route inside its own zone, the long ones most."""
    for u in pace.stage("Reordering each route in its own zone", spells):
        long = (search.tours.days > search.goal.limit - 1200) | (search.tours.breach > SLACK)
        search.spell(Steer(_at(REORDER_HEAT, u), weight=0, price=0, cap=-1, focus=np.where(long, 3, 1)))


def share_out(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """Move stops off late routes. Overtime starts cheap, so that the search can pass through it."""
    pressure = np.ones(len(search.tours.days))
    for u in pace.stage("Moving stops off late routes", spells):
        over = search.tours.days - search.goal.limit
        if u > 0.2:
            pressure = np.clip(pressure * np.where(over > 0, 1.15, 0.9), 0.5, 100)
        # When many stay late, moves get cheaper. Raising every weight would freeze the search.
        usual = max(float(np.exp(np.log(pressure).mean())), 1)
        giving = np.isin(np.arange(len(over)), search.problem.home[search.tours.moved(search.problem)])
        focus = np.where(
            giving | (over > 0) | (search.tours.breach > SLACK), GIVER_FOCUS, np.where(over > -600, FULL_FOCUS, 1)
        )
        weight, price = _at(SHARE_WEIGHT, u) * pressure / usual, _at(SHARE_PRICE, u) / usual
        search.spell(Steer(_at(SHARE_HEAT, u), weight, price, cap, focus, border=price * SHARE_BORDER))


def even_out(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """Level the days: each second costs more, the nearer a day is to being the longest."""
    everyone = np.ones(len(search.tours.days), int)
    for u in pace.stage("Evening out the days", spells):
        over = search.tours.days - search.goal.limit
        level = search.goal.limit + max(over.mean(), over.max() - 3600) - _at(EVEN_GAP, u)
        search.spell(Steer(_at(EVEN_HEAT, u), 0, EVEN_PRICE, cap, everyone, level, _at(EVEN_CURVE, u), EVEN_BORDER))


def wander(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """For a small day: roam so freely, at the scale of its own legs, that hardly a plan goes unseen."""
    everyone, leg = np.ones(len(search.tours.days), int), float(search.near.out.mean()) + 1
    for _ in pace.stage("Trying other ways", spells):
        heat, weight = leg * _at((0.1, 10), search.rng.random()), _at((0.3, 10), search.rng.random())
        longest = (search.best.days - search.goal.limit).max() if search.goal.even else 0
        price, blink = leg * search.rng.uniform(-1, 3), search.rng.uniform(0.1, 0.7)
        search.spell(Steer(heat, weight, price, cap, everyone, search.goal.limit + longest - 1, blink=blink))


def polish(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """From the best so far: press out what is left of the first goal, then shorten the routes."""
    search.tours = search.best.copy()
    everyone = np.ones(len(search.tours.days), int)
    for u in pace.stage("Shortening the routes", spells):
        best, goal = search.best, search.goal
        heat, weight = _at(POLISH_HEAT, u), _at(POLISH_WEIGHT, u)
        if goal.even:
            target = goal.limit + (best.days - goal.limit).max() - _at((90, 10), u)
            search.spell(Steer(heat / 2, weight, EVEN_PRICE, cap, everyone, target, border=EVEN_BORDER))
        elif goal.miss(best) > SLACK:
            search.spell(Steer(heat, weight, RESCUE_PRICE, cap, everyone, border=POLISH_BORDER))
        else:
            moved = best.count(search.problem)
            search.spell(Steer(heat, weight, POLISH_PRICE, moved, everyone, border=POLISH_BORDER))


def _at(span: tuple[float, float], share: float) -> float:
    first, last = span
    return float(first * (last / first) ** share)
