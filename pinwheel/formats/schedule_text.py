"""Finding where the periods and the schedule stand in a text that is not a JSON object.

The result is fields, as JSON would have them: "(2 4 4): ABAC" gives one with the periods and one
with the schedule. `schedules` then reads both kinds of file in the same way.

A *label* is a word such as "cycle:" that says what follows it, and its *role* is its meaning as
`labels.role` gives it. `names` are the names of the tasks, each *folded* so that case and spaces do
not count. A task's name is never taken for a label.
"""

import re
from collections.abc import Collection
from itertools import islice

from pinwheel.formats import tables
from pinwheel.formats.congruences import has_congruences
from pinwheel.formats.labels import SCHEDULE_ROLES, USED_ROLES, Fields, folded, role
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import ascii_numerals, plain
from pinwheel.formats.reporting import BadInput, Note, listed, part_of, shown
from pinwheel.problems.written import Periods

# Subscript digits, the minus sign, and no-break and thin spaces, as they would be typed.
_AS_TYPED = str.maketrans("₀₁₂₃₄₅₆₇₈₉\u2212\xa0\u2009\u202f", "0123456789-   ")
# The key for periods that have no label. It starts with "periods" so that it has their role.
_UNLABELLED_PERIODS = "periods above"
# Words at the start of a line or after a comma, perhaps with a remark in brackets, and then a
# colon, an equals sign or the end of the line: "Schedule (repeating):". The groups are the words
# and that sign.
_LABEL = re.compile(
    r"(?:^|(?<=[;,]))[ \t]*+([^\W\d](?:[^\W\d]|[ -]){1,30}+)(?:\([A-Za-z ]++\))?[ \t]*+(:?[:=]|$)",
    re.M,
)
_SYMBOL = re.compile(r"^[ \t]*+\\?[^\W\d]\w*+[ \t]*+:?=(?!=)", re.M)  # the "S =" of "S = ABAC"
_PERIODS = r"[0-9][0-9x×., \t]*+"  # a plain list, without its brackets
# "(2 4 4): ABAC", "[2, 4, 4] -> ABAC" or "2 4 4: ABAC". With no brackets it takes two periods or a
# count, since "0: A" is a row of a timetable.
_PERIODS_THEN_COLON = re.compile(
    rf"\s*+(?:(?P<bracketed>[(\[{{] *+{_PERIODS}[)\]}}])[ \t]*+(?::|-+>|=>|\u2192)"
    rf"|(?P<bare>[0-9]++[x×, \t]{_PERIODS}):)(?P<schedule>(?s:.*))"
)
# A line that could be the periods, and the text below it.
_PERIODS_THEN_LINES = re.compile(rf"\s*+([(\[{{]? *+{_PERIODS}[)\]}}]?)[ \t]*+(\n\s*+\S(?s:.*))")
# Both in one tuple, as Python prints it: ([2, 4, 4], [0, 1, 0, 2])
_PRINTED_PAIR = re.compile(rf"\A\s*+\((\[{_PERIODS}\]), *+(\[.*\])\)\s*\Z")
# [{"task": ...}, ...] or [Task(name=...), ...]
_LIST_OF_OBJECTS = re.compile(r"\s*+[\[{]\s*+(?:\{[^:]*+:|\w++\(\w++=)")
# A label for the slots that come once before the cycle.
_PREFIX_LABEL = re.compile(
    r"(?:^|[;,])[ \t]*+(prefix|pre-?period|preamble|transient|lead-?in|warm-?up|stem|initial)"
    r"[ \t]*+[:=]",
    re.I | re.M,
)
# Labels whose value is at most the rest of their line.
_ONE_LINE_ROLES = ("remark", "problem", "length", "size")


def sections(text: str, note: Note) -> list[tuple[int, str]]:
    """Take markup and comments off a text, and return each schedule in it with a line number.

    If there are several lines and each is like "2 4 4: ABAC", each is a schedule and comes with its
    number. Otherwise the whole text is one schedule, which gets the number 0.
    """
    # If only some lines start with a dash or a star, it is an idle slot and no bullet of a list. It
    # becomes _, the other mark for an idle slot, so that `plain` does not take it off.
    if ":" not in text and re.search(r"(?m)^ *\w", text):
        text = re.sub(r"(?m)^( *)[-*](?=[ \t])", r"\1_", text)
    text = tables.without_remarks(plain(ascii_numerals(text), note))
    text = re.sub(r"(?m)^[ \t]*%.*", "", text).translate(_AS_TYPED)
    if re.match(r"\s*(?:(?:in)?feasible|unknown)\n +\w", text):
        raise BadInput("this is the summary from `pinwheel solve`; add --json or --certificate")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if not lines:
        raise BadInput("it is empty")
    if len(lines) > 1 and all(_PERIODS_THEN_COLON.match(line) for _, line in lines):
        return lines
    return [(0, text)]


