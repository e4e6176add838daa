"""Graphs under construction, which take an edge or triangle only while they stay sparse.

Vertex 3i + k is number i of part k. A triangle is written as its three numbers.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, product

from pinwheel.exact import exact_covers
from pinwheel.problems import Graph
from pinwheel.problems.triangles import MAX_DEGREE, MAX_TRIANGLES

from .names import Parts, plain_names

Numbers = tuple[int, int, int]
Piece = Sequence[tuple[int, int]]  # edges that are added together or not at all


def triangle_edges(numbers: Numbers) -> Piece:
    return list(combinations((3 * i + part for part, i in enumerate(numbers)), 2))


@dataclass(frozen=True)
class Draft:
    neighbors: tuple[frozenset[int], ...]
    triangles: tuple[tuple[int, ...], ...] = ()

    @classmethod
    def of(cls, n: int, pieces: Iterable[Piece] = ()) -> Draft:
        """As many of the pieces as fit, in order."""
        draft = cls((frozenset(),) * (3 * n))
        for piece in pieces:
            draft = draft.plus(piece) or draft
        return draft

    @property
    def n(self) -> int:
        return len(self.neighbors) // 3

    def plus(self, piece: Piece) -> Draft | None:
        """With these edges and all triangles that they close, or None if that is not sparse."""
        neighbors, closed = list(self.neighbors), []
        for u, v in piece:
            if v not in neighbors[u]:
                closed += [(u, v, w) for w in sorted(neighbors[u] & neighbors[v])]
                neighbors[u] |= {v}
                neighbors[v] |= {u}
                if max(len(neighbors[u]), len(neighbors[v])) > MAX_DEGREE:
                    return None
        triangles = (*self.triangles, *closed)
        corners = list(chain.from_iterable(triangles)) if closed else []
        if any(corners.count(v) > MAX_TRIANGLES for v in set().union(*closed)):
            return None
        return Draft(tuple(neighbors), triangles)

    def minus(self, u: int, v: int) -> Draft:
        """Without this edge and its triangles."""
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
        """With a triangle through every bare vertex, made of other bare ones where possible."""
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
        """The finished graph; vertex i of part k is called `parts[k][order[k][i]]`."""
        order = order or [range(self.n)] * 3
        x, y, z = parts = parts or plain_names(self.n, "xyz")
        names = [parts[v % 3][order[v % 3][v // 3]] for v in range(3 * self.n)]
        return Graph(x, y, z, [(names[u], names[v]) for u, v in self.edges()])
