"""A source instance, and what came of trying it. Plain data, which crosses between processes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from pinwheel.engine.saved import digest
from pinwheel.engine.sources import Answer, Description

_UNASKED = Answer(None)


@dataclass(frozen=True)
class Route:
    """One map under test. A `Construction` has three: each of its reductions, and their chain."""

    name: Literal["main", "gadgets", "chain"]
    start: Description[Any]
    end: Description[Any]
    share: float = 1.0  # of the time, beside the other routes
    scale: int = 1  # its cases cost as much as main ones of this many times the size
    is_changed: bool = True  # from the paper's

    @property
    def source(self) -> str:
        return self.start.name

    @property
    def target(self) -> str:
        return self.end.name


@dataclass(frozen=True)
class Case:
    route: Route
    source: Any

    @cached_property
    def key(self) -> str:
        """The same in every process."""
        return digest([self.route.name, repr(self.source)])

    @cached_property
    def complexity(self) -> tuple[int, ...]:
        return self.route.start.rank(self.source)

    @property
    def size(self) -> int:
        return self.complexity[0]

    @property
    def simplicity(self) -> tuple[object, ...]:
        """The main route explains most. Ties go the same way whichever worker is first."""
        return self.route.name != "main", self.route.name == "chain", self.complexity, self.key

    @property
    def where(self) -> str:
        return self.route.start.where(self.size)


@dataclass(frozen=True)
class Fault:
    """A user's code gave no usable result. That settles nothing about the two answers."""

    step: str
    kind: Literal["raised", "returned", "crashed", "time", "memory", "declined", "wrong"]
    detail: str
    case: Case | None = None

    @property
    def step_name(self) -> str:
        return self.step if " " in self.step else f"{self.step}()"

    @property
    def is_resource(self) -> bool:
        return self.kind in ("time", "memory")


@dataclass
class Trial:
    """Filled in as far as the trial got. Solutions are kept only if the answers differ."""

    case: Case
    seconds_allowed: float  # for each of the two answers
    output: Any = None
    of_source: Answer = _UNASKED
    of_output: Answer = _UNASKED
    fault: Fault | None = None
    maps_checked: tuple[str, ...] = ()
    slowest_step: float = 0.0  # seconds in a user's code

    @property
    def source_answer(self) -> bool | None:
        return self.of_source.is_yes

    @property
    def output_answer(self) -> bool | None:
        return self.of_output.is_yes

    @property
    def is_decided(self) -> bool:
        return self.source_answer is not None and self.output_answer is not None

    @property
    def disagrees(self) -> bool:
        return self.is_decided and self.source_answer != self.output_answer

    @property
    def unknown(self) -> Answer:
        """The answer that leaves it open, if one does."""
        return self.of_source if self.source_answer is None else self.of_output
