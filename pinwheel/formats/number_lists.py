"""Reading a list of positive integers, which is an instance of the problem Partition."""

import re
from typing import Any

from pinwheel.formats.labels import fields_of, is_descriptive, note_unread, role
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import ascii_numerals, plain
from pinwheel.formats.numerals import doubtful_separator, parse_number
from pinwheel.formats.reporting import BadInput, Note, located, readings, shown
from pinwheel.formats.tables import (
    HAS_NUMBER,
    MISSING_VALUE,
    is_numbering,
    without_comments,
    without_remarks,
)

_WORD = re.compile(r'[^\s,;"]+')
# One number, perhaps with commas for its thousands: 300 or 1,200.
_WITH_THOUSANDS = re.compile(r"\d+|\d{1,3}(?:,\d{3})+")


def parse_numbers(text: str, note: Note) -> list[int]:
    """Read numbers with any separators, in brackets or not, or as in {"numbers": ...}."""
    text = without_comments(plain(ascii_numerals(text), note))
    if re.search(r"[\[({]", text):
        return [_positive(entry) for entry in _list_in(parse_json(text), note)]
    text = without_remarks(text)
    words = text.split()
    # In "1,200 300" the spaces separate the numbers, so the comma may be inside one of them.
    is_grouped = "," in text and len(words) > 1 and all(map(_WITH_THOUSANDS.fullmatch, words))
    if is_grouped or (len(words) > 1 and doubtful_separator(text)):
        raise BadInput(
            "a comma or a narrow space may mark thousands or decimals here; "
            "separate the numbers by spaces, and put no marks inside them"
        )
    lines: dict[int, list[int]] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        is_words = re.search(r"[^\W\d]", line) and not HAS_NUMBER.search(line)
        if not lines and is_words and not MISSING_VALUE.fullmatch(line.strip(" \t,;")):
            note(f"line {number} is taken as a title")
        elif _WORD.search(line):
            with located(f"line {number}"):
                lines[number] = [parse_number(word, "number", note) for word in _WORD.findall(line)]
    if not lines:
        raise BadInput("it is empty")
    _judge_layout(lines, note)
    return [value for values in lines.values() for value in values]


def _positive(entry: Any) -> int:
    if type(entry) is not int or entry < 1:
        raise BadInput(f"it has {shown(entry)} in place of a positive integer")
    return entry


def _list_in(document: Any, note: Note) -> list[Any]:
    """Return the list of numbers in parsed JSON. Its entries are not checked yet.

    In an object, that is "numbers" or else the only list. A number beside it, such as a target, is
    refused, unless it is a remark or an "n" that gives the length of the list.
    """
    if isinstance(document, list):
        is_wrapped = len(document) == 1 and isinstance(document[0], list)
        return document[0] if is_wrapped else document
    fields = fields_of(document, "a list of numbers")
    lists = [key for key in fields if isinstance(fields[key], list) and not is_descriptive(key)]
    if "numbers" not in lists and len(lists) != 1:
        raise BadInput('"numbers" is missing, or is no list')
    numbers: list[Any] = fields.pop("numbers" if "numbers" in lists else lists[0])
    for key, value in list(fields.items()):
        if key == "n" and value == len(numbers):
            del fields[key]
        elif type(value) in (int, float) and role(key) != "remark":
            raise BadInput(
                f"{shown(key)} could make it another problem than splitting the numbers into "
                "two halves of equal sum; remove it"
            )
    note_unread(fields, note)
    return numbers


def _judge_layout(lines: dict[int, list[int]], note: Note) -> None:
    """Refuse lines in which some values seem to count or number the rest.

    `lines` has the values of each line under the line's number. The first value may count those
    below it, as in "3" above "5 7 2". Or the first column may number the rows 1, 2, 3. Other lines
    of several values each only get a note.
    """
    first, *others = lines.values()
    if not others:
        return
    subject = f"the {first[0]} on line {min(lines)}"
    as_number = "one of the numbers", "put brackets around the list"
    count = sum(map(len, others))
    # A 1 or a 2 at the top of so short a column is far likelier to be one of its numbers.
    is_short_column = count == len(others) <= 2
    # The count may have a second number beside it, such as a sum.
    stands_out = len(first) == 1 or (len(first) == 2 and len(others[0]) != 2)
    if first[0] == count and stands_out and not is_short_column:
        raise BadInput(readings(subject, as_number, ("how many there are", "remove the line")))
    if min(map(len, lines.values())) > 1:
        if is_numbering([str(values[0]) for values in lines.values()], 1):
            raise BadInput(readings(subject, as_number, ("a row's number", "remove that column")))
        note("all lines are read as one list")
