"""The dead states behind a no from the state search, cut down to those that the proof needs."""

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.residues import Integers
from pinwheel.refutations.claims import NoSchedule
from pinwheel.refutations.fields import Fields
from pinwheel.refutations.states import all_but_longest, before_groups
from proofs_smt.oracle.sparse.states import Stop, Trail, state_search

_FIRST_STEPS = 20_000
_RESTARTS = 3


def dead_states(claim: NoSchedule, step: Fields) -> dict[str, bytes]:
    if step["rule"] == "holes":
        claim = all_but_longest(claim)
    elif step["rule"] == "chain":
        claim = before_groups(claim, step)
    periods = tuple(claim.tasks.periods())
    states, hints = _trail(periods, claim.problem == "covering", tallying=step["rule"] != "states")
    needed = np.flatnonzero(_needed(hints))
    place = np.zeros(len(hints) + 1, dtype=np.int32)
    place[needed + 1] = own = np.arange(len(needed), dtype=np.int32)

    def counted_back(numbers: Integers) -> bytes:
        rows = (own - place[np.maximum(numbers, 0)] - 1) % len(own) + 1
        return np.where(numbers > 0, rows, numbers).astype("<i4").tobytes()

    # The certificate counts back from each state, and goes by columns: both pack far better.
    return {
        "states": states[needed].T.astype("<i2").tobytes(),
        "hints": b"".join(counted_back(column[needed]) for column in hints.T),
    }


def _trail(periods: tuple[int, ...], covering: bool, tallying: bool) -> Trail:
    """A small index prunes the most, and a large one is the fastest, so the index grows."""
    for restart in range(_RESTARTS + 1):
        steps = _FIRST_STEPS * 8**restart
        search = state_search(periods, steps, covering, trailing=True, tallying=tallying)
        while (result := search.advance(steps)) is Stop.PAUSED and restart == _RESTARTS:
            pass
        if result is not Stop.PAUSED:
            break
    if result is Stop.FULL:
        raise TooLarge("the dead states outgrew their memory")
    if result is not Stop.DEAD:
        raise Invalid("step", "a search without the look-ahead table found a schedule")
    return search.trail()


def _needed(hints: Integers) -> Integers:
    """Which states the last one rests on."""
    needed = np.zeros(len(hints), dtype=bool)
    fresh = np.array([len(hints) - 1])
    while len(fresh):
        needed[fresh] = True
        named = hints[fresh].ravel()
        named = named[named > 0] - 1
        fresh = np.unique(named[~needed[named]])
    return needed
