"""Reading periods, with the names of their tasks: from JSON, a table, labelled rows or a list.

This module tells the forms apart, and reads JSON and labelled rows. `period_tables` reads tables,
and `period_lists` plain lists.

An *instance* is a list of periods, one for each task. Its *problem* is packing, covering or exact,
and `asked` is the one that the user chose, if any. A *source instance* is a graph, triples or a
formula, which is refused here. The *role* of a key is its meaning as `labels.role` gives it. The
function `note` tells the user what was assumed, and `unheard` is a `note` that tells nobody.
"""

import re
from itertools import islice
from typing import Any

from pinwheel.formats import tables
from pinwheel.formats.documents import instance_of
from pinwheel.formats.extra_fields import (
    check_column,
    check_comments,
    is_work_or_timing,
    problem_in,
)
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.formulas import is_dimacs
from pinwheel.formats.labels import (
    SCHEDULE_ROLES,
    Fields,
    fields_of,
    note_unread,
    problem_named,
    role,
    unwrapped,
)
from pinwheel.formats.literals import is_strict_json, parse_json
from pinwheel.formats.markup import ascii_numerals, plain
from pinwheel.formats.numerals import parse_list, with_counts
from pinwheel.formats.period_lists import COUNTED, SEVERAL, parse_lines
from pinwheel.formats.period_tables import is_header, parse_table, run_in_cell, tasks_in
from pinwheel.formats.recognition import Form, recognise
from pinwheel.formats.reporting import (
    BadInput,
    Note,
    each,
    line_at,
    listed,
    located,
    part_of,
    readings,
    shown,
    unheard,
)
from pinwheel.formats.stated_problem import speaks_of_problem, stated_problem, without_statements
from pinwheel.formats.tables import HAS_NUMBER, MAX_ROWS, MOST_TITLES, Table, is_numbering
from pinwheel.problems import Instance, Problem
from pinwheel.problems.written import Periods, printable

__all__ = ["MAX_ROWS", "Periods", "parse_periods", "parse_tasks", "read_periods", "read_tasks"]

# One line that can only be a list, and so takes a short cut: a sweep reads a million of them. With
# commas the periods have at most two digits, since a comma could group the digits of longer ones.
_SPACED = r"(?:[1-9][0-9]{0,17}+(?: |(?![0-9,]))){1,999}+"
_WITH_COMMAS = r"[1-9][0-9]?(?:, ?[1-9][0-9]?){1,999}+"
_PLAIN = f"{_SPACED}|{_WITH_COMMAS}"
_PLAIN_LINE = re.compile(rf"(?:{_PLAIN}|\[(?:{_PLAIN})\]|\((?:{_PLAIN})\))\n?")

_SOURCE_KEYS = ("edges", "triples", "links", "clauses")
_SOURCE_GIVEN = "this is a source instance; `pinwheel reduce --json` gives its periods"
_FORMULA_GIVEN = (
    "this is a formula in DIMACS form, not a list of periods; "
    "run `pinwheel reduce --json` on it first, which gives its periods"
)
# What a list of pairs could be, each with how to ask for it.
_MEANINGS_OF_PAIRS = ("periods with counts", 'call the list "periods"'), SEVERAL
# A first line that gives the number of tasks: "n = 3", "3 tasks", or "3" above a bracket.
_COUNT_LINE = re.compile(
    r"\s*+(?:(?:[nk]|tasks|size|number of (?:tasks|periods))(?: *[:=] *| +)(\d{1,9})"
    r"|(\d{1,9})(?: (?:tasks|periods):?|(?= *\n\s*[\[({])))[ ,;\t]*\n(?=\s*\S)",
    re.I,
)
# What follows a task's name: a word that starts with a digit, or an empty cell.
_PERIOD_AFTER_NAME = r'"?\d[^\s,;"]*+"?|(?<=[,;:\t])'
_OUR_FORMAT = re.compile(r'\s*+\{\s*+"format": *"pinwheel-')  # how the files that we write start
# Records as in YAML: a line "- name: pump", and an indented one such as "period: 2".
_YAML_RECORD = re.compile(r"^ *- +\w+ *:.*\n +\w+ *:", re.M)
_MOST_SUMMED = 1_000  # distinct periods; the exact density of more is slow
_OPENING = 20_000  # characters, in which titles and a header are looked for


