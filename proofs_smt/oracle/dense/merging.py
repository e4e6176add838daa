"""Merging, which undoes cuts from the longest periods down, and proves yes or no.

The tasks of a period that divides no other give roots of unity that sum to zero. If they are few,
they must fall into whole classes of shorter periods, in one of a few ways (`mergers` has the
theorem). Trying each way is then a complete search, which never looks at a residue.
"""

from collections import Counter
from collections.abc import Callable
from functools import lru_cache

from pinwheel.problems.cuts import Cut
from pinwheel.problems.packing import Instance
from pinwheel.refutations.arithmetic import mergers
from proofs_smt.oracle.shared.arguments import Step, step
from proofs_smt.oracle.shared.effort import Effort
from proofs_smt.oracle.shared.fillings import Filling
from proofs_smt.oracle.verdicts import Infeasible

Outcome = Filling | Infeasible | None
Ways = list[dict[int, int]]

_WORK = 30_000
_DEEPEST = 60  # of choices within choices

_mergers = lru_cache(4096)(mergers)


class Merging:
    """`fill` takes over the lists in which no period is left to merge."""

    def __init__(
        self, tasks: Instance, g: int, effort: Effort, fill: Callable[[Instance, int], Outcome]
    ) -> None:
        self.tasks, self.g, self.effort, self.fill = tasks, g, effort, fill
        self._outcomes: dict[frozenset[tuple[int, int]], Outcome] = {}
        self._work = 0

    def outcome(self) -> Outcome:
        counts = Counter(self.tasks.counts)
        return None if self._choice(counts) is None else self._search(counts, 0)

    def _choice(self, counts: Counter[int]) -> tuple[int, Ways] | None:
        """Of the periods that can be merged, the longest with the fewest ways."""
        best: tuple[int, Ways] | None = None
        maximal: list[int] = []
        self._work += len(counts)
        for a in sorted(counts, reverse=True):
            if all(b % a for b in maximal):
                maximal.append(a)
                ways = _mergers(a // self.g, counts[a])
                if ways is not None and (best is None or len(ways) < len(best[1])):
                    best = a, ways
        return best

    def _merged(self, counts: Counter[int], a: int, way: dict[int, int]) -> Counter[int]:
        merged = counts + Counter({a // p: times for p, times in way.items()})
        del merged[a], merged[self.g]
        return merged

    def _search(self, counts: Counter[int], depth: int) -> Outcome:
        """Make the merges that are forced, and then choose."""
        steps: list[Step] = []
        cuts: list[Cut] = []
        while (choice := self._choice(counts)) is not None and len(choice[1]) == 1:
            a, (way,) = choice
            steps.append(step("merge", modulus=self.g, period=a))
            cuts += _cuts(a, way)
            counts = self._merged(counts, a, way)
        if (key := frozenset(counts.items())) not in self._outcomes:
            if not counts:
                self._outcomes[key] = Filling((), ("merging",))
            elif choice is None:
                self._outcomes[key] = self.fill(Instance(sorted(counts.items())), self.g)
            elif depth < _DEEPEST and self.effort.affords("merging", self._work, _WORK, 10**8):
                self._outcomes[key] = self._choose(counts, *choice, depth)
        outcome = self._outcomes.get(key)
        if isinstance(outcome, Infeasible):
            return outcome.after(*steps)
        return outcome and Filling(tuple(cuts), ("merging",)) + outcome

    def _choose(self, counts: Counter[int], a: int, ways: Ways, depth: int) -> Outcome:
        refuted = []
        for way in ways:
            outcome = self._search(self._merged(counts, a, way), depth + 1)
            if isinstance(outcome, Filling):
                return Filling(_cuts(a, way)) + outcome
            if outcome is not None:
                refuted.append(outcome.argument)
        if len(refuted) < len(ways):
            return None
        reason = (
            f"period {a} divides no other, once the longer ones have merged, so its {counts[a]} "
            f"tasks must merge into whole classes; {'every way fails' if ways else 'they cannot'}"
        )
        return Infeasible("merging", reason).after(
            step("merge", *refuted, modulus=self.g, period=a)
        )


def _cuts(a: int, way: dict[int, int]) -> tuple[Cut, ...]:
    return tuple(Cut(a // p, times, p) for p, times in way.items() if times)
