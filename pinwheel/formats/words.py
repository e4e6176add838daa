"""Splitting a written word, such as "(AB)^2 AC", into the letter of each slot.

A *word* is a schedule written slot by slot, which then repeats for ever. A *letter* is whatever
stands for one slot, so it may be a whole name. `alphabets` decides which task each letter means.
Some marks can be read in several ways, and each way gives a *spelling* of the word.

A slot in which no task runs is *idle*, and has the letter `BLANK`. The *density* is the sum of
1/period over the tasks, and only below one is there room for an idle slot. A *power*, as in (AB)^2,
repeats what stands before it.
"""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from math import lcm
from typing import NamedTuple

from pinwheel.formats.literals import CLOSERS, TOO_DEEP
from pinwheel.formats.reporting import MAX_NESTING, BadInput, check_limit, line_at, shown
from pinwheel.problems.written import BLANK, Periods

MAX_LETTERS = 5_000_000
_LONGEST_END = 100  # the most slots before "..." that are tried as all that the dots repeat
_MANY_PERIODS = 100  # with more distinct ones, the exact density is too slow to be worth asking

_IDLE_WORD = r"(?i:idle|null|none|nan|empty|free|blank|gap|off|rest|wait|skip|no-?op|nop)"
_IDLE_MARK = r"[-*\xb7\u2013\u2014\u2205\u22a5\u25a1\u2423]|\\(?:bot|square|Box|emptyset|cdot)\b"
# One token of a word. The first group that matches gives its kind. KNOWN is to be replaced by the
# names of the tasks.
_TOKEN = rf"""(?x)
      (?P<known> (?<!\w)(?:KNOWN)(?!\w) )
    # "and so on"
    | (?P<dots> \.\.\.+ | (?i:etc\b\.?|and\ so\ on\b) )
    # "this repeats for ever": (AB)*, AB^omega, AB (repeating)
    | (?P<forever> (?<=[])}}]) [*\u03c9\u221e] (?!\ *[0-9]) | (?i:\(?repeat(?:s|ed|ing)?\b\)?)
                 | \^ \{{? (?:[*\u03c9\u221e]|\\?(?:omega|infty|inf)\b|w\b|\\ast\b) \}}? )
    # "this repeats twice": A^2, (AB) x 2
    | (?: \^ | (?<=[])}}]) \ *+ [*x×] \ *+ | \ *+ × \ *+ ) (?P<power> [0-9]{{1,9}} )
    # what only separates letters: commas, arrows, the word "task", a last "and"
    | (?P<space> [\s,;|\u2192\u21d2] | [-=]{{1,3}}> | \\(?:to|rightarrow)\b
               | (?i:task|job)\s | (?<!\w)and\s(?=\w++\W*+\Z) )
    # -2 is refused, and not taken for an idle slot and a 2
    | (?P<stray_number> (?<=[\s,[(]) -(?!1\b)[0-9]+ )
    # an idle slot
    | (?P<blank> (?<!\w) -1 (?![\w.-]) | {_IDLE_WORD} \b | _(?=[\W_]|\Z) | \.(?![0-9])
               | {_IDLE_MARK} )
    # 2.0
    | (?P<whole> [0-9]+ ) \.0+ \b
    # brackets; a line above or below some letters opens one too, and says that they repeat
    | (?P<open> [([{{] | \\(?:overline|bar|underline) \ *+ \{{ ) | (?P<close> [])}}] )
    # any other LaTeX command with an argument is refused
    | (?P<command> \\ [A-Za-z]++ (?=\ *+ \{{) )
    # one or more letters: ABAC, pump, tau_1 after its backslash
    | \\? (?P<letters> [^\W_\u03c9]+ (?:_[^\W_]+)* | \u03c9 )
    | (?P<quoted> "(?:[^"\\\n]|\\.)*+" | '[^'\n]*' )
    | (?P<stray> . )"""
