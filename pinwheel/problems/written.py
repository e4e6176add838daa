"""Schedules as people write them. Each is checked as a `Cycle` or as `Residues`, and a fault is
told in the writer's own terms."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import gcd
from typing import cast

from pinwheel.problems.cycles import Cycle, check_rests, check_windows
from pinwheel.problems.errors import Invalid
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues
from pinwheel.problems.schedules import Problem, check_schedule

BLANK = ""  # the letter of an idle slot


@dataclass(frozen=True)
class Word:
    """Letters that repeat for ever. The tasks that hold a letter take turns at it."""

    letters: Sequence[str]
    holders: Mapping[str, Sequence[int]]
    names: Mapping[int, str]  # of the tasks that do not go by their position

    def check(self, instance: Instance, problem: Problem) -> None:
        if problem == "covering" and BLANK in self.letters:
            slot = self.letters.index(BLANK)
            raise Invalid("idle", f"slot {slot} is idle, counting slots from 0", slot)
        # The idle slots go to one further task, whose period is such that it cannot fail.
        cycle = self._cycle(idler=instance.tasks)
        lax = [*instance.runs, *[(len(self.letters), 1)] * (BLANK in self.letters)]
        try:
            if problem != "covering":
                check_windows(Instance(lax), cycle)
            if problem != "packing":
                check_rests(Instance([*instance.runs, (1, 1)]), cycle)
        except Invalid as error:
            task = cast(int, error.culprits[0])
            told = error.message.replace(f"task {task}", f"task {self.names.get(task, task)}", 1)
            raise Invalid(error.rule, f"{told}, counting slots from 0", *error.culprits) from None

    def _cycle(self, idler: int) -> Cycle:
        index = {letter: i for i, letter in enumerate(dict.fromkeys(self.letters))}
        parts: list[int | Cycle] = []
        for letter in index:
            tasks = [idler] if letter == BLANK else self.holders.get(letter)
            if not tasks:
                raise Invalid("task", f"the schedule names task {letter}, which does not exist")
            parts.append(Cycle.of(tasks) if len(tasks) > 1 else tasks[0])
        return Cycle(tuple(map(index.__getitem__, self.letters)), tuple(parts))


@dataclass(frozen=True)
class Congruences:
    """A class (residue, modulus) for each task. They are matched to the tasks by size."""

    classes: Sequence[tuple[int, int]]

    @property
    def moduli(self) -> Instance:
        return Instance.of(modulus for _, modulus in self.classes)

    def check(self, instance: Instance, problem: Problem) -> None:
        self._check_moduli(instance, problem)
        residues = defaultdict(list)
        for residue, modulus in self.classes:
            residues[modulus].append(residue % modulus)
        try:
            check_schedule(self.moduli, Residues(residues), problem)
        except Invalid as error:
            if error.rule != "disjoint":
                raise
            (r, a), (s, b) = (self.classes[i] for i in sorted(cast(list[int], error.culprits)))
            told = f"the classes {r} (mod {a}) and {s} (mod {b}) meet in slot {_shared(r, a, s, b)}"
            told += ", so at density one another slot is idle" * (problem == "covering")
            raise Invalid("disjoint", told, *error.culprits) from None

    def _check_moduli(self, instance: Instance, problem: Problem) -> None:
        given = len(self.classes)
        if given > instance.tasks or (given < instance.tasks and problem != "covering"):
            raise Invalid("count", f"there are {instance.tasks:,} tasks but {given:,} classes")
        periods = Instance(instance.counts).periods()
        for (r, m), a in zip(sorted(self.classes, key=lambda c: c[1]), periods, strict=False):
            if (m > a and problem != "covering") or (m < a and problem != "packing"):
                pace = "rarely" if m > a else "often"
                told = f"a task of period {a} is left with {r} (mod {m}), which comes too {pace}"
                raise Invalid("modulus", told, a, m)


def _shared(r: int, a: int, s: int, b: int) -> int:
    """The first slot in two classes that meet, by the Chinese remainder theorem."""
    g = gcd(a, b)
    return (r + a * ((s - r) // g) * pow(a // g, -1, b // g)) % (a * b // g)
