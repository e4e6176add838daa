"""`pinwheel check`."""

from collections import Counter
from functools import partial

import click

from pinwheel.cli.terminal import Exit, note, print_table, tracked, variant_options
from pinwheel.problems import Graph


@click.command()
@click.argument("file")
@variant_options
def check(file: str, mutant: str | None, variant: str | None) -> Exit:
    """Run the whole chain and every claim on a graph or 3DM instance.

    Exit status: 0 no claim fails (whichever the answer), 1 one fails, 2 bad input, 3 undecided.

    \b
    Examples:
      pinwheel check graph.json
      pinwheel check triples.csv --mutant central-path
    """
    from pinwheel.engine.claims.input_file import read_subject
    from pinwheel.engine.claims.inspection import inspect
    from pinwheel.engine.claims.limited import Stopped
    from proofs_smt.oracle import Feasible

    source, construction, _ = read_subject(file, mutant, variant, note)
    try:
        found = inspect(source, construction, partial(tracked, description="checking"))  # type: ignore[arg-type]
    except Stopped as error:
        click.echo(f"undecided: {error.why}")
        return Exit.UNKNOWN
    print_table(
        ["claim", "", "result", ""],
        ((s.claim.place, s.claim.title, s.word, s.detail) for s in found.standings),
    )
    what = "triangle partition" if isinstance(source, Graph) else "perfect matching"
    click.echo(f"\nsource     {'yes, it has a' if found.has_solution else 'no, it has no'} {what}")
    if found.instance and (verdict := found.verdict) is not None:
        why = verdict.method if isinstance(verdict, Feasible) else verdict.reason
        click.echo(
            f"oracle     {verdict.word}, from {found.instance.tasks:,} periods alone ({why})"
        )
    if decoded := found.partition if isinstance(source, Graph) else found.matching:
        click.echo(f"{what.split()[1]:<10} decoded from z3's schedule:")
        click.echo("\n".join(f"  {', '.join(members)}" for members in decoded))
    words = Counter(standing.word for standing in found.standings)
    click.echo(f"claims     {', '.join(f'{word}: {count}' for word, count in words.items())}")
    if words["fails"] or words["argument breaks"]:
        return Exit.NO
    return Exit.UNKNOWN if words["undecided"] or words["not proved"] else Exit.YES
