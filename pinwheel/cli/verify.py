"""`pinwheel verify`. Nothing that it imports can reach z3."""

import os.path
from typing import NamedTuple

import click

from pinwheel.cli.answer_files import MAX_CONTAINERS as MAX_CONTAINERS
from pinwheel.cli.answer_files import Finding, check_text, time_limit
from pinwheel.cli.terminal import Exit, note, working
from pinwheel.formats.certificates import MAX_CERTIFICATE_BYTES
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.periods import Periods, parse_named_periods, read_tasks
from pinwheel.formats.text import located
from pinwheel.limits.clock import LONGEST_TIMEOUT
from pinwheel.problems import PROBLEMS, Problem

# What a valid schedule shows, for each problem. The blank is for the number of tasks.
_WHAT_HOLDS = {
    "packing": "each of the {:,} tasks runs in every window of its period",
    "covering": "no slot is idle, and none of the {:,} tasks runs twice in a window of its period",
    "exact": "each of the {:,} tasks runs exactly once in every window of its period",
}


class Answer(NamedTuple):
    """The exit status of `verify`, and the two lines that it prints."""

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
    given = None if periods is None else _given_periods(periods, problem)
    text = read_text(file, MAX_CERTIFICATE_BYTES, note)
    try:
        with located(name_of(file)), working("checking"), time_limit(timeout):
            answer = _answer(check_text(text, given, problem, note))
    except TimeoutError:
        click.echo(f"unknown: the time limit of {timeout:g} s ran out")
        return Exit.UNKNOWN
    click.echo(f"{answer.verdict}\n  read as {answer.reading}")
    return answer.status


def _given_periods(argument: str, asked: Problem | None) -> Periods:
    """Read the value of --periods, which is the name of a file or the periods themselves."""
    if not argument.isdigit() and os.path.exists(argument):  # noqa: PTH110 (never raises)
        return read_tasks(argument, note, asked)
    with located("--periods"):
        return parse_named_periods(argument, note, asked)


def _answer(findings: list[Finding]) -> Answer:
    """Put the findings into words. Only the last one can be invalid."""
    last = findings[-1]
    if last.fault:
        where = f"line {last.claim.line}: " if last.claim and last.claim.line else ""
        return Answer(Exit.NO, f"invalid: {where}{last.fault}", last.reading)
    if len(findings) > 1:
        verdict = f"valid: each of the {len(findings):,} lines is a schedule for its periods"
        return Answer(Exit.YES, verdict, f"{findings[0].reading}; and so on")
    if last.claim is None:
        problem = "exact packing" if last.problem == "exact" else last.problem
        return Answer(Exit.YES, f"valid: the periods have no schedule for {problem}", last.reading)
    what_holds = _WHAT_HOLDS[last.problem].format(last.periods.instance.tasks)
    return Answer(Exit.YES, f"valid: {what_holds}", last.reading)
