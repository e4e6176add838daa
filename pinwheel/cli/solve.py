"""`pinwheel solve`."""

import os.path
import re
import sys
import time
from pathlib import Path

import click

from pinwheel.cli.terminal import Exit, note, working
from pinwheel.formats.certificates import MAX_SLOTS, certificate_json, schedule_fields
from pinwheel.formats.files import make_folder, name_of, read_text, write_atomically
from pinwheel.formats.numerals import parse_list
from pinwheel.formats.periods import parse_periods
from pinwheel.formats.text import BadInput, located
from pinwheel.problems import Cuts, Instance, Residues, Schedule
from pinwheel.problems.schedules import first_slots
from proofs_smt.oracle import ENGINES, Engine, Feasible, Infeasible, Unknown, Verdict, decide
from proofs_smt.oracle.decision import out_of_time
from proofs_smt.oracle.isolation import LONGEST_TIMEOUT

# With more tasks than this, the certificate stays a recipe of cuts.
MOST_RESIDUES = 20_000_000
_MOST_SHOWN = 24


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("words", metavar="PERIODS... | FILE | -", nargs=-1, required=True)
@click.option(
    "--timeout",
    type=float,
    default=60,
    metavar="SECONDS",
    show_default=True,
    help="The limit for reading and deciding.",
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
@click.option("--json", "as_json", is_flag=True, help="Print the verdict and certificate as JSON.")
def solve(
    words: tuple[str, ...],
    timeout: float,
    engine: Engine,
    smt2: Path | None,
    slots: int | None,
    as_json: bool,
) -> Exit:
    """Decide whether a list of periods has a schedule.

    Exit status: 0 feasible, 1 infeasible, 2 bad input, 3 unknown, 4 our own failure.

    \b
    Examples:
      pinwheel solve 2 4 4 --slots 8
      pinwheel solve 5x3 15x6 --json       (15x6 is six tasks of period 15)
      pinwheel solve periods.txt --timeout 10
    """
    if not 0 < timeout <= LONGEST_TIMEOUT:
        raise BadInput(f"--timeout must be above 0 and at most {LONGEST_TIMEOUT:,} seconds")
    started = time.process_time()  # reading counts, but not waiting for a pipe
    instance = _read(words)
    if smt2:
        make_folder(smt2)
    left = max(timeout - (time.process_time() - started), timeout / 10)
    with working("deciding"):
        verdict = decide(instance, engine=engine, timeout=left)
    if isinstance(verdict, Unknown) and verdict == out_of_time(left):
        verdict = out_of_time(timeout)
    if smt2:
        _export(verdict, smt2)
    if as_json:
        sys.stdout.writelines(certificate_json(instance, _fields(verdict, slots)))
    else:
        click.echo("\n".join(_lines(instance, verdict, slots)))
    return {"feasible": Exit.YES, "infeasible": Exit.NO, "unknown": Exit.UNKNOWN}[verdict.word]


def _read(words: tuple[str, ...]) -> Instance:
    first = words[0]
    for word in words:
        if word.startswith("--"):
            raise click.NoSuchOption(word)
    is_file = first == "-" or (not first.isdigit() and os.path.exists(first))  # noqa: PTH110
    if len(words) == 1 and is_file:
        text = read_text(first)
        with located(name_of(first)):
            return parse_periods(text, note)
    if is_file:
        raise BadInput("give either one file or a list of periods")
    if len(words) == 1 and re.search(r"^[^\W\d]|^\.*/|\.[A-Za-z]", first):
        raise BadInput(f"{first}: neither a period nor a file that exists")
    return parse_list(" ".join(words), has_lines=False)


def _export(verdict: Verdict, folder: Path) -> None:
    if not verdict.queries:
        note(f"no query to write: z3 had no part in this verdict (method: {verdict.method})")
    if any(folder.glob("*.smt2")):
        note(f"{folder} already holds queries; those with other names are left there")
    status = "sat" if isinstance(verdict, Feasible) else "unsat"
    for number, query in enumerate(verdict.queries, start=1):
        text = f"; expected: {status}\n{query.smtlib()}"
        write_atomically(folder / f"{number:03}-{query.name}-{status}.smt2", [text.encode()])


def _schedule(verdict: Feasible, most_classes: int) -> Schedule:
    if isinstance(verdict.certificate, Cuts) and verdict.certificate.classes > most_classes:
        return verdict.certificate
    return verdict.schedule


def _fields(verdict: Verdict, slots: int | None) -> dict[str, object]:
    fields: dict[str, object] = {"verdict": verdict.word, "method": verdict.method}
    if isinstance(verdict, Feasible):
        schedule = _schedule(verdict, MOST_RESIDUES)
        fields |= schedule_fields(schedule)
        if slots is not None:
            fields["slots"] = first_slots(verdict.instance, schedule, slots)
    else:
        fields["reason"] = verdict.reason
    if isinstance(verdict, Infeasible) and verdict.periods:
        fields["conflict"] = {"periods": verdict.periods, "modulus": verdict.modulus}
    return fields


def _lines(instance: Instance, verdict: Verdict, slots: int | None) -> list[str]:
    lines = [verdict.word, f"  tasks     {instance.tasks:,}", f"  method    {verdict.method}"]
    if not isinstance(verdict, Feasible):
        return [*lines, f"  reason    {verdict.reason}"]
    schedule = _schedule(verdict, _MOST_SHOWN)
    if isinstance(schedule, Residues):
        classes = (f"{' '.join(map(str, schedule[a]))} mod {a}" for a in schedule)
        lines.append(f"  residues  {'; '.join(classes)}")
    elif isinstance(schedule, Cuts):
        lines.append("  schedule  checked; --json gives it in full")
    elif slots is None:
        slots = _MOST_SHOWN
    if slots is not None:
        lines.append(
            f"  slots     {' '.join(map(str, first_slots(instance, schedule, slots)))} ..."
        )
    return lines
