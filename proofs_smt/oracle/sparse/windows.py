"""The window encoding, for any density: a Boolean for each period and slot.

It does not assume dense rigidity. A satisfiable cycle proves yes and an unsatisfiable stretch
proves no; the other two outcomes prove nothing. Tasks of equal period take turns, so c of them
need c slots in every window.
"""

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.queries import Query
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS, taking_turns, unfolded
from proofs_smt.oracle.verdicts import Feasible, Infeasible
from proofs_smt.solver import Status

_MOST_LITERALS = 1_500_000


def windows(instance: Instance, effort: Effort) -> Feasible | Infeasible | None:
    """Lengthen the cycle and the stretch in turn."""
    length = 0
    while effort.affords("the window encoding", _size(instance, length), 4_000, _MOST_LITERALS):
        length += 1
        if (verdict := cycle(instance, length, effort)) is not None:
            return verdict
        doubled = length.bit_count() == 1 and length >= 4
        if doubled and (refuted := stretch(instance, 2 * length, effort)) is not None:
            return refuted
    return None


def _size(instance: Instance, length: int) -> int:
    return length * (length + sum(min(a, length) for a in instance.counts))


def _slots(query: Query, instance: Instance, length: int) -> dict[int, list[str]]:
    runs = {a: [query.boolean(f"p{a}_at{t}") for t in range(length)] for a in instance.counts}
    for slot in zip(*runs.values(), strict=True):
        query.at_most_one(slot)
    return runs


def cycle(instance: Instance, length: int, effort: Effort) -> Feasible | None:
    # A period past the cycle's length counts only the whole rounds that it spans.
    least = {
        a: -(-count * length // (a if a <= length else a - a % length))
        for a, count in instance.counts.items()
    }
    if sum(least.values()) > length or instance.tasks > MOST_FOLDED_TASKS:
        return None
    query = Query("cycle", f"Is there a schedule that repeats every {length} slots?")
    runs = _slots(query, instance, length)
    for a, count in instance.counts.items():
        query.at_least(least[a], runs[a])
        for start in range(length if a < length else 0):
            query.at_least(count, (runs[a] * 2)[start : start + a])
    query.require(runs[max(runs)][0])  # any schedule can be shifted to this
    answer = effort.ask(query)
    if answer.status is not Status.SAT:
        return None
    word = [next((a for a in runs if answer.model.get(runs[a][t])), 0) for t in range(length)]
    schedule = taking_turns(unfolded(instance), [a for a in word if a])
    return Feasible("windows", instance, schedule, queries=(query,))


def stretch(instance: Instance, length: int, effort: Effort) -> Infeasible | None:
    query = Query("stretch", f"Can {length} slots around a turn of the longest period be filled?")
    runs = _slots(query, instance, length)
    for a, count in instance.counts.items():
        for start in range(length - a + 1):
            query.at_least(count, runs[a][start : start + a])
    # However long its period, that task runs at some time, and the others must cope around it.
    query.require(runs[max(runs)][length // 2])
    if effort.ask(query, weight=8).status is not Status.UNSAT:
        return None
    reason = (
        f"z3 refuted the window encoding: no {length} slots around a turn of period {max(runs)} "
        "serve every task in time"
    )
    return Infeasible("windows", reason, queries=(query,))
