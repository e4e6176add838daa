"""Could three markers, used in turn, keep the periods small? No: the theorem falls."""

from collections.abc import Iterable
from itertools import cycle, islice

from pinwheel import Construction, primes_above


class ThreeMarkers(Construction):
    def marker_supply(self, n: int) -> Iterable[int]:
        return cycle(islice(primes_above(max(3, n)), 3))
