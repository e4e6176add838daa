"""Which output to measure next: all shapes side by side, each as far as it is cheap or in doubt."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pinwheel.engine.growth.classes import Growth, Series
from pinwheel.engine.growth.figures import BITS, Point, point_of
from pinwheel.limits import Done, OutOfTime, Task

# Half a doubling apart, and from 11 on odd and even in turn.
SIZES = [3, 4, 6, 8, *(round(2 ** (half / 2)) | half % 2 for half in range(7, 25))]
_ALWAYS_UP_TO = 256
_MOST_BITS = 1 << 20  # a number of the next size might then fill the memory
_LEAST_LIMIT = 0.5  # seconds, since a busy machine may hold up any job
_TO_RESTART = 1.0  # seconds that it costs to replace a worker


@dataclass
class _Climb:
    series: Series
    sizes: list[int]  # still to come
    seconds: float = 0.0  # that the last size took
    expected: float = 0.0  # of the next


class Survey:
    """`job(shape, size)` is the work for one `Point`, and all jobs share `allowance` seconds.

    A job that is late ends with its worker. To interrupt it instead might leave a user's cache half
    filled for the hunt.
    """

    def __init__(
        self, growth: Growth, job: Callable[[str, int], Any], allowance: float, most: float
    ) -> None:
        self._growth, self._job, self._allowance = growth, job, allowance
        sizes = [size for size in SIZES if size <= most]
        self._climbs = [_Climb(series, [*sizes]) for series in growth.series]
        self.spent = 0.0
        self.task: Task | None = None

    @property
    def _next(self) -> _Climb:
        return min((c for c in self._climbs if c.sizes), key=lambda climb: climb.sizes[0])

    def next_task(self) -> Task | None:
        while not self.task and any(climb.sizes for climb in self._climbs):
            climb = self._next
            if self.spent + climb.expected >= self._allowance:
                climb.sizes.clear()
            elif climb.expected > self._allowance / 4:
                self._end(climb, f"the map would have taken some {climb.expected:.1f} s")
            else:
                seconds = min(self._allowance / 4, max(self._allowance / 8, 5 * climb.expected))
                seconds = max(_LEAST_LIMIT, seconds)
                self.task = Task(self._job(climb.series.shape, climb.sizes[0]), seconds)
                return self.task
        return None

    def finished(self, done: Done) -> None:
        climb, self.task = self._next, None
        self.spent += done.seconds + _TO_RESTART * bool(done.error)
        if isinstance(done.error, OutOfTime):
            self._end(climb, f"the map was still running after {done.task.seconds:.1f} s")
        elif not isinstance(done.result, Point):
            self._end(climb, done.result or f"the map {done.error}")
        else:
            climb.series.add(done.result)
            factor = done.seconds / climb.seconds if climb.seconds > 0.05 else 1
            climb.seconds, climb.expected = done.seconds, done.seconds * max(1.4, factor)
            del climb.sizes[0]
            if not self._is_worth_more(climb):
                climb.sizes.clear()

    def note(self, size: int, output: object) -> None:
        """A source with no shapes is measured on what the hunt draws."""
        if not self._growth.series:
            self._growth.series.append(Series("drawn by the strategy"))
        with suppress(ValueError):  # a number that is too long to write
            if size > 0:
                self._growth.series[0].add(point_of(size, output))

    def _end(self, climb: _Climb, why: str) -> None:
        climb.series.ended = f"at {self._growth.letter} = {climb.sizes[0]:,}, {why}"
        climb.sizes.clear()

    def _is_worth_more(self, climb: _Climb) -> bool:
        series, logs = climb.series, climb.series.logs[climb.series.reach]
        if 2 ** logs.get(BITS, 0) > _MOST_BITS:
            return False
        if series.reach < _ALWAYS_UP_TO:
            return True
        is_cheap = climb.seconds < self._allowance / (40 if series.reach < 1000 else 120)
        return is_cheap or not all(series.trend(figure).is_plain for figure in logs)
