"""Telling the user what is wrong with a file, and what was assumed about it."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from pinwheel.problems import Invalid, TooLarge
from pinwheel.problems.written import printable

# Tells the user what was assumed or passed over, so that nothing is dropped in silence.
Note = Callable[[str], None]
Value = TypeVar("Value")

# How deep brackets may be nested. This keeps the recursive readers within Python's stack.
MAX_NESTING = 100
MAX_DIGITS = 100  # of one number
_MOST_LISTED = 6


class BadInput(ValueError):
    """A file or argument that cannot be used. The message is for the user."""

    def __str__(self) -> str:
        """Return the message, safe for a terminal even if it quotes a file."""
        return "\n".join(map(printable, super().__str__().split("\n")))


def unheard(_: str) -> None:
    """Drop a note. This is the `Note` for a caller who does not want any."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place`, such as a file's name, in front of any error about input from the block."""
    try:
        yield
    except (BadInput, Invalid, TooLarge) as error:
        raise BadInput(f"{place}: {error}") from None


def each(
    read: Callable[[Any], Value], values: Iterable[Any], where: str | list[int]
) -> list[Value]:
    """Apply `read` to each value, and if it refuses one, add that value's place to the message.

    `where` is the JSON key under which the values are listed, or else the line of each value.
    """
    found: list[Value] = []
    try:
        for value in values:
            found.append(read(value))
    except BadInput as error:
        index = len(found)
        if isinstance(where, str):
            place = f'entry {index + 1} of "{where}"'
        else:
            place = f"line {where[index]}"
        raise BadInput(f"{place}: {error}") from None
    return found


def check_limit(count: int, most: int, what: str) -> None:
    """Refuse the input if `count` is above `most`. `what` names the things that were counted."""
    if count > most:
        raise BadInput(f"it is past the limit of {most:,} {what}")


def readings(subject: str, *choices: tuple[str, str]) -> str:
    """Word the message for something ambiguous. Each choice is a meaning and how to ask for it.

    >>> readings("6^3", ("three sixes", "write 6x3"), ("a power", "write 216"))
    '6^3 could be three sixes (write 6x3), or a power (write 216)'
    """
    return f"{subject} could be " + ", or ".join(f"{one} ({how})" for one, how in choices)


def shown(value: object) -> str:
    """Quote a user's value for a message, with control characters escaped and cut short if long."""
    text = repr(value) if isinstance(value, str) else json.dumps(value, default=repr)
    return text if len(text) <= 40 else text[:37] + "..."


def listed(values: Sequence[object]) -> str:
    """Quote the first few values for a message, and say how many more there are."""
    text = ", ".join(map(shown, values[:_MOST_LISTED]))
    if len(values) > _MOST_LISTED:
        text += f" and {len(values) - _MOST_LISTED:,} more"
    return text


def counted(count: int, noun: str) -> str:
    """Write a number with its noun: "1 clause", or "2,000 clauses"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def line_at(text: str, offset: int) -> int:
    """Return the number, from 1, of the line that holds the character at `offset`."""
    return text.count("\n", 0, offset) + 1


def part_of(text: str, start: int, end: int | None = None) -> str:
    """Return `text[start:end]`, with a line break in front for each one that was cut off.

    So every line keeps its number, and a message about the part is true of the whole text.
    """
    return "\n" * text.count("\n", 0, start) + text[start:end]