def read_periods(path: str, note: Note | None = None) -> Instance:
    """Read the periods in a file. `read_tasks` also gives their names and problem."""
    # With a problem asked for, a file is not refused for leaving its problem in doubt.
    return _only_the_periods(read_tasks(path, note, asked="packing"), note or unheard)


def parse_periods(text: str, note: Note) -> Instance:
    """Read the periods in a text. `parse_tasks` also gives their names and problem."""
    # With a problem asked for, a text is not refused for leaving its problem in doubt.
    return _only_the_periods(parse_tasks(text, note, asked="packing"), note)


def _only_the_periods(periods: Periods, note: Note) -> Instance:
    """Drop the names and the problem, with a note if the problem is not packing."""
    if periods.problem not in (None, "packing"):
        note(f"the file says that the problem is {periods.problem}; only its periods are used")
    return periods.instance


def read_tasks(path: str, note: Note | None = None, asked: Problem | None = None) -> Periods:
    """Do what `parse_tasks` does, for a file or for "-" standard input."""
    text = read_text(path, note=note)
    with located(name_of(path)):
        return parse_tasks(text, note or unheard, asked)


def parse_tasks(text: str, note: Note, asked: Problem | None = None) -> Periods:
    """Read periods in any form, with the names of the tasks and the problem if it states them.

    A text that leaves its problem in doubt is refused, unless the user has `asked` for one.
    """
    if _PLAIN_LINE.fullmatch(text):
        return Periods(Instance.of(map(int, text.replace(",", " ").strip("[]()\n").split())))
    if re.fullmatch(r"[0-9][0-9x ]*+\n?", text):  # one line of numbers needs none of the below
        return Periods(parse_list(text))
    if _OUR_FORMAT.match(text):
        return _periods_in_document(parse_json(text), note)
    periods = _periods_in_any_form(without_statements(text), note)
    if not speaks_of_problem(text):
        return periods
    instance = periods.instance
    if len(instance.counts) <= _MOST_SUMMED and instance.is_dense:
        # If the reciprocals of the periods add up to one, all three problems have the same answer.
        # A doubt about the problem then does not matter, and asking for one keeps it from being
        # refused.
        asked = "packing"
    return periods._replace(problem=stated_problem(text, periods.names, periods.problem, asked))


def _periods_in_any_form(text: str, note: Note) -> Periods:
    """Take off any markup, tell the form of the text, and hand it to the reader for that form."""
    if is_dimacs(text):
        raise BadInput(_FORMULA_GIVEN)
    check_comments(text)
    if _YAML_RECORD.search(text, 0, _OPENING):
        raise BadInput('records as in YAML are not read; write a line such as "pump: 2" for each')
    if text.isascii() or not is_strict_json(text):  # in JSON, curly quotes belong to names
        text = ascii_numerals(text)
    text = with_counts(plain(text, note))
    form = recognise(text)
    # In JSON a pair is [period, count], but tuples such as [(2, 1), (4, 2)] have no agreed meaning.
    # They go to the reader of plain lists, which refuses them and says what they could be.
    is_list_of_tuples = form is Form.DATA and re.match(r"\s*[\[({]\s*\(", text)
    if form is Form.ROWS or is_list_of_tuples:
        return _periods_in_text(text, note)
    # `recognise` gives this form for other XML too.
    if form is Form.GRAPHML and "graphml" not in text:
        raise BadInput("periods in XML are not read; give a list, a table or JSON")
    if form is not Form.DATA:
        raise BadInput(_SOURCE_GIVEN)
    return _periods_in_document(parse_json(text), note)


