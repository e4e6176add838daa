"""The explicit state search: complete, for a few tasks, and independent of z3.

A state is the time that each task has left. An instance is feasible exactly when some walk from
the state in which all have their whole period left goes on for ever. The search is depth first, so
a state that it leaves is dead, and a return to a state on its path is a schedule. In covering a
state is the time since each task ran, capped at its period, and the rest reads the same.

A search that is `tallying` adds a number to the state. In packing a slot may then be left as a
hole, and the tally counts the holes; in covering it counts the slots. Only a loop that raises the
tally is a schedule, so no state is visited twice, and if the search ends the tally is bounded.
"""

from collections.abc import Iterator
from enum import Enum

import numpy as np

from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Integers

try:
    from proofs_smt.oracle.sparse import _states
except ImportError:  # installed without a C compiler
    COMPILED = False
else:
    COMPILED = True

MOST_TASKS = 128
FEW_TASKS = 16  # up to here no other method does better, and past here a step costs more
LONGEST_PERIOD = 32_767
MEMORY = 2 << 30
LAST_SCALE_TO_RESTART = 16
HOLE = -1  # in a word of periods

State = tuple[int, ...]
# The buried states, with the start last. For each, and each distinct period and then a hole, why
# that move fails: the number of a state that is no worse, from 1, or minus the slots of a count.
Trail = tuple[Integers, Integers]


class Stop(Enum):
    DEAD = "no state lasts"
    PAUSED = "the steps are used up"
    FULL = "the memory allowance is used up"


class CompiledSearch:
    """A search that can be resumed. `periods` are sorted; `expected` steps size its index."""

    def __init__(
        self,
        periods: State,
        expected: int,
        covering: bool = False,
        trailing: bool = False,
        tallying: bool = False,
    ) -> None:
        self.periods, self._tallying = periods, tallying
        self._letters = (*periods, HOLE) if tallying and not covering else periods
        buckets = min(expected // 8, 300_000) + 1
        self._search = _states.start(periods, buckets, MEMORY, covering, trailing, tallying)

    def advance(self, steps: int) -> list[int] | Stop:
        """A word of periods that can be repeated for ever, or why there is none yet."""
        try:
            # A row of the look-ahead table costs about as much as four steps.
            moves = _states.advance(self._search, steps, min(steps // 8, 2_000_000))
        except MemoryError:
            return Stop.FULL
        return Stop.PAUSED if moves is None else [self._letters[i] for i in moves] or Stop.DEAD

    def trail(self) -> Trail:
        lanes = len(self.periods) + self._tallying
        row = np.dtype(
            [("state", np.int16, lanes + -lanes % 4), ("hints", np.int32, (len(self._letters),))]
        )
        rows = np.frombuffer(_states.trail(self._search), row)
        firsts = sorted(set(map(self._letters.index, self._letters)))
        states, hints = rows["state"][:, :lanes].copy(), rows["hints"][:, firsts]
        if self._tallying:  # states were buried on arrival, so the start came first
            return states[::-1], np.where(hints > 0, len(rows) + 1 - hints, hints)[::-1]
        return states, hints


class PlainSearch:
    """The same search with one simple count: the fallback, and the reference for the other."""

    _SLOWDOWN = 10
    _BYTES_PER_STATE = 400

    def __init__(
        self,
        periods: State,
        expected: int,
        covering: bool = False,
        trailing: bool = False,
        tallying: bool = False,
    ) -> None:
        self.periods, self._covering, self._tallying = periods, covering, tallying
        self._holes = [HOLE] * (tallying and not covering)
        start = (*periods, 0) if tallying else periods
        self._dead: dict[State, int] = {}
        self._depth = {periods: 0}  # of the states on the path, without their tallies
        self._path = [(start, 0, self._moves(start))]

    def _moves(self, state: State) -> Iterator[tuple[int, State]]:
        times, tally = state[: len(self.periods)], state[len(self.periods) :]
        if self._holes and min(times) > 1:
            yield HOLE, (*(left - 1 for left in times), tally[0] + 1)
        for a, following in (self._rested_moves if self._covering else self._urgent_moves)(times):
            yield a, (*following, *(count + self._covering for count in tally))

    def _urgent_moves(self, state: State) -> Iterator[tuple[int, State]]:
        tasks = list(zip(self.periods, state, strict=True))
        most_urgent = dict(reversed(tasks))
        for left, a in sorted((left, a) for a, left in most_urgent.items()):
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

    def _crowded(self, state: State) -> int:
        """In packing, some number of slots within which more tasks than that are due, or 0."""
        times = [] if self._covering else sorted(state[: len(self.periods)])
        return next((left for due, left in enumerate(times, start=1) if due > left), 0)

    def advance(self, steps: int) -> list[int] | Stop:
        tasks = len(self.periods)
        for _ in range(steps // self._SLOWDOWN):
            if not self._path:
                return Stop.DEAD
            if (len(self._dead) + len(self._path)) * self._BYTES_PER_STATE > MEMORY:
                return Stop.FULL
            state, _, moves = self._path[-1]
            a, following = next(moves, (0, state))
            if not a:
                self._dead[state] = len(self._dead) + 1
                del self._depth[state[:tasks]], self._path[-1]
            elif (depth := self._depth.get(following[:tasks])) is not None:
                if not self._tallying or following != self._path[depth][0]:
                    return [move for _, move, _ in self._path[depth + 1 :]] + [a]
            elif following not in self._dead and not self._crowded(following):
                self._depth[following[:tasks]] = len(self._path)
                self._path.append((following, a, self._moves(following)))
        return Stop.PAUSED

    def trail(self) -> Trail:
        letters, hints = sorted(set(self.periods)) + self._holes, []
        for state in self._dead:
            moves = self._moves(state)
            numbers = {a: self._dead.get(after) or -self._crowded(after) for a, after in moves}
            hints.append([numbers.get(a, 0) for a in letters])
        return np.array(list(self._dead), np.int16), np.array(hints, np.int32)


Search = CompiledSearch | PlainSearch


def state_search(
    periods: State,
    expected: int,
    covering: bool = False,
    trailing: bool = False,
    tallying: bool = False,
) -> Search:
    """Only a search that is `trailing` can give its trail."""
    kind = CompiledSearch if COMPILED else PlainSearch
    return kind(periods, expected, covering, trailing, tallying)


def is_searchable(periods: State) -> bool:
    return len(periods) <= MOST_TASKS and periods[-1] <= LONGEST_PERIOD


def suits_state_search(instance: Instance) -> bool:
    return instance.tasks <= FEW_TASKS and max(instance.counts) <= LONGEST_PERIOD
