"""zoneplan backup and zoneplan restore."""

from pathlib import Path

import typer

from planner.cli import output
from planner.model.errors import InputError
from planner.store import backup as archive
from planner.store.store import Store


def backup(file: Path) -> None:
    """Write everything that the app has saved to one new file."""
    output.check_file("The backup", file)
    if file.exists():
        raise InputError(f"{file} exists already. Choose a new name.")
    with output.writing(file):
        archive.back_up(Store(), file)


def restore(file: Path) -> None:
    """Replace everything that the app has saved with a backup."""
    kept = archive.restore(Store(), file)
    typer.echo("The backup is restored." + (f" What was there is in {kept}." if kept else ""))