def parse_named_periods(value: Any, note: Note = unheard, asked: Problem | None = None) -> Periods:
    """Read the periods in a command's argument, or in the value of a JSON field.

    That is a string such as "2 4 4" or "A=2 B=4", a list, or an object from names to periods.
    See `parse_tasks` for `asked`.
    """
    if isinstance(value, str):
        return _periods_in_string(value, note, asked)
    names: list[str] = []
    if isinstance(value, dict):
        if any(key.strip().isdecimal() for key in value):
            by_task = "tasks with their periods", "list the periods alone"
            raise BadInput(readings('the keys and values of "periods"', by_task, COUNTED))
        names, value = list(value), list(value.values())
    if not isinstance(value, list):
        raise BadInput(f'"periods" must be a list, not {shown(value)}')
    are_lists = len(value) > 1 and all(isinstance(entry, list) for entry in value)
    if are_lists and max(map(len, value)) > 2:
        raise BadInput(f"expected [period, count] pairs; {readings('these', SEVERAL)}")
    if not names and dict not in map(type, value):
        runs = each(lambda entry: run_in_cell(entry, note), value, "periods")
        return Periods(instance_of(runs))
    tasks = [entry if isinstance(entry, dict) else {"period": entry} for entry in value]
    table = Table.of_objects(tasks, "periods", names)
    return tasks_in(table, table.heading("period"), note)


def _periods_in_string(value: str, note: Note, asked: Problem | None) -> Periods:
    """Read a string as a plain list, or else as names with periods, or else as a file would be.

    Examples of the three are "2 4 4", "(pump=2, fan=4)" and "covering: 3 5 5".
    """
    try:
        return Periods(parse_list(value.strip(), has_lines=False, note=note))
    except BadInput:
        # A colon, an equals sign, LaTeX, a second line or a first word could make it another form.
        # With none of those it is a faulty list, and the error about the list is the one to show.
        if not re.search(r"[:=$\\]|\n\s*+\S|^\W*[^\W\d]", value.strip()):
            raise
    # One pair of brackets around the whole string is taken off, if there are none inside it. So
    # "(pump=2, fan=4)" becomes "pump=2, fan=4".
    unbracketed = re.sub(r"(?s)\A\s*+[(\[{]([^][(){}]*+)[)\]}]\s*\Z", r"\1", ascii_numerals(value))
    without_bullets = re.sub(r"(?m)^ *- ", "", unbracketed)
    # "pump=2" is the usual way to name a task in an argument, so that needs no note.
    named = _named_periods(without_bullets, note, notes_the_names=False)
    return named or parse_tasks(value, note, asked)


def _periods_in_document(document: Any, note: Note) -> Periods:
    """Read the periods in JSON that is already parsed, and go through the fields beside them.

    A field may give the problem or the names of the tasks. A number of tasks that is wrong gets a
    note. Any other field is refused if it could change the answer, and is else passed over.
    """
    if isinstance(document, list):
        document = _list_as_object(document, note)
    fields = unwrapped(fields_of(document, "periods"), ("periods", *_SOURCE_KEYS), note)
    if "periods" not in fields and fields.keys() & _SOURCE_KEYS:
        raise BadInput(_SOURCE_GIVEN)
    for key in fields:
        if role(key) == "count":
            raise BadInput(f'"{key}" is not read; write "periods": [[period, count], ...]')
    periods = parse_named_periods(fields.pop(_key_of_periods(fields, note)), note)
    if str(fields.get("format")).startswith("pinwheel-"):  # our own files have nothing to doubt
        return periods._replace(problem=problem_named(fields.get("problem")))
    tasks = periods.instance.tasks
    for key, value in fields.items():
        is_list_of_names = isinstance(value, list) and len(value) == tasks
        if role(key) == "problem" and (problem := problem_in(key, [value])):
            periods = periods._replace(problem=problem)
        elif role(key) in ("size", "task", "length") and type(value) is int:
            if value != tasks:
                note(f'"{printable(key)}" is {shown(value)}, but {tasks:,} tasks are listed')
        elif role(key) == "task" and is_list_of_names and not _could_be_counts(key, value):
            periods = periods._replace(names=tuple(map(str, value)))
        else:
            _check_field(key, value, periods.instance)
            note_unread([key], note)
    return periods


