"""Sparse Tripartite Triangle Partition (Definition 3.1)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from pinwheel.problems.covers import check_exact_cover, check_parts
from pinwheel.problems.errors import Invalid

Vertex = str
Edge = tuple[Vertex, Vertex]
Triangle = tuple[Vertex, Vertex, Vertex]

MAX_DEGREE = 6
MAX_TRIANGLES = 3


@dataclass(frozen=True, init=False)
class Graph:
    """A sparse tripartite graph: an instance of triangle partition, as in Definition 3.1.

    The question is whether some of its triangles cover each vertex exactly once. A `Graph` cannot
    be changed, and is always valid.

    Args:
        x: The names of the vertices in the first part.
        y: Those in the second part. All three parts must have the same size n, of at least 1.
        z: Those in the third part. No name may occur twice.
        edges: Pairs of names from different parts. Order, direction and repeats do not matter.

    Raises:
        Invalid: If the arguments break one of these rules, or a vertex has a degree above 6, or
            does not lie in 1 to 3 triangles.

    Example:
        >>> from pinwheel import Graph
        >>> graph = Graph(["a"], ["b"], ["c"], [("a", "b"), ("b", "c"), ("c", "a")])
        >>> graph.n, graph.triangles
        (1, (('a', 'b', 'c'),))
    """

    x: tuple[Vertex, ...]
    y: tuple[Vertex, ...]
    z: tuple[Vertex, ...]
    edges: tuple[Edge, ...]

    def __init__(
        self,
        x: Iterable[Vertex],
        y: Iterable[Vertex],
        z: Iterable[Vertex],
        edges: Iterable[Iterable[Vertex]],
    ) -> None:
        vars(self).update(x=tuple(x), y=tuple(y), z=tuple(z))
        check_parts(self.parts)
        vars(self).update(edges=self._in_order(edges))
        self._check_sparse()

    def _in_order(self, edges: Iterable[Iterable[Vertex]]) -> tuple[Edge, ...]:
        """Check the edges, drop repeats, and sort them and their ends by position."""
        position, vertices, n = self.position, self.vertices, self.n
        pairs = set()
        for u, v in edges:
            if u not in position or v not in position:
                end = v if u in position else u
                raise Invalid("endpoint", f"an edge ends at {end!r}, which is in no part", end)
            i, j = position[u], position[v]
            if i // n == j // n:
                raise Invalid("tripartite", f"the edge from {u!r} to {v!r} stays in one part", u, v)
            pairs.add((i, j) if i < j else (j, i))
        return tuple([(vertices[i], vertices[j]) for i, j in sorted(pairs)])

    def _check_sparse(self) -> None:
        for v, neighbors in self.neighbors.items():
            if len(neighbors) > MAX_DEGREE:
                raise Invalid("degree", f"{v!r} has degree {len(neighbors)}; the most is 6", v)
        for v, through in self.triangles_at.items():
            if not through:
                raise Invalid("no-triangle", f"{v!r} lies in no triangle", v)
            if len(through) > MAX_TRIANGLES:
                raise Invalid("crowded", f"{v!r} is in {len(through)} triangles; the most is 3", v)

    @property
    def n(self) -> int:
        return len(self.x)

    @property
    def parts(self) -> tuple[tuple[Vertex, ...], ...]:
        return self.x, self.y, self.z

    @cached_property
    def vertices(self) -> tuple[Vertex, ...]:
        return self.x + self.y + self.z

    @cached_property
    def position(self) -> Mapping[Vertex, int]:
        return {v: i for i, v in enumerate(self.vertices)}

    def part(self, v: Vertex) -> int:
        """0 for X, 1 for Y, 2 for Z."""
        return self.position[v] // self.n

    @cached_property
    def neighbors(self) -> Mapping[Vertex, tuple[Vertex, ...]]:
        found: dict[Vertex, list[Vertex]] = {v: [] for v in self.vertices}
        for u, v in self.edges:
            found[u].append(v)
            found[v].append(u)
        return {v: tuple(others) for v, others in found.items()}

    @cached_property
    def triangles(self) -> tuple[Triangle, ...]:
        """Every triangle as (x, y, z), in lexicographic order of the vertices' positions."""
        neighbors, in_y = self.neighbors, set(self.y)
        return tuple(
            (x, y, z)
            for x in self.x
            for y in neighbors[x]
            if y in in_y
            for z in neighbors[x]
            if z in neighbors[y]
        )

    @cached_property
    def triangles_at(self) -> Mapping[Vertex, tuple[Triangle, ...]]:
        found: dict[Vertex, tuple[Triangle, ...]] = dict.fromkeys(self.vertices, ())
        for triangle in self.triangles:
            for v in triangle:
                found[v] += (triangle,)
        return found


def check_partition(graph: Graph, partition: Iterable[Iterable[Vertex]]) -> None:
    """Raise `Invalid` unless `partition` consists of triangles that cover each vertex once."""
    check_exact_cover(graph.vertices, graph.triangles, partition)
