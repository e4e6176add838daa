"""`pinwheel report`."""

from functools import partial
from pathlib import Path

import click

from pinwheel.cli.terminal import note, tracked, variant_options
from pinwheel.formats.files import check_output, name_of, write_output
from pinwheel.problems import TooLarge


@click.command()
@click.argument("file")
@click.option("-o", "--output", required=True, metavar="PAGE.html", help="The page.")
@variant_options
def report(file: str, output: str, mutant: str | None, variant: str | None) -> None:
    """Draw the proof at work on a graph, 3DM instance or saved counterexample.

    \b
    Examples:
      pinwheel report graph.json -o page.html
      pinwheel report counterexamples/marker-gcd-1a2b3c.json -o page.html
    """
    from pinwheel.report.page import render
    from properties.harness.one_instance.input_file import read_subject
    from properties.harness.one_instance.inspection import inspect, reduced

    source, construction, described = read_subject(file, mutant, variant, note)
    check_output(output, file)
    try:
        found = inspect(source, construction, partial(tracked, description="checking"))
    except TooLarge:
        found = reduced(source, construction)
    page = render(Path(name_of(file)).name, described, found, construction)
    write_output(output, [page.encode(errors="replace")])
