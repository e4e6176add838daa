"""Deciding instances below density one without z3, by folding and the state search."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import listed
from proofs_smt.oracle.sparse.folding import fold, foldings, taking_turns, unfolded
from proofs_smt.oracle.sparse.states import (
    FEW_TASKS,
    HOLE,
    LONGEST_PERIOD,
    MOST_TASKS,
    Search,
    State,
    Stop,
    is_searchable,
    state_search,
)
from proofs_smt.oracle.verdicts import Feasible, Infeasible

_STEPS = 20_000
_WIDEST = 48
_LONG = 2  # times the period before it
_LONGEST_WORD = 1_000_000
# No instance this sparse is infeasible (Kawamura), so searching it for a no would be wasted work.
_ALWAYS_FEASIBLE = Fraction(5, 6)


class SparseSearch:
    """Keeps its searches from round to round."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self.tasks = unfolded(instance)
        self.periods = tuple(task.period for task in self.tasks)
        self.fits = len(self.periods) <= FEW_TASKS and self.periods[-1] <= LONGEST_PERIOD
        self._searches: dict[tuple[State, bool], Search] = {}
        # A folding that gave no schedule may yet, as a sublist, give a no.
        self._finished_foldings: set[State] = set()
        self._finished_sublists: set[tuple[State, bool]] = set()
        if not is_searchable(self.periods):
            effort.obstacles[
                f"the state search stops at {MOST_TASKS} tasks and period {LONGEST_PERIOD}"
            ] = None

    def round(self) -> Feasible | Infeasible | None:
        attempts = self._whole, self._foldings, self._shortest_periods, self._holes
        for attempt in (self._two_periods, *attempts):
            if (verdict := attempt()) is not None:
                return verdict
        return None

    def _two_periods(self) -> Feasible | None:
        """Spread one period's slots evenly. The slots between them are then evenly spread too."""
        if len(self.instance.counts) > 2:
            return None
        a, b = self.periods[0], self.periods[-1]
        count = self.instance.counts[a]
        if a > _LONGEST_WORD and a != b:
            return None
        length = a // gcd(a, count) if a != b else 1
        word = [a if t * count % a < count else b for t in range(length)]
        return Feasible("even spacing", self.instance, taking_turns(self.tasks, word))

    def _advance(self, periods: State, steps: int, holes: bool = False) -> list[int] | Stop:
        if (key := (periods, holes)) in self._finished_sublists:
            return Stop.FULL
        steps = steps * FEW_TASKS // max(len(periods), FEW_TASKS)
        if key not in self._searches or self.effort.scale <= 16:
            # Early rounds start afresh, since a search's index should match its size.
            expected = steps * min(self.effort.scale, 8)
            self._searches[key] = state_search(periods, expected, tallying=holes)
        result = self._searches[key].advance(steps)
        if result is Stop.PAUSED:
            self.effort.ran_short = True
        else:
            self._finished_sublists.add(key)
            del self._searches[key]
        if result is Stop.FULL:
            self.effort.exhausted("the state search")
        return result

    def _whole(self) -> Feasible | Infeasible | None:
        if not is_searchable(self.periods):
            return None
        result = self._advance(self.periods, _STEPS * self.effort.scale)
        if result is Stop.DEAD:
            reason = "the state search found that every schedule misses a window in the end"
            return Infeasible("state search", reason).after(step("states"))
        if isinstance(result, Stop):
            return None
        return Feasible("state search", self.instance, taking_turns(self.tasks, result))

    def _foldings(self) -> Feasible | None:
        scale = self.effort.scale
        width = min(1 + scale // 2, _WIDEST)
        self.effort.ran_short |= width < _WIDEST
        steps = 2_000 + _STEPS * scale // (40 * width)
        for folding in foldings(self.tasks, width):
            tasks = [task._replace(period=min(task.period, LONGEST_PERIOD)) for task in folding]
            periods = tuple(task.period for task in tasks)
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

    def _crowded_sublists(self) -> Iterator[State]:
        """The tasks of shortest period, where they are so dense that they may leave no hole."""
        density = Fraction()
        for size in range(1, len(self.periods)):
            if not is_searchable(chosen := self.periods[:size]):
                return
            if (density := density + Fraction(1, chosen[-1])) >= _ALWAYS_FEASIBLE:
                yield chosen

    def _holes(self) -> Feasible | Infeasible | None:
        """A long period multiplies the states, so ask just if the shorter ones leave it holes."""
        for chosen in self._crowded_sublists():
            if (a := self.periods[len(chosen)]) < _LONG * chosen[-1] and a <= LONGEST_PERIOD:
                continue
            word = self._advance(chosen, _STEPS * self.effort.scale, holes=True)
            if word is Stop.DEAD:
                reason = (
                    f"the state search found that periods {listed(chosen, 16)} "
                    "leave no further task a slot in the end"
                )
                refuted = Infeasible("state search, holes", reason, (*chosen, a))
                return refuted.after(step("sublist", periods=[*chosen, a]), step("holes"))
            if word is Stop.PAUSED:
                break
            long = fold(self.tasks[len(chosen) :])
            if not isinstance(word, Stop) and len(word) <= long.period:
                tasks = [*self.tasks[: len(chosen)], long._replace(period=HOLE)]
                return Feasible("state search, holes", self.instance, taking_turns(tasks, word))
        return None

    def _shortest_periods(self) -> Infeasible | None:
        """If the tasks of shortest period have no schedule by themselves, the instance has none."""
        share = 16 if is_searchable(self.periods) else 1
        for chosen in self._crowded_sublists():
            result = self._advance(chosen, _STEPS * self.effort.scale // share)
            if result is Stop.DEAD:
                reason = f"the state search found no schedule even for periods {listed(chosen, 16)}"
                refuted = Infeasible("state search", reason, chosen)
                return refuted.after(step("sublist", periods=list(chosen)), step("states"))
            if result is Stop.PAUSED:
                break
        return None
