"""Finds the `branch` steps for a claim in which each chosen group must fill its color exactly.

Where it applies, this is far faster than `covers.py`, which defines the words group, color, weight
and case. A *cover* is a choice of at most `colors` groups that together hold all the periods.

Suppose that the periods have positive weights which add up to `colors` times some *capacity*, and
that no group weighs more than the capacity. Call a group *full* if it weighs just that. A cover
must then consist of full groups that do not overlap: it is an *exact cover*.

So a period that only one full group holds *forces* that group, and the groups that overlap it are
*ruled out*. This may force further groups, and may leave some period *stuck*, in no group at all.
Take the periods 1 to 6, each of weight 1, and the groups {1, 2, 3}, {3, 4, 5} and {2, 5, 6}.
Period 1 forces the first group, which rules out the other two, and period 4 is stuck.

A step for each forced group would make certificates of thousands of steps. Instead, a whole chain
that ends in a stuck period becomes one step, by a small change to the weights (`_adjustments`).
The search branches only where nothing is forced.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import prod
from typing import NamedTuple

from pinwheel.refutations.claims import NoCover
from proofs_smt.oracle.certifying.covers import Weigher, deeper_recursion, has_a_coloring
from proofs_smt.oracle.shared.arguments import Argument, Step, step

Group = tuple[int, ...]


def refute_exact_cover(claim: NoCover, weights: Mapping[int, int]) -> Argument:
    """Return the steps that prove the claim, or raise `Invalid` if it is false.

    The weights must add up to `claim.colors` times a capacity that no group's weight exceeds.
    """
    with deeper_recursion(claim.colors):
        return (_Search(claim, weights).refute(claim).step,)


class _Choice(NamedTuple):
    """The record of one chosen group, from which the choice can be undone or explained.

    Attributes:
        group: The group that was chosen.
        period: The period for whose sake it was chosen.
        ruled_out: For each period of the group, the groups that still held that period when it was
            taken. These can no longer be chosen.
    """

    group: Group
    period: int
    ruled_out: dict[int, set[Group]]


class _PartialCover:
    """A cover under construction.

    Attributes:
        choices: The groups chosen so far, in order. They do not overlap.
        options: For each period that none of those holds, the groups that could still hold it.
    """

    def __init__(self, periods: Iterable[int], groups: Iterable[Group]) -> None:
        self.choices: list[_Choice] = []
        self.options: dict[int, set[Group]] = {a: set() for a in sorted(periods)}
        for group in groups:
            for a in group:
                self.options[a].add(group)

    def choose(self, group: Group, period: int) -> list[int]:
        """Choose a group to hold this period, and rule out the groups that overlap it.

        Return the periods that have lost an option, with repeats. They may now be forced or stuck.
        """
        ruled_out = {}
        affected = []
        for a in group:
            ruled_out[a] = self.options.pop(a)
            for other in ruled_out[a]:
                for b in other:
                    if b != a:
                        self.options[b].remove(other)
                        affected.append(b)
        self.choices.append(_Choice(group, period, ruled_out))
        return affected

    def undo_to(self, length: int) -> None:
        """Take back the latest choices, until only `length` of them are left."""
        while len(self.choices) > length:
            for a, groups in reversed(self.choices.pop().ruled_out.items()):
                self.options[a] = groups
                for group in groups:
                    for b in group:
                        self.options[b].add(group)

    def take_forced_groups(self, suspects: list[int]) -> int | None:
        """Choose forced groups until none is left. Return a period that gets stuck, or else None.

        `suspects` are the periods to look at first. Each period that loses an option is appended.
        """
        for a in suspects:  # the list grows as it is read
            if a not in self.options:
                continue
            if not self.options[a]:
                return a
            if len(self.options[a]) == 1:
                (group,) = self.options[a]
                suspects += self.choose(group, a)
        return None


class _Proof(NamedTuple):
    """A step that proves a claim, and the periods on which the proof depends.

    The step stays valid for a claim with more periods left, as long as no further full group that
    fits into those periods holds one of the `critical` ones.
    """

    step: Step
    critical: set[int]


class _Search:
    """A depth-first search over the choices that are not forced."""

    def __init__(self, claim: NoCover, weights: Mapping[int, int]) -> None:
        self._weights = weights
        self._listed_weights = [[a, weight] for a, weight in weights.items()]
        capacity = sum(weights.values()) // claim.colors
        self._full_groups = sorted(
            group for group in claim.groups if sum(weights[a] for a in group) == capacity
        )
        self._cases_searched = 0

    def refute(self, claim: NoCover) -> _Proof:
        """Prove one claim: by a single step if a period gets stuck, and otherwise case by case."""
        self._cases_searched += 1
        groups = [group for group in self._full_groups if claim.periods.issuperset(group)]
        cover = _PartialCover(claim.periods, groups)
        stuck = cover.take_forced_groups(list(cover.options))
        if stuck is not None:
            return self._closing_step(cover.choices, stuck)
        if not cover.options:
            raise has_a_coloring()

        period = _most_telling_period(cover)
        weigher = Weigher(claim)
        searched_before = self._cases_searched
        cases: list[Argument] = []
        critical = {period}
        for chosen in (group for group in groups if period in group):
            closing_step = weigher.closing_step(self._cases_searched - searched_before)
            if closing_step is not None:
                return _Proof(closing_step, set(claim.periods))
            proof = self.refute(
                NoCover(claim.periods.difference(chosen), claim.groups, claim.colors - 1)
            )
            overlapping = (group for group in groups if not set(chosen).isdisjoint(group))
            if all(proof.critical.isdisjoint(group) for group in overlapping):
                # The choice had no part in the contradiction, so the same proof serves without it.
                # Otherwise every choice in an unrelated part of the list would double the search.
                return proof
            cases.append((proof.step,))
            critical |= proof.critical
        return _Proof(step("branch", *cases, period=period, weights=self._listed_weights), critical)

    def _closing_step(self, choices: list[_Choice], stuck: int) -> _Proof:
        """Turn forced choices that leave a period stuck into one step that has no case.

        The weights are scaled up and then adjusted. Their sum becomes one more than `colors` times
        the scaled capacity, while no group exceeds that capacity. A full group gains nothing from
        the adjustments, and the scale gives any other group more room than all of them together. So
        no cover exists.
        """
        adjustments = _adjustments(choices, stuck)
        scale = 1 + sum(abs(amount) for amount in adjustments.values())
        weights = [[a, scale * weight + adjustments[a]] for a, weight in self._weights.items()]
        critical = {a for a, amount in adjustments.items() if amount > 0}
        return _Proof(step("branch", period=stuck, weights=weights), critical | {stuck})


def _adjustments(choices: list[_Choice], stuck: int) -> Counter[int]:
    """Return a change to each period's weight, for a period that these choices have left stuck.

    The changes add up to 1 over all periods, but to at most 0 within any full group.

    Start with 1 for the stuck period, and go back through the choices. If a choice ruled out a
    group whose sum is positive, move that much from the period that the two groups share to the
    period that forced the choice. The chosen group holds both, so its sum does not change. Any
    other group that gains by this was ruled out earlier, and so is mended later.
    """
    amounts = Counter({stuck: 1})
    for choice in reversed(choices):
        for shared, groups in choice.ruled_out.items():
            sums = [sum(amounts[a] for a in group) for group in groups if group != choice.group]
            excess = max(sums, default=0)
            if excess > 0:
                amounts[shared] -= excess
                amounts[choice.period] += excess
    return amounts


def _most_telling_period(cover: _PartialCover) -> int:
    """Choose the period to branch on, by trying out the periods that have the fewest options.

    Each option is scored by the number of choices that it forces, and gets the highest possible
    score if it leaves a period stuck. The period with the greatest product of its options' scores
    wins. A product prefers a period for which every case shrinks the problem.
    """
    fewest = min(len(groups) for groups in cover.options.values())
    candidates = sorted(a for a, groups in cover.options.items() if len(groups) == fewest)
    start, everything = len(cover.choices), len(cover.options)
    scores: dict[int, int] = {}
    needless: set[int] = set()
    for period in candidates:
        if period in needless:
            continue
        forced_counts = []
        held_in_each_case = []
        for group in sorted(cover.options[period]):
            stuck = cover.take_forced_groups(cover.choose(group, period))
            forced = cover.choices[start:]
            forced_counts.append(len(forced) if stuck is None else everything)
            held_in_each_case.append({a for choice in forced for a in choice.group})
            cover.undo_to(start)
        if min(forced_counts) == everything:
            return period  # every case gets stuck at once
        scores[period] = prod(forced_counts)
        # A period that is settled in every case of this one can tell no more than this one does.
        needless |= set.intersection(*held_in_each_case)
    return max(scores, key=scores.__getitem__)
