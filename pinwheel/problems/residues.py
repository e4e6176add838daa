"""Schedules that give each task one residue class (Lemma 2.2), and their verifier."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations
from math import gcd
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pinwheel.problems.errors import Invalid
from pinwheel.problems.packing import Instance

Integers = NDArray[Any]

# Residues are held in memory, eight bytes each; whatever builds them stops here.
MAX_TASKS = 200_000_000
# Up to this gcd, a set of residues is cheaper to compare as a bit mask.
_MASK_BITS = 1 << 18
_FEW_VALUES = 200  # up to which a Python set is quicker than numpy


def integers(values: Iterable[int] | Integers, bound: int) -> Integers:
    """An array in which arithmetic up to `bound` is exact: int64 if it fits, else Python's ints."""
    return np.asarray(values, dtype=np.int64 if bound < 2**63 else object)


def classes_meet(r: int, a: int, s: int, b: int) -> bool:
    """Whether [r]_a and [s]_b intersect, by Equation (1)."""
    return (r - s) % gcd(a, b) == 0


class Residues(Mapping[int, Integers]):
    """For each period, the residues of its tasks, in the order in which the instance lists them."""

    def __init__(self, residues: Mapping[int, Iterable[int] | Integers]) -> None:
        self._residues = {a: _in_range(a, values) for a, values in residues.items()}

    def __getitem__(self, period: int) -> Integers:
        return self._residues[period]

    def __iter__(self) -> Iterator[int]:
        return iter(self._residues)

    def __len__(self) -> int:
        return len(self._residues)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Residues)
            and self.keys() == other.keys()
            and all(np.array_equal(self[a], other[a]) for a in self)
        )

    def residue(self, period: int, rank: int) -> int:
        """The residue of the `rank`-th task of this period."""
        return int(self[period][rank])

    def slots(self, instance: Instance, count: int) -> list[int]:
        """The task in each of the first `count` slots. Task 0 fills a slot that no class holds."""
        slots = [0] * count
        for period, residues in self.items():
            for rank in np.flatnonzero(residues < count).tolist():
                task = instance.position(period, rank)
                for slot in range(int(residues[rank]), count, period):
                    slots[slot] = task
        return slots


def _in_range(period: int, values: Iterable[int] | Integers) -> Integers:
    if isinstance(values, np.ndarray) and values.dtype.kind == "i" and values.ndim == 1:
        strays = values[(values < 0) | (values >= period)].tolist()
    else:
        values = list(values)
        if not (strays := [r for r in values if not _is_residue(r, period)]):
            values = list(map(int, values))  # numpy's integers would overflow beside a huge period
    if strays:
        raise Invalid("range", f"{strays[0]!r} is no residue modulo {period}", period, strays[0])
    return integers(values, period)


def _is_residue(r: object, period: int) -> bool:
    return isinstance(r, Integral) and not isinstance(r, bool) and 0 <= int(r) < period


def check_residues(instance: Instance, residues: Residues) -> None:
    """Raise `Invalid` unless every task has a class and the classes are pairwise disjoint.

    By Equation (1), two periods' classes are disjoint when their residues differ modulo the gcd.
    Comparing whole sets that way is linear in the tasks, where pair by pair would be quadratic.
    """
    for a in sorted({*instance.counts, *residues}):
        tasks, given = instance.counts.get(a, 0), len(residues.get(a, ()))
        if tasks != given:
            raise Invalid("count", f"period {a} has {tasks} tasks but {given} residues", a)
    for a, values in residues.items():
        ordered = np.sort(values)
        if len(repeats := ordered[1:][ordered[1:] == ordered[:-1]]):
            i, j, *_ = np.flatnonzero(values == repeats[0]).tolist()
            raise _collision(instance, residues, (a, i), (a, j))
    for a, b in _suspects(residues):
        g = gcd(a, b)
        left, right = integers(residues[a] % g, g), integers(residues[b] % g, g)
        if len(hits := np.flatnonzero(_among(right, left))):
            i = np.flatnonzero(left == right[hits[0]])[0]
            raise _collision(instance, residues, (a, int(i)), (b, int(hits[0])))


def _among(values: Integers, others: Integers) -> NDArray[np.bool_]:
    """For each of the values, whether it is one of the others."""
    if values.dtype != object and len(values) + len(others) > _FEW_VALUES:
        return np.isin(values, others)
    # np.isin is slow to start, and on Python's own integers it would compare every pair.
    known = set(others.tolist())
    return np.array([value in known for value in values.tolist()], dtype=bool)


def _suspects(residues: Residues) -> Iterator[tuple[int, int]]:
    """The pairs of periods that bit masks do not clear."""
    by_gcd = defaultdict(list)
    for a, b in combinations(sorted(residues), 2):
        by_gcd[gcd(a, b)].append((a, b))
    for g, pairs in by_gcd.items():
        if g > _MASK_BITS:
            yield from pairs
        else:
            masks = {a: _mask(residues[a], g) for a in set().union(*pairs)}
            yield from ((a, b) for a, b in pairs if masks[a] & masks[b])


def _mask(values: Integers, g: int) -> int:
    present = np.zeros(g, dtype=bool)
    # numpy divides by a constant several times faster than it takes remainders.
    present[integers(values - values // g * g, g)] = True
    return int.from_bytes(np.packbits(present).tobytes())


def _collision(
    instance: Instance, residues: Residues, first: tuple[int, int], second: tuple[int, int]
) -> Invalid:
    (a, i), (b, j) = first, second
    tasks = instance.position(a, i), instance.position(b, j)
    return Invalid(
        "disjoint",
        f"tasks {tasks[0]} and {tasks[1]} collide: the classes [{residues[a][i]}]_{a} and "
        f"[{residues[b][j]}]_{b} agree modulo gcd({a}, {b}) = {gcd(a, b)}",
        *tasks,
    )
