"""Asking MiniSat about source problems. It has no part in the oracle, which decides periods."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from math import inf
from typing import TypeVar

from pysat.card import CardEnc, EncType
from pysat.solvers import Solver

from pinwheel.problems import TooLarge

Members = TypeVar("Members", bound=tuple[Hashable, ...])

# One call of the solver stops after this many conflicts, since no time limit is heard during it.
_CONFLICTS = 2_000
# For a caller that has no time limit around it. This many take some ten seconds.
MOST_CONFLICTS = 200_000
# "At most one of these sets" takes a clause for each pair. Past this many sets, a counter is
# shorter.
_MOST_PAIRED = 8


def true_variables(
    clauses: Iterable[Iterable[int]], most_conflicts: float = inf
) -> set[int] | None:
    """Find an assignment that satisfies the clauses, and return its true variables.

    A literal is the number of a variable, negative if it is negated. The result is None if the
    clauses are unsatisfiable. An empty set is a solution, in which every variable is false.

    Raises `TooLarge` if the solver meets more than `most_conflicts` dead ends.
    """
    with Solver(name="minisat22") as solver:
        for clause in clauses:
            solver.add_clause(list(clause))
        conflicts = 0
        while conflicts < most_conflicts:
            solver.conf_budget(_CONFLICTS)
            # Without `expect_interrupt`, pysat would take over Ctrl-C.
            is_satisfiable = solver.solve_limited(expect_interrupt=True)
            if is_satisfiable:
                return {literal for literal in solver.get_model() if literal > 0}
            # False means unsatisfiable, and None that this call used up its conflicts.
            if is_satisfiable is not None:
                return None
            conflicts += _CONFLICTS
    raise TooLarge(f"the SAT solver had no answer after {most_conflicts:,} conflicts")


def exact_cover(
    names: Sequence[Hashable], sets: Sequence[Members], most_conflicts: float = inf
) -> tuple[Members, ...] | None:
    """Find a choice of `sets` that covers each name once, or return None if there is none."""
    holders = defaultdict(list)  # variable i says that the i-th set is chosen, counting from 1
    for variable, members in enumerate(sets, start=1):
        for name in members:
            holders[name].append(variable)
    clauses, last_variable = [], len(sets)
    for name in names:
        # At least one of the sets that hold the name is chosen, and then at most one.
        clauses.append(holders[name])
        if len(holders[name]) <= _MOST_PAIRED:
            clauses += [[-a, -b] for a, b in combinations(holders[name], 2)]
        else:
            counter = CardEnc.atmost(
                holders[name], top_id=last_variable, encoding=EncType.seqcounter
            )
            clauses += counter.clauses
            last_variable = max(last_variable, counter.nv)
    chosen = true_variables(clauses, most_conflicts)
    if chosen is None:
        return None
    return tuple(members for variable, members in enumerate(sets, start=1) if variable in chosen)
