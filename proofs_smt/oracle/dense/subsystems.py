"""Finds tasks that could together stand in for whole classes, so that a list falls in two.

In 6 6 6 10 10 10 10 10, the three tasks of period 6 have the density of one class modulo 2, and 2
divides their period. They are a *subsystem*. The list has a schedule if they can fill such a class
(the *inner* half), and if the rest has one with a task of period 2 in their place (the *outer*
half). Putting the one schedule into the other is called *grafting*.

A period of a subsystem is *sealed* if it meets the rest only modulo the subsystem's modulus, as 6
meets 10 only modulo 2. No task of the rest can then enter a class that one of its tasks lies in.
With enough sealed periods, every schedule is such a graft. The subsystem is then *forced*, and a no
for either half is a no for the list.

All lists here have to fill their classes with no slot idle. `shared/fillings.py` defines classes.
"""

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

# The products of the primes up to 2, up to 3, and so on up to 13. `_likely_sets` uses each as one
# choice of which primes count as small.
_PRIMORIALS = (2, 6, 30, 210, 2310, 30030)


@dataclass(frozen=True)
class Subsystem:
    """A way to divide a list in two.

    Attributes:
        inner: Tasks whose density is that of some whole classes modulo `modulus`.
        outer: The other tasks, and one task of period `modulus` for each of those classes.
        modulus: A divisor of every inner period.
        sealed: The inner periods that meet the other tasks only modulo `modulus`.
    """

    inner: Instance
    outer: Instance
    modulus: int
    sealed: tuple[int, ...]

    @property
    def is_forced(self) -> bool:
        """Whether in every schedule the inner tasks fill whole classes by themselves.

        A class that holds a sealed task must be filled by inner tasks. If they have the density of
        just one class, that takes them all. Otherwise all of them have to be sealed.
        """
        if classes_filled(self.inner, self.modulus) == 1:
            return len(self.sealed) > 0
        return len(self.sealed) == len(self.inner.counts)

    def step(self, rule: str) -> Step:
        """Return the certificate's step that reduces a no for the list to a no for one half.

        The rule "confine" leads to the inner half, and "coarsen" to the outer.
        """
        return step(rule, modulus=self.modulus, periods=list(self.inner.counts))


class _Part(NamedTuple):
    """Some periods that might be the inner half of a subsystem."""

    periods: tuple[int, ...]
    modulus: int  # divides them all, and also the lcm of the other periods
    sealed: tuple[int, ...]
    classes: Fraction  # the density of their tasks, counted in classes modulo `modulus`
    sealed_classes: Fraction  # the same for the sealed tasks alone


def subsystems(tasks: Instance) -> Iterator[Subsystem]:
    """Yield the subsystems among the sets of periods that `_likely_sets` proposes.

    A set is a subsystem if its tasks have the density of a whole number of classes.
    """
    for part in _parts(tasks):
        if part.classes.denominator == 1:
            outer = Counter({a: tasks.counts[a] for a in tasks.counts.keys() - part.periods})
            outer[part.modulus] += int(part.classes)
            inner = only(tasks, part.periods)
            yield Subsystem(inner, Instance(sorted(outer.items())), part.modulus, part.sealed)


def unfilled(tasks: Instance) -> Infeasible | None:
    """Return a no if some class cannot be filled by the tasks that may enter it, and else None.

    Only the tasks of a `_Part` can enter a class that holds one of its sealed tasks. If the sealed
    tasks need one and a half classes, they enter at least two, and the part must fill both.
    """
    for part in _parts(tasks):
        if ceil(part.sealed_classes) > part.classes:
            reason = (
                f"only periods {listed(part.periods)} can share a residue modulo {part.modulus} "
                f"with {listed(part.sealed, 4)}, and their tasks are too few to fill such residues"
            )
            no = Infeasible("unfilled class", reason, part.periods, part.modulus)
            coarsen = step("coarsen", modulus=part.modulus, periods=list(part.periods))
            return no.after(coarsen, step("density"))
    return None


def neighbors(tasks: Instance, a: int, g: int) -> tuple[int, ...]:
    """Return the periods that can share a residue modulo g with a task of period a."""
    return tuple(b for b in tasks.counts if gcd(a, b) > g)


def _parts(tasks: Instance) -> Iterator[_Part]:
    """Yield a `_Part` for each likely set of periods that could make the list simpler."""
    # Densities are added as whole numbers of slots in one common cycle, which is far faster.
    cycle_length = lcm(*tasks.counts)
    slots = {a: count * cycle_length // a for a, count in tasks.counts.items()}

    def classes(periods: Iterable[int], modulus: int) -> Fraction:
        return Fraction(sum(slots[a] for a in periods) * modulus, cycle_length)

    for periods in dict.fromkeys(_likely_sets(tasks)):  # each set once
        if not 0 < len(periods) < len(tasks.counts):
            continue
        lcm_of_others = lcm(*(tasks.counts.keys() - periods))
        modulus = gcd(lcm_of_others, *periods)
        if modulus in periods:
            continue  # that period is a whole class already, so the outer half is no simpler
        sealed = tuple(a for a in periods if gcd(a, lcm_of_others) == modulus)
        yield _Part(periods, modulus, sealed, classes(periods, modulus), classes(sealed, modulus))


def _likely_sets(tasks: Instance) -> Iterator[tuple[int, ...]]:
    """Yield sets of periods that have something in common which the other periods lack."""
    periods = list(tasks.counts)
    # Each period alone.
    for a in reversed(periods):
        yield (a,)
    # The periods that have a prime factor which the primorial lacks. Any other period a divides
    # primorial ** a.bit_length(), since no prime divides a more often than a has bits.
    for primorial in _PRIMORIALS:
        yield tuple(a for a in periods if pow(primorial, a.bit_length(), a) != 0)
    # The multiples of each gcd of two periods, with that gcd itself and without.
    for d in sorted({gcd(a, b) for a, b in combinations(periods, 2)}):
        multiples = tuple(a for a in periods if a % d == 0)
        yield multiples
        yield tuple(a for a in multiples if a > d)
    # The periods that can share a residue with one period.
    g = common_modulus(tasks)
    for a in periods:
        yield neighbors(tasks, a, g)
