"""Drawing random lists of periods, and editing them. Nothing here asks the oracle.

A list is *planted* if it is built so that its answer is known or very likely. The others are drawn
close to where the answer changes, and may have either. The shares and ranges below only set the
mix of lists, and no verdict depends on them.

`problem` is "packing", "covering", "exact" or "dense". `easier` is the direction in which a period
moves toward a yes: 1 for packing, and -1 for covering. To *ease* a period is to move it that way.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil, floor, isqrt
from random import Random

from pinwheel.engine.sources.textbook import with_fewer

# Ways to *cut* a task of period a into several that share its slots: their periods are a times
# these numbers. The last way has no common factor, so no sequence of equal cuts leads to it.
_CUTS = [*([q] * q for q in (2, 2, 3, 3, 5, 7)), [6, 6, 10, 10, 10, 10, 15, *[30] * 6]]
_SMALL_PRIMES = 2, 3, 5, 7
_MOST_LOPSIDED = 30  # the largest ratio of two traded periods. More would make them grow quickly.


def drawn(random: Random, problem: str, k: int, likely_answer: bool | None) -> list[int]:
    """Draw k periods, in increasing order. For the dense problem, k must be at least 3."""
    is_yes = random.random() < 0.5 if likely_answer is None else likely_answer
    is_planted = likely_answer is not None or random.random() < 0.5
    if problem == "dense":
        return sorted(_dense(random, k, is_yes, is_planted))
    if problem == "exact":
        return sorted(_exact(random, k, is_yes, is_planted))
    # A longer period makes packing easier, and a shorter one covering.
    easier = 1 if problem == "packing" else -1
    if random.random() < 0.6:
        return sorted(_by_density(random, k, easier, is_yes, is_planted))
    return sorted(_near_a_dense_list(random, k, easier, is_yes, is_planted))


def _by_density(random: Random, k: int, easier: int, is_yes: bool, is_planted: bool) -> list[int]:
    """Draw periods whose density is a chosen margin away from 1, on the easier side.

    A margin of more than 1/6 all but ensures a yes, and a negative one is a no.
    """
    margin = random.uniform(0.17, 0.4) if is_planted else random.uniform(0, 0.2)
    if is_planted and not is_yes:
        margin = -random.uniform(0, 0.1)
    # That is 1 - margin for packing, and its reciprocal for covering.
    density = (1 - margin) ** easier
    # The periods may be about equal or far apart, and of a few different lengths or of many.
    spread, kinds = random.choice([2, 5, 30]), random.choice([2, 3, 9 * k, 9 * k])
    lengths = random.choices([spread ** random.random() for _ in range(kinds)], k=k)
    scale = sum(1 / a for a in lengths) / density
    # Rounding must move the density away from 1, or it might change the answer.
    rounded = ceil if (margin > 0) == (easier > 0) else floor
    return [max(1, rounded(a * scale)) for a in lengths]


def _near_a_dense_list(
    random: Random, k: int, easier: int, is_yes: bool, is_planted: bool
) -> list[int]:
    """Draw a list of density 1, and move some of its periods so as to aim at the wanted answer.

    A yes starts from a list that has a schedule. A no either moves one period of such a list the
    wrong way, or starts from a dense list that has no schedule.
    """
    if is_yes or k < 3 or random.random() < 0.5:
        periods = _cut(random, [1], k)
        spoiled = random.randrange(k)
        if not is_yes:
            periods[spoiled] -= easier
    else:
        periods = _dense(random, k, is_yes=False, is_planted=True)
        periods[-1] += easier * random.randint(0, 1)
    # A yes stays one however many periods are eased. A no may turn, so at most one is eased.
    if is_yes or not is_planted:
        for i in random.sample(range(k), random.randint(0, k if is_yes else 1)):
            periods[i] += easier * random.randint(1, max(1, periods[i] // 3))
    return [max(1, a) for a in periods]


def _cut(random: Random, periods: list[int], k: int) -> list[int]:
    """Cut tasks until there are k. This keeps the density, and a schedule if there is one."""
    while len(periods) < k:
        a = min(random.choices(periods, k=1 + len(periods) // 4))  # so that the periods stay short
        periods.remove(a)
        cuts = [cut for cut in _CUTS if len(periods) + len(cut) <= k]
        periods += [a * q for q in random.choice(cuts)]
    return periods


def _dense(random: Random, k: int, is_yes: bool, is_planted: bool) -> list[int]:
    """Draw k periods of density 1. Unless `is_planted`, the answer is left to chance."""
    if is_planted and not is_yes:
        # The q - 1 tasks of period q leave only every q-th slot free. The other tasks would have to
        # share those slots as the periods 2, 3 and 6 would, which have no schedule.
        q = random.randint(1, min(k - 2, 5))
        return [*[q] * (q - 1), 2 * q, 3 * q, *_cut(random, [6 * q], k - q - 1)]
    periods = _cut(random, [1], k)
    if not is_planted:
        for _ in range(random.randint(1, 2 * min(k, 8))):
            periods = edited(random, "dense", periods)
    return periods


def _exact(random: Random, k: int, is_yes: bool, is_planted: bool) -> list[int]:
    """Draw k periods for the problem in which each task recurs at exactly its period."""
    # Some of the tasks of an exact schedule, each at a multiple of its period, still have one.
    periods = random.sample(_cut(random, [1], k + random.randint(0, k)), k)
    periods = [a * random.choice([1, 1, 1, 2, 3, 5]) for a in periods]
    if is_planted and not is_yes:
        return [*periods[1:], periods[-1] + 1]  # two tasks with coprime periods always collide
    if not is_planted:
        for _ in range(random.randint(1, 3)):
            periods = edited(random, "exact", periods)
    return periods


def edited(random: Random, problem: str, periods: Sequence[int]) -> list[int]:
    """Make one small random change, which may or may not change the answer.

    In the dense problem, two periods are traded for two others of the same density. Otherwise one
    period has a prime factor replaced.
    """
    a, b, *rest = random.sample(periods, len(periods))
    if problem == "dense":
        return sorted([*random.choice([*_trades(a, b)] or [(a, b)]), *rest])
    # If no small prime divides a, the whole of a is replaced.
    lost = random.choice([p for p in _SMALL_PRIMES if a % p == 0] or [a])
    return sorted([a // lost * random.choice([1, 1, 2, 3, 5]), b, *rest])


def _trades(a: int, b: int) -> Iterator[tuple[int, int]]:
    """Yield other pairs c ≤ d with 1/c + 1/d = 1/a + 1/b. At most 1,000 values of c are tried.

    Pairs in which d is more than `_MOST_LOPSIDED` times c are left out.

    >>> list(_trades(3, 6))
    [(4, 4)]
    """
    # This is the least c with 1/c < 1/a + 1/b. From twice as much on, d would be less than c.
    first = a * b // (a + b) + 1
    for c in range(first, min(2 * first, first + 1000)):
        d, remainder = divmod(a * b * c, (a + b) * c - a * b)
        if not remainder and c <= d <= _MOST_LOPSIDED * c and c != min(a, b):
            yield c, d


def simpler(periods: Sequence[int]) -> Iterator[Sequence[int]]:
    """Yield lists with fewer tasks or shorter periods, for shrinking. Some may not be valid.

    Many of the edits keep the density, exactly or nearly. Only those can shrink a dense list, or a
    counterexample to a rule about the density.
    """
    yield from with_fewer(periods)
    lengths = sorted(set(periods))

    def without(*gone: int) -> list[int]:
        rest = list(periods)
        for a in gone:
            rest.remove(a)
        return rest

    for rounded in (floor, ceil):
        for a in lengths:
            # Remove a task together with its slots, so that the others come round sooner.
            yield [rounded(Fraction(b * (a - 1), a)) for b in without(a)]
            # Merge m tasks of equal period into one.
            for m in range(periods.count(a), 1, -1):
                yield [*without(*[a] * m), rounded(Fraction(a, m))]
        # Merge two tasks of different periods.
        for a, b in combinations(lengths, 2):
            yield [*without(a, b), rounded(Fraction(a * b, a + b))]
        # Divide all the periods by a prime, or only those that it divides.
        for p in _SMALL_PRIMES:
            yield [rounded(Fraction(a, p)) for a in periods]
            yield [a // p if a % p == 0 else a for a in periods]
    # Shorten all the tasks of one period, or just one of them. The largest changes come first.
    for a in reversed(lengths):
        for shorter in (isqrt(a), a // 2, a // 3, 3 * a // 4, a - a // 16, a - 2, a - 1):
            yield [shorter if b == a else b for b in periods]
            yield [*without(a), shorter]
    # Change two at once: shorten both, or give the shorter one a little of the longer one's length.
    for a, b in combinations(lengths, 2):
        for pair in [(a - 1, b - 1), (a + 1, b - 2), (a + 1, b - b // 3), *_trades(a, b)]:
            yield [*without(a, b), *pair]
