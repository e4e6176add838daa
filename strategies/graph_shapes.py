"""The shapes of graph that Definition 3.1 allows, and how to tell which of them a graph has.

A *shape* is a feature that a graph may have. The definition bounds two numbers at each vertex: its
degree is at most 6, and it lies in 1 to 3 triangles. The *whole* shapes describe the entire graph,
and mostly put these numbers at their extremes. The *local* shapes are the ways in which they can
fall at one vertex, on one edge, or around one triangle.

A *builder* from `shaped_graphs.py` aims at one shape, and returns a *draft*, which is a graph under
construction. A *light* graph has as little as possible beside its shape. A *loose* edge lies in no
triangle, and a *piece* is a connected component.
"""

from collections import Counter
from collections.abc import Callable
from functools import cache, partial
from itertools import combinations, combinations_with_replacement
from random import Random

from pinwheel.exact import find_partition, pieces_of
from pinwheel.problems import Graph

from . import shaped_graphs as build
from .names import dealt_names
from .partial_graphs import Draft
from .quotas import Catalogue, Shape
from .shaped_graphs import Spot

_Builder = Callable[[Random, int, bool, bool], Draft | None]

ONE_EACH = "every vertex in 1 triangle"
TWO_EACH = "every vertex in 2 triangles"
THREE_EACH = "every vertex in 3 triangles"
DEGREE_TWO = "every degree 2"
DEGREE_SIX = "every degree 6"
ONE_EACH_AND_SIX = "every vertex in 1 triangle, with degree 6"
THREE_EACH_AND_SIX = "every vertex in 3 triangles, with degree 6"
JOINED_BY_TRIANGLES = "connected by its triangles"
JOINED_BY_LOOSE_EDGES = "connected only by edges in no triangle"
MANY_PIECES = "in n/3 pieces or more"
LOOSE_EDGE = "an edge in no triangle"

# A vertex in t triangles needs t + 1 neighbors.
_VERTEX_KINDS = [(t, degree) for t in (1, 2, 3) for degree in range(t + 1, 7)]
# In how many triangles the three edges of one triangle can lie. Any two of the edges meet in a
# vertex, which has room for just two further triangles.
_EDGE_PATTERNS = [(1, 1, 1), (1, 1, 2), (1, 2, 2), (2, 2, 2), (1, 1, 3)]


@cache
def _at_a_vertex(triangles: int, degree: int) -> str:
    return f"a vertex of degree {degree} in {triangles} of the triangles"


@cache
def _corner_counts(a: int, b: int, c: int) -> str:
    return "a triangle whose corners lie in {}, {} and {} triangles".format(*sorted((a, b, c)))


@cache
def _corner_degrees(a: int, b: int, c: int) -> str:
    return "a triangle whose corners have the degrees {}, {} and {}".format(*sorted((a, b, c)))


@cache
def _edge_counts(a: int, b: int, c: int) -> str:
    return "a triangle whose edges lie in {}, {} and {} triangles".format(*sorted((a, b, c)))


def shapes_of(graph: Graph) -> set[str]:
    """The names of all the shapes that the graph has."""
    degree = {v: len(others) for v, others in graph.neighbors.items()}
    count = {v: len(through) for v, through in graph.triangles_at.items()}
    on_edge = Counter([edge for t in graph.triangles for edge in combinations(t, 2)])

    found = {_at_a_vertex(count[v], degree[v]) for v in graph.vertices}
    for x, y, z in graph.triangles:
        found.add(_corner_counts(count[x], count[y], count[z]))
        found.add(_corner_degrees(degree[x], degree[y], degree[z]))
        found.add(_edge_counts(on_edge[y, z], on_edge[x, z], on_edge[x, y]))

    counts, degrees = set(count.values()), set(degree.values())
    pieces = len(pieces_of(graph.vertices, graph.edges))
    is_joined_by_triangles = pieces == 1 and len(pieces_of(graph.vertices, graph.triangles)) == 1
    holds = {
        ONE_EACH: counts == {1},
        TWO_EACH: counts == {2},
        THREE_EACH: counts == {3},
        DEGREE_TWO: degrees == {2},
        DEGREE_SIX: degrees == {6},
        ONE_EACH_AND_SIX: counts == {1} and degrees == {6},
        THREE_EACH_AND_SIX: counts == {3} and degrees == {6},
        JOINED_BY_TRIANGLES: is_joined_by_triangles,
        JOINED_BY_LOOSE_EDGES: pieces == 1 and not is_joined_by_triangles,
        MANY_PIECES: pieces >= max(2, graph.n / 3),
        LOOSE_EDGE: len(on_edge) < len(graph.edges),
    }
    return found | {name for name, is_so in holds.items() if is_so}


