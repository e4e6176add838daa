"""A challenge from start to finish: hunt, shrink, confirm.

This process only records results and keeps the time. A user's code and the oracle run in workers.

A *route* is one of the maps under test, a *case* is a source instance on a route, and a *trial* is
one try of a case (see `cases.py`). A *job* is a piece of work for a worker (see `jobs.py`). A
*fault* is a call that gave no usable result, and the *patience* is the time limit for one call of a
user's code. A case is *small* if it must be decided before the verdict can be "survived" (see
`Result.is_small`).
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from pinwheel.engine.challenge.cases import Route, SourceCase, Trial
from pinwheel.engine.challenge.confirming import clean_pool, confirm
from pinwheel.engine.challenge.faults import DRAWING, LOADING, Failed, as_unknown, fault_of
from pinwheel.engine.challenge.jobs import Shrink, SourceReader, Try, opening
from pinwheel.engine.challenge.measuring import Measure, survey_of
from pinwheel.engine.challenge.outcome import Counterexample, Result
from pinwheel.engine.challenge.plan import Plan
from pinwheel.engine.challenge.trials import LoadedReduction
from pinwheel.engine.sources import one_line
from pinwheel.engine.sources.description import LARGEST_SIZE
from pinwheel.engine.variants import Subject, loader
from pinwheel.formats.reporting import BadInput, Note, unheard
from pinwheel.limits import Done, Ended, Pool, Said, Task, cores, now
from pinwheel.limits.pickling import why_unsendable
from pinwheel.problems import Instance

_MEMORY = 2 << 30  # for each worker
# Seconds past the budget: for the evidence of a counterexample that turns up at the last moment,
# and for one more try of a small case that is still unknown. Together they stay under five.
_OVERTIME, _LAST_TRY = 2.5, 1.5
# The hunt ends after this many faults, if the reduction has not given one usable output.
_HOPELESS_AFTER = 100
_PROGRESS_EVERY = 0.2  # seconds


def challenge(
    subject: Subject | Callable[[], Subject],
    *,
    budget: float = 60,
    seed: int = 0,
    max_size: int = LARGEST_SIZE,
    workers: int | None = None,
    progress: Callable[[Result], None] = lambda _: None,
    replay: SourceReader | None = None,
    started: float | None = None,
    suspects: Sequence[object] = (),
    first: Sequence[SourceReader] = (),
    growth: bool = True,
    note: Note = unheard,
) -> Result:
    """Look for a source instance whose answer a reduction changes.

    The reduction runs in worker processes, under limits of time and memory. An instance that is
    found is shrunk, and then confirmed in a process that never ran the reduction. Ctrl-C ends the
    search early, and the result then has `is_interrupted`.

    Args:
        subject: A `Construction` or a `Reduction`, or a function that returns one.
        budget: How many seconds to search for.
        seed: Decides which instances are drawn.
        max_size: The size of the largest source instance to try.
        workers: How many processes to use. By default there is one for each core.
        progress: Is called several times a second with the result so far.
        replay: Gives one instance, which is then the only one that is tried.
        started: A reading of `time.monotonic` from which the budget counts. By default it counts
            from when the first worker is ready.
        suspects: Source instances to try before any other.
        first: Functions like `replay`, whose instances are also tried first.
        growth: Whether a tenth of the time goes to measuring how the output grows.
        note: Is told what was read from the files of `replay` and `first`.

    Returns:
        A `Result`, whose `verdict` is "refuted", "survived" or "undecided". If it is "refuted",
        `counterexample` holds the instance, and `direction` is "unsound" or "incomplete".

    Raises:
        BadInput: If the budget is not positive, or the subject cannot be loaded or is incomplete.

    Example:
        >>> from pinwheel import Graph, Reduction, challenge
        >>> class AlwaysYes(Reduction):
        ...     source = Graph
        ...     def instance(self, graph):
        ...         return [2, 2]
        >>> result = challenge(AlwaysYes(), max_size=2)
        >>> result.verdict, result.direction, result.counterexample.case.source.n
        ('refuted', 'unsound', 2)
    """
    if not 0 < budget < float("inf"):
        raise BadInput(f"the budget must be a number of seconds above 0, not {budget}")
    # One call may take a twelfth of the budget, so that a few slow cases cannot use it all up.
    patience = budget if replay else min(max(2.0, budget / 12), 60)
    result = Result(budget, seed, patience, is_replay=replay is not None)
    setup = Task(partial(LoadedReduction, loader(subject), patience, to_load=max(10.0, budget / 2)))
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
                # Growth is measured at sizes far above `LARGEST_SIZE`, unless the caller asked for
                # less.
                most = max_size if max_size < LARGEST_SIZE else float("inf")
                survey = survey_of(result, hunt.routes, most, pool.size) if growth else None
                hunt.search(Plan(result, hunt.routes, given, max_size, survey))
            if hunt.found:
                result.growth.caveat = "the measuring ended with the counterexample"
                clean.start()
                hunt.find_the_faulty_link()
                hunt.shrink()
                hunt.follow_to_the_periods()
        except KeyboardInterrupt:
            result.is_interrupted = True
        for last_step in (hunt.end, partial(hunt.confirm, clean), hunt.tick):
            with suppress(KeyboardInterrupt):  # a second Ctrl-C skips only one of these
                last_step()
    return result


class _Hunt:
    """The parent's side of a challenge. `challenge` calls its public methods in order."""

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
        self.found: Trial | None = None  # the simplest trial whose answers differ
        self._finder: Task | None = None  # the job that found it
        self._plan: Plan | None = None
        self._trying: dict[Task, SourceCase] = {}  # the case that each job is in the middle of
        self._periods: Instance | None = None  # of a counterexample to the gadgets
        # When progress was last reported, and whether some worker has finished its imports.
        self._shown, self._has_a_worker = 0.0, False

    @property
    def deadline(self) -> float:
        return self._started + self.result.budget

    def tick(self) -> None:
        """Update the time that is used, and report progress if that is due."""
        self.result.seconds = now() - self._started
        if self.result.seconds > self._shown + _PROGRESS_EVERY:
            self._shown = self.result.seconds
            self._progress(self.result)

    def _finished(self, next_task: Callable[[], Task | None]) -> Iterator[Done]:
        """Give idle workers a job, record what is heard within a moment, and yield ended jobs.

        A worker sends None once its imports are done, a string as a note for the user, a case when
        it begins one, and a trial when it has finished one.
        """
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
        """Record that a worker has begun a case, or has finished a trial."""
        if isinstance(said.message, SourceCase):
            self._trying[said.task] = said.message
            return
        trial = said.message
        self._trying.pop(said.task, None)
        self.result.record(trial)
        if self._plan:
            self._plan.note(said.task, trial)
        best = self.found
        if trial.disagrees and (not best or trial.case.simplicity < best.case.simplicity):
            self.found, self._finder = trial, said.task

    def _failed(self, task: Task, error: Exception) -> None:
        """Record a job that raised an error, or whose worker ended, as a fault or an unknown case.

        Raises `BadInput` if the cause is a file or an example that cannot be used, and
        `RuntimeError` if it is a bug in our own code.
        """
        if isinstance(task.work, Measure):
            return  # the survey notes that itself
        case, seconds = self._trying.get(task), self.result.patience
        if isinstance(error, Failed):
            fault = error.fault
        elif isinstance(error, Ended):
            # A worker that ended outside any named step was running our own code.
            name = DRAWING
            if error.step:
                name, seconds = error.step.name, error.step.seconds
            # The routes are known only once the user's file has loaded.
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
        if fault.case and unknown:
            self._hear(Said(task, Trial(fault.case, seconds, of_source=unknown)))
        elif fault.case:
            self._hear(Said(task, Trial(fault.case, seconds, fault=fault)))
        elif not unknown:
            self.result.record(fault)

    def _run(self, work: Callable[[LoadedReduction], Any], deadline: float) -> Any:
        """Run one job, and return its result. Return None if it fails or the deadline passes.

        A worker that fails to load the reduction counts as a failure of the job.
        """
        task = Task(work)
        waiting = [task]
        while now() < deadline:
            for done in list(self._finished(lambda: waiting.pop() if waiting else None)):
                if done.task is task or (done.task is self.pool.setup and done.error):
                    return done.result
        return None

    def await_a_worker(self) -> None:
        """Wait until a worker has done its imports or has failed, and start the budget then."""
        while not self._has_a_worker:
            if list(self._finished(lambda: None)):
                return
            self._started = now()

    def load(self, values: Sequence[object], readers: Sequence[SourceReader]) -> list[SourceCase]:
        """Learn the routes of the reduction from a worker, and return the cases to try first.

        The cases are made from the instances in `values`, from those that `readers` give, and from
        the reduction's own examples. If loading runs out of time, there are no cases and `routes`
        stays empty.
        """
        # The overtime gives a file time to load under even the shortest budget. So a file that is
        # still loading after it has probably hung.
        opened = self._run(partial(opening, values, readers), self.deadline + _OVERTIME)
        if opened is None:
            return []
        self.routes = opened.routes
        return list(opened.first_cases)

    def _route(self, name: str) -> Route:
        return next(route for route in self.routes if route.name == name)

    def replay(self, case: SourceCase) -> None:
        """Try one case, with the whole budget."""
        self.result.activity = "replaying"
        seconds = max(1, self.deadline - now())
        # The wait is a little longer than the worker's limit, so that its reply can arrive.
        self._run(Try(case, seconds), now() + seconds + 0.7)

    def search(self, plan: Plan) -> None:
        """Run the plan's jobs until two answers differ, the time is up, or there are no more."""
        self.result.activity, self._plan = "hunting", plan
        while not self.found and now() < self.deadline and not self._is_hopeless:
            finished = list(self._finished(lambda: None if self.found else plan.next_task()))
            for done in finished:
                plan.finished(done)
            if not (finished or self.pool.running or plan.has_more):
                break
        # A small case that is unknown rules out "survived". If it has had only its short first try,
        # it gets one more.
        while not self.found and (trial := self.result.open_case) and trial.unknown.may_yield:
            last = self.deadline + _LAST_TRY
            if trial.seconds_allowed >= _LAST_TRY or now() > last:
                break
            self._run(Try(trial.case, _LAST_TRY), last)

    @property
    def _is_hopeless(self) -> bool:
        """Whether the reduction has failed many times, and has never given a usable output."""
        result = self.result
        is_barren = result.yes + result.no + result.unknown == 0
        faults = (count for (_, kind), count in result.fault_counts.items() if kind != "declined")
        return is_barren and sum(faults) >= _HOPELESS_AFTER

    def find_the_faulty_link(self) -> None:
        """If the chain changes an answer, try its two reductions alone, to get a smaller case.

        The chain leads from 3DM to a graph, and from there to periods. A trial of either half whose
        answers differ replaces `found`, by way of `_hear`.
        """
        assert self.found
        if self.found.case.route.name != "chain" or self.result.is_replay:
            return
        main, gadgets = self._route("main"), self._route("gadgets")
        seconds = 2 * self.found.seconds_allowed
        deadline = min(now() + 3 * seconds, self.deadline)
        trial = self._run(Try(SourceCase(gadgets, self.found.case.source), seconds), deadline)
        if trial and trial.output and not trial.disagrees:
            self._run(Try(SourceCase(main, trial.output), seconds), deadline)

    def shrink(self) -> None:
        """Shrink the counterexample in all workers, each with a seed of its own.

        This ends when one of them finds nothing simpler than the best, or after a quarter of the
        budget.
        """
        result, seeds = self.result, count(self.result.seed)
        deadline = min(now() + max(3.0, result.budget / 4), self.deadline + 0.5)

        def next_task() -> Task | None:
            assert self.found
            case, likely_answer = self.found.case, self.found.source_answer
            if case.route.start.is_users and self._finder in self.pool.running:
                return None  # Hypothesis is still shrinking it
            tally = result.tallies[case.route]
            tried = result.undecided_keys.union(tally.yes, tally.no)
            return Task(Shrink(case, likely_answer, next(seeds), tried))

        while self.found and not result.is_replay and now() < deadline:
            result.activity = f"shrinking a counterexample of size {self.found.case.size}"
            # Each `Shrink` job returns the complexity of the simplest counterexample it knows.
            ends = [done.result for done in self._finished(next_task)]
            if self.found.case.complexity in ends:
                break
        self.pool.end(only_busy=True)

    def follow_to_the_periods(self) -> None:
        """For a counterexample to the gadgets, also find the periods, to show it end to end.

        The gadgets turn 3DM into a graph, so such a counterexample has no periods of its own. If
        the chain or the main route also changes an answer here, that trial becomes the
        counterexample.
        """
        found = self.found
        if not found or found.case.route.name != "gadgets":
            return
        main, whole = self._route("main"), self._route("chain")
        deadline = min(now() + max(3.0, self.result.budget / 4), self.deadline + 1)
        seconds = max(0.1, deadline - now() - 0.3)
        trial = self._run(Try(SourceCase(whole, found.case.source), seconds), deadline)
        if trial and trial.is_decided and not trial.disagrees:
            # The periods have the answer of the 3DM instance, which the graph had not. So the
            # graph is a counterexample to the main route.
            trial = self._run(Try(SourceCase(main, found.output), seconds), deadline)
        self.found = trial if trial and trial.disagrees else found
        self._periods = trial and trial.output

    def end(self) -> None:
        """End the workers, and record a fault for any that seems to have hung.

        That is one that has spent half the patience or more in a single step, on a small case or on
        no case at all. Nothing is recorded after Ctrl-C.
        """
        # Without routes the file never finished loading, which is reported however short it was.
        suspicious = self.result.patience / 2 if self.routes else 0
        for done in self.pool.end():
            assert isinstance(done.error, Ended)
            is_late = done.error.step and done.error.step.seconds >= suspicious
            case = self._trying.get(done.task)
            is_small = not case or self.result.is_small(case)
            if is_late and is_small and not self.result.is_interrupted:
                self._failed(done.task, done.error)

    def confirm(self, clean: Pool) -> None:
        """Have the clean worker check the counterexample, and put the outcome in the result."""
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
