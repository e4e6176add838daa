"""The state search. It proves yes and no for a few tasks, and does not use z3.

In packing, a *state* gives each task the number of slots within which it must run. At the start
each has its whole period. A *move* lets one task run: its number goes back to its period, and the
others fall by one. For the periods 2 and 3, the start is (2, 3). Running the first task leads to
(2, 2), the second then to (1, 3), and the first back to (2, 2). That loop is a schedule.

A list is feasible exactly when some walk from the start goes on for ever. The search is depth
first. A return to a state on its own path gives a schedule. A state whose moves have all failed is
*dead*, and if the start is dead, the answer is no. In covering, a state gives each task the slots
since it last ran, capped at its period, and the rest reads the same.

A search can be set up in two further ways.

- If it is `trailing`, it keeps a *trail*: its dead states, each with *hints* that say why its moves
  fail. A certificate is made from that.
- If it is `tallying`, each state has one more number, the *tally*. In packing a slot may then be
  left free, as a *hole*, and the tally counts the holes so far. In covering it counts the slots so
  far. Only a loop that raises the tally is a schedule. So if the search ends without one, it has
  found the highest tally that any walk can reach.

A search returns its schedule as a *word*: a list that is repeated for ever, in which each *letter*
is the period that runs in one slot. `_states.c` is the search in C. `PlainSearch` here is the same
in Python, with less pruning.
"""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np

from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Integers

try:
    from proofs_smt.oracle.sparse import _states
except ImportError:  # installed without a C compiler
    COMPILED = False
else:
    COMPILED = True

MOST_TASKS = 128  # the size of the arrays in the C code
# The C code keeps each number of a state in a signed integer of 16 bits.
LONGEST_PERIOD = 32_767
# Up to this many tasks, no other method does better than this search. With more, its steps get
# slower.
FEW_TASKS = 16
MEMORY = 2 << 30  # bytes, for one search
# The compiled search is fastest if its index of dead states is sized for the steps that it will
# take. So rounds up to this `Effort.scale` start it afresh with a larger index. Later ones resume
# it.
LAST_SCALE_TO_RESTART = 16
HOLE = -1  # the letter for a free slot, in a word of periods

# The compiled search has an index of dead states, which is divided into buckets, and a table for
# looking ahead (see `_states.c`). It gets one bucket and one row for every 8 steps. Filling a row
# costs about four steps, so the table adds half to the time.
_STEPS_PER_ENTRY = 8
_MOST_BUCKETS = 300_000  # of the index
_MOST_TABLE_ROWS = 2_000_000  # each takes about 100 bytes
_NUMBERS_PER_WORD = 4  # the C code pads a state to whole words of 64 bits

State = tuple[int, ...]
# Two tables, with a row for each dead state and the start last: the states, and their hints. There
# is a hint for each distinct period, and then one for a hole if holes are allowed. A positive hint
# is the row, counted from 1, of a dead state that is at least as good as the one that the move
# leads to. A negative one is minus a number of slots in which the tasks' turns cannot add up.
Trail = tuple[Integers, Integers]


class Stop(Enum):
    """Why a search has returned without a schedule."""

    DEAD = "no state lasts"
    PAUSED = "the steps are used up"
    FULL = "the memory allowance is used up"


