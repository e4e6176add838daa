"""The rules `states`, `holes` and `chain`, which close a claim by a table of states.

A state gives each task a number from 1 to its period: in packing the slots that it has left, in
covering the slots since it ran, capped at its period. More is better in both, so a state can follow
any walk from a state that is nowhere above it. Tasks of equal period are kept sorted, and take
turns: letting another of them run leads to a state that is no better. Nor does an idle slot help.

A *move* lets one task run. For each state and move, the table has a *hint*. That names either a row
whose state is nowhere below the one that the move leads to, or a *count*: a number of coming slots
in which the tasks' turns cannot add up. The last row is the best state that there is. So a schedule
would give an endless walk through the rows, and each rule shows that there can be none.
"""

from bisect import bisect_right
from collections import Counter
from typing import Any

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.residues import Integers
from pinwheel.refutations.claims import NoSchedule, require
from pinwheel.refutations.fields import Fields, Malformed, positives, unpacked

MOST_TASKS = 128
LONGEST = 32_767  # a table has 16 bits for each number of a state
_CHUNK = 1 << 14  # rows that are checked at once, which bounds the memory


def states(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a claim by a table in which every move leads to an earlier row: no walk is endless."""
    dead, hints = _tables(claim, step, tallied=False)
    _check_moves(claim, dead, hints, -np.arange(len(dead)), gains=[1] * hints.shape[1])
    return []


def holes(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a packing claim by showing that the other tasks leave one task too few slots.

    The states are those of all tasks but one of the longest period, whose turns are *holes*. Each
    state has a *tally*, which no move lowers and every hole raises. So a walk has only finitely
    many holes, and the last task needs infinitely many, however long its period.
    """
    others = all_but_longest(claim)
    table, hints = _tables(others, step, tallied=True)
    gains = [0] * len(others.tasks.counts) + [1]
    _check_moves(others, table[:, :-1], hints, table[:, -1], gains)
    return []


def chain(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Close a covering claim by showing that its tasks cover only so many slots in a row.

    `groups` cuts the sorted periods before each period that it names. The states are those of the
    tasks before the first cut. Every move raises a tally and none relies on a count, which bounds a
    walk: these tasks cannot cover w slots in a row.

    Now let m more tasks have periods above m * w. Were (m + 1) * w slots in a row covered, the new
    tasks would have m + 1 turns there, each at most w after the last. Two would be one task's, too
    close together. So the bound holds with (m + 1) * w for w, and in the end for all the tasks.
    """
    cuts, first = sorted(positives(step, "groups")), before_groups(claim, step)
    table, hints = _tables(first, step, tallied=True)
    require((hints >= 0).all(), "a hint relies on a count")
    _check_moves(first, table[:, :-1], hints, table[:, -1], gains=[1] * hints.shape[1])
    w = int(table[:, -1].max()) - int(table[-1, -1]) + 1
    sizes: Counter[int] = Counter()
    for a, count in claim.tasks.counts.items():
        sizes[bisect_right(cuts, a)] += count
    for group, shortest in enumerate(cuts, start=1):
        require(shortest > sizes[group] * w, f"the tasks of group {group} may return in time")
        w *= sizes[group] + 1
    return []


def all_but_longest(claim: NoSchedule) -> NoSchedule:
    """Return the tasks whose states a `holes` step lists: all but one of the longest period."""
    counts = Counter(claim.tasks.counts)
    require(counts.total() > 1, "the list has only one task")
    return NoSchedule.of(claim.problem, counts - Counter([max(counts)]))


def before_groups(claim: NoSchedule, step: Fields) -> NoSchedule:
    """Return the tasks whose states a `chain` step lists: those before its first group."""
    cut, counts = min(positives(step, "groups"), default=0), claim.tasks.counts
    require(min(counts) < cut, "no task comes before the first group")
    return NoSchedule.of(claim.problem, {a: counts[a] for a in counts if a < cut})


def _tables(claim: NoSchedule, step: Fields, tallied: bool) -> tuple[Integers, Integers]:
    """Read the states and the hints. A tally adds a column, and in packing so does the hole."""
    tasks = claim.tasks
    if tasks.tasks > MOST_TASKS or max(tasks.counts) > LONGEST:
        raise TooLarge(f"states are read for up to {MOST_TASKS} tasks and period {LONGEST:,}")
    moves = len(tasks.counts) + (tallied and claim.problem == "packing")
    table = _columns(step, "states", "<i2", tasks.tasks + tallied)
    hints = _columns(step, "hints", "<i4", moves)
    require(len(table) == len(hints), "the hints do not match the states")
    return table, hints


def _check_moves(
    claim: NoSchedule, listed: Integers, hints: Integers, tally: Integers, gains: list[int]
) -> None:
    """Check that the hint of every move from every listed state is true.

    `gains` has an entry for each move. A hint that names a row is true only if that row's tally is
    higher by at least the move's gain.
    """
    periods = np.array(list(claim.tasks.periods()), dtype=np.int32)
    require(np.array_equal(listed[-1], periods), "the last state is not the start")
    is_covering, equal = claim.problem == "covering", periods[1:] == periods[:-1]
    tally = tally.astype(np.int64)
    for first in range(0, len(listed), _CHUNK):
        now = listed[first : first + _CHUNK].astype(np.int32)
        numbers = np.arange(first, first + len(now))
        _require_all(((now >= 1) & (now <= periods)).all(axis=1), numbers, "is out of range")
        _require_all((np.diff(now)[:, equal] >= 0).all(axis=1), numbers, "is not sorted")
        for column, (gain, a) in enumerate(zip(gains, [*claim.tasks.counts, None], strict=False)):
            make_move = _covering_move if is_covering else _packing_move
            allowed, after = make_move(now, periods, a)  # a is None for the hole
            hint = hints[first : first + _CHUNK, column]
            failure = f"is not shown dead after {f'a turn of period {a}' if a else 'a hole'}"
            rows = allowed & (hint > 0)
            own = numbers[rows]
            named = (own - hint[rows]) % len(listed)
            _require_all(tally[named] >= tally[own] + gain, own, failure)
            _require_all((after[rows] <= listed[named]).all(axis=1), own, failure)
            rows = allowed & (hint <= 0)
            _require_all(hint[rows] >= -LONGEST, numbers[rows], failure)
            _require_all(
                _fails_count(after[rows], periods, -hint[rows], is_covering), numbers[rows], failure
            )


def _columns(step: Fields, key: str, dtype: str, width: int) -> Integers:
    """Read a packed table that is stored column by column, and return its rows."""
    data = unpacked(step, key)
    if not data or len(data) % np.dtype(dtype).itemsize:
        raise Malformed(f'"{key}" holds no whole table')
    values = np.frombuffer(data, dtype)
    require(len(values) % width == 0, f'"{key}" does not have {width} columns')
    return values.reshape(width, -1).T


def _packing_move(now: Integers, periods: Integers, a: int | None) -> tuple[Integers, Integers]:
    """Let the most urgent task of period a run, or no task if a is None, in each of these states.

    Return where the move exists, which is everywhere, and the new states. A 0 there is a late task.
    """
    after = now - 1
    if a:
        first, last = np.flatnonzero(periods == a)[[0, -1]]
        after[:, first:last] = now[:, first + 1 : last + 1] - 1
        after[:, last] = a
    return np.ones(len(now), dtype=bool), after


def _covering_move(now: Integers, periods: Integers, a: int | None) -> tuple[Integers, Integers]:
    """Let the best rested task of period a run, in each of these states.

    Return where the move exists, which is where that task has had a full rest, and the new states.
    """
    first, last = np.flatnonzero(periods == a)[[0, -1]]
    after = np.minimum(now + 1, periods)
    after[:, first + 1 : last + 1] = after[:, first:last].copy()
    after[:, first] = 1
    return now[:, last] == a, after


def _fails_count(state: Integers, periods: Integers, slots: Integers, is_covering: bool) -> Any:
    """Whether the tasks need more turns than the coming `slots`, or in covering can take fewer."""
    if is_covering:
        return ((slots[:, None] + state - 1) // periods).sum(axis=1) < slots
    return ((slots[:, None] - state) // periods + 1).sum(axis=1) > slots


def _require_all(holds: Any, numbers: Integers, failure: str) -> None:
    """Reject the certificate unless a condition holds in every row, and name the first bad row."""
    if not holds.all():
        raise Invalid("step", f"state {numbers[holds.argmin()]} {failure}")
