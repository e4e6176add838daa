"""A challenge from start to finish: hunt, shrink, confirm.

This process only keeps the books and the time. A user's code and the oracle run in workers.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random

from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, Instance, ThreeDM
from pinwheel.reductions import Construction, Reduction
from pinwheel.engine.challenge.cases import Case, Fault, Route, Trial, Value
from pinwheel.engine.challenge.confirming import confirm
from properties.challenge.judge.crew import Crew, Event, Finished
from pinwheel.engine.challenge.jobs import LOADING, Job, Try
from properties.challenge.judge.workers import cores
from properties.challenge.loading import Subject
from pinwheel.engine.challenge.outcome import Counterexample, Result
from pinwheel.engine.challenge.plan import Ladder
from properties.challenge.search.shrinking import renumbered, simpler_jobs

LARGEST_SIZE = 600
_OVERTIME = 3.0  # for the evidence of a counterexample that turns up at the last moment
_HOPELESS_AFTER = 100  # faults, with not one usable output
_ROUTES = ("main", "gadgets", "chain")  # by how much a counterexample on each one explains


def challenge(
    subject: Subject | Callable[[], Subject],
    *,
    budget: float = 60,
    seed: int = 0,
    max_size: int = LARGEST_SIZE,
    workers: int | None = None,
    progress: Callable[[Result], None] = lambda _: None,
    replay: Callable[[list[Route]], tuple[Route, Value]] | None = None,
    started: float | None = None,
    suspects: Sequence[Graph | ThreeDM] = (),
) -> Result:
    """Look for a source instance whose output has the other answer, for `budget` seconds.

    `subject` is a `Construction` or `Reduction`, or a function that loads one, which then runs
    under the same limits. `progress` is called several times a second. `replay` picks the one
    instance to try, and `suspects` are tried before any other. The budget counts from `started`, a
    reading of `time.monotonic`. Ctrl-C ends the hunt early, and shows as `is_interrupted`.
    """
    if not 0 < budget < float("inf"):
        raise BadInput(f"the budget must be a number of seconds above 0, not {budget}")
    load = (lambda: subject) if isinstance(subject, Construction | Reduction) else subject
    patience = budget if replay else min(max(2.0, budget / 12), 60)
    result = Result(budget, seed, patience, is_replay=replay is not None)
    size = 1 if replay else workers or cores()
    crew = Crew(load, size, patience, to_load=max(10.0, budget / 2), quiet=not replay)
    hunt = _Hunt(crew, result, progress, time.monotonic() if started is None else started)
    try:
        hunt.load()
        if crew.routes:
            hunt.replay(*replay(crew.routes)) if replay else hunt.search(max_size, suspects)
        if hunt.found:
            hunt.blame_a_half()
            hunt.shrink()
            hunt.follow_to_the_periods()
    except KeyboardInterrupt:
        result.is_interrupted = True
    finally:
        for fault in crew.end(suspicious=0 if not crew.routes else patience / 2):
            if not result.is_interrupted:
                result.record(fault)
    for last_step in (hunt.confirm, hunt.tick):
        with suppress(KeyboardInterrupt):
            last_step()
    return result


class _Hunt:
    def __init__(
        self, crew: Crew, result: Result, progress: Callable[[Result], None], started: float
    ) -> None:
        self.crew, self.result, self._progress, self._started = crew, result, progress, started
        self.deadline = started + result.budget
        self.found: Trial | None = None
        self._periods: Instance | None = None
        self._shown = 0.0

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def tick(self) -> None:
        self.result.seconds = time.monotonic() - self._started
        if self.result.seconds > self._shown + 0.2:
            self._shown = self.result.seconds
            self._progress(self.result)

    def _events(self, next_job: Callable[[], Job | None]) -> Iterator[Event]:
        for event in self.crew.events(next_job):
            if not isinstance(event, Finished):
                self.result.record(event)
            if isinstance(event, Trial) and event.disagrees:
                self.found = min(self.found or event, event, key=_simplicity)
            yield event
        self.tick()

    def _run(self, job: Job, deadline: float) -> Trial | None:
        """One job, to its end."""
        waiting, trial = [job], None
        while time.monotonic() < deadline:
            for event in self._events(lambda: waiting.pop() if waiting else None):
                if isinstance(event, Finished) and event.job is job:
                    return trial
                if isinstance(event, Trial) and isinstance(job, Try) and event.case == job.case:
                    trial = event
        return trial

    def load(self) -> None:
        # Even the shortest budget leaves a file the time to load, so that a hang means something.
        while not self.crew.routes and self.seconds_left > -1:
            events = list(self._events(lambda: None))
            for fault in (e for e in events if isinstance(e, Fault) and e.step == LOADING):
                if fault.kind != "time":
                    raise BadInput(f"the file does not load: it {fault.detail}")
                return

    def replay(self, route: Route, source: Value) -> None:
        self.result.activity = "replaying"
        self._run(Try(Case(route, source), max(0.1, self.seconds_left)), self.deadline)

    def search(self, max_size: int, suspects: Sequence[Graph | ThreeDM]) -> None:
        self.result.activity = "hunting"
        ladder = Ladder(self.crew.routes, self.result.seed, max_size, self.result.budget)
        ladder.begin_with(suspects, self.crew.routes)
        is_exhausted = False

        def next_job() -> Job | None:
            nonlocal is_exhausted
            job = None if self.found else ladder.next_job(self.seconds_left)
            is_exhausted = job is None
            return job

        while not self.found and self.seconds_left > 0 and not self._is_hopeless:
            if is_exhausted and not self.crew.is_busy:
                return
            for event in self._events(next_job):
                if isinstance(event, Finished):
                    ladder.finished(event.job, event.seconds)
                elif isinstance(event, Trial):
                    ladder.note(event)

    @property
    def _is_hopeless(self) -> bool:
        result = self.result
        is_barren = result.yes + result.no + result.unknown == 0
        return is_barren and result.fault_counts.total() >= _HOPELESS_AFTER

    def blame_a_half(self) -> None:
        """If the chain changes an answer, so does one of its two reductions, on a smaller scale."""
        assert self.found
        if self.found.case.route.name != "chain" or self.result.is_replay:
            return
        main, gadgets, _ = self.crew.routes
        seconds = 2 * self.found.seconds_allowed
        deadline = min(time.monotonic() + 3 * seconds, self.deadline)
        trial = self._run(Try(Case(gadgets, self.found.case.source), seconds), deadline)
        if trial and not trial.disagrees and isinstance(trial.output, Graph):
            self._run(Try(Case(main, trial.output), seconds), deadline)

    def shrink(self) -> None:
        """Until no simpler candidate is left, or a quarter of the budget has gone."""
        assert self.found
        if self.result.is_replay:
            return
        deadline = min(time.monotonic() + max(3.0, self.result.budget / 4), self.deadline)
        random = Random(self.result.seed)
        best, jobs, is_exhausted = None, iter(list[Job]()), False

        def next_job() -> Job | None:
            nonlocal is_exhausted
            is_exhausted = (job := next(jobs, None)) is None
            return job

        while time.monotonic() < deadline:
            if best is not self.found:
                best, is_exhausted = self.found, False
                jobs = simpler_jobs(best, random)
                self.result.activity = f"shrinking a counterexample of size {best.case.size}"
            elif is_exhausted and not self.crew.is_busy:
                break
            list(self._events(next_job))
        if (plain := renumbered(self.found.case)) != self.found.case:
            again = Try(plain, max(self.found.seconds_allowed, 1))
            trial = self._run(again, self.deadline + 0.5)
            self.found = trial if trial and trial.disagrees else self.found

    def follow_to_the_periods(self) -> None:
        """A graph with the wrong answer refutes the gadgets. Its periods show it end to end."""
        if not (found := self.found) or found.case.route.name != "gadgets":
            return
        main, _, whole = self.crew.routes
        deadline = min(time.monotonic() + max(3.0, self.result.budget / 4), self.deadline + 1)
        seconds = max(0.1, deadline - time.monotonic() - 0.3)
        trial = self._run(Try(Case(whole, found.case.source), seconds), deadline)
        if trial and trial.is_decided and not trial.disagrees and isinstance(found.output, Graph):
            # Two wrongs made a right, so the graph is a counterexample to the second reduction.
            trial = self._run(Try(Case(main, found.output), seconds), deadline)
        self.found = trial if trial and trial.disagrees else found
        if trial and isinstance(trial.output, Instance):
            self._periods = trial.output

    def confirm(self) -> None:
        if not self.found:
            return
        self.result.activity = "checking the evidence"
        self.result.unconfirmed = "the check was interrupted"
        last = time.monotonic() + 2 if self.result.is_interrupted else self.deadline + _OVERTIME
        found = confirm(self.found, last, self.tick)
        if isinstance(found, Counterexample):
            found = replace(found, periods=found.periods or self._periods)
            self.result.counterexample, self.result.unconfirmed = found, ""
        else:
            self.result.unconfirmed = found


def _simplicity(trial: Trial) -> tuple[object, ...]:
    """Ties go the same way whichever worker is first, so that a small counterexample repeats."""
    case = trial.case
    return _ROUTES.index(case.route.name), case.complexity, repr(case.source)
