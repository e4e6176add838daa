"""The problem whether a sparse tripartite graph can be partitioned into triangles.

A *loose* edge is one that lies in no triangle. `covers.py` defines triples and links.
"""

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

# Up to this n, shrinking can afford to try disjoint triangles of each size, and to delete each
# edge.
_LARGEST_SMALL = 40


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

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Graph:
        return sample_graph(random, size, likely_answer)

    def simpler(self, graph: Graph, random: Random) -> Iterator[Graph]:
        # A fault that depends only on n shows on the plainest graph of that size. Those with
        # n up to 3 are among the enumerated ones.
        yield from map(disjoint_triangles, range(4, min(graph.n, _LARGEST_SMALL) + 1))
        yield from super().simpler(graph, random)

    def deletions(self, graph: Graph, triples: Rows) -> Iterator[Rows]:
        """Yield all the loose edges, then the edges that only one triangle uses, then single edges.

        The second kind has a group for each of the given `triples`.
        """
        uses = _triangles_per_edge(graph)
        loose = [edge for edge in graph.edges if not uses[edge]]
        yield loose
        for triple in triples:
            yield [edge for edge in combinations(triple, 2) if uses[edge] == 1]
        # A large graph has too many edges to try deleting each.
        for edge in graph.edges if graph.n <= _LARGEST_SMALL else loose:
            yield [edge]

    def rows(self, graph: Graph) -> list[str]:
        uses = _triangles_per_edge(graph)
        loose = [edge for edge in graph.edges if not uses[edge]]
        lists = {"triangles": graph.triangles, "other edges": loose}
        return [f"{what} {self.solution_text(graph, rows)}" for what, rows in lists.items() if rows]


def _triangles_per_edge(graph: Graph) -> Counter[tuple[str, ...]]:
    return Counter(edge for triangle in graph.triangles for edge in combinations(triangle, 2))


GRAPHS = Graphs("graph")
