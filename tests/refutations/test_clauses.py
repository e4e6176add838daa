"""The clauses of `flat`, `digits` and `stretch`: what they mean, and how they are numbered."""

from collections import Counter
from itertools import combinations_with_replacement, product
from math import gcd

import pytest
from pysat.solvers import Solver

from pinwheel.refutations.clauses import Formula, flat_formula, stretch_formula
from pinwheel.refutations.digits import digits_formula
from tests.brute_force import has_schedule
from tests.refutations.steps import claim, objection, step

FORMULAS = {"flat": flat_formula, "digits": digits_formula, "stretch": stretch_formula}

# Stored proofs name these variables, so the numbers are part of the format.
NUMBERED = [
    ("exact", [2, 4], step("flat", cap=1), "1, 1 2, 3 4 5 6, -3 7, -4 8, -5 7, -6 8, -1 -7, -2 -8"),
    ("exact", [2, 2], step("flat", cap=1), "1, 1 2"),
    ("exact", [2, 2], step("flat", cap=1, covered="yes"), "1, 1 2"),
    ("exact", [2, 2], step("flat", cap=1, covered=True), "1, 1 2, 1, 2"),
    ("exact", [3, 3], step("flat", cap=9), "1, -4 1, -5 2 4, -6 2, -6 4, -7 3 6, -7 5, 7"),
    (
        "exact",
        [2, 3, 5],
        step("flat", cap=1),
        "1, 1 2, 3 4 5, 6 7 8 9 10, -1 11, -2 11, -3 12, -4 12, -5 12, -11 -12, "
        "-6 13, -7 13, -8 13, -9 13, -10 13, -11 -13, -12 -13",
    ),
    ("exact", [2, 4, 6], step("digits", modulus=2), "1, 2, 3, -3 -1 -2"),
    ("exact", [2, 2, 4], step("digits", modulus=2), ""),
    ("exact", [3, 6, 9], step("digits", modulus=3), None),
    (
        "exact",
        [2, 4, 4],  # only two tasks hold the digit 4, so it keeps them apart
        step("digits", modulus=1),
        "1, 2, 3, 4, 5 6, 7 8, 9 10, -9 -1 -2, -10 -4 -5, 11 12, -11 -1 -3, -12 -4 -7",
    ),
    ("packing", [2, 3], step("stretch", length=3), "-1 -4, -2 -5, -3 -6, 1 2, 2 3, 4 5 6, 5"),
    ("packing", [5], step("stretch", length=4), "3"),
    ("covering", [2], step("stretch", length=4), "1, 2, 3, 4, -1 -2, -2 -3, -3 -4"),
    (
        "covering",
        [3],
        step("stretch", length=3),
        "1, 2, 3, -4 -1, -5 -2 4, -6 -2, -6 4, -7 -3 6, -7 5, 7",
    ),
    ("covering", [2, 3], step("stretch", length=2), "1 3, 2 4, -1 -2, -3 -4"),
]

# Each list has a schedule.
FALSE = [
    (
        "exact",
        [6, 10, 15],
        step("flat", cap=1, covered=True, proof=b"0\n"),
        "the density is not one, so a slot may stay idle",
    ),
    (
        "exact",
        [3, 3, 3],
        step("digits", modulus=2, proof=b"0\n"),
        "the modulus does not divide every period",
    ),
    ("exact", [2, 2], step("flat", cap=2, proof=b"0\n"), "line 1 of the proof does not follow"),
    (
        "exact",
        [2**1100] * 3,  # past a float
        step("digits", modulus=1, proof=b""),
        "the proof ends without a contradiction",
    ),
    (
        "packing",
        [2, 2],
        step("stretch", length=2, proof=b"3 0\n-3 0\n"),
        "line 2 of the proof does not follow",
    ),
]


def formula_of(problem, periods, taken):
    return FORMULAS[taken["rule"]](claim(problem, periods), taken)


def is_satisfiable(formula, assumed=()):
    with Solver() as solver:
        for clause in formula.clauses:
            solver.add_clause(clause)
        return solver.solve_limited(assumed, expect_interrupt=True)


@pytest.mark.parametrize(("problem", "periods", "taken", "text"), NUMBERED)
def test_numbering(problem, periods, taken, text):
    expected = [] if text is None else [map(int, clause.split()) for clause in text.split(",")]
    formula = formula_of(problem, periods, taken)
    assert Counter(map(frozenset, formula.clauses)) == Counter(map(frozenset, expected))


@pytest.mark.parametrize(("problem", "periods", "taken", "why"), FALSE)
def test_false_certificates(problem, periods, taken, why):
    assert has_schedule(periods, problem)
    assert objection(problem, periods, taken) == f"step 1 ({taken['rule']}): {why}"


def test_true_certificates():
    assert not objection("exact", [2, 3], step("flat", cap=1, proof=b""))
    assert not objection("exact", [2, 3], step("digits", modulus=1, proof=b""))
    assert not objection("packing", [2, 3, 9], step("stretch", length=4, proof=b""))


def test_counters_count():
    for size, count in product(range(5), range(-1, 6)):
        least, most = Formula(), Formula()
        least.at_least(count, least.fresh(size))
        most.at_most(count, most.fresh(size))
        for values in product(*([x, -x] for x in range(1, size + 1))):
            holding = sum(x > 0 for x in values)
            assert is_satisfiable(least, values) == (holding >= count)
            assert is_satisfiable(most, values) == (holding <= count)


EXACT = [
    *combinations_with_replacement([2, 4, 6, 8, 12], 3),
    *combinations_with_replacement([3, 6, 9], 4),
    *combinations_with_replacement([4, 6, 8], 5),
    (6, 10, 15),
    (6, 6, 10, 10, 15),
    (6, 6, 6, 10, 15),
    (2, 8, 8, 8, 8),
    (2, 8, 8, 8, 8, 8),
    (2, 4, 8, 16, 16),
    (2, 6, 6, 6),
    (5,) * 5,
    (5,) * 6,
]


def test_flat_is_satisfiable_exactly_if_there_is_a_schedule():
    for periods in EXACT:
        taken = step("flat", cap=9, covered=claim("exact", periods).tasks.is_dense)
        formula = formula_of("exact", periods, taken)
        assert is_satisfiable(formula) == has_schedule(periods, "exact"), periods


def test_digits_is_satisfiable_exactly_if_there_is_a_schedule():
    for periods in EXACT:
        for g in {1, gcd(*periods)} - {max(periods)}:  # tasks of period g are not counted
            formula = formula_of("exact", periods, step("digits", modulus=g))
            assert is_satisfiable(formula) == has_schedule(periods, "exact"), (periods, g)


@pytest.mark.parametrize("problem", ["packing", "covering"])
def test_a_long_stretch_is_satisfiable_exactly_if_there_is_a_schedule(problem):
    for periods in [*combinations_with_replacement([2, 3, 4], 3), (2, 2), (2, 3), (3, 3, 3, 4)]:
        formula = formula_of(problem, periods, step("stretch", length=14))
        assert is_satisfiable(formula) == has_schedule(periods, problem), periods
