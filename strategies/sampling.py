"""Source instances of an exact size from a plain seed, for searches that shrink by other means.

Some are built for a shape of `graph_shapes.py` or `three_dm_shapes.py`. The others come from the
layouts of `shapes.py`, which aim at instances whose answer is easy to get wrong.

A *shape* is a feature such as "every degree is 6". A *layout* is a function that returns *rows*,
and the row (i, j, k) is the triangle or triple on those members of the three parts. A *draft* is a
graph under construction.
"""

from collections import Counter
from random import Random

from pinwheel.problems import Graph, ThreeDM

from .graph_shapes import GRAPH_SHAPES, named_graph
from .partial_graphs import Draft, Numbers, triangle_edges
from .shapes import SHAPES as LAYOUTS
from .three_dm_shapes import THREE_DM_SHAPES, named_three_dm

_SHARE_OF_SHAPES = 0.3


def sample_graph(random: Random, n: int, leaning: bool | None = None) -> Graph:
    """Draw one valid graph of an exact size, without Hypothesis.

    Args:
        random: The source of randomness. The same seed gives the same graph.
        n: The number of vertices in each part. It must be at least 3.
        leaning: True makes a graph with a partition likelier, and False one without.

    Returns:
        A `Graph`.

    Example:
        >>> from random import Random
        >>> from pinwheel.strategies import sample_graph
        >>> sample_graph(Random(0), 50).n
        50
    """
    while True:
        if random.random() < _SHARE_OF_SHAPES:
            graph = GRAPH_SHAPES.any_shape(random, n, leaning)
        else:
            graph = _graph_of_a_layout(random, n, leaning)
        if graph:
            return graph


def sample_three_dm(random: Random, q: int, leaning: bool | None = None) -> ThreeDM:
    """Draw one valid (2,3)-3DM instance of an exact size, without Hypothesis.

    Args:
        random: The source of randomness. The same seed gives the same instance.
        q: The number of elements in each set. It must be at least 3.
        leaning: True makes an instance with a matching likelier, and False one without.

    Returns:
        A `ThreeDM`.

    Example:
        >>> from random import Random
        >>> from pinwheel.strategies import sample_three_dm
        >>> sample_three_dm(Random(0), 20).q
        20
    """
    while True:
        if random.random() < _SHARE_OF_SHAPES:
            source = THREE_DM_SHAPES.any_shape(random, q, leaning)
        else:
            rows = _two_or_three_each(random, q, _rows_of_a_layout(random, q, leaning))
            source = named_three_dm(random, q, rows)
        if source:
            return source


def _rows_of_a_layout(random: Random, n: int, likely_answer: bool | None) -> list[Numbers]:
    """Choose a layout that mostly has this answer, and return its rows with the parts shuffled."""
    shares = {
        layout: share
        for layout, (usual_answer, share) in LAYOUTS.items()
        if likely_answer in (None, usual_answer)
    }
    (layout,) = random.choices(list(shares), list(shares.values()))
    a, b, c = random.sample(range(3), 3)
    return [(row[a], row[b], row[c]) for row in layout(random, n)]


def _graph_of_a_layout(random: Random, n: int, likely_answer: bool | None) -> Graph | None:
    """Build a graph from a layout's rows, or return None if a vertex is left in no triangle."""
    rows = _rows_of_a_layout(random, n, likely_answer)
    draft = Draft.of(n, map(triangle_edges, rows))
    if likely_answer is not True and random.random() < 0.15:
        # Take one edge out of the first row. In a planted yes, that row belongs to the solution.
        draft = draft.minus(*random.choice(triangle_edges(rows[0])))
    covered = draft.covered()
    return named_graph(random, _with_loose_edges(random, covered)) if covered else None


def _with_loose_edges(random: Random, draft: Draft) -> Draft:
    """Try to add edges that close no triangle: mostly none, and at times nearly all that fit."""
    for _ in range(random.choice([0, 0, 0, 1, draft.n, 8 * draft.n])):
        u, v = random.choices(range(3 * draft.n), k=2)
        if u % 3 != v % 3 and draft.neighbors[u].isdisjoint(draft.neighbors[v]):
            draft = draft.plus([(u, v)]) or draft
    return draft


def _two_or_three_each(random: Random, q: int, wishes: list[Numbers]) -> list[Numbers]:
    """Take the wished rows that fit, and then add rows while some element is in fewer than two.

    A row fits if it is new, and puts no element in more than three. The tries are limited, so an
    element may still be left short, and the caller must check the result.
    """
    uses: list[Counter[int]] = [Counter(dict.fromkeys(range(q), 0)) for _ in range(3)]
    rows: dict[Numbers, None] = {}

    def add_if_it_fits(row: Numbers) -> None:
        if row not in rows and all(uses[part][i] < 3 for part, i in enumerate(row)):
            rows[row] = None
            for part, i in enumerate(row):
                uses[part][i] += 1

    def a_rare_element(part: int) -> int:
        """Choose an element that is in fewer than two rows, or else one of the least used."""
        most = max(1, min(uses[part].values()))
        return random.choice([i for i, times in uses[part].items() if times <= most])

    for wish in wishes:
        add_if_it_fits(wish)
    for _ in range(4 * q):  # twice what is needed if no row is refused
        if all(min(times.values()) >= 2 for times in uses):
            break
        add_if_it_fits((a_rare_element(0), a_rare_element(1), a_rare_element(2)))
    return list(rows)
