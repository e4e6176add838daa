"""Markers start at 5 whatever n is. Two claims fail, but the theorem rests on neither."""

from collections.abc import Iterable

from pinwheel import Construction, primes_above


class MarkersFromFive(Construction):
    def marker_supply(self, n: int) -> Iterable[int]:
        return primes_above(3)
