"""Layouts: random sets of triples, arranged so that a faulty reduction is likely to get them wrong.

A *row* (i, j, k) names one member of each of the three parts, and becomes a triangle or a 3DM
triple. A layout is a function that returns rows. They are wishes: a row that would put a member in
more than three is dropped later, so the essential rows come first.

Each part has n members. A *solution* is a choice of rows that covers each member once. The type
`Shape` here is that of a layout, and is not the `Shape` of `quotas.py`.
"""

from collections.abc import Callable
from random import Random

from .partial_graphs import Numbers

Shape = Callable[[Random, int], list[Numbers]]


def _extras(random: Random, n: int) -> list[Numbers]:
    """Draw further rows: none, some, or more than fit.

    If the numbers in a row are close together, rows often share two members. If they are far apart,
    the rows tie the whole instance together.
    """
    reach = random.choice([1, 2, 3, n, n])
    count = random.choice([0, 1, n // 2, n, n, 2 * n, 4 * n, 12 * n])

    def near(i: int) -> int:
        return (i + random.randint(-reach, reach)) % n

    return [(i, near(i), near(i)) for i in random.choices(range(n), k=count)]


def planted(random: Random, n: int) -> list[Numbers]:
    """Lay out a yes. Often it has one solution only, so that losing any row of it makes a no."""
    return [(i, i, i) for i in range(n)] + _extras(random, n)


def one_short(random: Random, n: int) -> list[Numbers]:
    """Lay out a solution that lacks the row (0, 0, 0). Those three members lie in other rows."""

    def other() -> int:
        return random.randrange(1, n)

    around = [(0, other(), other()), (other(), 0, 0)]
    if random.random() < 0.5:
        around[1:] = [(other(), 0, other()), (other(), other(), 0)]
    rows = [(i, i, i) for i in range(1, n)] + around + _extras(random, n)
    return [row for row in rows if row != (0, 0, 0)]


def regular(random: Random, n: int) -> list[Numbers]:
    """Put every member in two rows, or every member in three. That is seldom a yes."""
    times = random.choice([2, 2, 3])
    x, y, z = (random.sample([*range(n)] * times, n * times) for _ in range(3))
    return list(zip(x, y, z, strict=True))


def small_core(random: Random, n: int) -> list[Numbers]:
    """Lay out a small instance of either answer beside a large yes, for faults that need both."""
    core = random.randint(2, min(n, 5))
    rows = random.choice([one_short, regular, regular, planted])(random, core)
    if core == 2 and random.random() < 0.7:
        # Any two of these rows overlap, so they are a no, with or without the last.
        rows = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)][: random.randint(3, 4)]
    rest = planted(random, n - core) if n > core else []
    return rows + [(i + core, j + core, k + core) for i, j, k in rest]


def _one_spare(random: Random, many: int) -> list[tuple[int, int]]:
    """Draw a bipartite graph with `many` nodes on the left, and one fewer on the right.

    Whichever left node is left out, the others can be matched. Return its edges as (left, right).
    """
    # A tree in which each right node joins a new left node to an earlier one has this property.
    links: list[tuple[int, int]] = []
    room = [0, 0, 0]  # each left node, once for each further edge that it may get
    is_path = random.random() < 0.5
    for node in range(1, many):
        parent = room.pop(-1 if is_path else random.randrange(len(room)))
        links += [(parent, node - 1), (node, node - 1)]
        room += [node, node]
    # Further edges go to the leaves first, since an element of 3DM needs two triples. They are at
    # most twelve, because backtracking is slow to refute an instance with many cycles.
    room.sort(key=room.count, reverse=True)
    ends = list(dict.fromkeys(room)) + room
    cycles = random.choice([0, 2, min(many, 12)])
    return links + list(zip(ends[:cycles], random.sample(range(many - 1), many - 1), strict=False))


def two_halves(random: Random, n: int) -> list[Numbers]:
    """Lay out a no that turns into a yes if a reduction confuses almost any two of its rows.

    Each row has the form (single, pair, pair), so it matches a member of the first part with a pair
    from the other two. One half has a single too many, and any of its singles can be the one left
    over. The other half likewise has a pair too many. So a false row, with a single from the first
    half and a pair from the second, completes a solution.
    """
    left = random.randint(max(2, n // 2 - 1), min(n - 1, n // 2 + 2))
    rows = [(single, pair, pair) for single, pair in _one_spare(random, left)]
    for pair, single in _one_spare(random, n + 1 - left):
        rows.append((left + single, left - 1 + pair, left - 1 + pair))
    return rows


def bridged(random: Random, n: int) -> list[Numbers]:
    """Lay out `two_halves`, and add one row that, if it fits, makes them a yes.

    The row joins a single of the first half to a pair of the second.
    """
    pair = n - 1
    return [*two_halves(random, n), (random.randrange(2), pair, pair)]


def three_thirds(random: Random, n: int) -> list[Numbers]:
    """Lay out a no in three pieces. Each piece has one member too many, in a part of its own."""
    if n < 4:
        return two_halves(random, n)
    # `start` has the first number in each part that no piece has used yet.
    rows, start = [], [0, 0, 0]
    for part in range(3):
        many = (n + 2 + part) // 3
        for single, pair in _one_spare(random, many):
            i, j, k = (start[p] + (single if p == part else pair) for p in range(3))
            rows.append((i, j, k))
        start = [start[p] + many - (p != part) for p in range(3)]
    return rows


# Each layout, with the answer that it mostly has and its share of the draws.
SHAPES: dict[Shape, tuple[bool, int]] = {
    planted: (True, 5),
    bridged: (True, 1),
    two_halves: (False, 5),
    three_thirds: (False, 1),
    one_short: (False, 3),
    small_core: (False, 3),
    regular: (False, 1),
}
