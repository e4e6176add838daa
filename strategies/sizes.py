"""The size bounds that every strategy takes."""

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument


def sizes(name: str, low: int, high: int, least: int) -> st.SearchStrategy[int]:
    """Sizes within `min_<name>` and `max_<name>`; nothing below `least` exists."""
    if not (isinstance(low, int) and isinstance(high, int) and least <= low <= high):
        raise InvalidArgument(
            f"need integers with {least} <= min_{name} <= max_{name}, but got {low!r} and {high!r}"
        )
    return st.integers(low, high)
