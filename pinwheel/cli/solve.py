"""`pinwheel solve`: read a list of periods, ask the oracle, and print or certify its answer."""

import os.path
import re
import sys
import time
from dataclasses import replace
from pathlib import Path

import click

from pinwheel.cli.answers import MOST_RESIDUES as MOST_RESIDUES
from pinwheel.cli.answers import problem_to_decide, verdict_fields, verdict_lines
from pinwheel.cli.terminal import Exit, note, working
from pinwheel.formats.certificates import MAX_SLOTS, certificate_json
from pinwheel.formats.files import check_output, make_folder, write_atomically, write_output
from pinwheel.formats.periods import Periods, parse_named_periods, read_tasks
from pinwheel.formats.text import BadInput
from pinwheel.limits import LONGEST_TIMEOUT, now
from pinwheel.problems import PROBLEMS, Instance, Invalid, Problem, TooLarge
from proofs_smt.oracle import ENGINES, Cause, Engine, Feasible, Infeasible, Unknown, Verdict, decide
from proofs_smt.oracle.decision import out_of_time

# Past this many classes a certificate stays a recipe of cuts, which is far quicker to check.
_MOST_RESIDUES_CERTIFIED = 1_000_000
# An argument that was surely meant as a file: it starts with a letter and has no "=", ": " or
# bracket as periods with names do, or it starts like a path, or it has an ending such as ".txt".
_LOOKS_LIKE_A_PATH = re.compile(r"^[^\W\d](?!.*: )[^=(\[{]*$|^\.*/|\.[A-Za-z]")


# Unknown options are let through so that a negative number is reported as a bad period.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("words", metavar="PERIODS... | FILE | -", nargs=-1)
@click.option(
    "--problem",
    type=click.Choice(PROBLEMS),
    help="Each task runs at least once, at most once, or exactly once in each window.  "
    "[default: what the file names, or packing]",
)
@click.option("--each", metavar="FILE", help="Decide every line of this file, on all cores.")
@click.option("--certificate", metavar="FILE", help="Write evidence that `verify` checks.")
@click.option(
    "--timeout",
    type=float,
    default=60,
    metavar="SECONDS",
    show_default=True,
    help="The limit for reading, deciding and certifying; with --each, for each line.",
)
@click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default="auto",
    show_default=True,
    help="z3 rules out folding and the state search.",
)
@click.option("--smt2", type=Path, metavar="DIR", help="Write the queries behind the verdict here.")
@click.option(
    "--slots", type=click.IntRange(0, MAX_SLOTS), metavar="N", help="Show the first N slots."
)
@click.option("--json", "as_json", is_flag=True, help="Print the verdict and schedule as JSON.")
def solve(
    words: tuple[str, ...],
    timeout: float,
    engine: Engine,
    smt2: Path | None,
    slots: int | None,
    as_json: bool,
    problem: Problem | None = None,
    each: str | None = None,
    certificate: str | None = None,
) -> Exit:
    """Decide whether a list of periods has a schedule.

    Exit status: 0 feasible, 1 infeasible, 2 bad input, 3 unknown, 4 our own failure.
    With --each: 2 if a line is bad, else 3 if one is unknown, else 0.

    \b
    Examples:
      pinwheel solve 2 4 4 --slots 8
      pinwheel solve 5x3 15x6 --json       (15x6 is six tasks of period 15)
      pinwheel solve periods.txt --timeout 10
      pinwheel solve 3 4 5 7 --certificate no.json
      pinwheel solve 3 5 5 5 7 --problem covering
      pinwheel solve --each lists.txt --json
    """
    if not 0 < timeout <= LONGEST_TIMEOUT:
        raise BadInput(f"--timeout must be above 0 and at most {LONGEST_TIMEOUT:,} seconds")
    if each is not None:
        if words or smt2 or certificate:
            raise BadInput("--each takes one file, and no periods, --smt2 or --certificate")
        from pinwheel.cli.sweep import Sweep

        return Sweep(problem, engine, timeout, slots, as_json).run(each)
    if not words:
        raise click.UsageError(
            "Missing argument 'PERIODS... | FILE | -'.", click.get_current_context()
        )
    started = time.process_time()  # reading counts, but not waiting for a pipe
    periods = _read_periods(words, problem)
    instance = periods.instance
    problem = problem_to_decide(problem, periods, note)
    if smt2:
        make_folder(smt2)
    if certificate is not None:
        check_output(certificate, words[0] if _is_file(words[0]) else "-")
    # However long the reading took, the oracle gets a tenth of the time.
    seconds_left = max(timeout - (time.process_time() - started), timeout / 10)
    deadline = now() + seconds_left
    with working("deciding"):
        verdict = decide(instance, problem=problem, engine=engine, timeout=seconds_left)
    if isinstance(verdict, Unknown) and verdict.cause is Cause.TIME:
        verdict = replace(out_of_time(timeout), problem=problem)  # to name the user's own limit
    if smt2:
        _write_queries(verdict, smt2)
    if certificate != "-":
        _print_verdict(instance, verdict, slots, as_json)
    if certificate is not None:
        why_not = _write_certificate(instance, verdict, certificate, deadline)
        if why_not:
            note(f"{verdict.word}, but no certificate was written: {why_not}")
    return {"feasible": Exit.YES, "infeasible": Exit.NO, "unknown": Exit.UNKNOWN}[verdict.word]


