"""From bytes to text and JSON, however the file was saved."""

import codecs
import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pinwheel.problems import Invalid, TooLarge

MAX_NESTING = 100
MAX_DIGITS = 100

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_ENCODING = re.compile(
    rb"<\?xml[^>]*encoding=.(iso-8859-(?:[1-9]|15)|windows-125[0-8])['\"]", re.I
)


class BadInput(ValueError):
    """A file or argument that cannot be used. The message is for the user."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any complaint from within."""
    try:
        yield
    except (BadInput, Invalid, TooLarge) as error:
        raise BadInput(f"{place}: {error}") from None


def shown(value: object) -> str:
    """A user's value, short and printable enough for a message."""
    text = repr(value) if isinstance(value, str) else json.dumps(value, default=repr)
    return text if len(text) <= 40 else text[:37] + "..."


def decode(data: bytes) -> str:
    """UTF-8, 16 or 32, with any line ends. An undeclared code page is refused, not guessed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    if declared := _XML_ENCODING.match(data):
        encoding = declared[1].decode()
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(f"line {line} is not {encoding.upper()} text; save it as UTF-8") from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise BadInput("it is not a text file")
    return re.sub(r"\r+\n?", "\n", text) if "\r" in text else text


def parse_json(text: str) -> Any:
    try:
        document = json.loads(text.strip(), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        line = error.lineno + text[: len(text) - len(text.lstrip())].count("\n")
        raise BadInput(f"line {line}, column {error.colno}: not JSON: {cause}") from None
    except RecursionError:
        raise BadInput(f"it is nested more than {MAX_NESTING} deep") from None
    except BadInput:
        raise
    except ValueError:
        raise BadInput(f"a number has more than {MAX_DIGITS} digits") from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_NESTING):
        members = (m for node in level for m in (node.values() if type(node) is dict else node))
        level = [member for member in members if type(member) in (dict, list)]
    if level:
        raise BadInput(f"it is nested more than {MAX_NESTING} deep")
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise BadInput(f"the key {shown(key)} appears twice in one object")
        found[key] = value
    return found
