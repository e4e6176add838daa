"""A networkx graph as an instance: how it is printed, and what is a step simpler."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import networkx as nx

from pinwheel.engine.sources.description import listed


def shown(graph: nx.Graph[Any]) -> str:
    def with_data(name: str, data: dict[str, Any]) -> str:
        return f"{name} {data}" if data else name

    link = "->" if graph.is_directed() else "-"
    link = f" {link} " if any("-" in str(v) for v in graph) else link
    vertices = [with_data(str(v), data) for v, data in graph.nodes(data=True)]
    edges = [with_data(f"{u}{link}{v}", data) for u, v, data in graph.edges(data=True)]
    lists = {"vertices": vertices, "edges": edges}
    return "; ".join(
        f"{what} {listed(items, len(items)) or 'none'}" for what, items in lists.items()
    )


def smaller(graph: nx.Graph[Any], like: Sequence[object] = ()) -> Iterator[nx.Graph[Any]]:
    """With a vertex or an edge fewer. What a deletion can spoil is kept if all of `like` have it,
    since the strategy that drew those may have promised it."""
    traits = [_traits(other) for other in like if isinstance(other, nx.Graph)]
    least = [min(column) for column in zip(*traits, strict=True)]
    for other in _deletions(graph):
        if all(trait >= bound for trait, bound in zip(_traits(other), least, strict=False)):
            yield other


def _deletions(graph: nx.Graph[Any]) -> Iterator[nx.Graph[Any]]:
    is_numbered = set(graph) == set(range(len(graph)))
    for v in graph:
        other = graph.subgraph([u for u in graph if u != v]).copy()
        yield nx.convert_node_labels_to_integers(other, ordering="sorted") if is_numbered else other
    for u, v in graph.edges():
        (other := graph.copy()).remove_edge(u, v)
        yield other


def _traits(graph: nx.Graph[Any]) -> tuple[int, ...]:
    """Numbers that a deletion may lower."""
    degrees = [degree for _, degree in graph.degree()] or [0]
    pieces = nx.number_connected_components(nx.Graph(graph))
    is_even = len(graph) % 2 == 0
    is_regular = min(degrees) == max(degrees)
    return len(graph), graph.number_of_edges(), min(degrees), pieces <= 1, is_regular, is_even
