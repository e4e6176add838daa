"""`pinwheel check`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import click

from pinwheel.cli.terminal import Exit, note, print_table, tracked, variant_options
from pinwheel.problems import Formula, Graph

if TYPE_CHECKING:
    from pinwheel.engine.claims.inspection import Inspection


@click.command()
@click.argument("file")
@variant_options
def check(file: str, mutant: str | None, variant: str | None) -> Exit:
    """Run the whole chain and every claim on a graph, a 3DM instance or a formula.

    Exit status: 0 no claim fails (whichever the answer), 1 one fails, 2 bad input, 3 undecided.

    \b
    Examples:
      pinwheel check graph.json
      pinwheel check triples.csv --mutant central-path
    """
    from pinwheel.engine.claims.input_file import read_subject
    from pinwheel.engine.claims.inspection import inspect
    from pinwheel.engine.claims.limited import Stopped

    source, construction, _ = read_subject(file, mutant, variant, note)
    try:
        found = inspect(source, construction, partial(tracked, description="checking"))
    except Stopped as error:
        click.echo(f"undecided: {error.why}")
        return Exit.UNKNOWN
    print_table(
        ["claim", "", "result", ""],
        ((s.claim.place, s.claim.title, s.word, s.detail) for s in found.standings),
    )
    click.echo("\n".join(["", *_answers(found)]))
    words = Counter(standing.word for standing in found.standings)
    click.echo(f"claims     {', '.join(f'{word}: {count}' for word, count in words.items())}")
    if words["fails"] or words["argument breaks"]:
        return Exit.NO
    return Exit.UNKNOWN if words["undecided"] or words["not proved"] else Exit.YES


def _answers(found: Inspection) -> Iterator[str]:
    """Yield the source's own answer, the oracle's, and the solution that was decoded."""
    from pinwheel.engine.claims.inspection import MAX_N
    from proofs_smt.oracle import Feasible, method_in_words

    is_graph, is_formula = isinstance(found.source, Graph), isinstance(found.source, Formula)
    what = "satisfying assignment" if is_formula else "perfect matching"
    if is_graph:
        what = "triangle partition"
    if found.has_solution is None:
        yield "source     unknown: it is too hard for the solver"
    else:
        yield f"source     {'yes, it has a' if found.has_solution else 'no, it has no'} {what}"

    if found.graph and found.is_large:
        yield f"oracle     not asked: the graph has n = {found.graph.n:,}, past {MAX_N}"
        yield "           Only the first link was checked. `pinwheel solve` goes further."
    elif found.instance and (verdict := found.verdict) is not None:
        if isinstance(verdict, Feasible):
            why = f"by {method_in_words(verdict.method)}"
        else:
            why = verdict.reason
        yield f"oracle     {verdict.word}, from {found.instance.tasks:,} periods alone ({why})"

    heading = f"{what.split()[1]:<10} decoded from z3's schedule:"
    chosen = found.partition if is_graph else found.matching
    if found.assignment is not None:
        literals = (v if is_true else -v for v, is_true in found.assignment.items())
        yield f"{heading} {' '.join(map(str, literals))}"
    elif chosen and not is_formula:
        yield heading
        yield from (f"  {', '.join(members)}" for members in chosen)
