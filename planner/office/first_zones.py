"""Zones for a depot that has orders and no file of zones."""

from functools import partial

from planner.intake.orders.screening import screened
from planner.model.files import ZoneFile
from planner.office import sources
from planner.office.desk import Desk
from planner.office.studying import Studying
from planner.office.uploads import Uploads
from planner.studies.proposal import propose, rough_zones

USUAL_DRIVERS = 10


def are_lacking(desk: Desk) -> bool:
    """Whether the day has orders with positions, and no zones to share them by."""
    checked = desk.checked
    return bool(checked.orders and checked.orders.orders and not checked.zones)


def drivers_column(uploads: Uploads) -> str:
    """Give the heading of a column in which most orders name a driver, if their file can be read again."""
    orders = uploads.desk.inputs.orders.orders if uploads.desk.inputs.orders else ()
    preview = uploads.preview("orders")
    if preview and "driver" in preview.table.columns and 2 * sum(bool(order.driver) for order in orders) > len(orders):
        return str(preview.table.heading("driver"))
    return ""


def take_from_column(uploads: Uploads, heading: str) -> None:
    """Read a column of the orders as their zones. Later files with the same headings are read so too."""
    if uploads.is_loaded("orders"):
        # As locks, the drivers' names would keep every stop from moving.
        instead_of = "driver" if heading == drivers_column(uploads) else ""
        with uploads.desk.trying():
            uploads.assign("orders", heading, "zone", instead_of=instead_of)


def likely_drivers(desk: Desk) -> int:
    """Guess how many zones are wanted: as many as are in use, or else one for each driver of the roster."""
    return len(desk.checked.zone_names or desk.checked.crew) or USUAL_DRIVERS


def start_proposal(studying: Studying, drivers: int) -> None:
    """Start to work out even zones from the chosen days' orders. A roster that has no zones yet gives their names."""
    desk = studying.desk
    orders = [order for file in studying.orders() for order in screened(file, None).orders]
    rough = rough_zones(orders, drivers, () if desk.checked.zones else list(desk.checked.crew))
    source, days = sources.source_of(desk.inputs.travel), studying.days(ZoneFile("", rough))
    studying.start("proposal", partial(propose, days, source, desk.inputs.settings, first=True))
