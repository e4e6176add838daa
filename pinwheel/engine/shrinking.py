"""Making a failing instance of any problem simpler."""

from collections.abc import Callable, Iterator
from random import Random
from typing import TypeVar

from pinwheel.engine.sources import Description

Value = TypeVar("Value")

# Random instances to try in one round. A shape that one draw in fifty has is then seldom missed.
_DRAWS = 150


def shrink(
    problem: Description[Value],
    value: Value,
    fails: Callable[[Value], bool],
    random: Random,
    likely_answer: bool | None = None,
    only_edits: bool = False,
) -> Value:
    """Return the simplest instance that is found to fail as `value` does.

    This tries the enumerated instances, then smaller random ones and deletions, and starts again
    after each success. `fails` may see an instance twice, so it should cache its answers. It may
    raise to stop the search. `likely_answer` is the answer that a failing instance probably has.
    `only_edits` leaves out the enumerated and the random instances, which take most of the time.
    """
    small = [] if only_edits else sorted(problem.small(), key=problem.rank)

    def draws(times: int, least: int, most: int) -> Iterator[Value]:
        """Yield random instances whose size is from `least` to `most`."""
        sizes = [size for size in problem.sizes if least <= size <= most]
        # If only the least size is left, drawing adds little to the enumerated instances.
        if sizes and most > problem.sizes.start:
            for _ in range(times):
                yield problem.sample(random, random.choice(sizes), likely_answer)

    def candidates() -> Iterator[Value]:
        """Yield the instances to try next, those that would gain the most first.

        Many faults depend on the numbering, so a fresh draw may fail where no deletion does.
        """
        if only_edits:
            yield from problem.simpler(value, random)
            return
        size = problem.size(value)
        yield from small
        yield from draws(_DRAWS // 10, size // 2, size)
        yield from problem.simpler(value, random)
        yield from draws(_DRAWS, size - 1 - size // 4, size)

    while True:
        rank = problem.rank(value)
        for candidate in candidates():
            if problem.rank(candidate) < rank and fails(candidate):
                value = candidate
                break
        else:
            return value
