"""A file of periods: JSON, a table, or a list that may stand under a heading."""

import re

from pinwheel.formats.documents import from_document, instance_of
from pinwheel.formats.numerals import parse_list, parse_number, parse_run
from pinwheel.formats.tables import Note, Row, rows_of, without_comments
from pinwheel.formats.text import BadInput, located, parse_json, shown
from pinwheel.problems import Instance

MAX_ROWS = 200_000

_HAS_NUMBER = re.compile(r"""(?:^|[\s,;"'\[({])[-+\u2212\u2013]?\.?\d""")
_HAS_WORD = re.compile(r"[^\W\d_]{2}")
_HEADING = re.compile(r"""(?:^|[\s,;|"])periods?(?:$|[\s,;|":])""", re.IGNORECASE)
# "periods: 2 4 4", or any name before a bracket or before the only line.
_LABEL = re.compile(r"\A(?:(?:\w+ )*periods? *[:=]|[^\W\d][\w ]*[:=](?=\s*[\[({]|.*\s*\Z))", re.I)
_COMMA_PAIR = re.compile(r"^ *\d+,\d+ *$", re.MULTILINE)
_COUNTS = {"count", "counts", "multiplicity", "copies", "quantity", "times"}
_TITLE_LINES = 20


def parse_periods(text: str, note: Note) -> Instance:
    if re.match(r'\s*\{\s*["}]', text) and ":" in text:
        return _json(parse_json(text))
    if re.match(r"\s*\[\s*\[", text):
        return _json({"periods": parse_json(text)})
    text = without_comments(text)
    body = text.lstrip()
    lines = body.split("\n", _TITLE_LINES)
    start = _first_data_line(lines)
    headings = [line for line in lines[:start] if line.strip(" \t,;")]
    for line in headings:
        if not _is_header(line):
            note(f"{shown(line)} is taken as a heading")
    # Blank lines stand in for what was skipped, so that a message gives the true line.
    skipped = "\n" * (text.count("\n", 0, len(text) - len(body)) + start)
    data = skipped + _LABEL.sub("", "\n".join(lines[start:]))
    header, first = "".join(headings[-1:]), data.lstrip().partition("\n")[0]
    if _has_columns(header) and _has_columns(first):
        return _table(header, data, note)
    if _is_header(header) and (pair := _COMMA_PAIR.search(data)) and pair[0] != data.strip():
        raise BadInput(f"under one heading, {shown(pair[0])} could be two periods or a fraction")
    return parse_list(data)


def _json(document: dict[str, object]) -> Instance:
    if document.keys() & {"edges", "triples"} and "periods" not in document:
        raise BadInput("this is a source instance; `pinwheel reduce --json` gives its periods")
    if counts := document.keys() & _COUNTS:
        raise BadInput(f'"{counts.pop()}" is not read; write "periods": [[period, count], ...]')
    return from_document(document, Instance)


def _first_data_line(lines: list[str]) -> int:
    """The first with a number, unless it is a title such as "Export 2" above the header."""
    numeric = [i for i, line in enumerate(lines) if _HAS_NUMBER.search(line)]
    header = next((i for i, line in enumerate(lines[:_TITLE_LINES]) if _is_header(line)), None)
    if header is not None and all(_HAS_WORD.search(lines[i]) for i in numeric if i < header):
        return header + 1
    return numeric[0] if numeric else 0


def _is_header(line: str) -> bool:
    return bool(_HEADING.search(line) and not _HAS_NUMBER.search(line))


def _has_columns(line: str) -> bool:
    return bool(re.search(r"[\s,;][^\s,;]", line.strip(" ")))


def _table(header: str, data: str, note: Note) -> Instance:
    """Several words above several columns: a header, or just a title."""
    if data.strip().count("\n") >= MAX_ROWS:
        raise BadInput(f"a table may have {MAX_ROWS:,} rows; give counts, or a plain list")
    top, *rows = rows_of(f"{header}\n{data}")
    rows = [Row(line - 1, cells) for line, cells in rows]
    names = [re.sub(r"^periods?\b.*", "period", cell.lower()) for cell in top.cells]
    counted = [name for name in names if name in _COUNTS]
    one_line = len(rows) == 1 and not counted
    is_title = len(names) != len(rows[0].cells) or (one_line and not re.search("[\t,;|]", header))
    task_per_column = len({re.sub(r"\d+|^.$", "", cell) for cell in top.cells}) == 1
    if (is_title and (one_line or "period" not in names)) or (one_line and task_per_column):
        return parse_list(data)
    if names.count("period") != 1 or len(counted) > 1:
        raise BadInput(f'the header {shown(header)} needs exactly one column called "period"')
    for name, cell in zip(names, rows[0].cells, strict=False):
        if name not in ("", "period", *counted) and cell.isdigit():
            note(f'the column {shown(name)} is ignored; if it counts tasks, call it "count"')
    runs = []
    for line, cells in rows:
        with located(f"line {line}"):
            if any(cells[len(names) :]) or len(cells) <= names.index("period"):
                raise BadInput(f"it has {len(cells)} cells, but the header has {len(names)}")
            if any(cell.lower().rstrip(":") in ("total", "totals", "sum") for cell in cells):
                raise BadInput("this looks like a row of totals and not a task; remove it")
            row = dict(zip(names, cells, strict=False))
            period, count = parse_run(row["period"])
            times = parse_number(row.get(counted[0], ""), "count") if counted else 1
            runs.append((period, count * times))
    return instance_of(runs)
