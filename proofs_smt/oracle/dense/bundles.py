"""Bundles, which shrink the cutting flow to a size that z3 can solve. They only propose a yes.

Periods that differ only by small primes tend to stay together. So they are cut as one bundle: first
along one of their large primes, where they meet the other tasks, and then along the rest. The flow
chooses that one prime, and never sees the long periods or their large counts.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import gcd

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.flow import Bundle, Flow, Way

_SMALL_PRIMES = (1, 6, 30, 210, 2310)


def bundled_flows(flow: Flow) -> list[Flow]:
    """One for each view of which primes are small, the smallest flow first."""
    flows: dict[frozenset[int], Flow] = {}
    for small in _SMALL_PRIMES:
        bundles = list(_bundles(flow.tasks, flow.root, small, flow.factors))
        if any(way.cuts for bundle in bundles for way in bundle.ways):
            bundled = Flow(flow.tasks, flow.root, flow.classes, bundles)
            flows.setdefault(frozenset(bundled.moduli), bundled)
    return [flows[moduli] for moduli in sorted(flows, key=len)]


def _bundles(tasks: Instance, g: int, small: int, factors: list[int]) -> Iterator[Bundle]:
    alike: dict[int, dict[int, int]] = defaultdict(dict)
    for a, count in tasks.counts.items():
        quotient = a // g
        alike[quotient // gcd(quotient, small ** quotient.bit_length())][a] = count
    for large, counts in alike.items():
        copies = gcd(*counts.values())
        copy = {a: count // copies for a, count in counts.items()}
        ways = (_way(copy, large // p) for p in factors if p < large and large % p == 0)
        yield Bundle(copies, list(filter(None, ways)) or [Way(copy)])


def _way(counts: Mapping[int, int], last: int) -> Way | None:
    """Classes that give just these tasks: each is cut in `last`, and spare pieces are cut on."""
    classes, cuts = {}, []
    spare, before = 0, 1
    for a, count in counts.items():
        if spare:
            if a % before or (count := count - spare * a // before) < 0:
                return None
            cuts.append(Cut(before, spare, a // before))
        if count:
            classes[a // last] = -(-count // last)
            cuts.append(Cut(a // last, classes[a // last], last))
        spare, before = -count % last, a
    return None if spare else Way(classes, tuple(cuts))
