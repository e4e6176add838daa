"""A source instance, and what came of trying it. Plain data, which crosses between processes."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from pinwheel.problems import Graph, Instance, Schedule, ThreeDM


@dataclass(frozen=True)
class Written:
    """A value of a user's own problem, as text. The value itself stays where their code runs."""

    text: str
    size: int
    is_literal: bool  # whether the value can be read back from the text
    document: Any = field(default=None, compare=False)  # the value as JSON, if it has that form


Value = Graph | ThreeDM | Written
Output = Value | Instance


class Route(NamedTuple):
    """One map under test. A `Construction` has three: each of its reductions, and their chain."""

    name: Literal["main", "gadgets", "chain"]
    source: str  # "graph", "3DM", or the name of a user's problem
    target: str  # one of those, or a pinwheel problem
    is_own: bool = False  # whether the source is a user's problem
    is_changed: bool = True  # whether any step differs from the paper's


@dataclass(frozen=True)
class Case:
    route: Route
    source: Value

    @property
    def size(self) -> int:
        """n for a graph, and q for a 3DM instance."""
        return self.complexity[0]

    @property
    def complexity(self) -> tuple[int, ...]:
        if isinstance(source := self.source, Graph):
            return source.n, len(source.triangles), len(source.edges)
        if isinstance(source, ThreeDM):
            return source.q, len(source.triples), 0
        return source.size, len(source.text), 0


@dataclass(frozen=True)
class Fault:
    """A user's code gave no usable result. That settles nothing about the two answers."""

    step: str
    kind: Literal["raised", "returned", "crashed", "time", "memory", "declined", "wrong"]
    detail: str
    case: Case | None = None

    @property
    def is_resource(self) -> bool:
        return self.kind in ("time", "memory")


@dataclass
class Trial:
    """Filled in as far as the trial got. An answer of None is unknown, and never a no."""

    case: Case
    seconds_allowed: float
    source_answer: bool | None = None
    output_answer: bool | None = None
    solution: str | tuple[tuple[str, ...], ...] | None = None  # of the source
    output: Output | None = None
    output_solution: Schedule | str | tuple[tuple[str, ...], ...] | None = None
    reason: str = ""
    fault: Fault | None = None
    maps_checked: tuple[str, ...] = ()
    slowest_step: float = 0.0  # seconds in a user's code
    is_unusual: bool = False  # the paper's construction gives another output
    may_yield: bool = True  # more time could settle an unknown

    @property
    def is_decided(self) -> bool:
        return self.source_answer is not None and self.output_answer is not None

    @property
    def disagrees(self) -> bool:
        return self.is_decided and self.source_answer != self.output_answer
