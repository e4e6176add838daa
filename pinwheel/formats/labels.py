"""What a key, a heading or a label means. JSON, tables and labelled lines share these words."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache
from typing import Any
from unicodedata import normalize

from pinwheel.formats.reporting import BadInput, Note, listed, shown
from pinwheel.problems import PROBLEMS, Problem

Fields = dict[str, Any]

# These describe an instance or give its answer, and cannot change it.
_DESCRIPTIVE = (
    r"\$schema|(?!m(?:ax|in)_)(?:.*_)?(?:id|name|title|label|description|comments?|notes?|author"
    r"|date|url)|source|credit|licen[cs]e|version|format|family|seed|tags|density"
    r"|feasible|schedulable|verdict|expected|answer"
)
_ROLES = {
    "period": r"periods?(?![a-z]).*|[ap] i",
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
    # Beside a schedule, these are known to carry no meaning too.
    "remark": r"(.* )?(comment|note|remark|description|desc|title|author|date|owner|colou?r)s?"
    r"|.* by|(creat|generat|updat|export)ed( ?(at|on|by))?|method|solver|engine|tool|generator"
    r"|run ?time|elapsed.*|seconds|timestamp|valid|status|result|line|reason|conflict|info"
    r"|meta(data)?|extra|reference|paper|doi|location|room|category|team|units?|index|unnamed \d+",
}
_UNSAID = re.compile(r"^(?:task|job|agent)(?:[ _]+|(?=\d))|[\s_]")
SCHEDULE_ROLES = ("word", "schedule", "classes", "residue", "slot", "cuts")
USED_ROLES = (*SCHEDULE_ROLES, "period", "window", "modulus", "task", "problem", "length", "size")


@lru_cache(1024)
def role(label: str) -> str:
    """A key of `_ROLES`, or "". Case, punctuation and a unit in brackets do not count."""
    words = re.sub(r"[\W_]+", " ", re.sub(r"[(\[].*", "", label[:200].lower())).strip()
    found = next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, words)), "")
    return found or "remark" * is_descriptive(label.lower())


def folded(label: str) -> str:
    """Case, spaces and the word "task" do not tell names apart."""
    return _UNSAID.sub("", normalize("NFKC", label).casefold())


def is_descriptive(key: str) -> bool:
    return bool(re.fullmatch(_DESCRIPTIVE, key.rpartition(".")[2]))


def problem_named(value: object) -> Problem | None:
    name = re.sub(r"pinwheel|problem|scheduling|[\W_]", "", str(value).lower())
    name = {"cover": "covering", "exactpacking": "exact"}.get(name, name)
    return next((problem for problem in PROBLEMS if problem == name), None)


def fields_of(document: object, expected: str = "an object like the others") -> Fields:
    """With keys in lower case and without outer spaces."""
    if not isinstance(document, dict):
        raise BadInput(f"expected {expected}, not {shown(document)}")
    fields = {key.strip().lower(): value for key, value in document.items()}
    if len(fields) < len(document):
        raise BadInput("two keys differ only in case or spaces")
    return fields


def first_key(fields: Collection[str], keys: Iterable[str]) -> str | None:
    return next((key for key in keys if key in fields), None)


def unwrapped(fields: Fields, keys: Collection[str], note: Note) -> Fields:
    """The one object that has any of `keys`, joined by the fields of the objects around it."""
    found = list(_holders(fields, keys, ""))
    if len(found) > 1:
        places = listed([path for path, _ in found])
        raise BadInput(f"it holds {len(found):,} instances, under {places}; keep only one")
    path, inside = found[0] if found else ("", fields)
    if path:
        note(f"the instance is taken from {listed([path])}")
    return inside


def _holders(fields: Fields, keys: Collection[str], path: str) -> Iterator[tuple[str, Fields]]:
    if first_key(fields, keys):
        yield path[1:], fields
        return
    for key, value in fields.items():
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, dict):
                for place, inside in _holders(fields_of(child), keys, f"{path}.{key}"):
                    # An outer field keeps its say even where an inner one has the same key.
                    outer = {"outer." * (k in inside) + k: v for k, v in fields.items() if k != key}
                    yield place, outer | inside


def note_unread(keys: Iterable[str], note: Note, of: str = "") -> None:
    if unread := [key for key in keys if not is_descriptive(key)]:
        several = len(unread) > 1
        note(f"the field{'s' * several} {listed(unread)}{of} {'are' if several else 'is'} not read")
