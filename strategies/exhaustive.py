"""Every small instance, smallest first."""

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
    """One graph for each set of triangles, up to renaming vertices and permuting the parts."""
    if max_n > 3:
        raise TooLarge("graphs are enumerated up to n = 3")
    return tuple(graph for n in range(1, max_n + 1) for graph in _graphs_up_to_isomorphism(n))


def _graphs_up_to_isomorphism(n: int) -> list[Graph]:
    points = list(product(range(n), range(n), range(n)))
    # A set of triangles is a sum of bits; row s gives each triangle's bit under symmetry s.
    cube = 1 << np.arange(n**3).reshape(n, n, n)
    bits = np.array(
        [
            cube.transpose(axes)[np.ix_(*orders)].ravel()
            for axes in permutations(range(3))
            for orders in product(permutations(range(n)), repeat=3)
        ]
    )

    def shape(draft: Draft) -> int:
        numbers = [sum(v // 3 * n ** (v % 3) for v in triangle) for triangle in draft.triangles]
        return int(bits[:, numbers].sum(axis=1).min())

    drafts, seen = [Draft.of(n)], {0}
    for draft in drafts:
        for point in points:
            if (larger := draft.plus(triangle_edges(point))) and (key := shape(larger)) not in seen:
                seen.add(key)
                drafts.append(larger)
    drafts.sort(key=lambda draft: len(draft.triangles))
    return [draft.graph() for draft in drafts if not draft.bare()]


@cache
def labelled_graphs() -> tuple[Graph, ...]:
    """Every valid graph with n at most 2, in every labelling and with every set of loose edges."""
    found = []
    for n in (1, 2):
        edges = [(u, v) for u, v in combinations(range(3 * n), 2) if u % 3 != v % 3]
        for size in range(len(edges) + 1):
            drafts = filter(None, map(Draft.of(n).plus, combinations(edges, size)))
            found += [draft.graph() for draft in drafts if not draft.bare()]
    return tuple(found)


@cache
def disjoint_triangles(n: int) -> Graph:
    """The simplest graph of its size."""
    return Draft.of(n, (triangle_edges((i, i, i)) for i in range(n))).graph()


@cache
def small_three_dms() -> tuple[ThreeDM, ...]:
    """Every valid instance with q = 2, the least possible, in every labelling."""
    found = []
    for size in (4, 5, 6):
        for rows in combinations(product(range(2), repeat=3), size):
            try:
                found.append(numbered_three_dm(2, list(rows)))
            except Invalid:
                continue
    return tuple(found)


def dense_lists(tasks: int) -> Iterator[tuple[int, ...]]:
    """Every sorted list of this many periods that has density one."""

    def extend(start: tuple[int, ...], left: Fraction) -> Iterator[tuple[int, ...]]:
        remaining = tasks - len(start)
        if remaining == 0 or left == 0:
            yield from [start] if remaining == left == 0 else []
            return
        for a in range(max((*start, ceil(1 / left))), floor(remaining / left) + 1):
            yield from extend((*start, a), left - Fraction(1, a))

    return extend((), Fraction(1))
