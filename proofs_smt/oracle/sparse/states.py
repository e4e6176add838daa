"""The explicit state search: complete, for a few tasks, and independent of z3.

A state is the time that each task has left. An instance is feasible exactly when some walk from
the state in which all have their whole period left goes on for ever. The search is depth first, so
a state that it leaves is dead, and a return to a state on its path is a schedule.
"""

from collections.abc import Iterator
from enum import Enum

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


class Stop(Enum):
    DEAD = "no state lasts"
    PAUSED = "the steps are used up"
    FULL = "the memory allowance is used up"


class CompiledSearch:
    """A search that can be resumed. `periods` are sorted; `expected` steps size its index."""

    def __init__(self, periods: tuple[int, ...], expected: int) -> None:
        self.periods = periods
        self._search = _states.start(periods, min(expected // 8, 300_000) + 1, MEMORY)

    def advance(self, steps: int) -> list[int] | Stop:
        """A word of periods that can be repeated for ever, or why there is none yet."""
        try:
            # A row of the look-ahead table costs about as much as four steps.
            moves = _states.advance(self._search, steps, min(steps // 8, 2_000_000))
        except MemoryError:
            return Stop.FULL
        return Stop.PAUSED if moves is None else [self.periods[i] for i in moves] or Stop.DEAD


class PlainSearch:
    """The same search with no pruning: the fallback, and the reference for the compiled one."""

    _SLOWDOWN = 10
    _BYTES_PER_STATE = 400

    def __init__(self, periods: tuple[int, ...], expected: int) -> None:
        self.periods = periods
        self._dead: set[State] = set()
        self._depth = {periods: 0}
        self._path = [(periods, 0, self._moves(periods))]

    def _moves(self, state: State) -> Iterator[tuple[int, State]]:
        tasks = list(zip(self.periods, state, strict=True))
        for a, left in sorted(set(tasks), key=lambda task: (task[1], task[0])):
            waiting = [(b, time - 1) for b, time in tasks]
            waiting.remove((a, left - 1))
            if all(time for _, time in waiting):
                yield a, tuple(time for _, time in sorted([*waiting, (a, a)]))

    def advance(self, steps: int) -> list[int] | Stop:
        for _ in range(steps // self._SLOWDOWN):
            if not self._path:
                return Stop.DEAD
            if (len(self._dead) + len(self._path)) * self._BYTES_PER_STATE > MEMORY:
                return Stop.FULL
            state, _, moves = self._path[-1]
            a, following = next(moves, (0, state))
            if not a:
                self._dead.add(state)
                del self._depth[state], self._path[-1]
            elif following in self._depth:
                return [move for _, move, _ in self._path[self._depth[following] + 1 :]] + [a]
            elif following not in self._dead:
                self._depth[following] = len(self._path)
                self._path.append((following, a, self._moves(following)))
        return Stop.PAUSED


Search = CompiledSearch | PlainSearch


def state_search(periods: tuple[int, ...], expected: int) -> Search:
    return (CompiledSearch if COMPILED else PlainSearch)(periods, expected)
