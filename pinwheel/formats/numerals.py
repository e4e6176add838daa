"""Reading periods that are written one after another, such as "2, 4x3, 8..10".

A *run* is a period with its count, which is the number of tasks that have it: 4x3 is three tasks of
period 4. A *range* such as 8..10 stands for every number in it. *Dots*, as in "2, 4, 8, ..., 64",
continue the periods before them. Whatever could be read in two ways is refused.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from unicodedata import normalize

from pinwheel.formats import dots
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
# So many characters are split into words at a time.
_CHARACTERS_AT_ONCE = 1 << 20

TIME_UNIT = (
    r"(?i:ms|[smhd]|(?:sec|second|min|minute|hr|hour|day|wk|week|month|yr|year|slot|tick)s?)"
)
UNITS_ADVICE = "units are not read, so give all periods as numbers of slots of one length"

# One entry of a list.
_NUMBER = re.compile(r"\+?([0-9]+)(?:\.0+)?")  # 4, +4 or 4.0
# 1.2E+01, as spreadsheets and numpy write it, always with a sign. A typed 1e3 may be a slip.
_SCIENTIFIC = re.compile(r"[0-9](?:\.([0-9]{1,100}))?[eE]\+([0-9]{1,2})")
_RANGE = re.compile(r"([0-9]+)(?:\.\.|[-\u2013])([0-9]+)")  # 5..9 or 5-9
# 6^3, 6**3, or 6 with a raised 3. Papers mean three sixes by it, and programs 216.
_POWER = re.compile(r"([0-9]+)(?:\^|\*\*)([0-9]+)|([0-9]+)([\xb2\xb3\xb9\u2070\u2074-\u2079]+)")

# Other spellings, which are rewritten before the list is split into words.
_SPACED_RANGE = re.compile(r"(?<=[0-9])(?: +(?:\.\.|to) +|\.\.=)(?=[0-9])")  # 5 to 9, 5 .. 9
_DOTS = re.compile(r"\.\.\.++|\. \. \.")  # with or without spaces around them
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
    # Each quick test with `in` spares a long list the slower pattern below it.
    if "+" in text:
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
    if "..." in text or ". . ." in text:
        text = _DOTS.sub(" ... ", text)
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
    """Take off the brackets around a list, or else the full stop that ends its sentence.

    A bracket that opens the text must close at its end. `has_lines` says whether an error should
    give a line number.
    """
    opening = text.lstrip()[:1]
    if opening not in CLOSERS:
        has_full_stop = re.search(r"[0-9]\.\s*\Z", text[-20:])
        return text.rstrip()[:-1] if has_full_stop else text
    end = len(text.rstrip("; \t\n")) - 1
    if text[end] != CLOSERS[opening]:
        closer = text.find(CLOSERS[opening])
        if closer < 0:
            place = _place(text, end, has_lines)
            raise BadInput(f"{place}: the bracket {opening} is not closed at the end")
        bracket, rest = shown(text[: closer + 1].strip()), shown(text[closer + 1 :].strip())
        raise BadInput(
            f"{_place(text, closer, has_lines)}: after the bracket {bracket} comes {rest}; "
            "keep only the periods, in one pair of brackets or none"
        )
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
        self._sequence_start = 0  # the runs before this one belong to earlier dots or ranges
        self._terms_before_dots: list[int] = []  # set only just after dots and their last period

    def add(self, word: str, repeats: int) -> None:
        """Add a word that stands `repeats` times in a row: a run, a range, or the dots.

        Dots are only remembered here. They are filled in when the period after them is added, and
        are checked once more against the period after that.
        """
        terms_before_dots, self._terms_before_dots = self._terms_before_dots, []
        if word == "..." and self.runs:
            self.is_after_dots = True
            return
        if not word.isdigit() and (ends := _RANGE.fullmatch(word)):
            self._add_range(_range(ends[1], ends[2], repeats))
            return
        unquoted = word.strip("\"'")
        if not unquoted:  # an empty cell
            return
        period, count = parse_run(unquoted, self.note)
        if terms_before_dots:
            dots.check_next_term(terms_before_dots, last=self.runs[-1][0], following=period)
        if self.is_after_dots:
            self._fill_dots(period)
        self.runs.append((period, count * repeats))
        self.distinct.add(period)

    def _add_range(self, runs: list[Run]) -> None:
        """Add a range, unless it seems to continue the periods before it, as in "2, 4, 6..12".

        There the writer may have meant 6, 8, 10, 12, so the range is refused.
        """
        (low, _), (high, _) = runs[0], runs[-1]
        terms = self._increasing_terms()
        if self.is_after_dots:
            raise BadInput("the dots need a single period after them, and not a range")
        if len(terms) > 1 and low > terms[-1] + 1:
            # Three increasing terms may be a sequence even if they follow no rule that we know. The
            # range seems to continue them if it starts at no more than about twice the last.
            has_long_lead = len(terms) > 2 and low <= 2 * terms[-1] + 1
            if has_long_lead or dots.rules_for([*terms, low], high):
                by_ones = "every number between", "put it first"
                as_dots = "dots that continue the periods before it", "write them out"
                raise BadInput(readings(f"the range from {low} to {high}", by_ones, as_dots))
        self.runs += runs
        self._sequence_start = len(self.runs)

    def _fill_dots(self, last: int) -> None:
        """Add the periods that the dots before `last` stand for."""
        before, count = self.runs[-1]
        if count > 1 and before != last:
            raise BadInput(
                f"the dots after {before}x{count} do not say how often each period comes"
            )
        terms = self._increasing_terms()
        if len(terms) == 1 and len(self.runs) > 1:
            raise BadInput(f"the periods before the dots do not increase, so {before} has no step")
        rule = dots.the_rule(terms, last)
        self.note(f"the dots from {before} to {last} are taken to go by {rule}")
        # The rule is known to reach `last`, so `between` does not return None here.
        self.runs += [(period, 1) for period in rule.between(before, last) or []]
        self.is_after_dots = False
        # The caller adds `last` next, and it belongs to these dots too.
        self._sequence_start = len(self.runs) + 1
        self._terms_before_dots = terms

    def _increasing_terms(self) -> list[int]:
        """Return the last few periods, as far back as they increase.

        Those of earlier dots or ranges are left out, unless that leaves fewer than two.
        """
        most = 5  # one more than any rule needs
        start = max(0, len(self.runs) - most, min(self._sequence_start, len(self.runs) - 2))
        terms: list[int] = []
        for period, _ in self.runs[start:]:
            terms = [*terms, period] if terms and terms[-1] < period else [period]
        return terms


def with_counts(text: str) -> str:
    """Rewrite the ways in which papers and scripts repeat a period, such as 8^{[4]}, as 8x4.

    >>> with_counts("[3] + [8] * 4")
    '[3, 8x4]'
    """
    # A count in superscript brackets is first rewritten in the form 8^(4).
    if "\u207d" in text:
        text = re.sub("\u207d.{1,9}?\u207e", lambda found: "^" + normalize("NFKC", found[0]), text)
    if "^" in text:
        text = _RAISED_COUNT.sub(lambda found: f"x{found[1] or found[2]}", text)
    # Python's [8] * 4 becomes [8x4], and then lists that are joined by + become one list.
    if "*" in text:
        text = re.sub(r"(\[[0-9]++)\] *+\* *+([0-9]+)", r"\1x\2]", text)
        text = re.sub(r"\] *+\+ *+\[", ", ", text)
    return text


def _range(first: str, last: str, repeats: int) -> list[Run]:
    """Return the runs of a range, with both of its ends, that is written `repeats` times."""
    low, high = parse_number(first, "period"), parse_number(last, "period")
    if low > high:
        raise BadInput(f"a range must run upwards, but this is from {low} to {high}")
    check_limit(high - low + 1, MAX_PERIODS, "distinct periods")
    runs = [(period, 1) for period in range(low, high + 1)]
    # The caller refuses more than `MAX_RUNS` runs, so there is no need to build many more.
    enough_to_be_refused = MAX_RUNS // len(runs) + 1
    return runs * min(repeats, enough_to_be_refused)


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
    """Find digits around a comma or a narrow space that could be one number as well as two.

    Return None if there are none. The comma of 1,500 is doubtful only if no other comma shows that
    commas separate. That of 2,5 is doubtful only in quotes or beside a semicolon.
    """
    if not text.isascii() and (spaced := _GROUPED_BY_SPACE.search(text)):
        return spaced
    if "," not in text:
        return None
    if ('"' in text or ";" in text) and (decimal := _DECIMAL_COMMA.search(text)):
        return decimal
    grouped = _GROUPED_BY_COMMAS.search(text)
    if not grouped or "," in _GROUPED_BY_COMMAS.sub("", text):
        return None  # any other comma shows that commas separate
    # A text that is only 2,100,100 is taken as a list. But 1,500 is not, since a task of period 1
    # would leave no slot for another.
    is_whole_list = grouped[0] == text.strip() and not grouped[0].startswith("1,")
    return None if is_whole_list else grouped


def parse_run(word: str, note: Note = unheard) -> Run:
    """Read "15" or "15x6" as a period and its count."""
    if word[:1].isdigit() and "x" in word:
        period, _, count = word.partition("x")
        return parse_number(period, "period", note), parse_number(count, "count", note)
    return parse_number(word, "period", note), 1


def parse_number(word: str, what: str, note: Note = unheard) -> int:
    """Read a word as a positive integer. `what` is its name in an error, such as "period".

    It may be written as 4, +4, 4.0 or 4E+00. Forms that could mean two things, such as 1.000 and
    6^3, are refused.
    """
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
    if re.fullmatch(rf"[0-9.]* *{TIME_UNIT}", word) and what == "period":
        raise BadInput(f"a period must be a plain number, not {shown(word)}; {UNITS_ADVICE}")
    # No form above fits. `positive` raises the usual error, unless these are digits of another
    # script.
    return positive(word, what)
