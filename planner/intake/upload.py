"""A file as a name and its bytes, whether it came from the browser or from disk."""

from pathlib import Path
from typing import NamedTuple

from planner.intake.limits import MEGABYTE, MOST_BYTES
from planner.model.errors import InputError, about_file
from planner.model.messages import message


class Upload(NamedTuple):
    """A file's name and contents."""

    name: str
    data: bytes


File = Upload | Path | str


def opened(file: File) -> Upload:
    """Load a file into memory if it is a path, and refuse it if it is empty or too large."""
    if not isinstance(file, Upload):
        path = Path(file)
        with about_file(path.name or str(path)), path.open("rb") as stream:
            file = Upload(path.name, stream.read(MOST_BYTES + 1))
    with about_file(file.name):
        if len(file.data) > MOST_BYTES:
            raise InputError(
                message(
                    "file.too_large", "It is larger than the limit of {megabytes} MB.", megabytes=MOST_BYTES // MEGABYTE
                )
            )
        if not file.data.strip():
            raise InputError(message("file.empty", "It is empty."))
    return file
