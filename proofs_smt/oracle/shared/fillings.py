"""What the dense arguments speak of: tasks that must fill some classes modulo their gcd exactly."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import gcd

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.queries import Query


@dataclass(frozen=True)
class Filling:
    """Cuts that turn the classes into the tasks' own, and how they were found."""

    cuts: tuple[Cut, ...] = ()
    methods: tuple[str, ...] = ()
    queries: tuple[Query, ...] = ()

    def __add__(self, other: Filling) -> Filling:
        methods = tuple(dict.fromkeys(self.methods + other.methods))
        return Filling(self.cuts + other.cuts, methods, self.queries + other.queries)


def only(tasks: Instance, periods: Iterable[int]) -> Instance:
    return Instance({a: tasks.counts[a] for a in sorted(periods)})


def has_padding(tasks: Instance) -> bool:
    """Whether the longest period is a multiple of all others, of which there are some."""
    *others, longest = tasks.counts
    return bool(others) and not any(longest % a for a in others)


def common_modulus(tasks: Instance) -> int:
    return gcd(*tasks.counts)


def classes_filled(tasks: Instance, modulus: int) -> int:
    """How many whole classes of this modulus the tasks' density amounts to."""
    return int(tasks.density * modulus)


def listed(periods: Iterable[int], most: int = 12) -> str:
    """Periods for a sentence, cut short if there are many."""
    words = list(map(str, periods))
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def with_owners(tasks: Instance, g: int, classes: int) -> list[list[int]]:
    """The list that a certificate speaks of: these tasks, and one for each other class modulo g."""
    return [[g, g - classes]] * (classes < g) + [[a, count] for a, count in tasks.counts.items()]
