"""Periods, with the names of their tasks: as JSON, a table, labelled rows or a list."""

import re
from functools import partial
from itertools import chain, repeat
from typing import Any

from pinwheel.formats import tables
from pinwheel.formats.documents import MAX_TASKS, instance_of, positive, run_of
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.formulas import is_dimacs
from pinwheel.formats.labels import Fields, fields_of, note_unread, problem_named, role, unwrapped
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import ascii_numerals, plain
from pinwheel.formats.numerals import parse_list, parse_number, parse_run, with_counts
from pinwheel.formats.period_lists import COUNTED, SEVERAL, parse_lines
from pinwheel.formats.recognition import Form, recognise
from pinwheel.formats.reporting import (
    BadInput,
    Note,
    check_limit,
    each,
    line_at,
    listed,
    located,
    part_of,
    readings,
    shown,
    unheard,
)
from pinwheel.formats.tables import HAS_NUMBER, MAX_ROWS, MOST_TITLES, UNHEADED, Table, is_numbering
from pinwheel.problems import Instance
from pinwheel.problems.written import Periods

__all__ = ["MAX_ROWS", "Periods", "parse_periods", "parse_tasks", "read_periods", "read_tasks"]

# A sweep reads a million of these. Commas could group the digits of longer numbers.
_PLAIN = r"(?:[1-9][0-9]{0,17}+(?: |(?![0-9,]))){1,999}+|[1-9][0-9]?(?:, ?[1-9][0-9]?){1,999}+"
_PLAIN_LINE = re.compile(rf"(?:{_PLAIN}|\[(?:{_PLAIN})\]|\((?:{_PLAIN})\))\n?")
_SOURCE_KEYS = ("edges", "triples", "links", "clauses")
_SOURCE_GIVEN = "this is a source instance; `pinwheel reduce --json` gives its periods"
_FORMULA_GIVEN = (
    "this is a formula in DIMACS form, not a list of periods; "
    "run `pinwheel reduce --json` on it first, which gives its periods"
)
_PAIRS = ("periods with counts", 'call the list "periods"'), SEVERAL
_HEADING = r"""(?i)(?:^|[\s,;|"])periods?(?:$|[\s,;|":(\[_])"""
_OTHER_HEADING = r".*(?:\bp[eé]r[ií]od|interval|deadline|window|every|cycle).*|[ap]i?|values?|x"
_DECLARED = (
    r"(?i)\s*+(?:(?:[nk]|tasks|size|number of (?:tasks|periods))(?: *[:=] *| +)(\d{1,9})"
    r"|(\d{1,9})(?: (?:tasks|periods):?|(?= *\n\s*[\[({])))[ ,;\t]*\n(?=\s*\S)"
)
_WORK = re.compile(
    r"(?:(?:n|num)_?)?(?:machines|processors|channels|servers)"
    r"|(?:duration|length|wcet|(?:execution|processing)[ _]?time)s?"
)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=00?$|\d+[eE]\+)")  # within a cell, 2,00 is 2
_READ = ("task", "period", "count")
_OPENING = 20_000


def read_periods(path: str, note: Note | None = None) -> Instance:
    return _alone(read_tasks(path, note), note or unheard)


def parse_periods(text: str, note: Note) -> Instance:
    if _PLAIN_LINE.fullmatch(text):
        return Instance.of(map(int, text.replace(",", " ").strip("[]()\n").split()))
    return _alone(parse_tasks(text, note), note)


def _alone(periods: Periods, note: Note) -> Instance:
    if periods.problem not in (None, "packing"):
        note(f"the file says that the problem is {periods.problem}; only its periods are used")
    return periods.instance


def read_tasks(path: str, note: Note | None = None) -> Periods:
    text = read_text(path, note=note)
    with located(name_of(path)):
        return parse_tasks(text, note or unheard)


def parse_tasks(text: str, note: Note) -> Periods:
    if re.fullmatch(r"[0-9][0-9x ]*+\n?", text):
        return Periods(parse_list(text))
    if is_dimacs(text):
        raise BadInput(_FORMULA_GIVEN)
    text = with_counts(plain(ascii_numerals(text), note))
    form = recognise(text)
    if form is Form.ROWS or (form is Form.DATA and re.match(r"\s*[\[({]\s*\(", text)):
        return _in_text(text, note)  # unlike JSON's pairs, tuples have no agreed meaning
    if form is not Form.DATA:
        raise BadInput(_SOURCE_GIVEN)
    return _in_document(parse_json(text), note)


