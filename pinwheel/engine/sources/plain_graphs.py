"""What 3-coloring and vertex cover share: an undirected graph, and ways to draw and shrink one.

A *certificate map* is a reduction's `forward` or `backward`, which turns one solution into another.
"""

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
from pinwheel.engine.sources.textbook import Textbook, members, with_fewer
from pinwheel.formats.any_graphs import AnyGraph
from pinwheel.formats.reporting import Note, shown

Edges = Iterable[Sequence[int]]

_LONGEST_LABEL = 100  # characters
_MOST_VERTICES_DENSE = 12  # a larger random graph is kept sparse, so that it is quick to decide


@dataclass(frozen=True)
class Network:
    """A graph on the vertices 0 to n - 1, with the bound k if its problem has one.

    If it was made from a graph with other vertices, it remembers those.
    """

    n: int
    edges: tuple[tuple[int, ...], ...]  # sorted, each with its smaller end first
    k: int = 0
    labels: tuple[str, ...] = ()  # how the original vertices are printed
    # The original vertices, of which certificate maps speak.
    kept: tuple[Hashable, ...] = field(default=(), compare=False, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        """Leave the original vertices out of a pickle, since they may be any objects."""
        return vars(self) | {"kept": ()}

    @classmethod
    def of(cls, n: int, edges: Edges, k: int = 0) -> Network:
        """Make a network from edges in any order and direction, which may repeat."""
        return cls(n, tuple(sorted({tuple(sorted(edge)) for edge in edges})), k)

    @classmethod
    def shuffled(cls, random: Random, n: int, edges: Edges, k: int = 0) -> Network:
        """Make a network with its vertices renumbered at random, to hide how it was built."""
        order = random.sample(range(n), n)
        return cls.of(n, ((order[u], order[v]) for u, v in edges), k)

    @classmethod
    def given(cls, graph: object) -> Network:
        """Make a network from a networkx graph or a list of edges.

        Vertices other than 0 to n - 1 are numbered in their order.
        """
        if not isinstance(graph, nx.Graph):
            graph = _graph_of([], members(graph, "a networkx graph or a list of edges"))
        vertices: list[Any] = list(graph)
        if set(vertices) == set(range(len(vertices))):
            return cls.of(len(vertices), ((int(u), int(v)) for u, v in graph.edges()))
        number = {v: i for i, v in enumerate(vertices)}
        numbered = cls.of(len(vertices), ((number[u], number[v]) for u, v in graph.edges()))
        labels = tuple(one_line(v, _LONGEST_LABEL) for v in vertices)
        if len(set(labels)) < len(labels):  # then the numbers are clearer
            labels = ()
        return replace(numbered, labels=labels, kept=tuple(vertices))

    @classmethod
    def from_file(cls, graph: AnyGraph, note: Note) -> Network:
        """Make a network from what a file gives. The names "0" to "n - 1" are those numbers.

        It does not keep the names as vertices, since a reduction gets the graph on 0 to n - 1.
        """
        n = len(graph.vertices)
        for u, v in graph.edges:
            if u == v:
                note(f"an edge joins {shown(u)} to itself")
                break
        if set(graph.vertices) == set(map(str, range(n))):
            return cls.of(n, ((int(u), int(v)) for u, v in graph.edges))
        return replace(cls.given(_graph_of(graph.vertices, graph.edges)), kept=())

    @property
    def vertices(self) -> Sequence[Hashable]:
        """The vertices as a certificate map knows them."""
        return self.kept or range(self.n)

    @property
    def names(self) -> Sequence[Hashable]:
        """The vertices as they are printed."""
        return self.labels or range(self.n)

    def graph(self, names: Sequence[Hashable] = ()) -> nx.Graph[Any]:
        """Return it as a networkx graph, on 0 to n - 1 or with these names for the vertices."""
        names = names or range(self.n)
        return _graph_of(names, [(names[u], names[v]) for u, v in self.edges])


class GraphProblem(Textbook[Network]):
    """A textbook problem whose instances are networks."""

    noun, letter, plural = "a graph", "n", "graphs"
    has_k = False

    def rank(self, network: Network) -> tuple[int, ...]:
        return network.n, len(network.edges), network.k, len(network.labels)

    def shapes(self) -> dict[str, Callable[[Random, int], Network]]:
        """Return the families on which growth is measured. They differ in degrees and density."""

        def network(n: int, edges: Edges) -> Network:
            return Network.of(n, edges, k=n // 2 if self.has_k else 0)

        def path(_: Random, n: int) -> Network:
            return network(n, pairwise(range(n)))

        def fan(_: Random, n: int) -> Network:
            """A path, with vertex 0 joined to every other."""
            return network(n, [*pairwise(range(n)), *((0, v) for v in range(1, n))])

        def sparse(random: Random, n: int) -> Network:
            return network(n, [random.sample(range(n), 2) for _ in range(2 * n)])

        def cliques(_: Random, n: int) -> Network:
            """Disjoint cliques, each of about the square root of n vertices."""
            width = isqrt(n) + 1
            blocks = [range(start, min(start + width, n)) for start in range(0, n, width)]
            return network(n, [edge for block in blocks for edge in combinations(block, 2)])

        return {"a path": path, "a fan": fan, "sparse": sparse, "cliques": cliques}

    def simpler(self, network: Network, random: Random) -> Iterator[Network]:
        """Yield it with fewer vertices, and then with fewer edges.

        In vertex cover, a deletion may make the least cover smaller, so each is also tried with a
        lower k. In 3-coloring, k is always 0.
        """
        for remaining in with_fewer(range(network.n)):
            number = {v: i for i, v in enumerate(remaining)}
            edges = [(number[u], number[v]) for u, v in network.edges if {u, v} <= number.keys()]
            deleted = network.n - len(remaining)
            highest_k, lowest_k = min(network.k, len(remaining)), max(0, network.k - deleted)
            for k in range(highest_k, lowest_k - 1, -1):
                yield Network.of(len(remaining), edges, k)
        for fewer in with_fewer(network.edges):
            for k in {network.k, max(0, network.k - 1)}:
                yield Network(network.n, fewer, k)

    def rows(self, network: Network) -> list[str]:
        return [networks.shown(network.graph(network.names))]

    def document(self, network: Network) -> Any:
        edges = [[network.names[u], network.names[v]] for u, v in network.edges]
        return {"vertices": list(network.names), "edges": edges}


def _graph_of(vertices: Iterable[Any], edges: Iterable[Any]) -> nx.Graph[Any]:
    """Make a networkx graph from what a user's code may have given, or raise `Unusable`."""
    graph: nx.Graph[Any] = nx.Graph()
    try:
        graph.add_nodes_from(vertices)
        for edge in edges:
            ends = members(edge, "an edge")
            if len(ends) != 2:
                raise Unusable(f"returned {one_line(ends, 40)} in place of an edge's two ends")
            graph.add_edge(*ends)
    except (TypeError, ValueError) as error:
        raise Unusable(f"returned something that cannot be a vertex ({error})") from None
    return graph


def every_graph(most: int) -> list[Network]:
    """List the graphs with 1 to `most` vertices, up to renaming. `most` can be at most 7."""
    graphs = nx.graph_atlas_g()[1:]  # the first has no vertex
    return [Network.given(graph) for graph in graphs if len(graph) <= most]


def random_edges(random: Random, n: int) -> list[tuple[int, ...]]:
    """Draw edges on n vertices: at any density if n is small, and else of average degree 0 to 5.

    In a large graph, an edge may be drawn twice.
    """
    if n <= _MOST_VERTICES_DENSE:
        density = random.random()
        return [pair for pair in combinations(range(n), 2) if random.random() < density]
    average_degree = random.randint(0, 5)
    return [tuple(random.sample(range(n), 2)) for _ in range(average_degree * n // 2)]
