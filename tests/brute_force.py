"""Small lists, and their answers straight from the definitions."""

from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from math import gcd
from random import Random

import strategies as generate
from pinwheel.problems import Instance
from properties import definitions

SPARSE = [
    periods
    for tasks in (2, 3, 4)
    for periods in combinations_with_replacement(range(2, 9), tasks)
    if Fraction(3, 4) < Instance.of(periods).density <= 1
]
SMALL_DENSE = [a for k in range(2, 7) for a in generate.dense_lists(k) if a[-1] <= 24]


@cache
def has_cycle(periods, covering=False):
    return any(definitions.schedule_cycles(periods, covering))


@cache
def has_classes(periods, placed=()):
    """Backtracking over residues; equal periods take them in increasing order."""
    if not periods:
        return True
    a = periods[0]
    start = placed[-1][0] + 1 if placed and placed[-1][1] == a else 0
    free = (
        r for r in range(start, a if placed else 1) if all((r - s) % gcd(a, b) for s, b in placed)
    )
    return any(has_classes(periods[1:], (*placed, (r, a))) for r in free)


@cache
def near_coverings():
    """Dense lists with no coprime pair: exact covering systems with two periods traded."""
    random, found = Random(0), set()
    while len(found) < 150:
        periods = [1]
        for q in random.choices([2, 2, 3], k=random.randint(3, 5)):
            periods += [periods.pop(random.randrange(len(periods))) * q] * q
        random.shuffle(periods)
        both = Fraction(1, periods.pop()) + Fraction(1, periods.pop())
        trades = [(b, both - Fraction(1, b)) for b in range(2, 37)]
        for b, rest in trades:
            new = tuple(sorted([*periods, b, rest.denominator]))
            if rest.numerator == 1 and new[-1] <= 36 and gcd(*new) > 1 and len(new) <= 9:
                found.add(new)
    return sorted(found) + SMALL_DENSE


def has_schedule(periods, problem):
    periods = tuple(sorted(periods))
    return has_classes(periods) if problem == "exact" else has_cycle(periods, problem == "covering")
