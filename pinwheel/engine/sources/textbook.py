"""What the textbook problems share: 3-SAT, 3-coloring, vertex cover, partition and plain 3DM.

A *near miss* is a no-instance that one small change turns into a yes. A wrong reduction is
likeliest to fail on such pairs, so the hunt for a counterexample looks for them. A sample is
*planted* as a yes if it is built around a solution.
"""

import json
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from numbers import Integral
from random import Random
from typing import Any, TypeVar

from pinwheel.engine.sat_solver import true_variables as true_variables
from pinwheel.engine.sources.description import Description, Unusable, described, one_line
from pinwheel.formats.reporting import BadInput, Note, unheard

Value = TypeVar("Value")
Item = TypeVar("Item")

# The share of no-instances from which a near miss is sought. That takes several more cases of the
# same size, so doing it always would leave little time for fresh ones.
_SHARE_BISECTED = 0.3
# The share of samples that are planted as a yes. It is below one half because some of the samples
# that are meant as a no turn out to be a yes.
SHARE_OF_YES = 0.45


class Textbook(Description[Value]):
    """A classic NP-complete problem that a reduction may start from or lead to."""

    solver = "a SAT solver"
    is_np_hard = True

    def eased(self, value: Value, steps: int) -> Value:
        """Return the instance made easier by `steps` small changes, such as dropping a clause each.

        More steps never turn a yes into a no. `hunt` takes the second entry of the instance's
        `rank` as a number of steps that is enough to reach a yes.
        """
        raise NotImplementedError

    @abstractmethod
    def parse(self, text: str, note: Note) -> Value:
        """Read an instance from a user's text, with a reader from `pinwheel.formats`."""

    def hunt(self, random: Random, size: int, ask: Callable[[Value], bool | None]) -> None:
        """Ask about one sample. From some noes, bisect to a no and a yes one step apart."""
        value = self.sample(random, size)
        if ask(value) is False and random.random() < _SHARE_BISECTED:
            steps = range(self.rank(value)[1] + 1)
            # The search is run for the questions that it asks, and its result is not needed.
            bisect_left(steps, True, key=lambda k: ask(self.eased(value, k)) is not False)

    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Value:
        """Read an instance from the fields of a saved counterexample, or else from the text."""
        if saved:
            if saved.get("problem") != self.name:
                raise BadInput(f"this is no instance of the source, {self.name}")
            text = json.dumps(saved.get("source"))
        return self.parse(text, note)


def members(given: object, wanted: str) -> list[Any]:
    """List the items of a collection that a user's code gave.

    For a string, a dict or anything that is not iterable, raise `Unusable`, and say what was
    `wanted`.
    """
    if isinstance(given, str | bytes | dict) or not isinstance(given, Iterable):
        raise Unusable(f"returned {described(given)}, not {wanted}")
    return list(given)


def integer(given: object, wanted: str, fits: Callable[[int], object] = lambda _: True) -> int:
    """Return what a user's code gave as an `int` that `fits`, or raise `Unusable`."""
    if isinstance(given, bool) or not (isinstance(given, Integral) and fits(int(given))):
        raise Unusable(f"returned {one_line(repr(given), 40)} in place of {wanted}")
    return int(given)


def with_fewer(items: Sequence[Item]) -> Iterator[tuple[Item, ...]]:
    """Yield the items without each half, then without each quarter, and so on to single items.

    Nothing is yielded for fewer than two items.

    >>> ["".join(rest) for rest in with_fewer("abcd")]
    ['cd', 'ab', 'bcd', 'acd', 'abd', 'abc']
    """
    width = len(items)
    while width > 1:
        width = (width + 1) // 2
        for start in range(0, len(items), width):
            yield (*items[:start], *items[start + width :])
