"""A challenge from start to finish: hunt, shrink, confirm.

This process only keeps the books and the time. A user's code and the oracle run in workers.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from pinwheel.engine.challenge.cases import Case, Route, Trial
from pinwheel.engine.challenge.confirming import clean_pool, confirm
from pinwheel.engine.challenge.faults import DRAWING, LOADING, Failed, as_unknown, fault_of
from pinwheel.engine.challenge.jobs import Picker, Shrink, Try, opening
from pinwheel.engine.challenge.measuring import Measure, survey_of
from pinwheel.engine.challenge.outcome import Counterexample, Result
from pinwheel.engine.challenge.plan import Plan
from pinwheel.engine.challenge.trials import Bench
from pinwheel.engine.sources import one_line
from pinwheel.engine.sources.description import LARGEST_SIZE
from pinwheel.engine.variants import Subject, loader
from pinwheel.formats.reporting import BadInput, Note, unheard
from pinwheel.limits import Done, Ended, Pool, Said, Task, cores, now
from pinwheel.limits.pickling import why_unsendable
from pinwheel.problems import Instance

_MEMORY = 2 << 30  # for each worker
_OVERTIME = 2.5  # for the evidence of a counterexample that turns up at the last moment
_LAST_TRY = 1.5  # for a small case that was left open at the last moment
_HOPELESS_AFTER = 100  # faults, with not one usable output


def challenge(
    subject: Subject | Callable[[], Subject],
    *,
    budget: float = 60,
    seed: int = 0,
    max_size: int = LARGEST_SIZE,
    workers: int | None = None,
    progress: Callable[[Result], None] = lambda _: None,
    replay: Picker | None = None,
    started: float | None = None,
    suspects: Sequence[object] = (),
    first: Sequence[Picker] = (),
    growth: bool = True,
    note: Note = unheard,
) -> Result:
    """Look for a source instance whose output has the other answer, for `budget` seconds.

    `subject` is a `Construction` or `Reduction`, or a function that loads one, which then runs
    under the same limits. `progress` is called several times a second. `replay` picks the one
    instance to try. `suspects` are tried before any other, and so is what each of `first` picks.
    The budget counts from `started`, a reading of `time.monotonic`, or else from when a worker has
    started. With `growth`, some of it goes to measuring that. Ctrl-C ends the hunt early, and shows
    as `is_interrupted`. `note` is told what was read from the files of `replay` and `first`.
    """
    if not 0 < budget < float("inf"):
        raise BadInput(f"the budget must be a number of seconds above 0, not {budget}")
    patience = budget if replay else min(max(2.0, budget / 12), 60)
    result = Result(budget, seed, patience, is_replay=replay is not None)
    setup = Task(partial(Bench, loader(subject), patience, to_load=max(10.0, budget / 2)))
    if why := why_unsendable([setup, suspects, first, replay]):
        raise BadInput(f"a worker cannot be given this ({why}); pass a function that loads it")
    pool = Pool(1 if replay else workers or cores(), setup, _MEMORY, is_quiet=not replay)
    head_start = 0 if started is None else time.monotonic() - started
    with pool, clean_pool() as clean:
        hunt = _Hunt(pool, result, progress, now() - head_start, note)
        try:
            if started is None:
                hunt.await_a_worker()
            given = hunt.load(suspects, [replay] if replay else first)
            if given and replay:
                hunt.replay(given[0])
            elif hunt.routes:
                most = max_size if max_size < LARGEST_SIZE else float("inf")
                survey = survey_of(result, hunt.routes, most, pool.size) if growth else None
                hunt.search(Plan(result, hunt.routes, given, max_size, survey))
            if hunt.found:
                result.growth.caveat = "the measuring ended with the counterexample"
                clean.start()
                hunt.blame_a_half()
                hunt.shrink()
                hunt.follow_to_the_periods()
        except KeyboardInterrupt:
            result.is_interrupted = True
        for last_step in (hunt.end, partial(hunt.confirm, clean), hunt.tick):
            with suppress(KeyboardInterrupt):
                last_step()
    return result


class _Hunt:
    def __init__(
        self,
        pool: Pool,
        result: Result,
        progress: Callable[[Result], None],
        started: float,
        note: Note,
    ) -> None:
        self.pool, self.result, self._progress, self._started = pool, result, progress, started
        self._note = note
        self.routes: list[Route] = []
        self.found: Trial | None = None
        self._finder: Task | None = None
        self._plan: Plan | None = None
        self._trying: dict[Task, Case] = {}
        self._periods: Instance | None = None
        self._shown, self._has_a_worker = 0.0, False

    @property
    def deadline(self) -> float:
        return self._started + self.result.budget

    def tick(self) -> None:
        self.result.seconds = now() - self._started
        if self.result.seconds > self._shown + 0.2:
            self._shown = self.result.seconds
            self._progress(self.result)

    def _finished(self, next_task: Callable[[], Task | None]) -> Iterator[Done]:
        """Keeps the books for a moment."""
        for event in self.pool.events(next_task):
            if isinstance(event, Done):
                if event.error:
                    self._failed(event.task, event.error)
                self._trying.pop(event.task, None)
                yield event
            elif event.message is None:
                self._has_a_worker = True
            elif isinstance(event.message, str):
                self._note(event.message)
            else:
                self._hear(event)
        self.tick()

    def _hear(self, said: Said) -> None:
        if isinstance(trial := said.message, Case):
            self._trying[said.task] = said.message
            return
        self._trying.pop(said.task, None)
        self.result.record(trial)
        if self._plan:
            self._plan.note(said.task, trial)
        best = self.found
        if trial.disagrees and (not best or trial.case.simplicity < best.case.simplicity):
            self.found, self._finder = trial, said.task

    def _failed(self, task: Task, error: Exception) -> None:
        if isinstance(task.work, Measure):
            return
        case, seconds = self._trying.get(task), self.result.patience
        if isinstance(error, Failed):
            fault = error.fault
        elif isinstance(error, Ended):
            name, seconds = error.step[1:3] if error.step else (DRAWING, seconds)
            fault = fault_of(error, name if self.routes else LOADING, seconds, case)
        elif isinstance(error, BadInput):
            raise BadInput(one_line(error, 1000)) from None
        else:
            raise RuntimeError(f"in a worker: {type(error).__name__}: {error}") from error
        if fault.step == LOADING and fault.kind != "time":
            raise BadInput(f"the file does not load: it {fault.detail}")
        if fault.step == DRAWING and fault.kind == "raised":
            raise RuntimeError(f"in a worker: {fault.step} {fault.detail}")
        unknown = as_unknown(fault)
        if fault.case:
            trial = Trial(fault.case, seconds, fault=None if unknown else fault)
            self._hear(Said(task, replace(trial, of_source=unknown or trial.of_source)))
        elif not unknown:
            self.result.record(fault)

    def _run(self, work: Callable[[Bench], Any], deadline: float) -> Any:
        """What one job returns, if it does so in time."""
        waiting = [task := Task(work)]
        while now() < deadline:
            for done in list(self._finished(lambda: waiting.pop() if waiting else None)):
                if done.task is task or (done.task is self.pool.setup and done.error):
                    return done.result
        return None

    def await_a_worker(self) -> None:
        while not (self._has_a_worker or list(self._finished(lambda: None))):
            self._started = now()

    def load(self, values: Sequence[object], pickers: Sequence[Picker]) -> list[Case]:
        """The cases to try first. Even the shortest budget leaves a file the time to load, so that
        a hang means something."""
        opened = self._run(partial(opening, values, pickers), self.deadline + _OVERTIME)
        self.routes, picked, given = opened or ([], [], [])
        return [*picked, *given]

    def replay(self, case: Case) -> None:
        self.result.activity = "replaying"
        seconds = max(1, self.deadline - now())
        self._run(Try(case, seconds), now() + seconds + 0.7)

    def search(self, plan: Plan) -> None:
        self.result.activity, self._plan = "hunting", plan
        while not self.found and now() < self.deadline and not self._is_hopeless:
            finished = list(self._finished(lambda: None if self.found else plan.next_task()))
            for done in finished:
                plan.finished(done)
            if not (finished or self.pool.running or plan.has_more):
                break
        while not self.found and (trial := self.result.open_case) and trial.unknown.may_yield:
            last = self.deadline + _LAST_TRY
            if trial.seconds_allowed >= _LAST_TRY or now() > last:
                break
            self._run(Try(trial.case, _LAST_TRY), last)

    @property
    def _is_hopeless(self) -> bool:
        result = self.result
        is_barren = result.yes + result.no + result.unknown == 0
        faults = (count for (_, kind), count in result.fault_counts.items() if kind != "declined")
        return is_barren and sum(faults) >= _HOPELESS_AFTER

    def blame_a_half(self) -> None:
        """If the chain changes an answer, so does one of its two reductions, on a smaller scale."""
        assert self.found
        if self.found.case.route.name != "chain" or self.result.is_replay:
            return
        main, gadgets, _ = self.routes
        seconds = 2 * self.found.seconds_allowed
        deadline = min(now() + 3 * seconds, self.deadline)
        trial = self._run(Try(Case(gadgets, self.found.case.source), seconds), deadline)
        if trial and trial.output and not trial.disagrees:
            self._run(Try(Case(main, trial.output), seconds), deadline)

    def shrink(self) -> None:
        """Each worker with draws of its own, until one finds nothing simpler than the best."""
        result, seeds = self.result, count(self.result.seed)
        deadline = min(now() + max(3.0, result.budget / 4), self.deadline + 0.5)

        def next_task() -> Task | None:
            assert self.found
            case, leaning = self.found.case, self.found.source_answer
            if case.route.start.is_users and self._finder in self.pool.running:
                return None  # Hypothesis is still at it
            tally = result.tallies[case.route]
            tried = result.undecided_keys.union(tally.yes, tally.no)
            return Task(Shrink(case, leaning, next(seeds), tried))

        while self.found and not result.is_replay and now() < deadline:
            result.activity = f"shrinking a counterexample of size {self.found.case.size}"
            ends = [done.result for done in self._finished(next_task)]
            if self.found.case.complexity in ends:
                break
        self.pool.end(only_busy=True)

    def follow_to_the_periods(self) -> None:
        """A graph with the wrong answer refutes the gadgets. Its periods show it end to end."""
        if not (found := self.found) or found.case.route.name != "gadgets":
            return
        main, _, whole = self.routes
        deadline = min(now() + max(3.0, self.result.budget / 4), self.deadline + 1)
        seconds = max(0.1, deadline - now() - 0.3)
        trial = self._run(Try(Case(whole, found.case.source), seconds), deadline)
        if trial and trial.is_decided and not trial.disagrees:
            # Two wrongs made a right, so the graph is a counterexample to the second reduction.
            trial = self._run(Try(Case(main, found.output), seconds), deadline)
        self.found = trial if trial and trial.disagrees else found
        self._periods = trial and trial.output

    def end(self) -> None:
        """A user's step that had run for long on a small case when time ended is a fault too."""
        suspicious = self.result.patience / 2 if self.routes else 0
        for done in self.pool.end():
            assert isinstance(done.error, Ended)
            is_late = done.error.step and done.error.step.seconds >= suspicious
            is_small = not (case := self._trying.get(done.task)) or self.result.is_small(case)
            if is_late and is_small and not self.result.is_interrupted:
                self._failed(done.task, done.error)

    def confirm(self, clean: Pool) -> None:
        if not self.found:
            return
        self.result.activity = "checking the evidence"
        self.result.unconfirmed = "the check was interrupted"
        # The worker's start is not counted: a slow machine must not lose a counterexample.
        left = 0 if self.result.is_interrupted else max(0, self.deadline - now())
        found = confirm(clean, self.found, left + _OVERTIME, self.tick)
        if isinstance(found, Counterexample):
            found = replace(found, periods=found.periods or self._periods)
            self.result.counterexample, self.result.unconfirmed = found, ""
        else:
            self.result.unconfirmed = found
