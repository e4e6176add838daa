"""Graphs under construction, which take an edge or triangle only while they stay sparse.

Here a vertex is an integer: vertex 3i + k is number i of part k, where the parts are 0, 1 and 2.
A *row* (i, j, k) stands for the triangle on number i of X, number j of Y and number k of Z.

A *draft* is such a graph, and a vertex of it is *bare* while it lies in no triangle. A *piece* is a
group of edges that are added together or not at all. A *cap* is an upper bound on the degree of a
vertex or on its triangles. Where `caps` is None, the bounds of Definition 3.1 apply: 6 and 3.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from pinwheel.exact import exact_covers
from pinwheel.problems import Graph
from pinwheel.problems.triangles import MAX_DEGREE, MAX_TRIANGLES

from .names import Parts, plain_names

Numbers = tuple[int, int, int]  # a row
Piece = Sequence[tuple[int, int]]  # edges that are added together or not at all


def triangle_edges(numbers: Numbers) -> Piece:
    """The three edges of the triangle that this row stands for."""
    x, y, z = 3 * numbers[0], 3 * numbers[1] + 1, 3 * numbers[2] + 2
    return [(x, y), (x, z), (y, z)]


class Caps(NamedTuple):
    """For each vertex, the most neighbors and the most triangles that it may get."""

    degrees: list[int]
    triangles: list[int]

    @classmethod
    def loosest(cls, n: int) -> Caps:
        """The caps of Definition 3.1."""
        return cls([MAX_DEGREE] * (3 * n), [MAX_TRIANGLES] * (3 * n))


@dataclass(frozen=True)
class Draft:
    """A graph that keeps the upper bounds of Definition 3.1, but may have vertices in no triangle.

    A draft never changes. `plus` and `minus` return new ones.
    """

    neighbors: tuple[frozenset[int], ...]
    triangles: tuple[tuple[int, ...], ...] = ()

    @classmethod
    def of(cls, n: int, pieces: Iterable[Piece] = ()) -> Draft:
        """Start with n bare vertices in each part, and add as many of the pieces as fit."""
        return cls((frozenset(),) * (3 * n)).plus_all(pieces)

    @property
    def n(self) -> int:
        return len(self.neighbors) // 3

    def triangles_at(self, v: int) -> int:
        """How many triangles hold this vertex."""
        return _triangles_at(self.neighbors, v)

    def plus(self, piece: Piece, caps: Caps | None = None) -> Draft | None:
        """Add these edges and the triangles that they close. Return None if that breaks a cap."""
        neighbors = list(self.neighbors)
        closed = _add(neighbors, piece, caps)
        return None if closed is None else Draft(tuple(neighbors), (*self.triangles, *closed))

    def plus_all(self, pieces: Iterable[Piece], caps: Caps | None = None) -> Draft:
        """Add the pieces in order, and leave out each one that would break a cap."""
        neighbors, triangles = list(self.neighbors), list(self.triangles)
        for piece in pieces:
            triangles += _add(neighbors, piece, caps) or []
        return Draft(tuple(neighbors), tuple(triangles))

    def minus(self, u: int, v: int) -> Draft:
        """Take out this edge, and with it the triangles that it lies in."""
        neighbors = list(self.neighbors)
        neighbors[u] -= {v}
        neighbors[v] -= {u}
        return Draft(tuple(neighbors), tuple(t for t in self.triangles if not (u in t and v in t)))

    def edges(self) -> list[tuple[int, int]]:
        return [(u, v) for u, others in enumerate(self.neighbors) for v in sorted(others) if u < v]

    def bare(self) -> list[int]:
        """The vertices that lie in no triangle yet."""
        return sorted(set(range(3 * self.n)).difference(*self.triangles))

    def covered(self) -> Draft | None:
        """Add a triangle through every bare vertex, or return None if there is no room for one.

        A new triangle is made of bare vertices as far as there are any. The choices are greedy, so
        None does not show that it cannot be done.
        """
        draft: Draft | None = self
        while draft and (bare := draft.bare()):
            choices = [
                [v // 3 for v in bare if v % 3 == part] or list(range(self.n)) for part in range(3)
            ]
            options = (draft.plus(triangle_edges((x, y, z))) for x, y, z in product(*choices))
            draft = next(filter(None, options), None)
        return draft

    def has_partition(self) -> bool:
        return any(exact_covers(range(3 * self.n), self.triangles))

    def graph(self, order: Sequence[Sequence[int]] | None = None, parts: Parts = ()) -> Graph:
        """The finished graph, in which vertex i of part k is called `parts[k][order[k][i]]`.

        By default the vertices keep their order, and are called x0, y0, z0, x1 and so on.
        """
        order = order or [range(self.n)] * 3
        x, y, z = parts = parts or plain_names(self.n, "xyz")
        names = [parts[v % 3][order[v % 3][v // 3]] for v in range(3 * self.n)]
        return Graph(x, y, z, [(names[u], names[v]) for u, v in self.edges()])


def _triangles_at(neighbors: Sequence[frozenset[int]], v: int) -> int:
    """Count the edges among the neighbors of v. Each is met from both of its ends."""
    around = neighbors[v]
    return sum([len(neighbors[u] & around) for u in around]) // 2


def _add(
    neighbors: list[frozenset[int]], piece: Piece, caps: Caps | None
) -> list[tuple[int, ...]] | None:
    """Add the edges to `neighbors`, and return the triangles that they close.

    If that would break a cap, leave `neighbors` as it was and return None.
    """
    # The old neighbors of each end of a new edge, so that the change can be undone.
    before: dict[int, frozenset[int]] = {}
    closed: list[tuple[int, ...]] = []
    for u, v in piece:
        if v not in neighbors[u]:
            before.setdefault(u, neighbors[u])
            before.setdefault(v, neighbors[v])
            closed += [(u, v, w) for w in sorted(neighbors[u] & neighbors[v])]
            neighbors[u] |= {v}
            neighbors[v] |= {u}
    if _keeps_the_caps(neighbors, before, closed, caps):
        return closed
    for v, old in before.items():
        neighbors[v] = old
    return None


def _keeps_the_caps(
    neighbors: list[frozenset[int]],
    ends: Iterable[int],
    closed: list[tuple[int, ...]],
    caps: Caps | None,
) -> bool:
    """Check the degrees at the `ends` of new edges, and the counts in newly `closed` triangles."""
    for v in ends:
        if len(neighbors[v]) > (caps.degrees[v] if caps else MAX_DEGREE):
            return False
    for v in set().union(*closed):
        if _triangles_at(neighbors, v) > (caps.triangles[v] if caps else MAX_TRIANGLES):
            return False
    return True
