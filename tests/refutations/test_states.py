"""The rules on states: tables with no slack, each changed by one, and false certificates."""

from functools import cache

import numpy as np
import pytest

from pinwheel.refutations import states as checker
from tests.brute_force import has_schedule
from tests.refutations.steps import objection, step


def tables(rule, states, hints, **fields):
    columns = np.array(states, "<i2").T.tobytes(), np.array(hints, "<i4").T.tobytes()
    return step(rule, states=columns[0], hints=columns[1], **fields)


def moved(problem, periods, state, a):
    """The state after a turn of period a, by the definition. None if no such task has rested."""
    tasks = list(zip(periods, state, strict=True))
    if problem == "packing":
        tasks.remove(min(task for task in tasks if task[0] == a))
        later = [(a, a), *((b, s - 1) for b, s in tasks)]
    elif (a, a) in tasks:
        tasks.remove((a, a))
        later = [(a, 1), *((b, min(s + 1, b)) for b, s in tasks)]
    else:
        return None
    return tuple(s for _, s in sorted(later))


def fails_count(problem, periods, state, slots):
    tasks = zip(periods, state, strict=True)
    if problem == "packing":
        return sum(len(range(s, slots + 1, a)) for a, s in tasks) > slots
    return sum(len(range(a - s, slots, a)) for a, s in tasks) < slots


@cache
def every_state(problem, periods):
    """A table with no slack: each hint names the very state that its move leads to."""
    rows = {}

    def visit(state):
        after = [moved(problem, periods, state, a) for a in sorted({*periods})]
        for later in after:
            if later and 0 not in later and later not in rows:
                visit(later)
        order = list(rows)
        rows[state] = [len(order) - order.index(later) if later in rows else 0 for later in after]

    visit(periods)
    return np.array(list(rows)), np.array(list(rows.values()))


DEAD = pytest.mark.parametrize(
    ("problem", "periods"),
    [("packing", (2, 3, 5)), ("packing", (3, 3, 3, 4)), ("covering", (3, 4, 4))],
)


@DEAD
@pytest.mark.parametrize("chunk", [3, 1000])
def test_no_number_of_a_state_can_be_lowered(problem, periods, chunk, monkeypatch):
    monkeypatch.setattr(checker, "_CHUNK", chunk)
    states, hints = every_state(problem, periods)
    assert not objection(problem, periods, tables("states", states, hints))
    for cell in np.ndindex(states.shape):
        lowered = states.copy()
        lowered[cell] -= 1
        assert objection(problem, periods, tables("states", lowered, hints)), cell


@DEAD
def test_a_count_is_accepted_exactly_if_it_fails(problem, periods, monkeypatch):
    monkeypatch.setattr(checker, "_CHUNK", 4)
    states, hints = every_state(problem, periods)
    for row, column in np.ndindex(hints.shape):
        a, slots = sorted({*periods})[column], 1 + (row + column) % 6
        later, changed = moved(problem, periods, states[row], a), hints.copy()
        changed[row, column] = -slots
        why = f"step 1 (states): state {row} is not shown dead after a turn of period {a}"
        expected = why if later and not fails_count(problem, periods, later, slots) else ""
        assert objection(problem, periods, tables("states", states, changed)) == expected


# Period 2 alone covers one slot, so with this table a chain starts from w = 2.
ONE_SLOT = [[1, 8], [2, 7]], [[0], [1]]
# 3 and 3 cover two slots, so w = 3.
TWO_SLOTS = [[1, 2, 7], [1, 3, 6], [3, 3, 5]], [[0], [1], [1]]
# 2 and 3 leave one hole at the start, and then go round in a loop without any.
NO_HOLES = (
    [[1, 3, 1], [2, 2, 1], [2, 1, 1], [1, 2, 1], [2, 3, 0]],
    [[4, 0, 0], [4, 1, -1], [0, 2, 0], [1, 0, 0], [3, 4, 1]],
)

TRUE = [
    ("covering", [3, 3], tables("states", [[2, 3], [3, 3]], [[-9], [-9]])),
    ("packing", [1, 32_767], tables("states", [[1, 32_767]], [[-32_767, 0]])),
    ("packing", [2, 3, 10**30], tables("holes", *NO_HOLES)),
    ("packing", [2, 3, 3], tables("holes", *NO_HOLES)),
    ("covering", [2, 3], tables("chain", *ONE_SLOT, groups=[3])),
    ("covering", [3, 3, 7, 7], tables("chain", *TWO_SLOTS, groups=[7])),
    ("covering", [2, 5, 5], tables("chain", *ONE_SLOT, groups=[5])),
    ("covering", [2, 7, 7, 7], tables("chain", *ONE_SLOT, groups=[7])),
    ("covering", [2, 3, 5, 9], tables("chain", *ONE_SLOT, groups=[9, 3, 5])),
    ("covering", [2, 3, 9, 9], tables("chain", *ONE_SLOT, groups=[3, 3, 4, 9])),
    ("covering", [2, 5, 6, 7], tables("chain", *ONE_SLOT, groups=[5, 7])),
]

