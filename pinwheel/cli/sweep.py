"""`pinwheel solve --each`: many lists, on all cores, answered in the order in which they came."""

import sys
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from queue import Empty, Queue

import click

from pinwheel.cli.answers import slots_text, verdict_fields
from pinwheel.cli.terminal import Exit, note, status_line
from pinwheel.formats.certificates import certificate_json
from pinwheel.formats.files import name_of
from pinwheel.formats.lines import instance_lines
from pinwheel.formats.text import BadInput
from pinwheel.limits import cores, standby, within
from pinwheel.problems import Instance, Problem
from proofs_smt.oracle import Cause, Engine, Feasible, Unknown, Verdict
from proofs_smt.oracle.decision import decide_here, mention_slow_search, out_of_time

# How far the cores may run ahead of a slow line. It bounds the memory.
_WINDOW = 2_000
_MOST_RESIDUES = 1_000
_WIDEST = 60
_TICK = 0.2

Answer = tuple[str, str]  # the verdict's word or "bad", and the line to print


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
        pool = ThreadPoolExecutor(cores())
        with standby(cores()), status_line() as show:
            is_shared, shown_at = sys.stdout.isatty(), 0.0
            try:
                for answer in self._answers(path, pool):
                    if answer:
                        word, line = answer
                        tally[word] += 1
                        if is_shared or word == "bad":
                            show("")
                            shown_at = 0
                        self._print(path, word, line)
                    if time.monotonic() - shown_at > _TICK:
                        show(f"deciding: {_summary(tally)}")
                        shown_at = time.monotonic()
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
        if not tally:
            raise BadInput(f"{name_of(path)}: there are no periods")
        if sys.stderr.isatty():
            click.echo(_summary(tally), err=True)
        return Exit.BAD_INPUT if tally["bad"] else Exit.UNKNOWN if tally["unknown"] else Exit.YES

    def _print(self, path: str, word: str, line: str) -> None:
        if word == "bad":
            click.echo(f"pinwheel: {name_of(path)}: {line}", err=True)
        else:
            sys.stdout.write(line + "\n")
            sys.stdout.flush()

    def _answers(self, path: str, pool: ThreadPoolExecutor) -> Iterator[Answer | None]:
        """None now and then while nothing is ready. A thread reads, since a pipe may stall."""
        queue: Queue[Future[Answer] | Exception | None] = Queue(_WINDOW)

        def read() -> None:
            try:
                for number, entry in instance_lines(path, lru_cache(256)(note)):
                    queue.put(pool.submit(self._answer, number, entry))
                queue.put(None)
            except Exception as error:
                queue.put(error)

        threading.Thread(target=read, daemon=True).start()
        future: Future[Answer] | Exception | None = None
        while True:
            try:
                if (future := future or queue.get(timeout=_TICK)) is None:
                    return
                if isinstance(future, Exception):
                    raise future
                yield future.result(_TICK)
                future = None
            except (Empty, TimeoutError):
                yield None

    def _answer(self, number: int, entry: Instance | BadInput) -> Answer:
        if isinstance(entry, BadInput):
            return "bad", f"line {number}: {entry}"
        try:
            return within(self.timeout, partial(self._decide, number, entry))
        except TimeoutError:
            unknown = out_of_time(self.timeout)
        except ChildProcessError as error:
            unknown = Unknown("none", str(error), Cause.CRASH)
        return self._line(number, entry, replace(unknown, problem=self.problem))

    def _decide(self, number: int, instance: Instance) -> Answer:
        return self._line(number, instance, decide_here(instance, self.problem, self.engine, None))

    def _line(self, number: int, instance: Instance, verdict: Verdict) -> Answer:
        if self.as_json:
            fields = {"line": number, **verdict_fields(verdict, self.slots, _MOST_RESIDUES)}
            pieces = certificate_json(instance, fields)
            return verdict.word, "".join(pieces).replace("\n  ", "").replace("\n", "")
        periods = " ".join(_run(a, count) for a, count in instance.runs[:_WIDEST])
        if len(periods) > _WIDEST:
            periods = periods[:_WIDEST].rpartition(" ")[0] + " ..."
        line = f"{verdict.word:<10}  line {number}: {periods}"
        if isinstance(verdict, Unknown):
            line += f"  ({verdict.reason})"
        elif isinstance(verdict, Feasible) and self.slots is not None:
            line += f"  slots {slots_text(verdict, self.slots)}"
        return verdict.word, line


def _run(period: int, count: int) -> str:
    return f"{period}x{count}" if count > 4 else " ".join([str(period)] * count)


def _summary(tally: Counter[str]) -> str:
    counts = (f"{tally[word]:,} {word}" for word in ("feasible", "infeasible", "unknown", "bad"))
    return f"{tally.total():,} lines ({', '.join(counts)})"
