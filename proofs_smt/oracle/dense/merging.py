"""Merging, which undoes cuts from the longest periods down. It proves yes and no.

Take a period a that divides no other period, in a list of density one. If its tasks are few, a
theorem says that they come in whole sets: p tasks that together make up one class modulo a / p, for
a prime p. Such a set can be *merged* into one task of period a / p, and the answer stays the same.
`pinwheel.refutations.arithmetic.merge` has the proof.

In 2 6 6 6, the three tasks of period 6 must merge into one of period 2. That leaves 2 2, which is a
yes. In 2 4 6 12, the single task of period 12 has nothing to merge with, so that is a no.

A *way* to merge maps each prime to its number of sets. Six tasks of period 6 can merge as {2: 3} or
as {3: 2}. Every schedule follows one of the ways, so if all of them fail, the answer is no. The
search never looks at a residue. `shared/fillings.py` defines the words class, cut and filling.
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from pinwheel.refutations.arithmetic import mergers
from proofs_smt.oracle.shared.arguments import Step, step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling
from proofs_smt.oracle.verdicts import Infeasible

Outcome = Filling | Infeasible | None  # None if this round cannot tell
Ways = list[dict[int, int]]

# Limits on the work, in the first round and in any round (see `Effort.affords`). It is counted in
# the periods that are looked at. The first round's work takes a tenth of a second.
_WORK_AT_FIRST = 30_000
_MOST_WORK = 10**8
# The most choices that may be nested. Each nests three calls, and Python limits the depth of calls.
_DEEPEST = 60

# Given a // g and the number of tasks of period a, this lists their ways to merge. It returns None
# if the theorem does not apply, or the ways are too many. The same questions recur, hence the
# cache.
_ways_to_merge = lru_cache(4096)(mergers)


class _Mergeable(NamedTuple):
    """A period that divides no other, and all the ways in which its tasks could merge."""

    period: int
    ways: Ways


class Merging:
    """The search by merging, for tasks that must fill classes modulo g.

    When merging ends in a list in which no further period can be merged, that list and g are passed
    to the function `fill`, which decides it by other methods.
    """

    def __init__(
        self, tasks: Instance, g: int, effort: Effort, fill: Callable[[Instance, int], Outcome]
    ) -> None:
        self.tasks, self.g, self.effort, self.fill = tasks, g, effort, fill
        self._outcomes: dict[frozenset[tuple[int, int]], Outcome] = {}  # of the lists met so far
        self._work = 0

    def outcome(self) -> Outcome:
        """Run the search. Return None if no period can be merged, or if this round cannot tell."""
        counts = Counter(self.tasks.counts)
        if self._best_to_merge(counts) is None:
            return None
        return self._search(counts, depth=0)

    def _best_to_merge(self, counts: Counter[int]) -> _Mergeable | None:
        """Choose the period to merge next, or return None if the theorem applies to no period.

        It is the one with the fewest ways, so that the search branches least. The longest wins a
        tie.
        """
        self._work += len(counts)
        best = None
        dividing_no_other: list[int] = []
        for a in sorted(counts, reverse=True):
            if any(longer % a == 0 for longer in dividing_no_other):
                continue
            dividing_no_other.append(a)
            ways = _ways_to_merge(a // self.g, counts[a])
            if ways is not None and (best is None or len(ways) < len(best.ways)):
                best = _Mergeable(a, ways)
        return best

    def _merged(self, counts: Counter[int], a: int, way: dict[int, int]) -> Counter[int]:
        """Return the tasks of each period, counted after those of period a merge in this way."""
        merged = counts + Counter({a // p: sets for p, sets in way.items()})
        del merged[a]
        del merged[self.g]  # a task of period g fills a class by itself, and needs no more thought
        return merged

    def _search(self, counts: Counter[int], depth: int) -> Outcome:
        """Decide a list: first apply every merge that has only one way, and then call `_settle`.

        `counts` has the number of tasks of each period, and `depth` counts the choices made so far.
        """
        steps: list[Step] = []
        cuts: list[Cut] = []
        mergeable = self._best_to_merge(counts)
        while mergeable is not None and len(mergeable.ways) == 1:
            a, way = mergeable.period, mergeable.ways[0]
            steps.append(step("merge", modulus=self.g, period=a))
            cuts += _undoing_cuts(a, way)
            counts = self._merged(counts, a, way)
            mergeable = self._best_to_merge(counts)
        outcome = self._settle(counts, mergeable, depth)
        if isinstance(outcome, Filling):
            return Filling(tuple(cuts), ("merging",)) + outcome
        return None if outcome is None else outcome.after(*steps)

    def _settle(self, counts: Counter[int], mergeable: _Mergeable | None, depth: int) -> Outcome:
        """Decide a list in which no merge is forced, or look up what was found for it before.

        `mergeable` is the period to branch on, or None if no period can be merged. Return None if
        this round cannot tell.
        """
        key = frozenset(counts.items())
        if key in self._outcomes:
            return self._outcomes[key]
        outcome: Outcome
        if not counts:
            outcome = Filling((), ("merging",))
        elif mergeable is None:
            outcome = self.fill(Instance(sorted(counts.items())), self.g)
        elif depth < _DEEPEST and self.effort.affords(
            "the number of ways to join tasks of one period", self._work, _WORK_AT_FIRST, _MOST_WORK
        ):
            outcome = self._try_each_way(counts, mergeable, depth)
        else:
            return None
        self._outcomes[key] = outcome
        return outcome

    def _try_each_way(self, counts: Counter[int], mergeable: _Mergeable, depth: int) -> Outcome:
        """Return a yes if some way leads to one, a no if every way leads to a no, and else None."""
        a, ways = mergeable
        refutations = []
        for way in ways:
            outcome = self._search(self._merged(counts, a, way), depth + 1)
            if isinstance(outcome, Filling):
                return Filling(_undoing_cuts(a, way)) + outcome
            if outcome is not None:
                refutations.append(outcome.argument)
        if len(refutations) < len(ways):
            return None
        reason = (
            f"once the longer periods are joined into shorter ones, period {a} divides no other, "
            f"so its {counts[a]} tasks must together make up whole residue classes of shorter "
            f"periods; {'every way to do that fails' if ways else 'they cannot'}"
        )
        no = Infeasible("merging", reason)
        return no.after(step("merge", *refutations, modulus=self.g, period=a))


def _undoing_cuts(a: int, way: dict[int, int]) -> tuple[Cut, ...]:
    """Return the cuts that turn the merged classes back into classes modulo a."""
    return tuple(Cut(a // p, sets, p) for p, sets in way.items() if sets > 0)
