"""Appendix A: the gadgets."""

from collections import Counter
from itertools import combinations, islice

from pinwheel.engine.claims import claim
from pinwheel.exact import exact_covers, find_matching, find_partition, matchings, partitions
from pinwheel.problems import ThreeDM, TooLarge, Vertex
from pinwheel.reductions import Construction

from .definitions import covers_once, is_partition, triangles
from .domains import THREE_DMS, THREE_DMS_AT_SIZE
from .validators import Faults, expect_verdict

MOST_MATCHINGS = 500


def _by_role(
    construction: Construction, source: ThreeDM, middle: int, apex: int, per_triple: int
) -> dict[Vertex, int]:
    """A number for each vertex, by its role; an element gets `per_triple` for each occurrence."""
    wanted = {e: per_triple * sum(e in t for t in source.triples) for e in source.elements}
    for gadget in construction.gadgets(source):
        for d in gadget.diamonds:
            wanted |= {d.apex: apex, d.u: middle, d.v: middle}
    return wanted


@claim("app:source/valid", THREE_DMS_AT_SIZE)
def test_the_gadgets_form_a_valid_graph(construction: Construction, source: ThreeDM) -> None:
    # `Graph` refuses to be invalid, which has a property of its own.
    graph = construction.graph(source)
    for part, elements in zip(graph.parts, source.parts, strict=True):
        assert set(elements) <= set(part), f"{elements} are not all in their part"
    # The user's elements may bear the very names that the gadgets would choose.
    taken = iter(v for v in graph.vertices if v not in source.elements)
    name = {e: next(taken) for e in source.elements}
    renamed = ThreeDM.of((name[r], name[b], name[y]) for r, b, y in source.triples)
    assert construction.graph(renamed).n == graph.n, "the elements' names change the graph"


@claim("app:source/balance", THREE_DMS_AT_SIZE)
def test_each_triple_adds_three_to_each_part(construction: Construction, source: ThreeDM) -> None:
    graph = construction.graph(source)
    assert graph.n == source.q + 3 * len(source.triples), f"each part has {graph.n} vertices"
    for gadget in construction.gadgets(source):
        for part, d in enumerate(gadget.diamonds):
            parts = [graph.part(v) for v in (d.element, d.apex, d.u, d.v)]
            is_right = parts[:2] == [part, part] and {part, *parts[2:]} == {0, 1, 2}
            assert is_right, f"{d} lies in the parts {parts}"


@claim("app:source/degrees", THREE_DMS)
def test_degrees_are_three_four_and_twice_occ(construction: Construction, source: ThreeDM) -> None:
    degree = Counter(v for edge in construction.graph(source).edges for v in edge)
    for v, wanted in _by_role(construction, source, middle=3, apex=4, per_triple=2).items():
        assert degree[v] == wanted, f"{v} has degree {degree[v]}, not {wanted}"


@claim("app:source/counts", THREE_DMS_AT_SIZE)
def test_the_vertex_and_edge_counts(construction: Construction, source: ThreeDM) -> None:
    graph, size = construction.graph(source), len(source.triples)
    counts, wanted = (len(graph.vertices), len(graph.edges)), (3 * source.q + 9 * size, 18 * size)
    assert counts == wanted, f"the vertices and edges number {counts}, not {wanted}"


@claim("app:source/triangles", THREE_DMS_AT_SIZE)
def test_the_list_of_triangles_is_complete(construction: Construction, source: ThreeDM) -> None:
    wanted = set()
    for triple, gadget in zip(source.triples, construction.gadgets(source), strict=True):
        wanted.add(frozenset(d.apex for d in gadget.diamonds))
        for e, d in zip(triple, gadget.diamonds, strict=True):
            wanted |= {frozenset((e, d.u, d.v)), frozenset((d.apex, d.u, d.v))}
    differ = sorted(map(sorted, wanted ^ triangles(construction.graph(source))))
    assert not differ, f"the graph and the paper's list differ on the triangle {differ[0]}"


@claim("app:source/triangles-per-vertex", THREE_DMS)
def test_vertices_lie_in_two_or_occ_triangles(construction: Construction, source: ThreeDM) -> None:
    lies_in = Counter(v for triangle in triangles(construction.graph(source)) for v in triangle)
    for v, wanted in _by_role(construction, source, middle=2, apex=2, per_triple=1).items():
        assert lies_in[v] == wanted, f"{v} lies in {lies_in[v]} triangles, not {wanted}"


@claim("app:source/modes", THREE_DMS)
def test_a_gadget_has_exactly_two_modes(construction: Construction, source: ThreeDM) -> None:
    found = triangles(construction.graph(source))
    for gadget in construction.gadgets(source):
        private = {v for d in gadget.diamonds for v in (d.apex, d.u, d.v)}
        own = [tuple(triangle) for triangle in found if triangle & private]
        ways = {}
        for elements in (c for size in range(4) for c in combinations(gadget.triple, size)):
            names = private.union(elements)
            for cover in exact_covers(sorted(names), [t for t in own if names.issuperset(t)]):
                ways[frozenset(map(frozenset, cover))] = elements
        modes = {
            frozenset(construction.selected_mode(gadget)): gadget.triple,
            frozenset(construction.unselected_mode(gadget)): (),
        }
        assert ways == modes, (
            f"the covers of the gadget of {gadget.triple} take the elements "
            f"{sorted(ways.values())}, and are not the two modes"
        )


@claim("thm:source", THREE_DMS)
def test_matching_iff_partition(construction: Construction, source: ThreeDM) -> None:
    has = bool(find_matching(source)), bool(find_partition(construction.graph(source)))
    matching, partition = ("a" if found else "no" for found in has)
    assert matching == partition, f"I has {matching} matching, but G_I has {partition} partition"


@claim("thm:source", THREE_DMS, argument=True)
def test_matchings_and_partitions_correspond(construction: Construction, source: ThreeDM) -> None:
    graph, solutions = construction.graph(source), list(islice(matchings(source), MOST_MATCHINGS))
    if len(solutions) == MOST_MATCHINGS:
        raise TooLarge(f"it has {MOST_MATCHINGS} matchings or more")
    decoded = [construction.matching(source, partition) for partition in partitions(graph)]
    for matching in decoded:
        assert covers_once(source.elements, matching), f"a partition decodes to {matching}"
    assert sorted(map(sorted, decoded)) == sorted(map(sorted, solutions)), (
        f"{len(decoded)} partitions do not pair up with {len(solutions)} matchings"
    )
    for matching in solutions:
        partition = construction.gadget_partition(source, matching)
        assert is_partition(graph, partition), f"the matching {matching} gives no partition"
    nothing: Faults = {"cover": {(source.r[0],)}}
    expect_verdict(nothing, construction.gadget_partition, source, [])
    expect_verdict(nothing, construction.matching, source, [])
