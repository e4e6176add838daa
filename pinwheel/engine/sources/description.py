"""The interface through which the engine works with any decision problem.

A `Description` says how to draw, decide, shrink, print and save the instances of one problem. No
other part of the engine asks what kind of instance it holds. A *value* is an instance, in the form
that its description keeps it in.

A *stock* problem is one that comes with the project. A *challenge* is a search for an instance
whose answer a reduction changes. A `Note` is a function that is given remarks for the user.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import count, islice
from random import Random
from typing import Any, Generic, TypeVar

from hypothesis.strategies import SearchStrategy

from pinwheel.formats.reporting import Note, unheard
from pinwheel.problems import Instance, Invalid

Value = TypeVar("Value")

LARGEST_SIZE = 600  # no larger instance of a stock problem is drawn to be decided
MOST_SHOWN = 24  # a terminal shows at most this many items of a list
# Sizes above this get less of the time. They are slow to decide, and seldom the first to fail.
_FULL_SHARE_UP_TO = 116


class Unusable(Exception):
    """A user's function returned, but not what it should have."""


@dataclass(frozen=True)
class Answer:
    """What a solver said of one instance."""

    is_yes: bool | None  # None is unknown, and never a no
    solution: Any = None
    reason: str = ""  # why it is unknown; from the oracle, also why a no, or the method of a yes
    may_yield: bool = False  # whether more time could settle an unknown


@dataclass(frozen=True)
class Evidence:
    """What a report can show to support an answer."""

    words: str
    solution: Any = None
    certificate: dict[str, Any] | None = None  # for `pinwheel verify`, and already checked
    uncertified: str = ""  # why a no of the oracle's has no certificate


