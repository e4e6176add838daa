"""Judging from measurements whether one figure grows like a polynomial.

Plot the logarithm of the figure against the logarithm of the size n. A polynomial of degree d then
straightens out into a line of slope d, and anything faster bends upward for ever. So a steep slope
proves nothing. What counts is how the slope changes at the largest sizes: 2^(n/50) adds twice as
much to it with each doubling of n, and the lower terms of a polynomial add ever less.

This is a heuristic, and no verdict depends on it. Its thresholds were tuned to separate the
functions in `tests/engine/growth/test_classes.py`, such as (n + 100)^30 from n^(log n).

A *figure* is a measure of a reduction's output, such as its number of tasks. A *shape* is a family
of sources with one of every size.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

# Points (log2 of the size, log2 of the figure). A *step* leads from one point to the next, and is
# about half a doubling of the size.
Curve = Sequence[tuple[float, float]]

_LEAST_STEP = 0.3  # doublings. Between closer points, the slope is mostly noise.
_STEADY = 0.3  # a slope that rises by less than this in one doubling counts as not rising
_HUGE = 100  # a slope above this is not expected to come from a polynomial's lower terms
_RECENT = 8  # steps. Older ones say little of where the curve is heading.
# A tenfold range of sizes is 3.32 doublings. This has a little to spare.
_TENFOLD = 3.6


@dataclass(frozen=True)
class Trend:
    """How one figure grows on one shape of source."""

    kind: Literal["polynomial", "faster", "unclear"]
    degree: float = 0.0  # the slope at the largest sizes
    is_plain: bool = False  # whether larger sizes would be unlikely to change the kind


def trend_of(curve: Curve) -> Trend:
    """Judge how a curve grows.

    Growth is a matter of the worst case, so only the points above all earlier ones are used.
    """
    if is_flat([curve]):
        return Trend("polynomial", is_plain=True)
    peaks = _new_highs(curve)
    if len(peaks) < 3:  # two slopes are needed to see a change of slope
        return Trend("unclear")
    slopes = _slopes(peaks, 1)
    last = slopes[-1]
    bends_up = _bends_up(peaks, span=2) or _bends_up(peaks, span=4)
    if _shoots_up(slopes) or (bends_up and not _eases(slopes)):
        return Trend("faster", last, is_plain=last > _HUGE)

    # Compare the slope over the last two doublings (four steps) with that over the two before.
    span = min(4, len(slopes) // 2)
    long_slopes = _slopes(peaks, span)
    before, degree = long_slopes[-1 - span], long_slopes[-1]
    # Noise may excuse a rise, but never one by much more than half.
    is_level = degree <= min(before + _STEADY + _noise(peaks, 2) / 2, 1.5 * before + 1)
    ends_in_a_jump = last > max(slopes[-_RECENT:-1]) + _STEADY + _noise(peaks, 1)
    if is_level and not ends_in_a_jump:
        return Trend("polynomial", degree, is_plain=max(last, degree) <= before + _STEADY)

    # The slope still rises. It may be doing so ever less, and by only a few per cent.
    has_settled = _eases(slopes) and last <= 1.07 * slopes[-2]
    # Or it is still at most 2 at n = 2^12, where even that of 2^(n/1000) is 4.
    is_gentle = peaks[-1][0] >= 12 and max(slopes[-4:]) <= 2
    return Trend("polynomial" if has_settled or is_gentle else "unclear", last)


def is_flat(curves: Sequence[Curve]) -> bool:
    """Whether no figure at the larger sizes exceeds the highest one at the smaller sizes.

    The curves are pooled. The answer is False if none of them has more than one point.
    """
    early: list[float] = []
    late: list[float] = []
    for curve in curves:
        # The larger sizes are the upper half, or the last tenfold range if that is less. A shorter
        # range would be fooled by a reduction that rounds up to a power of ten.
        first_size, last_size = curve[0][0], curve[-1][0]
        border = max(last_size - _TENFOLD, (first_size + last_size) / 2)
        early += [figure for size, figure in curve if size <= border]
        late += [figure for size, figure in curve if size > border]
    return bool(late) and max(late) <= max(early)


def _new_highs(curve: Curve) -> Curve:
    """Keep each point that is higher than the last one kept, and not too close to it."""
    kept: list[tuple[float, float]] = []
    for x, y in curve:
        if not kept or (y > kept[-1][1] and x >= kept[-1][0] + _LEAST_STEP):
            kept.append((x, y))
    return kept


def _slopes(curve: Curve, span: int) -> list[float]:
    """The slope from each point to the one `span` steps later."""
    return [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in zip(curve, curve[span:], strict=False)]


def _noise(curve: Curve, span: int) -> float:
    """Estimate how far rounding and chance move the slope, by its largest recent fall.

    The slope is measured over `span` steps. If it has not fallen lately, the estimate is 0.
    """
    falls = [earlier - later for earlier, later in pairwise(_slopes(curve, span)[-_RECENT:])]
    return max([0, *falls])


def _shoots_up(slopes: Sequence[float]) -> bool:
    """Whether the curve is steep, and each slope is well above the last.

    This recognizes an exponential even at small sizes: its slope grows by a factor of 1.41 with
    each step. The less steep the curve is, the closer to that the factors must be.
    """
    recent = slopes[-3:] if slopes[-1] > _HUGE else slopes[-5:]
    factors = [later / earlier for earlier, later in pairwise(recent)]
    if len(factors) < 2 or min(factors) < 1.15:
        return False
    if slopes[-1] >= 12:
        return factors[-1] >= 1.25
    return slopes[-1] >= 7 and min(factors) >= 1.3


def _eases(slopes: Sequence[float]) -> bool:
    """Whether the slope rose less at each of the last three steps, and never clearly fell.

    A polynomial does so once its term of highest degree has taken over.
    """
    rises = [later - earlier for earlier, later in pairwise(slopes[-4:])]
    if len(rises) < 3 or min(rises) < -_STEADY:
        return False
    # Each rise must be 3% less than the one before, unless it is tiny anyway.
    return all(later <= 0.97 * max(0, earlier) + _STEADY / 10 for earlier, later in pairwise(rises))


def _bends_up(curve: Curve, span: int) -> bool:
    """Whether the slope, measured over `span` steps, keeps rising by ever larger amounts.

    This recognizes slow exponentials, such as 2^(n/200).
    """
    slopes = _slopes(curve, span)[-2 * span - 1 :]
    size = 2 ** curve[-1][0]
    # The polynomial (n + 100)^30 also bends up at first, and for longer if the span is longer. So
    # nothing is concluded below a size that grows with the span: 180 for 2 steps, 720 for 4.
    if len(slopes) <= 2 * span or size < 45 * span**2 or slopes != sorted(slopes):
        return False
    first, middle, last = slopes[::span]
    first_rise, second_rise = middle - first, last - middle
    # Past n = 2,000 it is enough that the rises keep up, as those of n^(log n) do.
    factor_per_doubling = 0.95 if size > 2000 else 1.28
    expected_rise: float = first_rise * factor_per_doubling ** (span / 2)
    return first_rise >= _STEADY and second_rise >= max(1, 2 * _noise(curve, 2), expected_rise)
