"""Checking a file that holds an answer: a schedule, or the certificate that there is none.

`verify` prints the result of the check, and `decode` goes on to use the schedule. Nothing that is
imported here can reach z3.
"""

import _thread
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import groupby
from typing import NamedTuple

from pinwheel import refutations
from pinwheel.formats import schedules
from pinwheel.formats.certificates import MAX_CERTIFICATE_BYTES
from pinwheel.formats.documents import from_document
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.labels import Fields
from pinwheel.formats.reporting import BadInput, Note, unheard
from pinwheel.formats.schedules import Claim, Expected
from pinwheel.limits.clock import after
from pinwheel.problems import Instance, Invalid, Problem, Schedule, TooLarge
from pinwheel.problems.written import Periods, reordered

# Each list or object of a JSON text takes far more memory than its text does.
MAX_CONTAINERS = 5_000_000


class Finding(NamedTuple):
    """What came of checking one schedule, or one certificate of a no."""

    problem: Problem
    periods: Periods
    form: str  # how the file was understood, such as "a word of 4 slots"
    fault: Invalid | None  # why it is invalid, or None if it is valid
    claim: Claim | None = None  # the schedule, or None for the certificate of a no

    @property
    def reading(self) -> str:
        return f"{self.problem}; periods {self.periods}; {self.form}"


class CheckedAnswer(NamedTuple):
    """A file's answer for one instance, after it has passed the check."""

    schedule: Schedule | None  # None if the file proves that there is no schedule
    reading: str  # how the file was understood, in words


def read_answer(path: str, instance: Instance, note: Note = unheard) -> CheckedAnswer:
    """As `checked_answer`, from a file or for "-" from standard input."""
    text = read_text(path, MAX_CERTIFICATE_BYTES, note)
    try:
        return checked_answer(text, instance, note)
    except (BadInput, TooLarge) as error:
        raise BadInput(f"{name_of(path)}: {error}") from None


def checked_answer(text: str, instance: Instance, note: Note = unheard) -> CheckedAnswer:
    """Read any answer that `verify` reads, and check that it is a right answer for `instance`.

    Args:
        text: A schedule or the certificate of a no. It may list the periods in any order. If it
            lists none, its tasks are in the order of `instance`, or else in increasing order of
            their periods, as `reduce --json` has them.
        instance: Periods of density one, as every reduction gives them.
        note: Is told whatever was assumed.

    Returns:
        The schedule with its tasks in the order of `instance`, or None in its place for a no.
        A recipe of cuts stays one, and is never unfolded.

    Raises:
        Invalid: If the schedule or the certificate is wrong.
        BadInput: If the text cannot be read, is ambiguous, or is for other periods.
    """
    note = cache(note)  # the text may be read twice
    finding = check_text(text, Expected(instance), None, note)[-1]
    in_increasing_order = Instance(instance.counts)
    if finding.fault and isinstance(finding.periods, Expected) and instance != in_increasing_order:
        with suppress(BadInput):
            second = check_text(text, Expected(in_increasing_order), None, note)[-1]
            if not second.fault:
                finding = second
    if finding.fault:
        raise finding.fault
    # At density one, the three problems have the same schedules.
    if finding.problem != "packing" and not instance.is_dense:
        raise BadInput(f"it is an answer for {finding.problem}, not for packing")
    if finding.claim is None:
        return CheckedAnswer(None, finding.reading)
    schedule = finding.claim.schedule.as_schedule(finding.periods.instance)
    return CheckedAnswer(reordered(schedule, finding.periods.instance, instance), finding.reading)


def check_text(
    text: str, given: Periods | None, asked: Problem | None, note: Note = unheard
) -> list[Finding]:
    """Check all that the text claims, up to the first claim that is invalid.

    There is one finding, unless each line of the text has its own periods and schedule. `given`
    and `asked` are the periods and the problem that the user named apart from the text, if any.
    """
    if text.count("[") + text.count("{") > MAX_CONTAINERS:
        raise BadInput(f"it has more than {MAX_CONTAINERS:,} lists and objects")
    note = cache(note)  # rival readings make the same assumptions, and each is told once
    try:
        document = schedules.document_in(text)
        if document is None:
            claims = schedules.parse_claims(text, given, asked, note)
        elif document.get("format") == refutations.FORMAT:
            return [_check_refutation(document, given, asked)]
        else:
            claims = schedules.claims_of(document, given, asked, note)
        del document  # the lists of a certificate may take gigabytes
        schedules.check_order(text, claims[0])
        if not asked:
            claims += schedules.hinted_claims(text, claims)
        return _check_claims(claims)
    except refutations.Malformed as error:
        raise BadInput(str(error)) from None
    except MemoryError:
        raise BadInput("it is too large for this machine's memory") from None


def _check_claims(claims: list[Claim]) -> list[Finding]:
    """Check the schedule of each line. All readings of one schedule must get the same verdict."""
    findings = []
    by_line = sorted(claims, key=lambda claim: claim.line)
    for line, rivals in groupby(by_line, key=lambda claim: claim.line):
        results = [_check_claim(claim) for claim in rivals]
        valid = [result for result in results if not result.fault]
        invalid = [result for result in results if result.fault]
        if valid and invalid:
            where = f"line {line}: " if line else ""
            raise BadInput(
                f"{where}it is ambiguous: read as {valid[0].reading}, it is valid; "
                f"read as {invalid[0].reading}, it is not. Write it so that only one reading fits"
            )
        findings.append(results[0])
        if invalid:
            break
    return findings


def _check_claim(claim: Claim) -> Finding:
    fault = None
    try:
        claim.schedule.check(claim.instance, claim.problem)
    except Invalid as error:
        fault = error
    return Finding(claim.problem, claim.periods, claim.schedule.form, fault, claim)


def _check_refutation(document: Fields, given: Periods | None, asked: Problem | None) -> Finding:
    document = schedules.refutation_in(document, given, asked)
    periods = Periods(from_document(document, Instance))
    fault = None
    try:
        refutations.check_refutation(document)
    except Invalid as error:
        fault = error
    return Finding(document["problem"], periods, "the certificate of a no", fault)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `TimeoutError` in the block after so many seconds. It must run in the main thread.

    The checkers are plain Python, so an interrupt stops them and no worker process is needed.
    """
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
