"""Putting the user's orders, zones, depots and roads into a day."""

import datetime
from dataclasses import replace
from typing import Any

from planner.intake import due
from planner.intake.orders.addresses import from_book, learnt_from
from planner.model.events import Change, DayState
from planner.model.files import OrderFile, ZoneFile
from planner.model.inputs import Inputs, new_id
from planner.model.messages import joined, message
from planner.model.place import Depot, Place
from planner.model.words import listing, long_date
from planner.office import days, setup
from planner.office.day_log import Action, DayLog
from planner.office.desk import Desk
from planner.office.merging import changes_between
from planner.office.overview import SAME_CITY_DEGREES, boxes_of

# What goes with a sample's zones.
_SAMPLE_FLEET = {"roster": (), "absent": frozenset(), "depots": ()}


def take_orders(desk: Desk, orders: OrderFile) -> None:
    """Make a file the day's orders, in place of any that it has.

    They go to the shared day of the date that was chosen, or else of the file's usual date, which is today if it has
    none. Only somebody with no depot of their own tries them on a sample's zones.
    """
    with desk.saving():
        orders = from_book(orders, desk.store.addresses())
    left, was_chosen = desk.inputs, _date_was_chosen(desk)
    undated = left.date if was_chosen else max(left.date, desk.today)
    date = left.date if was_chosen else due.usual_date(orders, undated)
    passed_over = left.date if desk.log.key.shared and desk.log.is_past and date == desk.today else None
    if left.on_sample and not days.has_own_depot(desk):
        if date != left.date:
            days.change_date(desk, date)
    elif left.on_sample:
        _leave_sample(desk, left, date)
    elif date != left.date or not desk.log.key.shared:
        days.open_date(desk, date)
    inputs = _with_own(desk.inputs, "orders", replace(due.with_windows_on(orders, date), id=new_id()))
    if "zones" in inputs.from_sample and any("zone" in row.cells for row in orders.rows):
        inputs = _with_own(inputs, "zones", None)
    # Absences that were loaded ahead of the orders are meant for the same day as they are.
    absent = left.absent - inputs.absent if date != undated and left.date == undated and not left.orders else set()
    _become(desk, replace(_with_ground(inputs, left) if date != undated else inputs, absent=inputs.absent | absent))
    desk.passed_over = None if dated_by_its_orders(desk.inputs) else passed_over
    if date != undated and not desk.log.is_past:
        desk.notice = joined(*due.date_notices(orders, date, undated))
    if absent:
        names = listing(sorted(absent))
        came_along = message("desk.absences_moved", "The absences of {drivers} were carried over.", drivers=names)
        desk.notice = joined(desk.notice, came_along)
    with desk.saving():
        desk.store.learn_addresses(learnt_from((desk.checked.orders or orders).rows))


def dated_by_its_orders(inputs: Inputs) -> bool:
    """Tell whether a day's orders say themselves that they are for its date."""
    if not (orders := inputs.orders):
        return False
    dated = sum(due.date_of(row) is not None for row in orders.rows)
    return 2 * dated > len(orders.rows) and due.usual_date(orders, inputs.date) == inputs.date


def take_zones(desk: Desk, zones: ZoneFile | None) -> None:
    _become(desk, _with_own(desk.inputs, "zones", zones))


def take_depot(desk: Desk, depot: Place) -> None:
    desk.change(depot=depot, from_sample=tuple(part for part in desk.inputs.from_sample if part != "depot"))


def take_depots(desk: Desk, depots: tuple[Depot, ...], *, typed: bool = False) -> None:
    """Make these the depots besides the day's own. With no depot of its own yet, the day takes the first."""
    desk.change(depots=depots, depot=desk.inputs.depot or (depots[0].place if depots else None), typed=typed)


def take_travel(desk: Desk, *, typed: bool = False, **choices: Any) -> None:
    """Change where times come from. Corrections stay only with the times that they were learnt on."""
    travel = replace(desk.inputs.travel, **choices)
    was, now = ((t.kind, t.roads, t.matrix, t.traffic.fingerprint) for t in (desk.inputs.travel, travel))
    desk.change(travel=travel if now == was else replace(travel, corrections=""), typed=typed)


def clear_sample(desk: Desk) -> None:
    """Take the sample's parts out of the day. The user's own stay, and the depot's set-up comes back."""
    inputs = desk.inputs
    gone: dict[str, Any] = dict.fromkeys(inputs.from_sample)
    if {"orders", "zones"} <= set(gone):
        days.open_date(desk, max(inputs.date, desk.today))
        if "depot" not in gone and inputs.depot and not desk.inputs.depot:
            take_depot(desk, inputs.depot)
    else:
        gone |= _SAMPLE_FLEET if "zones" in gone else {}
        _become(desk, replace(inputs, **gone, from_sample=()))


