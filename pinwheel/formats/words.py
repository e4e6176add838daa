"""The letters of a word, whatever they stand for: brackets, powers, idle slots and dots."""

import re
from collections.abc import Collection, Iterator
from math import lcm

from pinwheel.formats.literals import CLOSERS, TOO_DEEP
from pinwheel.formats.reporting import MAX_NESTING, BadInput, check_limit, line_at, shown
from pinwheel.problems.written import BLANK, Periods

MAX_LETTERS = 5_000_000
_LONGEST_END = 100

_IDLE_WORD = r"(?i:idle|null|none|nan|empty|free|blank|gap|off|rest|wait|skip|no-?op|nop)"
_IDLE_MARK = r"[-*\xb7\u2013\u2014\u2205\u22a5\u25a1\u2423]|\\(?:bot|square|Box|emptyset|cdot)\b"
_TOKEN = rf"""(?x) (?P<known> (?<!\w)(?:KNOWN)(?!\w) )
    | (?P<dots> \.\.\.+ | (?i:etc\b\.?|and\ so\ on\b) )
    | (?P<forever> (?<=[])}}]) [*\u03c9\u221e] (?!\ *[0-9]) | (?i:\(?repeat(?:s|ed|ing)?\b\)?)
                 | \^ \{{? (?:[*\u03c9\u221e]|\\?(?:omega|infty|inf)\b|w\b|\\ast\b) \}}? )
    | (?: \^ | (?<=[])}}]) \ *+ [*x×] \ *+ | \ *+ × \ *+ ) (?P<power> [0-9]{{1,9}} )
    | (?P<space> [\s,;|\u2192\u21d2] | [-=]{{1,3}}> | \\(?:to|rightarrow)\b
               | (?i:task|job)\s | (?<!\w)and\s(?=\w++\W*+\Z) )
    | (?P<stray_number> (?<=[\s,[(]) -(?!1\b)[0-9]+ )
    | (?P<blank> (?<!\w) -1 (?![\w.-]) | {_IDLE_WORD} \b | _(?=[\W_]|\Z) | \.(?![0-9])
               | {_IDLE_MARK} )
    | (?P<whole> [0-9]+ ) \.0+ \b
    | (?P<open> [([{{] | \\(?:overline|bar|underline) \ *+ \{{ ) | (?P<close> [])}}] )
    | (?P<command> \\ [A-Za-z]++ (?=\ *+ \{{) )
    | \\? (?P<letters> [^\W_\u03c9]+ (?:_[^\W_]+)* | \u03c9 )
    | (?P<quoted> "[^"\n]*" | '[^'\n]*' ) | (?P<stray> . )"""
_ONE_LETTER = re.compile(r"\D?_?\d+|[^\W\d]|[A-Za-z][a-z]{2,}")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

_Group = list["str | _Group"]


def letter_in(cell: str, names: Collection[str]) -> str:
    """Of one slot in a table."""
    is_idle = re.fullmatch(rf"{_IDLE_WORD}|{_IDLE_MARK}|-+1?|[._]", cell)
    return BLANK if is_idle and cell.casefold() not in map(str.casefold, names) else cell


def spellings(text: str, periods: Periods) -> Iterator[tuple[list[str], str]]:
    """Each way to read the marks, as its letters and a description. The likeliest comes first."""
    counts = periods.instance.counts
    has_room = len(counts) > 100 or periods.instance.density < 1  # for an idle slot
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    for version, marks in _versions(text, set(map(str.casefold, periods.names)), has_room):
        reader = _Reader(version, periods)
        for letters, brackets in _unfolded(reader.group("", 0), reader.goes_on):
            if not letters:
                raise BadInput("the schedule is empty")
            length = _shortest_repeat(letters) if reader.goes_on else len(letters)
            dots = ", which the dots repeat" * reader.goes_on
            yield letters[:length], f"a word of {length:,} slots{dots}{brackets}{marks}"
            # What the dots follow twice may be all that they repeat, as in ABCBC...
            ends = range(1, _LONGEST_END) if reader.goes_on and 2 * length > len(letters) else ()
            for k in reader.doubts + [k for k in ends if letters[-k:] == letters[-2 * k : -k]]:
                yield letters[-k:], f"a word in which only the last {k} of the slots repeat"


