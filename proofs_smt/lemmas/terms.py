"""z3 terms that behave as Python's integers do, so that the construction's own steps run on them.

Bare z3 terms would not do. They answer `if a == b` by comparing syntax, which would silently prove
the wrong thing, and z3 rarely copes with a remainder by a variable. Here branching raises, and a
remainder becomes an explicit multiplier.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any, NoReturn

import z3

# A `Term` or a plain integer or truth value: the steps are typed for integers and take either.
Value = Any


class NotSymbolic(TypeError):
    """A step needed the value of a term."""


class Vocabulary:
    """The constants of one obligation, and the formulas that define its quotients."""

    def __init__(self) -> None:
        self.constants: dict[str, z3.ExprRef] = {}
        self.definitions: list[z3.BoolRef] = []
        self.divisors: list[Value] = []
        self._divisions: dict[tuple[str, str], tuple[Term, Term]] = {}

    def constant(self, name: str, sort: Callable[[str], z3.ExprRef] = z3.Int) -> Term:
        if name in self.constants:
            raise ValueError(f"{name} is declared twice")
        self.constants[name] = sort(name)
        return Term(self, self.constants[name])

    def divide(self, a: Value, b: Value) -> tuple[Term, Term]:
        """Quotient and remainder. Nothing is assumed of them when b is zero."""
        key = z3.simplify(expression(a)).sexpr(), z3.simplify(expression(b)).sexpr()
        if key not in self._divisions:
            number = len(self._divisions)
            k, r = self.constant(f"quotient{number}"), self.constant(f"remainder{number}")
            self.definitions.append(expression(implies(b > 0, (a == b * k + r) & below(r, b))))
            self.definitions.append(expression(implies(b < 0, (a == b * k + r) & below(-r, -b))))
            self.divisors.append(b)
            self._divisions[key] = k, r
        return self._divisions[key]


def expression(value: Value) -> z3.ExprRef:
    if isinstance(value, Term):
        return value.z3
    return z3.BoolVal(value) if isinstance(value, bool) else z3.IntVal(operator.index(value))


def _number(value: Value) -> z3.ExprRef:
    term = expression(value)
    return z3.If(term, 1, 0) if z3.is_bool(term) else term


def _lifted(
    operation: Callable[[Any, Any], Any], convert: Callable[[Value], Any] = _number
) -> tuple[Callable[[Term, Value], Term], Callable[[Term, Value], Term]]:
    """The operation as a method, and its reflection."""
    return (
        lambda a, b: Term(a.vocabulary, operation(convert(a), convert(b))),
        lambda a, b: Term(a.vocabulary, operation(convert(b), convert(a))),
    )


class Term:
    def __init__(self, vocabulary: Vocabulary, term: z3.ExprRef) -> None:
        self.vocabulary, self.z3 = vocabulary, term

    __add__, __radd__ = _lifted(operator.add)
    __sub__, __rsub__ = _lifted(operator.sub)
    __mul__, __rmul__ = _lifted(operator.mul)
    __lt__, __gt__ = _lifted(operator.lt)
    __le__, __ge__ = _lifted(operator.le)
    __and__, __rand__ = _lifted(z3.And, expression)
    __or__, __ror__ = _lifted(z3.Or, expression)

    def __eq__(self, other: Value) -> Value:
        return Term(self.vocabulary, _number(self) == _number(other))

    def __ne__(self, other: Value) -> Value:
        return negation(self == other)

    def __neg__(self) -> Value:
        return 0 - self

    def __floordiv__(self, other: Value) -> Term:
        return self.vocabulary.divide(self, other)[0]

    def __rfloordiv__(self, other: Value) -> Term:
        return self.vocabulary.divide(other, self)[0]

    def __mod__(self, other: Value) -> Term:
        return self.vocabulary.divide(self, other)[1]

    def __rmod__(self, other: Value) -> Term:
        return self.vocabulary.divide(other, self)[1]

    def __bool__(self) -> NoReturn:
        raise NotSymbolic("it branches on a number")

    def __index__(self) -> NoReturn:
        raise NotSymbolic("it needs a concrete integer")


def negation(a: Value) -> Value:
    return Term(a.vocabulary, z3.Not(a.z3)) if isinstance(a, Term) else not a


def implies(a: Value, b: Value) -> Value:
    return negation(a) | b


def iff(a: Value, b: Value) -> Value:
    return implies(a, b) & implies(b, a)


def every(*formulas: Value) -> Value:
    return reduce(operator.and_, formulas) if formulas else True


def some(*formulas: Value) -> Value:
    return reduce(operator.or_, formulas) if formulas else False


def below(a: Value, bound: Value) -> Value:
    """0 <= a < bound."""
    return (a >= 0) & (a < bound)
