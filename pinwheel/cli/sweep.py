"""`pinwheel solve --each`: many lists, on all cores, answered in the order in which they came."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import starmap
from typing import NamedTuple

import click

from pinwheel.cli.answers import problem_to_decide, slots_text, verdict_fields
from pinwheel.cli.batches import Batches
from pinwheel.cli.terminal import Exit, note, status_line
from pinwheel.formats.certificates import certificate_json
from pinwheel.formats.files import name_of
from pinwheel.formats.lines import line_periods, numbered_lines
from pinwheel.formats.text import BadInput
from pinwheel.limits import Overdue, now, step
from pinwheel.problems import Instance, Problem
from proofs_smt.oracle import Cause, Engine, Feasible, Unknown, Verdict
from proofs_smt.oracle.decision import decide_here, mention_slow_search, out_of_time
from proofs_smt.oracle.sparse.reuse import KnownSchedules

_MOST_RESIDUES = 1_000  # on one line of JSON; a longer schedule stays a recipe of cuts
_WIDEST = 60  # characters of the periods on one line of text
_SECONDS_BETWEEN_UPDATES = 0.2  # of the status line
_NOTES_REMEMBERED = 256  # so that a note which every line causes is printed once

Line = tuple[int, str | BadInput]  # its number, and its text or why it has none


class Answer(NamedTuple):
    """What came of one line."""

    word: str  # "feasible", "infeasible", "unknown", or "bad" if it could not be read
    text: str  # to print
    notes: list[str]


@dataclass(frozen=True)
class Sweep:
    """The options of one run of `solve --each`. Each worker gets a copy."""

    problem: Problem | None  # None leaves it to each line, and means packing if that names none
    engine: Engine
    timeout: float
    slots: int | None
    as_json: bool

    def run(self, path: str) -> Exit:
        """Decide each line of the file, print the answers as they come, and return the status."""
        if self.engine == "auto" and self.problem != "exact":
            mention_slow_search()
        batches = Batches(self._decide, KnownSchedules, self._give_up)
        with closing(batches.answers(numbered_lines(path, self.problem))) as stream:
            tally = _print_answers(stream, name_of(path))
        if not tally:
            raise BadInput(f"{name_of(path)}: there are no periods")
        if sys.stderr.isatty():
            click.echo(_summary(tally), err=True)
        if tally["bad"]:
            return Exit.BAD_INPUT
        return Exit.UNKNOWN if tally["unknown"] else Exit.YES

    def _decide(self, line: Line, known: KnownSchedules, send_ready: Callable[[], None]) -> Answer:
        """Answer one line in a worker: by a schedule that it already knows, or by the oracle."""

        def verdict_on(instance: Instance, problem: Problem) -> Verdict:
            # Reuse takes milliseconds at most, and a time limit would cost more than it does.
            if problem == "packing" and self.engine == "auto":
                reused = known.verdict(instance)
                if reused is not None:
                    return reused
            send_ready()
            try:
                with step("deciding", self.timeout):
                    return decide_here(instance, problem, self.engine, None)
            except Overdue:
                return self._unknown(TimeoutError(), problem)

        return self._answer(line, verdict_on)

    def _give_up(self, line: Line, error: OSError) -> Answer:
        """Answer "unknown" for a line whose worker died or had to be ended."""
        return self._answer(line, lambda _, problem: self._unknown(error, problem))

    def _unknown(self, error: OSError, problem: Problem) -> Unknown:
        if isinstance(error, TimeoutError):
            return replace(out_of_time(self.timeout), problem=problem)
        return Unknown("none", str(error), Cause.CRASH, problem=problem)

    def _answer(self, line: Line, verdict_on: Callable[[Instance, Problem], Verdict]) -> Answer:
        """Read the periods on a line, ask `verdict_on` about them, and word the result."""
        number, text = line
        notes: list[str] = []
        read = line_periods(text, notes.append, self.problem) if isinstance(text, str) else text
        if isinstance(read, BadInput):
            return Answer("bad", f"line {number}: {read}", notes)
        verdict = verdict_on(read.instance, problem_to_decide(self.problem, read, notes.append))
        write = self._as_json if self.as_json else self._as_text
        return Answer(verdict.word, write(number, read.instance, verdict), notes)

    def _as_json(self, number: int, instance: Instance, verdict: Verdict) -> str:
        """Return what `solve --json` would print, on one line and with the line's number."""
        fields = {"line": number, **verdict_fields(verdict, self.slots, _MOST_RESIDUES)}
        return "".join(certificate_json(instance, fields)).replace("\n  ", "").replace("\n", "")

    def _as_text(self, number: int, instance: Instance, verdict: Verdict) -> str:
        """Return a line such as "feasible    line 1: 2 4 4"."""
        periods = " ".join(starmap(_run_text, instance.runs[:_WIDEST]))
        if len(periods) > _WIDEST:
            periods = periods[:_WIDEST].rpartition(" ")[0] + " ..."
        line = f"{verdict.word:<10}  line {number}: {periods}"
        if not self.problem and verdict.problem != "packing":
            line += f"  (as {verdict.problem})"
        if isinstance(verdict, Unknown):
            line += f"  ({verdict.reason})"
        elif isinstance(verdict, Feasible) and self.slots is not None:
            line += f"  slots {slots_text(verdict, self.slots)}"
        return line


def _print_answers(stream: Iterable[list[Answer]], file_name: str) -> Counter[str]:
    """Print the answers, with a status line below them, and return how often each word came."""
    tally: Counter[str] = Counter()
    note_once = lru_cache(_NOTES_REMEMBERED)(note)
    answers_go_to_terminal = sys.stdout.isatty()
    last_update = 0.0
    with status_line() as show_status:
        for answers in stream:
            for answer in answers:
                tally[answer.word] += 1
                is_bad = answer.word == "bad"
                # The status line must be wiped before anything else is written to the terminal.
                if answers_go_to_terminal or answer.notes or is_bad:
                    sys.stdout.flush()
                    show_status("")
                    last_update = 0
                for remark in answer.notes:
                    note_once(remark)
                if is_bad:
                    click.echo(f"pinwheel: {file_name}: {answer.text}", err=True)
                else:
                    sys.stdout.write(answer.text + "\n")
            sys.stdout.flush()
            if now() - last_update > _SECONDS_BETWEEN_UPDATES:
                show_status(f"deciding: {_summary(tally)}")
                last_update = now()
    return tally


@lru_cache(4_096)  # the lines of a sweep have the same few runs again and again
def _run_text(period: int, count: int) -> str:
    """Write a period with its count: as "4 4", or from five on as "4x5"."""
    return f"{period}x{count}" if count > 4 else " ".join([str(period)] * count)


def _summary(tally: Counter[str]) -> str:
    counts = (f"{tally[word]:,} {word}" for word in ("feasible", "infeasible", "unknown", "bad"))
    return f"{tally.total():,} lines ({', '.join(counts)})"