def parse_named_periods(value: Any, note: Note = unheard) -> Periods:
    """An argument or the value of a field: a list, or names with their periods as in A=2 B=4."""
    if isinstance(value, str):
        try:
            return Periods(parse_list(value.strip(), has_lines=False, note=note))
        except BadInput:
            if not re.search(r"[:=$\\]|\n\s*+\S|^\W*[^\W\d]", value.strip()):
                raise
        text = re.sub(r"(?s)\A\s*+[(\[{]([^][(){}]*+)[)\]}]\s*\Z", r"\1", ascii_numerals(value))
        return _named(re.sub(r"(?m)^ *- ", "", text), unheard) or parse_tasks(value, note)
    names: list[str] = []
    if isinstance(value, dict):
        if any(key.strip().isdecimal() for key in value):
            by_task = "tasks with their periods", "list the periods alone"
            raise BadInput(readings('the keys and values of "periods"', by_task, COUNTED))
        names, value = list(value), list(value.values())
    if not isinstance(value, list):
        raise BadInput(f'"periods" must be a list, not {shown(value)}')
    if len(value) > 1 and all(isinstance(e, list) for e in value) and max(map(len, value)) > 2:
        raise BadInput(f"expected [period, count] pairs; {readings('these', SEVERAL)}")
    if not names and dict not in map(type, value):
        return Periods(instance_of(each(lambda cell: _run(cell, "period", note), value, "periods")))
    tasks = [entry if isinstance(entry, dict) else {"period": entry} for entry in value]
    table = Table.of_objects(tasks, "periods", names)
    note_unread((h for h in table.columns if role(h) not in _READ), note, " of the tasks")
    return _tasks_in(table, table.heading("period"), note)


def _tasks_in(table: Table, heading: str, note: Note) -> Periods:
    """`heading` is that of the periods. With no column for names, the first with words has them."""
    counted = table.heading("count")
    others = [h for h in table.columns if h not in (heading, counted)]
    named = [h for h in others if role(h) == "task" or h == "id"]
    named += [h for h in others[:1] if isinstance(table.columns[h][0], str)]
    table.check_tasks()
    for key in filter(_WORK.fullmatch, others):
        table.read(partial(_refuse_work, key), key)

    def run(cell: Any, times: Any) -> tuple[int, int]:
        period, count = _run(cell, "period", note)
        return period, count if times is None else count * _run(times, "count", note)[0]

    instance = instance_of(runs := table.read(run, heading, counted))
    names = ["" if name is None else str(name) for name in table.columns[named[0]]] if named else []
    if not any(names) or instance.tasks > MAX_TASKS or is_numbering(names, 0, 1):
        return Periods(instance)
    counts = (count for _, count in runs)
    return Periods(instance, tuple(chain.from_iterable(map(repeat, names, counts))))


def _refuse_work(key: str, value: Any) -> None:
    if str(value).strip("[1, ]") not in ("", ".0", "None"):
        cause = "here one machine runs one task in each slot; remove it if it does not matter"
        raise BadInput(f"{shown(key)} is {shown(value)}, but {cause}")


def _run(cell: Any, what: str, note: Note) -> tuple[int, int]:
    if cell in ("", None):
        raise BadInput(f"the {what} is missing; fill its cell, or remove the row")
    if not isinstance(cell, str):
        return run_of(cell) if what == "period" else (positive(cell, what), 1)
    # A spreadsheet forces a cell to be text with ' or ="".
    word = _DECIMAL_COMMA.sub(".", cell.strip().lstrip("'=").strip('"'))
    return parse_run(word, note) if what == "period" else (parse_number(word, what, note), 1)


