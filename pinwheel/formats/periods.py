"""A file of periods, in any of its forms."""

import re

from pinwheel.formats.charsets import ascii_numerals
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.literals import parse_json
from pinwheel.formats.markup import plain
from pinwheel.formats.numerals import parse_list
from pinwheel.formats.period_data import SOURCE_GIVEN, periods_of
from pinwheel.formats.period_rows import parse_rows
from pinwheel.formats.period_tables import MAX_ROWS
from pinwheel.formats.recognition import Form, recognise
from pinwheel.formats.reporting import BadInput, Note, located, unheard
from pinwheel.problems import Instance

__all__ = ["MAX_ROWS", "parse_periods", "read_periods"]

# A sweep reads a million of these. Commas could group the digits of longer numbers.
_PLAIN = r"(?:[1-9][0-9]{0,17}+(?: |(?![0-9,]))){1,999}+|[1-9][0-9]?(?:, ?[1-9][0-9]?){1,999}+"
_PLAIN_LINE = re.compile(rf"(?:{_PLAIN}|\[(?:{_PLAIN})\]|\((?:{_PLAIN})\))\n?")
_BARE_LINE = re.compile(r"[\[(]?[0-9](?:[0-9x ]*+|[0-9x]*+(?:, ?[0-9x]++)++)[\])]?\n?")


def read_periods(path: str, note: Note | None = None) -> Instance:
    text = read_text(path, note=note)
    with located(name_of(path)):
        return parse_periods(text, note or unheard)


def parse_periods(text: str, note: Note) -> Instance:
    if _PLAIN_LINE.fullmatch(text):
        return Instance.of(map(int, text.replace(",", " ").strip("[]()\n").split()))
    if _BARE_LINE.fullmatch(text):
        return parse_list(text)
    text = plain(ascii_numerals(text), note)
    form = recognise(text)
    if form is Form.ROWS or (form is Form.DATA and re.match(r"\s*[\[({]\s*\(", text)):
        return parse_rows(text, note)  # unlike JSON's pairs, tuples have no agreed meaning
    if form is Form.DATA:
        return periods_of(parse_json(text), note)
    raise BadInput(SOURCE_GIVEN)
