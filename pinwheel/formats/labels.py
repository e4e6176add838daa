"""What a label means, be it a key in JSON, the heading of a column, or the word before a colon.

Writers have many words for one thing, so each label is mapped to a *role*: "offset" and "phase"
both have the role "residue". *Fields* are the keys of an object with their values.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import Any
from unicodedata import normalize

from pinwheel.formats.reporting import BadInput, Note, listed, shown
from pinwheel.problems import PROBLEMS, Problem

Fields = dict[str, Any]

# Keys that describe an instance or give its answer, and so cannot change it. A word may come before
# some, as in "task_id", but "max_id" would be a size.
_DESCRIPTIVE = (
    r"\$schema|(?!m(?:ax|in)_)(?:.*_)?(?:id|name|title|label|description|comments?|notes?|author"
    r"|date|url)|source|credit|licen[cs]e|version|format|family|seed|tags|density"
    r"|feasible|schedulable|verdict|expected|answer"
)
# For each role, the labels that have it, in lower case and with spaces for punctuation. So a_i is
# "a i" here. The first role that matches counts.
_ROLES = {
    "period": r"periods?(?![a-z]).*|[ap] i",
    # Beside a schedule these are other words for the periods. Beside a column of periods they are a
    # further demand, such as a deadline.
    "window": r"instance|(window|deadline|interval|task ?period)s?",
    "count": r"counts?|multiplicit(y|ies)|copies|quantity|qty|times",
    "size": r"[nk]|size|(n|num|number of) ?(tasks|periods)",
    "task": r"(task|job|agent|name|label)s?( ?(name|id|label|number|no|index)s?)?",
    "slot": r"(time ?)?(slot|step)s?|t|time|day|tick|hour|week|round|position",
    "residue": r"(residue|offset|phase|remainder)s?|r( i)?"
    r"|(start|starting|first)s?( ?(slot|time|day|run|offset|at)s?)?",
    "modulus": r"modul(us|i|o)|mod|m( i)?|every|stride",
    "word": r"cycle|word|sequence|pattern|timeline|cyclic ?schedule",
    "schedule": r"((the|found|valid|final) )*(schedule|solution|assignments?)( found)?",
    "classes": r"(residue ?)?class(es)?|congruences?",
    "cuts": "cuts",
    "length": r"(cycle ?)?length|hyper ?period|lcm",
    "problem": r"problem( ?type)?|variant|mode|type|kind",
    # Labels that say nothing about the problem. `role` adds those of `_DESCRIPTIVE`.
    "remark": r"(.* )?(comment|note|remark|description|desc|title|author|date|owner|colou?r)s?"
    r"|.* by|(creat|generat|updat|export)ed( ?(at|on|by))?|method|solver|engine|tool|generator"
    r"|run ?time|elapsed.*|seconds|timestamp|valid|status|result|line|reason|conflict|info"
    r"|meta(data)?|extra|reference|paper|doi|location|room|category|team|units?|index|unnamed \d+",
}
# What does not tell names apart: the "task" of "task 1", spaces, and the punctuation of LaTeX.
_INSIGNIFICANT = re.compile(r"^(?:task|job|agent)(?:[ _]+|(?=\d))|[\s_{}\\]")
_IN_MARKUP = re.compile(r"(\*{1,3}|\$)(?P<name>[^*$]+)\1")  # Markdown's *fan*, or LaTeX's $x_1$
# The roles of labels under which a schedule stands, and of all those that `verify` uses.
SCHEDULE_ROLES = ("word", "schedule", "classes", "residue", "slot", "cuts")
USED_ROLES = (*SCHEDULE_ROLES, "period", "window", "modulus", "task", "problem", "length", "size")


@lru_cache(1024)
def role(label: str) -> str:
    """Return the role of a label, or "" if it has none that is known.

    Case, punctuation and a unit in brackets do not count.

    >>> role("Period (days)"), role("phase"), role("weight")
    ('period', 'residue', '')
    """
    without_unit = re.sub(r"[(\[].*", "", label[:200].lower())  # no known label is longer
    words = re.sub(r"[\W_]+", " ", without_unit).strip()
    for name, pattern in _ROLES.items():
        if re.fullmatch(pattern, words):
            return name
    return "remark" if is_descriptive(label.lower()) else ""


def folded(label: str) -> str:
    """Return a form of a task's name that is the same for its likely spellings.

    >>> folded("Task Main_Pump") == folded("main pump")
    True
    """
    label = normalize("NFKC", label).casefold()
    if marked_up := _IN_MARKUP.fullmatch(label):
        label = marked_up["name"]
    return _INSIGNIFICANT.sub("", label)


def is_descriptive(key: str) -> bool:
    """Whether a key in lower case, such as "author" or "id", cannot change the instance.

    A key from a nested object has its path in front, as in "meta.author". Only its last piece is
    judged.
    """
    return bool(re.fullmatch(_DESCRIPTIVE, key.rpartition(".")[2]))


def problem_named(value: object) -> Problem | None:
    """Return the problem that a value such as "Pinwheel Covering" names, or None if it names none.

    The problems are "packing", "covering" and "exact".
    """
    name = re.sub(r"pinwheel|problem|scheduling|[\W_]", "", str(value).lower())
    name = {"cover": "covering", "exactpacking": "exact"}.get(name, name)
    return next((problem for problem in PROBLEMS if problem == name), None)


def fields_of(document: object, expected: str = "an object like the others") -> Fields:
    """Return a JSON object with its keys in lower case and without outer spaces.

    Any other value is refused, with a message that says what was `expected`.
    """
    if not isinstance(document, dict):
        raise BadInput(f"expected {expected}, not {shown(document)}")
    fields = {key.strip().lower(): value for key, value in document.items()}
    if len(fields) < len(document):
        raise BadInput("two keys differ only in case or spaces")
    return fields


def first_key(fields: Collection[str], keys: Iterable[str]) -> str | None:
    """Return the first of `keys` that is among the fields, if any is."""
    return next((key for key in keys if key in fields), None)


def unwrapped(fields: Fields, keys: Collection[str], note: Note) -> Fields:
    """Find the one object, at any depth, that has any of `keys`, and return its fields.

    The fields of the objects around it are added, since they may say something about it. So
    {"q": 2, "data": {"triples": ...}} gives {"q": 2, "triples": ...}. If there is no such object,
    `fields` comes back as it is. Several are refused.
    """
    found = list(_objects_with(keys, fields, path=[]))
    if not found:
        return fields
    if len(found) > 1:
        places = listed([path for path, _ in found])
        raise BadInput(f"it holds {len(found):,} instances, under {places}; keep only one")
    path, inside = found[0]
    if path:
        note(f"the instance is taken from {listed([path])}")
    return inside


def _objects_with(
    keys: Collection[str], fields: Fields, path: list[str]
) -> Iterator[tuple[str, Fields]]:
    """Yield the path, such as "data.instance", and the fields of each object with any of `keys`.

    `path` holds the keys that led to `fields`. The search does not go on inside an object that is
    found. The fields of the objects around it are added to its own.
    """
    if first_key(fields, keys):
        yield ".".join(path), fields
        return
    for key, value in fields.items():
        children = value if isinstance(value, list) else [value]
        for child in children:
            if not isinstance(child, dict):
                continue
            for place, inner in _objects_with(keys, fields_of(child), [*path, key]):
                # Where an inner field has the same key, the outer one is kept as "outer.q".
                outer = {
                    f"outer.{other}" if other in inner else other: its_value
                    for other, its_value in fields.items()
                    if other != key
                }
                yield place, outer | inner


def note_unread(keys: Iterable[str], note: Note, of: str = "") -> None:
    """Tell the user that these fields are not read. `of` says whose, as in " of the tasks".

    Fields that only describe the instance are not worth a note.
    """
    unread = [key for key in keys if not is_descriptive(key)]
    if len(unread) == 1:
        note(f"the field {listed(unread)}{of} is not read")
    elif unread:
        note(f"the fields {listed(unread)}{of} are not read")
