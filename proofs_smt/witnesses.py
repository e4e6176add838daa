"""Asks z3 for disjoint classes that break a lemma of Section 4. It sees periods and n, no graph."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from math import gcd

from proofs_smt.oracle.shared.queries import Query, any_of
from proofs_smt.solver import Answer, Status, ask

_RLIMIT = 5_000_000


def disjoint_with_a_common_color(
    periods: Sequence[int], n: int, groups: Sequence[Sequence[int]]
) -> Answer:
    """Are there pairwise disjoint classes of these periods, with the residues of some group (given
    by positions) all congruent modulo n? A model holds the residues as r0, r1, ..."""
    # Free remainders allow more than true ones, so a no stands. They spare z3 the arithmetic of
    # mod, in which it can spend all its work on 21 periods.
    relaxed = ask(_question(periods, n, groups, free_remainders=True), _RLIMIT)
    if relaxed.status is Status.UNSAT:
        return relaxed
    return ask(_question(periods, n, groups, free_remainders=False), _RLIMIT)


def _question(
    periods: Sequence[int], n: int, groups: Sequence[Sequence[int]], *, free_remainders: bool
) -> str:
    query = Query("witnesses", "disjoint witness classes that break a lemma")
    for i, period in enumerate(periods):
        query.require(f"(< {query.natural(f'r{i}')} {period})")

    @cache
    def remainder(i: int, modulus: int) -> str:
        return query.natural(f"r{i}_mod_{modulus}") if free_remainders else f"(mod r{i} {modulus})"

    def congruent(group: Sequence[int], modulus: int) -> str:
        first, *others = (remainder(i, modulus) for i in sorted(group))
        return f"(and true {' '.join(f'(= {first} {other})' for other in others)})"

    for i, j in combinations(range(len(periods)), 2):
        query.require(f"(not {congruent((i, j), gcd(periods[i], periods[j]))})")
    query.require(any_of(congruent(group, n) for group in groups))
    return query.for_z3()
