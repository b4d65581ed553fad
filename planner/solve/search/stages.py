"""The stages of the search, and how each steers it. Costs and temperatures are in seconds."""

import numpy as np

from planner.solve.problem import SLACK
from planner.solve.search.pace import Pace
from planner.solve.search.state import Search, Steer

T = dict(
    h0=250,
    h1=50,
    w0=2,
    w1=9,
    P0=650,
    P1=2200,
    ua=0.2,
    lo=0.5,
    ph=60,
    pw=4,
    foc=6,
    pP=600,
    pw1=60,
    foc2=3,
    bd=0.12,
    bbd=0.2,
    pbd=100,
    bh0=250,
    bh1=30,
    bP0=300,
    bP1=300,
    bc0=0.001,
    bc1=0.01,
    gap=1800,
    gap1=900,
)


def reorder(search: Search, pace: Pace, spells: int) -> None:
    """Shorten each route inside its own zone, the long ones most."""
    for u in pace.stage("Reordering each route in its own zone", spells):
        long = search.tours.days > search.goal.limit - 1200
        search.spell(Steer(_between(100, 12, u), weight=0, price=0, cap=0, focus=np.where(long, 3, 1)))


def share_out(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """Move stops off late routes. Overtime starts cheap, so that the search can pass through it."""
    pressure = np.ones(len(search.tours.days))
    for u in pace.stage("Moving stops off late routes", spells):
        over = search.tours.days - search.goal.limit
        if u > T["ua"]:
            pressure = np.clip(pressure * np.where(over > 0, 1.15, 0.9), T["lo"], 100)
        # When many stay late, moves get cheaper. Raising every weight would freeze the search.
        usual = max(float(np.exp(np.log(pressure).mean())), 1)
        giving = np.isin(np.arange(len(over)), search.problem.home[search.tours.moved(search.problem)])
        focus = np.where(giving | (over > 0), T["foc"], np.where(over > -600, T["foc2"], 1))
        weight, price = _between(T["w0"], T["w1"], u) * pressure / usual, _between(T["P0"], T["P1"], u) / usual
        search.spell(Steer(_between(T["h0"], T["h1"], u), weight, price, cap, focus, border=price * T["bd"]))


def even_out(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """Level the days: each second costs more, the nearer a day is to being the longest."""
    for u in pace.stage("Evening out the days", spells):
        days = search.tours.days
        level = max(days.mean(), days.max() - 3600) - _between(T["gap"], T["gap1"], u)
        steer = Steer(_between(T["bh0"], T["bh1"], u), 0, _between(T["bP0"], T["bP1"], u), cap, np.ones(len(days), int))
        search.spell(
            steer._replace(
                target=np.full(len(days), level), curve=_between(T["bc0"], T["bc1"], u), border=steer.price * T["bbd"]
            )
        )


def polish(search: Search, pace: Pace, spells: int, cap: int) -> None:
    """From the best so far: press out what is left of the first goal, then shorten the routes."""
    search.tours = search.best.copy()
    everyone = np.ones(len(search.tours.days), int)
    for u in pace.stage("Shortening the routes", spells):
        best, goal = search.best, search.goal
        heat, weight = _between(T["ph"], 5, u), _between(T["pw"], T["pw1"], u)
        if goal.even:
            target = np.full(len(everyone), best.days.max() - _between(90, 10, u))
            search.spell(Steer(heat / 2, weight, T["bP1"], cap, everyone, target, border=T["bP1"] * T["bbd"]))
        elif goal.miss(best.days) > SLACK:
            search.spell(Steer(heat, weight, 30, cap, everyone, border=T["pbd"]))
        else:
            search.spell(Steer(heat, weight, T["pP"], len(best.moved(search.problem)), everyone, border=T["pbd"]))


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)
