"""The one reading of text into rows, and of rows or JSON objects into a table with labels."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

from pinwheel.formats.labels import SCHEDULE_ROLES, Fields, fields_of, folded, role
from pinwheel.formats.reporting import BadInput, Note, Value, check_limit, each, listed, shown

__all__ = ["Note", "Row", "rows_of", "without_comments"]

MAX_ROWS = 200_000
MOST_TITLES = 20
_MOST_CELLS = 100 * MAX_ROWS
UNHEADED = "(past the header)"

HAS_NUMBER = re.compile(r"""(?:^|[\s,;:="'\[({])[-+\u2212\u2013]?\.?\d""")
# "#1", a column called "#" and a spreadsheet's "#N/A" or "#REF!" are cells, not comments.
_HASH = r"#(?![\d,;\t]|N/A|[A-Z/0]+[!?])"
_COMMENT = re.compile(rf"^[ \t]*+(?:{_HASH}|// |% ).*$", re.M)
_SEPARATOR = re.compile(r'\A\s*+"?sep=(.)"?$', re.M)
_OPEN_QUOTE = re.compile(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"[^"\n]*+$', re.M)
_ROW = re.compile(r'(?:(?<![^,;\t\n])"(?:[^"]|"")*+"(?![^,;\t\n])|[^\n])++')
_TOTALS = re.compile(r"^(?:totals?|sum):?$", re.I | re.M)
_KEYS = ("task", "slot", "period", "modulus", "residue")
_LABEL = (
    r"[\s,;]*+(?:(?!\d+\s+[^\s:=])([^:=,;\n]{1,200}+)(?::=?|=)\s*+|\(?(\d+)[.)]\s++"
    r'|("[^"\d][^"]*+"|[^\W\d][^\s,;]*+(?:,? [^\W\d][^\s,;]*+){0,20})[ \t,;]++)'
)
_ROW_END = r"(?=[ \t]*+(?:[,;\n]|\Z)| ++[^\s:=]++ *+[:=])"


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table(NamedTuple):
    """Each cell has a label, so that a reader can name whatever it leaves unread."""

    columns: dict[str, list[Any]]  # by their headings, in lower case
    where: str | list[int]  # the field that lists the rows, or the line of each
    titles: Sequence[Row] = ()

    @classmethod
    def of_objects(cls, entries: Sequence[Any], key: str, names: Sequence[str] = ()) -> Self:
        """Each may stand under the name of its task. A missing cell is None."""
        rows = each(fields_of, entries, key)
        rows = [{"task": name} | row for name, row in zip(names, rows, strict=False)] or rows
        headings = dict.fromkeys(chain.from_iterable(rows))
        check_limit(len(rows) * len(headings), _MOST_CELLS, "cells in a table")
        return cls({heading: [row.get(heading) for row in rows] for heading in headings}, key)

    @classmethod
    def of_rows(cls, header: list[str], rows: Sequence[Row], titles: Sequence[Row] = ()) -> Self:
        check_limit(len(rows), MAX_ROWS, "rows in a table")
        check_limit(len(rows) * len(header), _MOST_CELLS, "cells in a table")
        header = [""] * (len(rows) > 1 and is_indexed(rows, len(header))) + header
        headings = [cell.lower() or f"(column {k})" for k, cell in enumerate(header, start=1)]
        if twice := [h for h, uses in Counter(headings).items() if uses > 1 and role(h) in _KEYS]:
            raise BadInput(f"two columns are called {shown(twice[0])}; keep one")
        columns = {h: [c[k] if k < len(c) else "" for _, c in rows] for k, h in enumerate(headings)}
        columns[UNHEADED] = ["".join(cells[len(header) :]) for _, cells in rows]
        filled = {h: cells for h, cells in columns.items() if h[0] != "(" or any(cells)}
        return cls(filled, [line for line, _ in rows], titles)

    @property
    def holds_schedule(self) -> bool:
        return any(role(heading) in SCHEDULE_ROLES for heading in self.columns)

    def heading(self, kind: str) -> str:
        """Of the one column that has this role, or "" if there is none."""
        if len(found := [heading for heading in self.columns if role(heading) == kind]) > 1:
            raise BadInput(f"the columns {listed(found)} could each be the {kind}; keep one")
        return "".join(found)

    def read(self, reader: Callable[..., Value], *headings: str) -> list[Value]:
        """Row by row. A column that is not there gives None."""
        absent = [None] * len(next(iter(self.columns.values()), "?"))
        rows = zip(*(self.columns.get(heading, absent) for heading in headings), strict=True)
        return each(lambda cells: reader(*cells), rows, self.where)

    def check_tasks(self) -> None:
        def check(unheaded: str | None, *cells: object) -> None:
            if unheaded:
                raise BadInput("it has more cells than the header has")
            if _TOTALS.search("\n".join(map(str, cells))):
                raise BadInput("this looks like a row of totals and not a task; remove it")

        self.read(check, UNHEADED, *self.columns)

    def fields(self) -> Fields:
        """Without a column that only numbers the rows. One with no known heading may be tasks."""
        self.check_tasks()
        for heading, cells in (columns := dict(self.columns)).items():
            if role(heading) in _KEYS and all(cell == "" for cell in cells):
                raise BadInput(f"the column {shown(heading)} is empty")
        first, cells = next(iter(columns.items()))
        roles = set(map(role, columns)) - {"", "remark"}
        has_tasks, cells = roles & {"task", "word", "schedule"}, list(map(str, cells))
        is_index = first in ("(column 1)", "#", "index", "id") and all(map(str.isdigit, cells))
        if is_index and len(roles) == 1 and not is_numbering(cells, 0, 1):  # it gives the order
            columns["slot" if has_tasks else "task"] = columns.pop(first)
        elif is_index and first != "id":
            del columns[first]
        elif not has_tasks and (first == "id" or not (role(first) or cells[0].isdigit())):
            columns["task"] = columns.pop(first)
        return columns


def table_in(rows: list[Row], is_header: Callable[[list[str]], bool]) -> Table | None:
    """With its header on top, below any titles, or on the left, as papers often print it."""

    def heads(cells: list[str]) -> bool:
        return len(cells) > 1 and not any(map(HAS_NUMBER.search, cells)) and is_header(cells)

    for at, (_, cells) in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        if heads(cells):
            return Table.of_rows(cells, rows[at + 1 :], rows[:at])
    at = next((at for at, row in enumerate(rows) if any(row.cells[1:])), 0)
    if len({len(row.cells) for row in rows[at:]}) != 1:
        return None
    header, *columns = map(list, zip(*(row.cells for row in rows[at:]), strict=True))
    filled = [Row(rows[-1].line, cells) for cells in columns if any(cells)]
    return Table.of_rows(header, filled, rows[:at]) if filled and heads(header) else None


def labelled_rows(text: str, value: str) -> list[Row]:
    """Two or more labels, each with what matches `value`: "pump: 2", "a=2", "1. 2" or "pump 2".

    Empty unless that is all there is.
    """
    pattern = re.compile(f"{_LABEL}({value}){_ROW_END}")
    rows: list[Row] = []
    at, line = 0, 1
    while len(rows) <= MAX_ROWS and (found := pattern.match(text, at)):
        at, line = found.end(), line + found[0].count("\n")
        rows.append(Row(line, [(found[1] or found[2] or found[3]).strip("\"' \t"), found[4]]))
    return rows if len(rows) > 1 and not text[at:].strip(" \t\n,;.") else []


def keyed_table(text: str, names: Collection[str]) -> Table | None:
    """Lines that repeat their labels: "fan: period 4, offset 1" or "day 2: fan".

    What has no label is the task. `names` are never labels.
    """
    rows: dict[int, Fields] = {}
    for number, line in enumerate(re.split("[\n;]", text, maxsplit=MAX_ROWS), start=1):
        if len(line) > 1000 or number > MAX_ROWS:
            return None
        row, rest = {}, []
        words = iter(re.sub(r"-{1,3}>|[:=,()\u2192]|\b(?:at|on|in|with|runs)\b", " ", line).split())
        for word in words:
            is_label = word.isalpha() and not word.isupper() and role(word) in _KEYS
            if is_label and folded(word) not in names and word.lower() not in row:
                row[word.lower()] = next(words, "")
            else:
                rest.append(word)
        if rest and row.setdefault("task", task := " ".join(rest)) != task:
            return None
        if row:
            rows[number] = row
            if len(row) < 2 or row.keys() != next(iter(rows.values())).keys():
                return None
    table = Table.of_objects(list(rows.values()), "")._replace(where=list(rows))
    return table if len(rows) > 1 else None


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
    except (csv.Error, ValueError) as error:
        raise BadInput(f"line {reader.line_num}: {error}") from None


def without_comments(text: str) -> str:
    """A line break inside a quoted cell becomes a space. Lines keep their numbers."""
    if '"' in text and _OPEN_QUOTE.search(text):
        text = _ROW.sub(lambda row: row[0].replace("\n", " ") + "\n" * row[0].count("\n"), text)
    if declared := _SEPARATOR.match(text):
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    return _COMMENT.sub("", text) if any(mark in text for mark in "#/%") else text


def without_remarks(text: str) -> str:
    """Also without the comments at the ends of lines, for text in which no name holds a #."""
    if "#" not in text and "//" not in text:
        return text
    text = re.sub(rf"(?<!\S)(?:{_HASH}|//).*|(?<=\S)[ \t]++#\t.*", "", text)
    return re.sub(r"(?m)^[ \t]*+#\t.*", lambda line: line[0] * _heads_rows(line), text)


def _heads_rows(line: re.Match[str]) -> bool:
    """Before a tab, # may be the heading of the rows' numbers."""
    is_above_numbers = re.match(r"\s*\d+\t", line.string[line.end() : line.end() + 100])
    has_key = any(role(cell) in _KEYS for cell in line[0].split("\t"))
    return bool(is_above_numbers and has_key and not HAS_NUMBER.search(line[0]))


def is_numbering(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells count up by one, from any of `starts`."""
    return any(
        all(cell and (cell.lstrip("#0") or "0") == str(k) for k, cell in enumerate(cells, start))
        for start in starts
    )


def is_indexed(rows: Sequence[Row], width: int) -> bool:
    """A printed data frame numbers its rows in a column that has no heading."""
    return is_numbering([cells[0] * (len(cells) == width + 1) for _, cells in rows], 0)
