"""The day's own pace so far: how much longer than expected each driver's legs and doors have taken.

The logarithm of a driver's pace is the sum of a part that all drivers share and a part of their own. Both are normal
and centred on 0 before any scan, so a few scans move the pace little, and everybody's scans bear on each driver's.
A scan need not be made at the door, so scans in a batch count as one, and no driver's scans can move the others far.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from planner.model.variation import Variation

# Times that were not learned from a log may be off by this much more, for all drivers and for each.
MODELLED_DAY_SPREAD, MODELLED_DRIVER_SPREAD = 0.12, 0.07
# The rest of a day is driven in other streets and hours than its beginning, so this much doubt always stays.
LEARNED_DRIFT, MODELLED_DRIFT = 0.04, 0.11
# A gap is a hold-up, and says nothing of the pace, if it takes twice as long as expected and this much more.
HOLD_UP_SECONDS = 600.0
# A scan that follows the last in less than this share of the expected time belongs to the same batch.
BATCH_SHARE = 0.2
# A batch that took less than this share of the expected time may have been scanned before its stops were served.
QUICKEST_BATCH = 2 / 3
# A driver who has been followed for less than this long counts for less: a quarter, at half of it.
FULL_WEIGHT_SECONDS = 2400.0
# The most that one driver's scans can add to, or take from, the logarithm of another's pace.
MOST_PULL = 0.03
# No driver is taken to be more than this many times as slow or as quick as expected.
MOST_RATIO = 3.0


class Gap(NamedTuple):
    """The time from one scan to the next, which ended `at`, and the `driving` and the time at the `door` expected.

    It `is_plain` unless it may hold a wait, a call at the depot or a meeting, or stops that were scanned ahead of time.
    """

    at: float
    seconds: float
    driving: float
    door: float
    is_plain: bool

    @property
    def expected(self) -> float:
        return self.driving + self.door

    @property
    def excess(self) -> float:
        return self.seconds - self.expected

    def joined_to(self, later: "Gap") -> "Gap":
        seconds, driving, door = self.seconds + later.seconds, self.driving + later.driving, self.door + later.door
        return Gap(later.at, seconds, driving, door, self.is_plain and later.is_plain)


class Pace(NamedTuple):
    """The `factor` on the rest of a driver's day, and the `variation` that is left."""

    factor: float
    variation: Variation


def with_batches_joined(gaps: Iterable[Gap]) -> list[Gap]:
    """Join the gaps within each batch of scans to the gap before it, in which the work was done.

    If that was too short for the work, the batch was scanned ahead of time, and the gap after it is joined as well.
    """
    joined, is_ahead = list[Gap](), False
    for gap in gaps:
        if joined and gap.seconds < BATCH_SHARE * gap.expected:
            batch = joined[-1].joined_to(gap)
            is_ahead = batch.seconds < QUICKEST_BATCH * batch.expected
            joined[-1] = batch._replace(is_plain=batch.is_plain and not is_ahead)
        elif is_ahead:
            joined[-1], is_ahead = joined[-1].joined_to(gap)._replace(is_plain=False), False
        else:
            joined.append(gap)
    return joined


def paces(
    gaps: Mapping[str, Sequence[Gap]], usual: Mapping[str, Variation], left: Mapping[str, float]
) -> dict[str, Pace]:
    """Estimate each driver's pace from everybody's gaps, the `usual` variation, and the share of the route `left`."""
    own = {name: v.driver_day**2 + (0 if v.learned else MODELLED_DRIVER_SPREAD**2) for name, v in usual.items()}
    shared = max(v.day**2 + (0 if v.learned else MODELLED_DAY_SPREAD**2) for v in usual.values())
    seen = {name: found for name in gaps if (found := _measured(gaps[name], usual[name]))}
    if not seen:
        return {name: Pace(1.0, variation) for name, variation in usual.items()}
    weights = {name: 1 / (own[name] + noise) for name, (_, noise) in seen.items()}
    ratios = {name: ratio for name, (ratio, _) in seen.items()}
    days = _shared_parts(usual, ratios, {name: shared * weight for name, weight in weights.items()})
    shared /= 1 + shared * sum(weights.values())
    found_paces = {}
    for name, variation in usual.items():
        day, trust = days[name], own[name] * weights.get(name, 0)
        ratio = ratios.get(name, day)
        drift = LEARNED_DRIFT if variation.learned else MODELLED_DRIFT
        for_all = min(math.sqrt(shared + LEARNED_DRIFT**2 / 2), variation.day)
        whole = math.sqrt((1 - trust) * own[name] + (1 - trust) ** 2 * shared + drift**2)
        # In minutes, the doubt never grows beyond the morning's.
        whole = min(whole, math.hypot(variation.day, variation.driver_day) / math.sqrt(max(left[name], 0.01)))
        doubt = replace(variation, day=for_all, driver_day=math.sqrt(max(whole**2 - for_all**2, 0)))
        found_paces[name] = Pace(math.exp(day + trust * (ratio - day)), doubt)
    return found_paces


def _shared_parts(names: Iterable[str], ratios: Mapping[str, float], weights: Mapping[str, float]) -> dict[str, float]:
    """Estimate the shared part of the pace for each driver, from the logarithms of everybody's `ratios`.

    It is a weighted mean, in which the plan has a weight of 1 and each other driver's pull is bounded, as in Huber's
    estimate. So it goes far from the plan only on the driver's own scans, or if several others agree.
    """
    ratio, weight = np.array([(ratios[name], weights[name]) for name in ratios]).T

    def for_driver(driver: str) -> float:
        most = np.array([np.inf if name == driver else MOST_PULL for name in ratios])
        part = brentq(lambda day: np.clip(weight * (ratio - day), -most, most).sum() - day, -MOST_RATIO, MOST_RATIO)
        # So that a day that keeps to the plan has a pace of exactly 1.
        return round(float(part), 9)

    return {name: for_driver(name) for name in names}


def _measured(gaps: Sequence[Gap], variation: Variation) -> tuple[float, float] | None:
    """Give the logarithm of a driver's real over expected time, and its variance. None if the gaps say nothing."""
    plain = [gap for gap in gaps if gap.is_plain and gap.excess < gap.expected + HOLD_UP_SECONDS]
    expected, real = sum(gap.expected for gap in plain), sum(gap.seconds for gap in plain)
    if not (expected > 0 and real > 0):
        return None
    assumed = sum((variation.leg * gap.driving) ** 2 + (variation.door * gap.door) ** 2 for gap in plain) / expected**2
    # Gaps that disagree with each other count for less.
    scatter = sum((gap.seconds / real - gap.expected / expected) ** 2 for gap in plain)
    weight = (min(real, expected, FULL_WEIGHT_SECONDS) / FULL_WEIGHT_SECONDS) ** 2
    return math.log(min(max(real / expected, 1 / MOST_RATIO), MOST_RATIO)), max(assumed, scatter, 1e-6) / weight
