"""Reading periods that are written one after another, such as "2, 4x3, 8..10".

A *run* is a period with its count. Whatever could be read in two ways is refused.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from unicodedata import normalize

from pinwheel.formats.documents import MAX_PERIODS, instance_of, positive
from pinwheel.formats.literals import CLOSERS
from pinwheel.formats.markup import ascii_numerals
from pinwheel.formats.reporting import (
    MAX_DIGITS,
    BadInput,
    Note,
    check_limit,
    line_at,
    readings,
    shown,
    unheard,
)
from pinwheel.problems import Instance

Run = tuple[int, int]

MAX_RUNS = 1_000_000

_WORD = re.compile(r"[^\s,;]+")
_CHARACTERS_AT_ONCE = 1 << 20  # that are split into words

# One entry of a list.
_NUMBER = re.compile(r"\+?([0-9]+)(?:\.0+)?")  # 4, +4 or 4.0
# 1.2E+01, as spreadsheets and numpy write it, always with a sign. A typed 1e3 may be a slip.
_SCIENTIFIC = re.compile(r"[0-9](?:\.([0-9]{1,100}))?[eE]\+([0-9]{1,2})")
_RANGE = re.compile(r"([0-9]+)(?:\.\.\.?|[-\u2013])([0-9]+)")  # 5..9, 5...9 or 5-9
# 6^3, 6**3, or 6 with a raised 3. Papers mean three sixes by it, and programs 216.
_POWER = re.compile(r"([0-9]+)(?:\^|\*\*)([0-9]+)|([0-9]+)([\xb2\xb3\xb9\u2070\u2074-\u2079]+)")

# Other spellings, which are rewritten before the list is split into words.
_SPACED_RANGE = re.compile(r"(?<=[0-9])(?: +(?:\.\.|to) +|\.\.=)(?=[0-9])")  # 5 to 9, 5 .. 9
_SPACED_TIMES = re.compile(r"(?<=[0-9])[ ]*[xX×][ ]*(?=[0-9])")  # 4 x 3
_LAST_AND = re.compile(r"(?<=[0-9,]) and (?=[0-9]+\W*\Z)")  # 2, 4 and 4
# The comma of 2,00E+00. That is one number, since no spreadsheet writes 00E+00.
_COMMA_IN_MANTISSA = re.compile(r"(?<![0-9+.][0-9])(?<=[0-9]),(?=[0-9]{2,100}[eE]\+)")
# A raised count that cannot be a power: 8^[4], 8^(4) or 8^x4, also in LaTeX's braces.
_COUNT = r"(?:\[ *+|\( *+|[x×] *+)([0-9]++)(?: *+[])])?+"
_RAISED_COUNT = re.compile(rf"(?<=[0-9]) ?\^ ?(?:\{{ *+{_COUNT} *+\}}|{_COUNT})(?![0-9])")

# Marks that may separate two numbers, or stand inside one.
_GROUPED_BY_POINTS = re.compile(r"[0-9]{1,3}(\.000)+")  # 1.000
_GROUPED_BY_COMMAS = re.compile(r"(?<![^\s\[({])[0-9]{1,3}(?:,[0-9]{3})+(?![^\s\])}])")  # 1,500
_GROUPED_BY_SPACE = re.compile("[0-9][\xa0\u2009\u202f][0-9]{3}(?![0-9])")  # a thin or no-break one
# 2,5 in quotes or beside a semicolon, which is how a spreadsheet with decimal commas saves 2.5.
_DECIMAL_COMMA = re.compile(r'"[0-9]+,[0-9]+"|(?<![0-9])[0-9]+,[0-9]+ *;|; *[0-9]+,[0-9]+')


def parse_list(text: str, has_lines: bool = True, note: Note = unheard) -> Instance:
    """Read a list of periods, with any separators and perhaps one pair of brackets around it.

    `has_lines` is false for a text, such as an argument, in which a line number would not help.

    >>> parse_list("(2, 4x2, 7..8)").runs
    ((2, 1), (4, 2), (7, 1), (8, 1))
    """
    text = with_counts(ascii_numerals(text))
    text = _without_brackets(text, has_lines)
    if "+" in text:  # these tests spare a long list most of the slower patterns
        text = _COMMA_IN_MANTISSA.sub(".", text)
    if " and " in text:
        text = _LAST_AND.sub(" ", text)
    if doubt := doubtful_separator(text):
        raise BadInput(
            f"{_place(text, doubt.start(), has_lines)}: the mark in {shown(doubt[0])} could be a "
            "separator or part of a number; separate periods by spaces, "
            "and put no marks inside them"
        )
    if any(mark in text for mark in "xX×"):
        text = _SPACED_TIMES.sub("x", text)
    if ".." in text or "to" in text:
        text = _SPACED_RANGE.sub("..", text)

    builder = _ListBuilder(note)
    entries_read = 0
    for word, equal_words in groupby(_words(text)):  # a million equal words are read once
        repeats = len(list(equal_words))
        try:
            builder.add(word, repeats)
        except BadInput as error:
            place = f"entry {entries_read + 1}"
            if has_lines:
                offset = next(found.start() for found in _WORD.finditer(text) if found[0] == word)
                place = f"line {line_at(text, offset)}, {place}"
            raise BadInput(f"{place}: {error}") from None
        check_limit(len(builder.distinct), MAX_PERIODS, "distinct periods")
        check_limit(len(builder.runs), MAX_RUNS, "changes of period; sort the list")
        entries_read += repeats
    if builder.is_after_dots:
        raise BadInput("the periods: the dots need a last period after them")
    return instance_of(builder.runs)


def _place(text: str, offset: int, has_lines: bool) -> str:
    """Say where in the text a fault is, for the start of a message."""
    return f"line {line_at(text, offset)}" if has_lines else "the periods"


def _without_brackets(text: str, has_lines: bool) -> str:
    """Take off the brackets around a list, or else the full stop that ends its sentence."""
    opening = text.lstrip()[:1]
    if opening not in CLOSERS:
        has_full_stop = re.search(r"[0-9]\.\s*\Z", text[-20:])
        return text.rstrip()[:-1] if has_full_stop else text
    end = len(text.rstrip("; \t\n")) - 1
    if text[end] != CLOSERS[opening]:
        place = _place(text, end, has_lines)
        raise BadInput(f"{place}: the bracket {opening} is not closed at the end")
    inside = text[:end].replace(opening, " ", 1)
    if "." in inside:
        inside = re.sub(r"(?<=[0-9])\.(?=[\s,]|\Z)", "", inside)  # numpy prints [2. 4. 4.]
    return inside


class _ListBuilder:
    """Collects the runs of a list as its words are added one by one."""

    def __init__(self, note: Note) -> None:
        self.note = note
        self.runs: list[Run] = []
        self.distinct: set[int] = set()  # the periods that were written out
        self.is_after_dots = False  # whether the last word was "..."

    def add(self, word: str, repeats: int) -> None:
        """Add a word that stands `repeats` times in a row: a run, a range, or the dots."""
        if word == "..." and self.runs:
            self.is_after_dots = True
            return
        if not word.isdigit() and (ends := _RANGE.fullmatch(word)):
            self.runs += _range(ends[1], ends[2], repeats)
            return
        unquoted = word.strip("\"'")
        if not unquoted:  # an empty cell
            return
        period, count = parse_run(unquoted, self.note)
        if self.is_after_dots:
            self.runs += _elided(self.runs, period, self.note)
            self.is_after_dots = False
        self.runs.append((period, count * repeats))
        self.distinct.add(period)


def with_counts(text: str) -> str:
    """Rewrite the ways in which papers and scripts repeat a period, such as 8^{[4]}, as 8x4.

    >>> with_counts("[3] + [8] * 4")
    '[3, 8x4]'
    """
    if "\u207d" in text:  # a count in raised brackets
        text = re.sub("\u207d.{1,9}?\u207e", lambda found: "^" + normalize("NFKC", found[0]), text)
    if "^" in text:
        text = _RAISED_COUNT.sub(lambda found: f"x{found[1] or found[2]}", text)
    if "*" in text:
        text = re.sub(r"(\[[0-9]++)\] *+\* *+([0-9]+)", r"\1x\2]", text)
        text = re.sub(r"\] *+\+ *+\[", ", ", text)
    return text


def _once_each(periods: range) -> list[Run]:
    """Return a run of one task for each period, if they are not too many."""
    # The slice is needed because `len` fails on a huge range.
    check_limit(len(periods[: MAX_PERIODS + 1]), MAX_PERIODS, "distinct periods")
    return [(period, 1) for period in periods]


def _range(first: str, last: str, repeats: int) -> list[Run]:
    """Return the runs of a range, with both of its ends, that is written `repeats` times."""
    low, high = parse_number(first, "period"), parse_number(last, "period")
    if low > high:
        raise BadInput(f"a range must run upwards, but this is from {low} to {high}")
    runs = _once_each(range(low, high + 1))
    enough_to_be_refused = MAX_RUNS // len(runs) + 1
    return runs * min(repeats, enough_to_be_refused)


def _elided(before: list[tuple[int, int]], last: int, note: Note) -> list[tuple[int, int]]:
    """What the dots stand for in 5, 6, ..., 9 or 2, 4, 8, ..., 64."""
    terms = [period for period, _ in before[-3:]]
    b = terms[-1]
    a = terms[-2] if len(terms) > 1 else b - 1
    fits: dict[str, list[tuple[int, int]]] = {}
    if 0 < a < b < last and b % a == 0:
        powers = [b * (b // a)]
        while powers[-1] < last:
            powers.append(powers[-1] * (b // a))
        if powers.pop() == last and len(terms) > 1:
            fits[f"factors of {b // a}"] = [(period, 1) for period in powers]
    is_geometric = fits and len(terms) == 3 and terms[0] * b == a * a
    if not is_geometric and a < b < last and (last - b) % (b - a) == 0:
        if len(terms) == 3 and terms[0] + b == 2 * a:
            fits.clear()
        fits[f"steps of {b - a}"] = _once_each(range(2 * b - a, last, b - a))
    if len(fits) != 1:
        cause = f"could go by {' or by '.join(fits)}" if fits else "follow no plain rule"
        raise BadInput(f"the dots from {b} to {last} {cause}; write more terms, or a count as 4x3")
    rule, runs = fits.popitem()
    note(f"the dots from {b} to {last} are taken to go by {rule}")
    return runs


def _words(text: str) -> Iterator[str]:
    """Yield the words between spaces, commas and semicolons.

    The text is split a piece at a time, so that a file past a limit is refused before its end.
    """
    start = 0
    while start < len(text):
        end = start + _CHARACTERS_AT_ONCE
        if cut_word := _WORD.match(text, end):
            end = cut_word.end()
        yield from text[start:end].replace(",", " ").replace(";", " ").split()
        start = end


def doubtful_separator(text: str) -> re.Match[str] | None:
    """Find digits around a comma or a narrow space that could be one number as well as two."""
    if not text.isascii() and (spaced := _GROUPED_BY_SPACE.search(text)):
        return spaced
    if "," not in text:
        return None
    if ('"' in text or ";" in text) and (decimal := _DECIMAL_COMMA.search(text)):
        return decimal
    grouped = _GROUPED_BY_COMMAS.search(text)
    if not grouped or "," in _GROUPED_BY_COMMAS.sub("", text):
        return None  # any other comma shows that commas separate
    # 2,100,100 by itself is a list. But no list starts with 1, which leaves no slot for the rest.
    is_whole_list = grouped[0] == text.strip() and not grouped[0].startswith("1,")
    return None if is_whole_list else grouped


def parse_run(word: str, note: Note = unheard) -> Run:
    """Read "15" or "15x6" as a period and its count."""
    if word[:1].isdigit() and "x" in word:
        period, _, count = word.partition("x")
        return parse_number(period, "period", note), parse_number(count, "count", note)
    return parse_number(word, "period", note), 1


def parse_number(word: str, what: str, note: Note = unheard) -> int:
    """Read a word as a positive integer. `what` is its name in an error, such as "period"."""
    if number := _NUMBER.fullmatch(word):
        digits = number[1]
        is_end_of_a_number = len(digits) == 3 and digits.startswith("0")  # as in 1,024
        if is_end_of_a_number or _GROUPED_BY_POINTS.fullmatch(word):
            raise BadInput(f"{shown(word)} looks like a thousands group; write it without")
        check_limit(len(digits), MAX_DIGITS, f"digits in a {what}")
        return positive(int(digits), what)
    if power := _POWER.fullmatch(word):
        base, count = power[1] or power[3], power[2] or normalize("NFKC", power[4])
        repeated = "a repeated period", f"write {base[:9]}x{count[:9]}"
        raise BadInput(readings(shown(word), repeated, ("a power", "write out its digits")))
    if scientific := _SCIENTIFIC.fullmatch(word):
        decimals, exponent = scientific[1] or "", int(scientific[2])
        value, denominator = Decimal(word).as_integer_ratio()
        if len(decimals) < exponent:  # the last digits are not written
            # A spreadsheet shows six digits of a number that is too long for its cell.
            if len(decimals) >= 5 and not decimals.endswith("0"):
                raise BadInput(f"{shown(word)} has lost its last digits; save the number in full")
            note(f"{shown(word)} is read as {value}; if it was rounded, save the number in full")
        if denominator == 1:
            return positive(value, what)
    return positive(word, what)
