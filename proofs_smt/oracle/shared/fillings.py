"""The words and small tools of the methods that give each task a residue class.

A *class* modulo m is the slots r, r + m, r + 2m and so on. All slots together are the one class
modulo 1. To *cut* a class modulo m into q pieces gives q classes modulo mq. A *filling* is a list
of cuts that ends with a class modulo a for each task of period a.

For the periods 2 4 4, cut the class modulo 1 in two, and then one of the two halves in two again:

    >>> filling = Filling((Cut(modulus=1, times=1, into=2), Cut(modulus=2, times=1, into=2)))
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import gcd

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.queries import Query


@dataclass(frozen=True)
class Filling:
    """Cuts that give some tasks their classes, with the methods and queries that found them.

    Fillings for different tasks can be added. The order of the cuts does not matter here.
    """

    cuts: tuple[Cut, ...] = ()
    methods: tuple[str, ...] = ()
    queries: tuple[Query, ...] = ()

    def __add__(self, other: Filling) -> Filling:
        """Join two fillings for different tasks into one filling for all of those tasks."""
        methods_once_each = tuple(dict.fromkeys(self.methods + other.methods))
        return Filling(self.cuts + other.cuts, methods_once_each, self.queries + other.queries)


def only(tasks: Instance, periods: Iterable[int]) -> Instance:
    """Return all the tasks that have one of these periods."""
    return Instance({a: tasks.counts[a] for a in sorted(periods)})


def has_padding(tasks: Instance) -> bool:
    """Whether there are several periods, and the longest is a multiple of all the others."""
    *others, longest = tasks.counts
    return len(others) > 0 and all(longest % a == 0 for a in others)


def common_modulus(tasks: Instance) -> int:
    """Return the greatest common divisor of the periods."""
    return gcd(*tasks.counts)


def classes_filled(tasks: Instance, modulus: int) -> int:
    """Return how many classes of this modulus have as many slots as the tasks need, rounded down.

    Three tasks of period 6 need half of the slots, which is one class modulo 2, or two modulo 4.
    """
    return int(tasks.density * modulus)


def listed(periods: Iterable[int], most: int = 12) -> str:
    """Write periods for use in a sentence, as "2, 3, 5".

    Only the first `most` are named, and the others are counted, as in "2, 3 and 7 more".
    """
    words = [str(a) for a in periods]
    text = ", ".join(words[:most])
    if len(words) > most:
        text += f" and {len(words) - most} more"
    return text


def with_owners(tasks: Instance, g: int, classes: int) -> list[list[int]]:
    """Return [period, count] pairs for tasks that may use only `classes` of the classes modulo g.

    A certificate can speak only of lists that may use all the slots. So each forbidden class is
    blocked by an *owner*, which is an added task of period g. Two tasks of period 6 that may use
    one class modulo 2 become [[2, 1], [6, 2]].
    """
    pairs = [[a, count] for a, count in tasks.counts.items()]
    if classes < g:
        pairs.insert(0, [g, g - classes])
    return pairs
