"""`pinwheel report`."""

import time
from pathlib import Path

import click

from pinwheel.cli.terminal import check_seconds, note, status_line, variant_options
from pinwheel.formats.files import check_output, name_of, read_text, write_output
from pinwheel.formats.text import located, shown


@click.command()
@click.argument("file")
@click.option("-o", "--output", required=True, metavar="PAGE.html", help="The page.")
@variant_options
@click.option(
    "--timeout",
    type=float,
    default=120,
    metavar="SECONDS",
    show_default=True,
    help="After this long the page is written with what is known.",
)
def report(file: str, output: str, mutant: str | None, variant: str | None, timeout: float) -> None:
    """Draw the proof at work on a graph, 3DM instance, formula or saved counterexample.

    \b
    Examples:
      pinwheel report graph.json -o page.html
      pinwheel report counterexamples/marker-gcd-1a2b3c.json -o page.html
      pinwheel report counterexamples/unsound-4d5e6f.json --construction mine.py -o page.html
    """
    from pinwheel.engine.claims.input_file import parse_subject
    from pinwheel.engine.saved import OF_A_CHALLENGE, document_in
    from pinwheel.formats.sources import MAX_SOURCE_BYTES
    from pinwheel.report.findings import Stored
    from pinwheel.report.stages import Request, best_draft

    check_seconds("--timeout", timeout)
    text, remarks = read_text(file, MAX_SOURCE_BYTES, note), []

    def remark(message: str) -> None:
        note(message)
        remarks.append(f"Note: {message}.")

    with located(name_of(file)):
        saved = document_in(text)
        saved = saved if saved.get("format") == OF_A_CHALLENGE else {}
        stored = Stored.of(saved) if saved else Stored()
    if mutant is None and variant is None and isinstance(saved.get("mutant"), str):
        mutant = saved["mutant"]
    source, choice = parse_subject(file, text, mutant, variant, remark)
    check_output(output, file)
    # A variant is code, so it is never loaded on a file's say-so.
    is_absent = bool(saved.get("variant")) and not choice.arguments
    if is_absent:
        remark("this shows the saved output; pass --construction to see the variant's own steps")
    described = f"the variant in {shown(saved['variant'])}" if is_absent else str(choice)
    load = None if is_absent else choice.subject
    title, started = Path(name_of(file)).name, time.monotonic()
    request = Request(title, source, described, load, stored, tuple(remarks), timeout)
    with status_line() as show:
        draft = best_draft(request, lambda: show(f"checking, {time.monotonic() - started:.0f} s"))
    if draft.lacks:
        note(draft.lacks)
    write_output(output, [draft.html.encode(errors="replace")])
