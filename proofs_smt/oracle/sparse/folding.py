"""Folding, which makes a packing instance shorter. It can only lead to a yes.

Any m tasks whose periods are at least a can take turns in the slots of one task of period a // m.
To *fold* them is to replace them with that task, and a *folding* is a list made by such folds. So 3
7 9 20 21 folds to 3 7 9 10, and that to 3 4 7. A schedule of a folding gives a schedule of the
list. But folding raises the density a little, so a no for a folding proves nothing.

A *word* here is a list of periods that is repeated for ever. It says which period each slot goes
to, and the tasks of one period take turns in that period's slots.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance

# Most methods that build a `Cycle` spend some 30 microseconds on each task, so they take no list
# with more tasks than this.
MOST_FOLDED_TASKS = 200_000
# Densities only steer the folding and need not be exact. So they are kept as integers that count
# units of 1 / UNIT: a task of period a has the density UNIT // a.
UNIT = 1 << 60
# A task is *rare* if its period exceeds RARE times the number of tasks. All rare tasks together
# need less than a millionth of the slots, so they can be treated roughly.
RARE = 1 << 20
# A list is folded greedily down to this many tasks. From there on, several ways are followed.
_CAREFUL_BELOW = 24
# How many tasks may be folded into one at a time. A larger group can mostly be folded in two steps.
_GROUP_SIZES = (2, 3, 4, 5)


class Folded(NamedTuple):
    """A task of a folded list.

    For an original task, `members` is its position in the original list. For a task made by
    folding, it is the tasks that take turns in this one's slots.
    """

    period: int
    members: int | tuple[Folded, ...]

    def part(self) -> int | Cycle:
        """Return what takes this task's slots in a `Cycle`: one original task, or a cycle."""
        if isinstance(self.members, int):
            return self.members
        return Cycle.of([member.part() for member in self.members])


def unfolded(instance: Instance) -> list[Folded]:
    """Return the tasks of a list, sorted by period, with nothing folded yet."""
    return sorted(Folded(a, position) for position, a in enumerate(instance.periods()))


def periods_of(tasks: Iterable[Folded]) -> tuple[int, ...]:
    return tuple(task.period for task in tasks)


def in_turn(parts: Sequence[int | Cycle]) -> Cycle:
    """Return the cycle that gives one slot to each part in turn. No two parts may be equal."""
    # `Cycle.of` does the same, but would hash every inner cycle again at each level.
    return Cycle(tuple(range(len(parts))), tuple(parts))


def taking_turns(tasks: Sequence[Folded], word: Sequence[int]) -> Cycle:
    """Turn a word of periods into a schedule, in which the tasks of one period take turns.

    For tasks 0, 1 and 2 of periods 2, 4 and 4, the word [2, 4] gives the slots 0 1 0 2, repeated.
    The word must name every period of the tasks, and no other.
    """
    parts_by_period = defaultdict(list)
    for task in tasks:
        parts_by_period[task.period].append(task.part())
    number_of = {a: number for number, a in enumerate(parts_by_period)}
    parts = [own[0] if len(own) == 1 else Cycle.of(own) for own in parts_by_period.values()]
    return Cycle(tuple(number_of[a] for a in word), tuple(parts))


def fold(group: Sequence[Folded]) -> Folded:
    """Return the one task in whose slots these tasks can take turns."""
    return Folded(min(periods_of(group)) // len(group), tuple(group))


def foldings(tasks: Sequence[Folded], width: int) -> Iterator[list[Folded]]:
    """Yield foldings of some sorted tasks, those with the fewest tasks first.

    For each number of tasks it keeps the `width` least dense foldings that it has found, and folds
    only those further. None has a density above one, up to rounding.
    """
    start = _fold_greedily(tasks)
    # For each number of tasks, the foldings found, by their periods.
    found: dict[int, dict[tuple[int, ...], list[Folded]]] = defaultdict(dict)
    found[len(start)][periods_of(start)] = start
    kept_by_size = []
    for size in range(len(start), 0, -1):
        least_dense = heapq.nsmallest(width, found[size], key=_density)
        kept = [found[size][periods] for periods in least_dense if _density(periods) <= UNIT]
        kept_by_size.append(kept)
        for folding in kept:
            for shorter in _folded_once(folding):
                found[len(shorter)].setdefault(periods_of(shorter), shorter)
    for kept in reversed(kept_by_size):
        yield from kept


def _folded_once(tasks: list[Folded]) -> Iterator[list[Folded]]:
    """Yield each sorted list that comes from folding a few adjacent tasks of this sorted list.

    Adjacent tasks have the closest periods, so folding them adds the least density.
    """
    for size in _GROUP_SIZES:
        for start in range(len(tasks) - size + 1):
            if tasks[start].period >= size:  # or else the folded period would be 0
                end = start + size
                shorter = [*tasks[:start], fold(tasks[start:end]), *tasks[end:]]
                yield sorted(shorter, key=lambda task: task.period)


def _density(periods: Iterable[int]) -> int:
    """Return the density in units of 1 / UNIT, with each task's share rounded down."""
    return sum(UNIT // a for a in periods)


def _fold_greedily(tasks: Sequence[Folded]) -> list[Folded]:
    """Fold the longest periods of some sorted tasks, until at most `_CAREFUL_BELOW` are left.

    Folding long periods adds little density. The result is sorted. It may have more tasks if the
    density has gone far past one, since there is then no point in going on.
    """
    # The rare tasks go into a single group. That costs next to nothing, and keeps cycles shallow.
    rare = [task for task in tasks if task.period > RARE * len(tasks)]
    if len(rare) > 1:
        tasks = [*tasks[: -len(rare)], fold(rare)]
    # heapq pops the least entry, so the periods are negated. The counter settles ties between equal
    # periods, so that the tasks themselves are never compared.
    tie_breaker = count()
    longest_first = [(-task.period, next(tie_breaker), task) for task in tasks]
    heapq.heapify(longest_first)
    while len(longest_first) > _CAREFUL_BELOW:
        longest = [heapq.heappop(longest_first)[-1] for _ in range(max(_GROUP_SIZES))]
        size = _best_group_size(periods_of(longest))
        for task in (fold(longest[:size]), *longest[size:]):
            heapq.heappush(longest_first, (-task.period, next(tie_breaker), task))
        if longest[-1].period < 2 * max(_GROUP_SIZES):
            break  # so many periods this short are far past density one
    return sorted((task for _, _, task in longest_first), key=lambda task: task.period)


def _best_group_size(longest: Sequence[int]) -> int:
    """Return how many of these periods, which are in decreasing order, to fold into one task.

    The best number adds the least density for each task that it removes from the list.
    """

    def added_per_task_saved(size: int) -> int:
        folded_period = longest[size - 1] // size
        return (UNIT // folded_period - _density(longest[:size])) // (size - 1)

    return min(_GROUP_SIZES, key=added_per_task_saved)
