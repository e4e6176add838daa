"""Schedules written as a recipe for cutting the integers into classes.

The reduction soon lists billions of tasks, too many for a residue each. A recipe stays short, is
checked by counting, and unfolds into residues on demand.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import MAX_TASKS, Integers, Residues, check_residues, integers


class Cut(NamedTuple):
    """Cut `times` classes [r]_modulus into smaller ones.

    `into` is a number of equal pieces, or maps each factor b to the s for which
    [r + modulus * s] modulo modulus * b is a piece.
    """

    modulus: int
    times: int
    into: int | Mapping[int, Sequence[int]]


class _Batch(NamedTuple):
    """The pieces of one size that one cut makes from the classes numbered `first` onward."""

    source: int
    first: int
    times: int
    offsets: Sequence[int]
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

    def residue(self, period: int, rank: int) -> int:
        """The residue of the `rank`-th task of this period, without unfolding the others."""
        return self._class(period, self._used[period] + rank)

    def _class(self, modulus: int, number: int) -> int:
        if (modulus, number) == (1, 0):
            return 0
        for source, first, times, offsets, width in self._batches[modulus]:
            if number < times * width:
                parent, piece = divmod(number, width)
                return self._class(source, first + parent) + source * offsets[piece]
            number -= times * width
        raise IndexError(f"too few classes have modulus {modulus}")

    def slots(self, instance: Instance, count: int) -> list[int]:
        """As `Residues.slots`, following only the classes that start within `count` slots."""
        early = {1: {0: 0}}  # for each modulus, the residue of each such class, by its number
        for modulus in sorted(self._batches.keys() - {1}):
            early[modulus], base = {}, 0
            for source, first, times, offsets, width in self._batches[modulus]:
                near = offsets[: count // source + 1] if type(offsets) is range else offsets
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
        if (size := self.classes) > MAX_TASKS:
            raise TooLarge(f"the schedule has {size:,} classes; residues stop at {MAX_TASKS:,}")
        classes: dict[int, Integers] = {1: integers([0], 1)}
        for modulus in sorted(self._batches.keys() - {1}):
            made = []
            for source, first, times, offsets, width in self._batches[modulus]:
                parents = integers(classes[source][first : first + times], modulus)
                steps = integers(np.arange(width) if type(offsets) is range else offsets, modulus)
                made.append(np.add.outer(parents, source * steps).ravel())
            classes[modulus] = made[0] if len(made) == 1 else np.concatenate(made)
        return Residues({a: classes[a][self._used[a] :][:c] for a, c in instance.counts.items()})


def _pieces(
    modulus: int, into: int | Mapping[int, Sequence[int]]
) -> list[tuple[int, Sequence[int], int]]:
    if min([into] if isinstance(into, int) else into, default=0) < 2:
        raise Invalid("cut", f"a cut of classes modulo {modulus} makes nothing smaller", modulus)
    if isinstance(into, int):
        return [(into, range(into), into)]
    check_residues(Instance({b: len(offsets) for b, offsets in into.items()}), Residues(into))
    return [(b, offsets, len(offsets)) for b, offsets in into.items()]


def check_cuts(instance: Instance, cuts: Cuts) -> None:
    """Raise `Invalid` unless the recipe leaves a class for every task."""
    for a, tasks in instance.counts.items():
        if cuts.spare(a) < tasks:
            raise Invalid("count", f"period {a} has {tasks} tasks but {cuts.spare(a)} classes", a)
