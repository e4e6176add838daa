"""A 3DM instance as three columns of text or CSV."""

import re

from pinwheel.formats.documents import MAX_TRIPLES, name, three_dm_of
from pinwheel.formats.tables import Note, Row, rows_of
from pinwheel.formats.text import BadInput, located
from pinwheel.problems import ThreeDM

_HEADING_ROWS = 10
_TUPLE = re.compile(r"^ *\(([^()\n]*)\),? *$", re.MULTILINE)


def parse_triples(text: str, note: Note) -> ThreeDM:
    rows = rows_of(_TUPLE.sub(r"\1", text))
    if len(rows) > MAX_TRIPLES + _HEADING_ROWS:
        raise BadInput(f"it has {len(rows):,} rows; the limit is {MAX_TRIPLES:,} triples")
    while len(rows) > 1 and sum(map(bool, rows[0].cells)) < 3 and _is_heading(rows):
        note(f"line {rows.pop(0).line} is taken as a title")
    if not rows:
        raise BadInput("it is empty")
    triples = []
    for line, cells in _data(rows, note):
        with located(f"line {line}"):
            if len(filled := [cell for cell in cells if cell]) != 3:
                raise BadInput(f"a triple needs three names, but there are {len(filled)}")
            triples.append(list(map(name, filled)))
    return three_dm_of(triples)


def _data(rows: list[Row], note: Note) -> list[Row]:
    """The rows below the header, cut down to the three columns that hold the elements."""
    top = [cell.lower() for cell in rows[0].cells]
    if all(top.count(key) == 1 for key in "rby") and _is_heading(rows):
        columns = [top.index(key) for key in "rby"]
        return [
            Row(line, [cells[k] for k in columns if k < len(cells)]) for line, cells in rows[1:]
        ]
    # A spreadsheet may add empty columns, and a data frame an unnamed column of row numbers.
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    if len(used) == 4 and not any(top[used[0] : used[1]]):
        rows = [Row(line, cells[used[1] :]) for line, cells in rows]
    if len(rows) > 1 and _is_heading(rows):
        note(f"line {rows.pop(0).line} is taken as the header")
    return rows


def _is_heading(rows: list[Row]) -> bool:
    """Every element occurs twice or more, so a first row of names that never recur is no triple.

    If they look just like the names below, it is rather a triple with a fault, to be reported.
    """
    top, below = set(rows[0].cells) - {""}, {cell for row in rows[1:] for cell in row.cells}
    shapes = {re.sub(r"\d+", "0", cell) for cell in below}
    return top.isdisjoint(below) and not all(re.sub(r"\d+", "0", c) in shapes for c in top)
