"""The flat encoding: a Boolean for each period and residue. It proves both yes and no.

The Boolean for period a and residue r says that some task of period a has the class of r. Each
period needs as many residues as it has tasks, and two periods a and b may not have residues that
agree modulo gcd(a, b). For 4 and 6, that rules out two even residues, and two odd ones.

This is the definition itself, so it always applies. But its size grows with the periods, so it is
the last resort.
"""

from itertools import combinations
from math import gcd

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, listed
from proofs_smt.oracle.shared.queries import Query, any_of
from proofs_smt.oracle.verdicts import Infeasible
from proofs_smt.solver import Status

# Sizes of a query, in literals, which are occurrences of a Boolean. z3 answers a tiny query at
# once. The other two are the limits in the first round and in any round (see `Effort.affords`). The
# largest query needs most of z3's memory.
_TINY = 500
_LITERALS_AT_FIRST = 20_000
_MOST_LITERALS = 2_000_000


def is_tiny(tasks: Instance, root: int, classes: int) -> bool:
    """Return whether the query that `flat` would build is so small that z3 answers it at once."""
    return _size(tasks, root, classes) <= _TINY


def _size(tasks: Instance, root: int, classes: int) -> int:
    """Estimate how many literals the query has: each Boolean occurs about once for each period."""
    booleans = sum(tasks.counts) // root * classes
    return booleans * len(tasks.counts)


def flat(tasks: Instance, root: int, classes: int, effort: Effort) -> Filling | Infeasible | None:
    """Decide whether the tasks have disjoint classes within `classes` of the classes modulo `root`.

    `root` must divide every period. Return the cuts that give the tasks their classes, or a no, or
    None if this round cannot tell.

    Only the slots of the given classes are numbered. So a period a does not choose among a
    residues, but among a // root * classes *pieces*. Piece s lies in class number s % classes, and
    is piece number s // classes of that class. With root 2 and one class, period 6 has three
    pieces.
    """
    size = _size(tasks, root, classes)
    if not effort.affords("the search over all residues", size, _LITERALS_AT_FIRST, _MOST_LITERALS):
        return None
    pieces = {a: a // root * classes for a in tasks.counts}
    query = Query(
        "flat",
        f"Do disjoint classes for periods {listed(pieces)} fit in {classes} classes modulo {root}? "
        "Variable r<a>_<s> gives piece s to a task of period a.",
    )
    _encode(query, tasks, pieces)
    answer = effort.ask(query)
    if answer.status is Status.UNKNOWN:
        return None
    if answer.status is Status.UNSAT:
        reason = f"z3 found that periods {listed(pieces)} have no disjoint residue classes"
        no = Infeasible("flat", reason, queries=(query,))
        no = no.after(step("flat", cap=max(tasks.counts.values())))
        if root not in tasks.counts:  # the certificate numbers the pieces in the same way
            no = no.after(step("rescale", modulus=root))
        return no
    # For each class, the pieces that each period takes of it. A task of period `root` needs no cut.
    patterns: list[dict[int, list[int]]] = [{} for _ in range(classes)]
    for a in tasks.counts.keys() - {root}:
        for s in range(pieces[a]):
            if answer.model.get(f"r{a}_{s}"):
                patterns[s % classes].setdefault(a // root, []).append(s // classes)
    cuts = tuple(Cut(root, 1, pattern) for pattern in patterns if pattern)
    return Filling(cuts, ("flat",), (query,))


def _encode(query: Query, tasks: Instance, pieces: dict[int, int]) -> None:
    """Add the variables and conditions. `pieces` has each period's number of pieces."""
    takes = {a: [query.boolean(f"r{a}_{s}") for s in range(pieces[a])] for a in pieces}
    declared: dict[tuple[int, int], list[str]] = {}

    def enters(a: int, g: int) -> list[str]:
        """Return a Boolean for each s < g: whether period a takes a piece numbered s modulo g."""
        if g == pieces[a]:
            return takes[a]
        if (a, g) not in declared:
            declared[a, g] = [query.boolean(f"in{a}_{g}_{s}") for s in range(g)]
            for s, name in enumerate(declared[a, g]):
                query.require(f"(= {name} {any_of(takes[a][s::g])})")
        return declared[a, g]

    for a, count in tasks.counts.items():
        query.at_least(count, takes[a])
    for a, b in combinations(pieces, 2):
        g = gcd(pieces[a], pieces[b])
        for a_enters, b_enters in zip(enters(a, g), enters(b, g), strict=True):
            query.require(f"(not (and {a_enters} {b_enters}))")
    # Any solution can be shifted in time until the shortest period takes piece 0.
    query.require(takes[min(takes)][0])