def _in_document(document: Any, note: Note) -> Periods:
    document = _with_key(document, note) if isinstance(document, list) else document
    fields = unwrapped(fields_of(document, "periods"), ("periods", *_SOURCE_KEYS), note)
    if "periods" not in fields and fields.keys() & _SOURCE_KEYS:
        raise BadInput(_SOURCE_GIVEN)
    if counts := [key for key in fields if role(key) == "count"]:
        raise BadInput(f'"{counts[0]}" is not read; write "periods": [[period, count], ...]')
    for key in filter(_WORK.fullmatch, sorted(fields.keys() - {"length"})):
        _refuse_work(key, fields[key])
    periods = parse_named_periods(fields.pop(_key(fields, note)), note)
    tasks, is_ours = periods.instance.tasks, str(fields.get("format")).startswith("pinwheel-")
    for key, value in fields.items():
        if role(key) == "problem" and (problem := problem_named(value)):
            periods = periods._replace(problem=problem)
        elif role(key) == "task" and isinstance(value, list) and len(value) == tasks:
            periods = periods._replace(names=tuple(map(str, value)))
        elif role(key) in ("size", "task", "length") and type(value) is int:
            if value != tasks and not is_ours:
                note(f'"{key}" is {shown(value)}, but {tasks:,} tasks are listed')
        elif not is_ours:
            note_unread([key], note)
    return periods


def _with_key(entries: list[Any], note: Note) -> Any:
    if len(entries) == 1 and isinstance(entries[0], list) and len(entries[0]) != 2:
        return {"periods": entries[0]}
    if entries and all(isinstance(e, dict) and "periods" in fields_of(e) for e in entries):
        if len(entries) > 1:
            raise BadInput(f"it holds {len(entries):,} instances; {SEVERAL[1]}")
        return entries[0]
    if len(entries) > 1 and all(isinstance(e, list) and len(e) == 2 for e in entries):
        note(f"{readings('the pairs', *_PAIRS)}; they are read as periods with counts")
    return {"periods": entries}


def _key(fields: Fields, note: Note) -> str:
    lists = [key for key, value in fields.items() if isinstance(value, list)]
    if "periods" in fields or "period" in lists:
        return "periods" if "periods" in fields else "period"
    if len(lists) != 1:
        choice = f"; rename one of {listed(lists)}, or use --each" * bool(lists)
        raise BadInput(f'"periods" is missing{choice}')
    if any(isinstance(entry, list) for entry in fields[lists[0]]):
        raise BadInput(readings(f"the lists in {shown(lists[0])}", *_PAIRS))
    note(f"the field {shown(lists[0])} is taken as the periods")
    return lists[0]


def _in_text(text: str, note: Note) -> Periods:
    raw, text = text, tables.without_comments(text)
    lines = text.lstrip("\n ")[:_OPENING].split("\n")[:MOST_TITLES]
    titles = lines[: _first_data_line(lines)]
    if tabled := _table(raw, lines, len(titles), note):
        return tabled
    for title in titles:
        if title.strip(" \t,;") and not _is_header(title):
            note(f"{shown(title)} is taken as a heading")
    start = len(text) - len(text.lstrip("\n ")) + sum(len(title) + 1 for title in titles)
    text, has_header = part_of(text, start), any(map(_is_header, titles))
    pair = has_header and re.search(r"(?m)^ *\d+,\d+(?:[eE]\+\d+)? *$", text)
    if pair and pair[0] != text.strip():
        raise BadInput(f"under one heading, {shown(pair[0])} could be two periods or a fraction")
    text = tables.without_remarks(text)
    declared = re.match(_DECLARED, text)
    rest = part_of(text, declared.end()) if declared else text
    found = _named(rest, note) or Periods(parse_lines(rest, has_header or bool(declared), note))
    if declared:
        said, tasks = shown(declared[0].strip()), found.instance.tasks
        if tasks != int(declared[1] or declared[2]):
            raise BadInput(
                f"line {line_at(text, declared.end() - 1)}: if {said} counts the tasks, it should "
                f"say {tasks:,}; else expected a period, not {shown(declared[0].split()[0])}"
            )
        note(f"{said} is taken as the number of tasks")
    return found._replace(problem=next(filter(None, map(problem_named, titles)), None))


def _first_data_line(lines: list[str]) -> int:
    """The first with a number, unless it is a title such as "Export 2" above the header."""
    numeric = [i for i, line in enumerate(lines) if HAS_NUMBER.search(line)]
    header = next((i for i, line in enumerate(lines) if _is_header(line)), None)
    if header is not None and all(
        re.search(r"[^\W\d_]{2}", lines[i]) for i in numeric if i < header
    ):
        return header + 1
    first = numeric[0] if numeric else 0
    return first - (first > 0 and lines[first - 1].rstrip().endswith(("[", "(", "{")))


