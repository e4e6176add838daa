"""Padding: at density one, a period that all others divide takes whatever slots they leave."""

from collections import Counter
from fractions import Fraction

from pinwheel.problems.cuts import REST, Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.fillings import Filling


def padded(filling: Filling, tasks: Instance, g: int, classes: int) -> Filling:
    """From classes for the other tasks: all that is left is cut to the longest period."""
    longest = max(tasks.counts)
    spare = Counter({g: classes})
    spare.subtract(tasks.counts)
    cuts = []
    for cut in filling.cuts:
        modulus, times, into = cut
        if not isinstance(into, int) and sum(Fraction(k, b) for b, k in cut.pieces.items()) < 1:
            cut = Cut(modulus, times, {**into, longest // modulus: REST})
        cuts.append(cut)
        spare[modulus] -= times
        spare.update({modulus * b: times * count for b, count in cut.pieces.items()})
    cuts += (Cut(modulus, count, longest // modulus) for modulus, count in (+spare).items())
    return Filling(tuple(cuts), ("padding", *filling.methods), filling.queries)