# What surely stands for just one slot: 12, T1, A or pump. But not AB.
_ONE_LETTER = re.compile(r"\D?_?\d+|[^\W\d]|[A-Za-z][a-z]{2,}")
# Markdown's emphasis: the same stars or underscores on both sides, which touch only what is inside.
_EMPHASIS = re.compile(r"(?<![\w*])(\*{1,3}|_{1,3})([^\W_](?:[^*\n]{0,200}?[^\W_])??)\1(?![\w*])")
_BULLET = re.compile(r"[-*] +(?=\w)")
_RAISED_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

# The inside of a bracket: letters, and further brackets.
_Group = list["str | _Group"]


class Spelling(NamedTuple):
    """One way to read the marks of a word."""

    letters: list[str]  # of each slot, with `BLANK` for an idle one
    description: str  # of how the marks were read, for the user


def letter_in(cell: str, names: Collection[str]) -> str:
    """Return the letter of a cell that holds one slot: `BLANK` if it says idle and is no name."""
    is_idle = re.fullmatch(rf"{_IDLE_WORD}|{_IDLE_MARK}|-+1?|[._]", cell)
    return BLANK if is_idle and cell.casefold() not in map(str.casefold, names) else cell


def spellings(text: str, periods: Periods) -> Iterator[Spelling]:
    """Yield each way to read the marks of a word, the likeliest first.

    The readings differ in what a doubtful mark means, in what the brackets mean, and in how much of
    the word repeats. For example, "ABCBC..." gives the cycle ABCBC, and then the cycle BC.
    """
    instance = periods.instance
    may_idle = len(instance.counts) > _MANY_PERIODS or instance.density < 1
    names = set(map(str.casefold, periods.names))
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda raised: "^" + raised[0].translate(_RAISED_DIGITS), text)
    for version, about_marks in _versions(text, names, may_idle):
        parser = _WordParser(version, periods)
        word = parser.read_group(closer="", depth=0)
        for letters, about_brackets in _unfolded(word, parser.has_dots):
            if not letters:
                raise BadInput("the schedule is empty")
            length, about_dots = len(letters), ""
            if parser.has_dots:
                length, about_dots = _shortest_repeat(letters), ", which the dots repeat"
            about = f"{about_dots}{about_brackets}{about_marks}"
            yield Spelling(letters[:length], f"a word of {length:,} slots{about}")

            # These are the lengths of the ends of the word that could be all that repeats.
            ends = [1] if parser.may_repeat_last_letter else []
            if parser.has_dots and 2 * length > len(letters):  # the cycle is not written twice
                ends += _doubled_ends(letters)
            for k in ends:
                yield Spelling(
                    letters[-k:], f"a word in which only the last {k} of the slots repeat"
                )


def _doubled_ends(letters: list[str]) -> list[int]:
    """Return each k below `_LONGEST_END` for which the last k letters stand twice in a row.

    Dots after them may repeat only those letters. For ABCBC the result is [2].
    """
    return [k for k in range(1, _LONGEST_END) if letters[-k:] == letters[-2 * k : -k]]


