"""The window encoding: a Boolean for each period and slot. It proves yes and no, at any density.

A *window* of a task is as many slots in a row as its period. Tasks of one period can take turns, so
c of them need c slots in each window in packing, and may take at most c in covering. z3 is asked
two kinds of question.

- Is there a *cycle*: a schedule that repeats after so many slots? If so, the answer is yes. The
  periods 2 and 3 have one of length 2.
- Can a *stretch* of so many slots in a row be scheduled at all? If not, the answer is no. For 2, 3
  and any third period, no stretch can hold a turn of the third task with some slots on each side.

It proves nothing if there is no cycle of some length, or if some stretch can be scheduled. The
queries state the problem's definition and no more. In particular they do not assume that at density
one the tasks keep to residue classes.
"""

from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.queries import Query
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS, taking_turns, unfolded
from proofs_smt.oracle.verdicts import Feasible, Infeasible
from proofs_smt.solver import Status

# Limits on one query, in the first round and in any round (see `Effort.affords`). A literal is one
# occurrence of a Boolean. The first round gets to cycles of about 50 slots.
_LITERALS_AT_FIRST = 4_000
_MOST_LITERALS = 1_500_000
_STRETCH_WORK_FACTOR = 8  # stretches are asked about far less often than cycles, so each gets more


def windows(
    instance: Instance, effort: Effort, problem: Problem = "packing"
) -> Feasible | Infeasible | None:
    """Try ever longer cycles and stretches. Return None if none that this round affords decides.

    A cycle may exist at just one length, so every length is tried. A stretch only gets harder with
    its length, so it is enough to try 8 slots, 16, 32 and so on.
    """
    length = 0
    while effort.affords(
        "the search slot by slot", _size(instance, length), _LITERALS_AT_FIRST, _MOST_LITERALS
    ):
        length += 1
        yes = cycle(instance, length, effort, problem)
        if yes is not None:
            return yes
        is_power_of_two = length.bit_count() == 1
        if is_power_of_two and length >= 4:
            no = stretch(instance, 2 * length, effort, problem)
            if no is not None:
                return no
    return None


def _size(instance: Instance, length: int) -> int:
    """Estimate how many literals a query about `length` slots has.

    At each slot a window of each period starts, and it has a literal for each of its slots.
    """
    return length * (length + sum(min(a, length) for a in instance.counts))


def _declare_slots(
    query: Query, instance: Instance, length: int, problem: Problem
) -> dict[int, list[str]]:
    """Declare, for each period and slot, whether that period runs there. Return the names.

    At most one period runs in each slot, or in covering at least one.
    """
    runs = {a: [query.boolean(f"p{a}_at{t}") for t in range(length)] for a in instance.counts}
    for slot in zip(*runs.values(), strict=True):
        if problem == "covering":
            query.at_least(1, slot)
        else:
            query.at_most_one(slot)
    return runs


def _turns(a: int, count: int, length: int, problem: Problem) -> int:
    """Return a bound on the slots that `count` tasks of period a have in a cycle of this length.

    In packing it is the fewest that they need, and in covering the most that they may take. A
    period that is longer than the cycle is first rounded to a multiple of `length`, in the
    direction that makes the problem harder: down in packing, and up in covering. The bound alone
    then keeps its tasks within their windows.
    """
    if problem == "covering":
        period = a if a <= length else a + (-a) % length
        return count * length // period
    period = a if a <= length else a - a % length
    return (count * length + period - 1) // period


def cycle(
    instance: Instance, length: int, effort: Effort, problem: Problem = "packing"
) -> Feasible | None:
    """Return a yes if z3 finds a schedule that repeats after `length` slots, and else None."""
    turns = {a: _turns(a, count, length, problem) for a, count in instance.counts.items()}
    all_turns = sum(turns.values())
    is_hopeless = all_turns < length if problem == "covering" else all_turns > length
    if is_hopeless or instance.tasks > MOST_FOLDED_TASKS:
        return None
    query = Query("cycle", f"Is there a schedule that repeats every {length} slots?")
    runs = _declare_slots(query, instance, length, problem)
    require_turns = query.at_most if problem == "covering" else query.at_least
    for a, count in instance.counts.items():
        require_turns(turns[a], runs[a])
        if a < length:
            # The cycle is written out twice, so that a window can run past its end.
            twice_round = runs[a] + runs[a]
            for start in range(length):
                require_turns(count, twice_round[start : start + a])
    if problem == "packing":
        # Any schedule can be shifted in time until the longest period runs first.
        query.require(runs[max(runs)][0])
    answer = effort.ask(query)
    if answer.status is not Status.SAT:
        return None
    word = []
    for slot in range(length):
        running = [a for a in runs if answer.model.get(runs[a][slot])]
        if running:  # leaving out an idle slot only brings the turns closer together
            word.append(running[0])
    tasks = [task for task in unfolded(instance) if task.period in word]
    schedule = taking_turns(tasks, word)
    return Feasible("windows", instance, schedule, queries=(query,), problem=problem)


def stretch(
    instance: Instance, length: int, effort: Effort, problem: Problem = "packing"
) -> Infeasible | None:
    """Return a no if z3 shows that not even `length` slots in a row can be scheduled, else None."""
    if problem == "covering":
        where, aim = "in a row", "can all be given to rested tasks"
    else:
        where, aim = f"around a turn of period {max(instance.counts)}", "serve every task in time"
    query = Query("stretch", f"Can {length} slots {where} be filled?")
    runs = _declare_slots(query, instance, length, problem)
    for a, count in instance.counts.items():
        whole_windows = length - a + 1
        if problem == "covering":
            # If the period is longer than the stretch, the stretch is part of one window.
            for start in range(max(1, whole_windows)):
                query.at_most(count, runs[a][start : start + a])
        else:
            for start in range(whole_windows):
                query.at_least(count, runs[a][start : start + a])
    if problem != "covering":
        # A period that is longer than the stretch has no window in it, and could be ignored. But
        # its task must run at some time, so the stretch is centered on a turn of the longest
        # period.
        query.require(runs[max(runs)][length // 2])
    if effort.ask(query, weight=_STRETCH_WORK_FACTOR).status is not Status.UNSAT:
        return None
    reason = f"z3 found that no {length} slots {where} {aim}"
    return Infeasible("windows", reason, queries=(query,)).after(step("stretch", length=length))
