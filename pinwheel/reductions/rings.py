"""From satisfiability to (2,3)-3DM. This link is ours: the paper cites it, as Theorem A.2.

First every clause is given exactly three literals. A *place* is then one literal of one clause.

- Each place has two *tips*, one for true and one for false, and two more elements a and b. The
  places of one variable form a *ring* of triples. A matching can cover a ring in just two ways:
  one leaves all its true tips free, and the other all its false tips. That is the variable's value.
- Each clause has two elements s and t. They can be covered only together with a free tip that
  makes one of the clause's literals true.
- Some tips stay free. To cover them, all of this is built three times, with the three sets rotated
  from one copy to the next. The three copies of a tip then form a triple.

docs/formulas.md has an example and the proof.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from pinwheel.problems import (
    Assignment,
    Clause,
    Formula,
    ThreeDM,
    Triple,
    check_assignment,
    check_matching,
)
from pinwheel.problems.formulas import is_true

COPIES = range(3)


class Place(NamedTuple):
    """One literal of one clause. Places and clauses are numbered from 0."""

    number: int
    clause: int
    literal: int
    following: int  # the number of the next place in the ring of this variable

    @property
    def variable(self) -> int:
        return abs(self.literal)

    def tip(self, value: bool) -> str:
        """The name of the tip that is free when the variable has this value."""
        return f"{'true' if value else 'false'}{self.number}"


class RingReduction:
    """The steps from a formula to a (2,3)-3DM instance, and between their solutions."""

    # Three literals in every clause

    def split_clause(self, clause: Clause, new_variables: Iterator[int]) -> list[Clause]:
        """Split a clause into a chain of clauses that have at most three literals each.

        Each new variable says "the true literal comes later". So (1, 2, 3, 4) becomes (1, 2, y)
        and (-y, 3, 4).
        """
        pieces = []
        while len(clause) > 3:
            later = next(new_variables)
            pieces.append((*clause[:2], later))
            clause = (-later, *clause[2:])
        return [*pieces, clause]

    def fill_clause(self, clause: Clause) -> list[Clause]:
        """Replace a clause of at most three literals by clauses of exactly three.

        A short clause repeats its last literal. The empty clause is false, so it becomes two
        clauses that contradict each other.
        """
        if not clause:
            return [(1, 1, 1), (-1, -1, -1)]
        return [(*clause, clause[-1], clause[-1])[:3]]

    def full_clauses(self, formula: Formula) -> list[Clause]:
        """Return clauses of three literals each, which are satisfiable exactly if the formula is.

        A formula with no clause gets one that is always true, since 3DM needs an element.
        """
        new_variables = count(formula.variables + 1)
        clauses = []
        for clause in formula.clauses:
            for piece in self.split_clause(clause, new_variables):
                clauses += self.fill_clause(piece)
        return clauses or [(1, -1, 1)]

    # The instance

    def places(self, formula: Formula) -> list[Place]:
        """List the places of the full clauses. In a ring, the first place follows the last."""
        clauses = self.full_clauses(formula)
        listed = [(j, literal) for j, clause in enumerate(clauses) for literal in clause]
        rings: dict[int, list[int]] = defaultdict(list)
        for number, (_, literal) in enumerate(listed):
            rings[abs(literal)].append(number)
        following: dict[int, int] = {}
        for ring in rings.values():
            following.update(zip(ring, ring[1:] + ring[:1], strict=True))
        return [Place(i, j, literal, following[i]) for i, (j, literal) in enumerate(listed)]

    def ring_triple(self, place: Place, value: bool) -> Triple:
        """The triple that a matching takes at this place if the variable has this value.

        It covers the tip of the other value, and so leaves the tip of this value free.
        """
        partner = place.number if value else place.following
        return place.tip(not value), f"a{partner}", f"b{place.number}"

    def clause_triple(self, place: Place) -> Triple:
        """The triple that a matching takes if this place is the one that makes its clause true."""
        return place.tip(place.literal > 0), f"s{place.clause}", f"t{place.clause}"

    def in_copy(self, triple: Triple, copy: int) -> Triple:
        """The triple as it stands in one of the three copies. Copy 1 of a5 is called a5_1."""
        r, b, y = (f"{triple[(part - copy) % 3]}_{copy}" for part in range(3))
        return r, b, y

    def spare_triple(self, tip: str) -> Triple:
        """The triple of the three copies of a tip, which covers them if nothing else does."""
        return f"{tip}_0", f"{tip}_1", f"{tip}_2"

    def three_dm(self, formula: Formula) -> ThreeDM:
        """The instance for a formula. With m full clauses it has q = 14m, and 33m triples."""
        places = self.places(formula)
        one_copy = [self.ring_triple(place, value) for place in places for value in (True, False)]
        one_copy += [self.clause_triple(place) for place in places]
        triples = [self.in_copy(triple, copy) for copy in COPIES for triple in one_copy]
        triples += [self.spare_triple(p.tip(value)) for p in places for value in (False, True)]
        return ThreeDM.of(triples)

    # From an assignment to a matching

    def full_assignment(self, formula: Formula, assignment: Assignment) -> dict[int, bool]:
        """Extend a satisfying assignment to the variables that splitting has added.

        Such a variable is true just when the clause in which it first occurs needs it to be.
        """
        values = {v: bool(assignment.get(v)) for v in range(1, formula.variables + 1)}
        for clause in self.full_clauses(formula):
            is_satisfied = any(is_true(literal, values) for literal in clause)
            for literal in clause:
                values.setdefault(abs(literal), not is_satisfied)
        return values

    def ring_matching(self, formula: Formula, assignment: Assignment) -> list[Triple]:
        """The matching for a satisfying assignment. It makes the same choices in every copy."""
        check_assignment(formula, assignment)
        values, places = self.full_assignment(formula, assignment), self.places(formula)
        one_copy, spare, satisfied = [], [], set()
        for place in places:
            value = values[place.variable]
            one_copy.append(self.ring_triple(place, value))
            if is_true(place.literal, values) and place.clause not in satisfied:
                satisfied.add(place.clause)
                one_copy.append(self.clause_triple(place))
            else:
                spare.append(self.spare_triple(place.tip(value)))
        return [self.in_copy(triple, copy) for copy in COPIES for triple in one_copy] + spare

    # From any matching to an assignment

    def assignment(self, formula: Formula, matching: Iterable[Iterable[str]]) -> dict[int, bool]:
        """Read a satisfying assignment from copy 0. A variable in no clause is made false."""
        listed = [tuple(triple) for triple in matching]
        check_matching(self.three_dm(formula), listed)
        chosen = set(map(frozenset, listed))
        values = dict.fromkeys(range(1, formula.variables + 1), False)
        for place in self.places(formula):
            if place.variable in values:
                when_true = self.in_copy(self.ring_triple(place, True), 0)
                values[place.variable] = frozenset(when_true) in chosen
        return values
