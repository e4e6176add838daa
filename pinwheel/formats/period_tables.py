"""Reading a table that has a row for each task, and a column of periods.

The *header* is the row that holds the headings, and a *title* is any other line above the data. A
table is *sideways* if its headings are in the first column. The *role* of a heading is its meaning
as `labels.role` gives it, such as "period", "count" or "task". A *run* is a period with its count,
the number of tasks that have it.
"""

import re
from functools import partial
from typing import Any

from pinwheel.formats import tables
from pinwheel.formats.documents import MAX_TASKS, instance_of, positive, run_of
from pinwheel.formats.extra_fields import check_column, check_work, problem_in
from pinwheel.formats.labels import note_unread, role
from pinwheel.formats.numerals import Run, parse_number, parse_run
from pinwheel.formats.reporting import BadInput, Note, check_limit, shown
from pinwheel.formats.tables import HAS_NUMBER, MAX_ROWS, MOST_TITLES, UNHEADED, Table, is_numbering
from pinwheel.problems import Problem
from pinwheel.problems.written import Periods

_SAYS_PERIOD = re.compile(r"""(?:^|[\s,;|"])periods?(?:$|[\s,;|":(\[_])""", re.I)
# A row such as "period,2,4,4", which shows that the table has its header on the left.
_ROW_OF_PERIODS = re.compile(
    r'^"?(?:periods?(?![a-z])[^\d\n\t,;]*+|[ap]_i *)[\t,;] *"?\d', re.I | re.M
)
# What the only column of numbers may be called, to be taken for the periods.
_MAY_BE_PERIODS = re.compile(
    r".*(?:\bp[eé]r[ií]od|interval|deadline|window|every|cycle).*|[ap]i?|values?|x"
)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=00?$|\d+[eE]\+)")  # within one cell: 2,00 or 1,2E+01


def is_header(line: str) -> bool:
    """Whether a line has the word "period" and no number, and does not open a list."""
    opens_a_list = line.rstrip().endswith(("[", "(", "{"))
    return bool(_SAYS_PERIOD.search(line)) and not HAS_NUMBER.search(line) and not opens_a_list


def parse_table(text: str, first_lines: list[str], titles: int, note: Note) -> Periods | None:
    """Read the text as a table of tasks. Return None if it is no table, as a list below a title is.

    `first_lines` are its first few lines without comments. The first `titles` of them are above the
    data, and the last of those that is not blank would be the header.
    """
    header = next((line for line in reversed(first_lines[:titles]) if line.strip(" \t,;")), "")
    is_sideways = bool(_ROW_OF_PERIODS.search("\n".join(first_lines)))
    if not is_sideways and not _has_several_columns(header, first_lines[titles:]):
        return None
    check_limit(text.count("\n"), MAX_ROWS + MOST_TITLES, "rows in a table; give a plain list")
    rows = tables.rows_of(text)
    table = tables.table_in(rows, lambda cells: "period" in map(role, cells))
    ends_with_separator = False
    if not table and not is_sideways:  # no column is called "period", so `header` is tried
        lines_above = text.count("\n", 0, text.find(header))
        top, *body = (row for row in rows if row.line > lines_above)
        if body:
            table = Table.of_rows(top.cells, body)
            ends_with_separator = len(body[0].cells) > len(top.cells) and not body[0].cells[-1]
    if not table or _is_list_below_title(table, header, is_sideways):
        return None

    heading = table.heading("period")
    if not heading:
        heading = _likely_column_of_periods(table)
        if not heading and ends_with_separator:
            # This is no table: a spreadsheet has padded the rows of a list with empty cells.
            return None
        if not heading:
            raise BadInput(f'the header {shown(header)} needs exactly one column called "period"')
        note(f"the column {shown(heading)} is taken as the periods")
    for title in table.titles:
        note(f"{shown(' '.join(title.cells).strip())} is taken as a heading")
    return tasks_in(table, heading, note)


def _has_several_columns(header: str, lines_below: list[str]) -> bool:
    """Whether the header and the first row each have several words.

    Below a header that says "period", any of three rows will do, as one may have an empty cell.
    """

    def has_several_words(line: str) -> bool:
        return bool(re.search(r"[\s,;][^\s,;]", line.strip(" ")))

    rows = [line for line in lines_below if line.strip()]
    rows = rows[:3] if is_header(header) else rows[:1]
    return has_several_words(header) and any(map(has_several_words, rows))


def _is_list_below_title(table: Table, header: str, is_sideways: bool) -> bool:
    """Whether what was read as a table is rather a list, as "My periods" above "2 4 4" is.

    The first row *fits* the header if it has a cell under each heading and no more. A table with no
    column of periods must fit. Beyond that, only a table of one row is in doubt, and not even that
    if it is sideways or has a column of counts.
    """
    first_row = {heading: cells[0] for heading, cells in table.columns.items()}
    fits_the_header = UNHEADED not in first_row and all(first_row.values())
    if not table.heading("period") and not fits_the_header:
        return True
    if len(table.where) > 1 or table.heading("count") or is_sideways:
        return False
    # There is just one row. Headings such as a, b, c or t1, t2, t3 name a task in each column, and
    # are all the same once their digits, or their only letter, are taken off.
    stems = {re.sub(r"\d+|^.$", "", heading) for heading in first_row}
    is_prose = not re.search("[\t,;|]", header)
    return not fits_the_header or len(stems) == 1 or is_prose


