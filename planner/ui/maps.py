"""The map of each page."""

import streamlit as st

from planner.model.day import Place
from planner.model.geo import Box
from planner.model.plan import Plan
from planner.ui import frame, map_data
from planner.ui.desk import Desk
from planner.ui.map_data import Data, PlanData


def day_map(desk: Desk, placing: bool) -> Place | None:
    """Returns where the user clicked, while they are placing the depot."""
    data = map_data.places(
        desk.orders.orders if desk.orders else (), desk.zones.zones if desk.zones else (), desk.depot
    )
    with st.container(key="map-day"):
        result = frame.show(
            "day", data | {"placing": placing and [desk.revision]}, desk.view, desk.roads, clicks=placing
        )
    click = result.get("last_clicked")
    return Place(click["lat"], (click["lng"] + 180) % 360 - 180) if click else None


def routes_map(desk: Desk, plan: Plan) -> None:
    data = PlanData(plan.day)
    _show("routes", desk, plan, data.whole(plan, routes=data.routes(plan.routes, arrivals=True)))


def replay_map(desk: Desk, plan: Plan) -> None:
    data = PlanData(plan.day)
    _show("replay", desk, plan, data.whole(plan, before=data.routes(plan.before), steps=data.steps(plan)))


def compare_map(desk: Desk, first: Plan, second: Plan) -> None:
    data = PlanData(second.day)
    sides = [
        [name, data.routes(plan.routes), plan.settings.limit] for name, plan in (("Before", first), ("After", second))
    ]
    _show("compare", desk, second, data.whole(second, sides=sides))


def _show(view: str, desk: Desk, plan: Plan, data: Data) -> None:
    box = Box.around(plan.day.points_of(stop for route in plan.routes for stop in route.stops))
    with st.container(key=f"map-{view}"):
        frame.show(view, data, box, desk.roads)
