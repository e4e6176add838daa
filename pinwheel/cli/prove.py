"""`pinwheel prove`."""

from pathlib import Path

import click

from pinwheel.cli.terminal import Exit, print_table, tracked, variant_options
from pinwheel.formats.files import make_folder, write_atomically


@click.command()
@click.option("--smt2", type=Path, metavar="DIR", help="Write each proved obligation here.")
@variant_options
def prove(smt2: Path | None, mutant: str | None, variant: str | None) -> Exit:
    """Prove the paper's arithmetic for all parameters, with z3.

    Exit status: 0 all proved, 1 one is refuted, 3 one is neither proved nor refuted.

    \b
    Examples:
      pinwheel prove --smt2 obligations
      pinwheel prove --mutant regions-are-rows
    """
    from proofs_smt import lemmas
    from properties.harness.variants import Choice

    construction = Choice.of(mutant, variant).load()
    if smt2:
        make_folder(smt2)
    results = {o: lemmas.prove(o, construction) for o in tracked(lemmas.OBLIGATIONS, "proving")}
    print_table(
        ["obligation", "supports", "result", "assumptions, or what went wrong"],
        (
            (o.name, " ".join(o.labels), r.outcome.value, r.detail or ", ".join(r.assumptions))
            for o, r in results.items()
        ),
    )
    proved = [o for o, result in results.items() if result.outcome is lemmas.Outcome.PROVED]
    if smt2:
        for obligation in proved:
            text = lemmas.state(obligation, construction).smtlib()
            write_atomically(smt2 / f"{obligation.name}.smt2", [text.encode()])
    click.echo(f"\n{len(proved)} of {len(results)} obligations proved")
    if any(result.outcome is lemmas.Outcome.REFUTED for result in results.values()):
        return Exit.NO
    return Exit.YES if len(proved) == len(results) else Exit.UNKNOWN
