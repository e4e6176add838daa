"""Measuring one output of a reduction. A *figure* is one such measure, like the number of tasks.

Only the logarithm of each figure is kept, so the numbers may have any length.
"""

from dataclasses import dataclass
from math import fsum, log2

from pinwheel.problems import Instance

TASKS = "tasks"
PERIOD = "largest period"
UNARY = "unary length"
# These two make up the length of a list that is written as pairs [period, count].
DISTINCT = "distinct periods"
BITS = "bits of a number"
LENGTH = "length"  # of the text of an output that is no list of periods


@dataclass(frozen=True)
class Point:
    """The figures of one output."""

    size: int  # of the source
    logs: dict[str, float]  # the logarithm of each figure, to base 2


def point_of(size: int, output: object) -> Point:
    """Measure the output that a source of this size gave."""
    if not isinstance(output, Instance):
        return Point(size, {LENGTH: log2(len(repr(output)))})
    counts = output.counts
    largest_number = max(*counts, *counts.values())
    # In unary, a period a takes a + 1 characters, with its separator.
    unary_parts = [log2(count) + log2(a + 1) for a, count in counts.items()]
    logs = {
        TASKS: log2(output.tasks),
        PERIOD: log2(max(counts)),
        UNARY: _log_of_sum(unary_parts),
        DISTINCT: log2(len(counts)),
        BITS: log2(1 + log2(largest_number)),
    }
    return Point(size, logs)


def _log_of_sum(logs: list[float]) -> float:
    """Add numbers that are given by their logarithms, without overflowing a float."""
    largest = max(logs)
    return largest + log2(fsum(2 ** (log - largest) for log in logs))