def _versions(text: str, names: Collection[str], may_idle: bool) -> Iterator[tuple[str, str]]:
    """Yield the text rewritten for each thing that a doubtful mark could mean, and a description.

    A dash, a full stop or a star could be an idle slot, or have its usual meaning. `may_idle` says
    whether the density leaves room for an idle slot. `names` are in lower case.

    The description is a phrase to append, such as ", with dashes between". It is "" for the text as
    it stands, which is left out where a mark clearly has its usual meaning.
    """
    body = text.strip()
    emphasized = [found for found in _EMPHASIS.finditer(text) if found[0].casefold() not in names]
    if emphasized:
        for version, about in _versions(_EMPHASIS.sub(r"\2", text), names, may_idle):
            yield version, f"{about}, with marks for emphasis"
        # Marks that touch letters can be idle slots only where letters run together, as in *AB*.
        has_separators = re.search(r"[\s,;]", body)
        if has_separators and not any(_is_run_of_letters(found[2], names) for found in emphasized):
            return
    pieces = [piece.strip() for piece in body.strip("()[]{}.").split("-")]
    if len(pieces) > 1 and all(p.casefold() in names or _ONE_LETTER.fullmatch(p) for p in pieces):
        for version, about in _versions(text.replace("-", " "), names, may_idle):
            yield version, f"{about}, with dashes between"
        if len(pieces) > 2:  # A-B-A-C is clear, but A-B may have an idle slot
            return
    if re.search(r"[\w)\]]\.\Z", body[-2:]) and body.count(".") == 1:
        yield text.replace(".", ""), ", with a full stop"
        if not may_idle or re.search(r"[\s,)\]]", body):  # only in "ABA." could it be a slot
            return
    elif re.search(r"\w\*\Z", body[-2:]) and body.count("*") == 1:
        yield text.replace("*", "^*"), ", with the star for repeating"

    yield text, ""

    # The first of two lines may count the letters on the second, as "4" does above "A B A C".
    first_line, _, rest = body.partition("\n")
    if "\n" not in rest and first_line.strip() == str(len(rest.replace(",", " ").split())):
        yield rest, ", below its length"
    # A dash or star at the start may be a bullet, if it is the only one and no slot can be idle.
    if not may_idle and _BULLET.match(body) and body.count(body[0]) == 1:
        yield body[1:], ", after a bullet"
    if body.startswith("[1] "):
        yield body.removeprefix("[1] "), ", after the index that R prints"
    # One bar may end a prefix, as in AB|AC. In A|B it only separates.
    if after_bar := re.fullmatch(r"(?!.\|.\Z)[^|]++\|([^|]++)\|?", body):
        yield after_bar[1], ", with only what follows the bar repeating"
    # Two separators in a row, as in "A,,B", have an empty cell between them, which may be an idle
    # slot. But a spreadsheet also pads a row with empty cells, so those at the end of a line count
    # only if there is room for idle slots.
    before_empty_cell = (
        r"([,;\t])(?= *+\1)" if may_idle else r"([,;\t])(?= *+\1[ ,;\t]{0,99}+[^\n])"
    )
    if re.search(before_empty_cell, text):
        yield re.sub(before_empty_cell, r"\1 _ ", text), ", with empty cells idle"


def _is_run_of_letters(text: str, names: Collection[str]) -> bool:
    """Whether a text such as ABAC or 1213 is several slots with nothing between them."""
    is_one_slot = text.casefold() in names or (_ONE_LETTER.fullmatch(text) and not text.isdigit())
    return text.isalnum() and len(text) > 1 and not is_one_slot


