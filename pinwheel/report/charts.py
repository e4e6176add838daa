"""Where curves and ticks go on a pair of log axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from math import ceil, log2

from pinwheel.engine.growth.fit import Curve

_DECADE = log2(10)


@dataclass(frozen=True)
class Chart:
    """Its curves hold logarithms to base 2. Both axes start at 1."""

    curves: Sequence[Curve]
    left, right, top, bottom = 58, 276, 12, 186  # of the frame, in a picture of 300 by 224

    def _ticks(self, axis: int) -> range:
        """At most five steps, as powers of ten."""
        most = max(1, *(point[axis] / _DECADE for curve in self.curves for point in curve))
        step = next(k * 10**e for e in count() for k in (1, 2, 5) if 5 * k * 10**e >= most)
        return range(0, ceil(most / step) * step + 1, step)

    @property
    def x_ticks(self) -> list[tuple[int, float]]:
        return [(power, self.places([(power * _DECADE, 0)])[0][0]) for power in self._ticks(0)]

    @property
    def y_ticks(self) -> list[tuple[int, float]]:
        return [(power, self.places([(0, power * _DECADE)])[0][1]) for power in self._ticks(1)]

    def places(self, curve: Curve) -> list[tuple[float, float]]:
        across = (self.right - self.left) / (self._ticks(0)[-1] * _DECADE)
        up = (self.bottom - self.top) / (self._ticks(1)[-1] * _DECADE)
        return [
            (round(self.left + x * across, 1), round(self.bottom - y * up, 1)) for x, y in curve
        ]
