"""The days that are easy to forget."""

from dataclasses import replace

from planner import Settings
from planner.store.records import Inputs
from tests.depot import kept_plan

USUAL = kept_plan().inputs
DAYS = {
    "nothing loaded": Inputs(),
    "one order": replace(USUAL, orders=replace(USUAL.orders, rows=USUAL.orders.rows[4:5])),
    "no usable order": replace(USUAL, orders=replace(USUAL.orders, rows=USUAL.orders.bad)),
    "nobody late": USUAL,
    "everybody late": replace(USUAL, settings=Settings(limit=5)),
}
