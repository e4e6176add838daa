"""The command group, and the one place where errors become messages and exit statuses."""

import errno
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import NoReturn

import click

from pinwheel import __version__
from pinwheel.cli.terminal import Exit

COMMANDS = (
    "challenge",
    "solve",
    "verify",
    "reduce",
    "decode",
    "check",
    "report",
    "test",
    "mutants",
    "prove",
    "claims",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"pinwheel.cli.{cmd_name}"), cmd_name)
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="pinwheel")
def pinwheel() -> None:
    """Check the proof that dense pinwheel packing is strongly NP-complete, and decide instances.

    \b
    Examples:
      pinwheel challenge my_variant.py
      pinwheel solve 2 4 4
      pinwheel check graph.json
      pinwheel report graph.json -o page.html
      pinwheel test --mutant repeated-marker -x
    """


def main() -> NoReturn:
    sys.stdout = sys.stdout or Path(os.devnull).open("w")  # noqa: SIM115 (it was closed)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a name may not fit the terminal's encoding
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
    except BrokenPipeError:
        _abandon_output()
        status = Exit.CLOSED_PIPE
    except KeyboardInterrupt:
        click.echo("pinwheel: interrupted", err=True)
        status = Exit.INTERRUPTED
    except Exception as error:
        status = _complain(error)
    sys.exit(status)


def _abandon_output() -> None:
    """Python flushes once more as it exits, which must not complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(arguments: list[str]) -> int:
    # Not `pinwheel.main()`: that exits with 1 on a closed pipe or Ctrl-C, and 1 means infeasible.
    try:
        with pinwheel.make_context("pinwheel", arguments) as context:
            return int(pinwheel.invoke(context) or Exit.YES)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return Exit.BAD_INPUT


def _complain(error: Exception) -> int:
    from pinwheel.formats.text import BadInput
    from pinwheel.problems import TooLarge

    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        _abandon_output()
        error = BadInput(f"standard output cannot be written: {error.strerror}")
    if isinstance(error, BadInput | TooLarge):
        click.echo(f"pinwheel: {error}", err=True)
        return Exit.BAD_INPUT
    if os.environ.get("PINWHEEL_TRACEBACK"):
        raise error
    click.echo(
        f"pinwheel: failed: {type(error).__name__}: {error} (PINWHEEL_TRACEBACK=1 shows where)",
        err=True,
    )
    return Exit.OUR_FAILURE