class _WordParser:
    """Reads a word into letters and nested groups, and writes out its powers."""

    def __init__(self, text: str, periods: Periods) -> None:
        """Prepare to read `text`. The names and periods decide which runs of letters stay whole."""
        self.text = text
        self.slots_read = 0
        self.has_dots = False
        self.has_ended = False  # by dots or a mark for repeating, after which no letter may come
        self.may_repeat_last_letter = False  # as ABC^omega does if its power binds to the C

        # Labels that stay whole: the names, and the periods.
        self.labels = {*periods.names, *map(str, periods.instance.counts)}
        # A *long* name is any but one letter or digit with perhaps digits after it, such as A or
        # T1. It would be cut into letters or taken for a mark, so it is matched whole, as the token
        # "known".
        long_names = {name for name in periods.names if not re.fullmatch(r"[^\W_]?\d*", name)}
        # A text may have lost the dollars, braces and no-break spaces that such a name has.
        long_names |= {re.sub("[${}]", "", name).replace("\xa0", " ") for name in long_names} - {""}
        self.long_names = set(map(str.casefold, long_names))
        longest_first = sorted(long_names, key=len, reverse=True)
        any_long_name = "|".join(map(re.escape, longest_first)) or "(?!)"  # which never matches
        tokens = re.finditer(_TOKEN.replace("KNOWN", f"(?i:{any_long_name})"), text)
        self.tokens = (token for token in tokens if token.lastgroup != "space")
        # ABAC is four letters. But in a text that uses long names, it is one that is misspelled.
        self.splits_letters = not re.search(rf"(?i)(?<!\w)(?:{any_long_name})(?!\w)", text)
        self.splits_digits = self._digits_run_together(periods)

    def _digits_run_together(self, periods: Periods) -> bool:
        """Whether a number such as 1213 stands for one slot for each of its digits.

        One digit must be enough for the position or the period of any task. And no number in the
        text, other than a power, may make sense by itself as a position or a period.
        """
        tasks = periods.instance.tasks
        if tasks > 10 and max(periods.instance.counts) > 9:
            return False
        # The pattern skips digits in a name such as T12, in a power such as ^12, and in -1.
        for number in set(re.findall(r"(?<![\w^*×-])[0-9]+", self.text)):
            # The length is tested first, since `int` refuses thousands of digits.
            is_position = tasks > 10 and len(number) < 9 and int(number) <= tasks
            if len(number) == 1 or number in self.labels or is_position:
                return False
        return True

    def read_group(self, closer: str, depth: int) -> _Group:
        """Read up to and including the bracket `closer`, which is "" for the whole word.

        Return its letters, with a list for each bracket inside it. A power is written out in place,
        so (AB)^2 gives four letters. `depth` is the number of brackets around the group.
        """
        if depth > MAX_NESTING:
            raise BadInput(TOO_DEEP)
        members: _Group = []
        group_start = self.slots_read
        member_start = self.slots_read  # the slot at which the last member starts
        for token in self.tokens:
            kind = token.lastgroup
            if token[0] == closer:
                return members
            if kind == "dots":
                # Dots before the first letter, as in "...ABAC", do not end the word.
                self.has_dots = self.has_ended = self.slots_read > 0
            elif kind == "forever":
                follows_bracket = bool(members) and isinstance(members[-1], list)
                self._repeat_for_ever(token, member_start if follows_bracket else 0)
                if token[0].startswith("^") and not follows_bracket:
                    self.may_repeat_last_letter = True
                elif depth > 0:  # inside a bracket, the mark is about that bracket
                    self._repeat_for_ever(token, group_start)
            elif self.has_ended:
                raise self._error(token, "follows the end of the word; write every slot out")
            elif kind == "open":
                member_start = self.slots_read
                members.append(self.read_group(CLOSERS[token[0][-1]], depth + 1))
                if token[0].startswith("\\"):  # \overline{...}
                    self._repeat_for_ever(token, member_start)
            elif kind == "power" and members:
                base = members.pop()
                repeated = base if isinstance(base, list) else [base]
                self._count_slots(len(repeated) * int(token["power"]))
                members += repeated * int(token["power"])
            else:
                member_start = self.slots_read
                letters = self._letters(token)
                self._count_slots(len(letters))
                members += letters
        if closer:
            raise BadInput(f"a closing {closer} is missing")
        return members

    def _repeat_for_ever(self, mark: re.Match[str], start: int) -> None:
        """End the word at a mark which says that the slots from `start` on repeat for ever.

        The whole word must repeat, so the mark is refused unless `start` is 0. A mark that comes
        before any letter ends nothing.
        """
        if start > 0:
            raise self._error(mark, "repeats only a part; give that part alone, in brackets")
        self.has_ended = self.slots_read > 0

    def _letters(self, token: re.Match[str]) -> list[str]:
        """Return the letters of the slots that one token stands for, or refuse the token.

        A name or a period is one letter. Other text may be several slots that run together, as
        ABAC, 1213 and T1T2 are, and there an underscore is an idle slot.
        """
        kind = str(token.lastgroup)
        if kind == "blank":
            return [BLANK]
        if kind in ("known", "whole"):
            return [token[kind]]
        if kind == "quoted":
            run = letter_in(self._unquoted(token[0]).strip(), self.long_names)
        elif kind == "letters":
            run = token[kind]
        elif token[0] in (":", "="):
            line = self.text[: token.start()].rpartition("\n")[2]
            raise self._error(
                token,
                f"makes {shown(line.strip())} a label, which could change what the schedule means; "
                'call the schedule "cycle", and a remark "note"',
            )
        else:
            raise self._error(token, "is not expected in a schedule")
        if run in self.labels or run.casefold() in self.long_names:
            return [run]
        busy = run.replace("_", "")
        if (self.splits_digits and busy.isdecimal()) or (self.splits_letters and busy.isalpha()):
            return [BLANK if letter == "_" else letter for letter in run]
        if re.fullmatch(r"(?:[^\W\d]_?\d++)++", run):  # T1T2T1T3
            return re.findall(r"\D+\d+", run)
        return [run]

    def _unquoted(self, quoted: str) -> str:
        """Return the inside of quotes, with JSON's escapes undone unless it is a name."""
        inside = quoted[1:-1]
        if "\\" in inside and inside not in self.labels:
            with suppress(ValueError):
                return str(json.loads(quoted))
        return inside

    def _count_slots(self, more: int) -> None:
        self.slots_read += more
        check_limit(self.slots_read, MAX_LETTERS, "slots in a word")

    def _error(self, token: re.Match[str], cause: str) -> BadInput:
        return BadInput(f"line {line_at(self.text, token.start())}: {shown(token[0])} {cause}")


