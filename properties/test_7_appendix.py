"""Appendix A: the gadgets."""

from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import combinations, islice

from pinwheel.engine.claims import claim
from pinwheel.exact import exact_covers, find_matching, matchings, partitions
from pinwheel.problems import Graph, ThreeDM, Triangle, Vertex
from pinwheel.reductions import Construction

from .definitions import CASES_KEPT, is_partition, triangles
from .domains import THREE_DMS, THREE_DMS_AT_SIZE
from .outputs import gadgets_of, graph_of
from .validators import Faults, expect_verdict

# The solutions of an instance are all listed if it has fewer than this many.
_MANY_SOLUTIONS = 4

_Triangles = frozenset[frozenset[int]]


def _by_role(
    construction: Construction, source: ThreeDM, middle: int, apex: int, per_triple: int
) -> dict[Vertex, int]:
    """A number for each vertex, by its role; an element gets `per_triple` for each occurrence."""
    wanted = {e: per_triple * sum(e in t for t in source.triples) for e in source.elements}
    for gadget in gadgets_of(construction, source):
        for d in gadget.diamonds:
            wanted |= {d.apex: apex, d.u: middle, d.v: middle}
    return wanted


@claim("app:source/valid", THREE_DMS_AT_SIZE)
def test_the_gadgets_form_a_valid_graph(construction: Construction, source: ThreeDM) -> None:
    # `Graph` refuses to be invalid, which has a property of its own.
    graph = graph_of(construction, source)
    for part, elements in zip(graph.parts, source.parts, strict=True):
        assert set(elements) <= set(part), f"{elements} are not all in their part"
    if source.q > 2 and len(source.triples) % 4:
        return  # the rest builds a second graph, so only a quarter of the larger cases get it
    # The user's elements may bear the very names that the gadgets would choose.
    taken = iter(v for v in graph.vertices if v not in source.elements)
    name = {e: next(taken) for e in source.elements}
    renamed = ThreeDM.of((name[r], name[b], name[y]) for r, b, y in source.triples)
    assert construction.graph(renamed).n == graph.n, "the elements' names change the graph"


@claim("app:source/balance", THREE_DMS_AT_SIZE)
def test_each_triple_adds_three_to_each_part(construction: Construction, source: ThreeDM) -> None:
    graph = graph_of(construction, source)
    assert graph.n == source.q + 3 * len(source.triples), f"each part has {graph.n} vertices"
    for gadget in gadgets_of(construction, source):
        for part, d in enumerate(gadget.diamonds):
            parts = [graph.part(v) for v in (d.element, d.apex, d.u, d.v)]
            is_right = parts[:2] == [part, part] and {part, *parts[2:]} == {0, 1, 2}
            assert is_right, f"{d} lies in the parts {parts}"


@claim("app:source/degrees", THREE_DMS)
def test_degrees_are_three_four_and_twice_occ(construction: Construction, source: ThreeDM) -> None:
    degree = Counter(v for edge in graph_of(construction, source).edges for v in edge)
    for v, wanted in _by_role(construction, source, middle=3, apex=4, per_triple=2).items():
        assert degree[v] == wanted, f"{v} has degree {degree[v]}, not {wanted}"


@claim("app:source/counts", THREE_DMS_AT_SIZE)
def test_the_vertex_and_edge_counts(construction: Construction, source: ThreeDM) -> None:
    graph, size = graph_of(construction, source), len(source.triples)
    counts, wanted = (len(graph.vertices), len(graph.edges)), (3 * source.q + 9 * size, 18 * size)
    assert counts == wanted, f"the vertices and edges number {counts}, not {wanted}"


@claim("app:source/triangles", THREE_DMS_AT_SIZE)
def test_the_list_of_triangles_is_complete(construction: Construction, source: ThreeDM) -> None:
    wanted = set()
    for triple, gadget in zip(source.triples, gadgets_of(construction, source), strict=True):
        wanted.add(frozenset(d.apex for d in gadget.diamonds))
        for e, d in zip(triple, gadget.diamonds, strict=True):
            wanted |= {frozenset((e, d.u, d.v)), frozenset((d.apex, d.u, d.v))}
    differ = sorted(map(sorted, wanted ^ triangles(graph_of(construction, source))))
    assert not differ, f"the graph and the paper's list differ on the triangle {differ[0]}"


