"""The comparison with the Coq construction finds every changed output, and Coq stays optional."""

from contextlib import closing
from functools import cache, partial
from random import Random
from subprocess import Popen

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import strategies as generate
from pinwheel.engine.claims.one_case import judge
from pinwheel.engine.claims.records import Failure
from pinwheel.engine.claims.registry import all_properties
from pinwheel.engine.claims.steps_reached import is_exposed
from pinwheel.engine.reports.kernel import TIES
from pinwheel.problems import Graph, Instance, TooLarge
from pinwheel.reductions import Construction, Direct
from proofs_coq import CoqFailed, evaluation, programs
from properties import test_6_size
from properties.mutants import MUTANTS
from strategies.sampling import sample_graph, sample_three_dm
from tests.conftest import EXAMPLES
from tests.coq import needs_coq
from tests.proofs_coq.test_formulas import renamed

COMPARISONS = [prop for prop in all_properties() if prop.label in TIES]


@cache
def fixed_cases(prop):
    cases = [*prop.domain.exhaustive(), *prop.domain.landmarks()]
    if "graph" in cases[0]:  # the sizes that the main job leaves to its sampler
        cases += [{"graph": sample_graph(Random(n), n)} for n in range(4, 13)]
    return cases


def output(construction, case):
    try:
        if "graph" in case:
            return construction.instance(case["graph"]).counts
        if "formula" in case:
            return renamed(construction.three_dm(case["formula"]).triples)
        graph = construction.graph(case["source"])
        return graph.n, [(graph.position[u], graph.position[v]) for u, v in graph.edges]
    except Exception as error:
        return error


def first_change(construction):
    """Found without Coq, by holding the variant against the Python reference."""
    for prop in COMPARISONS:
        for case in fixed_cases(prop):
            if output(construction, case) != output(Construction(), case):
                return prop, case
    return None


@needs_coq
@pytest.mark.parametrize("name", MUTANTS)
def test_a_mutant_that_changes_the_output_is_caught(name):
    construction = MUTANTS[name].construction()
    change = first_change(construction)
    if MUTANTS[name].harmless:
        assert not change or judge(change[0], construction, change[1]) == ""
    elif change:
        failure = judge(change[0], construction, change[1])
        assert isinstance(failure, Failure) and failure.kind == "false"
    # A fault may start past the n that Coq evaluates, or need names that the fixed cases lack.
    elif not (MUTANTS[name].at_size or construction.__module__.endswith(".names")):
        assert not any(is_exposed(prop, construction) for prop in COMPARISONS)


@needs_coq
@pytest.mark.slow
def test_a_sound_variant_differs_and_refutes_nothing(pinwheel):
    variant = EXAMPLES / "variants/markers_from_five.py"
    said = pinwheel("test", "--construction", variant, "-k", "test_8_coq", status=1).stdout
    assert "A(G) differs from the paper's" in said
    assert "is refuted" not in said and "kernel-checked" not in said


class Rearranged(Construction):
    def gadgets(self, instance):
        return super().gadgets(instance)[::-1]

    def graph(self, instance):
        graph = super().graph(instance)
        return Graph(sorted(graph.x), graph.y[::-1], graph.z, graph.edges)

    def instance(self, graph):
        return Instance(super().instance(graph).runs[::-1])


@needs_coq
@pytest.mark.parametrize("prop", COMPARISONS, ids=lambda prop: prop.label)
def test_the_order_of_vertices_and_tasks_is_no_difference(prop):
    variant = Rearranged()
    assert {judge(prop, variant, case) for case in fixed_cases(prop)[:40:4]} == {""}


def differs_from_coq(direct, source):
    position = {e: i for part in source.parts for i, e in enumerate(part)}
    triples = [tuple(map(position.get, triple)) for triple in source.triples]
    return list(direct.instance(source).runs) != evaluation.direct_runs(source.q, triples)


@needs_coq
def test_the_direct_reduction_is_that_of_coq():
    sampled = (sample_three_dm(Random(q), q) for q in (*range(3, 13), 40))
    for source in (*generate.small_three_dms(), *sampled):
        assert not differs_from_coq(Direct(), source), source


@needs_coq
def test_another_marker_supply_in_the_direct_reduction_is_noticed():
    class MarkersAboveQ(Direct):
        steps = Construction()

    assert differs_from_coq(MarkersAboveQ(), sample_three_dm(Random(0), 5))


