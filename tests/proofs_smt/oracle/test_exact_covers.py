"""Colorings that have no room to spare, among them the periods of formulas."""

from collections import Counter
from itertools import combinations, product
from random import Random

import pytest

from benchmarks import formulas
from pinwheel.problems import Formula, Invalid
from pinwheel.refutations.checking import apply
from pinwheel.refutations.claims import NoCover
from proofs_smt.oracle import decide
from proofs_smt.oracle.certifying import covers
from proofs_smt.oracle.certifying.exact_covers import refute_exact_cover
from proofs_smt.oracle.dense.coloring import Coloring
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.solver import Answer, Status

ALL_SIGNS = list(product((1, -1), (2, -2), (3, -3)))


@pytest.mark.parametrize(
    ("reduction", "source", "word"),
    [
        ("direct", Formula(ALL_SIGNS), "infeasible"),
        ("direct", Formula(ALL_SIGNS[1:]), "feasible"),
        ("direct", Formula([[1, 2, 3, 4], []]), "infeasible"),
        ("direct", formulas.formula(8, False, seed=0), "infeasible"),
        ("paper", Formula([[1], [-1, 2], [-2]]), "infeasible"),
        ("paper", Formula([[1, -2, 3]]), "feasible"),
        *(
            pytest.param(name, formulas.formula(size, yes, seed=9), word, marks=pytest.mark.slow)
            for name, size in (("direct", 91), ("paper", 8))
            for yes, word in ((True, "feasible"), (False, "infeasible"))
        ),
    ],
)
def test_the_periods_of_a_formula_get_its_answer(reduction, source, word):
    verdict = decide(formulas.periods(source, reduction))
    assert verdict.word == word
    if word == "infeasible":
        assert verdict.certify()["version"] == 1  # `certify` runs the checker


def steps_of(claim, argument):
    """Replay the proof by the checker's rule, and count its steps."""
    (first,) = argument
    cases = apply(claim, first.fields)
    assert len(cases) == len(first.cases)
    return 1 + sum(map(steps_of, cases, first.cases))


def has_cover(claim):
    choices = combinations(claim.groups, min(claim.colors, len(claim.groups)))
    return any(claim.periods <= set().union(*chosen) for chosen in choices)


def test_just_the_true_claims_are_proved():
    random, outcomes = Random(0), Counter()
    weights = dict(enumerate([1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 2], start=1))  # 4 colors of 4
    fitting = [
        group
        for size in (2, 3, 4)
        for group in combinations(weights, size)
        if sum(map(weights.get, group)) in (3, 4)
    ]
    for _ in range(200):
        groups = frozenset(random.sample(fitting, random.randint(12, 22)))
        claim = NoCover(frozenset(weights), groups, 4)
        if set().union(*groups) != claim.periods:
            continue
        if has_cover(claim):
            with pytest.raises(Invalid, match="have a coloring"):
                refute_exact_cover(claim, weights)
            outcomes["false"] += 1
        else:
            outcomes[min(steps_of(claim, refute_exact_cover(claim, weights)), 2)] += 1
    assert min(outcomes["false"], outcomes[1], outcomes[2]) > 5


def ring(first, length):
    return [tuple(sorted((first + i, first + (i + 1) % length))) for i in range(length)]


def pairs_to_cover(groups):
    periods = frozenset().union(*groups)
    return NoCover(periods, frozenset(groups), len(periods) // 2), dict.fromkeys(periods, 1)


def test_choices_that_have_no_part_in_the_contradiction_are_left_out():
    """Each even ring can be covered in two ways, and forces more than the two small cliques do."""
    even_rings = [pair for first in range(100, 400, 10) for pair in ring(first, 10)]
    claim, weights = pairs_to_cover(
        [*even_rings, *combinations(range(1, 6), 2), *combinations(range(6, 11), 2)]
    )
    assert steps_of(claim, refute_exact_cover(claim, weights)) < 20


PIGEONS, WEIGHTS = pairs_to_cover(list(product(range(1, 10), range(11, 18))))


def test_a_pigeonhole_argument_is_closed_by_weights():
    assert steps_of(PIGEONS, refute_exact_cover(PIGEONS, WEIGHTS)) == 1


def test_weights_that_z3_gave_up_on_are_asked_for_again_with_more_work(monkeypatch):
    limits, statuses = [], [Status.UNKNOWN, Status.UNSAT]

    def ask(text, rlimit):
        limits.append(rlimit)
        return Answer(statuses.pop(0))

    monkeypatch.setattr(covers, "ask", ask)
    weigher = covers.Weigher(PIGEONS)
    assert [weigher.closing_step(cases) for cases in (10, 200, 300, 500, 10**6)] == [None] * 5
    assert limits == [200 * covers._RLIMIT_PER_CASE, 500 * covers._RLIMIT_PER_CASE]


def test_z3_is_held_to_its_limit_when_it_looks_for_weights(monkeypatch):
    assert covers.Weigher(PIGEONS).closing_step(200) is not None
    monkeypatch.setattr(covers, "_RLIMIT_PER_CASE", 1)
    assert covers.Weigher(PIGEONS).closing_step(200) is None


def test_a_group_that_could_overfill_its_color_is_not_taken_for_a_no():
    """Period 4 needs one color and a half, and 12 the other half. Both colors then hold a 4."""
    counts = {4: 3, 12: 3}
    coloring = Coloring(list(counts), 2, 2, Effort(), counts)
    assert [shares for shares, _ in coloring.proposals()] == [[[4, 12]]]
