"""Builds the tables of states that prove a no from the state search.

`sparse/states.py` defines the words state, move, dead, tally, trail and hint. In short, a *dead*
state is one from which no schedule goes on, and its *hints* say why each of its moves fails.

The search that gave the verdict kept no record, and pruned in ways that the checker cannot follow.
So it is run again, this time keeping its dead states. Those are then cut down to the ones that the
proof needs, and packed as docs/certificates.md describes.

For the periods 2 3 6, one row of the table might be the state (2, 2, 1), in which the third task
must run at once. Its hint for the move "period 2 runs" would say that this task is then too late.
"""

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.residues import Integers
from pinwheel.refutations.claims import NoSchedule
from pinwheel.refutations.fields import Fields
from pinwheel.refutations.states import all_but_longest, before_groups
from proofs_smt.oracle.sparse.states import Stop, Trail, state_search

# The search keeps its dead states in an index that is sized for its number of steps. A small index
# prunes the most, and so gives the shortest proof, but a large one is the fastest. So the search
# starts small, and restarts with eight times the steps each time that it does not finish.
_STEPS_OF_EACH_START = (20_000, 160_000, 1_280_000, 10_240_000)


def dead_states(claim: NoSchedule, step: Fields) -> dict[str, bytes]:
    """Return the fields "states" and "hints" for a `states`, `holes` or `chain` step."""
    # These two rules list the states of only some of the tasks.
    if step["rule"] == "holes":
        claim = all_but_longest(claim)
    elif step["rule"] == "chain":
        claim = before_groups(claim, step)
    periods = tuple(claim.tasks.periods())
    states, hints = _trail(periods, claim.problem == "covering", tallying=step["rule"] != "states")

    # Drop the rows that the proof does not need, and renumber the others from 0.
    kept = np.flatnonzero(_needed_rows(hints))
    new_rows = np.arange(len(kept), dtype=np.int32)
    new_row_of = np.zeros(len(hints) + 1, dtype=np.int32)  # by the old row, counted from 1
    new_row_of[kept + 1] = new_rows

    def as_distances(column: Integers) -> bytes:
        """Encode a column of hints, with each row number changed to how many rows back it is.

        Hints that are not positive name no row, and stay as they are.
        """
        named_rows = new_row_of[np.maximum(column, 0)]
        # The distance is counted cyclically, from 1 to len(kept), so that it is always positive.
        distances = (new_rows - named_rows - 1) % len(kept) + 1
        return np.where(column > 0, distances, column).astype("<i4").tobytes()

    # The tables are stored column by column, in little-endian integers of 16 and 32 bits. Distances
    # compress far better than row numbers, and columns far better than rows.
    return {
        "states": states[kept].T.astype("<i2").tobytes(),
        "hints": b"".join(as_distances(column[kept]) for column in hints.T),
    }


def _trail(periods: tuple[int, ...], covering: bool, tallying: bool) -> Trail:
    """Run the state search to its end, and return its dead states with their hints.

    Raise `TooLarge` if the search runs out of memory, and `Invalid` if it finds a schedule.
    """
    for steps in _STEPS_OF_EACH_START:
        search = state_search(periods, steps, covering, trailing=True, tallying=tallying)
        result = search.advance(steps)
        if result is not Stop.PAUSED:
            break
    while result is Stop.PAUSED:  # the last start goes on for as long as it takes
        result = search.advance(steps)
    if result is Stop.FULL:
        raise TooLarge("the proof outgrew its memory")
    if result is not Stop.DEAD:
        raise Invalid("step", "a second, more careful search found a schedule")
    return search.trail()


def _needed_rows(hints: Integers) -> Integers:
    """Return a Boolean for each row: whether hints lead to it from the start, in the last row."""
    is_needed = np.zeros(len(hints), dtype=bool)
    new_rows = np.array([len(hints) - 1])
    while len(new_rows) > 0:
        is_needed[new_rows] = True
        their_hints = hints[new_rows].ravel()
        # A positive hint is a row number that counts from 1.
        named_rows = their_hints[their_hints > 0] - 1
        new_rows = np.unique(named_rows[~is_needed[named_rows]])
    return is_needed
