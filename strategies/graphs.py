"""Strategies for valid source graphs.

All start from a blueprint drawn by `graph_builder`. Each of its nodes stands for one vertex in each
part and carries the wishes for triangles through them, so the shrinker can delete it alone. Each of
its edges is a wish for one loose edge. Wishes are granted while the graph stays in its family.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import permutations, product
from random import Random

import networkx as nx
from hypothesis import strategies as st
from hypothesis_networkx import graph_builder

from pinwheel.problems import Graph, Triangle

from .building import built
from .names import SEEDS, Parts, names
from .partial_graphs import Draft, Numbers, Piece, triangle_edges
from .sizes import sizes

# The only no-instance with n = 2, and a no-instance that the triangle (0, 0, 0) turns into a yes.
_OBSTRUCTION = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
_NEAR_MISS = [(1, 1, 1), (2, 2, 2), (0, 1, 1), (2, 0, 0)]

# Near steps make triangles share edges and close by accident; far steps tie the graph together.
_STEPS = st.sampled_from(list(product([0, 1, 0, -1, 1, 2, -2, 3, 5, 7, 11, 13], repeat=2)))
_NODES = st.fixed_dictionaries({"steps": st.lists(_STEPS, max_size=3)})
_EDGES = st.fixed_dictionaries({"parts": st.sampled_from(list(permutations(range(3), 2)))})


@dataclass(frozen=True)
class _Blueprint:
    n: int
    wishes: list[Piece]
    order: list[list[int]]
    parts: Parts

    def graph(self, draft: Draft) -> Graph:
        return draft.graph(self.order, self.parts)

    def planted(self, core: Iterable[Numbers] = (), start: int = 0) -> list[Piece]:
        """The `core`, and from number `start` on the triangles (i, i, i)."""
        return [triangle_edges(t) for t in (*core, *((i, i, i) for i in range(start, self.n)))]

    def grown(self, pieces: list[Piece], keep: Callable[[Draft], bool]) -> Draft:
        draft = Draft.of(self.n, pieces)
        for wish in self.wishes:
            if (larger := draft.plus(wish)) and keep(larger):
                draft = larger
        return draft

    def arbitrary(self) -> Draft:
        # Wishes can leave no room to cover a vertex; with none at all there always is room.
        kept = (self.wishes[:count] for count in range(len(self.wishes), -1, -1))
        return next(filter(None, (Draft.of(self.n, wishes).covered() for wishes in kept)))

    def yes(self) -> Draft:
        return Draft.of(self.n, self.planted() + self.wishes)

    def no(self) -> Draft:
        if not (draft := self.arbitrary()).has_partition():
            return draft
        return self.grown(self.planted(_OBSTRUCTION, 2), lambda d: not d.has_partition())

    def near_miss(self) -> tuple[Draft, Draft]:
        yes = self.yes()
        for edge in (edge for piece in self.planted() for edge in piece):
            no = yes.minus(*edge)
            one_fewer = len(no.triangles) == len(yes.triangles) - 1
            if one_fewer and not no.bare() and not no.has_partition():
                return yes, no
        missing = triangle_edges((0, 0, 0))

        def one_short(draft: Draft) -> bool:
            full = draft.plus(missing)
            extra = len(full.triangles) - len(draft.triangles) if full else 0
            return extra == 1 and not draft.has_partition()

        no = self.grown(self.planted(_NEAR_MISS, 3), one_short)
        return no.plus(missing) or no, no


@st.composite
def _blueprints(draw: st.DrawFn, floors: st.SearchStrategy[int], max_n: int) -> _Blueprint:
    # Lists are short unless made to be long. The floor shrinks first, and then nodes can go.
    skeleton = draw(
        graph_builder(
            node_data=_NODES,
            edge_data=_EDGES,
            min_nodes=draw(floors),
            max_nodes=max_n,
            graph_type=nx.DiGraph,
            self_loops=True,
            connected=False,
        )
    )
    n = len(skeleton)
    wishes: list[Piece] = [
        triangle_edges((i, (i + dy) % n, (i + dz) % n))
        for i, steps in skeleton.nodes(data="steps")
        for dy, dz in steps
    ]
    wishes += [[(3 * i + a, 3 * j + b)] for i, j, (a, b) in skeleton.edges(data="parts")]
    # Numbering and names are all or nothing to the shrinker, so one draw serves for both.
    shuffler = Random(seed := draw(SEEDS))
    order = [shuffler.sample(range(n), n) if seed else list(range(n)) for _ in range(3)]
    return _Blueprint(n, wishes, order, names(seed, n, "xyz"))


def source_graphs(*, min_n: int = 1, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """Arbitrary valid graphs with n vertices in each part, of either answer."""
    blueprints = _blueprints(sizes("n", min_n, max_n, least=1), max_n)
    return built(blueprints, lambda b: b.graph(b.arbitrary()))


def graphs_with_partition(
    *, min_n: int = 1, max_n: int = 30
) -> st.SearchStrategy[tuple[Graph, tuple[Triangle, ...]]]:
    """Pairs of a graph and the partition that was planted in it. It may have others."""

    def pair(b: _Blueprint) -> tuple[Graph, tuple[Triangle, ...]]:
        x, y, z = b.parts
        planted = tuple((x[i], y[j], z[k]) for i, j, k in zip(*b.order, strict=True))
        return b.graph(b.yes()), planted

    return built(_blueprints(sizes("n", min_n, max_n, least=1), max_n), pair)


def yes_graphs(*, min_n: int = 1, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """Graphs that have a triangle partition."""
    return built(graphs_with_partition(min_n=min_n, max_n=max_n), lambda pair: pair[0])


def no_graphs(*, min_n: int = 2, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """Graphs that have no triangle partition. None has n = 1."""
    return built(_blueprints(sizes("n", min_n, max_n, least=2), max_n), lambda b: b.graph(b.no()))


def near_miss_graph_pairs(
    *, min_n: int = 3, max_n: int = 30
) -> st.SearchStrategy[tuple[Graph, Graph]]:
    """A yes-instance, and a no-instance that lacks just one of its triangles. None has n < 3."""

    def pair(b: _Blueprint) -> tuple[Graph, Graph]:
        yes, no = b.near_miss()
        return b.graph(yes), b.graph(no)

    return built(_blueprints(sizes("n", min_n, max_n, least=3), max_n), pair)


def near_miss_graphs(*, min_n: int = 3, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """Graphs of either answer that are one triangle away from the other answer."""
    return near_miss_graph_pairs(min_n=min_n, max_n=max_n).flatmap(st.sampled_from)
