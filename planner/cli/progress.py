"""Progress on one line of a terminal. Scripts that capture the output get none."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from planner.model.progress import Progress, quiet


@contextmanager
def on_terminal() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield quiet
        return
    width = shutil.get_terminal_size().columns - 1

    def write(line: str) -> None:
        print(f"\r{line[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield lambda stage, share: write(f"{stage}… {share:.0%}" if share else f"{stage}…")
    finally:
        write("")
