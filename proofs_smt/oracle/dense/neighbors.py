"""An argument for tasks that have just two classes modulo g left. It can only prove no.

Let g divide every period. A task of period a lies within one of the two classes. Every period whose
gcd with a is g is *kept out* of that class, so all of those must fit into the other. They may have
a larger gcd d among themselves, and then the coloring modulo d (see `coloring.py`) can show that
they do not fit.

For example, with g = 2, a task of period 10 keeps out 12, 18, 42 and 66. Every two of these have
gcd 6. So they need four classes modulo 6, but a class modulo 2 holds only three.

This is meant for a list made of two outputs of a reduction, each in one of the two classes. If one
of them is a no, this can show it even if the two use the same primes.
"""

from dataclasses import replace
from math import gcd

from pinwheel.problems.packing import Instance
from proofs_smt.oracle.dense.coloring import Coloring
from proofs_smt.oracle.dense.subsystems import neighbors
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.verdicts import Infeasible

# Limits on the sets of kept-out periods to try, in the first round and in any round (see
# `Effort.affords`). Each try is a coloring, and so a query to z3.
_TRIES_AT_FIRST = 12
_MOST_TRIES = 200


def crowded_out(tasks: Instance, g: int, effort: Effort) -> Infeasible | None:
    """Return a no if some task keeps out more periods than the other class modulo g can hold.

    Return None if no such task is found. The periods must be multiples of g above g, and the tasks
    must have just two classes.
    """
    # For each set of kept-out periods, the least period that keeps out exactly that set.
    kept_out_by: dict[tuple[int, ...], int] = {}
    for a in reversed(tasks.counts):
        kept_out_by[tuple(b for b in tasks.counts if gcd(a, b) == g)] = a
    candidates = [kept_out for kept_out in kept_out_by if gcd(*kept_out) > g]
    candidates.sort(key=len, reverse=True)  # the more they are, the likelier they have no room
    for tries, kept_out in enumerate(candidates):
        if not effort.affords(
            "the number of periods that keep others out of a residue",
            tries,
            _TRIES_AT_FIRST,
            _MOST_TRIES,
        ):
            break
        a, d = kept_out_by[kept_out], gcd(*kept_out)
        # The one class modulo g that is left to them consists of this many classes modulo d.
        colors = d // g
        if d in kept_out:
            colors -= tasks.counts[d]  # each task of period d takes a whole color
        no = Coloring([b for b in kept_out if b > d], d, colors, effort).refutation()
        if no is not None:
            reason = f"period {a} keeps others out of its residue modulo {g}, and then {no.reason}"
            first_step = step("coarsen", modulus=g, periods=list(neighbors(tasks, a, g)))
            return replace(no, reason=reason).after(first_step)
    return None
