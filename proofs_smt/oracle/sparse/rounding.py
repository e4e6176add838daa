"""The rounding flow, which proves yes with z3 alone.

As in the cutting flow, an integer counts the cuts by each prime at each modulus. Here the moduli
are all products of a few small primes, and a task may take any class whose modulus is at most its
period. Unsat proves nothing.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.queries import Query, total
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS
from proofs_smt.oracle.sparse.trees import capped, smooth_numbers, tree_cycle
from proofs_smt.oracle.verdicts import Feasible
from proofs_smt.solver import Status

_PRIMES = (2, 3, 5, 7, 11, 13)
_MODULI = 100  # in the first round
_MOST_MODULI = 600
_ONE = 1 << 80


def rounding_flow(instance: Instance, effort: Effort) -> Feasible | None:
    """Fewer primes make an easier query, so they join one at a time."""
    if not effort.affords("the rounding flow", instance.tasks, 20_000, MOST_FOLDED_TASKS):
        return None
    tasks = capped(instance)
    longest = tasks[-1].period
    for primes in (_PRIMES[:k] for k in range(1, len(_PRIMES) + 1)):
        moduli = [m for m in smooth_numbers(primes, longest.bit_length()) if m <= longest]
        if not effort.affords("the rounding flow", len(moduli), _MODULI, _MOST_MODULI):
            break
        rounded = Counter(moduli[bisect_right(moduli, task.period) - 1] for task in tasks)
        if sum(count * (_ONE // m) for m, count in rounded.items()) > _ONE:
            continue
        cuts = [(m, p) for m in moduli for p in primes if m * p <= longest]
        query = _query(moduli, cuts, rounded)
        answer = effort.ask(query)
        if answer.status is Status.SAT:
            tree = {(m, p): answer.model.get(f"cut{m}by{p}", 0) for m, p in cuts}
            return Feasible("rounding flow", instance, tree_cycle(tasks, tree), queries=(query,))
    return None


def _query(moduli: Sequence[int], cuts: list[tuple[int, int]], rounded: Counter[int]) -> Query:
    query = Query("rounding", "Can the slots be cut into a frequent enough class for each task?")
    made: dict[int, list[str]] = {m: ["1"] * (m == 1) for m in moduli}
    used: dict[int, list[str]] = {m: [] for m in moduli}
    for m, p in cuts:
        used[m].append(query.natural(f"cut{m}by{p}"))
        made[m * p].append(f"(* {p} cut{m}by{p})")
        # Without a limit, z3 may branch on ever larger numbers of cuts.
        query.require(f"(<= cut{m}by{p} {min(m, rounded.total())})")
    query.is_bounded = True
    passed_on = "0"
    for m in moduli:
        # A class that no task of this rounded period takes is passed on to longer periods.
        supply, passed_on = total([*made[m], passed_on]), query.natural(f"spare{m}")
        query.require(f"(>= {total(made[m])} {total(used[m])})")
        query.require(f"(>= {supply} {total([*used[m], str(rounded[m]), passed_on])})")
    return query
