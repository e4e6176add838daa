"""Every shape is met, by each of the ways to get instances, and is what its name says."""

from collections import Counter
from random import Random

import networkx as nx
import pytest
from hypothesis import Phase, given, seed, settings

from pinwheel import strategies as generate
from pinwheel.engine.sources import GRAPHS, THREE_DMS
from pinwheel.exact import find_partition
from pinwheel.reductions import Construction
from pinwheel.strategies import GRAPH_SHAPES, THREE_DM_SHAPES, Demand
from properties import definitions, samplers


def degrees(graph):
    return {degree for _, degree in nx.Graph(graph.edges).degree()}


def loads(graph):
    return set(Counter(v for t in definitions.triangles(graph) for v in t).values())


MEANINGS = {
    "every vertex in 3 triangles, with degree 6": lambda g: (loads(g), degrees(g)) == ({3}, {6}),
    "every vertex in 1 triangle, with degree 6": lambda g: (loads(g), degrees(g)) == ({1}, {6}),
    "every vertex in 3 triangles": lambda g: len(definitions.triangles(g)) == 3 * g.n,
    "every degree 2": lambda g: degrees(g) == {2},
    "connected by its triangles": lambda g: nx.is_connected(nx.Graph(g.edges)),
    "a triangle whose corners have the degrees 6, 6 and 6": lambda g: any(
        all(len(g.neighbors[v]) == 6 for v in t) for t in definitions.triangles(g)
    ),
}


def test_a_drawn_graph_has_the_shapes_and_the_answer_that_are_claimed_for_it():
    drawn, unmet = Demand(GRAPH_SHAPES, {range(8, 13): 170}).draw(Random(0), 1)
    assert not unmet and MEANINGS.keys() <= {shape for one in drawn for shape in one.shapes}
    for graph, answer, shapes in drawn:
        assert 8 <= graph.n < 13 and answer == bool(find_partition(graph))
        assert all(MEANINGS[shape](graph) for shape in MEANINGS.keys() & shapes)


def test_a_quota_that_cannot_be_met_is_named():
    demand = Demand(GRAPH_SHAPES, {range(4, 8): 170}, accepts=lambda g: degrees(g) != {2})
    assert [quota.shape for quota in demand.draw(Random(0), 1)[1]] == ["every degree 2"]


@pytest.mark.slow
@pytest.mark.parametrize("number", range(10))
@pytest.mark.parametrize(
    "name", ["GRAPHS", "THREE_DMS", "FORMULAS", "DECODED_GRAPHS", "LISTED_GRAPHS"]
)
def test_the_main_job_meets_every_quota_on_every_seed(name, number):
    assert not getattr(samplers, name).draw(Random(number), 1, Construction()).unmet


def missed(catalogue, instances):
    met = {shape for instance in instances for shape in catalogue.shapes_of(instance)}
    return [shape.name for shape in catalogue.shapes if shape.name not in met]


@pytest.mark.parametrize(
    ("catalogue", "problem"), [(GRAPH_SHAPES, GRAPHS), (THREE_DM_SHAPES, THREE_DMS)]
)
def test_a_challenge_draws_every_shape(catalogue, problem):
    random = Random(0)
    assert not missed(catalogue, (problem.sample(random, 9) for _ in range(700)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("catalogue", "strategy"),
    [
        (GRAPH_SHAPES, generate.source_graphs(max_n=12)),
        (THREE_DM_SHAPES, generate.three_dms()),
    ],
)
def test_the_public_strategies_draw_every_shape(catalogue, strategy):
    drawn = []

    @seed(0)
    @settings(max_examples=3000, phases=[Phase.generate])
    @given(strategy)
    def collect(instance):
        drawn.append(instance)

    collect()
    assert not missed(catalogue, drawn)
