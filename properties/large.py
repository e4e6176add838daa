"""Instances that are large in one dimension each, and yet quick to check.

A number that is narrowed, a table that ends or an index that wraps shows only at such a size. Each
has a size as its one parameter, so that a failure shrinks by bisection.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

from pinwheel.problems import Graph, ThreeDM

Row = tuple[int, int, int]

# 12,600 triangles, markers past 2^17, witness periods past 2^63 and cell periods past 2^64.
MANY_TRIANGLES = 4200
# More colors than a byte holds, local phases past 2^24 and residues past 2^32, all of them listed.
MANY_COLORS = 300
# 1,200 triples, so that their numbers take four digits.
MANY_TRIPLES = 400
SMALLEST_RING = 7


def _ring_rows(n: int) -> list[Row]:
    """No one of 0, 1 and 3 is the mean of two others, so their edges close no further triangle."""
    return [(i, (i + step) % n, (i + 2 * step) % n) for i in range(n) for step in (0, 1, 3)]


def _graph(n: int, rows: Iterable[Row]) -> Graph:
    x, y, z = ([f"{part}{i}" for i in range(n)] for part in "xyz")
    return Graph(x, y, z, [e for i, j, k in rows for e in combinations((x[i], y[j], z[k]), 2)])


@lru_cache(maxsize=2)
def ring(n: int) -> Graph:
    """Every vertex lies in three triangles. The triangles (xi, yi, zi) are a partition."""
    return _graph(n, _ring_rows(n))


def one_heavy_vertex(n: int) -> Graph:
    """The triangles (xi, yi, zi) and one more, which gives one vertex the two largest markers."""
    return _graph(n, [*((i, i, i) for i in range(n)), (n - 1, 0, 1)])


def triple_ring(q: int) -> ThreeDM:
    """Every element lies in three triples. The triples (ri, bi, yi) are a matching."""
    r, b, y = ([f"{part}{i}" for i in range(q)] for part in "rby")
    return ThreeDM(r, b, y, [(r[i], b[j], y[k]) for i, j, k in _ring_rows(q)])
