"""Places the short periods first, and a tree in the slots that they leave. It can only prove yes.

A tree (see `trees.py`) wastes much on short periods. In a tree, the periods 5, 6 and 8 at best get
classes modulo 4, 6 and 8, which are 13/24 of the slots. They need only half of the slots if their
turns may be unevenly spaced. So the shortest few tasks get a *word*, a list of slots to repeat,
with as many *holes* (free slots) as possible.

The other tasks run in the holes. If every 20 slots hold at least 9 holes, a task of period 20 is
served by running once in every 9 holes. The other tasks, with their periods counted in holes like
this, go to the search for a tree in `beam.py`.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pinwheel.problems.cycles import Cycle
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.sparse.beam import Beam
from proofs_smt.oracle.sparse.folding import MOST_FOLDED_TASKS, Folded, periods_of
from proofs_smt.oracle.sparse.states import HOLE
from proofs_smt.oracle.sparse.trees import capped, tree_cycle
from proofs_smt.oracle.verdicts import Feasible

_WHAT = "the search that places the short periods first"
# Limits in the first round and in any round (see `Effort.affords`). Finding a word takes a table
# with an entry for each state of the short tasks, and the states are the product of their periods.
_STATES_AT_FIRST = 3_000
_MOST_STATES = 1_000_000
# Only periods up to this one go into the word. A tree wastes little on a longer period.
_LONGEST_SHORT = 64
# The passes that `_ratings` makes over its table. Each lets the ratings see further ahead, and this
# many are ample for periods up to `_LONGEST_SHORT`.
_LOOK_AHEAD = 120
# The work of the tree searches, counted as in `beam.py`: the number of tasks times the width of the
# beam. The limits are lower here, since there is a search for each word.
_PLACEMENTS_AT_FIRST = 400
_MOST_PLACEMENTS = 500_000
_TASKS_AT_FIRST = 4 * _PLACEMENTS_AT_FIRST


class _Split(NamedTuple):
    """The shortest tasks, their word, and the other tasks with their periods counted in holes."""

    short: list[Folded]
    word: list[int]
    others: list[Folded]

    @property
    def density_in_holes(self) -> float:
        """The share of the holes that the other tasks need. The lower, the more room they have."""
        return sum(1 / task.period for task in self.others)


class HoleSearch:
    """The search for one list. It keeps the words that it has found from round to round."""

    def __init__(self, instance: Instance, effort: Effort) -> None:
        self.instance, self.effort = instance, effort
        self._words: dict[int, list[int] | None] = {}  # by the number of short tasks

    def round(self) -> Feasible | None:
        """Search for a tree in the holes of each word. Return a yes, or None if none is found.

        The word that leaves the other tasks the most room goes first. The k-th word gets a beam
        that is 1/k as wide as the first word's.
        """
        effort, size = self.effort, self.instance.tasks
        if not effort.affords(_WHAT, size, _TASKS_AT_FIRST, MOST_FOLDED_TASKS):
            return None
        placements = min(_PLACEMENTS_AT_FIRST * effort.scale, _MOST_PLACEMENTS)
        splits = self._splits(capped(self.instance))
        roomiest_first = sorted(splits, key=lambda split: split.density_in_holes)
        for rank, (short, word, others) in enumerate(roomiest_first, start=1):
            beam = Beam(periods_of(others), width=placements // rank // size)
            tree = beam.search()
            if tree is not None:
                parts = (*(task.part() for task in short), tree_cycle(others, tree))
                # The holes go to the last part, which is the tree.
                letters = tuple(len(short) if letter == HOLE else letter for letter in word)
                return Feasible("holes, tree search", self.instance, Cycle(letters, parts))
            if beam.overflowed and placements < _MOST_PLACEMENTS:
                effort.ran_short = True
        return None

    def _splits(self, tasks: list[Folded]) -> Iterator[_Split]:
        """Yield a `_Split` with one short task, then with two, and so on, as the round affords.

        A number of short tasks is skipped if no word is found that leaves holes often enough.
        """
        for size in range(1, len(tasks)):
            periods = periods_of(tasks[:size])
            states = prod(periods)
            if periods[-1] > _LONGEST_SHORT or states > _MOST_STATES:
                return
            if not self.effort.affords(_WHAT, states, _STATES_AT_FIRST, _MOST_STATES):
                return
            if size not in self._words:
                self._words[size] = roomiest_word(periods)
            word = self._words[size]
            if word is not None:
                others = in_holes(tasks[size:], word)
                # A period of 0 means that the task could wait its whole period without a hole.
                if others[0].period > 0:
                    yield _Split(tasks[:size], word, others)


def roomiest_word(periods: Sequence[int]) -> list[int] | None:
    """Return a word that serves these periods, with about as many holes as any can have.

    Each letter is a task's position in `periods`, or `HOLE`. Return None if no word with a hole is
    found. A *state* says how many more slots each task may wait. The word comes from a walk that
    always moves to the state with the best rating, until it returns to a state that it has seen.
    """
    rating = _ratings(periods)
    state = tuple(a - 1 for a in periods)
    letters: list[int] = []
    first_seen_at: dict[tuple[int, ...], int] = {}
    while state not in first_seen_at:
        first_seen_at[state] = len(letters)
        after_waiting = tuple(left - 1 for left in state)
        next_states = {HOLE: after_waiting}
        for task, a in enumerate(periods):
            next_states[task] = (*after_waiting[:task], a - 1, *after_waiting[task + 1 :])
        scores = {}
        for letter, next_state in next_states.items():
            if min(next_state) >= 0:  # no task has waited too long
                scores[letter] = rating[next_state] + (1 if letter == HOLE else 0)
        if not scores:
            return None
        best_letter = max(scores, key=scores.__getitem__)
        letters.append(best_letter)
        state = next_states[best_letter]
    word = letters[first_seen_at[state] :]
    return word if HOLE in word else None


def _ratings(periods: Sequence[int]) -> NDArray[np.float32]:
    """Return a table that rates each state: the more holes can follow it, the higher its rating.

    The table has an axis for each task, indexed by the slots that the task may still wait. It is
    found by value iteration: each pass moves a state's rating toward that of its best move, which
    is the next state's rating, plus 1 if the move is a hole. A state from which some task is bound
    to run too late gets minus infinity.
    """
    rating = np.zeros(periods, dtype=np.float32)
    # Waiting leads from index i + 1 to index i, on every axis at once.
    can_wait = [slice(1, None)] * len(periods)
    has_waited = [slice(None, -1)] * len(periods)
    for _ in range(_LOOK_AHEAD):
        best = np.full_like(rating, -np.inf)
        best[*can_wait] = rating[*has_waited] + 1  # a hole: every task waits
        for task in range(len(periods)):
            # This task runs, from any index of its own axis to the last. All the others wait.
            before = best[*can_wait[:task], :, *can_wait[task + 1 :]]
            after = rating[*has_waited[:task], -1:, *has_waited[task + 1 :]]
            np.maximum(before, after, out=before)
        # Without the averaging, the ratings would swing back and forth along the best cycle.
        rating = (rating + best) / 2
    return rating


def in_holes(tasks: Sequence[Folded], word: Sequence[int]) -> list[Folded]:
    """Return the tasks with their periods counted in the holes of this word, repeated for ever.

    A period a becomes the fewest holes that any a slots in a row contain, which may be 0.
    """
    length = len(word)
    # Entry i counts the holes before slot i. The word is written out twice, so that a window can
    # start anywhere in it and run past its end.
    holes_before = np.cumsum([0, *(letter == HOLE for letter in (*word, *word))])
    fewest_holes = []  # in a window of 0 slots, of 1 slot, and so on up to the whole word
    for window in range(length + 1):
        holes_in_each = holes_before[window : window + length] - holes_before[:length]
        fewest_holes.append(int(holes_in_each.min()))
    counted = []
    for a, members in tasks:
        whole_words, rest = divmod(a, length)
        counted.append(Folded(whole_words * fewest_holes[length] + fewest_holes[rest], members))
    return counted