def _print_verdict(instance: Instance, verdict: Verdict, slots: int | None, as_json: bool) -> None:
    if as_json:
        sys.stdout.writelines(certificate_json(instance, verdict_fields(verdict, slots)))
    else:
        click.echo("\n".join(verdict_lines(instance, verdict, slots)))
    sys.stdout.flush()


def _write_certificate(
    instance: Instance, verdict: Verdict, file: str, deadline: float
) -> str | None:
    """Write the evidence for a verdict to a file. If that cannot be done, return the reason.

    A yes already has its schedule. The proof of a no is made here, in the time up to `deadline`.
    """
    if isinstance(verdict, Unknown):
        return "there is no answer to give evidence for"
    fields = verdict_fields(verdict, None, _MOST_RESIDUES_CERTIFIED)
    if isinstance(verdict, Infeasible):
        try:
            with working("certifying"):
                seconds_left = max(deadline - now(), 0.001)  # a time limit must be positive
                fields = verdict.certify(seconds_left) | fields
        except TimeoutError:
            return "the time limit ran out first; a longer --timeout allows more"
        except (TooLarge, ChildProcessError) as error:
            return str(error)
        except Invalid as error:
            raise RuntimeError(
                f"the checker rejects this no, so do not trust it: {error}"
            ) from error
    write_output(file, (piece.encode() for piece in certificate_json(instance, fields)))
    return None


def _is_file(word: str) -> bool:
    """Whether an argument names a file. A number is a period, even if a file has that name."""
    return word == "-" or (not word.isdigit() and os.path.exists(word))  # noqa: PTH110


def _read_periods(words: tuple[str, ...], asked: Problem | None) -> Periods:
    """Read the command's arguments, which are one file or the periods themselves."""
    first = words[0]
    for word in words:
        if word.startswith("--"):
            raise click.NoSuchOption(word)
    if len(words) == 1 and _is_file(first):
        return read_tasks(first, note, asked)
    if _is_file(first):
        raise BadInput("give either one file or a list of periods")
    if len(words) == 1 and _LOOKS_LIKE_A_PATH.search(first):
        raise BadInput(f"{first}: neither a period nor a file that exists")
    return parse_named_periods(" ".join(words), note, asked)


def _write_queries(verdict: Verdict, folder: Path) -> None:
    """Write each query to z3 that the verdict rests on as an SMT-LIB file, with its answer."""
    if not verdict.queries:
        note(f"no query to write: z3 had no part in this verdict (method: {verdict.method})")
    if any(folder.glob("*.smt2")):
        note(f"{folder} already holds queries; those with other names are left there")
    status = "sat" if isinstance(verdict, Feasible) else "unsat"
    for number, query in enumerate(verdict.queries, start=1):
        text = f"; expected: {status}\n{query.smtlib()}"
        write_atomically(folder / f"{number:03}-{query.name}-{status}.smt2", [text.encode()])
