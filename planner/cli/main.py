"""Lists the commands, and turns an error into a message and an exit code."""

import io
import sys
from collections.abc import Iterable
from contextlib import nullcontext
from importlib import import_module

import typer

from planner._startup import without_collecting
from planner.cli.language import with_language
from planner.cli.serve import serve
from planner.model.errors import ServiceError, ZoneplanError
from planner.model.languages import ENGLISH
from planner.model.messages import in_language

# Each command's module in this folder.
COMMANDS = {name: name for name in ("plan", "replan", "learn", "study", "check", "history", "backup", "prepare")}
COMMANDS["restore"] = "backup"


def app_with(commands: Iterable[str]) -> typer.Typer:
    """Build the command line with these of its commands."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
    app.callback(invoke_without_command=True)(serve)
    for name in commands:
        app.command()(with_language(getattr(import_module(_module_of(name)), name)))
    return app


def _module_of(command: str) -> str:
    return f"planner.cli.{COMMANDS[command]}"


def __getattr__(name: str) -> typer.Typer:
    """Give `app`, which has every command, only when it is asked for."""
    if name != "app":
        raise AttributeError(name)
    return app_with(COMMANDS)


def needed(arguments: list[str]) -> list[str]:
    """List the commands that must be imported to run these arguments. To open the app needs none."""
    if arguments and arguments[0] in COMMANDS:
        return arguments[:1]
    opens_app = len(arguments) % 2 == 0 and set(arguments[::2]) <= {"--port", "--host"}
    return [] if opens_app else list(COMMANDS)


def main() -> None:
    """Run the command line. Bad input ends it with code 2, and a failed service with 3."""
    for stream in sys.stdout, sys.stderr:
        # A console that lacks Thai must not turn a finished plan into a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    commands = needed(sys.argv[1:])
    to_import = set(map(_module_of, commands)) - sys.modules.keys()
    # The pause exempts every object from collection for good, a calling program's too, so only imports get it.
    with without_collecting() if to_import else nullcontext():
        app = app_with(commands)
    with in_language(ENGLISH):
        _run(app)


def _run(app: typer.Typer) -> None:
    try:
        app(prog_name="zoneplan")
    except ZoneplanError as error:
        from planner.cli import output

        output.show(error.message, err=True)
        sys.exit(3 if isinstance(error, ServiceError) else 2)
