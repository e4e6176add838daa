"""Checking the sizes and sets that a file declares against the triples or edges that it lists.

An element that is declared but in no triple makes the answer no, so it must not just disappear.

The rows of a file are the triples of a 3-dimensional matching instance, or the edges of a graph
with three equal parts. Its *fields* are the keys and values beside them, such as "q": 2 or "x":
["a", "b"].
"""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple, Self

from pinwheel.formats.documents import name
from pinwheel.formats.labels import Fields, is_descriptive, note_unread
from pinwheel.formats.reporting import BadInput, Note, listed, readings, shown

# Keys whose value is a size. A key from a nested object has its path in front, as in "meta.q".
SIZE_KEY = re.compile(
    r"""(?:.*\.)?+
    (?: [qnmrbwxyz] | \|\w\| | size | count | cardinality | shape | dims   # q, |X|
      | \w+_per_(?:set|part|side)                                         # elements_per_set
      | (?:n|num|size|len)_?[rbwxyz]                                      # nx, size_r
      | (?:total_)? (?: n_? | num(?:ber)?[_ ]?(?:of[_ ]?)? )?             # num_vertices, set size
        (?: universe | domain | ground_?set
          | (?:set|part|[rbwxyz](?=_)|sizes?|element|vertex|vertices|node|triplet?|edge)s? )
        [_ ]? (?:sizes?|count)? )""",
    re.VERBOSE,
)
# Among those: keys that count the triples or edges, keys that could count them or the elements,
# and keys that may count the elements of all three sets together.
_COUNTS_ROWS = re.compile(r"(?:.*\.)?(?:m|\|[mtse]\|)|.*(?:tripl|tuple|edge|link).*")
_COUNTS_EITHER = re.compile(r"(?:.*\.)?(?:[nm]|size|count)")
_COUNTS_ALL_ELEMENTS = re.compile(r"(?!.*_per_).*(?:elements|vertices|nodes).*")
# Keys of a list that surely is a set of elements, such as "w", and of one that surely is not.
_SET_KEY = re.compile(r"[a-z]\d?|.*(?:sets?|parts?|universe|elements|vertices|nodes)(?:[_.].*)?")
_NO_SET_KEY = re.compile(r".*(?:solution|matching|cover|weight|cost|ind[ei]).*")
# Keys that would add a demand to the problem.
_CONSTRAINT_KEYS = ("required", "forced", "fixed", "forbidden", "excluded")


