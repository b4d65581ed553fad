"""The board in the dispatcher's words: its first line, each driver's day, and what needs watching."""

from collections.abc import Callable
from typing import NamedTuple

from planner.export.summary.chances import NOTABLE_CHANCE, likely_end, percent
from planner.model.handover import Handover
from planner.model.messages import Message, joined, message, plural
from planner.model.plan import Route
from planner.model.words import clock, count, duration, listing
from planner.office.board import Board, Window
from planner.simulation.playing import HoldUp

MOST_LINES = 40


class Line(NamedTuple):
    """Something to watch, and the driver and the order that it is about, if any."""

    text: Message
    driver: str = ""
    stop: str = ""


class Group(NamedTuple):
    """Lines of one `kind`, under a title that sums them up."""

    kind: str
    title: Message
    lines: list[Line]


def first_line(board: Board) -> Message:
    """Answer the afternoon's question: will anybody be late, and has every order a driver?"""
    if not board.waiting:
        return _who_is_late(board)
    return joined(
        _who_is_late(board), _on_no_route(len(board.waiting)), between=message("list.between_sentences", ". ")
    )


def _on_no_route(orders: int) -> Message:
    return plural("board.left", "{n:,} order is on no route", "{n:,} orders are on no route", orders)


def _who_is_late(board: Board) -> Message:
    late, settled = board.late, board.is_finished or board.moment.is_over
    if board.is_blind:
        if settled:
            return message("board.nobody_reported", "No driver reported on this day")
        return message("board.no_reports", "No driver has reported yet")
    if not late and board.is_finished:
        return message("board.finished", "Every stop is served, and nobody is late")
    if not late and settled:
        return message("board.over", "This day is over, but some stops were never reported")
    if not late and not all(map(board.has_end, board.routes)):
        return message("board.nobody_seen_late", "Nobody who has reported is likely to be late")
    if not late:
        return message("board.nobody_late", "Nobody is likely to be late")
    if len(late) == 1 and not late[0].overtime():
        return message("board.just_late", "{driver} is likely to be a little late", driver=late[0].driver)
    if len(late) == 1:
        values = {"driver": late[0].driver, "time": duration(late[0].overtime()), "end": clock(late[0].end)}
        if late[0].served == len(late[0].stops):
            return message("board.one_is_late", "{driver} ends {time} late, at {end}", **values)
        return message("board.one_late", "{driver} is likely to end {time} late, at {end}", **values)
    by = [
        message("board.late_by", "{driver} by {time}", driver=route.driver, time=duration(route.overtime()))
        if route.overtime()
        else message("board.late_by_little", "{driver} by a little", driver=route.driver)
        for route in late
    ]
    values = {"drivers": count(len(late), "driver"), "who": listing(by, 2)}
    if settled:
        return message("board.some_are_late", "{drivers} end late: {who}", **values)
    return message("board.some_late", "{drivers} are likely to be late: {who}", **values)


def progress(board: Board) -> Message:
    """Say how far the day has come, and who is closest to running late."""
    routes = board.routes
    if board.is_blind:
        return message("board.fills", "The board fills as drivers tap on their phones, or from a scanner's file.")
    failed, stops = sum(len(route.failed) for route in routes), sum(len(route.stops) for route in routes)
    done = sum(route.served for route in routes) - failed
    driving = [route for route in routes if route.served < len(route.stops) and board.has_end(route)]
    last = max((route.end for route in routes if board.has_end(route)), default=0)
    closest = max(driving, key=lambda route: route.late_chance or 0, default=None)
    chance = closest.late_chance or 0 if closest and not board.late else 0
    return joined(
        message("board.done", "Done: {done:,} of {stops}.", done=done, stops=count(stops, "stop")),
        failed and message("board.failed", "Failed: {failed:,}.", failed=failed),
        driving and message("board.last_back", "The last driver ends at {end}.", end=clock(last)),
        closest
        and chance > NOTABLE_CHANCE
        and message(
            "board.closest",
            "The highest chance of running late is {chance}, for {driver}.",
            driver=closest.driver,
            chance=percent(chance),
        ),
    )


def saving(board: Board, unrescued: Board, driver: str) -> tuple[Message, Message]:
    """Say what a played day's rescue saved, and what that meant for the `driver` who was held up."""
    with_it, without = (round(sum(route.overtime() for route in each.routes)) for each in (board, unrescued))
    ends = [clock(next((r.end for r in each.outlook.routes if r.driver == driver), 0)) for each in (board, unrescued)]
    if board.moment.sent is unrescued.moment.sent:
        return first_line(board), message("played.no_rescue", "No rescue was accepted. Play the day again to try one.")
    about = message(
        "played.compared",
        "{driver} ended at {end}, not {unrescued_end}. The fleet's overtime was {overtime}, not {unrescued}.",
        driver=driver,
        end=ends[0],
        unrescued_end=ends[1],
        overtime=duration(with_it),
        unrescued=duration(without),
    )
    if without - with_it < 1:
        return message("played.saved_nothing", "This time the rescue saved no overtime"), about
    return message("played.saved", "The rescue saved {time} of overtime", time=duration(without - with_it)), about


def hold_up(board: Board, held: HoldUp) -> Message | None:
    """Tell of a played day's hold-up, once it has begun."""
    if not (tap := board.tap_on.get(held.after)):
        return None
    time = clock(board.moment.seconds(tap.at))
    return message("played.hold_up", "{driver} broke down at {time}.", driver=held.driver, time=time)


