"""Triangle partition of a sparse tripartite graph."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import combinations
from random import Random

from pinwheel.engine.sources.covers import Covers, Rows
from pinwheel.problems import Graph
from pinwheel.strategies import (
    GRAPH_FAMILIES,
    disjoint_triangles,
    labelled_graphs,
    sample_graph,
    small_graphs,
)


class Graphs(Covers[Graph]):
    kind, letters = Graph, "xyz"
    noun, letter, plural, solution_noun = "a graph", "n", "graphs", "a triangle partition"

    def triples(self, graph: Graph) -> Rows:
        return graph.triangles

    def links(self, graph: Graph) -> Rows:
        return graph.edges

    def small(self) -> list[Graph]:
        return self.in_turns([*small_graphs(), *labelled_graphs()])

    def shapes(self) -> Mapping[str, Callable[[Random, int], Graph]]:
        return GRAPH_FAMILIES

    def sample(self, random: Random, size: int, leaning: bool | None = None) -> Graph:
        return sample_graph(random, size, leaning)

    def simpler(self, graph: Graph, random: Random) -> Iterator[Graph]:
        yield from map(disjoint_triangles, range(4, min(graph.n, 40) + 1))
        yield from super().simpler(graph, random)

    def deletions(self, graph: Graph, triples: Rows) -> Iterator[Rows]:
        uses = _uses(graph)
        yield (loose := [edge for edge in graph.edges if not uses[edge]])
        yield from ([e for e in combinations(triple, 2) if uses[e] == 1] for triple in triples)
        yield from ([edge] for edge in (graph.edges if graph.n <= 40 else loose))

    def rows(self, graph: Graph) -> list[str]:
        uses = _uses(graph)
        loose = [edge for edge in graph.edges if not uses[edge]]
        lists = {"triangles": graph.triangles, "other edges": loose}
        return [f"{what} {self.solution_text(graph, rows)}" for what, rows in lists.items() if rows]


def _uses(graph: Graph) -> Counter[tuple[str, ...]]:
    return Counter(edge for triangle in graph.triangles for edge in combinations(triangle, 2))


GRAPHS = Graphs("graph")
