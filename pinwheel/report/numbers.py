"""Numbers as the page writes them. A variant's may be of any size."""

from math import log10

_LONGEST = 10**40
_LARGEST_TRIED = 20_000


def number(value: int) -> str:
    return f"{value:,}" if abs(value) < _LONGEST else f"about 10^{log10(abs(value)):.0f}"


def factors(value: int) -> list[int]:
    """The small prime factors in order, and then whatever is left."""
    found, divisor = [], 2
    while divisor * divisor <= value < _LONGEST and divisor < _LARGEST_TRIED:
        if value % divisor:
            divisor += 1
        else:
            found.append(divisor)
            value //= divisor
    return [*found, value]
