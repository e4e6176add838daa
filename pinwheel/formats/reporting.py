"""Telling the user what is wrong with a file, and what was assumed about it."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from pinwheel.problems import Invalid, TooLarge

# Tells the user what was assumed or passed over, so that nothing is dropped in silence.
Note = Callable[[str], None]
Value = TypeVar("Value")

MAX_NESTING = 100
MAX_DIGITS = 100
_MOST_LISTED = 6


class BadInput(ValueError):
    """A file or argument that cannot be used. The message is for the user."""


def unheard(_: str) -> None:
    """The `Note` of a caller who gave none."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any complaint from within."""
    try:
        yield
    except (BadInput, Invalid, TooLarge) as error:
        raise BadInput(f"{place}: {error}") from None


def each(
    read: Callable[[Any], Value], values: Iterable[Any], where: str | list[int]
) -> list[Value]:
    """A complaint says which value it is about, by the key that lists them or by their lines."""
    found: list[Value] = []
    try:
        found.extend(map(read, values))  # which keeps those before a fault
    except BadInput as error:
        k = len(found)
        place = f'entry {k + 1} of "{where}"' if isinstance(where, str) else f"line {where[k]}"
        raise BadInput(f"{place}: {error}") from None
    return found


def check_limit(count: int, most: int, what: str) -> None:
    if count > most:
        raise BadInput(f"it is past the limit of {most:,} {what}")


def readings(subject: str, *choices: tuple[str, str]) -> str:
    """Each way to read `subject`, with what to write in order to choose it."""
    return f"{subject} could be " + ", or ".join(f"{one} ({how})" for one, how in choices)


def shown(value: object) -> str:
    """A user's value, short and printable enough for a message."""
    text = repr(value) if isinstance(value, str) else json.dumps(value, default=repr)
    return text if len(text) <= 40 else text[:37] + "..."


def listed(values: Sequence[object]) -> str:
    rest = len(values) - _MOST_LISTED
    return ", ".join(map(shown, values[:_MOST_LISTED])) + f" and {rest:,} more" * (rest > 0)


def counted(count: int, noun: str) -> str:
    """A number with its noun: "1 clause", or "2,000 clauses"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def part_of(text: str, start: int, end: int | None = None) -> str:
    """Blank lines stand in for what comes before it, so that a message gives the true line."""
    return "\n" * text.count("\n", 0, start) + text[start:end]
