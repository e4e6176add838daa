"""The flat encoding: a Boolean for each period and residue. Complete, and the last resort."""

from itertools import combinations
from math import gcd, lcm

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, listed
from proofs_smt.oracle.shared.queries import Query, any_of
from proofs_smt.oracle.verdicts import Infeasible
from proofs_smt.solver import Answer, Status

_MOST_LITERALS = 2_000_000
_TINY = 500
_CAPS = (1, 3, 9)


class _Flat:
    """Number the given classes 0, 1, ...; piece s of class j is residue j + classes * s."""

    def __init__(self, tasks: Instance, root: int, classes: int, effort: Effort) -> None:
        self.tasks, self.root, self.classes, self.effort = tasks, root, classes, effort
        self.width = {a: a // root * classes for a in tasks.counts}
        self.size = len(self.width) * sum(self.width.values())

    def ask(self, cap: int, is_covered: bool) -> Answer | Infeasible:
        """With at most `cap` tasks of each period, and if `is_covered` with no slot left idle."""
        width = self.width
        self.query = query = Query(
            "flat",
            f"Do disjoint classes for periods {listed(width)} {'fill' if is_covered else 'fit in'} "
            f"{self.classes} classes modulo {self.root}? "
            "Variable r<a>_<s> gives piece s to a task of period a.",
        )
        takes = {a: [query.boolean(f"r{a}_{s}") for s in range(width[a])] for a in width}
        shadows: dict[tuple[int, int], list[str]] = {}

        def shadow(a: int, g: int) -> list[str]:
            """For each residue modulo g, whether period a has a class within it."""
            if g < width[a] and (a, g) not in shadows:
                shadows[a, g] = [query.boolean(f"in{a}_{g}_{s}") for s in range(g)]
                for s, name in enumerate(shadows[a, g]):
                    query.require(f"(= {name} {any_of(takes[a][s::g])})")
            return shadows.get((a, g), takes[a])

        for a, count in self.tasks.counts.items():
            query.at_least(min(count, cap), takes[a])
        for a, b in combinations(width, 2):
            g = gcd(width[a], width[b])
            for left, right in zip(shadow(a, g), shadow(b, g), strict=True):
                query.require(f"(not (and {left} {right}))")
        for slot in range(lcm(*width.values()) if is_covered else 0):
            query.at_least(1, [takes[a][slot % width[a]] for a in width])
        query.require(takes[min(takes)][0])  # any solution can be shifted to this

        answer = self.effort.ask(query)
        if answer.status is not Status.UNSAT:
            return answer
        lack = (
            "cannot cover every slot without meeting" if is_covered else "have no disjoint classes"
        )
        reason = f"z3 refuted the flat encoding: periods {listed(width)} {lack}"
        rescaled = [step("rescale", modulus=self.root)] * (self.root not in width)
        steps = *rescaled, step("flat", cap=cap, covered=is_covered)
        return Infeasible("flat", reason, queries=(query,)).after(*steps)


def is_tiny(tasks: Instance, root: int, classes: int, effort: Effort) -> bool:
    """Then one query settles the matter at once, and a second solver can confirm it."""
    return _Flat(tasks, root, classes, effort).size <= _TINY


def flat(tasks: Instance, root: int, classes: int, effort: Effort) -> Filling | Infeasible | None:
    """Disjoint classes for the tasks, inside `classes` classes modulo `root`."""
    encoding = _Flat(tasks, root, classes, effort)
    if not effort.affords("the flat encoding", encoding.size, 20_000, _MOST_LITERALS):
        return None
    answer = encoding.ask(max(tasks.counts.values()), is_covered=False)
    if isinstance(answer, Infeasible):
        return answer
    if answer.status is Status.UNKNOWN:
        return None
    patterns: list[dict[int, list[int]]] = [{} for _ in range(classes)]
    for a in tasks.counts.keys() - {root}:
        for s in range(encoding.width[a]):
            if answer.model.get(f"r{a}_{s}"):
                patterns[s % classes].setdefault(a // root, []).append(s // classes)
    cuts = tuple(Cut(root, 1, into) for into in patterns if into)
    return Filling(cuts, ("flat",), (encoding.query,))


def uncovered(tasks: Instance, root: int, classes: int, effort: Effort) -> Infeasible | None:
    """A no for tasks that must fill the classes, from the demand that no slot stays idle.

    That demand says what the large counts say, in a form that a solver can use. So the counts are
    capped, and only the rare periods keep theirs.
    """
    encoding = _Flat(tasks, root, classes, effort)
    if encoding.size > _MOST_LITERALS:
        return None
    size = encoding.size + len(encoding.width) * lcm(*encoding.width.values())
    if effort.affords("the encoding of every slot", size, 40_000, _MOST_LITERALS):
        most = max(tasks.counts.values())
        for cap in sorted({min(cap, most) for cap in (*_CAPS, most)}):
            if isinstance(answer := encoding.ask(cap, is_covered=True), Infeasible):
                return answer
            if answer.status is Status.UNKNOWN:
                break
    return None
