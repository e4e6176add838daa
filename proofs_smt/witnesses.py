"""Asks z3 for disjoint classes that break a lemma of Section 4. It sees periods and n, no graph."""

from collections.abc import Sequence
from itertools import combinations
from math import gcd

from proofs_smt.oracle.shared.queries import Query, any_of
from proofs_smt.solver import Answer, ask

_RLIMIT = 5_000_000


def disjoint_with_a_common_color(
    periods: Sequence[int], n: int, groups: Sequence[Sequence[int]]
) -> Answer:
    """Are there pairwise disjoint classes of these periods, with the residues of some group (given
    by positions) all congruent modulo n? A model holds the residues as r0, r1, ..."""
    query = Query("witnesses", "disjoint witness classes that break a lemma")
    for i, period in enumerate(periods):
        query.require(f"(< {query.natural(f'r{i}')} {period})")

    def congruent(group: Sequence[int], modulus: int) -> str:
        first, *others = (f"(mod r{i} {modulus})" for i in sorted(group))
        return f"(and true {' '.join(f'(= {first} {other})' for other in others)})"

    for i, j in combinations(range(len(periods)), 2):
        query.require(f"(not {congruent((i, j), gcd(periods[i], periods[j]))})")
    query.require(any_of(congruent(group, n) for group in groups))
    return ask(query.for_z3(), _RLIMIT)
