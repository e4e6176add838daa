"""Deciding instances below density one without z3, by folding and the state search."""

from fractions import Fraction
from math import gcd, prod

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import listed
from proofs_smt.oracle.sparse.folding import foldings, taking_turns, unfolded
from proofs_smt.oracle.sparse.states import LONGEST_PERIOD, MOST_TASKS, Search, Stop, state_search
from proofs_smt.oracle.verdicts import Feasible, Infeasible

_STEPS = 20_000
_WIDEST = 48
_LONGEST_WORD = 1_000_000
# No instance this sparse is infeasible (Kawamura), so searching it for a no would be wasted work.
_ALWAYS_FEASIBLE = Fraction(5, 6)


class SparseSearch:
    """Keeps its searches from round to round."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self.tasks = unfolded(instance)
        self.periods = tuple(task.period for task in self.tasks)
        self.fits = len(self.periods) <= MOST_TASKS and self.periods[-1] <= LONGEST_PERIOD
        self._searches: dict[tuple[int, ...], Search] = {}
        # A folding that gave no schedule may yet, as a sublist, give a no.
        self._finished_foldings: set[tuple[int, ...]] = set()
        self._finished_sublists: set[tuple[int, ...]] = set()
        if not self.fits:
            effort.obstacles[
                f"the state search stops at {MOST_TASKS} tasks and period {LONGEST_PERIOD}"
            ] = None

    def round(self) -> Feasible | Infeasible | None:
        for attempt in (self._two_periods, self._whole, self._foldings, self._shortest_periods):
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

    def _advance(self, periods: tuple[int, ...], steps: int) -> list[int] | Stop:
        if periods in self._finished_sublists:
            return Stop.FULL
        if periods not in self._searches or self.effort.scale <= 16:
            # Early rounds start afresh, since a search's index should match its size.
            self._searches[periods] = state_search(periods, steps * min(self.effort.scale, 8))
        result = self._searches[periods].advance(steps)
        if result is Stop.PAUSED:
            self.effort.ran_short = True
        else:
            self._finished_sublists.add(periods)
            del self._searches[periods]
        if result is Stop.FULL:
            self.effort.exhausted("the state search")
        return result

    def _whole(self) -> Feasible | Infeasible | None:
        if not self.fits:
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

    def _shortest_periods(self) -> Infeasible | None:
        """If the tasks of shortest period have no schedule by themselves, the instance has none."""
        for size in range(2, min(len(self.periods) - self.fits, MOST_TASKS) + 1):
            *others, last = chosen = self.periods[:size]
            # A wait longer than the others have states repeats one, and that loop can be cut out.
            periods = tuple(sorted((*others, min(last, prod(others)))))
            if periods[-1] > LONGEST_PERIOD:
                break
            if Instance.of(periods).density <= _ALWAYS_FEASIBLE:
                continue
            result = self._advance(periods, _STEPS * self.effort.scale // (16 if self.fits else 1))
            if result is Stop.DEAD:
                reason = f"the state search found no schedule even for periods {listed(chosen, 16)}"
                steps = step("sublist", periods=list(chosen)), step("shorten", to=periods[-1])
                refuted = Infeasible("state search", reason, chosen).after(step("states"))
                return refuted.after(*steps[: 1 + (periods != chosen)])
            if result is Stop.PAUSED:
                break
        return None
