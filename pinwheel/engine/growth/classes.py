"""Combining the trends on all shapes into the class of a reduction.

The *class* names the most wasteful way of writing the output in which it still has polynomial
length: with the periods in "unary", in "binary", or as pairs of periods and "counts". It is
"exponential" if there is none, and "bounded" if the output does not grow at all.

A *shape* is a family of sources with one of every size. A *figure* is a measure of an output, such
as its number of tasks. A *trend* says whether one figure grows like a polynomial on one shape.
"""

from dataclasses import dataclass, field
from math import log2
from typing import Literal

from pinwheel.engine.growth.figures import BITS, DISTINCT, LENGTH, PERIOD, TASKS, Point
from pinwheel.engine.growth.fit import Curve, Trend, is_flat, trend_of

Class = Literal["unary", "binary", "counts", "exponential", "bounded"]

# For each way of writing the output, the strictest first: the figures that must be polynomial,
# and the size from which that is believed. By n = 256, a hidden factor 2^(n/50) has shown. The
# later classes need less, since they are reached only after faster growth has been seen.
_POLYNOMIAL: dict[Class, tuple[tuple[str, ...], int]] = {
    "unary": ((TASKS, PERIOD), 256),
    "binary": ((TASKS, BITS), 64),
    "counts": ((DISTINCT, BITS), 16),
}
# The size from which "bounded" is believed. A reduction that solves its source by brute force may
# not get far, so less is asked if it only ever gives a handful of different outputs.
_ENOUGH_IF_FLAT = 64
_ENOUGH_IF_FEW = 11
_FEW_OUTPUTS = 6


@dataclass
class Series:
    """The measurements on one shape of source."""

    shape: str
    # For each size that was measured, the largest logarithm of each figure.
    logs: dict[int, dict[str, float]] = field(default_factory=dict)
    ended: str = ""  # why the next size could not be measured

    @property
    def reach(self) -> int:
        """The largest size that was measured."""
        return max(self.logs, default=0)

    def add(self, point: Point) -> None:
        """Take in a measurement. Of two at one size, each figure keeps the larger."""
        old = self.logs.get(point.size, point.logs)
        self.logs[point.size] = {name: max(log, old[name]) for name, log in point.logs.items()}

    def curve(self, figure: str) -> Curve:
        """The points (log2 of the size, log2 of the figure), by increasing size."""
        return [(log2(size), self.logs[size][figure]) for size in sorted(self.logs)]

    def trend(self, figure: str) -> Trend:
        return trend_of(self.curve(figure))


@dataclass
class Growth:
    """All the measurements of one reduction, and what follows from them."""

    source: str = ""
    target: str = ""
    letter: str = "n"  # that stands for the size of the source
    is_from_np_hard: bool = False
    series: list[Series] = field(default_factory=list)
    # What to tell the user if the sizes are too small, and no shape had a reason of its own to end.
    limit: str = "a larger --budget or --max-size may go further"
    caveat: str = ""  # if there is one, it is the reason that no class is given

    @property
    def measured(self) -> list[Series]:
        """The series that have at least one measurement."""
        return [series for series in self.series if series.logs]

    @property
    def ended(self) -> list[Series]:
        """The series that could not go on, the shortest first."""
        return sorted((s for s in self.series if s.ended), key=lambda series: series.reach)

    @property
    def figures(self) -> list[str]:
        """The names of the figures, which all outputs share, or [] if nothing was measured."""
        for series in self.measured:
            return list(series.logs[series.reach])
        return []

    @property
    def reach(self) -> int:
        """The largest size that at least half of the measured shapes got to, or 0 with none."""
        reaches = sorted(series.reach for series in self.measured)
        return reaches[len(reaches) // 2] if reaches else 0

    def worst(self, figure: str) -> tuple[Trend, Series]:
        """Find the shape on which this figure grows fastest, and return its trend and series."""

        def badness(item: tuple[Trend, Series]) -> tuple[float, ...]:
            trend, series = item
            # A degree is taken from the shapes that got far, since small sizes distort it.
            got_far = 2 * series.reach >= self.reach
            last_value = series.logs[series.reach][figure]
            return (
                trend.kind == "faster",
                trend.kind == "unclear",
                got_far,
                trend.degree,
                last_value,
            )

        return max(((series.trend(figure), series) for series in self.measured), key=badness)

    def is_faster(self, *figures: str) -> bool:
        """Whether one of these figures grows faster than a polynomial, on some shape."""
        return any(self.worst(name)[0].kind == "faster" for name in figures if name in self.figures)

    @property
    def is_bounded(self) -> bool:
        """Whether no figure grows, over enough sizes to believe it."""
        outputs = {tuple(logs.values()) for series in self.series for logs in series.logs.values()}
        enough = _ENOUGH_IF_FEW if len(outputs) <= _FEW_OUTPUTS else _ENOUGH_IF_FLAT
        return self.reach >= enough and all(
            is_flat([series.curve(name) for series in self.measured]) for name in self.figures
        )

    def judged(self) -> tuple[Class | None, str]:
        """Return the reduction's class and "", or else None and the reason that it has none."""
        why_no_further = self.ended[-1].ended if self.ended else self.limit
        if self.caveat or not self.measured:
            return None, self.caveat or f"no output was measured ({why_no_further})"
        if self.is_faster(DISTINCT, BITS, LENGTH):
            return "exponential", ""
        if self.is_bounded and not self.is_faster(*self.figures):
            return "bounded", ""
        if LENGTH in self.figures:
            return None, "the output is no list of periods, and the classes are of those"

        # The output is not exponential, so at least the last of these classes fits.
        name = next(name for name in _POLYNOMIAL if not self.is_faster(*_POLYNOMIAL[name][0]))
        figures, enough = _POLYNOMIAL[name]
        if self.reach < enough:
            return None, (
                f"the sizes end at {self.letter} = {self.reach}, and it takes {enough} to tell a "
                f"polynomial from a slow doubling ({why_no_further})"
            )
        for figure in figures:
            trend, series = self.worst(figure)
            if trend.kind == "unclear":
                where = f'{self.letter} = {series.reach:,} on the shape "{series.shape}"'
                return None, f"the degree of the {figure} has not settled by {where}"
        return name, ""
