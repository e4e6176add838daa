"""Partition. An instance is a tuple of positive integers, and a solution a half's positions."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate, combinations_with_replacement
from math import gcd
from random import Random
from typing import Any

from pinwheel.engine.sources.description import LARGEST_SIZE, Answer, listed
from pinwheel.engine.sources.textbook import Textbook, integer, members, with_fewer
from pinwheel.formats.text import BadInput
from pinwheel.problems import Invalid

Numbers = tuple[int, ...]

_THOUSANDS = re.compile(r"\d+|\d{1,3}(,\d{3})+")
_MOST_IN_TABLE = 16  # of the smallest numbers, whose sums are all listed
_MOST_BITS_HUNTED = 56  # more than a float holds, and few enough for the length of a list


class Partition(Textbook[Numbers]):
    noun, letter, plural, solution_noun = "a list", "n", "lists", "an even split"
    solver = "backtracking"
    sizes = range(2, LARGEST_SIZE + 1)

    def value_of(self, given: object) -> Numbers:
        numbers = members(given, "a list of numbers")
        return tuple(integer(a, "a positive integer", lambda a: a > 0) for a in numbers)

    def rank(self, numbers: Numbers) -> tuple[int, ...]:
        return len(numbers), sum(numbers), numbers != tuple(sorted(numbers))

    def answer(self, numbers: Numbers) -> Answer:
        """Depth first through the large numbers, with a table of the sums of the small ones."""
        if sum(numbers) % (2 * (gcd(*numbers) or 1)):
            return Answer(False)
        order = sorted(range(len(numbers)), key=numbers.__getitem__)
        reach = [0, *accumulate(numbers[i] for i in order)]
        table, low = {0: 0}, min(len(order) // 2, _MOST_IN_TABLE)  # positions are kept as bits
        for i in order[:low]:
            table |= {total + numbers[i]: chosen | 1 << i for total, chosen in table.items()}
        pending, seen = [(len(order), reach[-1] // 2, 0)], set()
        while pending:
            left, lack, chosen = pending.pop()
            if left == low and lack in table:
                return Answer(True, [i for i in sorted(order) if (chosen | table[lack]) >> i & 1])
            if left > low and 0 <= lack <= reach[left] and (left, lack) not in seen:
                seen.add((left, lack))
                i = order[left - 1]
                ways = [(left - 1, lack, chosen), (left - 1, lack - numbers[i], chosen | 1 << i)]
                pending += ways if 2 * lack > reach[left] else ways[::-1]
        return Answer(False)

    def solution_for_map(self, numbers: Numbers, answer: Answer) -> set[int]:
        return set(answer.solution)

    def check(self, numbers: Numbers, solution: Any) -> None:
        chosen = members(solution, "a set of positions")
        if len(set(chosen).intersection(range(len(numbers)))) < len(chosen):
            raise Invalid("position", f"these are not distinct positions, from 0: {chosen}")
        if 2 * (total := sum(numbers[i] for i in chosen)) != sum(numbers):
            raise Invalid("sum", f"the numbers at these positions make {total} of {sum(numbers)}")

    def small(self) -> list[Numbers]:
        lists = (combinations_with_replacement(range(1, 6), n) for n in range(1, 5))
        return self.in_turns(numbers for some in lists for numbers in some)

    def sample(self, random: Random, size: int, leaning: bool | None = None) -> Numbers:
        return _drawn(random, _tops(random, size, bits=3 + size // 2), leaning)

    def shapes(self) -> dict[str, Callable[[Random, int], Numbers]]:
        """The problem is hard only for long numbers."""
        return {
            "short numbers": lambda random, size: _drawn(random, [size] * size, True),
            "an odd sum": lambda _, size: (1, *range(2, 2 * size, 2)),
            "long numbers": lambda random, size: _drawn(random, [1 << size] * size, True),
        }

    def hunt(self, random: Random, size: int, ask: Callable[[Numbers], bool | None]) -> None:
        ask(_drawn(random, _tops(random, size, min(3 + size // 2, _MOST_BITS_HUNTED)), None))

    def simpler(self, numbers: Numbers, random: Random) -> Iterator[Numbers]:
        yield from with_fewer(numbers)
        yield from (tuple(-(-a // d) for a in numbers) for d in (gcd(*numbers), 2, 3))
        yield tuple(sorted(numbers))
        for i, a in enumerate(numbers):
            others = numbers[:i] + numbers[i + 1 :]
            for j, b in enumerate(others[i:], start=i):
                # A solution has the two on one side or on opposite sides, and so outlives one edit.
                less = [(a - d, b - d) for d in (min(a, b), min(a, b) // 2, 1)]
                for pair in [(a + b, 0), *less]:
                    edited = (*others[:i], pair[0], *others[i:j], pair[1], *others[j + 1 :])
                    yield tuple(filter(None, edited)) or numbers
            yield from ((*others[:i], b, *others[i:]) for b in (a // 2, a - 2, a - 1) if b > 0)

    def rows(self, numbers: Numbers) -> list[str]:
        return [f"numbers {listed(map(str, numbers), len(numbers), ' ') or 'none'}"]

    def solution_text(self, numbers: Numbers, half: list[int]) -> str:
        return f"one half is {listed((str(numbers[i]) for i in half), len(half), ' + ')}"

    def document(self, numbers: Numbers) -> Any:
        return {"numbers": numbers}

    def read(self, text: str, saved: dict[str, Any]) -> Numbers:
        words = text.split()
        if "," in text and words[1:] and all(map(_THOUSANDS.fullmatch, words)):
            raise BadInput("a comma may mark thousands here; drop it, or put a space after it")
        return super().read(text, saved)

    def given_in(self, data: Any) -> object:
        rows = members(data.get("numbers") if isinstance(data, dict) else data, "a list of numbers")
        return [a for row in rows for a in (row if isinstance(row, list) else [row])]


def _tops(random: Random, size: int, bits: int) -> list[int]:
    """A bound for each number: small, of that many bits, or of every length up to that."""
    alike = [[top] * size for top in (4, 9, 3 * size, 1 << bits)]
    return random.choice([*alike, [2 << i * bits // size for i in range(size)]])


def _drawn(random: Random, tops: list[int], leaning: bool | None) -> Numbers:
    """Numbers on two sides, of which the last makes the sums equal or just fails to."""
    numbers = [random.randint(1, top) for top in tops[1:]]
    gap = 0
    for a in sorted(numbers, reverse=True) if random.random() < 0.5 else numbers:
        gap = abs(gap - a)
    if not gap:
        numbers[0], gap = numbers[0] + 1, 1
    numbers.append(gap)
    if not (random.random() < 0.45 if leaning is None else leaning):
        shape = random.choice(["odd", "remainder", "remainder", "lopsided", "near"])
        if shape == "lopsided":
            numbers[-1] = sum(numbers[:-1]) + 2
        elif shape == "remainder":  # one side has it and the other lacks it, modulo the factor
            factor = random.choice([3, 4, 5])
            numbers = [factor * a for a in numbers]
            numbers[-1] += random.choice([2, -2])
        else:
            numbers[-1] += 1 if shape == "odd" else 2
    return tuple(random.sample(numbers, len(numbers)))
