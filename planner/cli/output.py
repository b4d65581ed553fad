"""Writing a command's files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planner.model.errors import InputError


def check_file(flag: str, path: Path) -> None:
    """Refuse before the work is done."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{flag} must name a file in a folder that exists, not {path}.")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def make_folder(path: Path) -> None:
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)


def write(path: Path, data: bytes) -> None:
    with writing(path):
        path.write_bytes(data)
