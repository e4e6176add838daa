"""What the letters of a word stand for: tasks by name, letter or number, or periods."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from pinwheel.formats.reporting import BadInput, Note, listed
from pinwheel.formats.words import parse_word
from pinwheel.problems import Instance
from pinwheel.problems.written import BLANK, Word

MAX_TASKS = 1_000_000

_NUMBERED = re.compile(r"(.*?)[0-9]+")


class _Alphabet(NamedTuple):
    holders: dict[str, list[int]]
    assumption: str = ""  # to be told to the user
    names_tasks: bool = True


def read_word(text: str, instance: Instance, names: Sequence[str], note: Note) -> Word:
    """Takes the alphabet that leaves the fewest letters unexplained, and then the fewest unused.

    Whether the schedule is valid plays no part in the choice.
    """
    if instance.tasks > MAX_TASKS:
        raise BadInput(f"a word is checked for at most {MAX_TASKS:,} tasks")
    known = {*names, *map(str, instance.counts)}
    if instance.tasks > 10:
        known.update(map(str, range(instance.tasks + 1)))
    most_digit = 9 if instance.tasks <= 10 or max(instance.counts) <= 9 else -1
    letters = parse_word(text, known, most_digit, note)
    used = set(letters) - {BLANK}
    alphabet = min(
        _alphabets(instance, names, used),
        key=lambda a: (len(used - a.holders.keys()), len(a.holders.keys() - used)),
    )
    if 2 * len(strays := used - alphabet.holders.keys()) > len(used):
        raise BadInput(
            f"this is no schedule for {instance.tasks:,} tasks: "
            f"neither tasks nor periods are called {listed(sorted(strays))}"
        )
    if alphabet.assumption:
        note(alphabet.assumption)
    called = {tasks[0]: name for name, tasks in alphabet.holders.items() if alphabet.names_tasks}
    return Word(letters, alphabet.holders, called)


def _alphabets(instance: Instance, names: Sequence[str], used: set[str]) -> Iterator[_Alphabet]:
    """The likelier first."""
    n = instance.tasks
    if names:
        yield _Alphabet(_in_order(names))
    first = min(used, default="0")
    stem = found[1] if (found := _NUMBERED.fullmatch(first)) else ""
    from_one = _in_order([f"{stem}{i + 1}" for i in range(n)])
    from_zero = _in_order([f"{stem}{i}" for i in range(n)])
    if f"{stem}0" in used:
        yield _Alphabet(from_zero)
    yield _Alphabet(from_one, "the tasks are taken to be numbered from 1")
    by_period = defaultdict(list)
    for task, period in enumerate(instance.periods()):
        by_period[str(period)].append(task)
    yield _Alphabet(by_period, "the numbers are taken as periods; equal ones take turns", False)
    for letters in (ascii_uppercase + ascii_lowercase, ascii_lowercase + ascii_uppercase):
        yield _Alphabet(_in_order(letters[:n]))
    if len(first) == 1 and first.isalpha():
        run = [chr(ord(first) + i) for i in range(min(n, len(ascii_lowercase)))]
        if used == set(run):
            yield _Alphabet(_in_order(run), f"the first task is taken to be {first}")


def _in_order(names: Sequence[str]) -> dict[str, list[int]]:
    return {name: [task] for task, name in enumerate(names)}
