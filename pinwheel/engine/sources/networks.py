"""Printing and shrinking a networkx graph, for the source problems whose instances are such."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import networkx as nx

from pinwheel.engine.sources.description import listed


def shown(graph: nx.Graph[Any]) -> str:
    """Write a graph on one line, as in "vertices 0, 1, 2; edges 0-1, 1-2"."""

    def with_data(name: str, data: dict[str, Any]) -> str:
        return f"{name} {data}" if data else name

    link = "->" if graph.is_directed() else "-"
    # Spaces keep an edge readable if the name of a vertex has a hyphen in it.
    if any("-" in str(v) for v in graph):
        link = f" {link} "
    vertices = [with_data(str(v), data) for v, data in graph.nodes(data=True)]
    edges = [with_data(f"{u}{link}{v}", data) for u, v, data in graph.edges(data=True)]
    lists = {"vertices": vertices, "edges": edges}
    return "; ".join(
        f"{what} {listed(items, len(items)) or 'none'}" for what, items in lists.items()
    )


def smaller(graph: nx.Graph[Any], like: Sequence[object] = ()) -> Iterator[nx.Graph[Any]]:
    """Yield the graphs that have one vertex or one edge fewer.

    `like` holds graphs that the user's strategy drew. If all of them are connected, say, then the
    user's reduction may rely on that, so a deletion that disconnects the graph is left out. The
    same goes for each of the other `_Traits`.
    """
    drawn = [_traits(other) for other in like if isinstance(other, nx.Graph)]
    # The least value of each trait. With no graph in `like` it is empty, and bounds nothing.
    least = [min(values) for values in zip(*drawn, strict=True)]
    for other in _deletions(graph):
        if all(trait >= bound for trait, bound in zip(_traits(other), least, strict=False)):
            yield other


def _deletions(graph: nx.Graph[Any]) -> Iterator[nx.Graph[Any]]:
    """Yield a copy of the graph without each vertex, and then one without each edge.

    If the vertices were 0 to n - 1, those that remain are numbered 0 to n - 2.
    """
    is_numbered = set(graph) == set(range(len(graph)))
    for v in graph:
        other = graph.subgraph([u for u in graph if u != v]).copy()
        yield nx.convert_node_labels_to_integers(other, ordering="sorted") if is_numbered else other
    for u, v in graph.edges():
        other = graph.copy()
        other.remove_edge(u, v)
        yield other


class _Traits(NamedTuple):
    """What a strategy may promise of its graphs, and a deletion may lower or spoil."""

    vertices: int
    edges: int
    least_degree: int
    is_connected: bool
    is_regular: bool
    has_even_order: bool


def _traits(graph: nx.Graph[Any]) -> _Traits:
    degrees = [degree for _, degree in graph.degree()] or [0]
    return _Traits(
        vertices=len(graph),
        edges=graph.number_of_edges(),
        least_degree=min(degrees),
        is_connected=nx.number_connected_components(nx.Graph(graph)) <= 1,
        is_regular=min(degrees) == max(degrees),
        has_even_order=len(graph) % 2 == 0,
    )
