"""A whole day from its files."""

from planner.intake.orders import OrderFile, read_orders
from planner.intake.upload import File
from planner.intake.zones import ZoneFile, read_zones
from planner.model.day import Day, Place


def read_day(orders: File, zones: File, depot: Place) -> Day:
    return day_of(read_orders(orders), read_zones(zones), depot)


def day_of(orders: OrderFile, zones: ZoneFile, depot: Place) -> Day:
    return Day(depot, zones.zones, orders.orders, orders.unplanned)
