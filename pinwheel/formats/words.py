"""The letters of a word, whatever they stand for: brackets, powers, idle slots and dots."""

import re
from collections.abc import Collection
from math import lcm
from typing import NamedTuple

from pinwheel.formats.literals import MAX_NESTING
from pinwheel.formats.reporting import BadInput, Note, line_at, shown
from pinwheel.problems.written import BLANK

MAX_LETTERS = 5_000_000

_TOKEN = re.compile(
    r"""(?P<dots> \.\.\.+ )
    | (?P<space> [\s,;|\u2192]+ | -+> | \\(?:to|rightarrow|overline|bar)\b | (?i:task|job)\s )
    | (?P<forever> (?<=[])}]) (?:\*|\u03c9|\u221e)
                 | \^ \{? (?:\*|\u03c9|\u221e|\\?(?:omega|infty|inf)\b|w\b|\\ast\b) \}? )
    | \^ (?P<power> [0-9]{1,9} )
    | (?P<stray_number> (?<=[\s,[(]) -(?!1\b)[0-9]+ )
    | (?P<blank> (?<!\w) -1 (?![\w.-]) | (?i:idle|null|none) \b | _(?=[\W_]|\Z) | \.(?![0-9])
               | [-*\xb7\u2013\u2014\u2205\u22a5\u25a1\u2423] | \\(?:bot|square|emptyset|cdot)\b )
    | (?P<whole> [0-9]+ ) \.0+ \b
    | \\? (?P<letters> [^\W_\u03c9]+ (?:_[^\W_]+)* | \u03c9 )
    | (?P<quoted> "[^"\n]*" | '[^'\n]*' )
    | (?P<open> [([{] ) | (?P<close> [])}] ) | (?P<stray> . )""",
    re.X,
)
_BLANKS = ("", "-", "_", ".", "*", "-1", "idle")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_DASHED = re.compile(r"[\s(\[{]*+\w++(?: *+- *+\w++){2,}+[\s)\]}]*+")


class _Group(NamedTuple):
    """What one pair of brackets holds."""

    members: list["str | _Group"]


def parse_word(text: str, known: Collection[str], most_digit: int, note: Note) -> list[str]:
    """Letters that run together are split, unless they are `known` as one. So are digits, if none
    is above `most_digit`."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    if _DASHED.fullmatch(text) and not re.search(r"[A-Za-z]{2}", text):
        note("the dashes are taken as separators; if they are idle slots, write commas between")
        text = text.replace("-", " ")
    if text.count(".") == 1 and re.search(r"[\w)\]]\.\s*\Z", text):
        note("the last dot is taken as a full stop; for an idle slot, write -")
        text = text.replace(".", "")
    reader = _Reader(text, known, most_digit)
    letters = _slots(reader.group("", 0), note)
    if not letters:
        raise BadInput("the schedule is empty")
    if reader.goes_on:
        letters = letters[: _shortest_repeat(letters)]
        note(f"the dots are taken to repeat the first {len(letters):,} slots")
    return letters


class _Reader:
    def __init__(self, text: str, known: Collection[str], most_digit: int) -> None:
        self.text, self.known = text, known
        self.goes_on = self.is_over = False
        self.size = 0
        self.tokens = (token for token in _TOKEN.finditer(text) if token.lastgroup != "space")
        numbers = set(re.findall(r"(?<![\w^-])[0-9]+", text))
        self.splits_digits = (
            all(len(n) > 1 and n not in known for n in numbers)
            and int(max("".join(numbers), default="0")) <= most_digit
        )

    def group(self, closer: str, depth: int) -> _Group:
        if depth > MAX_NESTING:
            raise BadInput(f"it is nested more than {MAX_NESTING} deep")
        members: list[str | _Group] = []
        for token in self.tokens:
            kind = token.lastgroup
            if token[0] == closer:
                return _Group(members)
            if kind == "dots":
                self.is_over = self.goes_on = self.size > 0
            elif kind == "forever":
                if len(members) > 1 and isinstance(members[-1], _Group):
                    raise self._fault(token, "repeats only a part; give that part alone")
                self.is_over = True
            elif self.is_over:
                raise self._fault(token, "follows the end of the word; write every slot out")
            elif kind == "open":
                members.append(self.group(_CLOSERS[token[0]], depth + 1))
            elif kind == "power" and members:
                base = members.pop()
                turns = base.members if isinstance(base, _Group) else [base]
                self._grow(len(turns) * int(token["power"]))
                members += turns * int(token["power"])
            else:
                letters = self._letters(token)
                self._grow(len(letters))
                members += letters
        if closer:
            raise BadInput(f"a closing {closer} is missing")
        return _Group(members)

    def _letters(self, token: re.Match[str]) -> list[str]:
        match token.lastgroup:
            case "blank":
                return [token[0] if token[0] in self.known else BLANK]
            case "whole":
                return [token["whole"]]
            case "quoted":
                inside = token[0][1:-1].strip()
                if inside not in self.known and inside.lower() in _BLANKS:
                    return [BLANK]
                return self._split(inside)
            case "letters":
                return self._split(token["letters"])
        raise self._fault(token, "is not expected in a schedule")

    def _split(self, run: str) -> list[str]:
        if run in self.known:
            return [run]
        if (self.splits_digits and run.replace("_", "").isdecimal()) or run.replace(
            "_", ""
        ).isalpha():
            return [BLANK if letter == "_" else letter for letter in run]
        return [run]

    def _grow(self, letters: int) -> None:
        self.size += letters
        _check_length(self.size)

    def _fault(self, token: re.Match[str], cause: str) -> BadInput:
        return BadInput(f"line {line_at(self.text, token.start())}: {shown(token[0])} {cause}")


def _check_length(letters: int) -> None:
    if letters > MAX_LETTERS:
        raise BadInput(f"the word has more than the limit of {MAX_LETTERS:,} slots")


def _slots(word: _Group, note: Note) -> list[str]:
    """Brackets side by side only group letters. Brackets within brackets are a tree."""
    slots: list[str] = []
    for member in word.members:
        slots += [member] if isinstance(member, str) else _round_robin(member)
        _check_length(len(slots))
    if any(_subgroups(group) for group in _subgroups(word)):
        note("inner brackets are taken as a tree: the members of each take turns at its slots")
    return slots


def _subgroups(group: _Group) -> list[_Group]:
    return [member for member in group.members if isinstance(member, _Group)]


def _round_robin(tree: _Group) -> list[str]:
    branches: list[list[str]] = []
    rounds = 1
    for member in tree.members:
        branches.append([member] if isinstance(member, str) else _round_robin(member))
        if not (rounds := lcm(rounds, len(branches[-1]))):
            raise BadInput("a pair of brackets is empty")
        _check_length(rounds * len(tree.members))
    return [branch[turn % len(branch)] for turn in range(rounds) for branch in branches]


def _shortest_repeat(letters: list[str]) -> int:
    """By the prefix function of Knuth, Morris and Pratt."""
    borders = [0]
    for letter in letters[1:]:
        border = borders[-1]
        while border and letters[border] != letter:
            border = borders[border - 1]
        borders.append(border + (letters[border] == letter))
    return len(letters) - borders[-1]
