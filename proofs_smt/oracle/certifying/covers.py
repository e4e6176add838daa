"""Branch and bound over the groups of a coloring, in the checker's own terms.

A clausal proof would be no use: too few colors is a pigeonhole argument. Weights do that counting.
"""

import sys
from collections import Counter
from collections.abc import Collection
from math import lcm

import z3

from pinwheel.problems.errors import Invalid
from pinwheel.refutations.claims import NoCover
from pinwheel.refutations.colorings import plain_weights, remaining, viable
from proofs_smt.oracle.shared.arguments import Argument, step
from proofs_smt.oracle.shared.queries import total

# A subtree larger than this is worth the search for weights that close its siblings at once.
_PATIENCE = 150


def refute_cover(claim: NoCover) -> Argument:
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + claim.colors)
    try:
        return _Search().refute(claim)
    finally:
        sys.setrecursionlimit(limit)


class _Search:
    def __init__(self) -> None:
        self._refuted: dict[tuple[frozenset[int], int], Argument] = {}
        self._failures: Counter[int] = Counter()

    def refute(self, claim: NoCover) -> Argument:
        if not claim.periods:
            raise Invalid("step", "the periods that the oracle could not color have a coloring")
        if (key := (claim.periods, claim.colors)) in self._refuted:
            return self._refuted[key]
        groups = remaining(claim)
        options = viable(groups, plain_weights(groups), claim.colors)
        ways = Counter(a for group in options for a in group)
        # The fewest cases first; among those, a period that has often been left without a group.
        a = min(claim.periods, key=lambda a: (ways[a], -self._failures[a], a))
        self._failures[a] += bool(options) and not ways[a]
        cases: list[Argument] = []
        before, has_weighed = len(self._refuted), False
        for group in sorted((group for group in options if a in group), key=sorted):
            if not has_weighed and len(self._refuted) - before > _PATIENCE:
                has_weighed = True
                if weights := _excess(claim, groups):
                    argument = step("branch", period=a, weights=weights)
                    break
            cases.append(
                self.refute(NoCover(claim.periods - group, claim.groups, claim.colors - 1))
            )
        else:
            argument = step("branch", *cases, period=a)
        return self._refuted.setdefault(key, (argument,))


def _excess(claim: NoCover, groups: Collection[frozenset[int]]) -> list[list[int]]:
    """Weights under which the periods weigh more than the colors can carry, if there are any."""
    lines = [f"(declare-const w{a} Real) (assert (>= w{a} 0))" for a in sorted(claim.periods)]
    lines += sorted(f"(assert (<= {total(f'w{a}' for a in sorted(g))} 1))" for g in groups)
    lines.append(f"(assert (> {total(f'w{a}' for a in sorted(claim.periods))} {claim.colors}))")
    solver = z3.SimpleSolver()
    solver.from_string("\n".join(lines))
    if solver.check() != z3.sat:
        return []
    model = solver.model()
    weights = {a: model.eval(z3.Real(f"w{a}"), True).as_fraction() for a in sorted(claim.periods)}
    unit = lcm(*(weight.denominator for weight in weights.values()))
    return [[a, int(weight * unit)] for a, weight in weights.items() if weight]
