"""Hypothesis strategies for valid source graphs.

Each graph starts from a *blueprint*, which hypothesis-networkx draws. A node of the blueprint
stands for one vertex in each part, and carries wishes for triangles through them. An edge of the
blueprint is a wish for one edge in no triangle. A wish is granted if the graph stays valid, and
keeps the answer that it should have. Hypothesis can so delete one node or edge at a time when it
shrinks.

Wishes alone hardly ever give an extreme graph, such as one with 3n triangles. So some blueprints
give only their size, and the graph is built for one of the shapes in `graph_shapes.py`.

A *shape* is a feature such as "every degree is 6". A *draft* is a graph under construction, a
*piece* is a group of edges that are added together, and a *row* (i, j, k) is a triangle given by
the numbers of its vertices (see `partial_graphs.py`). A *planted* partition is one that the graph
is built around.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import permutations, product
from random import Random

import networkx as nx
from hypothesis import strategies as st
from hypothesis_networkx import graph_builder

from pinwheel.exact import find_partition
from pinwheel.problems import Graph, Triangle

from .building import SHAPE_SEEDS, built
from .graph_shapes import GRAPH_SHAPES
from .names import SEEDS, Parts, names
from .partial_graphs import Draft, Numbers, Piece, triangle_edges
from .shaped_graphs import OBSTRUCTION
from .sizes import check_bounds

# A no-instance that the triangle (0, 0, 0) turns into a yes.
_NEAR_MISS = [(1, 1, 1), (2, 2, 2), (0, 1, 1), (2, 0, 0)]

# The step (dy, dz) at node i is a wish for the triangle (i, i + dy, i + dz). Short steps make
# triangles share edges and close by accident, and long ones tie the graph together.
_STEPS = st.sampled_from(list(product([0, 1, 0, -1, 1, 2, -2, 3, 5, 7, 11, 13], repeat=2)))
_NODES = st.fixed_dictionaries({"steps": st.lists(_STEPS, max_size=3)})
_EDGES = st.fixed_dictionaries({"parts": st.sampled_from(list(permutations(range(3), 2)))})


@dataclass(frozen=True)
class _Blueprint:
    """All that Hypothesis draws for one graph. Its methods build graphs of each answer from it."""

    n: int
    wishes: list[Piece]
    order: list[list[int]]  # for each part, the position in the finished graph of each number
    parts: Parts
    shape_seed: int | None  # if the graph is to be built for a shape, and not from the wishes
    shape_n: int  # the size of that graph. As a number of its own, it is easy to shrink.

    def graph(self, draft: Draft) -> Graph:
        return draft.graph(self.order, self.parts)

    def shaped(self, answer: bool | None) -> Graph | None:
        """Build the graph for a shape. Return None if the caller is to use the wishes instead.

        That is so if the blueprint asks for no shape, if the attempt fails, or if the graph does
        not have `answer`. An `answer` of None accepts either.
        """
        if self.shape_seed is None or self.shape_n < 3:
            return None
        graph = GRAPH_SHAPES.any_shape(Random(self.shape_seed), self.shape_n, answer)
        if graph and answer is not None and bool(find_partition(graph)) != answer:
            return None
        return graph

    def planted(self, core: Iterable[Numbers] = (), start: int = 0) -> list[Piece]:
        """The triangles of `core`, and then the disjoint ones (i, i, i) from number `start` on."""
        return [triangle_edges(t) for t in (*core, *((i, i, i) for i in range(start, self.n)))]

    def grown(self, pieces: list[Piece], keep: Callable[[Draft], bool]) -> Draft:
        """Start from the pieces, and grant each wish after which `keep` still holds."""
        draft = Draft.of(self.n, pieces)
        for wish in self.wishes:
            larger = draft.plus(wish)
            if larger and keep(larger):
                draft = larger
        return draft

    def arbitrary(self) -> Draft:
        """Grant the wishes, and add a triangle through each vertex that is left in none.

        If no attempt succeeds, or there are no wishes, the result is n disjoint triangles.
        """
        # Wishes can leave no room for such a triangle. The last ones are then given up.
        for count in range(len(self.wishes), 0, -1):
            if covered := Draft.of(self.n, self.wishes[:count]).covered():
                return covered
        return Draft.of(self.n, self.planted())

    def yes(self) -> Draft:
        """Plant a partition, and grant the wishes that fit. More edges cannot spoil a partition."""
        return Draft.of(self.n, self.planted() + self.wishes)

    def no(self) -> Draft:
        """Return the arbitrary draft if it is a no. Otherwise grow one from the smallest no."""
        draft = self.arbitrary()
        if not draft.has_partition():
            return draft
        return self.grown(self.planted(OBSTRUCTION, 2), lambda d: not d.has_partition())

    def near_miss(self) -> tuple[Draft, Draft]:
        """A yes and a no that differ in one triangle."""
        # First try to spoil a yes, by taking an edge out of its planted partition.
        yes = self.yes()
        for edge in (edge for piece in self.planted() for edge in piece):
            no = yes.minus(*edge)
            one_fewer = len(no.triangles) == len(yes.triangles) - 1
            if one_fewer and not no.bare() and not no.has_partition():
                return yes, no

        # Otherwise grow a known near miss for as long as it stays one.
        missing = triangle_edges((0, 0, 0))

        def is_one_short(draft: Draft) -> bool:
            """Whether the draft is a no, to which `missing` can be added as just one triangle."""
            full = draft.plus(missing)
            extra = len(full.triangles) - len(draft.triangles) if full else 0
            return extra == 1 and not draft.has_partition()

        no = self.grown(self.planted(_NEAR_MISS, 3), is_one_short)
        # `is_one_short` has seen to it that `missing` fits, so `or no` is only for the type
        # checker.
        return no.plus(missing) or no, no


def _blueprints(min_n: int, max_n: int, least: int) -> st.SearchStrategy[_Blueprint]:
    """Check the bounds, of which neither may be below `least`, and return the strategy."""
    check_bounds("n", min_n, max_n, least)
    return _drawn_blueprints(min_n, max_n)


@st.composite
def _drawn_blueprints(draw: st.DrawFn, min_n: int, max_n: int) -> _Blueprint:
    """Draw a directed graph on n nodes with hypothesis-networkx, and read it as a blueprint."""
    # Hypothesis draws short lists unless it is told a least length, so one is drawn first. In
    # shrinking that length goes down, and then nodes can be deleted. It stays below max_n, since
    # a list of a fixed length is drawn in another way, from which shrinking finds no way out.
    floor = draw(st.integers(min_n, max(min_n, max_n - 1)))
    skeleton = draw(
        graph_builder(
            node_data=_NODES,
            edge_data=_EDGES,
            min_nodes=floor,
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
    # The blueprint's edge from i to j wishes to join number i of part a to number j of part b.
    wishes += [[(3 * i + a, 3 * j + b)] for i, j, (a, b) in skeleton.edges(data="parts")]
    # One draw decides both the numbering and the names, and shrinks to the plain ones.
    shuffler = Random(seed := draw(SEEDS))
    order = [shuffler.sample(range(n), n) if seed else list(range(n)) for _ in range(3)]
    shape_seed = draw(SHAPE_SEEDS)
    shape_n = n if shape_seed is None else draw(st.integers(min_n, max_n))
    return _Blueprint(n, wishes, order, names(seed, n, "xyz"), shape_seed, shape_n)


def source_graphs(*, min_n: int = 1, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """A strategy for valid graphs, with or without a triangle partition.

    A failing graph shrinks toward the fewest vertices and triangles, and the names x0, y0, z0.

    Args:
        min_n: The fewest vertices in each of the three parts.
        max_n: The most vertices in each part.

    Raises:
        InvalidArgument: Unless 1 <= min_n <= max_n.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import source_graphs
        >>> find(source_graphs(), lambda graph: True).triangles
        (('x0', 'y0', 'z0'),)
    """
    blueprints = _blueprints(min_n, max_n, least=1)
    return built(blueprints, lambda b: b.shaped(None) or b.graph(b.arbitrary()))


def graphs_with_partition(
    *, min_n: int = 1, max_n: int = 30
) -> st.SearchStrategy[tuple[Graph, tuple[Triangle, ...]]]:
    """A strategy for pairs of a graph and one of its triangle partitions.

    Args:
        min_n: The fewest vertices in each of the three parts.
        max_n: The most vertices in each part.

    Raises:
        InvalidArgument: Unless 1 <= min_n <= max_n.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import graphs_with_partition
        >>> graph, partition = find(graphs_with_partition(min_n=2), lambda pair: True)
        >>> partition
        (('x0', 'y0', 'z0'), ('x1', 'y1', 'z1'))
    """

    def pair(b: _Blueprint) -> tuple[Graph, tuple[Triangle, ...]]:
        if graph := b.shaped(True):
            # `shaped` has checked that there is a partition, so `or ()` is only for the type
            # checker.
            return graph, find_partition(graph) or ()
        x, y, z = b.parts
        planted = tuple((x[i], y[j], z[k]) for i, j, k in zip(*b.order, strict=True))
        return b.graph(b.yes()), planted

    return built(_blueprints(min_n, max_n, least=1), pair)


def yes_graphs(*, min_n: int = 1, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """A strategy for graphs that have a triangle partition.

    Args:
        min_n: The fewest vertices in each of the three parts.
        max_n: The most vertices in each part.

    Raises:
        InvalidArgument: Unless 1 <= min_n <= max_n.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.exact import find_partition
        >>> from pinwheel.strategies import yes_graphs
        >>> find_partition(find(yes_graphs(), lambda graph: True))
        (('x0', 'y0', 'z0'),)
    """
    return built(graphs_with_partition(min_n=min_n, max_n=max_n), lambda pair: pair[0])


def no_graphs(*, min_n: int = 2, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """A strategy for valid graphs that have no triangle partition.

    Args:
        min_n: The fewest vertices in each of the three parts. No such graph has n = 1.
        max_n: The most vertices in each part.

    Raises:
        InvalidArgument: Unless 2 <= min_n <= max_n.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.exact import find_partition
        >>> from pinwheel.strategies import no_graphs
        >>> graph = find(no_graphs(), lambda graph: True)
        >>> graph.n, find_partition(graph)
        (2, None)
    """
    blueprints = _blueprints(min_n, max_n, least=2)
    return built(blueprints, lambda b: b.shaped(False) or b.graph(b.no()))


def near_miss_graph_pairs(
    *, min_n: int = 3, max_n: int = 30
) -> st.SearchStrategy[tuple[Graph, Graph]]:
    """A strategy for pairs (yes, no): a graph with a partition, and one without.

    The second graph lacks just one triangle of the first.

    Args:
        min_n: The fewest vertices in each of the three parts. No such pair has n < 3.
        max_n: The most vertices in each part.

    Raises:
        InvalidArgument: Unless 3 <= min_n <= max_n.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import near_miss_graph_pairs
        >>> yes, no = find(near_miss_graph_pairs(), lambda pair: True)
        >>> len(yes.triangles) - len(no.triangles)
        1
    """

    def pair(b: _Blueprint) -> tuple[Graph, Graph]:
        yes, no = b.near_miss()
        return b.graph(yes), b.graph(no)

    return built(_blueprints(min_n, max_n, least=3), pair)


def near_miss_graphs(*, min_n: int = 3, max_n: int = 30) -> st.SearchStrategy[Graph]:
    """A strategy for graphs whose answer changes if one triangle is added or taken away.

    Args:
        min_n: The fewest vertices in each of the three parts. No such graph has n < 3.
        max_n: The most vertices in each part.

    Raises:
        InvalidArgument: Unless 3 <= min_n <= max_n.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import near_miss_graphs
        >>> find(near_miss_graphs(), lambda graph: True).n
        3
    """
    return near_miss_graph_pairs(min_n=min_n, max_n=max_n).flatmap(st.sampled_from)
