"""Finds the `branch` steps which prove that some periods need more colors than there are.

A task's *color* is its residue modulo some number, and a *group* is a set of periods that could all
have one color (see `dense/coloring.py`). docs/certificates.md defines steps and their rules.

The claim to prove is a `NoCover`: no `colors` of its groups together hold all its periods. A
`branch` step names one period. Some chosen group must hold it, so there is a *case* for each such
group, with that group's periods gone and one color fewer.

A step also gives each period a *weight*, and that rules groups out. Take the periods 1 to 5, the
groups {1, 2}, {2, 3}, {3, 4}, {4, 5} and {5, 1}, and two colors. With every weight 1, the periods
weigh 5, but two groups weigh only 4. So no group can be chosen, and the step has no case at all.

A SAT solver's proof would be no use here. Having too few colors is a pigeonhole argument, for which
such proofs are exponentially long, while weights do the counting in one step.
"""

import sys
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from math import lcm

from pinwheel.problems.errors import Invalid
from pinwheel.refutations.claims import NoCover
from pinwheel.refutations.colorings import plain_weights, remaining, viable
from proofs_smt.oracle.shared.arguments import Argument, Step, step
from proofs_smt.oracle.shared.queries import total
from proofs_smt.solver import Status, ask

# Asking z3 for weights costs about as much as searching this many cases.
_CASES_BEFORE_WEIGHING = 150
# z3 gets this much work for each case that the search has spent on the claim, so that neither of
# the two can take much longer than the other.
_RLIMIT_PER_CASE = 20_000


def refute_cover(claim: NoCover) -> Argument:
    """Return the steps that prove the claim, or raise `Invalid` if it is false."""
    with deeper_recursion(claim.colors):
        return _Search().refute(claim)


@contextmanager
def deeper_recursion(levels: int) -> Iterator[None]:
    """Raise Python's recursion limit by `levels` for the length of a `with` block.

    The searches for `branch` steps go one call deeper with each color that they use.
    """
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + levels)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def has_a_coloring() -> Invalid:
    """Return the error to raise for a claim that turns out to be false: a fault of the oracle."""
    return Invalid("step", "the periods that the oracle could not color have a coloring")


class _Search:
    """A depth-first search over the cases, which remembers each claim that it has proved."""

    def __init__(self) -> None:
        self._proofs: dict[tuple[frozenset[int], int], Argument] = {}  # by periods and colors
        self._times_stuck: Counter[int] = Counter()  # how often a period had no group left

    def refute(self, claim: NoCover) -> Argument:
        """Return the proof of one claim: a `branch` step, with a proof for each of its cases."""
        if not claim.periods:
            raise has_a_coloring()
        key = claim.periods, claim.colors
        if key in self._proofs:
            return self._proofs[key]
        # Cut the groups down to the periods that are left, and keep those that are heavy enough to
        # be part of a solution. The checker does the same with these default weights.
        groups = remaining(claim)
        options = viable(groups, plain_weights(groups), claim.colors)
        period = self._hardest_period(claim, options)
        weigher = Weigher(claim)
        proved_before = len(self._proofs)
        cases: list[Argument] = []
        for group in sorted((group for group in options if period in group), key=sorted):
            closing_step = weigher.closing_step(len(self._proofs) - proved_before)
            if closing_step is not None:
                self._proofs[key] = (closing_step,)
                return self._proofs[key]
            case = NoCover(claim.periods - group, claim.groups, claim.colors - 1)
            cases.append(self.refute(case))
        self._proofs[key] = (step("branch", *cases, period=period),)
        return self._proofs[key]

    def _hardest_period(self, claim: NoCover, options: Collection[frozenset[int]]) -> int:
        """Choose the period to branch on: one that the fewest of the possible groups hold.

        Among equals, prefer one that has often been left with no group. The contradiction is
        likely to lie near it.
        """
        holders = Counter(a for group in options for a in group)
        period = min(claim.periods, key=lambda a: (holders[a], -self._times_stuck[a], a))
        if options and not holders[period]:
            self._times_stuck[period] += 1
        return period


class Weigher:
    """Asks z3 for weights that prove one claim in a single step, once its search has grown long.

    If no group weighs more than 1, and all the periods together weigh more than the number of
    colors, the claim is true. Finding such weights is a linear program.
    """

    def __init__(self, claim: NoCover) -> None:
        self._claim = claim
        self._ask_after: float = _CASES_BEFORE_WEIGHING

    def closing_step(self, cases_searched: int) -> Step | None:
        """Return a step that proves the claim by weights alone, or None if the search must go on.

        `cases_searched` is how many cases the caller has spent on this claim. z3 is not asked until
        that exceeds `_CASES_BEFORE_WEIGHING`.

        If z3 shows that there are no such weights, it is not asked again. If it only runs out of
        work, the question stays open: it is asked again, with more work, when the search has
        doubled.
        """
        if cases_searched <= self._ask_after:
            return None
        periods = sorted(self._claim.periods)
        answer = ask(self._question(), _RLIMIT_PER_CASE * cases_searched)
        if answer.status is Status.UNKNOWN:
            self._ask_after = 2 * cases_searched
            return None
        if answer.status is Status.UNSAT:
            self._ask_after = float("inf")
            return None
        weights = {a: answer.fractions[f"w{a}"] for a in periods if answer.fractions.get(f"w{a}")}
        # A certificate holds whole numbers only, and scaling all weights alike changes nothing.
        denominator = lcm(*(weight.denominator for weight in weights.values()))
        whole_weights = [[a, int(weight * denominator)] for a, weight in weights.items()]
        return step("branch", period=periods[0], weights=whole_weights)

    def _question(self) -> str:
        """Write the conditions on the weights in SMT-LIB. The variable `w<a>` weighs period a."""

        def weight_of(periods: Collection[int]) -> str:
            return total(f"w{a}" for a in sorted(periods))

        claim = self._claim
        lines = [f"(declare-const w{a} Real) (assert (>= w{a} 0))" for a in sorted(claim.periods)]
        lines += sorted(f"(assert (<= {weight_of(group)} 1))" for group in remaining(claim))
        lines.append(f"(assert (> {weight_of(claim.periods)} {claim.colors}))")
        return "\n".join(lines)