def _could_be_counts(key: str, values: list[Any]) -> bool:
    """Whether a list such as "tasks": [1, 5] could count the tasks, and not name them."""
    are_positive = all(type(value) is int and value > 0 for value in values)
    return key in ("tasks", "jobs", "agents") and are_positive


def _check_field(key: str, value: Any, instance: Instance) -> None:
    """Refuse a field beside the periods that could change the answer, looking inside objects too.

    A proposed schedule cannot change it, and nor can a whole number that gives a size or a length.
    Anything else is judged as if it were a column of a table.
    """
    kind = role(key)
    if kind in SCHEDULE_ROLES or (kind in ("size", "length") and type(value) is int):
        return
    if isinstance(value, dict):
        # Its keys are labels in their turn, as in "meta", or else the names of the tasks.
        if kind == "remark" or any(map(role, value)):
            for inner_key, inner_value in value.items():
                _check_field(inner_key.lower(), inner_value, instance)
            return
        value = list(value.values())
    cells = value if isinstance(value, list) else [value]
    check_column(key, cells, list(islice(instance.periods(), len(cells))), is_first=False)


def _list_as_object(entries: list[Any], note: Note) -> Any:
    """Return the object with "periods" that a bare JSON list stands for."""
    if len(entries) == 1 and isinstance(entries[0], list) and len(entries[0]) != 2:
        return {"periods": entries[0]}  # [[2, 4, 4]], which cannot be a period with its count
    if entries and all(isinstance(e, dict) and "periods" in fields_of(e) for e in entries):
        if len(entries) > 1:
            _, how = SEVERAL
            raise BadInput(f"it holds {len(entries):,} instances; {how}")
        return entries[0]
    if len(entries) > 1 and all(isinstance(e, list) and len(e) == 2 for e in entries):
        note(f"{readings('the pairs', *_MEANINGS_OF_PAIRS)}; they are read as periods with counts")
    return {"periods": entries}


def _key_of_periods(fields: Fields, note: Note) -> str:
    """Return the key under which the periods are listed.

    That is "periods", or else a list called "period", or else the only list there is. That list
    must not hold lists, which could be pairs of a period and a count, or several instances.
    """
    if "periods" in fields:
        return "periods"
    lists = [key for key, value in fields.items() if isinstance(value, list)]
    if "period" in lists:
        return "period"
    if not lists:
        raise BadInput('"periods" is missing')
    if len(lists) > 1:
        raise BadInput(f'"periods" is missing; rename one of {listed(lists)}, or use --each')
    (key,) = lists
    if any(isinstance(entry, list) for entry in fields[key]):
        raise BadInput(readings(f"the lists in {shown(key)}", *_MEANINGS_OF_PAIRS))
    note(f"the field {shown(key)} is taken as the periods")
    return key


def _periods_in_text(written: str, note: Note) -> Periods:
    """Read a text that is not JSON. It is a table, or else names with periods, or else a list.

    Lines of words above the data are passed over as titles, with a note.
    """
    text = tables.without_comments(written)
    start = len(text) - len(text.lstrip("\n "))
    first_lines = text[start : start + _OPENING].split("\n")[:MOST_TITLES]
    titles = first_lines[: _count_titles(first_lines)]
    if in_table := parse_table(written, first_lines, len(titles), note):
        return in_table
    for title in titles:
        if title.strip(" \t,;") and not is_header(title):
            note(f"{shown(title)} is taken as a heading")
    # This cuts off the titles, each with its line break, and keeps the line numbers of the rest.
    text = part_of(text, start + sum(len(title) + 1 for title in titles))
    has_header = any(map(is_header, titles))
    if has_header:
        _refuse_decimal_comma(text)
    return _periods_below_titles(tables.without_remarks(text), has_header, note)


