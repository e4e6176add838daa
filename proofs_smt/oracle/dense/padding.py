"""Padding: at density one, a period that all the others divide takes whatever slots they leave.

Take the periods 4 and 6, and seven tasks of period 12. Give 4 and 6 any disjoint residue classes.
They repeat every 12 slots and leave 7 of those free, which is one for each task of period 12. So
the list has a schedule exactly if the other tasks have disjoint classes, and the search can forget
the padding.

`shared/fillings.py` defines the words class, cut and filling.
"""

from collections import Counter
from fractions import Fraction

from pinwheel.problems.cuts import REST, Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.fillings import Filling


def padded(filling: Filling, tasks: Instance, g: int, classes: int) -> Filling:
    """Extend a filling for all periods but the longest, so that the longest gets every free slot.

    The filling starts from `classes` classes modulo g. Slots are free in two ways: inside a cut
    whose pieces do not add up to the whole, and in classes that are made but never used.
    """
    longest = max(tasks.counts)
    unused = Counter({g: classes})  # for each modulus: the classes made, less those cut or taken
    unused.subtract(tasks.counts)
    cuts = []
    for cut in filling.cuts:
        if not isinstance(cut.into, int):
            share_taken = sum(Fraction(count, factor) for factor, count in cut.pieces.items())
            if share_taken < 1:
                # This unequal cut leaves a part of its class free. `REST` makes that part into
                # classes of the longest period.
                cut = cut._replace(into={**cut.into, longest // cut.modulus: REST})
        cuts.append(cut)
        unused[cut.modulus] -= cut.times
        for factor, count in cut.pieces.items():
            unused[cut.modulus * factor] += cut.times * count
    # Cut each class that is still unused into classes of the longest period.
    for modulus, count in unused.items():
        if count > 0:
            cuts.append(Cut(modulus, count, longest // modulus))
    return Filling(tuple(cuts), ("padding", *filling.methods), filling.queries)
