"""Prints a command's lines and writes its files."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from planner.intake.tables.decoding import DOUBTFUL_ENCODING
from planner.intake.tables.hidden import HIDDEN_ROW_CODES
from planner.model.errors import InputError
from planner.model.messages import Message, joined, message, worded
from planner.model.notices import warning_in

_ORANGE = 208
_COLUMN_FLAGS = {"orders": "--column", "drivers": "--driver-column"}


def show(line: str, *, err: bool = False) -> None:
    """Print a line in the reader's language, on standard error if `err`."""
    typer.echo(worded(line), err=err)


def notice(line: str) -> None:
    """Print what a reader said on standard error. A warning is marked as one, and is orange on a terminal."""
    if warning := warning_in(line):
        text = joined(message("cli.warning", "Warning: {text}", text=line), *_remedies(warning))
        typer.secho(worded(text), fg=_ORANGE, err=True)
    else:
        show(line, err=True)


def _remedies(warning: Message) -> list[Message]:
    """Say which flags settle a warning of hidden rows, an encoding or an unused column."""
    if warning.code == HIDDEN_ROW_CODES[None]:
        return [
            message("cli.hidden_rows", "Add --no-hidden-rows to leave such rows out, or --hidden-rows to keep them.")
        ]
    if warning.code == "warning.perhaps_utc":
        return [message("cli.add_utc", "Add --utc for that.")]
    if warning.code == DOUBTFUL_ENCODING:
        return [
            message(
                "cli.choose_encoding",
                "Choose {page} or {other_page} with --encoding, --driver-encoding or --zone-encoding.",
                page=warning.values["page"],
                other_page=warning.values["other_page"],
            )
        ]
    if "column" not in warning.values:
        return []
    column, fields, flag = (
        warning.values["column"],
        warning.values["fields"],
        _COLUMN_FLAGS.get(warning.values["table"]),
    )
    if not flag:
        return [message("cli.head_column", "To use it, head it {fields}.", fields=fields)] if fields else []
    return [
        message(
            "cli.assign_column",
            'To use it, add {flag} "FIELD={column}", with a FIELD such as {fields}. If it does not matter, add '
            '--leave-out "{column}".',
            flag=flag,
            column=column,
            fields=fields,
        )
    ]


def check_file(flag: str, path: Path) -> None:
    """Refuse a path that cannot be a file, before any work is done. `flag` names it in the refusal."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(
            message(
                "cli.not_a_file", "{flag} must name a file in a folder that exists, not {path}.", flag=flag, path=path
            )
        )


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write this path into an error for the user."""
    try:
        yield
    except OSError as error:
        raise InputError(
            message("cli.not_written", "{path} cannot be written: {why}.", path=path, why=error.strerror)
        ) from None


def make_folder(path: Path) -> None:
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)


def write(path: Path, data: bytes) -> None:
    with writing(path):
        path.write_bytes(data)
