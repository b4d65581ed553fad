"""How much a file may hold. Each limit is far above real use; docs/files.md lists them."""

from planner.model.errors import InputError

MEGABYTE = 2**20
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED = 250 * MEGABYTE
MOST_ENTRIES = 5_000
MOST_ROWS = 100_000
MOST_COLUMNS = 1_000
MOST_CELLS = 10_000_000
MOST_SHAPES = 20_000
MOST_ZONES = 1_000
MOST_VERTICES = 1_000_000


def within(number: int, most: int, what: str) -> None:
    if number > most:
        raise InputError(f"It has more than the limit of {most:,} {what}.")
