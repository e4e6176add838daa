"""Builds questions for z3 as SMT-LIB text, which z3 parses far faster than Python builds terms.

SMT-LIB writes the operator first, inside the brackets: x + y <= 3 is `(<= (+ x y) 3)`. A *literal*
is the name of a Boolean, or `(not name)`.

    >>> query = Query("example", "Is there a natural number whose double is 6?")
    >>> x = query.natural("x")
    >>> query.require(f"(= (* 2 {x}) 6)")
    >>> print(query.for_z3())
    (declare-const x Int)
    (assert (>= x 0))
    (assert (= (* 2 x) 6))
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace


@dataclass
class Query:
    """Some variables, and conditions that they must meet.

    Attributes:
        name: One word, which goes into the file name if the query is exported.
        meaning: The question in plain words, which becomes a comment in that file.
        is_bounded: Whether the conditions are linear, and the integers have upper limits.
    """

    name: str
    meaning: str
    _booleans: list[str] = field(default_factory=list, repr=False)
    _integers: list[str] = field(default_factory=list, repr=False)
    _formulas: list[str] = field(default_factory=list, repr=False)
    # Each entry is some literals, and how many of them must be true at least.
    _counts: list[tuple[Sequence[str], int]] = field(default_factory=list, repr=False)
    is_bounded: bool = field(default=False, repr=False)

    def boolean(self, name: str) -> str:
        """Declare a Boolean variable, and return its name."""
        self._booleans.append(name)
        return name

    def natural(self, name: str) -> str:
        """Declare an integer variable that is at least 0, and return its name."""
        self._integers.append(name)
        self.require(f"(>= {name} 0)")
        return name

    def require(self, formula: str) -> None:
        """Add a condition, written in SMT-LIB."""
        self._formulas.append(formula)

    def at_least(self, count: int, literals: Sequence[str]) -> None:
        """Require that at least so many of the literals are true."""
        if count > len(literals):
            self.require("false")
        elif count == 1:
            self.require(any_of(literals))
        elif count > 1:
            self._counts.append((literals, count))

    def at_most(self, count: int, names: Sequence[str]) -> None:
        """Require that at most `count` of these Booleans are true."""
        # That is the same as requiring that at least len(names) - count of them are false.
        self.at_least(len(names) - count, [f"(not {name})" for name in names])

    def at_most_one(self, names: Sequence[str]) -> None:
        self.at_most(1, names)

    def copy(self) -> "Query":
        """Return a query to which conditions can be added without changing this one."""
        return replace(
            self,
            _booleans=list(self._booleans),
            _integers=list(self._integers),
            _formulas=list(self._formulas),
            _counts=list(self._counts),
        )

    @property
    def is_boolean(self) -> bool:
        """Whether all its variables are Booleans."""
        return not self._integers

    def for_z3(self) -> str:
        """Write the query for z3, which has an operator of its own for "at least so many"."""
        counts = [f"((_ at-least {k}) {' '.join(literals)})" for literals, k in self._counts]
        return self._text(counts)

    def smtlib(self) -> str:
        """Return the query as a whole script that any SMT solver can run.

        The standard has no operator for "at least k of these", so that is written as a sum.
        """
        counts = []
        for literals, k in self._counts:
            number_true = total(f"(ite {literal} 1 0)" for literal in literals)
            counts.append(f"(>= {number_true} {k})")
        return f"; {self.meaning}\n(set-logic QF_LIA)\n{self._text(counts)}\n(check-sat)\n"

    def _text(self, counts: Iterable[str]) -> str:
        """Write the declarations and the conditions, given the formulas for `_counts`."""
        lines = [f"(declare-const {name} Bool)" for name in self._booleans]
        lines += [f"(declare-const {name} Int)" for name in self._integers]
        lines += [f"(assert {formula})" for formula in (*self._formulas, *counts)]
        return "\n".join(lines)


def any_of(literals: Iterable[str]) -> str:
    """Write the formula that at least one of the literals is true."""
    return _applied("or", list(literals), if_empty="false")


def total(terms: Iterable[str]) -> str:
    """Write the sum of the terms."""
    return _applied("+", list(terms), if_empty="0")


def _applied(operator: str, terms: list[str], if_empty: str) -> str:
    """Write an operator applied to any number of terms, or `if_empty` if there is no term.

    SMT-LIB wants two terms or more, so a single term is returned as it is.
    """
    if not terms:
        return if_empty
    if len(terms) == 1:
        return terms[0]
    return f"({operator} {' '.join(terms)})"
