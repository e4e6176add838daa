"""The cutting flow, which proves yes.

An integer counts how often each kind of cut is applied at each modulus, and every class that is
made is either cut again or given to a task. The size does not depend on the number of tasks. Unsat
proves nothing, because some exact covering systems cannot be built from these cuts.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling
from proofs_smt.oracle.shared.queries import Query, total
from proofs_smt.solver import Status

Pattern = Mapping[int, Sequence[int]]
Option = tuple[int, int | Pattern]  # a modulus, and a way to cut its classes

_SMALL = 100
_BUNDLED_WEIGHT = 3
_MOST_MODULI = 6_000
_MOST_CROSSINGS = 20_000
_MOST_PERIODS = 1_000
_CROSSING_PRIMES = (2, 3, 5, 7, 11, 13)


class Way(NamedTuple):
    """How many classes of each modulus some tasks need, and the cuts that then give their own."""

    classes: Mapping[int, int]
    cuts: tuple[Cut, ...] = ()


class Bundle(NamedTuple):
    """`copies` times the same tasks, each time served in one of these ways."""

    copies: int
    ways: Sequence[Way]


class Flow:
    """Cuts that start from `classes` classes modulo `root`, which divides every period.

    `bundles`, if given, together hold all the tasks.
    """

    def __init__(
        self, tasks: Instance, root: int, classes: int, bundles: Sequence[Bundle] = ()
    ) -> None:
        self.tasks, self.root, self.classes = tasks, root, classes
        self._bundles = bundles or [Bundle(1, [Way(tasks.counts)])]
        self._is_bundled = bool(bundles)

    @cached_property
    def _most_needed(self) -> Counter[int]:
        needed: Counter[int] = Counter()
        for copies, ways in self._bundles:
            for way in ways:
                needed.update({d: copies * count for d, count in way.classes.items()})
        return needed

    @cached_property
    def factors(self) -> list[int]:
        counts = self.tasks.counts
        return coprime_factors([a // self.root for a in counts if len(counts) <= _MOST_PERIODS])

    @cached_property
    def moduli(self) -> set[int]:
        return self._divisors(_MOST_MODULI)

    @property
    def is_small(self) -> bool:
        """Then it is answered at once. A period of many bits is not even factored to find out."""
        counts = self.tasks.counts
        is_short = len(counts) <= _SMALL and (max(counts) // self.root).bit_length() <= _SMALL
        return is_short and len(self._divisors(_SMALL)) <= _SMALL

    def _divisors(self, most: int) -> set[int]:
        """The moduli between the root and the periods, or more than `most` of them."""
        moduli = set(self._most_needed)
        pending = list(moduli)
        while pending and len(moduli) <= most:
            a = pending.pop()
            coarser = {a // q for q in self.factors if a % (self.root * q) == 0} - moduli
            moduli |= coarser
            pending += coarser
        return moduli

    def filling(self, effort: Effort, crossings: bool = False) -> Filling | None:
        size = len(self.moduli) if self.root in self.moduli else _MOST_MODULI + 1
        if not effort.affords("the cutting flow", size, 400, _MOST_MODULI):
            return None
        moduli = sorted(self.moduli)
        equal_cuts = [(d, q) for d in moduli for q in self.factors if d * q in self.moduli]
        if not crossings:
            if not self._is_exact:
                return self._solve(equal_cuts, effort)
            limits = self._limits(equal_cuts)
            return self._solve(list(limits), effort, limits.values() if self._is_bundled else ())
        options: list[Option] = [*equal_cuts]
        # Every further prime multiplies the choices, so the primes join one at a time.
        primes = [p for p in self.factors if p in _CROSSING_PRIMES]
        for last, r in enumerate(primes):
            added = [
                (d, pattern)
                for p, q in combinations(primes[:last], 2)
                for d in moduli
                if d * p * q * r in self.moduli
                for pattern in _crossings(p, q, r)
            ]
            options += added
            if not effort.affords("the crossing flow", len(options), 1_000, _MOST_CROSSINGS):
                break
            if added and (filling := self._solve(options, effort)):
                return filling
        return None

    @property
    def _is_exact(self) -> bool:
        return self.tasks.density * self.root == self.classes

    def _limits(self, equal_cuts: list[tuple[int, int]]) -> dict[tuple[int, int], int]:
        """How often each cut can be made before its pieces could never be used up."""
        usable, limits = self._most_needed.copy(), {}
        for d, q in reversed(equal_cuts):
            limits[d, q] = min(usable[d * q] // q, self.classes * d // self.root)
            usable[d] += limits[d, q]
        return {cut: limits[cut] for cut in equal_cuts if limits[cut]}

    def _solve(
        self, options: Sequence[Option], effort: Effort, limits: Iterable[int] = ()
    ) -> Filling | None:
        query = self._query(options)
        for i, limit in enumerate(limits):
            query.require(f"(<= cut{i} {limit})")
            query.is_bounded = True
        answer = effort.ask(query, weight=_BUNDLED_WEIGHT if self._is_bundled else 1)
        if answer.status is not Status.SAT:
            return None
        cuts = [Cut(d, answer.model.get(f"cut{i}", 0), into) for i, (d, into) in enumerate(options)]
        for i, (copies, ways) in enumerate(self._bundles):
            for j, way in enumerate(ways):
                times = answer.model.get(f"way{i}_{j}", 0) if len(ways) > 1 else copies
                cuts += (cut._replace(times=times * cut.times) for cut in way.cuts)
        method = "bundled flow" if self._is_bundled else "cutting flow"
        return Filling(tuple(cut for cut in cuts if cut.times), (method,), (query,))

    def _query(self, options: Sequence[Option]) -> Query:
        query = Query(
            "flow",
            f"Can {self.classes} classes modulo {self.root} be cut into a class for each task?",
        )
        made, used = defaultdict(list), defaultdict(list)
        made[self.root].append(str(self.classes))
        for i, (d, into) in enumerate(options):
            used[d].append(query.natural(f"cut{i}"))
            pieces = {into: into} if isinstance(into, int) else {b: len(into[b]) for b in into}
            for factor, count in pieces.items():
                made[d * factor].append(f"(* {count} cut{i})")
        for i, (copies, ways) in enumerate(self._bundles):
            shares = [str(copies)]
            if len(ways) > 1:
                shares = [query.natural(f"way{i}_{j}") for j in range(len(ways))]
                query.require(f"(= {total(shares)} {copies})")
                for share in shares:
                    query.require(f"(<= {share} {copies})")
            for share, way in zip(shares, ways, strict=True):
                for d, count in way.classes.items():
                    used[d].append(f"(* {count} {share})")
        relation = "=" if self._is_exact else ">="
        for d in sorted(self.moduli):
            query.require(f"({relation} {total(made[d])} {total(used[d])})")
        return query


def coprime_factors(numbers: list[int]) -> list[int]:
    """Pairwise coprime numbers whose products give all of `numbers`. It takes gcds alone, so a
    large semiprime costs nothing: it stays whole unless some other number splits it."""
    factors: list[int] = []
    pending = numbers + [p for p in _CROSSING_PRIMES if any(a % p == 0 for a in numbers)]
    while pending:
        a = pending.pop()
        if partner := next((b for b in factors if gcd(a, b) > 1), None):
            g = gcd(a, partner)
            if g < partner:
                factors.remove(partner)
                pending += [g, partner // g]
            pending.append(a // g)
        elif a > 1:
            factors.append(a)
    return sorted(factors)


@cache
def _crossings(p: int, q: int, r: int) -> list[Pattern]:
    """Cuts that no sequence of equal cuts achieves.

    The residues modulo pqr form a box, and a class modulo pq is a line through it. Lines in all
    three directions miss each other when each axis is divided between the two that cross it.
    """

    def patterns() -> Iterator[Pattern]:
        for i, j, k in product(range(1, p), range(1, q), range(1, r)):
            lines = {
                p * q: [s for s in range(p * q) if s % p < i and s % q < j],
                p * r: [s for s in range(p * r) if s % p >= i and s % r < k],
                q * r: [s for s in range(q * r) if s % q >= j and s % r >= k],
            }
            taken = {t for b in lines for s in lines[b] for t in range(s, p * q * r, b)}
            yield {**lines, p * q * r: sorted(set(range(p * q * r)) - taken)}

    return list(patterns())
