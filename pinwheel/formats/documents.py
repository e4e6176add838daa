"""Graphs, 3DM instances, formulas and lists of periods as JSON documents.

3DM is 3-dimensional matching. Its three sets are called R, B and Y, and in (2,3)-3DM each element
is in two or three triples. A graph has three parts X, Y and Z. A list of periods is an `Instance`,
which is made of *runs*: pairs of a period and the number of tasks that have it.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Any, TypeVar, cast

from pinwheel.formats.formulas import formula_in
from pinwheel.formats.reporting import MAX_DIGITS, BadInput, check_limit, each, located, shown
from pinwheel.problems import Formula, Graph, Instance, Invalid, ThreeDM

Problem = Graph | ThreeDM | Formula | Instance
Kind = TypeVar("Kind", bound=Problem)

MAX_PERIODS = 100_000  # distinct ones
MAX_TASKS = 1_000_000  # that have names or labels
MAX_VERTICES = 30_000
MAX_EDGES = 6 * MAX_VERTICES  # the degree is at most 6, and an edge may be listed from both ends
MAX_TRIPLES = 3_000
MAX_NAME = 1_000  # characters

_TOO_LONG = 10**MAX_DIGITS
# A number that is not whole: 2.5, 2,5, 5/2, a fraction sign such as one half, or sqrt(2).
_REAL = re.compile(
    r"\d*(?:[.,]\d*[1-9]\d*(?:[eE][-+]?\d+)?|[/\u2044]\d+|[\xbc-\xbe\u2150-\u215e])"
    r"|.*(?:Fraction|Rational|sqrt|\u221a|\u03c0|\\pi).*"
)
_GROUPED_DIGITS = re.compile(r"\d{1,3}(?:[.,\s]\d{3})+")  # 1,500 or 1.500 or 1 500
_REAL_PERIODS = (
    "; real periods, such as fractions, are a different problem, which this tool does not decide"
)


def to_document(problem: Problem) -> dict[str, Any]:
    """Return the JSON object for an instance. `from_document` reads it back."""
    if isinstance(problem, Graph):
        x, y, z = map(list, problem.parts)
        return {"x": x, "y": y, "z": z, "edges": [*map(list, problem.edges)]}
    if isinstance(problem, ThreeDM):
        r, b, y = map(list, problem.parts)
        return {"r": r, "b": b, "y": y, "triples": [*map(list, problem.triples)]}
    if isinstance(problem, Formula):
        return {"clauses": [*map(list, problem.clauses)], "variables": problem.variables}
    return {"periods": [*map(list, problem.runs)]}


def from_document(document: Any, kind: type[Kind]) -> Kind:
    """Make an instance of the class `kind` from a JSON object, as `to_document` writes it."""
    if not isinstance(document, dict):
        raise BadInput(f"expected a JSON object, not {shown(document)}")
    if kind is Instance:
        return cast(Kind, instance_of(each(run_of, field(document, "periods"), "periods")))
    if kind is Formula:
        return cast(Kind, formula_in(document))
    if kind is Graph:
        x, y, z = (names_in(document, key) for key in "xyz")
        return cast(Kind, Graph(x, y, z, rows_in(document, "edges", 2, MAX_EDGES)))
    rows = rows_in(document, "triples", 3, MAX_TRIPLES)
    sets = None
    if document.keys() >= {"r", "b", "y"}:
        sets = [names_in(document, key) for key in "rby"]
    return cast(Kind, three_dm_of(rows, sets))


def field(document: dict[str, Any], key: str, most: int | None = None) -> list[Any]:
    """Return the list under `key`, which must be there and have at most `most` entries."""
    if key not in document:
        raise BadInput(f'"{key}" is missing')
    value = document[key]
    if not isinstance(value, list):
        raise BadInput(f'"{key}" must be a list, not {shown(value)}')
    if most is not None and len(value) > most:
        raise BadInput(f'"{key}" has {len(value):,} entries; the limit is {most:,}')
    return value


def name(value: object) -> str:
    """Turn a JSON value into the name of a vertex or an element.

    A whole number stands for its digits. Outer spaces are dropped, and accents are put in one
    Unicode form, so that names which look the same are the same.
    """
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise BadInput(f"{shown(value)} is no name; use a string or a whole number")
    text = unicodedata.normalize("NFC", str(value)).strip()
    if not 0 < len(text) <= MAX_NAME:
        raise BadInput(f"the name {shown(value)} is empty or longer than {MAX_NAME} characters")
    # The categories are control characters, and halves of a character that no file can hold.
    if not text.isprintable() and any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise BadInput(f"the name {shown(value)} holds a control character")
    return text


def names_in(document: dict[str, Any], key: str) -> list[str]:
    """Return the names in one of the three parts of a graph or a 3DM instance."""
    values = field(document, key, MAX_VERTICES // 3)
    with located(f'"{key}"'):
        return list(map(name, values))


def rows_in(document: dict[str, Any], key: str, width: int, most: int) -> list[list[str]]:
    """Return the edges or triples under `key`: at most `most` lists of `width` names each."""
    return each(partial(_row, width), field(document, key, most), key)


def _row(width: int, row: object) -> list[str]:
    """Read one edge or triple, which must be a list of `width` names."""
    if not isinstance(row, list) or len(row) != width:
        raise BadInput(f"expected a list of {width} names, not {shown(row)}")
    return list(map(name, row))


def three_dm_of(rows: Sequence[Sequence[str]], sets: list[list[str]] | None = None) -> ThreeDM:
    """Make a (2,3)-3DM instance from rows of three names, or raise an error if it is not valid.

    `sets` are R, B and Y, if the file declares them. A name that is in several sets is renamed by
    `distinct_elements`.
    """
    (r, b, y), triples = distinct_elements(rows, sets)
    try:
        return ThreeDM(r, b, y, triples)
    except Invalid as error:
        # A misspelled name is a new element, and so shows up first as unequal sets.
        once = [element for element, uses in Counter(chain(*triples)).items() if uses == 1]
        if error.rule == "balance" and once:
            raise BadInput(f"{error}; {shown(once[0])} occurs only once") from None
        raise


def distinct_elements(
    rows: Sequence[Sequence[str]], sets: list[list[str]] | None = None
) -> tuple[list[list[str]], list[list[str]]]:
    """Return the three sets and the triples, renamed so that no two sets share a name.

    The column says which set an element is in, so a name in several columns is several elements.
    They become R:1, B:1 and Y:1. If no `sets` are given, each is what its column holds.
    """
    sets = sets or [list(dict.fromkeys(row[column] for row in rows)) for column in range(3)]
    sets_holding = Counter(element for members in sets for element in set(members))

    def renamed(element: str, column: int) -> str:
        return f"{'RBY'[column]}:{element}" if sets_holding[element] > 1 else element

    new_sets = [[renamed(e, column) for e in members] for column, members in enumerate(sets)]
    new_rows = [[renamed(e, column) for column, e in enumerate(row)] for row in rows]
    return new_sets, new_rows


def positive(value: object, what: str = "period") -> int:
    """Return a value such as 4, 4.0 or "4" as a positive integer. An error calls it `what`."""
    if isinstance(value, str) and value.strip().isdecimal() and len(value) <= MAX_DIGITS:
        value = int(value)
    # From 2**53 on, a float may be a rounded form of the number that was written.
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        advice = _advice_on(str(value)[:200], what)  # the patterns are slow on a long text
        raise BadInput(f"a {what} must be a positive whole number, not {shown(value)}{advice}")
    if value >= _TOO_LONG:
        raise BadInput(f"a {what} may have at most {MAX_DIGITS} digits")
    return value


def _advice_on(written: str, what: str) -> str:
    """Return advice to end the error about `written`, which is no positive whole number.

    There is advice for grouped digits, as in 1,500, and for a period that is a fraction or another
    real number. For anything else the result is "".
    """
    advice = ""
    if _GROUPED_DIGITS.fullmatch(written):
        advice += "; if the mark only groups digits, leave it out"
    if what == "period" and _REAL.fullmatch(written):
        advice += _REAL_PERIODS
    return advice


def instance_of(runs: Sequence[tuple[int, int]]) -> Instance:
    """Make an instance from pairs of a period and a count, if it is within the limit."""
    if not runs:
        raise BadInput("there are no periods")
    check_limit(len({period for period, _ in runs}), MAX_PERIODS, "distinct periods")
    return Instance(runs)


def run_of(entry: object) -> tuple[int, int]:
    """Read one entry of "periods", which is 15 or [15, 6], as a period and a count."""
    if not isinstance(entry, list):
        return positive(entry), 1
    if len(entry) != 2:
        raise BadInput(f"expected [period, count], not {shown(entry)}")
    return positive(entry[0]), positive(entry[1], "count")
