"""Schedules as people write them: a word of letters, residue classes, or what `solve` wrote.

Each is checked by turning it into a `Cycle` or `Residues`, and a fault is then told in the writer's
own terms. Each has a `form`, which says in words how the writing was understood.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle, islice, pairwise
from math import gcd, lcm
from operator import itemgetter
from typing import NamedTuple, cast
from unicodedata import category

from pinwheel.problems.cycles import MAX_TURNS, Cycle, check_rests, check_windows
from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues
from pinwheel.problems.schedules import Problem, Schedule, check_schedule, first_slots

BLANK = ""  # the letter of an idle slot

Class = tuple[int, int]  # a residue and its modulus

_MOST_SHOWN = 12  # tasks or runs, when periods are printed
_MOST_CLASSES_SHOWN = 6
# In Unicode: control, format, half of a character, line separator and paragraph separator.
_UNSAFE_CATEGORIES = ("Cc", "Cf", "Cs", "Zl", "Zp")


def printable(text: str) -> str:
    """Escape the characters of a user's text that could move, hide or reorder a terminal's output.

    Those are the control and format characters, such as Escape and the right-to-left override.
    """
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1] if category(character) in _UNSAFE_CATEGORIES else character
        for character in text
    )


class Periods(NamedTuple):
    """An instance, with the names of its tasks and its problem if the writer gave them."""

    instance: Instance
    names: tuple[str, ...] = ()  # one for each task, or none
    problem: Problem | None = None

    def __str__(self) -> str:
        """Show the first few tasks, as "pump=2 fan=4" or as "2 4 4 15x6"."""
        words = self._named_tasks() if self.names else self._runs()
        first = list(islice(words, _MOST_SHOWN + 1))
        if len(first) > _MOST_SHOWN:
            first[-1] = "..."
        return " ".join(first)

    def _named_tasks(self) -> Iterator[str]:
        for name, period in zip(self.names, self.instance.periods(), strict=True):
            yield f"{name if name.isprintable() else repr(name)}={period}"

    def _runs(self) -> Iterator[str]:
        for period, count in self.instance.runs:
            yield f"{period}x{count}" if count > 3 else " ".join([str(period)] * count)


@dataclass(frozen=True)
class Word:
    """A letter for each slot, repeated for ever. Tasks that share a letter take turns at it."""

    letters: Sequence[str]
    holders: Mapping[str, Sequence[int]]  # for each letter, the positions of its tasks
    names: Mapping[int, str]  # what a message calls the task at a position, if not by that number
    form: str = field(default="a word", compare=False)

    def check(self, instance: Instance, problem: Problem) -> None:
        """Raise `Invalid` unless the word solves the problem for this instance."""
        has_idle_slots = BLANK in self.letters
        if problem == "covering" and has_idle_slots:
            slot = self.letters.index(BLANK)
            raise Invalid("idle", f"slot {slot} is idle, counting slots from 0", slot)
        # A `Cycle` has no idle slots, so they go to one further task that cannot fail. Its period
        # is the word's length where it must run often enough, and 1 where it must rest.
        cycle = self._cycle(idle_task=instance.tasks)
        try:
            if problem != "covering":
                runs = list(instance.runs)
                if has_idle_slots:
                    runs.append((len(self.letters), 1))
                check_windows(Instance(runs), cycle)
            if problem != "packing":
                check_rests(Instance([*instance.runs, (1, 1)]), cycle)
        except Invalid as error:
            task = cast(int, error.culprits[0])
            told = error.message.replace(f"task {task}", _called(task, self.names), 1)
            raise Invalid(error.rule, f"{told}, counting slots from 0", *error.culprits) from None

    def lasts(self, slots: int) -> bool:
        """Whether the schedule is a cycle of this many slots."""
        return len(self.letters) == slots

    def as_schedule(self, instance: Instance) -> Cycle:
        """Return the word as a `Cycle`. It must be valid, and the instance of density one."""
        return self._cycle(idle_task=instance.tasks)  # such a word has no idle slot

    def _cycle(self, idle_task: int) -> Cycle:
        """Make a `Cycle` with a part for each letter, in which `idle_task` gets the idle slots."""
        part_number = {letter: i for i, letter in enumerate(dict.fromkeys(self.letters))}
        parts: list[int | Cycle] = []
        for letter in part_number:
            tasks = [idle_task] if letter == BLANK else self.holders.get(letter)
            if not tasks:
                raise _no_such_task(letter)
            parts.append(Cycle.of(tasks) if len(tasks) > 1 else tasks[0])
        return Cycle(tuple(part_number[letter] for letter in self.letters), tuple(parts))


@dataclass(frozen=True)
class Congruences:
    """Residue classes, each of which gives its slots to one task.

    With `labels`, each class goes to a task that holds its label, and a task may get several.
    Without them, the class with the k-th smallest modulus goes to the k-th shortest period.
    """

    classes: Sequence[Class]
    labels: Sequence[str] = ()  # one for each class, or none
    holders: Mapping[str, Sequence[int]] = field(default_factory=dict)  # as in `Word`
    names: Mapping[int, str] = field(default_factory=dict)
    form: str = field(default="residue classes", compare=False)

    @property
    def moduli(self) -> Instance:
        """The instance whose periods are the moduli."""
        return Instance.of(modulus for _, modulus in self.classes)

    def check(self, instance: Instance, problem: Problem) -> None:
        """Raise `Invalid` unless the classes solve the problem for this instance.

        First the classes of each task must suit its period. Then all classes together must be a
        schedule for their own moduli: disjoint, or for covering leaving no slot out.
        """
        if self.labels:
            classes = [one for own in self._classes_by_task(instance, problem) for one in own]
        else:
            self._check_by_size(instance, problem)
            classes = list(self.classes)
        try:
            check_schedule(Congruences(classes).moduli, _as_residues(classes), problem)
        except Invalid as error:
            if error.rule != "disjoint":
                raise
            first, second = (classes[i] for i in sorted(cast(list[int], error.culprits)))
            slot = _first_shared_slot(first, second)
            told = f"the classes {_written(first)} and {_written(second)} meet in slot {slot}"
            if problem == "covering":
                told += ", so at density one another slot is idle"
            raise Invalid("disjoint", told, *error.culprits) from None

    def lasts(self, slots: int) -> bool:
        """Whether the schedule repeats after this many slots."""
        return all(slots % modulus == 0 for _, modulus in self.classes)

    def as_schedule(self, instance: Instance) -> Residues:
        """Return the classes as `Residues`. They must be valid, and the instance of density one.

        Then the slots of each task are one class modulo its period (Lemma 2.2), even if they are
        written as several classes with a longer modulus.
        """
        if not self.labels:
            return _as_residues(self.classes)
        classes = []
        by_task = self._classes_by_task(instance, "packing")
        for period, own in zip(instance.periods(), by_task, strict=True):
            first_residue, _ = own[0]
            classes.append((first_residue, period))
        return _as_residues(classes)

    def _check_by_size(self, instance: Instance, problem: Problem) -> None:
        """Check classes that have no labels against the periods, with both in increasing order."""
        given = len(self.classes)
        may_lack_tasks = problem == "covering"  # where a task need never run
        if given > instance.tasks or (given < instance.tasks and not may_lack_tasks):
            raise Invalid("count", f"there are {instance.tasks:,} tasks but {given:,} classes")
        by_modulus = sorted(self.classes, key=itemgetter(1))
        for one, period in zip(by_modulus, Instance(instance.counts).periods(), strict=False):
            _check_gaps([one], period, problem, f"a task of period {period} is left with")

    def _classes_by_task(self, instance: Instance, problem: Problem) -> Iterator[list[Class]]:
        """Yield the classes of each task that has any, made disjoint, if they suit its period.

        Where tasks share a label, its classes are dealt out to them in turn.
        """
        next_holder = {label: cycle(tasks) for label, tasks in self.holders.items()}
        classes_of = defaultdict(list)
        for label, one in zip(self.labels, self.classes, strict=True):
            if label not in next_holder:
                raise _no_such_task(label)
            classes_of[next(next_holder[label])].append(one)
        for task, period in enumerate(instance.periods()):
            subject = f"{_called(task, self.names)} (period {period})"
            if task in classes_of:
                yield _check_gaps(classes_of[task], period, problem, f"{subject} has")
            elif problem != "covering":
                raise Invalid("count", f"{subject} is given no slot", task)


@dataclass(frozen=True)
class Certified:
    """A schedule as `solve` writes it, with the tasks of its first slots if it lists them."""

    build: Callable[[], Schedule]  # called by `check`, since it may find the schedule invalid
    slots: Sequence[int]
    form: str

    def check(self, instance: Instance, problem: Problem) -> None:
        """Raise `Invalid` unless the schedule solves the problem and starts as listed."""
        schedule = self.build()
        check_schedule(instance, schedule, problem)
        if not self.slots:
            return
        actual = first_slots(instance, schedule, len(self.slots), problem)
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


def _as_residues(classes: Sequence[Class]) -> Residues:
    """Group classes by modulus, with each residue reduced to lie below it."""
    residues = defaultdict(list)
    for residue, modulus in classes:
        residues[modulus].append(residue % modulus)
    return Residues(residues)


def _check_gaps(classes: list[Class], period: int, problem: Problem, subject: str) -> list[Class]:
    """Check that the gaps between the slots of one task's classes suit its period.

    No gap may be longer than the period in packing, or shorter in covering, or either in exact
    packing. `subject` opens the message. The same slots are returned as disjoint classes.
    """
    length = lcm(*(modulus for _, modulus in classes))
    if sum(length // modulus for _, modulus in classes) > MAX_TURNS:
        raise TooLarge(f"a task needs more than {MAX_TURNS:,} turns to be checked")
    slots = sorted({slot for r, modulus in classes for slot in range(r % modulus, length, modulus)})
    gaps = [later - slot for slot, later in pairwise([*slots, slots[0] + length])]
    is_too_rare = max(gaps) > period and problem != "covering"
    is_too_frequent = min(gaps) < period and problem != "packing"
    if is_too_rare or is_too_frequent:
        written = ", ".join(map(_written, classes[:_MOST_CLASSES_SHOWN]))
        if len(classes) > _MOST_CLASSES_SHOWN:
            written += ", ..."
        told = f"{subject} {written}, which comes too {'rarely' if is_too_rare else 'often'}"
        raise Invalid("modulus", told, period, length)
    return classes if len(classes) == 1 else [(slot, length) for slot in slots]


def _written(one: Class) -> str:
    residue, modulus = one
    return f"{residue} (mod {modulus})"


def _called(task: int, names: Mapping[int, str]) -> str:
    """Return what a message calls the task at this position, such as "task pump" or "task 2"."""
    return f"task {printable(names.get(task, str(task)))}"


def _no_such_task(label: str) -> Invalid:
    return Invalid("task", f"the schedule names task {printable(label)}, which does not exist")


def _first_shared_slot(first: Class, second: Class) -> int:
    """Return the first slot in two classes that meet, by the Chinese remainder theorem."""
    (r, a), (s, b) = first, second
    g = gcd(a, b)
    steps = (s - r) // g * pow(a // g, -1, b // g)  # so that r + steps * a is s modulo b
    return (r + steps * a) % lcm(a, b)
