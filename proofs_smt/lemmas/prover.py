"""Discharging an obligation, and showing that it could have failed."""

from dataclasses import dataclass, field
from enum import Enum
from functools import cache
from textwrap import fill

from pinwheel.reductions import Construction
from proofs_smt.lemmas.obligations import Lemma, Obligation, Scope
from proofs_smt.lemmas.terms import Value, expression, iff, negation, some
from proofs_smt.solver import Status, ask

RLIMIT = 2_000_000
# Models are sought within these bounds in turn, so that the values reported are small.
_BOUNDS = (5, 8, 16, 40)
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


class Outcome(Enum):
    PROVED = "proved"
    REFUTED = "refuted"
    NOT_PROVED = "not proved"


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    detail: str = ""
    values: dict[str, int] = field(default_factory=dict)
    assumptions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Statement:
    """An obligation, spelled out for one construction."""

    obligation: Obligation
    scope: Scope
    goal: Value

    @property
    def hypotheses(self) -> list[Value]:
        return self.scope.hypotheses + self.scope.needed

    def _text(self, formulas: list[Value]) -> str:
        lines = [f"(declare-const {name} {c.sort()})" for name, c in self.scope.constants.items()]
        terms = [*self.scope.definitions, *map(expression, formulas)]
        return "\n".join(lines + [f"(assert {term.sexpr()})" for term in terms])

    def negated(self) -> str:
        return self._text([*self.hypotheses, *self.scope.hints, negation(self.goal)])

    def smtlib(self) -> str:
        """A standalone script that is unsat exactly when the obligation holds."""
        notes = [
            f"{self.obligation.name}: {self.obligation.statement}",
            f"Supports: {', '.join(self.obligation.labels) or 'other obligations, as a hint'}",
            f"Hints from: {', '.join(h.obligation.name for h in self.scope.lemmas) or 'none'}",
            f"Assumes: {', '.join(self.scope.assumptions) or 'nothing'}",
        ]
        comment = "\n".join(
            fill(note, 98, initial_indent="; ", subsequent_indent=";   ") for note in notes
        )
        return f"{comment}\n(set-logic QF_NIA)\n{self.negated()}\n(check-sat)\n"

    def small_model(self, formulas: list[Value]) -> dict[str, int] | None:
        """Values for the parameters, in which whatever is called prime really is."""
        scope = self.scope
        numbers = [c for name, c in scope.constants.items() if name in scope.parameters]
        real = [iff(flag, some(*(x == p for p in _PRIMES))) for x, flag in scope.primes.values()]
        text = self._text(formulas + real + [divisor != 0 for divisor in scope.divisors])
        for bound in _BOUNDS:
            box = [f"(assert (<= (- {bound}) {c} {bound}))" for c in numbers if c.sort().is_int()]
            answer = ask("\n".join([text, *box]), RLIMIT)
            if answer.status is Status.SAT:
                return {name: answer.model.get(name, 0) for name in scope.parameters}
        return None

    def false_neighbors(self) -> list[list[Value]]:
        """For each nearby false statement, the formulas that a counterexample satisfies."""
        scope = self.scope
        weakened = [
            [*scope.hypotheses, *scope.needed[:i], *scope.needed[i + 1 :], negation(self.goal)]
            for i in range(len(scope.needed))
        ]
        return weakened + [[*self.hypotheses, negation(goal)] for goal in scope.false_goals]


def state(obligation: Obligation, construction: Construction) -> Statement:
    scope = Scope()
    return Statement(obligation, scope, obligation.body(scope, construction))


def prove(obligation: Obligation, construction: Construction) -> Result:
    try:
        statement = state(obligation, construction)
        answer = ask(statement.negated(), RLIMIT)
    except (Exception, SystemExit) as error:  # a variant's step may raise anything
        return Result(Outcome.NOT_PROVED, f"the construction cannot run symbolically: {error}")
    if answer.status is not Status.UNSAT:
        return _failed(statement)
    assumptions = dict(statement.scope.assumptions)
    for used in statement.scope.lemmas:
        if (result := _prove_lemma(used)).outcome is not Outcome.PROVED:
            return Result(Outcome.NOT_PROVED, f"its hint {used.obligation.name} is not proved")
        assumptions |= dict.fromkeys(result.assumptions)
    if statement.small_model(statement.hypotheses + statement.scope.hints) is None:
        return Result(Outcome.NOT_PROVED, "z3 found no values that satisfy its hypotheses")
    # A variant may need fewer hypotheses, so the neighbors are those of the paper's construction.
    paper = state(obligation, Construction())
    neighbors = paper.false_neighbors()
    if not neighbors or any(paper.small_model(formulas) is None for formulas in neighbors):
        return Result(Outcome.NOT_PROVED, "z3 did not refute a nearby false statement")
    return Result(Outcome.PROVED, assumptions=tuple(assumptions))


@cache
def _prove_lemma(used: Lemma) -> Result:
    return prove(used.obligation, Construction())


def _failed(statement: Statement) -> Result:
    values = statement.small_model([*statement.hypotheses, negation(statement.goal)])
    if values is None:
        return Result(Outcome.NOT_PROVED, "z3 found neither a proof nor a small counterexample")
    shown = ", ".join(f"{name} = {value}" for name, value in values.items())
    if statement.obligation.exhibits:
        return Result(Outcome.NOT_PROVED, f"the witness that it exhibits fails at {shown}", values)
    return Result(Outcome.REFUTED, f"false at {shown}", values)