class Description(ABC, Generic[Value]):
    """One decision problem, as the source or the target of a reduction.

    A subclass defines the abstract methods, and some way to get instances: `small`, or `sample`
    with `sizes`, or a `strategy`. Its values must be picklable, and equal ones must have equal
    reprs.
    """

    # For messages such as "a graph with n = 2 has a triangle partition" and "55 graphs".
    noun = ""
    letter = "size"
    plural = ""
    solution_noun = ""
    solver = "backtracking"  # the name of what `answer` uses
    sizes = range(0)  # that `sample` can draw
    strategy: SearchStrategy[Any] | None = None
    is_users = False  # whether its methods run a user's code
    has_size = True  # if not, the length of an instance's text stands in for its size
    is_np_hard = False  # if so, a reduction from it shows that the target is NP-hard

    def __init__(self, name: str) -> None:
        self.name = name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    @abstractmethod
    def value_of(self, given: object) -> Value:
        """Turn what a user's code returned into a value, or raise `Unusable`.

        The value is built anew, so that nothing which a subclass overrides or caches is believed.
        """

    def as_source(self, value: Value, note: Note = unheard) -> Value:
        """Put a user's example or file into the form that reductions are promised.

        For instance, a formula is promised to use each of its variables. The answer stays the same,
        and `note` is told what was changed. Drawn instances have that form already.
        """
        return value

    def for_user(self, value: Value) -> Any:
        """Make the object that is passed to a user's code. It is a copy, which they may change."""
        return self.value_of(value)

    @abstractmethod
    def rank(self, value: Value) -> tuple[int, ...]:
        """Return a key by which simpler instances sort first. Its first entry is the size."""

    def size(self, value: Value) -> int:
        return self.rank(value)[0]

    @abstractmethod
    def answer(self, value: Value) -> Answer:
        """Decide an instance. This needs no time limit, since it runs in a worker that has one."""

    @abstractmethod
    def check(self, value: Value, solution: Any) -> None:
        """Raise `Invalid` unless this is a solution of the instance."""

    def solution_for_map(self, value: Value, answer: Answer) -> Any:
        """Return the solution of a yes, in the form that a user's `forward` or `backward` takes.

        If this raises `TooLarge`, that map is not tried on this instance.
        """
        return answer.solution

    def evidence(self, value: Value, answer: Answer) -> Iterator[Evidence]:
        """Confirm an answer, and yield evidence for it. Raise `Invalid` if the answer is wrong.

        Each piece of evidence is better than the one before. The caller keeps the last that arrives
        before its time runs out.
        """
        value = self.value_of(value)
        again = self.answer(value)
        if again.is_yes != answer.is_yes:
            raise Invalid("answer", "asked again, the exact solver gives the other answer")
        if again.is_yes:
            self.check(value, again.solution)
        yield Evidence(f"{self.solver} says {'yes' if again.is_yes else 'no'}", again.solution)

    def small(self) -> Iterable[Value]:
        """List every small instance, in the order in which a challenge should try them."""
        return ()

    def in_turns(self, values: Iterable[Value]) -> list[Value]:
        """Sort instances so that yes and no alternate, and within each the simplest come first.

        Most small instances are yeses, so without this a short run would never reach a no.
        """
        turns: dict[object, count[int]] = defaultdict(count)
        by_rank = sorted(dict.fromkeys(values), key=self.rank)
        # Each answer has a counter, so the k-th yes and the k-th no both get the key k.
        return sorted(by_rank, key=lambda value: next(turns[self.answer(value).is_yes]))

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Value:
        """Draw a random instance of this size. If `likely_answer` is given, it mostly has that."""
        raise NotImplementedError

    def share(self, size: int) -> float:
        """How much of a challenge's time sizes like this one get, as a weight from 0 to 1."""
        return min(1, _FULL_SHARE_UP_TO / max(1, size))

    def hunt(self, random: Random, size: int, ask: Callable[[Value], bool | None]) -> None:
        """Search for a counterexample of this size, by passing instances to `ask`.

        `ask` tries the reduction on an instance, and returns the instance's answer, or None if that
        is unknown. A subclass may use the answer to choose the next instance.
        """
        ask(self.sample(random, size))

    def shapes(self) -> Mapping[str, Callable[[Random, int], Value]]:
        """Return the families of instances on which growth is measured, by their names.

        Each is a function that quickly draws an instance of about a given size, from 3 to
        thousands. The instance's length must be polynomial in that size. If instances hold numbers,
        those of one family should have as many bits as the size.
        """
        if not self.sizes:
            return {}
        return {
            "mostly yes": partial(self.sample, likely_answer=True),
            "mostly no": partial(self.sample, likely_answer=False),
        }

    def simpler(self, value: Value, random: Random) -> Iterable[Value]:
        """Yield valid instances that are one edit away, for shrinking. The largest edits go first.

        The caller passes over any whose `rank` is not lower.
        """
        return ()

    @abstractmethod
    def rows(self, value: Value) -> list[str]:
        """Write the instance as a few lines for a terminal."""

    def solution_text(self, value: Value, solution: Any) -> str:
        return one_line(solution)

    def where(self, size: int) -> str:
        """Describe an instance by its size, as in "a graph with n = 2"."""
        if self.noun:
            return f"{self.noun} with {self.letter} = {size}"
        return f"an instance of {self.name}"

    def periods(self, value: Value) -> Instance | None:
        """The instance as a list of periods, or None if this is no problem about periods."""
        return None

    @abstractmethod
    def document(self, value: Value) -> Any:
        """The instance as JSON."""

    def saved_fields(self, value: Value) -> dict[str, Any]:
        """The fields of a saved counterexample that hold the instance."""
        return {"problem": self.name, "source": self.document(value)}

    @abstractmethod
    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Value:
        """Read an instance from the text of a user's file, or raise `BadInput`.

        If the file is a saved counterexample, `saved` is its JSON, and otherwise it is empty.
        """


def described(returned: object) -> str:
    """Name the type of what a user's function returned, for an error message."""
    return "None" if returned is None else f"a value of type {type(returned).__name__}"


def listed(items: Iterable[str], total: int, glue: str = ", ") -> str:
    """Join the first few of `total` items, and say how many more there are."""
    rest = f"{glue}and {total - MOST_SHOWN:,} more" if total > MOST_SHOWN else ""
    return glue.join(islice(items, MOST_SHOWN)) + rest


def one_line(value: object, most: int = 300) -> str:
    """Write a user's value on one line of at most `most` characters, with control codes escaped."""
    try:
        text = " ".join(str(value)[: 2 * most].split())
    except Exception:
        text = "(it cannot be printed)"
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return text if len(text) <= most else text[: most - 3] + "..."
