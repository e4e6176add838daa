"""Whether one figure grows like a polynomial, on one shape of source.

On log axes a polynomial of any degree straightens out, and whatever is faster bends up for ever.
So the height of the slope says little, and what counts is how it changes at the largest sizes:
2^(n/50) adds twice as much to it with each doubling of n, and lower-order terms ever less.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

# log2 of the size and of the figure. A step from one size to the next is about half a doubling.
Curve = Sequence[tuple[float, float]]

_LEAST_STEP = 0.3
_STEADY = 0.3  # a rise of the slope, in one doubling, that is taken for none
_HUGE = 100  # a slope that lower-order terms are not expected to bend


@dataclass(frozen=True)
class Trend:
    kind: Literal["polynomial", "faster", "unclear"]
    degree: float = 0.0  # the slope at the largest sizes
    is_plain: bool = False  # whether larger sizes would be unlikely to change it


def trend_of(curve: Curve) -> Trend:
    """Growth is of the worst case, so only the points that set a record are fitted."""
    if is_flat([curve]):
        return Trend("polynomial", is_plain=True)
    if len(records := _records(curve)) < 3:
        return Trend("unclear")
    steps = _slopes(records, 1)
    if _shoots_up(steps) or (not _eases(steps) and any(_bends_up(records, n) for n in (2, 4))):
        return Trend("faster", steps[-1], is_plain=steps[-1] > _HUGE)
    # The slope over the last two doublings, and over the two before.
    span = min(4, len(steps) // 2)
    before, degree = _slopes(records, span)[-1 - span :: span]
    is_level = degree <= min(before + _STEADY + _noise(records, 2) / 2, 1.5 * before + 1)
    if is_level and steps[-1] <= max(steps[-8:-1]) + _STEADY + _noise(records, 1):
        return Trend("polynomial", degree, is_plain=max(steps[-1], degree) <= before + _STEADY)
    has_settled = _eases(steps) and steps[-1] <= 1.07 * steps[-2]
    is_gentle = records[-1][0] >= 12 and max(steps[-4:]) <= 2  # as 2^(n/1000) would not be
    return Trend("polynomial" if has_settled or is_gentle else "unclear", steps[-1])


def is_flat(curves: Sequence[Curve]) -> bool:
    """Whether nothing at the larger sizes exceeds the most at the smaller ones."""
    early: list[float] = []
    late: list[float] = []
    for curve in curves:
        # Over a tenfold range if there is one, since a map may round up to a power of ten.
        border = max(curve[-1][0] - 3.6, (curve[0][0] + curve[-1][0]) / 2)
        for x, y in curve:
            (late if x > border else early).append(y)
    return bool(late) and max(late) <= max(early)


def _records(curve: Curve) -> Curve:
    records: list[tuple[float, float]] = []
    for x, y in curve:
        if not records or (y > records[-1][1] and x >= records[-1][0] + _LEAST_STEP):
            records.append((x, y))
    return records


def _slopes(curve: Curve, span: int) -> list[float]:
    return [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in zip(curve, curve[span:], strict=False)]


def _noise(records: Curve, span: int) -> float:
    """The most that the slope has lately fallen, as rounding or chance make it do."""
    return max([0, *(a - b for a, b in pairwise(_slopes(records, span)[-8:]))])


def _shoots_up(steps: Sequence[float]) -> bool:
    """Steep, and steeper by a factor at each step. That tells even at small sizes."""
    factors = [b / a for a, b in pairwise(steps[-3 if steps[-1] > _HUGE else -5 :])]
    if len(factors) < 2 or min(factors) < 1.15:
        return False
    return factors[-1] >= 1.25 if steps[-1] >= 12 else steps[-1] >= 7 and min(factors) >= 1.3


def _eases(steps: Sequence[float]) -> bool:
    """The slope rises less at each step, as when the term of highest degree has taken over."""
    rises = [b - a for a, b in pairwise(steps[-4:])]
    is_less = all(b <= 0.97 * max(0, a) + _STEADY / 10 for a, b in pairwise(rises))
    return len(rises) == 3 and is_less and min(rises) >= -_STEADY


def _bends_up(records: Curve, span: int) -> bool:
    """The slope over `span` steps keeps rising, and its rises grow. Those of (n + 100)^30 do so
    too, up to n = 200. Only past 2,000 is it enough that they keep up, as for n^(log n)."""
    slopes, size = _slopes(records, span)[-2 * span - 1 :], 2 ** records[-1][0]
    if len(slopes) <= 2 * span or size < 45 * span**2 or slopes != sorted(slopes):
        return False
    first, middle, last = slopes[::span]
    pace: float = (0.95 if size > 2000 else 1.28) ** (span / 2)
    least = max(1, 2 * _noise(records, 2), pace * (middle - first))
    return middle - first >= _STEADY and last - middle >= least
