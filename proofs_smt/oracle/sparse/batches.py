"""Shrinks a list of very many tasks to a short one, in a single pass. It can only lead to a yes.

A *batch* is a run of tasks with neighboring periods, which take turns and so act as one task. In
packing, m tasks whose periods are at least a are all served by the turns of one task of period
a // m. In covering, m tasks whose periods are at most a can do the work of one task of period
a / m, rounded up.

For example, the thousand periods from 1,000,000 to 1,000,999 act as one task of period 1,000. So
the 100,000 periods from 1,000,000 on become about a hundred tasks, at almost the same density. The
other methods then work on that list.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem
from pinwheel.refutations.arithmetic import compare_density
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.verdicts import Attempt, Feasible

_FEWEST_TASKS = 2_000  # up to here, the other methods are quick on the list itself
_MOST_TASKS = 1_000_000  # the schedule names each task, and checking so many takes about 10 s
# The batches are sized so that each acts as a task of about this period. Rounding a batch's period
# then changes its density by about one part in 240 at most. A longer period loses less by rounding
# but leaves more tasks, so later rounds aim at longer ones, up to `_LONGEST_PERIOD`.
_PERIOD_AT_FIRST = 240
_LONGEST_PERIOD = 3_840


class _Batch(NamedTuple):
    period: int  # of the one task that the batch acts as
    positions: Sequence[int]  # of its tasks in the list


class BatchSearch:
    """Looks for a schedule of a very long list, by scheduling its batches.

    `attempts_on` is given the short list that has one task for each batch. It returns the methods
    to run on that list, each of which must give its schedule as a `Cycle`.
    """

    def __init__(
        self,
        instance: Instance,
        problem: Problem,
        effort: Effort,
        attempts_on: Callable[[Instance], list[Attempt]],
    ) -> None:
        self.instance, self.problem, self.effort = instance, problem, effort
        self._attempts_on = attempts_on
        self._period = 0  # at which the present batches aim
        self._batches: list[_Batch] = []
        self._attempts: list[Attempt] = []

    def round(self) -> Feasible | None:
        """Do one round's work on the batches. Return a yes for the whole list, or else None."""
        if not _FEWEST_TASKS < self.instance.tasks <= _MOST_TASKS:
            return None
        period = min(_PERIOD_AT_FIRST * self.effort.scale, _LONGEST_PERIOD)
        if period < _LONGEST_PERIOD:
            self.effort.ran_short = True
        if period != self._period:
            self._make_batches(period)
        for attempt in self._attempts:
            verdict = attempt()
            if isinstance(verdict, Feasible):
                return self._unbatched(verdict)
            if verdict is not None:
                self._attempts = []  # a no for the batches says nothing about the list
                break
        return None

    def _make_batches(self, period: int) -> None:
        """Divide the tasks into new batches that aim at this period, and set up their search.

        No search is set up if batching does not halve the list, or if the density of the batches
        already rules out a schedule.
        """
        self._period = period
        self._batches = _batches(self.instance, self.problem, period)
        short_list = Instance.of(batch.period for batch in self._batches)
        hopeless = -1 if self.problem == "covering" else 1
        is_much_shorter = 2 * short_list.tasks <= self.instance.tasks
        if is_much_shorter and compare_density(short_list, 1) != hopeless:
            self._attempts = self._attempts_on(short_list)
        else:
            self._attempts = []

    def _unbatched(self, verdict: Feasible) -> Feasible:
        """Turn a yes for the batches into a yes for the list: each batch's tasks take turns."""
        assert isinstance(verdict.certificate, Cycle)
        turns = [Cycle.of(batch.positions) for batch in self._batches]
        schedule = verdict.certificate.with_tasks(turns)
        method = verdict.method
        if not method.startswith("folding"):
            method = f"folding, {method}"
        return Feasible(method, self.instance, schedule, problem=self.problem)


def _batches(instance: Instance, problem: Problem, aim: int) -> list[_Batch]:
    """Divide the tasks, in order of period, into batches that each act as a period near `aim`.

    A task whose period is less than twice `aim` is a batch by itself.
    """
    periods = list(instance.periods())
    in_order = sorted(range(len(periods)), key=periods.__getitem__)
    batches = []
    start = 0
    while start < len(in_order):
        shortest = periods[in_order[start]]
        size = max(1, shortest // aim)
        positions = in_order[start : start + size]
        if problem == "covering":
            longest = periods[positions[-1]]
            period = (longest + len(positions) - 1) // len(positions)
        else:
            period = shortest // len(positions)
        batches.append(_Batch(period, positions))
        start += size
    return batches
