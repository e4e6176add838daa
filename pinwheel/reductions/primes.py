"""The supply of markers."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import compress, count
from math import isqrt

_SEGMENT = 1 << 12


def primes_above(floor: int) -> Iterator[int]:
    """Yield the primes that are greater than a number, in increasing order and without end.

    Args:
        floor: The number. It is not yielded itself, even if it is prime.

    Returns:
        An iterator of integers.

    Example:
        >>> from itertools import islice
        >>> from pinwheel import primes_above
        >>> list(islice(primes_above(5), 4))
        [7, 11, 13, 17]
    """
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