def fields_in(text: str, given: Periods | None, note: Note) -> Fields:
    """Split the text of one schedule into fields, whose keys are its labels.

    A schedule with no label gets the key "schedule", or "the table" if it is one. `given` are the
    periods that are known apart from the text, or None.

    >>> fields_in("(2 4 4): ABAC", None, print)
    {'periods above': '(2 4 4)', 'schedule': ' ABAC'}
    """
    names = set(map(folded, given.names if given else ()))
    if _LIST_OF_OBJECTS.match(text):
        return {"schedule": parse_json(text)}
    if table := _table_in_text(text, names):
        last_title = max((row.line for row in table.titles), default=0)
        titles = "\n".join(text.split("\n")[:last_title])
        return _fields_in_titles(titles, names, note) | {"the table": table}

    prefix = _PREFIX_LABEL.search(text)
    has_cycle = re.search(r"(?i)\b(?:cycle|loop|repeat\w*|period|schedule|word)\s*+[:=]", text)
    if prefix and has_cycle and folded(prefix[1]) not in names:
        raise BadInput(
            f"{shown(prefix[1])} gives slots before the cycle, and such a prefix is not read; "
            "a cycle that is valid needs none, so give the cycle alone"
        )
    unlabelled, fields = _split_at_labels(text, names)
    roles = set(map(role, fields))
    if roles & {*SCHEDULE_ROLES, "task"}:  # the schedule has a label, so the rest is the periods
        if unlabelled.strip() and not re.search(r"\d", unlabelled):
            raise BadInput(
                f"{shown(unlabelled.strip())} is not the periods, and the schedule is taken to be "
                f"under {listed(list(fields))}; put # before whatever is only a remark"
            )
        if unlabelled.strip():
            fields[_UNLABELLED_PERIODS] = _SYMBOL.sub("", unlabelled)
        return fields
    # All the text is under labels, yet none of them is for a schedule. Then the last label keeps
    # only its first line, and the schedule is what stands below that.
    if not unlabelled.strip():
        last_key = next(reversed(fields))
        fields[last_key], _, unlabelled = fields[last_key].lstrip().partition("\n")
        if not unlabelled.strip() and roles == {"remark"}:
            raise BadInput(f'{shown(last_key)} is taken as a remark; call the schedule "cycle"')

    # The "S =" of "S = ABAC" only gives the schedule a symbol, and is dropped. So is the "A =" of
    # "A = (2, 4, 4)" above it, if the periods are not yet known. With more equals signs than that,
    # the symbols are tasks, as in "A = 0", and they stay.
    has_labelled_periods = bool(roles & {"period", "window"})
    most_symbols = 1 if given or has_labelled_periods else 2
    without_symbols, symbols = _SYMBOL.subn("", unlabelled)
    if symbols <= most_symbols and "=" not in without_symbols and not has_congruences(unlabelled):
        unlabelled = without_symbols
    if has_labelled_periods:
        return fields | {"schedule": unlabelled}
    return fields | _periods_and_schedule(unlabelled, given)


def _periods_and_schedule(text: str, given: Periods | None) -> Fields:
    """Split a text with no labels into the schedule, and the periods if they come before it.

    They may stand before a colon, on the first line, or in the first half of a printed pair.
    """
    text = _PRINTED_PAIR.sub(r"\1\n\2", text)
    if found := _PERIODS_THEN_COLON.fullmatch(text):
        periods = found["bracketed"] or found["bare"]
        return {_UNLABELLED_PERIODS: periods, "schedule": part_of(text, found.start("schedule"))}
    found = _PERIODS_THEN_LINES.fullmatch(text)
    if found and (not given or _repeats_the_periods(found[1], found[2], given)):
        return {_UNLABELLED_PERIODS: found[1], "schedule": part_of(text, found.start(2))}
    return {"schedule": text}


