"""How long work tells its caller what it is doing."""

from collections.abc import Callable

# Called with a few plain words and the share of that stage that is done, from 0 to 1.
Progress = Callable[[str, float], None]


def quiet(stage: str, share: float) -> None:
    """The progress report that nobody reads."""
