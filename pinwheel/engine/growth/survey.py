"""Choosing which output to measure next.

A *shape* is a family of sources with one of every size. Its *trend* says whether a measure of the
output grows like a polynomial on it. All shapes go up through the sizes side by side. Past a
certain size, a shape goes on only while it is quick to measure, or its trend is in doubt.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pinwheel.engine.growth.classes import Growth, Series
from pinwheel.engine.growth.figures import BITS, Point, point_of
from pinwheel.limits import Done, OutOfTime, Task

# From 3 to 4,096, half a doubling apart. From 11 on they are odd and even in turn, in case the
# reduction treats the two differently: `| half % 2` makes every other one odd.
SIZES = [3, 4, 6, 8, *(round(2 ** (half / 2)) | half % 2 for half in range(7, 25))]
_ALWAYS_UP_TO = 256  # the size that the class "unary" needs
_MOST_BITS = 1 << 20  # after a longer number, one of the next size might fill the memory
_LEAST_LIMIT = 0.5  # seconds, since a busy machine may hold up any job
_TO_RESTART = 1.0  # seconds that it costs to replace a worker
_SHORTEST_TIMED = 0.05  # seconds. A shorter time is too noisy to predict the next one from.


@dataclass
class _Progress:
    """How far the measuring of one shape has come."""

    series: Series
    sizes: list[int]  # still to come
    seconds: float = 0.0  # that the last size took
    expected: float = 0.0  # seconds that the next size should take


class Survey:
    """Hands out the measurements one at a time, and enters their results in a `Growth`.

    `job(shape, size)` is the work for one `Point`. All jobs share `allowance` seconds, and no size
    is above `most`. A job that is late is ended with its worker. To interrupt it instead might
    leave a user's cache half filled, which would spoil the search for counterexamples.
    """

    def __init__(
        self, growth: Growth, job: Callable[[str, int], Any], allowance: float, most: float
    ) -> None:
        self._growth, self._job, self._allowance = growth, job, allowance
        sizes = [size for size in SIZES if size <= most]
        self._shapes = [_Progress(series, list(sizes)) for series in growth.series]
        self.spent = 0.0
        self.task: Task | None = None  # the one that is running

    @property
    def _furthest_behind(self) -> _Progress:
        """The unfinished shape whose next size is least. While a task runs, that is its shape."""
        unfinished = (shape for shape in self._shapes if shape.sizes)
        return min(unfinished, key=lambda shape: shape.sizes[0])

    def next_task(self) -> Task | None:
        """The next measurement to run, or None if one is running or none is left."""
        longest = self._allowance / 4  # so that one slow shape cannot use up the others' time
        while not self.task and any(shape.sizes for shape in self._shapes):
            shape = self._furthest_behind
            if self.spent + shape.expected >= self._allowance:
                shape.sizes.clear()
            elif shape.expected > longest:
                self._end(shape, f"the map would have taken some {shape.expected:.1f} s")
            else:
                generous = max(longest / 2, 5 * shape.expected)
                seconds = max(_LEAST_LIMIT, min(longest, generous))
                self.task = Task(self._job(shape.series.shape, shape.sizes[0]), seconds)
                return self.task
        return None

    def finished(self, done: Done) -> None:
        """Take in the result of the task that `next_task` gave."""
        shape, self.task = self._furthest_behind, None
        self.spent += done.seconds + (_TO_RESTART if done.error else 0)
        if isinstance(done.error, OutOfTime):
            self._end(shape, f"the map was still running after {done.task.seconds:.1f} s")
        elif not isinstance(done.result, Point):
            # The job returned a message in place of a point, or else it failed with an error.
            self._end(shape, done.result or f"the map {done.error}")
        else:
            shape.series.add(done.result)
            # The time should grow by the same factor as last time, and at least as the size does.
            factor = done.seconds / shape.seconds if shape.seconds > _SHORTEST_TIMED else 1
            shape.seconds, shape.expected = done.seconds, done.seconds * max(1.4, factor)
            del shape.sizes[0]
            if not self._is_worth_more(shape):
                shape.sizes.clear()

    def note(self, size: int, output: object) -> None:
        """Measure an output that the search for counterexamples has made anyway.

        This is for a user's own source problem, which has no shapes to draw from.
        """
        if not self._growth.series:
            self._growth.series.append(Series("drawn by the strategy"))
        with suppress(ValueError):  # a number that is too long to write
            if size > 0:
                self._growth.series[0].add(point_of(size, output))

    def _end(self, shape: _Progress, why: str) -> None:
        """Stop measuring a shape, and note for the report at which size and why."""
        shape.series.ended = f"at {self._growth.letter} = {shape.sizes[0]:,}, {why}"
        shape.sizes.clear()

    def _is_worth_more(self, shape: _Progress) -> bool:
        """Whether to go on to the next size of a shape that has just been measured."""
        series = shape.series
        latest = series.logs[series.reach]
        # The figures are logarithms. An output that is no list of periods has no `BITS`.
        if 2 ** latest.get(BITS, 0) > _MOST_BITS:
            return False
        if series.reach < _ALWAYS_UP_TO:
            return True
        # Sizes past 1,000 seldom change a trend, so they must be cheaper still.
        is_cheap = shape.seconds < self._allowance / (40 if series.reach < 1000 else 120)
        return is_cheap or not all(series.trend(figure).is_plain for figure in latest)
