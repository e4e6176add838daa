"""`pinwheel report`."""

from functools import partial
from pathlib import Path

import click

from pinwheel.cli.terminal import note, tracked, variant_options
from pinwheel.formats.files import name_of, write_atomically
from pinwheel.formats.text import BadInput
from pinwheel.problems import TooLarge


@click.command()
@click.argument("file")
@click.option("-o", "--output", type=Path, required=True, metavar="PAGE.html", help="The page.")
@variant_options
def report(file: str, output: Path, mutant: str | None, variant: str | None) -> None:
    """Draw the proof at work on a graph, 3DM instance or saved counterexample.

    \b
    Examples:
      pinwheel report graph.json -o page.html
      pinwheel report counterexamples/marker-gcd-1a2b3c.json -o page.html
    """
    from pinwheel.report.page import render
    from properties.harness.inspection import inspect, reduced
    from properties.harness.subjects import read_subject

    source, construction, described = read_subject(file, mutant, variant, note)
    if output.is_file() and file != "-" and output.samefile(file):
        raise BadInput(f"{output}: the page would overwrite its own input")
    try:
        found = inspect(source, construction, partial(tracked, description="checking"))
    except TooLarge:
        found = reduced(source, construction)
    page = render(Path(name_of(file)).name, described, found, construction)
    write_atomically(output, [page.encode(errors="replace")])
