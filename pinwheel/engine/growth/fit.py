"""Whether one figure grows like a polynomial, on one shape of source.

On log axes a polynomial of any degree straightens out, and whatever is faster bends up for ever.
So the height of the slope says nothing, and what counts is how it changes at the largest sizes:
2^(n/50) adds twice as much to it with each doubling of n, and lower-order terms ever less.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

Curve = Sequence[tuple[float, float]]  # log2 of the size and of the figure, by size

_STEADY = 0.3  # a rise of the slope, in one doubling, that is taken for none
_STEEP = 12  # a slope from which a sharp bend is no accident of small sizes
_STEP = 0.3  # sizes that are closer than this, in doublings, count as one


@dataclass(frozen=True)
class Trend:
    kind: Literal["polynomial", "faster", "unclear"]
    degree: float = 0.0  # the slope at the largest sizes
    is_plain: bool = False  # whether larger sizes would be unlikely to change it


def trend_of(curve: Curve) -> Trend:
    """Growth is of the worst case, so only the points that set a record are fitted."""
    records = _records(curve)
    if is_flat([curve]):
        return Trend("polynomial", is_plain=True)
    if len(records) < 4:
        return _of_few(records)
    steps, doublings = _slopes(records, 1), _slopes(records, 2)[-5:]
    if steps[-1] >= _STEEP and all(b >= 1.25 * a >= 1 for a, b in pairwise(steps[-3:])):
        return Trend("faster", steps[-1], is_plain=steps[-1] > 100)
    if len(doublings) < 5:
        return _of_few(records)
    first, middle, last = doublings[::2]
    before, rise, reach = middle - first, last - middle, records[-1][0]
    # (n + 100)^30 bends up too, but less and less so.
    pace = 0.95 if reach >= 11 else 1.25
    is_smooth = all(a < b for a, b in pairwise(doublings))
    if is_smooth and reach >= 7 and before >= _STEADY and rise >= max(1, pace * before):
        return Trend("faster", last, is_plain=last > 100)
    noise = max(0, *(a - b for a, b in pairwise(steps[-6:])))
    is_settling = rise <= 0.75 * before and rise <= 0.15 * middle
    is_level = abs(rise) <= _STEADY + noise and max(doublings) <= 1.5 * min(doublings) + 2
    if (is_settling and is_smooth) or is_level or _is_past_a_bend(steps):
        return Trend("polynomial", (middle + last) / 2, is_plain=rise <= _STEADY)
    return Trend("unclear", last)


def is_flat(curves: Sequence[Curve]) -> bool:
    """Whether nothing at the larger sizes exceeds the most at the smaller ones."""
    early: list[float] = []
    late: list[float] = []
    for curve in curves:
        for x, y in curve:
            is_late = x > max(curve[-1][0] - 3.6, (curve[0][0] + curve[-1][0]) / 2)
            (late if is_late else early).append(y)
    return bool(late) and max(late) <= max(early)


def _records(curve: Curve) -> Curve:
    records: list[tuple[float, float]] = []
    for x, y in curve:
        if not records or (y > records[-1][1] and x >= records[-1][0] + _STEP):
            records.append((x, y))
    return records


def _slopes(curve: Curve, span: int) -> list[float]:
    return [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in zip(curve, curve[span:], strict=False)]


def _of_few(records: Curve) -> Trend:
    """A figure that seldom rises, as when sizes are rounded up to a power, or too few sizes."""
    slopes = _slopes(records, 1)
    if len(slopes) < 2:
        return Trend("unclear")
    is_level = slopes[-1] <= 1.25 * max(slopes[:-1]) + _STEADY
    return Trend("polynomial" if is_level else "unclear", _slopes(records, len(slopes))[0])


def _is_past_a_bend(steps: Sequence[float]) -> bool:
    """As when a term of higher degree has taken over from a large constant."""
    return max(steps[-3:]) <= 1.02 * min(steps[-3:]) + _STEADY / 2
