"""Faults in our own link, from a formula to (2,3)-3DM."""

from collections.abc import Iterable, Iterator
from itertools import repeat

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems import Assignment, Clause, Formula, Triple
from pinwheel.reductions import Place


class LongClausesCutOff(Catalogued, rare="a clause of four literals"):
    """A long clause keeps only its first three literals."""

    def split_clause(self, clause: Clause, new_variables: Iterator[int]) -> list[Clause]:
        return [clause[:3]]


class SplitWithAnOldVariable(Catalogued, rare="a clause of four literals"):
    """Splitting uses variable 1 where it needs a new one."""

    def split_clause(self, clause: Clause, new_variables: Iterator[int]) -> list[Clause]:
        return super().split_clause(clause, repeat(1))


class EmptyClauseDropped(Catalogued, rare="an empty clause"):
    """An empty clause has no place, and so vanishes."""

    def fill_clause(self, clause: Clause) -> list[Clause]:
        return super().fill_clause(clause) if clause else []


class ShortClausesLeftShort(Catalogued):
    """A clause of two literals is not filled up to three."""

    def fill_clause(self, clause: Clause) -> list[Clause]:
        return [clause] if len(clause) == 2 else super().fill_clause(clause)


class RingForEachPlace(Catalogued):
    """Each place is a ring of its own, so that a variable need not keep one value."""

    def places(self, formula: Formula) -> list[Place]:
        return [place._replace(following=place.number) for place in super().places(formula)]


class SignsIgnored(Catalogued):
    """Every literal is taken to be positive."""

    def clause_triple(self, place: Place) -> Triple:
        return super().clause_triple(place._replace(literal=place.variable))


class LastClauseLeftOut(Catalogued):
    """The rings are built without the last clause, if there are several."""

    def places(self, formula: Formula) -> list[Place]:
        clauses = self.full_clauses(formula)
        return super().places(Formula(clauses[:-1] or clauses))


class NewVariablesFalse(Catalogued, rare="a long clause whose true literals come late"):
    """The variables that splitting adds are all made false."""

    def full_assignment(self, formula: Formula, assignment: Assignment) -> dict[int, bool]:
        values = super().full_assignment(formula, assignment)
        return {v: value and v <= formula.variables for v, value in values.items()}


class ValueOfTheCoveredTip(Catalogued):
    """A variable gets the value of the tips that its ring covers, not of those that it leaves."""

    def assignment(self, formula: Formula, matching: Iterable[Iterable[str]]) -> dict[int, bool]:
        return {v: not value for v, value in super().assignment(formula, matching).items()}


class ClauseNumbersInOneByte(Catalogued, at_size=True, rare="over 256 clauses"):
    """A place keeps the number of its clause in one byte."""

    def places(self, formula: Formula) -> list[Place]:
        return [place._replace(clause=place.clause % 256) for place in super().places(formula)]
