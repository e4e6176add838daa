"""Decides a packing below density one without z3, mainly by the state search (see `states.py`).

Given time, the state search always answers, but it suits only a few tasks with short periods. So it
is also run on two kinds of shorter list.

- A *folding*, in which some tasks take turns (see `folding.py`). A yes for the folding is a yes for
  the list.
- The shortest periods alone. A no for them is a no for the list. For 3 4 5 7 1000000, it is enough
  that 3 4 5 7 has no schedule. For 2 3 1000000, it is enough that 2 and 3 leave no *hole*, which is
  a free slot.

A search gives its schedule as a *word*: a list that names the period to run in each slot, and is
repeated for ever. `shared/effort.py` explains rounds and their scale.
"""

from collections.abc import Iterator
from fractions import Fraction

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import listed
from proofs_smt.oracle.sparse.folding import fold, foldings, periods_of, taking_turns, unfolded
from proofs_smt.oracle.sparse.spacing import LONGEST_WORD, evenly_spaced
from proofs_smt.oracle.sparse.states import (
    FEW_TASKS,
    HOLE,
    LAST_SCALE_TO_RESTART,
    LONGEST_PERIOD,
    MOST_TASKS,
    Search,
    State,
    Stop,
    is_searchable,
    state_search,
)
from proofs_smt.oracle.verdicts import Feasible, Infeasible

# The steps of one state search in the first round. They take a few milliseconds.
_STEPS_AT_FIRST = 20_000
# A search may be resumed in later rounds, so its index of dead states is sized for more steps than
# it gets at first: for at most this many times as many.
_MOST_HEADROOM = 8
# Foldings come in up to about 24 sizes (numbers of tasks), and several of each size are searched. A
# folding that has a schedule mostly shows it soon, so each gets few steps. Beyond a fixed minimum,
# those of one size share 1/40 of the round's steps, so that all together get about half.
_MOST_FOLDINGS_PER_SIZE = 48
_LEAST_STEPS_PER_FOLDING = 2_000
_FOLDING_STEPS_DIVISOR = 40
# If the whole list can be searched, a search of its shortest periods gets only 1/16 of the steps.
_SUBLIST_STEPS_DIVISOR = 16
_LONG = 2  # a period is long if it is at least so many times the one before it
_MOST_LISTED = 16  # periods in a reason
# No list up to this density is infeasible (Kawamura), so searching one for a no would be in vain.
_ALWAYS_FEASIBLE = Fraction(5, 6)


