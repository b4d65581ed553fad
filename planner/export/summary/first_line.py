"""A plan's first line: who would run late, what the plan does about it, why it moves stops, and how sure it is."""

from typing import Any, NamedTuple

from planner.export.summary.chances import how_sure, is_unsure, short_of_room
from planner.export.summary.reasons import Reasons, reasons_for_moves
from planner.model.messages import Message, joined, message, plural
from planner.model.plan import Figures, Plan
from planner.model.words import count, duration, listing


def headline(plan: Plan) -> Message:
    """Say who would run late if all kept to their zones, what the plan does about it, and how sure that is."""
    return joined(outcome(plan), how_sure(plan))


def outcome(plan: Plan) -> Message:
    """Give the headline without its last sentence, which says how sure the plan is."""
    before, after, reasons = plan.figures(plan.before), plan.figures(), reasons_for_moves(plan)
    unsure = is_unsure(plan)
    # Drivers who are in time on an average day but lack room are what the moves are for.
    tight = 0 if before.late else len(short_of_room(plan, plan.before))
    nobody_late = _nobody_late(unsure=unsure or is_unsure(plan.phase_one))
    problem = _problem(before, nobody_late)
    if not before.stops:
        return message("summary.nothing_planned", "No order is on a route.")
    if plan.deferred:
        too_much = message("summary.not_all_fit", "Not every order fits into the day.")
        deferring = _deferring(len(plan.deferred), after, unsure=unsure)
        return joined(problem if before.late else too_much, deferring, _why(reasons))
    if not plan.steps:
        if reasons.rules:
            return joined(problem, _moved_for(after, reasons))
        return problem if plan.settings.method == "zones" else joined(problem, _unchanged(after, unsure=unsure))
    none = _none_does(unsure=unsure)
    endings, why = _endings(after, none), _why(reasons) if after.moved else _traded(plan)
    if after.late:
        return joined(problem, endings.still_late if before.late else endings.newly_late, why)
    if not before.late:
        if unsure or not tight:
            return joined(nobody_late if after.covered else problem, endings.never_late, why)
        problem = plural(
            "summary.late_too_often",
            "{n:,} driver would run late too often.",
            "{n:,} drivers would run late too often.",
            tight,
        )
    if after.moved and plan.settings.optimised and not (reasons.overtime or after.covered):
        solved = message("summary.routes_solved", "With better routes, {none}.", none=none)
        return joined(problem, solved, _moved_for(after, reasons))
    return joined(problem, endings.solved, why)


def _nobody_late(*, unsure: bool) -> Message:
    if unsure:
        return message("summary.nobody_late_on_average", "No driver would run late on an average day.")
    return message("summary.nobody_late", "No driver would run late.")


def _none_does(*, unsure: bool) -> Message:
    if unsure:
        return message("summary.none_does_on_average", "none does on an average day")
    return message("summary.none_does", "none does")


def _why(reasons: Reasons) -> Message | None:
    """Name the rules that stops were moved for, after a sentence that has counted the moves."""
    if not reasons.rules:
        return None
    if reasons.overtime:
        return message("summary.some_moves_for", "Some of the moves are for {reasons}.", reasons=listing(reasons.rules))
    return message("summary.moves_for", "The moves are for {reasons}.", reasons=listing(reasons.rules + reasons.wishes))


def _traded(plan: Plan) -> Message | None:
    """Count the stops that pass between drivers who share their zone, which is no move."""
    day, first = plan.day, plan.phase_one.driver_of
    traded = sum(
        driver != first.get(stop, driver) and {driver, first[stop]} <= set(day.owners[day.zone_of[stop]])
        for stop, driver in plan.driver_of.items()
    )
    if not traded:
        return None
    return plural(
        "summary.traded",
        "{n:,} stop changes driver within a shared zone, which is not counted as a move.",
        "{n:,} stops change driver within shared zones, which is not counted as moving.",
        traded,
    )


def _moved_for(after: Figures, reasons: Reasons) -> Message:
    """Count the moves, of which none was for overtime, and say what they were for."""
    stops = count(after.stops, "stop")
    if not (named := reasons.rules + reasons.wishes):
        return plural(
            "summary.moved", "{n:,} of {stops} is moved.", "{n:,} of {stops} are moved.", after.moved, stops=stops
        )
    return plural(
        "summary.moved_for",
        "{n:,} of {stops} is moved, for {reasons}.",
        "{n:,} of {stops} are moved, for {reasons}.",
        after.moved,
        stops=stops,
        reasons=listing(named),
    )


def _deferring(deferred: int, after: Figures, *, unsure: bool) -> Message:
    """Word the headline's second sentence for a plan that leaves orders for another day."""
    values: dict[str, Any] = {
        "orders": count(deferred, "order"),
        "moved": after.moved,
        "stops": count(after.stops, "stop"),
        "overtime": duration(after.overtime),
        "nobody": message("summary.nobody_is_late_on_average", "nobody is late on an average day")
        if unsure
        else message("summary.nobody_is_late", "nobody is late"),
    }
    if after.late and after.moved:
        return plural(
            "summary.deferred_moved_late",
            "After leaving {orders} for another day and moving {moved:,} of {stops}, {n} driver is late, "
            "by {overtime}.",
            "After leaving {orders} for another day and moving {moved:,} of {stops}, {n} drivers are late, "
            "by {overtime} in all.",
            len(after.late),
            **values,
        )
    if after.late:
        return plural(
            "summary.deferred_late",
            "After leaving {orders} for another day, {n} driver is late, by {overtime}.",
            "After leaving {orders} for another day, {n} drivers are late, by {overtime} in all.",
            len(after.late),
            **values,
        )
    if after.moved:
        return message(
            "summary.deferred_moved_solved",
            "After leaving {orders} for another day and moving {moved:,} of {stops}, {nobody}.",
            **values,
        )
    return message("summary.deferred_solved", "After leaving {orders} for another day, {nobody}.", **values)


