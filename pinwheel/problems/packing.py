"""Instances of Pinwheel Packing (Section 2.1).

The reduction lists millions of tasks with a few hundred distinct periods, so the list is held as
runs of equal periods. It still means the paper's explicit list: task i is the i-th entry, from 0.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import repeat
from math import gcd
from numbers import Integral
from typing import Self

from pinwheel.problems.errors import Invalid


@dataclass(frozen=True, init=False)
class Instance:
    """A list of periods: an instance of pinwheel packing. Each entry is one task.

    The list is stored as *runs*, which are pairs (period, how many tasks in a row have it). So it
    can hold trillions of tasks. `Instance.of` makes one from a plain list.

    Args:
        runs: Such pairs in the order of the list, or a mapping from each period to its count.

    Raises:
        Invalid: If there is no task, or a period or a count is not a positive integer.

    Example:
        >>> from pinwheel import Instance
        >>> instance = Instance({2: 1, 4: 2})
        >>> instance == Instance.of([2, 4, 4])
        True
        >>> instance.tasks, instance.density
        (3, Fraction(1, 1))
    """

    runs: tuple[tuple[int, int], ...]

    def __init__(self, runs: Mapping[int, int] | Iterable[tuple[int, int]]) -> None:
        pairs = runs.items() if isinstance(runs, Mapping) else runs
        joined: list[tuple[int, int]] = []
        last = 0
        for period, count in pairs:
            # A sweep builds a million instances, so plain positive ints skip the slow test.
            if not (type(period) is type(count) is int and period > 0 and count > 0):
                period, count = _positive("period", period), _positive("count", count)
            if period == last:
                count += joined.pop()[1]
            joined.append((last := period, count))
        if not joined:
            raise Invalid("nonempty", "an instance needs at least one task")
        vars(self).update(runs=tuple(joined))

    @classmethod
    def of(cls, periods: Iterable[int]) -> Self:
        return cls(zip(periods, repeat(1)))

    @cached_property
    def counts(self) -> Mapping[int, int]:
        """How many tasks have each period, smallest period first."""
        total: Counter[int] = Counter()
        for period, count in self.runs:
            total[period] += count
        return dict(sorted(total.items()))

    @cached_property
    def tasks(self) -> int:
        return sum(count for _, count in self.runs)

    @cached_property
    def density(self) -> Fraction:
        """The sum of 1/a over all tasks, exactly."""
        # With thousands of coprime periods, the partial sums have millions of digits unless terms
        # cancel early. So each period is first added to its double or triple, if that occurs.
        counts = dict(self.counts)
        by_denominator: Counter[int] = Counter()
        for a in self.counts:
            factor = next((k for k in (3, 2) if k * a in counts), 0)
            if factor:
                counts[factor * a] += factor * counts[a]
            else:
                common = gcd(counts[a], a)
                by_denominator[a // common] += counts[a] // common
        return sum((Fraction(count, a) for a, count in by_denominator.items()), Fraction())

    @property
    def is_dense(self) -> bool:
        return self.density == 1

    def periods(self) -> Iterator[int]:
        """The explicit list, streamed."""
        for period, count in self.runs:
            for _ in range(count):
                yield period

    def position(self, period: int, rank: int) -> int:
        """Where the `rank`-th task of this period stands in the list."""
        start = 0
        for other, count in self.runs:
            if other == period:
                if rank < count:
                    return start + rank
                rank -= count
            start += count
        raise IndexError(f"too few tasks have period {period}")


def _positive(what: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise Invalid(what, f"a {what} must be a positive integer, not {value!r}", value)
    return int(value)
