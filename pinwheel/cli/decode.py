"""`pinwheel decode`."""

import json
from collections.abc import Mapping
from textwrap import wrap

import click

from pinwheel.cli.answer_files import read_answer, time_limit
from pinwheel.cli.chain import Chain, reduction_option
from pinwheel.cli.terminal import Exit, check_seconds, note, working
from pinwheel.formats.files import name_of
from pinwheel.formats.sources import Source, read_source
from pinwheel.formats.text import BadInput
from pinwheel.problems import Assignment, Formula, Graph, Invalid, Triple

Solution = Assignment | tuple[Triple, ...]


@click.command()
@click.argument("file")
@click.argument("answer")
@reduction_option
@click.option("--json", "as_json", is_flag=True, help="Print the solution as JSON.")
@click.option(
    "--timeout",
    type=float,
    default=600,
    metavar="SECONDS",
    show_default=True,
    help="The limit for checking and decoding.",
)
def decode(file: str, answer: str, reduction: str, as_json: bool, timeout: float) -> Exit:
    """Turn a schedule back into a solution of the formula, 3DM instance or graph in FILE.

    ANSWER holds a schedule of the periods that `reduce` gives for FILE, in any form that `verify`
    reads, or the certificate that there is none. Both it and the solution are checked.

    Exit status: 0 there is a solution, 1 there is none, 2 bad input or a wrong ANSWER, 3 out of
    time.

    \b
    Example:
      pinwheel reduce f.cnf --reduction direct --json -o periods.json
      pinwheel solve periods.json --certificate answer.json
      pinwheel decode f.cnf answer.json --reduction direct
    """
    check_seconds("--timeout", timeout)
    if file == answer == "-":
        raise BadInput("only one of the two files can be standard input")
    source = read_source(file, note)
    try:
        with working("decoding"), time_limit(timeout):
            solution = _decoded(Chain.of(source, reduction), answer)
    except TimeoutError:
        click.echo(f"unknown: the time limit of {timeout:g} s ran out")
        return Exit.UNKNOWN
    if as_json:
        click.echo(json.dumps(_document(source, solution)))
    else:
        click.echo("\n".join(_lines(source, solution)))
    return Exit.NO if solution is None else Exit.YES


def _decoded(chain: Chain, answer: str) -> Solution | None:
    """The solution in the file `answer`, or None if that file proves that there is none."""
    try:
        schedule = read_answer(answer, chain.instance, note).schedule
    except Invalid as error:
        raise BadInput(f"{name_of(answer)} is not a right answer: {error}") from None
    except BadInput as error:
        if "other periods" in str(error) and chain.three_dm:
            other = "paper" if chain.is_direct else "direct"
            raise BadInput(f"{error}. Was it made with --reduction {other}?") from None
        raise
    return None if schedule is None else chain.solution(schedule)


def _name_of_a_solution(source: Source) -> str:
    if isinstance(source, Formula):
        return "assignment"
    return "partition" if isinstance(source, Graph) else "matching"


def _literals(assignment: Assignment) -> list[int]:
    return [v if is_true else -v for v, is_true in assignment.items()]


def _document(source: Source, solution: Solution | None) -> dict[str, object]:
    listed = _literals(solution) if isinstance(solution, Mapping) else solution
    return {"answer": "no" if solution is None else "yes", _name_of_a_solution(source): listed}


def _lines(source: Source, solution: Solution | None) -> list[str]:
    """The answer for a terminal. That for a formula is in the form that SAT solvers print."""
    if isinstance(solution, Mapping):
        values = " ".join(map(str, [*_literals(solution), 0]))
        return ["s SATISFIABLE", *wrap(values, 80, initial_indent="v ", subsequent_indent="v ")]
    if isinstance(source, Formula):
        return ["s UNSATISFIABLE"]
    what = "triangle partition" if isinstance(source, Graph) else "perfect matching"
    if solution is None:
        return [f"no, it has no {what}"]
    return [f"yes, it has a {what}", *(f"  {', '.join(members)}" for members in solution)]
