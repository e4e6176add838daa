"""The explicit state search: complete, for a few tasks, and independent of z3.

A state is the time that each task has left. An instance is feasible exactly when some walk from
the state in which all have their whole period left goes on for ever. The search is depth first, so
a state that it leaves is dead, and a return to a state on its path is a schedule. In covering a
state is the time since each task ran, capped at its period, and the rest reads the same.
"""

from collections.abc import Iterator
from enum import Enum

import numpy as np

from pinwheel.problems.residues import Integers

try:
    from proofs_smt.oracle.sparse import _states
except ImportError:  # installed without a C compiler
    COMPILED = False
else:
    COMPILED = True

MOST_TASKS = 16
LONGEST_PERIOD = 32_767
MEMORY = 2 << 30

State = tuple[int, ...]
# The dead states in the order of their burial, and for each the reason why each distinct period
# may not run: the number of an earlier state, from 1, or minus the slots of a count that fails.
Trail = tuple[Integers, Integers]


class Stop(Enum):
    DEAD = "no state lasts"
    PAUSED = "the steps are used up"
    FULL = "the memory allowance is used up"


class CompiledSearch:
    """A search that can be resumed. `periods` are sorted; `expected` steps size its index."""

    def __init__(
        self, periods: State, expected: int, covering: bool = False, trailing: bool = False
    ) -> None:
        self.periods = periods
        buckets = min(expected // 8, 300_000) + 1
        self._search = _states.start(periods, buckets, MEMORY, covering, trailing)

    def advance(self, steps: int) -> list[int] | Stop:
        """A word of periods that can be repeated for ever, or why there is none yet."""
        try:
            # A row of the look-ahead table costs about as much as four steps.
            moves = _states.advance(self._search, steps, min(steps // 8, 2_000_000))
        except MemoryError:
            return Stop.FULL
        return Stop.PAUSED if moves is None else [self.periods[i] for i in moves] or Stop.DEAD

    def trail(self) -> Trail:
        tasks = len(self.periods)
        rows = np.frombuffer(_states.trail(self._search), np.int32)
        rows = rows.reshape(-1, tasks + (tasks + 1) // 2)
        firsts = sorted({self.periods.index(a) for a in self.periods})
        return rows.view(np.int16)[:, 2 * tasks : 3 * tasks].copy(), rows[:, firsts]


class PlainSearch:
    """The same search with no pruning: the fallback, and the reference for the compiled one."""

    _SLOWDOWN = 10
    _BYTES_PER_STATE = 400

    def __init__(
        self, periods: State, expected: int, covering: bool = False, trailing: bool = False
    ) -> None:
        self.periods = periods
        self._moves = self._rested_moves if covering else self._urgent_moves
        self._dead: dict[State, int] = {}
        self._depth = {periods: 0}
        self._path = [(periods, 0, self._moves(periods))]

    def _urgent_moves(self, state: State) -> Iterator[tuple[int, State]]:
        tasks = list(zip(self.periods, state, strict=True))
        for a, left in sorted(set(tasks), key=lambda task: (task[1], task[0])):
            waiting = [(b, time - 1) for b, time in tasks]
            waiting.remove((a, left - 1))
            if all(time for _, time in waiting):
                yield a, tuple(time for _, time in sorted([*waiting, (a, a)]))

    def _rested_moves(self, state: State) -> Iterator[tuple[int, State]]:
        tasks = list(zip(self.periods, state, strict=True))
        for a in sorted({a for a, rest in tasks if rest == a}):
            resting = [(b, min(rest + 1, b)) for b, rest in tasks]
            resting.remove((a, a))
            yield a, tuple(rest for _, rest in sorted([*resting, (a, 1)]))

    def advance(self, steps: int) -> list[int] | Stop:
        for _ in range(steps // self._SLOWDOWN):
            if not self._path:
                return Stop.DEAD
            if (len(self._dead) + len(self._path)) * self._BYTES_PER_STATE > MEMORY:
                return Stop.FULL
            state, _, moves = self._path[-1]
            a, following = next(moves, (0, state))
            if not a:
                self._dead[state] = len(self._dead) + 1
                del self._depth[state], self._path[-1]
            elif following in self._depth:
                return [move for _, move, _ in self._path[self._depth[following] + 1 :]] + [a]
            elif following not in self._dead:
                self._depth[following] = len(self._path)
                self._path.append((following, a, self._moves(following)))
        return Stop.PAUSED

    def trail(self) -> Trail:
        distinct, hints = sorted(set(self.periods)), []
        for state in self._dead:
            numbers = {a: self._dead.get(following, 0) for a, following in self._moves(state)}
            hints.append([numbers.get(a, 0) for a in distinct])
        return np.array(list(self._dead), np.int16), np.array(hints, np.int32)


Search = CompiledSearch | PlainSearch


def state_search(
    periods: State, expected: int, covering: bool = False, trailing: bool = False
) -> Search:
    """Only a search that is `trailing` can give its trail."""
    return (CompiledSearch if COMPILED else PlainSearch)(periods, expected, covering, trailing)
