"""The size bounds that every strategy takes."""

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument


def check_bounds(name: str, low: int, high: int, least: int = 1) -> None:
    """Raise `InvalidArgument` unless `low` and `high` are integers with least <= low <= high.

    The message calls them `min_<name>` and `max_<name>`. `least` is the smallest size that exists.
    """
    if not (isinstance(low, int) and isinstance(high, int) and least <= low <= high):
        raise InvalidArgument(
            f"need integers with {least} <= min_{name} <= max_{name}, but got {low!r} and {high!r}"
        )


def sizes(name: str, low: int, high: int, least: int) -> st.SearchStrategy[int]:
    """Check the bounds, and return a strategy for the sizes between them."""
    check_bounds(name, low, high, least)
    return st.integers(low, high)
