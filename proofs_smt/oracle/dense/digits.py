"""The digit encoding. It proves yes and no, and is no larger for huge periods than for small ones.

Let g divide every period. A task's residue can be written as *digits*: its *color*, which is the
residue modulo g, and one digit for each prime factor of its period divided by g. Two tasks never
meet exactly when they differ in a digit that both have.

With g = 2, the periods 30 and 42 both have a color and a digit for 3. One has a further digit for
5, and the other for 7. So they need different colors, or different digits for 3.

The clauses are the checker's own (`pinwheel.refutations.digits`). This module asks z3 about them,
and turns a solution back into residues.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import prod

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from pinwheel.refutations.claims import NoSchedule
from pinwheel.refutations.digits import COLOR, MOST_TASKS, Digits
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, listed
from proofs_smt.oracle.shared.queries import Query, any_of
from proofs_smt.oracle.verdicts import Infeasible
from proofs_smt.solver import Status

_WHAT = "the search over the digits of the residues"
# Limits in the first round and in any round (see `Effort.affords`). There are clauses for every two
# tasks, and those of the first round take a tenth of a second to build.
_TASKS_AT_FIRST = 150
_CLAUSES_AT_FIRST = 30_000
_MOST_CLAUSES = 1_000_000
_WORK_FACTOR = 3  # either answer from z3 settles the question, so it gets more work than usual


def by_digits(tasks: Instance, g: int, classes: int, effort: Effort) -> Filling | Infeasible | None:
    """Decide whether the tasks have disjoint classes within `classes` of the classes modulo g.

    Every period must be a multiple of g and greater than g. Return the cuts that give the tasks
    their classes, or a no, or None if this round cannot tell.
    """
    if not effort.affords(_WHAT, tasks.tasks, _TASKS_AT_FIRST, MOST_TASKS):
        return None
    # Tasks of period g take up the classes that these tasks may not use.
    digits = Digits(NoSchedule.of("exact", {g: g - classes, **tasks.counts}), g)
    # Estimate the clauses. Only a *scarce* digit has any, which is one with fewer values (its
    # `base`) than tasks that have it (its `holders`). Each two holders get one for each value, and
    # one more.
    clauses = sum(len(digits.holders[q]) ** 2 * (digits.base[q] + 1) // 2 for q in digits.scarce)
    if not effort.affords(_WHAT, clauses, _CLAUSES_AT_FIRST, _MOST_CLAUSES):
        return None
    formula, variables_of = digits.encode()
    query = Query(
        "digits",
        f"Can each two tasks of periods {listed(tasks.counts)} differ in some digit of their "
        f"residues, within {classes} classes modulo {g}? docs/certificates.md names the variables.",
    )
    for variable in range(1, formula.variables + 1):
        query.boolean(f"x{variable}")
    for clause in formula.clauses:
        query.require(any_of(f"x{x}" if x > 0 else f"(not x{-x})" for x in clause))
    answer = effort.ask(query, weight=_WORK_FACTOR)
    if answer.status is Status.UNKNOWN:
        return None
    if answer.status is Status.UNSAT:
        reason = f"z3 found that periods {listed(tasks.counts)} have no disjoint residue classes"
        return Infeasible("digits", reason, queries=(query,)).after(step("digits", modulus=g))
    values = {}
    for digit_and_task, variables in variables_of.items():
        is_true = [bool(answer.model.get(f"x{x}")) for x in variables]  # one for each value
        values[digit_and_task] = is_true.index(True)
    return Filling(_cuts(digits, values, g), ("digits",), (query,))


def _cuts(digits: Digits, values: Mapping[tuple[int, int], int], g: int) -> tuple[Cut, ...]:
    """Turn the values of the digits into one cut for each color, whose pieces are the tasks.

    `values` maps (digit, task) to the value that z3 chose. A digit other than the color is named by
    a prime power q = p**k, and is the k-th last digit, in base p, of the task's position within its
    color. Any other digit has enough values to give each task that holds it a different one.
    """
    digits_of_task: list[dict[int, int]] = [{} for _ in digits.quotients]
    for q, holders in digits.holders.items():
        for rank, task in enumerate(holders):
            digits_of_task[task][q] = values.get((q, task), rank)
    # For each color and each quotient a / g, the positions of its tasks within that color.
    patterns: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for task, quotient in enumerate(digits.quotients):
        color = digits_of_task[task].pop(COLOR)
        remainder: dict[int, int] = defaultdict(int)  # for each prime, what its digits spell
        highest_power: dict[int, int] = {}
        for q, value in digits_of_task[task].items():
            p = digits.base[q]
            # The digit named q has the place value q // p.
            remainder[p] += value * q // p
            highest_power[p] = q
        congruences = {highest_power[p]: remainder[p] for p in highest_power}
        # What is left of the quotient has only primes that are at least the number of tasks. So the
        # task's own number can be its remainder there, and differs from every other task's.
        congruences[quotient // prod(congruences)] = task
        patterns[color][quotient].append(_chinese_remainder(congruences))
    return tuple(Cut(g, 1, dict(pattern)) for pattern in patterns.values())


def _chinese_remainder(congruences: Mapping[int, int]) -> int:
    """Return the least natural number that has the given remainder for each (coprime) modulus."""
    whole = prod(congruences)
    number = 0
    for modulus, remainder in congruences.items():
        others = whole // modulus
        number += remainder * others * pow(others, -1, modulus)
    return number % whole
