"""Folding, which proves yes: m tasks of period at least a share one task of period a // m."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance

# A cycle names every task, so it is built for no more than this many.
MOST_FOLDED_TASKS = 200_000
# Densities are only ranked here, so they are rounded down to multiples of 1 / _ONE.
_ONE = 1 << 60
RARE = 1 << 20
_CAREFUL_BELOW = 24
_GROUP_SIZES = (2, 3, 4, 5)


class Folded(NamedTuple):
    """A task of a folded instance: an original task's position, or tasks that take turns."""

    period: int
    members: int | tuple[Folded, ...]

    def part(self) -> int | Cycle:
        if isinstance(self.members, int):
            return self.members
        return Cycle.of([member.part() for member in self.members])


def unfolded(instance: Instance) -> list[Folded]:
    return sorted(Folded(a, task) for task, a in enumerate(instance.periods()))


def taking_turns(tasks: Sequence[Folded], word: Sequence[int]) -> Cycle:
    """The schedule in which the tasks of each period take turns at that period's letters."""
    groups = defaultdict(list)
    for task in tasks:
        groups[task.period].append(task.part())
    letter = {a: i for i, a in enumerate(groups)}
    parts = tuple(group[0] if len(group) == 1 else Cycle.of(group) for group in groups.values())
    return Cycle(tuple(letter[a] for a in word), parts)


def foldings(tasks: Sequence[Folded], width: int) -> Iterator[list[Folded]]:
    """Of sorted tasks, the `width` least dense foldings found for each size. Smallest first."""
    start = _fold_greedily(tasks)
    found: dict[int, dict[tuple[int, ...], list[Folded]]] = defaultdict(dict)
    found[len(start)][tuple(task.period for task in start)] = start
    best = []
    for size in range(len(start), 0, -1):
        ranked = heapq.nsmallest(width, found[size], key=_weight)
        best.append([found[size][periods] for periods in ranked if _weight(periods) <= _ONE])
        for folding in best[-1]:
            for m in _GROUP_SIZES:
                # Neighbors in order of period lose the least by sharing.
                for i in range(size - m + 1):
                    if folding[i].period >= m:
                        rest = [*folding[:i], fold(folding[i : i + m]), *folding[i + m :]]
                        rest.sort(key=lambda task: task.period)
                        found[len(rest)].setdefault(tuple(task.period for task in rest), rest)
    for level in reversed(best):
        yield from level


def _weight(periods: Sequence[int]) -> int:
    return sum(_ONE // a for a in periods)


def fold(group: Sequence[Folded]) -> Folded:
    return Folded(min(task.period for task in group) // len(group), tuple(group))


def _fold_greedily(tasks: Sequence[Folded]) -> list[Folded]:
    """Fold the longest periods, which costs little density, until few tasks are left."""
    # Tasks this rare share one flat cycle. That costs next to nothing, and bounds the nesting.
    if len(rare := [task for task in tasks if task.period > RARE * len(tasks)]) > 1:
        tasks = [*tasks[: -len(rare)], fold(rare)]
    order = count()
    heap = [(-task.period, next(order), task) for task in tasks]
    heapq.heapify(heap)
    while len(heap) > _CAREFUL_BELOW:
        longest = [heapq.heappop(heap)[2] for _ in range(max(_GROUP_SIZES))]

        def loss(m: int, longest: list[Folded] = longest) -> int:
            periods = [task.period for task in longest[:m]]
            return (_ONE // (periods[-1] // m) - _weight(periods)) // (m - 1)

        m = min(_GROUP_SIZES, key=loss)
        for task in (fold(longest[:m]), *longest[m:]):
            heapq.heappush(heap, (-task.period, next(order), task))
        if longest[-1].period < 2 * max(_GROUP_SIZES):
            break  # far past density one
    return sorted((task for _, _, task in heap), key=lambda task: task.period)
