"""Sets of tasks that could stand in for whole classes of some modulus, as a graft does."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import gcd, lcm

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import Step, step
from proofs_smt.oracle.shared.fillings import classes_filled, only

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


def subsystems(tasks: Instance) -> Iterator[Subsystem]:
    """Each period alone, those with a large prime factor, and the multiples of each gcd of two."""
    periods = list(tasks.counts)
    candidates: dict[tuple[int, ...], None] = {(a,): None for a in reversed(periods)}
    for small in _PRIMORIALS:
        candidates[tuple(a for a in periods if pow(small, a.bit_length(), a))] = None
    for d in sorted({gcd(a, b) for a, b in combinations(periods, 2)}):
        candidates[tuple(a for a in periods if a % d == 0)] = None
        candidates[tuple(a for a in periods if a % d == 0 and a > d)] = None
    for inside in candidates:
        rest = {a: tasks.counts[a] for a in tasks.counts.keys() - inside}
        if not inside or not rest:
            continue
        reach = lcm(*rest)
        modulus = gcd(reach, *inside)
        inner = only(tasks, inside)
        if modulus not in inside and (inner.density * modulus).denominator == 1:
            rest[modulus] = rest.get(modulus, 0) + classes_filled(inner, modulus)
            sealed = tuple(a for a in inside if gcd(a, reach) == modulus)
            yield Subsystem(inner, Instance(sorted(rest.items())), modulus, sealed)
