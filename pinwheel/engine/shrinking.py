"""Making a failing instance of any problem simpler."""

from collections.abc import Callable, Iterator
from random import Random
from typing import TypeVar

from pinwheel.engine.sources import Description

Value = TypeVar("Value")

_DRAWS = 150


def shrink(
    problem: Description[Value],
    value: Value,
    fails: Callable[[Value], bool],
    random: Random,
    leaning: bool | None = None,
) -> Value:
    """Until nothing simpler `fails`. That may raise to end it sooner, and is to remember its cases.

    `leaning` is the answer that a failing instance is likely to have.
    """
    small = sorted(problem.small(), key=problem.rank)

    def draws(times: int, least: int, most: int) -> Iterator[Value]:
        sizes = [size for size in problem.sizes if least <= size <= most]
        for _ in range(times if most > problem.sizes.start and sizes else 0):
            yield problem.sample(random, random.choice(sizes), leaning)

    def candidates() -> Iterator[Value]:
        """Bold steps first. Many faults depend on the numbering, so draws do what edits can't."""
        size = problem.size(value)
        yield from small
        yield from draws(_DRAWS // 10, size // 2, size)
        yield from problem.simpler(value, random)
        yield from draws(_DRAWS, size - 1 - size // 4, size)

    while True:
        rank = problem.rank(value)
        simpler = (other for other in candidates() if problem.rank(other) < rank)
        if (found := next(filter(fails, simpler), None)) is None:
            return value
        value = found
