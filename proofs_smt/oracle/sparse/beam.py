"""A beam search for a tree schedule, which proves yes.

Tasks are placed shortest period first. Each takes a free class and cuts it, a prime at a time, to a
modulus near its period. The density by which that class exceeds the task's is waste, and every task
finds a class as long as the waste stays within the slack. The beam keeps the partial trees with the
least waste, past and foreseen. Floats only steer it: the tree is exact, and is checked.
"""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS
from proofs_smt.oracle.sparse.trees import Tree, capped, smooth_numbers, tree_cycle
from proofs_smt.oracle.verdicts import Feasible

_PLACEMENTS = 1_200  # tasks times width, in the first round
_MOST_PLACEMENTS = 5_000_000
_WAYS_PER_CLASS = 4
_MOST_FACTORED = 1 << 20
_SAMPLE = 256
_ROUNDING_ERROR = 1e-9


class Caution(NamedTuple):
    """How much a beam fears free classes that fit the coming periods badly, and many small ones."""

    misfit: float = 0.5
    clutter: float = 0.01


# Tuned on random lists. Each of them finds trees that the others miss.
_CAUTIONS = (Caution(), Caution(0.9, 0.004), Caution(0.25, 0.02))


def tree_search(instance: Instance, effort: Effort) -> Feasible | None:
    if not effort.affords("the tree search", instance.tasks, 4 * _PLACEMENTS, MOST_FOLDED_TASKS):
        return None
    tasks = capped(instance)
    placements = _PLACEMENTS * effort.scale
    if placements > _MOST_PLACEMENTS:
        effort.obstacles["the tree search reached its greatest width"] = None
        return None
    # The first caution is the best on most lists, so it gets the widest beam.
    for caution, share in zip(_CAUTIONS, (1, 3, 3), strict=True):
        beam = Beam([task.period for task in tasks], placements // share // len(tasks), caution)
        if (tree := beam.search()) is not None:
            return Feasible("tree search", instance, tree_cycle(tasks, tree))
        if not beam.overflowed:
            break
        effort.ran_short = True
    return None


class _Way(NamedTuple):
    """A way to serve one task from a free class."""

    cost: float
    waste: float
    modulus: int
    primes: tuple[int, ...]
    signature: int


_Trail = tuple[_Way, "_Trail"] | None


class _Partial(NamedTuple):
    waste: float
    free: dict[int, int]  # how many classes of each modulus
    signature: int  # a sum over the free classes, so that equal trees are kept once
    trail: _Trail


class Beam:
    """One search over sorted periods. `overflowed` tells whether a wider one could do more."""

    def __init__(self, periods: Sequence[int], width: int, caution: Caution = _CAUTIONS[0]) -> None:
        self.periods, self.width, self.caution = periods, max(width, 1), caution
        self.overflowed = False
        self._array = np.array(periods, dtype=float)
        self._slack = 1 - float((1 / self._array).sum()) + _ROUNDING_ERROR

    def search(self) -> Tree | None:
        if self._slack < 0:
            return None
        partials = [_Partial(0.0, {1: 1}, 0, None)]
        stale = 0
        for i, period in enumerate(self.periods):
            if i == stale:
                outlook = _Outlook(self._array[min(i + 1, len(self.periods) - 1) :], self.caution)
                stale += 1 + (len(self.periods) - i) // 20
            if not (partials := self._place(period, partials, outlook)):
                return None
        return _tree(partials[0].trail)

    def _place(self, period: int, partials: list[_Partial], outlook: _Outlook) -> list[_Partial]:
        ways: dict[int, list[_Way]] = {}
        found: dict[int, tuple[float, _Partial, _Way]] = {}
        for partial in partials:
            cost = partial.waste + sum(map(outlook.__getitem__, partial.free.items()))
            room = self._slack - partial.waste
            for modulus, count in partial.free.items():
                if modulus not in ways:
                    ways[modulus] = self._ways(period, modulus, outlook)
                rest = cost - outlook[modulus, count] + outlook[modulus, count - 1]
                for way in ways[modulus]:
                    if way.waste <= room:
                        found[partial.signature + way.signature] = rest + way.cost, partial, way
        self.overflowed |= len(found) > self.width
        best = heapq.nsmallest(self.width, found.values(), key=itemgetter(0))
        return [_extended(partial, way) for _, partial, way in best]

    def _ways(self, period: int, modulus: int, outlook: _Outlook) -> list[_Way]:
        ways = []
        for factor, orders in _factors(period // modulus):
            waste = 1 / (modulus * factor) - 1 / period
            if waste > self._slack:
                break
            for primes in orders:
                cost, signature, piece = waste, -_signature(modulus), modulus
                for p in primes:
                    piece *= p
                    cost += outlook[piece, p - 1]
                    signature += _signature(piece) * (p - 1)
                ways.append(_Way(cost, waste, modulus, primes, signature))
        return sorted(ways)[:_WAYS_PER_CLASS]


class _Outlook(dict[tuple[int, int], float]):
    """The waste foreseen for so many free classes of one modulus, were they to have first pick of
    the coming tasks."""

    def __init__(self, coming: NDArray[np.float64], caution: Caution) -> None:
        self._stride = 1 + len(coming) // _SAMPLE
        self._coming, self._misfit = coming[:: self._stride], caution.misfit
        shares = 1 / self._coming
        self._per_class = caution.clutter * float(shares @ shares / shares.sum())
        self._curves: dict[int, tuple[list[float], list[float]]] = {}

    def __missing__(self, classes: tuple[int, int]) -> float:
        modulus, count = classes
        if modulus not in self._curves:
            periods = np.maximum(self._coming, modulus)
            served = periods // modulus * modulus
            order = np.argsort(1 - served / periods, kind="stable")
            filled = (self._stride / served[order]).cumsum()
            needed = (self._stride / periods[order]).cumsum()
            self._curves[modulus] = filled.tolist(), (1 - needed / filled).tolist()
        filled_up_to, wasted_share = self._curves[modulus]
        density = count / modulus
        share = wasted_share[min(bisect_right(filled_up_to, density), len(wasted_share) - 1)]
        self[classes] = waste = self._misfit * share * density + self._per_class * count
        return waste


def _extended(partial: _Partial, way: _Way) -> _Partial:
    free, piece = partial.free.copy(), way.modulus
    if left := free.pop(piece) - 1:
        free[piece] = left
    for p in way.primes:
        piece *= p
        free[piece] = free.get(piece, 0) + p - 1
    signature = partial.signature + way.signature
    return _Partial(partial.waste + way.waste, free, signature, (way, partial.trail))


def _tree(trail: _Trail) -> Tree:
    tree: Counter[tuple[int, int]] = Counter()
    while trail:
        way, trail = trail
        modulus = way.modulus
        for p in way.primes:
            tree[modulus, p] += 1
            modulus *= p
    return tree


@lru_cache(maxsize=1 << 16)
def _signature(modulus: int) -> int:
    """Random, so that different sums rarely agree. If two do, a partial tree is overlooked."""
    return Random(modulus).getrandbits(64)


@lru_cache(maxsize=1 << 14)
def _factors(most: int) -> list[tuple[int, list[tuple[int, ...]]]]:
    """The factors up to `most` that are worth cutting by, largest first, with orders of cutting."""
    factors = set(range(max(most - 2, 1), most + 1)) if most <= _MOST_FACTORED else set()
    smooth = smooth_numbers((2, 3, 5, 7), most.bit_length())
    factors.update(smooth[: bisect_right(smooth, most)][-2:])
    return [(factor, _orders(factor)) for factor in sorted(factors, reverse=True)]


def _orders(factor: int) -> list[tuple[int, ...]]:
    """Its primes, each first in turn and the others rising, which leaves the largest classes."""
    primes, p = [], 2
    while factor > 1:
        if factor % p:
            p = p + 1 if p * p < factor else factor
        else:
            primes.append(p)
            factor //= p
    firsts = sorted(map(primes.index, set(primes)))
    return [(primes[i], *primes[:i], *primes[i + 1 :]) for i in firsts] or [()]
