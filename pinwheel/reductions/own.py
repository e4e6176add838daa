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
    """A decision problem of your own, to serve as the source or the target of a `Reduction`.

    The answers of your functions are trusted.

    Args:
        name: What reports call the problem.
        decide: Takes an instance. Returns True, False, "unknown", or a verdict of
            `pinwheel.decide`.
        instances: A Hypothesis strategy that draws instances. Only a source needs it.
        solve: Takes an instance. Returns a solution, or None if there is none. It can take the
            place of `decide`. `Reduction.forward` needs it of the source, and `backward` of the
            target.
        check: Takes an instance and a solution, and returns whether that is right.
            `Reduction.forward` needs it of the target, and `backward` of the source.
        size: Takes an instance, and returns its size. A challenge uses it to reach larger ones.

    Raises:
        TypeError: If neither `decide` nor `solve` is given.

    Example:
        >>> from hypothesis.strategies import integers
        >>> from pinwheel import Problem
        >>> even = Problem("even", decide=lambda n: n % 2 == 0, instances=integers(1, 100))
        >>> even.decide(6)
        True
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
    """The base class for a reduction of your own, which `challenge` can test.

    A subclass sets `source` and defines `instance`. It may also define `forward` and `backward`,
    which turn a solution of one problem into a solution of the other.

    Attributes:
        source: The problem that it starts from: `Graph`, `ThreeDM`, the name of a stock problem
            such as "3-SAT", or a `Problem`.
        target: The problem that it leads to, given in the same way. The default is "packing".
        examples: Instances of the source, for a challenge to try first.

    Example:
        >>> from pinwheel import Instance, Reduction
        >>> class Stretch(Reduction):
        ...     "Every other slot goes to a new task, and all the periods are doubled."
        ...     source = "packing"
        ...     def instance(self, tasks):
        ...         return [2, *(2 * a for a in tasks.periods())]
        >>> Stretch().instance(Instance.of([2, 3]))
        [2, 4, 6]
    """

    source: ClassVar[Source]
    target: ClassVar[Target] = "packing"
    examples: ClassVar[Iterable[Any]] = ()

    def instance(self, source: Any, /) -> Any:
        """Return the output for a source. Periods may be in any form that `decide` takes."""
        raise NotImplementedError

    def forward(self, source: Any, solution: Any, /) -> Any:
        """Turn a solution of `source` into a schedule, or other solution, of its output."""
        raise NotImplementedError

    def backward(self, source: Any, schedule: Any, /) -> Any:
        """Turn any schedule, or other solution, of the output into a solution of `source`."""
        raise NotImplementedError
