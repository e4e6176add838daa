"""The supply of markers."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import compress, count
from math import isqrt

_SEGMENT = 1 << 12


def primes_above(floor: int) -> Iterator[int]:
    """The primes greater than `floor`, in order."""
    for segment in count(max(0, floor) // _SEGMENT):
        yield from (p for p in _primes_from(segment * _SEGMENT) if p > floor)


@lru_cache(maxsize=256)
def _primes_from(start: int) -> tuple[int, ...]:
    """One segment of the sieve of Eratosthenes."""
    numbers = range(max(2, start), start + _SEGMENT)
    is_prime = bytearray([True]) * len(numbers)
    for d in range(2, isqrt(numbers[-1]) + 1):
        first = max(d * d - numbers.start, -numbers.start % d)
        is_prime[first::d] = bytes(len(numbers[first::d]))
    return tuple(compress(numbers, is_prime))
