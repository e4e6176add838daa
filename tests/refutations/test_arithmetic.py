"""The rules on lists: the cases that each gives, and a step just past each of its conditions."""

from fractions import Fraction

import pytest

from pinwheel.problems import Instance
from pinwheel.refutations import arithmetic
from pinwheel.refutations.checking import apply
from tests.brute_force import has_schedule
from tests.known import UNCUTTABLE
from tests.refutations.steps import claim, objection, step

DENSITY, RIGIDITY = step("density"), step("rigidity")
THIRDS = {3**k: 2 for k in range(1, 37)}
COPRIME = step("coloring", modulus=1, periods=[2, 3]), step("branch", period=2)


def shorten(to):
    return step("shorten", to=to)


def rescale(g):
    return step("rescale", modulus=g)


def coarsen(g, *periods):
    return step("coarsen", modulus=g, periods=list(periods))


def confine(g, *periods):
    return step("confine", modulus=g, periods=list(periods))


def merge(g, a):
    return step("merge", modulus=g, period=a)


CASES = [
    ("packing", [2, 2, 10**30], DENSITY, []),
    ("exact", [2, 2, 10**30], DENSITY, []),
    ("covering", {10**30: 10**30 - 1}, DENSITY, []),
    ("packing", [2, 4, 4], step("sublist", periods=[4, [4, 1]]), [[4, 4]]),
    ("exact", [2, 4, 4], step("sublist", periods=[2, [4, 2]]), [[2, 4, 4]]),
    ("packing", [3, 3, 10], shorten(9), [[3, 3, 9]]),
    ("packing", [3, 4], shorten(3), [[3, 3]]),
    ("packing", {2: 63, 2**64: 1}, shorten(2**63), [{2: 63, 2**63: 1}]),
    ("covering", [2, 3, 4, 9], shorten(3), [[2, 3, 3, 3]]),
    ("exact", [2, 4, 6, 6, 12], step("cut", modulus=6), [[4, 6, 6, 6, 6, 6, 12]]),
    ("exact", [4, 6], step("cut", modulus=5), [[4, 6]]),
    ("exact", [3, 6, 9, 9], rescale(3), [[4, 6, 6]]),
    ("exact", [3, 3, 6], rescale(3), [[2]]),
    ("exact", [6, 9], rescale(3), [[6, 9]]),
    ("exact", [2, 8, 8, 8], coarsen(2, 8), [[2, 2]]),
    ("exact", [6, 8, 8, 8, 8, 8], coarsen(2, 8, 7), [[2, 2, 6]]),
    ("exact", [6, 8, 9], coarsen(2, 8, 9), [[2, 6]]),  # 2 does not divide 9
    ("exact", [6, 8, 18], coarsen(2, 8, 18), [[2, 6]]),  # 18 shares too much with 6
    ("exact", [3, 9], confine(3, 9), [[3, 9]]),
    ("exact", [6, 9], confine(3, 9), [[3, 9]]),
    ("exact", [9], confine(3, 9), [[9]]),
    ("exact", [2, 2, 2, 9], confine(3, 9), [[3, 3, 3, 9]]),
    # 12 is listed but not sealed. It is kept only if the list is dense and the listed fill a class.
    ("exact", [4, 4, 6, 6, 12, 12], confine(2, 6, 12), [[2, 6, 6, 12, 12]]),
    ("exact", [4, 6, 6, 12, 12], confine(2, 6, 12), [[2, 6, 6]]),
    ("exact", [4, 6, 6, 6, 12, 12, 12], confine(2, 6, 12), [[2, 6, 6, 6]]),
    ("exact", [2, 4, 4], merge(1, 4), [[2, 2]]),
    ("exact", [2, 4, 4], merge(2, 4), [[2, 2]]),
    ("exact", [2, 3, 6], merge(1, 6), []),
    ("exact", [4] * 4, merge(1, 4), [[2, 2]]),
    ("exact", [6] * 6, merge(1, 6), [[2, 2], [3, 3, 3]]),
    ("exact", [6] * 6, merge(2, 6), [[2, 2]]),
    # One task fewer than the bound of Lam and Leung, for the primes 2, 3, 5 and for 3, 5, 7.
    ("exact", {6: 5, 30: 5}, merge(1, 30), [[6] * 6, [6] * 5 + [10, 15]]),
    (
        "exact",
        {15: 11, 21: 3, 105: 13},
        merge(1, 105),
        [{15: 12, 21: 3, 35: 2}, {15: 11, 21: 5, 35: 1}],
    ),
    ("exact", {300: 300}, merge(150, 300), [{150: 150}]),
    ("exact", THIRDS | {3**37: 3}, merge(1, 3**37), [THIRDS | {3**36: 3}]),  # past a float
]