def named_graph(random: Random, draft: Draft, keeps_order: bool = False) -> Graph:
    """Finish a draft with names drawn at random. Its vertices are shuffled unless `keeps_order`."""
    (x, y, z), numbered = dealt_names(random, draft.n, "xyz", keeps_order)
    return Graph(
        x, y, z, [(numbered[u % 3][u // 3], numbered[v % 3][v // 3]) for u, v in draft.edges()]
    )


def _attempt(
    builder: _Builder, random: Random, n: int, answer: bool, is_light: bool
) -> Graph | None:
    """Run a builder once, and name its draft. Return None if it fails or leaves a vertex bare.

    A bare vertex lies in no triangle, which no valid graph allows.
    """
    draft = builder(random, n, answer, is_light)
    if draft is None or draft.bare():
        return None
    # A light graph has its busy vertices first, where their triangles get the smallest markers.
    return named_graph(random, draft, keeps_order=is_light)


def _whole(name: str, builder: _Builder, yes: int, no: int | None) -> Shape[Graph]:
    """Make a whole shape. `yes` and `no` are the least n for each answer, or None for never."""
    return Shape(name, partial(_attempt, builder), yes, no, is_whole=True)


def _local(name: str, spot: Spot) -> Shape[Graph]:
    """Make a local shape, which is built by growing what `spot` asks for around one triangle."""
    builder = partial(build.around_a_triangle, spot)
    return Shape(name, partial(_attempt, builder), least_yes=3, least_no=4)


def _local_shapes() -> list[Shape[Graph]]:
    counts = combinations_with_replacement((1, 2, 3), 3)
    degrees = combinations_with_replacement(range(2, 7), 3)
    return [
        *(_local(_corner_counts(*c), Spot(triangles=c)) for c in counts),
        *(_local(_edge_counts(*e), Spot(on_edges=e)) for e in _EDGE_PATTERNS),
        *(_local(_corner_degrees(*d), Spot(degrees=d)) for d in degrees),
        *(_local(_at_a_vertex(t, d), Spot(triangles=[t], degrees=[d])) for t, d in _VERTEX_KINDS),
        _local(LOOSE_EDGE, Spot(triangles=[1], degrees=[3])),
    ]


# If every vertex lies in one triangle, the triangles are a partition, so those shapes have no "no".
SHAPES = (
    _whole(THREE_EACH_AND_SIX, build.lattice, yes=7, no=9),
    _whole(ONE_EACH_AND_SIX, partial(build.saturated, 1), yes=7, no=None),
    _whole(DEGREE_SIX, partial(build.saturated, 3), yes=6, no=7),
    _whole(DEGREE_TWO, build.few_triangles, yes=1, no=None),
    _whole(THREE_EACH, partial(build.regular, 3), yes=3, no=7),
    _whole(TWO_EACH, partial(build.regular, 2), yes=3, no=3),
    _whole(ONE_EACH, build.linked, yes=1, no=None),
    _whole(MANY_PIECES, build.in_pieces, yes=2, no=3),
    _whole(JOINED_BY_LOOSE_EDGES, build.linked, yes=2, no=3),
    _whole(JOINED_BY_TRIANGLES, build.chained, yes=3, no=3),
    *_local_shapes(),
)


def _sample(random: Random, n: int, answer: bool | None, is_light: bool) -> Graph:
    """Draw a graph for no shape in particular. A light one is a yes unless a no is asked for."""
    # `sampling.py` imports this module, so it cannot be imported at the top.
    from .sampling import sample_graph

    if not is_light:
        return sample_graph(random, n, answer)
    builder = random.choice([build.mixed, build.mixed, build.linked, build.chained])
    return named_graph(random, builder(random, n, answer is not False, True), keeps_order=True)


GRAPH_SHAPES = Catalogue(SHAPES, shapes_of, lambda graph: bool(find_partition(graph)), _sample)
