"""`pinwheel prove`."""

import signal
import textwrap
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import click

from pinwheel.cli.terminal import (
    Exit,
    check_seconds,
    note,
    print_table,
    tracked,
    variant_options,
    working,
)
from pinwheel.formats.files import make_folder, write_atomically

_WIDTH = 100


@click.command()
@click.option("--smt2", type=Path, metavar="DIR", help="Write each proved obligation here.")
@click.option("--coq", is_flag=True, help="Check the whole theorem with Coq instead.")
@click.option("--timeout", type=float, metavar="SECONDS", help="For --coq.  [default: 180]")
@variant_options
def prove(
    smt2: Path | None, coq: bool, timeout: float | None, mutant: str | None, variant: str | None
) -> Exit:
    """Prove the paper's arithmetic for all parameters with z3, or the theorem with Coq.

    Exit status: 0 all proved, 1 one is refuted, 3 one is neither proved nor refuted.

    \b
    Examples:
      pinwheel prove --smt2 obligations
      pinwheel prove --mutant regions-are-rows
      pinwheel prove --coq
    """
    if not coq:
        if timeout is not None:
            raise click.UsageError("--timeout goes with --coq")
        return _with_z3(smt2, mutant, variant)
    if smt2 is not None:
        raise click.UsageError("give --coq or --smt2, not both")
    if mutant is not None or variant is not None:
        raise click.UsageError(
            "the Coq proofs are about the paper's construction; to compare a variant with it, "
            "give the variant to `pinwheel test -k test_8_coq`"
        )
    if timeout is not None:
        check_seconds("--timeout", timeout)
    return _with_coq(timeout)


@contextmanager
def _orderly_termination() -> Iterator[None]:
    """Turn a request to terminate into `SystemExit`, so that the work in the block can clean up.

    Python's default is to die at once, which would leave Coq running in its temporary folder.
    The exit status is the one that a shell reports for the signal.
    """
    caught = []
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        for name in ("SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)  # Windows has no SIGHUP
            if number and signal.getsignal(number) == signal.SIG_DFL:  # `nohup` keeps its effect
                caught.append(number)

    def leave(received: int, frame: object) -> None:
        for number in caught:  # a second request must not cut the cleaning short
            signal.signal(number, signal.SIG_IGN)
        raise SystemExit(128 + received)

    try:
        for number in caught:
            signal.signal(number, leave)
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def _with_coq(timeout: float | None) -> Exit:
    from pinwheel.formats.text import BadInput
    from proofs_coq import PAPER, CoqFailed, check_proofs, record, releases
    from proofs_coq.audit import TIME_LIMIT

    limit = timeout or TIME_LIMIT
    try:
        with _orderly_termination(), ExitStack() as spinner:

            def show(step: str) -> None:
                spinner.close()
                spinner.enter_context(working(step))

            audit = check_proofs(PAPER, limit, show)
    except (CoqFailed, TimeoutError) as error:
        more = f" after {limit:g} s; raise --timeout" if isinstance(error, TimeoutError) else ""
        click.echo(f"nothing was checked: {error}{more}")
        return Exit.UNKNOWN
    reasons = list(dict.fromkeys(filter(None, audit.objections.values())))
    untested = releases.untested(audit.version) if reasons else ""
    if not untested:
        try:
            record(audit, PAPER)  # first, since a reader may close the pipe after one line
        except (BadInput, OSError, RuntimeError) as error:
            note(f"the ledger will not show this result: {error}")
    accepted = sum(map(audit.accepts, PAPER.theorems))
    click.echo(
        f"{accepted} of {len(PAPER.theorems)} theorems kernel-checked by "
        f"{releases.name(audit.version)}"
        f"{', with no axioms' if accepted else ''}\n"
    )
    results = {"": "kernel-checked"} | {r: f"not checked ({i})" for i, r in enumerate(reasons, 1)}
    print_table(
        ["theorem", "supports", "result"],
        ((t.name, "\n".join(t.labels), results[audit.objections[t.name]]) for t in PAPER.theorems),
    )
    click.echo()
    for number, reason in enumerate(reasons, 1):
        click.echo(textwrap.fill(f"({number}) {reason}", _WIDTH, subsequent_indent="    "))
    click.echo(f"What they state is in {PAPER.folder / 'statement.v'}")
    if untested:
        click.echo(f"{untested}, which may be the cause. The ledger stays as it was.")
    return Exit.UNKNOWN if reasons else Exit.YES


def _with_z3(smt2: Path | None, mutant: str | None, variant: str | None) -> Exit:
    from pinwheel.engine.claims.limited import loaded
    from pinwheel.engine.claims.running import proof
    from pinwheel.engine.variants import Choice
    from proofs_smt import lemmas

    construction = loaded(Choice.of(mutant, variant))
    if smt2:
        make_folder(smt2)
    results = {o: proof(o, construction) for o in tracked(lemmas.OBLIGATIONS, "proving")}
    # The assumptions, or what went wrong, stand under the name. A fourth column would not fit.
    name_width = max(len(obligation.name) for obligation in results)
    rows = []
    for obligation, result in results.items():
        remark = result.detail
        if result.assumptions and not remark:
            remark = f"assuming {', '.join(result.assumptions)}"
        lines = textwrap.wrap(remark, name_width, initial_indent="  ", subsequent_indent="  ")
        name = "\n".join([obligation.name, *lines])
        rows.append((name, "\n".join(obligation.labels), result.outcome.value))
    print_table(["obligation", "supports", "result"], rows)
    proved = [o for o, result in results.items() if result.outcome is lemmas.Outcome.PROVED]
    if smt2:
        for obligation in proved:
            text = lemmas.state(obligation, construction).smtlib()
            write_atomically(smt2 / f"{obligation.name}.smt2", [text.encode()])
    click.echo(f"\n{len(proved)} of {len(results)} obligations proved")
    if any(result.outcome is lemmas.Outcome.REFUTED for result in results.values()):
        return Exit.NO
    return Exit.YES if len(proved) == len(results) else Exit.UNKNOWN
