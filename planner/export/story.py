"""Each step of a plan as a sentence."""

from planner.model.plan import Plan


def sentences(plan: Plan, *, snapshot: bool = False) -> list[str]:
    days = {route.driver: route.day(snapshot) for route in plan.before}
    told = []
    for step in plan.steps:
        effects = ", ".join(f"{r.driver} {round(r.day(snapshot) - days[r.driver]):+d} min" for r in step.routes)
        days.update((route.driver, route.day(snapshot)) for route in step.routes)
        swap = step.swap
        what = f"Order {swap.stop} from {swap.giver} to {swap.receiver}" if swap else "Stops put in a better order"
        told.append(f"{what}: {effects}")
    return told
