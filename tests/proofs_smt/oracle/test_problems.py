"""Covering and exact packing, against brute force and planted schedules."""

import json
from fractions import Fraction
from itertools import combinations_with_replacement
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import strategies as generate
from pinwheel.problems import PROBLEMS, Cycle, Instance, Invalid, Residues, check_schedule
from proofs_smt.oracle import ENGINES, decide, decide_by_definition
from tests.brute_force import has_schedule

WORD = {True: "feasible", False: "infeasible"}
NEAR_ONE = [
    periods
    for tasks in (2, 3, 4)
    for periods in combinations_with_replacement(range(2, 8), tasks)
    if Fraction(9, 10) < Instance.of(periods).density < Fraction(6, 5)
]


@pytest.mark.parametrize("engine", ENGINES)
def test_covering_agrees_with_brute_force(engine):
    answers = [has_schedule(periods, "covering") for periods in NEAR_ONE]
    assert [decide(a, problem="covering", engine=engine).word for a in NEAR_ONE] == [
        WORD[answer] for answer in answers
    ]
    assert 10 < sum(answers) < len(answers) - 10


def test_exact_packing_agrees_with_brute_force():
    random, answers = Random(0), []
    while len(answers) < 200:
        periods = random.choices([4, 6, 8, 9, 10, 12, 15, 18, 20, 30], k=random.randint(2, 7))
        if Instance.of(periods).density <= 1:
            answers.append(has_schedule(periods, "exact"))
            assert decide(periods, problem="exact").word == WORD[answers[-1]], periods
    assert 40 < sum(answers) < 160


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_definitions_alone_agree_with_brute_force(problem):
    for periods in [a for a in NEAR_ONE if len(a) < 4] + [(2, 4, 8, 8), (3, 4, 4, 6)]:
        assert decide_by_definition(periods, problem).word == WORD[has_schedule(periods, problem)]


@settings(max_examples=40)
@given(generate.covering_systems(max_period=360), st.randoms(use_true_random=False))
def test_any_part_of_a_planted_system_packs_exactly(system, random):
    kept = random.sample(system, random.randint(1, len(system)))
    assert decide([a for _, a in kept], problem="exact").word == "feasible"


@settings(max_examples=40)
@given(st.lists(st.integers(0, 6), min_size=1, max_size=24), st.integers(0, 2))
def test_a_planted_covering_is_found(word, idlers):
    """Each agent's period is its shortest rest in the word, so none could be longer."""
    rests = {}
    for slot, agent in enumerate(word):
        rests[agent] = min(rests.get(agent, len(word)), (word * 2)[slot + 1 :].index(agent) + 1)
    periods = [*rests.values(), *[10**9] * idlers]
    assert decide(periods, problem="covering").word == "feasible"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("periods", "answer"),
    [
        ([2, 3, 5], False),
        ([2, 3, 5, 9], False),
        ([2, 3, 5, 9, 17], False),
        ([3, 4, 4, 5], False),
        ([2, 4, 8, 8], True),
        ([3, 5, 5, 5, 7], True),
    ],
)
def test_known_coverings(periods, answer, engine):
    assert decide(periods, problem="covering", engine=engine).word == WORD[answer]


def test_coverings_past_the_state_search():
    assert decide(range(20, 80), problem="covering").word == "feasible"
    assert decide([2, 3, 5, 10**12], problem="covering").word == "infeasible"


@pytest.mark.parametrize(
    ("periods", "schedule", "valid"),
    [
        ([2, 3], Cycle.of([0, 1]), {"packing"}),
        ([2, 2, 5], Cycle.of([0, 1]), {"covering"}),
        ([2, 4], Residues({2: [0], 4: [1]}), {"packing", "exact"}),
        ([2, 4, 4], Cycle.of([0, 1, 0, 2]), set(PROBLEMS)),
        ([2, 4, 4], Cycle.of([0, 0, 1, 2]), set()),
    ],
)
def test_the_checker_tells_the_problems_apart(periods, schedule, valid):
    for problem in PROBLEMS:
        if problem in valid:
            check_schedule(Instance.of(periods), schedule, problem)
        else:
            with pytest.raises(Invalid):
                check_schedule(Instance.of(periods), schedule, problem)


@pytest.mark.parametrize(("problem", "periods"), [("covering", "3 5 5 5 7"), ("exact", "4 6 12")])
def test_a_verdict_names_its_problem_for_verify(pinwheel, problem, periods):
    text = pinwheel("solve", periods, "--problem", problem, "--json").stdout
    assert json.loads(text)["problem"] == problem
    assert pinwheel("verify", "-", stdin=text).stdout.startswith("valid")
