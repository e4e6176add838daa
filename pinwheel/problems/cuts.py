"""Schedules written as a recipe for cutting the integers into classes.

The reduction soon lists billions of tasks, too many for a residue each. A recipe stays short, is
checked by counting, and unfolds into residues on demand.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Final, Literal, NamedTuple

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import MAX_TASKS, Integers, Residues, check_residues, integers

# So few tasks are quicker to look up one by one than among all the classes that are left over.
FEW_TASKS = 1_000

REST: Final = "rest"
Pattern = Mapping[int, Sequence[int] | Literal["rest"]]


class Cut(NamedTuple):
    """Cut `times` classes [r]_modulus into smaller ones.

    `into` is a number of equal pieces, or maps each factor b to the s for which
    [r + modulus * s] modulo modulus * b is a piece. One factor, a multiple of the others, may map
    to `REST`: every s that the others leave.
    """

    modulus: int
    times: int
    into: int | Pattern

    @property
    def pieces(self) -> dict[int, int]:
        """How many pieces of each factor one class gives."""
        return {factor: width for factor, _, width in _pieces(self.modulus, self.into)}

    @property
    def has_rest(self) -> bool:
        return not isinstance(self.into, int) and any(
            isinstance(offsets, str) for offsets in self.into.values()
        )


class _Rest:
    """In increasing order, the residues modulo `factor` that lie in none of some disjoint classes.

    They are counted and never listed, for there may be 10**30 of them.
    """

    def __init__(self, factor: int, taken: Residues) -> None:
        self.factor = factor
        self._taken = [(int(s), b) for b in taken for s in taken[b]]

    def count_below(self, bound: int) -> int:
        return bound - sum((bound - s + b - 1) // b for s, b in self._taken)

    def below(self, bound: int) -> Integers:
        is_free = np.ones(min(bound, self.factor), dtype=bool)
        for s, b in self._taken:
            is_free[s::b] = False
        return np.flatnonzero(is_free)

    def __getitem__(self, rank: int) -> int:
        low, high = 0, self.factor  # the bisect module stops at 2**63
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if self.count_below(middle) <= rank else (low, middle)
        return low


class _Batch(NamedTuple):
    """The pieces of one size that one cut makes from the classes numbered `first` onward."""

    source: int
    first: int
    times: int
    offsets: Sequence[int] | _Rest
    width: int  # len(offsets), which a range cannot give past 2**63


class Cuts:
    """Cuts applied in order, starting from [0]_1. The classes left over go to the tasks."""

    def __init__(self, cuts: Iterable[Cut]) -> None:
        self.cuts = tuple(cuts)
        self._batches: dict[int, list[_Batch]] = defaultdict(list)
        self._used: Counter[int] = Counter()
        self._made = Counter({1: 1})
        for modulus, times, into in self.cuts:
            if not (isinstance(times, int) and 0 < times <= self.spare(modulus)):
                message = f"{times} classes modulo {modulus} are cut, of {self.spare(modulus)}"
                raise Invalid("cut", message, modulus)
            for factor, offsets, width in _pieces(modulus, into):
                batch = _Batch(modulus, self._used[modulus], times, offsets, width)
                self._batches[modulus * factor].append(batch)
                self._made[modulus * factor] += times * width
            self._used[modulus] += times

    def spare(self, modulus: int) -> int:
        """How many classes of this modulus are made and not cut further."""
        return self._made[modulus] - self._used[modulus]

    @property
    def classes(self) -> int:
        """How many classes the recipe ends with."""
        return sum(map(self.spare, self._made))

    @property
    def has_rest(self) -> bool:
        return any(cut.has_rest for cut in self.cuts)

    def residue(self, period: int, rank: int) -> int:
        """The residue of the `rank`-th task of this period, without unfolding the others."""
        modulus, number, residue = period, self._used[period] + rank, 0
        while (modulus, number) != (1, 0):
            modulus, number, offset = self._parent(modulus, number)
            residue += modulus * offset
        return residue

    def _parent(self, modulus: int, number: int) -> tuple[int, int, int]:
        """The modulus and number of the class that this one was cut from, and its offset there."""
        for source, first, times, offsets, width in self._batches[modulus]:
            if number < times * width:
                parent, piece = divmod(number, width)
                return source, first + parent, offsets[piece]
            number -= times * width
        raise IndexError(f"too few classes have modulus {modulus}")

    def slots(self, instance: Instance, count: int) -> list[int]:
        """As `Residues.slots`, following only the classes that start within `count` slots."""
        early = {1: {0: 0}}  # for each modulus, the residue of each such class, by its number
        for modulus in sorted(self._batches.keys() - {1}):
            early[modulus], base = {}, 0
            for source, first, times, offsets, width in self._batches[modulus]:
                near = _listed(offsets, count // source + 1).tolist()
                for parent, r in early[source].items():
                    for piece, s in enumerate(near if first <= parent < first + times else ()):
                        if r + source * s < count:
                            early[modulus][base + (parent - first) * width + piece] = r + source * s
                base += times * width
        slots = [0] * count
        for a, tasks in instance.counts.items():
            for number, r in early[a].items():
                if 0 <= (rank := number - self._used[a]) < tasks:
                    slots[r::a] = [instance.position(a, rank)] * len(range(r, count, a))
        return slots

    def unfold(self, instance: Instance) -> Residues:
        """A residue for every task."""
        if instance.tasks <= FEW_TASKS < self.classes:
            counts = instance.counts.items()
            return Residues({a: [self.residue(a, i) for i in range(c)] for a, c in counts})
        if (size := self.classes) > MAX_TASKS:
            raise TooLarge(f"the schedule has {size:,} classes; residues stop at {MAX_TASKS:,}")
        classes: dict[int, Integers] = {1: integers([0], 1)}
        for modulus in sorted(self._batches.keys() - {1}):
            made = []
            for source, first, times, offsets, _ in self._batches[modulus]:
                parents = integers(classes[source][first : first + times], modulus)
                steps = integers(_listed(offsets, modulus // source), modulus)
                made.append(np.add.outer(parents, source * steps).ravel())
            classes[modulus] = made[0] if len(made) == 1 else np.concatenate(made)
        return Residues({a: classes[a][self._used[a] :][:c] for a, c in instance.counts.items()})


class LazyResidues(Residues):
    """The residues of a large recipe, each found when it is asked for.

    Only the whole row of a period with many tasks unfolds the recipe, and may raise `TooLarge`.
    """

    def __init__(self, recipe: Cuts, instance: Instance) -> None:
        self.recipe, self.instance = recipe, instance

    @cached_property
    def _unfolded(self) -> Residues:
        residues = self.recipe.unfold(self.instance)
        check_residues(self.instance, residues)
        return residues

    def __getitem__(self, period: int) -> Integers:
        if (count := self.instance.counts[period]) > FEW_TASKS:
            return self._unfolded[period]
        return integers([self.residue(period, rank) for rank in range(count)], period)

    def __contains__(self, period: object) -> bool:
        return period in self.instance.counts

    def __iter__(self) -> Iterator[int]:
        return iter(self.instance.counts)

    def __len__(self) -> int:
        return len(self.instance.counts)

    def residue(self, period: int, rank: int) -> int:
        return self.recipe.residue(period, range(self.instance.counts[period])[rank])

    def slots(self, instance: Instance, count: int) -> list[int]:
        return self.recipe.slots(instance, count)


def _listed(offsets: Sequence[int] | _Rest, bound: int) -> Integers:
    """The offsets in order. Of those that were never listed, only the ones below the bound."""
    if isinstance(offsets, _Rest):
        return offsets.below(bound)
    if isinstance(offsets, range):
        return np.arange(min(bound, offsets.stop))
    return np.array(offsets, dtype=object)


def _pieces(modulus: int, into: int | Pattern) -> Iterator[tuple[int, Sequence[int] | _Rest, int]]:
    if min([into] if isinstance(into, int) else into, default=0) < 2:
        raise Invalid("cut", f"a cut of classes modulo {modulus} makes nothing smaller", modulus)
    if isinstance(into, int):
        yield into, range(into), into
        return
    listed = {b: offsets for b, offsets in into.items() if not isinstance(offsets, str)}
    taken = Residues(listed)
    check_residues(Instance({b: len(offsets) for b, offsets in listed.items()}), taken)
    yield from ((b, offsets, len(offsets)) for b, offsets in listed.items())
    for factor in into.keys() - listed.keys():
        if into[factor] != REST or len(listed) + 1 < len(into) or any(factor % b for b in listed):
            message = f"a cut of classes modulo {modulus} may give the rest to one factor only"
            raise Invalid("cut", f"{message}, which the other factors divide", modulus)
        rest = _Rest(factor, taken)
        yield factor, rest, rest.count_below(factor)


def check_cuts(instance: Instance, cuts: Cuts) -> None:
    """Raise `Invalid` unless the recipe leaves a class for every task."""
    for a, tasks in instance.counts.items():
        if cuts.spare(a) < tasks:
            raise Invalid("count", f"period {a} has {tasks} tasks but {cuts.spare(a)} classes", a)
