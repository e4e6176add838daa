"""The Python reduction from formulas builds the instance that the Coq theorems are about."""

from itertools import product
from random import Random

import pytest

from pinwheel.problems import Formula, TooLarge
from pinwheel.reductions.rings import RingReduction
from proofs_coq.evaluation import reduce_formula
from tests.coq import needs_coq

pytestmark = needs_coq

SHORT_CLAUSES = [[], [1], [-1], [2], [1, -2], [2, -2], [1, 1, -1]]
SMALL = [list(clauses) for size in range(3) for clauses in product(SHORT_CLAUSES, repeat=size)]


def random_clauses(seed):
    """Up to six clauses of up to seven literals, over variables that leave gaps."""
    random = Random(seed)
    variables = random.sample(range(1, 9), random.randint(1, 6))
    return [
        [random.choice([-1, 1]) * random.choice(variables) for _ in range(random.randint(0, 7))]
        for _ in range(random.randint(1, 6))
    ]


CASES = [*SMALL, *map(random_clauses, range(40)), [[2**63 - 1, -5, 1, 2, 3], [1 - 2**63]]]


def renamed(triples):
    """The triples, with the elements of each set numbered in the order of first appearance."""
    numbers = [{}, {}, {}]
    return [
        tuple(known.setdefault(e, len(known)) for known, e in zip(numbers, triple, strict=True))
        for triple in triples
    ]


def is_as_in_coq(reduction, formula):
    ours, theirs = reduction.three_dm(formula), reduce_formula(formula.clauses)
    assert theirs.valid
    assert all(set(column) == set(range(theirs.q)) for column in zip(*theirs.triples, strict=True))
    return ours.q == theirs.q and renamed(ours.triples) == renamed(theirs.triples)


def test_the_instance_is_that_of_coq():
    for clauses in CASES:
        assert is_as_in_coq(RingReduction(), Formula(clauses)), clauses


def test_unused_variables_make_no_difference():
    assert is_as_in_coq(RingReduction(), Formula([[1, 2, -1, 3, 2], []], variables=40))


class RepeatsTheFirstLiteral(RingReduction):
    def fill_clause(self, clause):
        return super().fill_clause((clause[0], *clause) if len(clause) == 2 else clause)


class SplitsFromTheEnd(RingReduction):
    def split_clause(self, clause, new_variables):
        return super().split_clause(clause[::-1] if len(clause) > 3 else clause, new_variables)


class RingsRunBackwards(RingReduction):
    def places(self, formula):
        places = super().places(formula)
        before = {place.following: place.number for place in places}
        return [place._replace(following=before[place.number]) for place in places]


@pytest.mark.parametrize("variant", [RepeatsTheFirstLiteral, SplitsFromTheEnd, RingsRunBackwards])
def test_a_variant_that_keeps_the_answer_and_the_sizes_is_noticed(variant):
    assert not all(is_as_in_coq(variant(), Formula(clauses)) for clauses in CASES)


@pytest.mark.parametrize("clauses", [[[1]] * 72, [[]] * 36, [[1] * 74], [[2**63]]])
def test_a_formula_past_the_limit_is_refused(clauses):
    with pytest.raises(TooLarge):
        reduce_formula(clauses)
