"""`pinwheel challenge`."""

import json
import secrets
import time

import click

from pinwheel.cli.terminal import Exit, check_seconds, note, status_line, variant_options
from pinwheel.formats.files import check_output, write_output
from pinwheel.formats.text import BadInput


@click.command()
@click.argument("file", required=False)
@variant_options
@click.option("--reduction", metavar="NAME", help="A class in FILE, or else paper or direct.")
@click.option(
    "--budget",
    type=float,
    default=60,
    metavar="SECONDS",
    show_default=True,
    help="How long to hunt. It is kept to within 5 s.",
)
@click.option("--seed", type=int, metavar="N", help="Draw the same instances again.")
@click.option("--max-size", type=click.IntRange(1), metavar="N", help="The largest size to try.")
@click.option("--workers", type=click.IntRange(1, 256), metavar="N", help="Default: all cores.")
@click.option("--replay", metavar="FILE", help="Try just this counterexample or instance.")
@click.option("--first", metavar="FILE", multiple=True, help="Try this instance before any other.")
@click.option("--report", metavar="PAGE.html", help="Also draw the growth and the cases on a page.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
def challenge(
    file: str | None,
    mutant: str | None,
    variant: str | None,
    reduction: str | None,
    budget: float,
    seed: int | None,
    max_size: int | None,
    workers: int | None,
    replay: str | None,
    first: tuple[str, ...],
    report: str | None,
    as_json: bool,
) -> Exit:
    """Hunt for an instance on which a reduction changes the answer.

    FILE defines a subclass of Construction or of Reduction. If it has several, write FILE:NAME.
    With neither a file nor a mutant, the paper's construction is challenged.

    Exit status: 0 survived, 1 refuted, 2 bad input, 3 undecided or the file's code failed.

    \b
    Examples:
      pinwheel challenge examples/variants/three_markers.py
      pinwheel challenge my_reduction.py --budget 600 --json
      pinwheel challenge --mutant short-prime-table
    """
    started = time.monotonic()
    check_seconds("--budget", budget)
    if sum(given is not None for given in (file, mutant, variant)) > 1:
        raise BadInput("give one file or one mutant")

    from pinwheel.engine import challenge as engine
    from pinwheel.engine.challenge.saving import Replay, result_document
    from pinwheel.engine.sources.description import LARGEST_SIZE
    from pinwheel.engine.variants import Choice

    choice = Choice.of(mutant, variant if file is None else file, reduction)
    if report in ("", "-"):
        raise BadInput("--report needs a file, since the verdict goes to standard output")
    if report:
        for source in (choice.path, replay, *first):
            check_output(report, source or "-")
    with status_line() as show:
        result = engine.challenge(
            choice.subject,
            budget=budget,
            seed=secrets.randbelow(10**6) if seed is None else seed,
            max_size=max_size or LARGEST_SIZE,
            workers=workers,
            progress=lambda so_far: show(engine.progress_line(so_far)),
            replay=None if replay is None else Replay(replay, note),
            started=started,
            first=[Replay(path, note) for path in first],
            note=note,
        )
    files = engine.save(result, choice.challenge_arguments)
    if as_json:
        click.echo(json.dumps(result_document(result, files)))
    else:
        click.echo("\n".join(engine.lines(result, files)))
    if report:
        from pinwheel.report.challenge import render

        write_output(report, [render(str(choice), result, files).encode(errors="replace")])
    if result.is_interrupted:
        return Exit.INTERRUPTED
    return {"survived": Exit.YES, "refuted": Exit.NO, "undecided": Exit.UNKNOWN}[result.verdict]
