"""Finding the instance in structured data, and accounting for every field beside it."""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from pinwheel.formats.reporting import BadInput, Note, listed

Fields = dict[str, Any]

# These describe an instance or give its answer, and cannot change it.
_DESCRIPTIVE = re.compile(
    r"\$schema|(?!m(?:ax|in)_)(?:.*_)?(?:id|name|title|label|description|comments?|notes?|author|date|url)"
    r"|source|credit|licen[cs]e|version|format|family|seed|tags|density"
    r"|feasible|schedulable|verdict|expected|answer"
)


def fields_of(document: dict[str, Any]) -> Fields:
    """With keys in lower case and without outer spaces."""
    fields = {key.strip().lower(): value for key, value in document.items()}
    if len(fields) < len(document):
        raise BadInput("two keys differ only in case or spaces")
    return fields


def first_key(fields: Fields, keys: Iterable[str]) -> str | None:
    return next((key for key in keys if key in fields), None)


def unwrapped(fields: Fields, keys: Collection[str], note: Note) -> Fields:
    """The one object that has any of `keys`, joined by the fields of the objects around it."""
    found = list(_holders(fields, keys, ()))
    if len(found) > 1:
        places = listed([".".join(path) for path, _ in found])
        raise BadInput(f"it holds {len(found):,} instances, under {places}; keep only one")
    if not found or not found[0][0]:
        return fields
    path, inside = found[0]
    note(f"the instance is taken from {listed(['.'.join(path)])}")
    return inside


def _holders(
    fields: Fields, keys: Collection[str], path: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], Fields]]:
    if any(key in fields for key in keys):
        yield path, fields
        return
    for key, value in fields.items():
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, dict):
                for place, inside in _holders(fields_of(child), keys, (*path, key)):
                    # An outer field keeps its say even where an inner one has the same key.
                    outer = {
                        f"outer.{k}" if k in inside else k: v for k, v in fields.items() if k != key
                    }
                    yield place, outer | inside


def is_descriptive(key: str) -> bool:
    return bool(_DESCRIPTIVE.fullmatch(key.rpartition(".")[2]))


def note_unread(keys: Iterable[str], note: Note, of: str = "") -> None:
    if unread := [key for key in keys if not is_descriptive(key)]:
        several = len(unread) > 1
        note(f"the field{'s' * several} {listed(unread)}{of} {'are' if several else 'is'} not read")
