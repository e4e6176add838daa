"""A walk along the border between the lists of periods that have a schedule and those that do not.

In packing and in covering the answer changes only once as a period grows. So a rule that shortens
or lengthens periods fails, if at all, next to the border, and most likely at a corner: a list on
one side that every step toward the other side takes across. The walk goes from a corner on one side
to a corner on the other, so that a corner is met however little of the space lies behind it.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from random import Random

import numpy as np

from pinwheel.problems import Instance, Problem
from proofs_smt.oracle import Feasible, Unknown, decide


class Border:
    """Of the lists of k periods. The oracle's answers here only steer, and count for nothing."""

    def __init__(self, problem: Problem, k: int) -> None:
        self.problem, self.k = problem, k
        self.longest = 2 << k  # stands for any longer period too
        self._sides: dict[tuple[int, ...], int] = {}
        # The lists nearest to the border that are known on each side, multiplied by that side.
        self._known = {side: np.empty((0, k), int) for side in (1, -1)}

    def side(self, periods: Sequence[int]) -> int:
        """1 on the side of the long periods, and -1 on that of the short ones."""
        if (key := tuple(sorted(periods))) not in self._sides:
            self._sides[key] = self._find_side(key)
        return self._sides[key]

    def _find_side(self, periods: tuple[int, ...]) -> int:
        point = np.array(periods)
        for side, known in self._known.items():
            if (known <= side * point).all(axis=1).any():
                return side
        verdict = decide(Instance.of(periods), problem=self.problem, rounds=1)
        side = 1 if isinstance(verdict, Feasible) == (self.problem == "packing") else -1
        if not isinstance(verdict, Unknown):
            known = self._known[side]
            self._known[side] = np.vstack([known[(known < side * point).any(axis=1)], side * point])
        return side

    def _slide(self, periods: list[int], i: int, side: int) -> None:
        """Moves period i as far toward the border as it can go without crossing."""
        ahead = range(periods[i] - side, 0 if side > 0 else self.longest + 1, -side)

        def crosses(a: int) -> bool:
            return self.side([*periods[:i], a, *periods[i + 1 :]]) != side

        if ahead and not crosses(ahead[0]):
            stop = bisect_left(ahead, True, key=crosses) if crosses(ahead[-1]) else len(ahead)
            periods[i] = ahead[stop - 1]

    def corners(self, random: Random) -> Iterator[Instance]:
        """Without end, and on either side in turn."""
        periods = [random.randint(2, 2 * self.k) for _ in range(self.k)]
        while True:
            side = self.side(periods)
            for i in random.sample(range(self.k), self.k):
                self._slide(periods, i, side)
            yield Instance.of(sorted(periods))
            free = [i for i, a in enumerate(periods) if 1 <= a - side <= self.longest]
            periods[random.choice(free or [0])] -= side


@cache
def border(problem: Problem, k: int) -> Border:
    """Kept, since ground that has been walked before costs next to nothing."""
    return Border(problem, k)
