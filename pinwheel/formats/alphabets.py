"""Deciding which task each label in a schedule stands for.

The label B may be a task's name, or the second task. The label 2 may be the second task, the third,
or a task of period 2. An *alphabet* is one such way to give every task a label. A *reading* is a
schedule as it is understood under one alphabet.

Readings are ranked by how well the labels fit the tasks. Whether a schedule is valid plays no part,
or else a wrong schedule could pass as a right one that was never meant.

A schedule is either a *word*, which has a label for each time slot, or a list of *classes* such as
1 (mod 4), which give a task the slots 1, 5, 9 and so on. A *stray* is a label in the schedule that
the alphabet gives to no task. `used` is always the set of labels that occur in the schedule, and
`form` is a phrase that tells the user how the schedule was understood.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from string import ascii_letters, ascii_uppercase
from typing import NamedTuple

from pinwheel.formats.congruences import LabelledClass
from pinwheel.formats.documents import MAX_TASKS
from pinwheel.formats.labels import folded
from pinwheel.formats.reporting import BadInput, Value, listed
from pinwheel.problems.written import BLANK, Certified, Congruences, Periods, Word

# Each is a label, a residue and a modulus: see `LabelledClass`.
Classes = Sequence[tuple[str, int, int]]

# Writers also use these for an idle slot, so each is tried as one if it is no task's label.
_PERHAPS_IDLE = ("0", "x", "X")
# Parts of the description of a reading.
BY_POSITION = ", in the order of the periods"
_BY_NAME = "with the tasks by name"


class Misfit(NamedTuple):
    """How badly the labels of a reading fit the tasks. It compares as a tuple: less is better."""

    strays: int = 0  # how many labels are no task's
    is_odd: bool = False  # whether there are any strays or oddities
    by_position: bool = True  # false if the labels are the tasks' names, which is likelier
    oddities: int = 0  # other surprises, such as tasks that never run


class Reading(NamedTuple):
    """One way to understand a written schedule."""

    misfit: Misfit
    periods: Periods
    schedule: Word | Congruences | Certified


class _Alphabet(NamedTuple):
    holders: dict[str, list[int]]  # for each label, the positions of the tasks that have it
    meaning: str  # in words, for the user
    names_tasks: bool = True  # false if the labels are periods, which cannot serve as names

    @property
    def names(self) -> dict[int, str]:
        """What a message should call the task at each position.

        It is empty if the labels are periods. A message then calls each task by its position.
        """
        if not self.names_tasks:
            return {}
        return {task: label for label, tasks in self.holders.items() for task in tasks}

    def misfit(self, used: set[str], oddities: int = 0) -> Misfit:
        """Measure how well the `used` labels fit this alphabet.

        `oddities` are those that the caller has found. Each label of the alphabet that is not used
        adds one, since it stands for a task that never runs.
        """
        strays = len(used - self.holders.keys())
        oddities += len(self.holders.keys() - used)
        return Misfit(strays, strays + oddities > 0, self.meaning != _BY_NAME, oddities)


def best_of(choices: list[Value], misfit: Callable[[Value], Misfit]) -> list[Value]:
    """Return the choices that tie for the least misfit, or an empty list if there are no choices.

    The number of oddities is too weak a sign to rule a choice out. So choices tie if all the other
    fields of their `Misfit` are equal, and those with fewer oddities come first.
    """
    ranked = sorted(((misfit(choice), choice) for choice in choices), key=lambda pair: pair[0])
    if not ranked:
        return []
    least, _ = ranked[0]
    return [choice for own, choice in ranked if own._replace(oddities=least.oddities) == least]


def all_of(guesses: Iterable[Callable[[], list[Reading]]]) -> list[Reading]:
    """Call each guess, and join the readings that they return.

    A guess that does not suit the text raises `BadInput`, and is left out. If none suits it, the
    error of the first is raised.
    """
    found, errors = [], []
    for guess in guesses:
        try:
            found.append(guess())
        except BadInput as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return [reading for readings in found for reading in readings]


def word_readings(spellings: Sequence[tuple[list[str], str]], periods: Periods) -> list[Reading]:
    """Return a reading of a word for each of its spellings under each alphabet that fits best.

    A spelling is one way to split the written word into slots: a list of their labels, with a
    description for the user. The first spelling chooses the alphabets, and the others count as
    fitting equally well. If the only stray is 0, x or X, one more reading takes it for an idle
    slot.
    """
    spellings = [(_respelled(letters, periods.names), form) for letters, form in spellings]
    first_letters, first_form = spellings[0]
    used = set(first_letters) - {BLANK}
    alphabets = _likeliest(periods, used)
    _refuse_foreign_labels(alphabets[0], periods, used)
    found = []
    for alphabet in alphabets:
        words = [(letters, f"{form}, {alphabet.meaning}") for letters, form in spellings]
        strays = sorted(used - alphabet.holders.keys())
        if len(strays) == 1 and strays[0] in _PERHAPS_IDLE:
            idling = [BLANK if letter == strays[0] else letter for letter in first_letters]
            form = f"{first_form}, {alphabet.meaning} and {strays[0]} for an idle slot"
            words.append((idling, form))
        for letters, form in words:
            word = Word(letters, alphabet.holders, alphabet.names, form)
            found.append(Reading(alphabet.misfit(used), periods, word))
    return found


def class_readings(classes: Classes, form: str, periods: Periods | None) -> list[Reading]:
    """Return the readings of residue classes, such as "fan: 1 (mod 4)".

    Each class is a label, a residue and a modulus. Its label is "" and its modulus 0 if the file
    gives none. The labels are matched to tasks under each alphabet that fits best, unless they
    cannot stand for tasks, and then they are ignored. Without `periods`, the moduli are the
    periods.
    """
    names = periods.names if periods else ()
    labels = _respelled([label for label, _, _ in classes], names)
    written = [
        LabelledClass(label, residue, modulus)
        for label, (_, residue, modulus) in zip(labels, classes, strict=True)
    ]
    used = set(labels)
    has_moduli = all(one.modulus for one in written)
    # In "x = 1 (mod 4), x = 3 (mod 4)", the one label is a variable and not a task.
    is_variable = has_moduli and len(used) == 1 and used.isdisjoint(names)
    if not periods or not any(labels) or is_variable:
        return [_ignoring_labels(written, form, periods)]

    alphabets = _likeliest(periods, used)
    # The schedule may give each class a name of its own, while the periods have no names at all.
    are_own_names = used.isdisjoint(alphabets[0].holders) and not min(used).isdigit()
    if are_own_names and not names and len(used) == len(labels):
        return [_ignoring_labels(written, f"{form}, whose names the periods do not have", periods)]
    _refuse_foreign_labels(alphabets[0], periods, used)
    found = [_under_alphabet(written, form, periods, alphabet) for alphabet in alphabets]
    # The labels 1, 2, 3 may just number the lines, and say nothing about the tasks.
    if has_moduli and not names and labels == [str(k + 1) for k in range(len(labels))]:
        numbered = _ignoring_labels(written, f"{form} in a numbered list", periods)
        found.append(numbered._replace(misfit=found[0].misfit))
    return found


def _under_alphabet(
    classes: list[LabelledClass], form: str, periods: Periods, alphabet: _Alphabet
) -> Reading:
    """Return the reading of the classes in which `alphabet` says which task each label means.

    A class with no modulus gets the period of its task. A residue that is not below its modulus
    counts as an oddity.
    """
    task_periods = list(periods.instance.periods())
    period_of = {label: task_periods[tasks[0]] for label, tasks in alphabet.holders.items()}
    # A label that is no task's gets the modulus 1. The check will report the label.
    pairs = [(one.residue, one.modulus or period_of.get(one.label, 1)) for one in classes]
    oddities = sum(residue >= modulus for residue, modulus in pairs)
    if not all(one.modulus for one in classes):  # then each task should have just one offset
        oddities += abs(len(classes) - len(task_periods))
    labels = [one.label for one in classes]
    form = f"{form}, {alphabet.meaning}"
    schedule = Congruences(pairs, labels, alphabet.holders, alphabet.names, form)
    return Reading(alphabet.misfit(set(labels), oddities), periods, schedule)


def _ignoring_labels(classes: list[LabelledClass], form: str, periods: Periods | None) -> Reading:
    """Return the reading of the classes in which their labels play no part.

    If every class has a modulus, the classes are matched to the periods by size, and each modulus
    or period without an equal partner is an oddity. Otherwise the k-th residue goes to the k-th
    task, and there must be one for each task. Without `periods`, the moduli are the periods.
    """
    if not classes or (periods and not all(one.modulus for one in classes)):
        tasks = periods.instance.tasks if periods else 0
        if not periods or len(classes) != tasks:
            raise BadInput(f"there are {tasks:,} periods but {len(classes):,} residues")
        residues = [one.residue for one in classes]
        pairs = list(zip(residues, periods.instance.periods(), strict=True))
        return Reading(Misfit(), periods, Congruences(pairs, form=form + BY_POSITION))
    if periods:
        form += ", matched to the periods by size"
    schedule = Congruences([(one.residue, one.modulus) for one in classes], form=form)
    periods = periods or Periods(schedule.moduli)
    moduli, wanted = Counter(schedule.moduli.counts), Counter(periods.instance.counts)
    unmatched = (moduli - wanted).total() + (wanted - moduli).total()
    return Reading(Misfit(is_odd=unmatched > 0, oddities=unmatched), periods, schedule)


def _respelled(labels: Sequence[str], names: Sequence[str]) -> list[str]:
    """Spell each label as the task's name that it stands for: "PUMP" becomes "pump".

    A label that is no name only loses a leading word such as "task".
    """
    exact = set(names)
    if exact.issuperset(labels):
        return list(labels)
    # `folded` drops what does not tell names apart, such as case and spaces.
    name_for = {folded(name): name for name in names}
    if len(name_for) < len(exact):  # with names such as "a" and "A", the spelling matters
        name_for = {}
    changes = {}
    for label in set(labels) - exact - {BLANK}:
        without_prefix = re.sub(r"(?i)^(?:task|job|agent) +", "", label)
        changes[label] = name_for.get(folded(label), without_prefix)
    return [changes.get(label, label) for label in labels]


def _refuse_foreign_labels(best: _Alphabet, periods: Periods, used: set[str]) -> None:
    """Refuse a text whose labels fit even the best alphabet too badly for it to be a schedule.

    A few labels that are no task's, but look like the others, are not refused. They make the
    schedule invalid, as the D in ABAD does for three tasks.

    The text is refused if most of its labels are strays, if a stray has a shape that no task's
    label in it has, or if the strays look like prose.
    """
    strays = used - best.holders.keys()
    are_most = 2 * len(strays) > len(used)
    are_unlike = not set(map(_shape, strays)) <= set(map(_shape, used - strays))
    # A word of prose may have been split into letters, and then shows as several strays. It may
    # also be one stray that is a whole word. That counts as prose only if every task occurs in the
    # schedule, since otherwise it could be the misspelled name of the missing task.
    has_every_task = used >= best.holders.keys()
    wordlike = [
        stray for stray in strays if stray.islower() or (has_every_task and stray.isalpha())
    ]
    is_prose = False
    if wordlike:
        is_prose = len(strays) > 1 or (has_every_task and _shape(wordlike[0]) == "a word")
    if are_most or are_unlike or is_prose:
        advice = "" if periods.names else '; to name the tasks, add --periods "pump=2 fan=4"'
        raise BadInput(
            f"this is no schedule for {periods.instance.tasks:,} tasks: "
            f"neither tasks nor periods are called {listed(sorted(strays))}{advice}"
        )


def _shape(label: str) -> str:
    """Return the kind of a label, which is the same for labels that look alike.

    >>> [_shape(label) for label in ("pump", "B", "b", "T12", "7")]
    ['a word', 'A', 'a', 'T0', '0']
    """
    if re.fullmatch(r"[^\W\d_]{2,}", label):
        return "a word"
    if label.isalpha():
        return "A" if label.isupper() else "a"
    return re.sub(r"\d+", "0", label)


def _likeliest(periods: Periods, used: set[str]) -> list[_Alphabet]:
    """Return the alphabets that fit the `used` labels best.

    The candidates label the tasks by name, by a part of the name, by number, by letter or by
    period. The result is never empty, even if they all fit badly.
    """
    instance, names = periods.instance, periods.names
    if instance.tasks > MAX_TASKS:
        raise BadInput(f"a schedule with labels is checked for at most {MAX_TASKS:,} tasks")
    candidates = []
    if names:
        candidates.append(_Alphabet(_holders(names), _BY_NAME))
    if used.isdisjoint(names):  # a schedule that uses some names is never read by position
        candidates += _abbreviations(names, used)
        candidates += _numberings(instance.tasks, used)
        candidates += _letterings(instance.tasks, names, used)
    if all(map(str.isdecimal, used)):
        meaning = "with the numbers taken as periods; equal ones take turns"
        holders = _holders(map(str, instance.periods()))
        candidates.append(_Alphabet(holders, meaning, names_tasks=False))
    return best_of(candidates, lambda alphabet: alphabet.misfit(used))


def _abbreviations(names: Sequence[str], used: set[str]) -> Iterator[_Alphabet]:
    """Yield the alphabets of the names' initials and of their endings, where those are distinct.

    So p may stand for "pump", 2 for "T2", and A for "scan A".
    """
    as_written = {label.casefold(): label for label in used}
    # An ending is the run of digits, or else of letters, at the end of a name.
    for part, pattern in (("initials", r"^.?"), ("endings", r"\d+$|[^\W\d_]*$")):
        short = [re.findall(pattern, name.casefold())[0] for name in names]
        if names and len(set(short)) == len(set(names)):
            labels = [as_written.get(label, label) for label in short]
            yield _Alphabet(_holders(labels), f"with the names' {part}")


def _numberings(tasks: int, used: set[str]) -> Iterator[_Alphabet]:
    """Yield the alphabets that number the tasks from 0 and from 1, the likelier one first.

    If the labels have a stem, as T1 and T2 do, the numbers get it too.
    """
    first = min(used, default="0")
    stem = first.rstrip("0123456789") if first[-1].isdigit() else ""
    starts = (0, 1) if f"{stem}0" in used else (1, 0)
    for start in starts:
        labels = (f"{stem}{start + task}" for task in range(tasks))
        yield _Alphabet(_holders(labels), f"with the tasks numbered from {start}")


def _letterings(tasks: int, names: Sequence[str], used: set[str]) -> list[_Alphabet]:
    """Return a list of the one alphabet that calls the tasks A, B, C and so on.

    Past Z it goes on in the other case. A schedule may also start at another letter, as XYXZ does.
    The list is empty if there are more than 52 tasks, or if the tasks' names are single letters.
    """
    if names and all(len(name) == 1 and name.isalpha() for name in names):
        return []  # the tasks have their own letters
    first = min(used, default="0")
    letters = ascii_letters if first.islower() else ascii_letters.swapcase()
    if tasks <= len(ascii_uppercase):
        as_written = {label.casefold(): label for label in used}
        if len(as_written) == len(used):  # no letter occurs in both cases, so case means nothing
            letters = "".join(as_written.get(letter.lower(), letter) for letter in letters)
        if len(first) == 1 and first.isalpha() and not names:
            from_first = "".join(chr(ord(first) + task) for task in range(tasks))
            if used == set(from_first):
                letters = from_first
    if tasks > len(letters):
        return []
    return [_Alphabet(_holders(letters[:tasks]), f"with the first task taken to be {letters[0]}")]


def _holders(labels: Iterable[str]) -> dict[str, list[int]]:
    """From the label of each task in order, return the positions of the tasks with each label.

    >>> _holders(["2", "4", "4"])
    {'2': [0], '4': [1, 2]}
    """
    holders = defaultdict(list)
    for task, label in enumerate(labels):
        holders[label].append(task)
    return dict(holders)
