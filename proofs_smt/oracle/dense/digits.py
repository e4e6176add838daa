"""The digit encoding, which is complete, and as large for huge periods as for small ones.

The clauses are the checker's own. This asks z3 about them, and turns a model into residues.
"""

from collections import defaultdict
from collections.abc import Mapping
from math import prod

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from pinwheel.refutations.claims import NoSchedule
from pinwheel.refutations.digits import MOST_TASKS, Digits
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, listed
from proofs_smt.oracle.shared.queries import Query, any_of
from proofs_smt.oracle.verdicts import Infeasible
from proofs_smt.solver import Status

_MOST_CLAUSES = 1_000_000
_WEIGHT = 3


def by_digits(tasks: Instance, g: int, classes: int, effort: Effort) -> Filling | Infeasible | None:
    """Disjoint classes for tasks whose periods exceed g, inside `classes` classes modulo g."""
    if not effort.affords("the digit encoding", tasks.tasks, 150, MOST_TASKS):
        return None
    digits = Digits(NoSchedule.of("exact", {g: g - classes, **tasks.counts}), g)
    size = sum(len(digits.holders[q]) ** 2 * (digits.base[q] + 1) // 2 for q in digits.scarce)
    if not effort.affords("the digit encoding", size, 30_000, _MOST_CLAUSES):
        return None
    formula, has = digits.encode()
    query = Query(
        "digits",
        f"Can each two tasks of periods {listed(tasks.counts)} differ in some digit of their "
        f"residues, within {classes} classes modulo {g}? docs/certificates.md names the variables.",
    )
    for variable in range(1, formula.variables + 1):
        query.boolean(f"x{variable}")
    for clause in formula.clauses:
        query.require(any_of(f"x{x}" if x > 0 else f"(not x{-x})" for x in clause))
    answer = effort.ask(query, weight=_WEIGHT)
    if answer.status is Status.UNKNOWN:
        return None
    if answer.status is Status.UNSAT:
        reason = f"periods {listed(tasks.counts)} have no residues that differ in enough digits"
        return Infeasible("digits", reason, queries=(query,)).after(step("digits", modulus=g))
    values = {
        key: next(value for value, x in enumerate(variables) if answer.model.get(f"x{x}"))
        for key, variables in has.items()
    }
    return Filling(_cuts(digits, values, g), ("digits",), (query,))


def _cuts(digits: Digits, values: Mapping[tuple[int, int], int], g: int) -> tuple[Cut, ...]:
    """A cut for each color. Where a digit is not scarce, each task takes a value of its own."""
    own: list[dict[int, int]] = [{} for _ in digits.quotients]
    for q, holders in digits.holders.items():
        for rank, task in enumerate(holders):
            own[task][q] = values.get((q, task), rank)
    patterns: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for task, quotient in enumerate(digits.quotients):
        color = own[task].pop(1)
        remainders: dict[int, int] = defaultdict(int)
        powers: dict[int, int] = {}
        for q, value in own[task].items():
            p = digits.base[q]
            remainders[p] += value * q // p
            powers[p] = q
        congruences = {powers[p]: remainders[p] for p in powers}
        # The primes that are left have a value for every task.
        congruences[quotient // prod(congruences)] = task
        patterns[color][quotient].append(_chinese_remainder(congruences))
    return tuple(Cut(g, 1, dict(pattern)) for pattern in patterns.values())


def _chinese_remainder(congruences: Mapping[int, int]) -> int:
    whole = prod(congruences)
    return sum(r * (whole // m) * pow(whole // m, -1, m) for m, r in congruences.items()) % whole