NOT_AFTER_2 = "state 0 is not shown dead after a turn of period 2"
NOT_AFTER_HOLE = "state 0 is not shown dead after a hole"
NONE_BEFORE = "no task comes before the first group"
IN_TIME = "the tasks of group {} may return in time"
COUNTED = "a hint relies on a count"
NOT_START = "the last state is not the start"

# Each list has a schedule.
FALSE = [
    ("packing", [2], tables("states", [[2]], [[1]]), NOT_AFTER_2),  # it names itself
    ("packing", [2], tables("states", [[2]], [[0]]), NOT_AFTER_2),
    ("packing", [2], tables("states", [[2], [2]], [[1], [1]]), NOT_AFTER_2),  # a later row
    ("packing", [2, 2], tables("states", [[2, 2]], [[-2]]), NOT_AFTER_2),  # the count just holds
    ("packing", [2, 2], tables("states", [[2, 2]], [[-(2**31)]]), NOT_AFTER_2),  # w would overflow
    ("covering", [2, 2], tables("states", [[2, 2]], [[-2]]), NOT_AFTER_2),
    ("packing", [2, 2], tables("states", [[1, 1]], [[0]]), NOT_START),
    ("covering", [2, 2], tables("states", [[1, 1]], [[0]]), NOT_START),
    ("covering", [1], tables("states", [[2], [1]], [[0], [1]]), "state 0 is out of range"),
    ("covering", [1], tables("states", [[1], [0], [1]], [[1]] * 3), "state 1 is out of range"),
    (
        "packing",
        [2, 4, 4],
        tables("states", [[1, 1, 1], [2, 4, 3], [2, 4, 4]], [[0, 0]] * 3),
        "state 1 is not sorted",
    ),
    (
        "packing",
        [2, 2],
        tables("states", [[1, 1], [2, 2]], [[0], [1]]),
        "state 1 is not shown dead after a turn of period 2",  # it leads above the named row
    ),
    ("packing", [2], tables("states", [[2]], [[0], [0]]), "the hints do not match the states"),
    ("packing", [2, 2], tables("states", [[2]], [[0]]), '"states" does not have 2 columns'),
    ("packing", [2, 3], tables("states", [[2, 3]], [[0]]), '"hints" does not have 2 columns'),
    ("packing", [2], tables("holes", [[0]], [[0]]), "the list has only one task"),
    ("packing", [2, 2], tables("holes", [[2, 0]], [[1, 1]]), NOT_AFTER_HOLE),
    ("packing", [2, 2], tables("holes", [[2, 32_767]], [[1, 1]]), NOT_AFTER_HOLE),  # no wrapping
    ("packing", [2, 2], tables("holes", [[1, 1], [2, 0]], [[1, 0], [2, 1]]), NOT_AFTER_2),
    ("packing", [2, 3], tables("holes", *NO_HOLES), '"states" does not have 2 columns'),
    ("covering", [2, 2], tables("chain", [[2, 2, 0]], [[1]], groups=[3]), NOT_AFTER_2),
    ("covering", [2, 2], tables("chain", *ONE_SLOT, groups=[2]), NONE_BEFORE),
    ("covering", [1], tables("chain", *ONE_SLOT, groups=[]), NONE_BEFORE),
    # 3 and 3 fail a count over nine slots, yet they cover two.
    ("covering", [3, 3, 4, 4], tables("chain", [[3, 3, 0]], [[-9]], groups=[4]), COUNTED),
    ("covering", [2, 4, 4], tables("chain", [[1, 1], [2, 0]], [[-1], [1]], groups=[4]), COUNTED),
    ("covering", [3, 3, 6, 6], tables("chain", *TWO_SLOTS, groups=[6]), IN_TIME.format(1)),
    ("covering", [2, 3, 4], tables("chain", *ONE_SLOT, groups=[3]), IN_TIME.format(1)),
    *(
        (
            "covering",
            [2, *rest],  # the last period is one short of the bound
            tables("chain", *ONE_SLOT, groups=sorted({*rest})),
            IN_TIME.format(len({*rest})),
        )
        for rest in ([4, 4], [6, 6, 6], [3, 4], [3, 5, 8], [3, 8, 8])
    ),
]


@pytest.mark.parametrize(("problem", "periods", "taken"), TRUE)
def test_true_certificates(problem, periods, taken):
    assert not objection(problem, periods, taken)


@pytest.mark.parametrize(("problem", "periods", "taken", "why"), FALSE)
def test_false_certificates(problem, periods, taken, why):
    assert has_schedule(periods, problem)
    assert objection(problem, periods, taken) == f"step 1 ({taken['rule']}): {why}"


def test_a_count_has_at_most_32_767_slots():
    assert objection("packing", [1, 2], tables("states", [[1, 2]], [[-32_768, 0]]))
