"""Every small instance, smallest first.

A *draft* is a graph under construction, in which a vertex may still be *bare*, that is, in no
triangle. A *row* (i, j, k) picks one member of each part by its number. See `partial_graphs.py`.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import ceil, floor

import numpy as np

from pinwheel.problems import Graph, Invalid, ThreeDM, TooLarge

from .matchings import numbered_three_dm
from .partial_graphs import Draft, triangle_edges


@cache
def small_graphs(max_n: int = 3) -> tuple[Graph, ...]:
    """List every small graph in which each edge lies in a triangle, smallest first.

    Two graphs count as one if renaming the vertices or permuting the parts turns one into the
    other.

    Args:
        max_n: The most vertices in each part.

    Raises:
        TooLarge: If `max_n` is above 3.

    Example:
        >>> from pinwheel.strategies import small_graphs
        >>> len(small_graphs(2)), len(small_graphs())
        (6, 105)
    """
    if max_n > 3:
        raise TooLarge("graphs are enumerated up to n = 3")
    return tuple(graph for n in range(1, max_n + 1) for graph in _graphs_up_to_isomorphism(n))


def _graphs_up_to_isomorphism(n: int) -> list[Graph]:
    """List one graph of each isomorphism class, with n vertices in each part and no spare edge.

    A spare edge is one in no triangle. The search starts from no triangle and adds one at a time,
    keeping each draft that is not isomorphic to an earlier one. The drafts with no bare vertex are
    the result.
    """
    rows = list(product(range(n), range(n), range(n)))
    # Each of the n^3 possible triangles has a bit, so that a set of triangles is one number. A
    # symmetry permutes those bits, and bits[s][t] is the bit of triangle t under symmetry s.
    cube = 1 << np.arange(n**3).reshape(n, n, n)
    bits = np.array(
        [
            cube.transpose(axes)[np.ix_(*orders)].ravel()
            for axes in permutations(range(3))
            for orders in product(permutations(range(n)), repeat=3)
        ]
    )

    def signature(draft: Draft) -> int:
        """The least number that any symmetry gives. Only isomorphic drafts share it."""
        # The index of a triangle has the numbers of its three vertices as digits in base n.
        numbers = [sum(v // 3 * n ** (v % 3) for v in triangle) for triangle in draft.triangles]
        return int(bits[:, numbers].sum(axis=1).min())

    drafts, seen = [Draft.of(n)], {0}
    for draft in drafts:  # the list grows while the loop runs
        for row in rows:
            larger = draft.plus(triangle_edges(row))
            if larger and (key := signature(larger)) not in seen:
                seen.add(key)
                drafts.append(larger)
    drafts.sort(key=lambda draft: len(draft.triangles))
    return [draft.graph() for draft in drafts if not draft.bare()]


@cache
def labelled_graphs() -> tuple[Graph, ...]:
    """List every valid graph with n = 1 or 2 on the vertices x0, x1, y0, y1, z0 and z1.

    Unlike `small_graphs`, this has each graph in every numbering, and edges that lie in no
    triangle.

    Example:
        >>> from pinwheel.strategies import labelled_graphs
        >>> len(labelled_graphs())
        207
    """
    found = []
    for n in (1, 2):
        edges = [(u, v) for u, v in combinations(range(3 * n), 2) if u % 3 != v % 3]
        for size in range(len(edges) + 1):
            drafts = filter(None, map(Draft.of(n).plus, combinations(edges, size)))
            found += [draft.graph() for draft in drafts if not draft.bare()]
    return tuple(found)


@cache
def disjoint_triangles(n: int) -> Graph:
    """Return the simplest valid graph of its size: n triangles that do not touch.

    Args:
        n: The number of triangles, which is the number of vertices in each part.

    Raises:
        Invalid: If n is 0.

    Example:
        >>> from pinwheel.strategies import disjoint_triangles
        >>> disjoint_triangles(2).triangles
        (('x0', 'y0', 'z0'), ('x1', 'y1', 'z1'))
    """
    return Draft.of(n, (triangle_edges((i, i, i)) for i in range(n))).graph()


@cache
def small_three_dms() -> tuple[ThreeDM, ...]:
    """List every valid (2,3)-3DM instance with q = 2, the least possible, in every numbering.

    Example:
        >>> from pinwheel.strategies import small_three_dms
        >>> len(small_three_dms())
        44
    """
    found = []
    # Each of the two elements of a set lies in 2 or 3 triples.
    for size in (4, 5, 6):
        for rows in combinations(product(range(2), repeat=3), size):
            try:
                found.append(numbered_three_dm(2, list(rows)))
            except Invalid:
                continue
    return tuple(found)


def dense_lists(tasks: int) -> Iterator[tuple[int, ...]]:
    """Yield every sorted list of periods that has this length and density one.

    Args:
        tasks: The number of periods. There are 147 lists of five, and 3,462 of six.

    Example:
        >>> from pinwheel.strategies import dense_lists
        >>> list(dense_lists(3))
        [(2, 3, 6), (2, 4, 4), (3, 3, 3)]
    """

    def extend(start: tuple[int, ...], left: Fraction) -> Iterator[tuple[int, ...]]:
        """Yield the lists that begin with `start`, whose density falls short of one by `left`."""
        remaining = tasks - len(start)
        if remaining == 0 and left == 0:
            yield start
        elif remaining > 0 and left > 0:
            # The next period must fit into what is left, and be short enough to fill its share.
            for a in range(max((*start, ceil(1 / left))), floor(remaining / left) + 1):
                yield from extend((*start, a), left - Fraction(1, a))

    return extend((), Fraction(1))
