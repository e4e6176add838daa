"""Answers many lists quickly by reusing the schedules found so far. It can only prove yes.

A task's *gap* in a schedule is the longest time from one of its turns to the next. A schedule with
the gaps 2 4 4 serves every sorted list of three periods that are at least 2, 4 and 4, such as 2 5
9. Also, similar lists fold (see `folding.py`) to the same few short ones. So in a run over many
lists (see docs/sweeps.md), most need no search.

This module only proposes. `Feasible` checks each schedule against the list that it is offered for.
"""

from bisect import bisect_right
from functools import reduce
from math import lcm
from operator import and_, getitem
from typing import NamedTuple

from pinwheel.problems.cycles import Cycle, longest_gaps
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.sparse.folding import Folded, taking_turns
from proofs_smt.oracle.sparse.states import State, Stop, state_search
from proofs_smt.oracle.verdicts import Feasible

_MOST_TASKS = 32  # longer lists seldom fold to one that was seen before
_LONGEST = 128  # a longer period is treated as this one, which keeps the index small
# Densities are counted in multiples of 1 / _UNIT. That is exact, and faster than fractions.
_UNIT = lcm(*range(1, _LONGEST + 1))
_DENSITY = {a: _UNIT // a for a in range(1, _LONGEST + 1)}
# The steps of a state search. All foldings get a very short search first, and then a longer one.
_STEPS = (2_000, 24_000)
# The *slack* is one minus the density. A list with less slack than 1/25 is not searched here, since
# a short search seldom succeeds above density 0.96.
_LEAST_SLACK = _UNIT // 25
_MEMORY = 50_000_000  # bytes. Past this, everything is forgotten.
# Estimates of the memory that is kept for a failed search, and for each slot and each task of a
# schedule.
_BYTES_PER_FAILURE = 400
_BYTES_PER_LETTER = 16
_BYTES_PER_TASK = 700
_TWO_IN_TURN = Cycle.of([0, 1])

# For each task of a folding, what runs in its slots: a task of the list, or a cycle of several.
Parts = list[int | Cycle]


class _Folding(NamedTuple):
    """A folded list: its sorted periods, and for each the original tasks that run in its slots."""

    periods: State
    parts: Parts


class _Index:
    """The known schedules for one number of tasks. Each has its tasks in order of their gaps."""

    def __init__(self, tasks: int) -> None:
        self._schedules: list[Cycle] = []
        # Bit s of `_serves[i][a]` tells whether task i of schedule s has a gap of at most a.
        self._serves = [[0] * (_LONGEST + 1) for _ in range(tasks)]

    def add(self, schedule: Cycle) -> Cycle:
        """Keep a schedule, and return it with its tasks renumbered in order of their gaps."""
        gaps = dict(longest_gaps(schedule))
        rank_of = {task: rank for rank, task in enumerate(sorted(gaps, key=gaps.__getitem__))}
        own_bit = 1 << len(self._schedules)
        for task, gap in gaps.items():
            serves = self._serves[rank_of[task]]
            # The new schedule serves this task at every period from its gap on.
            serves[gap:] = [bits | own_bit for bits in serves[gap:]]
        renumbered = schedule.with_tasks([rank_of[task] for task in sorted(gaps)])
        self._schedules.append(renumbered)
        return renumbered

    def serving(self, periods: list[int]) -> Cycle | None:
        """Return the newest schedule that serves these sorted periods, or None if none does."""
        # Each task has a set of the schedules that serve it, held as the bits of an integer. Their
        # intersection serves all the tasks, and its highest bit is the schedule added last.
        bits_per_task = map(getitem, self._serves, periods)
        serving_all = reduce(and_, bits_per_task)
        if serving_all == 0:
            return None
        return self._schedules[serving_all.bit_length() - 1]


class KnownSchedules:
    """A store of schedules for packing below density one. Its work on each list is bounded."""

    def __init__(self) -> None:
        self._forget()

    def _forget(self) -> None:
        """Empty the store."""
        self._indexes: dict[int, _Index] = {}  # by the number of tasks
        self._failures: set[tuple[State, int]] = set()  # periods, and steps that found nothing
        self._bytes = 0

    def verdict(self, instance: Instance) -> Feasible | None:
        """Return a yes from a known schedule or from a short search, and otherwise None.

        None proves nothing: the caller should then ask the oracle.
        """
        if instance.tasks > _MOST_TASKS:
            return None
        if self._bytes > _MEMORY:
            self._forget()
        periods = [a if a < _LONGEST else _LONGEST for a in instance.periods()]
        positions_by_period: Parts = [*sorted(range(len(periods)), key=periods.__getitem__)]
        schedule = self._schedule(sorted(periods), positions_by_period)
        return None if schedule is None else Feasible("folding, reuse", instance, schedule)

    def _schedule(self, periods: list[int], parts: Parts) -> Cycle | None:
        """Return a schedule for these sorted periods, or None if none is found quickly.

        `parts[i]` is what runs in the slots of the task with `periods[i]`. This folds the two
        longest periods again and again, until a known schedule serves. If none does, it searches
        the foldings that it met on the way. It changes both of the lists that it is given.
        """
        # Subtracting 1 excludes density exactly one, where the oracle's own methods do better.
        slack = _UNIT - 1 - sum(map(_DENSITY.__getitem__, periods))
        worth_searching: list[_Folding] = []
        while slack >= 0:
            index = self._indexes.get(len(periods))
            known = index.serving(periods) if index else None
            if known is not None:
                return known.with_tasks(parts)
            if slack >= _LEAST_SLACK:
                worth_searching.append(_Folding(tuple(periods), parts.copy()))
            if len(periods) < 2:
                break
            longer, shorter = periods.pop(), periods.pop()
            folded = shorter // 2
            slack += _DENSITY[longer] + _DENSITY[shorter] - _DENSITY[folded]
            pair = _TWO_IN_TURN.with_tasks([parts.pop(), parts.pop()])
            place = bisect_right(periods, folded)
            periods.insert(place, folded)
            parts.insert(place, pair)
        return self._search_foldings(worth_searching)

    def _search_foldings(self, foldings: list[_Folding]) -> Cycle | None:
        """Search these foldings, and return a schedule of the original tasks, or None if all fail.

        The foldings are given from the longest to the shortest. The shortest is searched first,
        since its schedule will serve the most other lists.
        """
        for steps in _STEPS:
            for folding in reversed(foldings):
                found = self._search(folding.periods, steps)
                if found is not None:
                    return found.with_tasks(folding.parts)
            foldings = foldings[1:]  # a longer search of the list itself is left to the oracle
        return None

    def _search(self, periods: State, steps: int) -> Cycle | None:
        """Run the state search for this many steps. Return a schedule, or None if it finds none.

        A schedule is stored for reuse. A failure is stored too, so that it is not searched again.
        """
        if (periods, steps) in self._failures:
            return None
        word = state_search(periods, steps).advance(steps)
        if isinstance(word, Stop):
            # If the periods have no schedule at all, a longer search would fail too.
            hopeless_steps = _STEPS if word is Stop.DEAD else [steps]
            self._failures.update((periods, each) for each in hopeless_steps)
            self._bytes += _BYTES_PER_FAILURE
            return None
        self._bytes += _BYTES_PER_LETTER * len(word) + _BYTES_PER_TASK * len(periods)
        if len(periods) not in self._indexes:
            self._indexes[len(periods)] = _Index(len(periods))
        tasks = [Folded(a, position) for position, a in enumerate(periods)]
        return self._indexes[len(periods)].add(taking_turns(tasks, word))
