"""Sharing out by factor, which proposes a yes.

A class that is first cut into f equal pieces holds only tasks whose periods have the factor f. So
each task is given to one factor, in such a way that every factor gets whole classes. Periods that
differ only by small primes tend to stay together, and moving them as one keeps the program small.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.flow import coprime_factors
from proofs_smt.oracle.shared.queries import Query, any_of, total
from proofs_smt.solver import Status

_SMALL_PRIMES = (2, 3, 6, 30, 210, 1)
_WEIGHT = 4
# Past this the program is a subset sum, which z3 is slow to solve and slow to give up on.
_FINEST = 1_000


class Bundle(NamedTuple):
    """`copies` times the same tasks, each time with the density of `classes` classes."""

    tasks: Instance
    copies: int
    classes: Fraction


def bundlings(tasks: Instance, g: int) -> list[list[Bundle]]:
    """Ways to bundle the tasks, those that come in the simplest fractions of a class first."""
    found = {tuple(_bundles(tasks, g, small)): None for small in _SMALL_PRIMES}
    simple = [list(bundles) for bundles in found if _denominator(bundles) <= _FINEST]
    return sorted(simple, key=lambda bundles: (_denominator(bundles), -len(bundles)))


def _bundles(tasks: Instance, g: int, small: int) -> Iterator[Bundle]:
    alike: dict[int, dict[int, int]] = defaultdict(dict)
    for a, count in tasks.counts.items():
        quotient = a // g
        core = quotient // gcd(quotient, small ** quotient.bit_length())
        alike[core][a] = count
    for counts in alike.values():
        copies = gcd(*counts.values())
        copy = Instance({a: count // copies for a, count in counts.items()})
        yield Bundle(copy, copies, copy.density * g)


def _denominator(bundles: Iterable[Bundle]) -> int:
    return lcm(*(bundle.classes.denominator for bundle in bundles))


class Sharing:
    """One bundling's integer program, which learns of the shares that could not be filled."""

    def __init__(self, bundles: list[Bundle], g: int) -> None:
        self.bundles = bundles
        self.query = Query("shares", f"Can each factor get whole classes modulo {g}?")
        factors = coprime_factors([a // g for bundle in bundles for a in bundle.tasks.counts])
        self.takes: dict[int, dict[int, str]] = defaultdict(dict)
        for i, bundle in enumerate(bundles):
            common = gcd(*bundle.tasks.counts) // g
            homes = [f for f in factors if common % f == 0]
            for f in homes:
                self.takes[f][i] = self.query.natural(f"bundle{i}_to{f}")
            self.query.require(f"(= {total(self.takes[f][i] for f in homes)} {bundle.copies})")
        for f, takes in self.takes.items():
            unit = _denominator([bundles[i] for i in takes])
            load = total(f"(* {bundles[i].classes * unit} {name})" for i, name in takes.items())
            self.query.require(f"(= {load} (* {unit} {self.query.natural(f'classes{f}')}))")
        self._model: dict[str, int] = {}

    def propose(self, effort: Effort) -> dict[int, Instance] | None:
        answer = effort.ask(self.query, weight=_WEIGHT)
        if answer.status is not Status.SAT:
            return None
        self._model = answer.model
        shares = {}
        for f, takes in self.takes.items():
            counts: Counter[int] = Counter()
            for i, name in takes.items():
                for a, count in self.bundles[i].tasks.counts.items():
                    counts[a] += count * answer.model.get(name, 0)
            if +counts:
                shares[f] = Instance(sorted((+counts).items()))
        return shares

    def block(self, f: int) -> None:
        """Rule out the share that this factor has in the last proposal."""
        self.query = self.query.copy()
        same = (f"(= {name} {self._model.get(name, 0)})" for name in self.takes[f].values())
        self.query.require(any_of(f"(not {equation})" for equation in same))
