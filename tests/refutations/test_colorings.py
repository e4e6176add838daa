"""The rules on colorings: the cases that each gives, and a step just past each condition."""

from itertools import combinations
from math import gcd, lcm
from random import Random

import pytest

from pinwheel.refutations.checking import apply
from pinwheel.refutations.claims import NoCover
from pinwheel.refutations.colorings import plain_weights
from tests.brute_force import has_schedule
from tests.refutations.steps import claim, objection, step

DENSE = {3: 1, 6: 1, 10: 1, 15: 6}
APART = [[6, 3], [10, 2], [15, 5]]  # with one color, these would leave a slot idle


def coloring(g, *periods):
    return step("coloring", modulus=g, periods=list(periods))


def idle(g, periods, *sets):
    return step("idle", modulus=g, periods=periods, sets=list(sets))


def branch(a, **fields):
    return step("branch", period=a, **fields)


def cover(periods, groups, colors):
    return NoCover(frozenset(periods), frozenset(groups), colors)


CLAIMS = [
    ([2, 3, 6], coloring(1, 2, 3, 6), [(2, 6), (3, 6)], 1),
    ([2, 3, 6], coloring(1, 3, 2, 2), [(2,), (3,)], 1),
    ([3, 6, 6, 12, 18, 36], coloring(6, 12, 18, 36), [(12, 36), (18, 36)], 2),
    ([1, 1, 4], coloring(2, 4), [(4,)], -2),
    (DENSE, idle(1, [6, 10, 15]), [(6, 10, 15)], 1),
    (DENSE, idle(1, [3, 6, 10, 15], APART), [(3, 6, 15), (6, 10), (6, 15), (10, 15)], 1),
    (
        {2: 1, 12: 1, 20: 1, 30: 11},
        idle(2, [12, 20, 30], [[12, 6], [20, 4], [30, 10]]),
        [(12, 20), (12, 30), (20, 30)],
        1,
    ),
]

PATH = [(1, 2), (2, 3), (3, 4)]
STAR = [(1,), (1, 2), (1, 3), (1, 4), (2, 3, 4)]
# The periods left, the groups, the colors, the step, and the periods left in each case.
BRANCHES = [
    ([1, 2, 3, 4], PATH, 2, branch(2), [[3, 4], [1, 4]]),  # both are just heavy enough
    ([1, 2, 3, 4], PATH, 1, branch(2), []),
    ([1, 2, 3, 4], PATH, 2, branch(2, weights=[1, 4]), [[3, 4]]),
    ([1, 2, 3, 4], PATH, 2, branch(2, weights=[[1, 9], [2, 8], [3, 9], [4, 9]]), [[3, 4], [1, 4]]),
    ([1, 2, 3, 4], PATH, 2, branch(2, weights=[[1, 9], [2, 9], [3, 8], [4, 9]]), [[3, 4], [1, 4]]),
    ([1, 2, 3, 4], PATH, 2, branch(2, weights=[[1, 9], [2, 9], [3, 8], [4, 10]]), [[3, 4]]),
    ([1, 2], PATH, 1, branch(2), [[]]),
    ([1, 2], PATH, 1, branch(2, weights=[7]), [[], [1]]),
    ([1, 2], PATH, 0, branch(2, weights=[7]), []),
    ([2, 4], PATH, 2, branch(2), [[4]]),  # two groups are cut down to the same
    ([1, 2, 3, 4], STAR, 2, branch(1), [[2, 3, 4], [3, 4], [2, 4], [2, 3]]),
    ([1, 2, 3, 4, 5], [(1, 2, 3), (4,), (5,)], 2, branch(1), []),  # each group weighs one
    ([1, 2, 3, 4, 5], [(1, 2, 3), (4,), (5,)], 2, branch(1, weights=[1, 2, 3, 4, 5]), [[4, 5]]),
]

DIVIDES = "it must list periods that do not divide g"
# Each list has an exact schedule. The first step breaks one condition, and the others build on it.
FALSE = [
    ([2, 2], [coloring(1, 2, 3), branch(2)], "it lists a period that no task has"),
    ([2, 4], [coloring(2, 2, 4), branch(2)], DIVIDES),
    ([2, 2], [coloring(1)], DIVIDES),
    (
        [6, 10, 15],
        [idle(1, [6, 10, 15], APART), branch(6)],
        "the density is not one, so a slot may stay idle",
    ),
    (
        [2, 4, 4],
        [idle(1, [2, 4], [[2, 2], [4, 2]]), branch(2)],
        "two moduli of a set share too much",
    ),
    (
        [2, 4, 4],
        [idle(1, [2, 4], [[2, 1], [4, 4]]), branch(2)],
        "a task of period 4 could cover the slot of a set",  # no period bars itself
    ),
    (
        [6, 6, 10, 10, 10, 10, 15, *[30] * 6],
        [idle(1, [6, 10, 15], APART), branch(6)],
        "a task of period 30 could cover the slot of a set",  # though it is not listed
    ),
    ([2, 4, 4], [idle(1, [4], [[2, 1], [4, 4]])], "a set has a period that is not listed"),
]


@pytest.mark.parametrize(("periods", "taken", "groups", "colors"), CLAIMS)
def test_cover_claims(periods, taken, groups, colors):
    assert apply(claim("exact", periods), taken) == [cover(taken["periods"], groups, colors)]


def test_the_groups_are_all_the_maximal_sets():
    random = Random(0)
    for g in [1, 2, 6] * 10:
        periods = sorted(random.sample([a for a in range(2, 40) if g % a], 7))
        sets = [
            chosen
            for size in range(1, 8)
            for chosen in combinations(periods, size)
            if all(g % gcd(a, b) for a, b in combinations(chosen, 2))
        ]
        maximal = [one for one in sets if not any({*one} < {*other} for other in sets)]
        assert apply(claim("exact", periods), coloring(g, *periods)) == [cover(periods, maximal, g)]


@pytest.mark.parametrize(("periods", "groups", "colors", "taken", "cases"), BRANCHES)
def test_branches(periods, groups, colors, taken, cases):
    expected = [cover(left, groups, colors - 1) for left in cases]
    assert apply(cover(periods, groups, colors), taken) == expected


def test_a_period_weighs_one_over_the_size_of_its_largest_group():
    random, periods = Random(0), range(1, 9)
    for colors in [2, 3, 4] * 10:
        groups = [
            (a, *random.sample(range(1, a), min(a - 1, random.randint(0, 3)))) for a in periods
        ]
        weights = [[a, 12 // max(len(group) for group in groups if a in group)] for a in periods]
        goal = cover(periods, groups, colors)
        assert apply(goal, branch(1)) == apply(goal, branch(1, weights=weights))


def test_weights_are_whole_numbers():
    """Rounding could make a group that weighs just enough seem too light."""
    groups = [frozenset(range(100 * size, 101 * size)) for size in range(1, 60)]
    weights = plain_weights(groups)
    assert {sum(weights[a] for a in group) for group in groups} == {lcm(*range(1, 60))}


@pytest.mark.parametrize(("periods", "steps", "why"), FALSE)
def test_false_certificates(periods, steps, why):
    assert has_schedule(periods, "exact")
    assert objection("exact", periods, *steps) == f"step 1 ({steps[0]['rule']}): {why}"


@pytest.mark.parametrize(("branches", "number"), [([3], 2), ([2, 2], 3)])
def test_no_branch_on_a_period_that_is_not_left(branches, number):
    why = objection("exact", [2, 4, 4], coloring(1, 2, 4), *map(branch, branches))
    assert why == f"step {number} (branch): the period is not among those that are left"
