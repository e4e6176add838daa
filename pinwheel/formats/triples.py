"""Making a 3DM instance from the fields of a document.

3DM is 3-dimensional matching: there are three sets R, B and Y, and triples with one element from
each. In (2,3)-3DM every element is in two or three triples. *Fields* are the keys of a JSON object
with their values.
"""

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
    """Read a (2,3)-3DM instance from three columns of text or CSV."""
    return three_dm_in(fields_in_rows(text, note, may_be_edges=False), "triples", note)


def three_dm_in(fields: Fields, key: str, note: Note) -> ThreeDM:
    """Make a (2,3)-3DM instance from fields, of which `key` lists the triples."""
    return from_document(checked_triples(fields, key, note), ThreeDM)


def checked_triples(fields: Fields, key: str, note: Note) -> Fields:
    """Return "triples" as lists of three names, with the sets "r", "b" and "y" if all are given.

    `key` is the field that lists the triples. All other fields are checked against them.
    """
    if isinstance(fields[key], dict):  # each triple stands under a name of its own
        fields = fields | {key: list(fields[key].values())}
    entries = field(fields, key, MAX_TRIPLES)
    if entries and isinstance(entries[0], dict):
        entries = _objects_as_lists(entries, key, note)
    rows = rows_in({key: entries}, key, 3, MAX_TRIPLES)
    # Triples that were written as sets, as in {a, c, e}, may have their members in any order.
    if all(isinstance(entry, Braces) for entry in entries):
        rows = _sets_in_order(rows, note)
    sets = {}
    if fields.keys() >= {"r", "b", "y"}:
        sets = {letter: fields[letter] for letter in "rby"}
    others = {other: fields[other] for other in fields if other != key and other not in sets}
    check_fields(others, Census.of(rows), note)
    return {**sets, "triples": rows}


def _objects_as_lists(entries: list[Any], key: str, note: Note) -> list[list[Any]]:
    """Turn triples such as {"r": 0, "b": 1, "y": 0} into lists.

    If the keys are not r, b and y, the first object must have just three that could hold elements.
    """
    table = Table.of_objects(entries, key)
    first_keys = list(fields_of(entries[0]))
    places = ["r", "b", "y"] if set(first_keys) >= {"r", "b", "y"} else first_keys
    if len(places) > 3:
        places = [place for place in places if not is_descriptive(place) and place != "weight"]
    if len(places) != 3:
        raise BadInput(f'a triple has the keys {listed(first_keys)}; call three "r", "b" and "y"')
    unread = [heading for heading in table.columns if heading not in places]
    note_unread(unread, note, " of the triples")
    return table.read(lambda *triple: list(triple), *places)


def _sets_in_order(rows: list[list[str]], note: Note) -> list[list[str]]:
    """Put the members of triples that were written as sets into the order R, B, Y.

    The written order is kept if it can be meant: if each name keeps to one column, or the rows are
    a valid instance as they stand, or some row repeats a name and so is no set.

    Otherwise the names are split into three equal sets so that each triple has one from each set,
    and the triples are sorted by those.
    """
    names = list(dict.fromkeys(member for row in rows for member in row))
    names_keep_to_columns = len(names) == sum(map(len, Census.of(rows).parts))
    if names_keep_to_columns or is_three_dm(rows) or any(len(set(row)) < 3 for row in rows):
        return rows
    with located("the members of the sets stand in no fixed order"):
        parts = tripartition(names, [pair for row in rows for pair in combinations(row, 2)])
    note(f"the triples are unordered sets; R is taken to be {listed(parts[0])}")
    part_of = {member: k for k, part in enumerate(parts) for member in part}
    return [sorted(row, key=part_of.__getitem__) for row in rows]
