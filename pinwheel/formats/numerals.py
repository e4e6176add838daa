"""Periods written one after another. Whatever could be read in two ways is refused."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, groupby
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

MAX_RUNS = 1_000_000

_WORD = re.compile(r"[^\s,;]+")
_NUMBER = re.compile(r"\+?([0-9]+)(?:\.0+)?")
# As spreadsheets and numpy write it, with a sign. A typed 1e3 may as well be a slip.
_SCIENTIFIC = re.compile(r"[0-9](?:\.([0-9]{1,100}))?[eE]\+([0-9]{1,2})")
_RANGE = re.compile(r"([0-9]+)(?:\.\.\.?|[-\u2013])([0-9]+)")
_SPACED_RANGE = re.compile(r"(?<=[0-9])(?: +(?:\.\.|to) +|\.\.=)(?=[0-9])")
# 2,00E+00 is one number, since no spreadsheet writes 00E+00.
_COMMA_MANTISSA = re.compile(r"(?<![0-9+.][0-9])(?<=[0-9]),(?=[0-9]{2,100}[eE]\+)")
_LAST_AND = re.compile(r"(?<=[0-9,]) and (?=[0-9]+\W*\Z)")
_POWER = re.compile(r"([0-9]+)(?:\^|\*\*)([0-9]+)|([0-9]+)([\xb2\xb3\xb9\u2070\u2074-\u2079]+)")
_COUNT = r"(?:\[ *+|\( *+|[x×] *+)([0-9]++)(?: *+[])])?+"
_MULTIPLICITY = re.compile(rf"(?<=[0-9]) ?\^ ?(?:\{{ *+{_COUNT} *+\}}|{_COUNT})(?![0-9])")
_TIMES = re.compile(r"(?<=[0-9])[ ]*[xX×][ ]*(?=[0-9])")
_POINT_GROUPS = re.compile(r"[0-9]{1,3}(\.000)+")
_COMMA_GROUPS = re.compile(r"(?<![^\s\[({])[0-9]{1,3}(?:,[0-9]{3})+(?![^\s\])}])")
_SPACE_GROUP = re.compile("[0-9][\xa0\u2009\u202f][0-9]{3}(?![0-9])")
_DECIMAL_COMMA = re.compile(r'"[0-9]+,[0-9]+"|(?<![0-9])[0-9]+,[0-9]+ *;|; *[0-9]+,[0-9]+')
_PIECE = 1 << 20


def parse_list(text: str, has_lines: bool = True, note: Note = unheard) -> Instance:
    text = with_counts(ascii_numerals(text))

    def refusal(offset: int, cause: object, *entry: str) -> BadInput:
        where = [f"line {line_at(text, offset)}"] * has_lines + list(entry)
        return BadInput(f"{', '.join(where) or 'the periods'}: {cause}")

    if (opening := text.lstrip()[:1]) in CLOSERS:
        end = len(text.rstrip("; \t\n")) - 1
        if text[end] != CLOSERS[opening]:
            raise refusal(end, f"the bracket {opening} is not closed at the end")
        text = text[:end].replace(opening, " ", 1)
        if "." in text:
            text = re.sub(r"(?<=[0-9])\.(?=[\s,]|\Z)", "", text)  # numpy prints [2. 4. 4.]
    elif re.search(r"[0-9]\.\s*\Z", text[-20:]):
        text = text.rstrip()[:-1]  # the end of a sentence
    if "+" in text:
        text = _COMMA_MANTISSA.sub(".", text)
    if " and " in text:
        text = _LAST_AND.sub(" ", text)
    if doubt := doubtful_separator(text):
        cause = f"the mark in {shown(doubt[0])} could be a separator or part of a number"
        how = "separate periods by spaces, and put no marks inside them"
        raise refusal(doubt.start(), f"{cause}; {how}")
    if any(mark in text for mark in "xX×"):
        text = _TIMES.sub("x", text)
    if ".." in text or "to" in text:
        text = _SPACED_RANGE.sub("..", text)
    runs: list[tuple[int, int]] = []
    distinct: set[int] = set()
    seen, is_elided = 0, False
    for word, same in groupby(chain.from_iterable(_words(text))):
        repeats = len(list(same))
        try:
            if word == "..." and runs:
                is_elided = True
            elif not word.isdigit() and (ends := _RANGE.fullmatch(word)):
                runs += _range(ends[1], ends[2], repeats)
            elif bare := word.strip("\"'"):
                period, count = parse_run(bare, note)
                if is_elided:
                    runs += _elided(runs, period, note)
                    is_elided = False
                runs.append((period, count * repeats))
                distinct.add(period)
        except BadInput as error:
            found = next(match for match in _WORD.finditer(text) if match[0] == word)
            raise refusal(found.start(), error, f"entry {seen + 1}") from None
        check_limit(len(distinct), MAX_PERIODS, "distinct periods")
        check_limit(len(runs), MAX_RUNS, "changes of period; sort the list")
        seen += repeats
    if is_elided:
        raise BadInput("the periods: the dots need a last period after them")
    return instance_of(runs)


def with_counts(text: str) -> str:
    """Four eights, as papers write 8^{[4]} and scripts [8] * 4, become 8x4."""
    if "\u207d" in text:  # a raised bracket
        text = re.sub("\u207d.{1,9}?\u207e", lambda found: "^" + normalize("NFKC", found[0]), text)
    if "^" in text:
        text = _MULTIPLICITY.sub(lambda found: f"x{found[1] or found[2]}", text)
    if "*" in text:
        text = re.sub(r"(\[[0-9]++)\] *+\* *+([0-9]+)", r"\1x\2]", text)
        text = re.sub(r"\] *+\+ *+\[", ", ", text)
    return text


def _once_each(periods: range) -> list[tuple[int, int]]:
    check_limit(len(periods[: MAX_PERIODS + 1]), MAX_PERIODS, "distinct periods")
    return [(period, 1) for period in periods]


def _range(first: str, last: str, repeats: int) -> list[tuple[int, int]]:
    """Both ends are included."""
    low, high = parse_number(first, "period"), parse_number(last, "period")
    if low > high:
        raise BadInput(f"a range must run upwards, but this is from {low} to {high}")
    runs = _once_each(range(low, high + 1))
    return runs * min(repeats, MAX_RUNS // len(runs) + 1)  # enough to be refused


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


def _words(text: str) -> Iterator[list[str]]:
    """A piece at a time, so that a file past the limit is not split to its end."""
    start = 0
    while start < len(text):
        straddling = _WORD.match(text, start + _PIECE)
        end = straddling.end() if straddling else start + _PIECE
        yield text[start:end].replace(",", " ").replace(";", " ").split()
        start = end


def doubtful_separator(text: str) -> re.Match[str] | None:
    if not text.isascii() and (space := _SPACE_GROUP.search(text)):
        return space
    if "," not in text:
        return None
    if ('"' in text or ";" in text) and (comma := _DECIMAL_COMMA.search(text)):
        return comma
    # 2,100,100 by itself is a list. Among spaces or lines, or as 1,500, it may well be one number.
    grouped = _COMMA_GROUPS.search(text)
    if grouped and "," not in _COMMA_GROUPS.sub("", text):
        return grouped if grouped[0] != text.strip() or grouped[0][:2] == "1," else None
    return None


def parse_run(word: str, note: Note = unheard) -> tuple[int, int]:
    """15, or 15x6."""
    period, times, count = word.partition("x") if word[:1].isdigit() else (word, "", "")
    return parse_number(period, "period", note), parse_number(count, "count", note) if times else 1


def parse_number(word: str, what: str, note: Note = unheard) -> int:
    if match := _NUMBER.fullmatch(word):
        if _POINT_GROUPS.fullmatch(word) or (len(match[1]) == 3 and match[1][0] == "0"):
            raise BadInput(f"{shown(word)} looks like a thousands group; write it without")
        check_limit(len(match[1]), MAX_DIGITS, f"digits in a {what}")
        return positive(int(match[1]), what)
    if power := _POWER.fullmatch(word):
        base, count = power[1] or power[3], power[2] or normalize("NFKC", power[4])
        repeated = "a repeated period", f"write {base[:9]}x{count[:9]}"
        raise BadInput(readings(shown(word), repeated, ("a power", "write out its digits")))
    if match := _SCIENTIFIC.fullmatch(word):
        value, fraction = Decimal(word).as_integer_ratio()
        decimals = len(match[1] or "")
        if decimals < int(match[2]):
            # A spreadsheet shows six digits of a number that is too long for its cell.
            if decimals >= 5 and word[decimals + 1] != "0":
                raise BadInput(f"{shown(word)} has lost its last digits; save the number in full")
            note(f"{shown(word)} is read as {value}; if it was rounded, save the number in full")
        if fraction == 1:
            return positive(value, what)
    return positive(word, what)
