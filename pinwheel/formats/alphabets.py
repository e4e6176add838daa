"""Which task a letter or a label stands for: by name, letter or number, or by period.

Readings are ranked by how well the labels fit the tasks. Whether a schedule is valid plays no part.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from string import ascii_letters, ascii_uppercase
from typing import NamedTuple

from pinwheel.formats.documents import MAX_TASKS
from pinwheel.formats.labels import folded
from pinwheel.formats.reporting import BadInput, Value, listed
from pinwheel.problems.written import BLANK, Certified, Congruences, Periods, Word

# Each is a label or "", a residue, and a modulus or 0 for the task's own period.
Classes = Sequence[tuple[str, int, int]]

# Writers also use these for an idle slot.
_PERHAPS_IDLE = ({"0"}, {"x"}, {"X"})
BY_POSITION = ", in the order of the periods"
_BY_NAME = "with the tasks by name"


class Misfit(NamedTuple):
    strays: int = 0  # labels that are no task's
    is_odd: bool = False  # there are strays, or oddities
    by_position: bool = True  # and not by name
    oddities: int = 0  # such as tasks that never run


class Reading(NamedTuple):
    misfit: Misfit
    periods: Periods
    schedule: Word | Congruences | Certified


class _Alphabet(NamedTuple):
    holders: dict[str, list[int]]
    meaning: str
    names_tasks: bool = True

    @property
    def names(self) -> dict[int, str]:
        return {t: name for name, tasks in self.holders.items() for t in tasks if self.names_tasks}

    def misfit(self, used: set[str], oddities: int = 0) -> Misfit:
        strays = len(used - self.holders.keys())
        oddities += len(self.holders.keys() - used)
        return Misfit(strays, strays + oddities > 0, self.meaning != _BY_NAME, oddities)


def best_of(choices: list[Value], misfit: Callable[[Value], Misfit]) -> list[Value]:
    """The number of oddities orders the best, but rules none out."""
    ranked = sorted(((misfit(choice), choice) for choice in choices), key=lambda pair: pair[0])
    return [choice for rank, choice in ranked if rank[:3] == ranked[0][0][:3]]


def all_of(guesses: Iterable[Callable[[], list[Reading]]]) -> list[Reading]:
    """A guess that does not suit the text is left out. If none does, the first says why."""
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
    """Each spelling has its letters and a description. They count as equally likely."""
    spellings = [(_respelled(letters, periods.names), form) for letters, form in spellings]
    used = set(spellings[0][0]) - {BLANK}
    found = []
    for alphabet in _checked(_likeliest(periods, used), periods, used):
        words = [(letters, f"{form}, {alphabet.meaning}") for letters, form in spellings]
        if (strays := used - alphabet.holders.keys()) in _PERHAPS_IDLE:
            idling = [BLANK if letter in strays else letter for letter in words[0][0]]
            words.append((idling, f"{words[0][1]} and {min(strays)} for an idle slot"))
        for letters, form in words:
            word = Word(letters, alphabet.holders, alphabet.names, form)
            found.append(Reading(alphabet.misfit(used), periods, word))
    return found


def class_readings(classes: Classes, form: str, periods: Periods | None) -> list[Reading]:
    names = periods.names if periods else ()
    labels = _respelled([label for label, _, _ in classes], names)
    used, has_moduli = set(labels), all(m for _, _, m in classes)
    is_variable = has_moduli and len(used) == 1 and used.isdisjoint(names)  # x = 1 (mod 4)
    if not periods or not any(labels) or is_variable:
        return [_unlabelled(classes, form, periods)]
    alphabets = _likeliest(periods, used)
    is_foreign = used.isdisjoint(alphabets[0].holders) and not min(used).isdigit()
    if is_foreign and not names and len(used) == len(labels):
        return [_unlabelled(classes, f"{form}, whose names the periods do not have", periods)]
    found, own = [], list(periods.instance.periods())
    for alphabet in _checked(alphabets, periods, used):
        period = {label: own[tasks[0]] for label, tasks in alphabet.holders.items()}
        bound = [(r, m or period.get(a, 1)) for a, (_, r, m) in zip(labels, classes, strict=True)]
        odd = sum(r >= m for r, m in bound) + (not has_moduli) * abs(len(bound) - len(own))
        said = f"{form}, {alphabet.meaning}"
        schedule = Congruences(bound, labels, alphabet.holders, alphabet.names, said)
        found.append(Reading(alphabet.misfit(used, odd), periods, schedule))
    if has_moduli and not names and labels == [str(k + 1) for k in range(len(labels))]:
        numbered = _unlabelled(classes, f"{form} in a numbered list", periods)
        found.append(numbered._replace(misfit=found[0].misfit))
    return found


def _unlabelled(classes: Classes, form: str, periods: Periods | None) -> Reading:
    if (periods and not all(m for _, _, m in classes)) or not classes:
        tasks = periods.instance.tasks if periods else 0
        if not periods or len(classes) != tasks:
            raise BadInput(f"there are {tasks:,} periods but {len(classes):,} residues")
        bound = [(r, a) for (_, r, _), a in zip(classes, periods.instance.periods(), strict=True)]
        return Reading(Misfit(), periods, Congruences(bound, form=form + BY_POSITION))
    form += ", matched to the periods by size" * bool(periods)
    schedule = Congruences([(r, m) for _, r, m in classes], form=form)
    periods = periods or Periods(schedule.moduli)
    moduli, wanted = Counter(schedule.moduli.counts), Counter(periods.instance.counts)
    odd = (moduli - wanted).total() + (wanted - moduli).total()
    return Reading(Misfit(0, odd > 0, True, odd), periods, schedule)


def _respelled(labels: Sequence[str], names: Sequence[str]) -> list[str]:
    """As the names are spelled."""
    if (exact := set(names)).issuperset(labels):
        return list(labels)
    spelling = {folded(name): name for name in names}
    if len(spelling) < len(exact):
        spelling.clear()
    bare = {a: re.sub(r"(?i)^(?:task|job|agent) +", "", a) for a in set(labels) - exact if a}
    changed = {label: spelling.get(folded(label), short) for label, short in bare.items()}
    return [changed.get(label, label) for label in labels]


def _checked(best: list[_Alphabet], periods: Periods, used: set[str]) -> list[_Alphabet]:
    """Unless the labels fit even these too badly."""
    strays = used - best[0].holders.keys()
    # A label like the others names a task that does not exist. Any other was not understood.
    is_alike = not strays or set(map(_shape, strays)) <= set(map(_shape, used - strays))
    # Where every task is there without it, a word is no misspelling, whether or not it was split.
    is_whole = used >= best[0].holders.keys()
    words = [stray for stray in strays if stray.islower() or (is_whole and stray.isalpha())]
    is_prose = words and (len(strays) > 1 or (is_whole and _shape(words[0]) == "a word"))
    if 2 * len(strays) > len(used) or not is_alike or is_prose:
        how = '; to name the tasks, add --periods "pump=2 fan=4"' * (not periods.names)
        raise BadInput(
            f"this is no schedule for {periods.instance.tasks:,} tasks: "
            f"neither tasks nor periods are called {listed(sorted(strays))}{how}"
        )
    return best


def _shape(label: str) -> str:
    if re.fullmatch(r"[^\W\d_]{2,}", label):
        return "a word"
    return label.isalpha() * ("A" if label.isupper() else "a") or re.sub(r"\d+", "0", label)


def _likeliest(periods: Periods, used: set[str]) -> list[_Alphabet]:
    instance, names, _ = periods
    if (n := instance.tasks) > MAX_TASKS:
        raise BadInput(f"a schedule with labels is checked for at most {MAX_TASKS:,} tasks")
    found = [_Alphabet(_in_order(names), _BY_NAME)] if names else []
    if used.isdisjoint(names):
        found += _by_position(n, names, used)
    if all(map(str.isdecimal, used)):
        meaning = "with the numbers taken as periods; equal ones take turns"
        found.append(_Alphabet(_in_order(map(str, instance.periods())), meaning, False))
    return best_of(found, lambda alphabet: alphabet.misfit(used))


def _by_position(n: int, names: Sequence[str], used: set[str]) -> Iterator[_Alphabet]:
    first = min(used, default="0")
    spelled = {label.casefold(): label for label in used}
    for part, pattern in (("initials", r"^.?"), ("endings", r"\d+$|[^\W\d_]*$")):
        short = [re.findall(pattern, name.casefold())[0] for name in names]
        if names and len(set(short)) == len(set(names)):
            yield _Alphabet(_in_order(spelled.get(s, s) for s in short), f"with the names' {part}")
    stem = first.rstrip("0123456789") if first[-1].isdigit() else ""
    for start in (0, 1) if f"{stem}0" in used else (1, 0):
        numbers = (f"{stem}{start + i}" for i in range(n))
        yield _Alphabet(_in_order(numbers), f"with the tasks numbered from {start}")
    if names and all(len(name) == 1 and name.isalpha() for name in names):
        return  # the tasks have their own letters
    letters = ascii_letters if first.islower() else ascii_letters.swapcase()
    if len(spelled) == len(used) and n <= len(ascii_uppercase):
        letters = "".join(spelled.get(letter.lower(), letter) for letter in letters)
    if len(first) == 1 and first.isalpha() and not names:
        run = "".join(chr(ord(first) + i) for i in range(min(n, len(ascii_uppercase))))
        letters = run if used == set(run) and n == len(run) else letters
    if n <= len(letters):
        yield _Alphabet(_in_order(letters[:n]), f"with the first task taken to be {letters[0]}")


def _in_order(labels: Iterable[str]) -> dict[str, list[int]]:
    holders = defaultdict(list)
    for task, label in enumerate(labels):
        holders[label].append(task)
    return dict(holders)
