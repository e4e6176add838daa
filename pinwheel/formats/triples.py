"""A 3DM instance, from the fields of a document."""

from itertools import combinations
from typing import Any

from pinwheel.formats.declared import Census, check_fields
from pinwheel.formats.documents import MAX_TRIPLES, field, from_document, rows_in
from pinwheel.formats.labels import Fields, fields_of, is_descriptive, note_unread
from pinwheel.formats.literals import Braces
from pinwheel.formats.reporting import BadInput, Note, listed, located
from pinwheel.formats.source_rows import fields_in_rows, is_three_dm
from pinwheel.formats.tables import Table
from pinwheel.formats.tripartition import tripartition
from pinwheel.problems import ThreeDM

__all__ = ["parse_triples", "three_dm_in"]


def parse_triples(text: str, note: Note) -> ThreeDM:
    """From three columns of text or CSV."""
    return three_dm_in(fields_in_rows(text, note, may_be_edges=False), "triples", note)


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
    sets = {k: fields[k] for k in "rby"} if all(k in fields for k in "rby") else {}
    others = {k: value for k, value in fields.items() if k != key and k not in sets}
    check_fields(others, Census.of(rows), note)
    return from_document({**sets, "triples": rows}, ThreeDM)


def _from_objects(entries: list[Any], key: str, note: Note) -> list[list[Any]]:
    table = Table.of_objects(entries, key)
    first = list(fields_of(entries[0]))
    places = list("rby") if set(first) >= set("rby") else first
    if len(places) > 3:
        places = [place for place in places if not is_descriptive(place) and place != "weight"]
    if len(places) != 3:
        raise BadInput(f'a triple has the keys {listed(first)}; call three "r", "b" and "y"')
    note_unread((h for h in table.columns if h not in places), note, " of the triples")
    return table.read(lambda *triple: list(triple), *places)


def _in_order(rows: list[list[str]], note: Note) -> list[list[str]]:
    """Triples written as sets need not list their members in the order of R, B and Y."""
    names = list(dict.fromkeys(member for row in rows for member in row))
    is_ordered = len(names) == sum(map(len, Census.of(rows).parts)) or is_three_dm(rows)
    if is_ordered or any(len(set(row)) < 3 for row in rows):
        return rows
    with located("the members of the sets stand in no fixed order"):
        parts = tripartition(names, [pair for row in rows for pair in combinations(row, 2)])
    note(f"the triples are unordered sets; R is taken to be {listed(parts[0])}")
    place = {member: k for k, part in enumerate(parts) for member in part}
    return [sorted(row, key=place.__getitem__) for row in rows]
