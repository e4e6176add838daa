"""A 3DM instance in JSON, or in data written like it."""

from itertools import combinations
from typing import Any

from pinwheel.formats.declared import Census, check_fields
from pinwheel.formats.documents import (
    MAX_TRIPLES,
    field,
    from_document,
    names_in,
    rows_in,
    three_dm_of,
)
from pinwheel.formats.labels import Fields, fields_of, is_descriptive, note_unread
from pinwheel.formats.literals import Braces
from pinwheel.formats.reporting import BadInput, Note, listed, located, shown
from pinwheel.formats.tripartition import tripartition
from pinwheel.problems import Invalid, ThreeDM


def three_dm_in(fields: Fields, key: str, note: Note) -> ThreeDM:
    """`key` is the field that lists the triples."""
    if isinstance(named := fields[key], dict):
        fields = fields | {key: list(named.values())}
    entries = field(fields, key, MAX_TRIPLES)
    if entries and isinstance(entries[0], dict):
        entries = _from_objects(entries, key, note)
    rows = rows_in({key: entries}, key, 3, MAX_TRIPLES)
    if all(isinstance(entry, Braces) for entry in entries):
        rows = _in_order(rows, note)
    sets = {k: names_in(fields, k) for k in "rby"} if all(k in fields for k in "rby") else {}
    others = {k: value for k, value in fields.items() if k != key and k not in sets}
    check_fields(others, Census.of_triples(rows), note)
    return from_document({**sets, "triples": rows}, ThreeDM)


def _from_objects(entries: list[Any], key: str, note: Note) -> list[list[Any]]:
    first = fields_of(entries[0])
    places = list("rby") if first.keys() >= set("rby") else list(first)
    if len(places) > 3:
        places = [place for place in places if not is_descriptive(place) and place != "weight"]
    if len(places) != 3:
        raise BadInput(f'a triple has the keys {listed(list(first))}; call three "r", "b" and "y"')
    rows = []
    unread: dict[str, None] = {}
    for number, entry in enumerate(entries, start=1):
        triple = fields_of(entry) if isinstance(entry, dict) else {}
        with located(f'entry {number} of "{key}"'):
            if not triple.keys() >= set(places):
                raise BadInput(f"expected the keys {listed(places)}, not {shown(entry)}")
        rows.append([triple.pop(place) for place in places])
        unread |= dict.fromkeys(triple)
    note_unread(unread, note, " of the triples")
    return rows


def _in_order(rows: list[list[str]], note: Note) -> list[list[str]]:
    """Triples written as sets need not list their members in the order of R, B and Y."""
    census = Census.of_triples(rows)
    names = list(dict.fromkeys(member for row in rows for member in row))
    if len(names) == sum(map(len, census.parts)) or any(len(set(row)) < 3 for row in rows):
        return rows
    try:
        three_dm_of(rows)
    except (BadInput, Invalid):
        with located("the members of the sets stand in no fixed order"):
            parts = tripartition(names, [pair for row in rows for pair in combinations(row, 2)])
        note(f"the triples are unordered sets; R is taken to be {listed(parts[0])}")
        place = {member: k for k, part in enumerate(parts) for member in part}
        return [sorted(row, key=place.__getitem__) for row in rows]
    return rows
