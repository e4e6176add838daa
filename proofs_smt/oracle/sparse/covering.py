"""Decides a covering above density one without z3, mainly by the state search.

In a covering every slot goes to some task, and a task of period a runs at most once in any a slots.
A list that is too long for the state search is shortened first. One way is *folding*: m tasks of
period at most a take turns, and so do the work of one task of period a / m, rounded up. Thus
2 7 8 8 8 folds to 2 2. A task may also be dropped, since none has to run. A schedule of the shorter
list gives one for the whole, but a no for it proves nothing.

The other way is even spacing (see `spacing.py`). The tasks of the shortest period take evenly
spread slots, and the *remainder* is the other tasks, which must cover the slots in between.

`states.py` explains the state search. It gives its schedule as a *word*: a list that names the
period to run in each slot, and is repeated for ever.
"""

from bisect import insort
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.chains import chain
from proofs_smt.oracle.sparse.folding import UNIT, Folded, periods_of, taking_turns, unfolded
from proofs_smt.oracle.sparse.spacing import LONGEST_WORD, Remainder, evenly_spaced, remainders
from proofs_smt.oracle.sparse.states import (
    FEW_TASKS,
    LAST_SCALE_TO_RESTART,
    LONGEST_PERIOD,
    MOST_TASKS,
    Search,
    State,
    Stop,
    is_searchable,
    state_search,
    suits_state_search,
)
from proofs_smt.oracle.verdicts import Feasible, Infeasible

# The steps of one state search in the first round. They take a few milliseconds.
_STEPS_AT_FIRST = 20_000
# The searches of `_search_briefly` start afresh in each round. They stop growing at this
# `Effort.scale`, since past it one would take more than ten seconds.
_LAST_SCALE_OF_BRIEF_SEARCHES = 4_096
# How many tasks may be folded into one at a time. A larger group can mostly be folded in two steps.
_GROUP_SIZES = (2, 3, 4, 5, 7)
# Folding looks for its next group among so many of the longest periods. In a list that has more
# than `_MANY_TASKS`, it saves time by taking only the very longest.
_CANDIDATES = 24
_MANY_TASKS = 1_000
# `_search_shortened` caps the periods at each of these in turn. A lower cap is quicker to search,
# but a higher one can refute more lists.
_SHORTENED_PERIODS = (32, 128, 1_024, LONGEST_PERIOD)


class CoveringSearch:
    """The methods for one covering. It keeps its search of the whole list from round to round.

    `fits` tells whether the list is so small that the state search of it is the best method.
    """

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self.tasks = unfolded(instance)
        self.periods = periods_of(self.tasks)
        self.fits = suits_state_search(instance)
        self._search: Search | None = None
        self._is_out_of_memory = False
        self._foldings: dict[int, list[list[Folded]]] = {}  # of each remainder, by its layers

    def round(self) -> Feasible | Infeasible | None:
        """Try each method with this round's effort, and return the first verdict."""
        for attempt in (
            self._by_even_spacing,
            self._search_whole_list,
            self._by_chain,
            self._search_foldings,
            self._search_shortened,
        ):
            verdict = attempt()
            if verdict is not None:
                return verdict
        return None

    @cached_property
    def _remainders(self) -> list[Remainder]:
        """The list itself, and then what is left as one period after another is spaced evenly."""
        return [Remainder(self.tasks), *remainders(self.tasks)]

    def _feasible(self, method: str, schedule: Cycle) -> Feasible:
        return Feasible(method, self.instance, schedule, problem="covering")

    def _by_even_spacing(self) -> Feasible | None:
        """Return a yes if the list, or some remainder, can be covered by two of its periods.

        The shortest period is spaced evenly, and the longest must cover the slots in between, if
        there are any. Return None if that works for no remainder.
        """
        for remainder in self._remainders:
            periods = periods_of(remainder.tasks)
            a, b = periods[0], periods[-1]
            count = min(a, periods.count(a))
            if count < a:
                other_count = periods.count(b) if b > a else 0
                # Whether b's density, other_count / b, reaches the share (a - count) / a left by a.
                covers_holes = other_count * a >= b * (a - count)
                if not covers_holes or a > LONGEST_WORD:
                    continue
            in_holes = _schedule(remainder.tasks, evenly_spaced(a, count, b))
            return self._feasible("even spacing", remainder.whole_schedule(in_holes))
        return None

    def _search_whole_list(self) -> Feasible | Infeasible | None:
        """Run the state search on the list itself. Return None if it is too large or unfinished."""
        if not is_searchable(self.periods) or self._is_out_of_memory:
            return None
        steps = _STEPS_AT_FIRST * self.effort.scale
        if self._search is None or self.effort.scale <= LAST_SCALE_TO_RESTART:
            # The index is made large enough for the next round or two as well.
            self._search = state_search(self.periods, expected=8 * steps, covering=True)
        result = self._search.advance(steps)
        if result is Stop.DEAD:
            return _no_by_states()
        if result is Stop.FULL:
            self._search, self._is_out_of_memory = None, True
            self.effort.exhausted("the exhaustive search")
            return None
        if result is Stop.PAUSED:
            self.effort.ran_short = True
            return None
        return self._feasible("state search", _schedule(self.tasks, result))

    def _by_chain(self) -> Infeasible | None:
        """Return a no if the periods grow too fast to cover (see `chains.py`), and else None."""
        return chain(self.instance, self.effort)

    def _search_briefly(self, periods: State) -> list[int] | Stop:
        """Run a fresh state search on a folded or shortened list, with a part of the round's steps.

        Return the word that it finds, or why it has none.
        """
        # There are many such lists, so each gets half of the steps. If the state search suits the
        # whole list, most of the time should go to that, and each gets an eighth.
        part = 8 if self.fits else 2
        steps = _STEPS_AT_FIRST * min(self.effort.scale, _LAST_SCALE_OF_BRIEF_SEARCHES) // part
        result = state_search(periods, steps, covering=True).advance(steps)
        if result is Stop.PAUSED and self.effort.scale < _LAST_SCALE_OF_BRIEF_SEARCHES:
            self.effort.ran_short = True
        return result

    def _search_foldings(self) -> Feasible | None:
        """Search foldings of the list, and then of each remainder, the shortest folding first.

        Return a yes from the first folding that has a schedule, or None if none is found.
        """
        for layers, remainder in enumerate(self._remainders):
            if layers and self.fits:
                break  # the search of the whole list finds all that these could
            if layers not in self._foldings:
                self._foldings[layers] = list(_foldings(remainder.tasks))[::-1]
            for tasks in self._foldings[layers]:
                word = self._search_briefly(periods_of(tasks))
                if not isinstance(word, Stop):
                    method = "folding, state search"
                    if layers:
                        method = f"even spacing, {method}"
                    return self._feasible(method, remainder.whole_schedule(_schedule(tasks, word)))
        return None

    def _search_shortened(self) -> Infeasible | None:
        """Return a no if the list has no schedule even with its long periods shortened, else None.

        In covering, a shorter period lets a task run more often, so shortening can only help.
        """
        if len(self.periods) > MOST_TASKS:
            return None
        for longest in _SHORTENED_PERIODS:
            if longest >= self.periods[-1]:
                break
            shortened = tuple(min(a, longest) for a in self.periods)
            if self._search_briefly(shortened) is Stop.DEAD:
                no = _no_by_states(f", even with no period above {longest}")
                return no.after(step("shorten", to=longest))
        return None


