"""Strategies for valid (2,3)-3DM instances.

An instance is three columns that each hold every element two or three times. Swapping two entries
of a column keeps that true, so swaps are how a drawn table is repaired.
"""

from collections.abc import Callable, Iterator
from itertools import count, product
from random import Random

from hypothesis import strategies as st

from pinwheel.exact import find_matching
from pinwheel.problems import ThreeDM

from .building import built
from .names import SEEDS, Parts, names, plain_names
from .sizes import sizes

_Table = list[list[int]]


def numbered_three_dm(q: int, rows: list[tuple[int, ...]], parts: Parts = ()) -> ThreeDM:
    """The instance whose triples have these numbers, by default on r0, b0, y0, r1, ..."""
    r, b, y = parts or plain_names(q, "rby")
    return ThreeDM(r, b, y, [(r[i], b[j], y[k]) for i, j, k in rows])


@st.composite
def _tables(draw: st.DrawFn, qs: st.SearchStrategy[int], planted: bool) -> tuple[_Table, Parts]:
    q = draw(qs)
    thrice = draw(st.integers(0, q))
    fixed = list(range(q)) if planted else []
    columns = []
    for _ in range(3):
        first = draw(st.integers(0, q - 1))
        entries = [*range(q), *range(q), *((first + i) % q for i in range(thrice))]
        columns.append(fixed + draw(st.permutations(entries[len(fixed) :])))
    return columns, names(draw(SEEDS), q, "rby")


def _repairs(table: _Table, parts: Parts, planted: bool) -> Iterator[ThreeDM]:
    """Valid instances ever more swaps away from the table, which is the first if it is valid."""
    columns = [list(column) for column in table]
    q = max(columns[0]) + 1
    swaps = Random(0)  # fixed, so that equal draws give equal instances
    for step in count(1):
        rows = list(zip(*columns, strict=True))
        if len(set(rows)) == len(rows):
            yield numbered_three_dm(q, rows, parts)
        column = swaps.choice(columns)
        i, j = swaps.sample(range(q if planted else 0, len(column)), 2)
        column[i], column[j] = column[j], column[i]
        # Many triples can force a matching, so a long search gives one of them up.
        if step % 50 == 0 and len(rows) > 2 * q and not planted:
            for column in columns:
                column.remove(max(column, key=column.count))


def _repaired(
    min_q: int, max_q: int, wanted: Callable[[ThreeDM], object], planted: bool = False
) -> st.SearchStrategy[ThreeDM]:
    tables = _tables(sizes("q", min_q, max_q, least=2), planted)
    return built(tables, lambda drawn: next(filter(wanted, _repairs(*drawn, planted))))


def _completion(instance: ThreeDM) -> ThreeDM | None:
    """A yes-instance that has one triple more than this no-instance, if there is one."""
    if find_matching(instance):
        return None
    r, b, y = ([e for e in part if instance.occurrences[e] == 2] for part in instance.parts)
    for triple in product(r, b, y):
        if triple not in instance.triples:
            larger = ThreeDM(instance.r, instance.b, instance.y, [*instance.triples, triple])
            if find_matching(larger):
                return larger
    return None


def three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """Arbitrary valid instances with q elements in each set, of either answer. None has q = 1."""
    return _repaired(min_q, max_q, lambda _: True)


def yes_three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """Instances with a planted perfect matching, whose triples stand anywhere in the list."""
    return _repaired(min_q, max_q, lambda _: True, planted=True).flatmap(
        lambda i: built(st.permutations(i.triples), lambda rows: ThreeDM(i.r, i.b, i.y, rows))
    )


def no_three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """Instances with no perfect matching."""
    return _repaired(min_q, max_q, lambda instance: not find_matching(instance))


def near_miss_three_dm_pairs(
    *, min_q: int = 2, max_q: int = 8
) -> st.SearchStrategy[tuple[ThreeDM, ThreeDM]]:
    """A yes-instance, and a no-instance that lacks just one of its triples."""
    return built(_repaired(min_q, max_q, _completion), lambda no: (_completion(no) or no, no))


def near_miss_three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """Instances of either answer that are one triple away from the other answer."""
    return near_miss_three_dm_pairs(min_q=min_q, max_q=max_q).flatmap(st.sampled_from)
