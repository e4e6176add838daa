"""`pinwheel verify`. Nothing that it imports can reach z3."""

import _thread
import os.path
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import click

from pinwheel import refutations
from pinwheel.cli.terminal import Exit, note, working
from pinwheel.formats import schedules
from pinwheel.formats.certificates import MAX_CERTIFICATE_BYTES, certificate_of, problem_of
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.periods import read_periods
from pinwheel.formats.schedules import Claim, Periods
from pinwheel.formats.text import BadInput, located
from pinwheel.problems import PROBLEMS, Instance, Invalid, Problem, check_schedule
from pinwheel.problems.schedules import first_slots

# Each list or object of a JSON text takes far more memory than its text does.
MAX_CONTAINERS = 5_000_000
_LONGEST_TIMEOUT = 1_000_000
_CLAIMS = {
    "packing": "each of the {:,} tasks runs in every window of its period",
    "covering": "no slot is idle, and none of the {:,} tasks runs twice in a window of its period",
    "exact": "each of the {:,} tasks runs exactly once in every window of its period",
}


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
    type=click.FloatRange(0, _LONGEST_TIMEOUT, min_open=True),
    default=600,
    metavar="SECONDS",
    show_default=True,
    help="The limit for checking.",
)
def verify(
    file: str, problem: Problem | None = None, timeout: float = 600, periods: str | None = None
) -> Exit:
    """Check a schedule, or the certificate of a no, without z3.

    A schedule may be JSON, a word of task numbers, letters or periods, or congruences.

    Exit status: 0 valid, 1 invalid, 2 malformed, 3 out of time.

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
                if (document := schedules.document_in(text)) is None:
                    claim = _check_claims(schedules.parse_claims(text, given, problem, cache(note)))
                else:
                    del text
                    claim = _check(document, given, problem)
        except Invalid as error:
            click.echo(f"invalid: {error}")
            return Exit.NO
        except refutations.Malformed as error:
            raise BadInput(str(error)) from None
        except MemoryError:
            raise BadInput("it is too large for this machine's memory") from None
        except TimeoutError:
            click.echo(f"unknown: the time limit of {timeout:g} s ran out")
            return Exit.UNKNOWN
    click.echo(f"valid: {claim}")
    return Exit.YES


def _given(periods: str) -> Periods:
    if not periods.isdigit() and os.path.exists(periods):  # noqa: PTH110 (never raises)
        return Periods(read_periods(periods, note))
    with located("--periods"):
        return schedules.parse_named_periods(periods, note)


def _check_claims(claims: list[Claim]) -> str:
    for instance, schedule, problem, line in claims:
        try:
            schedule.check(instance, problem)
        except Invalid as error:
            raise (Invalid(error.rule, f"line {line}: {error}") if line else error) from None
    if len(claims) > 1:
        return f"each of the {len(claims):,} lines is a schedule for its periods"
    return _CLAIMS[claims[0].problem].format(claims[0].instance.tasks)


def _check(document: dict[str, Any], given: Periods | None, asked: Problem | None) -> str:
    """What the document proves."""
    is_refutation = document.get("format") == refutations.FORMAT
    if not is_refutation and schedules.is_written(document):
        return _check_claims([schedules.claim_of(document, given, asked, note)])
    if given:
        document = to_document(given.instance) | document
        schedules.check_same(from_document(document, Instance), given)
    problem = problem_of(document, asked)
    if is_refutation:
        refutations.check_refutation(document | {"problem": problem})
        kind = {"exact": "exact packing"}.get(problem, problem)
        return f"the periods have no schedule for {kind}"
    instance, build, slots = certificate_of(document)
    check_schedule(instance, schedule := build(), problem)
    actual = first_slots(instance, schedule, len(slots), problem) if slots else []
    for slot, (listed, task) in enumerate(zip(slots, actual, strict=True)):
        if listed != task:
            raise Invalid(
                "slot", f"slot {slot} is listed with task {listed}, but belongs to {task}"
            )
    return _CLAIMS[problem].format(instance.tasks)


@contextmanager
def _limited(seconds: float) -> Iterator[None]:
    """The checker is plain Python, so an interrupt stops it."""
    is_late = threading.Event()

    def expire() -> None:
        is_late.set()
        _thread.interrupt_main()

    timer = threading.Timer(seconds, expire)
    try:
        try:
            timer.start()
            yield
        finally:
            timer.cancel()
            timer.join()
    except KeyboardInterrupt:
        if is_late.is_set():
            raise TimeoutError from None
        raise
