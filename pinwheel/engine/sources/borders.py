"""Finding the lists of periods on which a false rule about packing or covering fails first.

In both problems the answer changes at most once as one period grows. So the lists of k periods fall
on two *sides*: one where the periods are long (a yes for packing, a no for covering), and one where
they are short. A *corner* is a list that is as close to the other side as it can be: moving any
one period by 1 in that direction changes the answer. For packing, 2 4 4 is a corner, since it has
a schedule, and neither 1 4 4 nor 2 3 4 has one.

A rule that shortens or lengthens periods fails first at a corner. Random lists are seldom corners,
so this module walks from one corner to the next, changing sides each time.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from random import Random

import numpy as np

from pinwheel.problems import Instance, Problem
from proofs_smt.oracle import Feasible, Unknown, decide

_LONG, _SHORT = 1, -1  # the sides. Subtracting its side from a period moves it toward the other.


class Border:
    """The border between the two sides, for lists of k periods.

    The oracle's answers here only steer the walk. No verdict rests on them.
    """

    def __init__(self, problem: Problem, k: int) -> None:
        self.problem, self.k = problem, k
        # The walk lets no period grow past this, which is 2^(k + 1).
        self.longest = 2 << k
        self._sides: dict[tuple[int, ...], int] = {}
        # For each side, the known lists that are nearest to the border, one in each row. Those of
        # the short side are negated, so that on both sides "larger" means "further from it".
        self._known = {side: np.empty((0, k), int) for side in (_LONG, _SHORT)}

    def side(self, periods: Sequence[int]) -> int:
        """Return 1 if the list is on the side of the long periods, and -1 if on the other."""
        in_order = tuple(sorted(periods))
        if in_order not in self._sides:
            self._sides[in_order] = self._find_side(in_order)
        return self._sides[in_order]

    def _find_side(self, periods: tuple[int, ...]) -> int:
        """Find the side of a sorted list, from the lists that are known or else from the oracle.

        The oracle gets one round. If it cannot tell, the list is put on the side of a no, but
        nothing is inferred from it about other lists.
        """
        point = np.array(periods)
        # A list that lies beyond a known one, in every period, is on the same side.
        for side, known in self._known.items():
            if (known <= side * point).all(axis=1).any():
                return side
        verdict = decide(Instance.of(periods), problem=self.problem, rounds=1)
        side = _LONG if isinstance(verdict, Feasible) == (self.problem == "packing") else _SHORT
        if not isinstance(verdict, Unknown):
            known = self._known[side]
            # The known lists that lie beyond the new one tell nothing more, and are dropped.
            not_beyond_it = known[(known < side * point).any(axis=1)]
            self._known[side] = np.vstack([not_beyond_it, side * point])
        return side

    def _slide(self, periods: list[int], i: int, side: int) -> None:
        """Move period i as far toward the other side as it can go without changing the answer."""
        end = 0 if side == _LONG else self.longest + 1
        # These are the values that the period could take, the nearest first.
        ahead = range(periods[i] - side, end, -side)

        def crosses(a: int) -> bool:
            return self.side([*periods[:i], a, *periods[i + 1 :]]) != side

        if ahead and not crosses(ahead[0]):
            # `stop` is the position of the first value that changes the answer, if any does.
            stop = bisect_left(ahead, True, key=crosses) if crosses(ahead[-1]) else len(ahead)
            periods[i] = ahead[stop - 1]

    def corners(self, random: Random) -> Iterator[Instance]:
        """Yield corners without end, on the two sides in turn."""
        periods = [random.randint(2, 2 * self.k) for _ in range(self.k)]
        while True:
            side = self.side(periods)
            for i in random.sample(range(self.k), self.k):
                self._slide(periods, i, side)
            yield Instance.of(sorted(periods))
            # From a corner, one more step with any period crosses to the other side.
            movable = [i for i, a in enumerate(periods) if 1 <= a - side <= self.longest]
            periods[random.choice(movable or [0])] -= side


@cache
def border(problem: Problem, k: int) -> Border:
    """The one `Border` for these lists. It is kept, so that no list is decided twice."""
    return Border(problem, k)
