"""The three ways to write a schedule, under one name."""

from pinwheel.problems.cuts import Cuts, check_cuts
from pinwheel.problems.cycles import Cycle, check_windows
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues, check_residues

Classes = Residues | Cuts
Schedule = Classes | Cycle


def check_schedule(instance: Instance, schedule: Schedule) -> None:
    """Raise `Invalid` unless the schedule shows that the instance is feasible."""
    if isinstance(schedule, Cycle):
        check_windows(instance, schedule)
    elif isinstance(schedule, Cuts):
        check_cuts(instance, schedule)
    else:
        check_residues(instance, schedule)


def first_slots(instance: Instance, schedule: Schedule, count: int) -> list[int]:
    """The task in each of the first `count` slots."""
    if isinstance(schedule, Cycle):
        return schedule.slots(count)
    return schedule.slots(instance, count)


def as_classes(instance: Instance, schedule: Schedule) -> Classes:
    """A feasible schedule of a dense instance, as classes: by Lemma 2.2, each task's first slot."""
    if not isinstance(schedule, Cycle):
        return schedule
    first: dict[int, int] = {}
    for slot, task in enumerate(schedule.slots(max(instance.counts))):
        first.setdefault(task, slot)
    residues: dict[int, list[int]] = {period: [] for period in instance.counts}
    for task, period in enumerate(instance.periods()):
        residues[period].append(first[task])
    return Residues(residues)
