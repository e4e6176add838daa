"""`pinwheel claims`."""

import json

import click

from pinwheel.cli.terminal import print_table


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--markdown", is_flag=True, help="Print a Markdown table.")
def claims(as_json: bool, markdown: bool) -> None:
    """List the paper's claims, what each rests on, and the evidence for it.

    \b
    Example:
      pinwheel claims
    """
    from pinwheel.engine.labels import CLAIMS
    from pinwheel.engine.reports.ledger import ledger

    entries = [(entry.claim, entry.evidence()) for entry in ledger()]
    if as_json:
        click.echo(json.dumps([{**vars(c), "evidence": found} for c, found in entries], indent=1))
        return
    headings = ["claim", "statement", "rests on", "evidence"]
    rows = [
        [c.name, c.statement, ", ".join(CLAIMS[k].title for k in c.rests_on), "; ".join(found)]
        for c, found in entries
    ]
    if not markdown:
        print_table(headings, rows)
        return
    for row in (headings, ["---"] * len(headings), *rows):
        escaped = (cell.replace("|", r"\|").replace("_", r"\_") for cell in row)
        click.echo(f"| {' | '.join(escaped)} |")
