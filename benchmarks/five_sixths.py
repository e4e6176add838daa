"""Prints the tight lists of the lemma behind the 5/6 theorem, one to a line.

Kawamura (arXiv 2606.27104, Lemma 5): periods up to 21 have a schedule if their density is below
5/6 + 1/22, where each period from 11 on counts as one longer. A list is tight if, within that
bound, no task can be added and no period shortened. Every other list follows from a tight one.
"""

import sys
from bisect import bisect_left
from collections.abc import Iterator
from math import lcm

Periods = tuple[int, ...]


def tight_lists(longest: int = 21) -> Iterator[Periods]:
    """Each is sorted. An odd `longest` below 21 gives a smaller family of the same shape."""
    one = lcm(6, *range(1, longest + 2))
    weight = {a: one // (a + (2 * a > longest)) for a in range(1, longest + 1)}
    bound = 5 * one // 6 + weight[longest]

    def extended(periods: Periods, choices: range, room: int) -> Iterator[tuple[int, Periods]]:
        """With any more of these periods that weigh less than the room, and the room then left."""
        yield room, periods
        for a in choices:
            if weight[a] < room:
                yield from extended((*periods, a), range(a, choices.stop), room - weight[a])

    def least_step(periods: Periods) -> int:
        """The least weight that a further task or a shorter period would add."""
        return min([weight[longest], *(weight[a - 1] - weight[a] for a in periods)])

    # Few lists are tight, so the long periods that use up nearly all the room are looked up.
    split = 2 * longest // 3 + 1
    ends = sorted(
        (bound - room, least_step(end), end)
        for room, end in extended((), range(split, longest + 1), bound)
    )
    widest = weight[split - 1] - weight[split]
    for room, start in extended((), range(2, split), bound):
        step = least_step(start)
        if room <= step:
            yield start
        nearly = slice(max(1, bisect_left(ends, (room - widest,))), bisect_left(ends, (room,)))
        for used, end_step, end in ends[nearly]:
            if room - used <= min(step, end_step):
                yield start + end


if __name__ == "__main__":
    sys.stdout.writelines(" ".join(map(str, periods)) + "\n" for periods in tight_lists())
