"""Simpler cases to try after Hypothesis has shrunk a failure as far as its choices allow."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import combinations, product

import networkx as nx

import strategies as generate
from pinwheel.problems import Edge, Graph, Invalid, ThreeDM
from properties.domains import Case
from pinwheel.engine.claims.cases import size

_ALL_DELETIONS_UP_TO = 5


def simpler(case: Case) -> list[Case]:
    """Smallest first."""
    found: list[Case] = []
    if isinstance(graph := case.get("graph"), Graph):
        found = [case | {"graph": other} for other in _graphs(graph)]
    elif isinstance(source := case.get("source"), ThreeDM):
        found = [case | {"source": other} for other in _three_dms(source)]
    return sorted((other for other in found if size(other) < size(case)), key=size)


def _graphs(graph: Graph) -> Iterator[Graph]:
    yield from generate.labelled_graphs()
    yield from generate.small_graphs()
    if graph.n > 3:
        yield from _disguised_small_graphs()
    yield from map(generate.disjoint_triangles, range(4, graph.n + 1))
    doomed: list[set[str]] = [*map(set, graph.triangles)]
    if graph.n <= _ALL_DELETIONS_UP_TO:
        doomed = [*map(set, product(*graph.parts))]
    doomed += nx.connected_components(nx.Graph(graph.edges))
    for vertices in doomed:
        yield from _valid(graph, vertices, [e for e in graph.edges if vertices.isdisjoint(e)])
    for gone in [
        *([edge] for edge in graph.edges),
        *([*combinations(t, 2)] for t in graph.triangles),
    ]:
        yield from _valid(graph, set(), [edge for edge in graph.edges if edge not in gone])


@cache
def _disguised_small_graphs() -> list[Graph]:
    """The enumeration fixes one labelling and has no loose edges. Some faults need either."""
    found = []
    for graph in generate.small_graphs():
        edges = list(graph.edges)
        for edge in combinations(graph.vertices, 2):
            for larger in _valid(graph, set(), [*edges, edge]):
                edges += [edge] * (larger.triangles == graph.triangles)
        for turn, step in product(range(3), (1, -1)):
            x, y, z = (graph.parts[(k + turn) % 3][::step] for k in range(3))
            name = {
                v: f"{k}{i}" for k, p in zip("xyz", (x, y, z), strict=True) for i, v in enumerate(p)
            }
            found.append(Graph(graph.x, graph.y, graph.z, [(name[u], name[v]) for u, v in edges]))
    return found


def _valid(graph: Graph, without: set[str], edges: list[Edge]) -> Iterator[Graph]:
    x, y, z = ([v for v in part if v not in without] for part in graph.parts)
    with suppress(Invalid):
        yield Graph(x, y, z, edges)


def _three_dms(source: ThreeDM) -> Iterator[ThreeDM]:
    yield from generate.small_three_dms()
    for gone in source.triples:
        with suppress(Invalid):
            yield ThreeDM(source.r, source.b, source.y, (t for t in source.triples if t != gone))