def _repeats_the_periods(first_line: str, below: str, given: Periods) -> bool:
    """Whether the first line just lists the `given` periods, and is no part of the schedule.

    A schedule may also call each task by its period. So if the text `below` has nothing but those
    same numbers, the first line is taken as the start of such a schedule, and the answer is no.
    """
    numbers = re.findall(r"\w+", first_line)
    periods = islice(given.instance.periods(), len(numbers) + 1)  # there may be billions
    are_the_periods = sorted(numbers) == sorted(map(str, periods))
    return are_the_periods and not set(re.findall(r"\w+", below)) <= set(numbers)


def _fields_in_titles(text: str, names: Collection[str], note: Note) -> Fields:
    """Return the fields in the text above a table: its labelled lines, and any list of periods.

    Other text is passed over as a title, with a note. But it is refused if it has a number beside a
    task's name or the word "period", since it may be a row that would be lost.
    """
    unlabelled, fields = _split_at_labels(text, names)
    title = unlabelled.strip(" \t\n,;")
    if re.fullmatch(rf"[(\[{{]? *+{_PERIODS}[)\]}}]?", title):
        return fields | {_UNLABELLED_PERIODS: title}
    words = set(map(folded, re.findall(r"\w+", title)))
    if tables.HAS_NUMBER.search(title) and words & {*names, "period", "periods"}:
        raise BadInput(f"{shown(title)} stands above the header, but looks like data")
    if title:
        note(f"{shown(title)} is taken as a title")
    return fields


def _split_at_labels(text: str, names: Collection[str]) -> tuple[str, Fields]:
    """Return the text that is under no known label, and the text under each such label.

    A label such as "cycle:" takes everything up to the next. One such as "note:" takes one line.

    A label that occurs twice is refused, except in a text with classes such as "1 (mod 4)". All of
    such a text is returned as being under no label.
    """
    labels = [label for label in _LABEL.finditer(text) if _is_known_label(label, names)]
    keys = [label[1].strip().lower() for label in labels]
    if len(set(keys)) < len(keys):
        if has_congruences(text):  # a word such as "task" may come with each class
            return text, {}
        raise BadInput(f"it has two parts that could be the {max(keys, key=keys.count)}; keep one")
    starts = [*(label.start() for label in labels), len(text)]
    unlabelled = text[: starts[0]]
    fields = {}
    for key, label, end in zip(keys, labels, starts[1:], strict=True):
        value = part_of(text, label.end(), end).rstrip(" \t\n,;")
        if role(key) in _ONE_LINE_ROLES:
            value, _, below = value.lstrip().partition("\n")
            is_named_as_task = f"{key}=" in text[: label.start()].lower()  # as in "room=2"
            if has_congruences(value) or is_named_as_task:
                raise BadInput(f"{shown(key)} could be a task or a remark; name it in --periods")
            unlabelled += "\n" + below
        fields[key] = value
    return unlabelled, fields


def _is_known_label(label: re.Match[str], names: Collection[str]) -> bool:
    """Whether a match of `_LABEL` has a role that is known beside a schedule, and names no task."""
    words, sign = label.groups()
    if folded(words) in names or role(words) not in (*USED_ROLES, "remark"):
        return False
    # With no colon, only a word such as "Schedule" that has a line to itself is a label.
    follows_a_comma = label.string[label.start() - 1] in ",;"
    return bool(sign) or (role(words) != "remark" and not follows_a_comma)


def _table_in_text(text: str, names: Collection[str]) -> tables.Table | None:
    """Return the text as the table of a schedule, or None if it is no such table.

    It is one if it has a header such as "task,offset", or if each line repeats the same labels, as
    in "fan: period 4, offset 1".
    """
    if not has_congruences(text):
        keyed = tables.keyed_table(text, names)
        if keyed and keyed.holds_schedule:
            return keyed

    def is_header(cells: list[str]) -> bool:
        headings = [cell for cell in cells if folded(cell) not in names]
        heads_a_schedule = any(role(heading) in SCHEDULE_ROLES for heading in headings)
        is_labelled_line = any(":" in cell or "=" in cell for cell in cells)
        return heads_a_schedule and len(headings) > 1 and not is_labelled_line

    try:
        rows = tables.rows_of(text)
    except BadInput:  # such as a word too long for a cell
        return None
    # One line of longer words, such as "task,offset", may be a header whose rows are missing.
    is_one_row_of_words = re.fullmatch(r"\s*+\w{4,}+(?:[,;\t]\w{4,}+)++\s*", text)
    if is_one_row_of_words and is_header(rows[0].cells):
        raise BadInput("it has a header, but no rows")
    return tables.table_in(rows, is_header)
