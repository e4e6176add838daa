"""The schedule checkers against the definitions, where the paper's properties do not take them."""

from itertools import pairwise, product
from random import Random

import pytest

from pinwheel.problems import (
    PROBLEMS,
    Cut,
    Cuts,
    Cycle,
    Instance,
    Invalid,
    Residues,
    check_schedule,
)


def is_valid(periods, schedule, problem):
    try:
        check_schedule(Instance.of(periods), schedule, problem)
    except Invalid:
        return False
    return True


def nested(random):
    """Three cycles, each inside the last, for the tasks 0 to 3."""
    part = 0
    for task in (1, 2, 3):
        word = [0, 1, *random.choices([0, 0, 1], k=random.randint(0, 3))]
        part = Cycle(tuple(random.sample(word, len(word))), (part, task))
    return part


@pytest.mark.parametrize("problem", PROBLEMS)
def test_nested_cycles_at_each_tasks_true_limit_and_one_past_it(problem):
    random = Random(0)
    for schedule in (nested(random) for _ in range(60)):
        slots = schedule.slots(2 * 5**3)
        turns = [[t for t, task in enumerate(slots) if task == own] for own in range(4)]
        gaps = [[later - t for t, later in pairwise(own)] for own in turns]
        periods = list(map(min if problem == "covering" else max, gaps))
        is_regular = all(min(own) == max(own) for own in gaps)
        assert is_valid(periods, schedule, problem) == (is_regular or problem != "exact")
        for task in range(4):
            past = periods.copy()
            past[task] += -1 if problem == "packing" else 1
            assert not is_valid(past, schedule, problem)


def test_classes_cover_exactly_if_no_slot_is_idle():
    periods, verdicts = [2, 3, 4, 6, 12], set()
    for chosen in product(*map(range, periods)):
        classes = dict(zip(periods, chosen, strict=True))
        covers = all(any(t % a == r for a, r in classes.items()) for t in range(12))
        assert (
            is_valid(periods, Residues({a: [r] for a, r in classes.items()}), "covering") == covers
        )
        verdicts.add(covers)
    assert verdicts == {True, False}


def test_a_covering_has_at_most_one_class_for_each_task():
    assert is_valid([2, 2, 3], Residues({2: [0, 1]}), "covering")
    assert not is_valid([2, 3], Residues({2: [0, 1]}), "covering")
    assert not is_valid([2, 3], Residues({1: [0]}), "covering")


def test_the_first_slots_of_cuts_are_those_of_their_classes():
    cuts = Cuts([Cut(1, 1, 4), Cut(4, 1, 2), Cut(4, 1, {2: [1], 4: "rest"}), Cut(4, 1, 2)])
    instance = Instance({4: 1, 8: 5, 16: 2})
    assert cuts.slots(instance, 32) == cuts.unfold(instance).slots(instance, 32)


def test_the_rest_of_a_cut_has_no_class_to_spare():
    cuts = Cuts([Cut(1, 1, {4: [3], 6: [0, 4], 12: "rest"})])
    assert is_valid([4, 6, 6, *[12] * 5], cuts, "exact")
    assert not is_valid([4, 6, 6, *[12] * 6], cuts, "exact")
    assert [cuts.residue(12, rank) for rank in range(5)] == [1, 2, 5, 8, 9]