class SparseSearch:
    """The methods for one packing. It keeps its searches from round to round."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self.tasks = unfolded(instance)
        self.periods = periods_of(self.tasks)
        # Searches of the list or of its shortest periods, by those and by whether it counts holes.
        self._paused: dict[tuple[State, bool], Search] = {}
        self._finished: set[tuple[State, bool]] = set()
        # These are kept apart, since the same periods may yet, as the shortest ones, give a no.
        self._finished_foldings: set[State] = set()
        if not is_searchable(self.periods):
            limit = f"{MOST_TASKS} tasks and period {LONGEST_PERIOD}"
            effort.obstacles[f"the exhaustive search stops at {limit}"] = None

    def round(self) -> Feasible | Infeasible | None:
        """Try each method with this round's effort, and return the first verdict."""
        for attempt in (
            self._by_even_spacing,
            self._search_whole_list,
            self._search_foldings,
            self._search_shortest_periods,
            self._search_for_holes,
        ):
            verdict = attempt()
            if verdict is not None:
                return verdict
        return None

    def _by_even_spacing(self) -> Feasible | None:
        """Schedule a list that has at most two distinct periods, as `spacing.py` explains.

        Up to density one that is always possible. Return None if there are more periods, or if the
        word would be too long to write out.
        """
        a, b = self.periods[0], self.periods[-1]
        if a == b:
            word = [a]
        elif len(self.instance.counts) == 2 and a <= LONGEST_WORD:
            word = evenly_spaced(a, self.instance.counts[a], b)
        else:
            return None
        return Feasible("even spacing", self.instance, taking_turns(self.tasks, word))

    def _advance(self, periods: State, steps: int, holes: bool = False) -> list[int] | Stop:
        """Start or resume the search of these periods, and return its word or why it has none.

        With `holes`, only a word that has a hole counts. A search that has already ended has
        nothing new to say. It gives `Stop.FULL`, which callers take as no result.
        """
        key = periods, holes
        if key in self._finished:
            return Stop.FULL
        steps = steps * FEW_TASKS // max(len(periods), FEW_TASKS)  # more tasks make a step slower
        if key not in self._paused or self.effort.scale <= LAST_SCALE_TO_RESTART:
            expected = steps * min(self.effort.scale, _MOST_HEADROOM)
            self._paused[key] = state_search(periods, expected, tallying=holes)
        result = self._paused[key].advance(steps)
        if result is Stop.PAUSED:
            self.effort.ran_short = True
        else:
            self._finished.add(key)
            del self._paused[key]
        if result is Stop.FULL:
            self.effort.exhausted("the exhaustive search")
        return result

    def _search_whole_list(self) -> Feasible | Infeasible | None:
        """Run the state search on the list itself. Return None if it is too large or unfinished."""
        if not is_searchable(self.periods):
            return None
        result = self._advance(self.periods, _STEPS_AT_FIRST * self.effort.scale)
        if result is Stop.DEAD:
            reason = "an exhaustive search found that in every schedule some task runs too late"
            return Infeasible("state search", reason).after(step("states"))
        if isinstance(result, Stop):
            return None
        return Feasible("state search", self.instance, taking_turns(self.tasks, result))

    def _search_foldings(self) -> Feasible | None:
        """Search some foldings briefly, and return a yes if one has a schedule, or else None.

        Each round searches more foldings of each size than the last, up to a limit.
        """
        scale = self.effort.scale
        width = min(1 + scale // 2, _MOST_FOLDINGS_PER_SIZE)
        if width < _MOST_FOLDINGS_PER_SIZE:
            self.effort.ran_short = True
        share_of_round = _STEPS_AT_FIRST * scale // (_FOLDING_STEPS_DIVISOR * width)
        steps = _LEAST_STEPS_PER_FOLDING + share_of_round
        for folding in foldings(self.tasks, width):
            # Shorten any period that the search cannot hold. The schedule then still serves it.
            tasks = [task._replace(period=min(task.period, LONGEST_PERIOD)) for task in folding]
            periods = periods_of(tasks)
            if len(periods) > MOST_TASKS or periods == self.periods:
                continue
            if periods in self._finished_foldings:
                continue
            result = state_search(periods, steps).advance(steps)
            if result is Stop.PAUSED:
                self.effort.ran_short = True
            elif isinstance(result, Stop):
                self._finished_foldings.add(periods)
            else:
                return Feasible("folding, state search", self.instance, taking_turns(tasks, result))
        return None

    def _crowded_beginnings(self) -> Iterator[State]:
        """Yield the k shortest periods for growing k, wherever their density is at least 5/6.

        Less dense ones always have a schedule, and leave holes. This stops before the whole list,
        or as soon as the periods are beyond the limits of the state search.
        """
        density = Fraction()
        for size in range(1, len(self.periods)):
            shortest = self.periods[:size]
            if not is_searchable(shortest):
                return
            density += Fraction(1, shortest[-1])
            if density >= _ALWAYS_FEASIBLE:
                yield shortest

    def _search_shortest_periods(self) -> Infeasible | None:
        """Return a no if the tasks of the shortest periods have no schedule even by themselves."""
        steps = _STEPS_AT_FIRST * self.effort.scale
        if is_searchable(self.periods):
            steps //= _SUBLIST_STEPS_DIVISOR
        for shortest in self._crowded_beginnings():
            result = self._advance(shortest, steps)
            if result is Stop.DEAD:
                reason = (
                    "an exhaustive search found no schedule even for periods "
                    f"{listed(shortest, _MOST_LISTED)}"
                )
                no = Infeasible("state search", reason, shortest)
                return no.after(step("sublist", periods=list(shortest)), step("states"))
            if result is Stop.PAUSED:
                break  # more periods would only take longer
        return None

    def _search_for_holes(self) -> Feasible | Infeasible | None:
        """Search the periods before a long one for a schedule that leaves holes again and again.

        If there is none, no further task fits, so return a no. If there is one whose word is short
        enough, return a yes in which all the longer periods take turns in its holes. Otherwise
        return None. Searching with the long period itself would multiply the number of states.
        """
        for shortest in self._crowded_beginnings():
            next_period = self.periods[len(shortest)]
            is_long = next_period >= _LONG * shortest[-1] or next_period > LONGEST_PERIOD
            if not is_long:
                continue
            result = self._advance(shortest, _STEPS_AT_FIRST * self.effort.scale, holes=True)
            if result is Stop.DEAD:
                reason = (
                    f"an exhaustive search found that periods {listed(shortest, _MOST_LISTED)} "
                    "leave no further task a slot in the end"
                )
                culprits = (*shortest, next_period)
                no = Infeasible("state search, holes", reason, culprits)
                return no.after(step("sublist", periods=list(culprits)), step("holes"))
            if result is Stop.PAUSED:
                break
            # All longer tasks act as one. A word no longer than its period gives it a hole in time.
            longer_tasks = fold(self.tasks[len(shortest) :])
            if not isinstance(result, Stop) and len(result) <= longer_tasks.period:
                tasks = [*self.tasks[: len(shortest)], longer_tasks._replace(period=HOLE)]
                return Feasible("state search, holes", self.instance, taking_turns(tasks, result))
        return None
