"""How an obligation is stated: parameters, hypotheses, hints, a goal, and a false neighbor."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from inspect import getdoc, signature

import z3

from pinwheel.reductions import Construction
from proofs_smt.lemmas.terms import Term, Value, Vocabulary, implies

Body = Callable[["Scope", Construction], Value]
# Takes the scope and some terms; gives a hypothesis and a conclusion about them.
Schema = Callable[..., tuple[Value, Value]]


@dataclass(frozen=True)
class Obligation:
    name: str
    module: str
    statement: str
    labels: tuple[str, ...]  # the claims that it supports; none for a lemma of arithmetic
    body: Body
    whole: bool = True  # false if it is only the core step of those claims
    exhibits: bool = False  # it exhibits a witness, so failing need not mean that the claim does


@dataclass(frozen=True)
class Lemma:
    """Arithmetic that may serve as a hint. One schema yields both its proof and its instances."""

    schema: Schema

    @property
    def obligation(self) -> Obligation:
        def body(scope: Scope, _: Construction) -> Value:
            parameters = scope.integers(" ".join(list(signature(self.schema).parameters)[1:]))
            hypothesis, conclusion = self.schema(scope, *parameters)
            scope.needs(hypothesis)
            return conclusion

        return _described(self.schema, (), body)


@dataclass(frozen=True)
class Assumption:
    """A fact that is used without proof, and therefore reported by name."""

    name: str
    schema: Schema


class Scope(Vocabulary):
    def __init__(self) -> None:
        super().__init__()
        self.parameters: list[str] = []
        self.hypotheses: list[Value] = []
        self.needed: list[Value] = []
        self.false_goals: list[Value] = []
        self.hints: list[Value] = []
        self.lemmas: dict[Lemma, None] = {}
        self.assumptions: dict[str, None] = {}
        self.primes: dict[str, tuple[Term, Term]] = {}

    def integers(self, names: str) -> list[Value]:
        self.parameters += names.split()
        return [self.constant(name) for name in names.split()]

    def boolean(self, name: str) -> Value:
        self.parameters.append(name)
        return self.constant(name, z3.Bool)

    def prime(self, number: Term) -> Value:
        """An opaque predicate: a proof knows of primes only what it takes from an assumption."""
        key = number.z3.sexpr()
        if key not in self.primes:
            self.primes[key] = number, self.constant(f"is_prime{len(self.primes)}", z3.Bool)
        return self.primes[key][1]

    def given(self, *hypotheses: Value) -> None:
        self.hypotheses += hypotheses

    def needs(self, hypothesis: Value) -> None:
        """A hypothesis without which z3 must refute the goal."""
        self.needed.append(hypothesis)

    def but_not(self, goal: Value) -> None:
        """A goal near the true one, which z3 must refute."""
        self.false_goals.append(goal)

    def relies_on(self, name: str) -> None:
        """Name a fact that the statement takes for granted. It adds no formula."""
        self.assumptions[name] = None

    def bezout(self, a: Value, b: Value, g: Value) -> list[Value]:
        """The u and v with a*u + b*v = g, which exist when g = gcd(a, b)."""
        self.relies_on("Bezout's identity")
        u, v = self.integers("u v")
        self.needs(a * u + b * v == g)
        return [u, v]

    def hint(self, fact: Lemma | Assumption, *terms: Value) -> None:
        """Add one instance of a lemma or assumption. There is no way to add any other formula."""
        if isinstance(fact, Lemma):
            self.lemmas[fact] = None
        elif isinstance(fact, Assumption):
            self.relies_on(fact.name)
        else:
            raise TypeError("a hint must be an instance of a Lemma or an Assumption")
        self.hints.append(implies(*fact.schema(self, *terms)))


REGISTERED: list[Obligation] = []


def _described(
    function: Callable[..., object], labels: tuple[str, ...], body: Body, **kind: bool
) -> Obligation:
    statement = " ".join((getdoc(function) or "").split())
    return Obligation(function.__name__, function.__module__, statement, labels, body, **kind)


def obligation(*labels: str, **kind: bool) -> Callable[[Body], Obligation]:
    """Register a function that fills a scope and returns the goal. Its docstring is the claim."""

    def register(body: Body) -> Obligation:
        REGISTERED.append(_described(body, labels, body, **kind))
        return REGISTERED[-1]

    return register


def lemma(schema: Schema) -> Lemma:
    REGISTERED.append(Lemma(schema).obligation)
    return Lemma(schema)
