"""The oracle against published answers and theorems."""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import lcm
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import strategies as generate
from pinwheel.problems import Instance
from proofs_smt.oracle import ENGINES, decide
from tests.known import DENSE_COUNTS, PARETO, PUBLISHED

SLOW_FOR_Z3 = [5, 6, 8, 9, 9, 11, 14, 16]


def word(periods, **options):
    return decide(Instance.of(periods), **options).word


@pytest.mark.parametrize("engine", ENGINES)
def test_published_verdicts(engine):
    assert len(PUBLISHED) == 54
    for periods, expected in PUBLISHED:
        if engine == "auto" or periods != SLOW_FOR_Z3:
            assert word(periods, engine=engine) == expected, periods


@pytest.mark.slow
def test_the_published_verdict_that_takes_z3_a_minute():
    assert (SLOW_FOR_Z3, word(SLOW_FOR_Z3, engine="z3")) in PUBLISHED


def disagreements(lists, engine):
    def expected(periods):
        dominates = (all(map(int.__ge__, periods, least)) for least in PARETO[len(periods)])
        return "feasible" if any(dominates) else "infeasible"

    return [periods for periods in lists if word(periods, engine=engine) != expected(periods)]


def sorted_lists(tasks):
    return list(combinations_with_replacement(range(1, 21), tasks))


@pytest.mark.parametrize(("engine", "size"), [("auto", 1000), ("z3", 40)])
def test_a_sample_against_the_pareto_surfaces(engine, size):
    # Most lists are far from the surface, so the sample is of those near it.
    lists = [a for k in PARETO for a in sorted_lists(k) if 0.8 < sum(1 / b for b in a) < 1.05]
    assert not disagreements(Random(0).sample(lists, size), engine)


@pytest.mark.slow
@pytest.mark.parametrize("tasks", PARETO)
def test_all_lists_against_the_pareto_surfaces(tasks):
    assert not disagreements(sorted_lists(tasks), "auto")


@pytest.mark.slow
@pytest.mark.parametrize("tasks", [2, 3, 4])
def test_z3_alone_against_the_pareto_surfaces(tasks):
    assert not disagreements(sorted_lists(tasks), "z3")


@pytest.mark.parametrize("tasks", DENSE_COUNTS)
def test_all_dense_lists(tasks):
    words = {periods: word(periods, engine="z3") for periods in generate.dense_lists(tasks)}
    feasible = [periods for periods in words if words[periods] == "feasible"]
    assert "unknown" not in words.values()
    assert (len(words), len(feasible), len({lcm(*a) for a in feasible})) == DENSE_COUNTS[tasks]
    # In an exact covering system the two largest moduli are equal.
    assert all(periods[-1] == periods[-2] for periods in feasible if tasks > 1)


@given(st.lists(st.integers(2, 12) | st.integers(2, 300), min_size=1, max_size=40))
def test_density_five_sixths_is_feasible(wishes):
    """Kawamura, arXiv 2606.27104."""
    periods, room = [], Fraction(5, 6)
    for a in wishes:
        if Fraction(1, a) <= room:
            periods.append(a)
            room -= Fraction(1, a)
    periods += [-(-room.denominator // room.numerator)] if room else []
    assert word(periods) == "feasible"


@given(st.integers(2, 200), st.integers(2, 200), st.integers(0, 200))
def test_two_periods_are_feasible_up_to_density_one(a, b, share):
    """Kawamura, arXiv 2606.27104."""
    first = 1 + share % (a - 1)
    assert word([a] * first + [b] * (b * (a - first) // a)) == "feasible"


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=25)
@given(x=st.integers(1, 50) | st.integers(1, 10**18))
def test_two_three_and_anything_is_infeasible(engine, x):
    """Mishra, Rho and Kleinberg, arXiv 2508.18422."""
    assert word([2, 3, x], engine=engine) == "infeasible"


@given(generate.dense_instances(max_tasks=10))
def test_doubling_and_adding_a_two_keeps_the_answer(instance):
    """See Ekhad, Fraenkel and Zeilberger, arXiv 1511.04293."""
    periods = list(instance.periods())
    assert word([2, *(2 * a for a in periods)]) == word(periods) != "unknown"


@given(generate.covering_systems(max_tasks=60, max_period=3000))
def test_exact_covering_systems_are_feasible(system):
    assert word([a for _, a in system], engine="z3") == "feasible"


@given(generate.pinwheel_instances(max_tasks=7, max_period=24), st.data())
def test_order_does_not_matter_and_raising_a_period_keeps_a_yes(instance, data):
    periods = list(instance.periods())
    shuffled = data.draw(st.permutations(periods))
    assert word(shuffled) == word(periods) != "unknown"
    if word(periods) == "feasible":
        assert word([shuffled[0] + data.draw(st.integers(1, 10**6)), *shuffled[1:]]) == "feasible"