class Census(NamedTuple):
    """What the rows of a file really hold. A row is a triple or an edge."""

    row: str  # "triple" or "edge"
    rows: Collection[int]  # their number; an edge that is listed twice may count once or twice
    parts: Sequence[set[str]]  # the names in each column of the triples, or all ends of edges
    sizes: Collection[int]  # each number that could be called a size: of a part, or of all parts
    words: str  # all this, for a message

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]]) -> Self:
        """Count what these triples or edges hold."""
        names = {name for row in rows for name in row}
        if rows and len(rows[0]) == 3:
            columns = [{row[k] for row in rows} for k in range(3)]
            r, b, y = map(len, columns)
            words = f"there are {len(rows):,} triples over sets of {r:,}, {b:,} and {y:,} elements"
            return cls("triple", {len(rows)}, columns, {r, b, y, len(names)}, words)
        distinct = len(set(map(frozenset, rows)))
        words = f"there are {distinct:,} edges on {len(names):,} vertices"
        # A graph has three equal parts, so a third of its vertices is a size too.
        return cls("edge", {len(rows), distinct}, [names], {len(names), len(names) // 3}, words)

    def refusal(self, declared: str) -> BadInput:
        """Make the error for a declaration, given in words, that does not agree with the rows."""
        return BadInput(
            f"{declared}, but {self.words}. Whatever is declared must be in some {self.row}; "
            "add what is missing, or correct the declaration"
        )


def fits(numbers: Sequence[int], census: Census) -> bool:
    """Whether sizes with no names, such as a first line "3 6", agree with the rows.

    Each must be the size of a set, except that one may be the number of rows.
    """
    others = [number for number in numbers if number not in census.sizes]
    return len(others) <= 1 and all(number in census.rows for number in others)


def check_fields(fields: Fields, census: Census, note: Note) -> None:
    """Check the fields that stand beside the triples or edges.

    A size or a set must agree with the rows. A field that adds a constraint is refused. Any other
    field gets a note, unless it only describes the instance.
    """
    unread = []
    for key, value in flattened(fields):
        if value and key in _CONSTRAINT_KEYS:
            raise BadInput(f"{shown(key)} makes it another problem, which is not read; remove it")
        may_be_set = is_names(value) and not re.search("size|count|shape|dims", key)
        values = value if isinstance(value, list) else [value]
        sizes = [int(entry) for entry in values if _is_whole_number(entry)]
        if may_be_set:
            if _looks_like_set(key, value, census):
                _check_set(key, value, census)
            else:
                unread.append(key)
        elif sizes and SIZE_KEY.fullmatch(key):
            for size in sizes:
                _check_size(key, size, census, note)
        else:
            unread.append(key)
    note_unread(unread, note)


def _check_size(key: str, number: int, census: Census, note: Note) -> None:
    """Refuse a declared size that is not the true number of whatever its key counts.

    A key such as "m" or "edges" counts the rows, and most others count the elements of a set. But
    "n", "m", "size" and "count" are vague. If one of them fits only its less usual meaning, it is
    accepted with a note.
    """
    usual = census.rows if _COUNTS_ROWS.fullmatch(key) else census.sizes
    if number in usual:
        return
    if _COUNTS_ALL_ELEMENTS.fullmatch(key) and number == sum(map(len, census.parts)):
        return
    if not _COUNTS_EITHER.fullmatch(key) or number not in (*census.rows, *census.sizes):
        raise census.refusal(f"{shown(key)} declares {shown(number)}")
    of_rows, of_a_set = f"the number of {census.row}s", "the size of a set"
    if number in census.rows:
        taken, other = (of_rows, "as it is read"), (of_a_set, 'call it "q"')
    else:
        taken, other = (of_a_set, "as it is read"), (of_rows, f'call it "{census.row}_count"')
    note(readings(shown(key), taken, other))


def _looks_like_set(key: str, values: list[Any], census: Census) -> bool:
    """Whether a list is meant as a set of elements or vertices, and so must agree with the rows.

    It is not if it repeats a member, or has a key such as "solution". Otherwise it is if it holds
    just the names of one column or of all rows, or if it mixes names from the rows with others. Any
    other list is judged by its key.
    """
    try:
        members = set(map(name, values))
    except BadInput:
        return False
    if len(members) < len(values) or _NO_SET_KEY.fullmatch(key):
        return False
    used = set().union(*census.parts)
    if members in (used, *census.parts):
        return True
    # Only some of the names are here. Beside triples that is a faulty set, but beside edges it may
    # well be one part of the graph, and so is not checked.
    if members <= used:
        return bool(_SET_KEY.fullmatch(key)) and census.row == "triple"
    return bool(_SET_KEY.fullmatch(key)) or not members.isdisjoint(used)


def _check_set(key: str, values: list[Any], census: Census) -> None:
    """Refuse a declared set, unless it is exactly what one column holds, or all columns."""
    members = list(map(name, values))
    used = set().union(*census.parts)
    unused = [member for member in members if member not in used]
    if unused:
        raise BadInput(
            f"{shown(key)} declares {listed(unused)}, which no {census.row} holds; "
            f"the paper's source problems need each to be in some {census.row}"
        )
    if set(members) not in (used, *census.parts):
        raise BadInput(f"the set {shown(key)} is not what any one place of the triples holds")


def flattened(fields: Fields) -> Iterator[tuple[str, Any]]:
    """Yield each key with its value, opening whatever may hold sizes or sets inside it.

    - {"meta": {"q": 2}} gives "meta.q".
    - A list of three lists under "sets" gives "sets.1", "sets.2" and "sets.3".
    - A list of objects, such as [{"id": "a"}], gives their ids or names.

    Fields that only describe the instance are left out.
    """
    for key, value in fields.items():
        if isinstance(value, dict):
            inner = {f"{key}.{inner_key.lower()}": member for inner_key, member in value.items()}
            yield from flattened(inner)
        elif is_descriptive(key):
            continue
        elif _is_three_sets(key, value):
            for number, members in enumerate(value, start=1):
                yield f"{key}.{number}", members
        else:
            yield key, _ids_for_objects(value)


def _is_three_sets(key: str, value: Any) -> bool:
    """Whether a value is three lists of names, and its key does not say that it is a solution.

    Other keys that name no sets, such as "weights" and "triangles", are ruled out too.
    """
    if _NO_SET_KEY.fullmatch(key) or key == "triangles":
        return False
    return isinstance(value, list) and len(value) == 3 and all(map(is_names, value))


def _ids_for_objects(value: Any) -> Any:
    """Replace a list of objects by their ids or names. Any other value stays as it is."""
    if isinstance(value, list) and value:
        for key in ("id", "name"):
            if all(type(entry) is dict and key in entry for entry in value):
                return [entry[key] for entry in value]
    return value


def is_names(value: Any) -> bool:
    """Whether a JSON value is a list of one or more strings or numbers."""
    return isinstance(value, list) and bool(value) and set(map(type, value)) <= {str, int, float}


def _is_whole_number(value: Any) -> bool:
    """Whether a JSON value is like 3, 3.0 or "3"."""
    if isinstance(value, str):
        return bool(re.fullmatch(r" *[0-9]{1,18} *", value))
    return type(value) is int or (type(value) is float and value.is_integer())
