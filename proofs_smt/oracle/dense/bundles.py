"""Bundles, which shrink the cutting flow to a size that z3 can solve. They can only lead to a yes.

Divide each period by the gcd of all, and call some primes *small*. Periods that are then equal but
for small primes tend to lie close together in a schedule, so they are served together, as a
*bundle*. A bundle first takes classes that have just one of its large primes, which is where it
meets the other tasks. Then it cuts those classes along its other large primes, all by itself.

Take one task of period 35 and 32 of period 105, with 3 as a small prime. The bundle may take one
class modulo 5 and two modulo 15, and cut each in 7. One of the seven classes modulo 35 goes to the
first task, and the other six are cut in 3. That gives 18 + 14 = 32 classes modulo 105. Or it may
start with classes modulo 7 and 21. The flow only chooses between these two ways, and never sees the
long periods or their large counts.

`shared/flow.py` explains the cutting flow, and `shared/fillings.py` the words class and cut.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import gcd

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.flow import Bundle, Flow, Way

# Each is the product of the primes that count as small: none, those up to 3, up to 5, and so on.
_SMALL_PRIMES = (1, 6, 30, 210, 2310)


def bundled_flows(flow: Flow) -> list[Flow]:
    """Return a bundled form of the flow for each choice of small primes, the fewest moduli first.

    A choice is left out if none of its bundles makes a cut by itself, so the result may be empty.
    """
    by_moduli: dict[frozenset[int], Flow] = {}  # two forms with the same moduli are tried once
    for small_primes in _SMALL_PRIMES:
        bundles = list(_bundles(flow.tasks, flow.root, small_primes, flow.factors))
        saves_some_cut = any(way.cuts for bundle in bundles for way in bundle.ways)
        if saves_some_cut:
            bundled = Flow(flow.tasks, flow.root, flow.classes, bundles)
            by_moduli.setdefault(frozenset(bundled.moduli), bundled)
    return [by_moduli[moduli] for moduli in sorted(by_moduli, key=len)]


def _bundles(tasks: Instance, g: int, small_primes: int, factors: list[int]) -> Iterator[Bundle]:
    """Yield a bundle for each set of periods that have the same large part.

    The *large part* of a period is what is left when g and the small primes are divided out.
    `small_primes` is the product of those primes. A bundle gets a way for each of the `factors`
    that it could start from: its first classes have that factor, and it cuts them by the remaining
    ones.
    """
    by_large_part: dict[int, dict[int, int]] = defaultdict(dict)
    for a, count in tasks.counts.items():
        quotient = a // g
        # This power holds each small prime at least as often as the quotient does, since no prime
        # divides a number more often than the number has bits.
        small_part = gcd(quotient, small_primes ** quotient.bit_length())
        by_large_part[quotient // small_part][a] = count
    for large_part, counts in by_large_part.items():
        # Divide the tasks into as many equal sets as possible, so that each can choose its own way.
        copies = gcd(*counts.values())
        one_copy = {a: count // copies for a, count in counts.items()}
        ways = []
        for first in factors:
            if first < large_part and large_part % first == 0:
                way = _way(one_copy, pieces=large_part // first)
                if way is not None:
                    ways.append(way)
        # With no such way, the flow has to supply each task's class itself.
        yield Bundle(copies, ways or [Way(one_copy)])


def _way(counts: Mapping[int, int], pieces: int) -> Way | None:
    """Return a way to serve these tasks from classes that are each cut into `pieces` equal parts.

    `counts` has the number of tasks of each period, in increasing order of period. Pieces that one
    period does not need are cut further for the next. Return None if spare pieces cannot all be
    used in that way, since no piece may be left over.
    """
    classes: dict[int, int] = {}
    cuts = []
    spare, spare_modulus = 0, 1  # the pieces that the previous period has left
    for a, count in counts.items():
        unserved = count
        if spare > 0:
            unserved -= spare * a // spare_modulus
            if a % spare_modulus != 0 or unserved < 0:
                return None
            cuts.append(Cut(spare_modulus, spare, a // spare_modulus))
        # The classes modulo a // pieces that the unserved tasks need, rounded up.
        needed = (unserved + pieces - 1) // pieces
        if needed > 0:
            classes[a // pieces] = needed
            cuts.append(Cut(a // pieces, needed, pieces))
        spare, spare_modulus = needed * pieces - unserved, a
    return Way(classes, tuple(cuts)) if spare == 0 else None
