"""Partition: can these positive integers be split into two halves of equal sum?

An instance is a tuple of the numbers, and a solution is the set of positions in one half.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate, combinations_with_replacement
from math import gcd
from random import Random
from typing import Any, NamedTuple

from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, listed
from pinwheel.engine.sources.textbook import SHARE_OF_YES, Textbook, integer, members, with_fewer
from pinwheel.formats.number_lists import parse_numbers
from pinwheel.formats.reporting import Note
from pinwheel.problems import Invalid

Numbers = tuple[int, ...]

# The solver lists all sums of at most this many of the smallest numbers. 65,536 are quick to list.
_MOST_IN_TABLE = 16
# The most bits of a number in the hunt for a counterexample. That is more than the 53 of a float,
# so it exposes a reduction that rounds. But it is few enough for a number to be the length of a
# list, as it may be in a reduction to periods.
_MOST_BITS_HUNTED = 56


class Partition(Textbook[Numbers]):
    noun, letter, plural, solution_noun = "a list", "n", "lists", "an even split"
    solver = "backtracking"
    sizes = range(2, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Numbers:
        numbers = members(given, "a list of numbers")
        return tuple(integer(a, "a positive integer", lambda a: a > 0) for a in numbers)

    def rank(self, numbers: Numbers) -> tuple[int, ...]:
        is_unsorted = numbers != tuple(sorted(numbers))
        return len(numbers), sum(numbers), is_unsorted

    def answer(self, numbers: Numbers) -> Answer:
        """Search for a half. No split exists if the sum is an odd multiple of the numbers' gcd."""
        common_factor = gcd(*numbers) or 1  # the gcd of no numbers is 0
        if sum(numbers) % (2 * common_factor):
            return Answer(False)
        half = _positions_with_sum(numbers, sum(numbers) // 2)
        return Answer(False) if half is None else Answer(True, half)

    def solution_for_map(self, numbers: Numbers, answer: Answer) -> set[int]:
        return set(answer.solution)

    def check(self, numbers: Numbers, solution: Any) -> None:
        chosen = members(solution, "a set of positions")
        if len(set(chosen).intersection(range(len(numbers)))) < len(chosen):
            raise Invalid("position", f"these are not distinct positions, from 0: {chosen}")
        total = sum(numbers[i] for i in chosen)
        if 2 * total != sum(numbers):
            raise Invalid("sum", f"the numbers at these positions make {total} of {sum(numbers)}")

    def small(self) -> list[Numbers]:
        """List every sorted list of up to four numbers from 1 to 5."""
        lists = (combinations_with_replacement(range(1, 6), n) for n in range(1, 5))
        return self.in_turns(numbers for some in lists for numbers in some)

    def sample(self, random: Random, size: int, likely_answer: bool | None = None) -> Numbers:
        """Draw `size` numbers. With `likely_answer`, that answer is likelier."""
        return _draw_numbers(random, _draw_bounds(random, size, _bits_for(size)), likely_answer)

    def shapes(self) -> dict[str, Callable[[Random, int], Numbers]]:
        """Return the families on which growth is measured.

        The problem is hard only for long numbers, so one has as many bits as there are numbers.
        """
        return {
            "short numbers": lambda random, size: _draw_numbers(random, [size] * size, True),
            "an odd sum": lambda _, size: (1, *range(2, 2 * size, 2)),
            "long numbers": lambda random, size: _draw_numbers(random, [1 << size] * size, True),
        }

    def hunt(self, random: Random, size: int, ask: Callable[[Numbers], bool | None]) -> None:
        """Ask about one random list.

        `Textbook.hunt` would go on to look for a no that is close to a yes. That is not needed
        here, since each no is drawn by changing a yes.
        """
        bits = min(_bits_for(size), _MOST_BITS_HUNTED)
        ask(_draw_numbers(random, _draw_bounds(random, size, bits), None))

    def simpler(self, numbers: Numbers, random: Random) -> Iterator[Numbers]:
        """Yield it with fewer numbers, scaled down, sorted, or with one or two numbers edited."""
        yield from with_fewer(numbers)
        for divisor in (gcd(*numbers), 2, 3):
            yield tuple((a + divisor - 1) // divisor for a in numbers)  # rounded up, so not to 0
        yield tuple(sorted(numbers))
        for i, a in enumerate(numbers):
            for j in range(i + 1, len(numbers)):
                yield from _with_pair_edited(numbers, i, j)
            for smaller in (a // 2, a - 2, a - 1):
                if smaller > 0:
                    yield (*numbers[:i], smaller, *numbers[i + 1 :])

    def rows(self, numbers: Numbers) -> list[str]:
        return [f"numbers {listed(map(str, numbers), len(numbers), ' ') or 'none'}"]

    def solution_text(self, numbers: Numbers, half: list[int]) -> str:
        return f"one half is {listed((str(numbers[i]) for i in half), len(half), ' + ')}"

    def document(self, numbers: Numbers) -> Any:
        return {"numbers": numbers}

    def parse(self, text: str, note: Note) -> Numbers:
        return tuple(parse_numbers(text, note))


class _Choice(NamedTuple):
    """A point in the search, at which the largest numbers have been taken or left."""

    undecided: int  # how many of the smallest numbers are still open
    missing: int  # what those must add up to
    taken: int  # a bit for the position of each number that was taken


def _positions_with_sum(numbers: Numbers, goal: int) -> list[int] | None:
    """Return positions whose numbers add up to `goal`, or None if there are none.

    All sums of the smallest numbers are listed in a table. The other numbers are decided depth
    first, from the largest down, until what is missing can be looked up.
    """
    by_size = sorted(range(len(numbers)), key=numbers.__getitem__)
    sum_of_smallest = [0, *accumulate(numbers[i] for i in by_size)]
    in_table = min(len(numbers) // 2, _MOST_IN_TABLE)
    table = {0: 0}  # for each sum, a bit for the position of each number in it
    for i in by_size[:in_table]:
        table |= {total + numbers[i]: taken | 1 << i for total, taken in table.items()}

    stack = [_Choice(len(numbers), goal, 0)]
    seen = set()
    while stack:
        undecided, missing, taken = stack.pop()
        if undecided == in_table:
            if missing in table:
                taken |= table[missing]
                return [i for i in range(len(numbers)) if taken >> i & 1]
            continue
        if not 0 <= missing <= sum_of_smallest[undecided] or (undecided, missing) in seen:
            continue
        seen.add((undecided, missing))
        i = by_size[undecided - 1]
        leave = _Choice(undecided - 1, missing, taken)
        take = _Choice(undecided - 1, missing - numbers[i], taken | 1 << i)
        # The last is tried first. Taking is likelier to work if over half of the rest is needed.
        stack += [leave, take] if 2 * missing > sum_of_smallest[undecided] else [take, leave]
    return None


def _with_pair_edited(numbers: Numbers, i: int, j: int) -> Iterator[Numbers]:
    """Yield the list with the numbers at i and j merged into one, or both lowered by as much.

    A solution with the two in one half survives the first edit, and any other the second. A number
    that becomes 0 is dropped. If that leaves none, the list is yielded unchanged, and so is passed
    over.
    """
    a, b = numbers[i], numbers[j]
    lowered = [(a - amount, b - amount) for amount in (min(a, b), min(a, b) // 2, 1)]
    for pair in [(a + b, 0), *lowered]:
        edited = list(numbers)
        edited[i], edited[j] = pair
        yield tuple(number for number in edited if number) or numbers


def _bits_for(size: int) -> int:
    """Return how many bits the longest numbers have in a list of `size` numbers.

    With about half as many bits as numbers, a random list still has an even split.
    """
    return 3 + size // 2


def _draw_bounds(random: Random, size: int, bits: int) -> list[int]:
    """Draw an upper bound for each number: all small, all of `bits` bits, or of every length."""
    equal_bounds = [[bound] * size for bound in (4, 9, 3 * size, 1 << bits)]
    growing_bounds = [2 << (i * bits // size) for i in range(size)]
    return random.choice([*equal_bounds, growing_bounds])


def _draw_numbers(random: Random, bounds: list[int], likely_answer: bool | None) -> Numbers:
    """Draw a list with one number for each bound. With `likely_answer`, that answer is likelier.

    Each number but the last goes to the lighter half, and the last makes up the difference. For a
    no, the list is then spoiled.
    """
    numbers = [random.randint(1, bound) for bound in bounds[1:]]
    # With the largest first the difference ends up small, and otherwise like any other number.
    in_order = sorted(numbers, reverse=True) if random.random() < 0.5 else numbers
    difference = 0
    for number in in_order:
        difference = abs(difference - number)
    if difference == 0:  # the last number must be positive
        numbers[0] += 1
        difference = 1
    numbers.append(difference)
    is_yes = random.random() < SHARE_OF_YES if likely_answer is None else likely_answer
    if not is_yes:
        numbers = _spoiled(random, numbers)
    return tuple(random.sample(numbers, len(numbers)))


def _spoiled(random: Random, numbers: list[int]) -> list[int]:
    """Change a list that has an even split into one that has none.

    The kind "odd" makes the sum odd. The kind "near" only adds 2 to a number, so a split may
    remain.
    """
    *others, last = numbers
    kind = random.choice(["odd", "remainder", "remainder", "lopsided", "near"])
    if kind == "lopsided":  # one number outweighs all the others
        return [*others, sum(others) + 2]
    # All numbers but one get a common factor, which half of the sum lacks. So the half without that
    # one number cannot have the right sum.
    if kind == "remainder":
        factor = random.choice([3, 4, 5])
        return [*(factor * a for a in others), factor * last + random.choice([2, -2])]
    return [*others, last + (1 if kind == "odd" else 2)]
