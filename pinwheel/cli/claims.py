"""`pinwheel claims`."""

from __future__ import annotations

import json
from textwrap import fill
from typing import TYPE_CHECKING

import click

from pinwheel.formats.files import check_output, write_output
from pinwheel.formats.text import BadInput

if TYPE_CHECKING:
    from pinwheel.engine.reports.ledger import Entry


@click.command()
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, with each check's file and line."
)
@click.option("--markdown", is_flag=True, help="Print a Markdown table.")
@click.option("--map", "page", metavar="PAGE.html", help="Draw the claims on a page instead.")
def claims(as_json: bool, markdown: bool, page: str | None = None) -> None:
    """List the paper's claims, what each rests on, and the evidence for it.

    \b
    Examples:
      pinwheel claims
      pinwheel claims --map proof.html
    """
    from pinwheel.engine.reports.ledger import ledger

    if page is not None:
        if as_json or markdown:
            raise BadInput("give --map without --json or --markdown")
        from pinwheel.report.proof_map import render

        check_output(page, "-")
        write_output(page, [render().encode(errors="replace")])
    elif as_json:
        click.echo(json.dumps([_document(entry) for entry in ledger()], indent=1))
    elif markdown:
        click.echo("| claim | statement | rests on | evidence |\n| --- | --- | --- | --- |")
        click.echo("\n".join(_table_row(entry) for entry in ledger()))
    else:
        click.echo("\n\n".join(_paragraph(entry) for entry in ledger()))


def _fields(entry: Entry) -> dict[str, str]:
    from pinwheel.engine.labels import CLAIMS

    return {
        "statement": entry.claim.statement,
        "rests on": ", ".join(CLAIMS[label].title for label in entry.claim.rests_on),
        "evidence": "; ".join(entry.evidence()),
    }


def _paragraph(entry: Entry) -> str:
    from pinwheel.engine.reports.ledger import WIDTH

    rows = (
        fill(text, WIDTH, initial_indent=f"  {head:<11}", subsequent_indent=" " * 13)
        for head, text in _fields(entry).items()
        if text
    )
    return "\n".join([f"{entry.claim.name} [{entry.claim.label}]", *rows])


def _table_row(entry: Entry) -> str:
    cells = [entry.claim.name, *_fields(entry).values()]
    escaped = (cell.replace("|", r"\|").replace("_", r"\_") for cell in cells)
    return f"| {' | '.join(escaped)} |"


def _document(entry: Entry) -> dict[str, object]:
    from pinwheel.engine.reports.excerpts import excerpts_of

    places = {
        kind: [{"name": one.name, "file": one.file, "line": one.line} for one in excerpts]
        for kind, excerpts in excerpts_of(entry).items()
    }
    return {**vars(entry.claim), "evidence": entry.evidence(), **places}
