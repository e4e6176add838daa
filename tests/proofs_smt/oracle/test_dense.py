"""Dense lists off the paper's path: each method against brute force, each no against a plant."""

from itertools import combinations, cycle, islice
from math import gcd, lcm, prod
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

import strategies as generate
from benchmarks import workloads
from pinwheel.problems import Cut, Cuts, Instance, check_schedule
from pinwheel.reductions import Construction
from pinwheel.refutations import check_refutation
from pinwheel.refutations.arithmetic import mergers
from proofs_smt.oracle import Infeasible, decide
from proofs_smt.oracle.dense.bundles import bundled_flows
from proofs_smt.oracle.dense.merging import Merging
from proofs_smt.oracle.dense.neighbors import crowded_out
from proofs_smt.oracle.dense.search import DenseSearch
from proofs_smt.oracle.dense.slack import SlackSearch
from proofs_smt.oracle.dense.subsystems import unfilled
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling
from proofs_smt.oracle.shared.flow import Flow
from tests.brute_force import has_classes, near_coverings
from tests.known import UNCUTTABLE


def posed(periods):
    """What a method is asked: the tasks above the gcd, the gcd, and the classes left to them."""
    g = gcd(*periods)
    return Instance.of(sorted(a for a in periods if a > g)), g, g - list(periods).count(g)


def merging(tasks, g, classes):
    return Merging(tasks, g, Effort(), lambda *_: None).outcome()


def few_periods(tasks, g, classes):
    return SlackSearch(effort := Effort(), DenseSearch(effort).fill).few_periods(tasks, g, classes)


def unfilled_class(tasks, g, classes):
    return unfilled(tasks)


def neighbors(tasks, g, classes):
    return crowded_out(tasks, g, Effort()) if classes == 2 else None


# Each must refute more than so many of the sampled noes.
METHODS = {merging: 20, few_periods: 20, unfilled_class: 20, neighbors: 1}


def samples():
    return [periods for periods in near_coverings() if len(set(periods)) > 1]


@pytest.mark.parametrize(("method", "least"), METHODS.items())
def test_a_no_agrees_with_brute_force(method, least):
    yes = [periods for periods in samples() if has_classes(periods)]
    no = [periods for periods in samples() if not has_classes(periods)]
    assert not any(isinstance(method(*posed(periods)), Infeasible) for periods in yes)
    assert sum(isinstance(method(*posed(periods)), Infeasible) for periods in no[::4]) > least


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=40)
@given(system=generate.covering_systems(max_period=360))
def test_no_planted_system_is_refuted(method, system):
    periods = [a for _, a in system]
    if len(set(periods)) > 1:
        assert not isinstance(method(*posed(periods)), Infeasible)


def test_merging_schedules_every_small_yes():
    for periods in filter(has_classes, samples()):
        tasks, g, classes = posed(periods)
        filling = merging(tasks, g, classes)
        assert isinstance(filling, Filling)
        cuts = [Cut(1, 1, g), *sorted(filling.cuts, key=lambda cut: cut.modulus)]
        check_schedule(Instance.of(periods), Cuts(cuts))


def test_merging_keeps_away_from_a_system_that_no_cuts_build():
    assert merging(*posed(UNCUTTABLE)) is None


def roots_of_unity(primes):
    """Exact coordinates for the roots of order prod(primes): a tensor product, prime by prime."""
    roots = np.ones((1, 1), dtype=int)
    for p in primes:
        roots = np.kron(roots, np.vstack([np.eye(p - 1, dtype=int), -np.ones(p - 1, dtype=int)]))
    return roots


