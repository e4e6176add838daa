"""Hypothesis strategies for valid (2,3)-3DM instances.

An instance is drawn as a *table*: three columns that each hold every element of one set two or
three times. Its rows are the triples. Swapping two entries of a column keeps those counts, so swaps
can repair a table that has a row twice, or the wrong answer.

Some instances are instead built for one of the shapes in `three_dm_shapes.py`.

A *shape* is a feature that an instance may have, such as "every element in 3 triples".
"""

from collections.abc import Callable, Iterator
from itertools import count, product
from random import Random

from hypothesis import strategies as st

from pinwheel.exact import find_matching
from pinwheel.problems import ThreeDM

from .building import SHAPE_SEEDS, built
from .names import SEEDS, Parts, names, plain_names
from .sizes import sizes
from .three_dm_shapes import THREE_DM_SHAPES

_Table = list[list[int]]

_SWAPS_BEFORE_FEWER_ROWS = 50


def numbered_three_dm(q: int, rows: list[tuple[int, ...]], parts: Parts = ()) -> ThreeDM:
    """Make the instance with q elements in each set, and a triple for each row of numbers.

    The row (i, j, k) takes element i of R, j of B and k of Y. `parts` lists the names of the
    elements of each set, which by default are r0, r1, ..., b0, ... and y0, ...
    """
    r, b, y = parts or plain_names(q, "rby")
    return ThreeDM(r, b, y, [(r[i], b[j], y[k]) for i, j, k in rows])


@st.composite
def _tables(draw: st.DrawFn, qs: st.SearchStrategy[int], planted: bool) -> tuple[_Table, Parts]:
    """Draw a table, and names for its elements. If `planted`, its first q rows are a matching."""
    q = draw(qs)
    thrice = draw(st.integers(0, q))  # how many elements of each set occur three times
    fixed = list(range(q)) if planted else []
    columns = []
    for _ in range(3):
        first = draw(st.integers(0, q - 1))
        entries = [*range(q), *range(q), *((first + i) % q for i in range(thrice))]
        columns.append(fixed + draw(st.permutations(entries[len(fixed) :])))
    return columns, names(draw(SEEDS), q, "rby")


def _repairs(table: _Table, parts: Parts, planted: bool) -> Iterator[ThreeDM]:
    """Swap entries of the table without end, and yield it whenever it is a valid instance.

    The table is valid if no row occurs twice. If `planted`, its first q rows are a matching, and
    stay as they are.
    """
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
        # Many triples can force a matching, so a long search for a no shortens the table by a row.
        # Each column loses one entry of an element that it holds three times.
        if step % _SWAPS_BEFORE_FEWER_ROWS == 0 and len(rows) > 2 * q and not planted:
            for column in columns:
                column.remove(max(column, key=column.count))


def _repaired(
    min_q: int, max_q: int, wanted: Callable[[ThreeDM], object], planted: bool = False
) -> st.SearchStrategy[ThreeDM]:
    """Draw a table, and repair it until it is a valid instance that is `wanted`."""
    tables = _tables(sizes("q", min_q, max_q, least=2), planted)
    return built(tables, lambda drawn: next(filter(wanted, _repairs(*drawn, planted))))


@st.composite
def _or_shaped(
    draw: st.DrawFn, instances: st.SearchStrategy[ThreeDM], answer: bool | None
) -> ThreeDM:
    """Draw an instance. At times, replace it by one of its size that is built for a shape."""
    instance, seed = draw(instances), draw(SHAPE_SEEDS)
    shaped = None if seed is None else THREE_DM_SHAPES.any_shape(Random(seed), instance.q, answer)
    if shaped and (answer is None or answer == bool(find_matching(shaped))):
        return shaped
    return instance