def _is_header(line: str) -> bool:
    is_opening = line.rstrip().endswith(("[", "(", "{"))
    return bool(re.search(_HEADING, line) and not HAS_NUMBER.search(line)) and not is_opening


def _table(text: str, lines: list[str], start: int, note: Note) -> Periods | None:
    """None if the words above the numbers are just a title. `lines` are the first few."""
    header = next((line for line in reversed(lines[:start]) if line.strip(" \t,;")), "")
    is_lying = re.search(
        r'(?im)^"?(?:periods?(?![a-z])[^\d\n\t,;]*+|[ap]_i *)[\t,;] *"?\d', "\n".join(lines)
    )
    below = [line for line in lines[start:] if line.strip()][: 3 if _is_header(header) else 1]
    is_wide = [bool(re.search(r"[\s,;][^\s,;]", line.strip(" "))) for line in (header, *below)]
    if not is_lying and not (is_wide[0] and any(is_wide[1:])):
        return None
    check_limit(text.count("\n"), MAX_ROWS + MOST_TITLES, "rows in a table; give a plain list")
    rows = tables.rows_of(text)
    table = tables.table_in(rows, lambda cells: "period" in map(role, cells))
    if not table and not is_lying:
        top, *rest = (row for row in rows if row.line > text.count("\n", 0, text.find(header)))
        table = Table.of_rows(top.cells, rest) if rest else None
    if not table:
        return None
    first, heading = {h: cells[0] for h, cells in table.columns.items()}, table.heading("period")
    is_alone = len(table.where) == 1 and not table.heading("count") and not is_lying
    is_uneven = UNHEADED in first or not all(first.values())
    is_task_per_column = len({re.sub(r"\d+|^.$", "", h) for h in first}) == 1
    is_title = is_task_per_column or not re.search("[\t,;|]", header)
    if (is_alone and (is_uneven or is_title)) or (is_uneven and not heading):
        return None
    if not heading:
        numeric = [h for h in first if first[h][:1].isdigit()]
        if numeric[1:] and table.where[1:] and is_numbering(table.columns[numeric[0]], 0, 1):
            del numeric[0]
        if len(numeric) != 1 or not re.fullmatch(_OTHER_HEADING, heading := numeric[0]):
            if len(rest[0].cells) > len(top.cells) and not rest[0].cells[-1]:
                return None  # a title that happens to hold a comma
            raise BadInput(f'the header {shown(header)} needs exactly one column called "period"')
        note(f"the column {shown(heading)} is taken as the periods")
    for at, (other, cells) in enumerate(table.columns.items()):
        if re.fullmatch("units?", other) and len(set(map(str.lower, cells))) > 1:
            raise BadInput("the periods have different units; give them all in slots")
        if other in (heading, table.heading("count"), UNHEADED):
            continue
        if cells[0].isdigit() and other[0] != "(":
            note(f'the column {shown(other)} is ignored; if it counts tasks, call it "count"')
        elif at and not role(other):
            note_unread([other], note, " of the tasks")
    for title in table.titles:
        note(f"{shown(' '.join(title.cells).strip())} is taken as a heading")
    return _tasks_in(table, heading, note)


def _named(text: str, note: Note) -> Periods | None:
    """Each period after a name, or after a number from 0, which cannot be a period itself."""
    if re.match(r'\s*+"?0"?[ \t,;]', text):
        text = re.sub(r'(?m)^[ "]*(\d+)"?[ \t,;]+(?=\S)', r"\1: ", text)
    if not (rows := tables.labelled_rows(text, r'"?\d[^\s,;"]*+"?|(?<=[,;:\t])')):
        return None
    names = [name for _, (name, _) in rows]
    if any(name.isdecimal() for name in names) and not is_numbering(names, 0, 1):
        raise BadInput(readings("the pairs", ("tasks with periods", "drop the numbers"), COUNTED))
    roles = set(map(role, names))
    is_record = "period" in roles and roles & {"count", "residue", "size", "task", "remark"}
    if is_record or {"density", "seed", "lcm", "hyperperiod"} & set(map(str.lower, names)):
        raise BadInput(f"{listed(names)} do not all name tasks; give the periods alone")
    note(f"what stands before each period, such as {shown(names[0])}, is taken as a task's name")
    return _tasks_in(Table.of_rows(["task", "period"], rows), "period", note)
