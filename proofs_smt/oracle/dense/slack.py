"""Disjoint classes for tasks that leave some slots idle.

That is exact packing. It is also what any part of a dense list needs, so a few periods that have no
disjoint classes refute the whole list, however many others surround them.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, combinations
from math import ceil, gcd, lcm

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from pinwheel.refutations.arithmetic import compare_density
from proofs_smt.oracle.dense.coloring import Coloring, clash
from proofs_smt.oracle.dense.digits import by_digits
from proofs_smt.oracle.dense.flat import flat, is_tiny
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, common_modulus, listed, only, with_owners
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.verdicts import Infeasible

Outcome = Filling | Infeasible | None

_MOST_PERIODS = 3_000
_MOST_RANKED = 300
_FEW_TASKS = 50  # their digits are quicker to find than even a small flow


class SlackSearch:
    """`fill` takes over wherever the tasks turn out to leave no slot idle."""

    def __init__(self, effort: Effort, fill: Callable[[Instance, int], Outcome]) -> None:
        self.effort, self.fill = effort, fill
        self._is_part = False

    def pack(self, tasks: Instance, modulus: int = 1, classes: int = 1) -> Outcome:
        """Fit the tasks into `classes` classes of this modulus, which divides every period."""
        cuts: list[Cut] = []
        while compare_density(tasks, Fraction(classes, modulus)) < 0:
            if (g := common_modulus(tasks)) > modulus:
                cuts.append(Cut(modulus, classes, g // modulus))
                modulus, classes = g, classes * g // modulus
            if g not in tasks.counts:
                outcome = self._settle(tasks, g, classes)
                break
            if len(tasks.counts) == 1:
                return Filling(tuple(cuts))
            tasks, classes = only(tasks, tasks.counts.keys() - {g}), classes - tasks.counts[g]
        else:
            is_full = compare_density(tasks, Fraction(classes, modulus)) == 0
            outcome = self.fill(tasks, modulus) if is_full else _overfull(modulus)
        if isinstance(outcome, Infeasible):
            return outcome.after(step("cut", modulus=modulus))
        return outcome and Filling(tuple(cuts)) + outcome

    def _settle(self, tasks: Instance, g: int, classes: int) -> Outcome:
        if classes == 1 and (refuted := clash(tasks.counts, g)) is not None:
            return refuted
        if not self.effort.affords("exact packing", len(tasks.counts), 500, _MOST_PERIODS):
            return None
        if coarser := _coarser(tasks, g):
            return self._coarsened(tasks, g, classes, coarser)
        outcomes = self._attempts(tasks, g, classes)
        return next((outcome for outcome in outcomes if outcome is not None), None)

    def _attempts(self, tasks: Instance, g: int, classes: int) -> Iterator[Outcome]:
        coloring = Coloring(list(tasks.counts), g, classes, self.effort)
        flow = Flow(tasks, g, classes)
        if classes > 1:
            yield coloring.refutation()
        # Many tasks of one period make the digits a pigeonhole problem.
        is_few = tasks.tasks <= min(_FEW_TASKS, 3 * len(tasks.counts))
        if not is_few and flow.is_small:
            yield flow.filling(self.effort)
        if is_tiny(tasks, g, classes):
            yield flat(tasks, g, classes, self.effort)
        if classes > 1 and not self._is_part:
            yield self._share_by_color(tasks, coloring)
        if is_few:
            yield by_digits(tasks, g, classes, self.effort)
        yield flow.filling(self.effort)
        if not self._is_part:
            yield self.few_periods(tasks, g, classes)
            yield flow.filling(self.effort, crossings=True)
            if not is_few:
                yield by_digits(tasks, g, classes, self.effort)
        yield flat(tasks, g, classes, self.effort)

    def _coarsened(self, tasks: Instance, g: int, classes: int, coarser: dict[int, int]) -> Outcome:
        """A period that meets the others only modulo d may as well fill classes modulo d."""
        whole = {a: -(-tasks.counts[a] * d // a) for a, d in coarser.items()}
        counts = Counter({a: count for a, count in tasks.counts.items() if a not in coarser})
        for a, d in coarser.items():
            counts[d] += whole[a]
        outcome = self.pack(Instance(sorted(counts.items())), g, classes)
        if isinstance(outcome, Infeasible):
            context = f"periods {listed(coarser, 4)} act as {listed(coarser.values(), 4)}, and "
            steps = (step("coarsen", modulus=d, periods=[a]) for a, d in coarser.items())
            return replace(outcome, reason=context + outcome.reason).after(*steps)
        cuts = tuple(Cut(d, whole[a], a // d) for a, d in coarser.items())
        return outcome and outcome + Filling(cuts)

    def _share_by_color(self, tasks: Instance, coloring: Coloring) -> Filling | None:
        g = coloring.modulus
        for shares, query in coloring.proposals():
            parts = [only(tasks, share) for share in shares]
            needs = [ceil(part.density * g) for part in parts]
            if len(parts) == 1 or sum(needs) > coloring.colors:
                break
            filling = Filling((), ("coloring",), (query,))
            for part, need in zip(parts, needs, strict=True):
                if not isinstance(outcome := self.pack(part, g, need), Filling):
                    return None
                filling += outcome
            return filling
        return None

    def few_periods(self, tasks: Instance, g: int, classes: int) -> Infeasible | None:
        """Try the likeliest culprits alone, more and more of them, until that gets hard."""
        search = SlackSearch(self.effort, self.fill)
        search._is_part = True
        tried: dict[Instance, Outcome] = {}
        for ranked in _suspects(tasks):
            size = 2
            while size < len(ranked) and self.effort.affords("the sublist", size, 9, _MOST_RANKED):
                if (part := only(tasks, ranked[:size])) not in tried:
                    tried[part] = search.pack(part, g, classes)
                if isinstance(outcome := tried[part], Infeasible):
                    context = f"periods {listed(part.counts)} have no schedule even alone: "
                    culprits = outcome.periods or tuple(part.counts)
                    outcome = replace(outcome, reason=context + outcome.reason, periods=culprits)
                    return outcome.after(step("sublist", periods=with_owners(part, g, classes)))
                if outcome is None:
                    break
                size += 1 + size // 6
        return None


def _overfull(modulus: int) -> Infeasible:
    reason = f"the tasks need more classes modulo {modulus} than there are"
    return Infeasible("density", reason).after(step("density"))


def _coarser(tasks: Instance, g: int) -> dict[int, int]:
    """The periods that have a factor to themselves, each with what is left without it."""
    periods = list(tasks.counts)
    before = accumulate(periods, lcm, initial=g)
    after = [*accumulate(reversed(periods), lcm, initial=g)][-2::-1]
    shared = (lcm(gcd(a, x), gcd(a, y)) for a, x, y in zip(periods, before, after, strict=False))
    return {a: d for a, d in zip(periods, shared, strict=True) if d < a}


def _suspects(tasks: Instance) -> Iterator[list[int]]:
    """The periods, with the shortest first, the rarest, and those most in each other's way."""
    yield list(tasks.counts)
    yield (rarest := sorted(tasks.counts, key=tasks.counts.__getitem__))
    blocked = dict.fromkeys(rarest[:_MOST_RANKED], Fraction())
    for a, b in combinations(blocked, 2):
        blocked[a] += (share := Fraction(1, gcd(a, b)))
        blocked[b] += share
    yield sorted(blocked, key=blocked.__getitem__, reverse=True)
