"""Rows and columns, as a text editor or a spreadsheet saves them."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from pinwheel.formats.reporting import BadInput, Note

__all__ = ["Note", "Row", "rows_of", "without_comments"]

# "#1", a column called "#" and a spreadsheet's "#N/A" or "#REF!" are cells, not comments.
_COMMENT = re.compile(r"^[ \t]*(?:#(?![\d,;\t]|N/A|[A-Z/0]+[!?])|// |% ).*$", re.MULTILINE)
_SEPARATOR = re.compile(r'\A\s*"?sep=(.)"?$', re.MULTILINE)
# A row in which a quoted cell goes on past the end of a line.
_CELL = r'(?<![^,;\t\n])"(?:[^"]|"")*+"(?![^,;\t\n])'
_OPEN_QUOTE = re.compile(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"[^"\n]*+$', re.MULTILINE)
_ROW = re.compile(rf"(?:{_CELL}|[^\n])++")


class Row(NamedTuple):
    line: int
    cells: list[str]


def is_numbering(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells count up by one, from any of `starts`."""
    numbers = [cell.lstrip("#0") or "0" for cell in cells if cell]
    return any(numbers == [str(start + k) for k in range(len(cells))] for start in starts)


def is_indexed(rows: list[Row], width: int) -> bool:
    """A printed data frame numbers its rows in a column that has no heading."""
    return is_numbering([cells[0] if len(cells) == width + 1 else "" for _, cells in rows], 0)


def one_line_per_row(text: str) -> str:
    """A line break inside a quoted cell becomes a space. Later lines keep their numbers."""
    if '"' not in text or not _OPEN_QUOTE.search(text):
        return text
    return _ROW.sub(lambda row: row[0].replace("\n", " ") + "\n" * row[0].count("\n"), text)


def without_comments(text: str) -> str:
    """Lines keep their numbers."""
    text = one_line_per_row(text)
    if declared := _SEPARATOR.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    return _COMMENT.sub("", text) if any(mark in text for mark in "#/%") else text


def rows_of(text: str) -> list[Row]:
    """The rows that hold something, with their cells trimmed."""
    declared = _SEPARATOR.match(text)
    lines = without_comments(text).split("\n")
    # The last lines are data, whatever titles stand above.
    sample = [re.sub(r'"[^"]*"', "", line).strip(" ") for line in lines[-200:] if line.strip()][-3:]
    marks = (mark for mark in "\t;,|" if 2 * sum(mark in line for line in sample) > len(sample))
    delimiter = declared[1] if declared else next(marks, " ")
    if delimiter == " ":
        lines = [re.sub(r"\s", " ", line).strip() for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        trimmed = (Row(reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
        return [row for row in trimmed if any(row.cells)]
    except csv.Error as error:
        raise BadInput(f"line {reader.line_num}: {error}") from None