def _completion(instance: ThreeDM) -> ThreeDM | None:
    """Return a yes-instance that has one triple more than this no-instance.

    Return None if there is none, or if the instance is a yes already.
    """
    if find_matching(instance):
        return None
    # Only an element that lies in two triples has room for another.
    r, b, y = ([e for e in part if instance.occurrences[e] == 2] for part in instance.parts)
    for triple in product(r, b, y):
        if triple not in instance.triples:
            larger = ThreeDM(instance.r, instance.b, instance.y, [*instance.triples, triple])
            if find_matching(larger):
                return larger
    return None


def three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """A strategy for valid (2,3)-3DM instances, with or without a perfect matching.

    Args:
        min_q: The fewest elements in each of the three sets. No valid instance has q = 1.
        max_q: The most elements in each set.

    Raises:
        InvalidArgument: Unless 2 <= min_q <= max_q.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import three_dms
        >>> source = find(three_dms(), lambda source: True)
        >>> source.q, len(source.triples)
        (2, 4)
    """
    return _or_shaped(_repaired(min_q, max_q, lambda _: True), None)


def yes_three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """A strategy for (2,3)-3DM instances that have a perfect matching.

    The triples of the matching may stand anywhere in the list.

    Args:
        min_q: The fewest elements in each of the three sets. No valid instance has q = 1.
        max_q: The most elements in each set.

    Raises:
        InvalidArgument: Unless 2 <= min_q <= max_q.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.exact import find_matching
        >>> from pinwheel.strategies import yes_three_dms
        >>> len(find_matching(find(yes_three_dms(min_q=3), lambda source: True)))
        3
    """

    def shuffled(i: ThreeDM) -> st.SearchStrategy[ThreeDM]:
        return built(st.permutations(i.triples), lambda rows: ThreeDM(i.r, i.b, i.y, rows))

    return _or_shaped(_repaired(min_q, max_q, lambda _: True, planted=True).flatmap(shuffled), True)


def no_three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """A strategy for valid (2,3)-3DM instances that have no perfect matching.

    Args:
        min_q: The fewest elements in each of the three sets. No valid instance has q = 1.
        max_q: The most elements in each set.

    Raises:
        InvalidArgument: Unless 2 <= min_q <= max_q.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.exact import find_matching
        >>> from pinwheel.strategies import no_three_dms
        >>> print(find_matching(find(no_three_dms(), lambda source: True)))
        None
    """
    return _or_shaped(_repaired(min_q, max_q, lambda instance: not find_matching(instance)), False)


def near_miss_three_dm_pairs(
    *, min_q: int = 2, max_q: int = 8
) -> st.SearchStrategy[tuple[ThreeDM, ThreeDM]]:
    """A strategy for pairs (yes, no): an instance with a perfect matching, and one without.

    The second instance lacks just one triple of the first.

    Args:
        min_q: The fewest elements in each of the three sets. No valid instance has q = 1.
        max_q: The most elements in each set.

    Raises:
        InvalidArgument: Unless 2 <= min_q <= max_q.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import near_miss_three_dm_pairs
        >>> yes, no = find(near_miss_three_dm_pairs(), lambda pair: True)
        >>> len(yes.triples) - len(no.triples)
        1
    """
    # Only instances that have a completion are drawn, so `or no` is only for the type checker.
    return built(_repaired(min_q, max_q, _completion), lambda no: (_completion(no) or no, no))


def near_miss_three_dms(*, min_q: int = 2, max_q: int = 8) -> st.SearchStrategy[ThreeDM]:
    """A strategy for instances whose answer changes if one triple is added or taken away.

    Args:
        min_q: The fewest elements in each of the three sets. No valid instance has q = 1.
        max_q: The most elements in each set.

    Raises:
        InvalidArgument: Unless 2 <= min_q <= max_q.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import near_miss_three_dms
        >>> find(near_miss_three_dms(), lambda source: True).q
        2
    """
    return near_miss_three_dm_pairs(min_q=min_q, max_q=max_q).flatmap(st.sampled_from)
