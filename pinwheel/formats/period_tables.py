"""Periods in a table with a header, above them or to their left."""

import re

from pinwheel.formats.documents import instance_of
from pinwheel.formats.numerals import parse_number, parse_run
from pinwheel.formats.reporting import BadInput, Note, located, shown
from pinwheel.formats.tables import Row, is_indexed, is_numbering, rows_of
from pinwheel.problems import Instance

MAX_ROWS = 200_000
COUNTS = ("count", "counts", "multiplicity", "multiplicities", "copies", "quantity", "times")

_PERIOD = re.compile(r"periods?(?![a-z]).*")
_OTHER_WORD = re.compile(
    r".*(?:\bp[eé]r[ií]od|interval|deadline|window|every|cycle).*|[ap](?:_?i)?|values?|x"
)
_PERIOD_ROW = re.compile(
    r'^"?(?:periods?(?![a-z])[^\d\n\t,;]{0,40}|[ap]_i *)[\t,;] *"?\d', re.I | re.M
)
# Within a cell a comma separates nothing, so 2,00 is 2. The others force a cell to be text.
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=00?$|\d+[eE]\+)")
_AS_TEXT = re.compile(r"""'(.+)|="(.+)\"""")
_MOST_LYING_ROWS = 20


def parse_table(header: str, data: str, note: Note) -> Instance | None:
    """Several words above several columns. None if they are just a title above a list."""
    if data.strip().count("\n") >= MAX_ROWS:
        raise BadInput(f"a table may have {MAX_ROWS:,} rows; give counts, or a plain list")
    top, *rows = rows_of(f"{header}\n{data}")
    if not rows:
        return None
    rows = [Row(line - 1, cells) for line, cells in rows]
    names = list(map(_column_name, top.cells))
    if len(rows) > 1 and "period" in names and is_indexed(rows, len(names)):
        names.insert(0, "")
    one_line = len(rows) == 1 and not set(names) & set(COUNTS)
    is_title = len(names) != len(rows[0].cells) or (one_line and not re.search("[\t,;|]", header))
    task_per_column = len({re.sub(r"\d+|^.$", "", cell) for cell in top.cells}) == 1
    if (is_title and (one_line or "period" not in names)) or (one_line and task_per_column):
        return None
    numeric = [k for k, cell in enumerate(rows[0].cells[: len(names)]) if cell[:1].isdigit()]
    if numeric[1:] and rows[1:] and is_numbering(["".join(row.cells[:1]) for row in rows], 0, 1):
        numeric = numeric[1:]
    if "period" not in names and len(numeric) == 1 and _OTHER_WORD.fullmatch(names[numeric[0]]):
        note(f"the column {shown(top.cells[numeric[0]])} is taken as the periods")
        names[numeric[0]] = "period"
    if names.count("period") != 1 or sum(name in COUNTS for name in names) > 1:
        raise BadInput(f'the header {shown(header)} needs exactly one column called "period"')
    return _tasks(names, rows, note)


def parse_row(text: str, note: Note) -> Instance | None:
    """A table on its side, as papers print it: a row of periods, with a column for each task."""
    if text.strip().count("\n") > _MOST_LYING_ROWS or len(text) > MAX_ROWS:
        return None
    if not _PERIOD_ROW.search(text):
        return None
    rows = [row for row in rows_of(text) if any(row.cells[1:])]
    names = [_column_name(row.cells[0]) for row in rows]
    if "period" not in names:
        names = [re.sub(r"^[ap]_i$", "period", name) for name in names]
    if names.count("period") != 1 or len({len(row.cells) for row in rows}) > 1:
        return None
    if len(rows) > 1 and any(name.isdigit() for name in names):
        return None
    line = rows[names.index("period")].line
    columns = zip(*(row.cells[1:] for row in rows), strict=True)
    return _tasks(names, [Row(line, list(cells)) for cells in columns if any(cells)], note)


def _column_name(cell: str) -> str:
    return "period" if _PERIOD.fullmatch(cell.lower()) else cell.lower()


def _tasks(names: list[str], rows: list[Row], note: Note) -> Instance:
    counted = next((name for name in names if name in COUNTS), None)
    for name, cell in zip(names, rows[0].cells, strict=False):
        if name not in ("", "period", counted) and cell.isdigit():
            note(f'the column {shown(name)} is ignored; if it counts tasks, call it "count"')
    runs = []
    for line, cells in rows:
        with located(f"line {line}"):
            row = dict(zip(names, cells, strict=False))
            if any(cells[len(names) :]):
                raise BadInput(f"it has {len(cells)} cells, but the header has {len(names)}")
            refuse_totals(cells)
            for needed in filter(None, ("period", counted)):
                if not row.get(needed):
                    raise BadInput(missing(needed))
            period, count = parse_run(_numeral(row["period"]), note)
            times = parse_number(_numeral(row[counted]), "count", note) if counted else 1
            runs.append((period, count * times))
    return instance_of(runs)


def _numeral(cell: str) -> str:
    if forced := _AS_TEXT.fullmatch(cell):
        cell = forced[1] or forced[2]
    return _DECIMAL_COMMA.sub(".", cell)


def missing(what: str) -> str:
    return f"the {what} is missing; fill its cell, or remove the row"


def refuse_totals(cells: list[str]) -> None:
    if any(cell.lower().rstrip(":") in ("total", "totals", "sum") for cell in cells):
        raise BadInput("this looks like a row of totals and not a task; remove it")