def _problem(before: Figures, nobody_late: Message) -> Message:
    """Word the headline's first sentence, about the day before any change."""
    if before.late:
        return plural(
            "summary.would_run_late",
            "{n:,} driver would run late, by {overtime}.",
            "{n:,} drivers would run late, by {overtime} in all.",
            len(before.late),
            overtime=duration(before.overtime),
        )
    longest = message("summary.longest_is", "The longest day is {longest}.", longest=duration(before.longest))
    return joined(nobody_late, longest)


def _unchanged(figures: Figures, *, unsure: bool) -> Message:
    """Word the headline's second sentence for a plan that left the first routes as they were."""
    if figures.moved:
        return plural(
            "summary.only_forced_moves",
            "{n:,} stop is moved, by a lock or a shared address.",
            "{n:,} stops are moved, by locks or shared addresses.",
            figures.moved,
        )
    if unsure or figures.late or figures.missed or figures.overfull:
        return message("summary.none_was_moved", "No stop was moved.")
    return message("summary.none_to_move", "No stop has to be moved.")


class _Endings(NamedTuple):
    """The headline's second sentence, for each way in which the day can turn out."""

    newly_late: Message
    still_late: Message
    solved: Message
    never_late: Message


def _endings(after: Figures, none: Message) -> _Endings:
    """Word the endings for what the plan changed. `none` is the clause that says that no driver runs late."""
    late = len(after.late)
    values: dict[str, Any] = {
        "moved": after.moved,
        "stops": count(after.stops, "stop"),
        "covered": count(after.covered, "stop"),
        "overtime": duration(after.overtime),
        "longest": duration(after.longest),
        "none": none,
    }
    if after.covered and after.moved:
        return _Endings(
            plural(
                "summary.covered_moved_newly_late",
                "After sharing out {covered} for absence and moving {moved} more, {n} would, by {overtime}.",
                "After sharing out {covered} for absence and moving {moved} more, {n} would, by {overtime} in all.",
                late,
                **values,
            ),
            plural(
                "summary.covered_moved_still_late",
                "After sharing out {covered} for absence and moving {moved} more, {n} does, by {overtime}.",
                "After sharing out {covered} for absence and moving {moved} more, {n} do, by {overtime} in all.",
                late,
                **values,
            ),
            message(
                "summary.covered_moved_solved",
                "After sharing out {covered} for absence and moving {moved} more, {none}.",
                **values,
            ),
            message(
                "summary.covered_moved_never_late",
                "After sharing out {covered} for absence and moving {moved} more, the longest day is {longest}.",
                **values,
            ),
        )
    if after.covered:
        return _Endings(
            plural(
                "summary.covered_newly_late",
                "After sharing out {covered} for absence, {n} would, by {overtime}.",
                "After sharing out {covered} for absence, {n} would, by {overtime} in all.",
                late,
                **values,
            ),
            plural(
                "summary.covered_still_late",
                "After sharing out {covered} for absence, {n} does, by {overtime}.",
                "After sharing out {covered} for absence, {n} do, by {overtime} in all.",
                late,
                **values,
            ),
            message("summary.covered_solved", "After sharing out {covered} for absence, {none}.", **values),
            message(
                "summary.covered_never_late",
                "After sharing out {covered} for absence, the longest day is {longest}.",
                **values,
            ),
        )
    if after.moved:
        return _Endings(
            plural(
                "summary.moved_newly_late",
                "After moving {moved:,} of {stops}, {n} would, by {overtime}.",
                "After moving {moved:,} of {stops}, {n} would, by {overtime} in all.",
                late,
                **values,
            ),
            plural(
                "summary.moved_still_late",
                "After moving {moved:,} of {stops}, {n} does, by {overtime}.",
                "After moving {moved:,} of {stops}, {n} do, by {overtime} in all.",
                late,
                **values,
            ),
            message("summary.moved_solved", "After moving {moved:,} of {stops}, {none}.", **values),
            message("summary.moved_never_late", "After moving {moved:,} of {stops}, it is {longest}.", **values),
        )
    return _Endings(
        plural(
            "summary.reordered_newly_late",
            "With better routes and no stop moved, {n} would, by {overtime}.",
            "With better routes and no stop moved, {n} would, by {overtime} in all.",
            late,
            **values,
        ),
        plural(
            "summary.reordered_still_late",
            "With better routes and no stop moved, {n} does, by {overtime}.",
            "With better routes and no stop moved, {n} do, by {overtime} in all.",
            late,
            **values,
        ),
        message("summary.reordered_solved", "With better routes and no stop moved, {none}.", **values),
        message("summary.reordered_never_late", "With better routes and no stop moved, it is {longest}.", **values),
    )