ONE_OF_64 = "it must shorten one task, of at most 64"
MORE_STATES = "the other tasks have more joint states"
NOT_PROPER = "the modulus is no proper common divisor"
NOT_ALONE = "the period is absent, or divides another"
TOO_MANY = "the tasks are too many for the theorem of Lam and Leung"

# Each list has a schedule. The first step breaks one condition, and any others build on it.
FALSE = [
    ("packing", [2, 2], [DENSITY], "the density is not above one"),
    ("exact", [2, 2], [DENSITY], "the density is not above one"),
    ("covering", [2, 2], [DENSITY], "the density is not below one"),
    ("packing", [2, 3], [RIGIDITY, *COPRIME], "the density is not one"),
    ("covering", [2, 2, 3], [RIGIDITY, *COPRIME], "the density is not one"),
    (
        "packing",
        [2, 2],
        [step("sublist", periods=[[2, 3]]), DENSITY],
        "it keeps a task that the list does not have",
    ),
    ("packing", [2, 4, 4], [shorten(3), DENSITY], ONE_OF_64),
    ("packing", [3, 4, 5, 8], [shorten(7)], MORE_STATES),  # 3 4 5 7 has no schedule
    ("exact", [4, 4, 4, 8, 8], [rescale(3), DENSITY], "the modulus does not divide every period"),
    ("exact", [2], [rescale(2)], "no residue or no task is left"),
    ("exact", [4, 4], [coarsen(2, 3)], "none of the listed periods is sealed"),
    ("exact", [4, 8], [confine(2, 8)], "none of the listed periods is sealed"),
    ("exact", [2, 4], [merge(1, 4)], "the density is not one"),
    ("exact", [2, 4, 4], [merge(3, 4)], NOT_PROPER),
    ("exact", [2, 2], [merge(2, 2)], NOT_PROPER),
    ("exact", [2, 4, 4], [merge(1, 2)], NOT_ALONE),
    ("exact", [2, 2], [merge(1, 3)], NOT_ALONE),
    ("exact", UNCUTTABLE, [merge(1, 30)], TOO_MANY),
    ("exact", [15] * 13 + [105] * 14, [merge(1, 105)], TOO_MANY),
]

# Conditions with room to spare: one past them the step may be true, but nothing proves it.
UNPROVED = [
    ("packing", [3, 3, 10], shorten(8), MORE_STATES),
    ("packing", [3, 3], shorten(9), ONE_OF_64),
    ("packing", {2: 64, 2**65: 1}, shorten(2**64), ONE_OF_64),
    ("exact", [2, 2, 4], rescale(2), "no residue or no task is left"),
    ("exact", {301: 301}, merge(43, 301), TOO_MANY),
]


@pytest.mark.parametrize(("problem", "periods", "taken", "cases"), CASES)
def test_cases(problem, periods, taken, cases):
    assert apply(claim(problem, periods), taken) == [claim(problem, case) for case in cases]


@pytest.mark.parametrize("problem", ["packing", "covering"])
def test_a_dense_list_is_exact(problem):
    assert apply(claim(problem, [2, 3, 6]), RIGIDITY) == [claim("exact", [2, 3, 6])]


@pytest.mark.parametrize(("problem", "periods", "steps", "why"), FALSE)
def test_false_certificates(problem, periods, steps, why):
    assert has_schedule(periods, problem)
    assert objection(problem, periods, *steps) == f"step 1 ({steps[0]['rule']}): {why}"


@pytest.mark.parametrize(("problem", "periods", "taken", "why"), UNPROVED)
def test_unproved_steps(problem, periods, taken, why):
    assert objection(problem, periods, taken) == f"step 1 ({taken['rule']}): {why}"


def test_a_merger_with_too_many_ways_is_refused_and_not_cut_short(monkeypatch):
    monkeypatch.setattr(arithmetic, "MOST_CASES", 2)
    assert len(apply(claim("exact", {6: 6}), merge(1, 6))) == 2
    assert objection("exact", {12: 12}, merge(1, 12)).endswith(TOO_MANY)


@pytest.mark.parametrize(
    ("counts", "bound", "side"),
    [
        ({3: 3}, 1, 0),
        ({2: 1, 4: 2}, 1, 0),
        ({3: 3, 10**40: 1}, 1, 1),
        ({3: 2, 3 * 10**40: 10**40 - 1}, 1, -1),
        ({2**64: 2**64 + 1}, 1, 1),
        ({2**64: 2**64 - 1}, 1, -1),
        ({6: 1, 2: 1}, Fraction(2, 3), 0),
        ({6: 1, 2: 1}, Fraction(3, 5), 1),
    ],
)
def test_densities_are_compared_exactly(counts, bound, side):
    assert arithmetic.compare_density(Instance(counts), bound) == side
