"""The rounding flow, which finds a tree schedule (see `trees.py`) with z3. It can only prove yes.

Choose a few small primes, and round each period down to a product of them. With the primes 2 and 3,
the periods 2 7 7 10 become 2 6 6 9. As in the cutting flow (see `shared/flow.py`), an integer then
counts how often classes of each modulus are cut by each prime. Here a task may take any class whose
modulus is at most its period, so the task of period 10 can have the third class modulo 6.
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

_WHAT = "the question of how to round the periods down"
_PRIMES = (2, 3, 5, 7, 11, 13)
_TASKS_AT_FIRST = 20_000  # sorting and rounding so many takes a tenth of a second
# Limits in the first round and in any round (see `Effort.affords`). Each modulus brings several
# variables, and z3 seldom answers if there are more than `_MOST_MODULI`.
_MODULI_AT_FIRST = 100
_MOST_MODULI = 600
# Densities are counted in units of 1 / _UNIT, rounded down. They serve only to skip a query that
# cannot succeed, so they need not be exact.
_UNIT = 1 << 80


def rounding_flow(instance: Instance, effort: Effort) -> Feasible | None:
    """Ask z3 for a tree schedule, and return a yes, or None if this round finds none.

    It first allows cuts by 2 alone, then by 2 and 3, and so on, since fewer primes are easier.
    """
    if not effort.affords(_WHAT, instance.tasks, _TASKS_AT_FIRST, MOST_FOLDED_TASKS):
        return None
    tasks = capped(instance)
    longest = tasks[-1].period
    for number_of_primes in range(1, len(_PRIMES) + 1):
        primes = _PRIMES[:number_of_primes]
        moduli = [m for m in smooth_numbers(primes, longest.bit_length()) if m <= longest]
        if not effort.affords(_WHAT, len(moduli), _MODULI_AT_FIRST, _MOST_MODULI):
            break
        # Round each period down to a modulus, and count the tasks at each modulus.
        rounded = Counter(moduli[bisect_right(moduli, task.period) - 1] for task in tasks)
        rounded_density = sum(count * (_UNIT // m) for m, count in rounded.items())
        if rounded_density > _UNIT:
            continue
        cuts = [(m, p) for m in moduli for p in primes if m * p <= longest]
        query = _query(moduli, cuts, rounded)
        answer = effort.ask(query)
        if answer.status is Status.SAT:
            tree = {(m, p): answer.model.get(f"cut{m}by{p}", 0) for m, p in cuts}
            return Feasible("rounding flow", instance, tree_cycle(tasks, tree), queries=(query,))
    return None


def _query(moduli: Sequence[int], cuts: list[tuple[int, int]], rounded: Counter[int]) -> Query:
    """Build the query for how often to make each cut. The cut (m, p) divides a class modulo m in p.

    `rounded` has the number of tasks whose period was rounded to each of the sorted moduli.
    """
    query = Query("rounding", "Can the slots be cut into a frequent enough class for each task?")
    query.is_bounded = True
    made: dict[int, list[str]] = {m: [] for m in moduli}  # for each modulus, the terms of a sum
    cut_up: dict[int, list[str]] = {m: [] for m in moduli}
    made[1].append("1")
    for m, p in cuts:
        times = query.natural(f"cut{m}by{p}")
        cut_up[m].append(times)
        made[m * p].append(f"(* {p} {times})")
        # Without a limit, z3 may branch on ever larger numbers of cuts.
        query.require(f"(<= {times} {min(m, rounded.total())})")
    # A class that is neither cut nor taken is spare, and can go to a task of a longer period.
    spare_before = "0"
    for m in moduli:
        spare_after = query.natural(f"spare{m}")
        supply = total([*made[m], spare_before])
        demand = total([*cut_up[m], str(rounded[m]), spare_after])
        query.require(f"(>= {total(made[m])} {total(cut_up[m])})")
        query.require(f"(>= {supply} {demand})")
        spare_before = spare_after
    return query
