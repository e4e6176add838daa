"""Finds disjoint classes for tasks that leave some slots idle, or shows that there are none.

That is the problem of exact packing. The periods 4 and 6 have the classes 0 modulo 4 and 1 modulo
6, for example. But 4, 6 and 10 have none, since they need three different residues modulo 2.

Any part of a list of density one needs such classes too. So a few periods that have none refute
the whole list, however many others surround them.

The *slack* of the module's name is the idle slots. `shared/fillings.py` defines the words class,
cut and filling, and `coloring.py` the word color.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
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

Outcome = Filling | Infeasible | None  # None if this round cannot tell

# Limits in the first round and in any round (see `Effort.affords`). The number of distinct periods
# is limited because several of the methods compare every two of them.
_PERIODS_AT_FIRST = 500
_MOST_PERIODS = 3_000
# *Suspects* are periods that may have no disjoint classes even by themselves. `few_periods` decides
# a whole list for each number of suspects that it tries, so it starts with very few.
_SUSPECTS_AT_FIRST = 9
_MOST_SUSPECTS = 300
# On a list with at most this many tasks, in all and per period on average, `by_digits` is quicker
# than even a small cutting flow. It is slow if many tasks have one period, since keeping those
# apart is a pigeonhole problem, which is hard for a SAT solver.
_FEW_TASKS = 50
_FEW_TASKS_PER_PERIOD = 3


def first_outcome(outcomes: Iterable[Outcome]) -> Outcome:
    """Return the first outcome that is a yes or a no, without asking for any after it."""
    for outcome in outcomes:
        if outcome is not None:
            return outcome
    return None


class SlackSearch:
    """The search for disjoint classes, during one round of effort.

    Tasks that turn out to leave no slot idle are passed to `fill`, which is `DenseSearch.fill`.
    """

    def __init__(self, effort: Effort, fill: Callable[[Instance, int], Outcome]) -> None:
        self.effort, self.fill = effort, fill
        # True for the many small searches of `few_periods`, which skip the costly methods.
        self._is_quick = False

    def pack(self, tasks: Instance, modulus: int = 1, classes: int = 1) -> Outcome:
        """Decide whether the tasks have disjoint classes within `classes` classes of this modulus.

        The modulus must divide every period. Return the cuts that give the tasks their classes, or
        a no, or None if this round cannot tell.

        As in `DenseSearch.fill`, the classes are first cut down to the periods' gcd, and the tasks
        that have the gcd as their period are given a class each, for as long as there are any.
        """
        forced_cuts: list[Cut] = []
        outcome: Outcome
        while True:
            # 1 if the tasks need more slots than the classes have, 0 if just as many, -1 if fewer.
            crowding = compare_density(tasks, Fraction(classes, modulus))
            if crowding > 0:
                reason = f"the tasks need more classes modulo {modulus} than there are"
                outcome = Infeasible("density", reason).after(step("density"))
                break
            if crowding == 0:
                outcome = self.fill(tasks, modulus)
                break
            g = common_modulus(tasks)
            if g > modulus:
                forced_cuts.append(Cut(modulus, classes, g // modulus))
                classes = classes * g // modulus
                modulus = g
            if g not in tasks.counts:
                outcome = self._settle(tasks, g, classes)
                break
            if len(tasks.counts) == 1:
                return Filling(tuple(forced_cuts))
            classes -= tasks.counts[g]
            tasks = only(tasks, tasks.counts.keys() - {g})
        if isinstance(outcome, Filling):
            return Filling(tuple(forced_cuts)) + outcome
        return None if outcome is None else outcome.after(step("cut", modulus=modulus))

    def _settle(self, tasks: Instance, g: int, classes: int) -> Outcome:
        """Decide tasks that have room to spare, and whose gcd g is not among their periods."""
        if classes == 1:
            no = clash(tasks.counts, g)
            if no is not None:
                return no
        if not self.effort.affords(
            "the number of distinct periods", len(tasks.counts), _PERIODS_AT_FIRST, _MOST_PERIODS
        ):
            return None
        shared_parts = _shared_parts(tasks, g)
        if shared_parts:
            return self._with_shorter_periods(tasks, g, classes, shared_parts)
        return first_outcome(self._attempts(tasks, g, classes))

    def _attempts(self, tasks: Instance, g: int, classes: int) -> Iterator[Outcome]:
        """Run the methods one at a time, the cheapest first, and yield the outcome of each."""
        coloring = Coloring(list(tasks.counts), g, classes, self.effort)
        flow = Flow(tasks, g, classes)
        suits_digits = tasks.tasks <= min(_FEW_TASKS, _FEW_TASKS_PER_PERIOD * len(tasks.counts))
        if classes > 1:
            yield coloring.refutation()
        if not suits_digits and flow.is_small:
            yield flow.filling(self.effort)
        if is_tiny(tasks, g, classes):
            yield flat(tasks, g, classes, self.effort)
        if classes > 1 and not self._is_quick:
            yield self._share_by_color(tasks, coloring)
        if suits_digits:
            yield by_digits(tasks, g, classes, self.effort)
        yield flow.filling(self.effort)
        if not self._is_quick:
            yield self.few_periods(tasks, g, classes)
            yield flow.filling(self.effort, crossings=True)
            if not suits_digits:
                yield by_digits(tasks, g, classes, self.effort)
        yield flat(tasks, g, classes, self.effort)

    def _with_shorter_periods(
        self, tasks: Instance, g: int, classes: int, shared_parts: dict[int, int]
    ) -> Outcome:
        """Replace some periods by the parts that they share with the others, and decide that list.

        If period a meets all other periods only modulo d, no other task can enter a class modulo d
        that holds one of a's tasks. So those may as well be packed into as few such classes as
        possible, and each of these classes acts as one task of period d.

        `shared_parts` maps each such a to its d, as `_shared_parts` returns them.
        """
        counts = Counter({a: count for a, count in tasks.counts.items() if a not in shared_parts})
        cuts = []
        for a, d in shared_parts.items():
            needed = ceil(Fraction(tasks.counts[a] * d, a))
            counts[d] += needed
            cuts.append(Cut(d, needed, a // d))
        outcome = self.pack(Instance(sorted(counts.items())), g, classes)
        if isinstance(outcome, Infeasible):
            reason = (
                f"periods {listed(shared_parts, 4)} act as {listed(shared_parts.values(), 4)}, "
                f"and {outcome.reason}"
            )
            steps = [step("coarsen", modulus=d, periods=[a]) for a, d in shared_parts.items()]
            return replace(outcome, reason=reason).after(*steps)
        return None if outcome is None else outcome + Filling(tuple(cuts))

    def _share_by_color(self, tasks: Instance, coloring: Coloring) -> Filling | None:
        """Divide the tasks by color as z3 first proposes, and pack each share by itself.

        Return the joined fillings, or None if that one proposal does not work, which proves
        nothing.
        """
        proposal = next(coloring.proposals(), None)
        if proposal is None:
            return None
        shares, query = proposal
        g = coloring.modulus
        parts = [only(tasks, share) for share in shares]
        classes_needed = [ceil(part.density * g) for part in parts]
        if len(parts) == 1 or sum(classes_needed) > coloring.colors:
            return None
        filling = Filling((), ("coloring",), (query,))
        for part, classes in zip(parts, classes_needed, strict=True):
            outcome = self.pack(part, g, classes)
            if not isinstance(outcome, Filling):
                return None
            filling += outcome
        return filling

    def few_periods(self, tasks: Instance, g: int, classes: int) -> Infeasible | None:
        """Look for a few periods whose tasks do not fit into the classes even by themselves.

        Return the no for them, which is a no for the whole list, or None if none are found. For
        each ranking of the periods, this decides the first two, the first three and so on. It moves
        to the next ranking as soon as such a list is too large or too hard for this round.
        """
        search = SlackSearch(self.effort, self.fill)
        search._is_quick = True
        outcomes: dict[Instance, Outcome] = {}  # the rankings often start with the same periods
        for suspects in _rankings_of_suspects(tasks):
            size = 2
            while size < len(suspects) and self.effort.affords(
                "the search for a few periods to blame", size, _SUSPECTS_AT_FIRST, _MOST_SUSPECTS
            ):
                part = only(tasks, suspects[:size])
                if part not in outcomes:
                    outcomes[part] = search.pack(part, g, classes)
                outcome = outcomes[part]
                if outcome is None:
                    break
                if isinstance(outcome, Infeasible):
                    no = replace(
                        outcome,
                        reason=f"periods {listed(part.counts)} have no schedule even alone: "
                        f"{outcome.reason}",
                        periods=outcome.periods or tuple(part.counts),
                    )
                    return no.after(step("sublist", periods=with_owners(part, g, classes)))
                size += 1 + size // 6  # one at a time at first, and later a sixth more each time
        return None


def _shared_parts(tasks: Instance, g: int) -> dict[int, int]:
    """Map each period to the part of it that it shares with the others, if that is not all of it.

    The *shared part* of a period is its gcd with the lcm of g and the other periods. For 6, 10 and
    210 the result is {210: 30}, since only 210 has the factor 7.
    """
    periods = list(tasks.counts)
    # Entry i of these is the lcm of g and the first i periods, or of g and the last i.
    lcm_of_first = list(accumulate(periods, lcm, initial=g))
    lcm_of_last = list(accumulate(reversed(periods), lcm, initial=g))
    parts = {}
    for i, a in enumerate(periods):
        before, after = lcm_of_first[i], lcm_of_last[len(periods) - 1 - i]
        shared = lcm(gcd(a, before), gcd(a, after))
        if shared < a:
            parts[a] = shared
    return parts


def _rankings_of_suspects(tasks: Instance) -> Iterator[list[int]]:
    """Yield the periods in three orders, each of which puts likely culprits first.

    The first order starts with the shortest period, and the second with the one that has the fewest
    tasks. The third starts with the period that is most in the others' way, where a task of period
    a rules out the fraction 1 / gcd(a, b) of b's residues. That order compares every two periods,
    so it takes only the first `_MOST_SUSPECTS` of the second order.
    """
    yield list(tasks.counts)
    rarest_first = sorted(tasks.counts, key=tasks.counts.__getitem__)
    yield rarest_first
    ruled_out = dict.fromkeys(rarest_first[:_MOST_SUSPECTS], Fraction())
    for a, b in combinations(ruled_out, 2):
        share = Fraction(1, gcd(a, b))
        ruled_out[a] += share
        ruled_out[b] += share
    yield sorted(ruled_out, key=ruled_out.__getitem__, reverse=True)
