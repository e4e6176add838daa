"""Large and disguised instances, hostile numbers, limits, and the exported queries."""

from itertools import combinations
from math import gcd
from random import Random

import pytest

from benchmarks import workloads
from pinwheel.problems import Instance, Residues, check_residues
from proofs_smt.oracle import ENGINES, decide
from properties.mutants import MUTANTS
from tests.conftest import ask_cvc5
from tests.known import PUBLISHED, UNCUTTABLE

WORD = {True: "feasible", False: "infeasible"}
HARD = [3, 7, 9, 12, 16, 22, 26, 30, 39, 41, 41, 47]
P, Q = 2**61 - 1, 2**89 - 1  # primes


def grafted(host, period, guest):
    """The host, with one task of this period replaced by a copy of the guest."""
    kept = [(a, count - (a == period)) for a, count in host.counts.items()]
    return Instance([run for run in kept if run[1]] + [(period * a, c) for a, c in guest.runs])


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize("q", [2, 5, 10])
def test_whole_chains(q, answer):
    instance = workloads.reduced(workloads.three_dm(q, answer, seed=1))
    assert decide(instance, engine="z3").word == WORD[answer]


@pytest.mark.parametrize("answer", [True, False])
@pytest.mark.parametrize("n", [2, 5, 6])
@pytest.mark.parametrize("host", [[2, 2], [3, 3, 3], [2, 4, 4], [2, 6, 6, 6], UNCUTTABLE], ids=str)
def test_grafting_hides_nothing(host, n, answer):
    host, guest = Instance.of(host), workloads.reduced(workloads.graph(n, answer, seed=0))
    for period in host.counts:
        assert decide(grafted(host, period, guest), engine="z3").word == WORD[answer]
    for period in (min(guest.counts), max(guest.counts)):
        assert decide(grafted(guest, period, host), engine="z3").word == WORD[answer]


@pytest.mark.parametrize("answer", [True, False])
def test_a_graft_beside_others_that_share_its_modulus(answer):
    guests = (
        workloads.reduced(workloads.graph(6, answer, 0)),
        Instance.of(UNCUTTABLE),
        Instance({3: 3}),
    )
    instance = Instance((3 * a, count) for guest in guests for a, count in guest.runs)
    assert decide(instance, engine="z3").word == WORD[answer]


@pytest.mark.parametrize(
    "seed", [0, 1, 2, *(pytest.param(s, marks=pytest.mark.slow) for s in range(3, 6))]
)
def test_an_uncuttable_system_refined_and_nested(seed):
    random, instance = Random(seed), Instance.of(UNCUTTABLE)
    for _ in range(12):
        q = random.choice([2, 3, 5, 7, 11, 1000])
        guest = random.choice([Instance({q: q}), Instance({q: q}), Instance.of(UNCUTTABLE)])
        instance = grafted(instance, random.choice(list(instance.counts)[:8]), guest)
    verdict = decide(grafted(Instance({3: 3}), 3, instance), engine="z3")
    assert isinstance(verdict.schedule, Residues)
    check_residues(verdict.instance, verdict.schedule)


@pytest.mark.parametrize("name", ["markers-reversed", "repeated-marker", "product-from-five"])
def test_variant_constructions_are_decided(name):
    construction = MUTANTS[name].construction()
    verdict = decide(construction.instance(workloads.graph(10, False, seed=0)), engine="z3")
    assert verdict.word == WORD[MUTANTS[name].unsound]


def test_reasons_that_a_person_can_follow():
    assert "13/12" in decide(Instance.of([2, 3, 4])).reason
    assert decide(Instance.of([2, 3, 6])).periods == (2, 3)
    verdict = decide(workloads.reduced(workloads.graph(2, False, seed=0)))
    assert (len(verdict.periods), verdict.modulus) == (3, 2)
    assert all(gcd(a, b) == 2 for a, b in combinations(verdict.periods, 2))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("runs", "word"),
    [
        ({10**18: 10**18}, "feasible"),
        ({2: 1, 2 * P * Q: P * Q}, "feasible"),
        ({2 * P: P, 2 * Q: Q}, "feasible"),
        ({2: 1, 10**18: 1, P * Q: 1}, "feasible"),
        ({**{2**k: 1 for k in range(1, 80)}, 2**80: 2}, "feasible"),
        ({2: 1, 3: 1, P * Q: 2}, "infeasible"),
        ({3: 1, 4: 2, 10**18: 1}, "infeasible"),
        ({4: 1, 6: 1, 12 * P: 7 * P}, "feasible"),
    ],
)
def test_huge_periods(runs, word, engine):
    assert decide(Instance(runs), engine=engine).word == word


def test_the_time_limit_gives_unknown():
    verdict = decide(Instance.of(HARD), engine="z3", timeout=0.3)
    assert (verdict.word, verdict.reason) == ("unknown", "the time limit of 0.3 s ran out")


def test_the_z3_engine_uses_no_other_method():
    methods = {decide(Instance.of(periods), engine="z3").method for periods, _ in PUBLISHED[:12]}
    assert "windows" in methods
    assert not any("state" in method or "folding" in method for method in methods)


@pytest.mark.parametrize("options", [{"engine": "fast"}, {"timeout": 0}, {"timeout": float("nan")}])
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        decide(Instance.of([2]), **options)


def test_cvc5_confirms_the_queries():
    instances = [Instance.of(a) for a in ([3, 4, 5, 7], [2, 5, 7, 100], [3, 4, 5, 8], UNCUTTABLE)]
    instances += [Instance.of([4, 4, 6, 12, 18, 18, 18, 18, 36]), Instance.of([4, 4, 4, 6, 12])]
    instances += [Instance({6: 3, 10: 2, 15: 1, 30: 7})]
    instances += [workloads.reduced(workloads.graph(n, False, seed=0)) for n in (2, 5, 12)]
    instances += [workloads.reduced(workloads.three_dm(2, answer, seed=0)) for answer in WORD]
    refuted = set()
    for instance in instances:
        verdict = decide(instance, engine="z3")
        for query in verdict.queries:
            assert ask_cvc5(query.smtlib()) == ("sat" if verdict.word == "feasible" else "unsat")
            refuted |= {query.name} if verdict.word == "infeasible" else set()
    assert refuted == {"coloring", "flat", "stretch"}
