"""Which date a file of orders is for, and which of its orders are due on a given date."""

import datetime
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from planner.intake.values.windows import span_on
from planner.model.files import OrderFile, OrderRow
from planner.model.messages import Message, joined, message, plural
from planner.model.order import Order, Unplanned
from planner.model.words import listing, long_date


def usual_date(orders: OrderFile, today: datetime.date | None = None) -> datetime.date:
    """Give the date that a file is for, where nobody has chosen one. An order with no date counts for `today`."""
    today = today or datetime.date.today()
    return most_usual((date_of(row) or today for row in orders.rows if not row.cancelled), today)


def most_usual(dates: Iterable[datetime.date], today: datetime.date) -> datetime.date:
    """Give the date that more than half of these have.

    Failing that, it is the first from `today` on, or if all are past, the earliest of the commonest.
    """
    counts = Counter(dates)
    commonest = min(counts, key=lambda date: (-counts[date], date), default=today)
    if 2 * counts[commonest] > counts.total():
        return commonest
    return min((date for date in counts if date >= today), default=commonest)


def date_notices(orders: OrderFile, date: datetime.date, today: datetime.date | None = None) -> tuple[Message, ...]:
    """Say that a day has taken its `date` from the file, unless that is today."""
    today = today or datetime.date.today()
    if date == today:
        return ()
    past = message("due.date_is_past", "That date is past.") if date < today else ""
    taken = message(
        "due.date_taken", "The day is {date}, going by the dates in {file}.", date=long_date(date), file=orders.name
    )
    return (joined(taken, past),)


def on_date(orders: OrderFile, date: datetime.date) -> OrderFile:
    """Give the file as it stands on a date. Orders for other dates are set aside, each with its reason, and a notice.

    If every date in the file is earlier, nothing is set aside, since those may be the dates of ordering.
    """
    orders = with_windows_on(orders, date)
    dates = [order.date for order in orders.orders if order.date]
    if not (others := sorted(due for due in dates if due != date)):
        return orders
    values = {"dates": listing([long_date(due) for due in dict.fromkeys(others)], 5), "date": long_date(date)}
    if max(dates) < date:
        notice = plural(
            "due.all_earlier",
            "{n:,} order is dated {dates}. None is dated {date} or later, so it is planned for that day.",
            "{n:,} orders are dated {dates}. None is dated {date} or later, so all are planned for that day.",
            len(others),
            **values,
        )
        return replace(orders, notices=(notice, *orders.notices))
    notice = plural(
        "due.set_aside",
        "{n:,} order is not for {date}, and was set aside for {dates}.",
        "{n:,} orders are not for {date}, and were set aside for {dates}.",
        len(others),
        **values,
        order_ids=[order.id for order in orders.orders if order.date and order.date != date],
    )
    rows = tuple(_on(row, date) for row in orders.rows)
    return replace(orders, rows=rows, notices=(*orders.notices, notice))


def with_windows_on(orders: OrderFile, date: datetime.date) -> OrderFile:
    """Give each order whose window spans several days, this date among them, that date and its part of the window."""
    if not any(order.period for order in orders.orders):
        return orders
    rows = (replace(row, order=moved_within_period(row.order, date)) if row.order else row for row in orders.rows)
    return replace(orders, rows=tuple(rows))


def moved_within_period(order: Order, date: datetime.date) -> Order:
    """Give the order as due on another day of its period. One whose period lacks that date stays as it is."""
    if order.date == date or not order.period or not order.period[0].date() <= date <= order.period[1].date():
        return order
    opens, closes = span_on(order.period, date)
    return replace(order, date=date, window_from=opens or None, window_to=closes or None)


def brought_to(row: OrderRow, date: datetime.date) -> OrderRow:
    """Give a row as one to deliver on this date, whenever it was due. A remark keeps the date that it had."""
    if not (row.order and (was := row.order.date)):
        return row
    order = moved_within_period(row.order, date)
    if order.period and order.date == date:
        return replace(row, order=order)
    remarks = (message("due.was_due", "It was due on {date}.", date=long_date(was)),) if was != date else ()
    # With no date it cannot be set aside again, nor make the day's other orders look as if they should be.
    return replace(row, order=replace(order, date=None, period=None), remarks=(*row.remarks, *remarks))


def is_set_aside(row: OrderRow) -> bool:
    """Tell whether `on_date` has kept a row out because it is for another date."""
    return Unplanned(row.id, row.problem).is_set_aside


def date_of(row: OrderRow) -> datetime.date | None:
    """Give the date that a row is due, whether or not it can be planned."""
    if row.order:
        return row.order.date
    try:
        return datetime.date.fromisoformat(row.unread.get("date", ""))
    except ValueError:
        return None


def _on(row: OrderRow, date: datetime.date) -> OrderRow:
    if not (row.order and row.order.date) or row.order.date == date:
        return row
    reason = message(
        "due.other_date",
        "It is for another day, {due}, and was set aside for that date.",
        due=long_date(row.order.date),
    )
    return row.refused(reason)
