"""Bracketed data: JSON, and what people type or print in its place.

That adds comments, trailing commas, single quotes, bare words, tuples, sets, and lines of
`name = value`. No library reads that mixture, and a set must keep the order in which it is written,
since order decides the markers.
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

MAX_TOKENS = 1_000_000  # for all but strict JSON

# What Python prints around a value. Any other call, such as range(5, 9), would compute one.
CALL = (
    r"(?:(?:np\.|numpy\.)?(?:array|u?int\d+|float\d+|str_)|(?:frozen)?set|tuple|list|deque|\w*View"
    r"|OrderedDict|[A-Z]\w+(?=\(\w+=))"
)
CLOSERS = {"[": "]", "(": ")", "{": "}"}
COMMENTS = re.compile(r"(?:\s++|(?://|\#(?!\d)|%\s).*|/\*(?s:.*?)\*/|<!--(?s:.*?)-->)*+")
_WORD = r"""(?!/\*) [^][\s(){},;:="]++"""
_STRING = r"""  "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+' | [\u201c\u201e].*?[\u201d\u201c]  """
_TOKEN = re.compile(
    rf"""(?:\s++ | ,\s*+dtype=[^()]*+ | //.* | /\*(?s:.*?)\*/ | \#(?!\d).*)*+
    (?: (?P<string> {_STRING} ) | (?P<open> {CALL}\( | [\[({{] ) | (?P<close> [])}}] | \Z )
      | (?P<comma> [,;] ) | (?P<colon> :?= | : )
      | (?P<words> {_WORD} (?: [^\S\n]++ (?!//|\#(?!\d)|{_STRING}|{CALL}\() {_WORD} )*+ )
      | (?P<stray> . ) )""",
    re.X,
)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_CONSTANTS = {spell(v): v for v in (True, False, None) for spell in (json.dumps, repr)}
TOO_DEEP = f"it is nested more than {MAX_NESTING} deep"


class Braces(list[Any]):
    """A set, whose writer may have given no thought to the order of its members."""


def parse_json(text: str) -> Any:
    """The value that the text spells. Several values in a row make a list."""
    try:
        document = json.loads(text.strip(), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if text.count(",") > MAX_TOKENS // 2:
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            raise _fault(text, error.pos + len(text) - len(text.lstrip()), cause) from None
        return _Parser(text).group("", 0)
    except RecursionError:
        raise BadInput(TOO_DEEP) from None
    except BadInput:
        raise
    except ValueError:
        raise BadInput(f"a number has more than {MAX_DIGITS} digits") from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_NESTING):
        level = [inner for container in level for inner in _containers_in(container)]
        if not level:
            return document
    raise BadInput(TOO_DEEP)


def _containers_in(container: Any) -> list[Any]:
    """Return the lists and objects that stand directly in a list or object."""
    members = container.values() if type(container) is dict else container
    if {dict, list}.isdisjoint(map(type, members)):  # a quick way past millions of residues
        return []
    return [member for member in members if type(member) in (dict, list)]


def past_comments(text: str) -> int:
    return next(COMMENTS.finditer(text)).end()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BadInput(f"the key {shown(key)} appears twice in one object")
        found[key] = value
    return found


def _fault(text: str, offset: int, cause: str) -> BadInput:
    column = offset - text.rfind("\n", 0, offset)
    return BadInput(f"line {line_at(text, offset)}, column {column}: not JSON: {cause}")


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, enumerate(_TOKEN.finditer(text))
        _, self.next = next(self.tokens)

    def take(self) -> re.Match[str]:
        token, (number, self.next) = self.next, next(self.tokens, (0, self.next))
        check_limit(number, MAX_TOKENS, "words and marks; only strict JSON may have more")
        return token

    def fault(self, token: re.Match[str], cause: str) -> BadInput:
        return _fault(self.text, token.start(str(token.lastgroup)), cause)

    def group(self, closer: str, depth: int) -> Any:
        """Up to and including `closer`: a dict if the items have keys, else a list."""
        if depth > MAX_NESTING:
            raise BadInput(TOO_DEEP)
        first, has_commas = self.next, False
        loose: list[tuple[Any, re.Match[str]]] = []
        named: list[tuple[str, list[Any]]] = []
        while self.next["close"] != closer:
            token, value = self.next, self.value(depth)
            if self.next["colon"] and not isinstance(value, list | dict):
                self.take()
                named.append((str(value), [self.value(depth)]))
            elif named and not closer:  # outside brackets, a name takes all up to the next name
                named[-1][1].append(value)
            else:
                loose.append((value, token))
            if self.next["comma"] or (not closer and self.next["words"] == "."):
                self.take()
                has_commas = True
        self.take()
        if named and loose:
            raise self.fault(loose[0][1], "expected a key and a colon")
        if named:
            return _without_repeats([(key, v[0] if len(v) == 1 else v) for key, v in named])
        if not closer and not first["open"]:
            raise self.fault(first, "expected a bracket, or name = value")
        values: list[Any] = []
        for value, token in loose:  # where there are no commas, spaces separate: (a b c)
            is_spaced = token["words"] and not has_commas
            values += map(_scalar, token["words"].split()) if is_spaced else [value]
        return values[0] if len(values) == 1 and not closer else values

    def value(self, depth: int) -> Any:
        token = self.take()
        match token.lastgroup, token[str(token.lastgroup)]:
            case "words", words:
                return _scalar(" ".join(words.split()))
            case "open", opener:
                inside = self.group(CLOSERS[opener[-1]], depth + 1)
                if opener == "{" and isinstance(inside, list):
                    return Braces(inside) or {}
                is_call = len(opener) > 1 and isinstance(inside, list) and len(inside) == 1
                return inside[0] if is_call else inside
            case "string", string:
                inside = string[1:-1]
                if string[0] != '"':
                    inside = inside.replace("\\'", "'").replace('"', '\\"')
                try:
                    return json.loads(f'"{inside}"', strict=False)
                except ValueError:
                    raise self.fault(token, "this string has a bad escape") from None
            case "stray", _:
                raise self.fault(token, "this string or comment is not closed")
            case _, mark:
                raise self.fault(token, f"unexpected {mark}" if mark else "it ends too early")


def _scalar(word: str) -> Any:
    if not _NUMBER.fullmatch(word):
        return _CONSTANTS.get(word, word)
    check_limit(len(word), MAX_DIGITS, "digits in a number")
    return json.loads(word)
