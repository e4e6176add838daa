"""What the textbook problems share: a hunt for near misses, a SAT solver, and plain files."""

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from numbers import Integral
from random import Random
from typing import Any, TypeVar

from pysat.solvers import Solver

from pinwheel.engine.sources.description import Description, Unusable, described, one_line
from pinwheel.formats.tables import without_comments
from pinwheel.formats.text import MAX_DIGITS, BadInput, parse_json

Value = TypeVar("Value")
Item = TypeVar("Item")

_CONFLICTS = 2_000  # in one call of the solver, during which no time limit is heard
_INTEGER = re.compile(rf"[-+]?[0-9]{{1,{MAX_DIGITS}}}")


class Textbook(Description[Value]):
    solver, is_np_hard = "a SAT solver", True

    def eased(self, value: Value, steps: int) -> Value:
        """Each step drops a demand. As many as the second entry of its rank leave a yes."""
        raise NotImplementedError

    @abstractmethod
    def given_in(self, data: Any) -> object:
        """What `value_of` takes, from a `document`, other bracketed data, or rows of words."""

    def hunt(self, random: Random, size: int, ask: Callable[[Value], bool | None]) -> None:
        """Some noes are followed by bisection to a no and a yes that are one step apart."""
        if ask(value := self.sample(random, size)) is False and random.random() < 0.3:
            steps = range(self.rank(value)[1] + 1)
            bisect_left(steps, True, key=lambda k: ask(self.eased(value, k)) is not False)

    def read(self, text: str, saved: dict[str, Any]) -> Value:
        if saved and saved.get("problem") != self.name:
            raise BadInput(f"this is no instance of the source, {self.name}")
        try:
            return self.value_of(self.given_in(saved.get("source") if saved else _data_in(text)))
        except Unusable as error:
            cause = str(error).removeprefix("returned ")
            raise BadInput(f"this is no instance of {self.name}: it holds {cause}") from None


def _data_in(text: str) -> Any:
    text = re.sub(r"^```.*", "", text, flags=re.M)
    if re.search(r"^\s*p\s+[a-z]+\s+\d+\s+\d+", text, re.M):  # DIMACS
        text = re.sub(r"^[ \t]*c\b.*|^%\s*0?\s*\Z", "", text, flags=re.M)
    # networkx ends each line of an edge list with the attributes of that edge.
    text = re.sub(r"(?<=\w) \{\}$", "", without_comments(text).replace("\u2212", "-"), flags=re.M)
    if re.search(r"[\[({]", text):
        return parse_json(text)
    rows = filter(None, (re.findall(r'[^\s,;:="]+', line) for line in text.splitlines()))
    if not (data := [[int(w) if _INTEGER.fullmatch(w) else w for w in row] for row in rows]):
        raise BadInput("it is empty")
    return data


def members(given: object, wanted: str) -> list[Any]:
    if isinstance(given, str | bytes | dict) or not isinstance(given, Iterable):
        raise Unusable(f"returned {described(given)}, not {wanted}")
    return list(given)


def integer(given: object, wanted: str, fits: Callable[[int], object] = lambda _: True) -> int:
    if isinstance(given, bool) or not (isinstance(given, Integral) and fits(int(given))):
        raise Unusable(f"returned {one_line(repr(given), 40)} in place of {wanted}")
    return int(given)


def with_fewer(items: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    """Without a half, without a quarter, and so on down to each single item."""
    width = len(items)
    while width > 1:
        width = (width + 1) // 2
        for start in range(0, len(items), width):
            yield (*items[:start], *items[start + width :])


def true_variables(clauses: Iterable[Iterable[int]]) -> set[int] | None:
    """Of some assignment that satisfies the clauses, if one does."""
    with Solver(name="minisat22") as solver:
        for clause in clauses:
            solver.add_clause(list(clause))
        while True:
            solver.conf_budget(_CONFLICTS)
            if (found := solver.solve_limited(expect_interrupt=True)) is not None:
                return {literal for literal in solver.get_model() if literal > 0} if found else None
