"""The rules that accept a list of states, which between them account for every schedule.

A state gives each task a number from 1 to its period: in packing the slots that it has left, in
covering the slots since it ran, capped at its period. More is better in both, so a state can follow
any walk from a state that is nowhere above it. Tasks of equal period are kept sorted, and take
turns: letting another of them run leads to a state that is no better. Nor does an idle slot help.

In each rule the last listed state is the best that there is, and every move from a listed state
fails a count or leads to at most a listed state. So a schedule gives an endless walk in the list.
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
LONGEST = 32_767
_CHUNK = 1 << 14


def states(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """Every move leads to an earlier row, so no walk is endless."""
    dead, hints = _tables(claim, step, tallied=False)
    _check_moves(claim, dead, hints, -np.arange(len(dead)), gains=[1] * hints.shape[1])
    return []


def holes(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """The states are those of all tasks but one of the longest period, whose turns are holes.

    Each state has a tally, which no move lowers and every hole raises. So a walk has only finitely
    many holes, and the last task needs infinitely many, however long its period.
    """
    others = all_but_longest(claim)
    table, hints = _tables(others, step, tallied=True)
    gains = [0] * len(others.tasks.counts) + [1]
    _check_moves(others, table[:, :-1], hints, table[:, -1], gains)
    return []


def chain(claim: NoSchedule, step: Fields) -> list[NoSchedule]:
    """`groups` cuts the sorted periods before each period that it names.

    The states are those of the tasks before the first cut. Every move raises a tally and none
    relies on a count, which bounds a walk: these tasks cannot cover w slots in a row.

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
    counts = Counter(claim.tasks.counts)
    require(counts.total() > 1, "the list has only one task")
    return NoSchedule.of(claim.problem, counts - Counter([max(counts)]))


def before_groups(claim: NoSchedule, step: Fields) -> NoSchedule:
    cut, counts = min(positives(step, "groups"), default=0), claim.tasks.counts
    require(min(counts) < cut, "no task comes before the first group")
    return NoSchedule.of(claim.problem, {a: counts[a] for a in counts if a < cut})


def _tables(claim: NoSchedule, step: Fields, tallied: bool) -> tuple[Integers, Integers]:
    """The states and the hints. A tally adds a column, and in packing so does its hole."""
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
    """Each move fails a count, or leads to at most a state whose tally is higher by its gain."""
    periods = np.array(list(claim.tasks.periods()), dtype=np.int32)
    require(np.array_equal(listed[-1], periods), "the last state is not the start")
    is_covering, equal = claim.problem == "covering", periods[1:] == periods[:-1]
    tally = tally.astype(np.int64)
    for first in range(0, len(listed), _CHUNK):
        now = listed[first : first + _CHUNK].astype(np.int32)
        numbers = np.arange(first, first + len(now))
        _all(((now >= 1) & (now <= periods)).all(axis=1), numbers, "is out of range")
        _all((np.diff(now)[:, equal] >= 0).all(axis=1), numbers, "is not sorted")
        for column, (gain, a) in enumerate(zip(gains, [*claim.tasks.counts, None], strict=False)):
            allowed, after = (_work if is_covering else _serve)(now, periods, a)
            hint = hints[first : first + _CHUNK, column]
            failure = f"is not shown dead after {f'a turn of period {a}' if a else 'a hole'}"
            rows = allowed & (hint > 0)
            own = numbers[rows]
            named = (own - hint[rows]) % len(listed)
            _all(tally[named] >= tally[own] + gain, own, failure)
            _all((after[rows] <= listed[named]).all(axis=1), own, failure)
            rows = allowed & (hint <= 0)
            _all(hint[rows] >= -LONGEST, numbers[rows], failure)
            _all(
                _fails_count(after[rows], periods, -hint[rows], is_covering), numbers[rows], failure
            )


def _columns(step: Fields, key: str, dtype: str, width: int) -> Integers:
    data = unpacked(step, key)
    if not data or len(data) % np.dtype(dtype).itemsize:
        raise Malformed(f'"{key}" holds no whole table')
    values = np.frombuffer(data, dtype)
    require(len(values) % width == 0, f'"{key}" does not have {width} columns')
    return values.reshape(width, -1).T


def _serve(now: Integers, periods: Integers, a: int | None) -> tuple[Integers, Integers]:
    """Packing: the most urgent task of period a runs, or none. One left with 0 has run too late."""
    after = now - 1
    if a:
        first, *_, last = np.flatnonzero(periods == a).repeat(2)
        after[:, first:last] = now[:, first + 1 : last + 1] - 1
        after[:, last] = a
    return np.ones(len(now), dtype=bool), after


def _work(now: Integers, periods: Integers, a: int | None) -> tuple[Integers, Integers]:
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
