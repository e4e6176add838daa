"""The properties catch what they should, on one seed."""

import json
from itertools import islice
from random import Random

import pytest

import strategies as generate
from pinwheel.engine.claims.one_case import judge
from pinwheel.engine.claims.profiles import shards
from pinwheel.engine.claims.records import Failure
from pinwheel.engine.claims.registry import all_properties, turn
from pinwheel.engine.claims.running import Options, run
from pinwheel.engine.claims.scoring import score
from pinwheel.engine.claims.steps_reached import is_exposed
from pinwheel.engine.mutants import claims_that_catch
from pinwheel.engine.reports.kernel import TIES
from pinwheel.exact import find_partition
from pinwheel.problems import check_residues
from pinwheel.reductions import Construction
from proofs_coq import absence
from properties import large, samplers
from properties.claims import CLAIMS, THEOREM
from properties.mutants import MUTANTS

FAULTY = [name for name, mutant in MUTANTS.items() if not mutant.harmless]
HARMLESS = [name for name, mutant in MUTANTS.items() if mutant.harmless]
AT_SIZE = [name for name, mutant in MUTANTS.items() if mutant.at_size]
PROPERTIES = {prop.name: prop for prop in all_properties() if prop.concerns_construction}


def test_the_catalogue(pinwheel):
    listed = json.loads(pinwheel("mutants", "--list", "--json").stdout)
    assert all(entry.keys() == {"name", "harmless", "description"} for entry in listed)
    assert sum(not entry["harmless"] for entry in listed) >= 30
    assert sum(entry["harmless"] for entry in listed) >= 3
    assert sum(mutant.unsound for mutant in MUTANTS.values()) >= 5
    assert sum(bool(mutant.rare) for mutant in MUTANTS.values()) >= 5


def test_the_table_of_what_catches_each_fault_is_whole():
    """To bring it up to date, run `python -m benchmarks.caught NAME`."""
    table = claims_that_catch()
    assert sorted(table) == sorted(FAULTY)
    assert all(labels and set(labels) <= CLAIMS.keys() for labels in table.values())


def jobs_on(construction, at_size):
    exposed = [prop for prop in all_properties() if is_exposed(prop, construction)]
    jobs = sorted((job for prop in exposed for job in shards(prop, 40)), key=turn)
    return [job for job in jobs if job.at_size == at_size]


@pytest.mark.parametrize("name", AT_SIZE)
def test_a_large_case_catches_a_fault_of_size(name):
    construction = MUTANTS[name].construction()
    jobs = [
        job for job in jobs_on(construction, True) if job.prop.label in claims_that_catch()[name]
    ]
    records = (run(job, construction, "0", shrink=False) for job in jobs)
    failure = next(record.failure for record in records if record.failure)
    assert failure.is_counterexample
    assert all(len(text) < 310 for _, text in failure.context)


@pytest.mark.slow
@pytest.mark.parametrize("name", AT_SIZE)
def test_no_small_case_does(name):
    construction = MUTANTS[name].construction()
    # The comparisons with Coq have a large case of their own, a graph with n = 260.
    jobs = [job for job in jobs_on(construction, False) if job.prop.label not in TIES]
    assert not any(run(job, construction, "0").failure for job in jobs)


def test_a_large_failure_shrinks_to_where_it_starts():
    construction = MUTANTS["gadget-names-wrap"].construction()
    job, options = jobs_on(construction, True)[0], Options("0", shrinking_seconds=600)
    failure = run(job, construction, "0", options=options).failure
    assert failure.size[0] == 334  # the first with a triple number 1,000


def test_the_large_cases_are_as_large_as_they_say():
    paper = Construction()
    blocks = paper.blocks(large.ring(large.MANY_TRIANGLES)).values()
    assert max(b.witness_period for b in blocks) > 2**63
    assert max(b.cell_period for b in blocks) > 2**64
    heavy = max(paper.marker_products(large.one_heavy_vertex(large.MANY_COLORS)).values())
    assert 3 * heavy > 2**24 and 3 * heavy * large.MANY_COLORS > 2**32


@pytest.mark.parametrize("name", [name for name in FAULTY if name not in AT_SIZE])
def test_a_fault_is_caught_and_shrunk(name):
    killer = claims_that_catch()[name][:1]
    failed = score(name, seed=0, profile="default", every_claim=False, first=killer).failed
    assert failed and set(killer) <= set(failed[0].labels)
    for record in failed:
        assert record.failure.is_counterexample
        if "graph" in record.failure.case:
            construction, prop = MUTANTS[name].construction(), PROPERTIES[record.name]
            small = generate.labelled_graphs() + generate.small_graphs()
            failing = (
                g.n for g in small if isinstance(judge(prop, construction, {"graph": g}), Failure)
            )
            assert record.failure.size[0] <= min(failing, default=30)


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_variant_passes_small_cases(name):
    construction = MUTANTS[name].construction()
    for prop in PROPERTIES.values():
        if is_exposed(prop, construction):
            for case in islice(prop.domain.exhaustive(), 30):
                assert not isinstance(judge(prop, construction, case), Failure), prop.name


def test_a_variant_gets_only_graphs_whose_schedule_it_can_list():
    def graphs_for(construction):
        batch = samplers.LISTED_GRAPHS.draw(Random(0), 1, construction)
        return [one.case["graph"] for one in batch.cases]

    def is_too_large(graph):
        return variant.instance(graph).tasks > samplers.MOST_TASKS

    variant = MUTANTS["markers-reversed"].construction()
    assert any(map(is_too_large, graphs_for(Construction())))
    graphs = graphs_for(variant)
    assert not any(map(is_too_large, graphs))
    assert len(graphs) >= 200 and sum(graph.n >= 8 for graph in graphs) >= 50


@pytest.mark.slow
@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_variant_passes_a_default_run(name):
    assert not score(name, seed=0, profile="default", every_claim=False).failed


@pytest.mark.parametrize("name", PROPERTIES)
def test_every_property_catches_a_mutant(name):
    prop = PROPERTIES[name]
    if prop.label in TIES and absence():
        pytest.skip(absence())
    known = [mutant for mutant in FAULTY if prop.label in claims_that_catch()[mutant]]
    variants = [MUTANTS[mutant].construction() for mutant in known]
    relevant = [variant for variant in variants if is_exposed(prop, variant)]
    cases = [*islice(prop.domain.exhaustive(), 30), *prop.domain.landmarks()]
    if not cases:
        for sampler in prop.domain.samplers.values():
            cases += [one.case for one in sampler.draw(Random(0), 0.02, Construction()).cases]
    if scale := prop.domain.scale:
        cases.append(scale.case(scale.least))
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


@pytest.mark.slow
def test_the_table_names_the_claims(pinwheel):
    row = pinwheel("mutants", "selection-inverted", "--seeds", "2").stdout.splitlines()[-1].split()
    assert row[:2] == ["selection-inverted", "2/2"]
    assert row[-2:] == ["thm:source", "thm:main/chain"]
