"""A source instance, and what came of trying it. Plain data, which crosses between processes.

A *route* is one of the maps that a challenge tests. A *case* is a source instance on a route. A
*trial* is one attempt to decide both a case's source and the output that the map gives for it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from pinwheel.engine.saved import digest
from pinwheel.engine.sources import Answer, Description
from pinwheel.engine.user_code import Fault as Fault

# What a trial holds in place of an answer that no solver has been asked for yet.
_UNASKED = Answer(None)

RouteName = Literal["main", "gadgets", "chain", "rings"]


@dataclass(frozen=True)
class Route:
    """One map under test, from the problem `start` to the problem `end`.

    A `Reduction` has only the route "main". A `Construction` has four: "main" from a graph to
    periods, "gadgets" from 3DM to a graph, "chain" for both of those in a row, and "rings" from a
    formula to 3DM.
    """

    name: RouteName
    start: Description[Any]
    end: Description[Any]
    # The weight of this route when the time is divided among the routes.
    share: float = 1.0
    scale: int = 1  # a case of size s costs as much as one of size s * scale on the main route
    is_changed: bool = True  # whether the map differs from the paper's

    @property
    def source(self) -> str:
        return self.start.name

    @property
    def target(self) -> str:
        return self.end.name


@dataclass(frozen=True)
class SourceCase:
    """A source instance, and the route on which it is to be tried."""

    route: Route
    source: Any

    @cached_property
    def key(self) -> str:
        """A short text by which the same case is recognized in any process."""
        return digest([self.route.name, repr(self.source)])

    @cached_property
    def complexity(self) -> tuple[int, ...]:
        """The size of the source, and then what else makes it harder to read."""
        return self.route.start.rank(self.source)

    @property
    def size(self) -> int:
        return self.complexity[0]

    @property
    def simplicity(self) -> tuple[object, ...]:
        """A key for sorting counterexamples, the best to show first.

        One on the main route explains most, and one on the chain least. The key breaks ties, so
        that it does not matter which worker was first.
        """
        return self.route.name != "main", self.route.name == "chain", self.complexity, self.key

    @property
    def where(self) -> str:
        """The case in a few words, such as "a graph with n = 2"."""
        return self.route.start.where(self.size)


Case = SourceCase  # its name in earlier releases


@dataclass
class Trial:
    """One try of a case, filled in as far as it got.

    `output` is None if the map gave none. An answer of None is unknown, or was never asked for. The
    solutions in the two answers are kept only if the answers differ.
    """

    case: SourceCase
    seconds_allowed: float  # for each of the two answers
    output: Any = None
    of_source: Answer = _UNASKED
    of_output: Answer = _UNASKED
    fault: Fault | None = None
    maps_checked: tuple[str, ...] = ()  # which of "forward" and "backward" gave a right solution
    slowest_step: float = 0.0  # the seconds of the longest call that went into making the output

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
        """Of an undecided trial, the one of its two answers that is not known."""
        return self.of_source if self.source_answer is None else self.of_output
