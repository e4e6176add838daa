"""Reading text as rows of cells, and rows or JSON objects as a table whose columns have headings.

The *header* is the row that holds the headings, and a *title* is any line above it.

The *role* of a heading or other label is its meaning as `labels.role` gives it, such as "task",
"period" or "slot". It is "" for an unknown label, and "remark" for one that does not matter.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

from pinwheel.formats.labels import SCHEDULE_ROLES, Fields, fields_of, folded, role
from pinwheel.formats.reporting import (
    BadInput,
    Note,
    Value,
    check_limit,
    each,
    listed,
    part_of,
    shown,
)

__all__ = ["Note", "Row", "rows_of", "without_comments"]

MAX_ROWS = 200_000
MOST_TITLES = 20  # so many lines are searched for a header
_MOST_CELLS = 100 * MAX_ROWS
# Headings that we make up start with a bracket. This one is for cells to the right of the header.
UNHEADED = "(past the header)"

# A number at the start of a word. So "Export 2" has one, and "T2" has none.
HAS_NUMBER = re.compile(r"""(?:^|[\s,;:="'\[({])[-+\u2212\u2013]?\.?\d""")
# What a spreadsheet or a script writes where a number is missing.
MISSING_VALUE = re.compile(r"nan|-?inf(?:inity)?|#?n/?a|null|none|#[a-z/0]+[!?]|-", re.I)
# A # that starts a comment. "#1", a column called "#" and a spreadsheet's "#N/A" or "#REF!" are
# cells instead.
_HASH = r"#(?![\d,;\t]|N/A|[A-Z/0]+[!?])"
_COMMENT_LINE = re.compile(rf"^[ \t]*+(?:{_HASH}|// |% ).*$", re.M)
# A comment after a space or at the start of a line. After data, a tab may follow its #.
_REMARK = re.compile(rf"(?<!\S)(?:{_HASH}|//).*|(?<=\S)[ \t]++#\t.*")
_SEPARATOR_LINE = re.compile(r'\A\s*+"?sep=(.)"?$', re.M)  # by which Excel is told the separator
# A line with an odd number of double quotes, so that a quoted cell may go on in the next line.
_LINE_WITH_OPEN_QUOTE = re.compile(r'^[^"\n]*+(?:"[^"\n]*+"[^"\n]*+)*+"[^"\n]*+$', re.M)
# One row of CSV, which goes on past any line break inside a quoted cell.
_CSV_ROW = re.compile(r'(?:(?<![^,;\t\n])"(?:[^"]|"")*+"(?![^,;\t\n])|[^\n])++')
_TOTALS = re.compile(r"^(?:totals?|sum):?$", re.I | re.M)
# The roles of the columns that say what a row is.
_MAIN_ROLES = ("task", "slot", "period", "modulus", "residue")
# A label before a value. Each of its three forms has a group of its own.
_ROW_LABEL = (
    r"[\s,;]*+(?:"
    r"(?!\d+\s+[^\s:=])([^:=,;\n]{1,200}+)(?::=?|=)\s*+"  # "pump: " or "pump=", but not "2 fan="
    r"|\(?(\d+)[.)]\s++"  # "1. " or "(1) "
    r'|("[^"\d][^"]*+"|[^\W\d][^\s,;]*+(?:,? [^\W\d][^\s,;]*+){0,20})[ \t,;]++'  # "main pump "
    r")"
)
# After the value comes a separator, the end, or the next label, as in "pump=2 fan=4".
_ROW_END = r"(?=[ \t]*+(?:[,;\n]|\Z)| ++[^\s:=]++ *+[:=])"
# What carries no meaning in a line such as "fan runs at offset 1" or "day 2 -> fan".
_FILLER = re.compile(r"-{1,3}>|[:=,()\u2192]|\b(?:at|on|in|with|runs)\b")
_LONGEST_KEYED_LINE = 1000  # a longer one is rather a whole schedule


class Row(NamedTuple):
    """The cells of one row, and the number of its line in the file, counting from 1."""

    line: int
    cells: list[str]


class Table(NamedTuple):
    """Columns of cells, each under a heading, so that a reader can name what it leaves unread."""

    columns: dict[str, list[Any]]  # by their headings, in lower case
    where: str | list[int]  # for messages: the JSON key that lists the rows, or the line of each
    titles: Sequence[Row] = ()

    @classmethod
    def of_objects(cls, entries: Sequence[Any], key: str, names: Sequence[str] = ()) -> Self:
        """Make a table with a row for each JSON object, and None where one lacks a key.

        `key` is the field that lists the objects. If each stood under the name of its task,
        `names` has those, and they become the column "task".
        """
        rows = each(fields_of, entries, key)
        if names:
            rows = [{"task": name} | row for name, row in zip(names, rows, strict=False)]
        headings = dict.fromkeys(chain.from_iterable(rows))
        check_limit(len(rows) * len(headings), _MOST_CELLS, "cells in a table")
        return cls({heading: [row.get(heading) for row in rows] for heading in headings}, key)

    @classmethod
    def of_rows(cls, header: list[str], rows: Sequence[Row], titles: Sequence[Row] = ()) -> Self:
        """Make a table from a header and the rows below it. A short row is filled with "".

        A column with no heading is called "(column 3)" or `UNHEADED`, and is left out if empty.
        """
        check_limit(len(rows), MAX_ROWS, "rows in a table")
        check_limit(len(rows) * len(header), _MOST_CELLS, "cells in a table")
        if len(rows) > 1 and is_indexed(rows, len(header)):
            header = ["", *header]
        headings = [cell.lower() or f"(column {k})" for k, cell in enumerate(header, start=1)]
        for heading, uses in Counter(headings).items():
            if uses > 1 and role(heading) in _MAIN_ROLES:
                raise BadInput(f"two columns are called {shown(heading)}; keep one")
        columns = {}
        for k, heading in enumerate(headings):
            columns[heading] = [row.cells[k] if k < len(row.cells) else "" for row in rows]
        columns[UNHEADED] = ["".join(row.cells[len(header) :]) for row in rows]
        for heading in list(columns):
            if heading.startswith("(") and not any(columns[heading]):
                del columns[heading]
        return cls(columns, [row.line for row in rows], titles)

    @property
    def holds_schedule(self) -> bool:
        """Whether some column is one that a schedule has, such as "offset" or "slot"."""
        return any(role(heading) in SCHEDULE_ROLES for heading in self.columns)

    def heading(self, kind: str) -> str:
        """Return the heading of the one column whose role is `kind`, or "" if there is none."""
        found = [heading for heading in self.columns if role(heading) == kind]
        if len(found) > 1:
            raise BadInput(f"the columns {listed(found)} could each be the {kind}; keep one")
        return found[0] if found else ""

    def read(self, reader: Callable[..., Value], *headings: str) -> list[Value]:
        """Call `reader` for each row, with that row's cells under `headings`, and list the results.

        A column that is not there gives None. An error from `reader` gets the place of the row.
        """
        height = max(map(len, self.columns.values()), default=1)
        columns = [self.columns.get(heading, [None] * height) for heading in headings]
        return each(lambda cells: reader(*cells), zip(*columns, strict=True), self.where)

    def check_tasks(self) -> None:
        """Refuse a row that is longer than the header, or that is a spreadsheet's row of totals."""

        def check_row(past_the_header: str | None, *cells: object) -> None:
            if past_the_header:
                header = listed([heading for heading in self.columns if heading != UNHEADED])
                raise BadInput(f"it has more cells than the header has ({header})")
            if _TOTALS.search("\n".join(map(str, cells))):
                raise BadInput("this looks like a row of totals and not a task; remove it")

        self.read(check_row, UNHEADED, *self.columns)

    def fields(self) -> Fields:
        """Return the columns of a schedule's table by heading, with the first renamed or dropped.

        What happens to a first column depends on what it holds:

        - Numbers under "#", "index", "id" or no heading say something if they do not count up from
          0 or 1, and the other columns have just one role between them, remarks aside. They become
          "slot" if that role gives the tasks, and else "task".
        - Otherwise such numbers only count the rows, and are dropped unless they are headed "id".
        - Ids, or names under an unknown heading, become "task" if no other column gives the tasks.
        """
        self.check_tasks()
        columns = dict(self.columns)
        for heading, cells in columns.items():
            if role(heading) in _MAIN_ROLES and all(cell == "" for cell in cells):
                raise BadInput(f"the column {shown(heading)} is empty")
        first = next(iter(columns))
        first_cells = list(map(str, columns[first]))
        useful_roles = set(map(role, columns)) - {"", "remark"}
        has_tasks = bool(useful_roles & {"task", "word", "schedule"})
        is_index = first in ("(column 1)", "#", "index", "id") and all(
            map(str.isdigit, first_cells)
        )
        holds_names = not role(first) and not first_cells[0].isdigit()
        if is_index and len(useful_roles) == 1 and not is_numbering(first_cells, 0, 1):
            columns["slot" if has_tasks else "task"] = columns.pop(first)
        elif is_index and first != "id":
            del columns[first]
        elif not has_tasks and (first == "id" or holds_names):
            columns["task"] = columns.pop(first)
        return columns


def table_in(rows: list[Row], is_header: Callable[[list[str]], bool]) -> Table | None:
    """Find a header that `is_header` accepts, and return the table that it heads, or None.

    The header may be a row, below any titles. It may also be the first column, as in many papers.
    """

    def can_be_header(cells: list[str]) -> bool:
        return len(cells) > 1 and not any(map(HAS_NUMBER.search, cells)) and is_header(cells)

    for at, row in enumerate(rows[: min(MOST_TITLES, len(rows) - 1)]):
        if can_be_header(row.cells):
            return Table.of_rows(row.cells, rows[at + 1 :], titles=rows[:at])

    # Turn the table on its side. Its titles are the first rows that have only one cell.
    start = next((at for at, row in enumerate(rows) if any(row.cells[1:])), 0)
    body = [row.cells for row in rows[start:]]
    if len(set(map(len, body))) != 1:
        return None
    header, *columns = map(list, zip(*body, strict=True))
    # A row of the turned table has no one line, so messages give the last line of the table.
    turned = [Row(rows[-1].line, cells) for cells in columns if any(cells)]
    if turned and can_be_header(header):
        return Table.of_rows(header, turned, titles=rows[:start])
    return None


def labelled_rows(text: str, value: str) -> list[Row]:
    """Read a text of labels with values, such as "pump: 2", "a=2", "1. 2" or "pump 2".

    `value` is the regular expression for a value. Each row has two cells, the label and the value.
    The result is empty unless the text is two or more such rows and nothing else.

    >>> [row.cells for row in labelled_rows("pump=2 fan=4", "[0-9]+")]
    [['pump', '2'], ['fan', '4']]
    """
    pattern = re.compile(f"{_ROW_LABEL}({value}){_ROW_END}")
    rows: list[Row] = []
    offset, line = 0, 1
    while len(rows) <= MAX_ROWS:
        found = pattern.match(text, offset)
        if not found:
            break
        offset = found.end()
        line += found[0].count("\n")
        label = found[1] or found[2] or found[3]
        rows.append(Row(line, [label.strip("\"' \t"), found[4]]))
    left_over = text[offset:].strip(" \t\n,;.")
    return rows if len(rows) > 1 and not left_over else []


def keyed_table(text: str, names: Collection[str]) -> Table | None:
    """Read lines that repeat their labels, such as "fan: period 4, offset 1" or "day 2: fan".

    Each label becomes a heading, and a semicolon ends a line too. Return None unless there are
    several lines, and all give the same two or more columns. `names` are the names of the tasks, as
    `folded` returns them, and are never taken for labels.
    """
    rows: dict[int, Fields] = {}
    for number, line in enumerate(re.split("[\n;]", text, maxsplit=MAX_ROWS), start=1):
        if len(line) > _LONGEST_KEYED_LINE or number > MAX_ROWS:
            return None
        row = _keyed_row(line, names)
        if row is None:
            return None
        if row:
            rows[number] = row
            first_row = next(iter(rows.values()))
            if len(row) < 2 or row.keys() != first_row.keys():
                return None
    if len(rows) < 2:
        return None
    return Table.of_objects(list(rows.values()), "")._replace(where=list(rows))


def _keyed_row(line: str, names: Collection[str]) -> Fields | None:
    """Pair each label in a line with the word after it. The words that are left name the task.

    A blank line gives {}. The result is None if the line names two different tasks, one after the
    label "task" and one by the words that are left, as "task fan pump" does.

    >>> _keyed_row("fan: period 4, offset 1", names=())
    {'period': '4', 'offset': '1', 'task': 'fan'}
    """
    row: Fields = {}
    left = []
    words = iter(_FILLER.sub(" ", line).split())
    for word in words:
        # A capital such as T or R is rather a task than the label of a time or a residue.
        is_label = word.isalpha() and not word.isupper() and role(word) in _MAIN_ROLES
        if is_label and folded(word) not in names and word.lower() not in row:
            row[word.lower()] = next(words, "")
        else:
            left.append(word)
    if left:
        task = " ".join(left)
        if row.get("task", task) != task:
            return None
        row["task"] = task
    return row


def rows_of(text: str) -> list[Row]:
    """Split a text into rows of trimmed cells, leaving out comments and empty rows.

    Cells may be separated by tabs, semicolons, commas, bars or spaces, and be quoted as in CSV.
    """
    declared = _SEPARATOR_LINE.match(text)
    lines = without_comments(text).split("\n")
    separator = declared[1] if declared else _likely_separator(lines)
    if separator == " ":
        # All white space becomes plain spaces for `csv`, except no-break spaces that are in names.
        space = r"[^\S\xa0]" if _has_no_break_names(lines) else r"\s"
        lines = [re.sub(space, " ", line).strip() for line in lines]
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            trimmed = [cell.strip() for cell in cells]
            if any(trimmed):
                rows.append(Row(reader.line_num, trimmed))
    except (csv.Error, ValueError) as error:
        raise BadInput(f"line {reader.line_num}: {error}") from None
    return rows


def _has_no_break_names(lines: list[str]) -> bool:
    """Whether the no-break spaces in these lines are inside names, and do not separate cells.

    The lines have spaces between their cells. To decide, they are split at all white space except
    the no-break spaces. Those are inside names if every line that has one then has as many cells as
    the last line, and that is more than one cell.
    """
    with_no_break = [line for line in lines if "\xa0" in line.strip()]
    if not with_no_break:
        return False
    last_row = next(line for line in reversed(lines) if line.strip())
    cell = re.compile(r'(?:"[^"]*"|[\S\xa0])+')
    widths = {len(cell.findall(line.strip())) for line in [*with_no_break, last_row]}
    return len(widths) == 1 and widths != {1}


def _likely_separator(lines: list[str]) -> str:
    """Return the tab, semicolon, comma or bar that separates the cells, or else a space.

    It is the first of those marks that most of the last three filled lines have. The last lines are
    used because they are data, whatever titles stand above. They are looked for among the final 200
    lines. A mark in quotes, or in an index as in x_{1,2}, does not count.
    """
    last = [line for line in lines[-200:] if line.strip()][-3:]
    unquoted = [re.sub(r'"[^"]*"|_\{[^{}]*\}', "", line).strip(" ") for line in last]
    for mark in "\t;,|":
        if 2 * sum(mark in line for line in unquoted) > len(unquoted):
            return mark
    return " "


def without_comments(text: str) -> str:
    """Blank the lines that are comments, and join the lines of a quoted cell by spaces.

    Excel's first line "sep=;" is blanked too. Every row keeps the number of the line on which it
    starts.
    """
    if '"' in text and _LINE_WITH_OPEN_QUOTE.search(text):
        text = _CSV_ROW.sub(_on_one_line, text)
    if declared := _SEPARATOR_LINE.match(text):
        text = part_of(text, declared.end())
    if any(mark in text for mark in "#/%"):
        text = _COMMENT_LINE.sub("", text)
    return text


def _on_one_line(row: re.Match[str]) -> str:
    """Move the line breaks inside a row to its end."""
    return row[0].replace("\n", " ") + "\n" * row[0].count("\n")


def without_remarks(text: str) -> str:
    """Drop all comments that start with # or //, also those at the end of a line.

    This is for text in which no name holds a #. Elsewhere use `without_comments`.
    """
    if "#" not in text and "//" not in text:
        return text
    text = _REMARK.sub("", text)
    # `_REMARK` leaves a line that starts with # and a tab. It is a comment unless it is a header.
    return re.sub(r"(?m)^[ \t]*+#\t.*", lambda line: line[0] if _is_header(line) else "", text)


def _is_header(line: re.Match[str]) -> bool:
    """Whether a line that starts with # and a tab is a header, where # heads the rows' numbers."""
    below = line.string[line.end() : line.end() + 100]
    is_above_numbers = bool(re.match(r"\s*\d+\t", below))
    has_heading = any(role(cell) in _MAIN_ROLES for cell in line[0].split("\t"))
    return is_above_numbers and has_heading and not HAS_NUMBER.search(line[0])


def is_numbering(cells: Sequence[str], *starts: int) -> bool:
    """Whether the cells count up by one from any of `starts`. "#1" and "01" count as 1."""

    def counts_from(start: int) -> bool:
        for number, cell in enumerate(cells, start):
            digits = cell.lstrip("#0") or "0"
            if not cell or digits != str(number):
                return False
        return True

    return any(map(counts_from, starts))


def is_indexed(rows: Sequence[Row], width: int) -> bool:
    """Whether each row has its number, from 0, before the `width` cells that have headings.

    That is how pandas prints a table.
    """
    if any(len(row.cells) != width + 1 for row in rows):
        return False
    return is_numbering([row.cells[0] for row in rows], 0)
