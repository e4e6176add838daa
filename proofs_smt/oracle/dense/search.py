"""Deciding instances of density one, where a schedule is an exact covering system (Lemma 2.2).

Every question has the same form: can these tasks fill, exactly, as many classes modulo their gcd
as their density amounts to? Each argument settles it or reduces it to smaller such questions.
"""

from collections.abc import Iterator
from dataclasses import replace

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.dense.bundles import bundled_flows
from proofs_smt.oracle.dense.coloring import Coloring, clash
from proofs_smt.oracle.dense.flat import flat, is_tiny
from proofs_smt.oracle.dense.merging import Merging
from proofs_smt.oracle.dense.neighbors import crowded_out
from proofs_smt.oracle.dense.padding import padded
from proofs_smt.oracle.dense.slack import SlackSearch
from proofs_smt.oracle.dense.subsystems import Subsystem, subsystems, unfilled
from proofs_smt.oracle.shared.arguments import step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import (
    Filling,
    classes_filled,
    common_modulus,
    has_padding,
    listed,
    only,
    with_owners,
)
from proofs_smt.oracle.shared.flow import Flow
from proofs_smt.oracle.verdicts import Infeasible

Outcome = Filling | Infeasible | None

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
        if isinstance(outcome, Infeasible):
            return outcome.after(step("cut", modulus=g))
        return outcome and Filling(tuple(cuts)) + outcome

    def _settle(self, tasks: Instance, g: int, classes: int) -> Outcome:
        outcomes = self._attempts(tasks, g, classes)
        return next((outcome for outcome in outcomes if outcome is not None), None)

    def _attempts(self, tasks: Instance, g: int, classes: int) -> Iterator[Outcome]:
        """Cheap arguments first. A forced graft ends the list, since its halves say it all."""
        effort = self.effort
        if classes == 1:
            yield clash(tasks.counts, g)
        flow = Flow(tasks, g, classes)
        coloring = Coloring(list(tasks.counts), g, classes, effort, tasks.counts)
        # With a color to spare for everything, the coloring has nothing to say.
        if not coloring.is_tight and flow.is_small:
            yield [*bundled_flows(flow), flow][0].filling(effort)
        if classes > 1:
            yield coloring.refutation()
            yield self._share_by_color(tasks, coloring, further=False)
        tiny = is_tiny(tasks, g, classes)
        if not tiny and coloring.bar_idle_sets():
            yield coloring.refutation()
            yield self._share_by_color(tasks, coloring, further=False)
        guesses = []
        if effort.affords("the search for grafts", len(tasks.counts), 500, _MOST_PERIODS):
            if classes == 2:
                yield crowded_out(tasks, g, effort)
            yield unfilled(tasks)
            for subsystem in subsystems(tasks):
                if subsystem.is_forced:
                    yield self._graft(subsystem, g)
                    return
                guesses.append(subsystem)
            yield from (bundled.filling(effort) for bundled in bundled_flows(flow))
            if tiny:
                yield flow.filling(effort) or flat(tasks, g, classes, effort)
            yield Merging(tasks, g, effort, self._guess).outcome()
        if has_padding(tasks):
            yield self._pad(tasks, g, classes)
        yield flow.filling(effort)
        yield flow.filling(effort, crossings=True)
        yield SlackSearch(effort, self.fill).few_periods(tasks, g, classes)
        if classes > 1:
            yield self._share_by_color(tasks, coloring, further=True)
        yield flat(tasks, g, classes, effort)
        for subsystem in guesses:
            if self._may_guess() and isinstance(outcome := self._graft(subsystem, g), Filling):
                yield outcome

    def _pad(self, tasks: Instance, g: int, classes: int) -> Outcome:
        others = only(tasks, list(tasks.counts)[:-1])
        outcome = SlackSearch(self.effort, self.fill).pack(others, g, classes)
        if isinstance(outcome, Infeasible):
            return outcome.after(step("sublist", periods=with_owners(others, g, classes)))
        return outcome and padded(outcome, tasks, g, classes)

    def _guess(self, tasks: Instance, g: int) -> Outcome:
        return self.fill(tasks, g) if self._may_guess() else None

    def _may_guess(self) -> bool:
        """Guesses nest, so they share one allowance."""
        self._guesses += 1
        return self.effort.affords("the search among guesses", self._guesses, 8, 10**6)

    def _share_by_color(self, tasks: Instance, coloring: Coloring, further: bool) -> Filling | None:
        """By the first coloring that z3 finds, or by further ones as far as guesses go."""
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
            if not further:
                break
        return None

    def _graft(self, subsystem: Subsystem, g: int) -> Outcome:
        inner = self.fill(subsystem.inner, subsystem.modulus)
        if isinstance(inner, Infeasible):
            return inner.after(subsystem.step("confine"))
        if inner is None and not subsystem.is_forced:
            return None
        outer = self.fill(subsystem.outer, g)
        if isinstance(outer, Infeasible):
            count = classes_filled(subsystem.inner, subsystem.modulus)
            context = (
                f"the tasks of periods {listed(subsystem.inner.counts, 4)} must together act as "
                f"{count} of period {subsystem.modulus}, and then "
            )
            return replace(outer, reason=context + outer.reason).after(subsystem.step("coarsen"))
        return outer + Filling((), ("grafting",)) + inner if outer and inner else None