@claim("app:source/triangles-per-vertex", THREE_DMS)
def test_vertices_lie_in_two_or_occ_triangles(construction: Construction, source: ThreeDM) -> None:
    lies_in = Counter(v for triangle in triangles(graph_of(construction, source)) for v in triangle)
    for v, wanted in _by_role(construction, source, middle=2, apex=2, per_triple=1).items():
        assert lies_in[v] == wanted, f"{v} lies in {lies_in[v]} triangles, not {wanted}"


@claim("app:source/modes", THREE_DMS)
def test_a_gadget_has_exactly_two_modes(construction: Construction, source: ThreeDM) -> None:
    through = graph_of(construction, source).triangles_at
    for gadget in gadgets_of(construction, source):
        # The elements get the numbers 0 to 2, the private vertices 3 to 11, and any other vertex
        # -1.
        private = [v for d in gadget.diamonds for v in (d.apex, d.u, d.v)]
        number = {v: i for i, v in enumerate([*gadget.triple, *private])}
        own = _numbered({triangle for v in private for triangle in through[v]}, number)
        ways = _covers_of_a_gadget(own)
        modes = {
            _numbered(construction.selected_mode(gadget), number): (0, 1, 2),
            _numbered(construction.unselected_mode(gadget), number): (),
        }
        assert ways == modes, (
            f"the covers of the gadget of {gadget.triple} take its elements number "
            f"{sorted(ways.values())}, and are not the two modes"
        )


def _numbered(chosen: Iterable[Iterable[Vertex]], number: dict[Vertex, int]) -> _Triangles:
    return frozenset([frozenset([number.get(v, -1) for v in triangle]) for triangle in chosen])


@cache
def _covers_of_a_gadget(own: _Triangles) -> dict[_Triangles, tuple[int, ...]]:
    """Every way to cover the private vertices with these triangles, and the elements it takes."""
    ways = {}
    for elements in (c for size in range(4) for c in combinations(range(3), size)):
        names = {*elements, *range(3, 12)}
        for cover in exact_covers(sorted(names), [tuple(t) for t in own if t <= names]):
            ways[frozenset(map(frozenset, cover))] = elements
    return ways


@lru_cache(maxsize=CASES_KEPT)
def _some_partitions(graph: Graph) -> list[tuple[Triangle, ...]]:
    return list(islice(partitions(graph), _MANY_SOLUTIONS))


@claim("thm:source", THREE_DMS)
def test_matching_iff_partition(construction: Construction, source: ThreeDM) -> None:
    matching = "a" if find_matching(source) else "no"
    partition = "a" if _some_partitions(graph_of(construction, source)) else "no"
    assert matching == partition, f"I has {matching} matching, but G_I has {partition} partition"


@claim("thm:source", THREE_DMS, argument=True)
def test_matchings_and_partitions_correspond(construction: Construction, source: ThreeDM) -> None:
    graph, solutions = (
        graph_of(construction, source),
        list(islice(matchings(source), _MANY_SOLUTIONS)),
    )
    found = _some_partitions(graph)
    assert len(found) == len(solutions), (
        f"{len(found)} partitions do not pair up with {len(solutions)} matchings"
    )
    # Decoding builds G_I anew, so past q = 2 only the last solution makes the round trip.
    for matching in solutions if source.q == 2 else solutions[-1:]:
        partition = construction.gadget_partition(source, matching)
        assert is_partition(graph, partition), f"the matching {matching} gives no partition"
        # The solver's form of that partition is decoded, if it has been listed.
        given = next((p for p in found if set(map(frozenset, p)) == set(partition)), partition)
        decoded = construction.matching(source, given)
        assert set(decoded) == set(matching), f"the partition of {matching} decodes to {decoded}"
    if source.q == 2:
        nothing: Faults = {"cover": {(source.r[0],)}}
        expect_verdict(nothing, construction.gadget_partition, source, [])
        expect_verdict(nothing, construction.matching, source, [])