def _schedule(tasks: Sequence[Folded], word: list[int]) -> Cycle:
    """Turn a word of periods into a schedule. Tasks whose period is not in it never run."""
    used = set(word)
    return taking_turns([task for task in tasks if task.period in used], word)


def _no_by_states(proviso: str = "") -> Infeasible:
    """Return the no of a finished state search. `proviso` is appended to its reason."""
    reason = (
        f"an exhaustive search found that every schedule leaves a slot idle in the end{proviso}"
    )
    return Infeasible("state search", reason).after(step("states"))


class _Fold(NamedTuple):
    """A way to shorten a sorted list: fold `size` tasks from index `start` on into one.

    A `size` of 1 means that the task is dropped. The loss is the first field, so that `min` picks
    the fold that loses the least density for each task that it removes.
    """

    loss_per_task_saved: int  # of density, in multiples of 1 / UNIT
    size: int
    start: int


def _foldings(tasks: list[Folded]) -> Iterator[list[Folded]]:
    """Shorten sorted tasks again and again, each time in the way that loses the least density.

    Yield each list on the way that is small enough to search, until the density falls below one.
    """
    tasks = list(tasks)
    density = sum(UNIT // task.period + 1 for task in tasks)  # rounded up, to miss no list
    while len(tasks) > 1 and density >= UNIT:
        fold = min(_possible_folds(tasks))
        group = tasks[fold.start : fold.start + fold.size]
        del tasks[fold.start : fold.start + fold.size]
        if fold.size > 1:
            folded = Folded(_folded_period(group), tuple(group))
            insort(tasks, folded, key=lambda task: task.period)
        tasks_saved = max(1, fold.size - 1)
        density -= fold.loss_per_task_saved * tasks_saved
        if len(tasks) <= FEW_TASKS and tasks[-1].period <= LONGEST_PERIOD and density >= UNIT:
            yield list(tasks)


def _possible_folds(tasks: list[Folded]) -> Iterator[_Fold]:
    """Yield the ways to shorten sorted tasks: drop the last, or fold adjacent ones near the end."""
    yield _Fold(UNIT // tasks[-1].period, 1, len(tasks) - 1)
    for size in _GROUP_SIZES:
        candidates = _CANDIDATES if len(tasks) < _MANY_TASKS else size
        for start in range(max(0, len(tasks) - candidates), len(tasks) - size + 1):
            group = tasks[start : start + size]
            loss = sum(UNIT // task.period for task in group) - UNIT // _folded_period(group)
            yield _Fold(loss // (size - 1), size, start)


def _folded_period(group: Sequence[Folded]) -> int:
    """Return the period of the one task whose work these sorted tasks can do by taking turns.

    That is their longest period divided by their number, rounded up.
    """
    return (group[-1].period + len(group) - 1) // len(group)
