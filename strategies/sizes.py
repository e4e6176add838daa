"""The size bounds that every strategy takes."""

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument


def check_bounds(name: str, low: int, high: int, least: int = 1) -> None:
    """`min_<name>` and `max_<name>` must leave some size; nothing below `least` exists."""
    if not (isinstance(low, int) and isinstance(high, int) and least <= low <= high):
        raise InvalidArgument(
            f"need integers with {least} <= min_{name} <= max_{name}, but got {low!r} and {high!r}"
        )


def sizes(name: str, low: int, high: int, least: int) -> st.SearchStrategy[int]:
    check_bounds(name, low, high, least)
    return st.integers(low, high)
