"""With two residues left, a task takes one, and the other must hold all that would meet it there.

That proves no for two outputs side by side, which need not differ in their primes.
"""

from dataclasses import replace
from math import gcd

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.dense.coloring import Coloring
from proofs_smt.oracle.dense.subsystems import neighbors
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.verdicts import Infeasible

_TRIES = 12
_MOST_TRIES = 200


def crowded_out(tasks: Instance, g: int, effort: Effort) -> Infeasible | None:
    """A no for tasks whose periods exceed g, and which have two classes modulo g."""
    apart = {tuple(b for b in tasks.counts if gcd(a, b) == g): a for a in reversed(tasks.counts)}
    # The more periods are kept out, the likelier it is that they have no room.
    ranked = sorted((others for others in apart if gcd(*others) > g), key=len, reverse=True)
    for tried, others in enumerate(ranked):
        if not effort.affords("the search among neighbors", tried, _TRIES, _MOST_TRIES):
            break
        a, d = apart[others], gcd(*others)
        colors = d // g - tasks.counts[d] if d in others else d // g
        refuted = Coloring([b for b in others if b > d], d, colors, effort).refutation()
        if refuted is not None:
            context = f"period {a} keeps others out of its residue modulo {g}, and then "
            rule = step("coarsen", modulus=g, periods=list(neighbors(tasks, a, g)))
            return replace(refuted, reason=context + refuted.reason).after(rule)
    return None