def _count_titles(lines: list[str]) -> int:
    """Return how many of the first lines of a text stand above the data.

    The data starts with the first line that has a number. But above a header that says "period",
    a line with a number and a word, such as "Export 2", is a title too.
    """
    with_numbers = [at for at, line in enumerate(lines) if HAS_NUMBER.search(line)]
    header = next((at for at, line in enumerate(lines) if is_header(line)), None)
    if header is not None:
        above_header = [lines[at] for at in with_numbers if at < header]
        if all(re.search(r"[^\W\d_]{2}", line) for line in above_header):
            return header + 1
    first = with_numbers[0] if with_numbers else 0
    if first > 0 and lines[first - 1].rstrip().endswith(("[", "(", "{")):
        return first - 1  # the line that opens the list belongs to it
    return first


def _refuse_decimal_comma(column: str) -> None:
    """Refuse a cell such as 2,5 in a column of periods, unless it is the whole list."""
    cell = re.search(r"(?m)^ *\d+,\d+(?:[eE]\+\d+)? *$", column)
    if cell and cell[0] != column.strip():
        raise BadInput(f"under one heading, {shown(cell[0])} could be two periods or a fraction")


def _periods_below_titles(text: str, has_header: bool, note: Note) -> Periods:
    """Read names with periods, or a list. A first line that counts the tasks must be right.

    `has_header` says that a heading such as "period" stood above the text.
    """
    count_line = _COUNT_LINE.match(text)
    if not count_line:
        return _named_periods(text, note) or Periods(parse_lines(text, has_header, note))
    rest = part_of(text, count_line.end())
    found = _named_periods(rest, note) or Periods(parse_lines(rest, has_header=True, note=note))
    said, tasks = shown(count_line[0].strip()), found.instance.tasks
    if tasks != int(count_line[1] or count_line[2]):
        raise BadInput(
            f"line {line_at(text, count_line.end() - 1)}: if {said} counts the tasks, it should "
            f"say {tasks:,}; else expected a period, not {shown(count_line[0].split()[0])}"
        )
    note(f"{said} is taken as the number of tasks")
    return found


def _named_periods(text: str, note: Note, notes_the_names: bool = True) -> Periods | None:
    """Read two or more periods that each follow a name, as in "pump: 2, fan: 4".

    Return None if the text has another form. It is refused if it has this form but its labels seem
    not to be tasks, as in "period: 2, count: 3".
    """
    # If the first line starts with 0, which cannot be a period, the first column numbers the tasks.
    # Each line such as "0,4" is then rewritten as "0: 4".
    if re.match(r'\s*+"?0"?[ \t,;]', text):
        text = re.sub(r'(?m)^[ "]*(\d+)"?[ \t,;]+(?=\S)', r"\1: ", text)
    rows = tables.labelled_rows(text, _PERIOD_AFTER_NAME)
    if not rows:
        return None
    names = [row.cells[0] for row in rows]
    # Numbers are names only if they count up from 0 or 1. "3: 1, 4: 2" may be periods with counts.
    if any(name.isdecimal() for name in names) and not is_numbering(names, 0, 1):
        raise BadInput(readings("the pairs", ("tasks with periods", "drop the numbers"), COUNTED))
    # The labels may be the fields of a record, as in "id: 7, period: 2", or figures about the list.
    roles = set(map(role, names))
    is_record = "period" in roles and roles & {"count", "residue", "size", "task", "remark"}
    has_figure = {"density", "seed", "lcm", "hyperperiod"} & set(map(str.lower, names))
    if is_record or has_figure or any(map(is_work_or_timing, names)):
        raise BadInput(f"{listed(names)} do not all name tasks; give the periods alone")
    if notes_the_names:
        first = shown(names[0])
        note(f"what stands before each period, such as {first}, is taken as a task's name")
    return tasks_in(Table.of_rows(["task", "period"], rows), "period", note)
