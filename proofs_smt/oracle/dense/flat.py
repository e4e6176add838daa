"""The flat encoding: a Boolean for each period and residue. Complete, and the last resort."""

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

_MOST_LITERALS = 2_000_000
_TINY = 500


def is_tiny(tasks: Instance, root: int, classes: int) -> bool:
    """Then one query settles the matter at once, and a second solver can confirm it."""
    return _size(tasks, root, classes) <= _TINY


def _size(tasks: Instance, root: int, classes: int) -> int:
    return len(tasks.counts) * sum(tasks.counts) // root * classes


def flat(tasks: Instance, root: int, classes: int, effort: Effort) -> Filling | Infeasible | None:
    """Disjoint classes for the tasks, inside `classes` classes modulo `root`.

    Number those 0, 1, ...; piece s of class j is residue j + classes * s.
    """
    if not effort.affords("the flat encoding", _size(tasks, root, classes), 20_000, _MOST_LITERALS):
        return None
    width = {a: a // root * classes for a in tasks.counts}
    query = Query(
        "flat",
        f"Do disjoint classes for periods {listed(width)} fit in {classes} classes modulo {root}? "
        "Variable r<a>_<s> gives piece s to a task of period a.",
    )
    _encode(query, tasks, width)
    answer = effort.ask(query)
    if answer.status is Status.UNKNOWN:
        return None
    if answer.status is Status.UNSAT:
        reason = f"z3 refuted the flat encoding: periods {listed(width)} have no disjoint classes"
        rescaled = [step("rescale", modulus=root)] * (root not in width)
        steps = *rescaled, step("flat", cap=max(tasks.counts.values()))
        return Infeasible("flat", reason, queries=(query,)).after(*steps)
    patterns: list[dict[int, list[int]]] = [{} for _ in range(classes)]
    for a in tasks.counts.keys() - {root}:
        for s in range(width[a]):
            if answer.model.get(f"r{a}_{s}"):
                patterns[s % classes].setdefault(a // root, []).append(s // classes)
    return Filling(tuple(Cut(root, 1, into) for into in patterns if into), ("flat",), (query,))


def _encode(query: Query, tasks: Instance, width: dict[int, int]) -> None:
    takes = {a: [query.boolean(f"r{a}_{s}") for s in range(width[a])] for a in width}
    shadows: dict[tuple[int, int], list[str]] = {}

    def shadow(a: int, g: int) -> list[str]:
        """For each residue modulo g, whether period a has a class within it."""
        if g < width[a] and (a, g) not in shadows:
            shadows[a, g] = [query.boolean(f"in{a}_{g}_{s}") for s in range(g)]
            for s, name in enumerate(shadows[a, g]):
                query.require(f"(= {name} {any_of(takes[a][s::g])})")
        return shadows.get((a, g), takes[a])

    for a, count in tasks.counts.items():
        query.at_least(count, takes[a])
    for a, b in combinations(width, 2):
        g = gcd(width[a], width[b])
        for left, right in zip(shadow(a, g), shadow(b, g), strict=True):
            query.require(f"(not (and {left} {right}))")
    query.require(takes[min(takes)][0])  # any solution can be shifted to this