def _likely_column_of_periods(table: Table) -> str:
    """Return the heading of the only column of numbers, if it could mean periods, and else "".

    A first column of numbers that counts the rows is left aside.
    """
    numeric = [heading for heading, cells in table.columns.items() if cells[0][:1].isdigit()]
    if len(numeric) > 1 and len(table.where) > 1 and is_numbering(table.columns[numeric[0]], 0, 1):
        del numeric[0]
    return numeric[0] if len(numeric) == 1 and _MAY_BE_PERIODS.fullmatch(numeric[0]) else ""


def tasks_in(table: Table, heading: str, note: Note) -> Periods:
    """Read the tasks of a table whose periods are under `heading`, with any counts and names.

    The other columns are refused if they could change the answer. The result has no names if the
    rows have none or are only numbered, or if there are more than `MAX_TASKS` tasks.
    """
    count_heading = table.heading("count")
    others = [other for other in table.columns if other not in (heading, count_heading)]
    table.check_tasks()

    def run_in_row(period_cell: Any, count_cell: Any) -> Run:
        period, count = run_in_cell(period_cell, note)
        if count_cell is not None:
            count *= _count_in_cell(count_cell, note)
        return period, count

    runs = table.read(run_in_row, heading, count_heading)
    instance = instance_of(runs)
    problem = _check_other_columns(table, others, [period for period, _ in runs], note)
    row_names = _names_of_rows(table, others)
    if not any(row_names) or is_numbering(row_names, 0, 1) or instance.tasks > MAX_TASKS:
        return Periods(instance, (), problem)
    names = []
    for name, (_, count) in zip(row_names, runs, strict=True):
        names += [name] * count  # the tasks of one row share its name
    return Periods(instance, tuple(names), problem)


def _check_other_columns(
    table: Table, headings: list[str], periods: list[int], note: Note
) -> Problem | None:
    """Refuse or note the columns under `headings`, which hold neither periods nor counts.

    Return the problem, such as "covering", if one of them names it, and else None. `periods` has
    the period of each row.
    """
    problem = None
    unread = []
    for heading in headings:
        cells = table.columns[heading]
        is_first = heading == next(iter(table.columns))
        if role(heading) == "problem":
            problem = problem_in(heading, cells) or problem
        table.read(partial(check_work, heading), heading)  # so that its error names the row
        if check_column(heading, cells, periods, is_first):
            # A first column usually names or numbers the rows. So it gets a note only if it has
            # numbers under a heading of the file's own, as those that we make up start with "(".
            if not is_first:
                unread.append(heading)
            elif str(cells[0]).isdigit() and not heading.startswith("("):
                note(f'the column {shown(heading)} is ignored; if it counts tasks, call it "count"')
    note_unread(unread, note, " of the tasks")
    return problem


def _names_of_rows(table: Table, headings: list[str]) -> list[str]:
    """Return the name of each row from one of these columns, or an empty list if none has names.

    A column called "task", "id" or the like is preferred. Otherwise the first of `headings` is
    taken if it holds text. Text that starts with a digit counts only in the table's first column.
    """
    candidates = [heading for heading in headings if role(heading) == "task" or heading == "id"]
    if headings and role(headings[0]) != "problem":
        first_cell = table.columns[headings[0]][0]
        is_first_column = headings[0] == next(iter(table.columns))
        if isinstance(first_cell, str) and (is_first_column or not first_cell[:1].isdigit()):
            candidates.append(headings[0])
    if not candidates:
        return []
    return ["" if name is None else str(name) for name in table.columns[candidates[0]]]


def run_in_cell(cell: Any, note: Note) -> Run:
    """Read a cell or JSON value as a period and its count: 15, "15x6" or [15, 6]."""
    _refuse_empty(cell, "period")
    return parse_run(_number_in(cell), note) if isinstance(cell, str) else run_of(cell)


def _count_in_cell(cell: Any, note: Note) -> int:
    _refuse_empty(cell, "count")
    if isinstance(cell, str):
        return parse_number(_number_in(cell), "count", note)
    return positive(cell, "count")


def _refuse_empty(cell: Any, what: str) -> None:
    if cell in ("", None):
        raise BadInput(f"the {what} is missing; fill its cell, or remove the row")


def _number_in(cell: str) -> str:
    """Return the number in a cell as plain text, undoing what a spreadsheet does to it.

    To keep 4 as text, a spreadsheet writes '4 or ="4". It may also write 4.00 as 4,00.
    """
    return _DECIMAL_COMMA.sub(".", cell.strip().lstrip("'=").strip('"'))
