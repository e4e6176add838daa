"""Asking MiniSat about source problems. It has no part in the oracle, which decides periods."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from typing import TypeVar

from pysat.card import CardEnc, EncType
from pysat.solvers import Solver

Members = TypeVar("Members", bound=tuple[Hashable, ...])

# One call of the solver stops after this many conflicts, since no time limit is heard during it.
_CONFLICTS = 2_000
# "At most one of these sets" takes a clause for each pair. Past this many sets, a counter is
# shorter.
_MOST_PAIRED = 8


def true_variables(clauses: Iterable[Iterable[int]]) -> set[int] | None:
    """Find an assignment that satisfies the clauses. Return its true variables, or None."""
    with Solver(name="minisat22") as solver:
        for clause in clauses:
            solver.add_clause(list(clause))
        while True:
            solver.conf_budget(_CONFLICTS)
            # Without `expect_interrupt`, pysat would take over Ctrl-C.
            is_satisfiable = solver.solve_limited(expect_interrupt=True)
            if is_satisfiable:
                return {literal for literal in solver.get_model() if literal > 0}
            if is_satisfiable is not None:
                return None


def exact_cover(names: Sequence[Hashable], sets: Sequence[Members]) -> tuple[Members, ...] | None:
    """Find a choice of `sets` that covers each name once, or return None if there is none."""
    holders = defaultdict(list)  # variable i says that the i-th set is chosen, counting from 1
    for variable, members in enumerate(sets, start=1):
        for name in members:
            holders[name].append(variable)
    clauses, last_variable = [], len(sets)
    for name in names:
        clauses.append(holders[name])
        if len(holders[name]) <= _MOST_PAIRED:
            clauses += [[-a, -b] for a, b in combinations(holders[name], 2)]
        else:
            counter = CardEnc.atmost(
                holders[name], top_id=last_variable, encoding=EncType.seqcounter
            )
            clauses += counter.clauses
            last_variable = max(last_variable, counter.nv)
    chosen = true_variables(clauses)
    if chosen is None:
        return None
    return tuple(members for variable, members in enumerate(sets, start=1) if variable in chosen)
