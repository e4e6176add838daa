"""What the commands share: exit statuses, tables, progress and options."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import TypeVar

import click

Item = TypeVar("Item")
Command = TypeVar("Command", bound=Callable[..., object])

# In a pipe nothing should be wrapped to fit a screen.
_PIPE_WIDTH = 400
_MOST_WRAPPED = 300  # rows. rich takes half a millisecond for each.
_MOST_SECONDS = 1_000_000


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    OUR_FAILURE = 4
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def note(message: str) -> None:
    click.echo(f"pinwheel: note: {message}", err=True)


def check_seconds(option: str, seconds: float) -> None:
    from pinwheel.formats.text import BadInput

    if not 0 < seconds <= _MOST_SECONDS:
        raise BadInput(f"{option} must be above 0 and at most {_MOST_SECONDS:,} seconds")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print aligned columns. On a terminal, the long cells of a short table are wrapped to fit."""
    cells = [[str(cell) for cell in row] for row in rows]
    if len(cells) > _MOST_WRAPPED:
        widths = [max(map(len, column)) for column in zip(headings, *cells, strict=True)]
        lines = ["   ".join(map(str.ljust, row, widths)).rstrip() for row in (headings, *cells)]
        click.echo("\n".join([lines[0], "─" * (sum(widths) + 3 * len(widths) - 3), *lines[1:]]))
        return

    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in cells:
        table.add_row(*map(Text, row))  # Text, so that names are not markup
    console = Console(width=None if sys.stdout.isatty() else _PIPE_WIDTH)
    with console.capture() as capture:
        console.print(table)
    click.echo("\n".join(line.rstrip() for line in capture.get().splitlines()))


def tracked(items: Iterable[Item], description: str, total: int | None = None) -> Iterable[Item]:
    """The items, with a progress bar if someone is watching."""
    if not sys.stderr.isatty():
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, description, total, console=Console(stderr=True), transient=True)


@contextmanager
def working(description: str) -> Iterator[None]:
    """A spinner and a clock, if someone is watching."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), description, TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        progress.add_task(description)
        yield


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """A line to rewrite, if someone is watching."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return

    def show(text: str) -> None:
        width = (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
        click.echo(f"\r{text[:width]:<{width}}\r", nl=False, err=True)

    try:
        yield show
    finally:
        show("")


def variant_options(command: Command) -> Command:
    mutant = click.option("--mutant", metavar="NAME", help="Use a mutant from the catalogue.")
    variant = click.option(
        "--construction",
        "variant",
        metavar="FILE.py",
        help="Use the variant that this file defines.",
    )
    return mutant(variant(command))
