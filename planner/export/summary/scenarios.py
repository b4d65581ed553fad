"""What came of a manager's scenarios, in sentences and in money."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any, NamedTuple

from planner.export.summary import money
from planner.export.summary.chances import days_in
from planner.model.costs import Rates, Saving, Workload
from planner.model.messages import Message, joined, message, plural
from planner.model.words import count, listing
from planner.studies import columns
from planner.studies.what_if import Outcome, summary_row


class Tried(NamedTuple):
    """A scenario by name, and how it went on each day. Its `limit` is given where scenarios may differ in it."""

    name: str
    outcomes: Sequence[Outcome]
    limit: float | None = None

    @property
    def works(self) -> bool:
        return all(outcome.works for outcome in self.outcomes)

    @property
    def good_days(self) -> int:
        return sum(outcome.works for outcome in self.outcomes)

    @property
    def expected_overtime(self) -> float:
        """The minutes of overtime in a day, as days vary."""
        return fmean(outcome.expected_overtime for outcome in self.outcomes)

    @property
    def handed_over(self) -> float:
        """The stops in a day that go to another driver than their zone's, those of a dropped driver among them."""
        return fmean(outcome.figures.moved + outcome.figures.covered for outcome in self.outcomes)

    @property
    def quoted(self) -> Message:
        return message("scenarios.quoted", '"{name}"', name=self.name)