def _versions(text: str, known: Collection[str], has_room: bool) -> Iterator[tuple[str, str]]:
    """The text again for each thing that a doubtful mark could mean."""
    body = text.strip()
    pieces = [piece.strip() for piece in body.strip("()[]{}.").split("-")]
    if pieces[1:] and all(p.casefold() in known or _ONE_LETTER.fullmatch(p) for p in pieces):
        for version, marks in _versions(text.replace("-", " "), known, has_room):
            yield version, f"{marks}, with dashes between"
        if len(pieces) > 2:
            return
    if re.search(r"[\w)\]]\.\Z", body[-2:]) and body.count(".") == 1:
        yield text.replace(".", ""), ", with a full stop"
        if not has_room or re.search(r"[\s,)\]]", body):
            return
    elif re.search(r"\w\*\Z", body[-2:]) and body.count("*") == 1:
        yield text.replace("*", "^*"), ", with the star for repeating"
    yield text, ""
    count, _, rest = body.partition("\n")
    if count.strip() == str(len(rest.replace(",", " ").split())) and "\n" not in rest:
        yield rest, ", below its length"
    if body.startswith("[1] "):
        yield body[4:], ", after the index that R prints"
    if bar := re.fullmatch(r"(?!.\|.\Z)[^|]++\|([^|]++)\|?", body):
        yield bar[1], ", with only what follows the bar repeating"
    # A spreadsheet ends a row with empty cells, which are slots only if there is room.
    empty = r"([,;\t])(?= *+\1)" if has_room else r"([,;\t])(?= *+\1[ ,;\t]{0,99}+[^\n])"
    if re.search(empty, text):
        yield re.sub(empty, r"\1 _ ", text), ", with empty cells idle"