@pytest.mark.parametrize(("primes", "most"), [((2, 3), 6), ((3, 5), 8), ((2, 3, 5), 6)])
def test_mergers_are_the_vanishing_sums_of_roots_of_unity(primes, most):
    roots, points = roots_of_unity(primes), list(np.ndindex(*primes))

    def is_polygons(chosen):
        """A regular p-gon is a line in the direction of p."""
        if not chosen:
            return True
        first = min(chosen)
        lines = (
            {(*first[:axis], k, *first[axis + 1 :]) for k in range(p)}
            for axis, p in enumerate(primes)
        )
        return any(line <= chosen and is_polygons(chosen - line) for line in lines)

    for count in range(1, most + 1):
        sets = np.array([(0, *rest) for rest in combinations(range(1, len(roots)), count - 1)])
        vanishing = [{points[i] for i in row} for row in sets[~roots[sets].sum(axis=1).any(axis=1)]]
        ways = mergers(len(roots), count)
        assert (ways is None) == (not all(map(is_polygons, vanishing)))
        assert ways or ways is None or not vanishing


def blocks(n, *products):
    return Instance(run for m in products for run in ((n * m, 1), (3 * n * m, m - 3)))


@pytest.mark.parametrize("owners", [(5, 7) * 3, (7, 7, 11) * 3, (5, 7, 11) * 4])
def test_a_bundled_flow_finds_the_prime_of_each_block(owners):
    """With four blocks for each prime, what is left of three primes must share one color."""
    random, n = Random(0), len(owners) // 3
    for _ in range(4):
        others = (prod(random.sample([1, 5, 7, 11, 13], 2)) for _ in owners)
        tasks = blocks(n, *(p * m for p, m in zip(owners, others, strict=True)))
        fillings = (flow.filling(Effort()) for flow in bundled_flows(Flow(tasks, n, n)))
        cuts = sorted(next(filter(None, fillings)).cuts, key=lambda cut: cut.modulus)
        check_schedule(tasks, Cuts([Cut(1, 1, n), *cuts]))


def test_a_witness_with_too_few_neighbors_to_fill_its_color():
    no = decide(blocks(3, 5, 5 * 7, 7, 7 * 11, 7 * 13, 11, 11, 11 * 13, 7 * 11))
    assert (no.method, no.periods) == ("unfilled class", (15, 45, 105, 315))
    assert no.certify()["version"] == 1


def test_a_no_beside_a_yes_that_has_all_its_primes():
    no = decide(side_by_side(workloads.graph(9, False, 1), workloads.graph(10, True, 1)))
    assert "keeps others out" in no.reason
    check_refutation(no.certify())


@pytest.mark.parametrize("n", [6, 9])
def test_reused_markers_are_scheduled(n):
    class Reused(Construction):
        def marker_supply(self, n):
            return cycle(islice(super().marker_supply(n), n + 2))

    assert decide(Reused().instance(workloads.graph(n, True, seed=3))).word == "feasible"


def side_by_side(*graphs):
    runs = (run for graph in graphs for run in workloads.reduced(graph).runs)
    return Instance((len(graphs) * a, count) for a, count in runs)


def test_two_outputs_side_by_side_that_share_their_primes():
    first, second = (workloads.graph(12, True, seed) for seed in (1, 2))
    assert decide(side_by_side(first, second), engine="z3").word == "feasible"
    no = decide(side_by_side(workloads.graph(6, True, 1), workloads.graph(2, False, 1)))
    check_refutation(no.certify())


@pytest.mark.parametrize("products", [(35, 55, 77), (77, 91, 143)])
def test_three_blocks_that_meet_in_pairs_only(products):
    runs = [run for m in products for run in ((m, 1), (3 * m, m - 3))]
    assert decide(runs).word == "infeasible"


@pytest.mark.parametrize(
    "core", [(6, 10, 14), (6, 15, 21, 33), (4, 6, 6, 10), (6, 6, 6, 10, 10, 15)]
)
def test_padding_hides_no_fault(core):
    assert not has_classes(core)
    random, length = Random(0), lcm(*core)
    # The padding is 20 periods, each with a twentieth of the density that is left.
    left = length - sum(length // a for a in core)
    padding = [(20 * length * m, m * left) for m in random.sample(range(1, 60), 20)]
    instance = Instance([*Instance.of(core).runs, *padding])
    assert instance.is_dense
    assert decide(instance).word == "infeasible"
