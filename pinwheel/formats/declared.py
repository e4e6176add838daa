"""Sizes and sets that a file declares, held against what it lists.

An element that is declared but in no triple makes the answer no, so it must not just disappear.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple, Self

from pinwheel.formats.documents import name
from pinwheel.formats.labels import Fields, is_descriptive, note_unread
from pinwheel.formats.reporting import BadInput, Note, listed, readings, shown

SIZE_KEY = re.compile(
    r"(?:.*\.)?+(?:[qnmrbwxyz]|\|\w\||size|count|cardinality|shape|dims|\w+_per_(?:set|part|side)"
    r"|(?:n|num|size|len)_?[rbwxyz]|(?:total_)?(?:n_?|num(?:ber)?[_ ]?(?:of[_ ]?)?)?"
    r"(?:universe|domain|ground_?set|(?:set|part|[rbwxyz](?=_)|sizes?|element|vertex|vertices|node|triplet?|edge)s?)"
    r"[_ ]?(?:sizes?|count)?)"
)
_ROWS_KEY = re.compile(r"(?:.*\.)?(?:m|\|[mtse]\|)|.*(?:tripl|tuple|edge|link).*")
_VAGUE_KEY = re.compile(r"(?:.*\.)?(?:[nm]|size|count)")
_TOTAL_KEY = re.compile(r"(?!.*_per_).*(?:elements|vertices|nodes).*")
_SET_KEY = re.compile(r"[a-z]\d?|.*(?:sets?|parts?|universe|elements|vertices|nodes)(?:[_.].*)?")
_OTHER_LIST = re.compile(r".*(?:solution|matching|cover|weight|cost|ind[ei]).*")


class Census(NamedTuple):
    """What the rows of a file hold."""

    row: str
    rows: Collection[int]  # their number, in each way of counting
    parts: Sequence[set[str]]
    sizes: Collection[int]  # of a part, or of all parts together
    words: str

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]]) -> Self:
        names = {name for row in rows for name in row}
        if rows and len(rows[0]) == 3:
            columns = [{row[k] for row in rows} for k in range(3)]
            r, b, y = map(len, columns)
            words = f"there are {len(rows):,} triples over sets of {r:,}, {b:,} and {y:,} elements"
            return cls("triple", {len(rows)}, columns, {r, b, y, len(names)}, words)
        distinct = len(set(map(frozenset, rows)))
        words = f"there are {distinct:,} edges on {len(names):,} vertices"
        return cls("edge", {len(rows), distinct}, [names], {len(names), len(names) // 3}, words)

    def refusal(self, declared: str) -> BadInput:
        return BadInput(
            f"{declared}, but {self.words}. Whatever is declared must be in some {self.row}; "
            "add what is missing, or correct the declaration"
        )


def fits(numbers: Sequence[int], census: Census) -> bool:
    """Sizes with no names: each counts the elements or the rows, and only one the rows."""
    others = [number for number in numbers if number not in census.sizes]
    return len(others) <= 1 and all(number in census.rows for number in others)


def _check_size(key: str, number: int, census: Census, note: Note) -> None:
    declared = f"{shown(key)} declares {shown(number)}"
    allowed = census.rows if _ROWS_KEY.fullmatch(key) else census.sizes
    is_total = _TOTAL_KEY.fullmatch(key) and number == sum(map(len, census.parts))
    if number in allowed or is_total:
        return
    if not (_VAGUE_KEY.fullmatch(key) and number in (*census.rows, *census.sizes)):
        raise census.refusal(declared)
    counted, size = f"the number of {census.row}s", "the size of a set"
    read, other = (counted, size) if number in census.rows else (size, counted)
    how = 'call it "q"' if other == size else f'call it "{census.row}_count"'
    note(readings(shown(key), (read, "as it is read"), (other, how)))


def check_fields(fields: Fields, census: Census, note: Note) -> None:
    """Each of these fields agrees with the rows, or is mentioned, or is only a description."""
    unread = []
    for key, value in flattened(fields):
        numbers = [n for n in (value if isinstance(value, list) else [value]) if _is_count(n)]
        is_set = is_names(value) and not re.search("size|count|shape|dims", key)
        if value and re.fullmatch("required|forced|fixed|forbidden|excluded", key):
            raise BadInput(f"{shown(key)} makes it another problem, which is not read; remove it")
        if not is_set and numbers and SIZE_KEY.fullmatch(key):
            for number in numbers:
                _check_size(key, int(number), census, note)
        elif not (is_set and _is_checked_set(key, value, census)):
            unread.append(key)
    note_unread(unread, note)


def flattened(fields: Fields) -> Iterator[tuple[str, Any]]:
    """The fields, with an object or a list of three lists given member by member."""
    for key, value in fields.items():
        entries = value if isinstance(value, list) else []
        is_other = _OTHER_LIST.fullmatch(key) or key == "triangles"
        if isinstance(value, dict):
            yield from flattened({f"{key}.{k.lower()}": member for k, member in value.items()})
        elif is_descriptive(key):
            continue
        elif len(entries) == 3 and all(map(is_names, entries)) and not is_other:
            yield from ((f"{key}.{k}", member) for k, member in enumerate(entries, start=1))
        else:  # the members of a set may be written as objects
            ids = [k for k in ("id", "name") if all(type(e) is dict and k in e for e in entries)]
            yield key, [entry[ids[0]] for entry in entries] if ids and entries else value


def is_names(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and set(map(type, value)) <= {str, int, float}


def _is_count(value: Any) -> bool:
    if isinstance(value, str):
        return bool(re.fullmatch(r" *[0-9]{1,18} *", value))
    return type(value) is int or (type(value) is float and value.is_integer())


def _is_checked_set(key: str, values: list[Any], census: Census) -> bool:
    """False if the list does not look like a set of elements."""
    try:
        members = dict.fromkeys(map(name, values))
    except BadInput:
        return False
    used = set().union(*census.parts)
    if len(members) < len(values) or _OTHER_LIST.fullmatch(key):
        return False
    if members.keys() in (used, *census.parts):
        return True
    unused = [member for member in members if member not in used]
    if unused and (_SET_KEY.fullmatch(key) or len(unused) < len(members)):
        raise BadInput(
            f"{shown(key)} declares {listed(unused)}, which no {census.row} holds; "
            f"the paper's source problems need each to be in some {census.row}"
        )
    if _SET_KEY.fullmatch(key) and census.row == "triple":
        raise BadInput(f"the set {shown(key)} is not what any one place of the triples holds")
    return False