def _unfolded(word: _Group, has_dots: bool) -> Iterator[Spelling]:
    """Yield the letters of a word for each thing that its brackets could mean.

    - They may only group letters: (AB)(AC) is ABAC.
    - They may make a tree, in which the members of each bracket take turns: (A, (B, C)) is ABAC.
    - The last may be all that repeats: AB(AC) is AC after a start.

    Only the meanings that suit the word are yielded. Distinct letters inside one outer bracket are
    not read as mere groups. `has_dots` says that the word ends with "...", which also lets the last
    bracket be all that repeats.
    """
    is_enclosed = len(word) == 1 and isinstance(word[0], list)
    while len(word) == 1 and isinstance(word[0], list):
        word = word[0]
    letters = _flattened(word)
    groups = [member for member in word if isinstance(member, list)]
    if not groups:
        yield Spelling(letters, "")
        return
    busy = [letter for letter in letters if letter != BLANK]
    has_each_task_once = len(set(busy)) == len(busy)  # as a tree has
    is_surely_tree = has_each_task_once and is_enclosed
    has_loose_letters = len(groups) < len(word)
    if not is_surely_tree:
        yield Spelling(letters, ", with brackets that only group")
    if has_loose_letters or is_enclosed or has_each_task_once:
        about = ", as a tree in which the members of each bracket take turns"
        yield Spelling(_round_robin(word), about)
    may_have_a_start = has_dots or (has_loose_letters and not is_surely_tree)
    if may_have_a_start and isinstance(word[-1], list):
        yield Spelling(_flattened(word[-1]), ", with only the last bracket repeating")


def _flattened(group: _Group) -> list[str]:
    """Return the letters of a group in the order in which they are written."""
    letters: list[str] = []
    for member in group:
        letters += [member] if isinstance(member, str) else _flattened(member)
        check_limit(len(letters), MAX_LETTERS, "slots in a word")
    return letters


def _round_robin(tree: _Group) -> list[str]:
    """Return the word in which the members of each bracket take turns.

    It goes on until every member is back at its start, so (A, (B, C)) gives A, B, A, C.
    """
    branches: list[list[str]] = []
    rounds = 1
    for member in tree:
        branch = [member] if isinstance(member, str) else _round_robin(member)
        if not branch:
            raise BadInput("a pair of brackets is empty")
        branches.append(branch)
        rounds = lcm(rounds, len(branch))
        check_limit(rounds * len(tree), MAX_LETTERS, "slots in a word")
    return [branch[turn % len(branch)] for turn in range(rounds) for branch in branches]


def _shortest_repeat(letters: list[str]) -> int:
    """Return the length of the shortest start that gives all the letters if repeated: 3 for ABCAB.

    This is the prefix function of Knuth, Morris and Pratt. `borders[i]` is the length of the
    longest proper start of the first i + 1 letters that is also their end.
    """
    borders = [0]
    for letter in letters[1:]:
        border = borders[-1]
        while border > 0 and letters[border] != letter:
            border = borders[border - 1]
        if letters[border] == letter:
            border += 1
        borders.append(border)
    return len(letters) - borders[-1]
