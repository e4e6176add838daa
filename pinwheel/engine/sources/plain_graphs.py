"""What the problems on an undirected graph share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise
from math import isqrt
from random import Random
from typing import Any

import networkx as nx

from pinwheel.engine.sources import networks
from pinwheel.engine.sources.description import Unusable, one_line
from pinwheel.engine.sources.textbook import Textbook, integer, members, with_fewer
from pinwheel.formats.graphs import check_counts
from pinwheel.formats.source_rows import ENDS
from pinwheel.formats.text import BadInput

Edges = Iterable[Sequence[int]]


@dataclass(frozen=True)
class Network:
    """A graph on 0 to n - 1, with a bound k if the problem has one."""

    n: int
    edges: tuple[tuple[int, ...], ...]
    k: int = 0
    labels: tuple[str, ...] = ()  # how a user's vertices are printed
    # Those vertices, for certificate maps. They may be any objects, so they are never sent.
    kept: tuple[Hashable, ...] = field(default=(), compare=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"kept": ()}

    @classmethod
    def of(cls, n: int, edges: Edges, k: int = 0) -> Network:
        return cls(n, tuple(sorted({tuple(sorted(edge)) for edge in edges})), k)

    @classmethod
    def shuffled(cls, random: Random, n: int, edges: Edges, k: int = 0) -> Network:
        order = random.sample(range(n), n)
        return cls.of(n, ((order[u], order[v]) for u, v in edges), k)

    @classmethod
    def given(cls, graph: object) -> Network:
        """From a networkx graph or a list of edges."""
        if not isinstance(graph, nx.Graph):
            graph = _graph_of([], members(graph, "a networkx graph or a list of edges"))
        if set(graph) == set(range(len(graph))):
            return cls.of(len(graph), (map(int, edge) for edge in graph.edges()))  # type: ignore[misc]
        number = {v: i for i, v in enumerate(graph)}
        plain = cls.of(len(graph), ((number[u], number[v]) for u, v in graph.edges()))
        labels = tuple(one_line(v, 100) for v in graph)
        return replace(plain, labels=labels * (len(set(labels)) == len(graph)), kept=tuple(graph))

    @property
    def vertices(self) -> Sequence[Hashable]:
        return self.kept or range(self.n)

    @property
    def names(self) -> Sequence[Hashable]:
        return self.labels or range(self.n)

    def graph(self, names: Sequence[Hashable] = ()) -> nx.Graph[Any]:
        names = names or range(self.n)
        return _graph_of(names, [(names[u], names[v]) for u, v in self.edges])


class GraphProblem(Textbook[Network]):
    noun, letter, plural = "a graph", "n", "graphs"
    has_k = False

    def rank(self, network: Network) -> tuple[int, ...]:
        return network.n, len(network.edges), network.k, len(network.labels)

    def shapes(self) -> dict[str, Callable[[Random, int], Network]]:
        def shape(edges: Callable[[Random, int], Edges]) -> Callable[[Random, int], Network]:
            return lambda random, n: Network.of(n, edges(random, n), k=n // 2 * self.has_k)

        def cliques(_: Random, n: int) -> Edges:
            width = isqrt(n) + 1
            return ((u, v) for v in range(n) for u in range(v - v % width, v))

        return {
            "a path": shape(lambda _, n: pairwise(range(n))),
            "a fan": shape(lambda _, n: ((u, v) for v in range(1, n) for u in (0, v - 1))),
            "sparse": shape(lambda random, n: (random.sample(range(n), 2) for _ in range(2 * n))),
            "cliques": shape(cliques),
        }

    def simpler(self, network: Network, random: Random) -> Iterator[Network]:
        for kept in with_fewer(range(network.n)):
            number = {v: i for i, v in enumerate(kept)}
            edges = [(number[u], number[v]) for u, v in network.edges if {u, v} <= number.keys()]
            for k in range(min(network.k, len(kept)), network.k - network.n + len(kept) - 1, -1):
                yield from [Network.of(len(kept), edges, k)] * (k >= 0)
        for fewer in with_fewer(network.edges):
            for k in {network.k, max(0, network.k - 1)}:
                yield Network(network.n, fewer, k)

    def rows(self, network: Network) -> list[str]:
        return [networks.shown(network.graph(network.names))]

    def document(self, network: Network) -> Any:
        edges = [[network.names[u], network.names[v]] for u, v in network.edges]
        return {"vertices": list(network.names), "edges": edges}

    def given_in(self, data: Any) -> object:
        if isinstance(data, dict):
            vertices = members(data.get("vertices", data.get("nodes", [])), "a list of vertices")
            edges = members(data.get("edges", data.get("links")), "a list of edges")
            return _graph_of([*map(_from_node_link, vertices)], [*map(_from_node_link, edges)])
        match members(data, "a list of edges"):
            case [["p", str(), n, declared], *lines]:
                check_counts(integer(n, "the number of vertices"), len(lines))
                if declared not in (len(lines), 2 * len(lines)):
                    raise BadInput(f"it declares {declared} edges, but has {len(lines)}")
                edges = [[w for w in members(line, "an edge") if w != "e"] for line in lines]
                return _graph_of(range(n) if any(0 in e for e in edges) else range(1, n + 1), edges)
        headers = [i for i, row in enumerate(data) if _is_header(row)]
        if not (edges := data[headers[0] + 1 :] if headers else data):
            raise BadInput("it lists no edge")
        return edges


def _is_header(row: object) -> bool:
    """What stands above it is a title."""
    return isinstance(row, list) and {str(word).lower() for word in row} in map(set, ENDS[:3])


def _from_node_link(entry: object) -> object:
    match entry:
        case {"source": u, "target": v}:
            return u, v
        case {"id": v}:
            return v
    return entry


def _graph_of(vertices: Iterable[Any], edges: Iterable[Any]) -> nx.Graph[Any]:
    graph: nx.Graph[Any] = nx.Graph()
    try:
        graph.add_nodes_from(vertices)
        for edge in edges:
            if len(ends := members(edge, "an edge")) != 2:
                raise Unusable(f"returned {one_line(ends, 40)} in place of an edge's two ends")
            graph.add_edge(*ends)
    except (TypeError, ValueError) as error:
        raise Unusable(f"returned something that cannot be a vertex ({error})") from None
    return graph


def every_graph(most: int) -> list[Network]:
    """With 1 to `most` vertices, up to renaming them."""
    graphs = nx.graph_atlas_g()[1:]
    return [Network.given(graph) for graph in graphs if len(graph) <= most]


def random_edges(random: Random, n: int) -> list[tuple[int, ...]]:
    """From none to about five at each vertex, and in a small graph up to nearly all."""
    if n <= 12:
        share = random.random()
        return [pair for pair in combinations(range(n), 2) if random.random() < share]
    return [tuple(random.sample(range(n), 2)) for _ in range(random.randint(0, 5) * n // 2)]
