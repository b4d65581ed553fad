"""What a plan saves or loses in money, against what, and on what that rests."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from planner.export.summary.chances import basis
from planner.model.costs import Rates, Saving, Workload
from planner.model.messages import Message, joined, message, plural
from planner.model.plan import Plan
from planner.model.variation import Variation
from planner.model.words import listing

_ITEM, _BEFORE, _AFTER = (
    message("money.item", "a day"),
    message("money.before", "before"),
    message("money.after", "after"),
)


class Verdict(NamedTuple):
    """A saving in words. The `cautions` change what it means, and the `rows` and `method` show the working."""

    headline: Message
    basis: Message
    cautions: list[Message]
    rows: list[dict[str, Any]]
    method: list[Message]


def verdict(first: Plan, second: Plan, rates: Rates) -> Verdict:
    """Say what the second plan saves against the first."""
    saving = Saving.between(Workload.of_plan(first), Workload.of_plan(second), rates)
    # A rescue is no daily matter.
    lasting = first.now is None and second.now is None
    monthly = lasting and saving.same_orders and saving.a_day
    rests_on = joined(
        _against(first, second),
        _from_reordering(first, second, saving),
        monthly and message("money.month", "The month is this one day times {days:g}.", days=rates.days_a_month),
    )
    cautions = [*_not_like_for_like(first, second, saving), *distance_cautions(saving, [first.source, second.source])]
    undone = sum(order.needs_mending for order in second.unplanned) + len(second.deferred)
    notes = [
        *method(saving, second.variation),
        saving.same_orders and _on_an_average_day(saving),
        saving.same_orders
        and undone
        and plural(
            "money.undone",
            "{n:,} order is on no route in either plan, and is not in the cost.",
            "{n:,} orders are on no route in either plan, and are not in the cost.",
            undone,
        ),
        joined(
            times_from(second.source),
            second.day.generated and message("summary.generated", "The orders are generated."),
        ),
        message("money.estimate", "These are the costs of plans, not of days that were driven."),
    ]
    return Verdict(_headline(saving, lasting), rests_on, cautions, _rows(saving), _said(notes))


def amount(value: float, rates: Rates) -> Message:
    """Write a sum of money, with two decimals unless it is whole."""
    number = f"{value:,.2f}".removesuffix(".00")
    if rates.currency:
        return message("money.amount", "{number} {currency}", number=number, currency=rates.currency)
    return joined(number)


def a_day_and_month(saving: Saving) -> dict[str, Message]:
    """Write the size of a saving or a loss, as the values `day` and `month` of a message."""
    return {"day": amount(abs(saving.a_day), saving.rates), "month": amount(abs(saving.a_month), saving.rates)}


def times_from(source: str) -> Message:
    return message("money.times_from", "It rests on times from {source}.", source=source)


def terms(rates: Rates) -> Message:
    """List the rates that were given."""
    parts = []
    if rates.hourly is not None:
        pay = amount(rates.hourly, rates)
        parts.append(
            message("money.shift_rate", "{pay} an hour for the whole shift", pay=pay)
            if rates.whole_shift
            else message("money.hourly_rate", "{pay} for each hour worked", pay=pay)
        )
    if rates.overtime is not None:
        parts.append(message("money.overtime_rate", "{pay} an hour of overtime", pay=amount(rates.overtime, rates)))
    if rates.per_km is not None:
        parts.append(message("money.km_rate", "{cost} a kilometre", cost=amount(rates.per_km, rates)))
    return listing([*parts, message("money.month_days", "{days:g} working days a month", days=rates.days_a_month)])


def method(saving: Saving, variation: Variation | None) -> list[Message]:
    """Say how the costs are worked out, and what is not in them."""
    rates = saving.rates
    if not rates.hourly:
        pay = message("money.no_pay", "Ordinary hours are not counted, so one driver more or fewer changes no pay.")
    elif rates.whole_shift:
        pay = message(
            "money.whole_shift",
            "Every driver at work is paid for the whole shift. So a shorter day saves no ordinary pay, but one driver "
            "fewer does.",
        )
    else:
        pay = message(
            "money.hours_worked",
            "Drivers are paid from leaving to coming back, with breaks and waiting. So a shorter day saves pay, but "
            "one driver fewer saves none by itself.",
        )
    if variation and saving.after.expected_overtime is not None:
        overtime = message(
            "money.expected_overtime",
            "Overtime is the mean over quick and slow days ({basis}), so a plan that only just fits still has some.",
            basis=basis(variation),
        )
    else:
        overtime = message(
            "money.average_overtime", "Overtime is that of an average day. Real days vary, and have more."
        )
    notes = [
        message("money.rates", "The rates are {rates}, the same for every driver.", rates=terms(rates)),
        pay,
        (rates.hourly or rates.overtime) and overtime,
        rates.hourly
        and rates.overtime is None
        and message("money.no_overtime_rate", "Overtime has no rate of its own, so it is paid like any other hour."),
        message("money.nothing_else", "No other cost is counted, such as a vehicle's lease or a missed delivery."),
    ]
    return _said(notes)


def distance_cautions(saving: Saving, sources: Iterable[str]) -> list[Message]:
    """Warn where kilometres have a price, but the travel times' `sources` do not know them or only estimate them."""
    if not saving.rates.per_km:
        return []
    if saving.after.km is None:
        return [message("money.no_km", "These travel times have no distances, so the cost of kilometres is left out.")]
    if any(map(_is_straight_line, sources)):
        return [
            message("money.straight_km", "The kilometres are estimated from straight lines, not measured on roads.")
        ]
    return []


