"""The window encoding, for any density: a Boolean for each period and slot.

It does not assume dense rigidity. A satisfiable cycle proves yes and an unsatisfiable stretch
proves no; the other two outcomes prove nothing. Tasks of equal period take turns, so c of them
need c slots in every window, or in covering may take c at most.
"""

from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.queries import Query
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS, taking_turns, unfolded
from proofs_smt.oracle.verdicts import Feasible, Infeasible
from proofs_smt.solver import Status

_MOST_LITERALS = 1_500_000


def windows(
    instance: Instance, effort: Effort, problem: Problem = "packing"
) -> Feasible | Infeasible | None:
    """Lengthen the cycle and the stretch in turn."""
    length = 0
    while effort.affords("the window encoding", _size(instance, length), 4_000, _MOST_LITERALS):
        length += 1
        if (verdict := cycle(instance, length, effort, problem)) is not None:
            return verdict
        doubled = length.bit_count() == 1 and length >= 4
        if doubled and (refuted := stretch(instance, 2 * length, effort, problem)) is not None:
            return refuted
    return None


def _size(instance: Instance, length: int) -> int:
    return length * (length + sum(min(a, length) for a in instance.counts))


def _slots(query: Query, instance: Instance, length: int, problem: Problem) -> dict[int, list[str]]:
    runs = {a: [query.boolean(f"p{a}_at{t}") for t in range(length)] for a in instance.counts}
    for slot in zip(*runs.values(), strict=True):
        if problem == "covering":
            query.at_least(1, slot)
        else:
            query.at_most_one(slot)
    return runs


def _turns(a: int, count: int, length: int, problem: Problem) -> int:
    """The fewest turns that a period needs in a cycle, or in covering the most that it can take.

    A period past the cycle's length is rounded to whole cycles, to the safe side.
    """
    if problem == "covering":
        return count * length // (a if a <= length else a + -a % length)
    return -(-count * length // (a if a <= length else a - a % length))


def cycle(
    instance: Instance, length: int, effort: Effort, problem: Problem = "packing"
) -> Feasible | None:
    turns = {a: _turns(a, count, length, problem) for a, count in instance.counts.items()}
    spare = (length - sum(turns.values())) * (-1 if problem == "covering" else 1)
    if spare < 0 or instance.tasks > MOST_FOLDED_TASKS:
        return None
    query = Query("cycle", f"Is there a schedule that repeats every {length} slots?")
    runs = _slots(query, instance, length, problem)
    bound = query.at_most if problem == "covering" else query.at_least
    for a, count in instance.counts.items():
        bound(turns[a], runs[a])
        for start in range(length if a < length else 0):
            bound(count, (runs[a] * 2)[start : start + a])
    if problem == "packing":
        query.require(runs[max(runs)][0])  # any schedule can be shifted to this
    answer = effort.ask(query)
    if answer.status is not Status.SAT:
        return None
    word = [next((a for a in runs if answer.model.get(runs[a][t])), 0) for t in range(length)]
    tasks = [task for task in unfolded(instance) if task.period in word]
    schedule = taking_turns(tasks, [a for a in word if a])
    return Feasible("windows", instance, schedule, queries=(query,), problem=problem)


def stretch(
    instance: Instance, length: int, effort: Effort, problem: Problem = "packing"
) -> Infeasible | None:
    is_covering = problem == "covering"
    where = "in a row" if is_covering else f"around a turn of period {max(instance.counts)}"
    query = Query("stretch", f"Can {length} slots {where} be filled?")
    runs = _slots(query, instance, length, problem)
    bound = query.at_most if is_covering else query.at_least
    for a, count in instance.counts.items():
        for start in range(max(is_covering, length - a + 1)):
            bound(count, runs[a][start : start + a])
    if not is_covering:
        # However long its period, that task runs at some time, and the others must cope around it.
        query.require(runs[max(runs)][length // 2])
    if effort.ask(query, weight=8).status is not Status.UNSAT:
        return None
    aim = "can all be given to rested tasks" if is_covering else "serve every task in time"
    reason = f"z3 refuted the window encoding: no {length} slots {where} {aim}"
    return Infeasible("windows", reason, queries=(query,)).after(step("stretch", length=length))
