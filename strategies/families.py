"""Families of instances, on which `challenge` measures how fast a reduction's output grows.

A family has one fixed structure, and an instance of about any size that is made in linear time. A
function `(random, n)`, here called a `Shape`, returns that instance as *rows*. The row (i, j, k) is
the triangle or 3DM triple on member i of the first part, j of the second and k of the third. No
member is in more than three rows, and as edges the rows close no further triangle.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from math import isqrt
from random import Random

from pinwheel.problems import Graph, ThreeDM

from .matchings import numbered_three_dm
from .partial_graphs import Numbers, triangle_edges
from .shapes import Shape

# The *cores*, which are small instances to make copies of. `_YES` is a smallest 3DM instance with a
# matching, and `_DENSE` has every member in three rows. In the last two any two rows overlap, so
# they have no solution. One is for graphs and the other for 3DM.
_YES = [(0, 0, 0), (0, 1, 1), (1, 0, 0), (1, 1, 1)]
_DENSE = [(i, j, j) for i, j in product(range(3), repeat=2)]
_NO_PARTITION = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 0)]
_NO_MATCHING = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]


def _members(rows: list[Numbers]) -> int:
    """How many members of each part the rows need."""
    return max(map(max, rows), default=-1) + 1


def _moved(rows: list[Numbers], by: int) -> list[Numbers]:
    return [(i + by, j + by, k + by) for i, j, k in rows]


def _copies(core: list[Numbers], random: Random, n: int) -> list[Numbers]:
    """Put copies of the core side by side, until there are at least n members in each part."""
    return [row for start in range(0, n, _members(core)) for row in _moved(core, start)]


def _ring(random: Random, n: int) -> list[Numbers]:
    """Return the rows (i, i, i), which are a solution, and the links (i, i + 1, i + 1)."""
    return [(i, j, j) for i in range(n) for j in (i, (i + 1) % n)]


def _tangle(random: Random, n: int) -> list[Numbers]:
    """Add random chords to a ring. The result has many triangles, and no small cut divides it."""
    chords = [(i, j, j) for i, j in enumerate(random.sample(range(n), n))]
    return list(dict.fromkeys(_ring(random, n) + chords))


def _lattice(random: Random, n: int) -> list[Numbers]:
    """Return rows of which no two share a pair, so that every degree is as high as can be."""
    steps = (0, 1, isqrt(n)) if n >= 9 else (0, 1)
    return [(i, (i + step) % n, (i + 2 * step) % n) for i in range(n) for step in steps]


def _tangle_beside(core: list[Numbers], random: Random, n: int) -> list[Numbers]:
    """Put a tangle beside one copy of the core. If the core is a no, so is the whole."""
    rows = _tangle(random, max(2, n - _members(core)))
    return rows + _moved(core, _members(rows))


def _shapes(yes: list[Numbers], no: list[Numbers]) -> dict[str, Shape]:
    """Return the families by name. `yes` and `no` are cores that have those answers."""
    return {
        "many components, yes": partial(_copies, yes),
        "many components, no": partial(_copies, no),
        "dense components, yes": partial(_copies, _DENSE),
        "ring, yes": _ring,
        "lattice, yes": _lattice,
        "dense and random, yes": _tangle,
        "dense and random, no": partial(_tangle_beside, no),
    }


def _graph(shape: Shape, random: Random, n: int, is_linked: bool = False) -> Graph:
    """Build a family's graph. If `is_linked`, an edge in no triangle joins each x to the next y."""
    n = _members(rows := shape(random, n))
    names = [f"{part}{i}" for i in range(n) for part in "xyz"]
    edges = [(names[u], names[v]) for row in rows for u, v in triangle_edges(row)]
    links = [(f"x{i}", f"y{i + 1}") for i in range(n - 1) if is_linked]
    return Graph(names[::3], names[1::3], names[2::3], edges + links)


def _three_dm(shape: Shape, random: Random, q: int) -> ThreeDM:
    return numbered_three_dm(_members(rows := shape(random, q)), [*rows])


GRAPH_FAMILIES: dict[str, Callable[[Random, int], Graph]] = {
    **{name: partial(_graph, shape) for name, shape in _shapes([(0, 0, 0)], _NO_PARTITION).items()},
    "linked triangles, yes": partial(_graph, partial(_copies, [(0, 0, 0)]), is_linked=True),
}
THREE_DM_FAMILIES: dict[str, Callable[[Random, int], ThreeDM]] = {
    name: partial(_three_dm, shape) for name, shape in _shapes(_YES, _NO_MATCHING).items()
}
