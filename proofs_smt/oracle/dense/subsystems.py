"""Sets of tasks that could stand in for whole classes of some modulus, as a graft does."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from math import gcd, lcm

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


def subsystems(tasks: Instance) -> Iterator[Subsystem | Infeasible]:
    """Or a no, where sealed tasks enter more classes than all who may join them could fill."""
    length = lcm(*tasks.counts)
    slots = {a: count * length // a for a, count in tasks.counts.items()}
    for inside in dict.fromkeys(_candidates(tasks)):
        rest = {a: tasks.counts[a] for a in tasks.counts.keys() - inside}
        if not inside or not rest:
            continue
        reach = lcm(*rest)
        if (modulus := gcd(reach, *inside)) in inside:
            continue
        sealed = tuple(a for a in inside if gcd(a, reach) == modulus)
        classes, spare = divmod(sum(map(slots.__getitem__, inside)), length // modulus)
        if not spare:
            rest[modulus] = rest.get(modulus, 0) + classes
            yield Subsystem(only(tasks, inside), Instance(sorted(rest.items())), modulus, sealed)
        elif sum(map(slots.__getitem__, sealed)) > classes * length // modulus:
            yield _unfilled(inside, sealed, modulus)


def neighbors(tasks: Instance, a: int, g: int) -> tuple[int, ...]:
    """The periods that can share a residue modulo g with a task of period a."""
    return tuple(b for b in tasks.counts if gcd(a, b) > g)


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


def _unfilled(inside: tuple[int, ...], sealed: tuple[int, ...], modulus: int) -> Infeasible:
    reason = (
        f"only periods {listed(inside)} can share a residue modulo {modulus} with "
        f"{listed(sealed, 4)}, and their tasks are too few to fill such residues"
    )
    steps = step("coarsen", modulus=modulus, periods=list(inside)), step("density")
    return Infeasible("unfilled class", reason, inside, modulus).after(*steps)
