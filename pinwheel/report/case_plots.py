"""The small plots of the proof map: how many cases a claim met, by size and by shape."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pinwheel.engine.claims.records import Passed

_MOST_SHAPES = 6


class Bar(NamedTuple):
    label: str
    yes: int
    no: int
    other: int  # cases that hold no source instance, or one whose answer was not looked for

    @property
    def total(self) -> int:
        return self.yes + self.no + self.other


def by_size(cases: Sequence[Passed]) -> list[Bar]:
    """A bar for each range of sizes that occurs."""
    ranges: dict[tuple[int, int], list[Passed]] = {}
    for case in cases:
        ranges.setdefault(_range_of(case.size), []).append(case)
    return [_bar(_in_words(*key), ranges[key]) for key in sorted(ranges)]


def _range_of(size: int) -> tuple[int, int]:
    """Sizes go by doublings up to 127, by powers of ten up to 10^7, and are then all one."""
    if size < 128:
        low = 4 if size < 4 else 1 << size.bit_length() - 1
        return (0, 3) if size < 4 else (low, 2 * low - 1)
    digits = len(str(min(size, 10**7)))
    return max(128, 10 ** (digits - 1)), 10**digits - 1


def _in_words(low: int, high: int) -> str:
    if low >= 10**7:
        return f"{low:,} or more"
    return f"{low:,} to {high:,}" if low else f"up to {high}"


def by_shape(cases: Sequence[Passed]) -> list[Bar]:
    """A bar for each of the commonest shapes, and one for the rest. A case counts for one shape."""
    counts = Counter(case.shape for case in cases if case.shape)
    common = [shape for shape, _ in counts.most_common(_MOST_SHAPES)]
    bars = [_bar(shape, [case for case in cases if case.shape == shape]) for shape in common]
    if rest := [case for case in cases if case.shape and case.shape not in common]:
        bars.append(_bar(f"{len(counts) - len(common)} other shapes", rest))
    return bars


def _bar(label: str, cases: Sequence[Passed]) -> Bar:
    answers = Counter(case.answer for case in cases)
    return Bar(label, answers[True], answers[False], answers[None])
