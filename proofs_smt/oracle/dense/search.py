"""Deciding instances of density one, where a schedule is an exact covering system (Lemma 2.2).

Every question has the same form: can these tasks fill, exactly, as many classes modulo their gcd
as their density amounts to? Each argument settles it or reduces it to smaller such questions.
"""

from dataclasses import replace
from itertools import combinations, islice
from math import gcd

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.dense.coloring import Coloring
from proofs_smt.oracle.dense.flat import flat
from proofs_smt.oracle.dense.subsystems import Subsystem, subsystems
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling, classes_filled, common_modulus, listed, only
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.verdicts import Infeasible

Outcome = Filling | Infeasible | None

_SMALL_FLOW = 100
_MOST_PERIODS = 3_000


class DenseSearch:
    """One round of effort."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self._outcomes: dict[Instance, Outcome] = {}
        self._guesses = 0

    def fill(self, tasks: Instance, modulus: int = 1) -> Outcome:
        """Fill classes of this modulus, which divides every period."""
        cuts = []
        while True:
            g = common_modulus(tasks)
            if g > modulus:
                cuts.append(Cut(modulus, classes_filled(tasks, modulus), g // modulus))
            if g not in tasks.counts:
                break
            # A task of period g owns a whole class, and the other tasks must fill the rest.
            if len(tasks.counts) == 1:
                return Filling(tuple(cuts))
            tasks, modulus = only(tasks, tasks.counts.keys() - {g}), g
        if tasks not in self._outcomes:
            self._outcomes[tasks] = self._settle(tasks, g, classes_filled(tasks, g))
        outcome = self._outcomes[tasks]
        return Filling(tuple(cuts)) + outcome if isinstance(outcome, Filling) else outcome

    def _settle(self, tasks: Instance, g: int, classes: int) -> Outcome:
        outcome: Outcome
        if classes == 1 and (clash := _clash(tasks, g)) is not None:
            return clash
        flow = Flow(tasks, g, classes)
        coloring = Coloring(list(tasks.counts), g, classes, self.effort)
        # With a color to spare for everything, the coloring has nothing to say.
        roomy = not coloring.is_tight
        if roomy and len(flow.moduli) <= _SMALL_FLOW and (filling := flow.filling(self.effort)):
            return filling
        if classes > 1:
            if (outcome := coloring.refutation()) is not None:
                return outcome
            if filling := self._share_out(tasks, coloring):
                return filling
        guesses = []
        if self.effort.affords("the search for grafts", len(tasks.counts), 500, _MOST_PERIODS):
            for subsystem in subsystems(tasks):
                if subsystem.is_forced:
                    return self._graft(subsystem, g)
                guesses.append(subsystem)
        for subsystem in guesses:
            if subsystem.modulus > g and (outcome := self._crowded(subsystem)) is not None:
                return outcome
        if filling := flow.filling(self.effort) or flow.filling(self.effort, crossings=True):
            return filling
        if (outcome := flat(tasks, g, classes, self.effort)) is not None:
            return outcome
        for subsystem in guesses:
            if self._may_guess() and isinstance(outcome := self._graft(subsystem, g), Filling):
                return outcome
        return None

    def _may_guess(self) -> bool:
        """Guesses nest, so they share one allowance."""
        self._guesses += 1
        return self.effort.affords("the search among guesses", self._guesses, 8, 10**6)

    def _share_out(self, tasks: Instance, coloring: Coloring) -> Filling | None:
        g = coloring.modulus
        for tried, (shares, query) in enumerate(coloring.proposals()):
            if tried and not self._may_guess():
                break
            parts = [only(tasks, share) for share in shares]
            if len(parts) == 1 or any((part.density * g).denominator > 1 for part in parts):
                continue
            filling = Filling((), ("coloring",), (query,))
            for part in parts:
                if not isinstance(outcome := self.fill(part, g), Filling):
                    break
                filling += outcome
            else:
                return filling
        return None

    def _graft(self, subsystem: Subsystem, g: int) -> Outcome:
        inner = self.fill(subsystem.inner, subsystem.modulus)
        if isinstance(inner, Infeasible) or (inner is None and not subsystem.is_forced):
            return inner
        outer = self.fill(subsystem.outer, g)
        if isinstance(outer, Infeasible):
            count = classes_filled(subsystem.inner, subsystem.modulus)
            context = (
                f"the tasks of periods {listed(subsystem.inner.counts, 4)} must together act as "
                f"{count} of period {subsystem.modulus}, and then "
            )
            return replace(outer, reason=context + outer.reason)
        return outer + Filling((), ("grafting",)) + inner if outer and inner else None

    def _crowded(self, subsystem: Subsystem) -> Infeasible | None:
        """Sealed periods are confined to the subsystem's classes, even if the others are not."""
        g = common_modulus(subsystem.inner)
        periods = [a for a in subsystem.sealed if a != g]
        return Coloring(periods, g, classes_filled(subsystem.inner, g), self.effort).refutation()


def _clash(tasks: Instance, g: int) -> Infeasible | None:
    """Two periods that cannot share one class modulo g."""
    pairs = combinations(islice(tasks.counts, _MOST_PERIODS), 2)
    if (pair := next((pair for pair in pairs if gcd(*pair) == g), None)) is None:
        return None
    a, b = pair
    reason = (
        f"periods {a} and {b} are coprime, so at density one their classes must meet"
        if g == 1
        else f"periods {a} and {b} have gcd {g} and are left one residue modulo {g}, so they meet"
    )
    return Infeasible("gcd", reason, pair, g)