def about(board: Board, route: Route) -> Message:
    """Say when a driver ends, how sure that is, and how their day has gone."""
    served = message(
        "board.served", "Served: {served:,} of {stops}.", served=route.served, stops=count(len(route.stops), "stop")
    )
    if not board.has_end(route):
        return served
    driving, slower = route.served < len(route.stops), route.pace - 1
    return joined(
        served,
        message(
            "board.ends",
            "Ends at {end}; the shift ends at {limit}.",
            end=clock(route.end),
            limit=clock(route.start + 60 * route.limit),
        ),
        driving
        and route.likely
        and message(
            "board.chance",
            "On 8 days in 10, that would be {range}. Chance of running late: {chance}.",
            range=likely_end(route),
            chance=percent(route.late_chance or 0),
        ),
        driving
        and slower >= 0.03
        and message("board.slower", "Today's pace is {share:.0%} slower than planned.", share=slower),
        driving
        and slower <= -0.03
        and message("board.quicker", "Today's pace is {share:.0%} quicker than planned.", share=-slower),
    )


def last_seen(board: Board, driver: str) -> Message:
    if tap := board.last_tap.get(driver):
        return message("board.last_tap", "Last reported at {time}.", time=clock(board.moment.seconds(tap.at)))
    return message("board.no_tap", "Nothing reported yet.")


def caution(board: Board, drivers: tuple[str, ...]) -> Message | None:
    """Warn that advice rests on the silence of one of these drivers, which may only be a flat battery."""
    quiet = [driver for driver in drivers if driver in board.quiet]
    if not quiet:
        return None
    return message(
        "board.call_first", "Call {drivers} first: stops may be done that were not reported.", drivers=listing(quiet)
    )


def window_note(window: Window) -> Message:
    values = {"closes": clock(window.closes), "time": duration(abs(window.closes - window.arrival) / 60)}
    if window.is_missed:
        return message("board.window_missed", "▲ {time} after its window closes at {closes}", **values)
    return message("board.window_close", "△ {time} before its window closes at {closes}", **values)


def meeting(handover: Handover) -> Message:
    return plural(
        "board.meeting",
        "{giver} hands {n:,} parcel to {receiver} at order {order}",
        "{giver} hands {n:,} parcels to {receiver} at order {order}",
        len(handover.orders),
        giver=handover.giver,
        receiver=handover.receiver,
        order=handover.at,
    )


def to_watch(board: Board) -> list[Group]:
    """List what needs the dispatcher's eye, the most pressing kind first."""
    groups = _changed(board), _quiet(board), _windows(board), _meetings(board), _failed(board), _left(board)
    return [group._replace(lines=_cut(group.lines)) for group in groups if group.lines]


def _cut(lines: list[Line]) -> list[Line]:
    more = len(lines) - MOST_LINES
    return lines if more <= 0 else [*lines[:MOST_LINES], Line(message("text.more", "{number} more", number=more))]


def _changed(board: Board) -> Group:
    driver_of, why = board.moment.sent.plan.driver_of, {order.id: order.reason for order in board.outlook.unplanned}
    words: dict[str, Callable[[str], Message]] = {
        "added": lambda stop: message("board.added", "Order {id} was added. {why}", id=stop, why=why.get(stop, "")),
        "cancelled": lambda stop: message("board.cancelled", "Order {id} was cancelled.", id=stop),
        "corrected": lambda stop: message("board.corrected", "Order {id} was corrected.", id=stop),
    }
    lines = [Line(message("board.gone", "{driver} was marked absent.", driver=driver), driver) for driver in board.gone]
    for kind, stops in board.changed.items():
        lines += [Line(words[kind](stop), driver_of.get(stop, ""), stop) for stop in stops]
    title = plural(
        "board.changed",
        "{n:,} change has not reached the drivers",
        "{n:,} changes have not reached the drivers",
        len(lines),
    )
    return Group("changed", title, lines)


def _quiet(board: Board) -> Group:
    quiet = [] if board.is_blind else sorted(board.quiet, key=lambda driver: -board.quiet[driver])
    each = [message("board.quiet_for", "{driver} for {time}", driver=d, time=duration(board.quiet[d])) for d in quiet]
    between = message("list.between_sentences", ". ")
    lines = [Line(joined(words, last_seen(board, d), between=between), d) for d, words in zip(quiet, each, strict=True)]
    return Group("quiet", message("board.quiet", "Gone quiet: {who}", who=listing(each, 2) if each else ""), lines)


def _windows(board: Board) -> Group:
    lines = [
        Line(joined(window.driver, window.stop, window_note(window), between=" · "), window.driver, window.stop)
        for window in board.windows_at_risk
    ]
    return Group("windows", plural("board.windows", "{n:,} window at risk", "{n:,} windows at risk", len(lines)), lines)


def _meetings(board: Board) -> Group:
    coming = board.meetings
    lines = [Line(joined(clock(each.time), meeting(each), between=" · "), each.giver, each.at) for each in coming]
    title = plural(
        "board.meetings",
        "{n:,} meeting to come, at {time}",
        "{n:,} meetings to come, the next at {time}",
        len(lines),
        time=clock(coming[0].time if coming else 0),
    )
    return Group("meetings", title, lines)


def _failed(board: Board) -> Group:
    lines = [
        Line(joined(route.driver, stop, board.tap_on[stop].reason, between=" · "), route.driver, stop)
        for route in board.routes
        for stop in route.failed
    ]
    title = plural("board.failures", "{n:,} stop failed", "{n:,} stops failed", len(lines))
    return Group("failed", title, lines)


def _left(board: Board) -> Group:
    plan, added = board.outlook, board.changed.get("added", ())
    lines = [
        Line(joined(order.id, order.reason, between=" · "), stop=order.id)
        for order in (*plan.deferred, *plan.unplanned)
        if order.id not in added and not order.is_cancelled
    ]
    return Group("left", _on_no_route(len(lines)), lines)
