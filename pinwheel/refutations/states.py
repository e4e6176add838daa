"""The rule that accepts a list of dead states, from which no schedule goes on for ever.

A state gives each task a number from 1 to its period: in packing the slots that it has left, in
covering the slots since it ran, capped at its period. More is better in both, so a state that is
nowhere above a dead one is dead. Tasks of equal period are kept sorted, and take turns: letting
another of them run leads to a state that is no better. Nor does an idle slot help.
"""

from typing import Any

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.residues import Integers
from pinwheel.refutations.claims import NoSchedule, require
from pinwheel.refutations.fields import Fields, Malformed, unpacked

MOST_TASKS = 64
LONGEST = 32_767
_CHUNK = 1 << 14


def states(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Every move from a listed state fails a count, or leads to at most an earlier listed state.
    So all are dead, and the last one is the best state that there is."""
    counts = claim.tasks.counts
    if claim.tasks.tasks > MOST_TASKS or max(counts) > LONGEST:
        raise TooLarge(f"states are read for up to {MOST_TASKS} tasks and period {LONGEST:,}")
    periods = np.array(list(claim.tasks.periods()), dtype=np.int32)
    dead = _columns(step, "states", "<i2", len(periods))
    hints = _columns(step, "hints", "<i4", len(counts))
    require(len(dead) == len(hints), "the hints do not match the states")
    require(np.array_equal(dead[-1], periods), "the last state is not the start")
    is_covering, equal = claim.problem == "covering", periods[1:] == periods[:-1]
    for first in range(0, len(dead), _CHUNK):
        now = dead[first : first + _CHUNK].astype(np.int32)
        numbers = np.arange(first, first + len(now))
        _all(((now >= 1) & (now <= periods)).all(axis=1), numbers, "is out of range")
        _all((np.diff(now)[:, equal] >= 0).all(axis=1), numbers, "is not sorted")
        for column, a in enumerate(counts):
            allowed, after = (_work if is_covering else _serve)(now, periods, a)
            hint = hints[first : first + _CHUNK, column]
            failure = f"is not shown dead after a turn of period {a}"
            rows = allowed & (hint > 0)
            earlier = numbers[rows] - hint[rows]
            _all(earlier >= 0, numbers[rows], failure)
            _all((after[rows] <= dead[earlier]).all(axis=1), numbers[rows], failure)
            rows = allowed & (hint <= 0)
            _all(hint[rows] >= -LONGEST, numbers[rows], failure)
            _all(
                _fails_count(after[rows], periods, -hint[rows], is_covering), numbers[rows], failure
            )
    return []


def _columns(step: Fields, key: str, dtype: str, width: int) -> Integers:
    data = unpacked(step, key)
    if not data or len(data) % np.dtype(dtype).itemsize:
        raise Malformed(f'"{key}" holds no whole table')
    values = np.frombuffer(data, dtype)
    require(len(values) % width == 0, f'"{key}" does not have {width} columns')
    return values.reshape(width, -1).T


def _serve(now: Integers, periods: Integers, a: int) -> tuple[Integers, Integers]:
    """Packing: the most urgent task of period a runs. A task left with 0 has missed its window."""
    first, *_, last = np.flatnonzero(periods == a).repeat(2)
    after = now - 1
    after[:, first:last] = now[:, first + 1 : last + 1] - 1
    after[:, last] = a
    return np.ones(len(now), dtype=bool), after


def _work(now: Integers, periods: Integers, a: int) -> tuple[Integers, Integers]:
    """Covering: the best rested task of period a runs, which needs a full rest."""
    first, *_, last = np.flatnonzero(periods == a).repeat(2)
    after = np.minimum(now + 1, periods)
    after[:, first + 1 : last + 1] = after[:, first:last].copy()
    after[:, first] = 1
    return now[:, last] == a, after


def _fails_count(state: Integers, periods: Integers, slots: Integers, is_covering: bool) -> Any:
    """Whether, in the next `slots` slots, the tasks need more turns or can take fewer."""
    if is_covering:
        return ((slots[:, None] + state - 1) // periods).sum(axis=1) < slots
    return ((slots[:, None] - state) // periods + 1).sum(axis=1) > slots


def _all(holds: Any, numbers: Integers, failure: str) -> None:
    if not holds.all():
        raise Invalid("step", f"state {numbers[holds.argmin()]} {failure}")
