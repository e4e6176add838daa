"""Section 2: the checkers of schedules accept exactly the valid ones."""

from fractions import Fraction
from itertools import permutations, product
from math import gcd, prod
from typing import Any

import numpy as np
from hypothesis import strategies as st

from pinwheel import strategies as generate
from pinwheel.engine.claims import claim
from pinwheel.problems import Cut, Cuts, Cycle, Instance, Residues, check_schedule
from pinwheel.problems.schedules import as_classes, first_slots

from . import definitions
from .domains import cases
from .validators import Faults, expect_verdict

_NUDGES = st.lists(st.tuples(st.integers(0, 40), st.integers(-3, 3)), max_size=2)
_CLASSES = st.sampled_from([(r, a) for a in (4, 6, 10, 15) for r in range(a)])
_WORDS = st.lists(st.integers(0, 2), min_size=1, max_size=6)
# Into the range of bit masks, past it, up to the edge of 64 bits, and past that.
_SCALES = st.sampled_from([1, 1, 2**18 + 1, 2**61, 2**62, 2**70])


def _nested(words: list[list[int]]) -> tuple[Cycle, list[int]]:
    """Each word shares out the slots of the previous word's first part. Also gives it flat."""
    length = prod(map(len, words))
    schedule: Any = 0
    flat, tasks = [0] * length, 1
    for word in reversed(words):
        letters = list(dict.fromkeys(word))
        parts = {letter: tasks + i for i, letter in enumerate(letters[1:])} | {word[0]: schedule}
        inner = iter(flat)
        flat = [next(inner) if c == word[0] else parts[c] for c in word * (length // len(word))]
        schedule, tasks = Cycle.of([parts[letter] for letter in word]), tasks + len(letters) - 1
    return schedule, flat


@claim(
    "sec:model/windows", cases(6, words=st.lists(_WORDS, min_size=1, max_size=3), nudges=_NUDGES)
)
def test_exactly_the_feasible_cycles_are_accepted(
    words: list[list[int]], nudges: list[tuple[int, int]]
) -> None:
    schedule, flat = _nested(words)
    # Start from the shortest periods that this schedule serves, so that a nudge down must fail.
    twice = flat * 2
    periods = [
        max(twice.index(task, t + 1) - t for t in range(len(flat)) if flat[t] == task)
        for task in range(max(flat) + 1)
    ]
    for task, change in nudges:
        periods[task % len(periods)] = max(1, periods[task % len(periods)] + change)
    assert first_slots(Instance.of(periods), schedule, len(twice)) == twice, "the slots differ"
    for listed in (periods, [*periods, 2], periods[:-1] or periods):
        missed = definitions.missed_windows(listed, flat)
        faults: Faults = {
            "window": {(task, start + lap) for task, start in missed for lap in (0, len(flat))},
            "task": {(task,) for task in flat if task >= len(listed)},
        }
        expect_verdict(faults, check_schedule, Instance.of(listed), schedule)


_SHORT_WORDS = [list(word) for length in range(4) for word in product(range(3), repeat=length)]


@claim("sec:model/windows", cases(2, parts=st.lists(st.sampled_from([0, 1, 0, 2, -1]), max_size=3)))
def test_malformed_cycles_are_refused(parts: list[int]) -> None:
    def check(word: list[int]) -> None:
        check_schedule(Instance.of([4, 4]), Cycle(tuple(word), tuple(parts)))

    for word in _SHORT_WORDS:
        faults: Faults = {
            "word": set() if word and set(word) == set(range(len(parts))) else {()},
            "task": {(task,) for task in parts if task not in (0, 1) or parts.count(task) > 1},
            "window": {(task, 0) for task in (0, 1) if task not in parts},
        }
        expect_verdict(faults, check, word)


def _by_period(system: list[tuple[int, int]]) -> dict[int, list[int]]:
    return {a: [r for r, b in system if b == a] for _, a in system}


@claim(
    "sec:model/verifier",
    cases(
        6,
        system=generate.covering_systems(max_tasks=16, max_period=60)
        | st.lists(_CLASSES, min_size=2, max_size=3),
        nudges=_NUDGES,
        scale=_SCALES,
        as_arrays=st.booleans(),
    ),
)
def test_exactly_the_disjoint_residues_are_accepted(
    system: list[tuple[int, int]], nudges: list[tuple[int, int]], scale: int, as_arrays: bool
) -> None:
    system = list(system)
    for task, change in nudges:
        r, a = system[task % len(system)]
        system[task % len(system)] = (r + change) % (a + 2) - (change == 3), a
    meeting = {
        (i, j)
        for (i, (r, a)), (j, (s, b)) in permutations(enumerate(system), 2)
        if definitions.slots_of(r, a, a * b) & definitions.slots_of(s, b, a * b)
    }
    # Stretching time by `scale` changes no collision.
    system = [(r * scale, a * scale) for r, a in system]
    instance = Instance.of(a for _, a in system)
    given: dict[int, Any] = _by_period(system)
    if as_arrays and scale < 2**32:
        given = {a: np.array(residues) for a, residues in given.items()}
    faults: Faults = {
        "range": {(a, r) for r, a in system if not 0 <= r < a},
        "disjoint": {*meeting},
    }
    expect_verdict(faults, lambda: check_schedule(instance, Residues(given)))


@claim("sec:model/verifier", cases(system=generate.covering_systems(max_tasks=16, max_period=30)))
def test_residues_must_match_the_tasks(system: list[tuple[int, int]]) -> None:
    (_, a), *rest = system
    instance, residues = Instance.of(b for _, b in system), Residues(_by_period(system))
    fewer = Residues(_by_period(rest))
    expect_verdict({"count": {(a,)}}, check_schedule, instance, fewer)
    expect_verdict({"count": {(min(residues),)}}, check_schedule, Instance.of([61]), residues)
    for stray in (False, 0.0, "0", -1, a):
        expect_verdict({"range": {(a, stray)}}, Residues, {a: [stray]})
    for edge in (-1, a, 0.5):
        expect_verdict({"range": {(a, edge)}}, Residues, {a: np.array([edge])})
    assert residues != fewer and len(residues) == len(instance.counts), "residues compare wrongly"

    length = prod(instance.counts) // gcd(*instance.counts) ** (len(instance.counts) - 1)
    word = [
        next(i for i, (r, b) in enumerate(system) if t % b == r) for t in range(min(length, 90))
    ]
    assert first_slots(instance, residues, len(word)) == word, "the slots are not the classes'"
    if length <= 90:
        assert as_classes(instance, Cycle.of(word)) == residues, "the word gives other classes"
    if rest:
        slots = first_slots(Instance.of(b for _, b in rest), fewer, len(word))
        assert slots == [max(task - 1, 0) for task in word], "an idle slot does not go to task 0"


_INTO = st.sampled_from([2, 3, 2, 5, [[2, [1]], [4, [2, 0]]], [[3, [2]], [6, [4, 3, 1, 0]]]])
_BAD_INTO = st.sampled_from([1, 0, [], [[1, [0]]], [[2, [0]], [4, [2]]], [[2, [2]]]])


@claim(
    "sec:model/verifier-of-cuts",
    cases(
        3,
        steps=st.lists(st.tuples(st.integers(0, 9), st.integers(1, 3), _INTO), max_size=6),
        bad=_BAD_INTO,
        deep=st.sampled_from([False, False, False, True]),
    ),
)
def test_accepted_cuts_unfold_into_disjoint_classes(
    steps: list[tuple[int, int, Any]], bad: Any, deep: bool
) -> None:
    # Follow the recipe on the classes themselves. Halving 64 times first goes past 64 bits.
    classes: dict[int, list[int]] = {1: [0]}
    recipe = []
    halvings = [(-1, 1, 2)] * 64 if deep else []
    for place, times, into in halvings + steps:
        moduli = sorted(d for d in classes if classes[d])
        d = moduli[place % len(moduli)]
        parents, classes[d] = classes[d][:times], classes[d][times:]
        for b, offsets in [(into, range(into))] if isinstance(into, int) else into:
            classes.setdefault(d * b, []).extend(r + d * s for r in parents for s in offsets)
        recipe.append(Cut(d, len(parents), into if isinstance(into, int) else dict(into)))
    left = {d: residues for d, residues in classes.items() if residues}
    instance, cuts = Instance({d: len(left[d]) for d in left}), Cuts(recipe)

    check_schedule(instance, cuts)
    assert cuts.classes == instance.tasks, f"it counts {cuts.classes} classes"
    check_schedule(instance, Residues(left))
    assert cuts.unfold(instance) == Residues(left), "it unfolds into other classes"
    for d, residues in left.items():
        found = [cuts.residue(d, rank) for rank in range(len(residues))]
        assert found == residues, f"the classes modulo {d} are {residues}, not {found}"

    fewer = Instance({d: max(1, len(left[d]) - 1) for d in left})
    for tasks, count in product((instance, fewer), (1, 2, 3, 50)):
        slots = first_slots(tasks, cuts, count)
        assert slots == cuts.unfold(tasks).slots(tasks, count), f"the first slots are {slots}"

    d = max(left)
    one_more = Instance([*instance.runs, (d, 1)])
    expect_verdict({"count": {(d,)}}, check_schedule, one_more, cuts)
    faults: Faults = {"cut": {(d,)}, "disjoint": {(0, 1)}, "range": {(2, 2)}}
    half: Any = Fraction(1, 2)
    bad_cut = Cut(d, 1, bad if isinstance(bad, int) else dict(bad))
    for cut in (Cut(d, 0, 2), Cut(d, half, 2), Cut(d, len(left[d]) + 1, 2), bad_cut):
        expect_verdict(faults, Cuts, [*recipe, cut])
