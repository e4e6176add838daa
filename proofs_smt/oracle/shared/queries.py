"""Queries as SMT-LIB text, which z3 parses far faster than Python can build its terms."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass
class Query:
    name: str
    meaning: str
    _booleans: list[str] = field(default_factory=list, repr=False)
    _integers: list[str] = field(default_factory=list, repr=False)
    _formulas: list[str] = field(default_factory=list, repr=False)
    _counts: list[tuple[Sequence[str], int]] = field(default_factory=list, repr=False)
    is_bounded: bool = field(default=False, repr=False)  # linear, over integers with limits

    def boolean(self, name: str) -> str:
        self._booleans.append(name)
        return name

    def natural(self, name: str) -> str:
        self._integers.append(name)
        self.require(f"(>= {name} 0)")
        return name

    def require(self, formula: str) -> None:
        self._formulas.append(formula)

    def at_least(self, count: int, literals: Sequence[str]) -> None:
        if count > len(literals):
            self.require("false")
        elif count == 1:
            self.require(any_of(literals))
        elif count > 1:
            self._counts.append((literals, count))

    def at_most(self, count: int, names: Sequence[str]) -> None:
        self.at_least(len(names) - count, [f"(not {name})" for name in names])

    def at_most_one(self, names: Sequence[str]) -> None:
        self.at_most(1, names)

    def copy(self) -> "Query":
        parts = self._booleans, self._integers, self._formulas
        booleans, integers, formulas = map(list, parts)
        counts = list(self._counts)
        return Query(self.name, self.meaning, booleans, integers, formulas, counts, self.is_bounded)

    @property
    def is_boolean(self) -> bool:
        return not self._integers

    def for_z3(self) -> str:
        """With z3's own cardinality constraints."""
        return self._text(f"((_ at-least {k}) {' '.join(terms)})" for terms, k in self._counts)

    def smtlib(self) -> str:
        """A standalone script in standard SMT-LIB, in which a cardinality is a sum."""
        counts = (f"(>= {total(f'(ite {t} 1 0)' for t in terms)} {k})" for terms, k in self._counts)
        return f"; {self.meaning}\n(set-logic QF_LIA)\n{self._text(counts)}\n(check-sat)\n"

    def _text(self, counts: Iterable[str]) -> str:
        lines = [f"(declare-const {name} Bool)" for name in self._booleans]
        lines += [f"(declare-const {name} Int)" for name in self._integers]
        lines += [f"(assert {formula})" for formula in (*self._formulas, *counts)]
        return "\n".join(lines)


def any_of(literals: Iterable[str]) -> str:
    return _applied("or", list(literals), "false")


def total(terms: Iterable[str]) -> str:
    return _applied("+", list(terms), "0")


def _applied(operator: str, terms: list[str], neutral: str) -> str:
    """The standard wants two arguments or more."""
    return f"({operator} {' '.join(terms)})" if len(terms) > 1 else terms[0] if terms else neutral
