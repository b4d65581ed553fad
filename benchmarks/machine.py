"""What a benchmark ran on, and how its table is printed."""

import os
import platform
from collections.abc import Iterable, Sequence

# What was measured, its value, and the bound: negative for "at least".
Result = tuple[str, float, float]


def describe() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()} {platform.system()}, Python {platform.python_version()}"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(names: Sequence[str]) -> None:
    row(*names)
    row(*["---"] * len(names))


def judged(results: Iterable[Result]) -> bool:
    """Print each against its target, and return whether any was missed."""
    print(describe())
    header(["", "Measured", "Target", "Met"])
    missed = False
    for name, value, bound in results:
        met = value <= bound if bound > 0 else value >= -bound
        missed |= not met
        row(name, f"{float(f'{value:.3g}'):g}", f"{'≤' if bound > 0 else '≥'} {abs(bound):g}", "yes" if met else "NO")
    return missed
