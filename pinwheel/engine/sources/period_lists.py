"""Lists of periods drawn at random, and lists a step away from a given one. None is decided."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil, floor, isqrt
from random import Random

from pinwheel.engine.sources.textbook import with_fewer

# Ways to divide a class. The last has no common factor, so that no equal cuts lead to it.
_CUTS = [*([q] * q for q in (2, 2, 3, 3, 5, 7)), [*[6] * 2, *[10] * 4, 15, *[30] * 6]]
_LOPSIDED = 30  # the most by which one period of a trade is a multiple of the other


def drawn(random: Random, problem: str, k: int, leaning: bool | None) -> list[int]:
    """k periods, in order. For the dense problem their density is one, and k is at least 3."""
    is_yes = random.random() < 0.5 if leaning is None else leaning
    is_planted = leaning is not None or random.random() < 0.5
    if problem == "dense":
        return sorted(_dense(random, k, is_yes, is_planted))
    if problem == "exact":
        return sorted(_exact(random, k, is_yes, is_planted))
    easier = 1 if problem == "packing" else -1  # the way in which a period may move
    if random.random() < 0.6:
        # Far enough from density one, the density alone all but settles the answer.
        margin = random.uniform(0.17, 0.4) if is_planted else random.uniform(0, 0.2)
        margin = -random.uniform(0, 0.1) if is_planted and not is_yes else margin
        return sorted(_of_density(random, k, (1 - margin) ** easier, (margin > 0) == (easier > 0)))
    if is_yes or k < 3 or random.random() < 0.5:
        periods = _cut(random, [1], k)
        periods[random.randrange(k)] -= 0 if is_yes else easier
    else:
        periods = _dense(random, k, is_yes=False, is_planted=True)
        periods[-1] += easier * random.randint(0, 1)
    if is_yes or not is_planted:
        for i in random.sample(range(k), random.randint(0, k if is_yes else 1)):
            periods[i] += easier * random.randint(1, max(1, periods[i] // 3))
    return sorted(max(1, a) for a in periods)


def _of_density(random: Random, k: int, density: float, at_most: bool) -> list[int]:
    """Of about equal length, of a few lengths, or of lengths far apart."""
    spread, kinds = random.choice([2, 5, 30]), random.choice([2, 3, 9 * k, 9 * k])
    lengths = random.choices([spread ** random.random() for _ in range(kinds)], k=k)
    scale = sum(1 / a for a in lengths) / density
    return [max(1, (ceil if at_most else floor)(a * scale)) for a in lengths]


def _cut(random: Random, periods: list[int], k: int) -> list[int]:
    """Classes are cut until there are k. Short periods go first, to stay short."""
    while len(periods) < k:
        periods.remove(a := min(random.choices(periods, k=1 + len(periods) // 4)))
        cuts = [cut for cut in _CUTS if len(periods) + len(cut) <= k]
        periods += [a * q for q in random.choice(cuts)]
    return periods


def _dense(random: Random, k: int, is_yes: bool, is_planted: bool) -> list[int]:
    if is_planted and not is_yes:
        # Of q classes all but one are taken whole, and that one is to hold 2 and 3.
        q = random.randint(1, min(k - 2, 5))
        return [*[q] * (q - 1), 2 * q, 3 * q, *_cut(random, [6 * q], k - q - 1)]
    periods = _cut(random, [1], k)
    for _ in range(0 if is_planted else random.randint(1, 2 * min(k, 8))):
        periods = edited(random, "dense", periods)
    return periods


def _exact(random: Random, k: int, is_yes: bool, is_planted: bool) -> list[int]:
    periods = random.sample(_cut(random, [1], k + random.randint(0, k)), k)
    periods = [a * random.choice([1, 1, 1, 2, 3, 5]) for a in periods]
    if is_planted and not is_yes:
        return [*periods[1:], periods[-1] + 1]  # two that are coprime
    for _ in range(0 if is_planted else random.randint(1, 3)):
        periods = edited(random, "exact", periods)
    return periods


def edited(random: Random, problem: str, periods: Sequence[int]) -> list[int]:
    """One period changes a factor, or in the dense problem two are traded for two others."""
    a, b, *rest = random.sample(periods, len(periods))
    if problem == "dense":
        return sorted([*random.choice([*_trades(a, b)] or [(a, b)]), *rest])
    lost = random.choice([p for p in (2, 3, 5, 7) if a % p == 0] or [a])
    return sorted([a // lost * random.choice([1, 1, 2, 3, 5]), b, *rest])


def _trades(a: int, b: int) -> Iterator[tuple[int, int]]:
    """Other pairs of periods with the same density."""
    first = a * b // (a + b) + 1
    for c in range(first, min(2 * first, first + 1000)):
        d, rest = divmod(a * b * c, (a + b) * c - a * b)
        if not rest and c <= d <= _LOPSIDED * c and c != min(a, b):
            yield c, d


def simpler(periods: Sequence[int]) -> Iterator[Sequence[int]]:
    """Most edits change the density. Those that keep it are what shrinks a dense list."""
    yield from with_fewer(periods)
    lengths = sorted(set(periods))

    def without(*gone: int) -> list[int]:
        rest = list(periods)
        for a in gone:
            rest.remove(a)
        return rest

    for rounded in (floor, ceil):
        for a in lengths:
            # The others close up over the slots of this task, or its equals become one task.
            yield [rounded(Fraction(b * (a - 1), a)) for b in without(a)]
            for m in range(periods.count(a), 1, -1):
                yield [*without(*[a] * m), rounded(Fraction(a, m))]
        for a, b in combinations(lengths, 2):
            yield [*without(a, b), rounded(Fraction(a * b, a + b))]
        for d in (2, 3, 5, 7):
            yield [rounded(Fraction(a, d)) for a in periods]
            yield [a // d if a % d == 0 else a for a in periods]
    for a in reversed(lengths):
        for shorter in (isqrt(a), a // 2, a // 3, 3 * a // 4, a - a // 16, a - 2, a - 1):
            yield [shorter if b == a else b for b in periods]
            yield [*without(a), shorter]
    for a, b in combinations(lengths, 2):
        yield [*without(a, b), a - 1, b - 1]
        yield from ([*without(a, b), c, b - d] for c, d in ((a + 1, 2), (a + 1, b // 3)))
        yield from ([*without(a, b), *pair] for pair in _trades(a, b))
