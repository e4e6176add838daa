"""Even spacing: the tasks of the shortest period take evenly spread slots. It can only prove yes.

Let c tasks have the period a. Spread c slots evenly through every a, and let these tasks take
turns in them. Each then runs exactly every a slots, which suits both packing and covering. The
slots in between are the *holes*, and they are evenly spread too. With c = 2 and a = 5 the pattern
is "x . . x .", again and again.

If there is just one other period, its tasks simply take turns in the holes. In covering the idea
can also be repeated, since the holes are a line of slots that the other tasks must cover. Write
300x40 for 40 tasks of period 300. For 2 4 300x40 400x50, the task of period 2 leaves every second
slot, and counted in those the others are 2 150x40 200x50. One more step leaves 75x40 100x50, which
are two periods.

Each such step is a *layer*. A *word* is a pattern of slots that is repeated for ever, and each of
its *letters* says which period runs in one slot.
"""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from pinwheel.problems.cycles import Cycle
from proofs_smt.oracle.sparse.folding import UNIT, Folded, in_turn
from proofs_smt.oracle.sparse.states import HOLE

LONGEST_WORD = 1_000_000  # the pattern is written out, so its length is bounded
# Each layer rounds the other periods up, and so loses density. Few lists still have density one
# after this many.
_MOST_LAYERS = 16


def evenly_spaced(period: int, count: int, other_letter: int) -> list[int]:
    """Return the shortest word in which `count` of every `period` slots have the letter `period`.

    The other slots have `other_letter`.

    >>> evenly_spaced(5, 2, 0)
    [5, 0, 0, 5, 0]
    """
    length = period // gcd(period, count)
    # slot * count / period reaches a new whole number at `count` of every `period` slots, evenly
    # spread. Those are the slots at which the remainder is below `count`.
    return [period if slot * count % period < count else other_letter for slot in range(length)]


class _Layer(NamedTuple):
    """The tasks of one period, and the word that says which slots they take and which are holes."""

    tasks: Sequence[Folded]
    word: Sequence[int]


class Remainder(NamedTuple):
    """What is left of a covering when its shortest periods have been spaced evenly.

    The periods of `tasks` are counted in the holes that all the `layers` leave.
    """

    tasks: list[Folded]
    layers: tuple[_Layer, ...] = ()

    def whole_schedule(self, in_holes: Cycle) -> Cycle:
        """Return a schedule of the whole list, given one in which `tasks` cover the holes."""
        schedule = in_holes
        for layer in reversed(self.layers):
            takers = in_turn([task.part() for task in layer.tasks])
            # Part 0 of the new cycle is this layer's tasks, and part 1 is what runs in its holes.
            word = tuple(1 if letter == HOLE else 0 for letter in layer.word)
            schedule = Cycle(word, (takers, schedule))
        return schedule


def remainders(tasks: list[Folded]) -> Iterator[Remainder]:
    """For the sorted tasks of a covering, yield what is left after one layer, after two, and so on.

    It stops when the tasks that are left are too few to cover the holes.
    """
    layers: tuple[_Layer, ...] = ()
    while len(layers) < _MOST_LAYERS:
        a = tasks[0].period
        count = sum(task.period == a for task in tasks)
        if count >= a or count == len(tasks) or a > LONGEST_WORD:
            return
        layers += (_Layer(tasks[:count], evenly_spaced(a, count, HOLE)),)
        # Any b slots in a row have at most b * holes / a holes, rounded up. A task of period b that
        # waits for so many holes has therefore waited for b slots.
        holes = a - count
        tasks = [Folded((b * holes + a - 1) // a, members) for b, members in tasks[count:]]
        # Stop if the density is below one. It is counted in units of 1 / UNIT, and rounded up.
        if sum(UNIT // task.period + 1 for task in tasks) < UNIT:
            return
        yield Remainder(tasks, layers)