class Comparison(NamedTuple):
    """Scenarios that were tried on the same days. Money is measured against the one that stands for things `now`."""

    tried: Sequence[Tried]
    now: Tried
    rates: Rates | None = None

    def saving(self, scenario: Tried) -> Saving | None:
        before, after = (Workload.mean([day.workload for day in each.outcomes]) for each in (self.now, scenario))
        return Saving.between(before, after, self.rates) if self.rates else None

    def headline(self) -> Message:
        """Say which scenarios work on every day, or else which comes closest."""
        working = [each.quoted for each in self.tried if each.works]
        if len(working) == len(self.tried):
            return message("scenarios.all_work", "Every scenario works on every day tried")
        if working:
            return plural(
                "scenarios.some_work",
                "Only {names} works on every day tried",
                "Only {names} work on every day tried",
                len(working),
                names=listing(working, 4),
            )
        best = max(self.tried, key=lambda each: (each.good_days, -each.expected_overtime))
        if best.good_days:
            return message(
                "scenarios.closest",
                "{name} does best: it works on {good} of the {days} days tried",
                name=best.quoted,
                good=best.good_days,
                days=len(best.outcomes),
            )
        if all(day._replace(unsure=0).works for day in best.outcomes):
            return message(
                "scenarios.only_tight",
                "{name} does best: the work fits, but with too little room for a slow day",
                name=best.quoted,
            )
        return message(
            "scenarios.never_works",
            "No scenario works on any day tried. {name} has the least overtime",
            name=best.quoted,
        )

    def meaning_of_works(self) -> Message:
        works = message(
            "scenarios.works",
            "A day works if nobody has overtime, every window and load is met, and no order is lost for want of a "
            "driver.",
        )
        aim = self.now.outcomes[0].on_time
        return joined(
            works,
            aim and message("scenarios.works_if_sure", "Each driver must also be on time {aim}.", aim=days_in(aim)),
        )

    def best_saving(self) -> Message | None:
        """Price the cheapest scenario that works on every day, or if there is none, the cheapest of all."""
        savings = [(each, saving) for each in self.tried if (saving := self.saving(each)) and saving.same_orders]
        if not savings:
            return None
        best, saving = max(savings, key=lambda pair: (pair[0].works, pair[1].a_day))
        if not saving.a_day:
            return message(
                "scenarios.no_saving",
                "No scenario that works delivers the same orders for less than {now}.",
                now=self.now.quoted,
            )
        return joined(
            self.against_now(best),
            saving.a_day < 0 and message("scenarios.cheapest", "Nothing cheaper works on every day."),
            not best.works
            and message(
                "scenarios.but",
                "But it fails on {bad} of {days}.",
                bad=len(best.outcomes) - best.good_days,
                days=count(len(best.outcomes), "day"),
            ),
        )

    def against_now(self, scenario: Tried) -> Message | None:
        """Say how much less or more a scenario costs than today does."""
        if not (saving := self.saving(scenario)):
            return None
        values = {"name": scenario.quoted, "now": self.now.quoted}
        if not saving.same_orders:
            return message(
                "scenarios.other_orders",
                "{name} delivers another number of orders than {now}, so compare what an order costs.",
                **values,
            )
        if not saving.a_day:
            return message("scenarios.same", "{name} costs the same as {now}.", **values)
        values |= money.a_day_and_month(saving)
        if saving.a_day > 0:
            return message(
                "scenarios.best_saving", "{name} saves about {day} a day, or {month} a month, against {now}.", **values
            )
        return message(
            "scenarios.dearer", "{name} costs about {day} a day, or {month} a month, more than {now}.", **values
        )

    def about(self, scenario: Tried) -> Message:
        """Say how one scenario went, and why any day fails."""
        days = scenario.outcomes
        if scenario.works:
            works = message("scenarios.always", "It works on every day.")
        else:
            works = message(
                "scenarios.sometimes", "Days that work: {good} of {days}.", good=scenario.good_days, days=len(days)
            )
        late, expected_late = any(day.figures.late for day in days), round(fmean(d.expected_late for d in days), 1)
        return joined(
            works,
            late and message("scenarios.overtime", "There is overtime even when all goes as planned."),
            not late
            and any(day.unsure for day in days)
            and message("scenarios.too_tight", "The work fits as planned, but leaves too little room for a slow day."),
            expected_late
            and message("scenarios.expected_late", "Expect {late:.1f} drivers a day to run late.", late=expected_late),
            any(day.breaches for day in days) and message("scenarios.breaches", "Some windows or loads are not met."),
            any(day.stranded for day in days)
            and message("scenarios.stranded", "Some orders are left with no driver who can take them."),
            scenario != self.now and self.against_now(scenario),
            self._order_costs(scenario),
        )

    def rows(self) -> list[dict[str, Any]]:
        """Give each scenario's mean figures, with its cost if there are rates. A loss is a negative saving."""
        rows = []
        for each in self.tried:
            rows.append(summary_row(each.name, each.outcomes))
            if saving := self.saving(each):
                cost, orders = saving.costs[1].total, saving.after.orders
                rows[-1] |= {
                    columns.COST: cost,
                    columns.COST_AN_ORDER: round(cost / orders, 2) if orders else None,
                    columns.SAVING_A_DAY: saving.a_day if saving.same_orders else None,
                    columns.SAVING_A_MONTH: saving.a_month if saving.same_orders else None,
                    columns.CURRENCY: saving.rates.currency,
                }
        return rows

    def basis(self) -> Message | None:
        """Say what the money is measured against, and what a month is."""
        if not self.rates:
            return None
        days = self.now.outcomes
        month = plural(
            "scenarios.month",
            "The month is {n:,} day times {days:g}.",
            "The month is the mean of {n:,} days times {days:g}.",
            len(days),
            days=self.rates.days_a_month,
        )
        against = message(
            "scenarios.basis",
            "{now} stands for today's zones, drivers and hours, optimised on the same days.",
            now=self.now.quoted,
        )
        return joined(against, month)

    def cautions(self) -> list[Message]:
        """Warn of what could make the money misleading."""
        if not (saving := self.saving(self.now)):
            return []
        cautions = money.distance_cautions(saving, [self.now.outcomes[0].source])
        if any(each.limit != self.now.limit for each in self.tried):
            limits = message(
                "scenarios.limits",
                "Another limit is priced as another length of shift, with overtime only after it. Check that your "
                "contracts allow that.",
            )
            cautions.append(limits)
        return cautions

    def method(self) -> list[Message]:
        """Say how the money is worked out."""
        if not (saving := self.saving(self.now)):
            return []
        chance = message(
            "scenarios.small_differences",
            "Each day gets a short search, so a small difference between two scenarios may be chance.",
        )
        first = self.now.outcomes[0]
        return [*money.method(saving, first.variation), money.times_from(first.source), chance]

    def _order_costs(self, scenario: Tried) -> Message | None:
        if not (saving := self.saving(scenario)):
            return None
        each = round(saving.costs[1].total / max(saving.after.orders, 1), 2)
        return message("scenarios.costs", "An order costs {each}.", each=money.amount(each, saving.rates))


def fleet_headline(fleets: dict[int, list[Outcome]]) -> Message:
    """Say how few drivers were found to be enough."""
    enough = fewest_enough(fleets)
    if enough is None:
        return message("what_if_page.none_works", "No fleet tried works")
    if on_time := fleets[enough][0].on_time:
        return plural(
            "what_if_page.enough_for_certainty",
            "{n:,} driver can do all these days, and be on time {aim}",
            "{n:,} drivers can do all these days, each on time {aim}",
            enough,
            aim=days_in(on_time),
        )
    return plural(
        "what_if_page.enough",
        "{n:,} driver can do all these days with no overtime, if each is an average day",
        "{n:,} drivers can do all these days with no overtime, if each is an average day",
        enough,
    )


def fewest_enough(fleets: dict[int, list[Outcome]]) -> int | None:
    return min((drivers for drivers, days in fleets.items() if all(day.works for day in days)), default=None)
