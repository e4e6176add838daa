"""From the trends on each shape to the class of the whole reduction."""

from dataclasses import dataclass, field
from math import log2
from typing import Literal

from pinwheel.engine.growth.figures import BITS, DISTINCT, LENGTH, PERIOD, TASKS, Point
from pinwheel.engine.growth.fit import Curve, Trend, is_flat, trend_of

Class = Literal["unary", "binary", "counts", "exponential", "bounded"]

# Each class, the figures that are polynomial in it, and the size from which that is believed. At
# 256, a factor 2^(n/50) has shown. The later classes follow on growth that was seen to be faster.
_POLYNOMIAL: dict[Class, tuple[tuple[str, ...], int]] = {
    "unary": ((TASKS, PERIOD), 256),
    "binary": ((TASKS, BITS), 64),
    "counts": ((DISTINCT, BITS), 16),
}
# A map that solves its source may not get far, so a handful of outputs is believed sooner.
_FEW_OUTPUTS, _ENOUGH_IF_FEW, _ENOUGH_IF_FLAT = 6, 11, 64


@dataclass
class Series:
    """The outputs on one shape of source."""

    shape: str
    logs: dict[int, dict[str, float]] = field(default_factory=dict)  # the most at each size
    ended: str = ""  # why the next size could not be measured

    @property
    def reach(self) -> int:
        return max(self.logs, default=0)

    def add(self, point: Point) -> None:
        old = self.logs.get(point.size, point.logs)
        self.logs[point.size] = {name: max(log, old[name]) for name, log in point.logs.items()}

    def curve(self, figure: str) -> Curve:
        return [(log2(size), self.logs[size][figure]) for size in sorted(self.logs)]

    def trend(self, figure: str) -> Trend:
        return trend_of(self.curve(figure))


@dataclass
class Growth:
    """What has been measured, and what follows from it."""

    source: str = ""
    target: str = ""
    letter: str = "n"
    is_from_np_hard: bool = False
    series: list[Series] = field(default_factory=list)
    limit: str = "a larger --budget or --max-size may go further"  # if nothing else ended it
    caveat: str = ""  # if there is one, it is the reason that no class is given

    @property
    def measured(self) -> list[Series]:
        return [series for series in self.series if series.logs]

    @property
    def ended(self) -> list[Series]:
        """Those that could not go on, the shortest first."""
        return sorted((s for s in self.series if s.ended), key=lambda series: series.reach)

    @property
    def figures(self) -> list[str]:
        return next(([*logs] for series in self.series for logs in series.logs.values()), [])

    @property
    def reach(self) -> int:
        """The size that at least half of the shapes got to."""
        reaches = sorted(series.reach for series in self.measured)
        return reaches[len(reaches) // 2] if reaches else 0

    def worst(self, figure: str) -> tuple[Trend, Series]:
        """The trend on the shape that is worst for this figure. A polynomial's degree is taken
        from the shapes that got far."""

        def badness(item: tuple[Trend, Series]) -> tuple[float, ...]:
            trend, series = item
            is_far, last = 2 * series.reach >= self.reach, series.logs[series.reach][figure]
            return trend.kind == "faster", trend.kind == "unclear", is_far, trend.degree, last

        return max(((series.trend(figure), series) for series in self.measured), key=badness)

    def is_faster(self, *figures: str) -> bool:
        return any(self.worst(name)[0].kind == "faster" for name in figures if name in self.figures)

    @property
    def is_bounded(self) -> bool:
        curves = ([series.curve(name) for series in self.measured] for name in self.figures)
        outputs = {(*logs.values(),) for series in self.series for logs in series.logs.values()}
        enough = _ENOUGH_IF_FEW if len(outputs) <= _FEW_OUTPUTS else _ENOUGH_IF_FLAT
        return self.reach >= enough and all(map(is_flat, curves))

    def judged(self) -> tuple[Class | None, str]:
        """The class, or else why there is none."""
        why = self.ended[-1].ended if self.ended else self.limit
        if self.caveat or not self.measured:
            return None, self.caveat or f"no output was measured ({why})"
        if self.is_faster(DISTINCT, BITS, LENGTH):
            return "exponential", ""
        if self.is_bounded and not self.is_faster(*self.figures):
            return "bounded", ""
        if LENGTH in self.figures:
            return None, "the output is no list of periods, and the classes are of those"
        name, (figures, enough) = next(
            item for item in _POLYNOMIAL.items() if not self.is_faster(*item[1][0])
        )
        if self.reach < enough:
            return None, (
                f"the sizes end at {self.letter} = {self.reach}, and it takes {enough} to tell a "
                f"polynomial from a slow doubling ({why})"
            )
        for figure in figures:
            trend, series = self.worst(figure)
            if trend.kind == "unclear":
                where = f'{self.letter} = {series.reach:,} on the shape "{series.shape}"'
                return None, f"the degree of the {figure} has not settled by {where}"
        return name, ""
