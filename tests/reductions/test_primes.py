"""The sieve, against trial division."""

from itertools import takewhile
from math import isqrt

import pytest

from pinwheel.reductions import primes_above


@pytest.mark.parametrize("floor", [-5, 0, 1, 2, 3, 4093, 4095, 4096, 4099, 2**24 - 100])
def test_primes_come_in_order_across_segments(floor):
    numbers = range(max(2, floor + 1), floor + 9000)
    expected = [k for k in numbers if all(k % d for d in range(2, isqrt(k) + 1))]
    assert list(takewhile(lambda p: p < numbers.stop, primes_above(floor))) == expected
