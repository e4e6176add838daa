"""Finds periods that, on one residue modulo g, leave a slot which no task can cover.

`pinwheel.refutations.colorings.idle` has the argument. Each period of the list must be barred from
the slot by one of the set, and no two of the set may use the same prime to do it.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import gcd, lcm

_MOST_TRIES = 200
_LARGEST_GROUP = 12


def idle_set(group: Sequence[int], periods: Sequence[int], g: int) -> dict[int, int] | None:
    """Few periods of the group, each with the modulus at which the slot agrees with its task."""
    if len(group) > _LARGEST_GROUP or not (moduli := _moduli(group, periods, g)):
        return None
    for spare in reversed(group):
        moduli = _moduli([a for a in moduli if a != spare], periods, g) or moduli
    return moduli


def _moduli(group: Sequence[int], periods: Sequence[int], g: int) -> dict[int, int] | None:
    # For each period, who could bar it, and at what modulus. One with gcd g does so for nothing.
    bars = ({a: gcd(a, b) for a in group if a != b} for b in periods)
    costly = [ways for ways in bars if g not in ways.values()]

    def tries(moduli: dict[int, int]) -> Iterator[dict[int, int] | None]:
        choices = [
            [
                (a, d)
                for a, d in ways.items()
                if all(gcd(d, moduli[b]) == g for b in group if b != a)
            ]
            for ways in costly
            if all(moduli[a] % d for a, d in ways.items())
        ]
        yield None if choices else moduli
        for a, d in min(choices, key=len, default=[]):
            yield from tries(moduli | {a: lcm(moduli[a], d)})

    return next(filter(None, islice(tries(dict.fromkeys(group, g)), _MOST_TRIES)), None)