@needs_coq
def test_the_properties_use_the_bound_that_coq_proves():
    for n in (1, 2, 3, 5, 6, 10, 11, 682, 683):
        assert test_6_size.marker_bound(n) == evaluation.marker_bound(n)


@needs_coq
def test_the_verifier_of_coq_counts_the_residues_and_takes_any_size():
    periods = [*(2**k for k in range(1, 71)), 2**70]
    residues = [*(2**k - 1 for k in range(70)), 2**70 - 1]
    assert evaluation.accepts(periods, residues)
    assert not evaluation.accepts(periods, [*residues[:-1], 2**69 - 1])
    for few, offered in [([], []), ([1], []), ([1], [0, 0]), ([0, 1], [0, 0])]:
        assert not evaluation.accepts(few, offered)


@needs_coq
@pytest.mark.parametrize(
    ("check", "lenient"), [("check_residues", lambda *given: None), ("Instance.is_dense", True)]
)
def test_a_lenient_verifier_is_noticed(check, lenient, monkeypatch):
    (prop,) = (p for p in all_properties() if p.label == "sec:model/verifier-as-in-coq")
    case = {"system": [(0, 2), (1, 4), (3, 4)], "nudge": 1}
    assert judge(prop, Construction(), case) == ""
    monkeypatch.setattr(f"{prop.function.__module__}.{check}", lenient)
    assert "only Python accepts" in judge(prop, Construction(), case).found


def numbered(fields, keys):
    """A stranger gets the first position past the end of its part."""
    known = {v: (p, i) for p, key in enumerate(keys) for i, v in enumerate(fields[key])}
    return lambda v: known.get(v, (0, len(fields[keys[0]])))


# Parts of unequal size, shared names and members of the wrong part cannot be written in Coq.
@needs_coq
@pytest.mark.parametrize(
    "rule", ["nonempty", "endpoint", "tripartite", "degree", "no-triangle", "crowded"]
)
@settings(max_examples=10)
@given(st.data())
def test_coq_refuses_the_graphs_that_python_does(rule, data):
    fields = data.draw(generate.invalid_graphs(rule))
    number = numbered(fields, "xyz")
    edges = [(number(u), number(v)) for u, v in fields["edges"]]
    assert not evaluation.reduce_graph(len(fields["x"]), edges).valid


@needs_coq
@pytest.mark.parametrize("rule", ["nonempty", "repeat", "rare", "frequent"])
@settings(max_examples=10)
@given(st.data())
def test_coq_refuses_the_triples_that_python_does(rule, data):
    fields = data.draw(generate.invalid_three_dms(rule))
    number = numbered(fields, "rby")
    triples = [tuple(number(e)[1] for e in triple) for triple in fields["triples"]]
    assert not evaluation.reduce_three_dm(len(fields["r"]), triples).valid


@needs_coq
def test_an_error_or_a_timeout_does_not_spoil_the_next_answer(monkeypatch):
    with pytest.raises(TooLarge):
        evaluation.reduce_graph(evaluation.MAX_N + 1, [])
    with pytest.raises(CoqFailed, match="Error"):
        evaluation.runs_in_order(1, [(0, 0)])
    with monkeypatch.context() as patch, pytest.raises(CoqFailed, match="no answer"):
        patch.setattr(evaluation, "TIME_LIMIT", 0)
        evaluation.runs_in_order(1, [(0, 0, 0)])
    assert evaluation.runs_in_order(1, [(0, 0, 0)]) == [(5, 1), (15, 2)] * 3


@needs_coq
def test_pipes_as_small_as_those_of_windows_do_not_block(monkeypatch):
    monkeypatch.setattr(programs, "Popen", partial(Popen, pipesize=4096))
    monkeypatch.setattr(evaluation, "TIME_LIMIT", 30)
    with closing(evaluation._Coqtop()) as coqtop:
        assert "= 48" in coqtop.ask("Eval vm_compute in ask_bound 2.")


def test_without_coq_a_line_says_what_was_skipped(pinwheel, without_coq):
    said = pinwheel(
        "test", "-k", "test_8_coq or at_most_3n", "--hypothesis-profile", "quick"
    ).stdout
    skipped = " ".join(said.split()).partition("Skipped The Coq proofs")[2]
    assert "apt-get install coq" in skipped
    # Each comparison of a construction is skipped, and so is that of the verifier.
    assert f"1 passed, {len(COMPARISONS) + 1} skipped" in said and "kernel-checked" not in said
    assert "apt-get install coq" in pinwheel("prove", "--coq", status=3).stdout
