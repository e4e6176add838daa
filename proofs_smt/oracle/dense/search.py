"""Decides lists of density one, in which the tasks' classes must hold every slot exactly once.

Every question here has one form: can these tasks *fill* some classes modulo g, with no slot left
over? Here g divides every period, and the number of classes follows from the tasks' density. Each
method either settles the question, or reduces it to smaller questions of the same form.

Some cuts are *forced*. The periods 2 4 8 8 have gcd 2, so the slots are cut in two, and the task of
period 2 takes one half. The others have gcd 4, so the other half is cut in two again, and so on.
The methods take over where no task has the gcd as its period.

`shared/fillings.py` defines the words class, cut and filling. A task's *color* is its residue
modulo g (see `coloring.py`). A *guess* is a smaller question that is tried in the hope that it
leads to an answer. Each round allows only a limited number of guesses.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from proofs_smt.oracle.dense.bundles import bundled_flows
from proofs_smt.oracle.dense.coloring import Coloring, clash
from proofs_smt.oracle.dense.flat import flat, is_tiny
from proofs_smt.oracle.dense.merging import Merging
from proofs_smt.oracle.dense.neighbors import crowded_out
from proofs_smt.oracle.dense.padding import padded
from proofs_smt.oracle.dense.slack import SlackSearch, first_outcome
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

Outcome = Filling | Infeasible | None  # None if this round cannot tell

# Limits in the first round and in any round (see `Effort.affords`). The number of distinct periods
# is limited because the search for subsystems (see `subsystems.py`) compares every two of them.
_PERIODS_AT_FIRST = 500
_MOST_PERIODS = 3_000
# A guess starts a whole search of its own, which may make guesses too.
_GUESSES_AT_FIRST = 8
_MOST_GUESSES = 10**6


class DenseSearch:
    """The search for a filling, during one round of effort."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self._outcomes: dict[Instance, Outcome] = {}  # of the lists met so far
        self._guesses = 0

    def fill(self, tasks: Instance, modulus: int = 1) -> Outcome:
        """Decide whether the tasks can fill classes of this modulus, which divides every period.

        Return the cuts that do it, or a no, or None if this round cannot tell. This makes the
        forced cuts itself, and passes the tasks that remain to the methods in `_attempts`.
        """
        forced_cuts = []
        while True:
            g = common_modulus(tasks)
            if g > modulus:
                forced_cuts.append(Cut(modulus, classes_filled(tasks, modulus), g // modulus))
            if g not in tasks.counts:
                break
            # Each task of period g takes a whole class, and the other tasks must fill the rest.
            if len(tasks.counts) == 1:
                return Filling(tuple(forced_cuts))
            tasks = only(tasks, tasks.counts.keys() - {g})
            modulus = g
        if tasks not in self._outcomes:
            attempts = self._attempts(tasks, g, classes_filled(tasks, g))
            self._outcomes[tasks] = first_outcome(attempts)
        outcome = self._outcomes[tasks]
        if isinstance(outcome, Filling):
            return Filling(tuple(forced_cuts)) + outcome
        return None if outcome is None else outcome.after(step("cut", modulus=g))

    def _attempts(self, tasks: Instance, g: int, classes: int) -> Iterator[Outcome]:
        """Run the methods one at a time, the cheapest first, and yield the outcome of each.

        The caller stops at the first outcome that is not None, so the later methods never run.

        The tasks must fill `classes` classes modulo g, where g is their gcd and is no task's
        period.
        """
        effort = self.effort
        flow = Flow(tasks, g, classes)
        tiny = is_tiny(tasks, g, classes)
        if classes == 1:
            yield clash(tasks.counts, g)
        coloring = Coloring(list(tasks.counts), g, classes, effort, tasks.counts)
        # Unless the colors are scarce, the coloring says little, so a small cutting flow goes
        # first.
        if not coloring.is_tight and flow.is_small:
            bundled = bundled_flows(flow)
            yield (bundled[0] if bundled else flow).filling(effort)
        if classes > 1:
            yield coloring.refutation()
            yield self._share_by_color(tasks, coloring, keep_trying=False)
        # If some sets of periods turn out unable to share a color, ask the coloring again.
        if not tiny and coloring.bar_idle_sets():
            yield coloring.refutation()
            yield self._share_by_color(tasks, coloring, keep_trying=False)

        # Ways to divide the list in two that a schedule need not follow. They are tried last.
        unforced_subsystems = []
        if effort.affords(
            "the search for tasks that can be scheduled apart from the rest",
            len(tasks.counts),
            _PERIODS_AT_FIRST,
            _MOST_PERIODS,
        ):
            if classes == 2:
                yield crowded_out(tasks, g, effort)
            yield unfilled(tasks)
            for subsystem in subsystems(tasks):
                if subsystem.is_forced:
                    yield self._graft(subsystem, g)
                    return  # its two halves are the whole question, so nothing else could do more
                unforced_subsystems.append(subsystem)
            for bundled_flow in bundled_flows(flow):
                yield bundled_flow.filling(effort)
            if tiny:
                yield flow.filling(effort)
                yield flat(tasks, g, classes, effort)
            yield Merging(tasks, g, effort, self._fill_as_a_guess).outcome()

        if has_padding(tasks):
            yield self._without_padding(tasks, g, classes)
        yield flow.filling(effort)
        yield flow.filling(effort, crossings=True)
        yield SlackSearch(effort, self.fill).few_periods(tasks, g, classes)
        if classes > 1:
            yield self._share_by_color(tasks, coloring, keep_trying=True)
        yield flat(tasks, g, classes, effort)
        for subsystem in unforced_subsystems:
            if self._may_guess():
                outcome = self._graft(subsystem, g)
                if isinstance(outcome, Filling):  # a no would only refute the guess
                    yield outcome

    def _without_padding(self, tasks: Instance, g: int, classes: int) -> Outcome:
        """Decide a list whose longest period is a multiple of all the others (see `padding.py`).

        It is enough to find disjoint classes for the others. Return None if this round cannot tell.
        """
        others = only(tasks, list(tasks.counts)[:-1])
        outcome = SlackSearch(self.effort, self.fill).pack(others, g, classes)
        if isinstance(outcome, Infeasible):
            return outcome.after(step("sublist", periods=with_owners(others, g, classes)))
        return None if outcome is None else padded(outcome, tasks, g, classes)

    def _fill_as_a_guess(self, tasks: Instance, g: int) -> Outcome:
        """Count one guess and call `fill`, or return None if this round's guesses are used up."""
        return self.fill(tasks, g) if self._may_guess() else None

    def _may_guess(self) -> bool:
        """Count one more guess, and return whether the round allows it.

        Guesses lead to further guesses, so all of them share one allowance.
        """
        self._guesses += 1
        return self.effort.affords(
            "the number of guesses to try", self._guesses, _GUESSES_AT_FIRST, _MOST_GUESSES
        )

    def _share_by_color(
        self, tasks: Instance, coloring: Coloring, keep_trying: bool
    ) -> Filling | None:
        """Divide the tasks by color as z3 proposes, and let each share fill classes of its own.

        A proposal is a list of *shares*, which are sets of periods that have no color in common. It
        comes with the query to z3 that found it.

        Return the joined fillings, or None if no proposal works, which proves nothing. A proposal
        is skipped if it has only one share, or a share whose density is not that of whole classes.
        Unless `keep_trying` is true, this gives up as soon as a proposal has been tried and failed.
        """
        g = coloring.modulus
        for number, (shares, query) in enumerate(coloring.proposals()):
            if number > 0 and not self._may_guess():
                return None
            parts = [only(tasks, share) for share in shares]
            are_whole_classes = all((part.density * g).denominator == 1 for part in parts)
            if len(parts) == 1 or not are_whole_classes:
                continue
            filling = self._fill_each(parts, g)
            if filling is not None:
                return Filling(methods=("coloring",), queries=(query,)) + filling
            if not keep_trying:
                return None
        return None

    def _fill_each(self, parts: Iterable[Instance], g: int) -> Filling | None:
        """Fill classes modulo g with each part, and join the fillings. Return None if one fails."""
        filling = Filling()
        for part in parts:
            outcome = self.fill(part, g)
            if not isinstance(outcome, Filling):
                return None
            filling += outcome
        return filling

    def _graft(self, subsystem: Subsystem, g: int) -> Outcome:
        """Decide the two halves of a subsystem (see `subsystems.py`), and join their fillings.

        If either half is a no, return that no. The caller may take it as a no for the whole list
        only if the subsystem is forced. Return None if this round cannot tell.
        """
        inner = self.fill(subsystem.inner, subsystem.modulus)
        if isinstance(inner, Infeasible):
            return inner.after(subsystem.step("confine"))
        if inner is None and not subsystem.is_forced:
            return None  # the outer half could give neither a yes nor a no
        outer = self.fill(subsystem.outer, g)
        if isinstance(outer, Infeasible):
            count = classes_filled(subsystem.inner, subsystem.modulus)
            reason = (
                f"the tasks of periods {listed(subsystem.inner.counts, 4)} must together act as "
                f"{count} of period {subsystem.modulus}, and then {outer.reason}"
            )
            return replace(outer, reason=reason).after(subsystem.step("coarsen"))
        if inner is None or outer is None:
            return None
        return outer + Filling((), ("grafting",)) + inner
