"""Covering above density one without z3: the state search, on the list and on foldings of it.

Here m tasks of period at most a, taking turns, stand in for one task of period a / m, rounded up.
"""

from bisect import insort
from collections.abc import Iterator, Sequence
from functools import partial
from math import gcd

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.chains import chain
from proofs_smt.oracle.sparse.folding import Folded, taking_turns, unfolded
from proofs_smt.oracle.sparse.states import (
    FEW_TASKS,
    LONGEST_PERIOD,
    MOST_TASKS,
    Search,
    Stop,
    is_searchable,
    state_search,
)
from proofs_smt.oracle.verdicts import Feasible, Infeasible

_STEPS = 20_000
_LONGEST_WORD = 1_000_000
# Densities are only ranked here, so they are rounded down to multiples of 1 / _ONE.
_ONE = 1 << 60
_GROUP_SIZES = (2, 3, 4, 5, 7)


class CoveringSearch:
    """Keeps its search of the whole list from round to round."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self.tasks = unfolded(instance)
        self.periods = tuple(task.period for task in self.tasks)
        self.fits = len(self.periods) <= FEW_TASKS and self.periods[-1] <= LONGEST_PERIOD
        self._search: Search | None = None
        self._is_full = False
        self._foldings: list[list[Folded]] | None = None

    def round(self) -> Feasible | Infeasible | None:
        by_chain = partial(chain, self.instance, self.effort)
        for attempt in (self._two_periods, self._whole, by_chain, self._folded, self._shortened):
            if (verdict := attempt()) is not None:
                return verdict
        return None

    def _feasible(self, method: str, tasks: Sequence[Folded], word: list[int]) -> Feasible:
        used = set(word)
        schedule = taking_turns([task for task in tasks if task.period in used], word)
        return Feasible(method, self.instance, schedule, problem="covering")

    def _two_periods(self) -> Feasible | None:
        """Spread one period's slots evenly. The slots between them are then evenly spread too."""
        a, b = self.periods[0], self.periods[-1]
        count = min(a, self.instance.counts[a])
        if count < a and (len(self.instance.counts) > 2 or a > _LONGEST_WORD):
            return None
        word = [a if t * count % a < count else b for t in range(a // gcd(a, count))]
        return self._feasible("even spacing", self.tasks, word)

    def _whole(self) -> Feasible | Infeasible | None:
        if not is_searchable(self.periods) or self._is_full:
            return None
        steps = _STEPS * self.effort.scale
        if self._search is None or self.effort.scale <= 16:
            self._search = state_search(self.periods, 8 * steps, covering=True)
        result = self._search.advance(steps)
        if result is Stop.DEAD:
            return _dead("")
        if result is Stop.FULL:
            self._search, self._is_full = None, True
            self.effort.exhausted("the state search")
        self.effort.ran_short |= result is Stop.PAUSED
        return (
            None if isinstance(result, Stop) else self._feasible("state search", self.tasks, result)
        )

    def _briefly(self, periods: tuple[int, ...]) -> list[int] | Stop:
        steps = _STEPS * min(self.effort.scale, 4_096) // (8 if self.fits else 2)
        result = state_search(periods, steps, covering=True).advance(steps)
        self.effort.ran_short |= result is Stop.PAUSED and self.effort.scale < 4_096
        return result

    def _folded(self) -> Feasible | None:
        if self._foldings is None:
            self._foldings = list(_foldings(self.tasks))[::-1]
        for tasks in self._foldings:
            if not isinstance(word := self._briefly(tuple(task.period for task in tasks)), Stop):
                return self._feasible("folding, state search", tasks, word)
        return None

    def _shortened(self) -> Infeasible | None:
        """Shorter periods only allow more, so a no for them is a no."""
        for longest in (32, 128, 1_024, LONGEST_PERIOD) * (len(self.periods) <= MOST_TASKS):
            if longest < self.periods[-1]:
                result = self._briefly(tuple(min(a, longest) for a in self.periods))
                if result is Stop.DEAD:
                    refuted = _dead(f", even with no period above {longest}")
                    return refuted.after(step("shorten", to=longest))
        return None


def _dead(proviso: str) -> Infeasible:
    reason = f"the state search found that every schedule leaves a slot idle in the end{proviso}"
    return Infeasible("state search", reason).after(step("states"))


def _foldings(tasks: list[Folded]) -> Iterator[list[Folded]]:
    """Fold or drop the longest periods, at the least loss of density for each task saved."""
    tasks = list(tasks)
    weight = sum(_ONE // task.period + 1 for task in tasks)
    while len(tasks) > 1 and weight >= _ONE:
        loss, m, i = min(_options(tasks))
        group = tasks[i : i + m]
        del tasks[i : i + m]
        if m > 1:
            folded = Folded(-(-group[-1].period // m), tuple(group))
            insort(tasks, folded, key=lambda task: task.period)
        weight -= loss * max(1, m - 1)
        if len(tasks) <= FEW_TASKS and tasks[-1].period <= LONGEST_PERIOD and weight >= _ONE:
            yield list(tasks)


def _options(tasks: list[Folded]) -> Iterator[tuple[int, int, int]]:
    """The loss, size and start of each group to fold next. A group of one is dropped."""
    yield _ONE // tasks[-1].period, 1, len(tasks) - 1
    for m in _GROUP_SIZES:
        for i in range(max(0, len(tasks) - (24 if len(tasks) < 1_000 else m)), len(tasks) - m + 1):
            before = sum(_ONE // task.period for task in tasks[i : i + m])
            yield (before - _ONE // -(-tasks[i + m - 1].period // m)) // (m - 1), m, i
