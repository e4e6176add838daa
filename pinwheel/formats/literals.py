"""Reading data in brackets: JSON, and what people type or print in its place.

Beyond JSON, that means comments, trailing commas, single quotes, bare words, tuples, sets, and
lines of `name = value`. No library reads that mixture. Python's own parser would also lose the
order in which a set is written. That order matters, since the order of a graph's vertices decides
which prime the reduction gives to each triangle.
"""

import json
import re
from typing import Any

from pinwheel.formats.reporting import (
    MAX_DIGITS,
    MAX_NESTING,
    BadInput,
    check_limit,
    line_at,
    shown,
)

MAX_TOKENS = 1_000_000  # for all but strict JSON, whose parser is written in C and far quicker

# The name of a call that Python prints around a value, as in array([2, 4]) or Task(period=2).
# Any other call, such as range(5, 9), would compute a value and is not read.
CALL = (
    r"(?:(?:np\.|numpy\.)?(?:array|u?int\d+|float\d+|str_)|(?:frozen)?set|tuple|list|deque|\w*View"
    r"|OrderedDict|[A-Z]\w+(?=\(\w+=))"
)
CLOSERS = {"[": "]", "(": ")", "{": "}"}
# Any run of white space and comments: //, #, %, /* */ or <!-- -->. But "#1" may be a name.
COMMENTS = re.compile(r"(?:\s++|(?://|\#(?!\d)|%\s).*|/\*(?s:.*?)\*/|<!--(?s:.*?)-->)*+")
TOO_DEEP = f"it is nested more than {MAX_NESTING} deep"

# A word with no quotes: any run of characters but spaces, brackets and separators.
_BARE_WORD = r"""(?!/\*) [^][\s(){},;:="]++"""
# In double quotes, single quotes, or the curly quotes of a word processor.
_STRING = r"""  "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+' | [\u201c\u201e].*?[\u201d\u201c]  """
# One token, after any spaces, comments and numpy's ", dtype=int64". The group that matches gives
# its kind. The end of the text counts as a closing bracket that is empty. "words" are bare words
# that follow each other on a line, such as `main pump`.
_TOKEN = re.compile(
    rf"""(?:\s++ | ,\s*+dtype=[^()]*+ | //.* | /\*(?s:.*?)\*/ | \#(?!\d).*)*+
    (?: (?P<string> {_STRING} )
      | (?P<open> {CALL}\( | [\[({{] )
      | (?P<close> [])}}] | \Z )
      | (?P<comma> [,;] )
      | (?P<colon> :?= | : )
      | (?P<words> {_BARE_WORD} (?: [^\S\n]++ (?!//|\#(?!\d)|{_STRING}|{CALL}\() {_BARE_WORD} )*+ )
      | (?P<stray> . ) )""",
    re.VERBOSE,
)
_JSON_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_CONSTANTS = {
    "true": True,
    "True": True,
    "false": False,
    "False": False,
    "null": None,
    "None": None,
}


class Braces(list[Any]):
    """The members of a set, as written. Its writer may have given no thought to their order."""


def parse_json(text: str) -> Any:
    """Return the value that JSON, or text like it, stands for.

    Tuples and sets become lists, and so do several values in a row.

    >>> parse_json("periods = (2, 4, 4,)  # by hand")
    {'periods': [2, 4, 4]}
    """
    try:
        document = json.loads(text.strip(), object_pairs_hook=_dict_without_repeats)
    except json.JSONDecodeError as error:
        # Each comma comes with a value, so this text has too many tokens for our own parser. The
        # error of the strict parser is reported instead, without the "starting at" that may end it.
        if text.count(",") > MAX_TOKENS // 2:
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            stripped = len(text) - len(text.lstrip())
            raise _syntax_error(text, stripped + error.pos, cause) from None
        return _LenientParser(text).read_group(closer="", depth=0)
    except RecursionError:
        raise BadInput(TOO_DEEP) from None
    except BadInput:
        raise
    except ValueError:  # Python refuses to convert an integer of thousands of digits
        raise BadInput(f"a number has more than {MAX_DIGITS} digits") from None
    _check_nesting(document)
    return document


def is_strict_json(text: str) -> bool:
    """Whether the text is JSON as the standard defines it, with none of our additions."""
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _check_nesting(document: Any) -> None:
    """Refuse a document that is nested too deep. It is walked level by level."""
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_NESTING):
        level = [inner for container in level for inner in _containers_in(container)]
        if not level:
            return
    raise BadInput(TOO_DEEP)


def _containers_in(container: Any) -> list[Any]:
    """Return the lists and objects that stand directly in a list or object."""
    members = container.values() if type(container) is dict else container
    if {dict, list}.isdisjoint(map(type, members)):  # a quick way past millions of residues
        return []
    return [member for member in members if type(member) in (dict, list)]


def past_comments(text: str) -> int:
    """Return the offset at which the white space and comments that open the text end."""
    return next(COMMENTS.finditer(text)).end()


