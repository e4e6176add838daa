"""The shapes of (2,3)-3DM instance that Definition A.1 allows, and how to build them.

A *shape* is a feature that an instance may have. The definition bounds one number: each element
occurs in 2 or 3 triples. The *whole* shapes describe the entire instance, for example with that
number at an extreme. The *local* shapes are the ways in which triples can overlap.

A *row* (i, j, k) stands for the triple of element i of R, element j of B and element k of Y. A
*builder* takes `(random, q, answer)` and returns rows. They may be invalid, or have another shape
or answer, so the caller checks them. A *piece* is a connected component.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import combinations, combinations_with_replacement
from random import Random

from pinwheel.exact import find_matching, pieces_of
from pinwheel.problems import Invalid, ThreeDM

from .names import dealt_names
from .partial_graphs import Numbers
from .quotas import Catalogue, Shape

_Builder = Callable[[Random, int, bool], list[Numbers]]

TWICE_EACH = "every element in 2 triples"
THRICE_EACH = "every element in 3 triples"
CONNECTED = "connected"
MANY_PIECES = "in q/3 pieces or more"
NO_SHARED_PAIR = "no two triples share two elements"
ALL_SHARE_A_PAIR = "every triple shares two elements with another"
LOOSE_TRIANGLE = "three elements that meet in pairs, but in no one triple"

# In how many triples the three pairs of one triple can lie. Any two of the pairs have an element in
# common, which has room for just two further triples.
_PAIR_PATTERNS = [(1, 1, 1), (1, 1, 2), (1, 2, 2), (2, 2, 2), (1, 1, 3)]


@cache
def _occurrences(a: int, b: int, c: int) -> str:
    return "a triple whose elements lie in {}, {} and {} triples".format(*sorted((a, b, c)))


@cache
def _pair_counts(a: int, b: int, c: int) -> str:
    return "a triple whose pairs lie in {}, {} and {} triples".format(*sorted((a, b, c)))


def shapes_of(source: ThreeDM) -> set[str]:
    """The names of all the shapes that the instance has."""
    occ, triples = source.occurrences, source.triples
    on_pair = Counter([pair for triple in triples for pair in combinations(triple, 2)])
    patterns = [(on_pair[b, y], on_pair[r, y], on_pair[r, b]) for r, b, y in triples]
    found = {_occurrences(occ[r], occ[b], occ[y]) for r, b, y in triples}
    found |= {_pair_counts(*pattern) for pattern in patterns}

    pieces = len(pieces_of(source.elements, triples))
    # Two triples through one r, and a third that holds the b of one and the y of the other.
    crossed = ((r, b, y) for r, b, _ in triples for other, _, y in triples if other == r)
    holds = {
        TWICE_EACH: set(occ.values()) == {2},
        THRICE_EACH: set(occ.values()) == {3},
        CONNECTED: pieces == 1,
        MANY_PIECES: pieces >= max(2, source.q / 3),
        NO_SHARED_PAIR: all(max(pattern) == 1 for pattern in patterns),
        ALL_SHARE_A_PAIR: all(max(pattern) > 1 for pattern in patterns),
        LOOSE_TRIANGLE: any(t[1:] in on_pair and t not in triples for t in crossed),
    }
    return found | {name for name, is_so in holds.items() if is_so}


def _dealt(
    random: Random,
    q: int,
    answer: bool,
    *,
    thrice: int | None = None,
    first: Sequence[int] = (),
    fixed: Sequence[Numbers] = (),
) -> list[Numbers]:
    """Decide how often each element occurs, and deal those occurrences out to rows at random.

    `thrice` elements of each set occur three times, by default a random number of them. `first`
    says how often element 0 of each set should occur. The `fixed` rows are among the result, and
    for a yes so are the rows (i, i, i). Nothing is done to force a no, and a row may come out
    twice.
    """
    planted = [(i, i, i) for i in range(q)] if answer else []
    rows = list(dict.fromkeys([*fixed, *planted]))
    if thrice is None:
        thrice = random.randint(0, q)
    columns = []
    for part in range(3):
        used = Counter(row[part] for row in rows)
        order = random.sample(range(q), q)  # the earlier an element, the sooner it occurs thrice
        if first:
            order.remove(0)
            order.insert(0 if first[part] == 3 else q, 0)
        # An element that is in three rows already must be among those that occur thrice.
        order.sort(key=lambda i: used[i] < 3)
        wanted = {i: 3 if rank < thrice else 2 for rank, i in enumerate(order)}
        column = [i for i in range(q) for _ in range(wanted[i] - used[i])]
        random.shuffle(column)
        columns.append(column)
    return rows + list(zip(*columns, strict=False))


def _with_pairs(pattern: Sequence[int], random: Random, q: int, answer: bool) -> list[Numbers]:
    """The row (0, 0, 0), with as many rows on each of its pairs as the pattern says."""
    fixed: list[Numbers] = [(0, 0, 0)]
    for part, times in enumerate(random.sample(pattern, 3)):
        for other in random.sample(range(1, q), times - 1):
            i, j, k = (other if p == part else 0 for p in range(3))
            fixed.append((i, j, k))
    return _dealt(random, q, answer, fixed=fixed)


def _with_occurrences(
    pattern: Sequence[int], random: Random, q: int, answer: bool
) -> list[Numbers]:
    """Deal rows around (0, 0, 0), whose elements should occur as often as the pattern says."""
    return _dealt(random, q, answer, first=random.sample(pattern, 3), fixed=[(0, 0, 0)])


def _with_few_thrice(random: Random, q: int, answer: bool) -> list[Numbers]:
    """Deal few triples, so that it is likely that no two of them share a pair."""
    return _dealt(random, q, answer, thrice=random.randint(0, q // 3))


def _with_a_loose_triangle(random: Random, q: int, answer: bool) -> list[Numbers]:
    """Deal rows around three that hold the pairs of (0, 0, 1), each in a different row."""
    return _dealt(random, q, answer, fixed=[(0, 0, 0), (0, 1, 1), (2, 0, 1)])


def _in_pieces(random: Random, q: int, answer: bool) -> list[Numbers]:
    """Small instances side by side. For a no, the first is one in which any two triples meet."""
    rows: list[Numbers] = [] if answer else [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]
    start = 0 if answer else 2
    while start < q:
        # No piece can have size 1, so an odd remainder is made even with a piece of 3.
        size = 3 if (q - start) % 2 else 2
        piece = _dealt(random, size, True)
        while len(set(piece)) < len(piece):
            piece = _dealt(random, size, True)
        rows += [(start + i, start + j, start + k) for i, j, k in piece]
        start += size
    return rows


def _in_pairs(random: Random, q: int, answer: bool) -> list[Numbers]:
    """Return rows of the form (i, j, j), so that every pair of B and Y is shared.

    Such an instance is a bipartite matching problem, between the elements i of R and the pairs j.
    For a no, elements 0, 1 and 2 of R have only the two pairs 0 and 1 between them.
    """
    if answer:
        return [(i, j, j) for i, j, _ in _dealt(random, q, True)]
    rows = [(i, j, j) for i in range(3) for j in range(2)]
    # The other pairs outnumber the other elements of R by one. A ring joins all but the last.
    others = q - 3
    rows += [(3 + i, 2 + j, 2 + j) for i in range(others) for j in (i, (i + 1) % others)]
    return rows + [(3 + i, q - 1, q - 1) for i in random.sample(range(others), 2)]


def named_three_dm(random: Random, q: int, rows: list[Numbers]) -> ThreeDM | None:
    """The instance of these rows, with names drawn at random. None if it is not valid."""
    # Mostly shuffled, but a fault may hang on the order in which the rows were made.
    order = random.choice([random.sample(rows, len(rows))] * 4 + [rows, rows[::-1]])
    (r, b, y), numbered = dealt_names(random, q, "rby")
    with suppress(Invalid):
        return ThreeDM(r, b, y, ([numbered[k][row[k]] for k in range(3)] for row in order))
    return None


def _attempt(
    builder: _Builder, random: Random, q: int, answer: bool, is_light: bool
) -> ThreeDM | None:
    """Run a builder once, and return its instance, or None if that is not valid.

    `is_light` is ignored, and is there because every `Shape.attempt` takes it.
    """
    rows = builder(random, q, answer)
    return named_three_dm(random, q, rows) if len(set(rows)) == len(rows) else None


def _shape(
    name: str, builder: _Builder, yes: int = 3, no: int = 3, is_whole: bool = False
) -> Shape[ThreeDM]:
    """Make a shape. `yes` and `no` are the least q at which it is tried for each answer."""
    return Shape(name, partial(_attempt, builder), yes, no, is_whole)


SHAPES = (
    _shape(THRICE_EACH, lambda random, q, yes: _dealt(random, q, yes, thrice=q), is_whole=True),
    _shape(TWICE_EACH, partial(_dealt, thrice=0), is_whole=True),
    _shape(MANY_PIECES, _in_pieces, yes=4, no=4, is_whole=True),
    _shape(NO_SHARED_PAIR, _with_few_thrice, is_whole=True),
    _shape(ALL_SHARE_A_PAIR, _in_pairs, no=5, is_whole=True),
    _shape(CONNECTED, _dealt, is_whole=True),
    *(_shape(_pair_counts(*p), partial(_with_pairs, p)) for p in _PAIR_PATTERNS),
    *(
        _shape(_occurrences(*p), partial(_with_occurrences, p))
        for p in combinations_with_replacement((2, 3), 3)
    ),
    _shape(LOOSE_TRIANGLE, _with_a_loose_triangle),
)


def _sample(random: Random, q: int, answer: bool | None, is_light: bool) -> ThreeDM:
    # `sampling.py` imports this module, so it cannot be imported at the top.
    from .sampling import sample_three_dm

    return sample_three_dm(random, q, answer)


THREE_DM_SHAPES = Catalogue(SHAPES, shapes_of, lambda s: bool(find_matching(s)), _sample)
