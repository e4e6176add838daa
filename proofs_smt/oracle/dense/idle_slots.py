"""Finds periods that cannot all have one color, because some slot would then stay idle.

Let g divide every period, and let a task's *color* be its residue modulo g. If a slot's number
agrees, modulo gcd(a, b), with the residue of a task of period a, then no other task of period b can
run there, since the two would meet. Say that a *bars* b from the slot. At density one no slot is
idle, so it is a contradiction if every period of the list is barred from one slot.

Take g = 1 and the periods 6, 10 and 15. Some slot agrees with the task of 6 modulo 3, with that of
10 modulo 2, and with that of 15 modulo 5. There 6 bars 15, 10 bars 6, and 15 bars 10.

Take tasks of one color, and a modulus for each, as 3, 2 and 5 are here. If every two of the moduli
have gcd g, the Chinese remainder theorem gives a slot that agrees with each task at its modulus.
This module searches for the moduli, within a *group* of periods that could otherwise share a color,
and `pinwheel.refutations.colorings.idle` checks them.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import gcd, lcm

# The search is exponential in the size of the group, and runs for every group. So it gives up
# early, which at worst leaves a set unfound.
_MOST_TRIES = 200
_LARGEST_GROUP = 12

# For some periods of a group, the modulus at which the slot agrees with the period's task.
_Moduli = dict[int, int]


def idle_set(group: Sequence[int], periods: Sequence[int], g: int) -> dict[int, int] | None:
    """Find some periods of the group that together bar all the `periods` from one slot.

    Return a map from each of them to its modulus, or None if none are found. Members that turn out
    not to be needed are dropped, since a smaller set rules out more groups.
    """
    if len(group) > _LARGEST_GROUP:
        return None
    moduli = _moduli_that_bar_all(group, periods, g)
    if not moduli:
        return None
    for candidate in reversed(group):
        without_it = _moduli_that_bar_all([a for a in moduli if a != candidate], periods, g)
        if without_it:
            moduli = without_it
    return moduli


def _moduli_that_bar_all(group: Sequence[int], periods: Sequence[int], g: int) -> _Moduli | None:
    """Search briefly for a modulus for each period of the group, so that all periods are barred.

    Return None if the search fails, or gives up after `_MOST_TRIES` tries.
    """
    # There is a *demand* for each period b that has to be barred. It maps each member of the group
    # that could bar b to a number, which that member's modulus must then be a multiple of.
    demands = []
    for b in periods:
        ways_to_bar = {a: gcd(a, b) for a in group if a != b}
        if g not in ways_to_bar.values():  # or else any slot of the color bars it
            demands.append(ways_to_bar)
    for moduli in islice(_tries(dict.fromkeys(group, g), demands, g), _MOST_TRIES):
        if moduli:
            return moduli
    return None


def _tries(moduli: _Moduli, demands: list[_Moduli], g: int) -> Iterator[_Moduli | None]:
    """Search depth first for multiples of these moduli that meet all the demands.

    A demand is met if, for some period a that it names, `demand[a]` divides `moduli[a]`. Yield the
    moduli wherever they meet all demands. Yield None at each try that does not, so that the caller
    can count the tries and give up.
    """

    def is_free(a: int, modulus: int) -> bool:
        """Return whether this modulus for a has gcd exactly g with each other member's modulus."""
        return all(gcd(modulus, taken) == g for b, taken in moduli.items() if b != a)

    choices_per_demand = []
    for ways_to_bar in demands:
        is_met = any(moduli[a] % needed == 0 for a, needed in ways_to_bar.items())
        if not is_met:
            choices = [(a, needed) for a, needed in ways_to_bar.items() if is_free(a, needed)]
            choices_per_demand.append(choices)
    if not choices_per_demand:
        yield moduli
        return
    yield None
    for a, needed in min(choices_per_demand, key=len):  # the demand with the fewest choices
        yield from _tries(moduli | {a: lcm(moduli[a], needed)}, demands, g)
