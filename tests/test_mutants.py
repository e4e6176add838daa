"""The properties catch what they should, on one seed."""

import json
from itertools import islice

import pytest

import strategies as generate
from pinwheel.exact import find_partition
from pinwheel.problems import check_residues
from proofs_coq import absence
from properties.claims import THEOREM
from properties.harness.registry import all_properties
from properties.harness.reports.kernel import TIES
from properties.harness.results.records import Failure
from properties.harness.search.one_case import judge
from properties.harness.search.steps_reached import is_exposed
from properties.mutants import MUTANTS
from properties.mutants.scoring import score

FAULTY = [name for name, mutant in MUTANTS.items() if not mutant.harmless]
PROPERTIES = {prop.name: prop for prop in all_properties() if prop.concerns_construction}


def test_the_catalogue(pinwheel):
    listed = json.loads(pinwheel("mutants", "--list", "--json").stdout)
    assert all(entry.keys() == {"name", "harmless", "description"} for entry in listed)
    assert sum(not entry["harmless"] for entry in listed) >= 30
    assert sum(entry["harmless"] for entry in listed) >= 3
    assert sum(mutant.unsound for mutant in MUTANTS.values()) >= 5
    assert sum(bool(mutant.rare) for mutant in MUTANTS.values()) >= 5


@pytest.mark.parametrize("name", MUTANTS)
def test_faults_are_caught_and_harmless_variants_are_not(name):
    failed = score(name, seed=0, profile="default", every_claim=False).failed
    assert bool(failed) != MUTANTS[name].harmless
    for record in failed:
        assert record.failure.is_counterexample
        if "graph" in record.failure.case:
            construction, prop = MUTANTS[name].construction(), PROPERTIES[record.name]
            small = generate.labelled_graphs() + generate.small_graphs()
            failing = (
                g.n for g in small if isinstance(judge(prop, construction, {"graph": g}), Failure)
            )
            assert record.failure.size[0] <= min(failing, default=30)


@pytest.mark.parametrize("name", PROPERTIES)
def test_every_property_catches_a_mutant(name):
    prop = PROPERTIES[name]
    if prop.label in TIES and absence():
        pytest.skip(absence())
    variants = [MUTANTS[mutant].construction() for mutant in FAULTY]
    relevant = [variant for variant in variants if is_exposed(prop, variant)]
    cases = [*islice(prop.domain.exhaustive(), 30), *prop.domain.landmarks()]
    results = (judge(prop, variant, case) for case in cases for variant in relevant)
    # A step that merely raises would fail any property, so only a false claim counts.
    assert any(
        isinstance(result, Failure) and result.is_counterexample and " raised " not in result.found
        for result in results
    )


@pytest.mark.parametrize("name", [name for name in MUTANTS if MUTANTS[name].unsound])
def test_the_oracle_alone_catches_an_unsound_mutant(name):
    construction = MUTANTS[name].construction()
    small = [graph for graph in generate.small_graphs() if graph.n <= 2]
    for graph in small:
        assert construction.instance(graph).is_dense
        if partition := find_partition(graph):
            check_residues(construction.instance(graph), construction.schedule(graph, partition))
    (theorem,) = (prop for prop in PROPERTIES.values() if prop.label == THEOREM)
    results = [judge(theorem, construction, {"graph": graph}) for graph in small]
    (failure,) = (result for result in results if isinstance(result, Failure))
    assert failure.kind == "refuted"
    assert "no partition, but z3 found a schedule" in failure.found


def test_the_table_names_the_claims(pinwheel):
    row = pinwheel("mutants", "selection-inverted", "--seeds", "2").stdout.splitlines()[-1].split()
    assert row[:2] == ["selection-inverted", "2/2"]
    assert row[-2:] == ["thm:source", "thm:main/chain"]
