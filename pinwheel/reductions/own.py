"""A reduction of one's own, which `pinwheel challenge` tests as it does the paper's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from pinwheel.problems import Graph, ThreeDM

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True)
class Problem:
    """A decision problem of one's own. Its answers are taken on trust.

    `decide` returns True, False, "unknown" or a verdict of the oracle. `solve` returns a solution
    or None, and either of the two is enough. As a source it needs `instances`, a Hypothesis
    strategy. A certificate map needs `solve` where it starts, and `check(instance, solution)` where
    it ends. `size` measures an instance, and steers the hunt toward large ones.
    """

    name: str
    _: KW_ONLY
    decide: Callable[[Any], object] | None = None
    instances: SearchStrategy[Any] | None = None
    solve: Callable[[Any], Any] | None = None
    check: Callable[[Any, Any], bool] | None = None
    size: Callable[[Any], int] | None = None

    def __post_init__(self) -> None:
        if not (self.decide or self.solve):
            raise TypeError(f"the problem {self.name!r} needs a decide or a solve function")


# A string names a stock problem, such as "packing" or "3-SAT".
Source = type[Graph] | type[ThreeDM] | Problem | str
Target = Source


class Reduction:
    """A map that should take yes-instances of `source` to those of `target`, and no to no.

    A subclass sets `source` and defines `instance`. It may also define either certificate map.
    """

    source: ClassVar[Source]
    target: ClassVar[Target] = "packing"
    examples: ClassVar[Iterable[Any]] = ()  # instances of the source, to be tried first

    def instance(self, source: Any, /) -> Any:
        """The instance of the target: for a pinwheel problem, periods as `decide` takes them."""
        raise NotImplementedError

    def forward(self, source: Any, solution: Any, /) -> Any:
        """From a solution of `source` to a schedule, or other solution, of its instance."""
        raise NotImplementedError

    def backward(self, source: Any, schedule: Any, /) -> Any:
        """From any schedule, or other solution, of the instance to a solution of `source`."""
        raise NotImplementedError
