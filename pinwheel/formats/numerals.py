"""Periods written one after another. Whatever could be read in two ways is refused."""

import re
from collections.abc import Iterator
from itertools import chain, groupby

from pinwheel.formats.documents import instance_of, positive
from pinwheel.formats.text import MAX_DIGITS, BadInput, shown
from pinwheel.problems import Instance

MAX_RUNS = 1_000_000

_WORD = re.compile(r"[^\s,;]+")
_NUMBER = re.compile(r"\+?([0-9]+)(?:\.0+)?")
_TIMES = re.compile(r"(?<=[0-9])[ ]*[xX×][ ]*(?=[0-9])")
_BRACKETS = {"[": "]", "(": ")", "{": "}"}
_POINT_GROUPS = re.compile(r"[0-9]{1,3}(\.000)+")
_COMMA_GROUPS = re.compile(r"(?<![^\s\[({])[0-9]{1,3}(?:,[0-9]{3})+(?![^\s\])}])")
_SPACE_GROUP = re.compile("[0-9][\xa0\u2009\u202f][0-9]{3}(?![0-9])")
_DECIMAL_COMMA = re.compile(r'"[0-9]+,[0-9]+"|(?<![0-9])[0-9]+,[0-9]+ *;|; *[0-9]+,[0-9]+')
_PIECE = 1 << 20


def parse_list(text: str, has_lines: bool = True) -> Instance:
    def place(offset: int) -> list[str]:
        return [f"line {text.count(chr(10), 0, offset) + 1}"] * has_lines

    def refusal(where: list[str], cause: object) -> BadInput:
        return BadInput(f"{', '.join(where) or 'the periods'}: {cause}")

    if (opening := text.lstrip()[:1]) in _BRACKETS:
        end = len(text.rstrip("; \t\n")) - 1
        if text[end] != _BRACKETS[opening]:
            raise refusal(place(end), f"the bracket {opening} is not closed at the end")
        text = text[:end].replace(opening, " ", 1)
    if doubt := _doubtful_separator(text):
        raise refusal(
            place(doubt.start()),
            f"the mark in {shown(doubt[0])} could be a separator or part of a number; "
            "separate periods by spaces, and put no marks inside them",
        )
    if any(mark in text for mark in "xX×"):
        text = _TIMES.sub("x", text)
    runs: list[tuple[int, int]] = []
    seen = 0
    for word, same in groupby(chain.from_iterable(_words(text))):
        repeats = len(list(same))
        try:
            if bare := word.strip("\"'"):
                period, count = parse_run(bare)
                runs.append((period, count * repeats))
        except BadInput as error:
            found = next(match for match in _WORD.finditer(text) if match[0] == word)
            raise refusal([*place(found.start()), f"entry {seen + 1}"], error) from None
        if len(runs) > MAX_RUNS:
            raise BadInput(f"the period changes more than {MAX_RUNS:,} times; sort the list")
        seen += repeats
    return instance_of(runs)


def _words(text: str) -> Iterator[list[str]]:
    """A piece at a time, so that a file past the limit is not split to its end."""
    start = 0
    while start < len(text):
        straddling = _WORD.match(text, start + _PIECE)
        end = straddling.end() if straddling else start + _PIECE
        yield text[start:end].replace(",", " ").replace(";", " ").split()
        start = end


def _doubtful_separator(text: str) -> re.Match[str] | None:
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


def parse_run(word: str) -> tuple[int, int]:
    """15, or 15x6."""
    period, times, count = word.partition("x") if word[:1].isdigit() else (word, "", "")
    return parse_number(period, "period"), parse_number(count, "count") if times else 1


def parse_number(word: str, what: str) -> int:
    if not (match := _NUMBER.fullmatch(word)):
        raise BadInput(f"a {what} must be a positive whole number, not {shown(word)}")
    if len(digits := match[1]) > MAX_DIGITS:
        raise BadInput(f"a {what} may have at most {MAX_DIGITS} digits")
    if _POINT_GROUPS.fullmatch(word) or (len(digits) == 3 and digits[0] == "0"):
        raise BadInput(f"{shown(word)} looks like a thousands group; write numbers without them")
    return positive(int(digits), what)