def put_back_orders(desk: Desk, earlier: DayState) -> None:
    """Bring back the orders of an earlier upload, with every change made to them and their plan."""
    desk.do(Action(_back_to(desk.log.state, earlier)))


def move_orders(desk: Desk, source: DayLog, date: datetime.date) -> None:
    """Move orders that were uploaded under the wrong date. The day that they leave gets back those they replaced."""
    seen, there = source.state, long_date(source.key.date)
    with desk.saving():
        source.sync()
    if source.state != seen:
        desk.failure = message(
            "desk.not_moved", "The orders were not moved, because somebody has just changed {date}.", date=there
        )
    elif orders := seen.inputs.orders:
        leaving, *plan = _back_to(seen, source.before_upload())
        days.open_date(desk, date)
        moved = replace(_with_ground(desk.inputs, seen.inputs), orders=due.with_windows_on(orders, date))
        # First the copy, so that the orders are never nowhere. There is no step to undo, which would take only that.
        if not desk.record(Action(desk.changes_to(moved))) and not desk.unsaved:
            with desk.saving():
                source.record(Action((replace(leaving, name=date.isoformat()), *plan)))
            if source.state.inputs.orders_id == orders.id:
                desk.notice = message("desk.orders_copied", "The orders are also still under {date}.", date=there)


def _date_was_chosen(desk: Desk) -> bool:
    """Tell whether somebody opened this date on purpose. It may be just today, or have come with the last file."""
    is_past_on_purpose = desk.log.key.shared and not desk.work.follows_today
    return (is_past_on_purpose or desk.inputs.date > desk.today) and not dated_by_its_orders(desk.inputs)


def _with_ground(inputs: Inputs, left: Inputs) -> Inputs:
    """Give a day that has no zones or depot those of the day that was left, as its orders are no use without."""
    if left.on_sample or inputs.on_sample:
        return inputs
    if left.zones and not inputs.zones:
        inputs = replace(inputs, zones=left.zones, travel=left.travel)
        if not inputs.roster:
            inputs = replace(inputs, roster=left.roster, roster_units=left.roster_units)
    return (
        inputs if inputs.depot else replace(inputs, depot=left.depot, depots=left.depots, from_sample=left.from_sample)
    )


def _back_to(now: DayState, earlier: DayState | None) -> tuple[Change, ...]:
    """List the changes that give a day the orders and the plan of an earlier state, or none."""
    orders, plan = (earlier.inputs.orders, earlier.plan) if earlier else (None, "")
    return changes_between(now, replace(now, inputs=replace(now.inputs, orders=orders), plan=plan))


def _become(desk: Desk, inputs: Inputs) -> None:
    """Give the day these inputs. Once neither orders nor zones are a sample's, work goes on in the shared day."""
    if desk.inputs.on_sample and not inputs.on_sample:
        _leave_sample(desk, inputs, inputs.date if dated_by_its_orders(inputs) else max(inputs.date, desk.today))
    else:
        desk.do(Action(desk.changes_to(inputs)))


def _leave_sample(desk: Desk, left: Inputs, date: datetime.date) -> None:
    """Open the date's shared day, and bring along what the user has put in the place of a sample's parts."""
    parts = [
        "zones",
        "orders",
        "absent",
        *([] if days.has_own_depot(desk) else ["roster", "depots", "settings", "travel", "rates"]),
    ]
    days.open_date(desk, date)
    if "zones" not in left.from_sample:
        own = {part: getattr(left, part) for part in parts if part not in left.from_sample}
        if not desk.inputs.depot:
            own |= {"depot": left.depot, "from_sample": ("depot",) if "depot" in left.from_sample else ()}
        # Measured against an empty day, so that whatever the shared day has already makes a clash and is not replaced.
        blank = Inputs(date=desk.inputs.date, settings=setup.FIRST_SETTINGS)
        desk.do(Action(changes_between(DayState(blank), DayState(replace(blank, **own)))))


def _with_own(inputs: Inputs, part: str, value: Any) -> Inputs:
    """Put the user's own file in a part. A sample's other parts stay only if they are in the same city."""
    inputs = replace(inputs, **{part: value})
    boxes, others = boxes_of(inputs.orders, inputs.zones, inputs.depot), set(inputs.from_sample) - {part}
    far = {o for o in others if part in boxes and not boxes[o].padded(SAME_CITY_DEGREES).meets(boxes[part])}
    dropped: dict[str, Any] = dict.fromkeys(far)
    if "zones" in inputs.from_sample and "zones" not in others - far and "orders" not in others - far:
        dropped |= _SAMPLE_FLEET
    return replace(inputs, **dropped, from_sample=tuple(each for each in inputs.from_sample if each in others - far))