class CompiledSearch:
    """The search in C, which can be paused and resumed. `state_search` explains the arguments."""

    def __init__(
        self,
        periods: State,
        expected: int,
        covering: bool = False,
        trailing: bool = False,
        tallying: bool = False,
    ) -> None:
        self.periods, self._tallying = periods, tallying
        # The C code names a move by its position here.
        self._letters = (*periods, HOLE) if tallying and not covering else periods
        buckets = min(expected // _STEPS_PER_ENTRY, _MOST_BUCKETS) + 1
        self._search = _states.start(periods, buckets, MEMORY, covering, trailing, tallying)

    def advance(self, steps: int) -> list[int] | Stop:
        """Search for so many steps. Return a word of periods to repeat, or why there is none."""
        table_rows = min(steps // _STEPS_PER_ENTRY, _MOST_TABLE_ROWS)
        try:
            moves = _states.advance(self._search, steps, table_rows)
        except MemoryError:
            return Stop.FULL
        if moves is None:
            return Stop.PAUSED
        if not moves:
            return Stop.DEAD
        return [self._letters[move] for move in moves]

    def trail(self) -> Trail:
        """Return the trail of a search that is `trailing` and has ended with `Stop.DEAD`."""
        width = len(self.periods) + (1 if self._tallying else 0)
        # Each row from the C code is a state, padded to a multiple of four numbers, and its hints.
        padded_width = width + (-width) % _NUMBERS_PER_WORD
        layout = [("state", np.int16, padded_width), ("hints", np.int32, (len(self._letters),))]
        rows = np.frombuffer(_states.trail(self._search), np.dtype(layout))
        states = rows["state"][:, :width].copy()
        # The C code has a column for each task, but fills only the first of each period.
        columns = sorted({self._letters.index(letter) for letter in self._letters})
        hints = rows["hints"][:, columns]
        if self._tallying:  # such a search lists each state on arrival, so the start came first
            # Reverse the rows to put the start last, and renumber the hints that name a row.
            renumbered = np.where(hints > 0, len(rows) + 1 - hints, hints)
            return states[::-1], renumbered[::-1]
        return states, hints


class _Move(NamedTuple):
    letter: int  # the period of the task that runs, or HOLE
    state: State  # that it leads to


class _Visit(NamedTuple):
    """A state on the path of the plain search."""

    state: State
    reached_by: int  # the letter of the move that led here
    untried_moves: Iterator[_Move]


class PlainSearch:
    """The search in Python: the fallback without a C compiler, and the reference for the other.

    Tasks of one period are kept sorted within a state, since it does not matter which is which.
    `state_search` explains the arguments.
    """

    _SLOWDOWN = 10  # it does a tenth of the steps, so that a round does not take far longer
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
        self._allows_holes = tallying and not covering
        start = (*periods, 0) if tallying else periods
        self._dead: dict[State, int] = {}  # each with its row in the trail, from 1
        self._path = [_Visit(start, 0, self._moves(start))]
        self._place_on_path = {periods: 0}  # of each state there, without its tally

    def _without_tally(self, state: State) -> State:
        return state[: len(self.periods)]

    def _moves(self, state: State) -> Iterator[_Move]:
        """Yield the moves from a state, in the order in which to try them."""
        times = self._without_tally(state)
        if self._allows_holes and min(times) > 1:
            yield _Move(HOLE, (*(left - 1 for left in times), state[-1] + 1))
        task_moves = self._rested_moves(times) if self._covering else self._urgent_moves(times)
        for letter, next_times in task_moves:
            if not self._tallying:
                yield _Move(letter, next_times)
            elif self._covering:
                yield _Move(letter, (*next_times, state[-1] + 1))
            else:
                yield _Move(letter, (*next_times, state[-1]))

    def _urgent_moves(self, state: State) -> Iterator[_Move]:
        """Yield the packing moves: for each period, its task with the least time left runs.

        The most urgent period comes first. A move that would make another task late is left out.
        """
        tasks = list(zip(self.periods, state, strict=True))
        # The least time left for each period. Its tasks are sorted, and the dict keeps the last.
        least_left = dict(reversed(tasks))
        for left, a in sorted((left, a) for a, left in least_left.items()):
            others = [(b, time - 1) for b, time in tasks]
            others.remove((a, left - 1))
            if all(time > 0 for _, time in others):
                yield _Move(a, tuple(time for _, time in sorted([*others, (a, a)])))

    def _rested_moves(self, state: State) -> Iterator[_Move]:
        """Yield the covering moves: a task runs that has not run for its whole period.

        The shortest period comes first.
        """
        tasks = list(zip(self.periods, state, strict=True))
        for a in sorted({a for a, rest in tasks if rest == a}):
            others = [(b, min(rest + 1, b)) for b, rest in tasks]
            others.remove((a, a))
            yield _Move(a, tuple(rest for _, rest in sorted([*others, (a, 1)])))

    def _overbooked_slots(self, state: State) -> int:
        """Return a number w such that more than w tasks must run in the next w slots, or else 0.

        A state with such a w is dead. In (2, 2, 2), three tasks must run within two slots, so w is
        2. In covering, the result is always 0.
        """
        if self._covering:
            return 0
        for tasks_due, slots in enumerate(sorted(self._without_tally(state)), start=1):
            if tasks_due > slots:
                return slots
        return 0

    def advance(self, steps: int) -> list[int] | Stop:
        """Search for so many steps. Return a word of periods to repeat, or why there is none."""
        for _ in range(steps // self._SLOWDOWN):
            if not self._path:
                return Stop.DEAD
            if (len(self._dead) + len(self._path)) * self._BYTES_PER_STATE > MEMORY:
                return Stop.FULL
            visit = self._path[-1]
            move = next(visit.untried_moves, None)
            if move is None:
                # Every move from this state has failed, so it is dead. Go back one state.
                self._dead[visit.state] = len(self._dead) + 1
                del self._place_on_path[self._without_tally(visit.state)]
                self._path.pop()
                continue
            loop_start = self._place_on_path.get(self._without_tally(move.state))
            if loop_start is not None:
                # The move closes a loop. The two states can differ only in their tallies.
                raises_tally = move.state != self._path[loop_start].state
                if raises_tally or not self._tallying:
                    loop = self._path[loop_start + 1 :]
                    return [*(earlier.reached_by for earlier in loop), move.letter]
            elif move.state not in self._dead and not self._overbooked_slots(move.state):
                self._place_on_path[self._without_tally(move.state)] = len(self._path)
                self._path.append(_Visit(move.state, move.letter, self._moves(move.state)))
        return Stop.PAUSED

    def trail(self) -> Trail:
        """Return the trail of a search that has ended with `Stop.DEAD`."""
        letters = sorted(set(self.periods))
        if self._allows_holes:
            letters.append(HOLE)
        hints = []
        for state in self._dead:
            hint_for = dict.fromkeys(letters, 0)
            for letter, next_state in self._moves(state):
                if next_state in self._dead:
                    hint_for[letter] = self._dead[next_state]
                else:
                    hint_for[letter] = -self._overbooked_slots(next_state)
            hints.append(list(hint_for.values()))
        return np.array(list(self._dead), np.int16), np.array(hints, np.int32)


Search = CompiledSearch | PlainSearch


def state_search(
    periods: State,
    expected: int,
    covering: bool = False,
    trailing: bool = False,
    tallying: bool = False,
) -> Search:
    """Set up a search, in C if that was compiled. Its `advance` then does the work.

    Args:
        periods: One for each task, sorted.
        expected: About how many steps it will be given in all. This only sizes its index.
        covering: Whether the problem is covering, and not packing.
        trailing: Whether to keep the dead states, so that `trail` can be called.
        tallying: Whether states have a tally, as the module's docstring explains.
    """
    kind = CompiledSearch if COMPILED else PlainSearch
    return kind(periods, expected, covering, trailing, tallying)


def is_searchable(periods: State) -> bool:
    """Whether these sorted periods are within the limits of the search."""
    return len(periods) <= MOST_TASKS and periods[-1] <= LONGEST_PERIOD


def suits_state_search(instance: Instance) -> bool:
    """Whether the list is so small that no other method does better than the state search."""
    return instance.tasks <= FEW_TASKS and max(instance.counts) <= LONGEST_PERIOD
