"""The three ways to write a schedule, and the three problems that a schedule can solve.

In packing a task runs at least once in every window of its period, in covering at most once with
no slot left idle, and in exact packing exactly once.
"""

from math import lcm
from typing import Literal, get_args

import numpy as np

from pinwheel.problems.cuts import Cuts, LazyResidues, check_cuts
from pinwheel.problems.cycles import Cycle, check_rests, check_windows, first_turns
from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import MAX_TASKS, Residues, check_residues

Classes = Residues | Cuts
Schedule = Classes | Cycle
Problem = Literal["packing", "covering", "exact"]
PROBLEMS: tuple[Problem, ...] = get_args(Problem)
IDLE = -1


def check_problem(problem: object) -> None:
    if problem not in PROBLEMS:
        raise ValueError(f"problem must be one of {', '.join(PROBLEMS)}, not {problem!r}")


def check_schedule(instance: Instance, schedule: Schedule, problem: Problem = "packing") -> None:
    """Raise `Invalid` unless the schedule shows that the instance is feasible."""
    check_problem(problem)
    if isinstance(schedule, LazyResidues) and schedule.instance.counts == instance.counts:
        schedule = schedule.recipe  # which is checked by counting, with nothing unfolded
    if isinstance(schedule, Cycle):
        if problem != "covering":
            check_windows(instance, schedule)
        if problem != "packing":
            check_rests(instance, schedule)
    elif problem == "covering" and not instance.is_dense:
        _check_cover(instance, schedule)
    elif isinstance(schedule, Cuts):
        check_cuts(instance, schedule)
    else:
        check_residues(instance, schedule)


def _check_cover(instance: Instance, classes: Classes) -> None:
    """Raise `Invalid` unless every slot lies in the class of some task."""
    if isinstance(classes, Cuts):
        check_cuts(instance, classes)
        classes = classes.unfold(instance)
    for a, residues in classes.items():
        if len(residues) > (tasks := instance.counts.get(a, 0)):
            raise Invalid("count", f"period {a} has {tasks} tasks but {len(residues)} residues", a)
    length = 1
    for a in classes:
        if (length := lcm(length, a)) > MAX_TASKS:
            raise TooLarge(f"the classes repeat only after more than {MAX_TASKS:,} slots")
    covered = np.zeros(length, dtype=bool)
    for a, residues in classes.items():
        covered.reshape(-1, a)[:, residues] = True
    if not covered[slot := int(covered.argmin())]:
        raise Invalid("idle", f"slot {slot} lies in no task's class", slot)


def first_slots(
    instance: Instance, schedule: Schedule, count: int, problem: Problem = "packing"
) -> list[int]:
    """The task in each of the first `count` slots.

    A slot that no class holds is `IDLE` in exact packing, and in packing goes to task 0.
    """
    if isinstance(schedule, Cycle):
        return schedule.slots(count)
    slots = schedule.slots(instance, count)
    if problem != "exact":
        return slots
    a, _ = instance.runs[0]
    r = schedule.residue(a, 0)
    return [task if task or slot % a == r else IDLE for slot, task in enumerate(slots)]


def as_classes(instance: Instance, schedule: Schedule) -> Classes:
    """Turn a feasible schedule of a dense instance into residue classes.

    By Lemma 2.2 each task keeps to one class, so its residue is the first slot in which it runs.
    """
    if not isinstance(schedule, Cycle):
        return schedule
    first = first_turns(schedule)
    residues: dict[int, list[int]] = {period: [] for period in instance.counts}
    for task, period in enumerate(instance.periods()):
        residues[period].append(first[task])
    return Residues(residues)
