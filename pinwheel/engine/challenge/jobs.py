"""What a worker can be asked to do, and its loop."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection
from random import Random

import hypothesis

from pinwheel.formats.text import BadInput
from pinwheel.problems import Graph, ThreeDM
from pinwheel.reductions import Problem
from pinwheel.engine.challenge.cases import Case, Route, Trial, Written
from properties.challenge.judge.clock import Clock, Failed, one_line
from pinwheel.engine.challenge.literals import read
from pinwheel.engine.challenge.maps import Map, maps_of
from pinwheel.engine.challenge.trials import output_of, portable, try_case
from properties.challenge.loading import Subject
from strategies.sampling import sample_graph, sample_three_dm

LOADING = "loading the file"

Report = Callable[[Trial], None]


@dataclass(frozen=True)
class Try:
    case: Case
    seconds: float

    @property
    def route(self) -> Route:
        return self.case.route

    def run(self, clock: Clock, mapping: Map, report: Report) -> None:
        source: object = self.case.source
        if isinstance(source, Written):
            source = read(source.text)
        report(try_case(clock, mapping, self.case, source, self.seconds))


@dataclass(frozen=True)
class Draw:
    """A random instance of this size. With `sift`, the first in so many seconds on which the map
    departs from the paper's: a rare departure is far cheaper to find than to decide."""

    route: Route
    size: int
    seed: int
    seconds: float
    sift: float = 0.0
    leaning: bool | None = None
    simpler_than: tuple[int, ...] | None = None

    def run(self, clock: Clock, mapping: Map, report: Report) -> None:
        until = time.monotonic() + self.sift
        for case in self._cases(clock, mapping):
            is_simple = self.simpler_than is None or case.complexity < self.simpler_than
            if is_simple and not (self.sift and _is_usual(clock, mapping, case)):
                return report(try_case(clock, mapping, case, case.source, self.seconds))
            if time.monotonic() > until:
                break
        return None

    def _cases(self, clock: Clock, mapping: Map) -> Iterator[Case]:
        random = Random(self.seed)
        sample: Callable[[Random, int, bool | None], Graph | ThreeDM]
        sample = sample_graph if mapping.source is Graph else sample_three_dm
        while True:
            yield Case(self.route, sample(random, self.size, self.leaning))


def _is_usual(clock: Clock, mapping: Map, case: Case) -> bool:
    if mapping.papers is None:
        return False
    clock.case, clock.source_answer = case, None
    return bool(output_of(clock, mapping, case.source) == mapping.papers(case.source))


class _Disagreement(Exception):
    pass


@dataclass(frozen=True)
class Explore:
    """A run of Hypothesis on a user's own strategy. It shrinks a disagreement by itself."""

    route: Route
    seed: int
    seconds: float
    examples: int

    def run(self, clock: Clock, mapping: Map, report: Report) -> None:
        problem = mapping.source
        assert isinstance(problem, Problem) and problem.instances is not None
        name = f"the strategy of {problem.name}"
        ours: list[Exception] = []

        @hypothesis.seed(self.seed)
        @hypothesis.settings(
            max_examples=self.examples,
            database=None,
            deadline=None,
            derandomize=False,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.target, hypothesis.Phase.shrink],
            report_multiple_bugs=False,
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(problem.instances)
        def agrees(source: object) -> None:
            try:
                case = Case(self.route, portable(clock, problem, source))  # type: ignore[arg-type]
                report(trial := try_case(clock, mapping, case, source, self.seconds))
            except Exception as error:
                ours.append(error)
                raise
            clock.expect(name)
            if trial.disagrees:
                raise _Disagreement
            hypothesis.target(float(case.size if trial.is_decided else 0))

        clock.expect(name)
        try:
            agrees()
        except _Disagreement:
            return
        except (Exception, SystemExit) as error:
            if ours:
                raise ours[0] from None
            if not isinstance(error, hypothesis.errors.Flaky):  # a time limit can make it so
                clock.case = None
                raise Failed(clock.fault(name, clock.patience, error)) from None


Job = Try | Draw | Explore


@dataclass(frozen=True)
class Ready:
    routes: list[Route]


@dataclass(frozen=True)
class Done:
    pass


def serve(load: Callable[[], Subject], patience: float, to_load: float, pipe: Connection) -> None:
    """Sends `Ready`, and then for each job its steps, trials and faults, and `Done`."""
    clock = Clock(pipe.send, patience)
    try:
        loaded = clock.users(LOADING, partial(_loaded, load), to_load)
        if isinstance(loaded, BadInput):
            raise loaded
        maps = {mapping.route.name: mapping for mapping in loaded}
        pipe.send(Ready([mapping.route for mapping in loaded]))
        while True:
            job = pipe.recv()
            try:
                job.run(clock, maps[job.route.name], pipe.send)
            except Failed as failure:
                pipe.send(failure.fault)
            pipe.send(Done())
    except Failed as failure:
        pipe.send(failure.fault)
    except BadInput as error:
        pipe.send(BadInput(one_line(error)))
    except (EOFError, MemoryError):  # a new worker takes over
        return
    except Exception as error:
        pipe.send(RuntimeError(f"in a worker: {type(error).__name__}: {error}"))


def _loaded(load: Callable[[], Subject]) -> list[Map] | BadInput:
    try:
        return maps_of(load())
    except BadInput as error:
        return error
