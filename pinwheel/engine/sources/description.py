"""All that the engine knows of a problem. Nothing else asks what kind of instance it holds."""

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

LARGEST_SIZE = 600
MOST_SHOWN = 24
_FULL_SHARE_UP_TO = 116


class Unusable(Exception):
    """A user's function returned, but not what it should have."""


@dataclass(frozen=True)
class Answer:
    is_yes: bool | None  # None is unknown, and never a no
    solution: Any = None
    reason: str = ""
    may_yield: bool = False  # more time could settle an unknown


@dataclass(frozen=True)
class Evidence:
    """For one answer to one instance."""

    words: str
    solution: Any = None
    certificate: dict[str, Any] | None = None  # for `pinwheel verify`, and already checked
    uncertified: str = ""  # why a no of the oracle's has none


class Description(ABC, Generic[Value]):
    """A subclass defines the abstract methods, and some way to get instances: `small`, `sample`
    with `sizes`, or a `strategy`. Its values are picklable, and equal ones have equal reprs."""

    noun = ""  # as in "a graph with n = 2"
    letter = "size"
    plural = ""
    solution_noun = ""  # with its article
    solver = "backtracking"  # what `answer` rests on
    sizes = range(0)  # that `sample` can draw
    strategy: SearchStrategy[Any] | None = None
    is_users = False  # whether its methods run a user's code
    has_size = True  # or else the length of its text stands in for one
    is_np_hard = False  # so that a reduction from it shows hardness, and does not just pass it on

    def __init__(self, name: str) -> None:
        self.name = name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    @abstractmethod
    def value_of(self, given: object) -> Value:
        """A valid value made anew, so that no subclass or cache is believed. Or `Unusable`."""

    def as_source(self, value: Value, note: Note = unheard) -> Value:
        """Return a value with the same answer that keeps all that a reduction is promised of it.

        A user's example or file may not, as drawn instances do. `note` is told what was changed.
        """
        return value

    def for_user(self, value: Value) -> Any:
        """A copy, since their code may change it."""
        return self.value_of(value)

    @abstractmethod
    def rank(self, value: Value) -> tuple[int, ...]:
        """Smaller is simpler. The first entry is the size."""

    def size(self, value: Value) -> int:
        return self.rank(value)[0]

    @abstractmethod
    def answer(self, value: Value) -> Answer:
        """It may take any time, since the caller can end it."""

    @abstractmethod
    def check(self, value: Value, solution: Any) -> None:
        """Raises `Invalid` unless this is a solution."""

    def solution_for_map(self, value: Value, answer: Answer) -> Any:
        """What a certificate map is given. `TooLarge` leaves the map out."""
        return answer.solution

    def evidence(self, value: Value, answer: Answer) -> Iterator[Evidence]:
        """Ever better evidence, since the time may end. Raises `Invalid` if the answer is wrong."""
        again = self.answer(value := self.value_of(value))
        if again.is_yes != answer.is_yes:
            raise Invalid("answer", "asked again, the exact solver gives the other answer")
        if again.is_yes:
            self.check(value, again.solution)
        yield Evidence(f"{self.solver} says {'yes' if again.is_yes else 'no'}", again.solution)

    def small(self) -> Iterable[Value]:
        """Every small instance, in the order in which a hunt should try them."""
        return ()

    def in_turns(self, values: Iterable[Value]) -> list[Value]:
        """Simplest first, but yes and no alternate: most are yeses, and a budget may be short."""
        turns: dict[object, count[int]] = defaultdict(count)
        by_rank = sorted(dict.fromkeys(values), key=self.rank)
        return sorted(by_rank, key=lambda value: next(turns[self.answer(value).is_yes]))

    def sample(self, random: Random, size: int, leaning: bool | None = None) -> Value:
        """With `leaning`, that answer is likelier."""
        raise NotImplementedError

    def share(self, size: int) -> float:
        """Of a hunt's time, for sizes from this one on, beside that of other sizes."""
        return min(1, _FULL_SHARE_UP_TO / max(1, size))

    def hunt(self, random: Random, size: int, ask: Callable[[Value], bool | None]) -> None:
        """Asks about one instance of this size, or several, each chosen by the last answer."""
        ask(self.sample(random, size))

    def shapes(self) -> Mapping[str, Callable[[Random, int], Value]]:
        """Families on which growth is measured. Each quickly gives an instance of about the size
        asked for, from 3 to thousands, whose length is polynomial in that size. If instances hold
        numbers, those of one family have as many bits as the size."""
        leanings = {"mostly yes": True, "mostly no": False} if self.sizes else {}
        return {name: partial(self.sample, leaning=it) for name, it in leanings.items()}

    def simpler(self, value: Value, random: Random) -> Iterable[Value]:
        """Valid instances a step away, the boldest first. Any of no lower rank is passed over."""
        return ()

    @abstractmethod
    def rows(self, value: Value) -> list[str]:
        """The instance for a terminal."""

    def solution_text(self, value: Value, solution: Any) -> str:
        return one_line(solution)

    def where(self, size: int) -> str:
        if self.noun:
            return f"{self.noun} with {self.letter} = {size}"
        return f"an instance of {self.name}"

    def periods(self, value: Value) -> Instance | None:
        """The instance as a list of periods, if it is one."""
        return None

    @abstractmethod
    def document(self, value: Value) -> Any:
        """The instance as JSON."""

    def saved_fields(self, value: Value) -> dict[str, Any]:
        return {"problem": self.name, "source": self.document(value)}

    @abstractmethod
    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Value:
        """From a user's file, which may hold `saved_fields`. Or `BadInput`."""


def described(returned: object) -> str:
    return "None" if returned is None else f"a value of type {type(returned).__name__}"


def listed(items: Iterable[str], total: int, glue: str = ", ") -> str:
    rest = f"{glue}and {total - MOST_SHOWN:,} more" if total > MOST_SHOWN else ""
    return glue.join(islice(items, MOST_SHOWN)) + rest


def one_line(value: object, most: int = 300) -> str:
    """A user's text, fit for a terminal."""
    try:
        text = " ".join(str(value)[: 2 * most].split())
    except Exception:
        text = "(it cannot be printed)"
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return text if len(text) <= most else text[: most - 3] + "..."
