"""Answering list after list with the schedules found so far. It proves yes.

A schedule serves any list that is nowhere below its longest gaps, and neighboring lists fold to the
same few short ones. So most lists of a sweep need no search. This only proposes: `Feasible` checks
each schedule against the list that it is offered for.
"""

from bisect import bisect_right
from functools import reduce
from math import lcm
from operator import and_, getitem

from pinwheel.problems.cycles import Cycle, longest_gaps
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.sparse.folding import Folded, taking_turns
from proofs_smt.oracle.sparse.states import State, Stop, state_search
from proofs_smt.oracle.verdicts import Feasible

_MOST_TASKS = 32
_LONGEST = 128  # a longer period is treated as this one
_ONE = lcm(*range(1, _LONGEST + 1))
_WEIGHT = {a: _ONE // a for a in range(1, _LONGEST + 1)}
_STEPS = (2_000, 24_000)
_LEAST_SPARE = _ONE // 25  # a short search of a denser folding seldom succeeds
_MEMORY = 50_000_000  # in bytes, roughly. Past it all is forgotten.
_PAIR = Cycle.of([0, 1])

Parts = list[int | Cycle]


class _Index:
    """Schedules of one number of tasks, each numbering its tasks in order of their longest gaps."""

    def __init__(self, tasks: int) -> None:
        self._schedules: list[Cycle] = []
        # Bit s of `_serves[i][a]` tells whether task i of schedule s waits at most a slots.
        self._serves = [[0] * (_LONGEST + 1) for _ in range(tasks)]

    def add(self, schedule: Cycle) -> Cycle:
        gaps = dict(longest_gaps(schedule))
        ranks = {task: rank for rank, task in enumerate(sorted(gaps, key=gaps.__getitem__))}
        bit = 1 << len(self._schedules)
        for task, gap in gaps.items():
            serves = self._serves[ranks[task]]
            serves[gap:] = [known | bit for known in serves[gap:]]
        self._schedules.append(schedule.with_tasks([ranks[task] for task in sorted(gaps)]))
        return self._schedules[-1]

    def serving(self, periods: list[int]) -> Cycle | None:
        found = reduce(and_, map(getitem, self._serves, periods))
        return self._schedules[found.bit_length() - 1] if found else None


class KnownSchedules:
    """For packing below density one. Its work on a list is bounded by counted steps."""

    def __init__(self) -> None:
        self._forget()

    def _forget(self) -> None:
        self._indexes: dict[int, _Index] = {}
        self._failures: set[tuple[State, int]] = set()
        self._bytes = 0

    def verdict(self, instance: Instance) -> Feasible | None:
        if instance.tasks > _MOST_TASKS:
            return None
        if self._bytes > _MEMORY:
            self._forget()
        given = [a if a < _LONGEST else _LONGEST for a in instance.periods()]
        parts: Parts = [*sorted(range(len(given)), key=given.__getitem__)]
        schedule = self._schedule(sorted(given), parts)
        return Feasible("folding, reuse", instance, schedule) if schedule else None

    def _schedule(self, periods: list[int], parts: Parts) -> Cycle | None:
        """Folds the two longest periods again and again, until a known schedule serves."""
        spare = _ONE - 1 - sum(map(_WEIGHT.__getitem__, periods))
        foldings: list[tuple[State, Parts]] = []
        while spare >= 0:
            index = self._indexes.get(len(periods))
            if index and (known := index.serving(periods)):
                return known.with_tasks(parts)
            if spare >= _LEAST_SPARE:
                foldings.append((tuple(periods), parts.copy()))
            if len(periods) < 2:
                break
            longer, shorter = periods.pop(), periods.pop()
            spare += _WEIGHT[longer] + _WEIGHT[shorter] - _WEIGHT[shorter // 2]
            pair = _PAIR.with_tasks([parts.pop(), parts.pop()])
            periods.insert(place := bisect_right(periods, shorter // 2), shorter // 2)
            parts.insert(place, pair)
        for steps in _STEPS:
            for folded, parts in reversed(foldings):
                if found := self._search(folded, steps):
                    return found.with_tasks(parts)
            foldings = foldings[1:]  # a long search of the list itself is left to the oracle
        return None

    def _search(self, periods: State, steps: int) -> Cycle | None:
        if (periods, steps) in self._failures:
            return None
        word = state_search(periods, steps).advance(steps)
        if isinstance(word, Stop):
            self._failures.update((periods, n) for n in (_STEPS if word is Stop.DEAD else [steps]))
            self._bytes += 400
            return None
        self._bytes += 16 * len(word) + 700 * len(periods)
        if len(periods) not in self._indexes:
            self._indexes[len(periods)] = _Index(len(periods))
        tasks = [Folded(a, task) for task, a in enumerate(periods)]
        return self._indexes[len(periods)].add(taking_turns(tasks, word))
