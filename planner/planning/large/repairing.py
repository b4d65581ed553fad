"""Repairing a large plan, in districts that its swaps and the changes to the day do not cross."""

from collections.abc import Callable
from dataclasses import replace

from scipy.cluster.hierarchy import DisjointSet

from planner.model.day import Day
from planner.model.plan import Plan
from planner.model.progress import Progress
from planner.planning import fleet
from planner.planning.large.districts import District, Ground
from planner.planning.large.pieces import joined, piece, within

Repair = Callable[[Plan, Day, Progress], Plan]


def repaired_in_districts(plan: Plan, day: Day, repair: Repair, progress: Progress, *, same_times: bool) -> Plan | None:
    """None if too many drivers are bound up with one another. `same_times` leaves untouched districts as they are."""
    ground, teams = Ground(day), _teams(plan, day)
    at_work = [found for team in teams if (found := [name for name in team if name in ground.middle])]
    districts = ground.neighbours(at_work)
    if max(map(ground.size, districts)) > fleet.MOST_AT_ONCE:
        return None
    plans = []
    for k, district in enumerate(districts):
        part = day.of_drivers(district)
        # With those who had these stops, and are no longer at work.
        old = piece(plan, [name for team in teams if set(team) & set(district) for name in team])
        if old and same_times and old.day == part:
            plans.append(old)
        else:
            plans.append(repair(old or plan, part, within(progress, "District", k, len(districts))))
    return replace(joined(day, plan.settings, plans), repaired=True)


def _teams(plan: Plan, day: Day) -> list[District]:
    """Drivers who have had, or now start with, one and the same order."""
    teams = DisjointSet([*plan.day.drivers, *day.drivers])
    for swap in plan.swaps:
        teams.merge(swap.giver, swap.receiver)
    for stop, driver in plan.driver_of.items():
        teams.merge(driver, day.starts_with.get(stop, driver))
    return sorted(sorted(team) for team in teams.subsets())
