"""Periods in plain text: where the headings end, and whether a table or a list follows."""

import re

from pinwheel.formats.period_lists import parse_layout
from pinwheel.formats.period_tables import parse_row, parse_table
from pinwheel.formats.reporting import BadInput, Note, shown
from pinwheel.formats.tables import without_comments
from pinwheel.problems import Instance

_HAS_NUMBER = re.compile(r"""(?:^|[\s,;:="'\[({])[-+\u2212\u2013]?\.?\d""")
_HAS_WORD = re.compile(r"[^\W\d_]{2}")
_HEADING = re.compile(r"""(?:^|[\s,;|"])periods?(?:$|[\s,;|":(\[_])""", re.IGNORECASE)
_COMMA_PAIR = re.compile(r"^ *\d+,\d+(?:[eE]\+\d+)? *$", re.MULTILINE)
_TITLE_LINES = 20


def parse_rows(text: str, note: Note) -> Instance:
    text = without_comments(text)
    body = text.lstrip("\n ")
    lines = body.split("\n", _TITLE_LINES)
    if lying := parse_row(text, note):
        return lying
    start = _first_data_line(lines)
    headings = [line for line in lines[:start] if line.strip(" \t,;")]
    for line in headings:
        if not _is_header(line):
            note(f"{shown(line)} is taken as a heading")
    # Blank lines stand in for what was skipped, so that a message gives the true line.
    skipped = "\n" * (text.count("\n", 0, len(text) - len(body)) + start)
    data = skipped + "\n".join(lines[start:])
    header = "".join(headings[-1:])
    first = data.lstrip("\n ")[:10_000].split("\n")[: 3 if _is_header(header) else 1]
    is_wide = _has_columns(header) and any(map(_has_columns, first))
    if is_wide and (table := parse_table(header, data, note)):
        return table
    if _is_header(header) and (pair := _COMMA_PAIR.search(data)) and pair[0] != data.strip():
        raise BadInput(f"under one heading, {shown(pair[0])} could be two periods or a fraction")
    return parse_layout(data, _is_header(header), note)


def _first_data_line(lines: list[str]) -> int:
    """The first with a number, unless it is a title such as "Export 2" above the header."""
    numeric = [i for i, line in enumerate(lines) if _HAS_NUMBER.search(line)]
    header = next((i for i, line in enumerate(lines[:_TITLE_LINES]) if _is_header(line)), None)
    if header is not None and all(_HAS_WORD.search(lines[i]) for i in numeric if i < header):
        return header + 1
    if numeric and numeric[0] and lines[numeric[0] - 1].rstrip().endswith(("[", "(", "{")):
        return numeric[0] - 1
    return numeric[0] if numeric else 0


def _is_header(line: str) -> bool:
    is_opening = line.rstrip().endswith(("[", "(", "{"))
    return bool(_HEADING.search(line) and not _HAS_NUMBER.search(line)) and not is_opening


def _has_columns(line: str) -> bool:
    return bool(re.search(r"[\s,;][^\s,;]", line.strip(" ")))
