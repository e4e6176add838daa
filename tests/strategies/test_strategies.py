"""The strategies keep their promises, reach what they must, and shrink."""

from collections import Counter
from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis.errors import InvalidArgument

import strategies as generate
from pinwheel.exact import find_matching, find_partition, matchings, partitions
from pinwheel.formats.documents import to_document
from pinwheel.formats.sources import source_of
from pinwheel.problems import Graph, Invalid, ThreeDM
from properties import definitions
from strategies.partial_graphs import Draft, triangle_edges


def first(strategy, wanted, shrink=False):
    phases = [Phase.generate] + [Phase.shrink] * shrink
    return find(
        strategy, wanted, settings=settings(max_examples=600, phases=phases), random=Random(0)
    )


def loads(graph):
    return set(Counter(v for t in definitions.triangles(graph) for v in t).values())


def edge_uses(graph):
    return [sum(set(edge) < t for t in definitions.triangles(graph)) for edge in graph.edges]


def has_accident(graph):
    """A triangle whose three edges all lie in other triangles, which alone would close it."""
    uses = dict(zip(graph.edges, edge_uses(graph), strict=True))
    return any(all(uses[edge] > 1 for edge in combinations(t, 2)) for t in graph.triangles)


GRAPH_FEATURES = {
    "degree six": lambda g: max(map(len, g.neighbors.values())) == 6,
    "vertices in one, two and three triangles": lambda g: loads(g) == {1, 2, 3},
    "an edge in no triangle": lambda g: 0 in edge_uses(g),
    "triangles that share an edge": lambda g: max(edge_uses(g)) > 1,
    "a triangle closed by accident": has_accident,
    "several partitions": lambda g: g.n < 12 and len(list(partitions(g))) > 1,
    "no partition": lambda g: not find_partition(g),
    "disconnected": lambda g: not nx.is_connected(nx.Graph(g.edges)),
    "connected and large": lambda g: g.n > 6 and nx.is_connected(nx.Graph(g.edges)),
    "prime n": lambda g: g.n > 3 and definitions.is_prime(g.n),
    "n divisible by three": lambda g: g.n > 3 and g.n % 3 == 0,
    "n = 30": lambda g: g.n == 30,
}


@pytest.mark.parametrize("feature", GRAPH_FEATURES)
def test_source_graphs_reach(feature):
    small = feature in ("a triangle closed by accident", "several partitions")
    graphs = generate.source_graphs(max_n=6 if small else 30)
    assert GRAPH_FEATURES[feature](first(graphs, GRAPH_FEATURES[feature]))


@pytest.mark.parametrize("strategy", ["three_dms", "yes_three_dms", "no_three_dms"])
def test_elements_occur_twice_and_three_times(strategy):
    def mixed(source):
        return set(source.occurrences.values()) == {2, 3}

    assert mixed(first(getattr(generate, strategy)(), mixed))


def test_covering_systems_reach_one_that_no_cut_starts():
    system = first(generate.covering_systems(), lambda s: {6, 10, 15} <= {a for _, a in s})
    assert len(system) >= 13


@pytest.mark.parametrize("feasible", [True, False])
def test_dense_instances_reach_both_answers(feasible):
    def wanted(instance):
        periods = list(instance.periods())
        return len(periods) > 2 and any(definitions.residue_choices(periods)) == feasible

    assert first(generate.dense_instances(max_tasks=4, max_period=12), wanted).is_dense


@pytest.mark.parametrize(
    ("strategy", "n", "triangles"),
    [
        ("source_graphs", 1, 1),
        ("yes_graphs", 1, 1),
        ("no_graphs", 2, 4),
        ("near_miss_graphs", 3, 5),
    ],
)
def test_graphs_shrink_to_the_smallest(strategy, n, triangles):
    graph = first(getattr(generate, strategy)(), lambda _: True, shrink=True)
    assert (graph.n, len(graph.triangles)) == (n, triangles)


NAME_FEATURES = {
    "like another part's": lambda parts: not {"x0", "r0"}.isdisjoint(parts[2]),
    "like a gadget's": lambda parts: any(
        {v, v + "'"} < set(sum(parts, ())) for v in ("a0r", "u0b", "v0y")
    ),
    "equal but for case": lambda parts: collide(parts, str.lower),
    "equal but for spaces": lambda parts: collide(parts, lambda v: v.replace(" ", "")),
    "equal but for zeros": lambda parts: collide(parts, lambda v: v[0] + v[1:].lstrip("0")),
    "sorted otherwise than listed": lambda parts: list(parts[0]) != sorted(parts[0]),
}


def collide(parts, key):
    return len({key(v) for part in parts for v in part}) < 3 * len(parts[0])


@pytest.mark.parametrize("feature", NAME_FEATURES)
@pytest.mark.parametrize(
    "strategy", [generate.yes_graphs(max_n=4), generate.three_dms(max_q=4)], ids=["graph", "3DM"]
)
def test_names_reach(feature, strategy):
    source = first(strategy, lambda source: NAME_FEATURES[feature](source.parts))
    assert source_of(to_document(source)) == source


