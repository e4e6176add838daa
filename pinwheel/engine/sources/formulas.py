"""Satisfiability of a `Formula`, whose clauses may have any length.

This is the source of the chain's first link. `three_sat.py` is the stock problem "3-SAT", whose
instances are plain tuples of three literals.
"""

from collections.abc import Iterator
from random import Random
from typing import Any

from pinwheel.engine.sat_solver import true_variables
from pinwheel.engine.sources.description import Answer, Description, Unusable, described, listed
from pinwheel.formats.documents import from_document, to_document
from pinwheel.formats.formulas import parse_formula
from pinwheel.formats.reporting import Note, unheard
from pinwheel.problems import Assignment, Formula, check_assignment
from pinwheel.strategies import sample_formula, small_formulas


class Formulas(Description[Formula]):
    noun, letter, plural = "a formula", "m", "formulas"
    solution_noun = "a satisfying assignment"
    solver, is_np_hard = "a SAT solver", True
    # The size is the number of clauses. As with graphs, sizes below 3 are enumerated, not drawn.
    sizes = range(3, 101)

    def value_of(self, given: object) -> Formula:
        if not isinstance(given, Formula):
            raise Unusable(f"returned {described(given)}, not a pinwheel.Formula")
        return Formula(given.clauses, given.variables)

    def rank(self, formula: Formula) -> tuple[int, ...]:
        literals = [literal for clause in formula.clauses for literal in clause]
        negative = sum(literal < 0 for literal in literals)
        return len(formula.clauses), len(literals), formula.variables, negative

    def where(self, size: int) -> str:
        return f"a formula of {size} clause{'' if size == 1 else 's'}"

    def answer(self, formula: Formula) -> Answer:
        true = true_variables(formula.clauses)
        if true is None:
            return Answer(False)
        return Answer(True, {v: v in true for v in range(1, formula.variables + 1)})

    def check(self, formula: Formula, solution: Any) -> None:
        if not isinstance(solution, dict):
            raise Unusable(f"returned {described(solution)}, not a dict of truth values")
        check_assignment(formula, solution)

    def small(self) -> list[Formula]:
        return self.in_turns(small_formulas())

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Formula:
        return sample_formula(random, size, likely_answer)

    def simpler(self, formula: Formula, random: Random) -> Iterator[Formula]:
        """Yield it without a clause, without a literal, renumbered, or with a variable negated."""
        clauses, variables = formula.clauses, formula.variables
        for i in range(len(clauses)):
            yield Formula(clauses[:i] + clauses[i + 1 :], variables)
        for i, clause in enumerate(clauses):
            for k in range(len(clause)):
                shorter = clause[:k] + clause[k + 1 :]
                yield Formula([*clauses[:i], shorter, *clauses[i + 1 :]], variables)
        # Number the variables that occur 1, 2, ..., which drops those that occur nowhere.
        used = sorted({abs(literal) for clause in clauses for literal in clause})
        number = {sign * v: sign * i for i, v in enumerate(used, start=1) for sign in (1, -1)}
        yield Formula([number[literal] for literal in clause] for clause in clauses)
        for v in used:
            yield Formula(([-x if abs(x) == v else x for x in c] for c in clauses), variables)

    def rows(self, formula: Formula) -> list[str]:
        clauses = (f"({', '.join(map(str, clause))})" for clause in formula.clauses)
        return [f"clauses {listed(clauses, len(formula.clauses), ' ') or 'none'}"]

    def solution_text(self, formula: Formula, solution: Assignment) -> str:
        return listed((f"{v}: {value}" for v, value in solution.items()), len(solution))

    def document(self, formula: Formula) -> Any:
        return to_document(formula)

    def read(self, text: str, saved: dict[str, Any], note: Note = unheard) -> Formula:
        return from_document(saved.get("source"), Formula) if saved else parse_formula(text, note)


FORMULAS = Formulas("SAT")
