"""The supply of markers."""

from collections.abc import Iterator
from itertools import count
from math import isqrt


def primes_above(floor: int) -> Iterator[int]:
    """The primes greater than `floor`, in order. Markers are small, so trial division will do."""
    for candidate in count(floor + 1):
        if candidate > 1 and all(candidate % d for d in range(2, isqrt(candidate) + 1)):
            yield candidate
