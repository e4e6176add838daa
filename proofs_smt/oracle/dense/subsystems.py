"""Sets of tasks that could stand in for whole classes of some modulus, as a graft does."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil, gcd, lcm
from typing import NamedTuple

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import Step, step
from proofs_smt.oracle.shared.fillings import classes_filled, common_modulus, listed, only
from proofs_smt.oracle.verdicts import Infeasible

_PRIMORIALS = (2, 6, 30, 210, 2310, 30030)


@dataclass(frozen=True)
class Subsystem:
    """The `inner` tasks have the density of some classes modulo `modulus`, which divides them all.

    If they can fill such classes, and `outer` (the rest, with one task for each of those classes)
    is feasible, so is the whole. A period is `sealed` if it meets the rest only modulo `modulus`:
    then no other task enters a class that one of its tasks lies in.
    """

    inner: Instance
    outer: Instance
    modulus: int
    sealed: tuple[int, ...]

    @property
    def is_forced(self) -> bool:
        """Whether every schedule has this shape, so that a no for either half is a no."""
        if classes_filled(self.inner, self.modulus) == 1:
            return bool(self.sealed)
        return len(self.sealed) == len(self.inner.counts)

    def step(self, rule: str) -> Step:
        return step(rule, modulus=self.modulus, periods=list(self.inner.counts))


class _Part(NamedTuple):
    """As a subsystem, but its tasks, like the sealed ones, may amount to a fraction of a class."""

    periods: tuple[int, ...]
    modulus: int
    sealed: tuple[int, ...]
    classes: Fraction
    sealed_classes: Fraction


def subsystems(tasks: Instance) -> Iterator[Subsystem]:
    for periods, modulus, sealed, classes, _ in _parts(tasks):
        if classes.denominator == 1:
            outer = Counter({a: tasks.counts[a] for a in tasks.counts.keys() - periods})
            outer[modulus] += int(classes)
            yield Subsystem(only(tasks, periods), Instance(sorted(outer.items())), modulus, sealed)


def unfilled(tasks: Instance) -> Infeasible | None:
    """A no, if sealed tasks enter more classes than all that may join them there could fill."""
    for periods, modulus, sealed, classes, sealed_classes in _parts(tasks):
        if ceil(sealed_classes) > classes:
            reason = (
                f"only periods {listed(periods)} can share a residue modulo {modulus} with "
                f"{listed(sealed, 4)}, and their tasks are too few to fill such residues"
            )
            steps = step("coarsen", modulus=modulus, periods=list(periods)), step("density")
            return Infeasible("unfilled class", reason, periods, modulus).after(*steps)
    return None


def neighbors(tasks: Instance, a: int, g: int) -> tuple[int, ...]:
    """The periods that can share a residue modulo g with a task of period a."""
    return tuple(b for b in tasks.counts if gcd(a, b) > g)


def _parts(tasks: Instance) -> Iterator[_Part]:
    length = lcm(*tasks.counts)
    slots = {a: count * length // a for a, count in tasks.counts.items()}

    def classes(periods: Iterable[int], modulus: int) -> Fraction:
        return Fraction(sum(map(slots.__getitem__, periods)) * modulus, length)

    for inside in dict.fromkeys(_candidates(tasks)):
        if 0 < len(inside) < len(slots):
            reach = lcm(*slots.keys() - inside)
            if (d := gcd(reach, *inside)) not in inside:
                sealed = tuple(a for a in inside if gcd(a, reach) == d)
                yield _Part(inside, d, sealed, classes(inside, d), classes(sealed, d))


def _candidates(tasks: Instance) -> Iterator[tuple[int, ...]]:
    """Each period alone, those with a large prime factor, the multiples of each gcd of two, and
    the neighbors of each period."""
    periods, g = list(tasks.counts), common_modulus(tasks)
    yield from ((a,) for a in reversed(periods))
    for small in _PRIMORIALS:
        yield tuple(a for a in periods if pow(small, a.bit_length(), a))
    for d in sorted({gcd(a, b) for a, b in combinations(periods, 2)}):
        yield (multiples := tuple(a for a in periods if a % d == 0))
        yield tuple(a for a in multiples if a > d)
    yield from (neighbors(tasks, a, g) for a in periods)
