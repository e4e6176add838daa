"""Source instances of an exact size from a plain seed, for hunts that shrink by other means."""

from collections import Counter
from contextlib import suppress
from itertools import chain
from random import Random

from pinwheel.problems import Graph, Invalid, ThreeDM

from .names import Parts, odd_names, plain_names
from .partial_graphs import Draft, Numbers, triangle_edges
from .shapes import SHAPES


def _rows(random: Random, n: int, leaning: bool | None) -> list[Numbers]:
    shares = {shape: share for shape, (mostly, share) in SHAPES.items() if leaning != (not mostly)}
    (shape,) = random.choices(list(shares), list(shares.values()))
    a, b, c = random.sample(range(3), 3)
    return [(row[a], row[b], row[c]) for row in shape(random, n)]


def _names(random: Random, n: int, letters: str) -> tuple[Parts, Parts]:
    """The three parts as they are listed, and as the rows number them."""
    parts = odd_names(random, n, letters) if random.random() < 0.15 else plain_names(n, letters)
    if random.random() < 0.15:
        return parts, [part[:: random.choice([1, -1])] for part in parts]
    return parts, [random.sample(part, n) for part in parts]


def sample_graph(random: Random, n: int, leaning: bool | None = None) -> Graph:
    """A valid graph with n >= 3. With `leaning`, that answer is likelier."""
    while True:
        rows = _rows(random, n, leaning)
        draft = Draft.of(n, map(triangle_edges, rows))
        if leaning is not True and random.random() < 0.15:
            # A triangle of the solution, if there is one, is left as a path.
            draft = draft.minus(*random.choice(triangle_edges(rows[0])))
        if covered := draft.covered():
            break
    draft = _with_loose_edges(random, covered)
    (x, y, z), numbered = _names(random, n, "xyz")
    return Graph(x, y, z, [[numbered[v % 3][v // 3] for v in edge] for edge in draft.edges()])


def _with_loose_edges(random: Random, draft: Draft) -> Draft:
    for _ in range(random.choice([0, 0, 0, 1, draft.n, 8 * draft.n])):
        u, v = random.sample(range(3 * draft.n), 2)
        if u % 3 != v % 3 and draft.neighbors[u].isdisjoint(draft.neighbors[v]):
            draft = draft.plus([(u, v)]) or draft
    return draft


def sample_three_dm(random: Random, q: int, leaning: bool | None = None) -> ThreeDM:
    """A valid instance with q >= 3. With `leaning`, that answer is likelier."""
    while True:
        rows = _two_or_three_each(random, q, _rows(random, q, leaning))
        order = random.choice([random.sample(rows, len(rows))] * 4 + [rows, rows[::-1]])
        (r, b, y), numbered = _names(random, q, "rby")
        with suppress(Invalid):
            return ThreeDM(r, b, y, ([numbered[k][row[k]] for k in range(3)] for row in order))


def _two_or_three_each(random: Random, q: int, wishes: list[Numbers]) -> list[Numbers]:
    """The wishes that fit, and then rows through the rarest members while one is too rare."""
    uses: Counter[tuple[int, int]] = Counter()
    rows: dict[Numbers, None] = {}

    def repair() -> Numbers | None:
        least = [min(uses[part, i] for i in range(q)) for part in range(3)]
        i, j, k = (
            random.choice([i for i in range(q) if uses[part, i] <= max(1, least[part])])
            for part in range(3)
        )
        return (i, j, k) if min(least) < 2 else None

    for _, row in zip(range(len(wishes) + 4 * q), chain(wishes, iter(repair, None)), strict=False):
        if row and row not in rows and all(uses[member] < 3 for member in enumerate(row)):
            rows[row] = None
            uses.update(enumerate(row))
    return list(rows)
