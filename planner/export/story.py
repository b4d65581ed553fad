"""Each step of a plan as a sentence."""

from planner.model.plan import Plan


def sentences(plan: Plan, *, snapshot: bool = False) -> list[str]:
    days = {route.driver: route.day(snapshot) for route in plan.before}
    told, swapped = [], False
    for step in plan.steps:
        effects = ", ".join(f"{r.driver} {round(r.day(snapshot) - days[r.driver]):+d} min" for r in step.routes)
        days.update((route.driver, route.day(snapshot)) for route in step.routes)
        swap = step.swap
        if swap:
            swapped, what = True, f"Order {swap.stop} from {swap.giver} to {swap.receiver}"
        else:
            what = "Route put in its final order" if swapped else "Route reordered in its own zone"
        told.append(f"{what}: {effects}")
    return told