class _Reader:
    """Letters that run together are split, unless they are a name. So are digits, where each can
    be a task or a period."""

    def __init__(self, text: str, periods: Periods) -> None:
        tasks, counts = periods.instance.tasks, periods.instance.counts
        self.text, self.known = text, {*periods.names, *map(str, counts)}
        self.goes_on = self.is_over = False
        self.size = 0
        self.doubts: list[int] = []  # so many of the last slots could be all that repeats
        # Names that would otherwise be cut up, or be taken for a mark.
        whole = {name for name in periods.names if not re.fullmatch(r"[^\W_]?\d*", name)}
        self.folded = set(map(str.casefold, whole))
        known = "|".join(map(re.escape, sorted(whole, key=len, reverse=True))) or "(?!)"
        tokens = re.finditer(_TOKEN.replace("KNOWN", f"(?i:{known})"), text)
        self.tokens = (token for token in tokens if token.lastgroup != "space")
        self.splits_letters = not re.search(rf"(?i)(?<!\w)(?:{known})(?!\w)", text)
        self.splits_digits = (tasks <= 10 or max(counts) <= 9) and not any(
            len(n) < 2 or n in self.known or (tasks > 10 and len(n) < 9 and int(n) <= tasks)
            for n in set(re.findall(r"(?<![\w^*×-])[0-9]+", text))
        )

    def group(self, closer: str, depth: int) -> _Group:
        if depth > MAX_NESTING:
            raise BadInput(TOO_DEEP)
        members: _Group = []
        first = start = self.size  # of this group, and of the last thing read
        for token in self.tokens:
            kind = token.lastgroup
            if token[0] == closer:
                return members
            if kind == "dots":
                self.is_over = self.goes_on = self.size > 0
            elif kind == "forever":
                is_group = members and isinstance(members[-1], list)
                self._end(token, start if is_group else 0)
                if token[0][0] == "^" and not is_group:  # a power binds to one letter
                    self.doubts = [1]
                elif depth:
                    self._end(token, first)
            elif self.is_over:
                raise self._fault(token, "follows the end of the word; write every slot out")
            elif kind == "open":
                start = self.size
                members.append(self.group(CLOSERS[token[0][-1]], depth + 1))
                if len(token[0]) > 1:
                    self._end(token, start)
            elif kind == "power" and members:
                turns = base if isinstance(base := members.pop(), list) else [base]
                self._grow(len(turns) * int(token["power"]))
                members += turns * int(token["power"])
            else:
                start, letters = self.size, self._letters(token)
                self._grow(len(letters))
                members += letters
        if closer:
            raise BadInput(f"a closing {closer} is missing")
        return members

    def _end(self, token: re.Match[str], start: int) -> None:
        """At a mark which says that the slots from `start` on repeat for ever."""
        if start:
            raise self._fault(token, "repeats only a part; give that part alone, in brackets")
        self.is_over = self.size > 0

    def _letters(self, token: re.Match[str]) -> list[str]:
        kind = str(token.lastgroup)
        if kind in ("known", "whole", "blank"):
            return [BLANK if kind == "blank" else token[kind]]
        if kind not in ("quoted", "letters"):
            raise self._fault(token, "is not expected in a schedule")
        run = letter_in(token[0][1:-1].strip(), self.folded) if kind == "quoted" else token[kind]
        bare = run.replace("_", "")
        if run in self.known or run.casefold() in self.folded:
            return [run]
        if (self.splits_digits and bare.isdecimal()) or (self.splits_letters and bare.isalpha()):
            return [BLANK if letter == "_" else letter for letter in run]
        is_numbered = re.fullmatch(r"(?:[^\W\d]_?\d++)++", run)  # T1T2T1T3
        return re.findall(r"\D+\d+", run) if is_numbered else [run]

    def _grow(self, letters: int) -> None:
        self.size += letters
        check_limit(self.size, MAX_LETTERS, "slots in a word")

    def _fault(self, token: re.Match[str], cause: str) -> BadInput:
        return BadInput(f"line {line_at(self.text, token.start())}: {shown(token[0])} {cause}")


def _unfolded(word: _Group, goes_on: bool) -> Iterator[tuple[list[str], str]]:
    """Brackets may group letters, make a tree, or mark the part that repeats."""
    is_wrapped = len(word) == 1 and isinstance(word[0], list)
    while len(word) == 1 and isinstance(word[0], list):
        word = word[0]
    leaves, groups = _leaves(word), [member for member in word if isinstance(member, list)]
    is_tree = groups and len(set(leaves) - {BLANK}) + leaves.count(BLANK) == len(leaves)
    is_mixed = 0 < len(groups) < len(word)
    if not (is_tree and is_wrapped):
        yield leaves, ", with brackets that only group" * bool(groups)
    if is_mixed or (groups and is_wrapped) or is_tree:
        yield _round_robin(word), ", as a tree in which the members of each bracket take turns"
    has_prefix = goes_on or (is_mixed and not (is_tree and is_wrapped))
    if has_prefix and groups and groups[-1] is word[-1]:
        yield _leaves(groups[-1]), ", with only the last bracket repeating"


def _leaves(tree: _Group) -> list[str]:
    leaves: list[str] = []
    for member in tree:
        leaves += [member] if isinstance(member, str) else _leaves(member)
        check_limit(len(leaves), MAX_LETTERS, "slots in a word")
    return leaves


def _round_robin(tree: _Group) -> list[str]:
    branches: list[list[str]] = []
    rounds = 1
    for member in tree:
        branches.append([member] if isinstance(member, str) else _round_robin(member))
        if not (rounds := lcm(rounds, len(branches[-1]))):
            raise BadInput("a pair of brackets is empty")
        check_limit(rounds * len(tree), MAX_LETTERS, "slots in a word")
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