def _said(parts: Iterable[object]) -> list[Message]:
    """Keep the messages of a list whose parts are written `condition and message`."""
    return [part for part in parts if isinstance(part, Message)]


def _is_straight_line(source: object) -> bool:
    """Whether a source is the straight-line estimate, perhaps corrected by a log."""
    if not isinstance(source, Message):
        return isinstance(source, list) and any(map(_is_straight_line, source))
    return source.code == "source.straight_line" or any(map(_is_straight_line, source.values.values()))


def _headline(saving: Saving, lasting: bool) -> Message:
    sums = a_day_and_month(saving)
    if not saving.same_orders:
        before, after = (amount(cost.total, saving.rates) for cost in saving.costs)
        return message(
            "money.no_saving",
            "No saving can be given: the day costs {before} before and {after} after.",
            before=before,
            after=after,
        )
    if not saving.a_day:
        return message("money.same", "This plan saves nothing: it costs the same.")
    if not lasting:
        if saving.a_day > 0:
            return message("money.saves_once", "This plan saves about {day} on this day.", day=sums["day"])
        return message("money.loses_once", "This plan loses money: about {day} on this day.", day=sums["day"])
    if saving.a_day > 0:
        return message("money.saves", "This plan saves about {day} a day, or {month} a month.", **sums)
    return message("money.loses", "This plan loses money: about {day} a day, or {month} a month.", **sums)


def _against(first: Plan, second: Plan) -> Message:
    if first is second.phase_one and second.now is not None:
        return message("money.against_no_rescue", "That is against going on with the routes as they were.")
    if first is second.phase_one:
        return message(
            "money.against_zones",
            "That is against every driver keeping to their own zone, with the stops in a simple order (Phase I).",
        )
    return message("money.against_chosen", 'That is against the plan chosen as "Before".')


def _from_reordering(first: Plan, second: Plan, saving: Saving) -> Message | None:
    """Say how much of a saving needs no stop to move. Drivers who know their zones may be making that part already."""
    if first is not second.phase_one or second.now is not None or not saving.same_orders or saving.a_day <= 0:
        return None
    alone = Saving.between(
        saving.before, Workload.of(second.day, second.settings, second.reordered), saving.rates
    ).a_day
    if alone <= 0:
        return None
    if alone >= saving.a_day:
        return message(
            "money.all_reordering", "All of it comes from a better order of the stops, which drivers may find already."
        )
    return message(
        "money.some_reordering",
        "Of the day's saving, {part} comes from a better order of the stops, which drivers may find already.",
        part=amount(alone, saving.rates),
    )


def _on_an_average_day(saving: Saving) -> Message | None:
    plain = saving.on_an_average_day
    if plain.a_day == saving.a_day:
        return None
    size = amount(abs(plain.a_day), saving.rates)
    if plain.a_day >= 0:
        return message(
            "money.plain_saving", "If every day went exactly as planned, it would save {day} a day.", day=size
        )
    return message("money.plain_loss", "If every day went exactly as planned, it would lose {day} a day.", day=size)


def _not_like_for_like(first: Plan, second: Plan, saving: Saving) -> list[Message]:
    """Warn of what sets two plans apart besides their routes, and has no price."""
    before, after = first.figures(), second.figures()
    cautions = [
        not saving.same_orders
        and message(
            "money.other_orders",
            "The orders delivered are {before:,} before and {after:,} after. An order that is left out still has to be "
            "delivered, so leaving it out saves nothing.",
            before=before.stops,
            after=after.stops,
        ),
        (after.missed > before.missed or after.overfull > before.overfull)
        and message("money.breaches", "This plan misses more windows or overloads more vehicles, which is not priced."),
        _conditions(first) != _conditions(second)
        and message(
            "money.other_conditions",
            "The two plans differ in their drivers, hours, time at the stops or travel times. Some of the difference "
            "comes from that, and not from the routes.",
        ),
    ]
    return _said(cautions)


def _conditions(plan: Plan) -> object:
    each = plan.settings
    times = each.limit, each.start, each.service, each.further_parcel, each.vehicle, each.use_pace
    return times, plan.source, plan.day.crew, plan.day.depot


def _rows(saving: Saving) -> list[dict[str, Any]]:
    rates, (before, after) = saving.rates, saving.costs
    lines = (
        (message("money.pay", "Ordinary pay"), before.pay, after.pay, rates.hourly),
        (message("money.overtime", "Overtime pay"), before.overtime, after.overtime, rates.hourly or rates.overtime),
        (
            message("money.distance", "Cost of kilometres"),
            before.distance,
            after.distance,
            rates.per_km and saving.after.km,
        ),
        (message("money.total", "In all"), before.total, after.total, True),
    )
    return [
        {_ITEM: name, _BEFORE: amount(was, rates), _AFTER: amount(now, rates)}
        for name, was, now, counted in lines
        if counted
    ]
