"""Graphs, 3DM instances, formulas and lists of periods as JSON documents."""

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
MAX_EDGES = 6 * MAX_VERTICES  # each may be listed in both directions
MAX_TRIPLES = 3_000
MAX_NAME = 1_000

_TOO_LONG = 10**MAX_DIGITS
_REAL = re.compile(
    r"\d*(?:[.,]\d*[1-9]\d*(?:[eE][-+]?\d+)?|[/\u2044]\d+|[\xbc-\xbe\u2150-\u215e])"
    r"|.*(?:Fraction|Rational|sqrt|\u221a|\u03c0|\\pi).*"
)
_REAL_PERIODS = (
    "; real periods, such as fractions, are a different problem, which this tool does not decide"
)


def to_document(problem: Problem) -> dict[str, Any]:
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
    sets = [names_in(document, key) for key in "rby"] if document.keys() >= set("rby") else None
    return cast(Kind, three_dm_of(rows, sets))


def field(document: dict[str, Any], key: str, most: int | None = None) -> list[Any]:
    """The list under `key`."""
    if key not in document:
        raise BadInput(f'"{key}" is missing')
    if not isinstance(value := document[key], list):
        raise BadInput(f'"{key}" must be a list, not {shown(value)}')
    if most is not None and len(value) > most:
        raise BadInput(f'"{key}" has {len(value):,} entries; the limit is {most:,}')
    return value


def name(value: object) -> str:
    """Names are text. Whole numbers count as their digits; outer spaces and Unicode form don't."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise BadInput(f"{shown(value)} is no name; use a string or a whole number")
    text = unicodedata.normalize("NFC", str(value)).strip()
    if not 0 < len(text) <= MAX_NAME:
        raise BadInput(f"the name {shown(value)} is empty or longer than {MAX_NAME} characters")
    if not text.isprintable() and any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise BadInput(f"the name {shown(value)} holds a control character")
    return text


def names_in(document: dict[str, Any], key: str) -> list[str]:
    values = field(document, key, MAX_VERTICES // 3)
    with located(f'"{key}"'):
        return list(map(name, values))


def rows_in(document: dict[str, Any], key: str, width: int, most: int) -> list[list[str]]:
    return each(partial(_row, width), field(document, key, most), key)


def _row(width: int, row: object) -> list[str]:
    if not isinstance(row, list) or len(row) != width:
        raise BadInput(f"expected a list of {width} names, not {shown(row)}")
    return list(map(name, row))


def three_dm_of(rows: Sequence[Sequence[str]], sets: list[list[str]] | None = None) -> ThreeDM:
    """The column says which set an element is in, so a name in several columns is several
    elements. They are told apart as R:1, B:1 and Y:1."""
    sets = sets or [list(dict.fromkeys(row[k] for row in rows)) for k in range(3)]
    columns = Counter(e for members in sets for e in set(members))

    def element(k: int, e: str) -> str:
        return f"{'RBY'[k]}:{e}" if columns[e] > 1 else e

    r, b, y = ([element(k, e) for e in members] for k, members in enumerate(sets))
    triples = [[element(k, e) for k, e in enumerate(row)] for row in rows]
    try:
        return ThreeDM(r, b, y, triples)
    except Invalid as error:
        # A misspelled name is a new element, and so shows up first as unequal sets.
        once = [e for e, uses in Counter(chain(*triples)).items() if uses == 1]
        if error.rule == "balance" and once:
            raise BadInput(f"{error}; {shown(once[0])} occurs only once") from None
        raise


def positive(value: object, what: str = "period") -> int:
    if isinstance(value, str) and value.strip().isdecimal() and len(value) <= MAX_DIGITS:
        value = int(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        why = _REAL_PERIODS * bool(what == "period" and _REAL.fullmatch(str(value)[:200]))
        if re.fullmatch(r"\d{1,3}(?:[.,\s]\d{3})+", str(value)[:200]):
            why = "; if the mark only groups digits, leave it out" + why
        raise BadInput(f"a {what} must be a positive whole number, not {shown(value)}{why}")
    if value >= _TOO_LONG:
        raise BadInput(f"a {what} may have at most {MAX_DIGITS} digits")
    return value


def instance_of(runs: Sequence[tuple[int, int]]) -> Instance:
    if not runs:
        raise BadInput("there are no periods")
    check_limit(len({period for period, _ in runs}), MAX_PERIODS, "distinct periods")
    return Instance(runs)


def run_of(entry: object) -> tuple[int, int]:
    if not isinstance(entry, list):
        return positive(entry), 1
    if len(entry) != 2:
        raise BadInput(f"expected [period, count], not {shown(entry)}")
    return positive(entry[0]), positive(entry[1], "count")