def test_names_shrink_to_the_plain_ones():
    graph = first(generate.yes_graphs(max_n=4), lambda g: len(g.triangles) > g.n, shrink=True)
    assert graph.parts == generate.disjoint_triangles(graph.n).parts
    source = first(generate.no_three_dms(max_q=3), lambda s: len(s.triples) > 4, shrink=True)
    assert all(
        v[0] == letter for letter, part in zip("rby", source.parts, strict=True) for v in part
    )


def test_a_feature_shrinks_to_few_vertices():
    graph = first(generate.source_graphs(max_n=12), lambda g: 3 in loads(g), shrink=True)
    assert graph.n <= 3


@given(generate.graphs_with_partition(max_n=12))
def test_the_planted_partition_is_one(pair):
    assert definitions.is_partition(*pair)


@given(generate.no_graphs(min_n=4, max_n=9))
def test_no_graphs_have_no_partition(graph):
    assert 4 <= graph.n <= 9
    assert not find_partition(graph)


@given(generate.near_miss_graph_pairs(max_n=10))
def test_near_miss_graphs_differ_by_one_triangle(pair):
    yes, no = pair
    assert find_partition(yes) and not find_partition(no)
    assert len(set(yes.triangles) ^ set(no.triangles)) == 1


@given(generate.yes_three_dms(), generate.no_three_dms(), generate.near_miss_three_dm_pairs())
def test_three_dms_have_their_answers(yes, no, pair):
    assert find_matching(yes) and not find_matching(no)
    assert find_matching(pair[0]) and not find_matching(pair[1])
    assert len(set(pair[0].triples) ^ set(pair[1].triples)) == 1


@pytest.mark.parametrize(
    ("kind", "strategy", "rule"),
    [(Graph, generate.invalid_graphs, rule) for rule in generate.GRAPH_RULES]
    + [(ThreeDM, generate.invalid_three_dms, rule) for rule in generate.THREE_DM_RULES],
)
def test_each_invalid_kind_is_refused_for_its_rule(kind, strategy, rule):
    @given(strategy(rule))
    def refused(fields):
        with pytest.raises(Invalid) as refusal:
            kind(**fields)
        assert refusal.value.rule == rule

    refused()


@pytest.mark.parametrize(
    "make",
    [
        lambda: generate.source_graphs(min_n=0),
        lambda: generate.source_graphs(min_n=5, max_n=4),
        lambda: generate.no_graphs(min_n=1),
        lambda: generate.three_dms(min_q=1),
        lambda: generate.invalid_graphs("planar"),
        lambda: generate.dense_instances(max_tasks=0),
    ],
)
def test_impossible_arguments_are_refused(make):
    with pytest.raises(InvalidArgument):
        make()


def test_small_graphs_are_counted_and_pairwise_different():
    graphs = generate.small_graphs()
    counts = Counter((graph.n, bool(find_partition(graph))) for graph in graphs)
    assert counts == {(1, True): 1, (2, True): 4, (2, False): 1, (3, True): 70, (3, False): 29}
    assert len(generate.labelled_graphs()) == 1 + 198 + 8


def test_the_small_graphs_relabel_to_every_set_of_triangles():
    labelled = {True: set(), False: set()}
    for graph in (graph for graph in generate.small_graphs() if graph.n == 3):
        numbers = [[int(v[1]) for v in triangle] for triangle in graph.triangles]
        labelled[bool(find_partition(graph))] |= {
            frozenset(tuple(orders[k][t[k]] for k in axes) for t in numbers)
            for axes in permutations(range(3))
            for orders in product(permutations(range(3)), repeat=3)
        }
    assert (len(labelled[True]), len(labelled[False])) == (54_486, 21_546)


def test_a_draft_counts_the_triangle_that_it_closes_by_accident():
    draft = Draft.of(2, map(triangle_edges, [(1, 0, 0), (0, 1, 0), (0, 0, 1)]))
    assert ("x0", "y0", "z0") in draft.graph().triangles


@given(generate.three_dms(max_q=4))
def test_the_exact_solver_lists_every_matching(source):
    subsets = combinations(source.triples, source.q)
    wanted = [chosen for chosen in subsets if definitions.covers_once(source.elements, chosen)]
    assert sorted(matchings(source)) == sorted(wanted)


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("source_graphs", "Graph("),
        ("no_graphs", "Graph("),
        ("yes_three_dms", "ThreeDM("),
        ("dense_instances", "Instance("),
    ],
)
def test_a_users_failure_shows_the_value_and_not_how_it_was_built(name, shown):
    @settings(database=None, phases=[Phase.generate])
    @given(getattr(generate, name)())
    def fails(value):
        raise ValueError

    with pytest.raises(ValueError) as failure:
        fails()
    assert f"value={shown}" in "".join(failure.value.__notes__)
