"""What a benchmark ran on, and how its table is printed."""

import os
import platform
from collections.abc import Sequence


def describe() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()} {platform.system()}, Python {platform.python_version()}"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(names: Sequence[str]) -> None:
    row(*names)
    row(*["---"] * len(names))
