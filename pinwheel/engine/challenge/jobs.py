"""What a worker can be asked to do. Each job is called with the worker's `LoadedReduction`.

A *route* is one of the maps under test, and a *case* is a source instance on a route (see
`cases.py`). The parent hears of each trial as it happens, so most jobs need not return their
trials.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any, NamedTuple

import hypothesis

from pinwheel.engine.challenge.cases import Route, SourceCase, Trial
from pinwheel.engine.challenge.faults import DRAWING, LOADING
from pinwheel.engine.challenge.trials import LoadedReduction, Seen
from pinwheel.engine.generating import UNCHECKED, Enough, explore
from pinwheel.engine.shrinking import shrink
from pinwheel.engine.sources import Unusable, one_line
from pinwheel.formats.text import BadInput
from pinwheel.limits import now
from pinwheel.problems import Invalid

_BATCH_SECONDS = 0.05  # one job draws for this long, so that small cases do not each wait for a job
_SECONDS_TO_DRAW = 30.0  # after which our own sampler counts as stuck

# Is given the routes of a reduction, and returns one of them with an instance of its source.
SourceReader = Callable[[list[Route]], tuple[Route, Any]]
Picker = SourceReader  # its name in earlier releases


def first_effort(route: Route, size: int) -> float:
    """Return the seconds that a case of this size gets for each answer on its first try.

    The formula allows several times what the outputs of the paper's construction need.
    """
    # A user's own size has no known unit, so every instance of theirs counts as small.
    n = 4 if route.start.is_users else size * route.scale
    return 0.4 + n / 40 + (n / 150) ** 2


class Opening(NamedTuple):
    """What the parent must know of a reduction before it can plan."""

    routes: list[Route]
    first_cases: list[SourceCase]  # to try before any other


def opening(
    values: Sequence[object], readers: Sequence[SourceReader], loaded: LoadedReduction
) -> Opening:
    """List the routes, and make cases of what the readers give, the `values`, and the examples."""
    routes = [mapping.route for mapping in loaded.maps.values()]

    def cases_of(value: object) -> list[SourceCase]:
        """A case for each route that starts from this kind of instance."""
        cases, objections = [], []
        for route in routes:
            try:
                cases.append(SourceCase(route, route.start.as_source(route.start.value_of(value))))
            except (Unusable, Invalid) as error:
                # The message was worded for a function's result, and this is an example.
                objections.append(str(error).removeprefix("returned "))
        if not cases:
            raise BadInput(f"the example {one_line(repr(value), 60)} is refused: {objections[0]}")
        return cases

    def read() -> Opening:
        cases = [SourceCase(*reader(routes)) for reader in readers]
        examples = getattr(loaded.subject, "examples", ())
        # A method that happens to be called `examples` is no list of instances.
        for value in [*values, *(() if callable(examples) else examples)]:
            cases += cases_of(value)
        return Opening(routes, cases)

    return loaded.call(LOADING, read)


@dataclass(frozen=True)
class Try:
    """Try one case, with this many seconds for each of its two answers."""

    case: SourceCase
    seconds: float

    def __call__(self, loaded: LoadedReduction) -> Trial:
        return loaded.try_case(self.case, self.seconds)


def _ask(loaded: LoadedReduction, case: SourceCase) -> Seen:
    """Give a case its first try, unless this worker has tried it, and say what came of it."""
    if case.key not in loaded.seen:
        loaded.try_case(case, min(loaded.patience, first_effort(case.route, case.size)))
    return loaded.seen[case.key]


@dataclass(frozen=True)
class Draw:
    """Try random instances of these sizes for a moment, or until one has two different answers."""

    route: Route
    sizes: range
    seed: int
    # Pass over an instance if a variant gives it the paper's own output. Comparing two outputs is
    # far cheaper than deciding one, so this finds a rare difference much sooner.
    only_where_changed: bool

    def __call__(self, loaded: LoadedReduction) -> None:
        random, until = Random(self.seed), now() + _BATCH_SECONDS

        def ask(source: object) -> bool | None:
            """Try one source, and return its answer, or None if that is unknown or passed over."""
            case = SourceCase(self.route, source)
            if self.only_where_changed and loaded.is_usual(case):
                return None
            seen = _ask(loaded, case)
            if seen.disagrees:
                raise Enough
            return seen.source_answer

        def draw() -> None:
            with suppress(Enough):
                while now() < until:
                    self.route.start.hunt(random, random.choice(self.sizes), ask)

        loaded.call(DRAWING, draw, _SECONDS_TO_DRAW)


@dataclass(frozen=True)
class Explore:
    """Run Hypothesis once on a user's own strategy. It shrinks a disagreement by itself."""

    seed: int
    examples: int
    # The keys of cases that are known to be slow. Every run would begin with the same ones.
    avoid: frozenset[str]

    def __call__(self, loaded: LoadedReduction) -> bool:
        """Return whether the strategy ran out of values before it had given all the examples."""
        route = loaded.maps["main"].route
        problem, draws, shrinking_ends = route.start, 0, float("inf")

        def disagrees(given: object) -> bool:
            """Try one value of the strategy, and return whether its two answers differ."""
            nonlocal draws, shrinking_ends
            draws += 1
            if now() > shrinking_ends:
                raise Enough
            source = loaded.call(f"the size of {problem.name}", partial(problem.value_of, given))
            case = SourceCase(route, source)
            if case.key in self.avoid:
                return False
            seen = _ask(loaded, case)
            if seen.disagrees:  # our own shrinker is to get the rest of the time
                shrinking_ends = min(shrinking_ends, now() + loaded.patience)
            # Steer toward the largest instances that can still be decided.
            hypothesis.target(float(0 if seen.source_answer is None else case.size))
            return seen.disagrees

        assert problem.strategy is not None
        run = partial(explore, problem.strategy, disagrees, self.seed, self.examples, **UNCHECKED)
        loaded.call(f"the strategy of {problem.name}", run)
        return draws < self.examples


@dataclass(frozen=True)
class Shrink:
    """Look for a simpler case than this one whose two answers also differ."""

    case: SourceCase
    # The answer that the source of a counterexample probably has. Random draws lean toward it.
    likely_answer: bool | None
    seed: int
    avoid: frozenset[str]  # the keys of cases that are known to be of no use

    def __call__(self, loaded: LoadedReduction) -> tuple[int, ...]:
        """Return the `complexity` of the simplest counterexample found, which may be `case` itself.

        The counterexample itself reaches the parent as a trial, like every other that is tried.
        """
        route = loaded.maps[self.case.route.name].route
        problem = route.start

        def fails(source: object) -> bool:
            case = SourceCase(route, source)
            return case.key not in self.avoid and _ask(loaded, case).disagrees

        random = Random(self.seed)
        run = partial(shrink, problem, self.case.source, fails, random, self.likely_answer)
        return problem.rank(loaded.call(DRAWING, run, _SECONDS_TO_DRAW))
