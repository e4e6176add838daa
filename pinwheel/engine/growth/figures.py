"""What is measured of one output. Only logarithms are kept, so numbers may have any length."""

from dataclasses import dataclass
from math import fsum, log2

from pinwheel.problems import Instance

TASKS, PERIOD, UNARY = "tasks", "largest period", "unary length"
DISTINCT, BITS = "distinct periods", "bits of a number"  # which make up the length with counts
LENGTH = "length"  # of an output that is no list of periods


@dataclass(frozen=True)
class Point:
    size: int  # of the source
    logs: dict[str, float]  # of each figure, to base 2


def point_of(size: int, output: object) -> Point:
    if not isinstance(output, Instance):
        return Point(size, {LENGTH: log2(len(repr(output)))})
    counts = output.counts
    tasks, period = log2(output.tasks), log2(max(counts))
    lengths = [log2(count) + log2(a + 1) for a, count in counts.items()]
    longest = max(lengths)
    logs = {
        TASKS: tasks,
        PERIOD: period,
        UNARY: longest + log2(fsum(2 ** (length - longest) for length in lengths)),
        DISTINCT: log2(len(counts)),
        BITS: log2(1 + max(period, log2(max(counts.values())))),
    }
    return Point(size, logs)
