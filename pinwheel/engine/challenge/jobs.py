"""What a worker can be asked to do. Each job is called with the worker's `Bench`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

import hypothesis

from pinwheel.engine.challenge.cases import Case, Route, Trial
from pinwheel.engine.challenge.faults import DRAWING, LOADING
from pinwheel.engine.challenge.trials import Bench
from pinwheel.engine.generating import UNCHECKED, Enough, explore
from pinwheel.engine.shrinking import shrink
from pinwheel.engine.sources import Unusable, one_line
from pinwheel.formats.text import BadInput
from pinwheel.limits import now
from pinwheel.problems import Invalid

_BATCH = 0.05  # seconds of draws, so that small cases do not each wait for the parent
_TO_DRAW = 30.0

Picker = Callable[[list[Route]], tuple[Route, Any]]


def first_effort(route: Route, size: int) -> float:
    """Seconds for a first try: several times what the paper's outputs need."""
    n = 4 if route.start.is_users else size * route.scale  # their sizes have no known unit
    return 0.4 + n / 40 + (n / 150) ** 2


def opening(
    values: Sequence[object], pickers: Sequence[Picker], bench: Bench
) -> tuple[list[Route], list[Case], list[Case]]:
    """The routes, the cases that were picked, and those of `values` and the `examples`."""
    routes = [mapping.route for mapping in bench.maps.values()]

    def cases_of(value: object) -> list[Case]:
        cases, objections = [], []
        for route in routes:
            try:
                cases.append(Case(route, route.start.as_source(route.start.value_of(value))))
            except (Unusable, Invalid) as error:
                objections.append(str(error).removeprefix("returned "))
        if not cases:
            raise BadInput(f"the example {one_line(repr(value), 60)} is refused: {objections[0]}")
        return cases

    def read() -> tuple[list[Route], list[Case], list[Case]]:
        examples = getattr(bench.subject, "examples", ())
        given = [*values, *(() if callable(examples) else examples)]
        picked = [Case(*pick(routes)) for pick in pickers]
        return routes, picked, [case for value in given for case in cases_of(value)]

    return bench.call(LOADING, read)


@dataclass(frozen=True)
class Try:
    case: Case
    seconds: float

    def __call__(self, bench: Bench) -> Trial:
        return bench.try_case(self.case, self.seconds)


def _ask(bench: Bench, case: Case) -> tuple[bool | None, bool]:
    """The source's answer, and whether the output's differs. No case is tried twice."""
    if case.key not in bench.seen:
        bench.try_case(case, min(bench.patience, first_effort(case.route, case.size)))
    return bench.seen[case.key]


@dataclass(frozen=True)
class Draw:
    """Random instances of these sizes. One that `sifts` tries only those on which the map departs
    from the paper's: a rare departure is far cheaper to find than to decide."""

    route: Route
    sizes: range
    seed: int
    sifts: bool

    def __call__(self, bench: Bench) -> None:
        random, until = Random(self.seed), now() + _BATCH

        def ask(source: object) -> bool | None:
            if self.sifts and bench.is_usual(Case(self.route, source)):
                return None
            answer, differs = _ask(bench, Case(self.route, source))
            if differs:
                raise Enough
            return answer

        def draw() -> None:
            with suppress(Enough):
                while now() < until:
                    self.route.start.hunt(random, random.choice(self.sizes), ask)

        bench.call(DRAWING, draw, _TO_DRAW)


@dataclass(frozen=True)
class Explore:
    """A run of Hypothesis on a user's own strategy. It shrinks a disagreement by itself."""

    seed: int
    examples: int
    avoid: frozenset[str]  # every run begins with the same cases, and these are known to be slow

    def __call__(self, bench: Bench) -> bool:
        """Whether the strategy ran out of values."""
        route, draws = bench.maps["main"].route, 0
        problem, until = route.start, float("inf")

        def differs(given: object) -> bool:
            nonlocal draws, until
            draws += 1
            if now() > until:
                raise Enough
            source = bench.call(f"the size of {problem.name}", partial(problem.value_of, given))
            if (case := Case(route, source)).key in self.avoid:
                return False
            answer, differs = _ask(bench, case)
            if differs:  # the problem's own edits are to get the rest of the time for shrinking
                until = min(until, now() + bench.patience)
            hypothesis.target(float(0 if answer is None else case.size))
            return differs

        assert problem.strategy is not None
        run = partial(explore, problem.strategy, differs, self.seed, self.examples, **UNCHECKED)
        bench.call(f"the strategy of {problem.name}", run)
        return draws < self.examples


@dataclass(frozen=True)
class Shrink:
    case: Case
    leaning: bool | None
    seed: int
    avoid: frozenset[str]

    def __call__(self, bench: Bench) -> tuple[int, ...]:
        """The complexity at which it ended."""
        route = bench.maps[self.case.route.name].route
        problem = route.start

        def fails(source: object) -> bool:
            return (case := Case(route, source)).key not in self.avoid and _ask(bench, case)[1]

        run = partial(shrink, problem, self.case.source, fails, Random(self.seed), self.leaning)
        return problem.rank(bench.call(DRAWING, run, _TO_DRAW))
