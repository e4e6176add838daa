"""Building graphs toward a shape, such as "every degree is 6". `graph_shapes.py` lists the shapes.

Each *builder* takes `(random, n, answer, is_light)`, and makes one attempt at a graph with n
vertices in each part that has a triangle partition if `answer` is true. With `is_light` it adds as
little as it can beside the shape, and some builders have no use for that. It returns a draft, or
None if it gives up. The draft may have another shape or answer, so the caller checks what came of
it.

These words come from `partial_graphs.py`. A *draft* is a graph under construction, in which vertex
3i + k is number i of part k. A *row* (i, j, k) is the triangle on those numbers of the three parts.
*Caps* bound the degree and the triangles of each vertex.

A *loose* edge is one that lies in no triangle. The *planted* triangles are the disjoint ones (i, i,
i) that a graph starts from.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations
from random import Random
from typing import NamedTuple

from pinwheel.problems.triangles import MAX_DEGREE, MAX_TRIANGLES

from .partial_graphs import Caps, Draft, Numbers, Piece, triangle_edges

# The smallest graph with no partition. Its three vertices of number 1 lie in one triangle each, and
# these triangles overlap. Any graph in which that stays so has no partition either.
OBSTRUCTION: list[Numbers] = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]


class Spot(NamedTuple):
    """What a local shape asks for at one triangle.

    Each field has entries for the first few corners, or is None if it asks for nothing.
    """

    triangles: Sequence[int] | None = None  # how many triangles hold the corner
    degrees: Sequence[int] | None = None
    on_edges: Sequence[int] | None = None  # how many triangles hold the edge opposite the corner


def _planted(n: int, answer: bool) -> tuple[Draft, Caps]:
    """Return disjoint triangles, and caps under which further edges cannot change the answer.

    For a no, `OBSTRUCTION` takes the place of the last two triangles.
    """
    caps = Caps.loosest(n)
    if answer:
        return Draft.of(n, (triangle_edges((i, i, i)) for i in range(n))), caps
    start = n - 2
    rows = [(i, i, i) for i in range(start)]
    rows += [(start + i, start + j, start + k) for i, j, k in OBSTRUCTION]
    # The last three vertices are those of number 1 in the obstruction.
    caps.triangles[-3:] = 1, 1, 1
    return Draft.of(n, map(triangle_edges, rows)), caps


def _triangle_through(random: Random, draft: Draft, corners: Sequence[int]) -> Piece:
    """Return the edges of a random triangle through the one or two vertices in `corners`.

    If one is given, each other corner is a neighbor of it half of the time, where it has one in
    that part.
    """
    vertex_in = {v % 3: v for v in corners}
    for part in range(3):
        if part not in vertex_in:
            near = sorted(v for v in draft.neighbors[corners[0]] if v % 3 == part)
            is_near = len(corners) == 1 and near and random.random() < 0.5
            vertex_in[part] = random.choice(near) if is_near else _any_of(random, draft.n, part)
    return list(combinations(vertex_in.values(), 2))


def _any_of(random: Random, n: int, part: int) -> int:
    """A random vertex of this part."""
    return 3 * int(random.random() * n) + part


def _any_edge_at(random: Random, n: int, v: int) -> Piece:
    """An edge from v to a random vertex of one of the other two parts."""
    return [(v, _any_of(random, n, (v + 1 + random.getrandbits(1)) % 3))]


def _with_more(random: Random, draft: Draft, caps: Caps) -> Draft:
    """Add random triangles and edges within the caps: none, some, or nearly all that fit."""
    n = draft.n
    corners = random.choices(range(3 * n), k=random.choice([0, n // 2, n, 3 * n]))
    draft = draft.plus_all([_triangle_through(random, draft, [v]) for v in corners], caps)
    ends = random.choices(range(3 * n), k=random.choice([0, 1, n, 5 * n]))
    return draft.plus_all([_any_edge_at(random, n, v) for v in ends], caps)


def around_a_triangle(
    spot: Spot, random: Random, n: int, answer: bool, is_light: bool
) -> Draft | None:
    """Grow what `spot` asks for around the triangle of number 0, and then grow the rest."""
    draft, caps = _planted(n, answer)
    # The vertices 0, 1 and 2 are that triangle. Any of them may be the spot's first corner.
    corners = random.sample(range(3), 3)
    tries = 30  # for each thing that is to be added; most succeed within a few
    for v, most in zip(corners, spot.triangles or (), strict=False):
        caps.triangles[v] = most
    for v, most in zip(corners, spot.degrees or (), strict=False):
        caps.degrees[v] = most

    for v, wanted in zip(corners, spot.on_edges or (), strict=False):
        first, second = (u for u in corners if u != v)
        for _ in range(tries):
            if len(draft.neighbors[first] & draft.neighbors[second]) < wanted:
                draft = draft.plus(_triangle_through(random, draft, [first, second]), caps) or draft
    for v, wanted in zip(corners, spot.triangles or (), strict=False):
        for _ in range(tries):
            if draft.triangles_at(v) < wanted:
                draft = draft.plus(_triangle_through(random, draft, [v]), caps) or draft
    for v, wanted in zip(corners, spot.degrees or (), strict=False):
        for _ in range(tries):
            if len(draft.neighbors[v]) < wanted:
                draft = draft.plus(_any_edge_at(random, n, v), caps) or draft
    if is_light:
        return draft

    # Cap the three corners at what they have now, so that they stay as they are. The other vertices
    # get random caps, which give the rest of the graph many other patterns.
    for v in range(3 * n):
        degree, triangles = len(draft.neighbors[v]), draft.triangles_at(v)
        if v not in corners:
            degree = max(degree, random.randint(2, MAX_DEGREE + 2))
            triangles = max(triangles, random.randint(1, MAX_TRIANGLES + 1))
        caps.degrees[v] = min(caps.degrees[v], degree)
        caps.triangles[v] = min(caps.triangles[v], triangles)
    return _with_more(random, draft, caps)


def few_triangles(random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """Disjoint triangles and nothing else, but for the obstruction of a no."""
    return _planted(n, answer)[0]


def mixed(random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """A graph with no shape in particular. A light one has at most three further triangles."""
    draft, caps = _planted(n, answer)
    if not is_light:
        return _with_more(random, draft, caps)
    # They go through the first vertices, whose triangles get the smallest markers.
    corners = random.choices(range(6), k=random.randint(0, 3))
    draft = draft.plus_all([_triangle_through(random, draft, [v]) for v in corners], caps)
    ends = random.choices(range(3 * n), k=random.choice([0, 1, n, 5 * n]))
    return draft.plus_all([_any_edge_at(random, n, v) for v in ends], caps)


def linked(random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """One piece that only loose edges hold together: each triangle is joined to an earlier one."""
    draft, caps = _planted(n, answer)
    links = []
    for i in range(1, n):
        here, there = random.sample(range(3), 2)
        links.append([(3 * i + here, 3 * random.randrange(max(0, i - 3), i) + there)])
    return draft.plus_all(links, caps)


def chained(random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """One piece that triangles hold together.

    For a yes, a further triangle joins the planted triangles 0, 1 and 2, another joins 2, 3 and 4,
    and so on.
    """
    if not answer:
        return regular(2, random, n, answer, is_light)  # the obstruction has no room for a join
    joins = []
    for start in range(0, n - 1, 2):
        i, j, k = random.sample([start, start + 1, min(start + 2, n - 1)], 3)
        joins.append(triangle_edges((i, j, k)))
    return _planted(n, answer)[0].plus_all(joins)


def in_pieces(random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """Many small graphs side by side. For a no, one of them has no partition."""
    pieces = [] if answer else [mixed(random, 2, False, is_light)]
    while (left := n - sum(piece.n for piece in pieces)) > 0:
        size = min(left, random.randint(1, 3))
        is_plain = size == 1 or (is_light and len(pieces) > 0)
        pieces.append((few_triangles if is_plain else mixed)(random, size, True, is_light))
    edges, start = [], 0
    for piece in pieces:
        edges += [[(start + u, start + v)] for u, v in piece.edges()]
        start += 3 * piece.n
    return Draft.of(n, edges)


def regular(times: int, random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """Put every vertex in exactly `times` triangles.

    This starts from a regular pattern, and then lets two triangles trade a corner again and again.
    For a yes the triangles (i, i, i) take no part in that. Otherwise the result is seldom a yes.
    """
    rows = [(i, (i + step) % n, (i + step) % n) for step in range(times) for i in range(n)]
    mixer = _Mixer(n, rows)
    movable = range(n if answer else 0, len(rows))
    for _ in range(random.choice([0, 1, 4] if answer else [2, 4]) * len(movable)):
        mixer.trade(random.choice(movable), random.choice(movable), random.randrange(3))
    return Draft.of(n, map(triangle_edges, mixer.rows))


def lattice(random: Random, n: int, answer: bool, is_light: bool) -> Draft:
    """Put every vertex in three triangles, of which no two share an edge. It needs n >= 7.

    As in `regular`, the rows then trade corners, and for a yes the rows (i, i, i) take no part.
    """
    # No one of 0, 1 and 3 is the mean of two others, so these rows close no further triangle.
    rows = [(i, (i + step) % n, (i + 2 * step) % n) for step in (0, 1, 3) for i in range(n)]
    mixer = _Mixer(n, rows, most_on_an_edge=1)
    movable = range(n if answer else 0, len(rows))
    for _ in range(4 * len(movable)):
        mixer.trade(random.choice(movable), random.choice(movable), random.randrange(3))
    return Draft.of(n, map(triangle_edges, mixer.rows))


class _Mixer:
    """Shuffles a list of rows by trades, which keep the number of rows through each vertex.

    A trade is refused if it repeats a row, makes the edges close a triangle that is no row, or puts
    an edge in more than `most_on_an_edge` triangles.
    """

    def __init__(self, n: int, rows: list[Numbers], most_on_an_edge: int = MAX_TRIANGLES) -> None:
        self.rows, self._most_on_an_edge = rows, most_on_an_edge
        self._present = set(rows)
        # For each vertex, how many rows it shares with each of its neighbors.
        self._shared: list[Counter[int]] = [Counter() for _ in range(3 * n)]
        for row in rows:
            self._count(row, 1)

    def trade(self, first: int, second: int, part: int) -> None:
        """Let two rows trade their vertices in `part`, unless that closes another triangle."""
        old = self.rows[first], self.rows[second]
        new = _with_member(old[0], part, old[1][part]), _with_member(old[1], part, old[0][part])
        if self._present.isdisjoint(new):
            self._replace(old, new)
            if all(map(self._closes_nothing_else, new)):
                self.rows[first], self.rows[second] = new
            else:
                self._replace(new, old)

    def _replace(self, old: Sequence[Numbers], new: Sequence[Numbers]) -> None:
        self._present.difference_update(old)
        self._present.update(new)
        for gone, come in zip(old, new, strict=True):
            self._count(gone, -1)
            self._count(come, 1)

    def _count(self, row: Numbers, change: int) -> None:
        """Add `change`, 1 or -1, to the count of each edge of the row. At 0 the edge is gone."""
        for u, v in triangle_edges(row):
            if total := self._shared[u].get(v, 0) + change:
                self._shared[u][v] = self._shared[v][u] = total
            else:
                self._shared[u].pop(v)
                self._shared[v].pop(u)

    def _closes_nothing_else(self, row: Numbers) -> bool:
        """Whether each edge of the row lies in as many triangles as rows, and in few enough."""
        for u, v in triangle_edges(row):
            triangles = len(self._shared[u].keys() & self._shared[v].keys())
            if not triangles == self._shared[u][v] <= self._most_on_an_edge:
                return False
        return True


def _with_member(row: Numbers, part: int, number: int) -> Numbers:
    """The row with its entry for `part` replaced by `number`."""
    i, j, k = (number if p == part else row[p] for p in range(3))
    return i, j, k


def saturated(most: int, random: Random, n: int, answer: bool, is_light: bool) -> Draft | None:
    """Give every vertex degree 6, by adding loose edges to disjoint triangles.

    In a small graph, random edges leave no room for the last ones. A small yes is therefore built
    from a pattern, with each vertex in at most `most` triangles.

    Return None if the tries run out before every vertex has degree 6.
    """
    if answer and n < 12:
        return _circulant(random, n, most)
    draft = _planted(n, answer)[0]
    neighbors = [set(others) for others in draft.neighbors]
    # Each vertex is listed once for each neighbor that it still lacks.
    short = [v for v in range(3 * n) for _ in range(MAX_DEGREE - len(neighbors[v]))]
    for _ in range(300 * n):
        if not short:
            return Draft(tuple(map(frozenset, neighbors)), draft.triangles)
        u = random.choice(short)
        v = random.choice(short) if random.random() < 0.7 else random.randrange(3 * n)
        # The edge must join two parts, be new, and close no triangle.
        if u % 3 == v % 3 or v in neighbors[u] or not neighbors[u].isdisjoint(neighbors[v]):
            continue
        if len(neighbors[v]) == MAX_DEGREE:
            # There is no room at v, so one of its loose edges makes way.
            loose = sorted(w for w in neighbors[v] if neighbors[w].isdisjoint(neighbors[v]))
            if not loose:
                continue
            w = random.choice(loose)
            neighbors[v].remove(w)
            neighbors[w].remove(v)
            short += [v, w]
        neighbors[u].add(v)
        neighbors[v].add(u)
        short.remove(u)
        short.remove(v)
    return None


def _circulant(random: Random, n: int, most: int) -> Draft | None:
    """Join number i of each part to three numbers i + step of the next, for random steps.

    Every vertex then has degree 6. A triangle arises for each three steps that add up to 0 modulo
    n, and its n shifts are a partition. Steps are drawn until each vertex lies in 1 to `most`
    triangles. Return None if 200 draws give no such steps.
    """
    for _ in range(200):
        steps = [random.sample(range(n), 3) for _ in range(3)]
        closing = sum((a + b + c) % n == 0 for a in steps[0] for b in steps[1] for c in steps[2])
        if 1 <= closing <= most:
            edges = [
                [(3 * i + part, 3 * ((i + step) % n) + (part + 1) % 3)]
                for part in range(3)
                for step in steps[part]
                for i in range(n)
            ]
            return Draft.of(n, edges)
    return None