def _dict_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Make a dict, but refuse a repeated key, of which JSON would keep the last in silence."""
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BadInput(f"the key {shown(key)} appears twice in one object")
        found[key] = value
    return found


def _syntax_error(text: str, offset: int, cause: str) -> BadInput:
    """Make the error for a fault at `offset` in the text, giving its line and column."""
    column = offset - text.rfind("\n", 0, offset)
    return BadInput(f"line {line_at(text, offset)}, column {column}: not JSON: {cause}")


class _LenientParser:
    """Reads what is not strict JSON, by recursive descent with one token of lookahead."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = _TOKEN.finditer(text)
        self.upcoming = next(self.tokens)
        self.taken = 0

    def take(self) -> re.Match[str]:
        """Return the upcoming token and move past it. The end of the text stays upcoming."""
        token = self.upcoming
        self.upcoming = next(self.tokens, token)
        self.taken += 1
        check_limit(self.taken, MAX_TOKENS, "words and marks; only strict JSON may have more")
        return token

    def error_at(self, token: re.Match[str], cause: str) -> BadInput:
        """Make the error for a token. Its place is that of the token, past any spaces before it."""
        return _syntax_error(self.text, token.start(str(token.lastgroup)), cause)

    def read_group(self, closer: str, depth: int) -> Any:
        """Read items up to and including `closer`. Return a dict if they have keys, else a list.

        The whole text is a group too, and its `closer` is "". If it is a single bracket, the value
        of that bracket is returned. `depth` is the number of brackets around the group.
        """
        if depth > MAX_NESTING:
            raise BadInput(TOO_DEEP)
        is_whole_text = closer == ""
        first_token = self.upcoming
        has_commas = False
        unkeyed: list[tuple[Any, re.Match[str]]] = []  # each value, and the token that starts it
        keyed: list[tuple[str, list[Any]]] = []  # each key, and the values that follow it
        while self.upcoming["close"] != closer:
            token = self.upcoming
            value = self.read_value(depth)
            if self.upcoming["colon"] and not isinstance(value, list | dict):
                self.take()
                keyed.append((str(value), [self.read_value(depth)]))
            elif keyed and is_whole_text:
                # Outside brackets a key takes all values up to the next key: "periods = 2, 4, 4".
                _, values_of_last_key = keyed[-1]
                values_of_last_key.append(value)
            else:
                unkeyed.append((value, token))
            is_full_stop = is_whole_text and self.upcoming["words"] == "."
            if self.upcoming["comma"] or is_full_stop:
                self.take()
                has_commas = True
        self.take()

        if keyed and unkeyed:
            _, stray_token = unkeyed[0]
            raise self.error_at(stray_token, "expected a key and a colon")
        if keyed:
            pairs = [(key, values[0] if len(values) == 1 else values) for key, values in keyed]
            return _dict_without_repeats(pairs)
        if is_whole_text and not first_token["open"]:
            raise self.error_at(first_token, "expected a bracket, or name = value")
        items: list[Any] = []
        for value, token in unkeyed:
            if token["words"] and not has_commas:  # then spaces separate, as in (a b c)
                items += map(_bare_value, _spaced_words(token["words"]))
            else:
                items.append(value)
        return items[0] if is_whole_text and len(items) == 1 else items

    def read_value(self, depth: int) -> Any:
        """Read one value: bare words, a string, or a bracket with all that is in it."""
        token = self.take()
        kind = str(token.lastgroup)
        written = token[kind]
        if kind == "words":
            return _bare_value(re.sub(r"[ \t]+", " ", written))
        if kind == "string":
            return self._unquoted(token)
        if kind == "open":
            return self._read_bracket(written, depth)
        if kind == "stray":
            raise self.error_at(token, "this string or comment is not closed")
        raise self.error_at(token, f"unexpected {written}" if written else "it ends too early")

    def _read_bracket(self, opener: str, depth: int) -> Any:
        """Read the rest of a bracket. `opener` is "[", "(" or "{", or a call such as "array(".

        Braces with no keys give `Braces`, but empty ones give an empty dict. A call with one
        argument gives that argument, so array([2, 4]) is [2, 4].
        """
        inside = self.read_group(CLOSERS[opener[-1]], depth + 1)
        if not isinstance(inside, list):
            return inside
        if opener == "{":
            return Braces(inside) if inside else {}
        is_call = len(opener) > 1
        return inside[0] if is_call and len(inside) == 1 else inside

    def _unquoted(self, token: re.Match[str]) -> Any:
        """Return what a string stands for. It is rewritten in double quotes for JSON to read."""
        quote, inside = token["string"][0], token["string"][1:-1]
        if quote != '"':
            inside = inside.replace("\\'", "'").replace('"', '\\"')
        # Python has escapes such as \xa0, for which JSON needs \u00a0. The pattern steps over pairs
        # of backslashes, since each pair is one true backslash and starts no escape.
        inside = re.sub(r"(?<!\\)((?:\\\\)*+)\\x(?=[0-9a-f]{2})", r"\1\\u00", inside)
        try:
            return json.loads(f'"{inside}"', strict=False)
        except ValueError:
            raise self.error_at(token, "this string has a bad escape") from None


def _spaced_words(text: str) -> list[str]:
    """Split bare words at white space, but keep a name with a no-break space in one piece.

    A no-break space is taken as part of a name if the text also has ordinary spaces, and one of its
    no-break spaces stands between a letter and a further letter or digit.
    """
    if " " in text and re.search(r"[^\W\d]\xa0\w", text):
        return re.split(r"[ \t]+", text)
    return text.split()


def _bare_value(word: str) -> Any:
    """Return the number or constant that an unquoted word spells, or else the word itself."""
    if not _JSON_NUMBER.fullmatch(word):
        return _CONSTANTS.get(word, word)
    check_limit(len(word), MAX_DIGITS, "digits in a number")
    return json.loads(word)
