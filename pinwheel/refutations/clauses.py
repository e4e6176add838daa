"""The rules `flat` and `stretch`, which close a claim by a SAT solver's proof.

Each builds clauses that any schedule would satisfy, and then replays the step's proof that nothing
satisfies them. A *literal* is the number of a variable, or its negative for "not". A *clause* is a
list of literals, at least one of which must hold.
"""

from collections.abc import Sequence
from itertools import combinations
from math import gcd, lcm

from pinwheel.problems.errors import TooLarge
from pinwheel.refutations.claims import NoSchedule, require
from pinwheel.refutations.fields import Fields, positive, unpacked
from pinwheel.refutations.propagation import replay

MOST_LITERALS = 5_000_000  # bounds the memory of one formula


class Formula:
    """Clauses over variables that are numbered from 1 in the order in which they are made."""

    def __init__(self) -> None:
        self.variables = 0
        self.clauses: list[list[int]] = []
        self._size = 0

    def _grow(self, size: int) -> None:
        """Count what is about to be added, and refuse it if it passes the limit."""
        self._size += size
        if self._size > MOST_LITERALS:
            raise TooLarge(f"the clauses would have more than {MOST_LITERALS:,} literals")

    def fresh(self, count: int) -> range:
        """Make so many new variables, and return their numbers."""
        self._grow(count)
        self.variables += count
        return range(self.variables - count + 1, self.variables + 1)

    def add(self, *literals: int) -> None:
        """Add the clause that one of these literals holds."""
        self._grow(len(literals) + 1)
        self.clauses.append(list(dict.fromkeys(literals)))

    def at_least(self, count: int, literals: Sequence[int]) -> None:
        """Require that at least so many of the literals hold.

        New variables count them from left to right: after i literals, `reached[j]` implies that at
        least j of them hold. Only those j are kept from which `count` can still be reached.
        """
        if count <= 0:
            return
        if count > len(literals):
            self.add()  # the empty clause, which never holds
            return
        if count == 1:
            self.add(*literals)
            return
        before: dict[int, int] = {}
        for i, literal in enumerate(literals, start=1):
            useful = range(max(1, count - len(literals) + i), min(i, count) + 1)
            reached = dict(zip(useful, self.fresh(len(useful)), strict=True))
            for j, variable in reached.items():
                if j < i:
                    self.add(-variable, literal, before[j])
                else:
                    self.add(-variable, literal)
                if j > 1:
                    self.add(-variable, before[j - 1])
            before = reached
        self.add(before[count])

    def at_most(self, count: int, literals: Sequence[int]) -> None:
        """Require that at most so many of the literals hold: all the others fail."""
        self.at_least(len(literals) - count, [-literal for literal in literals])


def flat_formula(claim: NoSchedule, step: Fields) -> Formula:
    """Build the clauses which say that the tasks have disjoint residue classes.

    `takes[a][r]` means that a task of period a has the residue r. No period is asked for more
    residues than the step's `cap`, which can only make the clauses easier to satisfy.
    """
    formula, counts, cap = Formula(), claim.tasks.counts, positive(step, "cap")
    takes = {a: formula.fresh(a) for a in counts}
    formula.add(takes[min(counts)][0])  # any schedule can be shifted to this
    for a, count in counts.items():
        formula.at_least(min(count, cap), takes[a])
    enters = {(a, a): takes[a] for a in counts}  # whether period a has a class within r modulo g
    for pair in combinations(counts, 2):
        g = gcd(*pair)
        for a in pair:
            if (a, g) not in enters:
                enters[a, g] = formula.fresh(g)
                for r in range(a):
                    formula.add(-takes[a][r], enters[a, g][r % g])
        for r in range(g):
            formula.add(-enters[pair[0], g][r], -enters[pair[1], g][r])
    if step.get("covered") is True:
        require(claim.tasks.is_dense, "the density is not one, so a slot may stay idle")
        for slot in range(lcm(*counts)):
            formula.add(*(takes[a][slot % a] for a in counts))
    return formula


def stretch_formula(claim: NoSchedule, step: Fields) -> Formula:
    """Build the clauses which say that `length` slots in a row can be scheduled.

    `runs[a][t]` means that a task of period a runs in slot t.
    """
    formula, counts, length = Formula(), claim.tasks.counts, positive(step, "length")
    runs = {a: formula.fresh(length) for a in counts}
    for slot in zip(*runs.values(), strict=True):
        if claim.problem == "covering":
            formula.at_least(1, slot)
        else:
            formula.at_most(1, slot)
    for a, count in counts.items():
        if claim.problem == "covering":
            for start in range(max(1, length - a + 1)):
                formula.at_most(count, runs[a][start : start + a])
        else:
            for start in range(length - a + 1):
                formula.at_least(count, runs[a][start : start + a])
    if claim.problem == "packing":
        formula.add(runs[max(counts)][length // 2])  # that task runs again and again
    return formula


def flat(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a claim by a proof that the tasks have no disjoint residue classes."""
    return refuted(flat_formula(claim, step), step)


def stretch(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a claim by a proof that some number of slots in a row cannot be scheduled."""
    return refuted(stretch_formula(claim, step), step)


def refuted(formula: Formula, step: Fields) -> list[NoSchedule]:
    """Check the step's proof that the clauses have no solution. No case is left then."""
    replay(formula.clauses, formula.variables, unpacked(step, "proof"))
    return []
