"""`pinwheel solve --each`: many lists, on all cores, answered in the order in which they came."""

import sys
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import starmap

import click

from pinwheel.cli.answers import slots_text, verdict_fields
from pinwheel.cli.batches import Batches
from pinwheel.cli.terminal import Exit, note, status_line
from pinwheel.formats.certificates import certificate_json
from pinwheel.formats.files import name_of
from pinwheel.formats.lines import line_instance, numbered_lines
from pinwheel.formats.text import BadInput
from pinwheel.limits import Overdue, now, step
from pinwheel.problems import Instance, Problem
from proofs_smt.oracle import Cause, Engine, Feasible, Unknown, Verdict
from proofs_smt.oracle.decision import decide_here, mention_slow_search, out_of_time
from proofs_smt.oracle.sparse.reuse import KnownSchedules

_MOST_RESIDUES = 1_000
_WIDEST = 60
_TICK = 0.2

Line = tuple[int, str | BadInput]
Answer = tuple[str, str, list[str]]  # the verdict's word or "bad", the line to print, and notes


@dataclass(frozen=True)
class Sweep:
    problem: Problem
    engine: Engine
    timeout: float
    slots: int | None
    as_json: bool

    def run(self, path: str) -> Exit:
        tally: Counter[str] = Counter()
        if self.engine == "auto" and self.problem != "exact":
            mention_slow_search()
        stream = Batches(self._decide, KnownSchedules, self._give_up).answers(numbered_lines(path))
        note_once, is_shared, shown_at = lru_cache(256)(note), sys.stdout.isatty(), 0.0
        with closing(stream), status_line() as show:
            for answers in stream:
                for word, text, notes in answers:
                    tally[word] += 1
                    if is_shared or notes or word == "bad":
                        sys.stdout.flush()
                        show("")
                        shown_at = 0
                    for remark in notes:
                        note_once(remark)
                    if word == "bad":
                        click.echo(f"pinwheel: {name_of(path)}: {text}", err=True)
                    else:
                        sys.stdout.write(text + "\n")
                sys.stdout.flush()
                if now() - shown_at > _TICK:
                    show(f"deciding: {_summary(tally)}")
                    shown_at = now()
        if not tally:
            raise BadInput(f"{name_of(path)}: there are no periods")
        if sys.stderr.isatty():
            click.echo(_summary(tally), err=True)
        return Exit.BAD_INPUT if tally["bad"] else Exit.UNKNOWN if tally["unknown"] else Exit.YES

    def _decide(self, line: Line, known: KnownSchedules, send_ready: Callable[[], None]) -> Answer:
        may_reuse = self.problem == "packing" and self.engine == "auto"

        def verdict(instance: Instance) -> Verdict:
            # This takes milliseconds at most, and a time limit would cost more than it does.
            if may_reuse and (yes := known.verdict(instance)) is not None:
                return yes
            send_ready()
            try:
                with step("deciding", self.timeout):
                    return decide_here(instance, self.problem, self.engine, None)
            except Overdue:
                return self._unknown(TimeoutError())

        return self._answer(line, verdict)

    def _give_up(self, line: Line, error: OSError) -> Answer:
        return self._answer(line, lambda _: self._unknown(error))

    def _unknown(self, error: OSError) -> Unknown:
        if isinstance(error, TimeoutError):
            return replace(out_of_time(self.timeout), problem=self.problem)
        return Unknown("none", str(error), Cause.CRASH, problem=self.problem)

    def _answer(self, line: Line, verdict_on: Callable[[Instance], Verdict]) -> Answer:
        (number, text), notes = line, list[str]()
        entry = line_instance(text, notes.append) if isinstance(text, str) else text
        if isinstance(entry, BadInput):
            return "bad", f"line {number}: {entry}", notes
        verdict = verdict_on(entry)
        return verdict.word, self._line(number, entry, verdict), notes

    def _line(self, number: int, instance: Instance, verdict: Verdict) -> str:
        if self.as_json:
            fields = {"line": number, **verdict_fields(verdict, self.slots, _MOST_RESIDUES)}
            pieces = certificate_json(instance, fields)
            return "".join(pieces).replace("\n  ", "").replace("\n", "")
        periods = " ".join(starmap(_run, instance.runs[:_WIDEST]))
        if len(periods) > _WIDEST:
            periods = periods[:_WIDEST].rpartition(" ")[0] + " ..."
        line = f"{verdict.word:<10}  line {number}: {periods}"
        if isinstance(verdict, Unknown):
            line += f"  ({verdict.reason})"
        elif isinstance(verdict, Feasible) and self.slots is not None:
            line += f"  slots {slots_text(verdict, self.slots)}"
        return line


@lru_cache(4_096)
def _run(period: int, count: int) -> str:
    return f"{period}x{count}" if count > 4 else " ".join([str(period)] * count)


def _summary(tally: Counter[str]) -> str:
    counts = (f"{tally[word]:,} {word}" for word in ("feasible", "infeasible", "unknown", "bad"))
    return f"{tally.total():,} lines ({', '.join(counts)})"
