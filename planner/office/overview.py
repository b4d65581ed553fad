"""What is loaded so far: where it lies, where it came from, and what is missing."""

import datetime

import numpy as np
import shapely

from planner.export.maps import basemap
from planner.intake.samples import SAMPLE_ROADS
from planner.model.files import OrderFile, ZoneFile
from planner.model.geo import Box
from planner.model.inputs import Inputs
from planner.model.messages import joined, message
from planner.model.order import spots_of
from planner.model.place import Place
from planner.model.words import listing, long_date
from planner.office.checked import Checked
from planner.office.sources import roads_path, uncorrected
from planner.travel.roads.engine import Roads
from planner.travel.roads.osm_file import extent

SAME_CITY_DEGREES = 0.3


def view(checked: Checked) -> Box:
    """Give the area that a map should show: with nothing loaded, the middle of the roads."""
    boxes = boxes_of(checked.orders, checked.zones, checked.inputs.depot)
    boxes |= {f"depot {depot.name}": Box(*[depot.place.lon, depot.place.lat] * 2) for depot in checked.inputs.depots}
    if not boxes:
        whole = extent(roads_path(checked.inputs.travel)) or extent(SAMPLE_ROADS) or Box(0, 0, 0, 0)
        return Box.around(np.reshape(whole, (2, 2)).mean(axis=0, keepdims=True)).padded(0.1)
    return Box.around(np.reshape(list(boxes.values()), (-1, 2)))


def is_empty(inputs: Inputs) -> bool:
    return not (inputs.orders or inputs.zones or inputs.depot)


def lacks_depots(inputs: Inputs) -> bool:
    """Whether drivers or orders name depots, and no further depots are loaded."""
    orders = inputs.orders.orders if inputs.orders else ()
    return not inputs.depots and (any(each.depot for each in inputs.roster) or any(each.depot for each in orders))


def lacks_roads(checked: Checked) -> bool:
    """Whether the times are to come from roads, and those that are loaded miss the day's area."""
    travel = checked.inputs.travel
    return isinstance(uncorrected(travel), Roads) and not basemap.covers(roads_path(travel), view(checked))


def missing(checked: Checked) -> str:
    """List the steps that are left before the day can be planned."""
    steps = [
        (message("overview.upload_orders", "upload the orders"), checked.orders),
        (message("overview.upload_zones", "upload the zones"), checked.zones),
        (message("overview.set_depot", "set the depot"), checked.inputs.depot),
    ]
    left = listing([step for step, part in steps if not part])
    return left or message("overview.put_right", "put right what is noted below")


def dated(date: datetime.date) -> str:
    """Name a delivery date in a sentence of its own."""
    return message("overview.date", "For {date}.", date=long_date(date))


def sample_roads(inputs: Inputs) -> str:
    """Say that the user's own orders are timed on the sample's old roads, if they are."""
    travel = inputs.travel
    if inputs.orders and "orders" not in inputs.from_sample and travel.kind == "roads" and not travel.roads:
        return message("overview.sample_roads", "The roads are still the sample's, of Bangkok in 2017.")
    return ""


def origin(checked: Checked) -> str:
    """Say which date the day is, which files it comes from, and who is absent."""
    inputs, absent = checked.inputs, [driver.name for driver in checked.crew.values() if driver.absent]
    return joined(
        dated(inputs.date),
        inputs.orders and message("overview.orders", "Orders: {file}.", file=inputs.orders.name),
        checked.zones and message("overview.zones", "Zones: {file}.", file=checked.zones.name),
        inputs.from_sample == ("depot",) and message("overview.sample_depot", "The depot is still the sample's."),
        sample_roads(inputs),
        absent and message("overview.absent", "Absent: {drivers}.", drivers=listing(absent)),
    )


def boxes_of(orders: OrderFile | None, zones: ZoneFile | None, depot: Place | None) -> dict[str, Box]:
    """Give the area of each part that is there, by its name."""
    boxes = {}
    if orders and orders.orders:
        spots = spots_of(orders.orders)
        # A few mistyped positions must not shrink the city to a dot.
        low, high = np.quantile(spots, [0.1, 0.9], axis=0, method="nearest")
        room = 2 * (high - low) + SAME_CITY_DEGREES
        boxes["orders"] = Box.around(spots[((spots >= low - room) & (spots <= high + room)).all(axis=1)])
    if zones and zones.zones:
        boxes["zones"] = Box(*shapely.total_bounds([zone.area for zone in zones.zones]).tolist())
    if depot:
        boxes["depot"] = Box(*[depot.lon, depot.lat] * 2)
    return boxes
