"""Bracketed data: JSON, and what people type or print in its place.

That adds comments, trailing commas, single quotes, bare words, tuples, sets, and lines of
`name = value`. A set keeps the order in which it is written, since order decides the markers.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pinwheel.formats.reporting import BadInput, line_at, shown

MAX_NESTING = 100
MAX_DIGITS = 100
MAX_TOKENS = 1_000_000  # for all but strict JSON

# What Python prints around a value. Any other call, such as range(5, 9), would compute one.
CALL = (
    r"(?:(?:np\.|numpy\.)?(?:array|u?int\d+|float\d+|str_)|(?:frozen)?set|tuple|list|\w*View"
    r"|[A-Z]\w+(?=\(\w+=))"
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_TOKEN = re.compile(
    rf"""(?:\s++ | ,\s*+dtype=[^()]*+ | //.* | /\*(?s:.*?)\*/ | \#(?!\d).*)*+
    (?: (?P<string> "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+' | [\u201c\u201e].*?[\u201d\u201c] )
      | (?P<call> {CALL}\( )
      | (?P<mark> :=|[][(){{}},;:=] )
      | (?P<word> (?!/\*) [^][\s(){{}},;:="]++ )
      | (?P<end> \Z )
      | (?P<stray> . ) )""",
    re.X,
)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_CONSTANTS = {spell(v): v for v in (True, False, None) for spell in (json.dumps, repr)}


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
        return _Parser(text).document()
    except RecursionError:
        raise _too_deep() from None
    except BadInput:
        raise
    except ValueError:
        raise _too_long() from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_NESTING):
        members = (m for node in level for m in (node.values() if type(node) is dict else node))
        if not (level := [member for member in members if type(member) in (dict, list)]):
            return document
    raise _too_deep()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BadInput(f"the key {shown(key)} appears twice in one object")
        found[key] = value
    return found


def _too_deep() -> BadInput:
    return BadInput(f"it is nested more than {MAX_NESTING} deep")


def _too_long() -> BadInput:
    return BadInput(f"a number has more than {MAX_DIGITS} digits")


def _fault(text: str, offset: int, cause: str) -> BadInput:
    column = offset - text.rfind("\n", 0, offset)
    return BadInput(f"line {line_at(text, offset)}, column {column}: not JSON: {cause}")


class _Token(NamedTuple):
    kind: str
    text: str
    start: int
    starts_line: bool


class _Item(NamedTuple):
    key: str | None
    value: Any
    start: int


def _tokens(text: str) -> Iterator[_Token]:
    for number, match in enumerate(_TOKEN.finditer(text)):
        kind = str(match.lastgroup)
        start = match.start(kind)
        if kind == "stray":
            raise _fault(text, start, "this string or comment is not closed")
        if number > MAX_TOKENS:
            raise BadInput(f"past {MAX_TOKENS:,} words and marks, only strict JSON is read")
        yield _Token(kind, match[kind], start, text.find("\n", match.start(), start) >= 0)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, _tokens(text)
        self.next = next(self.tokens)

    def document(self) -> Any:
        if self.next.kind in ("word", "string", "end"):
            first = self.next
            found = self.group("", 0)
            if not isinstance(found, dict):
                raise _fault(self.text, first.start, "expected a bracket, or name = value")
            return found
        values = self.group("", 0)
        return values[0] if len(values) == 1 else values

    def take(self) -> _Token:
        token, self.next = self.next, next(self.tokens, self.next)
        return token

    def group(self, closer: str, depth: int) -> Any:
        """Up to and including `closer`: a dict if the items have keys, else a list."""
        if depth > MAX_NESTING:
            raise _too_deep()
        items: list[_Item] = []
        has_commas = False
        while self.next.text != closer:
            items.append(self.item(depth))
            if self.next.text in (",", ";") or (not closer and self.next.text == "."):
                self.take()
                has_commas = True
        self.take()
        if any(item.key is not None for item in items):
            return self.named(items, closer)
        return [v for item in items for v in ([item.value] if has_commas else self.words(item))]

    def named(self, items: list[_Item], closer: str) -> dict[str, Any]:
        pairs: list[tuple[str, list[Any]]] = []
        for key, value, start in items:
            if key is not None:
                pairs.append((key, [value]))
            elif pairs and not closer:  # outside brackets, a name takes all up to the next name
                pairs[-1][1].append(value)
            else:
                raise _fault(self.text, start, "expected a key and a colon")
        return _without_repeats([(key, v[0] if len(v) == 1 else v) for key, v in pairs])

    def words(self, item: _Item) -> list[Any]:
        """Where there are no commas, spaces separate: (a b c)."""
        is_bare = isinstance(item.value, str) and self.text.startswith(item.value, item.start)
        return list(map(_scalar, item.value.split())) if is_bare else [item.value]

    def item(self, depth: int) -> _Item:
        start = self.next.start
        value = self.value(depth)
        if self.next.text in (":", "=", ":=") and not isinstance(value, list | dict):
            self.take()
            return _Item(str(value), self.value(depth), start)
        return _Item(None, value, start)

    def value(self, depth: int) -> Any:
        token = self.take()
        if token.text in _CLOSERS:
            is_empty_object = token.text == "{" and self.next.text == "}"
            inside = self.group(_CLOSERS[token.text], depth + 1)
            if token.text == "{" and isinstance(inside, list):
                return {} if is_empty_object else Braces(inside)
            return inside
        if token.kind == "call":
            inside = self.group(")", depth + 1)
            return inside[0] if isinstance(inside, list) and len(inside) == 1 else inside
        if token.kind == "string":
            return self.string(token)
        if token.kind != "word":
            found = "it ends too early" if token.kind == "end" else f"unexpected {token.text}"
            raise _fault(self.text, token.start, found)
        words = [token.text]
        while self.next.kind == "word" and not self.next.starts_line:
            words.append(self.take().text)
        return _scalar(" ".join(words))

    def string(self, token: _Token) -> str:
        inside = token.text[1:-1]
        if token.text[0] != '"':
            inside = inside.replace("\\'", "'").replace('"', '\\"')
        try:
            return str(json.loads(f'"{inside}"', strict=False))
        except ValueError:
            raise _fault(self.text, token.start, "this string has a bad escape") from None


def _scalar(word: str) -> Any:
    if not _NUMBER.fullmatch(word):
        return _CONSTANTS.get(word, word)
    if len(word) > MAX_DIGITS:
        raise _too_long()
    return json.loads(word)
