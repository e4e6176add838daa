"""Short periods first, and a tree in the holes that they leave. It proves yes.

A tree wastes much on short periods: 5, 6 and 8 need 0.6 of the slots in one, but 0.5 in a word that
spaces them unevenly. So the shortest few get a word with as many holes as possible. Counted in
holes, each other task has a shorter period, and those periods go to the tree search.
"""

from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.beam import Beam
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS, Folded
from proofs_smt.oracle.sparse.states import HOLE
from proofs_smt.oracle.sparse.trees import capped, tree_cycle
from proofs_smt.oracle.verdicts import Feasible

_STATES = 3_000  # in the first round
_MOST_STATES = 1_000_000
_LONGEST_SHORT = 64
_PLACEMENTS = 400
_MOST_PLACEMENTS = 500_000
_SWEEPS = 120


class HoleSearch:
    """Keeps its words from round to round."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self._words: dict[int, list[int] | None] = {}

    def round(self) -> Feasible | None:
        effort, size = self.effort, self.instance.tasks
        if not effort.affords("the search for holes", size, 4 * _PLACEMENTS, MOST_FOLDED_TASKS):
            return None
        tasks = capped(self.instance)
        placements = min(_PLACEMENTS * effort.scale, _MOST_PLACEMENTS)
        splits = sorted(self._splits(tasks), key=lambda s: sum(1 / task.period for task in s[2]))
        for rank, (short, word, others) in enumerate(splits, 1):
            beam = Beam([task.period for task in others], placements // rank // size)
            if (tree := beam.search()) is not None:
                parts = (*(task.part() for task in short), tree_cycle(others, tree))
                cycle = Cycle(tuple(len(short) if i == HOLE else i for i in word), parts)
                return Feasible("holes, tree search", self.instance, cycle)
            effort.ran_short |= beam.overflowed and placements < _MOST_PLACEMENTS
        return None

    def _splits(
        self, tasks: list[Folded]
    ) -> Iterator[tuple[list[Folded], list[int], list[Folded]]]:
        """The shortest tasks, their word, and the others with their periods counted in holes."""
        for size in range(1, len(tasks)):
            periods = [task.period for task in tasks[:size]]
            if periods[-1] > _LONGEST_SHORT or prod(periods) > _MOST_STATES:
                return
            if not self.effort.affords("a word with holes", prod(periods), _STATES, _MOST_STATES):
                return
            if size not in self._words:
                self._words[size] = roomiest_word(periods)
            if word := self._words[size]:
                others = in_holes(tasks[size:], word)
                if others[0].period:
                    yield tasks[:size], word, others


def roomiest_word(periods: Sequence[int]) -> list[int] | None:
    """A cycle of tasks and holes in which holes are about as frequent as they can be, if any.

    A state is the slots that each task may still wait. Value iteration rates each by the holes that
    lie ahead of it, and the walk that follows the ratings ends in the cycle.
    """
    value = np.zeros(periods, dtype=np.float32)
    before, after = [slice(1, None)] * len(periods), [slice(None, -1)] * len(periods)
    for _ in range(_SWEEPS):
        best = np.full_like(value, -np.inf)
        best[*before] = value[*after] + 1
        for i in range(len(periods)):
            view = best[*before[:i], :, *before[i + 1 :]]
            np.maximum(view, value[*after[:i], -1:, *after[i + 1 :]], out=view)
        # Averaging keeps the ratings from oscillating with the cycle.
        value = (value + best) / 2
    state = tuple(a - 1 for a in periods)
    word: list[int] = []
    seen: dict[tuple[int, ...], int] = {}
    while state not in seen:
        seen[state] = len(word)
        waited = tuple(left - 1 for left in state)
        moves = {HOLE: waited}
        moves |= {i: (*waited[:i], a - 1, *waited[i + 1 :]) for i, a in enumerate(periods)}
        rated = {i: value[to] + (i == HOLE) for i, to in moves.items() if min(to) >= 0}
        if not rated:
            return None
        word.append(max(rated, key=rated.__getitem__))
        state = moves[word[-1]]
    return word[seen[state] :] if HOLE in word[seen[state] :] else None


def in_holes(tasks: Sequence[Folded], word: Sequence[int]) -> list[Folded]:
    """Each period becomes the fewest holes that a window of that length holds."""
    length = len(word)
    so_far = np.cumsum([0, *(letter == HOLE for letter in (*word, *word))])
    fewest = [int((so_far[n : n + length] - so_far[:length]).min()) for n in range(length + 1)]
    return [Folded(a // length * fewest[length] + fewest[a % length], task) for a, task in tasks]
