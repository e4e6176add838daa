"""Instances that are large in one dimension each, and yet quick to check.

A number that is narrowed, a table that ends or an index that wraps shows only at such a size. Each
has a size as its one parameter, so that a failure shrinks by bisection.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations, pairwise
from random import Random

from pinwheel.problems import Formula, Graph, ThreeDM

Row = tuple[int, int, int]

# 12,600 triangles, markers past 2^17, witness periods past 2^63 and cell periods past 2^64.
MANY_TRIANGLES = 4200
# More colors than a byte holds, local phases past 2^24 and residues past 2^32, all of them listed.
MANY_COLORS = 300
# 1,200 triples, so that their numbers take four digits.
MANY_TRIPLES = 400
# 1,040 triangles or triples, of which a solution takes more than 512.
LONG_CHAIN = 520
# The exact solver tries over 5,000 triples before it finds a matching.
HARD_TANGLE = 169
# More clauses than a byte can number, and over 1,000 places.
MANY_CLAUSES = 340
SMALLEST_RING = 7


def _ring_rows(n: int) -> list[Row]:
    """Three rows through each member, with the steps 0, 1 and 3.

    No one of these steps is the mean of two others, so the rows close no further triangle.
    """
    return [(i, (i + step) % n, (i + 2 * step) % n) for i in range(n) for step in (0, 1, 3)]


def graph_of(n: int, rows: Iterable[Row]) -> Graph:
    x, y, z = ([f"{part}{i}" for i in range(n)] for part in "xyz")
    return Graph(x, y, z, [e for i, j, k in rows for e in combinations((x[i], y[j], z[k]), 2)])


def three_dm_of(q: int, rows: Iterable[Row]) -> ThreeDM:
    r, b, y = ([f"{part}{i}" for i in range(q)] for part in "rby")
    return ThreeDM(r, b, y, [(r[i], b[j], y[k]) for i, j, k in rows])


@lru_cache(maxsize=2)
def ring(n: int) -> Graph:
    """Every vertex lies in three triangles. The triangles (xi, yi, zi) are a partition."""
    return graph_of(n, _ring_rows(n))


def one_heavy_vertex(n: int) -> Graph:
    """The triangles (xi, yi, zi) and one more, which gives one vertex the two largest markers."""
    return graph_of(n, [*((i, i, i) for i in range(n)), (n - 1, 0, 1)])


def triple_ring(q: int) -> ThreeDM:
    """Every element lies in three triples. The triples (ri, bi, yi) are a matching."""
    return three_dm_of(q, _ring_rows(q))


def chain_rows(n: int, is_twisted: bool = False) -> list[Row]:
    """Rows that form one long cycle, which has two solutions, or none if it is twisted.

    To cover the first two parts, a solution must take all the "even" rows or all the "odd" ones.
    The twist lets a row of each kind trade their last members, so either kind covers one twice.
    """
    even, odd = ([(i, (i + step) % n, (i + step) % n) for i in range(n)] for step in (0, 1))
    if is_twisted:
        i, j = n // 3, 2 * n // 3
        even[i], odd[j] = (i, i, j + 1), (j, j + 1, i)
    return even + odd


def island_rows(n: int, is_twisted: bool) -> list[Row]:
    """Many separate cycles of size two, and last one of size eight, which alone may be twisted."""
    chains = [chain_rows(2)] * (n // 2 - 4) + [chain_rows(8, is_twisted)]
    return [(2 * t + i, 2 * t + j, 2 * t + k) for t, rows in enumerate(chains) for i, j, k in rows]


def tangle(q: int) -> ThreeDM:
    """Three random matchings in one shuffled list, in which backtracking is long in finding one."""
    random = Random(q)
    columns = [[i for _ in range(3) for i in random.sample(range(q), q)] for _ in range(3)]
    rows = list(dict.fromkeys(zip(*columns, strict=True)))
    return three_dm_of(q, random.sample(rows, len(rows)))


def implications(clauses: int) -> tuple[Formula, dict[int, bool]]:
    """A formula in which each literal implies the next, and its only satisfying assignment."""
    true = [v if v % 3 else -v for v in range(1, clauses + 1)]
    formula = Formula([[true[0]], *([-now, later] for now, later in pairwise(true))])
    return formula, {abs(literal): literal > 0 for literal in true}
