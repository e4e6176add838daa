"""Satisfiability of a formula in conjunctive normal form, written as in a DIMACS file.

A variable is a number from 1. A literal is a variable, or its negative, which stands for "not".
A clause is true if one of its literals is, and the formula is true if all of its clauses are.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral

from pinwheel.problems.errors import Invalid

Clause = tuple[int, ...]
Assignment = Mapping[int, bool]  # the value of each variable


@dataclass(frozen=True, init=False)
class Formula:
    """A Boolean formula: a list of clauses, each a list of literals.

    A clause may have any number of literals, and may repeat one. A clause with none is false, and
    a formula with no clause is true.

    Args:
        clauses: For each clause its literals. 2 means "variable 2", and -2 "not variable 2".
        variables: How many variables there are, if some occur in no clause. By default it is the
            largest variable that occurs.

    Raises:
        Invalid: If a literal is 0 or no integer, or names a variable past `variables`.

    Example:
        >>> formula = Formula([[1, -2], [2, 3]])
        >>> formula.variables, formula.clauses
        (3, ((1, -2), (2, 3)))
    """

    clauses: tuple[Clause, ...]
    variables: int

    def __init__(self, clauses: Iterable[Iterable[int]], variables: int | None = None) -> None:
        checked = tuple(tuple(map(_literal, clause)) for clause in clauses)
        largest = max((abs(literal) for clause in checked for literal in clause), default=0)
        if variables is None:
            variables = largest
        if variables < largest:
            message = f"variable {largest} occurs, but there are only {variables} variables"
            raise Invalid("variable", message, largest)
        vars(self).update(clauses=checked, variables=variables)


def _literal(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or value == 0:
        raise Invalid("literal", f"a literal must be an integer other than 0, not {value!r}", value)
    return int(value)


def is_true(literal: int, assignment: Assignment) -> bool:
    """Whether the assignment makes the literal true. A variable with no value makes none true."""
    return assignment.get(abs(literal)) == (literal > 0)


def check_assignment(formula: Formula, assignment: Assignment) -> None:
    """Raise `Invalid` unless the assignment makes a literal of every clause true."""
    for clause in formula.clauses:
        if not any(is_true(literal, assignment) for literal in clause):
            raise Invalid("clause", f"the clause {clause} is not satisfied", clause)
