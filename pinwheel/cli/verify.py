"""`pinwheel verify`. Nothing that it imports can reach z3."""

import _thread
import os.path
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import groupby
from typing import Any, NamedTuple

import click

from pinwheel import refutations
from pinwheel.cli.terminal import Exit, note, working
from pinwheel.formats import schedules
from pinwheel.formats.certificates import FORMAT, MAX_CERTIFICATE_BYTES
from pinwheel.formats.documents import from_document
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.periods import Periods, parse_named_periods, read_tasks
from pinwheel.formats.schedules import Claim
from pinwheel.formats.text import BadInput, located
from pinwheel.limits.clock import LONGEST_TIMEOUT, after
from pinwheel.problems import PROBLEMS, Instance, Invalid, Problem

# Each list or object of a JSON text takes far more memory than its text does.
MAX_CONTAINERS = 5_000_000
_HINT = re.compile(r'\b(?:covering\b|exact(?=\W*$|"))', re.M)
_CLAIMS = {
    "packing": "each of the {:,} tasks runs in every window of its period",
    "covering": "no slot is idle, and none of the {:,} tasks runs twice in a window of its period",
    "exact": "each of the {:,} tasks runs exactly once in every window of its period",
}


class Answer(NamedTuple):
    status: Exit
    verdict: str
    reading: str


@click.command()
@click.argument("file")
@click.option(
    "--periods", metavar="LIST | FILE", help='The periods, as "2 4 4" or with names, "A=2 B=4 C=4".'
)
@click.option(
    "--problem",
    type=click.Choice(PROBLEMS),
    help="The problem to check for, if the file names none.  [default: packing]",
)
@click.option(
    "--timeout",
    type=click.FloatRange(0, LONGEST_TIMEOUT, min_open=True),
    default=600,
    metavar="SECONDS",
    show_default=True,
    help="The limit for checking.",
)
def verify(
    file: str, problem: Problem | None = None, timeout: float = 600, periods: str | None = None
) -> Exit:
    """Check a schedule, or the certificate of a no, without z3.

    A schedule may be JSON, a word of task numbers, letters or periods, a table, or
    congruences. The second line of the answer says how it was read.

    Exit status: 0 valid, 1 invalid, 2 malformed or ambiguous, 3 out of time.

    \b
    Examples:
      pinwheel solve 2 4 4 --json | pinwheel verify -
      pinwheel solve 3 4 5 7 --certificate no.json; pinwheel verify no.json
      echo ABAC | pinwheel verify - --periods "2 4 4"
      echo "(2 6 6 6): (2 6)" | pinwheel verify -
      echo "0 (mod 2), 1 (mod 4), 3 (mod 4)" | pinwheel verify -
    """
    given = None if periods is None else _given(periods)
    text = read_text(file, MAX_CERTIFICATE_BYTES, note)
    with located(name_of(file)):
        if text.count("[") + text.count("{") > MAX_CONTAINERS:
            raise BadInput(f"it has more than {MAX_CONTAINERS:,} lists and objects")
        try:
            with working("checking"), _limited(timeout):
                check = _read(text, given, problem)
                del text  # a certificate may take a gigabyte
                answer = check()
        except refutations.Malformed as error:
            raise BadInput(str(error)) from None
        except MemoryError:
            raise BadInput("it is too large for this machine's memory") from None
        except TimeoutError:
            click.echo(f"unknown: the time limit of {timeout:g} s ran out")
            return Exit.UNKNOWN
    click.echo(f"{answer.verdict}\n  read as {answer.reading}")
    return answer.status


def _given(periods: str) -> Periods:
    if not periods.isdigit() and os.path.exists(periods):  # noqa: PTH110 (never raises)
        return read_tasks(periods, note)
    with located("--periods"):
        return parse_named_periods(periods, note)


def _read(text: str, given: Periods | None, asked: Problem | None) -> Callable[[], Answer]:
    """The check of what the text claims."""
    if (document := schedules.document_in(text)) is None:
        claims = schedules.parse_claims(text, given, asked, cache(note))
    elif document.get("format") == refutations.FORMAT:
        return partial(_check_refutation, document, given, asked)
    else:
        claims = schedules.claims_of(document, given, asked, cache(note))
    schedules.check_order(text, claims[0])
    # A title, a comment or a remark may be all that names the problem, unless `solve` wrote it.
    opening = text[:1000].lower()
    if not asked and claims[0].problem == "packing" and not re.search(f"packing|{FORMAT}", opening):
        for hinted in sorted(set(_HINT.findall(opening))):
            claims += [claim._replace(problem=hinted) for claim in claims]
    return partial(_check_claims, sorted(claims, key=lambda claim: claim.line))


def _check_claims(claims: list[Claim]) -> Answer:
    """Each schedule must have the same verdict in all of its readings."""
    answers = []
    for line, rivals in groupby(claims, key=lambda claim: claim.line):
        where = f"line {line}: " * bool(line)
        first, *others = (_check(claim, where) for claim in rivals)
        if other := next((other for other in others if other.status != first.status), None):
            valid, invalid = sorted([first, other])
            raise BadInput(
                f"{where}it is ambiguous: read as {valid.reading}, it is valid; "
                f"read as {invalid.reading}, it is not. Write it so that only one reading fits"
            )
        if first.status != Exit.YES:
            return first
        answers.append(first)
    if len(answers) == 1:
        return answers[0]
    told = f"valid: each of the {len(answers):,} lines is a schedule for its periods"
    return Answer(Exit.YES, told, f"{answers[0].reading}; and so on")


def _check(claim: Claim, where: str) -> Answer:
    periods, schedule, problem, _ = claim
    reading = f"{problem}; periods {periods}; {schedule.form}"
    try:
        schedule.check(claim.instance, problem)
    except Invalid as error:
        return Answer(Exit.NO, f"invalid: {where}{error}", reading)
    return Answer(Exit.YES, f"valid: {_CLAIMS[problem].format(claim.instance.tasks)}", reading)


def _check_refutation(
    document: dict[str, Any], given: Periods | None, asked: Problem | None
) -> Answer:
    document = schedules.refutation_in(document, given, asked)
    problem, periods = document["problem"], Periods(from_document(document, Instance))
    reading = f"{problem}; periods {periods}; the certificate of a no"
    try:
        refutations.check_refutation(document)
    except Invalid as error:
        return Answer(Exit.NO, f"invalid: {error}", reading)
    kind = {"exact": "exact packing"}.get(problem, problem)
    return Answer(Exit.YES, f"valid: the periods have no schedule for {kind}", reading)


@contextmanager
def _limited(seconds: float) -> Iterator[None]:
    """The checker is plain Python, so an interrupt stops it."""
    is_late = threading.Event()

    def expire() -> None:
        is_late.set()
        _thread.interrupt_main()

    try:
        with after(seconds, expire):
            yield
    except KeyboardInterrupt:
        if is_late.is_set():
            raise TimeoutError from None
        raise
