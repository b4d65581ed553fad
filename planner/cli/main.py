"""The commands, and how errors end them."""

import io
import sys

import typer

from planner.cli.check import check
from planner.cli.plan import plan
from planner.cli.serve import serve
from planner.model.errors import InputError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.callback(invoke_without_command=True)(serve)
app.command()(plan)
app.command()(check)


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        # A console that lacks Thai must not turn a finished plan into a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="zoneplan")
    except InputError as error:
        typer.echo(str(error), err=True)
        sys.exit(2)
