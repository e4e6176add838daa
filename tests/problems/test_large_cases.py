"""Each checker on a large case that is just right, and on one that is just wrong."""

import pytest

from pinwheel.problems import (
    Cut,
    Cuts,
    Cycle,
    Formula,
    Instance,
    Invalid,
    Residues,
    check_assignment,
    check_matching,
    check_partition,
    check_schedule,
)
from properties import large

# Past 200, a byte, and two bytes.
sizes = pytest.mark.parametrize("k", [201, 257, 1000, pytest.param(65_537, marks=pytest.mark.slow)])


def accepts(check, *arguments):
    try:
        check(*arguments)
    except Invalid:
        return False
    return True


def with_one_changed(k, place, period):
    """k tasks of period k, but for the one in this place."""
    return Instance.of(period if task == place else k for task in range(k))


@sizes
@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize(
    ("problem", "shorter", "longer"),
    [("packing", False, True), ("covering", True, False), ("exact", False, False)],
)
def test_a_cycle_whose_gap_is_one_from_the_period(k, nested, problem, shorter, longer):
    cycle = Cycle.of(range(k))
    if nested:
        cycle = Cycle.of([cycle])
    assert accepts(check_schedule, Instance({k: k}), cycle, problem)
    for place in (0, k - 1):
        assert accepts(check_schedule, with_one_changed(k, place, k - 1), cycle, problem) == shorter
        assert accepts(check_schedule, with_one_changed(k, place, k + 1), cycle, problem) == longer


@sizes
@pytest.mark.parametrize(("problem", "tight"), [("packing", 1), ("covering", -1)])
def test_a_cycle_with_one_gap_that_differs(k, problem, tight):
    """Task 0 comes round after k - 1 slots and after k + 1, and the other tasks are at ease."""
    word = [0, *range(1, k - 1), 0, *range(k - 1, 2 * k - 1)]
    others = {2 * k: 2 * k - 2}
    for period, is_right in ((k + tight, True), (k, False)):
        instance = Instance([(period, 1), *others.items()])
        assert accepts(check_schedule, instance, Cycle.of(word), problem) == is_right


@sizes
def test_classes_that_cover_all_slots_but_one(k):
    instance = Instance({k: k - 1, 2 * k: 3})  # above density one, so the classes may overlap
    for last, is_right in ((2 * k - 1, True), (2 * k - 2, False)):
        residues = Residues({k: range(k - 1), 2 * k: [0, k - 1, last]})
        assert accepts(check_schedule, instance, residues, "covering") == is_right


@sizes
@pytest.mark.parametrize("problem", ["packing", "exact"])
def test_classes_of_which_only_the_last_two_meet(k, problem):
    instance = Instance({k: k - 1, 2 * k: 2})
    for last, is_right in ((2 * k - 1, True), (2 * k - 2, False), (k - 1, False)):
        residues = Residues({k: range(k - 1), 2 * k: [k - 1, last]})
        assert accepts(check_schedule, instance, residues, problem) == is_right


@sizes
def test_cuts_that_leave_one_class_too_few(k):
    cuts = Cuts([Cut(1, 1, k), Cut(k, k - 1, k)])
    assert accepts(check_schedule, Instance({k: 1, k * k: k * (k - 1)}), cuts)
    assert not accepts(check_schedule, Instance({k: 1, k * k: k * (k - 1) + 1}), cuts)
    assert not accepts(check_schedule, Instance({k: 2, k * k: 1}), cuts)


@sizes
@pytest.mark.parametrize(
    ("build", "check"), [(large.ring, check_partition), (large.triple_ring, check_matching)]
)
def test_a_cover_whose_last_triple_is_wrong(k, build, check):
    source = build(k)
    cover = list(zip(*source.parts, strict=True))
    triples = getattr(source, "triples", None) or source.triangles
    overlapping = next(t for t in triples if t[0] == cover[-1][0] and t != cover[-1])
    assert accepts(check, source, cover)
    for end in ([], [overlapping], [cover[-1]] * 2):
        assert not accepts(check, source, [*cover[:-1], *end])


@sizes
def test_an_assignment_that_fails_only_the_last_literal_of_the_last_clause(k):
    formula = Formula([*([v] for v in range(1, k)), [*range(-1, -k, -1), k]])
    values = dict.fromkeys(range(1, k + 1), True)
    assert accepts(check_assignment, formula, values)
    assert not accepts(check_assignment, formula, values | {k: False})
