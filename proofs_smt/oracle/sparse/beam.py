"""A beam search for a tree schedule (see `trees.py`). It can only prove yes.

The tasks are placed one by one, the shortest period first. Each takes a *free* class, which no task
has yet, and cuts it, a prime at a time, down to a modulus near its period. It keeps one piece, and
the other pieces become free. A task of period 7 may cut a free class modulo 2 in three, for
example. It then has a class modulo 6, and so takes 1/6 - 1/7 more of the slots than it needs.

That excess is *waste*. The *slack* is one minus the density, and the total waste must stay within
it. After each task, the search keeps only the most promising partial trees, and these are the
*beam*. They are ranked by their *cost*: the waste so far, plus an estimate of the waste to come.

Floats only steer the search. The tree that it finds is exact, and is checked.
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

_WHAT = "the search for shorter periods that fit together"
# Limits in the first round and in any round. Work is counted in *placements*: the number of tasks
# times the *width* of the beam, which is how many partial trees it keeps.
_PLACEMENTS_AT_FIRST = 1_200
_MOST_PLACEMENTS = 5_000_000
# The longest list that the first round takes on. Even a beam of width one makes a placement for
# each task, so a long list may overrun the round's placements, by up to this factor.
_TASKS_AT_FIRST = 4 * _PLACEMENTS_AT_FIRST
# Only this many ways to cut one free class are tried. More would crowd the beam with trees that
# hardly differ.
_WAYS_PER_CLASS = 4
# Factoring is by trial division. Above this number, a class is cut only by products of small
# primes.
_MOST_FACTORED = 1 << 20
# The waste to come is estimated from at most this many of the *coming* periods, which are those of
# the tasks not yet placed. A larger sample would be more accurate, but slower.
_SAMPLE = 256
# That estimate is renewed each time that 1/20 of the coming tasks have been placed. Renewing it
# more often would keep it more accurate, but cost more time.
_FORECAST_LASTS = 20
_ROUNDING_ERROR = 1e-9  # added to the slack, so that floats do not rule out a tree that just fits


class Caution(NamedTuple):
    """How heavily the search weighs each of the two parts of its estimate of the waste to come.

    Attributes:
        misfit: The weight of the waste that comes from rounding the coming periods down to
            multiples of the free classes' moduli.
        clutter: The weight of a fixed charge for each free class. Many small classes are harder to
            use than a few large ones.
    """

    misfit: float = 0.5
    clutter: float = 0.01


# These were tuned on random lists, and each finds trees that the others miss. The first is the best
# on most lists, so the others get their placements divided by 3.
_CAUTIONS = (Caution(), Caution(0.9, 0.004), Caution(0.25, 0.02))
_PLACEMENT_DIVISORS = (1, 3, 3)


def tree_search(instance: Instance, effort: Effort) -> Feasible | None:
    """Search for a tree schedule, and return a yes, or None if this round finds none.

    It runs one search with each of the `_CAUTIONS`, in a beam as wide as the round affords.
    """
    if not effort.affords(_WHAT, instance.tasks, _TASKS_AT_FIRST, MOST_FOLDED_TASKS):
        return None
    tasks = capped(instance)
    placements = _PLACEMENTS_AT_FIRST * effort.scale
    if placements > _MOST_PLACEMENTS:
        effort.obstacles[f"{_WHAT} has reached its limit"] = None
        return None
    for caution, divisor in zip(_CAUTIONS, _PLACEMENT_DIVISORS, strict=True):
        width = placements // divisor // len(tasks)
        beam = Beam([task.period for task in tasks], width, caution)
        tree = beam.search()
        if tree is not None:
            return Feasible("tree search", instance, tree_cycle(tasks, tree))
        if not beam.overflowed:
            break  # it kept every partial tree, so neither width nor caution was the trouble
        effort.ran_short = True
    return None


class _Way(NamedTuple):
    """A way to serve one task: take a free class of this modulus, and cut it by these primes."""

    cost: float  # its waste, and the waste to come of the pieces that it frees
    waste: float
    modulus: int
    primes: tuple[int, ...]
    # What this way adds to the `fingerprint` of a `_PartialTree`.
    fingerprint_change: int


# The ways that were taken so far, as a linked list: the latest, and then those before it.
_History = tuple[_Way, "_History"] | None


class _PartialTree(NamedTuple):
    """A tree in which the first few tasks are placed."""

    waste: float
    free: dict[int, int]  # how many free classes it has of each modulus
    # Stands for `free` in one number (see `_fingerprint`), so that of several trees with the same
    # free classes only one is kept.
    fingerprint: int
    history: _History


class Beam:
    """One search for a tree for sorted periods, which keeps `width` partial trees at each step.

    After `search`, `overflowed` tells whether some partial trees were dropped for lack of width.
    Only then could a wider beam do better.
    """

    def __init__(self, periods: Sequence[int], width: int, caution: Caution = _CAUTIONS[0]) -> None:
        self.periods, self.width, self.caution = periods, max(width, 1), caution
        self.overflowed = False
        self._period_array = np.array(periods, dtype=float)
        self._slack = 1 - float((1 / self._period_array).sum()) + _ROUNDING_ERROR

    def search(self) -> Tree | None:
        """Place every task, and return the best tree, or None if some task fits in no kept tree."""
        if self._slack < 0:
            return None
        beam = [_PartialTree(waste=0.0, free={1: 1}, fingerprint=0, history=None)]
        last = len(self.periods) - 1
        next_forecast_at = 0
        for i, period in enumerate(self.periods):
            if i == next_forecast_at:
                forecast = _Forecast(self._period_array[min(i + 1, last) :], self.caution)
                next_forecast_at += 1 + (len(self.periods) - i) // _FORECAST_LASTS
            beam = self._place(period, beam, forecast)
            if not beam:
                return None
        return _tree(beam[0].history)

    def _place(
        self, period: int, beam: list[_PartialTree], forecast: _Forecast
    ) -> list[_PartialTree]:
        """Add a task of this period to each partial tree in several ways, and return the new beam.

        The new beam is the `width` cheapest results, the cheapest first. It is empty if the task
        fits nowhere within the slack.
        """
        ways_from: dict[int, list[_Way]] = {}  # by the modulus of the free class
        candidates: dict[int, tuple[float, _PartialTree, _Way]] = {}  # by fingerprint, with cost
        for tree in beam:
            # The waste so far, plus the forecast for each (modulus, count) of the free classes.
            cost = tree.waste + sum(map(forecast.__getitem__, tree.free.items()))
            waste_allowed = self._slack - tree.waste
            for modulus, count in tree.free.items():
                if modulus not in ways_from:
                    ways_from[modulus] = self._ways(period, modulus, forecast)
                # The tree's cost once one free class of this modulus has been taken out.
                cost_of_rest = cost - forecast[modulus, count] + forecast[modulus, count - 1]
                for way in ways_from[modulus]:
                    if way.waste <= waste_allowed:
                        fingerprint = tree.fingerprint + way.fingerprint_change
                        candidates[fingerprint] = cost_of_rest + way.cost, tree, way
        if len(candidates) > self.width:
            self.overflowed = True
        cheapest = heapq.nsmallest(self.width, candidates.values(), key=itemgetter(0))
        return [_extended(tree, way) for _, tree, way in cheapest]

    def _ways(self, period: int, modulus: int, forecast: _Forecast) -> list[_Way]:
        """Return the few cheapest ways to serve a task from a free class of this modulus."""
        ways = []
        for factor, orders in _factors_to_cut_by(period // modulus):
            waste = 1 / (modulus * factor) - 1 / period
            if waste > self._slack:
                break  # the factors fall, so the waste only grows
            for primes in orders:
                cost = waste
                fingerprint_change = -_fingerprint(modulus)
                piece_modulus = modulus
                for p in primes:  # each cut frees p - 1 pieces, and goes on with the last one
                    piece_modulus *= p
                    cost += forecast[piece_modulus, p - 1]
                    fingerprint_change += _fingerprint(piece_modulus) * (p - 1)
                ways.append(_Way(cost, waste, modulus, primes, fingerprint_change))
        return sorted(ways)[:_WAYS_PER_CLASS]


class _Forecast(dict[tuple[int, int], float]):
    """Estimates the waste to come: `forecast[modulus, count]` is that of so many free classes.

    It supposes that the classes get those of the coming tasks which fit them best. It is a dict
    that fills itself, since looking up a known entry is the search's most frequent operation.
    """

    def __init__(self, coming: NDArray[np.float64], caution: Caution) -> None:
        self._tasks_per_sample = 1 + len(coming) // _SAMPLE
        self._sample = coming[:: self._tasks_per_sample]
        self._misfit = caution.misfit
        densities = 1 / self._sample
        # The mean of the tasks' densities, each weighted by itself: the density, on average, of the
        # task to which a random busy slot goes. It sets the scale of the charge for clutter.
        typical_density = float(densities @ densities / densities.sum())
        self._clutter_per_class = caution.clutter * typical_density
        self._curves: dict[int, tuple[list[float], list[float]]] = {}

    def __missing__(self, key: tuple[int, int]) -> float:
        """Work out an entry that is asked for the first time, and keep it."""
        modulus, count = key
        if modulus not in self._curves:
            self._curves[modulus] = self._curve(modulus)
        density_taken, share_wasted = self._curves[modulus]
        density = count / modulus
        # Take the best-fitting tasks until they fill these classes, and charge their rate of waste.
        tasks_needed = min(bisect_right(density_taken, density), len(share_wasted) - 1)
        misfit = self._misfit * share_wasted[tasks_needed] * density
        self[key] = misfit + self._clutter_per_class * count
        return self[key]

    def _curve(self, modulus: int) -> tuple[list[float], list[float]]:
        """Return two lists that say how well the coming periods fit classes of this modulus.

        Each period is rounded down to a multiple of the modulus, and those that lose the least come
        first. Entry i of the first list is the density of the first i + 1 rounded periods. Entry i
        of the second is the share of that density which is waste. Each sampled period counts for
        all the tasks that it stands for.
        """
        periods = np.maximum(self._sample, modulus)
        rounded = periods // modulus * modulus
        best_first = np.argsort(1 - rounded / periods, kind="stable")
        taken = (self._tasks_per_sample / rounded[best_first]).cumsum()
        needed = (self._tasks_per_sample / periods[best_first]).cumsum()
        return taken.tolist(), (1 - needed / taken).tolist()


def _extended(tree: _PartialTree, way: _Way) -> _PartialTree:
    """Return the partial tree in which one more task has been served in this way."""
    free = tree.free.copy()
    still_free = free.pop(way.modulus) - 1
    if still_free > 0:
        free[way.modulus] = still_free
    piece_modulus = way.modulus
    for p in way.primes:
        piece_modulus *= p
        free[piece_modulus] = free.get(piece_modulus, 0) + p - 1
    fingerprint = tree.fingerprint + way.fingerprint_change
    return _PartialTree(tree.waste + way.waste, free, fingerprint, (way, tree.history))


def _tree(history: _History) -> Tree:
    """Turn the ways that were taken into a `Tree`, by counting their cuts."""
    tree: Counter[tuple[int, int]] = Counter()
    while history is not None:
        way, history = history
        modulus = way.modulus
        for p in way.primes:
            tree[modulus, p] += 1
            modulus *= p
    return tree


@lru_cache(maxsize=1 << 16)
def _fingerprint(modulus: int) -> int:
    """Return a random number of 64 bits that is always the same for one modulus.

    A partial tree's fingerprint is the sum of these over its free classes, minus a constant. If two
    different sets of classes ever get the same sum, the search merely overlooks one partial tree.
    """
    return Random(modulus).getrandbits(64)


@lru_cache(maxsize=1 << 14)
def _factors_to_cut_by(most: int) -> list[tuple[int, list[tuple[int, ...]]]]:
    """Return the numbers up to `most` that are worth cutting a class by, the largest first.

    These are the three largest, which waste the least, and the two largest with no prime above 7,
    whose pieces are the easiest to use. For 23, these are 23, 22, 21 and 20. Each is paired with
    its `_orders_of_cutting`.
    """
    factors: set[int] = set()
    if most <= _MOST_FACTORED:
        factors.update(range(max(most - 2, 1), most + 1))
    smooth = smooth_numbers((2, 3, 5, 7), most.bit_length())
    factors.update(smooth[: bisect_right(smooth, most)][-2:])
    return [(factor, _orders_of_cutting(factor)) for factor in sorted(factors, reverse=True)]


def _orders_of_cutting(factor: int) -> list[tuple[int, ...]]:
    """Return some orders of the number's prime factors: for 12, these are 2 2 3 and 3 2 2.

    There is one order for each distinct prime, which starts with that prime. The others follow in
    increasing order, which leaves the largest free classes.
    """
    primes = _prime_factors(factor)
    if not primes:
        return [()]
    orders = []
    for first in sorted(set(primes)):
        others = list(primes)
        others.remove(first)
        orders.append((first, *others))
    return orders


def _prime_factors(number: int) -> list[int]:
    """Return the prime factors in increasing order, with their repeats."""
    primes = []
    p = 2
    while p * p <= number:
        if number % p == 0:
            primes.append(p)
            number //= p
        else:
            p += 1
    if number > 1:
        primes.append(number)
    return primes
