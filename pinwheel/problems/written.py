"""Schedules as people write them. Each is checked as a `Cycle` or as `Residues`, and a fault is
told in the writer's own terms. `form` says in words how the writing was understood."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle, islice, pairwise
from math import gcd, lcm
from typing import NamedTuple, cast

from pinwheel.problems.cycles import MAX_TURNS, Cycle, check_rests, check_windows
from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues
from pinwheel.problems.schedules import Problem, Schedule, check_schedule, first_slots

BLANK = ""  # the letter of an idle slot

Class = tuple[int, int]  # a residue and its modulus

_MOST_SHOWN = 12


class Periods(NamedTuple):
    """An instance, with what else its writer said of it."""

    instance: Instance
    names: tuple[str, ...] = ()  # one for each task, or none
    problem: Problem | None = None

    def __str__(self) -> str:
        if self.names:
            names = (name if name.isprintable() else repr(name) for name in self.names)
            words = (f"{n}={a}" for n, a in zip(names, self.instance.periods(), strict=True))
        else:
            runs = self.instance.runs
            words = (f"{a}x{n}" if n > 3 else " ".join([str(a)] * n) for a, n in runs)
        return " ".join(islice(words, _MOST_SHOWN)) + " ..." * bool(next(words, ""))


@dataclass(frozen=True)
class Word:
    """Letters that repeat for ever. The tasks that hold a letter take turns at it."""

    letters: Sequence[str]
    holders: Mapping[str, Sequence[int]]
    names: Mapping[int, str]  # of the tasks that do not go by their position
    form: str = field(default="a word", compare=False)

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

    def lasts(self, slots: int) -> bool:
        return len(self.letters) == slots

    def as_schedule(self, instance: Instance) -> Cycle:
        """Return the word as a `Cycle`. It must be valid, and the instance of density one."""
        return self._cycle(idler=instance.tasks)  # such a word has no idle slot

    def _cycle(self, idler: int) -> Cycle:
        index = {letter: i for i, letter in enumerate(dict.fromkeys(self.letters))}
        parts: list[int | Cycle] = []
        for letter in index:
            tasks = [idler] if letter == BLANK else self.holders.get(letter)
            if not tasks:
                raise _no_such_task(letter)
            parts.append(Cycle.of(tasks) if len(tasks) > 1 else tasks[0])
        return Cycle(tuple(map(index.__getitem__, self.letters)), tuple(parts))


@dataclass(frozen=True)
class Congruences:
    """Classes, each for a task that holds its label. Without labels they are matched by size."""

    classes: Sequence[Class]
    labels: Sequence[str] = ()
    holders: Mapping[str, Sequence[int]] = field(default_factory=dict)
    names: Mapping[int, str] = field(default_factory=dict)
    form: str = field(default="residue classes", compare=False)

    @property
    def moduli(self) -> Instance:
        return Instance.of(modulus for _, modulus in self.classes)

    def check(self, instance: Instance, problem: Problem) -> None:
        if self.labels:
            classes = [one for own in self._by_label(instance, problem) for one in own]
        else:
            classes = list(self._by_size(instance, problem))
        residues = defaultdict(list)
        for residue, modulus in classes:
            residues[modulus].append(residue % modulus)
        try:
            check_schedule(Congruences(classes).moduli, Residues(residues), problem)
        except Invalid as error:
            if error.rule != "disjoint":
                raise
            (r, a), (s, b) = (classes[i] for i in sorted(cast(list[int], error.culprits)))
            told = f"the classes {r} (mod {a}) and {s} (mod {b}) meet in slot {_shared(r, a, s, b)}"
            told += ", so at density one another slot is idle" * (problem == "covering")
            raise Invalid("disjoint", told, *error.culprits) from None

    def lasts(self, slots: int) -> bool:
        return all(slots % modulus == 0 for _, modulus in self.classes)

    def as_schedule(self, instance: Instance) -> Residues:
        """Return the classes as `Residues`. They must be valid, and the instance of density one.

        Then the slots of each task are one class modulo its period (Lemma 2.2), even if they are
        written as several classes with a longer modulus.
        """
        residues = defaultdict(list)
        if self.labels:
            by_task = self._by_label(instance, "packing")
            for period, classes in zip(instance.periods(), by_task, strict=True):
                first_residue, _ = classes[0]
                residues[period].append(first_residue % period)
        else:
            for residue, modulus in self.classes:
                residues[modulus].append(residue % modulus)
        return Residues(residues)

    def _by_size(self, instance: Instance, problem: Problem) -> Iterator[Class]:
        given = len(self.classes)
        if given > instance.tasks or (given < instance.tasks and problem != "covering"):
            raise Invalid("count", f"there are {instance.tasks:,} tasks but {given:,} classes")
        periods = Instance(instance.counts).periods()
        for one, a in zip(sorted(self.classes, key=lambda c: c[1]), periods, strict=False):
            _check_pace([one], a, problem, f"a task of period {a} is left with")
        yield from self.classes

    def _by_label(self, instance: Instance, problem: Problem) -> Iterator[list[Class]]:
        turns = {label: cycle(tasks) for label, tasks in self.holders.items()}
        owned = defaultdict(list)
        for label, one in zip(self.labels, self.classes, strict=True):
            if label not in turns:
                raise _no_such_task(label)
            owned[next(turns[label])].append(one)
        for task, a in enumerate(instance.periods()):
            subject = f"task {self.names.get(task, task)} (period {a})"
            if task in owned:
                yield _check_pace(owned[task], a, problem, f"{subject} has")
            elif problem != "covering":
                raise Invalid("count", f"{subject} is given no slot", task)


@dataclass(frozen=True)
class Certified:
    """A schedule as `solve` writes it, with the first slots if it lists them."""

    build: Callable[[], Schedule]
    slots: Sequence[int]
    form: str

    def check(self, instance: Instance, problem: Problem) -> None:
        check_schedule(instance, schedule := self.build(), problem)
        actual = first_slots(instance, schedule, len(self.slots), problem) if self.slots else []
        for slot, (listed, task) in enumerate(zip(self.slots, actual, strict=True)):
            if listed != task:
                told = f"slot {slot} is listed with task {listed}, but belongs to {task}"
                raise Invalid("slot", told)

    def as_schedule(self, instance: Instance) -> Schedule:
        return self.build()


def reordered(schedule: Schedule, listed: Instance, wanted: Instance) -> Schedule:
    """Turn a schedule for the tasks of `listed` into one for the same tasks in another order.

    Tasks of equal period keep their order. Only a `Cycle` names tasks by their positions, so
    residues and cuts stay as they are.
    """
    if not isinstance(schedule, Cycle) or listed == wanted:
        return schedule
    positions: dict[int, deque[int]] = defaultdict(deque)
    for position, period in enumerate(wanted.periods()):
        positions[period].append(position)
    return schedule.with_tasks([positions[period].popleft() for period in listed.periods()])


def _check_pace(classes: list[Class], period: int, problem: Problem, subject: str) -> list[Class]:
    """The slots of one task must suit its period. Gives them as disjoint classes."""
    length = lcm(*(m for _, m in classes))
    if sum(length // m for _, m in classes) > MAX_TURNS:
        raise TooLarge(f"a task needs more than {MAX_TURNS:,} turns to be checked")
    slots = sorted({slot for r, m in classes for slot in range(r % m, length, m)})
    gaps = [later - slot for slot, later in pairwise([*slots, slots[0] + length])]
    is_rare = max(gaps) > period and problem != "covering"
    if is_rare or (min(gaps) < period and problem != "packing"):
        written = ", ".join(f"{r} (mod {m})" for r, m in classes[:6]) + ", ..." * (len(classes) > 6)
        told = f"{subject} {written}, which comes too {'rarely' if is_rare else 'often'}"
        raise Invalid("modulus", told, period, length)
    return classes if len(classes) == 1 else [(slot, length) for slot in slots]


def _no_such_task(label: str) -> Invalid:
    return Invalid("task", f"the schedule names task {label}, which does not exist")


def _shared(r: int, a: int, s: int, b: int) -> int:
    """The first slot in two classes that meet, by the Chinese remainder theorem."""
    g = gcd(a, b)
    return (r + a * ((s - r) // g) * pow(a // g, -1, b // g)) % (a * b // g)
